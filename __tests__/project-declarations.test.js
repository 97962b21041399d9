// Finding TypeScript's declarations, and keeping results right when they change.
'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { Checker } = require('..');
const { brief, checkFolder, folder, open, write } = require('./support/folder');

const json = JSON.stringify;
/** Declarations whose one export says where it comes from. */
const named = (origin) => `export declare const origin: '${origin}';`;

/** Where each specifier's declarations come from, read from the error that calling its export gives. */
function origins(checker, root, specifiers, importer = 'main.js') {
  const line = (specifier, at) =>
    importer.endsWith('.cjs')
      ? `require('${specifier}').origin();`
      : `import { origin as o${at} } from '${specifier}'; o${at}();`;
  write(root, { [importer]: specifiers.map(line).join('\n') });
  const { diagnostics } = checker.checkSync();
  return specifiers.map((_, at) => {
    const found = diagnostics.find(({ file, start }) => file === importer && start.line === at + 1);
    return found && (/`"(.*)"`/.exec(found.message)?.[1] ?? found.code);
  });
}

function assertOrigins(t, files, expected, importer) {
  const root = folder(t, files);
  assert.deepEqual(origins(open(t, { root }), root, Object.keys(expected), importer), Object.values(expected));
}

test('a package is described by its manifest, by files beside its code, or by @types', (t) => {
  const files = {
    'node_modules/field/package.json': json({ types: 'types/main.d.ts' }),
    'node_modules/field/types/main.d.ts': named('field'),
    'node_modules/@types/field/index.d.ts': named('outdated'),
    'node_modules/beside/package.json': json({ main: 'lib/main.cjs' }),
    'node_modules/beside/lib/main.cjs': '',
    'node_modules/beside/lib/main.d.cts': named('beside'),
    'node_modules/versions/package.json': json({ typesVersions: { '<4': { '*': ['old/*'] }, '>=4': { '*': ['new/*'] } } }),
    'node_modules/versions/old/index.d.ts': named('old'),
    'node_modules/versions/new/index.d.ts': named('new'),
    'node_modules/versions/new/part.d.ts': named('part'),
    'node_modules/@scope/plain/index.js': '',
    'node_modules/@types/scope__plain/index.d.ts': named('definitely'),
    'node_modules/untyped/index.js': '',
  };
  assertOrigins(t, files, {
    field: 'field',
    beside: 'beside',
    versions: 'new',
    'versions/part': 'part',
    '@scope/plain': 'definitely',
    untyped: undefined,
  });
});

test('conditions in exports and imports choose the declarations', (t) => {
  const files = {
    'package.json': json({ imports: { '#own/*': { types: './types/*.d.ts', default: './*.js' } } }),
    'types/a.d.ts': named('own'),
    'node_modules/dual/package.json': json({
      exports: {
        '.': { import: './esm.mjs', require: { types: './cjs.d.cts' } },
        './parts/*': { 'types@<5': './old.d.ts', types: './parts/*.d.ts' },
      },
    }),
    'node_modules/dual/esm.d.mts': named('esm'),
    'node_modules/dual/cjs.d.cts': named('cjs'),
    'node_modules/dual/old.d.ts': named('old'),
    'node_modules/dual/parts/b.d.ts': named('part'),
  };
  assertOrigins(t, files, { dual: 'esm', 'dual/parts/b': 'part', '#own/a': 'own' });
  assertOrigins(t, files, { dual: 'cjs' }, 'main.cjs');
});

test('paths and baseUrl come from a configuration with comments, and what it extends', (t) => {
  const files = {
    'tsconfig.json': '{ /* shared */ "extends": "./config/base", "compilerOptions": { "baseUrl": "src", }, }',
    'config/base.json': json({ compilerOptions: { paths: { '@/*': ['absent/*', 'app/*'] } } }),
    'src/app/a.ts': "export const origin = 'mapped' as const;",
    'src/b.d.ts': named('based'),
  };
  assertOrigins(t, files, { '@/a': 'mapped', b: 'based', '@/b': 'cannot-resolve-module' });
});

test('a linked package finds its own dependencies, as under pnpm and in workspaces', (t) => {
  const top = folder(t, {
    'app/node_modules/.pnpm/outer@1/node_modules/outer/index.d.ts': "export * from 'inner';",
    'app/node_modules/.pnpm/outer@1/node_modules/inner/index.d.ts': named('inner'),
    'sibling/package.json': json({ main: 'source.ts' }),
    'sibling/source.ts': "export const origin = 'sibling' as const;",
  });
  const root = path.join(top, 'app');
  const link = (target, name) => fs.symlinkSync(path.join(top, target), path.join(root, 'node_modules', name), 'junction');
  link('app/node_modules/.pnpm/outer@1/node_modules/outer', 'outer');
  link('sibling', 'sibling');
  assert.deepEqual(origins(open(t, { root }), root, ['outer', 'sibling']), ['inner', 'sibling']);
});

test("a project's own environment wins, for as long as it is installed and asked for", (t) => {
  const root = folder(t);
  const checker = open(t, { root });
  const dependency = json({ devDependencies: { '@types/node': '*' } });
  const steps = [
    [{}, 'missing-export'],
    [{ 'node_modules/@types/node/index.d.ts': `declare module 'fs' { ${named('first')} }` }, 'missing-export'],
    [{ 'package.json': dependency }, 'first'],
    [{ 'node_modules/@types/node/index.d.ts': `declare module 'fs' { ${named('second')} }` }, 'second'],
    [{ 'package.json': '{}' }, 'missing-export'],
    [{ 'jsconfig.json': json({ compilerOptions: { types: ['node'] } }) }, 'second'],
    [{ node_modules: null }, 'missing-export'],
  ];
  for (const [changes, expected] of steps) {
    write(root, changes);
    assert.deepEqual(origins(checker, root, ['fs']), [expected]);
  }
});

test("a workspace's environment serves its packages", (t) => {
  const top = folder(t, {
    'package.json': json({ devDependencies: { '@types/node': '*' } }),
    'node_modules/@types/node/index.d.ts': `declare module 'fs' { ${named('top')} }`,
    'app/package.json': '{}',
  });
  const root = path.join(top, 'app');
  assert.deepEqual(origins(open(t, { root }), root, ['fs']), ['top']);
});

test('the globals of installed @types apply, unless "types" lists others', (t) => {
  const files = {
    'node_modules/@types/runner/index.d.ts': 'declare function suite(name: string): void;',
    'node_modules/tool/globals.d.ts': 'export {}; declare global { function tool(name: string): void }',
    'main.js': 'suite(1);\ntool(1);',
  };
  const options = { globals: ['suite', 'tool'] };
  assert.deepEqual(brief(checkFolder(t, files, options)), ['main.js:1 incompatible-type']);
  const listing = { ...files, 'jsconfig.json': json({ compilerOptions: { types: ['tool/globals'] } }) };
  assert.deepEqual(brief(checkFolder(t, listing, options)), ['main.js:2 incompatible-type']);
});

test('bad input gets one warning that names the file, and no error is placed in node_modules', (t) => {
  const result = checkFolder(t, {
    'jsconfig.json': '{ "compilerOptions": ',
    'own.d.ts': 'declare const = ;',
    'node_modules/absent/package.json': json({ types: 'gone.d.ts' }),
    'node_modules/partial/index.d.ts': "export * from './lost';",
    'node_modules/sloppy/index.d.ts': 'export declare const twice: Unknown; export declare const twice: 1;',
    'main.js': "import 'absent';\nimport { a } from 'partial';\nimport { twice } from 'sloppy';\n(1)(a, twice);",
  });
  assert.deepEqual(brief(result), [
    'jsconfig.json:1 unreadable-file (warning)',
    'main.js:1 unreadable-declarations (warning)',
    'main.js:2 unreadable-declarations (warning)',
    'main.js:4 not-a-function',
    'own.d.ts:1 parse (warning)',
  ]);
  assert.match(result.diagnostics[1].message, /node_modules\/absent\/gone\.d\.ts does not exist/);
  assert.match(result.diagnostics[2].message, /node_modules\/partial\/index\.d\.ts refers to \.\/lost/);
});

test('a Flow project reads no declarations for a module that Flow has types for', (t) => {
  const checker = open(t, {
    root: folder(t, {
      '.flowconfig': '',
      'flow-typed/a.js': "declare module 'a' {}",
      'node_modules/a/index.d.ts': named('a'),
      'node_modules/b/index.d.ts': named('b'),
      'main.js': "// @flow\nimport 'a'; import 'b';",
    }),
  });
  checker.checkSync();
  const read = checker.files().filter((file) => file.endsWith('.d.ts'));
  assert.deepEqual(read.map((file) => path.basename(path.dirname(file))), ['b']);
});

test('editing a body rechecks that file alone, whatever declarations it uses', (t) => {
  const main = (value) => `import 'a'; export function run() { return EXTRA + ${value}; }`;
  const files = { 'node_modules/a/index.d.ts': 'export {}; declare global { const EXTRA: 1 }', 'other.js': 'EXTRA;' };
  const checker = open(t, { root: folder(t, { ...files, 'main.js': main(1) }) });
  checker.checkSync();
  assert.deepEqual(checker.updateSync({ 'main.js': main(2) }).stats.checkedFiles, ['main.js']);
});

/** The versions that each file moves between. */
const VERSIONS = {
  'main.js': [
    "// @flow\nimport { box } from 'a';\nbox.size.trim();\nbox.extra.trim();",
    "// @flow\nimport { box } from './own';\nbox.size.trim();",
    '// @flow\n',
  ],
  'user.js': ["// @flow\nimport { more } from 'declared';\nEXTRA.trim();\nmore.trim();", "// @flow\nimport 'b';"],
  'own.js': ["// @flow\nexport const box = { size: 'a' };", 'export const box = { size: 1 };', null],
  'own.d.ts': ["export * from 'a';", 'export declare const box: { size: boolean };', 'export {', null],
  'globals.d.ts': ["declare module 'declared' { const more: import('./own').Box }", 'declare const EXTRA: true;', null],
  'flow-typed/a.js': ["declare module 'a' { declare export const box: null; }", null, null],
  'jsconfig.json': [json({ compilerOptions: { paths: { b: ['./own'] } } }), null, null],
  'node_modules/a/package.json': [json({ types: 'inner.d.ts' }), json({ types: 'gone.d.ts' }), null, null],
  'node_modules/a/index.d.ts': [
    "import { Size } from './inner'; export interface Box { size: Size } export declare const box: Box;",
    "export * from './inner'; declare global { const EXTRA: import('./inner').Size }",
    null,
  ],
  'node_modules/a/inner.d.ts': [
    "import './index'; export type Size = number; export declare const box: { size: Size };",
    "import './index'; export type Size = string; export declare const box: { size: Size };",
    'export type = ;',
    null,
  ],
  'node_modules/b/index.d.ts': ["import 'a'; declare module 'a' { interface Box { extra: number } }", 'export {};'],
};

for (const mode of ['infer', 'flow']) {
  test(`in ${mode} mode a warm check equals a cold one while declarations change`, async (t) => {
    let seed = 7;
    const pick = (choices) => choices[(seed = (seed * 48271) % 2147483647) % choices.length];
    const root = folder(t, mode === 'flow' ? { '.flowconfig': '' } : {});
    write(root, Object.fromEntries(Object.entries(VERSIONS).map(([name, versions]) => [name, versions[0]])));
    const options = { root, environments: [] };
    const warm = open(t, options);
    warm.checkSync();
    const outcomes = new Set();
    for (let step = 0; step < Number(process.env.STEPS ?? 200); step++) {
      const name = pick(Object.keys(VERSIONS));
      write(root, { [name]: pick(VERSIONS[name]) });
      const cold = new Checker(options);
      const expected = cold.checkSync().diagnostics;
      cold.dispose();
      assert.deepEqual((await warm.refresh([name])).diagnostics, expected, `step ${step}, after ${name} changed`);
      outcomes.add(json(expected));
    }
    assert.ok(outcomes.size > 10, `only ${outcomes.size} different results`);
  });
}

test('declarations may import each other by the names of their unpublished sources', (t) => {
  const files = {};
  for (const extension of ['ts', 'mts', 'cts']) {
    files[`node_modules/in-${extension}/package.json`] = json({ types: `index.d.${extension}` });
    files[`node_modules/in-${extension}/index.d.${extension}`] = `export { origin } from './part.${extension}';`;
    files[`node_modules/in-${extension}/part.d.${extension}`] = named(extension);
  }
  assertOrigins(t, files, { 'in-ts': 'ts', 'in-mts': 'mts', 'in-cts': 'cts' });
});
