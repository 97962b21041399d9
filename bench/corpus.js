// Checks the published sources of 300 widely used packages in infer mode, each in a process of its own, and fails if
// one crashes, hangs, or gets an `internal-error` or a `limit-exceeded`. It also counts the noise: the lines with an error,
// other than for a package that is not installed. The first run installs them, under bench/corpus or `--into`.
//
//     node bench/corpus.js [--into FOLDER] [--save FOLDER] [PACKAGE...]
'use strict';
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { installOnce } = require('./lib/install');

const MANIFEST = path.join(__dirname, 'corpus', 'package.json');
const CHECK_ONE = path.join(__dirname, 'corpus', 'check-one.js');
const TIME_LIMIT_SECONDS = 300;

/** @typedef {import('./corpus/check-one').Measured} Measured */

/**
 * @param {string} root
 * @returns {{ measured?: Measured, faults: string[] }}
 */
function checkApart(root) {
  const { error, status, signal, stdout, stderr } = spawnSync(process.execPath, [CHECK_ONE, root], {
    encoding: 'utf8',
    maxBuffer: Infinity,
    timeout: TIME_LIMIT_SECONDS * 1000,
    killSignal: 'SIGKILL',
  });
  if (error) {
    const hangs = /** @type {NodeJS.ErrnoException} */ (error).code === 'ETIMEDOUT';
    return { faults: [hangs ? `no result in ${TIME_LIMIT_SECONDS} s` : error.message] };
  }
  if (status !== 0) return { faults: [`ended with ${signal ?? status}: ${stderr.trim()}`] };
  /** @type {Measured} */
  const measured = JSON.parse(stdout);
  const internal = measured.diagnostics.filter(({ code }) => code === 'internal-error' || code === 'limit-exceeded');
  return { measured, faults: internal.map(({ file, message }) => `${file}: ${message}`) };
}

/** @param {Measured} measured */
function countNoisyLines({ diagnostics }) {
  const errors = diagnostics.filter(({ code, severity }) => severity === 'error' && code !== 'cannot-resolve-module');
  return new Set(errors.map(({ file, start }) => `${file}:${start.line}`)).size;
}

function main() {
  const { values, positionals } = parseArgs({
    options: { into: { type: 'string' }, save: { type: 'string' } },
    allowPositionals: true,
  });
  const listed = Object.keys(JSON.parse(fs.readFileSync(MANIFEST, 'utf8')).dependencies);
  const unknown = positionals.filter((name) => !listed.includes(name));
  if (unknown.length > 0) throw new Error(`${MANIFEST} does not list ${unknown.join(', ')}.`);
  const home = path.resolve(values.into ?? path.dirname(MANIFEST));
  fs.mkdirSync(home, { recursive: true });
  if (!fs.existsSync(path.join(home, 'package.json'))) fs.copyFileSync(MANIFEST, path.join(home, 'package.json'));
  installOnce(home, ['--legacy-peer-deps', '--omit=optional']);
  if (values.save) fs.mkdirSync(values.save, { recursive: true });

  const total = { packages: 0, files: 0, lines: 0, 'noisy lines': 0, 'packages with none': 0, faults: 0 };
  for (const name of positionals.length > 0 ? positionals : listed) {
    const { measured, faults } = checkApart(path.join(home, 'node_modules', name));
    total.packages += 1;
    total.faults += faults.length;
    for (const fault of faults) console.log(`${name}: FAULT ${fault}`);
    if (!measured) continue;
    const { files, lines, cpuMs, peakMb } = measured;
    const noisy = countNoisyLines(measured);
    total.files += files;
    total.lines += lines;
    total['noisy lines'] += noisy;
    total['packages with none'] += Number(noisy === 0);
    console.log(`${name}: ${files} files, ${lines} lines, ${noisy} noisy, ${cpuMs} ms of CPU, ${peakMb} MB`);
    if (values.save) fs.writeFileSync(path.join(values.save, `${name.replace('/', '+')}.json`), JSON.stringify(measured));
  }
  console.table({ ...total, 'noise per 1,000 lines': Number(((1000 * total['noisy lines']) / total.lines).toFixed(2)) });
  process.exitCode = total.faults === 0 && total.files > 0 ? 0 : 1;
}

main();
