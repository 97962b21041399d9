'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Checker, checkSync } = require('..');
const { folder, write } = require('./support/folder');

const OPTIONS = { mode: 'infer', environments: [] };
const codesOf = (result) => result.diagnostics.map(({ file, code }) => `${file} ${code}`);
const FILES = {
  'text.js': 'export function clean(text) { return text.trim(); }',
  'app.js': "import { clean } from './text'; clean('a').length;",
  'other.js': 'export const other = 1;',
};

test('an edit that leaves a summary the same rechecks one file', () => {
  const checker = new Checker(OPTIONS);
  assert.deepEqual(codesOf(checker.checkSync(FILES)), []);
  const result = checker.updateSync({ 'text.js': 'export function clean(text) {\n  const unused = 1;\n  return text.trim();\n}' });
  assert.equal(result.stats.checked, 1);
  checker.dispose();
});

test('an edit that changes what a function needs rechecks its callers', () => {
  const checker = new Checker(OPTIONS);
  checker.checkSync(FILES);
  const result = checker.updateSync({ 'text.js': 'export function clean(text) { return text.toFixed(); }' });
  assert.deepEqual(codesOf(result), ['app.js prop-missing']);
  assert.equal(result.stats.checked, 2);
  assert.equal(result.diagnostics[0].related.at(-1).file, 'text.js');
  checker.dispose();
});

test('in an import cycle, an edit rechecks the others only if its summary changes', () => {
  const odd = (body) => `import { even } from './even';\nexport function odd(count) { ${body} }\nexport const two = () => even(2);`;
  const checker = new Checker(OPTIONS);
  const cold = checker.checkSync({
    'even.js': "import { odd } from './odd';\nexport const even = (count) => count.toFixed();\nexport const one = () => odd(1);",
    'odd.js': odd('return count.toFixed();'),
    'other.js': FILES['other.js'],
  });
  assert.deepEqual(codesOf(cold), []);
  assert.equal(checker.updateSync({ 'odd.js': odd('const unused = 1; return count.toFixed();') }).stats.checked, 1);
  const changed = checker.updateSync({ 'odd.js': odd('return count.trim();') });
  assert.deepEqual(codesOf(changed), ['even.js prop-missing']);
  assert.equal(changed.stats.checked, 2);
  checker.dispose();
});

test('a slip that an argument reaches follows edits to the function that reads it', () => {
  const table = (gap, name) => `export class Table {\n  constructor(options) { this.options = options; }\n  width() {${gap} return this.options.${name}; }\n}`;
  const checker = new Checker(OPTIONS);
  const lineOfUse = ({ diagnostics }) => diagnostics.map(({ related }) => related.at(-1).start.line);
  const main = "import { Table } from './table';\nnew Table({ columns: 2 });";
  assert.deepEqual(lineOfUse(checker.checkSync({ 'table.js': table('', 'colums'), 'main.js': main })), [3]);
  assert.deepEqual(lineOfUse(checker.updateSync({ 'table.js': table('\n\n', 'colums') })), [5]);
  assert.deepEqual(lineOfUse(checker.updateSync({ 'table.js': table('', 'columns') })), []);
  checker.dispose();
});

test('a warm result equals a cold one as summaries, cycles and written names change', () => {
  const names = ['a', 'b', 'c', 'd'];
  const bodies = ['return x.trim();', 'return x.toFixed();', 'return null;', 'return new Box();', 'x.extra = 1; return x;', 'return next(x);'];
  let seed = 7;
  const pick = (items) => items[(seed = (seed * 48271) % 2147483647) % items.length];
  const source = () => `import { run as next } from './${pick(names)}';\n${pick(['', '\n', 'const spacer = 1;'])}
    export class Box { size = 1; }
    export function run(x) { ${pick(bodies)} }
    next(${pick(["'a'", '1', 'null'])}).${pick(['length', 'size', 'extra'])};`;
  const files = Object.fromEntries(names.map((name) => [`${name}.js`, source()]));
  const checker = new Checker(OPTIONS);
  checker.checkSync(files);
  let errors = 0;
  for (let edit = 0; edit < 300; edit++) {
    const [file, text] = [`${pick(names)}.js`, pick([source, source, source, source, () => null])()];
    if (text === null) delete files[file];
    else files[file] = text;
    const { diagnostics } = checker.updateSync({ [file]: text });
    assert.deepEqual(diagnostics, checkSync(files, OPTIONS).diagnostics, `after edit ${edit}`);
    errors += diagnostics.length;
  }
  assert.ok(errors > 100);
  checker.dispose();
});

test('a file of an import cycle has the same errors whether or not the rest is checked with it', (t) => {
  const a = "import { v as own } from './a';\nimport * as b from './b';\nconst v = b.v;\nown.length;\nexport { v };";
  const checker = new Checker(OPTIONS);
  t.after(() => checker.dispose());
  const cold = checker.checkSync({ 'a.js': a, 'b.js': "import { v as w } from './a';\nconst v = { size: w };\nexport { v };" });
  assert.deepEqual(codesOf(cold), ['a.js prop-missing']);
  assert.deepEqual(checker.updateSync({ 'a.js': `${a}\n1;` }).diagnostics, cold.diagnostics);
});

test("a type that is reached only through another file's summary is followed when it changes", (t) => {
  const checker = new Checker(OPTIONS);
  t.after(() => checker.dispose());
  const messagesAfter = (changes) => checker.updateSync(changes).diagnostics.map(({ message }) => message).join();
  const declared = (alias) => `${alias}\nexport function make(x: any): T;`;
  const files = {
    'a.js': "require('./b').wrap(1)();",
    'b.js': "const { make } = require('./c');\nfunction wrap(x) { return make(x); }\nmodule.exports = { wrap };",
    'c.d.ts': declared('type T = number;'),
    'd.d.ts': 'export type T = boolean;',
  };
  assert.match(messagesAfter(files), /`number`/);
  assert.match(messagesAfter({ 'c.d.ts': declared('type T = string;') }), /`string`/);
  assert.match(messagesAfter({ 'c.d.ts': declared("import { T } from './d';") }), /`boolean`/);
  assert.match(messagesAfter({ 'd.d.ts': 'export type T = number;' }), /`number`/);
});

test('an instance from a summary follows its superclass, also in a file that imports other names from its module', (t) => {
  const checker = new Checker(OPTIONS);
  t.after(() => checker.dispose());
  const files = {
    'a.js': "import { Box } from './b';\nexport function make(x) { return new Box(); }",
    'b.js': "import { Base } from './base';\nexport class Box extends Base {}\nexport const size = 1;",
    'c.js': "import { size } from './b';\nimport { make } from './a';\nmake(size).toFixed();",
  };
  assert.deepEqual(codesOf(checker.checkSync(files)), ['b.js cannot-resolve-module']);
  assert.deepEqual(codesOf(checker.updateSync({ 'base.d.ts': 'export class Base { size: number }' })), ['c.js prop-missing']);
});

test('installed files that import one another are let go once the project imports none of them', (t) => {
  const root = folder(t);
  write(root, {
    'app.js': "import 'p';",
    'broken.d.ts': 'export const = ;',
    'node_modules/p/index.d.ts': "import './other'; import '../../broken';",
    'node_modules/p/other.d.ts': "import './index';",
  });
  const checker = new Checker({ ...OPTIONS, root });
  t.after(() => checker.dispose());
  assert.deepEqual(codesOf(checker.checkSync()), ['app.js unreadable-declarations']);
  assert.deepEqual(codesOf(checker.updateSync({ 'app.js': '' })), ['broken.d.ts parse']);
});
