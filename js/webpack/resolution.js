// What webpack's configuration says about modules and globals.
'use strict';
const path = require('node:path');
const { aliasList, definedNames, escapeGlob } = require('../session/tool-options');

/** @import { Compilation, Compiler } from 'webpack' */

/** The module variables of webpack's documentation. */
const WEBPACK_GLOBALS = [
  ...['__non_webpack_require__', '__resourceQuery', '__system_context__', '__webpack_base_uri__'],
  ...['__webpack_chunk_load__', '__webpack_exports_info__', '__webpack_get_script_filename__', '__webpack_hash__'],
  ...['__webpack_init_sharing__', '__webpack_is_included__', '__webpack_layer__', '__webpack_module__'],
  ...['__webpack_modules__', '__webpack_nonce__', '__webpack_public_path__', '__webpack_require__'],
  ...['__webpack_runtime_id__', '__webpack_share_scopes__'],
];

/**
 * @param {Compiler} compiler
 * @returns {import('../session/tool-options').Implied}
 */
function impliedBy({ context, options }) {
  const { resolve, output, externals, plugins } = options;
  const external = [externals ?? []].flat().flatMap((item) => {
    if (typeof item === 'string') return [item];
    return typeof item === 'object' && !(item instanceof RegExp) ? Object.keys(item) : [];
  });
  // DefinePlugin and ProvidePlugin both keep their names in `definitions`.
  const defined = plugins.flatMap((plugin) => Object.keys(Object(plugin).definitions ?? {}));
  return {
    folder: context,
    // A path such as dist/[fullhash] varies below its fixed part.
    outputs: output.path ? [path.resolve(output.path.replace(/[^/\\]*\[(full)?hash.*/, ''))] : [],
    alias: Array.isArray(resolve.alias)
      ? resolve.alias.map(({ name, alias, onlyModule }) => ({
          find: onlyModule ? `${name}$` : name,
          replacement: alias,
        }))
      : aliasList(resolve.alias || []),
    extensions: resolve.extensions,
    untypedModules: external.map(escapeGlob),
    globals: [...WEBPACK_GLOBALS, ...definedNames(defined)],
    bundler: true,
  };
}

/**
 * Whether webpack finds an import: it did in this compilation, or its resolver would for a file outside the bundle.
 * @param {Compilation} compilation
 * @returns {(specifier: string, importer: string) => Promise<boolean>}
 */
function resolverOf({ modules, moduleGraph, resolverFactory }) {
  /** @type {Map<string, import('webpack').Module> | undefined} */
  let byFile;
  return async (specifier, importer) => {
    byFile ??= new Map([...modules].map((module) => [module.nameForCondition() ?? '', module]));
    const module = byFile.get(importer);
    const connections = module ? [...moduleGraph.getOutgoingConnections(module)] : [];
    if (connections.some(({ dependency }) => Object(dependency).request === specifier)) return true;
    const resolver = resolverFactory.get('normal', { dependencyType: 'commonjs' });
    return new Promise((settle) =>
      resolver.resolve({}, path.dirname(importer), specifier, {}, (error) => settle(!error)),
    );
  };
}

module.exports = { impliedBy, resolverOf };
