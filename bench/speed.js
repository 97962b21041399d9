// Cold checks, memory and rechecks on real projects: Flow mode beside Flow, and infer mode beside tsc.
// Usage: npm run bench -- speed [PROJECT...] [--runs N]
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { Checker } = require('..');
const { main } = require('./lib/main');
const { MILLRACE, measureProcess, median, runProcess, timeCall } = require('./lib/measure');
const peers = require('./lib/peers');
const { PROJECTS, chooseProjects, countLines, freshProject, readSources } = require('./lib/projects');
const { figure, printTable } = require('./lib/table');

const EDITS = 11;
const MISTAKE = '\nconst addedByBenchmark: number = "text";';

/**
 * The medians of whole processes, which take turns so that a busy spell falls on both.
 * @param {string} root
 * @param {string[]} peer
 * @param {number} runs
 */
function coldChecks(root, peer, runs) {
  const pairs = Array.from({ length: runs }, () => [
    measureProcess([...MILLRACE, 'check', '--no-cache', root]),
    measureProcess(peer, { cwd: root, statuses: peers.TSC_STATUSES }),
  ]);
  /** @param {'ms' | 'megabytes'} unit */
  const medians = (unit) => [0, 1].map((side) => median(pairs.map((pair) => pair[side][unit])));
  return { times: medians('ms'), memory: medians('megabytes') };
}

/**
 * The median time from saving a file with a new error to having the project's errors. Each edit is undone after.
 * @param {string} root
 * @param {(file: string, text: string) => import('./lib/peers').Finding[]} recheck
 */
function timeEdits(root, recheck) {
  const sources = readSources(root);
  const checked = [...sources].filter(
    ([file, text]) => text.includes('@flow') && !fs.existsSync(path.join(root, `${file}.flow`)),
  );
  const times = Array.from({ length: EDITS }, (_, edit) => {
    const [file, text] = checked[Math.floor(((edit + 0.5) / EDITS) * checked.length)];
    const edited = text + MISTAKE;
    fs.writeFileSync(path.join(root, file), edited);
    const { ms, value: errors } = timeCall(() => recheck(file, edited));
    const expected = peers.lineOf({ file, line: edited.split('\n').length });
    if (!errors.map(peers.lineOf).includes(expected)) throw new Error(`no error was reported at ${expected}`);
    fs.writeFileSync(path.join(root, file), text);
    recheck(file, text);
    return ms;
  });
  return median(times);
}

/** @param {string} root */
function ourRecheck(root) {
  const checker = new Checker({ root });
  try {
    checker.checkSync();
    return timeEdits(root, (file, text) => peers.errorsOf(checker.updateSync({ [file]: text })));
  } finally {
    checker.dispose();
  }
}

/**
 * Flow's server is told of each edit, so that its file watcher's delay does not count against it.
 * @param {string} root
 */
function flowRecheck(root) {
  const binary = peers.flowBinary();
  /** @param {string[]} args */
  const flow = (...args) => runProcess([binary, ...args], { cwd: root });
  flow('start', '--wait', '--file-watcher', 'none');
  try {
    return timeEdits(root, (file) => {
      flow('force-recheck', file);
      return peers.flowErrors(root, 'status');
    });
  } finally {
    flow('stop');
  }
}

/**
 * @param {string} name
 * @param {number} runs
 */
function compare(name, runs) {
  const root = freshProject(name);
  const isFlow = PROJECTS[name].mode === 'flow';
  const peer = isFlow ? `Flow ${peers.FLOW_VERSION}` : `tsc ${peers.TYPESCRIPT_VERSION}`;
  const lines = countLines(readSources(root));
  /** @type {(measure: string, figures: number[], unit: string) => Record<string, string | number>} */
  const row = (measure, [ours, theirs], unit) => {
    return {
      project: name,
      lines,
      measure,
      Millrace: figure(ours, unit),
      [peer]: figure(theirs, unit),
      ratio: theirs / ours,
    };
  };
  console.error(`Measuring ${name}`);
  const { times, memory } = coldChecks(
    root,
    isFlow ? [peers.flowBinary(), 'full-check'] : peers.tscCommand(root),
    runs,
  );
  const rows = [row('cold check', times, ' ms'), row('peak memory', memory, ' MB')];
  return isFlow ? [...rows, row('recheck', [ourRecheck(root), flowRecheck(root)], ' ms')] : rows;
}

main({ runs: 3 }, (names, { runs }) => {
  const chosen = chooseProjects(names);
  for (const mode of ['flow', 'infer']) {
    printTable(chosen.filter((name) => PROJECTS[name].mode === mode).flatMap((name) => compare(name, runs)));
  }
});
