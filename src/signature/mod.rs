//! What a file shows to other files: its outline, its exports, and their hashes.

mod exports;
mod program;

pub use exports::{CommonJs, Export, Exports};
pub use program::{Dialect, Module, Program, Resolution, Site};
