// One Checker for as long as a tool runs: it gathers changed paths, checks them in turn, and outlives a bad
// configuration.
'use strict';
const path = require('node:path');
const { Checker } = require('../../index');
const { describeFailure } = require('../failure');
const { baselineFile, makeReport } = require('./report');
const { Watcher, foldersToWatch } = require('./watcher');

/** @import { Project, Report } from './report' */

/** @typedef {{ report: Report, failure?: undefined } | { report?: undefined, failure: string }} Outcome */

/** Saving a file is several events, and switching branches thousands. */
const SETTLE_MS = 15;
/** Listing the folders to watch takes time in proportion to the project, so it waits until the rebuild is out. */
const REWATCH_MS = 100;

/**
 * Equal for two outcomes that tell the user the same.
 * @param {Outcome} outcome
 */
function fingerprint({ report, failure }) {
  if (!report) return failure;
  const lines = report.diagnostics.map(({ file, start }) => report.sources.lines(file)[start.line - 1]?.slice(0, 500));
  return JSON.stringify([report.diagnostics, report.fixed, lines]);
}

class Session {
  #project;
  /** @type {import('../../index').Checker | undefined} */
  #checker;
  /** @type {Set<string>} */
  #changed = new Set();
  #needsFullCheck = true;
  /** @type {Promise<Outcome> | undefined} */
  #latest;
  #queued = false;
  /** @type {InstanceType<typeof Watcher> | undefined} */
  #watcher;
  /** @type {NodeJS.Timeout | undefined} */
  #settling;
  /** @type {NodeJS.Timeout | undefined} */
  #rewatching;
  #closing = new AbortController();

  /** @param {Project} project */
  constructor(project) {
    this.#project = project;
  }

  get closed() {
    return this.#closing.signal.aborted;
  }

  /**
   * The outcome once these paths, and all that changed before them, are read again. It never rejects.
   * @param {Iterable<string>} [paths]
   * @returns {Promise<Outcome>}
   */
  refresh(paths = []) {
    for (const file of paths) this.#changed.add(file);
    if (this.#latest && (this.#queued || this.#changed.size === 0)) return this.#latest;
    return this.#enqueue();
  }

  /** The outcome once the whole project is read again, for a tool that cannot say what changed. */
  rescan() {
    this.#needsFullCheck = true;
    return this.#enqueue();
  }

  /**
   * Watches the project from the next check on. This alone does not keep the process alive.
   * @param {(paths: string[]) => void} onChange called once changes settle; `refresh()` then gives their outcome
   * @param {(message: string) => void} onTrouble
   */
  watch(onChange, onTrouble) {
    /** @type {Set<string>} */
    const unsettled = new Set();
    const settle = () => {
      const paths = [...unsettled];
      unsettled.clear();
      this.#settling = undefined;
      onChange(paths);
    };
    this.#watcher ??= new Watcher((file) => {
      this.#changed.add(file);
      unsettled.add(file);
      this.#settling ??= setTimeout(settle, SETTLE_MS).unref();
    }, onTrouble);
  }

  /** The files that the outcome depends on, for a tool's own watcher. */
  files() {
    return this.closed ? [] : (this.#checker?.files() ?? []);
  }

  async close() {
    this.#closing.abort();
    this.#watcher?.close();
    clearTimeout(this.#settling);
    clearTimeout(this.#rewatching);
    await this.#latest;
    this.#checker?.dispose();
    this.#checker = undefined;
  }

  #enqueue() {
    const previous = this.#latest;
    this.#queued = true;
    this.#latest = (async () => {
      await previous;
      this.#queued = false;
      const started = Date.now();
      const outcome = await this.#check();
      if (this.#watcher && !this.closed)
        this.#rewatching ??= setTimeout(() => this.#rewatch(started), REWATCH_MS).unref();
      return outcome;
    })();
    return this.#latest;
  }

  /** @returns {Promise<Outcome>} */
  async #check() {
    const { signal } = this.#closing;
    const [paths, full] = [[...this.#changed], this.#needsFullCheck];
    this.#changed.clear();
    this.#needsFullCheck = false;
    try {
      signal.throwIfAborted();
      const isRecheck = this.#checker !== undefined;
      const checker = (this.#checker ??= new Checker(this.#project.options));
      const result = await (full ? checker.check(undefined, { signal }) : checker.refresh(paths, { signal }));
      return { report: { ...makeReport(this.#project, result), isRecheck } };
    } catch (error) {
      this.#needsFullCheck = true;
      return { failure: error instanceof TypeError ? error.message : describeFailure(error) };
    }
  }

  /** @param {number} since when the first check since the last call began */
  #rewatch(since) {
    this.#rewatching = undefined;
    const folders = foldersToWatch(this.#project.options.root, this.#checker);
    const baseline = baselineFile(this.#project);
    this.#watcher?.watch(baseline ? folders.add(path.dirname(baseline)) : folders, since);
  }
}

module.exports = { Session, fingerprint };
