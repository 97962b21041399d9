// Measures text in a terminal's columns. Unicode's tables are slow to load, so ASCII text should not come here.
'use strict';

const ZERO_WIDTH = /^[\p{Mn}\p{Me}\p{Default_Ignorable_Code_Point}]+$/u;
const WIDE_EMOJI = /\p{Emoji_Presentation}|\p{Emoji}\ufe0f/u;
const WIDE_EAST_ASIAN =
  /^[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\ua960-\ua97f\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{1b000}-\u{1b2ff}\u{20000}-\u{3fffd}]/u;

/** @type {Intl.Segmenter | undefined} */
let segmenter;

/**
 * How many columns a terminal gives to printable text.
 * @param {string} text
 */
function displayWidth(text) {
  segmenter ??= new Intl.Segmenter();
  let width = 0;
  for (const { segment } of segmenter.segment(text)) {
    if (!ZERO_WIDTH.test(segment)) width += WIDE_EAST_ASIAN.test(segment) || WIDE_EMOJI.test(segment) ? 2 : 1;
  }
  return width;
}

module.exports = { displayWidth };
