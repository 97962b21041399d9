// Infer mode on one file of 200,000 lines: published bundles joined together, and a generated one at two sizes.
// Usage: npm run bench -- bundle [--lines N]
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { emptyFolder, fetchPackage } = require('./lib/fetch');
const { main } = require('./lib/main');
const { MILLRACE, measureProcess } = require('./lib/measure');
const { figure, printTable } = require('./lib/table');

const PUBLISHED = [
  ['@babel/standalone@7.28.4', 'babel.js'],
  ['three@0.180.0', 'build/three.cjs'],
  ['lodash@4.17.21', 'lodash.js'],
];

/** @param {string} text */
const lineCount = (text) => text.split('\n').length;

function publishedBundle() {
  const texts = PUBLISHED.map(([spec, file]) => fs.readFileSync(path.join(fetchPackage(spec), file), 'utf8'));
  return texts.map((text) => `(function (module, exports) {\n${text}\n})();`).join('\n');
}

/**
 * A module as a bundler leaves it in the one shared scope. It uses an earlier one, and the state that all share.
 * @param {number} id
 */
const hoistedModule = (id) => `function isText${id}(value) {
  return typeof value === 'string';
}
function Store${id}(name) {
  this.name = name;
  this.rows = [];
}
Store${id}.prototype.add = function (row) {
  current = this;
  return this.rows.push({ row, size${id}: measure${id >> 1}(row) });
};
class View${id} {
  constructor(options) {
    this.options = { depth: ${id}, ...options };
    this.store = new Store${id >> 1}('view');
  }
  render(items) {
    let total = 0;
    for (const item of items) total += this.store.add(item);
    return total > this.options.depth ? { total } : null;
  }
}
function measure${id}(value) {
  if (isText${id}(value)) return value.length;
  return value.parts ? measure${Math.max(id - 1, 0)}(value.parts) : current.rows.length;
}
registry.view${id} = new View${id}({ title: 'View ${id}' });
registry.view${id}.render(['a', { parts: 'b' }])?.total.toFixed();
`;

/** @param {number} lines */
function generatedBundle(lines) {
  const modules = Array.from({ length: lines / (lineCount(hoistedModule(0)) - 1) }, (_, id) => hoistedModule(id));
  return `const registry = {};\nlet current = null;\n${modules.join('')}`;
}

/**
 * @param {string} bundle
 * @param {string} text
 */
function measure(bundle, text) {
  const root = emptyFolder('bundle');
  // The slip at the end shows that the check got there.
  fs.writeFileSync(path.join(root, 'main.js'), `${text}\n[].lenght;\n`);
  const { ms, megabytes, stdout } = measureProcess([...MILLRACE, 'check', '--no-cache', '--format', 'json', root]);
  /** @type {import('..').Diagnostic[]} */
  const diagnostics = JSON.parse(stdout).diagnostics;
  const lines = lineCount(text);
  if (diagnostics.at(-1)?.start.line !== lines + 1) throw new Error(`the ${bundle} bundle was not checked to its end`);
  return { bundle, lines, time: figure(ms / 1000, ' s'), memory: figure(megabytes, ' MB'), errors: diagnostics.length - 1 };
}

main({ lines: 200_000 }, (_, { lines }) => {
  const generated = [lines / 10, lines].map((size) => measure('generated', generatedBundle(size)));
  printTable([...generated, measure('published', publishedBundle())]);
});
