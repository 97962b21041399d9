// The time that each plugin adds to a rebuild: the same edits to a generated project, with the plugin and without.
// Usage: npm run bench -- plugins [MODULES]
'use strict';
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { median, runProcess } = require('./lib/measure');
const { printMachine, printTable } = require('./lib/table');

const EDITS = 25;
const WARM_UP_EDITS = 5;
const ROUNDS = 3;
/** Lets the watchers come to rest, so that no edit is merged with the last. */
const PAUSE_MS = 250;

/** @typedef {{ edited(): Promise<unknown>, close(): Promise<unknown> }} Rig `edited` settles when the next edit is done with */

/**
 * A module of about 50 lines in a binary tree of imports.
 * @param {number} index
 * @param {number} count
 * @param {number} [revision] changes a function's body
 */
function moduleText(index, count, revision = 0) {
  const children = [2 * index + 1, 2 * index + 2].filter((child) => child < count);
  const helpers = Array.from(
    { length: 7 },
    (_, n) => `function step${n}(order) {
  if (order.kind === 'empty') return ${n};
  let sum = 0;
  for (const item of order.items) sum += item.price * item.count;
  return sum;
}\n`,
  );
  const order = `{ kind: 'full', items: [{ price: ${revision}, count: 2 }] }`;
  const terms = [...helpers.map((_, n) => `step${n}(${order})`), ...children.map((child) => `total${child}()`)];
  const imports = children.map((child) => `import { total as total${child} } from './m${child}.js';\n`);
  return `${imports.join('')}${helpers.join('')}export function total() {\n  return ${terms.join(' +\n    ')};\n}\n`;
}

/** @param {number} count */
function generate(count) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'millrace-bench-')));
  fs.mkdirSync(path.join(root, 'src'));
  for (let index = 0; index < count; index++)
    fs.writeFileSync(path.join(root, `src/m${index}.js`), moduleText(index, count));
  fs.writeFileSync(path.join(root, 'src/index.js'), "import { total } from './m0.js';\nconsole.log(total());\n");
  fs.writeFileSync(path.join(root, 'package.json'), '{}');
  return root;
}

/** A promise for the next time that `fire` is called. */
function signal() {
  /** @type {(value?: unknown) => void} */
  let resolve = () => {};
  return { fire: () => resolve(), next: () => new Promise((settle) => (resolve = settle)) };
}

/** @type {Record<string, (root: string, withPlugin: boolean, count: number) => Promise<Rig>>} */
const TOOLS = {
  // From the write to the end of the compilation, which includes the check.
  async webpack(root, withPlugin) {
    const plugins = withPlugin ? [new (require('../js/webpack').MillracePlugin)()] : [];
    const compiler = require('webpack')({ mode: 'development', context: root, plugins });
    const built = signal();
    compiler.watch({}, (error, stats) => {
      if (error || stats?.hasErrors()) throw error ?? new Error(stats?.toString('errors-only'));
      built.fire();
    });
    await built.next();
    return { edited: built.next, close: () => new Promise((done) => compiler.close(done)) };
  },

  // From the write to the message that tells the page, which does not wait for the check.
  async vite(root, withPlugin, count) {
    const { createServer } = await import('vite');
    const plugins = withPlugin ? require('../js/vite')() : [];
    const server = await createServer({ root, plugins, logLevel: 'error', server: { host: '127.0.0.1', port: 0 } });
    await server.listen();
    const { client } = server.environments;
    for (let index = 0; index < count; index++) await client.transformRequest(`/src/m${index}.js`);
    const told = signal();
    client.hot.send = told.fire;
    return { edited: told.next, close: () => server.close() };
  },

  // What Jest's watch mode calls before each run. Without the plugin there is nothing to call.
  async jest(root, withPlugin) {
    const globalSetup = async () => withPlugin && require('../js/jest')({ rootDir: root, watchAll: true });
    await globalSetup();
    return { edited: globalSetup, close: async () => {} };
  },
};

/**
 * @param {string} tool
 * @param {boolean} withPlugin
 * @param {number} count
 */
async function measure(tool, withPlugin, count) {
  const root = generate(count);
  try {
    // webpack builds again for files that are younger than its first build's margin.
    await sleep(2000);
    const rig = await TOOLS[tool](root, withPlugin, count);
    const samples = [];
    await sleep(PAUSE_MS);
    for (let edit = 1; edit <= WARM_UP_EDITS + EDITS; edit++) {
      const index = (edit * 37) % count;
      const [start, usage] = [performance.now(), process.cpuUsage()];
      fs.writeFileSync(path.join(root, `src/m${index}.js`), moduleText(index, count, edit));
      await rig.edited();
      const elapsed = performance.now() - start;
      // Processor time takes in the work that follows the rebuild, and suffers less from a busy machine.
      await sleep(PAUSE_MS);
      const { user, system } = process.cpuUsage(usage);
      if (edit > WARM_UP_EDITS) samples.push({ elapsed, processor: (user + system) / 1000 });
    }
    await rig.close();
    return { elapsed: median(samples.map((s) => s.elapsed)), processor: median(samples.map((s) => s.processor)) };
  } finally {
    fs.rmSync(root, { recursive: true });
  }
}

/** @param {string} modules */
function compare(modules) {
  printMachine();
  const rows = Object.keys(TOOLS).flatMap((tool) => {
    // A process for each measurement, taken in turn, so that neither side inherits a warm JIT or a quiet spell.
    /** @param {string} side */
    const once = (side) => JSON.parse(runProcess([process.execPath, __filename, modules, tool, side]).stdout);
    const rounds = Array.from({ length: ROUNDS }, () => [once('without'), once('with')]);
    return ['elapsed', 'processor'].map((kind) => {
      const added = rounds.map(([without, withPlugin]) => withPlugin[kind] - without[kind]);
      return {
        tool,
        'time, in ms': kind,
        without: median(rounds.map(([without]) => without[kind])),
        added: median(added),
        'added in each round': added.map((ms) => ms.toFixed(1)).join(', '),
      };
    });
  });
  printTable(rows);
}

const [modules = '500', tool, side] = process.argv.slice(2);
if (tool) measure(tool, side === 'with', Number(modules)).then((result) => console.log(JSON.stringify(result)));
else compare(modules);
