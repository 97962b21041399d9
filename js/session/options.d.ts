import type { Options } from '../../index.js';

/** The options of the webpack, Vite and Jest entry points: the Checker's, and these. */
export interface PluginOptions extends Options {
  /** Relative to the tool's root. By default the nearest folder with a configuration, else with a package.json. */
  root?: string;
  /** A baseline file, relative to `root`, or `false` for none. By default millrace.baseline.json, if it exists. */
  baseline?: string | false;
  /** `false` reports errors as warnings, so that they do not fail the build or the test run. */
  failOnError?: boolean;
}
