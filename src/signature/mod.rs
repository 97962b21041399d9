//! What a file shows to other files: its outline, its exports, and their hashes.

mod barrel;
mod exports;
mod interface;
mod naming;
mod program;
mod read_exports;
mod relocate;
mod shape;
mod summary;
mod survey;

pub use barrel::{Barrel, Stars};
pub use exports::{CommonJs, Export, Exports};
pub use interface::{Changes, Interface};
pub use naming::{Naming, is_script, namings, written_names};
pub use program::{Dialect, Module, Program, Resolution, Site};
pub use relocate::Relocation;
pub use shape::ShapeHasher;
pub use summary::{
    Action, Certainty, Holder, Inference, Inferred, Inner, Need, Place, Scheme, Sieve, Sorts, Step, Summary, Trial,
    outline_hash,
};
pub use survey::{Mention, Survey, specifier_of, survey};
