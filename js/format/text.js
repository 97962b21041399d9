// Text for a terminal: made safe to print and coloured.
'use strict';

// Control characters could drive the terminal, and bidirectional overrides could reorder what it shows.
// eslint-disable-next-line no-control-regex
const UNPRINTABLE = /[\0-\x1f\x7f-\x9f\ud800-\udfff\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/gu;

/**
 * Spells out the characters that are not safe to print, line breaks among them.
 * @param {string} text
 */
function printable(text) {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/**
 * @param {number} count
 * @param {string} noun
 */
function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** @typedef {Record<'error' | 'warning' | 'note' | 'success' | 'strong' | 'faint', (text: string) => string>} Palette */

/**
 * @param {boolean} colour
 * @returns {Palette}
 */
function palette(colour) {
  /** @type {(codes: string) => (text: string) => string} */
  const style = (codes) => (text) => (colour ? `\x1b[${codes}m${text}\x1b[0m` : text);
  return {
    error: style('1;31'),
    warning: style('1;33'),
    note: style('36'),
    success: style('32'),
    strong: style('1'),
    faint: style('2'),
  };
}

/**
 * @param {boolean | undefined} isTerminal
 * @returns {boolean}
 */
function wantsColour(isTerminal) {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return Boolean(isTerminal) && TERM !== 'dumb';
}

module.exports = { counted, palette, printable, wantsColour };
