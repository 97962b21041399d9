// Generated projects whose import graphs or types are extreme in one way. Each is valid in both modes.
'use strict';

/**
 * @typedef {object} Shape
 * @property {number} size
 * @property {(size: number, typed: (annotation: string) => string) => Record<string, string>} files `typed` keeps an
 *   annotation in Flow mode alone. Every file can be reached from `0.js`'s export, which the benchmark edits.
 */

/** @type {<T>(count: number, make: (index: number) => T) => T[]} */
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** @type {(count: number, text: (index: number) => string) => Record<string, string>} */
const numbered = (count, text) => Object.fromEntries(times(count, (index) => [`${index}.js`, text(index)]));

/** @type {(typed: (annotation: string) => string, from?: number) => string} */
const link = (typed, from) =>
  (from === undefined ? '' : `import { step as next } from './${from}';\n`) +
  `export function step(n${typed(': number')})${typed(': number')} {\n` +
  `  return ${from === undefined ? 'n * 2' : 'n > 0 ? next(n - 1) : 0'};\n}\n`;

/** @type {Record<string, Shape>} */
const SHAPES = {
  'import chain': {
    size: 5000,
    files: (size, typed) => numbered(size, (index) => link(typed, index > 0 ? index - 1 : undefined)),
  },
  'import cycle': {
    size: 2000,
    files: (size, typed) => numbered(size, (index) => link(typed, (index + 1) % size)),
  },
  'importers of one module': {
    size: 10_000,
    files: (size, typed) => numbered(size + 1, (index) => link(typed, index > 0 ? 0 : undefined)),
  },
  'modules behind a barrel': {
    size: 5000,
    files: (size, typed) => ({
      ...numbered(size, (index) => `${link(typed)}export const only${index} = ${index};\n`),
      'barrel.js': times(size, (index) => `export * from './${index}';\n`).join(''),
      ...Object.fromEntries(
        times(size, (index) => [`use${index}.js`, `import { only${index} } from './barrel';\nonly${index}.toFixed();\n`]),
      ),
    }),
  },
  'members of a union': {
    size: 5000,
    files(size, typed) {
      const members = times(size, (index) => `{ kind: 'k${index}', v${index}: number }`);
      const makes = times(size, (index) => `    case ${index}: return { kind: 'k${index}', v${index}: n };\n`);
      const reads = times(size, (index) => `    case 'k${index}': return item.v${index};\n`);
      return {
        '0.js': link(typed),
        'make.js':
          typed(`export type Item = ${members.join(' | ')};\n`) +
          `export function make(n${typed(': number')})${typed(': Item')} {\n` +
          `  switch (n) {\n${makes.join('')}  }\n  throw new Error('unknown');\n}\n`,
        'read.js':
          `import { step } from './0';\nimport { make${typed(', type Item')} } from './make';\n` +
          `function read(item${typed(': Item')})${typed(': number')} {\n` +
          `  switch (item.kind) {\n${reads.join('')}  }\n  return 0;\n}\nread(make(step(1)));\n`,
      };
    },
  },
};

/**
 * @param {string} name
 * @param {number} size
 * @param {'flow' | 'infer'} mode
 */
const generate = (name, size, mode) => SHAPES[name].files(size, (annotation) => (mode === 'flow' ? annotation : ''));

module.exports = { SHAPES, generate };
