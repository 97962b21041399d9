//! What a name in a comment can be taken to mean.

use rustc_hash::FxHashSet;

use super::comment::{Doc, TagKind, import_clause, tags_of, template_names};
use crate::source::Name;
use crate::syntax::{Keyword, Node, Tree};

/// The one-word globals that a comment means when it says them. The browser's `Node`, `Range` or `Request` are more
/// often a class of the project's that the file does not import.
const UNAMBIGUOUS_GLOBALS: [&str; 20] = [
    "Array",
    "Awaited",
    "Buffer",
    "Date",
    "Error",
    "Exclude",
    "Extract",
    "Generator",
    "Iterable",
    "Iterator",
    "Map",
    "Omit",
    "Parameters",
    "Partial",
    "Pick",
    "Promise",
    "Readonly",
    "Record",
    "Required",
    "Set",
];

/// The names that a file declares and uses.
#[derive(Default)]
pub(super) struct Vocabulary {
    bound: FxHashSet<Name>,
    used: FxHashSet<Name>,
    /// Declared by comments.
    types: FxHashSet<Name>,
}

impl Vocabulary {
    pub fn of(tree: &Tree, text: &str, docs: &[Doc]) -> Self {
        let mut vocabulary = Self::default();
        for node in tree.nodes() {
            match tree[node] {
                Node::Binding { name } => vocabulary.bound.insert(name),
                Node::Identifier { name } => vocabulary.used.insert(name),
                _ => continue,
            };
        }
        let definitions = || docs.iter().flat_map(|doc| &doc.definitions);
        for head in definitions().map(|definition| &definition.head) {
            if head.kind != TagKind::Import {
                vocabulary.declare(head.name);
            } else if let Some((names, _)) = import_clause(text, head) {
                names.iter().for_each(|name| vocabulary.declare(name.local));
            }
        }
        for tags in docs.iter().map(|doc| &doc.tags).chain(definitions().map(|definition| &definition.parts)) {
            let names = tags_of(tags, TagKind::Template).flat_map(|tag| template_names(text, tag));
            names.for_each(|template| vocabulary.declare(template.name));
        }
        vocabulary
    }

    pub fn declare(&mut self, name: &str) {
        self.types.insert(Name::new(name));
    }

    pub fn is_bound(&self, name: Name) -> bool {
        self.bound.contains(&name)
    }

    /// Whether the code uses a global of this name, which a type declared by a comment would hide.
    pub fn is_global_value(&self, name: Name) -> bool {
        self.used.contains(&name) && !self.bound.contains(&name)
    }

    /// Whether an unqualified name may lead to the type that its writer meant.
    pub fn is_meaningful(&self, name: Name) -> bool {
        if self.types.contains(&name) {
            return !self.is_global_value(name);
        }
        let text = name.as_str();
        let is_compound = text.chars().skip(1).any(char::is_uppercase);
        text.starts_with(char::is_uppercase)
            && (is_compound
                || UNAMBIGUOUS_GLOBALS.contains(&text)
                || self.bound.contains(&name)
                || self.used.contains(&name))
    }

    /// The type that a word stands for by itself.
    pub fn keyword(&self, word: &str) -> Option<Keyword> {
        let keyword = match word {
            "string" | "String" => Keyword::String,
            "number" | "Number" => Keyword::Number,
            "boolean" | "Boolean" => Keyword::Boolean,
            "bigint" | "BigInt" => Keyword::BigInt,
            "symbol" | "Symbol" => Keyword::Symbol,
            "null" | "Null" => Keyword::Null,
            "undefined" | "Undefined" | "void" | "Void" => Keyword::Void,
            "never" => Keyword::Never,
            "this" => Keyword::This,
            "any" | "unknown" | "object" | "Object" | "function" | "Function" => Keyword::Any,
            _ => return None,
        };
        let is_own = word.starts_with(char::is_uppercase) && {
            let name = Name::new(word);
            self.types.contains(&name) || self.bound.contains(&name)
        };
        Some(if is_own { Keyword::Any } else { keyword })
    }
}

/// How many type arguments a standard collection takes. Each is `any` where a comment gives none.
pub(super) fn implied_arguments(name: &str) -> usize {
    match name {
        "Array" | "ReadonlyArray" | "Promise" | "Set" | "WeakSet" => 1,
        "Map" | "WeakMap" => 2,
        _ => 0,
    }
}
