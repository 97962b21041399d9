// The editor's folders and open documents, and the projects that they call for.
'use strict';
const path = require('node:path');
const { fileURLToPath, pathToFileURL } = require('node:url');
const { TextDocument } = require('vscode-languageserver-textdocument');
const { configuredRoot, isInside, rootForTool } = require('../session/paths');
const { Project } = require('./project');

/**
 * @import { TextDocumentContentChangeEvent, TextDocumentItem } from 'vscode-languageserver/node'
 * @import { Options } from '../../index'
 * @import { Listener, Scope } from './project'
 * @typedef {InstanceType<typeof Project>} RunningProject
 */

/**
 * Clients escape a path in different ways, so files are known by path. A buffer with no file gets a relative one.
 * @param {string} uri
 */
function pathOfUri(uri) {
  try {
    return path.resolve(fileURLToPath(uri));
  } catch {
    return `${encodeURIComponent(uri)}.js`;
  }
}

/** @param {Scope} scope */
const keyOf = ({ root, isWhole }) => `${isWhole}:${root}`;

class Workspace {
  /** @type {Map<string, TextDocument>} By path. */
  documents = new Map();
  /** @type {Set<string>} */
  #folders = new Set();
  /** @type {Map<string, RunningProject>} */
  #projects = new Map();
  /** @type {Map<string, RunningProject>} The project of each open document. */
  #homes = new Map();
  /** @type {Map<string, string>} Making one takes as long as finding a definition does. */
  #uris = new Map();
  /** @type {Options} */
  #options = {};
  #listener;

  /** @param {Listener & { closed(project: RunningProject): void }} listener */
  constructor(listener) {
    this.#listener = listener;
  }

  /** @param {Options} options */
  configure(options) {
    if (JSON.stringify(options) === JSON.stringify(this.#options)) return;
    this.#options = options;
    this.#keepOnly(new Set());
    this.#arrange();
  }

  /**
   * @param {string[]} added
   * @param {string[]} removed
   */
  changeFolders(added, removed) {
    for (const folder of removed.map(pathOfUri)) this.#folders.delete(folder);
    for (const folder of added.map(pathOfUri)) if (path.isAbsolute(folder)) this.#folders.add(folder);
    this.#arrange();
  }

  /** @param {TextDocumentItem} item */
  open({ uri, languageId, version, text }) {
    this.documents.set(pathOfUri(uri), TextDocument.create(uri, languageId, version, text));
    this.#arrange();
  }

  /**
   * @param {string} uri
   * @param {number} version
   * @param {TextDocumentContentChangeEvent[]} changes
   */
  edit(uri, version, changes) {
    const file = pathOfUri(uri);
    const document = this.documents.get(file);
    if (document) this.#share(file, TextDocument.update(document, changes, version).getText());
  }

  /** @param {string} uri */
  close(uri) {
    const file = pathOfUri(uri);
    if (!this.documents.delete(file)) return;
    this.#share(file, undefined);
    this.#arrange();
  }

  /** @param {string} uri */
  reread(uri) {
    const file = pathOfUri(uri);
    for (const project of this.#projects.values()) if (project.contains(file)) project.reread(file);
  }

  /**
   * The project that answers for a file: the innermost, where projects nest.
   * @param {string} file
   */
  projectOf(file) {
    const home = this.#homes.get(file);
    if (home) return home;
    const around = [...this.#projects.values()].filter((project) => project.contains(file));
    const depth = (/** @type {RunningProject} */ project) => (project.isWhole ? String(project.root).length : 0);
    return around.sort((one, other) => depth(other) - depth(one)).at(0);
  }

  projects() {
    return [...this.#projects.values()];
  }

  /**
   * Finding an open document is quicker than parsing its URI.
   * @param {string} uri
   */
  pathOf(uri) {
    for (const [file, document] of this.documents) if (document.uri === uri) return file;
    return pathOfUri(uri);
  }

  /** @param {string} file */
  uriOf(file) {
    if (!this.#uris.has(file)) this.#uris.set(file, pathToFileURL(file).href);
    return this.documents.get(file)?.uri ?? String(this.#uris.get(file));
  }

  dispose() {
    for (const project of this.#projects.values()) project.close();
    this.#projects.clear();
    this.#homes.clear();
  }

  /**
   * @param {string} file
   * @param {string | undefined} text
   */
  #share(file, text) {
    for (const project of this.#projects.values()) {
      if (project === this.#homes.get(file) || (project.isWhole && project.contains(file)))
        project.setBuffer(file, text);
    }
  }

  /**
   * A configured project, or else the innermost folder of the workspace. Outside both, the file stands alone.
   * @param {string} file
   * @returns {Scope}
   */
  #scopeOf(file) {
    if (!path.isAbsolute(file)) return { root: undefined, isWhole: false };
    // An installed package is seen as the project that installed it sees it.
    const start = path.dirname(file).replace(/[/\\]node_modules([/\\].*)?$/, '') || path.sep;
    const folders = [...this.#folders].filter((folder) => isInside(folder, file));
    const root = configuredRoot(start) ?? folders.sort((one, other) => other.length - one.length).at(0);
    return root === undefined ? { root: rootForTool(start), isWhole: false } : { root, isWhole: true };
  }

  /** Starts the projects that the folders and documents need, and closes the others. */
  #arrange() {
    /** @type {Set<RunningProject>} */
    const needed = new Set();
    /** @param {Scope} scope */
    const need = (scope) => {
      const project = this.#projects.get(keyOf(scope)) ?? new Project(scope, this.#options, this.#listener);
      this.#projects.set(keyOf(scope), project);
      needed.add(project);
      return project;
    };
    for (const folder of this.#folders) need({ root: configuredRoot(folder) ?? folder, isWhole: true });
    this.#homes = new Map([...this.documents.keys()].map((file) => [file, need(this.#scopeOf(file))]));
    for (const [file, document] of this.documents) this.#share(file, document.getText());
    this.#keepOnly(needed);
  }

  /** @param {Set<RunningProject>} needed */
  #keepOnly(needed) {
    for (const [key, project] of this.#projects) {
      if (needed.has(project)) continue;
      this.#projects.delete(key);
      project.close();
      this.#listener.closed(project);
    }
  }
}

module.exports = { Workspace, pathOfUri };
