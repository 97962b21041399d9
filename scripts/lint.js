// `npm run lint`: every linter, and the type check of the JavaScript source.
'use strict';
const { run } = require('./lib/script');
const { installTools } = require('./lib/packages');

installTools();
run('cargo', ['fmt', '--check']);
run(process.execPath, ['node_modules/eslint/bin/eslint.js', '--max-warnings=0']);
run(process.execPath, ['node_modules/typescript/bin/tsc']);
run('cargo', ['clippy', '--all-targets', '--', '--deny', 'warnings']);
// Without its default feature, libFuzzer is not compiled.
run('cargo', ['clippy', '--package', 'millrace-fuzz', '--no-default-features', '--', '--deny', 'warnings']);
