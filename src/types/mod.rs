//! Types: 32-bit handles to interned data that holds no positions.
//!
//! A type made only from other files' signatures is *shared*: one [`Store`] holds it for all threads. A type that
//! mentions the file being checked, or an inference variable, is *scratch*, and goes when that file is done.

mod display;
mod handle;
mod kind;
mod store;
mod substitute;
mod table;
mod union;

pub use display::{Detail, Printer};
pub use handle::Type;
pub use kind::*;
pub use store::{Slot, Store};
pub use substitute::Substitution;
pub use table::Types;

use smallvec::SmallVec;

use crate::signature::Site;
use crate::source::FileId;
use crate::syntax::NodeId;

/// Stands for the file being checked, seen from inside: with its bodies, and with types inferred where annotations are
/// missing. The same file under its own handle is what its importers see.
pub const LOCAL: FileId = FileId(u32::MAX);

pub fn local(node: NodeId) -> Site {
    Site { file: LOCAL, node }
}

pub type TypeList = SmallVec<[Type; 8]>;
