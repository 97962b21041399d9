// Random modules that depend on one another. A draft has one maker for each line, so an edit can change one statement.
'use strict';
const { FAULT } = require('./folder');

/** Mostly one that resolves from the file of this name, as an import that fails carries no types. */
function specifierFrom({ pick }, name) {
  const root = '../'.repeat(name.split('/').length - 1) || './';
  const inRoot = ['a', 'a', 'a', 'b', 'b', 'b', 'c', 'c', 'd', 'd', 'e/main'].map((target) => root + target);
  return () => pick([...inRoot, 'p', 'p', '@/b']);
}

function header({ pick }) {
  return () => pick(['', '', '// @flow', '// @flow', '\n\n', '/* moved */\n', pick(['', '', '// @flow strict', '// @noflow', 'let = = ;'])]);
}

function annotated(random, specifier) {
  const { pick } = random;
  const type = () => pick(['number', 'string', 'T', 'U', 'Local', 'G', '{ n: Local }', 'Array<U>', '?Base', 'typeof w', 'Keys<U>']);
  const value = () => pick(['1', '"s"', 'w', 'g(1)', 'all.v', 'new Base().size', 'first', '{ n: w }', 'data.n', 'new Base()']);
  const from = () => `from "${specifier()}";`;
  return [
    header(random),
    () => `import { v as w, f as g } ${from()}`,
    () => `import first, { Box as Base } ${from()}`,
    () => `import type { T as U } ${from()}`,
    () => pick([`import * as all ${from()}`, `const all = require("${specifier()}");`]),
    () => pick(['const data = require("./data.json");', 'const data = { n: 1 };']),
    () => `type Local = ${pick(['number', 'string', 'U', '{ next: ?Local }'])}; type Keys<X> = ${pick(['keyof X', 'X extends string ? 1 : X'])};`,
    () => pick([`export type T = ${pick(['number', 'Local', 'U', 'U | null'])};`, `export type { T } ${from()}`, 'export opaque type T = string;', `export interface T { n: ${type()} }`]),
    () => pick([`export const v: ${type()} = ${value()};`, `export const v = ${pick(['1', '"s"', 'w', '{ n: w }'])};`, '', 'exports.v = 1;', 'export enum v { A }']),
    () => pick([`export function f(x: ${type()}): ${type()} { return ${value()}; }`, 'export function f<X>(x: X): X { return x; }', `export { f } ${from()}`, '']),
    () => pick([`export class Box${pick(['', ' extends Base'])} { size: ${type()}; }`, `export { Box } ${from()}`, '']),
    () => pick(['', `export default (${value()} as ${type()});`, `export { default } ${from()}`]),
    () => pick(['', `export * ${from()}`]),
    () => pick(['', '', '// $FlowFixMe[incompatible-type]']),
    () => pick([`g(${value()});`, `${value()} as ${type()};`, FAULT]),
    ...Array(2).fill(() => `${value()} as ${type()};`),
  ];
}

/** What a module without annotations does, whichever way it imports and exports. */
function plain({ pick }, specifier) {
  const value = () => pick(['1', '"s"', 'null', 'w', 'g(1)', 'g(w)', 'all.v', 'new Base()', '{ size: w }', '[w]', '() => w']);
  const use = () => pick(['.length', '.size', '.extra', '.trim()', '.toFixed()', '()', '.size.trim()', '.grow()']);
  const body = () => pick([`return x${use()};`, `return ${value()};`, 'x.extra = 1; return x;', 'return g(x);', 'if (x) return x; return null;']);
  const imported = () => pick([`g(${value()})`, 'w', 'all.v', 'new Base()', `all.f(${value()})`, `f(${value()})`]);
  const comment = () => pick(['', '', `/** @param {${pick(['number', 'string', `import("${specifier()}").T`])}} x */`]);
  return [
    () => `const v = ${value()};`,
    () => `${comment()} function f(x) { ${body()} }`,
    () => pick([`class Box${pick(['', ' extends Base'])} { size = ${value()}; grow(x) { ${body()} } }`, `function Box() { this.size = ${value()}; } Box.prototype.grow = f;`]),
    () => pick(['', `/** @typedef {${pick(['number', '{ size: string }'])}} T */`]),
    () => pick(['', '', 'w.extra = 1;', 'Base.prototype.grow = () => 1;', 'globalThis.shared = 1;', 'shared.trim();']),
    () => pick(['', '', '// @ts-ignore', '// $FlowFixMe[prop-missing]']),
    () => pick([`${imported()}${use()};`, FAULT]),
    ...Array(4).fill(() => `${imported()}${use()};`),
  ];
}

function esModule(random, specifier) {
  const from = () => `from "${specifier()}";`;
  return [
    header(random),
    () => `import { v as w, f as g } ${from()}`,
    () => `import { Box as Base } ${from()}`,
    () => `import * as all ${from()}`,
    ...plain(random, specifier),
    () => random.pick(['export { v, f, Box };', 'export { v, f, Box };', `export { v }; export * ${from()}`, 'export default { v, f, Box };']),
  ];
}

function commonJs(random, specifier) {
  const required = () => `require("${specifier()}")`;
  return [
    header(random),
    () => `const { v: w, f: g } = ${required()};`,
    () => `const Base = ${required()}.Box;`,
    () => `const all = ${required()};`,
    ...plain(random, specifier),
    () => random.pick(['module.exports = { v, f, Box };', 'exports.v = v; exports.f = f;', 'module.exports = all;', 'module.exports = f; f.Box = Box;']),
  ];
}

function declarations({ pick }, specifier) {
  const type = () => pick(['number', 'string', 'T', 'Box', `import("${specifier()}").T`]);
  return [
    () => pick(['', '\n', 'declare global { var shared: string }', 'declare module "p" { interface Box { extra: number } }']),
    () => `export type T = ${pick(['number', 'string', '{ size: number }'])};`,
    () => `export const v: ${type()};`,
    () => `export function f(x: ${type()}): ${type()};`,
    () => pick([`export class Box { size: ${type()} }`, `export * from "${specifier()}";`]),
  ];
}

/** The makers of a new file's lines, in a style that suits its name and the mode. */
function makersFor(random, name, mode) {
  const specifier = specifierFrom(random, name);
  if (name.endsWith('.d.ts')) return declarations(random, specifier);
  const usual = mode === 'flow' ? [annotated, annotated, annotated, annotated] : [esModule, esModule, commonJs];
  return random.pick([...usual, annotated, esModule, commonJs])(random, specifier);
}

module.exports = { makersFor };
