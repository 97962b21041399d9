// Ties a session to a compiler's life: started with the first build, fed each change, and closed with it.
'use strict';
const { fixedNotice } = require('../format/readable');
const { excuseImports } = require('../session/report');
const { Session, fingerprint } = require('../session/session');
const { projectFor } = require('../session/tool-options');
const { NAME, reporterFor } = require('./reporting');
const { impliedBy, resolverOf } = require('./resolution');

/** @import { Compilation, Compiler } from 'webpack' */
/** @import { Outcome } from '../session/session' */

/**
 * @param {Compiler} compiler
 * @param {import('../session/options').PluginOptions} options
 */
function attach(compiler, options) {
  const report = reporterFor(compiler, options);
  const logger = () => compiler.getInfrastructureLogger(NAME);
  /** @type {InstanceType<typeof Session> | undefined} */
  let session;
  /** @type {{ outcome: Outcome, compilation: Compilation } | undefined} */
  let lastBuild;
  let lastNotice = '';

  const open = () => (session ??= new Session(projectFor(options, impliedBy(compiler))));

  async function close() {
    const closing = session;
    [session, lastBuild] = [undefined, undefined];
    await closing?.close();
  }

  /**
   * Starts a build for a change that webpack does not watch, if that changed what we have to say.
   * @param {string[]} paths
   */
  async function rebuildIfNews(paths) {
    const seen = lastBuild;
    /** @param {string} file */
    const webpackWatches = (file) => seen?.compilation.fileDependencies.has(file);
    if (!session || paths.some(webpackWatches)) return;
    const outcome = await session.refresh();
    if (seen && seen === lastBuild && fingerprint(outcome) !== fingerprint(seen.outcome))
      compiler.watching?.invalidate();
  }

  compiler.hooks.run.tap(NAME, () => void open().rescan());

  compiler.hooks.watchRun.tap(NAME, () => {
    lastBuild = undefined;
    open().watch(rebuildIfNews, (message) => logger().warn(message));
    open().refresh([...(compiler.modifiedFiles ?? []), ...(compiler.removedFiles ?? [])]);
  });

  compiler.hooks.afterCompile.tapPromise(NAME, async (compilation) => {
    // Child compilers, such as html-webpack-plugin's, inherit this hook.
    const current = compilation.compiler === compiler ? session : undefined;
    const outcome = await current?.refresh();
    if (!current || !outcome || current.closed) return;
    if (compiler.watchMode) lastBuild = { outcome, compilation };
    // Where webpack has to poll, the system sends our own watcher nothing.
    if (compiler.watching?.watchOptions.poll) compilation.fileDependencies.addAll(current.files());
    if (!outcome.report) return report(compilation, outcome);
    report(compilation, { report: await excuseImports(outcome.report, resolverOf(compilation)) });
    const notice = fixedNotice(outcome.report);
    if (notice && notice !== lastNotice) logger().info(notice);
    lastNotice = notice;
  });

  // Catches a change to a file outside the bundle that came after this build asked for its outcome.
  compiler.hooks.afterDone.tap(NAME, () => void (compiler.watchMode && rebuildIfNews([])));
  compiler.hooks.watchClose.tap(NAME, close);
  compiler.hooks.shutdown.tapPromise(NAME, close);
}

module.exports = { attach };
