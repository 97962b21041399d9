// Projects on disk and in memory for the tests of the public interface. Each is cleaned up with its test.
'use strict';
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { Checker } = require('../..');

/** A line with one error, `reassign-const`, in either mode. */
const FAULT = 'const fixed = 1; fixed = 2;';

/** Writes files below `root`; null removes a file or a folder. */
function write(root, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(root, name);
    if (content === null) {
      fs.rmSync(file, { recursive: true, force: true });
    } else {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, content);
    }
  }
}

function folder(t, files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'millrace-')));
  t.after(() => fs.rmSync(root, { recursive: true, force: true }));
  write(root, files);
  return root;
}

function open(t, options) {
  const checker = new Checker(options);
  t.after(() => checker.dispose());
  return checker;
}

/** Checks a project on disk. */
const checkFolder = (t, files, options) => open(t, { root: folder(t, files), ...options }).checkSync();

/** Each diagnostic as `file:line code`, with warnings marked. */
const brief = ({ diagnostics }) =>
  diagnostics.map((d) => `${d.file}:${d.start.line} ${d.code}${d.severity === 'warning' ? ' (warning)' : ''}`);

const below = (root, paths) => paths.map((file) => path.relative(root, file).replaceAll(path.sep, '/'));

module.exports = { FAULT, below, brief, checkFolder, folder, open, write };
