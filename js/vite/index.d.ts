import type { Plugin } from 'vite' with { 'resolution-mode': 'import' };
import type { PluginOptions as Options } from '../session/options.js';

/** Checks the project beside the dev server and each build, and reports its errors as Vite's own. */
declare function millrace(options?: Options): Plugin[];

declare namespace millrace {
  export type PluginOptions = Options;
  export { millrace as default };
}

export = millrace;
