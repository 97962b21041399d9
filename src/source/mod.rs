//! Source text, places in it, interned names, and what one file may cost.

mod decode;
mod lines;
mod meter;
mod name;
mod span;

pub use decode::{MAX_FILE_BYTES, decode, tidied};
pub use lines::{LineIndex, Position};
pub use meter::{Meter, Overrun, STACK_BYTES, stack_position};
pub use name::{Name, names};
pub use span::{FileId, Span};
