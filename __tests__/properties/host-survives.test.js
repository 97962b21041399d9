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
