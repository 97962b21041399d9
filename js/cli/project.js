// The project that a command line names, and checking it once.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { failure } = require('../failure');
const { configuredRoot, rootForTool } = require('../session/paths');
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
 * `millrace check src` must not leave a `node_modules` among the sources.
 * @param {string} root a folder with no configuration
 * @returns {string | true}
 */
function cacheInPackageAround(root) {
  const home = rootForTool(root);
  return home === root || path.join(home, 'node_modules/.cache/millrace', path.relative(home, root));
}

/**
 * @param {import('./arguments').CommandLine} line
 * @returns {Project}
 */
function projectOf({ folder, flags }) {
  const start = existingFolder(folder);
  const { mode, threads, verify, includeWarnings } = flags;
  const configured = configuredRoot(start);
  const cacheDir = !flags.noCache && (configured ? true : cacheInPackageAround(start));
  const options = { root: configured ?? start, mode, threads, verify, includeWarnings, cacheDir };
  return { options, baseline: flags.noBaseline ? false : flags.baseline && path.resolve(flags.baseline) };
}

/** @param {Project} project */
async function checkOnce(project) {
  const { Checker } = require('../../index');
  const checker = new Checker(project.options);
  return isTerminal(STDERR) ? require('./progress').withProgress(checker.check()) : checker.checkSync();
}

module.exports = { checkOnce, existingFolder, projectOf };
