// Sources with places marked in them. A `‸` stands before a place, and is no part of the text.
'use strict';

/** The text without its marks, and each mark's position. */
function unmark(marked) {
  const pieces = marked.split('‸');
  const places = pieces.slice(1).map((_, index) => {
    const lines = pieces
      .slice(0, index + 1)
      .join('')
      .split('\n');
    return { line: lines.length, column: lines.at(-1).length + 1 };
  });
  return { text: pieces.join(''), places };
}

/** The same for a map of files: the plain files, and `[file, position]` for each mark in order. */
function unmarkAll(marked) {
  const entries = Object.entries(marked).map(([file, source]) => [file, unmark(source)]);
  return {
    files: Object.fromEntries(entries.map(([file, { text }]) => [file, text])),
    marks: entries.flatMap(([file, { places }]) => places.map((place) => [file, place])),
  };
}

module.exports = { unmark, unmarkAll };
