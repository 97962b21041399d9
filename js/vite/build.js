// `vite build`: the check runs beside bundling, and its errors stop the build before anything is written or emptied.
'use strict';
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { fixedNotice, readable } = require('../format/readable');
const { needsRebuild } = require('../session/rebuild');
const { Session } = require('../session/session');
const { projectFor } = require('../session/tool-options');
const { excuseViteImports, impliedBy } = require('./resolution');

/** @import { Plugin, ResolvedConfig } from 'vite' with { 'resolution-mode': 'import' } */

const RETRY_MS = 1000;

/**
 * @param {import('../session/options').PluginOptions} options
 * @returns {Plugin}
 */
function buildPlugin(options) {
  /** @type {ResolvedConfig} */
  let config;
  /** @type {InstanceType<typeof Session> | undefined} */
  let session;
  /** @type {import('../session/rebuild').Build | undefined} */
  let lastBuild;
  /**
   * Under --watch, a file that the bundler watches and we touch: its only way to be asked for a build.
   * @type {string | undefined}
   */
  let trigger;

  /** @param {string[]} paths */
  async function rebuildIfNews(paths) {
    if (!session || !(await needsRebuild(session, () => lastBuild, paths)) || !trigger) return;
    fs.writeFileSync(trigger, String(Date.now()));
    // The bundler may not have been watching yet.
    setTimeout(rebuildIfNews, RETRY_MS, []).unref();
  }

  function removeTrigger() {
    if (trigger) fs.rmSync(path.dirname(trigger), { recursive: true, force: true });
    trigger = undefined;
    process.off('exit', removeTrigger);
  }

  async function close() {
    const closing = session;
    [session, lastBuild] = [undefined, undefined];
    removeTrigger();
    await closing?.close();
  }

  return {
    name: 'millrace',
    apply: 'build',
    configResolved(resolved) {
      config = resolved;
    },
    buildStart() {
      lastBuild = undefined;
      session ??= new Session(projectFor(options, impliedBy(config)));
      if (this.meta.watchMode) {
        session.watch(rebuildIfNews, (message) => config.logger.warn(`[millrace] ${message}`));
        if (!trigger) {
          trigger = path.join(fs.mkdtempSync(path.join(os.tmpdir(), 'millrace-')), 'rebuild');
          fs.writeFileSync(trigger, '');
          process.on('exit', removeTrigger);
        }
        this.addWatchFile(trigger);
      }
      session.refresh();
    },
    watchChange(id) {
      if (path.resolve(id) !== trigger) session?.refresh([path.resolve(id)]);
    },
    async buildEnd(bundlingError) {
      const checked = bundlingError ? undefined : await session?.refresh();
      if (!this.meta.watchMode) await close();
      if (!checked) return;
      if (this.meta.watchMode) {
        const bundled = new Set([...this.getModuleIds()].map(path.normalize));
        lastBuild = { outcome: checked, watches: (file) => bundled.has(file) };
        rebuildIfNews([]);
      }
      const { report, failure } = await excuseViteImports(checked, config, (id, importer) =>
        this.resolve(id, importer),
      );
      if (report?.diagnostics.length === 0) {
        if (report.fixed.length > 0) config.logger.info(`[millrace] ${fixedNotice(report)}`);
        return;
      }
      const text = report ? readable(report) : failure;
      if (options.failOnError === false || report?.errorCount === 0) return this.warn(text);
      this.error({ message: text, stack: '' });
    },
    closeWatcher: close,
  };
}

module.exports = { buildPlugin };
