// Between the protocol's positions, which count from 0, and the checker's, which count from 1. Both are in UTF-16.
'use strict';
const { ErrorCodes, ResponseError } = require('vscode-languageserver/node');

/**
 * @import * as lsp from 'vscode-languageserver/node'
 * @import { Position } from '../../index'
 */

/** @param {string} message */
const invalidParams = (message) => new ResponseError(ErrorCodes.InvalidParams, message);

/** @param {lsp.Position | undefined} position */
const isPosition = (position) => [position?.line, position?.character].every((it) => Number.isInteger(it));

/**
 * @param {lsp.Position | undefined} position as the client sent it
 * @returns {Position}
 */
function fromProtocol(position) {
  if (!position || !isPosition(position)) throw invalidParams('A position needs a whole "line" and "character".');
  return { line: position.line + 1, column: position.character + 1 };
}

/**
 * @param {Position} position
 * @returns {lsp.Position}
 */
const toPosition = ({ line, column }) => ({ line: line - 1, character: column - 1 });

/**
 * @param {{ start: Position, end: Position }} location
 * @returns {lsp.Range}
 */
const toRange = ({ start, end }) => ({ start: toPosition(start), end: toPosition(end) });

module.exports = { fromProtocol, invalidParams, isPosition, toPosition, toRange };
