// Verification from the command and the plugins, with each way of finding the solver.
'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { CHECKOUT, expectRun, workspace } = require('../support/workspace');

const walk = (comparison) => `const sizes = [1, 2];
for (let i = 0; i ${comparison} sizes.length; i++) console.log(sizes[i]);
`;
const [SAFE, UNSAFE] = [walk('<'), walk('<=')];
const PRAGMA = '// @verify\n';
const NO_EXECUTABLE = { env: { PATH: '' } };

function withSolver(app) {
  fs.symlinkSync(`${CHECKOUT}/node_modules/z3-solver`, app.path('node_modules/z3-solver'), 'junction');
  return app;
}

test('--verify proves every file, whatever an earlier run has cached', (t) => {
  const app = withSolver(workspace(t, { 'a.js': UNSAFE, 'b.ts': `export {};\n${UNSAFE}` }));
  expectRun(app.run('millrace check'), 0);
  expectRun(app.run('millrace check --verify'), 2, /a\.js:2:.*\[index-out-of-bounds\]/, /b\.ts:3:.*\[index-out/);
  app.write({ 'a.js': SAFE, 'b.ts': null });
  expectRun(app.run('millrace check --verify'), 0);
});

test('the package serves when there is no executable, and with neither the cure is given', (t) => {
  const app = workspace(t, { 'a.js': PRAGMA + UNSAFE });
  expectRun(app.run('millrace check', NO_EXECUTABLE), 2, /npm install --save-dev z3-solver.*\[solver-unavailable\]/);
  const { output } = expectRun(withSolver(app).run('millrace check', NO_EXECUTABLE), 2, /index-out-of-bounds/);
  assert.doesNotMatch(output, /solver-unavailable/);
});

test('in a Flow project, @verify needs no @flow beside it', (t) => {
  const app = withSolver(workspace(t, { '.flowconfig': '', 'a.js': PRAGMA + UNSAFE, 'b.ts': PRAGMA + UNSAFE }));
  expectRun(app.run('millrace check'), 2, /a\.js:3:.*\[index-out-of-bounds\]/, /b\.ts:3:.*\[index-out-of-bounds\]/);
  app.write({ 'a.js': UNSAFE, 'b.ts': null, 'c.js': '// @flow\n' });
  expectRun(app.run('millrace check'), 0);
  expectRun(app.run('millrace check --verify'), 2, /a\.js:2:.*\[index-out-of-bounds\]/);
});

const PROJECTS = {
  webpack: {
    'webpack.config.js': `const { MillracePlugin } = require('millrace/webpack');
module.exports = { mode: 'production', plugins: [new MillracePlugin({ verify: true, include: ['src/**'] })] };`,
  },
  'vite build': {
    'index.html': '<!doctype html><script type="module" src="/src/index.js"></script>',
    'vite.config.mjs': `import millrace from 'millrace/vite';
export default { plugins: [millrace({ verify: true, include: ['src/**'] })] };`,
  },
  jest: {
    'jest.config.json': '{ "globalSetup": "millrace/jest", "watchman": false, "cacheDirectory": "node_modules/.cache" }',
    'millrace.config.json': '{ "verify": true, "include": ["src/**"] }',
    'a.test.js': "test('a', () => {});",
  },
};

for (const [command, files] of Object.entries(PROJECTS)) {
  test(`${command} fails on what is not proved, and ends though a solver was started`, (t) => {
    const app = withSolver(workspace(t, { ...files, 'src/index.js': UNSAFE }));
    expectRun(app.run(command), 1, /may equal `sizes\.length`.*\[index-out-of-bounds\]/);
    app.write({ 'src/index.js': SAFE });
    expectRun(app.run(command), 0);
  });
}
