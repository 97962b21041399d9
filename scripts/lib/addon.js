// Compiles the crate and puts the library where Node can load it.
'use strict';
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { fail, run } = require('./script');

function requireRust() {
  if (spawnSync('cargo', ['--version'], { stdio: 'ignore' }).status === 0) return;
  fail(
    'building from source needs Rust, and no working "cargo" is on the PATH. ' +
      'Install Rust from https://rustup.rs, then try again.',
  );
}

/**
 * @param {string} profile
 * @param {string} [target]
 * @returns {string} the library's path, as cargo reports it: settings can move the target folder
 */
function compile(profile, target) {
  const args = ['build', '--lib', '--profile', profile, '--message-format=json-render-diagnostics'];
  if (target) args.push('--target', target);
  const output = run('cargo', args, { stdio: ['ignore', 'pipe', 'inherit'], maxBuffer: Infinity });
  const library = output
    .split('\n')
    .filter((line) => line.startsWith('{'))
    .map((line) => JSON.parse(line))
    .filter((message) => message.reason === 'compiler-artifact' && message.target.name === 'millrace')
    .flatMap((message) => message.filenames)
    .find((file) => /\.(so|dylib|dll)$/.test(file));
  return library ?? fail('cargo built no dynamic library. For musl, set RUSTFLAGS="-C target-feature=-crt-static".');
}

/**
 * @param {{ profile: string, destination: string, target?: string }} build
 */
function buildAddon({ profile, destination, target }) {
  requireRust();
  // Writing over the file in place would crash every process that has it loaded.
  const partial = `${destination}.${process.pid}.tmp`;
  fs.copyFileSync(compile(profile, target), partial);
  fs.renameSync(partial, destination);
}

module.exports = { buildAddon };
