// Verified code that is long, and has something to prove all the way along.
'use strict';
const { many } = require('./text');

/** @param {string} body */
const inFunction = (body) => `export function run(list: number[], text: string, a: number): number {\nlet x = 0;\n${body}\nreturn x;\n}`;
/** @param {string} list */
const sumOf = (list) => `for (let i = 0; i < ${list}.length; i++) x += ${list}[i];`;

/** @type {import('./text').Family} */
const proofs = {
  size: 2_000,
  ways: ['verify-ts'],
  shapes: {
    'guarded reads': (n) => inFunction(many(n, (i) => `const v${i} = text.length > ${i} ? text[${i}] : '';`)),
    'early returns': (n) => inFunction(many(n, (i) => `if (list.length <= ${i}) return 0;\nconst v${i} = list[${i}];`)),
    'unguarded reads': (n) => inFunction(many(n / 10, (i) => `const v${i} = list[${i}];`)),
    'nullable variables': (n) => inFunction(`${many(n, (i) => `const v${i} = a > ${i} ? text : null;`)}\n${many(n, (i) => `if (v${i}) x = v${i}.length;`)}`),
    'loops in a row': (n) => inFunction(many(n / 10, () => sumOf('list'))),
    'tables at the top': (n) => many(n / 2, (i) => `const t${i} = [${i}, 1, 2];\nexport const v${i} = t${i}[2];`),
    'functions under tables': (n) => many(n / 10, (i) => `const t${i} = [${i}, 1];\nexport function f${i}(): number { let x = 0; ${sumOf(`t${i}`)} return x; }`),
    classes: (n) => many(n / 2, (i) => `export class C${i} { items: number[] = []; first(): number { return this.items.length > 0 ? this.items[0] : ${i}; } }`),
    'a loop of many counters': (n) => inFunction(`${many(n / 10, (i) => `let v${i} = 0;`)}\nwhile (v0 < list.length) { x += list[v0];\n${many(n / 10, (i) => `v${i}++;`)}\n}`),
  },
};

module.exports = { proofs };
