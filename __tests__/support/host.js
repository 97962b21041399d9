// A host that uses checkers carelessly: node host.js SEED STEPS ENDING. It throws if a result is wrong or a thread leaks.
'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');
const v8 = require('node:v8');
const vm = require('node:vm');
const { Worker, isMainThread, parentPort, workerData } = require('node:worker_threads');
const { Checker } = require('../..');
const { FAULT } = require('./folder');
const { seeded } = require('./random');

const BODY = Array.from({ length: 30 }, (_, i) => `export const f${i} = (a = 0) => [a, ${i}].map(String);`).join('\n');
const FILES = Object.fromEntries(Array.from({ length: 12 }, (_, i) => [`m${i}.js`, `import './m${i >> 1}';\n${BODY}`]));
const ABORTED = new Error('aborted');

const countThreads = () => (process.platform === 'linux' ? fs.readdirSync('/proc/self/task').length : 0);

/** A checker, and the files that must have a fault after the calls so far. */
class Model {
  #faulty = new Set();

  constructor({ pick }) {
    this.checker = new Checker({ mode: pick(['flow', 'infer']), threads: pick([1, 2, 4]), environments: [] });
    this.ready = this.#judge(this.checker.check(FILES));
  }

  /** Whatever overlaps it, a call that gives a result gives that of the changes up to its own. */
  async #judge(call) {
    const expected = [...this.#faulty].sort();
    try {
      const found = (await call).diagnostics.filter(({ code }) => code === 'reassign-const');
      assert.deepEqual(found.map(({ file }) => file), expected);
    } catch (error) {
      if (error !== ABORTED && error.code !== 'ERR_MILLRACE_DISPOSED') throw error;
    }
  }

  /** Gives a file a fault or takes it away, by `send`. */
  toggle(name, send) {
    if (!this.#faulty.delete(name)) this.#faulty.add(name);
    return this.#judge(send(this.checker, { [name]: FILES[name] + (this.#faulty.has(name) ? FAULT : '') }));
  }
}

async function misbehave(seed, steps) {
  const random = seeded(seed);
  const { below, pick } = random;
  const models = [];
  const pending = [];
  const replace = (slot) => pending.push((models[slot] = new Model(random)).ready);
  const toggle = (slot, send) => pending.push(models[slot].toggle(pick(Object.keys(FILES)), send));
  const abortSoon = (checker, changes) => {
    const controller = new AbortController();
    setTimeout(() => controller.abort(ABORTED), below(3));
    return checker.update(changes, { signal: controller.signal });
  };
  const actions = [
    (slot) => toggle(slot, (checker, changes) => checker.update(changes)),
    (slot) => toggle(slot, (checker, changes) => checker.updateSync(changes)),
    (slot) => toggle(slot, abortSoon),
    (slot) => models[slot].checker.typeAt('m1.js', { line: 2, column: 14 }),
    (slot) => (models[slot].checker.dispose(), replace(slot)),
    // Left to the garbage collector, perhaps in the middle of a call.
    (slot) => below(4) === 0 && replace(slot),
    () => sleep(below(3)),
    () => isMainThread && below(8) === 0 && pending.push(terminateWorker(below(2 ** 30), below(10))),
  ];
  [0, 1, 2].forEach(replace);
  parentPort?.postMessage('started');
  for (let step = 0; step < steps; step++) await pick(actions)(below(models.length));
  return { models, pending };
}

async function terminateWorker(seed, delay) {
  const worker = new Worker(__filename, { workerData: seed });
  await new Promise((resolve) => worker.once('message', resolve));
  await sleep(delay);
  await worker.terminate();
}

const ENDINGS = {
  async tidily({ models, pending }, threadsAtStart) {
    await Promise.all(pending);
    models.splice(0).forEach(({ checker }) => checker.dispose());
    v8.setFlagsFromString('--expose-gc');
    const collect = vm.runInNewContext('gc');
    while (countThreads() > threadsAtStart) {
      collect();
      await sleep(10);
    }
  },
  'by running out of work'() {},
  'by process.exit'() {
    process.exit(0);
  },
  'by an exception'() {
    process.on('uncaughtException', (error) => process.exit(error === ABORTED ? 0 : 1));
    throw ABORTED;
  },
};

async function main(seed, steps, ending) {
  // Node starts its own pool of threads on first use.
  await fs.promises.stat(__filename);
  const threadsAtStart = countThreads();
  await ENDINGS[ending](await misbehave(Number(seed), Number(steps)), threadsAtStart);
}

if (!isMainThread) misbehave(workerData, Infinity);
else if (require.main === module) main(...process.argv.slice(2));

module.exports = { ENDINGS };
