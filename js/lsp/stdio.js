// Standard input and output, past Node's streams where that is possible: they take a quarter of a hover's time.
'use strict';
const fs = require('node:fs');
const { Socket } = require('node:net');

const [STDIN, STDOUT] = [0, 1];
const CHUNK_BYTES = 64 << 10;
const IS_POSIX = process.platform !== 'win32';

/**
 * @param {(chunk: Buffer) => void} take
 * @returns {import('node:stream').Readable} it tells when the input ends or fails
 */
function readInput(take) {
  const source = IS_POSIX ? fs.fstatSync(STDIN) : undefined;
  if (!source?.isFIFO() && !source?.isSocket()) return process.stdin.on('data', take);
  const buffer = Buffer.alloc(CHUNK_BYTES);
  /** @param {number} length */
  const callback = (length) => {
    take(Buffer.from(buffer.subarray(0, length)));
    return true;
  };
  const options = { fd: STDIN, readable: true, writable: false, onread: { buffer, callback } };
  return new Socket(options);
}

/**
 * What cannot be written at once goes through `process.stdout`, which queues it or reports the failure.
 * @param {string} text
 */
function writeOutput(text) {
  let written = 0;
  try {
    if (IS_POSIX && process.stdout.writableLength === 0) written = fs.writeSync(STDOUT, text);
  } catch {
    // The stream tries again, and reports what still fails.
  }
  if (written < Buffer.byteLength(text)) process.stdout.write(Buffer.from(text).subarray(written));
}

module.exports = { readInput, writeOutput };
