'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { version } = require('../../package.json');
const { BAD, FLOW, GOOD, expectRun, workspace } = require('../support/workspace');

test('exits 0 on a clean project and 2 on a type error', (t) => {
  const app = workspace(t, { 'src/index.js': GOOD });
  expectRun(app.run('millrace check'), 0, /^No errors \(1 file\)\n$/);
  app.write({ 'src/index.js': BAD });
  expectRun(
    app.run('millrace check --no-cache --threads 1'),
    2,
    /^src.index\.js:\d+:\d+: error: .* \[not-a-function\]/,
    /Found 1 error/,
  );
});

test('checks the folder that it is given, or the configured project around it', (t) => {
  const app = workspace(t, { 'one/a.js': GOOD, 'two/b.js': BAD });
  expectRun(app.run('millrace check one'), 0);
  expectRun(app.run('millrace check two'), 2, /^two.b\.js:/);
  app.write({ 'millrace.config.json': '{}' });
  expectRun(app.run('millrace check', { cwd: 'one' }), 2, /^\.\..two.b\.js:/);
});

test('--mode overrides the default', (t) => {
  const app = workspace(t, { 'a.js': 'function f(x) { return x; }\nf(1);\n' });
  expectRun(app.run('millrace check'), 0);
  expectRun(app.run('millrace check --mode=flow'), 2, /missing-local-annot/);
});

test('warnings fail only beyond --max-warnings', (t) => {
  const app = workspace(t, { '.flowconfig': '[options]\nall=true\nno_such_option=true\n', 'a.js': '' });
  expectRun(app.run('millrace check'), 0, /warning: .*no_such_option/, /No errors and 1 warning/);
  expectRun(app.run('millrace check --max-warnings 1'), 0);
  expectRun(app.run('millrace check --max-warnings 0'), 2, /too many warnings: 1/);
  assert.deepEqual(JSON.parse(app.run('millrace check --json').stdout).errors, []);
  app.write({ ...FLOW, 'a.js': '// $FlowFixMe[incompatible-type]\nconst a = 1;\n' });
  const [{ level }] = JSON.parse(app.run('millrace check --json --include-warnings').stdout).errors;
  assert.equal(level, 'warning');
  expectRun(app.run('millrace check --max-warnings 0'), 2, /unused-suppression/);
});

test('skips what .gitignore names, node_modules and the usual output folder', (t) => {
  const files = {
    '.gitignore': 'generated/\n',
    'generated/a.js': BAD,
    'node_modules/b/index.js': BAD,
    'dist/main.js': BAD,
  };
  expectRun(workspace(t, { ...files, 'src/index.js': GOOD }).run('millrace check'), 0, /\(1 file\)/);
});

test("Jest's globals exist in test files only", (t) => {
  const source = "test('a', () => expect(1).toBe(1));\n";
  const app = workspace(t, { ...FLOW, 'src/a.test.js': source, '__tests__/b.js': source });
  expectRun(app.run('millrace check'), 0);
  app.write({ 'src/c.js': source, 'src/d.test.js': 'tset();\n' });
  expectRun(app.run('millrace check'), 2, /c\.js:1:1: .*cannot-resolve-name/, /d\.test\.js:1:1: .*cannot-resolve-name/);
});

test('--help and --version need no project and no addon', (t) => {
  const app = workspace(t);
  app.write({ 'node_modules/millrace/millrace.node': null });
  expectRun(app.run('millrace --help'), 0, /millrace check \[DIR\]/, /--max-warnings/);
  assert.equal(app.run('millrace --version').stdout, `${version}\n`);
});

test('init writes a configuration that works, and never replaces one', (t) => {
  const app = workspace(t, { 'a.js': GOOD, 'flow/.flowconfig': '' });
  expectRun(app.run('millrace init'), 0, /millrace\.config\.json/);
  expectRun(app.run('millrace check'), 0);
  expectRun(app.run('millrace init --mode flow'), 1, /already exists/);
  assert.equal(JSON.parse(app.read('millrace.config.json')).mode, 'infer');
  expectRun(app.run('millrace init flow'), 0, /flow mode/);
});

test("init leaves a Flow project's choice of globals alone", (t) => {
  const app = workspace(t, { '.flowconfig': '[options]\nall=true\nno_flowlib=true\n', 'a.js': 'document.title;\n' });
  expectRun(app.run('millrace init'), 0);
  expectRun(app.run('millrace check'), 2, /cannot-resolve-name/);
});

test('bad input gets one line that names the cause, and exit code 1', (t) => {
  const app = workspace(t, {
    'a.js': GOOD,
    'empty/readme.txt': '',
    'broken/millrace.config.json': '{ "mode": ',
    'broken/a.js': GOOD,
    'unmarked/.flowconfig': '',
    'unmarked/a.js': GOOD,
    'unknown/millrace.config.json': '{ "moed": "flow" }',
    'unknown/a.js': GOOD,
    'flow/.flowconfig': '[options]\nall\n',
    'flow/a.js': '// @flow\n',
  });
  const causes = {
    millrace: /name a command/,
    'millrace chekc': /unknown command "chekc"/,
    'millrace check nowhere': /no folder .*nowhere/,
    'millrace check a.js': /a\.js is a file/,
    'millrace check one two': /"two" is a second/,
    'millrace lsp one': /lsp takes no folder/,
    'millrace check --wach': /unknown flag --wach/,
    'millrace check --prune': /check has no flag --prune/,
    'millrace check --watch=yes': /--watch takes no value/,
    'millrace check --mode': /--mode needs flow or infer/,
    'millrace check --format xml': /--format needs .*"xml"/,
    'millrace check --threads 0': /--threads needs .*"0"/,
    'millrace check --max-warnings -1': /--max-warnings needs .*"-1"/,
    'millrace check empty': /no file to check in .*empty/,
    'millrace check empty --watch': /no file to check/,
    'millrace check unmarked': /no file to check .*needs a @flow comment/,
    'millrace check broken': /millrace\.config\.json/,
    'millrace check unknown': /moed/,
    'millrace check flow': /\.flowconfig.*2/,
  };
  for (const [command, cause] of Object.entries(causes)) {
    assert.equal(expectRun(app.run(command), 1, /^millrace: [^\n]+\n$/, cause).stdout, '');
  }
});

test('colour is for terminals, unless the environment says otherwise', (t) => {
  const app = workspace(t, { 'a.js': BAD });
  const isColoured = (env) => app.run('millrace check', { env }).stdout.includes('\x1b[');
  assert.equal(isColoured({ NO_COLOR: '' }), false);
  assert.equal(isColoured({ NO_COLOR: '', FORCE_COLOR: '1' }), true);
  assert.equal(isColoured({ NO_COLOR: '1', FORCE_COLOR: '1' }), false);
});

// util-linux's `script` gives a command a terminal.
const hasScript = process.platform === 'linux' && require('node:fs').existsSync('/usr/bin/script');
const onTerminal = (command) => [
  'script',
  '--quiet',
  '--return',
  '--command',
  `'${process.execPath}' ${command}`,
  '/dev/null',
];

test('on a terminal there is colour, and progress while a check is long', { skip: !hasScript }, (t) => {
  const app = workspace(t, { 'a.js': BAD });
  const command = onTerminal('node_modules/millrace/js/cli/millrace.js check');
  assert.ok(
    expectRun(app.run(command, { env: { NO_COLOR: '', TERM: 'xterm' } }), 2).stdout.includes('\x1b[1;31merror'),
  );
  assert.ok(!expectRun(app.run(command, { env: { TERM: 'xterm' } }), 2).stdout.includes('\x1b[1;31m'));
  app.write({
    'slow.js':
      "require('./node_modules/millrace/js/cli/progress').withProgress(new Promise((done) => setTimeout(done, 1000)));",
  });
  const { stdout } = expectRun(app.run(onTerminal('slow.js'), { env: { TERM: 'xterm' } }), 0, /Checking, \d+\.\d s/);
  assert.ok(stdout.endsWith('\r\x1b[K'));
});

const MANY = Object.fromEntries(
  Array.from({ length: 40 }, (_, n) => [`f${n}.js`, "import './missing';\n".repeat(100)]),
);

test('output survives a slow pipe whole', async (t) => {
  const check = workspace(t, MANY).start('millrace check --format json');
  check.child.stdout.once(
    'data',
    () => setTimeout(() => check.child.stdout.resume(), 300) && check.child.stdout.pause(),
  );
  assert.equal(await check.exited, 2);
  assert.equal(JSON.parse(check.output).diagnostics.length, 4000);
});

test('a closed pipe ends the command quietly', async (t) => {
  const app = workspace(t, MANY);
  for (const command of ['millrace check', 'millrace check --watch']) {
    const check = app.start(command);
    check.child.stdout.destroy();
    assert.equal(await check.exited, 2);
    assert.equal(check.output, '');
  }
});

test('--watch notices an installed package, and an edit to an ignored file that is imported', async (t) => {
  const app = workspace(t, {
    '.gitignore': 'made/\n',
    'made/a.js': 'export const f = () => 1;\n',
    'b.js': "import 'later';\n",
  });
  app.write({ 'c.js': "import { f } from './made/a.js';\nf();\n" });
  const watch = app.start('millrace check --watch');
  await watch.next(/cannot-resolve-module/);
  app.write({ 'node_modules/later/index.js': '' });
  await watch.next(/No errors/);
  app.write({ 'made/a.js': 'export const f = null;\n' });
  await watch.next(/not-a-function/);
});

test('--watch follows edits, new and renamed files and folders, and the configuration', async (t) => {
  const app = workspace(t, { 'src/a.js': "import './b.js';\n", 'src/b.js': GOOD, 'assets/logo.txt': '' });
  const watch = app.start('millrace check --watch');
  await watch.next(/No errors \(2 files/);
  app.write({ 'src/b.js': BAD });
  await watch.next(/b\.js:.*not-a-function/);
  app.rename('src/b.js', 'src/c.js');
  await watch.next(/a\.js:.*cannot-resolve-module[^]*c\.js:.*not-a-function/);
  app.write({ 'src/c.js': null, 'src/b.js': GOOD });
  await watch.next(/No errors \(2 files/);

  app.write({ 'assets/deep/er/d.js': BAD });
  await watch.next(/d\.js:.*not-a-function/);
  app.write({ 'assets/deep': null, 'assets/deep/er/d.js': GOOD });
  await watch.next(/No errors \(3 files/);
  app.write({ 'assets/deep/er/d.js': BAD });
  await watch.next(/d\.js:.*not-a-function/);

  app.write({ 'millrace.config.json': '{ "exclude": ' });
  await watch.next(/millrace: .*millrace\.config\.json/);
  app.write({ 'millrace.config.json': '{ "exclude": ["assets/**"] }' });
  await watch.next(/No errors \(2 files/);
});

test('coverage gives the typed and the unsupported share, readable or as JSON', (t) => {
  const app = workspace(t, { 'a.js': "import { odd } from './b';\nodd; 1; 2; 3;\n", 'b.d.ts': 'export const odd: Gone;' });
  expectRun(app.run('millrace coverage'), 0, /75\.00% +25\.00% +4 {2}a\.js\n.*in all\n$/);
  const { total } = JSON.parse(expectRun(app.run('millrace coverage --json'), 0).stdout);
  assert.deepEqual(total, { expressions: 4, untyped: 1, unsupported: 1, typedPercent: 75, unsupportedPercent: 25 });
  expectRun(workspace(t, {}).run('millrace coverage'), 1, /no file to check/);
});

test('a file that has no text gets no frame, and is never opened if that could block', { skip: process.platform === 'win32' }, (t) => {
  const app = workspace(t, { 'binary.js': Buffer.alloc(8), 'huge.js': '' });
  fs.truncateSync(app.path('huge.js'), 2 ** 33);
  expectRun(app.run('mkfifo .flowconfig'), 0);
  expectRun(app.run('millrace check'), 2, /^binary\.js:1:1: .*binary.*\n\nhuge\.js:1:1: .*256 MB.*\n\nFound 2 errors/);
  expectRun(app.run('millrace check --json'), 2);
  expectRun(app.run('millrace check --baseline .flowconfig'), 1, /no such file/);
  expectRun(app.run('millrace type-at binary.js/a.js 1 1'), 1, /^millrace: cannot read [^\n]+\n$/);
});

test("only check prints a failure as Flow's JSON", (t) => {
  const app = workspace(t, {});
  for (const flags of ['--json', '--pretty', '--json --wrong']) {
    assert.equal(JSON.parse(expectRun(app.run(`millrace check ${flags}`), 1).stdout).exit.code, 1);
  }
  assert.equal(expectRun(app.run('millrace coverage --json'), 1).stdout, '');
});

test('a root that is reached through a link still shows the files outside it', { skip: process.platform === 'win32' }, (t) => {
  const app = workspace(t, { 'deep/app/.flowconfig': '[include]\n../common\n[options]\nall=true\n', 'deep/common/a.js': 'missing();\n' });
  fs.symlinkSync('deep/app', app.path('link'));
  expectRun(app.run('millrace check link'), 2, /^deep\/common\/a\.js:1:1: .*\n> 1 \| missing/);
});

test('with no file to check, a folder that could not be searched is named', { skip: process.platform !== 'linux' }, (t) => {
  const app = workspace(t, {});
  fs.mkdirSync(Buffer.concat([Buffer.from(`${app.root}/`), Buffer.from('été', 'latin1')]));
  expectRun(app.run('millrace check'), 1, /no file to check .*cannot be listed.*name is not UTF-8/);
});
