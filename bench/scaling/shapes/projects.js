// Many files, and files that are not code.
'use strict';
const { many, nest } = require('./text');

/**
 * Files `m0.js` to `m{count}.js`, of which the last exports `v` and the first is imported.
 * @param {number} count
 * @param {(next: string) => string} text
 */
function row(count, text) {
  const files = Array.from({ length: count }, (_, i) => [`m${i}.js`, text(`'./m${i + 1}'`)]);
  return { ...Object.fromEntries(files), [`m${count}.js`]: 'export const v = 1;', 'main.js': "import { v } from './m0';\nv.toFixed();" };
}

/** @param {string} text */
const json = (text) => ({ 'data.json': text, 'main.js': "const data = require('./data.json');\nObject.keys(data);" });

/** @type {import('./text').Family} */
const projects = {
  size: 5_000,
  ways: ['flow', 'infer', 'editor'],
  shapes: {
    're-exports': (n) => row(n, (next) => `export { v } from ${next};`),
    requires: (n) => row(n, (next) => `module.exports = require(${next});`),
    'imports of one file': (n) => ({ 'a.js': many(n * 4, (i) => `export const v${i} = 1;`), 'main.js': many(n * 4, (i) => `import { v${i} } from './a';`) }),
    'missing modules': (n) => many(n * 4, (i) => `import './m${i}';`),
    'deep folders': (n) => ({ [`${'d/'.repeat(n / 5)}a.js`]: "import 'missing';", 'main.js': `import './${'d/'.repeat(n / 5)}a';` }),
    'JSON keys': (n) => json(`{ ${many(n * 10, (i) => `"k${i}": { "v": ${i} }`, ', ')} }`),
    'JSON records': (n) => json(`[${many(n * 10, (i) => `{ "id": ${i}, "k${i % 100}": null }`, ', ')}]`),
    'JSON nesting': (n) => json(nest(n / 10, '{ "a": [', '1', '] }')),
    'package exports': (n) => ({
      'node_modules/p/package.json': `{ "exports": { ${many(n * 4, (i) => `"./k${i}/*": "./a.js"`, ', ')} } }`,
      'node_modules/p/a.js': '',
      'main.js': "import 'p/k1/a';",
    }),
    'ignore patterns': (n) => ({ '.flowconfig': `[options]\nall=true\n[ignore]\n${many(n / 5, (i) => `.*/k${i}/.*`)}`, 'main.js': '' }),
  },
};

/** @param {string} type */
const specified = (type) => `/*@ f :: (x: ${type}) => number */\nexport function f(x) { return 1; }`;

/** @type {import('./text').Family} */
const specifications = {
  size: 10_000,
  ways: ['verify-ts'],
  shapes: {
    conjunctions: (n) => specified(`{ v: int | ${many(n, (i) => `v != ${i}`, ' && ')} }`),
    sums: (n) => specified(`{ v: int | 0 < ${many(n, () => 'v', ' + ')} }`),
    implications: (n) => specified(`{ v: int | ${many(n, () => 'v > 0', ' => ')} }`),
    negations: (n) => specified(`{ v: int | ${nest(n, '! ', '(v > 0)')} }`),
    parentheses: (n) => specified(`{ v: int | ${nest(n, '(', 'v > 0', ')')} }`),
    fields: (n) => specified(`{ v: int | v${'.a'.repeat(n)} > 0 }`),
    unions: (n) => specified(many(n, (i) => `{ k${i}: int }`, ' + ')),
    suffixes: (n) => specified(`int${'[]'.repeat(n)}`),
    aliases: (n) => `/*@ type T0 = int */\n${many(n, (i) => `/*@ type T${i + 1} = T${i} */`)}\n${specified(`T${n}`)}`,
    functions: (n) => many(n / 10, (i) => `/*@ f${i} :: (x: nat) => pos */\nexport function f${i}(x) { return x + 1; }`),
  },
};

module.exports = { projects, specifications };
