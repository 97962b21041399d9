// Folders import one way, in the order of the tables in docs/architecture.md.
'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { filesUnder, foldersIn, read } = require('../support/checkout');

/** The folders in the first column of the table under a heading, from the lowest layer up. */
function layersUnder(heading) {
  const section = read('docs/architecture.md').split(/^#+ /m).find((text) => text.startsWith(`${heading}\n`));
  return [...section.matchAll(/^\| `(\w+)` \|/gm)].map(([, folder]) => folder);
}

/** The crate's top-level modules that a Rust file names, through `crate::` or through enough of `super::`. */
function modulesNamedBy(file, text) {
  const code = text.replace(/^\s*\/\/.*/gm, '');
  const depth = file.replace(/(\/mod)?\.rs$/, '').split('/').length - 1;
  const fromTop = new RegExp(String.raw`(?:\bcrate::|(?<!super::)(?:super::){${depth}})(\w+|\{[^;]*)`, 'g');
  return [...code.matchAll(fromTop)].flatMap(([, named]) => {
    let group = named.replace(/^\{/, '');
    while (/\{[^{}]*\}/.test(group)) group = group.replace(/\{[^{}]*\}/g, '');
    return group.split(',').flatMap((item) => /\w+/.exec(item)?.[0] ?? []);
  });
}

/** The folders of `js/` that a file loads. The files directly in it are `js`. */
function foldersNamedBy(file, text) {
  const specifiers = [...text.matchAll(/require\('(\.[^']*)'/g)].map(([, specifier]) => specifier);
  return specifiers.map((specifier) => folderOf(path.posix.join(path.posix.dirname(file), specifier)));
}

const folderOf = (file) => /^(?:js|src)\/(\w+)\//.exec(file)?.[1] ?? 'js';

function upwardImports(files, layers, namedBy) {
  return files.flatMap((file) => {
    const above = layers.slice(layers.indexOf(folderOf(file)) + 1);
    return namedBy(file, read(file)).flatMap((named) => (above.includes(named) ? `${file} imports ${named}` : []));
  });
}

const rustFiles = filesUnder('src', /\.rs$/).filter((file) => file !== 'src/lib.rs');

test('each way to name a Rust module is seen', () => {
  const text = `use crate::check::Mode;
    use crate::{node, query::{Hover, source}};
    use super::super::project::Config;
    use super::Solver;
    // crate::verify`;
  assert.deepEqual(modulesNamedBy('src/solve/graph.rs', text), ['check', 'node', 'query', 'project']);
  assert.deepEqual(modulesNamedBy('src/solve/mod.rs', 'use super::check;'), ['check']);
});

test('the folders of src import one way', () => {
  const layers = layersUnder('The Rust crate');
  assert.deepEqual(layers.toSorted(), foldersIn('src'));
  assert.deepEqual(upwardImports(rustFiles, layers, modulesNamedBy), []);
  assert.notDeepEqual(upwardImports(rustFiles, layers.toReversed(), modulesNamedBy), []);
});

test('the folders of js import one way', () => {
  const [layers, files] = [layersUnder('The package'), filesUnder('js', /\.js$/)];
  assert.deepEqual(layers.toSorted(), [...foldersIn('js'), 'js'].sort());
  assert.deepEqual(upwardImports(files, layers, foldersNamedBy), []);
  assert.notDeepEqual(upwardImports(files, layers.toReversed(), foldersNamedBy), []);
});

test('only the binding knows Node, and only the project reads the disk', () => {
  const foldersWith = (pattern) => [...new Set(rustFiles.filter((file) => pattern.test(read(file))).map(folderOf))];
  assert.deepEqual(foldersWith(/\bnapi(_derive)?::/), ['node']);
  assert.deepEqual(foldersWith(/\bstd::fs\b|\bfs::\w/), ['project']);
});
