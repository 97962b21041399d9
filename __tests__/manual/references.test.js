// What the manual points to exists: pages, headings, files and functions.
'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { exists, filesUnder, read } = require('../support/checkout');

const DOCS = filesUnder('docs', /\.md$/);
const PAGES = ['README.md', 'CONTRIBUTING.md', 'bench/README.md', 'examples/README.md', ...DOCS];

const proseOf = (page) => read(page).replace(/^(`{3,}).*\n[^]*?^\1$/gm, '');

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page) {
  const headings = [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => heading.toLowerCase());
  return headings.map((heading) => heading.replace(/[^\w -]/g, '').replaceAll(' ', '-'));
}

function linksOf(page) {
  const targets = [...proseOf(page).replace(/`[^`\n]*`/g, '').matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)];
  return targets.map(([, file, anchor]) => ({ file: file ? path.posix.join(path.dirname(page), file) : page, anchor }));
}

test('every link leads to a file, and to a heading in it', () => {
  const isBroken = ({ file, anchor }) => !exists(file) || (anchor && !anchorsOf(file).includes(anchor));
  const broken = PAGES.flatMap((page) => linksOf(page).filter(isBroken).map((link) => ({ page, ...link })));
  assert.deepEqual(broken, []);
});

test('every page is listed in the README, or in that of its folder', () => {
  const listed = ['README.md', 'docs/errors/README.md'].flatMap(linksOf).map(({ file }) => file);
  assert.deepEqual(DOCS.filter((page) => !listed.includes(page)), []);
});

test('every Rust file that the manual names exists', () => {
  const named = PAGES.flatMap((page) => [...proseOf(page).matchAll(/`(?:src\/)?(\w+\/[\w/]+\.rs)`/g)]);
  assert.notEqual(named.length, 0);
  assert.deepEqual(named.map(([, file]) => file).filter((file) => !exists(`src/${file}`) && !exists(file)), []);
});

test("every function that stands for a paper's rule is in its file", () => {
  const citations = [...read('docs/papers.md').matchAll(/((?:`\w+`,? )+)in `([\w/]+\.rs)`/g)];
  assert.notEqual(citations.length, 0);
  const lost = citations.flatMap(([, names, file]) => {
    const source = read(`src/${file}`);
    return names.match(/\w+/g).flatMap((name) => (new RegExp(`fn ${name}\\b`).test(source) ? [] : `${name} in ${file}`));
  });
  assert.deepEqual(lost, []);
});
