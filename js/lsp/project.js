// One project under an editor: a checker that follows the open buffers and the disk, one batch of changes at a time.
'use strict';
const path = require('node:path');
const { Checker } = require('../../index');
const { describeFailure } = require('../failure');
const { SESSION, ask, askLater } = require('../queries');
const { isInside } = require('../session/paths');
const { Watcher, foldersToWatch } = require('../session/watcher');

/**
 * @import { Diagnostic, Options, Position } from '../../index'
 * @import { Answers } from '../queries'
 * @typedef {object} Scope
 * @property {string | undefined} root none for buffers that have no file
 * @property {boolean} isWhole otherwise only the open files are checked
 * @typedef {{ settled(project: Project): void, troubled(message: string): void }} Listener
 */

/** Saving a file is several events, and switching branches thousands. */
const SETTLE_MS = 15;
/** The question that comes with a keystroke gets this long to arrive before a check takes the threads. */
const TYPING_MS = 25;
/** Listing the folders to watch takes time in proportion to the project, so it waits for a pause in the typing. */
const REWATCH_MS = 1000;

class Project {
  /** @type {Map<string, Diagnostic[]>} By absolute path. They hold only while the project is settled. */
  diagnostics = new Map();
  /** @type {string | undefined} Why the project cannot be checked. */
  failure;
  #options;
  #listener;
  /** @type {any} */
  #checker;
  /** @type {Map<string, string>} */
  #buffers = new Map();
  /** @type {Set<string>} */
  #edited = new Set();
  /** @type {Set<string>} */
  #changedOnDisk = new Set();
  /** @type {Promise<void> | undefined} */
  #running;
  /** @type {{ edited: string[], control?: AbortController } | undefined} The check under way. One of edits can stop. */
  #batch;
  /** @type {Promise<unknown> | undefined} The search under way, which other questions would queue behind. */
  searching;
  /** Counts changes, to tell whether an answer was overtaken. */
  revision = 0;
  #watcher;
  /** @type {NodeJS.Timeout | undefined} */
  #settling;
  /** @type {NodeJS.Timeout | undefined} */
  #rewatching;
  #watchedSince = Date.now();
  #isClosed = false;

  /**
   * @param {Scope} scope
   * @param {Options} options
   * @param {Listener} listener
   */
  constructor({ root, isWhole }, options, listener) {
    this.root = root;
    this.isWhole = isWhole;
    this.#options = { ...options, root };
    this.#listener = listener;
    this.#watcher = new Watcher((file) => {
      this.revision++;
      this.#changedOnDisk.add(file);
      this.#settling ??= setTimeout(() => this.#start(), SETTLE_MS);
    }, listener.troubled);
    this.#start();
  }

  /** Whether every change that is known of has been checked. */
  get isSettled() {
    return !this.#running && !this.#hasChanges();
  }

  async settle() {
    while (!this.isSettled) await this.#start();
  }

  /** @param {string} file */
  contains(file) {
    return this.root !== undefined && path.isAbsolute(file) && isInside(this.root, file);
  }

  /** @param {string} name a file as the checker calls it */
  pathOf(name) {
    return this.root === undefined ? name : path.resolve(this.root, name);
  }

  /**
   * @param {string} file
   * @param {string | undefined} text none hands the file back to the disk
   */
  setBuffer(file, text) {
    if (this.#buffers.get(file) === text) return;
    if (text === undefined) this.#buffers.delete(file);
    else this.#buffers.set(file, text);
    this.revision++;
    (text === undefined ? this.#changedOnDisk : this.#edited).add(file);
    this.#postponeCheck();
  }

  /** @param {string} file */
  reread(file) {
    this.revision++;
    this.#changedOnDisk.add(file);
    this.#start();
  }

  /**
   * Whether all that is left to check comes of edits to this file, whose own answers then need not wait for it.
   * @param {string} file
   */
  awaitsOnly(file) {
    const [batch, others] = [this.#batch, this.#changedOnDisk.size];
    if (!this.#checker || this.failure || others > 0 || (batch && !batch.control)) return false;
    return [...this.#edited, ...(batch?.edited ?? [])].every((edited) => edited === file);
  }

  /**
   * For a project that is settled, or that `awaitsOnly` this file.
   * @template {keyof Answers} Topic
   * @param {Topic} topic
   * @param {string} file
   * @param {Position[]} positions
   * @returns {Answers[Topic] | null}
   */
  ask(topic, file, ...positions) {
    if (!this.#checker) return null;
    if (this.isSettled) return ask(this.#checker[SESSION](), topic, file, positions);
    this.#postponeCheck();
    return ask(this.#checker[SESSION](), topic, file, positions, this.#buffers.get(file));
  }

  /**
   * A question that goes through many files, for a project that is settled and not `searching`.
   * @template {keyof Answers} Topic
   * @param {Topic} topic
   * @param {string} file
   * @param {Position} position
   * @param {import('vscode-languageserver/node').CancellationToken} token
   * @returns {Promise<Answers[Topic] | null>}
   */
  async search(topic, file, position, token) {
    const session = this.#checker?.[SESSION]();
    if (!session) return null;
    const answer = askLater(session, topic, file, position);
    const listening = token.onCancellationRequested(() => session.cancelQuestion());
    this.searching = answer.catch(() => {}).then(() => (this.searching = undefined));
    return answer.finally(() => listening.dispose());
  }

  /**
   * Has a file analysed for the questions to come.
   * @param {string} file
   */
  async prepare(file) {
    if (!this.#checker || !this.isSettled || this.searching) return;
    await askLater(this.#checker[SESSION](), 'readiness', file, { line: 1, column: 1 });
  }

  close() {
    this.#isClosed = true;
    clearTimeout(this.#settling);
    clearTimeout(this.#rewatching);
    this.#watcher.close();
    this.#checker?.[SESSION]().cancelQuestion();
    this.#checker?.dispose();
    this.#checker = undefined;
  }

  #hasChanges() {
    return !this.#isClosed && this.#edited.size + this.#changedOnDisk.size > 0;
  }

  /** Stops a check of edits, which keeps what it has done, and goes on once the editor pauses. */
  #postponeCheck() {
    if (this.#batch?.control) {
      for (const file of this.#batch.edited) this.#edited.add(file);
      this.#batch.control.abort();
    }
    clearTimeout(this.#settling);
    this.#settling = setTimeout(() => this.#start(), TYPING_MS);
  }

  #start() {
    clearTimeout(this.#settling);
    this.#settling = undefined;
    if (!this.#checker || this.#hasChanges()) this.#running ??= this.#run();
    return this.#running;
  }

  async #run() {
    const isFirst = !this.#checker;
    // Changes that are made in one turn are checked together.
    await undefined;
    do await this.#checkChanges();
    while (this.#hasChanges() && !this.#settling);
    this.#running = undefined;
    if (this.#isClosed) return;
    clearTimeout(this.#rewatching);
    if (isFirst) this.#rewatch();
    else this.#rewatching = setTimeout(() => this.#rewatch(), REWATCH_MS);
    // Watching may have turned up changes, whose check will report instead.
    if (this.isSettled) this.#listener.settled(this);
  }

  async #checkChanges() {
    const [edited, changedOnDisk] = [[...this.#edited], [...this.#changedOnDisk]];
    this.#edited.clear();
    this.#changedOnDisk.clear();
    this.diagnostics = new Map();
    if (this.#isClosed) return;
    const control = this.#checker && changedOnDisk.length === 0 ? new AbortController() : undefined;
    this.#batch = { edited, control };
    try {
      for (const diagnostic of (await this.#check(edited, changedOnDisk, control?.signal)).diagnostics) {
        const file = this.pathOf(diagnostic.file);
        const inFile = this.diagnostics.get(file) ?? [];
        inFile.push(diagnostic);
        this.diagnostics.set(file, inFile);
      }
      this.failure = undefined;
    } catch (error) {
      if (!control?.signal.aborted) this.failure = error instanceof TypeError ? error.message : describeFailure(error);
    }
    this.#batch = undefined;
  }

  /**
   * @param {string[]} edited
   * @param {string[]} changedOnDisk
   * @param {AbortSignal | undefined} signal given if there are only edits
   * @returns {Promise<import('../../index').Result>}
   */
  #check(edited, changedOnDisk, signal) {
    const isFirst = !this.#checker;
    const checker = (this.#checker ??= new Checker(this.#options));
    if (!this.isWhole) return checker.check(this.#buffers, { signal });
    if (signal) {
      const stillOpen = edited.filter((file) => this.#buffers.has(file));
      return checker.update(new Map(stillOpen.map((file) => [file, this.#buffers.get(file)])), { signal });
    }
    // Reading the disk forgets the buffers there, so they are given again. The work is left to that second call.
    const reading = new AbortController();
    const call = { signal: reading.signal };
    (isFirst ? checker.check(undefined, call) : checker.refresh(changedOnDisk, call)).catch(() => {});
    reading.abort();
    return checker.update(this.#buffers);
  }

  #rewatch() {
    if (this.root === undefined) return;
    const since = this.#watchedSince;
    this.#watchedSince = Date.now();
    this.#watcher.watch(foldersToWatch(this.root, this.#checker), since);
  }
}

module.exports = { Project };
