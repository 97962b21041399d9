// Reads the checkout's own files, by paths from its top with forward slashes.
'use strict';
const fs = require('node:fs');
const path = require('node:path');

const CHECKOUT = path.join(__dirname, '..', '..');

const read = (file) => fs.readFileSync(path.join(CHECKOUT, file), 'utf8').replaceAll('\r\n', '\n');
const exists = (file) => fs.existsSync(path.join(CHECKOUT, file));

function filesUnder(folder, pattern) {
  const names = fs.readdirSync(path.join(CHECKOUT, folder), { recursive: true });
  return names.map((name) => `${folder}/${name.replaceAll(path.sep, '/')}`).filter((file) => pattern.test(file));
}

function foldersIn(folder) {
  const entries = fs.readdirSync(path.join(CHECKOUT, folder), { withFileTypes: true });
  return entries.flatMap((entry) => (entry.isDirectory() ? entry.name : [])).sort();
}

module.exports = { CHECKOUT, exists, filesUnder, foldersIn, read };
