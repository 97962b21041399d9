//! Fallbacks that say nothing of what a value will be, in infer mode.

use super::{Checker, Walk};
use crate::bind::SymbolId;
use crate::solve::Host;
use crate::syntax::{LogicalOp, Node, NodeId, UnaryOp};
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

    /// The types of a conditional's branches, without an absence that its user knows not to get: that of a call which is
    /// there to throw, and that of the getter in `arguments.length ? set(value) : current`.
    pub(super) fn telling_branches(&mut self, conditional: NodeId, one: Type, other: Type) -> (Type, Type) {
        let tree = self.tree;
        let (Node::Conditional { test, consequent, alternate }, true) = (tree[conditional], self.policy.infers) else {
            return (one, other);
        };
        let is_silent_call = |node: NodeId, ty: Type| ty == Type::VOID && matches!(tree[node], Node::Call { .. });
        match tree[test] {
            Node::Member { object, .. } if tree.name(object).is_some_and(|it| it.as_str() == "arguments") => {
                (one, self.without_nullish(other))
            }
            _ if is_silent_call(consequent, one) && !other.is_nullish() => (Type::NEVER, other),
            _ if is_silent_call(alternate, other) && !one.is_nullish() => (one, Type::NEVER),
            _ => (one, other),
        }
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

    /// A constant such as `flag ? value : null` is there wherever the flag is tested again.
    pub(super) fn without_flagged_absence(&mut self, read: NodeId, id: SymbolId, ty: Type) -> Type {
        if !self.policy.infers {
            return ty;
        }
        let (tree, bindings) = (self.tree, &self.module.bindings);
        let Node::Declarator { value: Some(value), .. } = self.parent_node(bindings.symbol(id).declarations[0]) else {
            return ty;
        };
        let Node::Conditional { test, alternate, .. } = tree[value] else { return ty };
        let is_absent = Walk::known(self, alternate).is_some_and(Type::is_nullish);
        let Some(flag) = bindings.symbol_of(test).filter(|_| is_absent) else { return ty };
        let guarded_from = |node| self.climber.last_before(node, |inner, outer| test_before(inner, outer).is_some());
        let guarded =
            std::iter::successors(self.parent(read).and_then(guarded_from), |&it| guarded_from(self.parent(it)?));
        let tests: Vec<_> = guarded.filter_map(|it| test_before(it, self.parent_node(it))).collect();
        if tests.into_iter().any(|test| self.requires(test, flag)) { self.without_nullish(ty) } else { ty }
    }

    fn requires(&mut self, test: NodeId, flag: SymbolId) -> bool {
        let Node::Logical { op: LogicalOp::And, left, right } = self.tree[test] else {
            return self.module.bindings.symbol_of(test) == Some(flag);
        };
        if let Some(&known) = self.host.required_flags.get(&(test, flag)) {
            return known;
        }
        let is_required = self.requires(right, flag) || self.requires(left, flag);
        self.host.required_flags.insert((test, flag), is_required);
        is_required
    }

    fn is_of_host(&self, mut node: NodeId) -> bool {
        while let Node::Member { object, .. } = self.tree[node] {
            node = object;
        }
        matches!(self.tree[node], Node::Identifier { .. }) && self.module.bindings.symbol_of(node).is_none()
    }
}

/// The test that must have passed for this part of its parent to run.
fn test_before(part: NodeId, parent: Node) -> Option<NodeId> {
    match parent {
        Node::If { test, consequent, .. }
        | Node::Conditional { test, consequent, .. }
        | Node::Logical { op: LogicalOp::And, left: test, right: consequent } => (consequent == part).then_some(test),
        _ => None,
    }
}
