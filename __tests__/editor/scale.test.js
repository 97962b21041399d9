// Questions about generated code. Work that grew with the square of these sizes would run the file's meter out.
'use strict';
const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { SESSION, ask } = require('../../js/queries');
const { open } = require('../support/folder');
const { unmarkAll } = require('../support/marked');

const SIZE = 30_000;
const many = (count, item, separator = '\n') => Array.from({ length: count }, (_, index) => item(index)).join(separator);

function asking(t, marked, mode = 'flow') {
  const { files, marks } = unmarkAll(typeof marked === 'string' ? { 'a.js': marked } : marked);
  const checker = open(t, { environments: [], mode });
  checker.checkSync(files);
  return (topic, mark = 0) => ask(checker[SESSION](), topic, marks[mark][0], [marks[mark][1]]);
}

describe('a name is found and renamed', () => {
  const shapes = {
    'in a sum': `const ‸a = 1; a${' + a'.repeat(SIZE - 2)};`,
    'in a chain of members': `class A { ‸a: A; } new A()${'.a'.repeat(SIZE - 1)};`,
    'that is declared again and again': `var ‸a = 1;${'var a = 1;'.repeat(SIZE - 1)}`,
    'as the tag of a large union': `type T = ${many(SIZE / 2, (i) => `{ tag: ${i} }`, '|')};
      const all: T[] = [{ ‸tag: 0 }${', { tag: 1 }'.repeat(SIZE / 2 - 1)}];`,
  };
  for (const [title, text] of Object.entries(shapes)) {
    test(title, (t) => {
      const question = asking(t, text);
      assert.equal(question('references').length, SIZE);
      assert.equal(question('rename').edits.length, SIZE);
    });
  }
});

test('the keys of a large union are offered', (t) => {
  const question = asking(t, `const a: ${many(SIZE / 2, (i) => `{ k${i}?: 1 }`, '|')} = { ‸ };`);
  assert.equal(question('completions').length, SIZE / 2);
});

test('a row of re-exports is followed up to its limit', (t) => {
  const fileOfDefinition = (length) => {
    const row = Array.from({ length }, (_, i) => [`m${i}.js`, `export { v } from './m${i + 1}';`]);
    const ends = { 'a.js': "import { v } from './m0'; ‸v;", [`m${length}.js`]: 'export const v = 1;' };
    return asking(t, { ...Object.fromEntries(row), ...ends })('definition')[0].file;
  };
  assert.deepEqual([199, 200].map(fileOfDefinition), ['m199.js', 'a.js']);
});

describe('a file that is past a limit', () => {
  const files = {
    'a.js': 'export const ‸total = 1;',
    'b.js': "import { total } from './a';",
    'c.js': "import { ‸total } from './a'; interface A { a: A['a'] & { b: 1 } } declare const v: A; v.a.b;",
  };

  test('has no answers, and is left out of the references of others', (t) => {
    const question = asking(t, files, 'infer');
    assert.equal(question('hover', 1), null);
    assert.deepEqual(
      question('references').map(({ location }) => location.file),
      ['a.js', 'b.js'],
    );
  });

  test('stops a renaming that would miss it', (t) => {
    const question = asking(t, files, 'infer');
    assert.throws(() => question('rename'), { code: 'ERR_MILLRACE_REFUSED', message: /c\.js cannot be searched, because/ });
    assert.throws(() => question('rename', 1), { code: 'ERR_MILLRACE_REFUSED', message: /this file cannot be searched/ });
  });
});
