// millrace/webpack: checks the project beside each compilation, and adds the diagnostics to it.
'use strict';
const { validateOptions } = require('../session/tool-options');
const { attach } = require('./attach');

class MillracePlugin {
  #options;

  /** @param {import('../session/options').PluginOptions} [options] */
  constructor(options = {}) {
    validateOptions(options);
    this.#options = options;
  }

  /** @param {import('webpack').Compiler} compiler */
  apply(compiler) {
    if (!compiler.webpack) throw new Error('MillracePlugin needs webpack 5');
    attach(compiler, this.#options);
  }
}

module.exports = { MillracePlugin };
