// The ways in which editors and shells save one text.
'use strict';

const utf16 = (text) => Buffer.from(text, 'utf16le');
const crlf = (text) => text.replaceAll('\n', '\r\n');

const SAVED = {
  'UTF-8 with a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16LE with CRLF': (text) => utf16(`\ufeff${crlf(text)}`),
  'UTF-16BE': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16LE without a mark': utf16,
  CRLF: crlf,
  CR: (text) => text.replaceAll('\n', '\r'),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
};

module.exports = { SAVED };
