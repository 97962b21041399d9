// `millrace init`: writes a configuration that changes nothing but the mode asked for, ready to be edited.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { failure } = require('../failure');
const { EXIT, print } = require('./output');
const { existingFolder } = require('./project');

/** @param {import('./arguments').CommandLine} line */
function init({ folder, flags }) {
  const root = existingFolder(folder);
  const file = path.join(root, 'millrace.config.json');
  const mode = flags.mode ?? (fs.existsSync(path.join(root, '.flowconfig')) ? 'flow' : 'infer');
  const config = { mode, exclude: [] };
  try {
    fs.writeFileSync(file, `${JSON.stringify(config, null, 2)}\n`, { flag: 'wx' });
  } catch (error) {
    const { code, message } = /** @type {NodeJS.ErrnoException} */ (error);
    throw failure('CONFIG', code === 'EEXIST' ? `${file} already exists` : `cannot write ${file}: ${message}`);
  }
  print(`Wrote ${path.relative(process.cwd(), file)}, for ${mode} mode. Now run "millrace check".`);
  return EXIT.clean;
}

module.exports = { init };
