// Overlapping calls, aborts, disposal, several checkers, terminated workers and exits never crash, hang or leak threads.
'use strict';
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { test } = require('node:test');
const { ENDINGS } = require('../support/host');
const { SEED, rounds } = require('../support/random');

const HOST = require.resolve('../support/host');
const STEPS = 80;
const HOSTS = rounds('MILLRACE_HOSTS', 4) / Object.keys(ENDINGS).length;

for (const [index, ending] of Object.keys(ENDINGS).entries()) {
  test(`a careless host ends ${ending}`, () => {
    for (let seed = SEED; seed < SEED + HOSTS; seed++) {
      const args = [HOST, seed + index * 1_000_000, STEPS, ending];
      const { status, signal, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 120_000 });
      assert.deepEqual({ seed, status, signal, stderr }, { seed, status: 0, signal: null, stderr: '' });
    }
  });
}

test('a host outlives the worker that first loaded the addon', () => {
  const script = `
    const { once } = require('node:events');
    const { Worker } = require('node:worker_threads');
    (async () => {
      for (let seed = ${SEED}; seed < ${SEED} + 4; seed++) {
        const worker = new Worker(process.argv[1], { workerData: seed });
        await once(worker, 'message');
        await worker.terminate();
      }
      console.log(require(process.argv[2]).checkSync({ 'a.js': 'null.a;' }, { environments: [] }).errorCount);
    })();`;
  const args = ['-e', script, HOST, require.resolve('../..')];
  const { signal, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 120_000 });
  assert.deepEqual({ signal, stdout, stderr }, { signal: null, stdout: '1\n', stderr: '' });
});

test('a host whose address space is capped checks on fewer threads', { skip: process.platform !== 'linux' }, () => {
  const script = "console.log(require(process.argv[1]).checkSync({ 'a.js': 'null.a;' }, { environments: [], threads: 256 }).errorCount)";
  const args = ['-c', `ulimit -v ${24 << 20}; exec "$@"`, 'sh', process.execPath, '-e', script, require.resolve('../..')];
  const { stdout, stderr } = spawnSync('sh', args, { encoding: 'utf8', timeout: 120_000 });
  assert.deepEqual({ stdout, stderr }, { stdout: '1\n', stderr: '' });
});
