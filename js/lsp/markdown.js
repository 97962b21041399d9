// Hovers and documentation in the form that a client can show.
'use strict';

/** @import { MarkupContent } from 'vscode-languageserver/node' */

/**
 * The fence is longer than any run of backticks in the code, so no string type can end it.
 * @param {string} code
 */
function fenced(code) {
  const longest = (code.match(/`+/g) ?? []).reduce((length, run) => Math.max(length, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}javascript\n${code}\n${fence}`;
}

/**
 * A doc comment is Markdown by custom, but outside its code `<T>` is text and not HTML, and each tag has a line.
 * @param {string} comment
 */
function fromComment(comment) {
  const parts = comment.split(/(```[^]*?```|`[^`\n]*`)/);
  const asProse = (/** @type {string} */ text) => text.replaceAll('<', '\\<').replace(/\n(@\w+)/g, '\n\n$1');
  return parts.map((part, index) => (index % 2 === 0 ? asProse(part) : part)).join('');
}

/**
 * @param {{ code?: string, comment: string | null }} content
 * @param {string[] | undefined} formats those that the client takes
 * @returns {MarkupContent}
 */
function markup({ code, comment }, formats) {
  const isMarkdown = Array.isArray(formats) && formats.includes('markdown');
  const parts = isMarkdown ? [code && fenced(code), comment && fromComment(comment)] : [code, comment];
  return { kind: isMarkdown ? 'markdown' : 'plaintext', value: parts.filter(Boolean).join('\n\n') };
}

module.exports = { markup };
