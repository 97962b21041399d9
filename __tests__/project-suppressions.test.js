// Suppression comments and lint levels.
'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { checkSync } = require('..');
const { FAULT, brief } = require('./support/folder');

/** Each diagnostic of one file as `line code`. */
function report(lines, flowconfig = 'include_warnings=true') {
  const files = { '.flowconfig': `[options]\nall=true\n${flowconfig}`, 'a.js': lines.join('\n') };
  return brief(checkSync(files)).map((row) => row.slice('a.js:'.length));
}

test('a suppression hides its code on the next line', () => {
  for (const comment of ['// $FlowFixMe[reassign-const] why', '/*\n * $FlowExpectedError[reassign-const]\n */']) {
    assert.deepEqual(report([comment, FAULT]), []);
  }
  const inJsx = ['import * as React from "react"; const a = 1; <div>', '{/* $FlowFixMe[reassign-const] */}', '{(a = 2)}</div>;'];
  assert.deepEqual(report(inJsx), []);
});

test('it hides no other code and no other line', () => {
  const unused = '1 unused-suppression (warning)';
  assert.deepEqual(report(['// $FlowFixMe[prop-missing]', FAULT]), [unused, '2 reassign-const']);
  assert.deepEqual(report(['// $FlowFixMe[reassign-const]', '// prose', FAULT]), [unused, '3 reassign-const']);
  assert.deepEqual(report(['// see $FlowFixMe[reassign-const]', FAULT]), ['2 reassign-const']);
  assert.deepEqual(report(['// $FlowFixMe[parse]', 'let a = ;']), ['2 parse']);
});

test('stacked suppressions all apply to the line after the last', () => {
  const lines = ['// $FlowFixMe[reassign-const]', '// $FlowFixMe[prop-missing]', '// $FlowFixMe[name-already-bound]'];
  assert.deepEqual(report([...lines, `${FAULT} let fixed;`]), ['2 unused-suppression (warning)']);
});

test('a suppression without a well-formed code is an error', () => {
  for (const comment of ['// $FlowFixMe', '// $FlowFixMe[]', '// $FlowFixMe [reassign-const]', '// $FlowFixMe[a, b]']) {
    assert.deepEqual(report([comment, FAULT]), ['1 invalid-suppression', '2 reassign-const']);
  }
});

test('a Flow project hears of unused suppressions only if it asks', () => {
  const text = '// $FlowFixMe[prop-missing]\n';
  assert.deepEqual(report([text], ''), []);
  assert.equal(checkSync({ '.flowconfig': '', 'a.js': `// @flow\n${text}` }, { includeWarnings: true }).warningCount, 1);
  assert.equal(checkSync({ 'a.js': text }, { mode: 'flow' }).warningCount, 1);
});

test('malformed, redundant and unused lint comments are reported', () => {
  const lines = [
    '// flowlint sketchy:off',
    '// flowlint unclear-type:loud',
    '// flowlint-line unclear-type',
    '// flowlint-next-line',
    '// flowlint unclear-type:off',
    '// flowlint deprecated-type:off',
  ];
  assert.deepEqual(report(lines), [...[1, 2, 3, 4, 5].map((line) => `${line} lint-setting`), '6 unused-suppression (warning)']);
});

test('lint levels come from the configuration, strictness and comments', () => {
  const lines = [
    'type A = any;',
    'type B = any; // flowlint-line unclear-type:error',
    '/* flowlint',
    ' * unclear-type:off */',
    'type C = any;',
    '// flowlint-next-line unclear-type:warn',
    'type D = any;',
  ];
  assert.deepEqual(report(lines, '[lints]\nunclear-type=warn'), ['1 unclear-type (warning)', '2 unclear-type', '7 unclear-type (warning)']);
  assert.deepEqual(report(['// @flow strict', 'type A = any;'], '[strict]\nunclear-type'), ['2 unclear-type']);
  assert.deepEqual(report(['// @flow', 'type A = any;'], '[strict]\nunclear-type'), []);
});
