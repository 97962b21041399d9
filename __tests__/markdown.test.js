// The harness of the language tests must fail when it should, or they all assert nothing.
'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { differences, parseTests } = require('./support/markdown');

const block = (info, ...lines) => ['```' + info, ...lines, '```'].join('\n');
const parse = (...parts) => parseTests(parts.join('\n'), 'a.md');
const diagnostic = (line, code, more) => ({
  file: 'main.js',
  start: { line, column: 1 },
  severity: 'error',
  code,
  message: 'a message',
  ...more,
});

test('headings with blocks are tests, and blocks are their files', () => {
  const tests = parse(
    '# Group',
    '## One (known wrong)',
    block('js', 'a; // error: x'),
    block('js lib/b.js', 'b;'),
    block('.flowconfig', '# not a heading'),
    block('text', 'prose'),
  );
  assert.equal(tests.length, 1);
  assert.equal(tests[0].knownWrong, true);
  assert.deepEqual(
    [...tests[0].files].map(([name, { text }]) => [name, text]),
    [
      ['main.js', 'a;\n'],
      ['lib/b.js', 'b;\n'],
      ['.flowconfig', '# not a heading\n'],
    ],
  );
});

test('a line gets exactly what it lists', () => {
  const [one] = parse('# T', block('js', 'a;', 'b; // error: x, x "a, \\"b\\"" // warning: y'));
  const right = [
    diagnostic(2, 'x', { message: 'so a, "b"' }),
    diagnostic(2, 'x'),
    diagnostic(2, 'y', { severity: 'warning' }),
  ];
  assert.deepEqual(differences(one, right, 'a.md'), []);
  assert.deepEqual(differences(one, right.slice(1), 'a.md'), ['a.md:4: missing error x "a, "b""']);
  assert.deepEqual(differences(one, [...right, diagnostic(1, 'x')], 'a.md'), [
    'a.md:3:1: unexpected error x: a message',
  ]);
  assert.equal(differences(one, [...right.slice(0, 2), diagnostic(2, 'y')], 'a.md').length, 2);
});

test('a mistake in a test is an error at its line', () => {
  assert.throws(() => parse('# T', block('js', 'a; // error')), /a\.md:3: .*needs a code/);
  assert.throws(() => parse('# T', block('js', 'a; // error: x y')), /a\.md:3: cannot read "y"/);
  assert.throws(() => parse('# T', block('js', 'a;'), block('js', 'b;')), /a\.md:5: main\.js appears twice/);
  assert.throws(() => parse('# T', block('', 'a;')), /a\.md:2: a block needs a language/);
  assert.throws(() => parse('# T', '```js', 'a;'), /a\.md:2: this block is never closed/);
});
