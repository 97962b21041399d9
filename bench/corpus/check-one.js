// Checks every script of one installed package, bundles and minified files too, and prints the result as JSON.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { Checker } = require('../..');

/**
 * @typedef {object} Measured
 * @property {number} files
 * @property {number} lines
 * @property {import('../..').Diagnostic[]} diagnostics
 * @property {number} cpuMs
 * @property {number} peakMb
 */

/**
 * @param {string} folder
 * @returns {string[]}
 */
function scriptsIn(folder) {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const file = path.join(folder, entry.name);
    if (entry.isDirectory()) return entry.name === 'node_modules' ? [] : scriptsIn(file);
    return /\.(js|jsx|mjs|cjs)$/.test(entry.name) ? [file] : [];
  });
}

const root = process.argv[2];
const files = new Map(scriptsIn(root).map((file) => [path.relative(root, file), fs.readFileSync(file, 'utf8')]));
const { diagnostics, stats } = new Checker({ root, mode: 'infer' }).checkSync(files);
const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
/** @type {Measured} */
const measured = {
  files: stats.files,
  lines: [...files.values()].reduce((sum, text) => sum + text.split('\n').length, 0),
  diagnostics,
  cpuMs: Math.round((userCPUTime + systemCPUTime) / 1000),
  peakMb: Math.round(maxRSS / 1024),
};
console.log(JSON.stringify(measured));

module.exports = {};
