'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { needsChromium } = require('../support/chromium');
const { THREAD_COUNT, TYPES_ONLY, exerciseDevServer, view } = require('../support/dev-server');
const { BAD, FLOW, GOOD, expectRun, until, workspace } = require('../support/workspace');

const config = (settings = '', options = '', plugins = '') => ({
  'index.html': '<!doctype html><body><script type="module" src="/src/index.js"></script></body>',
  'vite.config.mjs': `import millrace from 'millrace/vite';
export default { plugins: [millrace(${options}), ${plugins}], server: { host: '127.0.0.1', port: 0 }, ${settings} };\n`,
});

test('a build with a type error fails, writes nothing and keeps the last output', (t) => {
  const app = workspace(t, { ...config(), 'src/index.js': BAD });
  const { output } = expectRun(
    app.run('vite build'),
    1,
    /src.index\.js:\d+:\d+: error: .*\[not-a-function\]\n[^]*\| +\^/,
  );
  assert.doesNotMatch(output, /at .*millrace.js/);
  assert.equal(app.has('dist'), false);
  app.write({ 'src/index.js': GOOD });
  expectRun(app.run('vite build'), 0);
  app.write({ 'src/index.js': BAD });
  expectRun(app.run('vite build'), 1);
  assert.equal(app.has('dist/index.html'), true);
});

test('failOnError: false makes warnings of them, and a baseline accepts them', (t) => {
  const app = workspace(t, { ...config('', '{ failOnError: false }'), 'src/index.js': BAD });
  expectRun(app.run('vite build'), 0, /not-a-function/);
  assert.equal(app.has('dist/index.html'), true);
  app.write(config());
  expectRun(app.run('millrace baseline'), 0);
  assert.doesNotMatch(expectRun(app.run('vite build'), 0).output, /not-a-function/);
});

function resolvingProject(t) {
  const settings = `
    build: { outDir: 'out' },
    define: { __VERSION__: '1' },
    resolve: { alias: [{ find: '@', replacement: '/src' }, { find: /^~(\\w+)$/, replacement: '/src/$1' }], extensions: ['.web.js', '.js'] }`;
  const virtual = `{
    name: 'virtual',
    resolveId: (id) => (id === 'virtual:a' || id === 'generated-routes' ? '\\0' + id : null),
    load: (id) => (id === '\\0virtual:a' || id === '\\0generated-routes' ? 'export default 1' : null),
  }`;
  const imports = [
    './a.css',
    './a.png',
    './a.json',
    './a.txt?raw',
    './a.png?url',
    '/logo.svg',
    '/src/value.web.js',
    'virtual:a',
    'generated-routes',
  ];
  return workspace(t, {
    ...config(settings, '', virtual),
    'src/a.css': '',
    'src/a.png': '',
    'src/a.json': '{}',
    'src/a.txt': '',
    'public/logo.svg': '',
    'out/old.js': BAD,
    'public/vendor.js': BAD,
    'src/assets.js': `${imports.map((name) => `import '${name}';\n`).join('')}console.log(__VERSION__, import.meta.env.MODE);\n`,
    'src/value.web.js': 'export const one = () => 1;\nexport const two = () => 2;\n',
    'src/index.js':
      "import './assets';\nimport { one } from '@/value';\nimport { two } from '~value';\none();\ntwo();\n",
  });
}
// The aliases and the extension lead to the file's types, not just to silence.
const BREAKAGE = {
  'src/value.web.js': 'export const one = null;\nexport const two = null;\n',
  'src/unbundled.js': "import '@/nowhere';\n",
};

test('what a build resolves or defines raises no alarm, and its output is skipped', (t) => {
  const app = resolvingProject(t);
  expectRun(app.run('vite build'), 0);
  app.write(BREAKAGE);
  expectRun(app.run('vite build'), 1, /not-a-function[^]*not-a-function/, /cannot-resolve-module/, /Found 3 errors/);
});

test('the same holds in the dev server', async (t) => {
  const app = resolvingProject(t);
  const server = app.start('vite');
  await server.next(/\[millrace\] No errors/);
  app.write(BREAKAGE);
  await server.next(/Found 3 errors/);
});

test('the names that Vite defines exist in Flow mode too', (t) => {
  const app = workspace(t, {
    ...config("define: { __VERSION__: '1' }", "{ include: ['src/**'] }"),
    ...FLOW,
    'src/index.js': 'console.log(__VERSION__,\n__OTHER__);\n',
  });
  expectRun(app.run('vite build'), 1, /index\.js:2:1: .*cannot-resolve-name/, /Found 1 error/);
});

for (const [command, passes] of [
  ['vite', /No errors/],
  ['vite build --watch', /built in/],
]) {
  test(`${command} notices an edit to a file that holds only types`, async (t) => {
    const app = workspace(t, { ...config(), ...TYPES_ONLY });
    const watch = app.start(command);
    await watch.next(passes);
    app.write({ 'src/types.js': '// @flow\nexport type Id = string;\n' });
    await watch.next(/index\.js:3:\d+: .*incompatible-type/);
    app.write({ 'src/types.js': TYPES_ONLY['src/types.js'] });
    await watch.next(passes);
  });
}

test('checking goes on after a restart, and closing the server ends the threads and the process', (t) => {
  const app = workspace(t, {
    'src/index.js': GOOD,
    'millrace.config.json': '{ "include": ["src/**"] }',
    'serve.cjs': `${THREAD_COUNT}
      import('vite').then(async ({ createServer, createLogger }) => {
        let heard = () => {};
        const hear = (pattern) => new Promise((resolve) => (heard = (text) => pattern.test(text) && resolve()));
        const customLogger = { ...createLogger(), info: (text) => heard(text), error: (text) => heard(text) };
        const clean = hear(/No errors/);
        const server = await createServer({ customLogger, plugins: [require('millrace/vite')()], server: { host: '127.0.0.1', port: 0 } });
        await Promise.all([server.listen(), clean]);
        await server.restart();
        require('node:fs').writeFileSync('src/index.js', ${JSON.stringify(BAD)});
        await hear(/not-a-function/);
        await expectThreadsToEnd(() => server.close());
      });`,
  });
  expectRun(app.run('node serve.cjs'), 0, /threads ended/);
});

test('closing the server in the middle of a check is quiet', (t) => {
  const app = workspace(t, {
    ...config(),
    'src/index.js': GOOD,
    'serve.mjs': `import { createServer } from 'vite';
      const server = await createServer({ logLevel: 'error' });
      await server.listen();
      server.watcher.emit('all', 'change', 'src/index.js');
      await server.close();`,
    'millrace.config.json': '{ "include": ["src/**"] }',
  });
  expectRun(app.run('node serve.mjs'), 0, /^$/);
});

test('the dev server', needsChromium(), async (t) => {
  const app = workspace(t, {
    ...config(),
    'src/index.js': "import './view.js';\nimport.meta.hot.accept('./view.js', () => {});\n",
    'src/view.js': view('first'),
  });
  const server = app.start('vite');
  const [url] = await until(() => /http:\/\/127\.0\.0\.1:\d+\//.exec(server.output));
  const overlayText = (page) =>
    page.evaluate(`(() => {
      const part = (name) => document.querySelector('vite-error-overlay').shadowRoot.querySelector(name).textContent;
      return document.querySelector('vite-error-overlay') && ['.message-body', '.file', '.frame'].map(part).join('\\n');
    })()`);
  await exerciseDevServer(t, { app, server, url, overlayText });
});
