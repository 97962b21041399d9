// Code frames: the lines of a range, numbered, with the range marked beneath them.
'use strict';
const { printable } = require('./text');

/** @import { Location } from '../../index' */
/** @import { Palette } from './text' */

const TAB = '    ';
/** A longer line is cut to a window around the range. */
const MAX_LINE = 140;
const KEPT_BEFORE_RANGE = 40;
const MAX_MARKED_LINES = 3;

/** @param {string} text */
const shown = (text) => printable(text.replaceAll('\t', TAB));
/** @param {string} text */
const displayWidth = (text) => (/^[ -~]*$/.test(text) ? text.length : require('./width').displayWidth(text));

/**
 * Moves an index off the middle of a surrogate pair.
 * @param {string} text
 * @param {number} index
 */
const boundary = (text, index) => (/[\udc00-\udfff]/.test(text[index] ?? '') ? Math.max(0, index - 1) : index);

/**
 * Splits a line into what is shown before, in and after the part from `from` to `to`.
 * @param {string} text
 * @param {number} from
 * @param {number} to
 */
function excerpt(text, from, to) {
  const fits = text.length <= MAX_LINE || to <= MAX_LINE;
  const left = fits ? 0 : boundary(text, Math.max(0, from - KEPT_BEFORE_RANGE));
  const right = boundary(text, left + MAX_LINE);
  return [
    (left > 0 ? '…' : '') + shown(text.slice(left, from)),
    shown(text.slice(from, Math.min(to, right))),
    shown(text.slice(Math.min(to, right), right)) + (right < text.length ? '…' : ''),
  ];
}

/**
 * @param {string[]} lines the file's lines; none if it cannot be read
 * @param {Location} range
 * @param {{ context: number, colours: Palette, tone: keyof Palette }} style
 * @returns {string[]} the frame's rows
 */
function codeFrame(lines, { start, end }, { context, colours, tone }) {
  if (start.line > lines.length) return [];
  const endLine = end.column === 1 && end.line > start.line ? end.line - 1 : end.line;
  const lastMarked = Math.min(endLine, start.line + MAX_MARKED_LINES - 1, lines.length);
  let first = Math.max(1, start.line - context);
  let last = lastMarked < endLine ? lastMarked : Math.min(lines.length, lastMarked + context);
  while (first < start.line && lines[first - 1].trim() === '') first++;
  while (last > lastMarked && lines[last - 1].trim() === '') last--;

  const digits = String(last).length;
  /** @param {number | ''} number */
  const gutter = (number) => colours.faint(`${String(number).padStart(digits)} |`);
  const rows = [];
  for (let number = first; number <= last; number++) {
    const text = lines[number - 1];
    if (number < start.line || number > lastMarked) {
      rows.push(`  ${gutter(number)} ${excerpt(text, 0, 0).join('')}`.trimEnd());
      continue;
    }
    const from = number === start.line ? start.column - 1 : Math.max(0, text.search(/\S/));
    const to = number === end.line ? Math.max(from, end.column - 1) : text.length;
    const [before, marked, after] = excerpt(text, from, to);
    rows.push(`${colours[tone]('>')} ${gutter(number)} ${before}${marked}${after}`.trimEnd());
    if (marked === '' && number > start.line) continue;
    const carets = '^'.repeat(Math.max(1, displayWidth(marked)));
    rows.push(`  ${gutter('')} ${' '.repeat(displayWidth(before))}${colours[tone](carets)}`);
  }
  if (lastMarked < endLine) rows.push(`  ${gutter('')} …`);
  return rows;
}

module.exports = { codeFrame };
