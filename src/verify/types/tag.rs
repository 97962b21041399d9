//! What kind of value something is at run time, as the logic sees it.

use crate::verify::logic::term::Term;

/// The first eight are also the data of the strings that `typeof` gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tag {
    Undefined = 1,
    Boolean,
    Number,
    String,
    Object,
    Function,
    Null = 9,
    NaN,
    Array,
}

pub const TYPE_NAMES: [&str; 9] =
    ["", "undefined", "boolean", "number", "string", "object", "function", "symbol", "bigint"];

impl Tag {
    pub fn term(self) -> Term {
        Term::number(self as u8)
    }

    pub fn is(self, tag: Term) -> Term {
        tag.equals(self.term())
    }

    pub fn type_of(tag: Term) -> Term {
        let other = Self::NaN.is(tag).choose(Self::Number.term(), tag);
        Self::Null.is(tag).or(Self::Array.is(tag)).choose(Self::Object.term(), other)
    }
}
