//! Fallbacks that say nothing of what a value will be, in infer mode.

use super::Checker;
use crate::syntax::{Node, NodeId, UnaryOp};
use crate::types::{Kind, Type};

impl Checker<'_> {
    /// Whether the right of `||` or `??` is a call that is there to throw, or only another name for the absence of a
    /// value that we do not know, as in `find(key) || fail(key)` and `options.cache || null`.
    pub(super) fn is_last_resort(&mut self, left: Type, right: NodeId, fallback: Type) -> bool {
        self.policy.infers
            && fallback.is_nullish()
            && (matches!(self.tree[right], Node::Call { .. }) && fallback == Type::VOID
                || self.members(left).iter().any(|&it| it.is_any() || matches!(self.kind(it), Kind::Var(_))))
    }

    /// Whether a condition asks what the host has, as `typeof Map === "function"` does. Code that uses the answer
    /// runs only where it is yes.
    pub(super) fn is_feature_test(&self, test: NodeId) -> bool {
        self.policy.infers
            && match self.tree[test] {
                Node::Logical { left, right, .. } | Node::Binary { left, right, .. } => {
                    self.is_feature_test(right) || self.is_feature_test(left)
                }
                Node::Unary { op: UnaryOp::TypeOf, argument } => self.is_of_host(argument),
                _ => false,
            }
    }

    fn is_of_host(&self, mut node: NodeId) -> bool {
        while let Node::Member { object, .. } = self.tree[node] {
            node = object;
        }
        matches!(self.tree[node], Node::Identifier { .. }) && self.module.bindings.symbol_of(node).is_none()
    }
}
