// Times calls and whole processes.
'use strict';
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

/** The command, to be followed by its arguments. */
const MILLRACE = [process.execPath, path.join(__dirname, '../../js/cli/millrace.js')];

/**
 * How the system's `time` is asked for peak memory, which Node cannot learn of another process.
 * @type {Partial<Record<NodeJS.Platform, { command: string[], peak: RegExp, unitsPerMegabyte: number }>>}
 */
const METERS = {
  linux: { command: ['/usr/bin/time', '-f', 'peak=%M'], peak: /^peak=(\d+)$/m, unitsPerMegabyte: 2 ** 10 },
  darwin: { command: ['/usr/bin/time', '-l'], peak: /(\d+) +maximum resident set size/, unitsPerMegabyte: 2 ** 20 },
};

/** @type {(values: number[], share: number) => number} */
const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];

/** @param {number[]} values */
const median = (values) => percentile(values, 0.5);

/**
 * @template T
 * @param {() => T} work
 */
function timeCall(work) {
  const start = performance.now();
  const value = work();
  return { ms: performance.now() - start, value };
}

/**
 * Runs a command to its end, and throws unless it exits with one of `statuses`.
 * @param {string[]} command
 * @param {{ cwd?: string, statuses?: number[] }} [options] by default the statuses of a checker: clean, or type errors
 */
function runProcess([program, ...args], { cwd, statuses = [0, 2] } = {}) {
  const { ms, value } = timeCall(() => spawnSync(program, args, { cwd, encoding: 'utf8', maxBuffer: Infinity }));
  const { status, signal, error, stdout, stderr } = value;
  if (status === null || !statuses.includes(status)) {
    const reason = error?.message ?? `ended with ${status ?? signal}\n${stderr || stdout}`;
    throw new Error(`${[program, ...args].join(' ')}: ${reason}`);
  }
  return { ms, stdout, stderr };
}

let hasWarned = false;

/**
 * Like `runProcess`, with the peak resident memory in `megabytes`: `NaN` where the system cannot tell.
 * @param {string[]} command
 * @param {{ cwd?: string, statuses?: number[] }} [options]
 */
function measureProcess(command, options) {
  const meter = METERS[process.platform];
  if (!meter || !fs.existsSync(meter.command[0])) {
    if (!hasWarned) console.error('Memory is not measured: that needs /usr/bin/time, from the package "time".');
    hasWarned = true;
    return { ...runProcess(command, options), megabytes: NaN };
  }
  const run = runProcess([...meter.command, ...command], options);
  return { ...run, megabytes: Number(meter.peak.exec(run.stderr)?.[1]) / meter.unitsPerMegabyte };
}

module.exports = { MILLRACE, measureProcess, median, percentile, runProcess, timeCall };
