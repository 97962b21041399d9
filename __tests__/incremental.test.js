// Which files an edit makes the checker look at again.
'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { FAULT, below, brief, folder, open, write } = require('./support/folder');

const LIB = `type Id = number;
export function f(id: Id): number { return 1; }
export const g: string = 'g';
`;

/** Checks `files`, and returns a function that applies changes and gives the files that were checked again. */
function rechecker(t, files) {
  const checker = open(t, { mode: 'flow' });
  checker.checkSync(files);
  return (changes) => checker.updateSync(changes).stats.checkedFiles;
}

const USERS = {
  'lib.js': LIB,
  'f.js': 'import { f } from "./lib";',
  'g.js': 'import { g } from "./lib";',
  'star.js': 'import * as lib from "./lib";',
  'required.js': 'function later() { require("./lib"); }',
  'other.js': '',
};

test('the same files again cost nothing', (t) => {
  const checker = open(t, { mode: 'flow' });
  checker.checkSync(USERS);
  const { files, parsed, checked } = checker.checkSync({ ...USERS }).stats;
  assert.deepEqual([files, parsed, checked], [6, 0, 0]);
});

test('an edit that no export shows rechecks one file', (t) => {
  const recheck = rechecker(t, USERS);
  assert.deepEqual(recheck({ 'lib.js': LIB.replace('return 1', 'const n = g.length; return f(n)') }), ['lib.js']);
  assert.deepEqual(recheck({ 'lib.js': `// moved\nconst unused = 1;\n${LIB.replace("'g'", "'h'")}` }), ['lib.js']);
});

test('a changed export rechecks the files that take it', (t) => {
  const recheck = rechecker(t, USERS);
  const withId = LIB.replace('Id = number', 'Id = string');
  assert.deepEqual(recheck({ 'lib.js': withId }), ['f.js', 'lib.js', 'required.js', 'star.js']);
  assert.deepEqual(recheck({ 'lib.js': `${withId}export const h = 1;` }), ['lib.js', 'required.js', 'star.js']);
});

test('statics, and a name that starts to shadow a global, are part of an export', (t) => {
  const recheck = rechecker(t, { 'a.js': 'export function f(d: Date) {}', 'b.js': 'import { f } from "./a";' });
  assert.deepEqual(recheck({ 'a.js': 'export function f(d: Date) {} f.x = 1;' }), ['a.js', 'b.js']);
  assert.deepEqual(recheck({ 'a.js': 'export function f(d: Date) {} f.x = 1; type Date = 1;' }), ['a.js', 'b.js']);
});

test('a change passes through barrels only to those who take it', (t) => {
  const recheck = rechecker(t, {
    'lib.js': LIB,
    'inner.js': 'export * from "./lib";',
    'outer.js': 'export { f as renamed, g } from "./inner";',
    'f.js': 'import { renamed } from "./outer";',
    'g.js': 'import { g } from "./outer";',
  });
  assert.deepEqual(recheck({ 'lib.js': LIB.replace('Id = number', 'Id = 1') }), ['f.js', 'lib.js', 'outer.js']);
});

test('a change goes round a cycle once, and stops at a function body', (t) => {
  const a = (type) => `import type { B } from "./b"; export type A = { b: B, n: ${type} };`;
  const recheck = rechecker(t, {
    'a.js': a('number'),
    'b.js': 'import type { A } from "./a"; export type B = { a: A };',
    'c.js': 'import type { B } from "./b"; export function c(): void { declare const b: B; }',
    'd.js': 'import { c } from "./c";',
  });
  assert.deepEqual(recheck({ 'a.js': a('string') }), ['a.js', 'b.js', 'c.js']);
});

test('a CommonJS property rechecks its own users and those of the whole', (t) => {
  const recheck = rechecker(t, {
    'lib.js': 'exports.a = 1; exports.b = 2;',
    'a.js': 'import { a } from "./lib";',
    'b.js': 'import { b } from "./lib";',
    'whole.js': 'import lib from "./lib";',
  });
  assert.deepEqual(recheck({ 'lib.js': 'exports.a = "1"; exports.b = 2;' }), ['a.js', 'lib.js', 'whole.js']);
});

test('a failed lookup is a dependency', (t) => {
  const recheck = rechecker(t, { 'a.js': 'import "./b/c";', 'other.js': 'import "./a";' });
  assert.deepEqual(recheck({ 'b/c/index.js': '' }), ['a.js', 'b/c/index.js']);
  assert.deepEqual(recheck({ 'b/c.js': '' }), ['a.js', 'b/c.js']);
  assert.deepEqual(recheck({ 'b/c/index.js': null, 'b/d.js': '' }), ['b/d.js']);
  assert.deepEqual(recheck({ 'b/c.js': null }), ['a.js']);
});

test('a changed library rechecks everything', (t) => {
  const recheck = rechecker(t, { 'a.js': '', 'b.js': '', 'flow-typed/x.js': 'declare const x: 1;' });
  assert.deepEqual(recheck({ 'flow-typed/x.js': 'declare const x: 2;' }), ['a.js', 'b.js']);
  assert.deepEqual(recheck({ 'flow-typed/x.js': null }), ['a.js', 'b.js']);
});

test('a removed file cannot be resolved until it is back', (t) => {
  const checker = open(t, { mode: 'flow' });
  checker.checkSync({ 'lib.js': LIB, 'f.js': USERS['f.js'] });
  assert.deepEqual(brief(checker.updateSync({ 'lib.js': null })), ['f.js:1 cannot-resolve-module']);
  assert.deepEqual(brief(checker.updateSync({ 'lib.js': LIB })), []);
});

test('a related location follows an edit to its file without a recheck', (t) => {
  const checker = open(t, { mode: 'flow' });
  const lib = 'export function f(n: number): void {}';
  const placeInLib = ({ diagnostics }) => diagnostics[0].related.find((place) => place.file === 'lib.js').start;
  const before = placeInLib(checker.checkSync({ 'lib.js': lib, 'a.js': 'import { f } from "./lib"; f("a");' }));
  const result = checker.updateSync({ 'lib.js': `const first = 1;\n\n ${lib}` });
  assert.deepEqual(result.stats.checkedFiles, ['lib.js']);
  assert.deepEqual(placeInLib(result), { line: 3, column: before.column + 1 });
});

test('refresh notices edited, added, removed and renamed files and folders', async (t) => {
  const root = folder(t, { 'a.js': '', 'src/b.js': FAULT });
  const checker = open(t, { root });
  const faulty = async (...paths) => (await checker.refresh(paths)).diagnostics.map((d) => d.file);
  assert.deepEqual(await faulty(), ['src/b.js']);
  write(root, { 'a.js': FAULT, 'new/deep/c.js': FAULT });
  assert.deepEqual(await faulty('a.js', path.join(root, 'new/deep/c.js')), ['a.js', 'new/deep/c.js', 'src/b.js']);
  fs.renameSync(path.join(root, 'src'), path.join(root, 'lib'));
  assert.deepEqual(await faulty('src', 'lib'), ['a.js', 'lib/b.js', 'new/deep/c.js']);
  write(root, { 'a.js': null, new: null });
  assert.deepEqual(await faulty('a.js', 'new'), ['lib/b.js']);
  assert.deepEqual([below(root, checker.files()), below(root, checker.folders())], [['lib/b.js'], ['', 'lib']]);
  assert.equal((await checker.refresh(['dist/main.js', 'lib/.b.js.swp'])).stats.checked, 0);
});

test('refresh notices each kind of configuration, and recovers from a malformed one', async (t) => {
  const root = folder(t, { 'a.js': FAULT, 'b.js': FAULT, 'c.js': `// @flow\n${FAULT}` });
  const checker = open(t, { root });
  const after = async (changes) => {
    write(root, changes);
    return (await checker.refresh(Object.keys(changes))).diagnostics.map((d) => d.file);
  };
  assert.deepEqual(await after({}), ['a.js', 'b.js', 'c.js']);
  assert.deepEqual(await after({ '.gitignore': 'a.js' }), ['b.js', 'c.js']);
  await assert.rejects(after({ 'millrace.config.json': '{' }), { code: 'ERR_MILLRACE_CONFIG' });
  assert.deepEqual(below(root, checker.files()), ['millrace.config.json']);
  assert.deepEqual(await after({ 'millrace.config.json': '{ "exclude": ["c.js"] }' }), ['b.js']);
  assert.deepEqual(await after({ 'millrace.config.json': null, '.flowconfig': '' }), ['c.js']);
});

test('refresh notices a package.json, and a package that is installed', async (t) => {
  const root = folder(t, { '.flowconfig': '[options]\nall=true', 'a.js': 'import "p";', 'b.js': '' });
  const checker = open(t, { root });
  checker.checkSync();
  const installed = () => below(root, checker.files()).filter((file) => file.startsWith('node_modules'));
  write(root, { 'node_modules/p/package.json': '{ "main": "x" }', 'node_modules/p/x.js': '', 'node_modules/p/y.js': '' });
  assert.deepEqual((await checker.refresh(['node_modules'])).stats.checkedFiles, ['a.js']);
  write(root, { 'node_modules/p/package.json': '{ "main": "y" }' });
  assert.deepEqual((await checker.refresh(['node_modules/p/package.json'])).stats.checkedFiles, ['a.js']);
  assert.deepEqual(installed(), ['node_modules/p/package.json', 'node_modules/p/y.js']);
});

test('refresh sees into a linked package by its real path', { skip: process.platform === 'win32' }, async (t) => {
  const root = folder(t, { 'a.js': 'import "p";', 'b.js': 'import "p/new";', 'p/package.json': '{}', 'p/x.js': '' });
  fs.mkdirSync(path.join(root, 'node_modules'));
  fs.symlinkSync('../p', path.join(root, 'node_modules/p'));
  const checker = open(t, { root });
  checker.checkSync();
  write(root, { 'p/new.js': '' });
  assert.deepEqual((await checker.refresh(['p/new.js'])).stats.checkedFiles, ['b.js', 'p/new.js']);
  write(root, { 'p/package.json': '{ "main": "x.js" }' });
  assert.deepEqual((await checker.refresh(['p/package.json'])).stats.checkedFiles, ['a.js']);
});

test('given text stands over the disk until refresh or check reads it again', async (t) => {
  const root = folder(t, { 'a.js': '', 'b.js': FAULT });
  const checker = open(t, { root });
  assert.deepEqual(brief(checker.updateSync({ 'a.js': FAULT, 'b.js': null })), ['a.js:1 reassign-const']);
  assert.deepEqual(brief(await checker.refresh(['a.js'])), []);
  write(root, { 'c.js': '' });
  const result = checker.checkSync();
  assert.deepEqual([brief(result), result.stats.checkedFiles], [['b.js:1 reassign-const'], ['b.js', 'c.js']]);
});

test('a map under a root is checked alone, with its imports read from disk', (t) => {
  const root = folder(t, { 'b.js': FAULT, 'c.js': FAULT });
  const checker = open(t, { root });
  assert.equal(checker.checkSync().errorCount, 2);
  const result = checker.checkSync({ 'a.js': 'import "./b";' });
  assert.deepEqual([brief(result), result.stats.files], [[], 1]);
  assert.deepEqual(below(root, checker.files()), ['a.js', 'b.js']);
});

test('what an opaque type hides does not reach other files through a type that they share', (t) => {
  const files = {
    'a.js': "import type { Id } from './b';\ntype Sort<T> = T extends string ? 'text' : 'other';\ndeclare export const sort: Sort<Id>;",
    'b.js': "import { sort } from './a';\nexport opaque type Id = string;\nsort as 'other';",
    'c.js': "import { sort } from './a';\nsort as 'other';",
  };
  const checker = open(t, { mode: 'flow', environments: [], threads: 1 });
  assert.deepEqual(checker.checkSync(files).diagnostics, []);
  for (const name of ['b.js', 'c.js']) assert.deepEqual(checker.updateSync({ [name]: `${files[name]}\n1;` }).diagnostics, []);
});
