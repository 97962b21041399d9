// Generated code is checked below the limits, and past them costs one diagnostic or one untyped part, never the host.
'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { checkSync } = require('..');
const { many, nest } = require('../bench/scaling/shapes/text');
const { FAULT, brief } = require('./support/folder');

const MODES = ['flow', 'infer'];

const check = (files, mode) => checkSync(files, { mode, environments: [] });
const codesOf = (text, mode) => check({ 'a.js': text }, mode).diagnostics.map(({ code }) => code);

/** Each defines a number, `value`, by way of all its text. */
const GENERATED = {
  'a sum of 20,000 terms': `const a = Math.random();\nconst value = ${many(20_000, () => 'a', ' + ')};`,
  'a chain of 1,000 calls': `const value = await Promise.resolve(1)${'\n.then((x) => x + 1)'.repeat(1_000)};`,
  '5,000 branches': `const a = Math.random();\nlet value = 0;\n${many(5_000, (i) => `if (a === ${i}) value = ${i}; else`)} value = -1;`,
  'an object of 50,000 properties': `const table = { ${many(50_000, (i) => `k${i}: ${i}`, ', ')} };\nconst value = table.k49999;`,
  'a bundle on one line': `${many(2_000, (i) => `function f${i}(){var t="é${i}";return t.length}`, '')}const value=f1999();`,
  '500 subclasses': `class C0 { size = 1; }\n${many(500, (i) => `class C${i + 1} extends C${i} {}`)}\nconst value = new C500().size;`,
  '5,000 assignments': `let value;\n${many(5_000, (i) => `value = ${i};`)}`,
  '10,000 conditionals': `const a = Math.random();\nconst value = ${many(10_000, (i) => `a === ${i} ? ${i} : `, '')}-1;`,
  'a test of 10,000 variables': `${many(10_000, (i) => `const v${i} = Math.random() ? ${i} : null;`)}\nif (!(${many(10_000, (i) => `v${i} !== null`, ' && ')})) return;\nconst value = v0;`,
  '2,000 cases that fall through': `const a = Math.random();\nlet value = 0;\nswitch (a) {\n${many(2_000, (i) => `case ${i}: value = a.valueOf();`)}\n}`,
  'a call of each of 10,000 declared methods': `declare class A {\n${many(10_000, (i) => `m${i}(): number;`)}\n}\nconst a = new A();\n${many(10_000, (i) => `a.m${i}();`)}\nconst value = a.m0();`,
  'a pattern of 5,000 names': `const { ${many(5_000, (i) => `k${i}`, ', ')}, value } = { ${many(5_000, (i) => `k${i}: ${i}`, ', ')}, value: 1 };`,
};

for (const [name, text] of Object.entries(GENERATED)) {
  test(`${name} is typed to its end`, () => {
    const program = `async function run() {\n${text}\nvalue.toFixed();\nvalue.trim();\n}`;
    for (const mode of MODES) {
      assert.deepEqual(brief(check({ 'a.js': program }, mode)), [`a.js:${program.split('\n').length - 1} prop-missing`], mode);
    }
  });
}

test('a file that is nested too deeply gets one diagnostic, and the others are checked', () => {
  const files = {
    'a.js': nest(200_000, '(', '1', ')'),
    'b.js': nest(200_000, '[', '', ']'),
    'c.js': `import './a';\nimport './d';\n${FAULT}`,
    'd.d.ts': `export type T = ${nest(200_000, '[', '', ']')};`,
  };
  for (const mode of MODES) {
    const found = brief(check(files, mode)).filter((line) => !line.includes('.d.ts') && !line.includes('(warning)'));
    assert.deepEqual(found, ['a.js:1 limit-exceeded', 'b.js:1 limit-exceeded', 'c.js:3 reassign-const'], mode);
  }
});

const twins = (body, argument = 'number') =>
  `type A<T> = ${body.replaceAll('Self', 'A')};\ntype B<T> = ${body.replaceAll('Self', 'B')};\ndeclare const a: A<${argument}>;\nconst b: B<${argument}> = a;`;
const choices = many(40, (i) => `({ l${i}: 1, ... } | { r${i}: 1, ... })`, ' & ');

const GROWING = {
  'a type that grows': twins('{ n: Self<[T, T]> }'),
  'a type that grows in five directions': twins('{ a: Self<[T, 1]>, b: Self<[T, 2]>, c: Self<{ t: T }>, d: (x: Self<T[]>) => Self<() => T> }'),
  'an alias of itself': twins('Self<[T, T]>'),
  'a condition that never holds': twins('T extends null ? 1 : Self<[T, T]> | Self<[T]>'),
  'a union that doubles': twins('[T] extends [null] ? 1 : Self<T extends 0 ? T : [T, 1] | [T, 2]>', '1'),
  'an intersection of 40 unions': `type A = ${choices};\ntype B = ${choices};\ndeclare const a: A;\nconst b: B = a;`,
  'an array that is spread twice over': `const v0 = [1];\n${many(60, (i) => `const v${i + 1} = [...v${i}, ...v${i}];`)}`,
  'an interface that extends a union with itself in it': 'interface A { a: 1 }\ntype U = A | B;\ninterface B extends U {}\ndeclare const b: B;\nb.a;',
  'overloads within overloads': `declare function f(x: string): string;\ndeclare function f(x: number): number;\n${nest(60, 'f(', '1', ')')};`,
  'interfaces that share their ancestors': `interface L0 { a: 1 }\ninterface R0 {}\n${many(60, (i) => `interface L${i + 1} extends L${i}, R${i} {}\ninterface R${i + 1} extends R${i}, L${i} {}`)}\ndeclare const r: R60;\nr.a.toFixed();`,
};

for (const [name, text] of Object.entries(GROWING)) {
  test(`${name} ends, and the rest of its file is checked`, () => {
    for (const mode of MODES) assert.deepEqual(codesOf(`${text}\n'a'.nope;`, mode), ['prop-missing'], mode);
  });
}

test('a string type that doubles is given up, with a warning', () => {
  assert.deepEqual([...new Set(codesOf(twins('T extends null ? 1 : Self<`${T}${T}`>', "'a'"), 'flow'))], ['unsupported-syntax']);
});

test('a type that escapes every limit of its own stops only its file', () => {
  const orders = 'type Orders<T, U = T> = [T] extends [never] ? [] : T extends U ? [T, ...Orders<Exclude<U, T>>] : never;';
  const text = `${orders}\ndeclare const a: Orders<${many(60, String, ' | ')}>;\nconst b: string = a;`;
  assert.deepEqual(brief(check({ 'a.js': text, 'b.js': FAULT }, 'flow')), ['a.js:1 limit-exceeded', 'b.js:1 reassign-const']);
});

test('a large union takes its members, by value or by tag, and nothing else', () => {
  const members = many(100, (i) => `'k${i}' | { tag: ${i}, k${i}: number }`, ' | ');
  const values = ["'k99'", '{ tag: 99, k99: 1 }', '{ loose: true }', "'k100'", "{ tag: 99, k99: 'a' }", '{ tag: 100, k99: 1 }'];
  const text = `type U = ${members} | { loose: boolean };\n${many(values.length, (i) => `const v${i}: U = ${values[i]};`)}`;
  assert.deepEqual(check({ 'a.js': text }, 'flow').diagnostics.map(({ start }) => start.line), [5, 6, 7]);
});

test('a large union without tags, and a large intersection, are searched by property', () => {
  const objects = (separator) => many(100, (i) => `{ k${i}: number, ... }`, separator);
  const lines = [
    `type U = ${objects(' | ')}; declare const all: ${objects(' & ')};`,
    'const a: U = { k99: 1 };',
    "const b: U = { k99: 'a', k0: 1 };",
    'const c: { k99: number, ... } = all;',
    "const d: U = { k99: 'a' };",
    'const e: { k99: string, ... } = all;',
  ];
  assert.deepEqual(check({ 'a.js': lines.join('\n') }, 'flow').diagnostics.map(({ start }) => start.line), [5, 6]);
});

test('a long run of tests leaves each branch its own member, and a repeated one is noticed', () => {
  const members = many(200, (i) => `{ tag: 'k${i}', k${i}: number }`, ' | ');
  const tests = many(199, (i) => `if (v.tag === 'k${i}') return v.k${i};`, ' ');
  const text = `function f(v: ${members}): number { ${tests}\nif (v.tag === 'k150') return 0;\nv.k198;\nreturn v.k199; }`;
  assert.deepEqual(brief(check({ 'a.js': text }, 'flow')), ['a.js:2 invalid-compare', 'a.js:3 prop-missing']);
});

test('a flag vouches for its value from any place in a long condition', () => {
  const program = (first) => `const a = Math.random(), on = a > 0.5, v = on ? { k: 1 } : null;\nif (${first}${' && a'.repeat(200)}) v.k;`;
  assert.deepEqual(codesOf(program('on'), 'infer'), []);
  assert.deepEqual(codesOf(program('a'), 'infer'), ['incompatible-use']);
});

test('each of many branches changes only its own variable', () => {
  const declarations = many(300, (i) => `let v${i}: ?string; v${i} = 'a';`, ' ');
  const branches = many(299, (i) => `if (n === ${i}) v${i} = null; else`, ' ');
  const text = `function f(n: number) { ${declarations} ${branches} {}\nv0.length;\nv150.length;\nv299.length; }`;
  assert.deepEqual(brief(check({ 'a.js': text }, 'flow')), ['a.js:2 incompatible-use', 'a.js:3 incompatible-use']);
});

test('an interface that many declarations add to has all their members', () => {
  const files = {
    'lib.d.ts': `${many(2_000, (i) => `interface Tags { k${i}: number }`)}\nexport const tags: Tags;`,
    'a.js': "import { tags } from './lib';\ntags.k1999.toFixed();\ntags.k1000.trim();\ntags.k2000;",
  };
  assert.deepEqual(brief(check(files, 'flow')), ['a.js:3 prop-missing', 'a.js:4 prop-missing']);
});

test('a class that extends a property of its own is checked', () => {
  for (const mode of MODES) assert.equal(brief(check({ 'a.js': `class A extends A.B {}\nA.c;\n${FAULT}` }, mode)).at(-1), 'a.js:3 reassign-const');
});

test('a module that exports itself is untyped', () => {
  const files = { 'a.js': "import * as all from './a';\nmodule.exports = all;", 'b.js': `import { v } from './a';\nv();\n${FAULT}` };
  for (const mode of MODES) assert.deepEqual(brief(check(files, mode)).filter((line) => line.startsWith('b')), ['b.js:3 reassign-const'], mode);
});

test('an export that goes round through JavaScript and a declaration file is untyped', () => {
  for (const reexport of ["export * from './a';", "export { v } from './a';"]) {
    const files = { 'a.js': "export { v } from './b';", 'b.d.ts': reexport, 'c.js': `import { v } from './a';\nv();\n${FAULT}` };
    for (const mode of MODES) assert.deepEqual(brief(check(files, mode)), ['c.js:3 reassign-const'], mode);
  }
});

test('an error names an object whose fields lead to many more', () => {
  const fields = many(16, (i) => `v${i}`, ', ');
  const setters = many(16 * 16, (i) => `function set${i}() { v${i % 16} = { k${i}: 1, ${fields} }; }`);
  const text = `let ${fields};\n${setters}\nexport const read = () => ({ ${fields} }).absent;`;
  assert.deepEqual(codesOf(text, 'infer'), ['prop-missing']);
});

test('two generic types whose parts meet by many paths are compared in infer mode', () => {
  const family = (name) => `${many(30, (i) => `interface ${name}${i}<T> { left: ${name}${i + 1}<T>; right: ${name}${i + 1}<T> }\n`)}interface ${name}30<T> { leaf: T }\n`;
  const files = {
    'lib.d.ts': `${family('A')}${family('B')}export const tree: A0<number>;\nexport function leaf<T>(tree: B0<T>): T;`,
    'a.js': "import { leaf, tree } from './lib';\nleaf(tree).trim();",
  };
  assert.deepEqual(brief(check(files, 'infer')), ['a.js:2 prop-missing']);
});

test('two copies of a large union of interfaces are compared by their tags', () => {
  const family = (name) =>
    `type ${name} = ${many(400, (i) => `| ${name}${i}`)};\n` +
    many(400, (i) => `interface ${name}${i} { first: ${name}[]; next: ${name}${(i + 1) % 400}; type: 'k${i}' }\n`);
  const files = {
    'lib.d.ts': `${family('A')}${family('B')}export const tree: A;\nexport function size(tree: B): number;`,
    'a.js': "import { size, tree } from './lib';\nsize(tree).trim();",
  };
  assert.deepEqual(brief(check(files, 'infer')), ['a.js:2 prop-missing']);
});
