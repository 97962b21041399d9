// What Vite's configuration says about modules and globals.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { excuseImports } = require('../session/report');
const { definedNames } = require('../session/tool-options');

/** @import { ResolvedConfig } from 'vite' with { 'resolution-mode': 'import' } */
/** @import { Outcome } from '../session/session' */

/**
 * Vite reads `/src` as a path from its root before it tries the file system's.
 * @param {string} root
 * @param {string} replacement
 */
function absoluteReplacement(root, replacement) {
  const fromRoot = replacement.startsWith('/') && fs.existsSync(path.join(root, replacement.split('$')[0]));
  return fromRoot ? path.join(root, replacement) : replacement;
}

/**
 * @param {ResolvedConfig} config
 * @returns {import('../session/tool-options').Implied}
 */
function impliedBy({ root, resolve, build, environments, define, cacheDir, publicDir }) {
  const builds = [build, ...Object.values(environments).map((environment) => environment.build)];
  const outputs = builds.flatMap(({ outDir, rollupOptions }) => [
    outDir,
    ...[rollupOptions.output ?? []].flat().flatMap(({ dir }) => dir ?? []),
  ]);
  return {
    folder: path.resolve(root),
    // The public folder is copied as it is, and mostly holds other people's scripts.
    outputs: [
      ...new Set([...outputs, cacheDir, publicDir].filter(Boolean).map((folder) => path.resolve(root, folder))),
    ],
    alias: resolve.alias
      .filter(({ replacement }) => typeof replacement === 'string' && !replacement.startsWith('/@fs/'))
      .map(({ find, replacement }) => ({ find, replacement: absoluteReplacement(root, replacement) })),
    extensions: resolve.extensions,
    globals: definedNames(Object.keys(define ?? {})),
    bundler: true,
  };
}

/**
 * Drops the imports that Vite's plugins resolve, and those of files in the public folder.
 * @param {Outcome} outcome
 * @param {ResolvedConfig} config
 * @param {(specifier: string, importer: string) => Promise<{ id: string } | null>} resolveId
 * @returns {Promise<Outcome>}
 */
async function excuseViteImports(outcome, { publicDir }, resolveId) {
  if (!outcome.report) return outcome;
  const report = await excuseImports(outcome.report, async (specifier, importer) => {
    if (publicDir && specifier.startsWith('/') && fs.existsSync(path.join(publicDir, specifier))) return true;
    const resolved = await resolveId(specifier, importer.replaceAll(path.sep, '/')).catch(() => null);
    if (!resolved) return false;
    // An alias resolves to its replacement whether or not that file exists.
    const mayBeMissingFile = path.isAbsolute(resolved.id) && !resolved.id.startsWith('/@') && resolved.id !== specifier;
    return !mayBeMissingFile || fs.existsSync(resolved.id.replace(/[?#].*/, ''));
  });
  return { report };
}

module.exports = { excuseViteImports, impliedBy };
