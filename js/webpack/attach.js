// Ties a session to a compiler's life: started with the first build, fed each change, and closed with it.
'use strict';
const { fixedNotice } = require('../format/readable');
const { needsRebuild } = require('../session/rebuild');
const { excuseImports } = require('../session/report');
const { Session } = require('../session/session');
const { projectFor } = require('../session/tool-options');
const { NAME, reporterFor } = require('./reporting');
const { impliedBy, resolverOf } = require('./resolution');

/**
 * @param {import('webpack').Compiler} compiler
 * @param {import('../session/options').PluginOptions} options
 */
function attach(compiler, options) {
  const report = reporterFor(compiler, options);
  const logger = () => compiler.getInfrastructureLogger(NAME);
  /** @type {InstanceType<typeof Session> | undefined} */
  let session;
  /** @type {import('../session/rebuild').Build | undefined} */
  let lastBuild;
  let lastNotice = '';

  const open = () => (session ??= new Session(projectFor(options, impliedBy(compiler))));

  async function close() {
    const closing = session;
    [session, lastBuild] = [undefined, undefined];
    await closing?.close();
  }

  /** @param {string[]} paths */
  async function rebuildIfNews(paths) {
    if (session && (await needsRebuild(session, () => lastBuild, paths))) compiler.watching?.invalidate();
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
    if (compiler.watchMode) lastBuild = { outcome, watches: (file) => compilation.fileDependencies.has(file) };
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
