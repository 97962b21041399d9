// The baseline: diagnostics that are known and accepted. An entry holds source text and no position, so it survives
// its line moving, and a message is no part of it, so it survives our rewording one.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { failure } = require('../failure');
const { readText } = require('./sources');

/** @import { Diagnostic } from '../../index' */
/** @import { Report } from './report' */

/**
 * @typedef {object} Entry
 * @property {string} file
 * @property {string} code
 * @property {string} source the line, or on a long line the part near the range
 * @property {string} at what the range covers of that line
 * @property {number} count
 */

const VERSION = 1;
const KEPT_AROUND = 100;

/** @param {string} text */
const squeeze = (text) => text.trim().replace(/\s+/g, ' ');
/** @param {Entry} entry */
const keyOf = ({ file, code, source, at }) => JSON.stringify([file, code, source, at]);

/**
 * @param {Diagnostic} diagnostic
 * @param {Report['sources']} sources
 * @returns {Entry}
 */
function entryFor(diagnostic, sources) {
  const { file, code, start } = diagnostic;
  const line = sources.lines(file)[start.line - 1] ?? '';
  const before = line.slice(0, start.column - 1).slice(-KEPT_AROUND);
  const source = squeeze(before + line.slice(start.column - 1, start.column - 1 + KEPT_AROUND));
  return { file, code, source, at: squeeze(sources.textAt(diagnostic).slice(0, KEPT_AROUND)), count: 1 };
}

/** @param {any} entry */
function isEntry(entry) {
  const hasTexts = ['file', 'code', 'source', 'at'].every((field) => typeof entry?.[field] === 'string');
  return hasTexts && Number.isInteger(entry.count) && entry.count > 0;
}

/**
 * @param {string} file
 * @returns {Entry[]}
 */
function readBaseline(file) {
  /** @param {string} reason */
  const unusable = (reason) => failure('BASELINE', `cannot use the baseline ${file}: ${reason}`);
  let baseline;
  try {
    baseline = JSON.parse(readText(file));
  } catch (error) {
    throw unusable(/** @type {Error} */ (error).message);
  }
  if (baseline?.version !== VERSION) {
    throw unusable(
      `its format version is ${JSON.stringify(baseline?.version) ?? 'missing'}, and this Millrace reads ${VERSION}`,
    );
  }
  if (!Array.isArray(baseline.entries)) throw unusable('"entries" is not a list');
  const malformed = baseline.entries.findIndex((/** @type {unknown} */ entry) => !isEntry(entry));
  if (malformed >= 0) throw unusable(`entry ${malformed + 1} is malformed`);
  return baseline.entries;
}

/**
 * @param {Entry[]} entries
 * @returns {Map<string, Entry>} copies, with equal entries added up
 */
function tally(entries) {
  const byKey = new Map();
  for (const entry of entries) {
    const key = keyOf(entry);
    byKey.set(key, { ...entry, count: entry.count + (byKey.get(key)?.count ?? 0) });
  }
  return byKey;
}

/**
 * Writes one sorted line an entry, so that the file merges well, and replaces the old file in one step.
 * @param {string} file
 * @param {Entry[]} entries
 */
function writeBaseline(file, entries) {
  const lines = [...tally(entries).values()].map((entry) => `\n    ${JSON.stringify(entry)}`).sort();
  const text = `{\n  "version": ${VERSION},\n  "entries": [${lines.join(',')}\n  ]\n}\n`;
  const target = fs.existsSync(file) ? fs.realpathSync(file) : file;
  const partial = path.join(path.dirname(target), `.${path.basename(target)}.${process.pid}.tmp`);
  try {
    fs.writeFileSync(partial, text, { flush: true });
    fs.renameSync(partial, target);
  } catch (error) {
    if (fs.existsSync(partial)) fs.rmSync(partial);
    throw failure('BASELINE', `cannot write the baseline ${file}: ${/** @type {Error} */ (error).message}`);
  }
}

/**
 * @param {Diagnostic[]} diagnostics
 * @param {Entry[]} entries
 * @param {Report['sources']} sources
 * @returns {{ fresh: Diagnostic[], fixed: Entry[] }} what the baseline lacks, and what it holds in vain
 */
function compareWithBaseline(diagnostics, entries, sources) {
  const unmatched = tally(entries);
  const fresh = diagnostics.filter((diagnostic) => {
    const entry = unmatched.get(keyOf(entryFor(diagnostic, sources)));
    if (!entry?.count) return true;
    entry.count--;
    return false;
  });
  return { fresh, fixed: [...unmatched.values()].filter(({ count }) => count > 0) };
}

module.exports = { compareWithBaseline, entryFor, readBaseline, writeBaseline };
