// Quick fixes: the name that a misspelt one is nearest to, and a suppression.
'use strict';
const { CodeActionKind } = require('vscode-languageserver/node');
const { toDiagnostic } = require('./diagnostics');
const { fromProtocol, toRange } = require('./positions');

/**
 * @import * as lsp from 'vscode-languageserver/node'
 * @import { TextDocument } from 'vscode-languageserver-textdocument'
 * @import { Diagnostic, Position } from '../../index'
 * @import { Subject } from './server'
 * @typedef {{ title: string, edit: lsp.TextEdit, isPreferred?: boolean }} Fix
 */

const MAX_SPELLINGS = 3;
const MAX_EDITS = 2;
const LETTERS_PER_EDIT = 3;
const LAST_WORD = /(?<![\p{ID_Continue}$#])[\p{ID_Continue}$#]+$/u;
const FIRST_WORD = /^[\p{ID_Continue}$#]+/u;
/** No comment hides these. */
const UNSUPPRESSIBLE = ['parse', 'limit-exceeded', 'internal-error', 'unreadable-file', 'unused-suppression'];

/**
 * How many letters must be added, dropped, changed, or swapped with a neighbour.
 * @param {string} one
 * @param {string} other
 */
function editDistance(one, other) {
  const rows = [Array.from({ length: other.length + 1 }, (_, column) => column)];
  for (let i = 1; i <= one.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= other.length; j++) {
      const changed = rows[i - 1][j - 1] + Number(one[i - 1] !== other[j - 1]);
      const isSwap = i > 1 && j > 1 && one[i - 1] === other[j - 2] && one[i - 2] === other[j - 1];
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, changed, isSwap ? rows[i - 2][j - 2] + 1 : Infinity);
    }
  }
  return rows[one.length][other.length];
}

/**
 * @param {Subject} subject
 * @param {TextDocument} document
 * @param {{ start: Position, end: Position }} place
 * @returns {Fix[]}
 */
function respellings({ project, file }, document, place) {
  const text = document.getText(toRange(place));
  const isAccess = !/[:=(]/.test(text);
  const match = (isAccess ? LAST_WORD : FIRST_WORD).exec(text);
  if (!match || text.includes('\n')) return [];
  const [word, start] = [match[0], { line: place.start.line, column: place.start.column + match.index }];
  const end = { line: start.line, column: start.column + word.length };
  const names = (project.ask('completions', file, end) ?? []).map(({ name }) => name);
  if (names.includes(word)) return [];
  const allowed = Math.min(MAX_EDITS, Math.floor(word.length / LETTERS_PER_EDIT));
  return names
    .filter((name) => Math.abs(name.length - word.length) <= allowed)
    .map((name) => ({ name, distance: editDistance(word.toLowerCase(), name.toLowerCase()) }))
    .filter(({ distance }) => distance <= allowed)
    .sort((one, other) => one.distance - other.distance)
    .slice(0, MAX_SPELLINGS)
    .map(({ name }, rank) => ({
      title: `Change ${word} to ${name}`,
      edit: { range: toRange({ start, end }), newText: name },
      isPreferred: rank === 0,
    }));
}

/**
 * @param {Subject} subject
 * @param {TextDocument} document
 * @param {Diagnostic} diagnostic
 * @returns {Fix[]}
 */
function suppression({ project, file }, document, { code, start }) {
  const style = !UNSUPPRESSIBLE.includes(code) && project.ask('commentStyle', file, { line: start.line, column: 1 });
  if (!style) return [];
  const lineStart = { line: start.line - 1, character: 0 };
  const indent = /^[ \t]*/.exec(document.getText({ start: lineStart, end: { line: start.line, character: 0 } }))?.[0];
  const comment = style === 'jsx' ? `{/* $FlowFixMe[${code}] */}` : `// $FlowFixMe[${code}]`;
  const newText = indent + comment + (document.getText().includes('\r\n') ? '\r\n' : '\n');
  return [{ title: `Suppress ${code} on this line`, edit: { range: { start: lineStart, end: lineStart }, newText } }];
}

/** @type {(one: Position, other: Position) => boolean} */
const isBefore = (one, other) => (one.line - other.line || one.column - other.column) < 0;

/**
 * @param {Subject} subject
 * @param {lsp.CodeActionParams} params
 * @returns {lsp.CodeAction[]}
 */
function codeActions(subject, { range, context }) {
  const [start, end] = [fromProtocol(range?.start), fromProtocol(range?.end)];
  const { project, file, document, uriOf } = subject;
  if (!document || (Array.isArray(context?.only) && !context.only.includes(CodeActionKind.QuickFix))) return [];
  // Some clients send the cursor alone, with the diagnostics of its line.
  const named = Array.isArray(context?.diagnostics) ? context.diagnostics.map((it) => it?.range?.start) : [];
  /** @param {Diagnostic} it */
  const isMeant = (it) =>
    (!isBefore(it.end, start) && !isBefore(end, it.start)) ||
    named.some((at) => at?.line === it.start.line - 1 && at.character === it.start.column - 1);
  /** @type {Map<string, lsp.CodeAction>} */
  const actions = new Map();
  for (const diagnostic of (project.diagnostics.get(file) ?? []).filter(isMeant)) {
    const fixes = [...respellings(subject, document, diagnostic), ...suppression(subject, document, diagnostic)];
    for (const { edit, ...fix } of fixes) {
      actions.set(JSON.stringify(edit), {
        ...fix,
        kind: CodeActionKind.QuickFix,
        diagnostics: [toDiagnostic(diagnostic, uriOf)],
        edit: { changes: { [document.uri]: [edit] } },
      });
    }
  }
  return [...actions.values()];
}

module.exports = { codeActions };
