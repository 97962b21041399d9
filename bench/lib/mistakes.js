// Makes slips in working code, the same in every run and without moving any line.
'use strict';
const path = require('node:path');
const { readSources, writeFile } = require('./projects');

/** One place in this many is changed, so that a slip seldom hides the next. */
const STRIDE = 17;
const COMMENT_OR_STRING = /\/\/.*|\/\*[^]*?\*\/|'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*"|`(?:\\[^]|[^`\\])*`/g;

/** @type {Record<string, { place: RegExp, change: (text: string) => string }>} */
const SLIPS = {
  'misspelt member': { place: /(?<=[\w)\]]\??\.)[A-Za-z_]\w+\b(?!\s*=[^=])/g, change: (name) => name + name.at(-1) },
  'null argument': { place: /(?<=\w\.\w+\()[a-z]\w*(?=[,)])/g, change: () => 'null' },
  'inverted null test': { place: /!==? (null|undefined)\b/g, change: (test) => `=${test.slice(1)}` },
};

/** @param {string} text */
function placesIn(text) {
  const code = text.replace(COMMENT_OR_STRING, (skipped) => ' '.repeat(skipped.length));
  const places = Object.entries(SLIPS).flatMap(([kind, { place, change }]) =>
    [...code.matchAll(place)].map(({ 0: old, index }) => ({ kind, index, old, changed: change(old) })),
  );
  return places.sort((one, other) => one.index - other.index);
}

/**
 * Rewrites a project's sources.
 * @param {string} root
 * @param {number} seed chooses other places
 */
function makeMistakes(root, seed) {
  /** @type {Array<import('./peers').Line & { kind: string }>} */
  const made = [];
  let passed = seed;
  for (const [file, original] of readSources(root)) {
    const chosen = placesIn(original).filter(() => passed++ % STRIDE === 0);
    let text = original;
    for (const { kind, index, old, changed } of chosen.reverse()) {
      text = text.slice(0, index) + changed + text.slice(index + old.length);
      made.push({ file, line: original.slice(0, index).split('\n').length, kind });
    }
    writeFile(path.join(root, file), text);
  }
  return made;
}

module.exports = { makeMistakes };
