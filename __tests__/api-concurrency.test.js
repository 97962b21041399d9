// Overlapping calls, aborts, disposal, and the end of the host.
'use strict';
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { test } = require('node:test');
const { Worker } = require('node:worker_threads');
const { Checker } = require('..');
const { FAULT, brief, open } = require('./support/folder');

function manyFiles() {
  const body = Array.from({ length: 40 }, (_, i) => `export function f${i}(a) { return [a, ${i}]; }`).join('\n');
  return Object.fromEntries(Array.from({ length: 200 }, (_, i) => [`m${i}.js`, `import './m${i >> 1}';\n${body}`]));
}

const PRELUDE = `const { Checker } = require(${JSON.stringify(require.resolve('..'))}); const files = (${manyFiles})();`;

test('calls run in the order they were made, synchronous ones among them', async (t) => {
  const checker = open(t);
  const first = checker.check({ ...manyFiles(), 'a.js': FAULT });
  const second = checker.update({ 'b.js': FAULT });
  const third = checker.updateSync({ 'a.js': '' });
  const fourth = checker.update({ 'b.js': null, 'c.js': FAULT });
  const results = [await first, await second, third, await fourth];
  assert.deepEqual(results.map((result) => result.diagnostics.map((d) => d.file).join()), ['a.js', 'a.js,b.js', 'b.js', 'c.js']);
});

test('bytes are copied when the call is made', async (t) => {
  const bytes = Buffer.from(FAULT);
  const pending = open(t).check({ 'a.js': bytes });
  bytes.fill(' ');
  assert.equal((await pending).errorCount, 1);
});

test('a question after an aborted call sees all of its changes', async (t) => {
  const checker = open(t, { environments: [] });
  checker.checkSync({ 'a.js': '' });
  const controller = new AbortController();
  const changes = { ...manyFiles(), 'a.js': "import { make } from './b';\nconst made = make();", 'b.js': 'export function make() { return [1]; }' };
  const aborted = checker.update(changes, { signal: controller.signal });
  controller.abort();
  assert.equal(checker.typeAt('a.js', { line: 2, column: 7 })?.type, 'Array<number>');
  await assert.rejects(aborted, { name: 'AbortError' });
});

test('an aborted call rejects with the reason, and the next finishes its work', async (t) => {
  for (const delay of [undefined, 0, 3, 10]) {
    const checker = open(t);
    const controller = new AbortController();
    const reason = new Error('enough');
    const pending = checker.check({ ...manyFiles(), 'a.js': FAULT }, { signal: controller.signal });
    const outcome = pending.then(() => 'finished', (error) => error);
    if (delay !== undefined) await new Promise((resolve) => setTimeout(resolve, delay));
    controller.abort(reason);
    assert.ok((await outcome) === reason || (delay !== undefined && (await outcome) === 'finished'));
    const result = await checker.update({ 'b.js': FAULT });
    assert.deepEqual([brief(result), result.stats.files], [['a.js:1 reassign-const', 'b.js:1 reassign-const'], 202]);
  }
});

test('a call whose signal is already aborted changes nothing', async (t) => {
  const checker = open(t);
  await assert.rejects(checker.update({ 'a.js': FAULT }, { signal: AbortSignal.abort() }), { name: 'AbortError' });
  assert.equal(checker.updateSync({}).stats.files, 0);
});

test('disposal rejects pending and later calls', async () => {
  const checker = new Checker();
  const pending = [checker.check(manyFiles()), checker.update({})];
  checker.dispose();
  checker.dispose();
  const disposed = { code: 'ERR_MILLRACE_DISPOSED', message: /disposed/ };
  await Promise.all([...pending, checker.check({}), checker.refresh([])].map((call) => assert.rejects(call, disposed)));
  assert.throws(() => checker.updateSync({}), disposed);
  assert.throws(() => checker.files(), disposed);
});

test('disposal ends the threads', { skip: process.platform !== 'linux', timeout: 60_000 }, async () => {
  const threads = () => fs.readdirSync('/proc/self/task').length;
  const before = threads();
  const checker = new Checker({ threads: 3 });
  assert.equal(threads(), before + 3);
  checker.dispose();
  // The kernel lists a joined thread for a moment longer.
  while (threads() > before) await new Promise(setImmediate);
});

test('a worker can check, and can be terminated during a check', async () => {
  const post = `require('node:worker_threads').parentPort.postMessage`;
  const finished = new Worker(`${PRELUDE} new Checker().check(files).then((r) => ${post}(r.stats.files));`, { eval: true });
  assert.deepEqual(await once(finished, 'message'), [200]);
  const busy = new Worker(`${PRELUDE} new Checker().check(files); ${post}(0); setInterval(() => {}, 1e3);`, { eval: true });
  await once(busy, 'message');
  assert.equal(await busy.terminate(), 1);
});

test('the process ends quietly with a checker that is idle or busy', () => {
  const endings = { 'new Checker().checkSync(files)': 0, 'new Checker().check(files); process.exit(7)': 7 };
  for (const [ending, expected] of Object.entries(endings)) {
    const { status, stderr } = spawnSync(process.execPath, ['-e', PRELUDE + ending], { encoding: 'utf8', timeout: 60_000 });
    assert.deepEqual([status, stderr], [expected, '']);
  }
});
