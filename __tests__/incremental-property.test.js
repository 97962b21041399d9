// After any edits, a warm result equals a cold one. Set MILLRACE_EDITS and MILLRACE_SEED for a longer or another run.
'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { checkSync } = require('..');
const { FAULT, folder, open, write } = require('./support/folder');

const EDITS = Number(process.env.MILLRACE_EDITS ?? 250);
const SEED = Number(process.env.MILLRACE_SEED ?? 1);

const SOURCES = ['a.js', 'b.js', 'c.js', 'c.js.flow', 'd.js', 'd/index.js', 'd/main.js', 'node_modules/p/index.js'];
const SPECIFIERS = ['./a', './b', './c', './d', '../a', '../b', 'p'];
const SETTINGS = {
  '.flowconfig': ['[options]\nall=true', '[options]\nall=true\n[untyped]\n.*/b.js', '[ignore]\nc.js\n[options]\nall=true'],
  'd/package.json': ['{ "main": "main.js" }', '{}'],
  'flow-typed/lib.js': ['declare type G = number;', '\ndeclare type G = string; declare module p { declare const v: G; }'],
};

function generator(seed) {
  let state = seed;
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const pick = (items) => items[below(items.length)];
  const type = () => pick(['number', 'string', 'T', 'U', 'Local', 'G', '{ n: Local }']);
  const value = () => pick(['1', '"s"', 'w', 'g(1)', 'all.v']);
  const from = () => `from "${pick(SPECIFIERS)}";`;
  /** One maker for each line of a file, so that an edit changes one statement and leaves the rest. */
  const lines = [
    () => pick(['', '', '// @flow', '\n\n', '/* moved */\n', pick(['', '// @noflow', 'let = = ;'])]),
    () => `import { v as w, f as g } ${from()}`,
    () => `import type { T as U } ${from()}`,
    () => pick([`import * as all ${from()}`, `const all = require("${pick(SPECIFIERS)}");`]),
    () => `type Local = ${pick(['number', 'string', 'U'])};`,
    () => pick([`export type T = ${pick(['number', 'Local', 'U'])};`, `export type { T } ${from()}`]),
    () => pick([`export const v: ${type()} = ${value()};`, `export const v = ${pick(['1', '"s"', 'w'])};`, '', 'exports.v = 1;']),
    () => pick([`export function f(x: ${type()}): ${type()} { return ${value()}; }`, `export { f } ${from()}`, '']),
    () => pick(['', `export * ${from()}`]),
    () => pick(['', '', '// $FlowFixMe[incompatible-type]']),
    () => pick([`g(${value()});`, `${value()} as ${type()};`, FAULT]),
  ];
  const drafts = new Map();
  return function edit() {
    if (below(10) === 0) {
      const name = pick(Object.keys(SETTINGS));
      return { [name]: pick([...SETTINGS[name], null]) };
    }
    const name = pick(SOURCES);
    if (below(8) === 0) return { [name]: null };
    const draft = drafts.get(name) ?? lines.map((make) => make());
    const line = below(lines.length);
    draft[line] = lines[line]();
    drafts.set(name, draft);
    return { [name]: draft.join('\n') };
  };
}

/** Applies edits through `apply`, compares each result with a cold one, and returns the codes that were seen. */
async function compare(apply, cold) {
  const edit = generator(SEED);
  const files = new Map();
  const codes = new Set();
  for (let step = 0; step < EDITS; step++) {
    const changes = { ...edit(), ...(step % 5 === 0 ? edit() : {}) };
    for (const [name, text] of Object.entries(changes)) {
      if (text === null) files.delete(name);
      else files.set(name, text);
    }
    const [warm, fresh] = [await apply(changes, files, step), cold(files)];
    assert.deepEqual([warm.diagnostics, warm.stats.files], [fresh.diagnostics, fresh.stats.files]);
    warm.diagnostics.forEach(({ code }) => codes.add(code));
  }
  return codes;
}

function compareInMemory(t, mode) {
  const checker = open(t, { mode });
  const apply = (changes, files, step) => {
    if (step % 7 === 0) return checker.checkSync(files);
    if (step % 7 > 1) return checker.updateSync(changes);
    const controller = new AbortController();
    checker.update(changes, { signal: controller.signal }).catch(() => {});
    controller.abort();
    return checker.update({});
  };
  return compare(apply, (files) => checkSync(new Map([...files].reverse()), { mode, threads: 1 }));
}

test('in Flow mode, through updates, whole maps and aborts', async (t) => {
  const codes = await compareInMemory(t, 'flow');
  for (const code of ['incompatible-type', 'cannot-resolve-module', 'missing-export']) assert.ok(codes.has(code), code);
});

test('in infer mode', async (t) => {
  assert.ok((await compareInMemory(t, 'infer')).has('reassign-const'));
});

test('on disk, through refresh', async (t) => {
  const root = folder(t);
  const checker = open(t, { root, mode: 'flow' });
  const apply = (changes, _files, step) => {
    write(root, changes);
    return step % 9 === 0 ? checker.check() : checker.refresh(Object.keys(changes));
  };
  assert.ok((await compare(apply, () => checkSync(undefined, { root, mode: 'flow' }))).has('reassign-const'));
});
