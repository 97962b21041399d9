// `npm run properties -- [EDITS] [SEED]`: a long run of the property tests. The others grow in step with the edits.
'use strict';
const { fail, run } = require('./lib/script');

const [edits = 100_000, seed = 1] = process.argv.slice(2).map(Number);
if (![edits, seed].every((number) => Number.isInteger(number) && number > 0)) fail('give whole numbers: [EDITS] [SEED]');

const rounds = {
  MILLRACE_SEED: String(seed),
  MILLRACE_EDITS: String(edits),
  MILLRACE_PROJECTS: String(Math.max(40, edits / 50)),
  MILLRACE_PROGRAMS: String(Math.max(1_000, edits)),
  MILLRACE_HOSTS: String(Math.max(4, edits / 1_000)),
};
run(process.execPath, ['scripts/test.js', 'properties'], { env: { ...process.env, ...rounds } });
