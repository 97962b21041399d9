// Keeps a project's standing diagnostics, so that the addon sends only those of the files that changed.
'use strict';

/**
 * @typedef {[file: string, line: number, column: number, endLine: number, endColumn: number, message: string]} Place
 * @typedef {[code: string, severity: 'error' | 'warning', place: Place, ...related: Place[]]} Row
 * @typedef {object} Report
 * @property {boolean} startsAfresh
 * @property {Array<[file: string, rows: Row[]]>} changed
 * @property {number} files
 * @property {string[]} parsed
 * @property {string[]} checked
 * @property {Array<[stage: string, ms: number]>} stages
 * @property {Array<[file: string, ms: number]>} slowest
 */

/** @param {Place} place */
function toRelated(place) {
  const start = { line: place[1], column: place[2] };
  return { file: place[0], start, end: { line: place[3], column: place[4] }, message: place[5] };
}

/**
 * @param {Row} row
 * @returns {import('../index').Diagnostic}
 */
function toDiagnostic(row) {
  const { file, start, end, message } = toRelated(row[2]);
  const related = [];
  for (let index = 3; index < row.length; index++) related.push(toRelated(/** @type {Place} */ (row[index])));
  return { file, start, end, code: row[0], severity: row[1], message, related };
}

/** Up to this many diagnostics are made at once, so that a small result prints as plain data. */
const EAGER_DIAGNOSTICS = 200;
/** Up to this many changed files are put in their places one by one. */
const FEW_FILES = 64;

/** @typedef {Report['changed'][number]} Entry */

/** @param {Entry[]} entries */
function toDiagnostics(entries) {
  const diagnostics = [];
  for (const [, rows] of entries) for (const row of rows) diagnostics.push(toDiagnostic(row));
  return diagnostics;
}

const DEFERRED = Symbol('deferred diagnostics');

/**
 * Makes a result's diagnostics when they are first read, as many callers want only the counts. All results share these
 * accessors: closures made for each would outlive young collections, and so make V8 grow its heap.
 * @type {PropertyDescriptor & ThisType<{ [DEFERRED]: { entries: Entry[], made?: unknown } }>}
 */
const DEFERRED_DIAGNOSTICS = {
  enumerable: true,
  configurable: true,
  get() {
    return (this[DEFERRED].made ??= toDiagnostics(this[DEFERRED].entries));
  },
  set(diagnostics) {
    this[DEFERRED].made = diagnostics;
  },
};

class Results {
  /** @type {Entry[]} In order of file, and none empty. */
  #entries = [];
  #counts = { error: 0, warning: 0 };

  /** @param {Report} report */
  apply({ startsAfresh, changed }) {
    if (startsAfresh) this.#replaceAll(changed);
    else if (changed.length > FEW_FILES) this.#replaceAll([...this.#entries, ...changed]);
    else for (const entry of changed) this.#replace(entry);
  }

  /** @param {Entry[]} entries a later one replaces an earlier one for its file */
  #replaceAll(entries) {
    this.#entries = [...new Map(entries)].filter(([, rows]) => rows.length > 0).sort(([a], [b]) => (a < b ? -1 : 1));
    this.#counts = { error: 0, warning: 0 };
    for (const entry of this.#entries) this.#count(entry, 1);
  }

  /** @param {Entry} entry */
  #replace(entry) {
    const [file, rows] = entry;
    let [at, end] = [0, this.#entries.length];
    while (at < end) {
      const middle = (at + end) >> 1;
      if (this.#entries[middle][0] < file) at = middle + 1;
      else end = middle;
    }
    const replaced = this.#entries[at]?.[0] === file ? 1 : 0;
    for (const old of this.#entries.splice(at, replaced, ...(rows.length > 0 ? [entry] : []))) this.#count(old, -1);
    this.#count(entry, 1);
  }

  /**
   * @param {Entry} entry
   * @param {1 | -1} sign
   */
  #count([, rows], sign) {
    for (const row of rows) this.#counts[row[1]] += sign;
  }

  /**
   * A result that shares no object with any other, so a caller may change it.
   * @param {Report} report
   * @returns {import('../index').Result}
   */
  build({ files, parsed, checked, stages, slowest }) {
    const durationMs = stages.reduce((sum, [, ms]) => sum + ms, 0);
    const stats = Object.defineProperties(
      { files, parsed: parsed.length, checked: checked.length, durationMs },
      {
        parsedFiles: { value: parsed.sort() },
        checkedFiles: { value: checked.sort() },
        stages: { value: stages.map(([name, durationMs]) => ({ name, durationMs })) },
        slowestFiles: { value: slowest.map(([file, durationMs]) => ({ file, durationMs })) },
      },
    );
    const { error: errorCount, warning: warningCount } = this.#counts;
    const result =
      errorCount + warningCount <= EAGER_DIAGNOSTICS
        ? { diagnostics: toDiagnostics(this.#entries) }
        : Object.defineProperties(
            {},
            { diagnostics: DEFERRED_DIAGNOSTICS, [DEFERRED]: { value: { entries: this.#entries.slice() } } },
          );
    return /** @type {import('../index').Result} */ (Object.assign(result, { errorCount, warningCount, stats }));
  }
}

module.exports = { Results };
