// `millrace explain [CODE]`: what an error code means, with a wrong and a right example. Without one, lists the codes.
'use strict';
const { failure } = require('../failure');
const { palette, printable, wantsColour } = require('../format/text');
const { readExplanations } = require('./explanations');
const { EXIT, STDOUT, isTerminal, print } = require('./output');

/** @import { Explanation } from './explanations' */
/** @import { Palette } from '../format/text' */

const SUGGESTIONS = 3;

/**
 * @param {Explanation} explanation
 * @param {Palette} colours
 */
function describe({ code, markdown }, colours) {
  const text = markdown
    .replace(/^```.*\n([^]*?)\n```$/gm, (_, example) => example.replace(/^(?=.)/gm, '    '))
    .replace(/\[([^\]]*)\]\(\.\.\/([\w-]+\.md)[^)]*\)/g, '$1 (docs/$2)')
    .replace(/^Wrong:$/m, colours.error)
    .replace(/^Right:$/m, colours.success);
  return `${colours.strong(code)}\n\n${text}`;
}

/**
 * @param {Explanation[]} explanations
 * @param {Palette} colours
 */
function list(explanations, colours) {
  const topics = [...new Set(explanations.map(({ topic }) => topic))].map((title) => {
    const codes = explanations.filter(({ topic }) => topic === title).map(({ code }) => `  ${code}`);
    return [colours.strong(title), ...codes.sort()].join('\n');
  });
  return topics.join('\n\n');
}

/**
 * The codes that share the most pairs of letters with a misspelt one.
 * @param {string} given
 * @param {string[]} codes
 */
function nearest(given, codes) {
  /** @param {string} text */
  const pairsIn = (text) => new Set([...text.slice(1)].map((letter, at) => text[at] + letter));
  const wanted = pairsIn(given.toLowerCase());
  const scored = codes.map((code) => {
    const pairs = pairsIn(code);
    return { code, score: (2 * [...pairs].filter((pair) => wanted.has(pair)).length) / (pairs.size + wanted.size) };
  });
  const near = scored.filter(({ score }) => score >= 0.5).sort((one, other) => other.score - one.score);
  return near.slice(0, SUGGESTIONS).map(({ code }) => code);
}

/** @param {import('./arguments').CommandLine} line */
function explain({ operands }) {
  if (operands.length > 1) throw failure('USAGE', 'explain takes one error code');
  const explanations = readExplanations();
  const colours = palette(wantsColour(isTerminal(STDOUT)));
  if (operands.length === 0) {
    print(list(explanations, colours));
    return EXIT.clean;
  }
  // A code is often copied with the brackets in which it is shown.
  const given = operands[0].replace(/^\[(.*)\]$/, '$1');
  const found = explanations.find(({ code }) => code === given);
  if (!found) {
    const near = nearest(given, explanations.map(({ code }) => code));
    const advice = near.length > 0 ? `the nearest: ${near.join(', ')}` : '"millrace explain" lists them';
    throw failure('USAGE', `there is no error code "${printable(given)}" (${advice})`);
  }
  print(describe(found, colours));
  return EXIT.clean;
}

module.exports = { explain };
