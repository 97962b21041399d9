// The checkers that Millrace is measured beside, and each one's errors in one shape.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { fetchPackage, installPackages } = require('./fetch');
const { runProcess } = require('./measure');

const FLOW_VERSION = '0.329.0';
const TYPESCRIPT_VERSION = '7.1.2';
const NODE_TYPES_VERSION = '24.19.5';
/** tsc exits with either of the last two when it has found errors. */
const TSC_STATUSES = [0, 1, 2];

/** @typedef {{ file: string, line: number }} Line */
/** @typedef {Line & { code: string, message: string, related?: Line[] }} Finding */

/** @param {Line} place */
const lineOf = ({ file, line }) => `${file}:${line}`;

/** @returns {string} */
function flowBinary() {
  const binary = require(fetchPackage(`flow-bin@${FLOW_VERSION}`));
  if (!binary) throw new Error(`Flow has no build for ${process.platform} on ${process.arch}`);
  fs.chmodSync(binary, 0o755);
  return binary;
}

/**
 * @param {string} root
 * @param {'full-check' | 'status'} [command] the second asks a running server
 * @returns {Finding[]}
 */
function flowErrors(root, command = 'full-check') {
  const { stdout } = runProcess([flowBinary(), command, '--json', '--strip-root', '--show-all-errors', root]);
  /** @type {Array<{ kind: string, level: string, error_codes: string[], message: Array<{ path: string, line: number, descr: string }> }>} */
  const errors = JSON.parse(stdout).errors;
  return errors
    .filter(({ level }) => level === 'error')
    .map(({ kind, error_codes: [code = kind], message: [{ path: file, line, descr }] }) => {
      return { file: file.replace('[LIB] ', '').replaceAll('\\', '/'), line, code, message: descr };
    });
}

const typeScriptModules = () => installPackages({ typescript: TYPESCRIPT_VERSION, '@types/node': NODE_TYPES_VERSION });

/**
 * Sets tsc up to check a folder of JavaScript for what infer mode looks for: null-safe, with no annotation demanded.
 * @param {string} root
 * @returns {string[]} the command, to be run in `root`
 */
function tscCommand(root) {
  const modules = typeScriptModules();
  const compilerOptions = {
    checkJs: true,
    module: 'preserve',
    noImplicitAny: false,
    noImplicitThis: false,
    strict: true,
    target: 'esnext',
    typeRoots: [path.join(modules, '@types')],
    types: ['node'],
    maxNodeModuleJsDepth: 0,
  };
  const config = path.join(root, '..', `${path.basename(root)}.tsc`, 'jsconfig.json');
  fs.mkdirSync(path.dirname(config), { recursive: true });
  // Outside the project, since Millrace would take its options too.
  fs.writeFileSync(config, JSON.stringify({ compilerOptions, include: [root] }));
  return [process.execPath, path.join(modules, 'typescript/bin/tsc'), '--project', config, '--pretty', 'false'];
}

/**
 * @param {string} output
 * @returns {Finding[]}
 */
function parseTscOutput(output) {
  const lines = output.matchAll(/^(?<file>\S.*?)\((?<line>\d+),\d+\): error (?<code>\w+): (?<message>.*)/gm);
  return [...lines].map(([, file, line, code, message]) => ({ file, line: Number(line), code, message }));
}

/** @param {string} root */
const tscErrors = (root) => parseTscOutput(runProcess(tscCommand(root), { cwd: root, statuses: TSC_STATUSES }).stdout);

/**
 * @param {import('../..').Result} result
 * @returns {Finding[]}
 */
function errorsOf({ diagnostics }) {
  /** @param {import('../..').Location} location */
  const place = ({ file, start }) => ({ file, line: start.line });
  return diagnostics
    .filter(({ severity }) => severity === 'error')
    .map((error) => ({ ...place(error), code: error.code, message: error.message, related: error.related.map(place) }));
}

/** @param {import('../..').Options} options */
function millraceErrors(options) {
  const checker = new (require('../..').Checker)(options);
  try {
    return errorsOf(checker.checkSync());
  } finally {
    checker.dispose();
  }
}

module.exports = {
  FLOW_VERSION,
  TSC_STATUSES,
  TYPESCRIPT_VERSION,
  errorsOf,
  flowBinary,
  flowErrors,
  lineOf,
  millraceErrors,
  tscCommand,
  tscErrors,
};
