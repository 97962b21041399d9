// Fetches the packages that a benchmark reads.
'use strict';
const { execSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

/**
 * Installs what a folder's `package.json` names, unless that has been done. None of the packages' scripts runs.
 * @param {string} folder
 * @param {string[]} [flags] More flags for `npm install`.
 */
function installOnce(folder, flags = []) {
  // npm writes this file last, so an install that was cut short is taken up again.
  if (fs.existsSync(path.join(folder, 'node_modules', '.package-lock.json'))) return;
  const command = ['npm install --ignore-scripts --no-save --no-audit --no-fund', ...flags].join(' ');
  execSync(command, { cwd: folder, stdio: 'inherit' });
}

module.exports = { installOnce };
