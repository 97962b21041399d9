//! Source text, places in it, and interned names.

mod name;
mod span;

pub use name::{Name, names};
pub use span::{FileId, Span};
