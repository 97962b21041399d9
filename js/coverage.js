// The result of `Checker.coverage`, from the addon's rows.
'use strict';

/** @typedef {[file: string, expressions: number, untyped: number, unsupported: number]} Row */

/**
 * @param {Row[]} rows
 * @returns {import('../index').Coverage}
 */
function toCoverage(rows) {
  const files = rows.map(([file, expressions, untyped, unsupported]) => ({ file, expressions, untyped, unsupported }));
  files.sort((one, other) => (one.file < other.file ? -1 : 1));
  /** @param {keyof import('../index').Counts} count */
  const sum = (count) => files.reduce((total, file) => total + file[count], 0);
  return { files, total: { expressions: sum('expressions'), untyped: sum('untyped'), unsupported: sum('unsupported') } };
}

module.exports = { toCoverage };
