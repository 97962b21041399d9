// What Jest's configuration says about modules, globals and test files.
'use strict';
const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');

/** @import { Config } from '@jest/types' */

/**
 * @param {Partial<Config.GlobalConfig>} globalConfig
 * @param {Partial<Config.ProjectConfig>} projectConfig
 * @returns {import('../session/tool-options').Implied}
 */
function impliedBy({ rootDir, coverageDirectory }, { globals = {} }) {
  return {
    folder: rootDir ?? process.cwd(),
    outputs: coverageDirectory ? [coverageDirectory] : [],
    // moduleNameMapper is no alias: it mostly points at mocks, whose types are not the real module's.
    alias: [],
    globals: Object.keys(globals),
    bundler: true,
  };
}

/**
 * Whether Jest finds an import through `moduleNameMapper`, `modulePaths` or `moduleDirectories`.
 * @param {Partial<Config.ProjectConfig>} projectConfig
 * @returns {(specifier: string) => boolean}
 */
function resolverOf({
  rootDir = '',
  moduleNameMapper = [],
  modulePaths = [],
  moduleDirectories = [],
  moduleFileExtensions = [],
}) {
  const folders = [...modulePaths, ...moduleDirectories].map((folder) => path.resolve(rootDir, folder));
  const endings = ['', ...moduleFileExtensions.map((extension) => `.${extension}`)];
  /** @param {string} file */
  const exists = (file) => endings.some((ending) => fs.existsSync(file + ending));
  return (specifier) =>
    moduleNameMapper.some(([pattern]) => new RegExp(pattern).test(specifier)) ||
    (!specifier.startsWith('.') && folders.some((folder) => exists(path.join(folder, specifier))));
}

/**
 * Recognises the files in which Jest provides its globals.
 * @param {string} root
 * @param {Partial<Config.ProjectConfig>} projectConfig
 * @returns {((file: string) => boolean) | undefined}
 */
function testFileMatcher(
  root,
  { testRunner, testMatch = [], testRegex = [], setupFiles = [], setupFilesAfterEnv = [] },
) {
  /** @type {(file: string) => boolean} */
  let matchesGlobs = () => false;
  try {
    if (testRunner && testMatch.length > 0)
      matchesGlobs = createRequire(testRunner)('jest-util').globsToMatcher(testMatch);
  } catch {
    // A runner of the project's own need not depend on jest-util. Conventional names are still recognised.
  }
  return (file) => {
    const absolute = path.resolve(root, file);
    const isSetup = [...setupFiles, ...setupFilesAfterEnv].includes(absolute);
    return (
      isSetup ||
      matchesGlobs(absolute.replaceAll(path.sep, '/')) ||
      testRegex.some((pattern) => new RegExp(pattern).test(absolute))
    );
  };
}

module.exports = { impliedBy, resolverOf, testFileMatcher };
