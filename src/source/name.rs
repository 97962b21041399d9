//! Identifiers and string values, interned for the whole process so that comparing two is comparing two integers.

use std::fmt;
use std::hash::BuildHasher;
use std::sync::LazyLock;

use hashbrown::HashTable;
use parking_lot::Mutex;
use rustc_hash::FxBuildHasher;

/// An interned string. The numbering depends on timing, so results are never ordered by it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(u32);

const SHARDS: usize = 32;

struct Interner {
    texts: boxcar::Vec<&'static str>,
    shards: [Mutex<HashTable<(&'static str, Name)>>; SHARDS],
}

static INTERNER: LazyLock<Interner> = LazyLock::new(|| {
    let interner = Interner { texts: boxcar::Vec::new(), shards: std::array::from_fn(|_| Mutex::default()) };
    for text in WELL_KNOWN {
        interner.intern(text);
    }
    interner
});

impl Interner {
    fn intern(&self, text: &str) -> Name {
        let hash = FxBuildHasher.hash_one(text);
        let mut shard = self.shards[(hash >> 32) as usize % SHARDS].lock();
        if let Some(&(_, name)) = shard.find(hash, |&(known, _)| known == text) {
            return name;
        }
        let kept: &'static str = Box::leak(text.into());
        let name = Name(self.texts.push(kept) as u32);
        shard.insert_unique(hash, (kept, name), |&(known, _)| FxBuildHasher.hash_one(known));
        name
    }
}

impl Name {
    pub fn new(text: &str) -> Self {
        INTERNER.intern(text)
    }

    pub fn as_str(self) -> &'static str {
        INTERNER.texts[self.0 as usize]
    }

    /// A key for lookup tables only: it differs from run to run.
    pub fn index(self) -> u32 {
        self.0
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(out)
    }
}

macro_rules! well_known {
    ($($constant:ident = $text:literal),* $(,)?) => {
        const WELL_KNOWN: &[&str] = &[$($text),*];

        /// Names that the code mentions, as constants that work in patterns.
        pub mod names {
            #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
            enum Index { $($constant),* }
            $(pub const $constant: super::Name = super::Name(Index::$constant as u32);)*
        }
    };
}

well_known! {
    EMPTY = "", UNDEFINED = "undefined", NAN = "NaN", ARGUMENTS = "arguments", THIS = "this", DEFAULT = "default",
    CONSTRUCTOR = "constructor", PROTOTYPE = "prototype", PROTO = "__proto__", LENGTH = "length", PUSH = "push",
    REQUIRE = "require", MODULE = "module", EXPORTS = "exports", INVARIANT = "invariant", CONST = "const",
    CALL = "call", APPLY = "apply", BIND = "bind", THEN = "then", IS_ARRAY = "isArray", GLOBAL_THIS = "globalThis",
    STRING = "string", NUMBER = "number", BOOLEAN = "boolean", BIGINT = "bigint", SYMBOL = "symbol",
    OBJECT = "object", FUNCTION = "function", CHILDREN = "children", KEY = "key", REF = "ref", REACT = "React",
    CURRENT = "current", RENDER = "render", PROPS = "props", INSTANCE = "instance", DEFAULT_PROPS = "defaultProps",
    FRAGMENT = "Fragment", CREATE_ELEMENT = "createElement",
    // Stands for the module that types JSX, among a file's specifiers.
    JSX_RUNTIME = "\0jsx-runtime",
    // What an inferred object holds under computed keys, and inherits from.
    ENTRIES = "[]", INHERITED = "[[Prototype]]",
    ARRAY_CLASS = "Array", OBJECT_CLASS = "Object", FUNCTION_CLASS = "Function", SYMBOL_CLASS = "Symbol",
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn constants_are_the_interned_names() {
        for (index, text) in WELL_KNOWN.iter().enumerate() {
            assert_eq!(Name::new(text).index() as usize, index, "{text}");
        }
        assert_eq!(names::LENGTH.as_str(), "length");
    }
}
