// The result of the JavaScript interface as JSON, with the root and what the baseline did.
'use strict';

const VERSION = 1;

/** @param {import('../session/report').Report} report */
function json({ root, diagnostics, errorCount, warningCount, stats, baselined, fixed }) {
  return { version: VERSION, root, diagnostics, errorCount, warningCount, stats, baseline: { matched: baselined, fixed } };
}

module.exports = { json };
