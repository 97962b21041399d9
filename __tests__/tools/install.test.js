// Installs the package as a new user would, with the real npm: from a tarball, and from git.
'use strict';
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { currentPlatform } = require('../../js/platform');
const { devDependencies } = require('../../package.json');
const { BAD, CHECKOUT, GOOD, Workspace, expectRun } = require('../support/workspace');

const SLOW = { timeout: 30 * 60_000 };
const INSTALL = ['npm', 'install', '--save-dev', '--prefer-offline', '--no-audit', '--no-fund'];
/** The profile that `npm test` has compiled already. */
const DEV_BUILD = { MILLRACE_PACK_PROFILE: 'dev' };

test('the tarball works beside webpack, Vite and Jest', async (t) => {
  const app = new Workspace(t, {
    'src/index.js': 'function run(f) { f(); } run(() => 1);\n',
    'src/index.test.js': "test('runs', () => expect(1).toBe(1));\n",
    'index.html': '<script type="module" src="/src/index.js"></script>',
    'webpack.config.js':
      "const { MillracePlugin } = require('millrace/webpack');\nmodule.exports = { plugins: [new MillracePlugin()] };\n",
    'vite.config.mjs': "import millrace from 'millrace/vite';\nexport default { plugins: [millrace()] };\n",
    'jest.config.js': "module.exports = { globalSetup: 'millrace/jest' };\n",
  });
  const pack = app.run(['npm', 'pack', '--json', '--pack-destination', app.root], {
    ...SLOW,
    cwd: CHECKOUT,
    env: DEV_BUILD,
  });
  const [{ filename, files }] = JSON.parse(expectRun(pack, 0).stdout);

  await t.test('only what users need is packed, and no build is left to be packed by accident', () => {
    const addon = `millrace.${currentPlatform()}.node`;
    const isExpected = (name) => /^(js\/|declarations\/|docs\/|index\.|README\.md$)/.test(name);
    const others = files.map((file) => file.path).filter((name) => !isExpected(name));
    assert.deepEqual(others.sort(), ['LICENSE', addon, 'package.json']);
    assert.equal(fs.existsSync(path.join(CHECKOUT, addon)), false);
  });

  await t.test('publint has no complaint', async () => {
    const { publint } = await import('publint');
    const tarball = new Uint8Array(fs.readFileSync(app.path(filename))).buffer;
    assert.deepEqual((await publint({ pack: { tarball }, level: 'warning' })).messages, []);
  });

  const tools = ['webpack', 'webpack-cli', 'vite', 'jest'].map((name) => `${name}@${devDependencies[name]}`);
  expectRun(app.run([...INSTALL, `./${filename}`, ...tools], SLOW), 0);
  const commands = { 'millrace check': 2, webpack: 1, 'vite build': 1, jest: 1 };
  const npx = (command) => app.run(`npx --no -- ${command}`);

  await t.test('each tool passes a correct program', () => {
    for (const command of [...Object.keys(commands), 'millrace check']) expectRun(npx(command), 0);
  });

  await t.test('the command explains an error code', () => {
    expectRun(npx('millrace explain not-a-function'), 0, /^Wrong:$[^]*^Right:$/m);
  });

  await t.test("Node's and the browser's types come with the package", () => {
    app.write({ 'src/index.js': "import { readFileSync } from 'node:fs';\nreadFileSync({});\ndocument.titel.trim();\n" });
    expectRun(npx('millrace check'), 2, /index\.js:2:[^]*index\.js:3:[^]*`titel`/);
  });

  await t.test('each tool fails a program that calls null', () => {
    app.write({ 'src/index.js': 'function run(f) { f(); } run(null);\n' });
    for (const [command, status] of Object.entries(commands)) expectRun(npx(command), status, /not-a-function/);
  });
});

/** A repository with one commit of the checkout as it is now, uncommitted work included. */
function snapshot(t) {
  const copy = new Workspace(t);
  const listed = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: CHECKOUT,
    encoding: 'utf8',
  });
  for (const name of listed.split('\0').filter((file) => file && fs.existsSync(path.join(CHECKOUT, file)))) {
    fs.cpSync(path.join(CHECKOUT, name), copy.path(name));
  }
  const commit =
    'git -c user.name=test -c user.email=test@example.com -c commit.gpgsign=false commit --quiet --no-verify -m Snapshot';
  for (const command of ['git init --quiet', 'git add --all', commit]) expectRun(copy.run(command), 0);
  return `git+${pathToFileURL(copy.root)}`;
}

/** A copy of the compiled dependencies. Sharing the folder itself would let the clone's build pass for the checkout's. */
function compiledDependencies(t) {
  const { root } = new Workspace(t);
  const metadata = execFileSync('cargo', ['metadata', '--format-version=1', '--no-deps'], {
    cwd: CHECKOUT,
    encoding: 'utf8',
  });
  const debug = path.join(JSON.parse(metadata).target_directory, 'debug');
  const filter = (source) => !/^(incremental$|(lib)?millrace)/.test(path.basename(source));
  if (fs.existsSync(debug))
    fs.cpSync(debug, path.join(root, 'debug'), { recursive: true, preserveTimestamps: true, filter });
  return root;
}

const needsGit = { skip: !fs.existsSync(path.join(CHECKOUT, '.git')) && 'skipped: this copy is not a git checkout' };

test('an install from git', needsGit, async (t) => {
  const url = snapshot(t);

  await t.test('says plainly when Rust is missing', (t) => {
    const app = new Workspace(t);
    // A PATH with all the same programs, but for cargo.
    const folders = process.env.PATH.split(path.delimiter).map((folder, index) => {
      if (!fs.existsSync(path.join(folder, 'cargo'))) return folder;
      const links = app.path(`path/${index}`);
      fs.mkdirSync(links, { recursive: true });
      for (const name of fs.readdirSync(folder))
        if (name !== 'cargo') fs.symlinkSync(path.join(folder, name), path.join(links, name));
      return links;
    });
    const { status, output } = app.run([...INSTALL, url], { ...SLOW, env: { PATH: folders.join(path.delimiter) } });
    assert.notEqual(status, 0);
    assert.match(output, /building from source needs Rust/);
  });

  await t.test('builds from source', (t) => {
    const app = new Workspace(t, { 'src/index.js': GOOD });
    const env = { ...DEV_BUILD, CARGO_TARGET_DIR: compiledDependencies(t) };
    expectRun(app.run([...INSTALL, url], { ...SLOW, env }), 0);
    expectRun(app.run('npx --no -- millrace check'), 0);
    app.write({ 'src/index.js': BAD });
    expectRun(app.run('npx --no -- millrace check'), 2, /not-a-function/);
  });
});
