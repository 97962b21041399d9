// Short programs whose types double, or never stop growing, as the size rises by one.
'use strict';
const { many, nest } = require('./text');

/**
 * Two families of aliases, each level made from the one below, and a comparison of their tops.
 * @param {number} levels
 * @param {(below: string) => string} level
 */
function towers(levels, level, bottom = 'number') {
  const tower = (/** @type {string} */ name) => `type ${name}0 = ${bottom};\n${many(levels, (i) => `type ${name}${i + 1} = ${level(`${name}${i}`)};`)}`;
  return `${tower('A')}\n${tower('B')}\ndeclare const a: A${levels};\nconst b: B${levels} = a;`;
}

/** @param {string} body in which `$` is the type itself */
const twins = (body, argument = 'number') =>
  `type A<T> = ${body.replaceAll('$<', 'A<')};\ntype B<T> = ${body.replaceAll('$<', 'B<')};\ndeclare const a: A<${argument}>;\nconst b: B<${argument}> = a;`;

/** @type {import('./text').Family} */
const growth = {
  size: 60,
  ways: ['flow', 'infer', 'editor', 'verify', 'verify-ts'],
  shapes: {
    'twins that grow': () => twins('{ n: $<[T, T]> }'),
    'twins that branch': () => twins('{ l: $<[T, 1]>, r: $<[T, 2]>, m: $<{ t: T }>, f: (x: $<T[]>) => $<() => T>, v: T }'),
    'twins with generic methods': () => twins('{ map: <U>(f: (x: T) => U) => $<[T, U]>, zip: <U>(o: $<U>) => $<U | T[]> }'),
    'an alias of itself': () => twins('$<[T, T]>'),
    'a union of itself': () => twins('T | $<[T]> | $<{ t: T }>'),
    'a condition without end': () => twins('T extends null ? 1 : $<[T, T]> | $<[T]>'),
    'a mapping without end': () => twins('{ [K in keyof T]: $<{ a: T, b: T }> }', '{ a: 1 }'),
    'a tuple that doubles': () => twins('T extends null ? 1 : $<[...T, ...T]>', '[1]'),
    'a string that doubles': () => twins('T extends null ? 1 : $<`${T}${T}`>', "'a'"),
    'a union that doubles': () => twins('[T] extends [null] ? 1 : $<T extends 0 ? T : [T, 1] | [T, 2]>', '1'),
    pairs: (n) => towers(n, (below) => `[${below}, ${below}]`),
    'pairs that differ': (n) => towers(n, (below) => `{ l: ${below}, r: ${below} }`).replace('B0 = number', 'B0 = string'),
    alternatives: (n) => towers(n, (below) => `{ v: ${below}, l?: 1 } | { v: ${below}, r?: 1 }`).replace('B0 = number', 'B0 = string'),
    'repeated members': (n) => towers(n, (below) => `${below} | ${below}`),
    'repeated parts': (n) => towers(n, (below) => `${below} & ${below}`, '{ a: 1 }'),
    'function pairs': (n) => towers(n, (below) => `(x: ${below}) => ${below}`),
    'spread tuples': (n) => towers(n, (below) => `[...${below}, ...${below}]`, '[1]'),
    'joined strings': (n) => towers(n, (below) => `\`\${${below}}\${${below}}\``, "'a'"),
    'string products': (n) => towers(1, (below) => `\`${`\${${below}}`.repeat(n)}\``, "'a' | 'b'"),
    'intersected unions': (n) => towers(1, () => many(n, (i) => `({ l${i}: 1 } | { r${i}: 1 })`, ' & ')),
    'tuples of unions': (n) => `declare const a: [${many(n, () => '1 | 2', ', ')}];\nconst b: ${many(2, (i) => `[${i + 1}, ${many(n - 1, () => '1 | 2', ', ')}]`, ' | ')} = a;`,
    'applications that double': (n) => `type F0<T> = [T, T];\n${many(n, (i) => `type F${i + 1}<T> = F${i}<F${i}<T>>;`)}\ndeclare const a: F${n}<1>;\nconst b: F${n}<2> = a;`,
    'interface diamonds': (n) => `interface L0 { a: 1 }\ninterface R0 { b: 1 }\n${many(n, (i) => `interface L${i + 1} extends L${i}, R${i} {}\ninterface R${i + 1} extends L${i}, R${i} {}`)}\ndeclare const a: L${n};\nconst b: { c: 1 } = a;`,
    permutations: (n) => `type P<T, U = T> = [T] extends [never] ? [] : T extends U ? [T, ...P<Exclude<U, T>>] : never;\ndeclare const a: P<${many(n, String, ' | ')}>;\nconst b: string = a;`,
    'nested overloads': (n) => `declare function f(x: string): string;\ndeclare function f(x: boolean): boolean;\ndeclare function f(x: number): number;\n${nest(n, 'f(', '1', ')')};`,
    'overloaded callbacks': (n) => `declare function f(g: (x: string) => string): string;\ndeclare function f(g: (x: number) => number): number;\n${nest(n, 'f((x) => ', '1', ')')};`,
    'overloads over unions': (n) => `${many(2, (i) => `declare function f(${many(n, (j) => `p${j}: ${i}`, ', ')}): void;`)}\ndeclare const u: 0 | 1;\nf(${many(n, () => 'u', ', ')});`,
    'calls that pair': (n) => `declare function pair<T>(x: T): [T, T];\nconst b: string = ${nest(n, 'pair(', '1', ')')};`,
    'literals against unions': (n) => `type T = { v: T, l: 1 } | { v: T, r: 1 } | { v: T[] };\nconst b: T = ${nest(n, '{ v: ', '1', ', r: 1 }')};`,
  },
};

/** @type {import('./text').Family} */
const doubling = {
  size: 60,
  ways: ['flow', 'infer', 'editor', 'verify'],
  shapes: {
    'paired values': (n) => `const v0 = 1;\n${many(n, (i) => `const v${i + 1} = { l: v${i}, r: v${i} };`)}\nexport let last = v${n};\nlast = v${n - 1};\nlast.nope();`,
    'paired arrays': (n) => `const v0 = 1;\n${many(n, (i) => `const v${i + 1} = [v${i}, v${i}];`)}\nexport const last = Object.freeze(v${n}).flat();`,
    'spread arrays': (n) => `const v0 = [1];\n${many(n, (i) => `const v${i + 1} = [...v${i}, ...v${i}];`)}\nMath.max(...v${n});`,
    'joined strings': (n) => `const v0 = 'a';\n${many(n, (i) => `const v${i + 1} = \`\${v${i}}\${v${i}}\` + v${i};`)}`,
    'spread choices': (n) => `const a = Math.random();\nconst o = { ${many(n, (i) => `...(a > ${i} ? { l${i}: 1 } : { r${i}: 1 })`, ', ')} };`,
    'functions that compose': (n) => `const f0 = (x) => [x, x];\n${many(n, (i) => `const f${i + 1} = (x) => f${i}(f${i}(x));`)}\nexport const last = f${n}(1);`,
    'functions that call twice': (n) => `function f0(x) { return x; }\n${many(n, (i) => `function f${i + 1}(x) { return f${i}(x) + f${i}(x); }`)}\nexport const last = f${n}(1);`,
    'self-application': (n) => `const twice = (f) => (x) => f(f(x));\nexport const last = twice${'(twice)'.repeat(n)}((x) => [x])(1);\n((x) => x(x))((x) => x(x));`,
    'a loop that wraps': (n) => `let v = null;\nwhile (Math.random()) {\n${many(n, (i) => `if (Math.random()) v = { k${i}: v }; else v = [v, v];`)}\n}\nexport const last = v;`,
    'branches that wrap': (n) => `const v0 = 1;\n${many(n, (i) => `const v${i + 1} = Math.random() ? { l: v${i} } : { r: v${i} };`)}\nexport const last = [v${n}].map((v) => v);`,
    'star diamonds': (n) => ({
      ...Object.fromEntries(Array.from({ length: 2 * n }, (_, i) => [`m${i}.js`, many(i < 2 * n - 2 ? 2 : 0, (j) => `export * from './m${(i | 1) + 1 + j}';`) + '\nexport {};'])),
      'main.js': "import { nope } from './m0';\nimport * as all from './m0';\nObject.keys(all);",
    }),
  },
};

/** @type {import('./text').Family} */
const formulas = {
  size: 60,
  ways: ['verify-ts'],
  shapes: {
    'predicates that double': (n) => `/*@ predicate p0(x) = x > 0 */\n${many(n, (i) => `/*@ predicate p${i + 1}(x) = p${i}(x + 1) && p${i}(x * 2) */`)}\n/*@ v :: { v: int | p${n}(v) } */\nconst v = 1;`,
    'aliases that double': (n) => `/*@ type T0 = int */\n${many(n, (i) => `/*@ type T${i + 1} = { l: T${i}, r: T${i} } */`)}\n/*@ f :: (x: T${n}) => T${n} */\nexport function f(x) { return x; }`,
    squares: (n) => `export function f(v0: number, list: number[]) {\n${many(n, (i) => `const v${i + 1} = (v${i} + 1) * (v${i} + 2);`)}\nreturn list[v${n}]; }`,
  },
};

module.exports = { growth, doubling, formulas };
