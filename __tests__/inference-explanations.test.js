'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { checkSync } = require('..');

/** Each error as its line, then the lines that it leads through. */
function pathsIn(files) {
  const place = ({ file, start }) => `${file}:${start.line}`;
  const { diagnostics } = checkSync(files, { mode: 'infer', environments: [] });
  return diagnostics.map((error) => [place(error), ...error.related.map((stop) => `${place(stop)} ${stop.message}`)]);
}

test('an absent value is followed from where it is returned to where it is used', () => {
  const paths = pathsIn({
    'find.js': 'export function find(id) {\n  if (id > 0) return { id };\n  return null;\n}',
    'main.js': "import { find } from './find';\nconst found = find(1);\nconst user = found;\nuser.id;",
  });
  assert.deepEqual(paths, [
    ['main.js:4', 'find.js:3 The function returns it here.', 'main.js:2 It is assigned here.', 'main.js:3 It is assigned here.'],
  ]);
});

test('a wrong argument is reported at the call, and followed to its use', () => {
  const paths = pathsIn({
    'text.js': 'export function upper(text) {\n  return text.toUpperCase();\n}',
    'shout.js': "import { upper } from './text';\nexport const shout = (text) => upper(text);",
    'main.js': "import { shout } from './shout';\nshout(1);",
  });
  assert.deepEqual(paths, [
    ['main.js:2', 'shout.js:2 The function passes the value on here.', 'text.js:2 The function uses the value here.'],
  ]);
});

test('one absent value gives one error, however often it is used', () => {
  const paths = pathsIn({ 'main.js': 'const user = Math.random() > 0.5 ? { id: 1 } : null;\nuser.id;\nuser.id.toFixed();' });
  assert.deepEqual(paths, [['main.js:2', 'main.js:1 It is assigned here.', 'main.js:3 It is used here too.']]);
});

test('one wrong argument gives one error, however often it is used', () => {
  const paths = pathsIn({ 'main.js': 'function both(text) {\n  text.trim();\n  text.padEnd(2);\n  return text * 2;\n}\nboth([]);' });
  assert.deepEqual(paths.map(([line]) => line), ['main.js:6']);
});

test('a misspelt property gives one error, and none for what is made of it', () => {
  const paths = pathsIn({ 'main.js': 'const user = { name: "a" };\nconst name = user.nmae;\nname.trim().length * name;' });
  assert.deepEqual(paths, [['main.js:2', 'main.js:1 The value is made here.']]);
});
