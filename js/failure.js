// Failures that the user can put right. They are shown as one line, never with a stack trace.
'use strict';

/**
 * @param {'USAGE' | 'CONFIG' | 'BASELINE' | 'NO_FILES' | 'OUTPUT'} kind
 * @param {string} message
 */
function failure(kind, message) {
  return Object.assign(new Error(message), { code: `ERR_MILLRACE_${kind}` });
}

/**
 * The message of a failure, without the control characters of what it quotes, or else the whole trace of a bug of ours.
 * @param {unknown} error
 * @returns {string}
 */
function describeFailure(error) {
  const { code, message, stack } = /** @type {NodeJS.ErrnoException} */ (error);
  return String(code).startsWith('ERR_MILLRACE_') ? message.replace(/\p{Cc}+/gu, ' ') : (stack ?? String(error));
}

module.exports = { describeFailure, failure };
