// Files as people save them, and as disks serve them.
'use strict';
const assert = require('node:assert/strict');
const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { Checker, checkSync } = require('..');
const { SAVED } = require('./support/encodings');
const { FAULT, brief, checkFolder, folder, open, write } = require('./support/folder');

const MODES = ['flow', 'infer'];
const POSIX = { skip: process.platform === 'win32' };

const json = (value) => JSON.stringify(value, null, 2);

/** In each project, every file bears on the result. */
const PROJECTS = {
  flow: {
    files: {
      '.flowconfig': '; café\n[options]\nall=true\n[ignore]\nignored.js\n[lints]\nsketchy-null=warn\n',
      'millrace.config.json': json({ globals: ['café'], environments: [], includeWarnings: true }),
      'flow-typed/lib.js': '// é\ndeclare const count: ?number;\n',
      'lib/package.json': json({ description: 'é', main: 'size.js' }),
      'lib/size.js': 'export const size /*: number */ = 1;\n',
      'ignored.js': FAULT,
      'main.js': [
        "import { size } from './lib';",
        '// $FlowFixMe[prop-missing] é',
        'size.hidden;',
        "const text: 'a\\nb' = `a\nb`, joined: 'ab' = 'a\\\nb';",
        "café('é', size.nope);",
        'if (count) {}',
      ].join('\n'),
    },
    expected: ['main.js:7 prop-missing', 'main.js:8 sketchy-null-number (warning)'],
  },
  infer: {
    files: {
      '.gitignore': '# é\nignored.js\n',
      'jsconfig.json': '// é\n{\n"compilerOptions": { "paths": { "@/*": ["./lib/*"] } }\n}\n',
      'millrace.config.json': json({ environments: [] }),
      'lib/size.d.ts': '// é\nexport const size: number;\n',
      'data.json': json({ é: 1 }),
      'ignored.js': FAULT,
      'main.js': [
        "import { size } from '@/size';",
        "import data from './data.json';",
        '/**\n * Café.\n * @param {{\n *   text: string,\n * }} options\n */',
        'function show(options) {}',
        '// @ts-ignore',
        'size.hidden;',
        'show({ text: size });',
        'data.é();',
      ].join('\n'),
    },
    expected: ['main.js:12 incompatible-type', 'main.js:13 not-a-function'],
  },
};

for (const [mode, { files, expected }] of Object.entries(PROJECTS)) {
  test(`in ${mode} mode, a whole project gives the same diagnostics however it is saved`, (t) => {
    const clean = checkFolder(t, files);
    assert.deepEqual(brief(clean), expected);
    for (const [way, save] of Object.entries(SAVED)) {
      const saved = Object.fromEntries(Object.entries(files).map(([name, text]) => [name, save(text)]));
      assert.deepEqual(checkFolder(t, saved).diagnostics, clean.diagnostics, way);
    }
  });
}

test('a shebang is a comment, and a pragma may follow it', (t) => {
  const text = `#!/usr/bin/env node\n// @flow\n${FAULT}`;
  for (const content of [text, ...Object.values(SAVED).map((save) => save(text))]) {
    assert.deepEqual(brief(checkFolder(t, { '.flowconfig': '', 'a.js': content }, { environments: [] })), ['a.js:3 reassign-const']);
    assert.deepEqual(brief(checkSync({ 'a.js': content }, { environments: [] })), ['a.js:3 reassign-const']);
  }
});

test('a file with no code is an empty module', () => {
  for (const content of ['', '\ufeff', Buffer.from([0xff, 0xfe]), '\r\n', '#!/bin/sh', '// only a comment']) {
    for (const mode of MODES) {
      assert.deepEqual(brief(checkSync({ 'a.js': content, 'b.js': "import './a';" }, { mode, environments: [] })), []);
    }
  }
});

test('a lone surrogate is one column wide, written raw or as an escape', () => {
  const contents = [`'\ud800\udbff\ud800';`, Buffer.from(`\ufeff'a\udc00b';`, 'utf16le'), Buffer.from("'a\xed\xa0\x80b';", 'latin1')];
  const tails = [FAULT, Buffer.from(FAULT, 'utf16le'), Buffer.from(FAULT)];
  const columnIn = (content, mode) => checkSync({ 'a.js': content }, { mode, environments: [] }).diagnostics.map(({ start }) => start.column);
  for (const mode of MODES) {
    const expected = columnIn(`'abc';${FAULT}`, mode);
    for (const [at, content] of contents.entries()) {
      assert.deepEqual(columnIn(typeof content === 'string' ? content + FAULT : Buffer.concat([content, tails[at]]), mode), expected);
    }
    assert.deepEqual(columnIn(`'\\ud800';${FAULT}`, mode), [expected[0] + 3]);
  }
});

test('keys with backslashes and dots name the files that imports reach', () => {
  const files = { '.\\lib\\a.js': 'export const v = 1;', './src/../b.js': "import { v } from './lib/a';\nv();" };
  for (const mode of MODES) assert.deepEqual(brief(checkSync(files, { mode, environments: [] })), ['./src/../b.js:2 not-a-function']);
});

test('a file that is too large is not read, and a pipe is no file', POSIX, (t) => {
  const root = folder(t, { 'huge.js': '', 'b.js': FAULT });
  fs.truncateSync(path.join(root, 'huge.js'), 2 ** 33);
  execFileSync('mkfifo', ['pipe.js', '.flowconfig', 'package.json'], { cwd: root });
  const checker = open(t, { root, environments: [] });
  assert.deepEqual(brief(checker.checkSync()), ['b.js:1 reassign-const', 'huge.js:1 limit-exceeded']);
});

test('a file or folder that may not be read gets one diagnostic with the cause', POSIX, (t) => {
  const root = folder(t, { 'a.js': '', 'b.js': `import './a';\n${FAULT}`, 'closed/c.js': '' });
  fs.chmodSync(root, 0o755);
  ['a.js', 'closed'].forEach((name) => fs.chmodSync(path.join(root, name), 0));
  // Permissions do not bind the superuser, so the process gives that up once the addon is loaded.
  const script = `
    const { Checker } = require(process.argv[1]);
    const checker = new Checker({ root: process.argv[2], environments: [] });
    if (process.getuid() === 0) process.setuid(65534);
    console.log(JSON.stringify(checker.checkSync()));`;
  const { stdout, stderr } = spawnSync(process.execPath, ['-e', script, require.resolve('..'), root], { encoding: 'utf8' });
  fs.chmodSync(path.join(root, 'closed'), 0o755);
  assert.equal(stderr, '');
  const result = JSON.parse(stdout);
  assert.deepEqual(brief(result), ['a.js:1 unreadable-file', 'b.js:2 reassign-const', 'closed:1 unreadable-file (warning)']);
  for (const at of [0, 2]) assert.match(result.diagnostics[at].message, /Permission denied/);
});

test('files that vanish during a check are passed over, and the next check is right', async (t) => {
  const names = Array.from({ length: 200 }, (_, i) => `gone/m${i}.js`);
  const root = folder(t, { ...Object.fromEntries(names.map((name) => [name, FAULT])), 'main.js': "import './gone/m0';" });
  const checker = open(t, { root, environments: [] });
  const overtaken = checker.check();
  write(root, { gone: null });
  const codes = (await overtaken).diagnostics.map(({ code }) => code);
  assert.deepEqual(codes.filter((code) => code !== 'reassign-const' && code !== 'cannot-resolve-module'), []);
  assert.deepEqual(brief(await checker.check()), ['main.js:1 cannot-resolve-module']);
});

test('a file that has vanished since its folder was listed cannot be imported until it is back', async (t) => {
  const root = folder(t, { 'a.js': 'export const v = 1;' });
  const checker = open(t, { root, environments: [] });
  checker.checkSync({ 'main.js': "import './absent';" });
  write(root, { 'a.js': null });
  assert.deepEqual(brief(checker.updateSync({ 'main.js': "import { v } from './a';\nv();" })), ['main.js:1 cannot-resolve-module']);
  write(root, { 'a.js': 'let = = ;' });
  assert.deepEqual(brief(await checker.refresh(['a.js'])), []);
});

test('a file or folder whose name is not UTF-8 is not passed over in silence', { skip: process.platform !== 'linux' }, (t) => {
  const root = folder(t, { 'real\ufffd.js': FAULT });
  const inLatin1 = (name) => Buffer.concat([Buffer.from(`${root}/`), Buffer.from(name, 'latin1')]);
  fs.writeFileSync(inLatin1('café.js'), '');
  fs.mkdirSync(inLatin1('été'));
  const result = open(t, { root, environments: [] }).checkSync();
  assert.deepEqual(brief(result), ['caf\ufffd.js:1 unreadable-file', 'real\ufffd.js:1 reassign-const', '\ufffdt\ufffd:1 unreadable-file (warning)']);
  for (const at of [0, 2]) assert.match(result.diagnostics[at].message, /name is not UTF-8/);
});

test('a broken package.json is named for as long as an import depends on it', () => {
  for (const mode of MODES) {
    const checker = new Checker({ mode, environments: [] });
    const after = (changes) => brief(checker.updateSync(changes));
    const broken = ['lib/package.json:1 unreadable-file (warning)', 'main.js:1 cannot-resolve-module'];
    assert.deepEqual(after({ 'lib/package.json': '{ "main": "a.js", }', 'lib/a.js': '', 'main.js': "import './lib';" }), broken);
    assert.match(checker.checkSync().diagnostics[0].message, /trailing comma at line 1/);
    assert.deepEqual(after({ 'main.js': "import './lib/a';" }), []);
    assert.deepEqual(after({ 'main.js': "import './lib';", 'lib/package.json': Buffer.alloc(8) }), broken);
    assert.deepEqual(after({ 'lib/package.json': '{ "main": "a.js" }' }), []);
    checker.dispose();
  }
});

test('a jsconfig.json that is not text is named, and one of comments alone is empty', () => {
  const warningsFor = (content) => brief(checkSync({ 'jsconfig.json': content, 'a.js': '' }, { environments: [] }));
  assert.deepEqual(warningsFor(Buffer.alloc(8)), ['jsconfig.json:1 unreadable-file (warning)']);
  assert.deepEqual(warningsFor('// nothing yet\n'), []);
});
