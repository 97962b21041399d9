// The public checker: hands calls to the addon in order, and settles each from its reply.
'use strict';
const path = require('node:path');
const { readFiles, readOptions, readPaths, readSignal } = require('./arguments');
const { toCoverage } = require('./coverage');
const native = require('./native');
const { SESSION, ask } = require('./queries');
const { Results } = require('./results');
const { Z3_HOST } = require('./verify');

/**
 * @typedef {import('../index').Result} Result
 * @typedef {import('../index').Options} Options
 * @typedef {import('../index').Position} Position
 * @typedef {import('../index').FileMap} FileMap
 * @typedef {import('../index').Changes} Changes
 * @typedef {import('../index').CallOptions} CallOptions
 * @typedef {import('./arguments').Files & { kind: 'discover' | 'check' | 'update' | 'refresh' | 'coverage' }} Request
 * @typedef {{ resolve(result: any): void, reject(error: unknown): void }} Caller
 */

/** @param {{ failure: string, message: string }} reply */
function toError({ failure, message }) {
  if (failure === 'argument') return new TypeError(message);
  return Object.assign(new Error(message), { code: `ERR_MILLRACE_${failure.toUpperCase()}` });
}

const disposedError = () => toError({ failure: 'disposed', message: 'This checker has been disposed.' });

/** @param {string[]} paths */
const toSystemPaths = (paths) => paths.map((file) => path.resolve(file || '/')).sort();

class Checker {
  /** @type {any} Gone once the checker is disposed. */
  #session;
  #hasRoot;
  #hasFiles = false;
  #results = new Results();
  /** @type {Caller[]} Those who wait for a reply, in the order of their calls. */
  #callers = [];
  #calls = 0;
  /** A call was aborted, and no later one has been made to finish its work. */
  #owesWork = false;

  /** @param {Options} [options] */
  constructor(options) {
    const { json, hasRoot } = readOptions(options);
    this.#hasRoot = hasRoot;
    try {
      this.#session = new native.Session(json, __dirname, Z3_HOST);
    } catch (error) {
      throw toError(JSON.parse(/** @type {Error} */ (error).message));
    }
  }

  /**
   * @param {FileMap} [files]
   * @param {CallOptions} [call]
   */
  async check(files, call) {
    return this.#start(this.#checkRequest(files), readSignal(call));
  }

  /**
   * @param {Changes} changes
   * @param {CallOptions} [call]
   */
  async update(changes, call) {
    return this.#start({ kind: 'update', ...readFiles(changes, 'changes') }, readSignal(call));
  }

  /**
   * @param {string[]} paths
   * @param {CallOptions} [call]
   */
  async refresh(paths, call) {
    const request = readPaths(paths);
    this.#live();
    if (!this.#hasRoot) throw new TypeError('refresh() reads from disk, so it needs the option "root".');
    return this.#start({ kind: 'refresh', ...request }, readSignal(call));
  }

  /**
   * @param {CallOptions} [call]
   * @returns {Promise<import('../index').Coverage>}
   */
  async coverage(call) {
    this.#live();
    if (!this.#hasRoot && !this.#hasFiles) throw new TypeError('Without the option "root", check files first.');
    return this.#start({ kind: 'coverage', paths: [], contents: [] }, readSignal(call));
  }

  /** @param {FileMap} [files] */
  checkSync(files) {
    return this.#run(this.#checkRequest(files));
  }

  /** @param {Changes} changes */
  updateSync(changes) {
    return this.#run({ kind: 'update', ...readFiles(changes, 'changes') });
  }

  /**
   * @param {string} file
   * @param {Position} at
   */
  typeAt(file, at) {
    const hover = ask(this.#caughtUp(), 'hover', file, [at]);
    return hover && { type: hover.type, start: hover.location.start, end: hover.location.end };
  }

  /**
   * @param {string} file
   * @param {Position} at
   */
  definitionAt(file, at) {
    return ask(this.#caughtUp(), 'definition', file, [at]) ?? [];
  }

  /**
   * @param {string} file
   * @param {Position} at
   */
  referencesAt(file, at) {
    return (ask(this.#caughtUp(), 'references', file, [at]) ?? []).map(({ location }) => location);
  }

  /**
   * @param {string} file
   * @param {Position} at
   */
  completionsAt(file, at) {
    return ask(this.#caughtUp(), 'completions', file, [at]) ?? [];
  }

  [SESSION]() {
    return this.#live();
  }

  files() {
    return toSystemPaths(this.#live().files());
  }

  folders() {
    return toSystemPaths(this.#live().folders());
  }

  dispose() {
    this.#session?.dispose();
    this.#session = undefined;
    this.#results = new Results();
    for (const caller of this.#callers.splice(0)) caller.reject(disposedError());
  }

  #live() {
    if (!this.#session) throw disposedError();
    return this.#session;
  }

  /** A question waits for the calls before it, so an empty one spares it the half-done work of an aborted call. */
  #caughtUp() {
    if (this.#owesWork) this.update({}).catch(() => {});
    return this.#live();
  }

  /**
   * @param {FileMap | undefined} files
   * @returns {Request}
   */
  #checkRequest(files) {
    this.#live();
    if (files !== undefined) return { kind: 'check', ...readFiles(files, 'files') };
    if (!this.#hasRoot && !this.#hasFiles) throw new TypeError('Without the option "root", the argument "files" is needed.');
    return { kind: this.#hasRoot ? 'discover' : 'update', paths: [], contents: [] };
  }

  /**
   * @template [Outcome=Result]
   * @param {Request} request
   * @param {AbortSignal | undefined} signal
   * @returns {Promise<Outcome>}
   */
  #start(request, signal) {
    const session = this.#live();
    if (signal?.aborted) throw signal.reason;
    const number = this.#calls++;
    session.start({ number, ...request }).then(() => this.#settle());
    [this.#hasFiles, this.#owesWork] = [true, false];
    return new Promise((resolve, reject) => {
      const abort = () => {
        session.cancel(number);
        this.#owesWork = true;
        reject(signal?.reason);
      };
      signal?.addEventListener('abort', abort, { once: true });
      /** @type {<T>(settle: (outcome: T) => void) => (outcome: T) => void} */
      const unlistening = (settle) => (outcome) => {
        signal?.removeEventListener('abort', abort);
        settle(outcome);
      };
      this.#callers.push({ resolve: unlistening(resolve), reject: unlistening(reject) });
    });
  }

  /**
   * @param {Request} request
   * @returns {Result}
   */
  #run(request) {
    this.#live().run({ number: this.#calls++, ...request });
    [this.#hasFiles, this.#owesWork] = [true, false];
    /** @type {{ result?: Result, error?: unknown }} */
    const outcome = {};
    this.#callers.push({ resolve: (result) => (outcome.result = result), reject: (error) => (outcome.error = error) });
    this.#settle();
    if (!outcome.result) throw outcome.error;
    return outcome.result;
  }

  #settle() {
    for (const json of this.#session?.takeReplies() ?? []) {
      const reply = JSON.parse(json);
      const caller = this.#callers.shift();
      if (reply.failure) {
        caller?.reject(toError(reply));
      } else {
        this.#results.apply(reply);
        caller?.resolve(reply.coverage ? toCoverage(reply.coverage) : this.#results.build(reply));
      }
    }
  }
}

/**
 * @param {FileMap} files
 * @param {Options} [options]
 */
async function check(files, options) {
  const checker = new Checker(options);
  try {
    return await checker.check(files);
  } finally {
    checker.dispose();
  }
}

/**
 * @param {FileMap} files
 * @param {Options} [options]
 */
function checkSync(files, options) {
  const checker = new Checker(options);
  try {
    return checker.checkSync(files);
  } finally {
    checker.dispose();
  }
}

module.exports = { Checker, check, checkSync };
