// After any edits, a checker that has seen them all, or a new one on its disk cache, agrees with one that starts cold.
'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { isDeepStrictEqual } = require('node:util');
const { Checker, checkSync } = require('../..');
const { ChangingProject } = require('../support/edits');
const { folder, write } = require('../support/folder');
const { SEED, rounds, seeded } = require('../support/random');

/** Each history has its own seed, so that a failure far into a long run is repeated in moments. */
const HISTORY_LENGTH = 50;

/** Each begins a history, and gives a function for its result after a change, and one for the cold result. */
const ROUTES = {
  'in memory, through updates, whole maps and aborts'({ options, project, random, open }) {
    const checker = open(options);
    checker.checkSync(project.files);
    const warm = (changes) => {
      const roll = random.below(7);
      if (roll === 0) return checker.checkSync(project.files);
      if (roll > 1) return checker.updateSync(changes);
      const controller = new AbortController();
      checker.update(changes, { signal: controller.signal }).catch(() => {});
      controller.abort();
      return checker.update({});
    };
    return { warm, cold: () => checkSync(project.files, options) };
  },

  'on disk, through refresh'({ options, project, random, open, root }) {
    write(root, Object.fromEntries(project.files));
    const checker = open({ ...options, root });
    const warm = (changes) => {
      write(root, changes);
      return random.below(9) === 0 ? checker.check() : checker.refresh(Object.keys(changes));
    };
    return { warm, cold: () => checkSync(undefined, { ...options, root }) };
  },

  'through the disk cache, with new checkers'({ options, project, random, open, root, cacheDir }) {
    write(root, Object.fromEntries(project.files));
    let checker;
    const warm = (changes) => {
      write(root, changes);
      // Some go on working, so that a cache is also written from a state that a cache began.
      if (checker && random.below(3) === 0) return checker.refresh(Object.keys(changes));
      checker?.dispose();
      checker = open({ ...options, root, cacheDir });
      return checker.checkSync();
    };
    return { warm, cold: () => checkSync(undefined, { ...options, root }) };
  },
};

const COMMON_CODES = {
  flow: ['incompatible-type', 'cannot-resolve-module', 'missing-export', 'prop-missing'],
  infer: ['incompatible-use', 'prop-missing', 'not-a-function', 'reassign-const'],
};
const HISTORIES = Math.ceil(rounds('MILLRACE_EDITS', 600) / HISTORY_LENGTH / 2 / Object.keys(ROUTES).length);

async function compareHistory(route, mode, seed, places, tally) {
  const random = seeded(seed);
  const project = new ChangingProject(random, mode);
  const checkers = [];
  const open = (options) => checkers[checkers.push(new Checker({ ...options, threads: 2 })) - 1];
  const { warm, cold } = route({ options: { mode, environments: [], threads: 1 }, project, random, open, ...places });
  try {
    for (let step = 0; step < HISTORY_LENGTH; step++) {
      const changes = project.change();
      const [kept, fresh] = [await warm(changes), cold()];
      const where = { seed, step, changed: Object.keys(changes) };
      const essence = ({ diagnostics, stats }) => ({ where, diagnostics, files: stats.files });
      if (!isDeepStrictEqual(essence(kept), essence(fresh))) console.error('The results differ at', where);
      assert.deepEqual(essence(kept), essence(fresh));
      assert.deepEqual(kept.diagnostics.filter(({ code }) => code === 'internal-error' || code === 'limit-exceeded'), [], JSON.stringify(where));
      kept.diagnostics.forEach(({ code }) => tally.codes.add(code));
      tally.reused += fresh.stats.checked - kept.stats.checked;
    }
  } finally {
    checkers.forEach((checker) => checker.dispose());
  }
}

for (const mode of ['flow', 'infer']) {
  for (const [index, [name, route]] of Object.entries(ROUTES).entries()) {
    test(`${mode} mode: ${name}`, async (t) => {
      const scratch = folder(t);
      const tally = { codes: new Set(), reused: 0 };
      for (let history = 0; history < HISTORIES; history++) {
        const places = { root: `${scratch}/${history}/project`, cacheDir: `${scratch}/${history}/cache` };
        fs.mkdirSync(places.root, { recursive: true });
        await compareHistory(route, mode, SEED + history + index * 1_000_000, places, tally);
        write(scratch, { [history]: null });
      }
      t.diagnostic(`${HISTORIES * HISTORY_LENGTH} edits, ${tally.reused} files not checked again`);
      assert.deepEqual(COMMON_CODES[mode].filter((code) => !tally.codes.has(code)), []);
      assert.ok(tally.reused > 0);
    });
  }
}
