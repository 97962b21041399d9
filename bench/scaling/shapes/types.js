// Annotations that are long, deep or wide, in Flow's syntax, in declaration files and in JSDoc.
'use strict';
const { many, nest } = require('./text');

/** @param {string} type */
const twins = (type) => `type A = ${type};\ntype B = ${type};\ndeclare const a: A;\nconst b: B = a;`;
/** @param {number} count */
const keys = (count) => many(count, (i) => `'k${i}'`, ' | ');
/** @param {number} count */
const tagged = (count) => many(count, (i) => `{ tag: 'k${i}', k${i}: number }`, ' | ');
/** @param {number} count */
const fields = (count) => `{ ${many(count, (i) => `k${i}: number`, ', ')} }`;

/**
 * Each has values `a` and `b` whose types must be compared, in syntax that Flow and TypeScript share.
 * @type {Record<string, (size: number) => string>}
 */
const SHARED = {
  'literal unions': (n) => twins(keys(n)),
  'a union in reverse': (n) => `declare const a: ${keys(n)};\nconst b: ${many(n, (i) => `'k${n - i - 1}'`, ' | ')} | null = a;`,
  'tagged unions': (n) => twins(tagged(n / 2)),
  'untagged unions': (n) => twins(many(n / 10, (i) => `{ k${i}: number }`, ' | ')),
  intersections: (n) => twins(many(n / 10, (i) => `{ k${i}: number }`, ' & ')),
  'object types': (n) => twins(fields(n)),
  tuples: (n) => twins(`[${many(n, (i) => `'k${i}'`, ', ')}]`),
  'array suffixes': (n) => twins(`number${'[]'.repeat(n)}`),
  'indexed accesses': (n) => `type S = { s: S };\n${twins(`S${"['s']".repeat(n)}`)}`,
  'nested object types': (n) => twins(nest(n / 20, '{ a: ', 'number', ' }')),
  'nested arguments': (n) => twins(nest(n / 20, 'Array<', 'number', '>')),
  'nested function types': (n) => twins(nest(n / 20, '(x: ', 'number', ') => void')),
  'nested unions': (n) => twins(nest(n / 40, '[null | ', 'number', ']')),
  'conditional chains': (n) => `type F<T> = ${many(n / 20, (i) => `T extends 'k${i}' ? ${i} : `, '')}null;\n${twins(`F<'k${n / 20 - 1}'>`)}`,
  aliases: (n) => `type T0 = number;\n${many(n, (i) => `type T${i + 1} = T${i};`)}\n${twins(`T${n}`)}`,
  'aliases that wrap': (n) => `type T0 = number;\ntype U0 = number;\n${many(n / 2, (i) => `type T${i + 1} = { a: T${i} };\ntype U${i + 1} = { a: U${i} };`)}\ndeclare const a: T${n / 2};\nconst b: U${n / 2} = a;`,
  'aliases that add a member': (n) => `type T0 = null;\n${many(n / 10, (i) => `type T${i + 1} = T${i} | 'k${i}';`)}\n${twins(`T${n / 10}`)}`,
  'generic aliases': (n) => `type T0<X> = X;\n${many(n / 2, (i) => `type T${i + 1}<X> = T${i}<X>;`)}\n${twins(`T${n / 2}<number>`)}`,
  'aliases in a ring': (n) => `${many(n, (i) => `type T${i} = { next: T${(i + 1) % n} };`)}\ndeclare const a: T0;\nconst b: T1 = a;`,
  typeofs: (n) => `declare const v0: number;\n${many(n, (i) => `declare const v${i + 1}: typeof v${i};`)}\n${twins(`typeof v${n}`)}`,
  interfaces: (n) => `interface I0 { k: number }\n${many(n / 20, (i) => `interface I${i + 1} extends I${i} { k${i}: number }`)}\ndeclare const a: I${n / 20};\nconst b: I0 = a;`,
  'type parameters': (n) => `type F<${many(n / 4, (i) => `P${i}`, ', ')}> = [${many(n / 4, (i) => `P${i}`, ', ')}];\n${twins(`F<${many(n / 4, String, ', ')}>`)}`,
  'mapped types': (n) => `type O = ${fields(n / 2)};\n${twins('{ [K in keyof O]: O[K] }')}`,
  'utility types': (n) => `type O = ${fields(n / 2)};\n${twins(`Partial<Omit<O, ${keys(n / 4)}>>`)}`,
  'distributed conditions': (n) => twins(`Exclude<${keys(n / 2)}, ${keys(n / 4)}>`),
};

/** @type {import('./text').Family} */
const annotations = {
  size: 20_000,
  ways: ['flow', 'infer', 'editor', 'verify', 'verify-ts'],
  shapes: {
    ...SHARED,
    'a table of a union': (n) => `const table: Array<${keys(n / 2)}> = [${many(n / 2, (i) => `'k${i}'`, ', ')}];`,
    'a table of a tagged union': (n) => `const table: Array<${tagged(n / 4)}> = [${many(n / 4, (i) => `{ tag: 'k${i}', k${i}: 1 }`, ', ')}];`,
    'an annotated object': (n) => `const o: ${fields(n)} = { ${many(n, (i) => `k${i}: ${i}`, ', ')} };`,
    'ifs over tags': (n) => `function f(v: ${tagged(n / 10)}): number {\n${many(n / 10, (i) => `if (v.tag === 'k${i}') return v.k${i};`)}\nreturn 0; }`,
    overloads: (n) => `${many(n / 4, (i) => `declare function f(x: 'k${i}'): ${i};`)}\nf('k${n / 4 - 1}');`,
    casts: (n) => `1${' as number'.repeat(n)};`,
    'enum members': (n) => `enum E { ${many(n / 4, (i) => `K${i}`, ', ')} }\nfunction f(e: E) { switch (e) {\n${many(n / 4, (i) => `case E.K${i}: break;`)}\n} }`,
  },
};

/** @type {import('./text').Family} */
const dialect = {
  size: 10_000,
  ways: ['flow', 'infer', 'editor'],
  shapes: {
    'type spreads': (n) => twins(`{ ${many(n / 2, (i) => `...{ k${i}: number }`, ', ')} }`),
    maybes: (n) => twins(nest(n / 10, '? ', 'number')),
    'opaque types': (n) => `declare opaque type T0: string;\n${many(n, (i) => `declare opaque type T${i + 1}: T${i};`)}\ndeclare const a: T${n};\na.length;`,
    bounds: (n) => `function f<P0: string, ${many(n / 2, (i) => `P${i + 1}: P${i}`, ', ')}>(x: P${n / 2}): string { x.length; return x; }`,
    'comment types': (n) => many(n, (i) => `const v${i} /*: number */ = ${i};`),
    'match arms': (n) => `declare const key: ${keys(n / 2)};\nconst v = match (key) {\n${many(n / 2, (i) => `'k${i}' => ${i},`)}\n};`,
    'match tags': (n) => `declare const v: ${tagged(n / 5)};\nconst w = match (v) {\n${many(n / 5, (i) => `{ tag: 'k${i}', const k${i} } => k${i},`)}\n};`,
    'match patterns': (n) => `declare const v: ${nest(n / 20, '[', 'boolean', ']')};\nmatch (v) { ${nest(n / 20, '[', 'true | false', ']')} => {} }`,
    components: (n) => `import * as React from 'react';\ncomponent C0() { return null; }\n${many(n / 2, (i) => `component C${i + 1}() renders C${i} { return <C${i} />; }`)}\nconst c: renders C0 = <C${n / 2} />;`,
    hooks: (n) => `import { useState } from 'react';\ncomponent C(on: boolean) {\n${many(n / 2, (i) => `const [v${i}] = useState(${i}); if (on) v${i};`)}\nreturn null; }`,
    'typed elements': (n) => `import * as React from 'react';\ncomponent Box(children: React.Node) { return children; }\n${nest(n / 10, '<Box>', 'text', '</Box>')};`,
    namespaces: (n) => `${nest(n / 20, 'declare namespace n { ', 'declare const v: number;', '}')}\n${'n.'.repeat(n / 20)}v;`,
  },
};

/**
 * Moves a shape's declarations to a declaration file.
 * @param {string} text
 */
function declared(text) {
  const declarations = text.replace(/^const b: (.*) = a;$/m, 'declare function take(b: $1): void;');
  return { 'types.d.ts': `${declarations}\nexport { a, take };`, 'main.js': "import { a, take } from './types';\ntake(a);" };
}

/** @type {import('./text').Family} */
const typescript = {
  size: 20_000,
  ways: ['infer', 'flow'],
  shapes: {
    ...Object.fromEntries(Object.entries(SHARED).map(([name, shape]) => [name, (/** @type {number} */ n) => declared(shape(n))])),
    'merged interfaces': (n) => declared(`${many(n / 4, (i) => `interface I { k${i}: number }`)}\ndeclare const a: I;\nconst b: ${fields(n / 4)} = a;`),
    'dotted namespaces': (n) => declared(`declare namespace ${'n.'.repeat(n / 20)}n { type T = number }\n${twins(`${'n.'.repeat(n / 20)}n.T`)}`),
    'counted enums': (n) => declared(`declare enum E { K0 = 1, ${many(n / 2, (i) => `K${i + 1} = K${i} + 1`, ', ')} }\n${twins('E')}`),
    'template types': (n) => declared(twins(`\`${"${'a'}".repeat(n)}\``)),
  },
};

/** @param {string} type */
const documented = (type) => `/** @type {${type}} */\nconst a = JSON.parse('');\n/** @type {${type}} */\nconst b = a;`;

/** @type {import('./text').Family} */
const jsdoc = {
  size: 20_000,
  ways: ['infer'],
  shapes: {
    unions: (n) => documented(keys(n)),
    records: (n) => documented(fields(n)),
    suffixes: (n) => documented(`number${'[]'.repeat(n)}`),
    'dotted names': (n) => documented(`${'a.'.repeat(n)}a`),
    parentheses: (n) => documented(nest(n, '(', 'number', ')')),
    arguments: (n) => documented(nest(n, 'Array<', 'number', '>')),
    functions: (n) => documented(nest(n, 'function(', 'number', ')')),
    'unclosed braces': (n) => `/**\n${many(n, () => ' * @param {{ a')}\n */\nfunction f(a) {}`,
    typedefs: (n) => `/** @typedef {number} T0 */\n${many(n, (i) => `/** @typedef {T${i}} T${i + 1} */`)}\n${documented(`T${n}`)}`,
    properties: (n) => `/**\n * @typedef {object} T\n${many(n, (i) => ` * @property {number} k${i}`)}\n */\n${documented('T')}`,
    parameters: (n) => `/**\n${many(n / 2, (i) => ` * @param {number} p${i}`)}\n */\nfunction f(${many(n / 2, (i) => `p${i}`, ', ')}) {}`,
    'parts of a parameter': (n) => `/**\n * @param {object} o\n${many(n / 2, (i) => ` * @param {number} o.k${i}`)}\n */\nfunction f(o) {}`,
    'documented functions': (n) => many(n / 2, (i) => `/** @param {number} x\n @returns {number} */\nfunction f${i}(x) { return x; }`),
    'stacked comments': (n) => `${many(n, () => '/** @type {number} */')}\nconst a = 1;`,
    casts: (n) => `${nest(n / 20, '/** @type {number} */ (', '1', ')')};`,
    'casts in a sum': (n) => `${many(n, () => '/** @type {number} */ (1)', ' + ')};`,
    overloads: (n) => `${many(n / 4, (i) => `/** @overload\n @param {'k${i}'} x\n @returns {${i}} */`)}\nfunction f(x) { return x; }\nf('k1');`,
  },
};

module.exports = { annotations, dialect, typescript, jsdoc };
