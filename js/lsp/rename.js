// Renaming a variable, a type or a property throughout a project.
'use strict';
const { LSPErrorCodes, ResponseError } = require('vscode-languageserver/node');
const { fromProtocol, invalidParams, toRange } = require('./positions');

/**
 * @import * as lsp from 'vscode-languageserver/node'
 * @import { Subject } from './server'
 */

const NAME = /^[\p{ID_Start}$_][\p{ID_Continue}$\u200c\u200d]*$/u;
const RESERVED = new Set(
  `await break case catch class const continue debugger default delete do else enum export extends false finally for
  function if implements import in instanceof interface let new null package private protected public return static
  super switch this throw true try typeof var void while with yield`.split(/\s+/),
);

/**
 * @param {Subject} subject
 * @param {lsp.PrepareRenameParams} params
 */
function prepareRename({ project, file }, { position }) {
  const [location] = project.ask('renamable', file, fromProtocol(position)) ?? [];
  return location ? toRange(location) : null;
}

/**
 * @param {Subject} subject
 * @param {lsp.RenameParams} params
 * @returns {Promise<lsp.WorkspaceEdit | null>}
 */
async function rename({ project, file, uriOf, token }, { position, newName }) {
  // The edits of a private name have its `#` already.
  const name = typeof newName === 'string' ? newName.replace(/^#/, '') : '';
  if (!NAME.test(name) || RESERVED.has(name)) throw invalidParams(`${JSON.stringify(newName)} cannot be a name.`);
  const renaming = await project.search('rename', file, fromProtocol(position), token);
  if (!renaming) return null;
  if (renaming.taken.includes(name)) {
    throw new ResponseError(LSPErrorCodes.RequestFailed, `\`${newName}\` is already in use where the name is needed.`);
  }
  /** @type {Record<string, lsp.TextEdit[]>} */
  const changes = {};
  for (const { location, before, after } of renaming.edits) {
    (changes[uriOf(location.file)] ??= []).push({ range: toRange(location), newText: before + name + after });
  }
  return { changes };
}

module.exports = { prepareRename, rename };
