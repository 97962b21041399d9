// typeAt, definitionAt, referencesAt and completionsAt.
'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const { folder, open } = require('../support/folder');
const { unmarkAll } = require('../support/marked');

const MODES = ['flow', 'infer'];

function project(t, marked, options = { mode: 'flow' }) {
  const { files, marks } = unmarkAll(typeof marked === 'string' ? { 'a.js': marked } : marked);
  const checker = open(t, { environments: [], ...options });
  checker.checkSync(files);
  return { checker, files, marks };
}

function types(t, marked, options) {
  const { checker, marks } = project(t, marked, options);
  return marks.map((mark) => checker.typeAt(...mark)?.type);
}

/** For each mark, its definitions as `file:line text`. */
function definitions(t, marked, options) {
  const { checker, files, marks } = project(t, marked, options);
  const show = ({ file, start, end }) =>
    `${file}:${start.line} ${files[file].split('\n')[start.line - 1].slice(start.column - 1, end.column - 1)}`;
  return marks.map((mark) =>
    checker
      .definitionAt(...mark)
      .map(show)
      .join(', '),
  );
}

/** From each mark, the references are exactly the marks. */
function assertReferences(t, marked, options) {
  const { checker, marks } = project(t, marked, options);
  for (const mark of marks) {
    const found = checker.referencesAt(...mark).map(({ file, start }) => [file, start]);
    assert.deepEqual(found, marks, `from ${JSON.stringify(mark)}`);
  }
}

function completions(t, marked, options) {
  const { checker, marks } = project(t, marked, options);
  return checker.completionsAt(...marks[0]);
}

const offered = (...args) => completions(...args).map(({ name }) => name);

describe('typeAt', () => {
  test('gives the type and the range of a name', (t) => {
    const { checker, marks } = project(t, 'const a = 1; "😀"; let co‸unt = 1;');
    const [start, end] = [24, 29].map((column) => ({ line: 1, column }));
    assert.deepEqual(checker.typeAt(...marks[0]), { type: 'number', start, end });
  });

  for (const mode of MODES) {
    test(`gives the refined type in ${mode} mode`, (t) => {
      const source = `function f(‸id: string | number, ‸name: ?string) {
        if (typeof id === 'string') return ‸id;
        return name == null ? ‸id : ‸name;
      }`;
      assert.deepEqual(types(t, source, { mode }), ['string | number', '?string', 'string', 'number', 'string']);
    });

    test(`widens what literals make in ${mode} mode`, (t) => {
      const source = `const ‸user = { ‸name: 'Ada', tags: [1, 2] }; user.‸name; const ‸one = 1;`;
      assert.deepEqual(types(t, source, { mode }), ['{name: string, tags: Array<number>}', 'string', 'string', '1']);
    });
  }

  test('shows what was inferred for a parameter', (t) => {
    const source = 'function ‸twice(‸n) { return ‸n * 2; } twice(3);';
    assert.deepEqual(types(t, source, { mode: 'infer' }), ['(n: number) => number', 'number', 'number']);
  });

  test('shows what other files pass to a parameter', (t) => {
    const files = {
      'a.js': 'export function keep(‸first, ‸second, ‸third) { return [first, second, third]; }',
      'b.js': `import { keep as hold } from './a'; hold(1, true); function keep(x) {} keep(null);`,
      'c.js': `import * as a from './a'; a.keep('one', false);`,
    };
    assert.deepEqual(types(t, files, { mode: 'infer' }), ['number | string', 'boolean', 'any']);
  });

  test('answers in a file that is not checked', (t) => {
    const root = folder(t, {
      '.flowconfig': '',
      'plain.js': `import { size } from './typed';\nconst copy = size;`,
      'typed.js': '// @flow\nexport const size: number = 1;',
    });
    const checker = open(t, { root });
    assert.equal(checker.checkSync().errorCount, 0);
    assert.equal(checker.typeAt('plain.js', { line: 2, column: 7 }).type, 'number');
    assert.equal(checker.definitionAt('plain.js', { line: 2, column: 14 })[0].file, 'typed.js');
  });

  test('shows what was inferred for an imported function', (t) => {
    const files = {
      'a.js': `import { twice } from './b'; ‸twice(3);`,
      'b.js': 'export function twice(n) { return n * 2; }',
    };
    assert.deepEqual(types(t, files, { mode: 'infer' }), ['(n: number) => number']);
  });

  test('keeps the names of aliases, and expands the one that is asked about', (t) => {
    const source = `type Id = string | number; type ‸Box<T> = { item: T, id: Id };
      declare const ‸boxes: Array<‸Box<Id>>; boxes[0].‸id;`;
    assert.deepEqual(types(t, source), ['{item: T, id: Id}', 'Array<Box<Id>>', '{item: T, id: Id}', 'Id']);
  });

  test('shortens a huge type', (t) => {
    const level = (inner) => `{${Array.from({ length: 40 }, (_, n) => `key${n}: ${inner}`)}}`;
    const [shown] = types(t, `declare const ‸huge: ${level(level('number'))};`);
    assert.match(shown, /^\{key0: …, key1: …, .*, …\}$/);
    assert.ok(shown.length < 1000);
  });

  test('writes functions, classes, enums and components as they are declared', (t) => {
    const source = `declare function ‸isText<T: {...}>(value: T | string, more?: 1, ...rest: Array<T>): value is string;
      class ‸Cart { ‸total: number = 0; ‸add(n: number): void { ‸this.total += n; } }
      enum ‸Size { ‸Small } declare const ‸odd: { 'a-b': 1 };
      component ‸Title(text: string, level?: number) { return null; }`;
    assert.deepEqual(types(t, source), [
      '<T extends {...}>(value: T | string, more?: 1, ...rest: Array<T>) => value is string',
      'typeof Cart',
      'number',
      '(n: number) => void',
      'this',
      'typeof Size',
      'Size',
      '{"a-b": 1}',
      'component Title(text: string, level?: number)',
    ]);
  });

  test('follows imports, chains and JSX', (t) => {
    const files = {
      'a.js': `import * as React from 'react'; import { ‸Badge, ‸limits } from './b';
        limits.inner?.‸most; <Badge ‸count={1}></‸Badge>;`,
      'b.js': `export function Badge(props: { count: number }): null { return null; }
        export const limits: { inner?: { most: number } } = {};`,
    };
    const badge = '(props: {count: number}) => null';
    assert.deepEqual(types(t, files), [badge, '{inner?: {most: number}}', 'number', 'number', badge]);
  });

  test('gives nothing for punctuation, keywords and comments', (t) => {
    assert.deepEqual(types(t, '‸const a ‸= 1; // ‸a'), [undefined, undefined, undefined]);
  });
});

describe('definitionAt', () => {
  for (const mode of MODES) {
    test(`follows imports and re-exports in ${mode} mode`, (t) => {
      const files = {
        'a.js': `import Main, { ‸renamed as mine, starred, type Id } from ‸'./b'; import * as all from './b';
          ‸Main; ‸mine; ‸starred; all.‸renamed; let id: ‸Id; let other: all.‸Id;`,
        'b.js': `export { first as renamed, default } from './c'; export * from './c';`,
        'c.js': `export const first = 1;\nexport function starred() {}\nexport type Id = 1;\nexport default class Main {}`,
      };
      const [first, id] = ['c.js:1 first', 'c.js:3 Id'];
      const expected = [first, 'b.js:1 ', 'c.js:4 Main', first, 'c.js:2 starred', first, id, id];
      assert.deepEqual(definitions(t, files, { mode }), expected);
    });

    test(`follows require in ${mode} mode`, (t) => {
      const files = {
        'a.js': `const { add } = require('./b'); const Whole = require('./c'); ‸add; ‸Whole; require('./d').‸size;`,
        'b.js': 'function add() {}\nmodule.exports = { add };',
        'c.js': 'class Whole {}\nmodule.exports = Whole;',
        'd.js': 'exports.size = 1;',
      };
      assert.deepEqual(definitions(t, files, { mode }), ['b.js:1 add', 'c.js:1 Whole', 'd.js:1 size']);
    });
  }

  test('finds the innermost declaration', (t) => {
    const source = 'const a = 1;\nfunction f<T>(a: ‸T) {\n  outer: for (;;) { ‸a; break ‸outer; } }\n‸a;';
    assert.deepEqual(definitions(t, source), ['a.js:2 T', 'a.js:2 a', 'a.js:3 outer', 'a.js:1 a']);
  });

  test('finds properties: inherited, of unions, of enums and in patterns', (t) => {
    const source = `class Base { run() {} }
      class Job extends Base {} new Job().‸run();
      type Circle = { kind: 'circle' };
      type Square = { kind: 'square' };
      declare const shape: Circle | Square; shape.‸kind; if (shape.kind === 'circle') shape[‸'kind'];
      enum Size { Small } Size.‸Small;
      function f({ kind }: Square) { ‸kind; }`;
    const expected = ['a.js:1 run', 'a.js:3 kind, a.js:4 kind', 'a.js:3 kind', 'a.js:6 Small', 'a.js:4 kind'];
    assert.deepEqual(definitions(t, source), expected);
  });

  test('follows a property of an unannotated parameter', (t) => {
    const source = 'function greet(user) { return user.‸name; }\ngreet({ name: "Ada" });';
    assert.deepEqual(definitions(t, source, { mode: 'infer' }), ['a.js:2 name']);
  });

  test('follows JSX tags and props', (t) => {
    const source = `import * as React from 'react';
      component Title(text: string) { return null; }
      <‸Title ‸text="a"></‸Title>;`;
    assert.deepEqual(definitions(t, source), ['a.js:2 Title', 'a.js:2 text', 'a.js:2 Title']);
  });

  test('leads into the .d.ts file of a package', (t) => {
    const { files, marks } = unmarkAll({
      'a.js': `import { connect } from 'db';\n‸connect().‸close();`,
      'node_modules/db/package.json': '{ "types": "index.d.ts" }',
      'node_modules/db/index.d.ts': 'export interface Link {\n  close(): void;\n}\nexport function connect(): Link;',
    });
    const checker = open(t, { root: folder(t, files), environments: [] });
    checker.checkSync();
    const found = marks
      .flatMap((mark) => checker.definitionAt(...mark))
      .map(({ file, start }) => `${file}:${start.line}`);
    assert.deepEqual(found, ['node_modules/db/index.d.ts:4', 'node_modules/db/index.d.ts:2']);
    assert.equal(checker.typeAt(...marks[0]).type, '() => Link');
  });

  test('leads into the copy of the built-in declarations that the package holds', (t) => {
    const root = folder(t, { 'a.js': '[1].indexOf(1);' });
    const checker = open(t, { root, mode: 'flow' });
    checker.checkSync();
    const [{ file, start, end }] = checker.definitionAt('a.js', { line: 1, column: 5 });
    const lines = fs.readFileSync(path.resolve(root, file), 'utf8').split('\n');
    assert.equal(lines[start.line - 1].slice(start.column - 1, end.column - 1), 'indexOf');
  });

  test('stops at the import in a ring of re-exports, and names no built-in file without a root', (t) => {
    const files = {
      'a.js': `import { lost } from './b'; ‸lost; ‸Math.‸max;`,
      'b.js': `export { lost } from './c';`,
      'c.js': `export * from './b';`,
    };
    assert.deepEqual(definitions(t, files), ['a.js:1 lost', '', '']);
  });
});

describe('referencesAt', () => {
  test('keeps to one variable', (t) => {
    assertReferences(t, 'let ‸a = 1; ‸a++; function f(a: number) { return { a }; } [‸a];');
  });

  for (const mode of MODES) {
    test(`crosses imports under other names in ${mode} mode`, (t) => {
      const files = {
        'a.js': 'export default function ‸total() {} ‸total();',
        'b.js': `export { ‸default as ‸sum } from './a';`,
        'c.js': `import { ‸sum as ‸add } from './b'; ‸add(); const total = 1;`,
        'd.js': `import ‸Anything from './a'; ‸Anything();`,
      };
      assertReferences(t, files, { mode });
    });
  }

  test('crosses require', (t) => {
    assertReferences(t, {
      'a.js': 'function ‸add() {} module.exports = { ‸add };',
      'b.js': `const { ‸add } = require('./a'); ‸add(); require('./a').‸add();`,
    });
  });

  test('finds a property in literals, patterns and reads, and not its namesakes', (t) => {
    assertReferences(t, {
      'a.js':
        'export type User = { ‸name: string }; export const ada: User = { ‸name: "Ada" }; type Pet = { name: 1 };',
      'b.js': `import { ada, type User } from './a'; ada.‸name; const { ‸name: first } = ada; ({ name: 1 }).name;
        function make(): Array<User> { return [{ ‸name: '' }]; }`,
    });
  });

  test('joins a method to those that override it', (t) => {
    assertReferences(t, 'class A { ‸run() {} } class B extends A { ‸run() {} } new B().‸run(); class C { run() {} }');
  });

  test('counts closing tags', (t) => {
    assertReferences(t, 'function ‸Row() {} <‸Row><‸Row /></‸Row>;', { mode: 'infer' });
  });
});

describe('completionsAt', () => {
  const USER = `const user = { name: 'Ada', age: 36 };\n`;

  for (const mode of MODES) {
    test(`completes a file that ends in a dot in ${mode} mode`, (t) => {
      assert.deepEqual(completions(t, `${USER}user.‸`, { mode }), [
        { name: 'name', kind: 'property', type: 'string' },
        { name: 'age', kind: 'property', type: 'number' },
      ]);
    });

    test(`completes unfinished code anywhere in ${mode} mode`, (t) => {
      const endings = [
        'user?.‸',
        'user.n‸',
        'f(user.‸, 1);',
        'function f() { if (user.‸',
        'user\n  .‸\nlet b;',
        '`${user.‸}`',
      ];
      for (const ending of endings) assert.deepEqual(offered(t, USER + ending, { mode }), ['name', 'age'], ending);
    });

    test(`still gives types and definitions above the fault in ${mode} mode`, (t) => {
      const files = { 'a.js': `import { size } from './b';\n‸size;\nsize.`, 'b.js': 'export const size: number = 1;' };
      assert.deepEqual(types(t, files, { mode }), ['number']);
      assert.deepEqual(definitions(t, files, { mode }), ['b.js:1 size']);
    });

    test(`completes JSX props in ${mode} mode`, (t) => {
      const head = `import * as React from 'react'; function Card(props: { title: string, wide?: boolean }) {}\n`;
      for (const tag of ['<Card ‸', '<Card ‸/>', '<Card t‸></Card>', '<p><Card ‸</p>']) {
        assert.deepEqual(offered(t, head + tag, { mode }), ['title', 'wide'], tag);
      }
      assert.deepEqual(offered(t, `${head}<Card title="a" ‸ />`, { mode }), ['wide']);
    });
  }

  test('offers what all members of a union have, and methods of primitives', (t) => {
    assert.deepEqual(offered(t, 'declare const x: ?{ a: 1, b: 1 } | { a: 2 }; x.‸'), ['a']);
    assert.equal(completions(t, '"text".‸').find(({ name }) => name === 'trim').kind, 'method');
  });

  test('offers private names only inside their class', (t) => {
    assert.deepEqual(offered(t, 'class A { #key: 1; open: 1; f() { this.‸ } }'), ['#key', 'open', 'f']);
    assert.deepEqual(offered(t, 'class A { #key: 1; open: 1; } new A().‸'), ['open']);
  });

  test('offers the names in scope, the nearest first', (t) => {
    const source = 'type T = 1; const top = 1; function other(hidden: 1) {} function f(top: string) { let inner = 1; ‸';
    const found = completions(t, source);
    const names = found.map(({ name }) => name);
    assert.deepEqual(names.slice(0, 4).sort(), ['f', 'inner', 'other', 'top']);
    assert.deepEqual(
      found.filter(({ name }) => name === 'top'),
      [{ name: 'top', kind: 'parameter', type: 'string' }],
    );
    assert.deepEqual(
      ['Math', 'hidden', 'T'].map((name) => names.includes(name)),
      [true, false, false],
    );
    assert.ok(!offered(t, 'function f(hidden: 1) { let inner; }\n‸').some((name) => /^(hidden|inner)$/.test(name)));
  });

  test('offers types where a type goes', (t) => {
    for (const ending of ['let x: ‸', 'let x: Array<I‸>', 'function f(a: ‸) {}']) {
      const names = offered(t, `type Id = 1; const value = 1; ${ending}`);
      assert.deepEqual(
        ['Id', 'string', 'Map', 'value'].map((it) => names.includes(it)),
        [true, true, true, false],
        ending,
      );
    }
  });

  test('offers exports and modules in an import', (t) => {
    const others = {
      'lib/b.js': `export const one = 1; export type Id = 1; export * from './c';`,
      'lib/c.js': 'export class Two {}',
    };
    const names = (source) => offered(t, { 'a.js': source, ...others });
    assert.deepEqual(names(`import { ‸ } from './lib/b';`), ['one', 'Id', 'Two']);
    assert.deepEqual(names(`import { one, T‸ } from './lib/b';`), ['Id', 'Two']);
    assert.deepEqual(names(`import type { ‸ } from './lib/b';`), ['Id', 'Two']);
    assert.deepEqual(names(`import * as b from './lib/b'; b.‸`), ['one', 'Two']);
    assert.deepEqual(names(`const { ‸ } = require('./lib/c');`), ['Two']);
    assert.deepEqual(names(`import x from './‸`), ['lib/']);
    assert.deepEqual(names(`require("./lib/‸")`), ['b.js', 'c.js']);
    assert.ok(names(`import x from 'r‸'`).includes('react'));
  });

  test('offers the keys and strings that the context expects', (t) => {
    const head = `declare function draw(options: { size: number, tone: 'dark' | 'light' }): void;\n`;
    assert.deepEqual(offered(t, `${head}draw({ size: 1, ‸ })`), ['tone']);
    assert.deepEqual(offered(t, `${head}draw({ tone: '‸' })`), ['dark', 'light']);
  });

  test('offers nothing in comments, numbers, strings and new names', (t) => {
    for (const ending of ['// user.‸', '/* ‸ */', '1.‸', '"user.‸"', 'const fresh‸', '<p>us‸</p>', '`us‸er`']) {
      assert.deepEqual(offered(t, USER + ending), [], ending);
    }
  });
});

describe('every query', () => {
  const EMPTY = { typeAt: null, definitionAt: [], referencesAt: [], completionsAt: [] };

  test('gives an empty answer outside the file, in an unknown file, and before any check', (t) => {
    const { checker } = project(t, 'let a = 1;\na');
    const places = [
      [0, 1],
      [1, 0],
      [-1, -1],
      [3, 1],
      [1, 50],
      [2 ** 40, 1],
    ].map(([line, column]) => ({ line, column }));
    for (const [method, empty] of Object.entries(EMPTY)) {
      for (const place of places) assert.deepEqual(checker[method]('a.js', place), empty);
      assert.deepEqual(checker[method]('none.js', { line: 1, column: 5 }), empty);
      assert.deepEqual(open(t)[method]('a.js', { line: 1, column: 5 }), empty);
    }
  });

  test('names a bad argument', (t) => {
    const { checker } = project(t, '');
    assert.throws(() => checker.typeAt(1, { line: 1, column: 1 }), /"file" must be a string/);
    assert.throws(() => checker.definitionAt('a.js', { line: 1.5 }), /"line" and "column"/);
    checker.dispose();
    assert.throws(() => checker.typeAt('a.js', { line: 1, column: 1 }), { code: 'ERR_MILLRACE_DISPOSED' });
  });

  test('sees the calls made before it, and leaves the next one no more work', async (t) => {
    const source = { 'a.js': `import { b } from './b'; ‸b;`, 'b.js': 'export const b: number = 1;' };
    const { checker, marks } = project(t, source, { mode: 'flow', threads: 1 });
    assert.equal(checker.typeAt(...marks[0]).type, 'number');
    const pending = checker.update({ 'b.js': 'export const b: string = "";' });
    assert.equal(checker.typeAt(...marks[0]).type, 'string');
    assert.equal(checker.referencesAt(...marks[0]).length, 3);
    assert.equal((await pending).errorCount, 0);
    assert.equal(checker.updateSync({}).stats.checked, 0);
  });

  test('answers at every place of a file as it is typed', (t) => {
    const text = `import * as React from 'react'; enum E { A } /** é */ class Box<T> extends Array<T> { #n = 1; get a(): T {
      return this[0]; } } export default component C(x: ?{ y: E } = null) { const { y = E.A, ...z } = x ?? {};
      return match (y) { E.A => <a.b c={\`\${z}😀\`}>d</a.b>, _ => f((q) => q.r, 1) }; }`;
    for (const mode of MODES) {
      const checker = open(t, { mode, environments: [] });
      let answers = 0;
      for (let end = 0; end <= text.length; end++) {
        const lines = text.slice(0, end).split('\n');
        const { diagnostics } = checker.checkSync({ 'a.js': lines.join('\n') });
        assert.ok(!diagnostics.some(({ code }) => code === 'internal-error'), lines.join('\n'));
        const at = { line: lines.length, column: lines.at(-1).length + 1 };
        for (const method of Object.keys(EMPTY)) answers += [checker[method]('a.js', at) ?? []].flat().length;
      }
      assert.ok(answers > text.length);
    }
  });
});
