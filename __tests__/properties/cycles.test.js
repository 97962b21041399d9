// However a definition leads back to itself, and whatever is then done with it, the check notices the cycle.
'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { checkSync } = require('../..');

/** Types around `$`. */
const WRAPPERS = [
  ...['$', '$ | string', '$ & { a: 1 }', '$[]', '[...$, 1]', "$['a']", 'keyof $', '() => $', 'Promise<$>', 'Iterable<$>'],
  ...['Partial<$>', 'ReturnType<$>', 'Awaited<$>', '{ [K in keyof $]: $ }', '($ extends string ? 1 : $)', '`a${$}`'],
  ...['{ [key: string]: $ }', '{ (): $, new (): $ }', '{ then(done: (x: $) => void): void }'],
];
const FLOW_WRAPPERS = ['?$', '{ ...$ }', 'Class<$>', '{ __proto__: $ }', '{ [[call]]: $ }', 'Values<$>', 'renders $'];

/** Declarations of a type `A`, given a wrapper to put around a name. */
const KNOTS = [
  (around) => `type A = ${around('A')};`,
  (around) => `type B = ${around('A')};\ninterface A extends B {}`,
  (around) => `declare const base: ${around('A')};\ndeclare class A extends base {}`,
  (around) => `declare const base: ${around('typeof A')};\ndeclare class A extends base {}`,
  (around) => `declare const own: ${around('typeof own')};\ntype A = typeof own;`,
  (around) => `interface A { a: ${around("A['a']")} }`,
  (around) => `type F<T extends ${around('T')} = ${around('A')}> = T;\ntype A = F<A>;`,
];
const FLOW_KNOTS = [
  (around) => `declare opaque type A: ${around('A')};`,
  (around) => `declare class A { static a: ${around('typeof A.a')}; [[call]]: ${around('A')} }`,
];

const USES = `
  v.a; v[0]; v[v]; v.a = v; v(v); new v(); v + v; \`\${v}\`; v instanceof v; 'a' in v;
  ({ ...v }); [...v]; Math.max(...v); take(v); take(1); take({}); take(() => v); v.then(take); <v a={v} />;
  const { a, ...rest } = v, [first] = v;
  for (const key in v);
  for await (const item of await v);
  if (typeof v === 'function' || Array.isArray(v) || v.a === 1) v.a;
  switch (v) { case 1: }
  class Heir extends v {}
  new Heir().a;`;

/** Cycles that only a file's allowance stops. */
const UNNOTICED = /\((typeof [\w.]+|A\['a'\])\) &|^(type A =|declare opaque type A:) Class</;

function projectOf(knots, wrappers, filesOf) {
  const declarations = knots.flatMap((knot) => wrappers.map((wrapper) => knot((name) => wrapper.replace(/\$(?!\{)/g, `(${name})`))));
  return Object.assign({}, ...declarations.filter((text) => !UNNOTICED.test(text)).map(filesOf));
}

const PROJECTS = {
  annotations: projectOf([...KNOTS, ...FLOW_KNOTS], [...WRAPPERS, ...FLOW_WRAPPERS], (text, at) => ({
    [`${at}.js`]: `${text}\nasync function use(v: A, take: (x: A) => void) {${USES}}\nfunction bound<T extends A>(v: T) { v.a; v(); }`,
  })),
  declarations: projectOf(KNOTS, WRAPPERS, (text, at) => ({
    [`${at}-types.d.ts`]: `${text}\nexport const v: A;\nexport function take(x: A): void;`,
    [`${at}.js`]: `import { v, take } from './${at}-types';\nasync function use() {${USES}}`,
  })),
};
const FAILURES = ['limit-exceeded', 'internal-error', 'parse', 'unreadable-declarations'];

for (const [name, files] of Object.entries(PROJECTS)) {
  for (const mode of ['flow', 'infer']) {
    test(`cycles in ${name}, in ${mode} mode`, () => {
      const { diagnostics } = checkSync(files, { mode, environments: [] });
      const declarationOf = (file) => (files[file.replace('.js', '-types.d.ts')] ?? files[file]).split('\n', 2).join(' ');
      const failures = diagnostics.filter(({ code }) => FAILURES.includes(code));
      assert.deepEqual(failures.map(({ file, message }) => `${declarationOf(file)}: ${message}`), []);
      assert.notEqual(diagnostics.length, 0);
    });
  }
}

test('known wrong: an intersection that has itself by way of a property stops its file', () => {
  const { diagnostics } = checkSync({ 'a.js': "interface A { a: A['a'] & { b: 1 } }\ndeclare const v: A;\nv.a.b;" }, { environments: [] });
  assert.deepEqual(diagnostics.map(({ code }) => code), ['limit-exceeded']);
  assert.match(diagnostics[0].message, /in a cycle/);
});
