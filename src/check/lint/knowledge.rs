//! Where a value's type came from.
//!
//! We refine in more ways than Flow does, so code that Flow accepts may test again what we already know. Such a test
//! must not be called pointless.

use rustc_hash::FxHashSet;

use crate::bind::{Predicate, PredicateId, SymbolKind, Value, ValueId};
use crate::check::Checker;
use crate::syntax::{Node, NodeId};
use crate::types::Type;

/// How many operands, initialisers and joins deep a value is followed.
const MAX_DEPTH: u32 = 24;

impl Checker<'_> {
    /// Whether an expression's type rests on a refinement that Flow does not make.
    pub(super) fn is_known_only_to_us(&mut self, node: NodeId) -> bool {
        self.rests_on_our_refinement(node, &mut FxHashSet::default(), MAX_DEPTH)
    }

    fn rests_on_our_refinement(&mut self, node: NodeId, seen: &mut FxHashSet<ValueId>, depth: u32) -> bool {
        let Some(depth) = depth.checked_sub(1) else { return false };
        let mut sources = match self.tree[node] {
            Node::Member { object: inner, .. }
            | Node::Index { object: inner, .. }
            | Node::Unary { argument: inner, .. }
            | Node::Assign { value: inner, .. } => vec![inner],
            Node::Logical { left, right, .. } | Node::Conditional { consequent: left, alternate: right, .. } => {
                vec![left, right]
            }
            _ => Vec::new(),
        };
        let values = self.host.values;
        let mut pending = Vec::from_iter(values.reaching(node));
        while let Some(id) = pending.pop() {
            if !seen.insert(id) {
                continue;
            }
            match values.value(id) {
                _ if values.is_indirect(id) => return true,
                Value::Sibling { .. } => return true,
                Value::Refined { value, predicate, .. } if self.is_our_predicate(predicate, value) => return true,
                Value::Refined { value, .. } => pending.push(value),
                Value::Join(one, other) => pending.extend([one, other]),
                // Flow widens the literal that gives a variable its type at once, and we only at the next write.
                Value::Write(target) if self.is_provider(target) && self.value_type(id).is_fresh() => return true,
                Value::Write(target) => sources.extend(self.written_expression(target)),
                Value::General(symbol) => {
                    let symbol = self.module.bindings.symbol(symbol);
                    if symbol.kind == SymbolKind::Const {
                        sources.extend(self.written_expression(symbol.declarations[0]));
                    }
                }
                _ => {}
            }
        }
        sources.into_iter().any(|source| self.rests_on_our_refinement(source, seen, depth))
    }

    /// Whether an expression has no value only because a read or a call failed, which is an error of its own.
    pub(super) fn is_failed_use(&self, mut node: NodeId) -> bool {
        for _ in 0..MAX_DEPTH {
            if self.reviewed_link(node) != Some(Type::NEVER) {
                return false;
            }
            let source = match (self.host.values.reaching(node).map(|id| self.host.values.value(id)), self.tree[node]) {
                (Some(Value::General(symbol)), _) => {
                    self.written_expression(self.module.bindings.symbol(symbol).declarations[0])
                }
                (Some(Value::Write(target)), _) => self.written_expression(target),
                (
                    None,
                    Node::Member { object: owner, .. }
                    | Node::Index { object: owner, .. }
                    | Node::Call { callee: owner, .. },
                ) => {
                    if self.reviewed_link(owner) != Some(Type::NEVER) {
                        return true;
                    }
                    matches!(self.tree[node], Node::Call { .. }).then_some(owner)
                }
                _ => None,
            };
            let Some(source) = source else { return false };
            node = source;
        }
        false
    }

    /// The expression that gives a target, or the pattern around it, both its value and its type.
    fn written_expression(&self, target: NodeId) -> Option<NodeId> {
        let mut outer = self.module.bindings.ancestors(target).map(|it| self.tree[it]);
        match outer.find(|it| !matches!(it, Node::Property { .. } | Node::ObjectPattern { .. }))? {
            Node::Declarator { annotation: None, value, .. } => value,
            Node::Assign { op: None, value, .. } => Some(value),
            _ => None,
        }
    }

    fn is_our_predicate(&mut self, id: PredicateId, subject: ValueId) -> bool {
        let values = self.host.values;
        let (test, property) = match values.predicate(id) {
            Predicate::Property { name, test, .. } => (values.predicate(test), Some(name)),
            test => (test, None),
        };
        match (test, property) {
            (Predicate::Equals(other), _) if self.reviewed_type(other).is_some_and(|ty| self.members(ty).len() > 1) => {
                true
            }
            (Predicate::TypeOf(_) | Predicate::InstanceOf(_) | Predicate::IsArray, Some(_)) => true,
            // A test of a property that no member has is an error, which should cause no others.
            (_, Some(name)) => {
                let ty = self.value_type(subject);
                let members = self.bounded_members(ty);
                !members.is_empty() && members.into_iter().all(|member| self.find_member(member, name).is_none())
            }
            _ => false,
        }
    }

    /// Whether every path to a read has found its value truthy. Strings and numbers have no type that says so.
    pub(super) fn is_tested_truthy(&self, read: NodeId) -> bool {
        let mut steps = MAX_DEPTH;
        self.host.values.reaching(read).is_some_and(|value| self.has_passed_truthy(value, &mut steps))
    }

    fn has_passed_truthy(&self, id: ValueId, steps: &mut u32) -> bool {
        let Some(left) = steps.checked_sub(1) else { return false };
        *steps = left;
        let values = self.host.values;
        let source = match values.value(id) {
            Value::Refined { value, predicate, holds } => {
                return (holds && values.predicate(predicate) == Predicate::Truthy)
                    || self.has_passed_truthy(value, steps);
            }
            Value::Join(one, other) => {
                return self.has_passed_truthy(one, steps) && self.has_passed_truthy(other, steps);
            }
            Value::Write(target) if matches!(self.parent_node(target), Node::Assign { .. }) => target,
            Value::General(symbol) if self.module.bindings.symbol(symbol).kind == SymbolKind::Const => {
                self.module.bindings.symbol(symbol).declarations[0]
            }
            _ => return false,
        };
        let copied =
            self.written_expression(source).filter(|_| !matches!(self.parent_node(source), Node::Property { .. }));
        copied.and_then(|it| values.reaching(it)).is_some_and(|value| self.has_passed_truthy(value, steps))
    }
}
