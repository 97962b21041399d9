// The language server beside Flow's: how long each takes to answer on React Native, and how often they agree on Relay.
// Usage: npm run bench -- editor [speed|definitions] [--names N] [--seed N] [--diff]
'use strict';
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { fileURLToPath } = require('node:url');
const { LanguageClient, MILLRACE } = require('../__tests__/support/language-client');
const { main } = require('./lib/main');
const { flowBinary } = require('./lib/peers');
const { freshProject } = require('./lib/projects');

const SPEED_FILES = 10;
const PLACES_PER_FILE = 30;
/** A person takes longer than this between opening a file and asking about it. */
const PAUSE_MS = 300;
/** Comments, strings, and in the last group the words that are left. */
const TOKEN =
  /\/\/.*|\/\*[^]*?\*\/|'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*"|`(?:\\[^]|[^`\\])*`|\b\d\w*|([A-Za-z_$][\w$]*)/g;
const KEYWORDS = new Set(
  `any as async await boolean break case catch class const continue declare default delete do else empty export extends
  false finally for from function if implements import in instanceof interface let mixed new null number of opaque
  readonly return static string super switch this throw true try type typeof undefined unknown var void while
  yield`.split(/\s+/),
);

/**
 * @typedef {{ file: string, word: string, position: { line: number, character: number }, followsDot: boolean }} Place
 * @typedef {InstanceType<typeof LanguageClient>} Client
 */

/**
 * The same items in every run.
 * @template T
 * @param {T[]} items
 * @param {number} count
 */
function sample(items, count, seed = 1) {
  const rest = [...items];
  return Array.from({ length: Math.min(count, rest.length) }, () => {
    seed = (seed * 48271) % 2147483647;
    return rest.splice(seed % rest.length, 1)[0];
  });
}

/** @type {(root: string, file: string) => string} */
const read = (root, file) => fs.readFileSync(path.join(root, file), 'utf8');

/**
 * The names in each checked source of a project.
 * @param {string} root
 * @returns {Place[][]}
 */
function namesIn(root) {
  const all = fs.readdirSync(root, { recursive: true, encoding: 'utf8' }).sort();
  const files = all.filter((file) => file.endsWith('.js') && !/^flow|node_modules/.test(file));
  const typed = files.filter((file) => fs.statSync(path.join(root, file)).isFile() && /@flow/.test(read(root, file)));
  return typed.map((file) => {
    const text = read(root, file);
    const words = [...text.matchAll(TOKEN)].filter(([, word]) => word && !KEYWORDS.has(word));
    let [line, start] = [0, 0];
    return words.map(({ 1: word, index }) => {
      for (let end; (end = text.indexOf('\n', start)) >= 0 && end < index; line++) start = end + 1;
      const followsDot = text[index - 1] === '.' && text[index - 2] !== '.';
      return { file, word, position: { line, character: index - start }, followsDot };
    });
  });
}

/**
 * @template T
 * @param {string} root
 * @param {string[]} command
 * @param {Place[]} probes places of which one at least has a type, which shows that the server is ready
 * @param {(client: Client) => Promise<T>} work
 */
async function withServer(root, command, probes, work) {
  const client = new LanguageClient(root, command);
  try {
    await client.initialize();
    await client.open(probes[0].file, read(root, probes[0].file));
    /** @param {Place} place */
    const hover = ({ file, position }) => client.ask('hover', file, { position }).catch(() => null);
    for (let tries = 0; !(await Promise.all(probes.map(hover))).some(Boolean); tries++) {
      if (tries === 200) throw new Error(`${command.join(' ')} gives no types`);
      await sleep(PAUSE_MS);
    }
    await client.close(probes[0].file);
    return await work(client);
  } finally {
    await client.stop();
  }
}

/**
 * When bytes last went to the server, and came from it. The client's library takes longer than many answers do.
 * @param {Client} client
 */
function watchWire({ server: { stdin, stdout } }) {
  const wire = { sent: 0, received: 0 };
  const write = stdin.write;
  stdin.write = (/** @type {unknown[]} */ ...written) => {
    wire.sent = performance.now();
    return Reflect.apply(write, stdin, written);
  };
  stdout.prependListener('data', () => (wire.received = performance.now()));
  return wire;
}

/**
 * @param {Client} client
 * @param {Place[][]} files
 */
async function measure(client, files) {
  /** @type {Record<string, number[]>} */
  const times = {};
  const wire = watchWire(client);
  /** @type {(label: string, ask: () => Promise<unknown>, start?: number) => Promise<void>} */
  const time = async (label, ask, start) => {
    // A server's failure is an answer too, and has taken its time.
    await ask().catch((error) => console.error(`${label}: ${error.message}`));
    (times[label] ??= []).push(wire.received - (start ?? wire.sent));
  };
  for (const places of files) {
    const { file } = places[0];
    await client.open(file, read(client.root, file));
    await sleep(PAUSE_MS);
    for (const { position } of sample(places, PLACES_PER_FILE)) {
      await time('hover', () => client.ask('hover', file, { position }));
      await time('definition', () => client.ask('definition', file, { position }));
    }
    const members = sample(
      places.filter((place) => place.followsDot),
      PLACES_PER_FILE,
    );
    for (const { position } of members) await time('completion', () => client.ask('completion', file, { position }));
    for (const { position } of members.slice(0, 3)) {
      const end = { ...position, character: position.character + 1 };
      const start = performance.now();
      await client.edit(file, { range: { start: position, end: position }, text: 'a' });
      await time('completion after a keystroke', () => client.ask('completion', file, { position: end }), start);
      await client.edit(file, { range: { start: position, end }, text: '' });
      await sleep(PAUSE_MS);
    }
    await client.close(file);
  }
  return times;
}

/** @type {(values: number[], share: number) => number} */
const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];

/**
 * @param {string} root
 * @param {string[][]} commands Flow's and ours
 */
async function speed(root, commands) {
  const files = sample(
    namesIn(root).filter((places) => places.length >= PLACES_PER_FILE),
    SPEED_FILES,
  );
  const results = [];
  for (const command of commands) {
    results.push(await withServer(root, command, files[0].slice(0, 20), (client) => measure(client, files)));
  }
  const [flow, ours] = results;
  console.log('| request | count | Flow p50 | Flow p95 | Millrace p50 | Millrace p95 | ratio at p95 |');
  for (const label of Object.keys(ours)) {
    const cells = [flow, ours].flatMap((times) => [0.5, 0.95].map((share) => percentile(times[label], share)));
    const shown = cells.map((ms) => `${ms.toFixed(2)} ms`).join(' | ');
    console.log(`| ${label} | ${ours[label].length} | ${shown} | ${(cells[1] / cells[3]).toFixed(1)} |`);
  }
}

/**
 * Where each place's definitions start. Those in a tool's built-in libraries cannot be compared, and are left out.
 * @param {Client} client
 * @param {Place[]} places
 */
async function definitionsOf(client, places) {
  const answers = [];
  for (const [index, { file, position }] of places.entries()) {
    if (places[index - 1]?.file !== file) await client.open(file, read(client.root, file));
    /** @param {Error} error */
    const onFailure = (error) =>
      console.error(`${file}:${position.line + 1}:${position.character + 1} ${error.message}`);
    /** @type {Array<{ uri: string, range: { start: Place['position'] } }>} */
    const locations = (await client.ask('definition', file, { position }).catch(onFailure)) ?? [];
    if (places[index + 1]?.file !== file) await client.close(file);
    const starts = locations.map(({ uri, range: { start } }) => {
      return `${path.relative(client.root, fileURLToPath(uri))}:${start.line + 1}:${start.character + 1}`;
    });
    answers.push([...new Set(starts.filter((start) => !start.startsWith('..')))].sort().join(' '));
  }
  return answers;
}

/**
 * @param {string} root
 * @param {string[][]} commands Flow's and ours
 * @param {{ names: number, seed: number, diff: boolean }} flags
 */
async function definitions(root, commands, { names, seed, diff }) {
  const files = namesIn(root);
  const places = sample(files.flat(), names, seed);
  places.sort((one, other) => one.file.localeCompare(other.file));
  const probes = files.find((names) => names.length >= 20)?.slice(0, 20) ?? [];
  const results = [];
  for (const command of commands)
    results.push(await withServer(root, command, probes, (it) => definitionsOf(it, places)));
  const [flow, ours] = results;
  const rows = places.map((place, index) => ({ ...place, flow: flow[index], ours: ours[index] }));
  const differing = rows.filter((row) => row.flow !== row.ours);
  for (const { file, position, word, flow, ours } of diff ? differing : []) {
    console.log(`${file}:${position.line + 1}:${position.character + 1} ${word}\n  Flow ${flow}\n  ours ${ours}`);
  }
  const answered = rows.filter((row) => row.flow !== '');
  const lines = (/** @type {string} */ starts) => starts.replace(/:\d+( |$)/g, '$1');
  for (const [label, group] of Object.entries({
    'all names': rows,
    'those that Flow finds in the project': answered,
  })) {
    const exact = group.filter((row) => row.flow === row.ours).length;
    const byLine = group.filter((row) => lines(row.flow) === lines(row.ours)).length;
    console.log(`Of ${label} (${group.length}): the same lines for ${byLine}, and columns too for ${exact}.`);
  }
}

const TASKS = new Map([
  ['speed', { project: 'react-native', run: speed }],
  ['definitions', { project: 'relay', run: definitions }],
]);

main({ names: 500, seed: 1, diff: false }, async (words, flags) => {
  for (const word of words.length > 0 ? words : TASKS.keys()) {
    const task = TASKS.get(word);
    if (!task) throw new Error(`there is no task "${word}"; there are ${[...TASKS.keys()].join(', ')}`);
    const [root, flow] = [fs.realpathSync(freshProject(task.project)), flowBinary()];
    execFileSync(flow, ['start', '--wait', root], { stdio: 'ignore' });
    try {
      await task.run(root, [[flow, 'lsp'], MILLRACE], flags);
    } finally {
      execFileSync(flow, ['stop', root], { stdio: 'ignore' });
    }
  }
});
