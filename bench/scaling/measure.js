// Measures one shape in a process of its own, so that its peak memory is its own and a crash is seen.
// Usage: node measure.js FAMILY SHAPE WAY SIZE...
'use strict';
const fs = require('node:fs');
const families = require('./shapes');
const { put } = require('./ways');

/** @typedef {{ ms: number, megabytes: number, codes: string[] }} Measurement */

const [family, shape, wayName, ...sizes] = process.argv.slice(2);
const way = /** @type {import('./ways').Way} */ (wayName);

put('[1].map((x) => x);', way);
const restingKilobytes = process.resourceUsage().maxRSS;
for (const size of sizes) {
  const program = families[family].shapes[shape](Number(size));
  const start = process.cpuUsage();
  const diagnostics = put(program, way);
  const { user, system } = process.cpuUsage(start);
  /** @type {Measurement} */
  const measurement = {
    ms: (user + system) / 1000,
    megabytes: (process.resourceUsage().maxRSS - restingKilobytes) / 1024,
    codes: [...new Set(diagnostics.map(({ code }) => code))],
  };
  fs.writeSync(1, `${JSON.stringify(measurement)}\n`);
}
