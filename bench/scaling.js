// How time and memory grow with one file, on some 400 shapes of generated code. Fails on a crash or a hang.
// Usage: npm run bench -- scaling [--ways flow,infer] [--scale 10] [--seconds 20] [PATTERN]
'use strict';
const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { parseArgs } = require('node:util');
const families = require('./scaling/shapes');

const MEMORY_CAP_KILOBYTES = 4 << 20;
/** Below this, a ratio is mostly noise. */
const NOTICEABLE_MS = 150;
const MOST_GROWTH = 25;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { ways: { type: 'string' }, scale: { type: 'string', default: '1' }, seconds: { type: 'string', default: '20' } },
});
const pattern = new RegExp(positionals[0] ?? '');

/**
 * @param {string[]} args
 * @returns {{ measurements: import('./scaling/measure').Measurement[], failure?: string }}
 */
function measure(args) {
  const caps = `ulimit -c 0; ulimit -t ${Number(values.seconds)}; ulimit -d ${MEMORY_CAP_KILOBYTES}; exec "$@"`;
  const command = ['-c', caps, 'sh', process.execPath, path.join(__dirname, 'scaling', 'measure.js'), ...args];
  const { status, signal, stdout, stderr } = spawnSync('sh', command, { encoding: 'utf8', timeout: Number(values.seconds) * 5000 });
  const measurements = stdout.split('\n').filter(Boolean).map((line) => JSON.parse(line));
  if (status === 0) return { measurements };
  const isLate = signal === 'SIGKILL' || signal === 'SIGXCPU' || signal === 'SIGTERM';
  return { measurements, failure: isLate ? 'out of time' : `${signal ?? ''} ${stderr.match(/.*(Error|memory).*/)?.[0] ?? ''}` };
}

const counts = { linear: 0, superlinear: 0, stopped: 0, failed: 0 };
for (const [family, { size, ways, shapes }] of Object.entries(families)) {
  const sizes = [size / 10, size].map((each) => String(each * Number(values.scale)));
  for (const shape of Object.keys(shapes).filter((name) => pattern.test(`${family}/${name}`))) {
    for (const way of ways.filter((each) => values.ways?.split(',').includes(each) ?? true)) {
      const { measurements, failure } = measure([family, shape, way, ...sizes]);
      const [small, large] = measurements;
      const hasFailed = failure !== undefined || large.codes.includes('internal-error');
      const hasGrown = () => large.ms > Math.max(NOTICEABLE_MS, MOST_GROWTH * small.ms);
      const verdict = hasFailed ? 'failed' : large.codes.includes('limit-exceeded') ? 'stopped' : hasGrown() ? 'superlinear' : 'linear';
      counts[verdict]++;
      const costs = measurements.map(({ ms, megabytes }) => `${ms.toFixed(0).padStart(6)} ms ${megabytes.toFixed(0).padStart(4)} MB`);
      console.log(`${`${family}/${shape}`.padEnd(42)} ${way.padEnd(10)} ${verdict.padEnd(11)} ${costs.join(' ')}  ${failure ?? large.codes.join(' ')}`);
    }
  }
}
console.log(`${counts.linear} linear, ${counts.superlinear} superlinear, ${counts.stopped} stopped at a limit, ${counts.failed} failed`);
if (counts.failed > 0) process.exitCode = 1;
