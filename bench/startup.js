// How long the command takes on a one-line file with both environments on, beside starting Node alone.
// Usage: npm run bench -- startup [--runs N]
'use strict';
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { main } = require('./lib/main');
const { MILLRACE, median, runProcess } = require('./lib/measure');
const { figure, printTable } = require('./lib/table');

const MOST_TIMES_NODE = 2;
const LINES = {
  plain: 'export const one = 1;',
  DOM: "document.querySelector('a')?.focus();",
  'node:fs': "import { readFileSync } from 'node:fs'; readFileSync('a', 'utf8').trim();",
};

/** @param {string[]} command */
const time = (command) => runProcess(command, { statuses: [0] }).ms;

main({ runs: 41 }, (_, { runs }) => {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), 'millrace-startup-'));
  const empty = path.join(root, '.empty.js');
  try {
    fs.writeFileSync(empty, '');
    const rows = Object.entries(LINES).map(([uses, line]) => {
      fs.writeFileSync(path.join(root, 'main.js'), line);
      // Taking turns spreads a busy machine's noise over both.
      const commands = [
        [process.execPath, empty],
        [...MILLRACE, 'check', '--no-cache', root],
      ];
      const pairs = Array.from({ length: runs }, () => commands.map(time));
      const [node, millrace] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
      if (millrace > MOST_TIMES_NODE * node) process.exitCode = 1;
      return { uses, Node: figure(node, ' ms'), Millrace: figure(millrace, ' ms'), ratio: millrace / node };
    });
    printTable(rows);
  } finally {
    fs.rmSync(root, { recursive: true });
  }
});
