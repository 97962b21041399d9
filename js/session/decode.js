// Turns a file's bytes into the same text as src/source/decode.rs does, so that columns agree.
'use strict';
const { isUtf8 } = require('node:buffer');

const SAMPLE = 1024;
/** Bytes read as Latin-1: a run that has the shape of one UTF-8 character. */
const UTF8_SHAPE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

/**
 * Whether the bytes are UTF-16 with each unit's high half at this index: by the mark, or by ASCII's zero halves.
 * @param {Buffer} bytes
 * @param {0 | 1} high
 */
function isUtf16(bytes, high) {
  if (bytes[high] === 0xfe && bytes[1 - high] === 0xff) return true;
  if (bytes[high] !== 0) return false;
  const units = Math.min(bytes.length, SAMPLE) >> 1;
  let ascii = 0;
  for (let at = 0; at < units * 2; at += 2) if (bytes[at + high] === 0 && bytes[at + 1 - high] !== 0) ascii++;
  return ascii * 2 > units;
}

/**
 * A byte that is not UTF-8 is read as Latin-1, and an encoded surrogate as U+FFFD.
 * @param {Buffer} bytes
 */
function decodeMixed(bytes) {
  return bytes.toString('latin1').replace(UTF8_SHAPE, (run) => {
    const character = Buffer.from(run, 'latin1');
    return isUtf8(character) ? character.toString() : run[0] === '\xed' ? '\ufffd' : run;
  });
}

/** @param {Buffer} bytes */
function decode(bytes) {
  const units = bytes.subarray(0, bytes.length - (bytes.length % 2));
  let text;
  if (isUtf16(bytes, 1)) text = units.toString('utf16le');
  else if (isUtf16(bytes, 0)) text = Buffer.from(units).swap16().toString('utf16le');
  else text = isUtf8(bytes) ? bytes.toString() : decodeMixed(bytes);
  return text.replace(/^\ufeff/, '');
}

module.exports = { decode };
