import type { Compiler } from 'webpack';
import type { PluginOptions } from '../session/options.js';

export type { PluginOptions };

/** Checks the project beside each build, and reports its errors as webpack's own. */
export declare class MillracePlugin {
  constructor(options?: PluginOptions);
  apply(compiler: Compiler): void;
}
