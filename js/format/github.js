// GitHub Actions' workflow commands, which become annotations on a pull request.
'use strict';
const { relativePath } = require('../session/paths');
const { summary } = require('./readable');
const { printable } = require('./text');

/** @param {string} text */
const escapeData = (text) => printable(text.replace(/[%\r\n]/g, encodeURIComponent));
/** @param {string} text */
const escapeProperty = (text) => escapeData(text).replace(/[:,]/g, encodeURIComponent);

/** @param {import('../session/report').Report} report */
function github(report) {
  const workspace = process.env.GITHUB_WORKSPACE || process.cwd();
  /** @param {string} file */
  const inWorkspace = (file) => relativePath(workspace, report.sources.pathOf(file));
  const annotations = report.diagnostics.map(({ file, start, end, severity, code, message, related }) => {
    // GitHub takes columns only for a range on one line.
    const columns = start.line === end.line && { col: start.column, endColumn: Math.max(start.column, end.column - 1) };
    const properties = { file: inWorkspace(file), line: start.line, endLine: end.line, ...columns, title: code };
    const list = Object.entries(properties).map(([name, value]) => `${name}=${escapeProperty(String(value))}`);
    const notes = related.map(
      (note) => `${inWorkspace(note.file)}:${note.start.line}:${note.start.column}: ${note.message}`,
    );
    return `::${severity} ${list.join(',')}::${escapeData([`${message} [${code}]`, ...notes].join('\n'))}`;
  });
  return [...annotations, summary(report)].join('\n');
}

module.exports = { github };
