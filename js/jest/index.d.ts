import type { PluginOptions as Options } from '../session/options.js';

/** Checks the project before any test runs, and rejects if it has type errors. It takes Jest's two arguments. */
declare function globalSetup(globalConfig?: object, projectConfig?: object): Promise<void>;

declare namespace globalSetup {
  export type PluginOptions = Options;
  /** The same `globalSetup` function, with options. */
  export function withOptions(options: Options): (globalConfig?: object, projectConfig?: object) => Promise<void>;
}

export = globalSetup;
