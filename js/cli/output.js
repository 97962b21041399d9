// Writes to the standard streams, completely and before returning, so that the process may exit at once.
'use strict';
const fs = require('node:fs');
const { failure } = require('../failure');

const EXIT = { clean: 0, failure: 1, typeErrors: 2 };
const [STDOUT, STDERR] = /** @type {const} */ ([1, 2]);
const PIPE_WAIT_MS = 2;

/** @param {1 | 2} descriptor */
function isTerminal(descriptor) {
  // The first tests spare loading node:tty, and with it node:net, for a pipe, a file or discarded output.
  const target = fs.fstatSync(descriptor);
  if (!target.isCharacterDevice()) return false;
  const nowhere = process.platform === 'win32' ? undefined : fs.statSync('/dev/null', { throwIfNoEntry: false });
  return target.rdev !== nowhere?.rdev && require('node:tty').isatty(descriptor);
}

/**
 * @param {1 | 2} descriptor
 * @param {string} text
 * @returns {boolean} false if the reader has gone
 */
function write(descriptor, text) {
  // A Windows console needs Node's own conversion from UTF-8.
  if (process.platform === 'win32' && isTerminal(descriptor)) {
    (descriptor === STDOUT ? process.stdout : process.stderr).write(text);
    return true;
  }
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += fs.writeSync(descriptor, bytes, written);
    } catch (error) {
      const { code, message } = /** @type {NodeJS.ErrnoException} */ (error);
      if (code === 'EPIPE' || code === 'EOF' || code === 'ECONNRESET') return false;
      if (code !== 'EAGAIN') throw failure('OUTPUT', `cannot write the output: ${message}`);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PIPE_WAIT_MS);
    }
  }
  return true;
}

/** @param {string} text */
const print = (text) => write(STDOUT, `${text}\n`);
/** @param {string} text */
const printError = (text) => write(STDERR, `${text}\n`);

module.exports = { EXIT, STDERR, STDOUT, isTerminal, print, printError, write };
