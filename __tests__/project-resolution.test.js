// Where a specifier leads.
'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { checkSync } = require('..');
const { below, brief, checkFolder, folder, open } = require('./support/folder');

const empty = (...names) => Object.fromEntries(names.map((name) => [name, '']));
const flowconfig = (...options) => ({ '.flowconfig': ['[options]', 'all=true', ...options].join('\n') });

/** Asserts the file that each specifier loads when `src/main.js` imports it. */
function assertResolves(t, root, expected, options) {
  const checker = open(t, { root, ...options });
  const loaded = (specifier) => {
    checker.checkSync({ 'src/main.js': `import ${JSON.stringify(specifier)};` });
    return below(root, checker.files()).find((file) => !/^src\/main\.js$|package\.json$|\.flowconfig$/.test(file)) ?? null;
  };
  assert.deepEqual(Object.fromEntries(Object.keys(expected).map((specifier) => [specifier, loaded(specifier)])), expected);
}

/** The specifiers that cannot be resolved. */
function missing(t, files, specifiers, options) {
  const main = specifiers.map((specifier) => `import ${JSON.stringify(specifier)};`).join('\n');
  return checkFolder(t, { ...files, 'main.js': main }, options).diagnostics.map((d) => specifiers[d.start.line - 1]);
}

test('files, extensions, folders and shadows', (t) => {
  const root = folder(t, {
    ...empty('index.js', 'src/a.js', 'src/a/index.js', 'src/b.jsx', 'src/c.js', 'src/c.js.flow', 'src/d/lib/index.js', 'src/t.ts'),
    'src/d/package.json': '{ "main": "lib" }',
    'src/e.json': '{}',
  });
  assertResolves(t, root, {
    './a': 'src/a.js',
    './a/': 'src/a/index.js',
    './b': 'src/b.jsx',
    './c.js': 'src/c.js.flow',
    './d': 'src/d/lib/index.js',
    './e': 'src/e.json',
    './t.js': 'src/t.ts',
    '..': 'index.js',
    './none': null,
  });
});

test('packages, their main fields and their exports', (t) => {
  const exports = { '.': { import: './import.js', custom: './custom.js', default: './no.js' }, './x/*': './lib/*.js' };
  const root = folder(t, {
    ...flowconfig('module.system.node.package_export_condition=custom', 'module.system.node.main_field=browser'),
    ...empty('node_modules/near.js', 'src/node_modules/near/index.js', 'node_modules/b/web.js', 'node_modules/bad/index.js'),
    ...empty(...['import', 'custom', 'no', 'lib/y'].map((name) => `node_modules/@s/p/${name}.js`), '@flowtyped/f.js.flow'),
    'node_modules/@s/p/package.json': JSON.stringify({ exports }),
    'node_modules/b/package.json': '{ "main": "node.js", "browser": "web.js" }',
    'node_modules/bad/package.json': '[',
  });
  assertResolves(t, root, {
    near: 'src/node_modules/near/index.js',
    '@s/p': 'node_modules/@s/p/custom.js',
    '@s/p/x/y': 'node_modules/@s/p/lib/y.js',
    b: 'node_modules/b/web.js',
    bad: 'node_modules/bad/index.js',
    f: '@flowtyped/f.js.flow',
  });
});

test("a package's imports and its own name", (t) => {
  const manifest = { name: 'self', exports: './lib/a.js', imports: { '#lib/*': './lib/*.js' } };
  const root = folder(t, { 'package.json': JSON.stringify(manifest), ...empty('lib/a.js', 'lib/b.js') });
  assertResolves(t, root, { self: 'lib/a.js', '#lib/b': 'lib/b.js' });
});

test('the module options of a .flowconfig', (t) => {
  const root = folder(t, {
    ...flowconfig(
      'module.file_ext=.ios.js',
      'module.file_ext=.js',
      "module.name_mapper='^~\\(.*\\)$' -> '<PROJECT_ROOT>/none/\\1'",
      "module.name_mapper='^~\\(.*\\)$' -> '<PROJECT_ROOT>/lib/\\1'",
      "module.name_mapper.extension='scss' -> '<PROJECT_ROOT>/stub.js'",
      'module.system.node.resolve_dirname=vendor',
      'module.system.node.allow_root_relative=true',
      '[ignore]',
      'lib/hidden.js',
    ),
    ...empty('lib/a.js', 'lib/a.ios.js', 'lib/hidden.js', 'stub.js', 'vendor/v.js', 'src/b.jsx'),
  });
  const expected = { '~a': 'lib/a.ios.js', './x.scss': 'stub.js', v: 'vendor/v.js', 'lib/a.js': 'lib/a.js' };
  assertResolves(t, root, { ...expected, '~hidden': null, './b.jsx': null });
});

test("a bundler's aliases and extensions", (t) => {
  const root = folder(t, empty('lib/index.js', 'lib/a.js', 'lib/b.web.js', 'exact.js'));
  const alias = { '@': path.join(root, 'lib'), only$: './exact.js', '~/': ['./none/', './lib/'] };
  const expected = { '@': 'lib/index.js', '@/a': 'lib/a.js', '@a': null, only: 'exact.js', 'only/a': null, '~/b': 'lib/b.web.js' };
  assertResolves(t, root, expected, { alias, extensions: ['.web.js'] });
  assertResolves(t, root, { 'X-a': 'lib/a.js' }, { alias: [{ find: /^x-(.*)$/i, replacement: '/lib/$1' }], bundler: true });
});

test('a linked package has its real path', { skip: process.platform === 'win32' }, (t) => {
  const root = folder(t, empty('packages/p/index.js', 'node_modules/.keep'));
  fs.symlinkSync('../packages/p', path.join(root, 'node_modules/p'));
  assertResolves(t, root, { p: 'packages/p/index.js' });
});

test('require, import(), $Exports and jest mention modules', (t) => {
  const root = folder(t, { ...flowconfig('jest_integration=true'), ...empty('a.js', 'b.js', 'c.js', 'd.js', 'e.js') });
  const checker = open(t, { root });
  checker.checkSync({ 'm.js': 'function f() { require(`./a`); import("./b"); jest.mock("./c"); } type T = $Exports<"./d">;' });
  assert.deepEqual(below(root, checker.files()), ['.flowconfig', 'a.js', 'b.js', 'c.js', 'd.js', 'm.js']);
});

test('what has no types is not missing', (t) => {
  const files = { ...empty('a.css', 'a.scss', 'a.png', 'a.vue'), 'node_modules/types-only/package.json': '{}' };
  const specifiers = ['./a.css', './a.scss', './a.png', './a.vue', 'fs', 'node:fs', 'types-only', '~icons/x', './b.png', 'p'];
  assert.deepEqual(missing(t, files, specifiers, { untypedModules: ['~icons/*'] }), ['./b.png', 'p']);
  assert.deepEqual(missing(t, { ...files, ...flowconfig() }, specifiers.slice(0, 5)), ['./a.scss', './a.vue', 'fs']);
  const requests = ['./a.png?url', 'raw-loader!./a.css', 'virtual:routes', '\0id'];
  assert.deepEqual(missing(t, files, [...requests, './b'], { bundler: true }), ['./b']);
  assert.deepEqual(missing(t, files, requests), requests);
});

test('a typed file comes before a declared module, and that before an untyped file', () => {
  const result = checkSync({
    '.flowconfig': '',
    'flow-typed/m.js': 'declare module typed { declare const v: string; } declare module plain { declare const v: string; }',
    'node_modules/typed/index.js': '// @flow\nexport const v: number = 1;',
    'node_modules/plain/index.js': 'export const v = 1;',
    'main.js': '// @flow\nimport { v } from "typed"; v as number;\nimport { v as w } from "plain"; w as number;',
  });
  assert.deepEqual(brief(result), ['main.js:3 incompatible-type']);
});

test('importers see a file with a syntax error as untyped', () => {
  const files = { 'a.js': 'import { v, w } from "./b"; v as string;', 'b.js': 'export const v = 1;\nlet x = ;' };
  assert.deepEqual(brief(checkSync(files, { mode: 'flow' })), ['b.js:2 parse']);
});

test('a module is either ES or CommonJS', () => {
  const files = { 'a.js': 'export const a = 1;\nmodule.exports = {};', 'b.js': 'export type T = 1;\nexports.a = 1;' };
  assert.deepEqual(brief(checkSync(files, { mode: 'flow' })), ['a.js:2 module-type-conflict']);
});

test('an untyped module may be a relative specifier', () => {
  const files = { 'a.js': "import './generated';\nimport 'generated';" };
  assert.deepEqual(brief(checkSync(files, { untypedModules: ['./generated'], environments: [] })), ['a.js:2 cannot-resolve-module']);
});

test("a regular expression's replacement that starts with a dot starts at the root", () => {
  const files = { 'src/deep/a.js': "import '~/b';\nimport './c.mjs';", 'src/b.js': '', 'src/deep/c.js': '' };
  const alias = [{ find: /^~\/(.*)/, replacement: './src/$1' }, { find: /^\.\/(.*)\.mjs$/, replacement: './$1.js' }];
  assert.deepEqual(brief(checkSync(files, { alias, environments: [] })), []);
});
