// Long import chains, large cycles, wide fan-in and huge unions, in both modes, each beside a tenth of its size.
// Usage: npm run bench -- shapes [WORD...]
'use strict';
const { Checker } = require('..');
const { main } = require('./lib/main');
const { timeCall } = require('./lib/measure');
const { SHAPES, generate } = require('./lib/shapes');
const { figure, printTable } = require('./lib/table');

/**
 * @param {Record<string, string>} files
 * @param {'flow' | 'infer'} mode
 */
function measure(files, mode) {
  const checker = new Checker({ mode, environments: [] });
  try {
    const cold = timeCall(() => checker.checkSync(files));
    const [fault] = cold.value.diagnostics;
    if (fault) throw new Error(`${fault.file}:${fault.start.line} has an error: ${fault.message}`);
    const body = timeCall(() => checker.updateSync({ '0.js': files['0.js'].replace('return', '\n  return') }));
    const exported = timeCall(() => checker.updateSync({ '0.js': files['0.js'].replace('step(n', 'step(unused = 1, n') }));
    return { cold, body, exported };
  } finally {
    checker.dispose();
  }
}

/** @param {{ ms: number, value: import('..').Result }} call */
const recheck = ({ ms, value }) => `${figure(ms, ' ms')}, ${figure(value.stats.checked)} checked`;

main({}, (words) => {
  const names = Object.keys(SHAPES).filter((name) => words.length === 0 || words.some((word) => name.includes(word)));
  const rows = names.flatMap((name) =>
    /** @type {const} */ (['flow', 'infer']).map((mode) => {
      const { size } = SHAPES[name];
      const [tenth, { cold, body, exported }] = [size / 10, size].map((each) => measure(generate(name, each, mode), mode));
      return {
        shape: `${figure(size)}: ${name}`,
        mode,
        cold: figure(cold.ms, ' ms'),
        'over a tenth': figure(cold.ms / tenth.cold.ms, '×'),
        'a body edited': recheck(body),
        'an export edited': recheck(exported),
      };
    }),
  );
  printTable(rows);
});
