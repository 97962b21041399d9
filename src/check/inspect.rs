//! What editor queries may ask of a file once it is checked.

use super::Checker;
use crate::bind::SymbolId;
use crate::syntax::{Node, NodeId};
use crate::types::Type;

impl Checker<'_> {
    /// An expression's type where it stands. In a chain, that is where no `?.` before it has cut the chain short.
    pub fn type_of_expression(&mut self, node: NodeId) -> Type {
        self.link(node, None).ty
    }

    /// What a symbol is wherever nothing more is known.
    pub fn type_of_symbol(&mut self, symbol: SymbolId) -> Type {
        self.general_type(symbol)
    }

    /// The value that reaches a pattern, or a `Property` of one.
    pub fn type_of_pattern(&mut self, node: NodeId) -> Type {
        match self.tree[node] {
            Node::Property { .. } => self.property_value(node),
            _ => self.pattern_value(node),
        }
    }
}
