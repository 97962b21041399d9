// Each example passes as it is, and fails after the edit that its comment suggests.
'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { CHECKOUT, expectRun, workspace } = require('../support/workspace');

const EXAMPLES = {
  basic: { script: 'check', edit: ['src/main.js', 'if (step !== null) ', ''], fails: [2, /not-a-function/] },
  jest: { script: 'test', edit: ['src/add.js', '(n) => n + 1', 'null'], fails: [1, /not-a-function/] },
  'vite-flow': { script: 'build', edit: ['src/main.js', 'side: 3', "side: '3'"], fails: [1, /incompatible-type/] },
  webpack: {
    script: 'build',
    edit: ['src/index.js', '(text) => document.body.append(text)', 'null'],
    fails: [1, /not-a-function/],
  },
};

const folders = fs
  .readdirSync(path.join(CHECKOUT, 'examples'), { withFileTypes: true })
  // `verify` is no app: verify.test.js proves its programs.
  .filter((entry) => entry.isDirectory() && fs.existsSync(path.join(CHECKOUT, 'examples', entry.name, 'package.json')));
for (const { name } of folders) {
  test(`examples/${name}`, (t) => {
    assert.ok(name in EXAMPLES, 'say above how to run this example');
    const {
      script,
      edit: [file, from, to],
      fails,
    } = EXAMPLES[name];
    const app = workspace(t);
    const filter = (source) => path.basename(source) !== 'node_modules';
    fs.cpSync(path.join(CHECKOUT, 'examples', name), app.root, { recursive: true, filter });
    const command = JSON.parse(app.read('package.json')).scripts[script];
    expectRun(app.run(command), 0);
    app.write({ [file]: app.read(file).replace(from, to) });
    expectRun(app.run(command), ...fails);
  });
}
