// `millrace explain`, run from a copy of the package's published files.
'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { readExplanations } = require('../../js/cli/explanations');
const { expectRun, workspace } = require('../support/workspace');

test('prints what a code means, with both examples and no Markdown fence or link', (t) => {
  const app = workspace(t);
  const entry = /^extra-arg\n\nA call passes [^]*^Wrong:\n\n[^]*^ {4}square\(2, 3\);[^]*^Right:\n\n[^]*^ {4}square\(2\);\n$/m;
  const { stdout } = expectRun(app.run('millrace explain extra-arg'), 0, entry);
  assert.doesNotMatch(stdout, /```/);
  assert.equal(app.run('millrace explain [extra-arg]').stdout, stdout);
  expectRun(app.run('millrace explain limit-exceeded'), 0, / limits \(docs\/limits\.md\) /);
});

test('lists every code, and needs no addon', (t) => {
  const app = workspace(t);
  app.write({ 'node_modules/millrace/millrace.node': null });
  const listed = expectRun(app.run('millrace explain'), 0).stdout.match(/(?<=^ {2}).*/gm);
  assert.deepEqual(listed.sort(), readExplanations().map(({ code }) => code).sort());
});

test('an unknown code is a failure that names the nearest', (t) => {
  const app = workspace(t);
  expectRun(app.run('millrace explain missing-prop'), 1, /^millrace: there is no error code .*nearest: prop-missing/);
  expectRun(app.run('millrace explain zzz'), 1, /"millrace explain" lists them/);
  expectRun(app.run('millrace explain parse extra-arg'), 1, /takes one error code/);
});
