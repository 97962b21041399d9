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
 * @typedef {object} Session
 * @property {(topic: string, file: string, numbers: number[], draft?: string) => string} ask
 * @property {(topic: string, file: string, numbers: number[]) => Promise<string>} askLater
 * @property {() => void} cancelQuestion the latest one
 */

/** The key of the checker's method that gives its session. The language server uses it; it is not public. */
const SESSION = Symbol('session');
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

/** @param {string} json */
function readAnswer(json) {
  const answer = JSON.parse(json);
  if (!answer?.failure) return answer;
  throw Object.assign(new Error(answer.message), { code: `ERR_MILLRACE_${answer.failure.toUpperCase()}` });
}

/**
 * @template {keyof Answers} Topic
 * @param {Session} session
 * @param {Topic} topic
 * @param {unknown} file
 * @param {unknown[]} positions
 * @param {string} [draft] the file's text, if the checker has not finished with it. It may throw ERR_MILLRACE_UNREADY.
 * @returns {Answers[Topic] | null}
 */
function ask(session, topic, file, positions, draft) {
  if (typeof file !== 'string') throw new TypeError('The argument "file" must be a string.');
  return readAnswer(session.ask(topic, file, positions.flatMap(readPosition), draft));
}

/**
 * Leaves the thread free meanwhile.
 * @template {keyof Answers} Topic
 * @param {Session} session
 * @param {Topic} topic
 * @param {string} file
 * @param {Position} position
 * @returns {Promise<Answers[Topic] | null>}
 */
const askLater = async (session, topic, file, position) =>
  readAnswer(await session.askLater(topic, file, readPosition(position)));

module.exports = { SESSION, ask, askLater };
