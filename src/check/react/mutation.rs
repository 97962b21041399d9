//! Props, a hook's arguments and a hook's result are read-only at every depth.
//!
//! A write is traced back through variables, patterns and property reads to where its object came from. An annotation
//! or a cast on the way ends the trace, as it does in Flow.

use super::REACT_SYNTAX;
use super::hooks::Callee;
use crate::bind::{Value, ValueId};
use crate::check::Checker;
use crate::diagnostic::Code;
use crate::source::names;
use crate::syntax::{Node, NodeId};
use crate::types::Kind;

/// How many steps one trace may take.
const MAX_STEPS: u32 = 64;

#[derive(Clone, Copy)]
enum Frozen {
    Parameter,
    HookResult,
}

impl Checker<'_> {
    pub(super) fn check_mutation(&mut self, target: NodeId) {
        match self.tree[target] {
            Node::Member { property, .. } if self.tree.name(property) == Some(names::CURRENT) => {}
            Node::Member { object, property: key, .. } | Node::Index { object, index: key, .. } => {
                self.check_not_frozen(object, key);
            }
            _ => {}
        }
    }

    pub(super) fn check_mutating_call(&mut self, callee: NodeId, args: &[NodeId]) {
        let tree = self.tree;
        let Node::Member { object, property, .. } = tree[callee] else { return };
        match tree.name(property).map_or("", |name| name.as_str()) {
            "push" | "pop" | "shift" | "unshift" | "splice" | "sort" | "reverse" | "fill" | "copyWithin" | "set"
            | "add" | "delete" | "clear"
                if self.is_collection(object) =>
            {
                self.check_not_frozen(object, property);
            }
            "assign" if tree.name(object) == Some(names::OBJECT_CLASS) && args.len() > 1 => {
                self.check_not_frozen(args[0], args[0]);
            }
            _ => {}
        }
    }

    fn is_collection(&mut self, expression: NodeId) -> bool {
        self.members(self.known_type(expression)).iter().any(|&member| match self.kind(member) {
            Kind::Array { .. } | Kind::Tuple(_) => true,
            Kind::Instance(site, _) => {
                self.module_of(site.file).is_builtin && matches!(self.name_at(site), "Map" | "Set")
            }
            _ => false,
        })
    }

    pub(super) fn is_frozen(&mut self, expression: NodeId) -> bool {
        self.frozen_by(expression, &mut { MAX_STEPS }).is_some()
    }

    fn check_not_frozen(&mut self, object: NodeId, at: NodeId) {
        match self.frozen_by(object, &mut { MAX_STEPS }) {
            Some(Frozen::Parameter) => {
                let message = "A component's props and a hook's arguments cannot be changed, nor anything in them.";
                self.report(at, Code::ReactRuleUnsafeMutation, message);
            }
            Some(Frozen::HookResult) => {
                self.report(
                    at,
                    Code::ReactRuleHookMutation,
                    "What a hook returns cannot be changed, nor anything in it.",
                );
            }
            None => {}
        }
    }

    /// Why an expression's value is read-only, if it is.
    fn frozen_by(&mut self, expression: NodeId, steps: &mut u32) -> Option<Frozen> {
        *steps = steps.checked_sub(1)?;
        let tree = self.tree;
        if self.resolve(self.known_type(expression)).is_any() {
            return None;
        }
        match tree[expression] {
            Node::Identifier { .. } => self.frozen_value(self.host.values.reaching(expression)?, steps),
            Node::Member { property, .. } if tree.name(property) == Some(names::CURRENT) => None,
            Node::Member { object, .. } | Node::Index { object, .. } | Node::NonNull { expression: object } => {
                self.frozen_by(object, steps)
            }
            Node::Conditional { consequent: one, alternate: other, .. }
            | Node::Logical { left: one, right: other, .. } => {
                self.frozen_by(one, steps).or_else(|| self.frozen_by(other, steps))
            }
            Node::Call { callee, .. } => match tree[callee] {
                Node::Member { object, property, .. }
                    if matches!(tree.name(property)?.as_str(), "get" | "at" | "find" | "findLast")
                        && self.is_collection(object) =>
                {
                    self.frozen_by(object, steps)
                }
                _ => (self.classify_callee(callee) == Callee::Hook).then_some(Frozen::HookResult),
            },
            _ => None,
        }
    }

    fn frozen_value(&mut self, id: ValueId, steps: &mut u32) -> Option<Frozen> {
        *steps = steps.checked_sub(1)?;
        match self.host.values.value(id) {
            Value::General(symbol) => self.frozen_target(self.module.bindings.symbol(symbol).declarations[0], steps),
            Value::Write(target) | Value::Sibling { binding: target, .. } => self.frozen_target(target, steps),
            Value::Refined { value, .. } | Value::LoopHead { entry: value, .. } => self.frozen_value(value, steps),
            Value::Join(one, other) => self.frozen_value(one, steps).or_else(|| self.frozen_value(other, steps)),
            _ => None,
        }
    }

    /// Why what a part of a pattern is given is read-only. A rest pattern makes a copy.
    fn frozen_target(&mut self, target: NodeId, steps: &mut u32) -> Option<Frozen> {
        let parent = self.parent(target)?;
        match self.tree[parent] {
            Node::Property { key, .. } if self.tree.name(key) == Some(names::CURRENT) => None,
            Node::Property { .. }
            | Node::ObjectPattern { .. }
            | Node::ArrayPattern { .. }
            | Node::DefaultPattern { .. } => self.frozen_target(parent, steps),
            Node::Declarator { annotation: None, value: Some(value), .. } | Node::Assign { op: None, value, .. } => {
                self.frozen_by(value, steps)
            }
            Node::Declarator { annotation: None, value: None, .. } => match self.parent_node(self.parent(parent)?) {
                Node::ForOf { source, .. } => self.frozen_by(source, steps),
                _ => None,
            },
            Node::Param { annotation, .. } => {
                let function = self.enclosing_function(parent)?;
                let parts = self.function_node(function)?;
                if parts.flags.intersects(REACT_SYNTAX) {
                    return Some(Frozen::Parameter);
                }
                let collection = self.visited_collection(function)?;
                (annotation.is_none() && parts.params.first() == Some(&parent))
                    .then(|| self.frozen_by(collection, steps))?
            }
            _ => None,
        }
    }

    /// The collection whose items a callback takes as its first parameter.
    fn visited_collection(&mut self, callback: NodeId) -> Option<NodeId> {
        let Node::Call { callee, .. } = self.parent_node(callback) else { return None };
        let Node::Member { object, property, .. } = self.tree[callee] else { return None };
        (!self.tree.name(property)?.as_str().starts_with("reduce") && self.is_collection(object)).then_some(object)
    }
}
