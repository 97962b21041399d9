// The command's cache on disk, and `--timings`.
'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { BAD, GOOD, expectRun, workspace } = require('../support/workspace');

test('a second run checks nothing, unless the cache is turned off', (t) => {
  const project = workspace(t, { 'bad.js': BAD, 'good.js': GOOD });
  expectRun(project.run('millrace check --no-cache'), 2);
  assert.ok(!project.has('node_modules/.cache'));
  const first = expectRun(project.run('millrace check --timings'), 2, /2 parsed, 2 checked/);
  assert.ok(project.has('node_modules/.cache/millrace'));
  const second = expectRun(project.run('millrace check --timings'), 2, /0 parsed, 0 checked/);
  assert.equal(second.stdout, first.stdout);
  expectRun(project.run('millrace check --timings --no-cache'), 2, /2 parsed, 2 checked/);
});

test("a folder inside a package keeps its cache in the package's node_modules", (t) => {
  const project = workspace(t, { 'src/good.js': GOOD, 'test/good.js': `${GOOD}\n` });
  for (const work of [/1 checked/, /0 checked/]) {
    for (const folder of ['src', 'test']) expectRun(project.run(`millrace check ${folder} --timings`), 0, work);
  }
  assert.ok(project.has('node_modules/.cache/millrace/src') && !project.has('src/node_modules'));
});

test('timings name the stages and the slowest files, and stay out of the report', (t) => {
  const project = workspace(t, { 'good.js': GOOD });
  const run = project.run('millrace check --timings --format json');
  assert.equal(JSON.parse(run.stdout).errorCount, 0);
  assert.match(run.stderr, /ms {2}Checking\n[^]*ms {2}Total\nSlowest files:\n +[\d.]+ ms {2}good\.js\n/);
});
