// What a new checker takes from the cache on disk, and what it must not.
'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { Checker } = require('..');
const { FAULT, brief, folder, open, write } = require('./support/folder');

const FLOW_PROJECT = {
  '.flowconfig': '[options]\nall=true\n',
  'id.js': 'export type Id = number;',
  'lib.js': 'import type { Id } from "./id";\nexport function find(id: Id): string { return "a"; }',
  'right.js': 'import { find } from "./lib";\nfind(1);',
  'wrong.js': 'import { find } from "./lib";\nfind("one");',
  'alone.js': 'const size: number = SIZE;',
  'flow-typed/size.js': 'declare var SIZE: number;',
};
const PLAIN_PROJECT = {
  'lib.js': 'export function run(task) { task(); }',
  'use.js': 'import { run } from "./lib";\nrun(null);',
};

function once(options, files) {
  const checker = new Checker(options);
  try {
    return checker.checkSync(files);
  } finally {
    checker.dispose();
  }
}

/** The files that a new checker checks, whose result must be that of one with no cache. */
function checkedAnew(root, options) {
  const result = once({ root, cacheDir: '.cache', ...options });
  assert.deepEqual(result.diagnostics, once({ root, ...options, cacheDir: false }).diagnostics);
  return result.stats.checkedFiles;
}

function cached(t, files) {
  const root = folder(t, files);
  assert.notDeepEqual(checkedAnew(root), []);
  return root;
}

const snapshotsIn = (cache) => fs.readdirSync(cache).filter((name) => name !== '.gitignore');
const snapshotOf = (root) => path.join(root, '.cache', snapshotsIn(path.join(root, '.cache'))[0]);

for (const [mode, files] of Object.entries({ flow: FLOW_PROJECT, infer: PLAIN_PROJECT })) {
  test(`an unchanged project is neither parsed nor checked, even after it moves (${mode})`, (t) => {
    const moved = path.join(folder(t), 'elsewhere');
    fs.renameSync(cached(t, files), moved);
    const { stats, errorCount } = once({ root: moved, cacheDir: '.cache' });
    assert.deepEqual([stats.parsed, stats.checked, errorCount], [0, 0, 1]);
    assert.deepEqual(checkedAnew(moved), []);
  });

  test(`a restored checker takes edits and answers queries (${mode})`, (t) => {
    const root = cached(t, files);
    const use = { flow: 'wrong.js', infer: 'use.js' }[mode];
    const edit = { [use]: `${files[use]}\n${FAULT}` };
    const [restored, asked, fresh] = ['.cache', '.cache', false].map((cacheDir) => open(t, { root, cacheDir }));
    [restored, asked, fresh].forEach((checker) => checker.checkSync());
    const at = { line: 2, column: 1 };
    assert.match(asked.typeAt(use, at).type, /=>/);
    assert.deepEqual(asked.typeAt(use, at), fresh.typeAt(use, at));
    assert.deepEqual(restored.updateSync(edit).diagnostics, fresh.updateSync(edit).diagnostics);
    assert.equal(restored.updateSync({}).errorCount, 2);
  });
}

test('an edit that no export shows rechecks its file, and those whose errors point into it', (t) => {
  const root = cached(t, FLOW_PROJECT);
  write(root, { 'lib.js': `const unused = 1;\n${FLOW_PROJECT['lib.js'].replace('"a"', '"b"')}` });
  assert.deepEqual(checkedAnew(root), ['lib.js', 'wrong.js']);
  assert.deepEqual(checkedAnew(root), []);
});

test('a changed export reaches the files that see it through others', (t) => {
  const root = cached(t, FLOW_PROJECT);
  write(root, { 'id.js': 'export type Id = string;' });
  assert.deepEqual(checkedAnew(root), ['id.js', 'lib.js', 'right.js', 'wrong.js']);
});

test('files that come, go and shadow others are noticed', (t) => {
  const root = cached(t, FLOW_PROJECT);
  write(root, { 'lib.js.flow': 'declare export function find(id: string): string;' });
  assert.ok(checkedAnew(root).includes('right.js'));
  write(root, { 'lib.js.flow': null, 'id.js': null });
  assert.ok(checkedAnew(root).includes('wrong.js'));
});

test('a changed library, configuration or option rechecks everything', (t) => {
  const root = cached(t, FLOW_PROJECT);
  write(root, { 'flow-typed/size.js': 'declare var SIZE: string;' });
  assert.equal(checkedAnew(root).length, 5);
  write(root, { '.flowconfig': '[options]\nall=true\n[lints]\nsketchy-null=error\n' });
  assert.equal(checkedAnew(root).length, 5);
  assert.equal(checkedAnew(root, { globals: ['OTHER'] }).length, 5);
  assert.deepEqual(checkedAnew(root, { threads: 1 }), []);
});

test('in infer mode, a changed body reaches its callers', (t) => {
  const root = cached(t, PLAIN_PROJECT);
  write(root, { 'lib.js': 'export function run(task) { task?.(); }' });
  assert.deepEqual(checkedAnew(root), ['lib.js', 'use.js']);
});

test('changed declarations are noticed, imported or not', (t) => {
  const root = cached(t, {
    'use.js': 'import { size } from "sizes";\nsize.toFixed();\nLIMIT.toFixed();',
    'node_modules/sizes/package.json': '{ "types": "index.d.ts" }',
    'node_modules/sizes/index.d.ts': 'export declare const size: number;',
    'node_modules/@types/limits/index.d.ts': 'declare const LIMIT: number;',
  });
  assert.deepEqual(checkedAnew(root), []);
  write(root, { 'node_modules/sizes/index.d.ts': 'export declare const size: string;' });
  assert.deepEqual(checkedAnew(root), ['use.js']);
  write(root, { 'node_modules/@types/limits/index.d.ts': 'declare const LIMIT: string;' });
  assert.deepEqual(checkedAnew(root), ['use.js']);
  assert.equal(once({ root, cacheDir: '.cache' }).errorCount, 2);
});

test('a file map without a root is cached too', (t) => {
  const options = { mode: 'flow', cacheDir: folder(t) };
  const files = { 'a.js': FAULT, 'b.js': '' };
  once(options, files);
  const result = once(options, { ...files, 'b.js': FAULT });
  assert.deepEqual(brief(result), ['a.js:1 reassign-const', 'b.js:1 reassign-const']);
  assert.deepEqual(result.stats.checkedFiles, ['b.js']);
});

test('a truncated, corrupt or foreign cache is ignored and replaced', (t) => {
  const root = cached(t, FLOW_PROJECT);
  const good = fs.readFileSync(snapshotOf(root));
  const flipped = good.map((byte, at) => (at === good.length >> 1 ? byte ^ 1 : byte));
  for (const bytes of [good.subarray(0, 100), flipped, '', '{"some":"other tool"}']) {
    fs.writeFileSync(snapshotOf(root), bytes);
    assert.equal(checkedAnew(root).length, 5);
    assert.deepEqual(checkedAnew(root), []);
  }
});

test('a cache that cannot be written changes nothing', (t) => {
  const root = folder(t, { ...FLOW_PROJECT, '.cache': 'a file in the way' });
  assert.equal(checkedAnew(root).length, 5);
  assert.equal(checkedAnew(root).length, 5);
});

test('checkers may share a cache at once, and leave no drafts', async (t) => {
  const root = folder(t, FLOW_PROJECT);
  const results = await Promise.all([1, 2, 3, 4].map(() => open(t, { root, cacheDir: '.cache' }).check()));
  for (const result of results) assert.deepEqual(brief(result), ['wrong.js:2 incompatible-type']);
  assert.equal(snapshotsIn(path.join(root, '.cache')).length, 1);
  assert.deepEqual(checkedAnew(root), []);
});

test('old snapshots are removed, and nothing else in the folder', (t) => {
  const cacheDir = folder(t, { 'snapshot-of-mine.millrace': 'keep' });
  for (let count = 0; count < 12; count++) once({ mode: 'flow', cacheDir, globals: [`G${count}`] }, { 'a.js': '' });
  assert.equal(snapshotsIn(cacheDir).length, 9);
  assert.equal(fs.readFileSync(path.join(cacheDir, 'snapshot-of-mine.millrace'), 'utf8'), 'keep');
});

test('`true` means the folder that the configuration names, or else the usual one', (t) => {
  const root = folder(t, PLAIN_PROJECT);
  once({ root });
  assert.deepEqual(fs.readdirSync(root).sort(), ['lib.js', 'use.js']);
  once({ root, cacheDir: true });
  assert.equal(snapshotsIn(path.join(root, 'node_modules/.cache/millrace')).length, 1);
  write(root, { 'millrace.config.json': '{ "cacheDir": ".mine" }' });
  once({ root, cacheDir: false });
  assert.ok(!fs.existsSync(path.join(root, '.mine')));
  once({ root, cacheDir: true });
  assert.equal(snapshotsIn(path.join(root, '.mine')).length, 1);
});
