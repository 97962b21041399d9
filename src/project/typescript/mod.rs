//! TypeScript's declarations in a project.
//!
//! Those that a file imports are ordinary files of the graph. What they add to every file (globals, `declare module`
//! blocks and augmentations) is indexed by `ambient`. The browser's and Node's are too large to parse at every start, so
//! `environment` keeps them outside the graph, and parses a statement that `scan` has found when its name is first used.

mod ambient;
mod environment;
mod installed;
mod references;
mod scan;
mod standing;

pub use ambient::{Ambient, Contribution};
pub use environment::{Environments, Import, Observed, is_piece};
pub use installed::Installed;
pub use references::{is_module, references};
pub use standing::Standing;
