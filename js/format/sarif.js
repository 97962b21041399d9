// A SARIF 2.1.0 log, for code-scanning services. Section numbers are the standard's.
'use strict';
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { version } = require('../../package.json');
const { isInside, relativePath } = require('../session/paths');

/**
 * Braces would be placeholders (3.11.5), and `[text](target)` a link (3.11.6).
 * @param {string} text
 */
function message(text) {
  const unlinked = text.includes('](') ? text.replace(/[[\]\\]/g, '\\$&') : text;
  return { text: unlinked.replace(/[{}]/g, '$&$&') };
}

/** @param {import('../session/report').Report} report */
function sarif({ root, sources, diagnostics }) {
  // Services take a relative URI from the repository's top, which is where their job runs.
  const base = isInside(process.cwd(), root) ? process.cwd() : root;
  /** @param {import('../../index').Location} location */
  const physicalLocation = ({ file, start, end }) => {
    const absolute = sources.pathOf(file);
    const artifactLocation = isInside(base, absolute)
      ? { uri: relativePath(base, absolute).split('/').map(encodeURIComponent).join('/'), uriBaseId: 'SRCROOT' }
      : { uri: pathToFileURL(absolute).href };
    const region = { startLine: start.line, startColumn: start.column, endLine: end.line, endColumn: end.column };
    return { artifactLocation, region };
  };
  const rules = [...new Set(diagnostics.map(({ code }) => code))].sort();
  const results = diagnostics.map((diagnostic) => ({
    ruleId: diagnostic.code,
    ruleIndex: rules.indexOf(diagnostic.code),
    level: diagnostic.severity,
    message: message(diagnostic.message),
    locations: [{ physicalLocation: physicalLocation(diagnostic) }],
    relatedLocations: diagnostic.related.map((related, id) => ({
      id,
      physicalLocation: physicalLocation(related),
      message: message(related.message),
    })),
  }));
  const run = {
    tool: { driver: { name: 'Millrace', semanticVersion: version, rules: rules.map((id) => ({ id })) } },
    originalUriBaseIds: { SRCROOT: { uri: pathToFileURL(path.join(base, path.sep)).href } },
    columnKind: 'utf16CodeUnits',
    results,
  };
  return { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] };
}

module.exports = { sarif };
