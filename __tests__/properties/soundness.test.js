// The type safety theorem (5.2) of the Flow paper: a program that infer mode accepts throws no TypeError.
'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Checker } = require('../..');
const { coreProgram } = require('../support/core-programs');
const { SEED, rounds, seeded } = require('../support/random');

const PROGRAMS = rounds('MILLRACE_PROGRAMS', 1000);

function throwsTypeError(program) {
  try {
    new Function(`'use strict';\n${program}`)();
    return false;
  } catch (error) {
    if (error instanceof TypeError) return true;
    // Closures that are assigned to each other may recurse for ever, which the theorem allows.
    if (error instanceof RangeError) return false;
    throw error;
  }
}

test('a program that is accepted throws no TypeError', (context) => {
  const checker = new Checker({ mode: 'infer', environments: [] });
  context.after(() => checker.dispose());
  const counts = { accepted: 0, rejected: 0, throwing: 0 };
  for (let seed = SEED; seed < SEED + PROGRAMS; seed++) {
    const program = coreProgram(seeded(seed));
    const { diagnostics } = checker.checkSync({ 'main.js': program });
    const throws = throwsTypeError(program);
    assert.ok(diagnostics.length > 0 || !throws, `seed ${seed} is accepted, and throws:\n${program}`);
    assert.deepEqual(diagnostics.filter(({ code }) => ['parse', 'internal-error'].includes(code)), [], `seed ${seed}`);
    counts[diagnostics.length > 0 ? 'rejected' : 'accepted']++;
    counts.throwing += Number(throws);
  }
  context.diagnostic(JSON.stringify(counts));
  for (const [kind, count] of Object.entries(counts)) assert.ok(count > PROGRAMS / 5, `only ${count} are ${kind}`);
});
