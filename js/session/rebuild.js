// Decides when a watching bundler must be asked for a build that it would not start itself.
'use strict';
const { setTimeout: sleep } = require('node:timers/promises');
const { fingerprint } = require('./session');

/** @import { Outcome } from './session' */
/** @typedef {{ outcome: Outcome, watches(file: string): boolean }} Build */

/** How long the bundler gets to start a build for a file that it watches too. */
const HEAD_START_MS = 1000;

/**
 * Whether the last build is still the last, and told the user something that these changes made untrue.
 * @param {{ refresh(): Promise<Outcome> }} session
 * @param {() => Build | undefined} lastBuild none while a build is under way
 * @param {string[]} paths
 */
async function needsRebuild(session, lastBuild, paths) {
  const build = lastBuild();
  // In any case, so that the check is under way before the bundler asks for it.
  session.refresh();
  if (!build) return false;
  if (paths.some(build.watches)) await sleep(HEAD_START_MS, undefined, { ref: false });
  if (build !== lastBuild()) return false;
  const outcome = await session.refresh();
  return build === lastBuild() && outcome !== build.outcome && fingerprint(outcome) !== fingerprint(build.outcome);
}

module.exports = { needsRebuild };
