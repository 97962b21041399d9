// The shape of the public interface: inputs, results and bad arguments.
'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { Checker, check, checkSync } = require('..');
const { FAULT, brief, folder, open } = require('./support/folder');

test('loads by import as well as require', async () => {
  const loaded = await import('../index.mjs');
  assert.deepEqual([loaded.Checker, loaded.check, loaded.checkSync], [Checker, check, checkSync]);
});

test('a result has sorted diagnostics, counts and stats', async () => {
  const result = await check({ 'b.js': `${FAULT}\nfixed = 3;`, 'a.js': FAULT, 'c.js': '' });
  assert.deepEqual(brief(result), ['a.js:1 reassign-const', 'b.js:1 reassign-const', 'b.js:2 reassign-const']);
  assert.deepEqual([result.errorCount, result.warningCount], [3, 0]);
  assert.deepEqual({ ...result.stats, durationMs: 0 }, { files: 3, parsed: 3, checked: 3, durationMs: 0 });
  const { start, end, related } = result.diagnostics[0];
  assert.deepEqual([start, end], [{ line: 1, column: 18 }, { line: 1, column: 23 }]);
  assert.deepEqual([related[0].file, related[0].start], ['a.js', { line: 1, column: 7 }]);
});

test('an argument of the wrong type is reported on itself, with the parameter as related', () => {
  const { diagnostics } = checkSync(
    { 'a.js': 'import { f } from "./b";\nf("a");', 'b.js': 'export function f(n: number): void {}' },
    { mode: 'flow' },
  );
  assert.deepEqual(diagnostics.map((d) => [d.code, d.start.column, d.end.column]), [['incompatible-type', 3, 6]]);
  assert.ok(diagnostics[0].related.some((place) => place.file === 'b.js' && place.start.column === 22));
});

test('every encoding and line end gives the same positions', () => {
  const text = `// é\n'😀'; ${FAULT}\n`;
  const utf16 = (source) => Buffer.from(source, 'utf16le');
  const variants = [
    `\ufeff${text}`,
    text.replaceAll('\n', '\r\n'),
    text.replaceAll('\n', '\r'),
    text.replace('😀', '\ud800x'),
    new TextEncoder().encode(`\ufeff${text}`),
    Buffer.from(text.replace('😀', 'éé'), 'latin1'),
    utf16(`\ufeff${text}`),
    utf16(`\ufeff${text}`).swap16(),
  ];
  for (const mode of ['flow', 'infer']) {
    const expected = checkSync({ 'a.js': text }, { mode }).diagnostics;
    assert.deepEqual(expected[0].start, { line: 2, column: 24 });
    for (const content of variants) assert.deepEqual(checkSync(new Map([['a.js', content]]), { mode }).diagnostics, expected);
  }
});

test('a binary file gets one diagnostic, and a syntax error hides only its own file', () => {
  const result = checkSync({ 'a.js': Buffer.from([0, 0, 1, 2, 0, 255]), 'b.js': `${FAULT}\nlet = = ;`, 'c.js': FAULT });
  assert.deepEqual([...new Set(brief(result))], ['a.js:1 unreadable-file', 'b.js:2 parse', 'c.js:1 reassign-const']);
});

test('without a root a file keeps its key, and under one it is relative', (t) => {
  const files = { './a.js': FAULT, 'b\\c.js': FAULT, '/d/e.js': FAULT };
  assert.deepEqual(checkSync(files).diagnostics.map((d) => d.file), ['./a.js', '/d/e.js', 'b\\c.js']);
  const root = folder(t);
  const rooted = checkSync({ './a.js': FAULT, 'b\\c.js': FAULT, [path.join(root, 'd.js')]: FAULT }, { root });
  assert.deepEqual(rooted.diagnostics.map((d) => d.file), ['a.js', 'b/c.js', 'd.js']);
});

test('changing a result leaves the next one whole', (t) => {
  const checker = open(t);
  const first = checker.checkSync({ 'a.js': FAULT });
  const expected = structuredClone(first.diagnostics);
  first.diagnostics[0].start.line = 9;
  first.diagnostics[0].related.pop();
  first.diagnostics.pop();
  assert.deepEqual(checker.updateSync({}).diagnostics, expected);
});

test('a wrong option throws a TypeError that names it', () => {
  const wrong = {
    thread: 1,
    root: 1,
    mode: 'strict',
    verify: 'yes',
    environments: ['deno'],
    include: 'src',
    exclude: ['['],
    threads: NaN,
    cacheDir: () => {},
    alias: [{ find: /a(?=b)/, replacement: 'c' }],
    extensions: ['vue'],
    untypedModules: new Set(),
    globals: ['a b'],
    bundler: 1n,
  };
  for (const [name, value] of Object.entries(wrong)) {
    assert.throws(() => new Checker({ [name]: value }), { name: 'TypeError', message: new RegExp(`"${name}"`) });
  }
  assert.throws(() => new Checker('.'), { name: 'TypeError', message: /"options"/ });
  assert.equal(checkSync({ 'a.js': '' }, { mode: undefined, cacheDir: true, verify: false }).errorCount, 0);
});

test('a wrong argument throws a TypeError that names it, and changes nothing', async (t) => {
  const checker = open(t);
  const named = (message) => ({ name: 'TypeError', message });
  assert.throws(() => checker.checkSync(), named(/"files"/));
  const before = checker.checkSync({ 'a.js': FAULT });
  assert.throws(() => checker.checkSync(['a.js']), named(/"files"/));
  assert.throws(() => checker.checkSync({ 'b.js': null }), named(/b\.js/));
  assert.throws(() => checker.updateSync({ 'a.js': '', 'b.js': 1 }), named(/b\.js/));
  assert.throws(() => checker.updateSync(new Map([[1, '']])), named(/"changes"/));
  await assert.rejects(checker.update({ 'a.js': '' }, { signal: true }), named(/"signal"/));
  await assert.rejects(checker.refresh('a.js'), named(/"paths"/));
  await assert.rejects(checker.refresh(['a.js']), named(/"root"/));
  const after = checker.updateSync({});
  assert.deepEqual([after.diagnostics, after.stats.checked], [before.diagnostics, 0]);
});

test('coverage counts untyped expressions, and apart those whose type cannot be expressed', async (t) => {
  const checker = open(t, { mode: 'flow' });
  await assert.rejects(checker.coverage(), TypeError);
  const { diagnostics } = checker.checkSync({
    'b.js': 'declare const loose: any; loose; 1;',
    'a.js': "import { odd } from './lib'; odd; null.size;",
    'lib.d.ts': 'export declare const odd: NeverDeclared;',
  });
  const { files, total } = await checker.coverage();
  assert.deepEqual(files[1], { file: 'b.js', expressions: 2, untyped: 1, unsupported: 0 });
  assert.deepEqual([files.length, total.untyped, total.unsupported], [2, 2, 1]);
  assert.deepEqual(checker.updateSync({}).diagnostics, diagnostics);
});

test('a result with many diagnostics is whole and its own, however late it is read', (t) => {
  const checker = open(t, { mode: 'flow' });
  const names = Array.from({ length: 300 }, (_, index) => `${1000 + index}.js`);
  const first = checker.checkSync(Object.fromEntries(names.map((name) => [name, 'const a: number = "";'])));
  const second = checker.updateSync({ '1000.js': '', '1150a.js': 'missing;\nmissing;' });
  const files = (result) => result.diagnostics.map(({ file }) => file);
  assert.deepEqual(files(second), [...names.slice(1), '1150a.js', '1150a.js'].sort());
  assert.deepEqual(files(JSON.parse(JSON.stringify(first))), names);
  assert.deepEqual([first.errorCount, second.errorCount], [300, 301]);
  first.diagnostics = first.diagnostics.slice(0, 1);
  assert.deepEqual(files(first), ['1000.js']);
});

test('an internal setting is no option, and an object does not pass for the text that it prints as', () => {
  assert.throws(() => new Checker({ z3Host: ['node'] }), /no option called "z3Host"/);
  assert.throws(() => new Checker({ root: new URL('file:///') }), { name: 'TypeError', message: /"root" must be a path/ });
});
