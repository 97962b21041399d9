'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { SAVED } = require('../support/encodings');
const { FLOW, expectRun, workspace } = require('../support/workspace');

const BASELINE = 'millrace.baseline.json';

function recorded(t) {
  const app = workspace(t, { ...FLOW, 'a.js': 'one();\ntwo();\n' });
  expectRun(app.run('millrace baseline'), 0, /holds 2 errors and 0 warnings \(2 added, 0 dropped\)/);
  return app;
}

test('only new errors fail, wherever the old ones have moved', (t) => {
  const app = recorded(t);
  expectRun(app.run('millrace check'), 0, /2 in the baseline/);
  app.write({ 'a.js': '// moved\r\n{\r\n\ttwo();\r\n}\r\none();\r\n' });
  expectRun(app.run('millrace check'), 0);
  expectRun(app.run('millrace check --no-baseline'), 2, /Found 2 errors/);
  app.write({ 'a.js': 'one();\ntwo();\none();\n', 'b.js': 'two();\n' });
  expectRun(app.run('millrace check'), 2, /^a\.js:3:1/, /^b\.js:1:1/m, /Found 2 errors/);
});

test('fixed entries are named, and --prune drops them without accepting new errors', (t) => {
  const app = recorded(t);
  app.write({ 'a.js': 'two();\n' });
  expectRun(app.run('millrace check'), 0, /Fixed since the baseline.*\n {2}a\.js: one\(\); \[cannot-resolve-name\]/);
  const { stdout } = expectRun(app.run('millrace check --format json'), 0, /Fixed since the baseline/);
  assert.deepEqual(
    JSON.parse(stdout).baseline.fixed.map(({ source }) => source),
    ['one();'],
  );
  app.write({ 'a.js': 'two();\nthree();\n' });
  expectRun(app.run('millrace baseline --prune'), 0, /holds 1 error .*\(0 added, 1 dropped\)/);
  assert.doesNotMatch(expectRun(app.run('millrace check'), 2, /a\.js:2:1/).output, /Fixed/);
});

test('the file is replaced in one step, and is the same for the same errors', (t) => {
  const app = recorded(t);
  const [text, { ino }, names] = [app.read(BASELINE), fs.statSync(app.path(BASELINE)), fs.readdirSync(app.root)];
  app.write({ 'a.js': 'two();\n\none();\n' });
  expectRun(app.run('millrace baseline'), 0);
  assert.equal(app.read(BASELINE), text);
  assert.notEqual(fs.statSync(app.path(BASELINE)).ino, ino);
  assert.deepEqual(fs.readdirSync(app.root), names);
});

test('the file is read however it was saved', (t) => {
  const app = recorded(t);
  const text = app.read(BASELINE);
  for (const save of Object.values(SAVED)) {
    app.write({ [BASELINE]: save(text) });
    expectRun(app.run('millrace check'), 0, /2 in the baseline/);
  }
});

test('--baseline names another file', (t) => {
  const app = workspace(t, { ...FLOW, 'a.js': 'one();\n' });
  expectRun(app.run('millrace check --baseline known.json'), 1, /known\.json: there is no such file/);
  expectRun(
    app.run('millrace baseline --baseline nowhere/known.json'),
    1,
    /^millrace: cannot write the baseline .*\n$/,
  );
  expectRun(app.run('millrace baseline --baseline known.json'), 0);
  expectRun(app.run('millrace check --baseline known.json'), 0);
  expectRun(app.run('millrace check'), 2);
});

test('a file of another version, or a damaged one, is refused and left alone', (t) => {
  const app = recorded(t);
  const causes = {
    '{ "version": 2, "entries": [] }': /format version is 2/,
    '{ "version": 1, "entries": [{}] }': /entry 1 is malformed/,
    '<<<<<<< HEAD\n\x1b[31m': /HEAD \[31m.*JSON/,
  };
  for (const [text, cause] of Object.entries(causes)) {
    app.write({ [BASELINE]: text });
    for (const command of ['millrace check', 'millrace baseline'])
      expectRun(app.run(command), 1, /^millrace: [^\n]+\n$/, cause);
    assert.equal(app.read(BASELINE), text);
  }
});

test('--include-warnings records unused suppressions too', (t) => {
  const app = workspace(t, { ...FLOW, 'a.js': '// $FlowFixMe[prop-missing]\n1;\n' });
  expectRun(app.run('millrace check --max-warnings 0'), 2);
  expectRun(app.run('millrace baseline --include-warnings'), 0, /1 warning/);
  expectRun(app.run('millrace check --max-warnings 0'), 0);
});
