// Random programs that share and change arrays, objects and variables. Running one tells values that its probes really
// have, and the program is then given a fault at each, which the verifier must not take for dead code.
'use strict';
const removeTypes = require('flow-remove-types');

const HELPERS = `
interface Box { items: number[]; at: number }
class Holder {
  at: number = 0;
  items: number[];
  constructor(items: number[]) { this.items = items; }
  drop(): void { this.items.pop(); this.at++; }
  swap(items: number[]): number[] { const old = this.items; this.items = items; return old; }
}
function wrap(items: number[]): Box { return { items, at: 0 }; }
function same<T>(value: T): T { return value; }
function twice(task: () => void): void { task(); task(); }
function fresh(n: number) { const items = [n]; items.push(1); return items; }
function fail(flag: boolean): void { if (flag) throw new Error(); }`;
const PROBE = /probe\((.*)\);/g;

function generate(random) {
  const pick = (...options) => options[Math.floor(random() * options.length)];
  const lazy = (...options) => pick(...options)();
  const flag = () => pick('p', 'q', '!p', `${pick('x', 'y')} > 0`, `${pick('a', 'b')}.length > 1`, 'a === b');
  const box = () => pick('box', 'box', 'other', 'holder', `wrap(${pick('a', 'b')})`);
  const array = () => lazy(...Array(6).fill(() => pick('a', 'b', 'c')), ...RARER_ARRAYS);
  const RARER_ARRAYS = [
    () => `${box()}.items`,
    () => `${box()}.items`,
    () => `(rows.length > 0 ? rows[${pick(0, 'rows.length - 1')}] : a)`,
    () => `same(${array()})`,
    () => `(${flag()} ? ${array()} : ${array()})`,
    () => pick('[1]', '[2, 3]', 'fresh(2)', 'a.slice()', '[...b]', 'holder.swap(b)', '[a, b][1]', '({ c }).c'),
  ];
  const operator = () => pick('+', '-', '+', '-', '*', '&', '|', '^', '>>', '>>>', '<<');
  const number = () =>
    lazy(
      () => pick('x', 'y', '0', '1', '(-3)'),
      () => pick('x', 'y', 'x++', '(y -= 1)', '(x % 2)', 'Math.floor(y / 2)', 'Math.max(x, y)'),
      () => `${array()}.length`,
      () => `${array()}.length`,
      () => `${box()}.at`,
      () => `(${pick('x', 'y', 'a.length')} ${operator()} ${pick(1, 2, 3)})`,
      () => pick('(a.length > 0 ? a[0] : 0)', '(c.length > 1 ? c[1] : 0)', '(b.pop() ?? 0)'),
    );
  const simple = () =>
    lazy(
      () => `${array()}.${pick('pop()', 'pop()', 'shift()', `push(${number()})`, 'push(1)', 'reverse()', 'fill(4)')};`,
      () => `${array()}.${pick('pop()', 'push(1)', 'length = 0', 'splice(0, 1)')};`,
      () => `${pick('b', 'b', 'box.items', 'other.items', 'holder.items')} = ${array()};`,
      () => `${pick('x', 'y', 'box.at', 'other.at')} ${pick('=', '+=')} ${number()};`,
      () => pick('holder.drop();', 'task();', 'twice(task);', 'other = box;', 'other = holder;', 'rows.pop();'),
      () => pick(`rows.push(${array()});`, 'if (a.length > 0) a[0] = 7;', 'if (c.length > 1) c[1] = x;'),
      () => `\nprobe(${number()});\n`,
    );
  const block = (depth) => Array.from({ length: pick(1, 2, 2) }, () => statement(depth + 1)).join(' ');
  const statement = (depth) =>
    depth > 1 || random() < 0.6
      ? simple()
      : lazy(
          () => `if (${flag()}) { ${block(depth)} } else { ${block(depth)} }`,
          () => `for (let i = 0; i < 2; i++) { ${block(depth)} if (${flag()}) ${pick('break', 'continue')}; ${simple()} }`,
          () => `try { ${block(depth)} fail(${flag()}); ${simple()} } catch { ${simple()} }`,
          () => `${array()}.forEach((item, i, all) => { ${pick('', 'all.pop();', 'b = all;')} ${block(depth)} });`,
          () => `for (const row of rows.slice()) { ${pick('row.pop();', 'b = row;')} ${block(depth)} }`,
          () => `${pick('twice(', 'task = (')}() => { ${simple().replace(/^(twice\(task\)|task\(\));/, '')} });`,
        );
  return `${HELPERS}
export function run(p: boolean, q: boolean, given: number[]): void {
let x = 0, y = 1;
const a = ${pick('[1]', '[1, 2]', 'given', 'fresh(0)')}, c = ${pick('[5, 6]', 'a', 'given')};
let b = ${pick('[3]', 'a', 'given')};
const box = ${pick('{ items: a, at: 0 }', 'wrap(b)', '{ items: [0], at: 1 }')}, holder = new Holder(${pick('c', '[0]')});
let other: Box = ${pick('box', 'wrap([1])')};
const rows = ${pick('[a]', '[[1], [2]]', '[c, b]')};
let task: () => void = () => { ${pick('', '', 'a.pop();', 'x++;', 'box.at = 2;')} };
${Array.from({ length: pick(1, 2, 3, 4) }, () => statement(0)).join('\n')}
${['a.length', 'b.length', 'c.length', 'x', number(), number()].map((it) => `probe(${it});`).join('\n')}
}`;
}

/** The last value that each probe has. */
function observe(program, [p, q]) {
  let count = 0;
  const seen = new Map();
  const probed = program.replace(PROBE, (_, value) => `probe(${count++}, ${value});`).replace('export ', '');
  new Function('probe', `${removeTypes(probed, { all: true })} run(${p}, ${q}, [8, 9]);`)(seen.set.bind(seen));
  return seen;
}

/** A program, and the lines of it whose faults are reached when it runs. */
function aliasingProgram(random) {
  const program = generate(random);
  const seen = observe(program, [random() < 0.5, random() < 0.5]);
  
  let count = 0;
  const withFault = (_, value) => {
    const index = count++;
    return seen.has(index) ? `if (${value} === ${seen.get(index)}) ''[0];` : `${value};`;
  };
  const text = program.replace(PROBE, withFault);
  return { text, lines: text.split('\n').flatMap((line, index) => (line.includes(`''[0]`) ? [index + 1] : [])) };
}

module.exports = { aliasingProgram };
