// `millrace type-at FILE LINE COLUMN`: prints the type at a place, for scripts.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { Checker } = require('../../index');
const { failure } = require('../failure');
const { rootForTool } = require('../session/paths');
const { readText } = require('../session/sources');
const { EXIT, print } = require('./output');

/**
 * @param {string} name
 * @param {string} text
 */
function readCount(name, text) {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw failure('USAGE', `${name} must be a whole number from 1, not ${JSON.stringify(text)}`);
}

/** @param {string} given */
function readSource(given) {
  try {
    return { text: readText(given), file: fs.realpathSync(given) };
  } catch (error) {
    throw failure('USAGE', `cannot read ${given}: ${/** @type {Error} */ (error).message}`);
  }
}

/** @param {import('./arguments').CommandLine} line */
function typeAt({ operands, flags }) {
  if (operands.length !== 3) throw failure('USAGE', 'type-at takes a file, a line and a column');
  const at = { line: readCount('the line', operands[1]), column: readCount('the column', operands[2]) };
  const { file, text } = readSource(path.resolve(operands[0]));
  // The file and what it imports are enough, however large the project. That part must not replace the whole's cache.
  const checker = new Checker({ root: rootForTool(path.dirname(file)), mode: flags.mode, cacheDir: false });
  checker.checkSync({ [file]: text });
  const found = checker.typeAt(file, at);
  if (flags.json) print(JSON.stringify(found));
  else if (found) print(found.type);
  return EXIT.clean;
}

module.exports = { typeAt };
