// `millrace coverage`: how much of each file has a type.
'use strict';
const { printable } = require('../format/text');
const { noFiles } = require('../session/report');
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
  const typedPercent = Number((100 - percent(row.untyped)).toFixed(2));
  return { ...row, typedPercent, unsupportedPercent: percent(row.unsupported) };
}

/** @param {Coverage} coverage */
function readable({ files, total }) {
  /** @type {(cells: Array<string | number>, name: string) => string} */
  const line = (cells, name) => `${cells.map((cell) => String(cell).padStart(13)).join('')}  ${name}`;
  const rows = [...files, { ...total, file: 'in all' }].map(withShares).map((row) => {
    const shares = [row.typedPercent, row.unsupportedPercent].map((share) => `${share.toFixed(2)}%`);
    return line([...shares, row.expressions], printable(row.file));
  });
  return [line(['typed', 'unsupported', 'expressions'], 'file'), ...rows].join('\n');
}

/** @param {import('./arguments').CommandLine} line */
async function coverage(line) {
  const { Checker } = require('../../index');
  const { options } = projectOf(line);
  const { files, total } = await new Checker(options).coverage();
  if (files.length === 0) throw noFiles(options.root);
  const indent = line.flags.pretty ? 2 : 0;
  const json = () => JSON.stringify({ files: files.map(withShares), total: withShares(total) }, null, indent);
  print(line.flags.json ? json() : readable({ files, total }));
  return EXIT.clean;
}

module.exports = { coverage };
