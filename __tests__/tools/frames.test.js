// Code frames, as the command prints them for an unknown name.
'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { FLOW, expectRun, workspace } = require('../support/workspace');

/** The rows between the first error's heading and its end. */
function frame(t, source, files) {
  const { stdout } = expectRun(workspace(t, { ...FLOW, 'a.js': source, ...files }).run('millrace check'), 2);
  return stdout.split('\n\n')[0].split('\n').slice(1);
}

test('marks the range, between a line of context on each side', (t) => {
  assert.deepEqual(frame(t, `${'0;\n'.repeat(8)}void oops;\n1;\n2;\n`), [
    '   8 | 0;',
    '>  9 | void oops;',
    '     |      ^^^^',
    '  10 | 1;',
  ]);
});

test('tabs, wide characters and combining marks keep the mark aligned', (t) => {
  assert.deepEqual(frame(t, '\tvoid\toops;'), ['> 1 |     void    oops;', '    |             ^^^^']);
  assert.deepEqual(frame(t, '"漢😀e\u0301👩‍👩‍👧"; 名前;')[1], `    | ${' '.repeat(11)}^^^^`);
});

test('every line ending and encoding gives the same frame', (t) => {
  const text = '"é";\n"é"; oops;\n';
  const utf16 = (mark) => Buffer.from(mark + text, 'utf16le');
  const sources = [
    text.replaceAll('\n', '\r\n'),
    text.replaceAll('\n', '\r'),
    `\ufeff${text}`,
    Buffer.from(text, 'latin1'),
  ];
  for (const source of [...sources, utf16('\ufeff'), utf16('\ufeff').swap16(), utf16('')]) {
    assert.deepEqual(frame(t, source), ['  1 | "é";', '> 2 | "é"; oops;', '    |      ^^^^']);
  }
});

test('a minified line is cut to a window around the range', (t) => {
  const [line, marks] = frame(t, `${'"😀";'.repeat(5000)}oops;${'"😀";'.repeat(5000)}`);
  assert.match(line, /^> 1 \| ….{20,60}oops;.{40,120}…$/u);
  assert.ok(line.isWellFormed());
  assert.equal(marks.indexOf('^^^^'), line.indexOf('oops'));
});

test('control characters are spelled out, never sent to the terminal', (t) => {
  const [line, marks] = frame(t, '"\x1b[2J\u202e\x07"; oops;');
  assert.equal(line, '> 1 | "\\u001b[2J\\u202e\\u0007"; oops;');
  assert.equal(marks.indexOf('^^^^'), line.indexOf('oops'));
});

test('a long range shows its first lines, and related places their own frames', (t) => {
  const files = { 'lib.js': 'export function f(n: number): void {}\n' };
  const rows = frame(t, "import { f } from './lib';\nf([\n  1,\n  2,\n  3,\n]);\n", files);
  assert.deepEqual(rows.slice(1, 8), [
    '> 2 | f([',
    '    |   ^',
    '> 3 |   1,',
    '    |   ^^',
    '> 4 |   2,',
    '    |   ^^',
    '    | …',
  ]);
  assert.match(rows.join('\n'), /\n {2}lib\.js:1:\d+: .*\n {4}> 1 \| export function f/);
});
