// Installs the development tools of package-lock.json, unless they are there already.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { ROOT, run } = require('./script');

/** @param {string} file */
const readJson = (file) => JSON.parse(fs.readFileSync(path.join(ROOT, file), 'utf8'));

function installTools() {
  const { packages } = readJson('package-lock.json');
  const present = Object.keys(readJson('package.json').devDependencies).every((name) => {
    const manifest = `node_modules/${name}/package.json`;
    return (
      fs.existsSync(path.join(ROOT, manifest)) &&
      readJson(manifest).version === packages[`node_modules/${name}`]?.version
    );
  });
  if (!present) run('npm', ['ci', '--ignore-scripts'], { shell: process.platform === 'win32' });
}

module.exports = { installTools };
