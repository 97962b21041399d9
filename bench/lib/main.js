// Starts a benchmark: reads its arguments, names the machine, and fails with one line.
'use strict';
const { parseArgs } = require('node:util');
const { printMachine } = require('./table');

/**
 * @template {Record<string, number | boolean>} Flags
 * @param {Flags} defaults each is a `--flag`: a switch, or one that takes a whole number
 * @param {(operands: string[], flags: Flags) => unknown} benchmark
 */
async function main(defaults, benchmark) {
  try {
    /** @type {Record<string, { type: 'string' | 'boolean' }>} */
    const options = {};
    for (const [name, value] of Object.entries(defaults)) {
      options[name] = { type: typeof value === 'number' ? 'string' : 'boolean' };
    }
    const { positionals, values } = parseArgs({ options, allowPositionals: true });
    const given = Object.entries(values).map(([name, value]) => {
      if (typeof value !== 'string') return [name, value];
      if (!/^[1-9]\d*$/.test(value)) throw new Error(`--${name} needs a whole number from 1, not "${value}"`);
      return [name, Number(value)];
    });
    printMachine();
    await benchmark(positionals, { ...defaults, ...Object.fromEntries(given) });
  } catch (error) {
    console.error(`millrace: ${/** @type {Error} */ (error).message}`);
    process.exitCode = 1;
  }
}

module.exports = { main };
