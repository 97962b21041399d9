// Infer mode beside tsc on plain libraries: errors on the code as published, and the share of made mistakes found.
// Usage: npm run bench -- bugs [PROJECT...] [--diff] [--seed N]
'use strict';
const { main } = require('./lib/main');
const { makeMistakes } = require('./lib/mistakes');
const { lineOf, millraceErrors, tscErrors } = require('./lib/peers');
const { chooseProjects, countLines, freshProject, readSources } = require('./lib/projects');
const { figure, percent, printTable } = require('./lib/table');

/** @import { Finding } from './lib/peers' */

/** The libraries' dependencies are not installed, so these say nothing of the checker. */
const MISSING_MODULE = ['cannot-resolve-module', 'TS2307', 'TS7016'];

/** @type {Record<string, (root: string) => Finding[]>} */
const CHECKERS = { Millrace: (root) => millraceErrors({ root }), tsc: tscErrors };

/** @param {Finding[]} errors */
const linesNamedBy = (errors) => new Set(errors.flatMap((error) => [error, ...(error.related ?? [])]).map(lineOf));

/**
 * The libraries are well tested, so an error on one as published counts as a false alarm.
 * @param {string} name
 * @param {(root: string) => Finding[]} check
 * @param {number} seed
 */
function judge(name, check, seed) {
  const root = freshProject(name);
  const errors = () => check(root).filter(({ code }) => !MISSING_MODULE.includes(code));
  const [lines, alarms] = [countLines(readSources(root)), errors()];
  const made = makeMistakes(root, seed);
  const [before, after] = [linesNamedBy(alarms), linesNamedBy(errors())];
  const mistakes = made.map((mistake) => ({
    ...mistake,
    isFound: after.has(lineOf(mistake)) && !before.has(lineOf(mistake)),
  }));
  return { name, lines, alarms, mistakes };
}

main({ diff: false, seed: 1 }, (operands, { diff, seed }) => {
  const names = chooseProjects(operands, 'infer');
  const rows = Object.entries(CHECKERS).map(([checker, check]) => {
    const verdicts = names.map((name) => judge(name, check, seed));
    for (const { name, alarms } of diff ? verdicts : []) {
      for (const alarm of alarms) console.log(`${checker}: ${name}/${lineOf(alarm)} [${alarm.code}] ${alarm.message}`);
    }
    const lines = verdicts.reduce((sum, verdict) => sum + verdict.lines, 0);
    const alarms = verdicts.reduce((sum, verdict) => sum + new Set(verdict.alarms.map(lineOf)).size, 0);
    const mistakes = verdicts.flatMap((verdict) => verdict.mistakes);
    const found = [...new Set(mistakes.map(({ kind }) => kind))].sort().map((kind) => {
      const ofKind = mistakes.filter((mistake) => mistake.kind === kind);
      return [`${kind} (${ofKind.length})`, percent(ofKind.filter(({ isFound }) => isFound).length, ofKind.length)];
    });
    return {
      checker,
      lines,
      'false alarms in 1,000 lines': figure((1000 * alarms) / lines),
      ...Object.fromEntries(found),
    };
  });
  printTable(rows);
});
