// The dev server: reports each new outcome in the terminal and to every page. No hook of Vite's waits for a check.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { describe, details, headline, readable, summary } = require('../format/readable');
const { wantsColour } = require('../format/text');
const { Session, fingerprint } = require('../session/session');
const { projectFor } = require('../session/tool-options');
const { excuseViteImports, impliedBy } = require('./resolution');

/** @import { ErrorPayload, Plugin, ViteDevServer } from 'vite' with { 'resolution-mode': 'import' } */
/** @import { PluginOptions } from '../session/options' */
/** @import { Outcome } from '../session/session' */

const VITE_CLIENT = /vite\/dist\/client\/client\.mjs$/;
const OVERLAY_ID = '/@millrace/overlay';
const OVERLAY_PATTERN = /^\/@millrace\/overlay$/;
const MOST_SHOWN = 20;
/** Vite clears the terminal when it logs a hot update, so our report must come after that. */
const PRINT_DELAY_MS = 100;

/**
 * @param {Outcome} outcome
 * @returns {ErrorPayload['err'] | null} the first error, with the next ones after its frame
 */
function overlayError({ report, failure }) {
  if (!report) return { plugin: 'millrace', message: failure, stack: '' };
  const [first, ...others] = report.diagnostics.filter(({ severity }) => severity === 'error').slice(0, MOST_SHOWN);
  if (!first) return null;
  const file = report.sources.pathOf(first.file);
  const parts = [details(report, first), ...others.map((other) => describe(report, other)), summary(report)];
  return {
    plugin: 'millrace',
    message: headline(first),
    loc: { file, ...first.start },
    // The overlay trims its frame. A zero-width space keeps the first row's indentation.
    frame: `\u200b${parts.join('\n\n')}`,
    stack: '',
  };
}

/**
 * @param {ViteDevServer} server
 * @param {PluginOptions} options
 */
function startSession({ config, environments, ws, watcher }, options) {
  const session = new Session(projectFor(options, impliedBy(config)));
  const { pluginContainer } = environments.client;
  const fails = options.failOnError !== false;
  /** @type {ErrorPayload['err'] | null} */
  let overlay = null;
  /** @type {string | undefined} */
  let shown;
  let turn = 0;
  /** @type {NodeJS.Timeout | undefined} */
  let printing;
  let mayBeCleared = false;

  /** @param {Outcome} outcome */
  function print({ report, failure }) {
    if (session.closed) return;
    const colour = wantsColour(process.stdout.isTTY);
    const text = report ? readable(report, { colour, limit: MOST_SHOWN }) : failure;
    const hasErrors = !report || report.errorCount > 0;
    const level = hasErrors && fails ? 'error' : hasErrors || report.warningCount > 0 ? 'warn' : 'info';
    config.logger[level](`[millrace] ${text}`, { timestamp: true });
  }

  /** @param {string[]} [paths] */
  async function update(paths) {
    const mine = ++turn;
    const checked = await session.refresh(paths);
    if (session.closed) return;
    const outcome = await excuseViteImports(checked, config, (id, importer) => pluginContainer.resolveId(id, importer));
    if (mine !== turn || session.closed) return;
    const now = fingerprint(outcome);
    if (now !== shown || (mayBeCleared && outcome.report?.errorCount !== 0)) {
      clearTimeout(printing);
      printing = setTimeout(print, PRINT_DELAY_MS, outcome).unref();
    }
    mayBeCleared = false;
    if (now === shown) return;
    shown = now;
    overlay = fails ? overlayError(outcome) : null;
    ws.send('millrace:error', { error: overlay });
  }

  session.watch(
    () => update(),
    (message) => config.logger.warn(`[millrace] ${message}`),
  );
  // Vite's watcher also works where it has to poll and the system sends ours nothing.
  watcher.on('all', (_event, file) => {
    const isServed = environments.client.moduleGraph.getModulesByFile(file.replaceAll(path.sep, '/'));
    mayBeCleared ||= Boolean(isServed && process.stdout.isTTY && config.clearScreen !== false);
    update([path.resolve(file)]);
  });
  ws.on('millrace:ask', (_data, client) => client.send('millrace:error', { error: overlay }));
  return { session, update };
}

/**
 * @param {PluginOptions} options
 * @returns {Plugin}
 */
function servePlugin(options) {
  /**
   * By environment, since a restart opens the new server before it closes the old one.
   * @type {WeakMap<object, ReturnType<typeof startSession>>}
   */
  const running = new WeakMap();
  let showsOverlay = true;
  return {
    name: 'millrace:serve',
    apply: 'serve',
    enforce: 'pre',
    configureServer(server) {
      const { hmr } = server.config.server;
      showsOverlay = typeof hmr !== 'object' || hmr.overlay !== false;
      running.set(server.environments.client, startSession(server, options));
    },
    // Not before: other plugins resolve their virtual modules only once they have started.
    buildStart: {
      order: 'post',
      sequential: true,
      handler() {
        running.get(this.environment)?.update();
      },
    },
    // Riding on Vite's client reaches also the pages whose HTML another server writes.
    transform: {
      filter: { id: VITE_CLIENT },
      handler(code, id) {
        if (!showsOverlay || !VITE_CLIENT.test(id)) return null;
        return { code: `${code}\nif (globalThis.document) import(${JSON.stringify(OVERLAY_ID)});\n`, map: null };
      },
    },
    resolveId: { filter: { id: OVERLAY_PATTERN }, handler: (id) => (id === OVERLAY_ID ? id : null) },
    load: {
      filter: { id: OVERLAY_PATTERN },
      handler: (id) => (id === OVERLAY_ID ? fs.readFileSync(path.join(__dirname, 'overlay.mjs'), 'utf8') : null),
    },
    async closeBundle() {
      await running.get(this.environment)?.session.close();
    },
  };
}

module.exports = { servePlugin };
