#!/usr/bin/env node
// The command. Each part is loaded when a run needs it, since start-up is much of a small project's check.
'use strict';
const { parseCommandLine } = require('./arguments');
const { EXIT, print, printError } = require('./output');

/**
 * @param {import('./arguments').CommandLine} line
 * @returns {Promise<number> | number} the exit code
 */
function dispatch(line) {
  if (line.flags.help) print(require('./help').HELP);
  else if (line.flags.version) print(require('../../package.json').version);
  else if (line.command === 'coverage') return require('./coverage').coverage(line);
  else if (line.command === 'explain') return require('./explain').explain(line);
  else if (line.command === 'init') return require('./init').init(line);
  else if (line.command === 'lsp') return require('../lsp/server').serve(line.flags);
  else if (line.command === 'type-at') return require('./type-at').typeAt(line);
  else if (line.command === 'baseline') return require('./baseline').baseline(line);
  else return line.flags.watch ? require('./watch').watch(line) : require('./check').check(line);
  return EXIT.clean;
}

/** @param {string[]} args */
async function main(args) {
  // Until the line is understood, its words must do.
  let wantsFlowJson = args.includes('check') && args.includes('--json');
  try {
    const line = parseCommandLine(args);
    wantsFlowJson = line.command === 'check' && line.flags.json === true;
    return await dispatch(line);
  } catch (error) {
    const reason = require('../failure').describeFailure(error);
    printError(`millrace: ${reason}`);
    if (wantsFlowJson) print(JSON.stringify(require('../format/flow').flowExit(EXIT.failure, reason)));
    return EXIT.failure;
  }
}

// All output is written by now. Exiting here spares freeing the checker's memory piece by piece.
main(process.argv.slice(2)).then(process.exit, () => process.exit(EXIT.failure));
