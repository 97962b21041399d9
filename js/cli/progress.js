// Shows on a terminal that a long check is under way, and leaves no trace of it.
'use strict';
const { STDERR, isTerminal, write } = require('./output');

const QUIET_MS = 500;
const TICK_MS = 100;
const SPINNER = '|/-\\';
const ERASE_LINE = '\r\x1b[K';

/**
 * @template T
 * @param {Promise<T>} work
 * @returns {Promise<T>}
 */
async function withProgress(work) {
  if (!isTerminal(STDERR) || process.env.TERM === 'dumb') return work;
  const started = Date.now();
  let ticks = 0;
  const timer = setInterval(() => {
    const elapsed = Date.now() - started;
    if (elapsed < QUIET_MS) return;
    write(STDERR, `${ERASE_LINE}${SPINNER[ticks++ % SPINNER.length]} Checking, ${(elapsed / 1000).toFixed(1)} s`);
  }, TICK_MS);
  try {
    return await work;
  } finally {
    clearInterval(timer);
    if (ticks > 0) write(STDERR, ERASE_LINE);
  }
}

module.exports = { withProgress };
