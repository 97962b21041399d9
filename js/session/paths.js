// Paths, and finding the root of the project that a folder belongs to.
'use strict';
const fs = require('node:fs');
const path = require('node:path');

const CONFIG_FILES = ['.flowconfig', 'millrace.config.json'];

/**
 * @param {string} from
 * @param {string} to
 * @returns {string} with forward slashes
 */
const relativePath = (from, to) => path.relative(from, to).replaceAll(path.sep, '/');

/**
 * Whether `file` is `folder` or lies under it.
 * @param {string} folder
 * @param {string} file
 */
function isInside(folder, file) {
  const relative = relativePath(folder, file);
  return relative !== '..' && !relative.startsWith('../') && !path.isAbsolute(relative);
}

/**
 * The nearest folder at or above `start`, within its repository, that holds one of these files.
 * @param {string} start
 * @param {string[]} names
 * @returns {string | undefined}
 */
function nearestWith(start, names) {
  for (let folder = start; ; folder = path.dirname(folder)) {
    if (names.some((name) => fs.existsSync(path.join(folder, name)))) return folder;
    const isTop = folder === path.dirname(folder) || fs.existsSync(path.join(folder, '.git'));
    if (isTop) return undefined;
  }
}

/** @param {string} folder */
const configuredRoot = (folder) => nearestWith(folder, CONFIG_FILES);

/**
 * A tool's own root is often only `src/`, so without a configuration its package is the project.
 * @param {string} folder
 */
const rootForTool = (folder) => configuredRoot(folder) ?? nearestWith(folder, ['package.json']) ?? folder;

module.exports = { configuredRoot, isInside, relativePath, rootForTool };
