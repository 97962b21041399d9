// Prints figures as Markdown tables, ready for the docs.
'use strict';
const os = require('node:os');

/**
 * Three significant digits, or more for a large whole number. What was not measured is a dash.
 * @param {number} value
 * @param {string} [unit] with its space, if it takes one
 */
function figure(value, unit = '') {
  if (!Number.isFinite(value)) return '-';
  const digits = Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return `${value.toLocaleString('en-US', digits)}${unit}`;
}

/** @type {(part: number, whole: number) => string} */
const percent = (part, whole) => (whole === 0 ? '-' : `${((100 * part) / whole).toFixed(1)}%`);

/**
 * The first row's keys head the columns.
 * @param {Array<Record<string, string | number>>} rows
 */
function printTable(rows) {
  if (rows.length === 0) return;
  const heads = Object.keys(rows[0]);
  const cells = rows.map((row) => heads.map((head) => row[head] ?? ''));
  const texts = cells.map((row) => row.map((cell) => (typeof cell === 'number' ? figure(cell) : cell)));
  const widths = heads.map((head, at) => Math.max(3, head.length, ...texts.map((row) => row[at].length)));
  const lines = [heads, widths.map((width) => '-'.repeat(width)), ...texts];
  for (const line of lines) console.log(`| ${line.map((text, at) => text.padEnd(widths[at])).join(' | ')} |`);
  console.log();
}

function printMachine() {
  const processor = os.cpus()[0]?.model ?? os.arch();
  console.log(`${os.availableParallelism()} cores of ${processor}, ${os.type()}, Node ${process.version}\n`);
}

module.exports = { figure, percent, printMachine, printTable };
