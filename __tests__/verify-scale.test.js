// Verification of generated code. Work that grew with the square of these sizes would run the file's meter out.
'use strict';
const assert = require('node:assert/strict');
const { after, describe, it } = require('node:test');
const { Checker } = require('..');

const checker = new Checker({ verify: true, environments: [] });
after(() => checker.dispose());

const verify = (text) => checker.checkSync({ 'a.ts': text }).diagnostics;
const many = (count, item, separator = '\n') => Array.from({ length: count }, (_, index) => item(index)).join(separator);
const inFunction = (body) => `export function run(list: number[], text: string, a: number) {\n${body}\n}`;
const SLIP = '\nexport const first = (items: number[]) => items[0];';

describe('long code is verified to its end', () => {
  const shapes = {
    'variables in one scope': inFunction(many(8000, (i) => `let v${i} = a; if (a > ${i}) v${i} = 0;`)),
    'a chain of conditions': inFunction(`if (${many(15_000, (i) => `a > ${i}`, ' && ')}) return;`),
    'an object, each field read': `const o = { ${many(8000, (i) => `k${i}: 1`, ', ')} };\n${many(8000, (i) => `o.k${i};`)}`,
    'an object type': `export function f(o: { ${many(8000, (i) => `k${i}: string`, ', ')} }) {}`,
    'a union of literals': `export function f(key: ${many(15_000, (i) => `'k${i}'`, ' | ')}) {}`,
    functions: many(5000, (i) => `const c${i} = ${i}; export function f${i}() { return c${i}; }`),
    'diamonds of interfaces': `interface L0 { a: number } interface R0 { b: number }
      ${many(40, (i) => `interface L${i + 1} extends L${i}, R${i} {} interface R${i + 1} extends L${i}, R${i} {}`)}
      export const read = (it: L40) => it.b;`,
    'a proof at each step': inFunction(many(2000, (i) => `if (list.length <= ${i}) return; list[${i}];`)),
  };
  for (const [title, text] of Object.entries(shapes)) {
    it(title, () => {
      const found = verify(text + SLIP).map(({ code, start }) => [code, start.line]);
      assert.deepEqual(found, [['index-out-of-bounds', text.split('\n').length + 1]]);
    });
  }
});

describe('a proof on a long path', () => {
  const unrelated = many(300, (i) => `if (text === 'k${i}') return;`);
  const codesOf = (body) => verify(inFunction(body)).map(({ code }) => code);

  it('finds the old facts that bear on it', () => {
    assert.deepEqual(codesOf(`if (list.length < 2) return;\n${unrelated}\nlist[1];`), []);
    assert.deepEqual(codesOf(`if (list.length < 2) return;\n${unrelated}\nlist[2];`), ['index-out-of-bounds']);
  });

  it('takes all the facts where the nearest do not do', () => {
    assert.deepEqual(codesOf(`${many(301, (i) => `if (a === ${i - 150}) return;`)}\n1 / a;`), []);
  });

  it('says so where the facts are too many to take', () => {
    const [{ code, message }] = verify(inFunction(`${many(3001, (i) => `if (a === ${i - 1500}) return;`)}\n1 / a;`));
    assert.equal(code, 'division-by-zero');
    assert.match(message, /only the nearest facts were used/);
  });

  it('infers the invariant of a loop', () => {
    const loop = (test) => `${unrelated}\nfor (let i = 0; ${test}; i++) list[i];`;
    assert.deepEqual(codesOf(loop('i < list.length')), []);
    assert.deepEqual(codesOf(loop('i <= list.length')), ['index-out-of-bounds']);
  });
});

describe('what is too large gives one diagnostic', () => {
  const shapes = {
    'takes too many steps': `type T0 = number;\n${many(30, (i) => `type T${i + 1} = T${i} | T${i};`)}\nlet v: T30;`,
    'proofs are too large': inFunction(`let x = 1;\n${many(30_000, (i) => `if (a > ${i}) x += a;`)}\n1 / x;`),
  };
  for (const [cause, text] of Object.entries(shapes)) {
    it(cause, () => {
      const [only, ...others] = verify(text + SLIP);
      assert.deepEqual([only.code, others], ['limit-exceeded', []]);
      assert.match(only.message, new RegExp(`not verified, because .*${cause}`));
    });
  }
});
