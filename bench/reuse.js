// What is gained by a second thread, the cache on disk and a warm checker, and what a checker holds over many edits.
// Usage: npm run bench -- reuse [--runs N] [--edits N]
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { Checker } = require('..');
const { main } = require('./lib/main');
const { MILLRACE, median, runProcess, timeCall } = require('./lib/measure');
const { freshProject, readSources } = require('./lib/projects');
const { figure, printTable } = require('./lib/table');

const STANDING = 10_000;

require('node:v8').setFlagsFromString('--expose-gc');
/** @type {() => void} */
const collectGarbage = require('node:vm').runInNewContext('gc');

/**
 * The median of each measure. They take turns, so that a busy spell falls on all.
 * @param {number} runs
 * @param {Record<string, (run: number) => number>} measures
 */
function timeRows(runs, measures) {
  const times = Array.from({ length: runs }, (_, run) => Object.values(measures).map((measure) => measure(run)));
  return Object.keys(measures).map((what, at) => ({ what, time: figure(median(times.map((run) => run[at])), ' ms') }));
}

/** @type {(root: string, runs: number) => Array<Record<string, string>>} */
function processes(root, runs) {
  /** @param {string[]} flags */
  const check = (...flags) => runProcess([...MILLRACE, 'check', root, ...flags]);
  /** @param {string} threads */
  const inside = (threads) =>
    JSON.parse(check('--no-cache', '--format=json', '--threads', threads).stdout).stats.durationMs;
  return timeRows(runs, {
    'The check alone, on one thread': () => inside('1'),
    'The check alone, on two threads': () => inside('2'),
    'Node, doing nothing': () => runProcess([process.execPath, '-e', '']).ms,
    'The command, with no cache': () => check('--no-cache').ms,
    'The command, writing the cache': () => {
      fs.rmSync(path.join(root, 'node_modules'), { recursive: true, force: true });
      return check().ms;
    },
    'The command, with nothing changed': () => check().ms,
    'The command, with one file changed': (run) => {
      fs.appendFileSync(path.join(root, 'Libraries/Alert/Alert.js'), `\nconst added${run} = 1;`);
      return check().ms;
    },
  });
}

/** @type {(root: string, runs: number) => Array<Record<string, string>>} */
function calls(root, runs) {
  const [rooted, mapped, noisy] = [{ root }, {}, {}].map((options) => new Checker({ mode: 'flow', ...options }));
  const sources = readSources(root);
  [rooted, mapped].forEach((checker) => checker.checkSync(sources));
  const faulty = Array.from({ length: 10 }, (_, index) => `const a${index}: number = 'text';`).join('\n');
  noisy.checkSync(new Map(Array.from({ length: STANDING / 10 }, (_, index) => [`${index}.js`, faulty])));
  /** @param {number} run */
  const edit = (run) => noisy.updateSync({ 'edited.js': `const a${run} = 1;` });
  const rows = timeRows(runs, {
    '`check` with an unchanged map': () => timeCall(() => mapped.checkSync(sources)).ms,
    'The same under a root, whose disk is read again': () => timeCall(() => rooted.checkSync(sources)).ms,
    'Hashing that map with SHA-1': () =>
      timeCall(() => sources.forEach((text) => require('node:crypto').createHash('sha1').update(text).digest())).ms,
    [`A recheck with ${figure(STANDING)} standing errors`]: (run) => timeCall(() => edit(run)).ms,
    'That, and reading them all': (run) => timeCall(() => edit(runs + run).diagnostics.length).ms,
  });
  [rooted, mapped, noisy].forEach((checker) => checker.dispose());
  return rows;
}

/** @type {(root: string, edits: number) => Array<Record<string, string>>} */
function memory(root, edits) {
  const files = [...readSources(root)];
  /** @param {string} when */
  function held(when) {
    collectGarbage();
    return { when, 'the process holds': figure(process.memoryUsage.rss() / 2 ** 20, ' MB') };
  }
  const rows = [held('Before')];
  const checker = new Checker({ root });
  checker.checkSync();
  for (let edit = 1; edit <= edits; edit++) {
    const [file, text] = files[(edit * 7919) % files.length];
    checker.updateSync({ [file]: `${text}\nconst added${edit}: number = 'text ${edit}';` });
    if (edit === 100 || edit === edits) rows.push(held(`After ${figure(edit)} edits`));
  }
  checker.dispose();
  return [...rows, held('After `dispose`')];
}

main({ runs: 11, edits: 10_000 }, (_, { runs, edits }) => {
  const root = freshProject('react-native');
  printTable(memory(root, edits));
  printTable([...calls(root, runs), ...processes(root, runs)]);
});
