// Configuration, pragmas and discovery: which files are checked.
'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { Checker, checkSync } = require('..');
const { FAULT, brief, checkFolder, folder, open } = require('./support/folder');

const empty = (...names) => Object.fromEntries(names.map((name) => [name, '']));
const checked = (t, files, options) => checkFolder(t, files, options).stats.checkedFiles;
const ALL = '[options]\nall=true\n';

test('discovery honours .gitignore, and skips packages, output and hidden files', (t) => {
  const files = {
    '.gitignore': 'build/\n*.gen.js',
    'src/.gitignore': '!kept.gen.js',
    ...empty('a.js', 'b.mjs', 'c.cjs', 'src/d.jsx', 'src/dist/e.js', 'src/kept.gen.js', 'src/x.gen.js', 'build/x.js'),
    ...empty('dist/x.js', 'node_modules/p/x.js', '.cache/x.js', '.x.js', 'x.json', 'x.ts'),
  };
  assert.deepEqual(checked(t, files), ['a.js', 'b.mjs', 'c.cjs', 'src/d.jsx', 'src/dist/e.js', 'src/kept.gen.js']);
  assert.deepEqual(checked(t, files, { include: ['dist/**', './src'], exclude: ['**/*.jsx', 'src/dist'] }), [
    'dist/x.js',
    'src/kept.gen.js',
  ]);
});

test('a root inside a repository honours the .gitignore above it', (t) => {
  const top = folder(t, { '.gitignore': 'out', ...empty('.git/HEAD', 'app/a.js', 'app/out/b.js') });
  assert.deepEqual(open(t, { root: path.join(top, 'app') }).checkSync().stats.checkedFiles, ['a.js']);
  assert.deepEqual(open(t, { root: path.join(top, 'app/out') }).checkSync().stats.checkedFiles, ['b.js']);
});

test('a Flow project is found as Flow finds it', (t) => {
  const files = { '.flowconfig': ALL, '.gitignore': 'a.js', ...empty('a.js', 'a.js.flow', 'dist/b.js', '.x/c.js') };
  assert.deepEqual(checked(t, files), ['.x/c.js', 'a.js', 'a.js.flow', 'dist/b.js']);
});

test('links that loop or dangle do no harm', { skip: process.platform === 'win32' }, (t) => {
  const root = folder(t, { '.flowconfig': ALL, ...empty('src/a.js', 'flow-typed/lib.js') });
  const links = { 'src/up': '..', 'src/self.js': 'self.js', 'gone.js': 'nowhere', 'twin.js': 'src/a.js', 'flow-typed/again': '.' };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, path.join(root, name));
  const result = open(t, { root }).checkSync();
  assert.deepEqual([result.stats.checkedFiles, brief(result)], [['src/a.js'], []]);
});

test('pragmas choose the files of a Flow project', (t) => {
  const files = { 'a.js': '"use strict";\n/** @flow */', 'b.js': '', 'c.js': '// @noflow', 'd.js': '1;\n// @flow' };
  assert.deepEqual(checked(t, { ...files, '.flowconfig': '' }), ['a.js']);
  assert.deepEqual(checked(t, { ...files, '.flowconfig': ALL }), ['a.js', 'b.js', 'd.js']);
  assert.deepEqual(checked(t, files, { mode: 'flow' }), ['a.js', 'b.js', 'd.js']);
  assert.deepEqual(checked(t, files), ['a.js', 'b.js', 'c.js', 'd.js']);
});

test('a malformed pragma is all that its file reports, and a strict file may not assign parameters', () => {
  const files = {
    'a.js': `// @flow weak\n${FAULT}`,
    'b.js': '// @jsxRuntime preact',
    'c.js': '// @flow strict-local\nfunction f(a: number) { a = 1; }',
  };
  assert.deepEqual(brief(checkSync(files, { mode: 'flow' })), [
    'a.js:1 invalid-flow-mode',
    'b.js:1 invalid-jsx-runtime-decl',
    'c.js:2 reassign-const',
  ]);
});

test('path sections take globs and regular expressions', (t) => {
  const files = empty('a.js', 'x/a.js', 'x/keep/b.js', 'y/c.js');
  const withSection = (section) => checked(t, { ...files, '.flowconfig': ALL + section });
  assert.deepEqual(withSection('[ignore]\na.js'), ['x/a.js', 'x/keep/b.js', 'y/c.js']);
  assert.deepEqual(withSection('[ignore]\nx/**\n!x/keep/**'), ['a.js', 'x/keep/b.js', 'y/c.js']);
  assert.deepEqual(withSection('[ignore]\n<PROJECT_ROOT>/\\(x\\|y\\)/.*'), ['a.js']);
  assert.deepEqual(withSection('[untyped]\n.*/x/.*'), ['a.js', 'y/c.js']);
  assert.deepEqual(withSection('[declarations]\n<PROJECT_ROOT>/x'), ['a.js', 'y/c.js']);
  assert.deepEqual(withSection('files.implicitly_include_root=false\n[include]\ny/**'), ['y/c.js']);
});

test('[include] reaches outside the root', (t) => {
  const top = folder(t, { 'app/.flowconfig': `${ALL}[include]\n../common/**`, 'common/a.js': FAULT, 'other/b.js': FAULT });
  assert.deepEqual(brief(open(t, { root: path.join(top, 'app') }).checkSync()), ['../common/a.js:1 reassign-const']);
});

test('an option that Millrace lacks is a warning, and one for the server is not', (t) => {
  const text = '; note\r\n[options]\r\nserver.max_workers=2\r\n  relay_integration=true\r\n';
  const { diagnostics } = checkFolder(t, { '.flowconfig': Buffer.from(`\ufeff${text}`, 'utf16le') });
  assert.deepEqual(brief({ diagnostics }), ['.flowconfig:4 unsupported-option (warning)']);
  assert.match(diagnostics[0].message, /relay_integration/);
});

test('malformed configuration is one line that names the cause', (t) => {
  const faults = [
    ['.flowconfig', 'all=true', /^\.flowconfig:1: .*section/],
    ['.flowconfig', '\n[option]', /^\.flowconfig:2: .*\[option\]/],
    ['.flowconfig', '[options]\nall', /^\.flowconfig:2: .*name=value/],
    ['.flowconfig', '[options]\nall=yes', /^\.flowconfig:2: .*true or false/],
    ['.flowconfig', '[options]\nall=true\nall=false', /^\.flowconfig:3: .*twice/],
    ['.flowconfig', "[options]\nmodule.name_mapper='\\(' -> 'a'", /^\.flowconfig:2: .*regular expression/],
    ['.flowconfig', '[lints]\nsketchy=error', /^\.flowconfig:2: .*"sketchy"/],
    ['millrace.config.json', '{ "mode": }', /^millrace\.config\.json: .*line 1/],
    ['millrace.config.json', '{ "mood": "flow" }', /^millrace\.config\.json: .*"mood"/],
    ['millrace.config.json', '{ "root": "." }', /"root"/],
  ];
  for (const [name, text, message] of faults) {
    assert.throws(() => checkFolder(t, { [name]: text }), { code: 'ERR_MILLRACE_CONFIG', message });
  }
  const root = folder(t, empty('a.js'));
  assert.throws(() => new Checker({ root: path.join(root, 'b') }), { code: 'ERR_MILLRACE_CONFIG', message: /does not exist/ });
  assert.throws(() => new Checker({ root: path.join(root, 'a.js') }), { code: 'ERR_MILLRACE_CONFIG', message: /not a folder/ });
});

test('options override millrace.config.json, and exclusions add up', (t) => {
  const files = { 'millrace.config.json': '{ "mode": "flow", "exclude": ["a.js"] }', 'c.js': '// @noflow', ...empty('a.js', 'b.js', 'd.js') };
  assert.deepEqual(checked(t, files), ['b.js', 'd.js']);
  assert.deepEqual(checked(t, files, { mode: 'infer', exclude: ['b.js'] }), ['c.js', 'd.js']);
});

test('a later library overrides an earlier one, and says so', () => {
  const declaration = 'declare const a: 1;\ninterface I {}';
  const result = checkSync({ '.flowconfig': '[libs]\nlib', 'flow-typed/a.js': declaration, 'lib/a.js': declaration });
  assert.deepEqual(brief(result), ['lib/a.js:1 libdef-override']);
  assert.equal(result.diagnostics[0].related[0].file, 'flow-typed/a.js');
});

test('libraries and the option "globals" declare names', () => {
  const files = { 'flow-typed/a.js': 'declare const a: number;', 'main.js': 'a as string;\nb as string;\nc;' };
  assert.deepEqual(brief(checkSync(files, { mode: 'flow', globals: ['a', 'b'] })), [
    'main.js:1 incompatible-type',
    'main.js:3 cannot-resolve-name',
  ]);
});

test('under Haste, files and packages are imported by their names', async (t) => {
  const root = folder(t, {
    '.flowconfig': '[options]\nall=true\nmodule.system=haste\nmodule.system.haste.paths.excludes=.*/hidden/.*',
    'deep/Size.js': 'export const size: number = 1;',
    'hidden/Secret.js': '',
    'libs/one/package.json': '{ "name": "tools" }',
    'libs/one/part.js': '',
    'main.js': "import { size } from 'Size'; size as string;\nimport 'Secret';\nimport 'tools/part';\nimport 'Later';",
  });
  const checker = open(t, { root });
  const standing = ['main.js:1 incompatible-type', 'main.js:2 cannot-resolve-module'];
  assert.deepEqual(brief(checker.checkSync()), [...standing, 'main.js:4 cannot-resolve-module']);
  assert.deepEqual(brief(await checker.update({ 'new/Later.js': '' })), standing);
});

test('module.use_strict reads every file as strict code, and no_flowlib leaves out the browser', (t) => {
  const check = (option, code) => brief(checkFolder(t, { '.flowconfig': `[options]\nall=true\n${option}`, 'a.js': code }));
  const sloppy = 'let a: any = 1; delete a;';
  assert.deepEqual([check('', sloppy), check('module.use_strict=true', sloppy)], [[], ['a.js:1 parse']]);
  assert.deepEqual([check('', 'window;'), check('no_flowlib=true', 'window;')], [[], ['a.js:1 cannot-resolve-name']]);
});

test('globs of files take either slash, and a negated one is refused', () => {
  const files = { 'src/gen/a.js': FAULT, 'src/b.js': FAULT };
  assert.deepEqual(brief(checkSync(files, { exclude: ['.\\src\\gen\\'], environments: [] })), ['src/b.js:1 reassign-const']);
  assert.throws(() => checkSync(files, { include: ['src', '!src/gen'] }), { name: 'TypeError', message: /negated.*"!src\/gen"/ });
});

test('a reserved word among the globals does not take the others with it', () => {
  const options = { mode: 'flow', environments: [], globals: ['before', 'class', 'this', 'after'] };
  assert.deepEqual(brief(checkSync({ 'a.js': 'before(); after();' }, options)), []);
});
