// Joins the options given to a plugin with what its tool's own configuration implies.
'use strict';
const path = require('node:path');
const { isInside, relativePath, rootForTool } = require('./paths');

/** @import { AliasTarget, Options } from '../../index' */
/** @import { PluginOptions } from './options' */

/**
 * What a tool's configuration says about the project.
 * @typedef {object} Implied
 * @property {string} folder the tool's own root
 * @property {string[]} outputs folders that it writes
 * @property {Array<{ find: string | RegExp, replacement: AliasTarget }>} alias
 * @property {string[]} [extensions]
 * @property {string[]} [untypedModules]
 * @property {string[]} globals
 * @property {boolean} [bundler]
 */

/** @param {string} text */
const escapeGlob = (text) => text.replace(/[*?[\]{}]/g, '[$&]');

/**
 * @param {Options['alias']} alias
 * @returns {Implied['alias']}
 */
function aliasList(alias = []) {
  return Array.isArray(alias) ? alias : Object.entries(alias).map(([find, replacement]) => ({ find, replacement }));
}

/**
 * The globals that keys such as `__DEV__`, `process.env.MODE` and `typeof window` bring into being.
 * @param {string[]} keys
 */
function definedNames(keys) {
  return keys
    .map((key) => key.split('.')[0])
    .filter((name) => /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) && name !== 'import');
}

/**
 * Throws at once for a mistake in the options that are ours; the Checker judges the rest.
 * @param {PluginOptions} given
 */
function validateOptions(given) {
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    throw new TypeError("Millrace's options must be an object");
  }
  const { root, baseline, failOnError } = given;
  if (root !== undefined && typeof root !== 'string') throw new TypeError('Millrace\'s option "root" must be a string');
  if (baseline !== undefined && baseline !== false && typeof baseline !== 'string') {
    throw new TypeError('Millrace\'s option "baseline" must be a path or false');
  }
  if (failOnError !== undefined && typeof failOnError !== 'boolean') {
    throw new TypeError('Millrace\'s option "failOnError" must be true or false');
  }
  for (const name of /** @type {const} */ (['exclude', 'extensions', 'globals', 'untypedModules'])) {
    if (!Array.isArray(given[name] ?? []))
      throw new TypeError(`Millrace's option "${name}" must be an array of strings`);
  }
}

/**
 * @param {PluginOptions} given
 * @param {Implied} implied
 * @returns {import('./report').Project}
 */
function projectFor(given, implied) {
  const { baseline, failOnError: _, ...options } = given;
  const root = options.root === undefined ? rootForTool(implied.folder) : path.resolve(implied.folder, options.root);
  // An output folder that holds the tool's root holds sources too.
  const outputs = implied.outputs.filter(
    (folder) => isInside(root, folder) && !isInside(folder, implied.folder) && folder !== root,
  );
  return {
    baseline,
    options: {
      bundler: implied.bundler,
      ...options,
      root,
      cacheDir: options.cacheDir ?? true,
      alias: [...aliasList(options.alias), ...implied.alias],
      exclude: [...(options.exclude ?? []), ...outputs.map((folder) => `./${escapeGlob(relativePath(root, folder))}/**`)],
      extensions: [...(options.extensions ?? []), ...(implied.extensions ?? []).filter((text) => /^\.\w/.test(text))],
      globals: [...(options.globals ?? []), ...implied.globals],
      untypedModules: [...(options.untypedModules ?? []), ...(implied.untypedModules ?? [])],
    },
  };
}

module.exports = { aliasList, definedNames, escapeGlob, projectFor, validateOptions };
