// `npm test`: sets up, builds, and runs the Rust and JavaScript tests. `npm test -- cli vite` runs only the
// JavaScript test files whose names contain one of those words.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { buildAddon } = require('./lib/addon');
const { ROOT, fail, run } = require('./lib/script');
const { installTools } = require('./lib/packages');

const words = process.argv.slice(2);
const files = fs
  .readdirSync(path.join(ROOT, '__tests__'), { recursive: true, encoding: 'utf8' })
  .filter((name) => /\.test\.[cm]?js$/.test(name) && (words.length === 0 || words.some((word) => name.includes(word))))
  .map((name) => path.join('__tests__', name));
if (files.length === 0) fail(`no test file matches ${words.join(' or ')}`);

// The dev profile is the one that `cargo test` uses, so the dependencies are compiled once.
buildAddon({ profile: 'dev', destination: path.join(ROOT, 'millrace.node') });
installTools();
if (words.length === 0) run('cargo', ['test', '--quiet']);
run(process.execPath, ['--test', '--test-reporter=spec', '--test-concurrency=2', ...files]);
