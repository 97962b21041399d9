// Runs the Markdown tests under language/. `node __tests__/language.test.js [NAME...]` prints only the failures.
'use strict';
const assert = require('node:assert');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { Checker } = require('..');
const { differences, parseTests } = require('./support/markdown');

const FOLDER = path.join(__dirname, 'language');
const OPTIONS = { infer: { mode: 'infer' }, flow: { mode: 'flow', environments: [] } };
const CONFIG = 'millrace.config.json';

// One checker a mode serves every test, which is quick, and shows that results do not depend on history.
const shared = {};

function checkOnce(options, files) {
  const checker = new Checker(options);
  try {
    return checker.checkSync(files).diagnostics;
  } finally {
    checker.dispose();
  }
}

function checkOnDisk(mode, files) {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), 'millrace-language-'));
  try {
    for (const [name, text] of files) {
      fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
      fs.writeFileSync(path.join(root, name), text);
    }
    const configured = JSON.parse(files.get(CONFIG) ?? '{}');
    const defaults = Object.entries(OPTIONS[mode]).filter(([option]) => !(option in configured));
    return checkOnce({ ...Object.fromEntries(defaults), root });
  } finally {
    fs.rmSync(root, { recursive: true });
  }
}

function failures(test, name) {
  const mode = name.startsWith('infer/') ? 'infer' : 'flow';
  const files = new Map([...test.files].map(([file, { text }]) => [file, text]));
  const compare = (diagnostics) => differences(test, diagnostics, name);
  if ([...files.keys()].some((file) => /\.(flowconfig|json)$/.test(file))) return compare(checkOnDisk(mode, files));
  shared[mode] ??= new Checker(OPTIONS[mode]);
  const found = compare(shared[mode].checkSync(files).diagnostics);
  if (found.length > 0 && compare(checkOnce(OPTIONS[mode], files)).length === 0) {
    found.push('A new Checker passes this test: the result depends on what was checked before.');
  }
  return found;
}

/** Why the test fails, or the empty string. */
function run(test, name) {
  const found = failures(test, name);
  if (found.length > 0 && test.knownWrong)
    found.push('A known wrong answer changed. If it is right now, drop the mark.');
  return found.join('\n');
}

const testsIn = (name) => parseTests(fs.readFileSync(path.join(FOLDER, name), 'utf8'), name);

function runUnderTestRunner(names) {
  const { after, describe, it } = require('node:test');
  after(() => Object.values(shared).forEach((checker) => checker.dispose()));
  for (const name of names) {
    describe(name, () => {
      for (const test of testsIn(name)) {
        it(test.title, () => {
          const failure = run(test, name);
          assert.ok(failure === '', failure);
        });
      }
    });
  }
}

function runTersely(names) {
  const count = { passed: 0, failed: 0, knownWrong: 0 };
  for (const name of names) {
    for (const test of testsIn(name)) {
      let failure;
      try {
        failure = run(test, name);
      } catch (error) {
        failure = String(error);
      }
      if (failure) console.log(`${name}:${test.line}: ${test.title}\n${failure.replace(/^/gm, '    ')}`);
      count[failure ? 'failed' : test.knownWrong ? 'knownWrong' : 'passed']++;
    }
  }
  console.log(`${count.passed} passed, ${count.failed} failed, ${count.knownWrong} known wrong`);
  Object.values(shared).forEach((checker) => checker.dispose());
  process.exitCode = count.failed > 0 ? 1 : 0;
}

const all = fs
  .readdirSync(FOLDER, { recursive: true })
  .map((name) => name.replaceAll(path.sep, '/'))
  .filter((name) => name.endsWith('.md') && path.basename(name) !== 'README.md')
  .sort();
const filters = process.argv.slice(2);
const chosen = all.filter(
  (name) => filters.length === 0 || filters.some((part) => `__tests__/language/${name}`.includes(part)),
);
assert.ok(filters.length === 0 || chosen.length > 0, `no file under language/ matches ${filters.join(' or ')}`);

if (process.env.NODE_TEST_CONTEXT) runUnderTestRunner(chosen);
else runTersely(chosen);
