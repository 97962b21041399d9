// Installs the packages of package-lock.json, unless they are there already.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { ROOT, run } = require('./script');

/** @param {string} file */
const readJson = (file) => JSON.parse(fs.readFileSync(path.join(ROOT, file), 'utf8'));

/** @param {'dependencies' | 'devDependencies'} field */
function areInstalled(field) {
  const { packages } = readJson('package-lock.json');
  return Object.keys(readJson('package.json')[field]).every((name) => {
    const manifest = `node_modules/${name}/package.json`;
    return (
      fs.existsSync(path.join(ROOT, manifest)) &&
      readJson(manifest).version === packages[`node_modules/${name}`]?.version
    );
  });
}

/** @param {'--omit=dev' | '--include=dev'} scope */
const install = (scope) => run('npm', ['ci', '--ignore-scripts', scope], { shell: process.platform === 'win32' });

/** What Millrace itself needs: without them it knows neither the browser nor Node. */
function installDependencies() {
  if (!areInstalled('dependencies')) install('--omit=dev');
}

/** Those, and the tools that test and lint it. */
function installTools() {
  if (!areInstalled('dependencies') || !areInstalled('devDependencies')) install('--include=dev');
}

module.exports = { installDependencies, installTools };
