// A report is the checker's result as the user sees it: without what the tool excuses or the baseline accepts.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { failure } = require('../failure');
const { Sources } = require('./sources');
const { isAboutTestGlobal } = require('./test-globals');

/** @import { Diagnostic, Options, Result } from '../../index' */
/** @import { Entry } from './baseline' */

/**
 * @typedef {object} Project
 * @property {Options & { root: string }} options the checker's
 * @property {string | false} [baseline] a file that must exist, or none; by default the root's, if it has one
 * @property {(file: string) => boolean} [isTestFile]
 */

/** @typedef {Result & { root: string, sources: InstanceType<typeof Sources>, baselined: number, fixed: Entry[], isRecheck?: boolean }} Report */

/**
 * @param {Project} project
 * @returns {string | undefined}
 */
function baselineFile({ options, baseline = 'millrace.baseline.json' }) {
  return baseline === false ? undefined : path.resolve(options.root, baseline);
}

/**
 * @param {string} root
 * @param {Diagnostic[]} [diagnostics] which may tell of a folder that could not be searched
 */
function noFiles(root, diagnostics = []) {
  const unreadable = diagnostics.find(({ code }) => code === 'unreadable-file');
  const isFlow = fs.existsSync(path.join(root, '.flowconfig'));
  const wanted = isFlow ? 'a file needs a @flow comment, or the .flowconfig all=true' : 'it looks for JavaScript files';
  const hint = unreadable ? `${unreadable.file}: ${unreadable.message}` : wanted;
  return failure('NO_FILES', `found no file to check in ${root} (${hint})`);
}

/** @param {Diagnostic[]} diagnostics */
function withCounts(diagnostics) {
  const errorCount = diagnostics.filter(({ severity }) => severity === 'error').length;
  return { diagnostics, errorCount, warningCount: diagnostics.length - errorCount };
}

/**
 * @param {Project} project
 * @param {Result} result
 * @returns {Report}
 */
function makeReport(project, { diagnostics, stats }) {
  const { root } = project.options;
  if (stats.files === 0) throw noFiles(root, diagnostics);
  const sources = new Sources(root);
  const real = diagnostics.filter((diagnostic) => !isAboutTestGlobal(diagnostic, sources, project.isTestFile));
  const file = baselineFile(project);
  const report = { ...withCounts(real), stats, root, sources, baselined: 0, fixed: [] };
  if (!file || (project.baseline === undefined && !fs.existsSync(file))) return report;
  const { compareWithBaseline, readBaseline } = require('./baseline');
  const { fresh, fixed } = compareWithBaseline(real, readBaseline(file), sources);
  return { ...report, ...withCounts(fresh), baselined: real.length - fresh.length, fixed };
}

/**
 * Drops the imports that we could not resolve and the tool can, through a plugin or a setting that we do not read.
 * @param {Report} report
 * @param {(specifier: string, importer: string) => boolean | Promise<boolean>} toolResolves
 * @returns {Promise<Report>}
 */
async function excuseImports(report, toolResolves) {
  const unresolved = report.diagnostics.filter(({ code }) => code === 'cannot-resolve-module');
  if (unresolved.length === 0) return report;
  const excused = new Set();
  await Promise.all(
    unresolved.map(async (diagnostic) => {
      const specifier = /(['"`])(.+?)\1/.exec(report.sources.textAt(diagnostic))?.[2];
      if (specifier && (await toolResolves(specifier, report.sources.pathOf(diagnostic.file))))
        excused.add(diagnostic);
    }),
  );
  return { ...report, ...withCounts(report.diagnostics.filter((diagnostic) => !excused.has(diagnostic))) };
}

module.exports = { baselineFile, excuseImports, makeReport, noFiles };
