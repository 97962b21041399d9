// `millrace coverage`: how much of each file has a type.
'use strict';
const { failure } = require('../failure');
const { printable } = require('../format/text');
const { EXIT, print } = require('./output');
const { projectOf } = require('./project');

/** @import { Counts, Coverage } from '../../index' */

/**
 * A file with no expression counts as wholly typed.
 * @template {Counts} Row
 * @param {Row} row
 */
function withShares(row) {
  const percent = (/** @type {number} */ count) => Math.round((10_000 * count) / (row.expressions || 1)) / 100;
  return { ...row, typedPercent: Number((100 - percent(row.untyped)).toFixed(2)), fallbackPercent: percent(row.unsupported) };
}

/** @param {Coverage} coverage */
function readable({ files, total }) {
  /** @type {(cells: Array<string | number>, name: string) => string} */
  const line = (cells, name) => `${cells.map((cell) => String(cell).padStart(11)).join('')}  ${name}`;
  const rows = [...files, { ...total, file: 'in all' }].map(withShares).map((row) => {
    const shares = [row.typedPercent, row.fallbackPercent].map((share) => `${share.toFixed(2)}%`);
    return line([...shares, row.expressions], printable(row.file));
  });
  return [line(['typed', 'fallback', 'count'], 'file'), ...rows].join('\n');
}

/** @param {import('./arguments').CommandLine} line */
async function coverage(line) {
  const { Checker } = require('../../index');
  const { options } = projectOf(line);
  const { files, total } = await new Checker(options).coverage();
  if (files.length === 0) throw failure('USAGE', `there is no file to measure in ${options.root}`);
  const json = () => JSON.stringify({ files: files.map(withShares), total: withShares(total) }, null, line.flags.pretty ? 2 : 0);
  print(line.flags.json ? json() : readable({ files, total }));
  return EXIT.clean;
}

module.exports = { coverage };
