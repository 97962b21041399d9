// The time to verify each program of examples/verify: from nothing, solver start included, and after an edit.
// Usage, after `npm run build` and `npm install`: node bench/verify.js [Z3]
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { Checker } = require('..');

const FOLDER = path.join(__dirname, '..', 'examples', 'verify');
const ROUNDS = 3;

/** @param {() => import('..').Result} work */
function time(work) {
  const start = performance.now();
  if (work().errorCount > 0) throw new Error('An example is not proved.');
  return Math.round(performance.now() - start);
}

for (const name of fs.readdirSync(FOLDER).filter((file) => file.endsWith('.ts'))) {
  const text = fs.readFileSync(path.join(FOLDER, name), 'utf8');
  const rounds = Array.from({ length: ROUNDS }, () => {
    const checker = new Checker({ verify: true, z3: process.argv[2] });
    const cold = time(() => checker.checkSync({ [name]: text }));
    const edited = time(() => checker.updateSync({ [name]: `${text}\nexport const added = (n: number) => n;` }));
    checker.dispose();
    return { cold, edited };
  });
  const { cold, edited } = rounds.toSorted((a, b) => a.cold - b.cold)[ROUNDS >> 1];
  console.log(`${name}: ${text.split('\n').length - 1} lines, ${cold} ms, and ${edited} ms after an edit`);
}
