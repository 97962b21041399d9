// `npm run bench [-- NAME ARGUMENT...]`: builds the release addon, and runs one benchmark of this folder.
// Every other script here is a benchmark, described by its first line. `--no-build` measures millrace.node as it is.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { buildAddon } = require('../scripts/lib/addon');
const { ROOT, fail, run } = require('../scripts/lib/script');
const { installTools } = require('../scripts/lib/packages');

const DEFAULT = 'speed';

/** @param {string} name */
const scriptOf = (name) => path.join(__dirname, `${name}.js`);

/**
 * The comment that opens a benchmark.
 * @param {string} name
 */
function headerOf(name) {
  const lines = fs.readFileSync(scriptOf(name), 'utf8').split(/\r?\n/);
  const end = lines.findIndex((line) => !line.startsWith('//'));
  return lines.slice(0, end).map((line) => line.slice('// '.length));
}

const names = fs
  .readdirSync(__dirname)
  .filter((file) => file.endsWith('.js') && file !== path.basename(__filename))
  .map((file) => path.basename(file, '.js'));
const given = process.argv.slice(2).filter((word) => word !== '--no-build');
const isNamed = given.length > 0 && !given[0].startsWith('-');
const [name, ...args] = isNamed ? given : [DEFAULT, ...given];

if (name === 'list' || (!isNamed && args.includes('--help'))) {
  console.log(`Usage: npm run bench -- [NAME] [--help] [--no-build]. The default is ${DEFAULT}.\n`);
  for (const each of names) console.log(`${each.padEnd(12)}${headerOf(each)[0]}`);
} else if (!names.includes(name)) {
  fail(`there is no benchmark "${name}"; there are ${names.join(', ')}`);
} else if (args.includes('--help')) {
  console.log(headerOf(name).join('\n'));
} else {
  if (!process.argv.includes('--no-build')) {
    console.error('Building the release addon. --no-build measures millrace.node as it is.');
    buildAddon({ profile: 'release', destination: path.join(ROOT, 'millrace.node') });
  }
  installTools();
  // npm moves to the checkout, and paths among the arguments are meant from where the user stands.
  run(process.execPath, [scriptOf(name), ...args], { cwd: process.env.INIT_CWD ?? process.cwd() });
}
