//! Arguments that cannot be typed until their callee's type arguments are partly known.
//!
//! In `reduce((sum, item) => sum + item, 0)` the callback needs what `0` says. So it first has a *provisional* type,
//! with placeholders for its parameters and result, and is checked only once the other arguments have spoken.

use super::Checker;
use crate::syntax::{Node, NodeId};
use crate::types::{Function, LOCAL, Param, Type};

impl Checker<'_> {
    pub(super) fn argument_type(&mut self, node: NodeId, hint: Option<Type>, provisional: bool) -> Type {
        if !provisional || self.host.node_types[node].is_some() || !self.needs_context(node) {
            return self.expression(node, hint);
        }
        match self.tree[node] {
            Node::Function { signature, .. } => self.provisional_function(signature),
            Node::Object { members } => self.object_literal(node, members, hint, true),
            Node::Array { elements } => self.array_literal(node, elements, hint, true),
            _ => Type::PLACEHOLDER,
        }
    }

    /// Whether an expression holds a function with a parameter that only a hint can type.
    fn needs_context(&self, node: NodeId) -> bool {
        let tree = self.tree;
        match tree[node] {
            Node::Function { signature, body, .. } => {
                let Node::Signature { params, returns, .. } = tree[signature] else { return false };
                tree.list(params).iter().any(|&param| matches!(tree[param], Node::Param { annotation: None, .. }))
                    || (returns.is_none() && body.is_some_and(|body| self.needs_context(body)))
            }
            Node::Object { members: parts } | Node::Array { elements: parts } => {
                tree.list(parts).iter().any(|&part| self.needs_context(part))
            }
            Node::Property { value, .. } | Node::Method { function: value, .. } => self.needs_context(value),
            // In `pipe(map((a) => …), filter((b) => …))` each callback's type follows from the call before.
            Node::Call { callee, args, .. }
                if self.policy.infers && matches!(tree[callee], Node::Identifier { .. }) =>
            {
                tree.list(args).iter().any(|&it| matches!(tree[it], Node::Function { .. }) && self.needs_context(it))
            }
            Node::Conditional { consequent: one, alternate: other, .. }
            | Node::Logical { left: other, right: one, .. } => {
                self.needs_context(one) || (!matches!(tree[other], Node::Logical { .. }) && self.needs_context(other))
            }
            _ => false,
        }
    }

    fn provisional_function(&mut self, signature: NodeId) -> Type {
        let tree = self.tree;
        let Node::Signature { type_params, params, .. } = tree[signature] else { return Type::PLACEHOLDER };
        let params: Vec<Param> = tree
            .list(params)
            .iter()
            .map(|&param| match tree[param] {
                Node::Param { annotation: Some(annotation), flags, default: None, .. }
                    if flags.is_empty() && type_params.is_empty() =>
                {
                    Param::new(self.annotation(LOCAL, annotation))
                }
                _ => Param::new(Type::PLACEHOLDER),
            })
            .collect();
        self.types.function(Function::new(&params, Type::PLACEHOLDER))
    }
}
