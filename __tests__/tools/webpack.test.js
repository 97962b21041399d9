'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { needsChromium } = require('../support/chromium');
const { THREAD_COUNT, TYPES_ONLY, exerciseDevServer, view } = require('../support/dev-server');
const { BAD, FLOW, GOOD, expectRun, workspace } = require('../support/workspace');

const config = (settings = '', options = '', plugins = '') => ({
  'webpack.config.js': `const { MillracePlugin } = require('millrace/webpack');
module.exports = { mode: 'production', plugins: [new MillracePlugin(${options}), ${plugins}], ${settings} };\n`,
});

test('a production build with a type error fails and writes nothing', (t) => {
  const app = workspace(t, { ...config(), 'src/index.js': BAD });
  const { output } = expectRun(
    app.run('webpack'),
    1,
    /ERROR in \.\/src\/index\.js:\d+:\d+\n.*\[not-a-function\]\n[^]*\| +\^/,
  );
  assert.doesNotMatch(output, /^\s+at /m);
  assert.equal(app.has('dist'), false);
  app.write({ 'src/index.js': GOOD });
  expectRun(app.run('webpack'), 0, /compiled successfully/);
  assert.equal(app.has('dist/main.js'), true);
});

test('failOnError: false makes warnings of them, and a baseline accepts them', (t) => {
  const app = workspace(t, { ...config('', '{ failOnError: false }'), 'src/index.js': BAD });
  expectRun(app.run('webpack'), 0, /WARNING in \.\/src\/index\.js:.*\n.*not-a-function/);
  assert.equal(app.has('dist/main.js'), true);
  app.write(config());
  expectRun(app.run('millrace baseline'), 0);
  expectRun(app.run('webpack'), 0, /compiled successfully/);
  app.write({ 'src/index.js': GOOD });
  expectRun(app.run('webpack'), 0, /Fixed since the baseline/);
});

test('an unknown option fails the build by name', (t) => {
  expectRun(workspace(t, { ...config('', '{ moed: 1 }'), 'src/index.js': GOOD }).run('webpack'), 1, /Millrace: .*moed/);
});

test("what webpack resolves or defines raises no alarm, and its output and the project's exclusions are skipped", (t) => {
  const settings = `
    output: { path: __dirname + '/out' },
    externals: [{ jquery: 'jQuery' }, /^cdn-/],
    resolve: { alias: { '@': __dirname + '/src', gone: false }, extensions: ['.web.js', '...'], modules: ['shared', 'node_modules'] },
    module: { rules: [{ test: /\\.(css|png)$/, type: 'asset/resource' }, { resourceQuery: /raw/, type: 'asset/source' }] }`;
  const imports = [
    './a.css',
    './a.png',
    './a.json',
    './a.txt?raw',
    'jquery',
    'cdn-chart',
    'gone',
    'helper',
    'data:text/javascript,0',
  ];
  const app = workspace(t, {
    ...config(settings, '', "new (require('webpack').DefinePlugin)({ __VERSION__: '1' })"),
    'src/a.css': '',
    'src/a.png': '',
    'src/a.json': '{}',
    'src/a.txt': '',
    'shared/helper.js': '',
    'out/old.js': BAD,
    'legacy/old.js': BAD,
    'millrace.config.json': '{ "exclude": ["legacy/**"] }',
    'src/assets.js': `${imports.map((name) => `import '${name}';\n`).join('')}console.log(__VERSION__, __webpack_public_path__);\n`,
    'src/unbundled.js': "import 'helper';\nimport 'jquery';\n",
    'src/value.web.js': 'export const value = () => 1;\n',
    'src/index.js': "import './assets';\nimport { value } from '@/value';\nvalue();\n",
  });
  expectRun(app.run('webpack'), 0, /compiled successfully/);
  // The alias and the extension lead to the file's types, not just to silence.
  app.write({ 'src/value.web.js': 'export const value = null;\n', 'src/unbundled.js': "import '@/nowhere';\n" });
  expectRun(app.run('webpack'), 1, /not-a-function/, /cannot-resolve-module/, /with 2 errors/);
});

test('the names that webpack defines exist in Flow mode too', (t) => {
  const define = "new (require('webpack').DefinePlugin)({ __VERSION__: '1', 'process.env.API': '1' })";
  const app = workspace(t, {
    ...config('', "{ include: ['src/**'] }", define),
    ...FLOW,
    'src/index.js': 'console.log(__VERSION__, process.env.API, __webpack_public_path__,\n__OTHER__);\n',
  });
  expectRun(app.run('webpack'), 1, /index\.js:2:1\n.*cannot-resolve-name/, /with 1 error/);
});

for (const [name, settings] of [
  ['events', ''],
  ['polling', 'watchOptions: { poll: 100 }'],
]) {
  test(`--watch notices an edit to a file that holds only types, by ${name}`, async (t) => {
    const app = workspace(t, { ...config(settings), ...TYPES_ONLY });
    const watch = app.start('webpack --watch --mode development');
    await watch.next(/compiled successfully/);
    app.write({ 'src/types.js': '// @flow\nexport type Id = string;\n' });
    await watch.next(/ERROR in \.\/src\/index\.js:3:\d+\n.*incompatible-type[^]*with 1 error/);
    app.write({ 'src/types.js': TYPES_ONLY['src/types.js'] });
    await watch.next(/compiled successfully/);
  });
}

test('one Checker serves a whole watch, and closing it ends the threads and the process', (t) => {
  const app = workspace(t, {
    ...config(),
    'src/index.js': GOOD,
    'watch.cjs': `${THREAD_COUNT}
      const millrace = require('millrace');
      let made = 0;
      millrace.Checker = new Proxy(millrace.Checker, { construct: (Checker, args) => (made++, new Checker(...args)) });
      const compiler = require('webpack')(require('./webpack.config.js'));
      let edited = false;
      compiler.watch({}, (error, stats) => {
        if (stats.hasErrors()) expectThreadsToEnd(() => new Promise((done) => compiler.close(done))).then(() => console.log(made, 'made'));
        else if (!edited) require('node:fs').writeFileSync('src/index.js', ${JSON.stringify(BAD)});
        edited = true;
      });`,
    'millrace.config.json': '{ "include": ["src/**"] }',
  });
  expectRun(app.run('node watch.cjs'), 0, /threads ended\n1 made/);
});

const DEV_SERVER = "devServer: { host: '127.0.0.1', port: 0, static: { directory: 'public', watch: false } }";
const PAGE = {
  'public/index.html': '<!doctype html><link rel="icon" href="data:,"><body><script src="main.js"></script></body>',
  'src/index.js': "import './view.js';\nimport.meta.webpackHot.accept('./view.js');\n",
  'src/view.js': view('first'),
};

async function overlayText(page) {
  return page.evaluate(
    "document.querySelector('#webpack-dev-server-client-overlay')?.contentDocument.body.innerText ?? null",
  );
}

for (const [name, more] of [
  ['the dev server', ''],
  ['the dev server of several configurations', "module.exports = [module.exports, { mode: 'none', entry: {} }];"],
]) {
  test(name, needsChromium(), async (t) => {
    const app = workspace(t, { ...PAGE, 'webpack.config.js': config(DEV_SERVER)['webpack.config.js'] + more });
    const server = app.start('webpack serve --mode development');
    const [url] = await server.next(/http:\/\/127\.0\.0\.1:\d+\//);
    await exerciseDevServer(t, { app, server, url, overlayText });
    assert.match(server.output, more ? /WARNING in \.\/src\/view\.js/ : /ERROR in \.\/src\/view\.js/);
    server.child.kill('SIGINT');
    assert.equal(await server.exited, 0);
  });
}
