// millrace/vite: one plugin for the dev server and one for builds.
'use strict';
const { validateOptions } = require('../session/tool-options');
const { buildPlugin } = require('./build');
const { servePlugin } = require('./serve');

/** @param {import('../session/options').PluginOptions} [options] */
function millrace(options = {}) {
  validateOptions(options);
  return [servePlugin(options), buildPlugin(options)];
}

// `default` is for a configuration that a compiler has turned from `import` into `require(...).default`.
module.exports = Object.assign(millrace, { default: millrace });
