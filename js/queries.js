// Questions about a place in a file: checks their arguments, and reads the addon's answers.
'use strict';

/**
 * @import { Location, Position, Completion } from '../index'
 * @typedef {{ name: string, kind: string, whole: Location, nameLocation: Location, children: OutlineItem[] }} OutlineItem
 * @typedef {object} Signature
 * @property {string} name
 * @property {string[]} params
 * @property {string} result
 * @property {number | null} activeParam
 * @property {string | null} documentation
 * @typedef {object} Answers
 * @property {null} readiness
 * @property {{ location: Location, type: string, heading: string, documentation: string | null }} hover
 * @property {Location[]} definition
 * @property {Array<{ location: Location, declares: boolean }>} references
 * @property {Location[]} renamable
 * @property {{ edits: Array<{ location: Location, before: string, after: string }>, taken: string[] }} rename
 * @property {Completion[]} completions
 * @property {Completion[]} fittingCompletions
 * @property {{ signatures: Signature[], active: number }} signatureHelp
 * @property {OutlineItem[]} outline
 * @property {Array<{ position: Position, type: string }>} hints
 * @property {'line' | 'jsx'} commentStyle
 */

/** The key of the checker's method for any topic. The language server uses it; it is not public. */
const ASK = Symbol('ask');
const LARGEST_NUMBER = 2 ** 32 - 1;

/**
 * @param {unknown} position
 * @returns {number[]} a number that no file has becomes one that the addon takes, and finds nothing at
 */
function readPosition(position) {
  const { line, column } = /** @type {Partial<Position>} */ (position ?? {});
  if (!Number.isInteger(line) || !Number.isInteger(column)) {
    throw new TypeError('The argument "at" must be an object whose "line" and "column" are whole numbers.');
  }
  return [line, column].map((number) => Math.min(Math.max(Number(number), 0), LARGEST_NUMBER));
}

/**
 * @template {keyof Answers} Topic
 * @param {{ ask(topic: string, file: string, numbers: number[]): string }} session
 * @param {Topic} topic
 * @param {unknown} file
 * @param {unknown[]} positions
 * @returns {Answers[Topic] | null}
 */
function ask(session, topic, file, positions) {
  if (typeof file !== 'string') throw new TypeError('The argument "file" must be a string.');
  const answer = JSON.parse(session.ask(topic, file, positions.flatMap(readPosition)));
  if (!answer?.failure) return answer;
  throw Object.assign(new Error(answer.message), { code: `ERR_MILLRACE_${answer.failure.toUpperCase()}` });
}

module.exports = { ASK, ask };
