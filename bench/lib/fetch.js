// Gets packages from npm into bench/.work, which git ignores. Each is fetched once.
'use strict';
const { spawnSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');

const WORK = path.join(__dirname, '..', '.work');

/**
 * @param {string} command
 * @param {string[]} args
 * @param {string} cwd
 */
function runQuietly(command, args, cwd) {
  const { status, error, stderr } = spawnSync(command, args, {
    cwd,
    encoding: 'utf8',
    shell: process.platform === 'win32',
  });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${error?.message ?? stderr.trim()}`);
}

/**
 * An empty folder under bench/.work.
 * @param {string[]} names
 */
function emptyFolder(...names) {
  const folder = path.join(WORK, ...names);
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  return fs.realpathSync(folder);
}

/**
 * A folder that is filled on first use. It appears only once it is whole, so an interrupted run leaves none.
 * @param {string} name
 * @param {(folder: string) => void} fill
 */
function keptFolder(name, fill) {
  const folder = path.join(WORK, name);
  if (!fs.existsSync(folder)) {
    const partial = emptyFolder(`${name}.partial`);
    fill(partial);
    fs.renameSync(partial, folder);
  }
  return fs.realpathSync(folder);
}

/**
 * The folder of a package's published files, without its dependencies.
 * @param {string} spec such as `ws@8.23.4`
 */
function fetchPackage(spec) {
  return keptFolder(`packages/${spec.replace('/', '__')}`, (folder) => {
    console.error(`Fetching ${spec}`);
    runQuietly('npm', ['pack', '--silent', spec], folder);
    const [tarball] = fs.readdirSync(folder);
    runQuietly('tar', ['-xzf', tarball, '--strip-components=1'], folder);
    fs.rmSync(path.join(folder, tarball));
  });
}

/**
 * A `node_modules` folder with these packages and their dependencies. No install script is run.
 * @param {Record<string, string>} dependencies
 */
function installPackages(dependencies) {
  const manifest = JSON.stringify({ private: true, dependencies });
  const folder = keptFolder(`installs/${createHash('sha256').update(manifest).digest('hex').slice(0, 12)}`, (into) => {
    console.error(`Installing ${Object.keys(dependencies).join(', ')}`);
    fs.writeFileSync(path.join(into, 'package.json'), manifest);
    runQuietly('npm', ['install', '--ignore-scripts', '--no-audit', '--no-fund'], into);
  });
  return path.join(folder, 'node_modules');
}

module.exports = { emptyFolder, fetchPackage, installPackages, keptFolder };
