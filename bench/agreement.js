// Our errors against Flow's, line by line, on real projects with their suppressions off and mistakes made in them.
// Usage: npm run bench -- agreement [PROJECT | FOLDER]... [--diff] [--seed N]
// A FOLDER is a Flow project of your own, which is compared as it stands and never changed.
'use strict';
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { keptFolder } = require('./lib/fetch');
const { main } = require('./lib/main');
const { makeMistakes } = require('./lib/mistakes');
const { FLOW_VERSION, flowErrors, lineOf, millraceErrors } = require('./lib/peers');
const { PROJECTS, chooseProjects, filesUnder, freshProject, readSources, writeFile } = require('./lib/projects');
const { percent, printTable } = require('./lib/table');

/** @import { Finding } from './lib/peers' */

/**
 * Flow's complaints of its own older spellings, which Millrace accepts on purpose.
 * @param {Finding} error
 */
function isAboutSpelling({ code, message }) {
  if (code === 'unsupported-syntax') return /deprecated|no longer supported/.test(message);
  return ['deprecated-utility', 'internal-type', 'invalid-type-cast-syntax'].includes(code);
}

/**
 * Flow takes far longer than all else here, so its answer is kept for as long as the project is the same.
 * @param {string} root
 * @returns {Finding[]}
 */
function keptFlowErrors(root) {
  const hash = createHash('sha256').update(FLOW_VERSION);
  for (const file of filesUnder(root)) hash.update(`${file}\0`).update(fs.readFileSync(path.join(root, file)));
  const folder = keptFolder(`flow-answers/${hash.digest('hex')}`, (into) => {
    fs.writeFileSync(path.join(into, 'errors.json'), JSON.stringify(flowErrors(root)));
  });
  return require(path.join(folder, 'errors.json'));
}

/**
 * @param {string} name
 * @param {number} seed
 */
function spoiledProject(name, seed) {
  const root = freshProject(name);
  for (const [file, text] of readSources(root)) {
    writeFile(path.join(root, file), text.replace(/(?<=(\/\/|\*)\s*)\$(?=Flow\w+\[)/g, ''));
  }
  return { root, mistakes: makeMistakes(root, seed).map(lineOf) };
}

/**
 * Sorts the lines that have an error by who reports it.
 * @param {Finding[]} flows
 * @param {Finding[]} ours
 * @param {string[]} mistakes the lines that were changed
 */
function compare(flows, ours, mistakes) {
  // Flow says nothing more of a file that it cannot parse.
  const unread = new Set(flows.filter(({ code }) => code === 'parse').map(({ file }) => file));
  const [wanted, found] = [flows, ours].map((errors) => {
    const judged = errors.filter((error) => !unread.has(error.file) && !isAboutSpelling(error));
    return new Map(judged.map((error) => [lineOf(error), error]));
  });
  const missed = [...wanted.values()].filter((error) => !found.has(lineOf(error)));
  const extra = [...found.values()].filter((error) => !wanted.has(lineOf(error)));
  const caughtByFlow = [...new Set(mistakes)].filter((line) => wanted.has(line));
  const caughtByBoth = caughtByFlow.filter((line) => found.has(line));
  return { both: [...wanted.keys()].filter((line) => found.has(line)), missed, extra, caughtByFlow, caughtByBoth };
}

/** @type {(project: string, comparisons: Array<ReturnType<typeof compare>>) => Record<string, string | number>} */
function summary(project, comparisons) {
  /** @param {keyof ReturnType<typeof compare>} kind */
  const count = (kind) => comparisons.reduce((sum, each) => sum + each[kind].length, 0);
  const [both, missed, extra] = [count('both'), count('missed'), count('extra')];
  return {
    project,
    both,
    'Flow alone': missed,
    'Millrace alone': extra,
    recall: percent(both, both + missed),
    precision: percent(both, both + extra),
    'recall on changed lines': percent(count('caughtByBoth'), count('caughtByFlow')),
  };
}

main({ diff: false, seed: 1 }, (operands, { diff, seed }) => {
  const isFolder = (/** @type {string} */ name) => !Object.hasOwn(PROJECTS, name) && fs.existsSync(name);
  const known = chooseProjects(
    operands.filter((name) => !isFolder(name)),
    'flow',
  );
  const names = operands.length > 0 ? operands : known;
  const comparisons = names.map((name) => {
    const { root, mistakes } = isFolder(name)
      ? { root: fs.realpathSync(name), mistakes: [] }
      : spoiledProject(name, seed);
    if (!fs.existsSync(path.join(root, '.flowconfig'))) throw new Error(`${root} has no .flowconfig`);
    const flows = isFolder(name) ? flowErrors(root) : keptFlowErrors(root);
    // Flow declares no browser of its own.
    const comparison = compare(flows, millraceErrors({ root, environments: [] }), mistakes);
    for (const [who, errors] of diff ? Object.entries({ Flow: comparison.missed, Millrace: comparison.extra }) : []) {
      for (const error of errors)
        console.log(`${who} alone: ${name}/${lineOf(error)} [${error.code}] ${error.message.split('\n')[0]}`);
    }
    return comparison;
  });
  const rows = names.map((name, at) => summary(name, [comparisons[at]]));
  printTable(names.length > 1 ? [...rows, summary('in all', comparisons)] : rows);
});
