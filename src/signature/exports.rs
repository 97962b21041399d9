//! A module's exports, read from syntax. They refer to other modules by specifier, so they need no order.

use rustc_hash::FxHashMap;

use crate::source::Name;
use crate::syntax::NodeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Export {
    /// A `Binding` or `Identifier` whose symbol, or global, is exported.
    Local(NodeId),
    /// The expression, or the unnamed function or class, of `export default`.
    Expression(NodeId),
    /// The type of `declare export default`.
    Annotation(NodeId),
    /// `export { name } from specifier`; with no name, `export * as`.
    From { specifier: Name, name: Option<Name> },
}

/// What `require` gives for a module that has no ES value exports.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CommonJs {
    /// The last `module.exports = value` (an `Expression`), or `declare module.exports` (an `Annotation`).
    pub whole: Option<Export>,
    /// The `exports.name = value` and `module.exports.name = value` after it: each name and its `Assign`.
    pub properties: Vec<(Name, NodeId)>,
}

/// The exports of a file, a `declare module` or a namespace. Lists are in source order.
#[derive(Clone, Debug, Default)]
pub struct Exports {
    /// Classes, enums and namespaces are here alone, though they are types too.
    pub values: Vec<(Name, Export)>,
    pub types: Vec<(Name, Export)>,
    /// The specifiers of `export * from`, and whether each is for types only.
    pub stars: Vec<(Name, bool)>,
    /// None for an ES module. A `declare module` with plain declarations lists them in `values` and has this too.
    pub common_js: Option<CommonJs>,
    value_index: FxHashMap<Name, Export>,
    type_index: FxHashMap<Name, Export>,
}

impl Exports {
    pub fn value(&self, name: Name) -> Option<Export> {
        self.value_index.get(&name).copied()
    }

    pub fn type_named(&self, name: Name) -> Option<Export> {
        self.type_index.get(&name).copied()
    }

    /// Overloads and merged declarations repeat a name; the first stands for them all.
    pub(super) fn add(&mut self, name: Name, export: Export, is_type: bool) {
        let (list, index) =
            if is_type { (&mut self.types, &mut self.type_index) } else { (&mut self.values, &mut self.value_index) };
        index.entry(name).or_insert_with(|| {
            list.push((name, export));
            export
        });
    }
}
