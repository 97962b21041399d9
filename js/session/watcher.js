// Watches a set of folders, one by one. Node's recursive watch would also descend into node_modules on Linux.
'use strict';
const fs = require('node:fs');
const path = require('node:path');

/** File times come from a coarser clock than Date.now(). */
const CLOCK_SLACK_MS = 50;
const INSTALLED = /[/\\]node_modules[/\\]/;

/**
 * The folders in which a change may bear on a checker's result. Of installed packages, only the list is watched.
 * @param {string} root
 * @param {import('../../index').Checker | undefined} checker none if it could not be made
 */
function foldersToWatch(root, checker) {
  // An import can lead into an ignored folder, or through a link out of the root.
  const imported = (checker?.files() ?? []).filter((file) => !INSTALLED.test(file)).map((file) => path.dirname(file));
  return new Set([root, path.join(root, 'node_modules'), ...(checker?.folders() ?? []), ...imported]);
}

class Watcher {
  /** @type {Map<string, fs.FSWatcher>} */
  #watched = new Map();
  #onChange;
  #onTrouble;

  /**
   * @param {(file: string) => void} onChange
   * @param {(message: string) => void} onTrouble told once if the system refuses to watch
   */
  constructor(onChange, onTrouble) {
    this.#onChange = onChange;
    this.#onTrouble = onTrouble;
  }

  /**
   * Watches exactly these folders.
   * @param {Set<string>} folders
   * @param {number} since changes from this time on, in folders that were not yet watched, are reported too
   */
  watch(folders, since) {
    for (const folder of this.#watched.keys()) if (!folders.has(folder)) this.#drop(folder);
    for (const folder of folders) if (!this.#watched.has(folder)) this.#add(folder, since);
  }

  close() {
    this.watch(new Set(), 0);
  }

  /**
   * @param {string} folder
   * @param {number} since
   */
  #add(folder, since) {
    try {
      const watcher = fs.watch(folder, { persistent: false }, (event, name) => {
        const file = path.join(folder, name ?? '');
        // A watch follows its folder when that is moved or replaced, so it must be opened again.
        if (event === 'rename' && this.#watched.has(file)) this.#dropTree(file);
        this.#onChange(file);
      });
      watcher.on('error', () => {
        this.#drop(folder);
        this.#onChange(folder);
      });
      this.#watched.set(folder, watcher);
      for (const name of ['', ...fs.readdirSync(folder)]) {
        const file = path.join(folder, name);
        const changed = fs.lstatSync(file, { throwIfNoEntry: false })?.ctimeMs ?? Infinity;
        if (changed >= since - CLOCK_SLACK_MS) this.#onChange(file);
      }
    } catch (error) {
      const { code, message } = /** @type {NodeJS.ErrnoException} */ (error);
      if (code === 'ENOENT' || code === 'ENOTDIR') return;
      this.#onTrouble(`some changes will go unnoticed: ${message}`);
      this.#onTrouble = () => {};
    }
  }

  /** @param {string} folder */
  #drop(folder) {
    this.#watched.get(folder)?.close();
    this.#watched.delete(folder);
  }

  /** @param {string} top */
  #dropTree(top) {
    for (const folder of this.#watched.keys()) {
      if (folder === top || folder.startsWith(top + path.sep)) this.#drop(folder);
    }
  }
}

module.exports = { Watcher, foldersToWatch };
