// millrace/jest: a globalSetup module that checks the project before any test runs.
'use strict';
const { readable } = require('../format/readable');
const { wantsColour } = require('../format/text');
const { excuseImports } = require('../session/report');
const { Session } = require('../session/session');
const { projectFor, validateOptions } = require('../session/tool-options');
const { impliedBy, resolverOf, testFileMatcher } = require('./resolution');

/** @import { Config } from '@jest/types' */
/** @import { PluginOptions } from '../session/options' */

/**
 * Jest keeps this module loaded under --watch, and so these stay warm between its runs.
 * @type {Map<string, InstanceType<typeof Session>>}
 */
const watching = new Map();

/**
 * @param {PluginOptions} options
 * @param {Partial<Config.GlobalConfig>} globalConfig
 * @param {Partial<Config.ProjectConfig>} projectConfig
 */
async function checkProject(options, globalConfig, projectConfig) {
  const isWatch = Boolean(globalConfig.watch || globalConfig.watchAll);
  const project = projectFor(options, impliedBy(globalConfig, projectConfig));
  project.isTestFile = testFileMatcher(project.options.root, projectConfig);
  const key = JSON.stringify(project);
  const session = watching.get(key) ?? new Session(project);
  const outcome = await session.rescan();
  if (isWatch) watching.set(key, session);
  else await session.close();

  const report = outcome.report && (await excuseImports(outcome.report, resolverOf(projectConfig)));
  const text = report ? readable(report, { colour: wantsColour(process.stderr.isTTY) }) : outcome.failure;
  const fails = options.failOnError !== false && report?.errorCount !== 0;
  // After a globalSetup that throws, Jest's watch mode never starts another run.
  if (fails && !isWatch) {
    const message = `Millrace stopped the test run.\n\n${text}`;
    // Jest prints the stack alone.
    throw Object.assign(new Error(message), { stack: message });
  }
  if (isWatch || !report || report.diagnostics.length > 0 || report.fixed.length > 0) {
    process.stderr.write(`\nMillrace: ${text}\n\n`);
  }
}

/**
 * @param {PluginOptions} options
 * @returns {(globalConfig?: object, projectConfig?: object) => Promise<void>} a globalSetup function
 */
function withOptions(options) {
  validateOptions(options);
  return (globalConfig = {}, projectConfig = {}) => checkProject(options, globalConfig, projectConfig);
}

module.exports = Object.assign(withOptions({}), { withOptions });
