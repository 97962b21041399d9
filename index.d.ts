/** Paths, relative to the root or absolute, and their contents. */
export type FileMap = Record<string, string | Uint8Array> | Map<string, string | Uint8Array>;

/** Like a `FileMap`, where `null` removes a file. */
export type Changes = Record<string, string | Uint8Array | null> | Map<string, string | Uint8Array | null>;

/** A path, several to try in order, or `false` for an untyped module. */
export type AliasTarget = string | string[] | false;

export interface Options {
  /** The project's folder. Without it, no project file is read from disk. */
  root?: string;
  /** By default `flow` where there is a `.flowconfig`, and `infer` otherwise. */
  mode?: 'flow' | 'infer';
  /** Proves every file, and not only those marked `@verify`. */
  verify?: boolean;
  /** The Z3 executable. By default `z3` on the path, and otherwise the `z3-solver` package. */
  z3?: string;
  /** By default `browser` in Flow mode, and both in infer mode. */
  environments?: Array<'browser' | 'node'>;
  /** Globs of the files to check. */
  include?: string[];
  /** Globs of the files not to check. They still give their types to importers. */
  exclude?: string[];
  /** By default, one for each core. */
  threads?: number;
  /**
   * A folder for a cache that outlives the process, relative to the root. `true` is the folder that the configuration
   * file names, or else `node_modules/.cache/millrace`; `false` is none.
   */
  cacheDir?: string | boolean;
  /** Specifiers or their prefixes, and what stands for them. A key that ends in `$` matches exactly. */
  alias?: Record<string, AliasTarget> | Array<{ find: string | RegExp; replacement: AliasTarget }>;
  /** More extensions that a specifier may leave out, each with its dot. */
  extensions?: string[];
  /** Globs of specifiers that are untyped, and never missing. */
  untypedModules?: string[];
  /** Names that exist everywhere and are `any`, unless a library declares them. */
  globals?: string[];
  /** Accept what only a bundler can load: queries, loaders and virtual modules. */
  bundler?: boolean;
  /** Warn of unused suppressions. A `.flowconfig` decides by default, with `include_warnings`. */
  includeWarnings?: boolean;
}

export interface CallOptions {
  signal?: AbortSignal;
}

/** Both from 1, with columns in UTF-16 units. */
export interface Position {
  line: number;
  column: number;
}

export interface Location {
  /** Relative to the root, with forward slashes. Without a root it is the map's key. */
  file: string;
  start: Position;
  /** Exclusive. */
  end: Position;
}

export interface Diagnostic extends Location {
  /** Flow's error code wherever Flow has one. */
  code: string;
  severity: 'error' | 'warning';
  message: string;
  /** Where the value came from, and what expected otherwise. */
  related: Array<Location & { message: string }>;
}

export interface Stats {
  /** The project's checked sources, without libraries. */
  files: number;
  /** How many of them had new text in this call. */
  parsed: number;
  /** How many of them this call checked. */
  checked: number;
  durationMs: number;
  /** The names behind `parsed`, sorted. Not enumerable. */
  readonly parsedFiles: string[];
  /** The names behind `checked`, sorted. Not enumerable. */
  readonly checkedFiles: string[];
  /** The parts of `durationMs`. Later versions may have other stages. Not enumerable. */
  readonly stages: Array<{ name: string; durationMs: number }>;
  /** The ten files that took longest to parse and check, the slowest first. Not enumerable. */
  readonly slowestFiles: Array<{ file: string; durationMs: number }>;
}

export interface Result {
  /** Sorted by file and position. */
  diagnostics: Diagnostic[];
  errorCount: number;
  warningCount: number;
  stats: Stats;
}

export interface Counts {
  expressions: number;
  /** Those whose type is `any`. */
  untyped: number;
  /** Those of the untyped whose type Millrace cannot express. */
  unsupported: number;
}

export interface Coverage {
  /** The checked sources, sorted. */
  files: Array<Counts & { file: string }>;
  total: Counts;
}

export interface Completion {
  name: string;
  /** Such as `property`, `method`, `constant`, `function`, `class` or `type`. */
  kind: string;
  type: string;
}

/** A project and its cache. Calls run in the order they were made. */
export class Checker {
  constructor(options?: Options);
  /**
   * Checks exactly these files; under a root, other imports are read from disk for their types.
   * With no argument, finds and checks the project under the root. Unchanged work is reused.
   */
  check(files?: FileMap, call?: CallOptions): Promise<Result>;
  /** Adds, replaces or removes files, and returns the whole project's result. */
  update(changes: Changes, call?: CallOptions): Promise<Result>;
  /** Reads these files and folders from disk again: what a file watcher calls. */
  refresh(paths: string[], call?: CallOptions): Promise<Result>;
  /** Counts the typed expressions of the project as it stands, checking every file again. */
  coverage(call?: CallOptions): Promise<Coverage>;
  checkSync(files?: FileMap): Result;
  updateSync(changes: Changes): Result;
  /** The type of the name or literal at a place. Like the next three, it waits for the calls made before it. */
  typeAt(file: string, at: Position): { type: string; start: Position; end: Position } | null;
  /** Where the name at a place is declared, through imports and re-exports. */
  definitionAt(file: string, at: Position): Location[];
  /** Every use of the name at a place, its declarations included, sorted by file and position. */
  referencesAt(file: string, at: Position): Location[];
  /** What may be typed at a place, the nearest first. The file need not parse. */
  completionsAt(file: string, at: Position): Completion[];
  /** The absolute paths of the sources, libraries and configuration that the last result depends on. */
  files(): string[];
  /** The absolute paths of the folders in which a new file could join the project. */
  folders(): string[];
  /** Rejects the pending calls, ends the threads and frees the cache. */
  dispose(): void;
}

/** Checks these files once. */
export function check(files: FileMap, options?: Options): Promise<Result>;
export function checkSync(files: FileMap, options?: Options): Result;
