// The examples on the first pages that a newcomer reads do what those pages show.
'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { checkSync } = require('../..');
const { version } = require('../../package.json');
const { read } = require('../support/checkout');
const { differences, parseTests } = require('../support/markdown');
const { expectRun, workspace } = require('../support/workspace');

const [program, output, commands, configurations] = read('README.md').match(/(?<=^```\w+\n)[^]*?(?=^```$)/gm);

test("the README's error is what the command prints", (t) => {
  const { stdout } = expectRun(workspace(t, { 'cart.js': program }).run('millrace check'), 2);
  assert.equal(stdout, `${output}\nFound 1 error (1 file)\n`);
  assert.ok(commands.includes(`millrace-${version}.tgz`));
});

test("the README's lines for each tool make it report that error", (t) => {
  const files = configurations.split('\n\n').map((text) => [/^\/\/ (.*)/.exec(text)[1], text]);
  const app = workspace(t, {
    ...Object.fromEntries(files),
    'src/index.js': program,
    'src/index.test.js': "test('runs', () => {});\n",
    'index.html': '<script type="module" src="/src/index.js"></script>',
  });
  for (const command of ['webpack', 'vite build', 'jest']) expectRun(app.run(command), 1, /incompatible-use/);
});

test("CONTRIBUTING.md's language test passes", () => {
  const [example] = parseTests(/^````markdown\n([^]*?)^````$/m.exec(read('CONTRIBUTING.md'))[1], 'CONTRIBUTING.md');
  const { diagnostics } = checkSync({ 'main.js': example.files.get('main.js').text }, { mode: 'flow' });
  assert.equal(diagnostics.length, 1);
  assert.deepEqual(differences(example, diagnostics, 'CONTRIBUTING.md'), []);
});
