// Diagnostics for people: each with its place, message, code frame and related places, then a summary.
'use strict';
const path = require('node:path');
const { isInside } = require('../session/paths');
const { counted, palette, printable } = require('./text');

/** @import { Diagnostic, Location } from '../../index' */
/** @import { Report } from '../session/report' */
/** @import { Palette } from './text' */

const PLAIN = palette(false);
/** @type {WeakMap<Report, Map<string, string>>} Working out paths is otherwise much of the time that printing takes. */
const SHOWN_PATHS = new WeakMap();

/**
 * A path that a terminal can open: from the working folder when that is near, else absolute.
 * @param {Report} report
 * @param {string} file
 */
function displayPath(report, file) {
  let shown = SHOWN_PATHS.get(report);
  if (!shown) SHOWN_PATHS.set(report, (shown = new Map()));
  const known = shown.get(file);
  if (known !== undefined) return known;
  const [cwd, absolute] = [process.cwd(), report.sources.pathOf(file)];
  const isNear = isInside(cwd, report.root) || isInside(report.root, cwd);
  const text = printable(isNear ? path.relative(cwd, absolute) : absolute);
  shown.set(file, text);
  return text;
}

/**
 * @param {Report} report
 * @param {Location} location
 */
const place = (report, { file, start }) => `${displayPath(report, file)}:${start.line}:${start.column}`;

/** @param {string} message */
const messageText = (message) => message.split('\n').map(printable).join('\n  ');

/**
 * @param {Diagnostic} diagnostic
 * @param {Palette} [colours]
 */
function headline({ message, code }, colours = PLAIN) {
  return `${messageText(message)} ${colours.faint(`[${code}]`)}`;
}

/**
 * The diagnostic's code frame, then each related place with its own.
 * @param {Report} report
 * @param {Diagnostic} diagnostic
 * @param {Palette} [colours]
 */
function details(report, diagnostic, colours = PLAIN) {
  const { codeFrame } = require('./frame');
  const { sources } = report;
  const rows = codeFrame(sources.lines(diagnostic.file), diagnostic, {
    context: 1,
    colours,
    tone: diagnostic.severity,
  });
  for (const related of diagnostic.related) {
    const frame = codeFrame(sources.lines(related.file), related, { context: 0, colours, tone: 'note' });
    rows.push(`  ${colours.note(place(report, related))}: ${messageText(related.message)}`);
    rows.push(...frame.map((row) => `    ${row}`));
  }
  return rows.join('\n');
}

/**
 * @param {Report} report
 * @param {Diagnostic} diagnostic
 * @param {Palette} [colours]
 */
function describe(report, diagnostic, colours = PLAIN) {
  const { severity } = diagnostic;
  const heading = `${colours.strong(place(report, diagnostic))}: ${colours[severity](severity)}`;
  return `${heading}: ${headline(diagnostic, colours)}\n${details(report, diagnostic, colours)}`.trimEnd();
}

/**
 * @param {Report} report
 * @param {Palette} [colours]
 */
function summary({ errorCount, warningCount, baselined, stats, isRecheck }, colours = PLAIN) {
  const errors = errorCount > 0 ? colours.error(`Found ${counted(errorCount, 'error')}`) : colours.success('No errors');
  const warnings = warningCount > 0 ? ` and ${colours.warning(counted(warningCount, 'warning'))}` : '';
  const notes = [`${counted(stats.files, 'file')}`];
  if (isRecheck && stats.checked < stats.files) notes.push(`${stats.checked} checked`);
  if (baselined > 0) notes.push(`${baselined} in the baseline`);
  return `${errors}${warnings} ${colours.faint(`(${notes.join(', ')})`)}`;
}

/**
 * Lists the baseline's entries that no longer occur; the empty string if there are none.
 * @param {Report} report
 */
function fixedNotice(report) {
  if (report.fixed.length === 0) return '';
  const entries = report.fixed.map(({ file, code, source, count }) => {
    const times = count > 1 ? ` (${count} times)` : '';
    return `  ${displayPath(report, file)}: ${printable(`${source} [${code}]`)}${times}`;
  });
  return ['Fixed since the baseline was written (drop them with "millrace baseline --prune"):', ...entries].join('\n');
}

/**
 * @param {Report} report
 * @param {{ colour?: boolean, limit?: number }} [options] `limit` is the most diagnostics to show
 */
function readable(report, { colour = false, limit = Infinity } = {}) {
  const colours = palette(colour);
  const { diagnostics } = report;
  const errorsFirst = () => diagnostics.toSorted((a, b) => a.severity.localeCompare(b.severity)).slice(0, limit);
  const hidden = diagnostics.length - limit;
  const parts = (hidden > 0 ? errorsFirst() : diagnostics).map((diagnostic) => describe(report, diagnostic, colours));
  if (hidden > 0) parts.push(`… and ${hidden} more. "millrace check" lists them all.`);
  return [...parts, fixedNotice(report), summary(report, colours)].filter(Boolean).join('\n\n');
}

module.exports = { describe, details, fixedNotice, headline, readable, summary };
