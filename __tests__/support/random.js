// Seeded randomness for the property tests. `npm run properties` sets the variables for a long run.
'use strict';

const SEED = Number(process.env.MILLRACE_SEED ?? 1);

/** How many rounds a property gets: its quick number, unless the variable says more. */
const rounds = (variable, quick) => Number(process.env[variable] ?? quick);

/** Mulberry32, whose neighbouring seeds give unrelated sequences. */
function seeded(seed) {
  let state = seed;
  const below = (limit) => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return Math.floor((((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32) * limit);
  };
  const pick = (items) => items[below(items.length)];
  const shuffled = (items) => Array.from(items, (item) => [below(2 ** 30), item]).sort(([a], [b]) => a - b).map(([, item]) => item);
  return { below, pick, shuffled };
}

module.exports = { SEED, rounds, seeded };
