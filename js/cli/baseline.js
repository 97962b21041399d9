// `millrace baseline`: records today's diagnostics, or with --prune drops the entries that are fixed.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { counted } = require('../format/text');
const { compareWithBaseline, entryFor, readBaseline, writeBaseline } = require('../session/baseline');
const { baselineFile, makeReport } = require('../session/report');
const { EXIT, print } = require('./output');
const { checkOnce, projectOf } = require('./project');

/** @param {import('./arguments').CommandLine} line */
async function baseline(line) {
  const project = projectOf(line);
  const file = /** @type {string} */ (baselineFile(project));
  // Also when all is recorded anew: a file that is not a baseline of ours is never written over.
  const entries = line.flags.prune || fs.existsSync(file) ? readBaseline(file) : [];
  const { diagnostics, sources } = makeReport({ ...project, baseline: false }, await checkOnce(project));
  const { fresh, fixed } = compareWithBaseline(diagnostics, entries, sources);
  const left = new Set(line.flags.prune ? fresh : []);
  const kept = diagnostics.filter((diagnostic) => !left.has(diagnostic));
  writeBaseline(
    file,
    kept.map((diagnostic) => entryFor(diagnostic, sources)),
  );

  const errors = kept.filter(({ severity }) => severity === 'error').length;
  const held = `${counted(errors, 'error')} and ${counted(kept.length - errors, 'warning')}`;
  const dropped = fixed.reduce((sum, { count }) => sum + count, 0);
  print(`${path.relative(process.cwd(), file)} holds ${held} (${fresh.length - left.size} added, ${dropped} dropped).`);
  return EXIT.clean;
}

module.exports = { baseline };
