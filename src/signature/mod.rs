//! What a file shows to other files: its outline, its exports, and their hashes.

mod exports;
mod interface;
mod program;
mod read_exports;
mod relocate;
mod shape;
mod summary;
mod survey;
mod written;

pub use exports::{CommonJs, Export, Exports};
pub use interface::{Changes, Interface};
pub use program::{Dialect, Module, Program, Resolution, Site};
pub use relocate::Relocation;
pub use summary::{Action, Certainty, Holder, Inference, Inferred, Need, Place, Scheme, Step, Summary, Trial};
pub use survey::{Mention, Survey, specifier_of, survey};
pub use written::written_names;
