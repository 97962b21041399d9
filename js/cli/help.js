// The text of --help.
'use strict';

const HELP = `Millrace: a static type checker for JavaScript

Usage:
  millrace check [DIR]      Check the project in DIR (default: the current folder)
  millrace baseline [DIR]   Record today's errors, so that only new ones fail
  millrace coverage [DIR]   Show how much of each file has a type
  millrace explain [CODE]   Explain an error code, or list them all
  millrace init [DIR]       Write millrace.config.json
  millrace lsp              Run the language server on standard input and output
  millrace type-at FILE LINE COLUMN
                            Print the type at a place

Flags of check:
  -w, --watch               Check again whenever a file changes
  --mode flow|infer         Default: flow where there is a .flowconfig, else infer
  --verify                  Prove every file, and not only those marked @verify
  --format FORMAT           readable (default), json, sarif or github
  --max-warnings N          Fail on more than N warnings
  --include-warnings        In a Flow project, also warn of unused suppressions
  --threads N               Default: one for each core
  --baseline FILE           Default: millrace.baseline.json in the project, if it exists
  --no-baseline             Report the baseline's errors too
  --no-cache                Neither read nor write the cache on disk
  --timings                 Show where the time went, and the slowest files
  --json                    Print Flow's JSON; with --pretty and --strip-root

Flags of baseline:
  --prune                   Drop the entries that are fixed, and add none
  --baseline, --mode, --verify, --include-warnings, --threads and --no-cache, as above

Flags of coverage:
  --json                    Print JSON; with --pretty
  --mode, --threads and --no-cache, as above

Flags of lsp:
  --mode and --threads, as above

Flags of type-at:
  --json                    Print the type and its range as JSON
  --mode, as above

Flags of init:
  --mode flow|infer

  -h, --help                Show this text
  -v, --version             Show the version

Exit codes: 0 no errors, 2 type errors or too many warnings, 1 nothing could be checked.`;

module.exports = { HELP };
