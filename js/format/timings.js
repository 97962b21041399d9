// `--timings`: where a check's time went.
'use strict';
const { counted, printable } = require('./text');

/** @type {Record<string, string>} */
const STAGES = {
  configure: 'Reading the configuration',
  cache: 'The cache on disk',
  load: 'Finding, parsing and resolving',
  check: 'Checking',
  report: 'Reporting',
};

/** @type {(ms: number, label: string) => string} */
const row = (ms, label) => `${ms.toFixed(1).padStart(10)} ms  ${label}`;

/** @param {import('../../index').Stats} stats */
function timings({ files, parsed, checked, durationMs, stages, slowestFiles }) {
  const slowest = slowestFiles.map((slow) => row(slow.durationMs, printable(slow.file)));
  return [
    `Timings: ${counted(files, 'file')}, ${parsed} parsed, ${checked} checked`,
    ...stages.map((stage) => row(stage.durationMs, STAGES[stage.name])),
    row(durationMs, 'Total'),
    ...(slowest.length > 0 ? ['Slowest files:', ...slowest] : []),
  ].join('\n');
}

module.exports = { timings };
