// What every script shares: the checkout's root, running a command, and failing with one line.
'use strict';
const { spawnSync } = require('node:child_process');
const path = require('node:path');

const ROOT = path.join(__dirname, '..', '..');

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(`millrace: ${message}`);
  process.exit(1);
}

/**
 * Runs a command in the checkout, and ends this script with its status if it fails.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {string} its output, where that was piped
 */
function run(command, args, options) {
  const { status, error, stdout } = spawnSync(command, args, { cwd: ROOT, stdio: 'inherit', ...options });
  if (error) fail(`cannot run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
  return stdout?.toString() ?? '';
}

module.exports = { ROOT, fail, run };
