// Turns an outcome into webpack's errors and warnings, without stopping hot reloading.
'use strict';
const { details, headline } = require('../format/readable');
const { printable } = require('../format/text');
const { relativePath } = require('../session/paths');

/** @import { Compilation, Compiler, Stats, WebpackError } from 'webpack' */
/** @import { Outcome } from '../session/session' */

const NAME = 'MillracePlugin';

/**
 * @param {Compiler} compiler
 * @param {Outcome} outcome
 * @returns {{ errors: WebpackError[], warnings: WebpackError[] }}
 */
function problemsOf(compiler, { report, failure }) {
  /** @type {(message: string, place?: object) => WebpackError} */
  const problem = (message, place) =>
    Object.assign(
      new compiler.webpack.WebpackError(message),
      { name: 'MillraceError', hideStack: true, stack: '' },
      place,
    );
  if (!report) return { errors: [problem(`Millrace: ${failure}`)], warnings: [] };
  /** @param {'error' | 'warning'} severity */
  const having = (severity) =>
    report.diagnostics
      .filter((diagnostic) => diagnostic.severity === severity)
      .map((diagnostic) => {
        const file = printable(relativePath(compiler.context, report.sources.pathOf(diagnostic.file)));
        // webpack prints a `loc` on a line of its own, where a terminal cannot make a link of it.
        const place = {
          file: `${file.startsWith('../') ? '' : './'}${file}:${diagnostic.start.line}:${diagnostic.start.column}`,
        };
        return problem(`${headline(diagnostic)}\n${details(report, diagnostic)}`, place);
      });
  return { errors: having('error'), warnings: having('warning') };
}

/**
 * The dev server's page refuses an update that comes with errors. So the server is first told of the build without
 * ours, and the page reloads; then every listener, the server too, is told of it with them, and the overlay opens.
 * @param {Compiler} compiler
 * @param {{ failOnError?: boolean }} options
 * @returns {(compilation: Compilation, outcome: Outcome) => void}
 */
function reporterFor(compiler, { failOnError = true }) {
  /** @type {WeakMap<Compilation, WebpackError[]>} */
  const heldBack = new WeakMap();
  const devServer = () => compiler.hooks.done.taps.find(({ name }) => name === 'webpack-dev-server');
  const reloadsHot = () => compiler.hooks.compilation.taps.some(({ name }) => name === 'HotModuleReplacementPlugin');

  compiler.hooks.done.tap({ name: NAME, stage: -1000 }, (/** @type {Stats} */ stats) => {
    const errors = heldBack.get(stats.compilation) ?? [];
    if (errors.length === 0) return;
    heldBack.delete(stats.compilation);
    if (!stats.hasErrors()) devServer()?.fn(stats);
    stats.compilation.errors = stats.compilation.errors.concat(errors);
  });

  return (compilation, outcome) => {
    const { errors, warnings } = problemsOf(compiler, outcome);
    // A hot-reloading server that we cannot tell twice would stop at an error, and goes on at a warning.
    const asWarnings = !failOnError || (compiler.watchMode && !devServer() && reloadsHot());
    for (const warning of asWarnings ? [...errors, ...warnings] : warnings) compilation.warnings.push(warning);
    if (asWarnings) return;
    if (devServer()) heldBack.set(compilation, errors);
    else for (const error of errors) compilation.errors.push(error);
  };
}

module.exports = { NAME, reporterFor };
