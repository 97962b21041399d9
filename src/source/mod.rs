//! Source text, places in it, and interned names.

mod decode;
mod lines;
mod name;
mod span;

pub use decode::{decode, without_byte_order_mark};
pub use lines::{LineIndex, Position};
pub use name::{Name, names};
pub use span::{FileId, Span};
