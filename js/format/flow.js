// Version 1 of the JSON that `flow check --json` prints, for the scripts that read it.
'use strict';

/** @import { Diagnostic, Location, Position } from '../../index' */
/** @import { Report } from '../session/report' */

/** The release of Flow whose output this follows. */
const FLOW_VERSION = '0.329.0';
const REFERENCES = {
  context: null,
  descr: 'References:',
  type: 'Blame',
  path: '',
  line: 0,
  endline: 0,
  start: 1,
  end: 0,
};
const LINT_CODE = new RegExp(
  '^(sketchy-|untyped-|deprecated-|nested-|require-explicit-enum-|unnecessary-(invariant|optional)|unsafe-(getters|object)|' +
    '(ambiguous-object|unclear|internal)-type|nonstrict-import|unused-promise|uninitialized-instance-property|' +
    'libdef-override|react-intrinsic-overlap|default-import-access|export-renamed-default|invalid-import-star-use|' +
    'mixed-import-and-require|non-const-var-export|this-in-exported-function)',
);

/**
 * Flow counts one position in three units: code points in `loc`, bytes of the line, and bytes of the file.
 * @param {Report} report
 * @param {string} file
 * @param {Position} position
 */
function measure({ sources }, file, { line, column }) {
  const before = sources.lines(file)[line - 1]?.slice(0, column - 1) ?? ' '.repeat(column - 1);
  const bytes = Buffer.byteLength(before);
  return { codePoints: [...before].length, bytes, offset: sources.byteOffsetOfLine(file, line) + bytes };
}

/**
 * @param {Report} report
 * @param {Location} location
 * @param {string} descr
 * @param {boolean | undefined} stripRoot
 */
function blame(report, { file, start, end }, descr, stripRoot) {
  const source = stripRoot ? file : report.sources.pathOf(file);
  const [from, to] = [measure(report, file, start), measure(report, file, end)];
  return {
    context: report.sources.lines(file)[start.line - 1] ?? null,
    descr,
    type: 'Blame',
    loc: {
      source,
      type: file.endsWith('.json') ? 'JsonFile' : 'SourceFile',
      start: { line: start.line, column: from.codePoints + 1, offset: from.offset },
      end: { line: end.line, column: to.codePoints, offset: to.offset },
    },
    path: source,
    line: start.line,
    endline: end.line,
    start: from.bytes + 1,
    end: to.bytes,
  };
}

/**
 * @param {Report} report
 * @param {Diagnostic} diagnostic
 * @param {boolean | undefined} stripRoot
 */
function flowError(report, diagnostic, stripRoot) {
  const { code, severity, message, related } = diagnostic;
  const isParse = code === 'parse';
  const notes = related.map((note, index) => `\n - ${note.message} [${index + 1}]`).join('');
  const references = related.map((note, index) => ({ message: [blame(report, note, `[${index + 1}]`, stripRoot)] }));
  return {
    kind: isParse ? 'parse' : LINT_CODE.test(code) ? 'lint' : 'infer',
    level: severity,
    error_codes: isParse ? [] : [code],
    suppressions: [],
    message: [blame(report, diagnostic, `${message}${notes} [${isParse ? 'ParseError' : code}]`, stripRoot)],
    ...(related.length > 0 && { extra: [{ message: [REFERENCES] }, ...references] }),
  };
}

/**
 * @param {Report} report
 * @param {{ stripRoot?: boolean, includeWarnings?: boolean }} options
 */
function flowJson(report, { stripRoot, includeWarnings }) {
  const configured = report.sources
    .lines('.flowconfig')
    .some((line) => /^\s*include_warnings\s*=\s*true\s*$/.test(line));
  const errors = report.diagnostics
    .filter(({ severity }) => severity === 'error' || includeWarnings || configured)
    .map((diagnostic) => flowError(report, diagnostic, stripRoot));
  return { flowVersion: FLOW_VERSION, jsonVersion: '1', errors, passed: report.errorCount === 0 };
}

/**
 * What stands in for the errors when nothing could be checked.
 * @param {number} code the exit code
 * @param {string} msg
 */
function flowExit(code, msg) {
  return { flowVersion: FLOW_VERSION, exit: { code, reason: 'Unknown_error', msg } };
}

module.exports = { LINT_CODE, flowExit, flowJson };
