//! From syntax to types, on demand. The same code reads this file's annotations and other files' outlines; only in
//! this file does it report errors, or ask the host about what has no annotation.

mod annotation;
mod class;
mod entity;
mod function;
mod generics;
mod module;
mod object;
mod reference;
mod value;

pub use entity::{Entity, Meaning};
pub use object::PropList;
pub use value::is_comparison;

pub(super) use annotation::literal_at;
pub use class::{is_munged, member_flags};
pub(super) use generics::count_of;
