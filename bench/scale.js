// Copies of React Native up to 13 million lines: the cold check's time and memory, and a one-file recheck.
// Usage: npm run bench -- scale [--lines N]
// Each copy imports only itself. Nothing in Millrace shares work between files for having the same text.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { Checker } = require('..');
const { main } = require('./lib/main');
const { MILLRACE, measureProcess, median, timeCall } = require('./lib/measure');
const { copySources, countLines, freshProject, readSources } = require('./lib/projects');
const { figure, printTable } = require('./lib/table');

const EDITS = 31;

/**
 * @param {string} root
 * @param {Map<string, string>} sources those of the first copy
 */
function recheckMs(root, sources) {
  const files = [...sources].filter(([, text]) => text.includes('@flow'));
  const checker = new Checker({ root });
  try {
    checker.checkSync();
    const times = Array.from({ length: EDITS }, (_, edit) => {
      const [file, text] = files[Math.floor((edit / EDITS) * files.length)];
      return timeCall(() => checker.updateSync({ [file]: `${text}\nconst added: number = "text";` })).ms;
    });
    return median(times);
  } finally {
    checker.dispose();
  }
}

/**
 * The name mappers would lead every copy into the first, so a copy's bare imports are made relative.
 * @param {string} folder
 */
function addCopy(folder) {
  copySources('react-native', folder);
  fs.rmSync(path.join(folder, 'flow'), { recursive: true });
  for (const [file, text] of readSources(folder)) {
    const top = path.posix.relative(path.posix.dirname(file), '.') || '.';
    const own = text
      .replaceAll(/'react-native(\/[^']*)?'/g, (_, rest = '/index') => `'${top}${rest}'`)
      .replaceAll("'@react-native/virtualized-lists'", `'${top}/lists'`);
    if (own !== text) fs.writeFileSync(path.join(folder, file), own);
  }
}

main({ lines: 13_000_000 }, (_, flags) => {
  const root = freshProject('react-native');
  const sources = readSources(root);
  const lines = countLines(sources);
  const most = Math.ceil(flags.lines / lines);
  const rows = [];
  let made = 1;
  for (const copies of new Set([1, Math.ceil(most / 10), most])) {
    for (; made < copies; made++) addCopy(path.join(root, `copy${made}`));
    console.error(`Measuring ${copies}`);
    const { ms, megabytes } = measureProcess([...MILLRACE, 'check', '--no-cache', root]);
    rows.push({
      copies,
      lines: lines * copies,
      'cold check': figure(ms / 1000, ' s'),
      'peak memory': figure(megabytes, ' MB'),
      recheck: figure(recheckMs(root, sources), ' ms'),
    });
  }
  printTable(rows);
  fs.rmSync(root, { recursive: true });
});
