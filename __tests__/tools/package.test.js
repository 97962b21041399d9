// How the package loads: its entry points, their types, and the choice of an addon.
'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { TARGETS, currentPlatform } = require('../../js/platform');
const { version } = require('../../package.json');
const { BAD, CHECKOUT, expectRun, workspace } = require('../support/workspace');

const USE = `console.log(checkSync({ 'a.js': ${JSON.stringify(BAD)} }).diagnostics[0].code`;
const IMPORTS = `import { Checker, check, checkSync } from 'millrace';
import { MillracePlugin } from 'millrace/webpack';
import millrace from 'millrace/vite';
import globalSetup from 'millrace/jest';
`;

test('loads by require, by import and in worker threads', (t) => {
  const app = workspace(t, {
    'use.cjs': `const { checkSync } = require('millrace');\n${USE});`,
    'use.mjs': `${IMPORTS}${USE}, [Checker, check, MillracePlugin, millrace, globalSetup].every((f) => typeof f === 'function'));`,
    'workers.cjs': `const { Worker } = require('node:worker_threads');
      require('./use.cjs');
      new Worker('./use.cjs').on('exit', () => [new Worker('./use.mjs'), new Worker('./use.cjs')]);`,
  });
  expectRun(app.run('node use.mjs'), 0, /^not-a-function true\n$/);
  expectRun(app.run('node workers.cjs'), 0, /^(not-a-function( true)?\n){4}$/);
});

test('the types of every entry point pass tsc under node16 and bundler resolution', (t) => {
  const source = `${IMPORTS}import type { Configuration } from 'webpack';
    import type { UserConfig } from 'vite' with { 'resolution-mode': 'import' };
    export const count: number = checkSync({ 'a.js': '' }).errorCount;
    export const later: Promise<{ errorCount: number }>[] = [check({}), new Checker({ mode: 'flow' }).check()];
    export const forWebpack: Configuration = { plugins: [new MillracePlugin({ failOnError: false, mode: 'infer' })] };
    export const forVite: UserConfig = { plugins: [millrace({ baseline: false })] };
    export const setups: Promise<void>[] = [globalSetup({}, {}), globalSetup.withOptions({ threads: 1 })()];
    // @ts-expect-error
    new MillracePlugin({ mode: 'strict' });
    // @ts-expect-error
    millrace({ moed: 'flow' });
    // @ts-expect-error
    globalSetup.withOptions({ baseline: true });\n`;
  const app = workspace(t, { 'use.cts': source, 'use.mts': source, 'use.ts': source });
  const tsc = [
    'node',
    path.join(CHECKOUT, 'node_modules/typescript/bin/tsc'),
    '--noEmit',
    '--strict',
    '--types',
    'node',
    '--target',
    'esnext',
  ];
  for (const flags of ['--module node16 use.cts use.mts', '--module esnext --moduleResolution bundler use.ts']) {
    // Our declarations are checked too. Faults within the tools' own are not ours.
    const { output } = app.run([...tsc, '--listFiles', ...flags.split(' ')]);
    assert.match(output, /millrace\/js\/vite\/index\.d\.ts/);
    assert.doesNotMatch(output, /^(use\.|node_modules\/millrace\/|error).*/m);
  }
});

function withoutAddon(t) {
  const app = workspace(t, { 'a.js': '' });
  app.write({ 'node_modules/millrace/millrace.node': null });
  return app;
}

test("uses the platform's package, of the same version only", (t) => {
  const [app, platform] = [withoutAddon(t), currentPlatform()];
  const folder = `node_modules/millrace-${platform}`;
  fs.cpSync(path.join(CHECKOUT, 'npm', platform), app.path(folder), { recursive: true });
  fs.copyFileSync(path.join(CHECKOUT, 'millrace.node'), app.path(`${folder}/millrace.${platform}.node`));
  expectRun(app.run('millrace check'), 0);
  app.write({ [`${folder}/package.json`]: app.read(`${folder}/package.json`).replace(version, '0.0.1') });
  expectRun(app.run('millrace check'), 1, /cannot use millrace-.* 0\.0\.1/);
});

test('with no addon for this platform, says what it looked for and what to do', (t) => {
  const [app, platform] = [withoutAddon(t), currentPlatform()];
  expectRun(
    app.run('millrace check'),
    1,
    /^millrace: [^\n]+\n$/,
    new RegExp(`package millrace-${platform}\\. Install again`),
  );
  app.write({ 'node_modules/millrace/millrace.sunos-x64.node': '' });
  expectRun(app.run('millrace check'), 1, /packed for sunos-x64\. Pack it again on this platform/);
  app.write({ [`node_modules/millrace/millrace.${platform}.node`]: 'not a library' });
  expectRun(app.run('millrace check'), 1, /^millrace: Millrace cannot load [^\n]+\n$/);
});

test('each platform has a package and a job in the release workflow', () => {
  const workflow = fs.readFileSync(path.join(CHECKOUT, '.github/workflows/release.yml'), 'utf8');
  assert.deepEqual(fs.readdirSync(path.join(CHECKOUT, 'npm')).sort(), Object.keys(TARGETS));
  for (const platform of Object.keys(TARGETS)) {
    const manifest = require(`../../npm/${platform}/package.json`);
    assert.deepEqual(
      [manifest.name, manifest.version, manifest.main],
      [`millrace-${platform}`, version, `millrace.${platform}.node`],
    );
    assert.ok(platform.startsWith(`${manifest.os}-${manifest.cpu}`));
    assert.ok(workflow.includes(`platform: ${platform},`));
  }
});
