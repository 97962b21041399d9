// `millrace check`: one check, printed in the chosen format.
'use strict';
const { makeReport } = require('../session/report');
const { EXIT, STDOUT, isTerminal, print, printError } = require('./output');
const { checkOnce, projectOf } = require('./project');

/** @import { Report } from '../session/report' */
/** @import { CommandLine, Flags } from './arguments' */

/** @param {Flags} flags */
const isReadable = ({ json, format = 'readable' }) => !json && format === 'readable';

/**
 * @param {Report} report
 * @param {Flags} flags
 * @returns {string}
 */
function render(report, flags) {
  /** @param {unknown} value */
  const stringify = (value) => JSON.stringify(value, null, flags.pretty ? 2 : 0);
  if (flags.json) return stringify(require('../format/flow').flowJson(report, flags));
  if (flags.format === 'json') return stringify(require('../format/json').json(report));
  if (flags.format === 'sarif') return stringify(require('../format/sarif').sarif(report));
  if (flags.format === 'github') return require('../format/github').github(report);
  const colour = require('../format/text').wantsColour(isTerminal(STDOUT));
  return require('../format/readable').readable(report, { colour });
}

/** @param {CommandLine} line */
async function check(line) {
  const project = projectOf(line);
  const report = makeReport(project, await checkOnce(project));
  const { maxWarnings = Infinity } = line.flags;
  const tooManyWarnings = report.warningCount > maxWarnings;
  if (print(render(report, line.flags))) {
    if (!isReadable(line.flags) && report.fixed.length > 0)
      printError(require('../format/readable').fixedNotice(report));
    if (line.flags.timings) printError(require('../format/timings').timings(report.stats));
    if (tooManyWarnings)
      printError(`millrace: too many warnings: ${report.warningCount}, and --max-warnings is ${maxWarnings}`);
  }
  return report.errorCount > 0 || tooManyWarnings ? EXIT.typeErrors : EXIT.clean;
}

module.exports = { check, isReadable, render };
