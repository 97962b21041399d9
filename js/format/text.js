// Text for a terminal: made safe to print, measured in columns, and coloured.
'use strict';

// Control characters could drive the terminal, and bidirectional overrides could reorder what it shows.
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/gu;
const ZERO_WIDTH = /^[\p{Mn}\p{Me}\p{Default_Ignorable_Code_Point}]+$/u;
const WIDE_EMOJI = /\p{Emoji_Presentation}|\p{Emoji}\ufe0f/u;
const WIDE_EAST_ASIAN =
  /^[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\ua960-\ua97f\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{1b000}-\u{1b2ff}\u{20000}-\u{3fffd}]/u;

/** @type {Intl.Segmenter | undefined} */
let segmenter;

/**
 * Spells out the characters that are not safe to print, line breaks among them.
 * @param {string} text
 */
function printable(text) {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/**
 * How many columns a terminal gives to printable text.
 * @param {string} text
 */
function displayWidth(text) {
  if (/^[ -~]*$/.test(text)) return text.length;
  segmenter ??= new Intl.Segmenter();
  let width = 0;
  for (const { segment } of segmenter.segment(text)) {
    if (!ZERO_WIDTH.test(segment)) width += WIDE_EAST_ASIAN.test(segment) || WIDE_EMOJI.test(segment) ? 2 : 1;
  }
  return width;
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

module.exports = { counted, displayWidth, palette, printable, wantsColour };
