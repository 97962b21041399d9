//! A project from call to call: its configuration, its files and the cache. All file I/O is here.
//!
//! A call passes through these stages, and each does only what the one before left for it:
//!
//! 1. `state` applies the request to the `vfs`, which says what was touched.
//! 2. `loading` finds (`discovery`), reads and parses (`source_file`) and links (`resolve`) files, all in parallel.
//! 3. `invalidation` puts them in the `graph`, and works out which files must be checked again.
//! 4. In a new process, the `cache` on disk spares those that an earlier one checked.
//! 5. `checking` checks the rest, and `report` renders the diagnostics that changed.
//!
//! What a cancelled call leaves undone stays on the graph's lists for the next.

mod bodies;
mod builtins;
mod cache;
mod checking;
mod config;
#[cfg(test)]
mod cost_tests;
mod discovery;
mod displaced;
mod engine;
mod file_kinds;
mod graph;
mod invalidation;
mod libraries;
mod linking;
mod loading;
mod panics;
mod paths;
mod pragmas;
mod program;
mod questions;
mod reopening;
mod report;
mod resolve;
mod searching;
mod source_file;
mod state;
mod surroundings;
mod timings;
mod typescript;
mod unloading;
mod vfs;
mod viewing;

pub use config::{ConfigError, Options};
pub use engine::{Engine, Failure, Reply};
pub use questions::{Answer, Question, Replier, Topic};
pub use report::{FileReport, Place, Report, Reported, Watched};
pub use state::Request;
pub use vfs::{Input, read_text};
