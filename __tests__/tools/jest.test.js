'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { BAD, FLOW, GOOD, expectRun, workspace } = require('../support/workspace');

const A_TEST = "describe('a', () => { beforeEach(() => jest.fn()); test('b', () => expect(1).toBe(1)); });\n";
const config = (settings) => ({
  'jest.config.json': JSON.stringify({
    globalSetup: 'millrace/jest',
    cacheDirectory: 'node_modules/.cache',
    watchman: false,
    ...settings,
  }),
});

test('a type error fails the run before any test, readably and with no stack trace', (t) => {
  const app = workspace(t, { ...config(), 'src/index.js': GOOD, 'src/a.test.js': A_TEST });
  expectRun(app.run('jest'), 0, /1 passed/);
  app.write({ 'src/index.js': BAD });
  const { output } = expectRun(app.run('jest'), 1, /src.index\.js:\d+:\d+: error: .*\[not-a-function\]\n[^]*\| +\^/);
  assert.doesNotMatch(output, /^\s+at |passed/m);
  assert.equal(output.match(/not-a-function/g).length, 1);
  expectRun(app.run('millrace baseline'), 0);
  expectRun(app.run('jest'), 0, /1 passed/);
});

test("it composes with a project's own globalSetup, and takes options", (t) => {
  const setup = (call) =>
    `module.exports = async (...configs) => {\n  await ${call}(...configs);\n  console.log('own setup ran');\n};\n`;
  const app = workspace(t, { ...config({ globalSetup: './setup.js' }), 'src/index.js': BAD, 'src/a.test.js': A_TEST });
  app.write({ 'setup.js': setup("require('millrace/jest')") });
  assert.doesNotMatch(expectRun(app.run('jest'), 1, /not-a-function/).output, /own setup ran/);
  app.write({ 'setup.js': setup("require('millrace/jest').withOptions({ failOnError: false })") });
  expectRun(app.run('jest'), 0, /not-a-function/, /own setup ran/, /1 passed/);
});

test("Jest's configuration raises no alarm", (t) => {
  const app = workspace(t, {
    ...config({
      testMatch: ['**/*.check.js'],
      setupFilesAfterEnv: ['./prelude.js'],
      moduleNameMapper: { '^@/(.*)$': '<rootDir>/src/$1' },
      modulePaths: ['<rootDir>/shared'],
      globals: { __DEV__: true },
      coverageDirectory: 'report',
    }),
    ...FLOW,
    'src/index.js': '',
    'shared/helper.js': '',
    'report/script.js': BAD,
    'prelude.js': 'afterEach(() => {});\n',
    'src/a.check.js': `require('@/index');\nrequire('helper');\nvoid __DEV__;\n${A_TEST}`,
  });
  expectRun(app.run('jest'), 0, /1 passed/);
});

test('under --watchAll the cache stays warm, and runs go on after an error', async (t) => {
  const app = workspace(t, { ...config(), 'src/index.js': GOOD, 'src/a.test.js': A_TEST });
  const watch = app.start('jest --watchAll');
  await watch.next(/No errors \(2 files\)[^]*Ran all test suites/);
  async function edit(text, pattern) {
    const save = () => {
      app.write({ 'next.txt': text });
      app.rename('next.txt', 'src/index.js');
    };
    // Jest ignores a change that comes while it is winding up a run.
    const again = setInterval(save, 3000);
    save();
    await watch.next(pattern).finally(() => clearInterval(again));
  }
  await edit(BAD, /not-a-function[^]*\(2 files, 1 checked\)[^]*Ran all test suites/);
  await edit(GOOD, /No errors \(2 files, 1 checked\)[^]*Ran all test suites/);
});
