// The result is the same for any number of threads, and any order in which files are given or arrive.
'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Checker, checkSync } = require('../..');
const { ChangingProject } = require('../support/edits');
const { SEED, rounds, seeded } = require('../support/random');

const PROJECTS = rounds('MILLRACE_PROJECTS', 40) / 2;

function oneByOne(files, options) {
  const checker = new Checker(options);
  try {
    return files.map((file) => checker.updateSync(new Map([file]))).at(-1);
  } finally {
    checker.dispose();
  }
}

for (const mode of ['flow', 'infer']) {
  test(`in ${mode} mode`, () => {
    let errors = 0;
    for (let seed = SEED; seed < SEED + PROJECTS; seed++) {
      const random = seeded(seed);
      const project = new ChangingProject(random, mode);
      for (let step = 0; step < 20; step++) project.change();
      const options = { mode, environments: [] };
      const { diagnostics } = checkSync(project.files, { ...options, threads: 1 });
      for (const threads of [1, 2, 3, 8]) {
        const result = checkSync(new Map(random.shuffled(project.files)), { ...options, threads });
        assert.deepEqual({ seed, threads, diagnostics: result.diagnostics }, { seed, threads, diagnostics });
      }
      assert.deepEqual({ seed, diagnostics: oneByOne(random.shuffled(project.files), options).diagnostics }, { seed, diagnostics });
      errors += diagnostics.length;
    }
    assert.ok(errors > PROJECTS);
  });
}
