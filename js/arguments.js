// Checks the arguments of the public interface, and puts them in the form that the addon takes.
'use strict';
const path = require('node:path');
const { isMap, isRegExp, isUint8Array } = require('node:util').types;

/** @typedef {{ paths: string[], contents: Array<string | Uint8Array | null> }} Files */

/**
 * A record: not an array, a promise, a set or the like.
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
function isRecord(value) {
  return /^\[object (Object|Module)\]$/.test(Object.prototype.toString.call(value));
}

/** @param {unknown} value */
function describe(value) {
  if (value === null || value === undefined) return String(value);
  if (typeof value !== 'object') return `a ${typeof value}`;
  return Array.isArray(value) ? 'an array' : `an instance of ${value.constructor?.name ?? 'Object'}`;
}

/**
 * @param {unknown} file
 * @param {string} place
 * @returns {string}
 */
function readPath(file, place) {
  if (typeof file !== 'string') throw new TypeError(`A path in ${place} must be a string, not ${describe(file)}.`);
  if (file === '' || file.includes('\0')) throw new TypeError(`${JSON.stringify(file)} in ${place} is not a path.`);
  return file;
}

/**
 * No option may be null, so what JSON would drop or mangle, such as a function or a URL, is rejected by name.
 * @this {Record<string, unknown>}
 * @param {string} key
 */
function toJsonValue(key) {
  const value = this[key];
  if (isRegExp(value)) return { source: value.source, flags: value.flags };
  if (['function', 'symbol', 'bigint'].includes(typeof value)) return null;
  return typeof value !== 'object' || Array.isArray(value) || isRecord(value) ? value : null;
}

/**
 * The options as JSON. The addon judges their names and values, as it does those of a configuration file.
 * @param {unknown} options
 */
function readOptions(options = {}) {
  if (!isRecord(options)) throw new TypeError(`The argument "options" must be an object, not ${describe(options)}.`);
  const root = typeof options.root === 'string' && options.root !== '' ? path.resolve(options.root) : options.root;
  const isFromHere = root === undefined && typeof options.cacheDir === 'string' && options.cacheDir !== '';
  const cacheDir = isFromHere ? path.resolve(String(options.cacheDir)) : options.cacheDir;
  return { json: JSON.stringify({ ...options, root, cacheDir }, toJsonValue), hasRoot: root !== undefined };
}

/**
 * @param {unknown} map
 * @param {'files' | 'changes'} name Only changes may be null.
 * @returns {Files}
 */
function readFiles(map, name) {
  if (!isMap(map) && !isRecord(map)) {
    throw new TypeError(`The argument "${name}" must be an object or a Map, not ${describe(map)}.`);
  }
  /** @type {Files} */
  const files = { paths: [], contents: [] };
  for (const [file, content] of isMap(map) ? map : Object.entries(map)) {
    files.paths.push(readPath(file, `"${name}"`));
    if (typeof content === 'string' || isUint8Array(content) || (content === null && name === 'changes')) {
      files.contents.push(content);
    } else {
      const expected = name === 'changes' ? 'a string, a Uint8Array or null' : 'a string or a Uint8Array';
      throw new TypeError(`${name}[${JSON.stringify(file)}] must be ${expected}, not ${describe(content)}.`);
    }
  }
  return files;
}

/**
 * @param {unknown} paths
 * @returns {Files}
 */
function readPaths(paths) {
  if (!Array.isArray(paths)) throw new TypeError(`The argument "paths" must be an array, not ${describe(paths)}.`);
  return { paths: Array.from(paths, (file) => readPath(file, '"paths"')), contents: [] };
}

/**
 * @param {unknown} call
 * @returns {AbortSignal | undefined}
 */
function readSignal(call = {}) {
  if (!isRecord(call)) throw new TypeError(`The argument "call" must be an object, not ${describe(call)}.`);
  const unknown = Object.keys(call).find((key) => key !== 'signal');
  if (unknown !== undefined) throw new TypeError(`The argument "call" has no option called ${JSON.stringify(unknown)}.`);
  // Not `instanceof`: test runners give each file an AbortSignal of its own.
  const signal = /** @type {AbortSignal | undefined} */ (call.signal);
  if (signal === undefined || (typeof signal?.aborted === 'boolean' && typeof signal.addEventListener === 'function')) {
    return signal;
  }
  throw new TypeError(`The option "signal" must be an AbortSignal, not ${describe(signal)}.`);
}

module.exports = { readFiles, readOptions, readPaths, readSignal };
