// What version 0.1.0 offered, read and wrote still works: see docs/compatibility.md. Its samples are never changed.
'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { parseCommandLine } = require('../../js/cli/arguments');
const { readExplanations } = require('../../js/cli/explanations');
const { expectRun, workspace } = require('../support/workspace');

const sample = (name) => fs.readFileSync(path.join(__dirname, '0.1.0', name));
const [PROJECT, INTERFACE, OUTPUTS] = ['project', 'interface', 'outputs'].map((name) => JSON.parse(sample(`${name}.json`)));

/** Fields of which only the type is promised: words, measures of work, versions, and where the project lies. */
const FREE = /^(message|text|descr|parsed|checked|durationMs|semanticVersion|flowVersion|root|SRCROOT)$/;
/** Which related places an error has is not promised, but their fields are. */
const RELATED = /^(related|relatedLocations|extra)$/;

/** Every value in a document, as `path = value`. */
function factsOf(value, at = '', isFree = false) {
  if (typeof value !== 'object' || value === null) return [`${at} = ${isFree ? typeof value : JSON.stringify(value)}`];
  return Object.entries(value).flatMap(([key, part]) => {
    const isFreeHere = RELATED.test(key) || (FREE.test(key) && !Array.isArray(part));
    return factsOf(part, `${at}.${key}`, isFree || isFreeHere);
  });
}

const missingFrom = (present, promised) => promised.filter((item) => !present.includes(item));

test('every export, method, field of a result and error code is still there', () => {
  const { Checker, checkSync } = require('millrace');
  for (const [entry, names] of Object.entries(INTERFACE.exports)) {
    assert.deepEqual(names.filter((name) => typeof require(entry)[name] !== 'function'), [], entry);
  }
  assert.deepEqual(missingFrom(Object.getOwnPropertyNames(Checker.prototype), INTERFACE.methods), []);
  const { stats } = checkSync({}, { environments: [] });
  assert.deepEqual(INTERFACE.stats.filter((name) => stats[name] === undefined), []);
  assert.deepEqual(missingFrom(readExplanations().map(({ code }) => code), INTERFACE.codes), []);
});

test('every command line is still understood', () => {
  for (const line of INTERFACE.commandLines) assert.doesNotThrow(() => parseCommandLine(line.split(' ')), line);
});

test('a configuration with every option is still read', (t) => {
  const app = workspace(t, {
    'millrace.config.json': sample('millrace.config.json'),
    'src/price.js': "export const price: string = '12';\n",
    'src/main.js': "import { price } from '@/price';\nimport '~icons/cart';\nimport './price?raw';\nBUILD;\nprice * 2;\n",
    'src/generated/a.js': 'missing();\n',
    'other/b.js': 'missing();\n',
  });
  expectRun(app.run('millrace check'), 2, /main\.js:5:1: .*unsafe-arithmetic/, /Found 1 error \(2 files\)/);
  assert.ok(app.has('.cache/types'));
});

test('a baseline still matches its lines', (t) => {
  const app = workspace(t, { ...PROJECT, 'millrace.baseline.json': sample('millrace.baseline.json') });
  const { errorCount, baseline } = JSON.parse(expectRun(app.run('millrace check --format json'), 0).stdout);
  assert.deepEqual({ errorCount, baseline }, { errorCount: 0, baseline: { matched: 4, fixed: [] } });
});

test("a released version's cache changes no result", (t) => {
  const app = workspace(t, PROJECT);
  const { stdout } = expectRun(app.run('millrace check'), 2);
  const folder = 'node_modules/.cache/millrace';
  const [snapshot] = fs.readdirSync(app.path(folder)).filter((name) => name.endsWith('.millrace'));
  app.write({ [`${folder}/${snapshot}`]: sample('cache.millrace') });
  assert.equal(expectRun(app.run('millrace check'), 2).stdout, stdout);
});

test('each output for programs still has its fields and their values', (t) => {
  const app = workspace(t, PROJECT);
  for (const [command, released] of Object.entries(OUTPUTS)) {
    const { stdout } = app.run(`millrace ${command}`);
    // An annotation's properties, without its message.
    const output = command.includes('github') ? stdout.match(/^::.*?::/gm) : JSON.parse(stdout);
    assert.deepEqual(missingFrom(factsOf(output), factsOf(released)), [], command);
  }
});
