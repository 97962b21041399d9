// The ways in which a generated program is put to the checker.
'use strict';
const { Checker } = require('../../js/checker');
const { SESSION, ask } = require('../../js/queries');

/** @typedef {import('./shapes/text').Way} Way */

/** @type {Record<Way, import('../..').Options>} */
const OPTIONS = {
  flow: { mode: 'flow' },
  infer: { mode: 'infer' },
  'infer-flow': { mode: 'infer' },
  editor: { mode: 'flow' },
  verify: { mode: 'flow' },
  'verify-ts': { mode: 'infer' },
};
/** @type {Partial<Record<Way, string>>} */
const PRAGMAS = { 'infer-flow': '// @flow\n', verify: '// @verify\n', 'verify-ts': '// @verify\n' };
const TOPICS = /** @type {const} */ (['hover', 'definition', 'references', 'completions', 'signatureHelp', 'outline']);

/**
 * Asks an editor's questions at a name in the middle of the file, and at its last.
 * @param {import('../../js/queries').Session} session
 * @param {string} text
 */
function question(session, text) {
  const names = [...text.matchAll(/\b[a-z]\w*/gi)];
  const places = [names[names.length >> 1], names.at(-1)].map((name) => {
    const lines = text.slice(0, name?.index).split('\n');
    return { line: lines.length, column: lines[lines.length - 1].length + 1 };
  });
  for (const at of places) for (const topic of TOPICS) ask(session, topic, 'main.js', [at]);
  ask(session, 'hints', 'main.js', [{ line: 1, column: 1 }, places[1]]);
}

/**
 * Checks a program, and then again after an edit.
 * @param {ReturnType<import('./shapes/text').Shape>} program
 * @param {Way} way
 * @returns {import('../..').Diagnostic[]}
 */
function put(program, way) {
  const { 'main.js': main, ...others } = typeof program === 'string' ? { 'main.js': program } : program;
  const text = (PRAGMAS[way] ?? '') + main;
  const name = way !== 'verify-ts' ? 'main.js' : text.includes('const React') ? 'main.tsx' : 'main.ts';
  const checker = new Checker({ ...OPTIONS[way], environments: [], threads: 1 });
  try {
    const { diagnostics } = checker.checkSync({ ...others, [name]: text });
    if (way === 'editor') {
      checker.updateSync({ [name]: `${text}\n` });
      question(checker[SESSION](), text);
    }
    return diagnostics;
  } finally {
    checker.dispose();
  }
}

module.exports = { put };
