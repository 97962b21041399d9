//! What editor queries may ask of a file once it is checked.

use super::Checker;
use crate::bind::SymbolId;
use crate::syntax::{Node, NodeId};
use crate::types::{Function, Kind, LOCAL, Param, Type};

impl Checker<'_> {
    /// An expression's type where it stands. In a chain, that is where no `?.` before it has cut the chain short.
    pub fn type_of_expression(&mut self, node: NodeId) -> Type {
        self.link(node, None).ty
    }

    /// What a symbol is wherever nothing more is known.
    pub fn type_of_symbol(&mut self, symbol: SymbolId) -> Type {
        self.general_type(symbol)
    }

    /// An unannotated function's type says `any` where each call has its own answer. This puts back its variables.
    pub fn with_inferred_parts(&mut self, ty: Type) -> Type {
        let Kind::Function(function) = self.kind(ty) else { return ty };
        let site = function.origin.filter(|site| site.file == LOCAL && self.policy.infers);
        let Some((inputs, returns)) = site.and_then(|site| self.open_function(site.node)) else { return ty };
        let mut params: Vec<Param> = function.params.iter().chain(&function.rest).copied().collect();
        for (param, input) in params.iter_mut().zip(inputs) {
            param.ty = input.unwrap_or(param.ty);
        }
        let rest = function.rest.and_then(|_| params.pop());
        self.types.function(Function { params: &params, rest, returns, ..*function })
    }

    /// The value that reaches a pattern, or a `Property` of one.
    pub fn type_of_pattern(&mut self, node: NodeId) -> Type {
        match self.tree[node] {
            Node::Property { .. } => self.property_value(node),
            _ => self.pattern_value(node),
        }
    }
}
