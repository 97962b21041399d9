// Random function bodies over two arrays `a` and `b`, and a way to run them that notices an access out of bounds.
'use strict';

/** A linear congruential generator of numbers in [0, 1). */
function seeded(seed) {
  let state = seed >>> 0;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

function arrayProgram(random) {
  const pick = (...options) => options[Math.floor(random() * options.length)];
  const array = () => pick('a', 'a', 'b', 'c');
  const access = (name, index) => pick(`sum += ${name}[${index}];`, `${name}[${index}] = 1;`);
  const change = () => pick('', '', `${array()}.push(1);`, `${array()}.pop();`, `drop(${array()});`, 'empty();', 'k++;');
  function statement(depth) {
    const [name, i] = [array(), `i${depth}`];
    const inner = () => (depth === 0 && random() < 0.3 ? statement(1) : change());
    const index = pick(i, i, i, `${i} + 1`, `${i} - 1`, `${i} >> 1`, `${i} / 2`, `${name}.length - 1 - ${i}`, 'k');
    const body = () => `${pick('', '', `if (sum > 2) ${pick('break', 'continue')};`)} ${inner()} ${access(name, index)}`;
    const last = pick('0', '1', `${name}.length - 1`, `k % ${name}.length`);
    return pick(
      () => `for (let ${i} = ${pick(0, 1)}; ${i} ${pick('<', '<', '<=')} ${name}.length; ${i}++) { ${body()} }`,
      () => `for (let ${i} = ${name}.length - ${pick(0, 1, 1)}; ${i} >= ${pick(0, 1)}; ${i}--) { ${body()} }`,
      () => `if (${name}.length > ${pick(0, 1)}) { ${inner()} ${access(name, last)} }`,
      () => `${name}.forEach((item, ${i}) => { ${change()} ${access(name, index)} });`,
    )();
  }
  return [
    `let sum = 0, k = 0; const c = ${pick('[1, 2]', 'a', 'a.slice()', '[]')};`,
    `const drop = (items) => { items.shift(); }, empty = () => { ${pick('b', 'c')}.length = 0; };`,
    `if (a.length > 9) { drop(${pick('a', 'b')}); empty(); c.push(1); }`,
    statement(0),
  ].join('\n');
}

/** Tries arrays of each small length, apart and as one. */
function leavesBounds(body) {
  let [isOutside, steps] = [false, 0];
  const checked = (items, index) => {
    isOutside ||= !Number.isInteger(index) || index < 0 || index >= items.length;
    if (isOutside || ++steps > 200) throw new RangeError('stopped');
    return index;
  };
  const run = new Function('a', 'b', 'checked', body.replace(/\b([abc])\[([^\]]+)\]/g, '$1[checked($1, $2)]'));
  for (let lengths = 0; lengths < 20 && !isOutside; lengths++) {
    const [a, b] = [lengths % 4, lengths >> 2].map((length) => Array(length).fill(1));
    steps = 0;
    try {
      run(a, b.length === 4 ? a : b, checked);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  return isOutside;
}

module.exports = { arrayProgram, leavesBounds, seeded };
