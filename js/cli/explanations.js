// Reads the manual's pages on error codes, which are published with the package.
'use strict';
const fs = require('node:fs');
const path = require('node:path');

const FOLDER = path.join(__dirname, '../../docs/errors');

/**
 * @typedef {object} Explanation
 * @property {string} code
 * @property {string} topic the title of its page
 * @property {string} markdown what stands under its heading
 */

/** @returns {Explanation[]} */
function readExplanations() {
  const pages = fs.readdirSync(FOLDER).filter((name) => name.endsWith('.md') && name !== 'README.md');
  return pages.sort().flatMap((name) => {
    const page = fs.readFileSync(path.join(FOLDER, name), 'utf8').replaceAll('\r\n', '\n');
    const [opening, ...sections] = page.split(/^## /m);
    const [topic] = opening.slice('# '.length).split('\n');
    return sections.map((section) => {
      const [code] = section.split('\n');
      return { code, topic, markdown: section.slice(code.length).trim() };
    });
  });
}

module.exports = { readExplanations };
