// How long the command takes on a one-line file with both environments on, beside starting Node alone.
'use strict';
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const RUNS = 41;
const MOST_TIMES_NODE = 2;
const COMMAND = path.join(__dirname, '../js/cli/millrace.js');
const LINES = {
  plain: 'export const one = 1;',
  DOM: "document.querySelector('a')?.focus();",
  'node:fs': "import { readFileSync } from 'node:fs'; readFileSync('a', 'utf8').trim();",
};

/** @param {string[]} args */
function time(args) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`node ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return performance.now() - start;
}

/** @param {number[]} times */
const median = (times) => times.sort((a, b) => a - b)[times.length >> 1];

const root = fs.mkdtempSync(path.join(os.tmpdir(), 'millrace-startup-'));
try {
  for (const [name, line] of Object.entries(LINES)) {
    const file = path.join(root, 'main.js');
    const empty = path.join(root, '.empty.js');
    fs.writeFileSync(file, line);
    fs.writeFileSync(empty, '');
    // Taking turns spreads a busy machine's noise over both.
    const pairs = Array.from({ length: RUNS }, () => [time([empty]), time([COMMAND, 'check', root])]);
    const [node, millrace] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
    console.log(`${name.padEnd(8)} Node ${node.toFixed(1)} ms, Millrace ${millrace.toFixed(1)} ms: ${(millrace / node).toFixed(2)} times`);
    if (millrace > MOST_TIMES_NODE * node) process.exitCode = 1;
  }
} finally {
  fs.rmSync(root, { recursive: true });
}
