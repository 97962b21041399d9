// Reads the command line. Every mistake in it is one line that names the argument.
'use strict';
const { failure } = require('../failure');

/**
 * @typedef {object} Flags
 * @property {boolean} [help]
 * @property {boolean} [version]
 * @property {boolean} [watch]
 * @property {boolean} [verify]
 * @property {'flow' | 'infer'} [mode]
 * @property {number} [threads]
 * @property {number} [maxWarnings]
 * @property {'readable' | 'json' | 'sarif' | 'github'} [format]
 * @property {string} [baseline]
 * @property {boolean} [noBaseline]
 * @property {boolean} [noCache]
 * @property {boolean} [timings]
 * @property {boolean} [prune]
 * @property {boolean} [json]
 * @property {boolean} [pretty]
 * @property {boolean} [stripRoot]
 * @property {boolean} [includeWarnings]
 */
/** @typedef {{ command: string, folder: string, operands: string[], flags: Flags }} CommandLine */
/** @typedef {{ wants: string, read(text: string): unknown }} Value */

/** @type {(...choices: string[]) => Value} */
const oneOf = (...choices) => ({
  wants: `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`,
  read: (text) => choices.find((choice) => choice === text),
});
/** @type {(least: number) => Value} */
const wholeNumber = (least) => ({
  wants: `a whole number from ${least}`,
  read: (text) => (/^\d{1,9}$/.test(text) && Number(text) >= least ? Number(text) : undefined),
});

/** @type {Record<string, Value | undefined>} */
const VALUES = {
  '--mode': oneOf('flow', 'infer'),
  '--format': oneOf('readable', 'json', 'sarif', 'github'),
  '--threads': wholeNumber(1),
  '--max-warnings': wholeNumber(0),
  '--clientProcessId': wholeNumber(1),
  '--baseline': { wants: 'a file', read: (text) => (text === '' || text.startsWith('--') ? undefined : text) },
};
const CHECKING = ['--mode', '--verify', '--threads', '--baseline', '--no-cache', '--include-warnings'];
const FROM_FLOW = ['--json', '--pretty', '--strip-root', '--show-all-errors'];
const COMMANDS = new Map([
  ['check', [...CHECKING, ...FROM_FLOW, '--watch', '--format', '--max-warnings', '--no-baseline', '--timings']],
  ['baseline', [...CHECKING, '--prune']],
  ['coverage', ['--mode', '--threads', '--no-cache', '--json', '--pretty']],
  ['explain', []],
  ['init', ['--mode']],
  ['lsp', ['--mode', '--threads', '--stdio', '--clientProcessId']],
  ['type-at', ['--mode', '--json']],
]);
const WITHOUT_FOLDER = ['explain', 'type-at'];
const ANYWHERE = ['--help', '--version'];
const SHORT = new Map([
  ['-h', '--help'],
  ['-v', '--version'],
  ['-w', '--watch'],
]);

/** @param {string} message */
const usage = (message) => failure('USAGE', `${message} (see "millrace --help")`);

/**
 * @param {string[]} args
 * @returns {{ words: string[], given: Map<string, unknown> }}
 */
function scan(args) {
  const known = [...ANYWHERE, ...[...COMMANDS.values()].flat()];
  const [rest, words, given] = [[...args], /** @type {string[]} */ ([]), new Map()];
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    if (arg === '--') words.push(...rest.splice(0));
    else if (!arg.startsWith('-')) words.push(arg);
    else {
      const [written, attached] = arg.split(/=(.*)/s);
      const flag = SHORT.get(written) ?? written;
      if (!known.includes(flag)) throw usage(`unknown flag ${written}`);
      const value = VALUES[flag];
      if (!value && attached !== undefined) throw usage(`${flag} takes no value`);
      const text = value && (attached ?? rest.shift());
      const read = value ? value.read(text ?? '') : true;
      if (read === undefined)
        throw usage(`${flag} needs ${value?.wants}${text ? `, not ${JSON.stringify(text)}` : ''}`);
      given.set(flag, read);
    }
  }
  return { words, given };
}

/**
 * @param {string[]} args
 * @returns {CommandLine}
 */
function parseCommandLine(args) {
  const { words, given } = scan(args);
  const [command, ...operands] = words;
  const [folder = '.', extra] = WITHOUT_FOLDER.includes(command) ? [] : operands;
  /** @type {Flags} */
  const flags = Object.fromEntries(
    [...given].map(([flag, value]) => [flag.slice(2).replace(/-(.)/g, (_, letter) => letter.toUpperCase()), value]),
  );
  if (command === 'help') flags.help = true;
  if (flags.help || flags.version) return { command, folder, operands, flags };

  const allowed = COMMANDS.get(command);
  if (command === undefined) throw usage('name a command, such as "millrace check"');
  if (!allowed) throw usage(`unknown command ${JSON.stringify(command)}`);
  if (command === 'lsp' && operands.length > 0) throw usage('lsp takes no folder: the editor names it');
  if (extra !== undefined) throw usage(`${command} takes one folder, and ${JSON.stringify(extra)} is a second`);
  const misplaced = [...given.keys()].find((flag) => !allowed.includes(flag));
  if (misplaced) throw usage(`${command} has no flag ${misplaced}`);
  if (flags.json && flags.format) throw usage('--json and --format exclude each other');
  if (flags.baseline && flags.noBaseline) throw usage('--baseline and --no-baseline exclude each other');
  if (flags.pretty && !flags.format) flags.json = true;
  if (flags.maxWarnings !== undefined) flags.includeWarnings = true;
  return { command, folder, operands, flags };
}

module.exports = { parseCommandLine };
