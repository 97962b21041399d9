// Long chains whose every link holds something that depends on the code around the chain.
'use strict';
const { many } = require('./text');

/** @type {Record<string, (item: string, count: number) => string>} */
const CHAINS = {
  sum: (item, n) => `return ${many(n, () => `(${item})`, ' + ')};`,
  and: (item, n) => `if (${many(n, () => `(${item})`, ' && ')}) return 1;`,
  'else ifs': (item, n) => `${many(n, (i) => `if (a === ${i}) { ${item}; } else`)} return 0;`,
  thens: (item, n) => `return Promise.resolve(1)${many(n, () => `.then((y) => { ${item}; return y; })`)};`,
};

/** @param {string} body */
const inMethod = (body) => `import React, { useRef } from 'react';
function half(n /*: number */) { return n / 2; }
class Base { size() /*: number */ { return 1; } }
class Box extends Base {
  k = 1;
  #own = 1;
  run(a /*: number */, o /*: { k: number, m(): number } */) /*: mixed */ {
    let x = 0, unset;
    const ref = useRef(0), on = a > 0, flagged = on ? o : null;
    ${body}
  }
}
new Box().run(1, { k: 1, m: () => 1 });`;

const ITEMS = {
  this: 'this.k',
  'private names': 'this.#own',
  super: 'super.size()',
  arguments: 'arguments[0]',
  calls: 'half(a)',
  methods: 'o.m()',
  properties: 'o.k',
  'property writes': 'o.k = a',
  constructions: 'new Base().size()',
  writes: 'x = a',
  'first writes': '(unset = a) + unset',
  closures: '[1].map((z) => z + x).length',
  elements: '<p>{a}</p>.key',
  refs: 'ref.current',
  flags: 'flagged?.k ?? 0',
  globals: 'Math.PI',
  'unknown names': 'unknown',
  requires: "require('react').version",
  exports: 'exports.k = a',
  faults: 'half.nope()',
};

/** @type {import('./text').Family} */
const links = { size: 10_000, ways: ['flow', 'infer'], shapes: {} };
for (const [chainName, chain] of Object.entries(CHAINS)) {
  for (const [itemName, item] of Object.entries(ITEMS)) {
    links.shapes[`${chainName} of ${itemName}`] = (n) => inMethod(chain(item, n));
  }
}

module.exports = { links };
