// The project that a command line names, and checking it once.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { failure } = require('../failure');
const { configuredRoot } = require('../session/paths');
const { STDERR, isTerminal } = require('./output');

/** @import { Project } from '../session/report' */

/**
 * @param {string} folder
 * @returns {string} its absolute path
 */
function existingFolder(folder) {
  const absolute = path.resolve(folder);
  if (!fs.existsSync(absolute)) throw failure('USAGE', `there is no folder ${absolute}`);
  if (!fs.statSync(absolute).isDirectory()) throw failure('USAGE', `${absolute} is a file: name the project's folder`);
  return absolute;
}

/**
 * @param {import('./arguments').CommandLine} line
 * @returns {Project}
 */
function projectOf({ folder, flags }) {
  const start = existingFolder(folder);
  const { mode, threads, verify, includeWarnings } = flags;
  const options = { root: configuredRoot(start) ?? start, mode, threads, verify, includeWarnings, cacheDir: !flags.noCache };
  return { options, baseline: flags.noBaseline ? false : flags.baseline && path.resolve(flags.baseline) };
}

/** @param {Project} project */
async function checkOnce(project) {
  const { Checker } = require('../../index');
  const checker = new Checker(project.options);
  return isTerminal(STDERR) ? require('./progress').withProgress(checker.check()) : checker.checkSync();
}

module.exports = { checkOnce, existingFolder, projectOf };
