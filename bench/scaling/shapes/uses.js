// Wide declarations whose every part is used.
'use strict';
const { many } = require('./text');

/**
 * @param {string} name
 * @param {string} library
 * @param {string} uses of its export `all`
 */
const imported = (name, library, uses) => ({ [name]: library, 'main.js': `import { all } from './lib';\n${uses}` });
/** @param {number} count */
const calls = (count) => many(count, (i) => `all.m${i}(1);`);
/** @param {number} count */
const table = (count) => `{ ${many(count, (i) => `m${i}: (x /*: number */) /*: number */ => x + ${i}`, ',\n')} }`;

/** @type {import('./text').Family} */
const uses = {
  size: 10_000,
  ways: ['flow', 'infer'],
  shapes: {
    'declared methods': (n) => `declare class A {\n${many(n, (i) => `m${i}(x: number): number;`)}\n}\nconst all = new A();\n${calls(n)}`,
    'interface methods': (n) => imported('lib.d.ts', `export interface A {\n${many(n, (i) => `m${i}(x: number): number;`)}\n}\nexport const all: A;`, calls(n)),
    'namespace functions': (n) => imported('lib.d.ts', `export namespace all {\n${many(n, (i) => `function m${i}(x: number): number;`)}\n}`, calls(n)),
    'declared enum members': (n) => imported('lib.d.ts', `export enum all { ${many(n, (i) => `K${i}`, ', ')} }`, many(n, (i) => `all.K${i}.toFixed();`)),
    'enum members': (n) => `enum E { ${many(n, (i) => `K${i}`, ', ')} }\n${many(n, (i) => `if (E.K${i}) E.K${i};`)}`,
    'an imported table': (n) => imported('lib.js', `export const all = ${table(n)};`, calls(n)),
    'a required table': (n) => ({ 'lib.js': `module.exports = ${table(n)};`, 'main.js': `const all = require('./lib');\n${calls(n)}` }),
    'a namespace import': (n) => ({ 'lib.js': many(n, (i) => `export function m${i}(x /*: number */) {}`), 'main.js': `import * as all from './lib';\n${calls(n)}` }),
    'compiled exports': (n) => `${many(n, (i) => `exports.m${i} = ${i % 50 === 49 ? 'void 0;' : ''}`, '')}\n${many(n, (i) => `exports.m${i} = ${i}; String(exports.m${i});`)}`,
    'defined properties': (n) => `const all = {};\n${many(n, (i) => `Object.defineProperty(all, 'm${i}', { value: Math.abs });`)}\n${calls(n)}`,
    'assigned mixins': (n) => `const all = {};\n${many(n / 2, (i) => `Object.assign(all, { m${i}: Math.abs });`)}\n${calls(n / 2)}`,
    'private fields': (n) => `class A {\n${many(n, (i) => `#k${i} = 1;\nm${i}() { this.#k${i}++; }`)}\n}`,
    accessors: (n) => `class A {\n${many(n / 2, (i) => `get k${i}() /*: number */ { return 1; }\nset k${i}(v /*: number */) {}`)}\n}\nconst all = new A();\n${many(n / 2, (i) => `all.k${i} += 1;`)}`,
    'static fields': (n) => `class A {\n${many(n, (i) => `static k${i} /*: number */ = ${i};`)}\n}\n${many(n, (i) => `A.k${i}.toFixed();`)}`,
    'vacant fields': (n) => many(n, (i) => `const o${i} = { k: null }; String(o${i}.k);`),
    'a table by each key': (n) => `const all = ${table(n / 2)};\nconst key = Math.random() ? 'm0' : 'm1';\n${many(n / 2, () => 'all[key](1);')}`,
    'a table passed on': (n) => `const all = ${table(n / 2)};\n${many(n / 2, () => 'Object.keys(all);')}`,
    'a list passed on': (n) => `const all = [${many(n / 2, (i) => `{ id: ${i} }`, ', ')}];\n${many(n / 2, (i) => `all[${i}].id; all.length;`)}`,
    'local variables': (n) => `const React = JSON.parse('');\nfunction f() {\n${many(n, (i) => `const v${i} = <p />;`)}\n}`,
    'sibling classes': (n) => `class A { m() {} }\n${many(n / 2, (i) => `class B${i} extends A { k${i}() { this.m(); } }\nnew B${i}().k${i}();`)}`,
    'keys of a union': (n) => `type K = ${many(n / 2, (i) => `'k${i}'`, ' | ')};\ndeclare function f(key: ?K): K;\n${many(n / 2, (i) => `if (f('k${i}') === 'k0') f(f('k1'));`)}`,
  },
};

module.exports = { uses };
