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

class Results {
  /** @type {Map<string, Row[]>} */
  #rows = new Map();
  /** @type {string[] | undefined} The keys of the rows in order, until one is added or removed. */
  #order;

  /** @param {Report} report */
  apply({ startsAfresh, changed }) {
    if (startsAfresh) {
      this.#rows.clear();
      this.#order = undefined;
    }
    for (const [file, rows] of changed) {
      if (this.#rows.has(file) !== rows.length > 0) this.#order = undefined;
      if (rows.length > 0) this.#rows.set(file, rows);
      else this.#rows.delete(file);
    }
  }

  /**
   * A result that shares no object with any other, so a caller may change it.
   * @param {Report} report
   * @returns {import('../index').Result}
   */
  build({ files, parsed, checked, stages, slowest }) {
    const durationMs = stages.reduce((sum, [, ms]) => sum + ms, 0);
    this.#order ??= [...this.#rows.keys()].sort();
    const diagnostics = [];
    let errorCount = 0;
    for (const file of this.#order) {
      for (const row of this.#rows.get(file) ?? []) {
        diagnostics.push(toDiagnostic(row));
        if (row[1] === 'error') errorCount++;
      }
    }
    const stats = Object.defineProperties(
      { files, parsed: parsed.length, checked: checked.length, durationMs },
      {
        parsedFiles: { get: () => [...parsed].sort() },
        checkedFiles: { get: () => [...checked].sort() },
        stages: { get: () => stages.map(([name, durationMs]) => ({ name, durationMs })) },
        slowestFiles: { get: () => slowest.map(([file, durationMs]) => ({ file, durationMs })) },
      },
    );
    return {
      diagnostics,
      errorCount,
      warningCount: diagnostics.length - errorCount,
      stats: /** @type {import('../index').Stats} */ (stats),
    };
  }
}

module.exports = { Results };
