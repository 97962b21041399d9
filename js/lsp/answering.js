// When a request is answered: as soon as the answer is right, and never once it is cancelled or stale.
'use strict';
const { LSPErrorCodes, ResponseError } = require('vscode-languageserver/node');

/**
 * @import { Subject } from './server'
 * @import { Workspace } from './workspace'
 */

const cancelled = () => new ResponseError(LSPErrorCodes.RequestCancelled, 'The request was cancelled.');
const overtaken = () => new ResponseError(LSPErrorCodes.ContentModified, 'A file has changed since the request.');

/** @param {unknown} error */
const codeOf = (error) => /** @type {NodeJS.ErrnoException} */ (error).code;

/** @param {Subject} subject */
const isLocallyReady = ({ project, file }) => !project.searching && (project.isSettled || project.awaitsOnly(file));

/**
 * @param {InstanceType<typeof Workspace>} workspace
 * @param {Subject} subject
 * @param {boolean} isLocal whether the answer depends on no file that imports the document
 * @param {() => unknown} answer
 */
function answerWhenReady(workspace, subject, isLocal, answer) {
  if (subject.token.isCancellationRequested) throw cancelled();
  if (isLocal && isLocallyReady(subject)) {
    try {
      return answer();
    } catch (error) {
      if (codeOf(error) !== 'ERR_MILLRACE_UNREADY') throw error;
    }
  }
  return answerOnceSettled(workspace, subject, answer);
}

/**
 * @param {InstanceType<typeof Workspace>} workspace
 * @param {Subject} subject
 * @param {() => unknown} answer
 */
async function answerOnceSettled(workspace, { project, file, document, token }, answer) {
  const versionAsked = document?.version;
  const cancellation = new Promise((resolve) => token.onCancellationRequested(resolve));
  while ((!project.isSettled || project.searching) && !token.isCancellationRequested) {
    await Promise.race([project.searching ?? project.settle(), cancellation]);
  }
  if (token.isCancellationRequested) throw cancelled();
  if (workspace.documents.get(file) !== document || document?.version !== versionAsked) throw overtaken();
  const revision = project.revision;
  try {
    const result = await answer();
    if (project.revision !== revision) throw overtaken();
    return result;
  } catch (error) {
    if (codeOf(error) === 'ERR_MILLRACE_CANCELLED') throw cancelled();
    if (codeOf(error) !== 'ERR_MILLRACE_REFUSED') throw error;
    throw new ResponseError(LSPErrorCodes.RequestFailed, /** @type {Error} */ (error).message);
  }
}

module.exports = { answerWhenReady, isLocallyReady };
