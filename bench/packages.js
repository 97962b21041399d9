// Right and wrong uses of twenty packages, judged beside `tsc --checkJs`, and how many of their exports are `any`.
// `node bench/packages.js` installs the packages under bench/packages on its first run.
'use strict';
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { Checker } = require('..');
const { installOnce } = require('./lib/install');

const ROOT = path.join(__dirname, 'packages');
const WRONG = '// wrong';

/** @param {string[]} args */
const runNode = (args) => spawnSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' }).stdout;

/** The places, as `file:line`, where tsc reports an error. */
function askTypeScript() {
  const output = runNode(['node_modules/typescript/bin/tsc', '-p', 'jsconfig.json', '--pretty', 'false']);
  return new Set([...output.matchAll(/^(uses\/.+?)\((\d+),\d+\): error/gm)].map(([, file, line]) => `${file}:${line}`));
}

/**
 * Reads each export that a package has at run time and declares, and counts those that are `any`.
 * @param {Checker} checker
 * @param {string} name
 */
async function countExports(checker, name) {
  // Node cannot see the names of some CommonJS modules, and gives only `default`.
  const list = `const all = await import('${name}'), names = Object.keys(all);
    console.log([...names, ...(names.length <= 2 ? Object.keys(all.default ?? {}) : [])].join())`;
  const exported = runNode(['--input-type=module', '-e', list]).trim().split(',');
  /** @param {string[]} keys */
  const reading = (keys) => ({
    'exports.js': keys.map((key, at) => `import { ${key} as e${at} } from '${name}'; e${at};\n`).join(''),
  });
  const names = [...new Set(exported)].filter((key) => /^[\w$]+$/.test(key));
  const undeclared = new Set(checker.checkSync(reading(names)).diagnostics.map(({ start }) => start.line - 1));
  checker.checkSync(reading(names.filter((_, at) => !undeclared.has(at))));
  return (await checker.coverage()).total;
}

/** @param {import('..').Counts} counts */
const share = ({ untyped, expressions }) => `${untyped}/${expressions}`;

async function main() {
  installOnce(ROOT);
  const byTypeScript = askTypeScript();
  const checker = new Checker({ root: ROOT });
  const { diagnostics, stats } = checker.checkSync();
  const { files } = await checker.coverage();
  /** @type {Record<string, object>} */
  const table = {};
  const total = { falseAlarms: 0, caught: 0, wanted: 0 };
  for (const counts of files) {
    const { file } = counts;
    const row = { falseAlarms: 0, caught: 0, wanted: 0 };
    for (const [at, text] of fs.readFileSync(path.join(ROOT, file), 'utf8').split('\n').entries()) {
      const found = diagnostics.find((one) => one.file === file && one.start.line === at + 1);
      const [isWrong, isWanted] = [text.endsWith(WRONG), byTypeScript.has(`${file}:${at + 1}`)];
      row.falseAlarms += Number(!isWrong && found !== undefined);
      row.wanted += Number(isWrong && isWanted);
      row.caught += Number(isWrong && isWanted && found !== undefined);
      if (found ? !isWrong : isWanted) console.log(`${file}:${at + 1}: ${found?.message ?? `missed: ${text.trim()}`}`);
      if (isWanted && !isWrong) console.log(`${file}:${at + 1}: tsc rejects this right use`);
    }
    const name = path.parse(file).name;
    table[name] = {
      'false alarms': row.falseAlarms,
      'caught, of tsc': `${row.caught}/${row.wanted}`,
      'exports any': share(await countExports(checker, name)),
      'expressions any': share(counts),
    };
    total.falseAlarms += row.falseAlarms;
    total.caught += row.caught;
    total.wanted += row.wanted;
  }
  checker.dispose();
  console.table(table);
  console.log(`${total.falseAlarms} false alarms; caught ${total.caught} of the ${total.wanted} wrong uses that tsc does.`);
  console.log(`The cold check took ${Math.round(stats.durationMs)} ms.`);
  process.exitCode = total.falseAlarms === 0 && total.wanted > 0 && total.caught === total.wanted ? 0 : 1;
}

main();
