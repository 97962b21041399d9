// `millrace check --watch`: prints the whole result again whenever a change touches it.
'use strict';
const { Session, fingerprint } = require('../session/session');
const { isReadable, render } = require('./check');
const { EXIT, STDOUT, isTerminal, print, printError, write } = require('./output');
const { withProgress } = require('./progress');
const { projectOf } = require('./project');

/** @import { Outcome } from '../session/session' */

const CLEAR_SCREEN = '\x1b[2J\x1b[H';
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/**
 * @param {Outcome} outcome
 * @param {import('./arguments').Flags} flags
 * @returns {boolean} false if the reader has gone
 */
function show({ report, failure }, flags) {
  if (isReadable(flags) && isTerminal(STDOUT) && process.env.TERM !== 'dumb') write(STDOUT, CLEAR_SCREEN);
  if (!report) printError(`millrace: ${failure}`);
  else if (!print(render(report, flags))) return false;
  if (report && flags.timings) printError(require('../format/timings').timings(report.stats));
  return !isReadable(flags) || print('Watching for changes.\n');
}

/**
 * @param {import('./arguments').CommandLine} line
 * @returns {Promise<number>} settles only when the output is closed
 */
async function watch(line) {
  const session = new Session(projectOf(line));
  /** @type {(value?: unknown) => void} */
  let wake = () => {};
  session.watch(
    () => wake(),
    (message) => printError(`millrace: ${message}`),
  );
  // The session's watchers do not hold the process open.
  setInterval(() => {}, LONGEST_TIMER_MS);

  /** @type {Outcome | undefined} */
  let shown;
  for (;;) {
    const changed = new Promise((resolve) => (wake = resolve));
    const outcome = await withProgress(session.refresh());
    if (!shown && !outcome.report) {
      printError(`millrace: ${outcome.failure}`);
      return EXIT.failure;
    }
    const didWork = outcome !== shown && Boolean(outcome.report?.stats.checked);
    const isNews = !shown || didWork || fingerprint(outcome) !== fingerprint(shown);
    if (isNews && !show(outcome, line.flags)) return outcome.report?.errorCount ? EXIT.typeErrors : EXIT.clean;
    shown = outcome;
    await changed;
  }
}

module.exports = { watch };
