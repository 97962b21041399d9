// The text of the files that diagnostics point to, split into lines as the checker does.
'use strict';
const fs = require('node:fs');
const path = require('node:path');

const LINE_BREAK = /\r\n?|\n/g;

/**
 * A file as the checker decodes it, with its own line ends. What is thrown has the cause as its message.
 * @param {string} file
 * @returns {string}
 */
const readText = (file) => require('../native').readText(file).replace(/^\ufeff/, '');

class Sources {
  #root;
  #realRoot;
  /** @type {Map<string, { text: string, lines: string[], offsets?: number[] }>} */
  #files = new Map();

  /** @param {string} root */
  constructor(root) {
    this.#root = root;
    this.#realRoot = fs.existsSync(root) ? fs.realpathSync(root) : root;
  }

  /**
   * A file's absolute path. One outside the root is named from where the root really lies, which a link may hide.
   * @param {string} file
   */
  pathOf(file) {
    return path.resolve(file.startsWith('../') ? this.#realRoot : this.#root, file);
  }

  /** @param {string} file */
  #read(file) {
    let entry = this.#files.get(file);
    if (entry) return entry;
    try {
      const text = readText(this.pathOf(file));
      entry = { text, lines: text.split(text.includes('\r') ? LINE_BREAK : '\n') };
    } catch {
      // It has no text, or went away after the check. Its diagnostics still stand, without their frames.
      entry = { text: '', lines: [] };
    }
    this.#files.set(file, entry);
    return entry;
  }

  /** @param {string} file */
  lines(file) {
    return this.#read(file).lines;
  }

  /**
   * What a range covers of its first line.
   * @param {import('../../index').Location} location
   */
  textAt({ file, start, end }) {
    const line = this.lines(file)[start.line - 1] ?? '';
    return line.slice(start.column - 1, end.line === start.line ? end.column - 1 : undefined);
  }

  /**
   * Where a line starts in the file's text as UTF-8.
   * @param {string} file
   * @param {number} line
   */
  byteOffsetOfLine(file, line) {
    const entry = this.#read(file);
    if (!entry.offsets) {
      let offset = 0;
      const breaks = entry.text.match(LINE_BREAK) ?? [];
      entry.offsets = [0, ...breaks.map((ending, index) => (offset += Buffer.byteLength(entry.lines[index] + ending)))];
    }
    return entry.offsets[line - 1] ?? 0;
  }
}

module.exports = { Sources, readText };
