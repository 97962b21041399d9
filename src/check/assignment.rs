//! Assignments and updates.

use super::Checker;
use crate::bind::{SymbolFlags, SymbolKind};
use crate::diagnostic::Code;
use crate::solve::{Demand, Meaning};
use crate::syntax::{Node, NodeId, UnaryOp};
use crate::types::{LOCAL, PropFlags, Type, local};

impl Checker<'_> {
    pub(super) fn assignment(&mut self, node: NodeId) -> Type {
        let (Node::Assign { target, .. } | Node::LogicalAssign { target, .. }) = self.tree[node] else {
            return Type::ANY;
        };
        let value = self.assigned_value(node);
        if self.policy.infers {
            self.note_replaced_exports(node);
        }
        self.check_pattern(target);
        let is_pattern = matches!(self.tree[target], Node::ObjectPattern { .. } | Node::ArrayPattern { .. });
        if value.is_fresh() && !is_pattern && !matches!(self.parent_node(node), Node::ExpressionStatement { .. }) {
            self.written_type(target)
        } else {
            value
        }
    }

    pub(super) fn update(&mut self, target: NodeId) -> Type {
        self.check_pattern(target);
        self.pattern_value(target)
    }

    /// What an `Assign`, `LogicalAssign` or `Update` leaves in its target.
    pub(super) fn assigned_value(&mut self, node: NodeId) -> Type {
        match self.tree[node] {
            Node::Assign { op: None, target, value } => {
                let hint = self.assignment_hint(target, value);
                self.expression(value, hint)
            }
            Node::Assign { op: Some(_), target, .. }
                if matches!(
                    self.tree[target],
                    Node::ObjectPattern { .. } | Node::ArrayPattern { .. } | Node::Object { .. } | Node::Array { .. }
                ) =>
            {
                self.report(target, Code::InvalidLhs, "Only a variable or a property can take a compound assignment.");
                Type::ANY
            }
            Node::Assign { op: Some(op), target, value } => {
                let (old, operand) = (self.expression(target, None), self.expression(value, None));
                self.arithmetic(op, old, operand, node)
            }
            Node::LogicalAssign { op, target, value } => {
                let hint = self.assignment_hint(target, value);
                let (old, new) = (self.expression(target, None), self.expression(value, hint));
                self.logical(op, old, new)
            }
            Node::Update { target, .. } => {
                let old = self.expression(target, None);
                self.numeric(UnaryOp::BitNot, old, target)
            }
            _ => Type::ANY,
        }
    }

    fn assignment_hint(&mut self, target: NodeId, value: NodeId) -> Option<Type> {
        let takes_hint = !matches!(
            self.tree[value],
            Node::Identifier { .. } | Node::Member { .. } | Node::Number { .. } | Node::String { .. } | Node::Null
        );
        if matches!(self.tree[target], Node::ObjectPattern { .. } | Node::ArrayPattern { .. }) {
            return Some(Type::PLACEHOLDER);
        }
        if !takes_hint
            || self.host.node_types[value].is_some()
            || self.is_provider(target)
            || self.declares_by_writing(target)
        {
            return None;
        }
        self.target_type(target)
    }

    /// Whether a property write is what gives an export, a function or an empty array its type.
    fn declares_by_writing(&self, target: NodeId) -> bool {
        let (Node::Member { object, .. } | Node::Index { object, .. }) = self.tree[target] else { return false };
        let bindings = &self.module.bindings;
        let Some(id) = bindings.symbol_of(object) else {
            return matches!(
                self.tree[object],
                Node::Identifier { name: crate::source::names::MODULE | crate::source::names::EXPORTS }
            );
        };
        let assign = self.parent(target);
        let symbol = bindings.symbol(id);
        let is_static = self
            .module
            .statics
            .get(&symbol.declarations[0])
            .is_some_and(|statics| statics.iter().any(|&(_, node)| Some(node) == assign));
        is_static
            || (symbol.flags.contains(SymbolFlags::EMPTY_ARRAY)
                && matches!(self.parent_node(target), Node::Assign { value, .. } if bindings.providers(self.tree, id).elements.contains(&value)))
    }

    /// What a target may be given.
    pub(super) fn target_type(&mut self, target: NodeId) -> Option<Type> {
        let (object, key) = match self.tree[target] {
            Node::Identifier { .. } | Node::Binding { .. } => {
                return match self.module.bindings.symbol_of(target) {
                    Some(id) => Some(self.general_type(id)),
                    None => {
                        Some(self.entity(LOCAL, target, Meaning::Value).map_or(Type::ANY, |it| self.entity_value(it)))
                    }
                };
            }
            Node::Member { object, property, .. } => (object, self.types.string(self.tree.name(property)?)),
            Node::Index { object, index, .. } => (object, self.index_type(index)),
            _ => return None,
        };
        let owner = self.expression(object, None);
        Some(self.writable_type(owner, key))
    }

    /// CG-Assign and CG-FdWr.
    pub(super) fn write(&mut self, target: NodeId, value: Type, value_node: NodeId) {
        match self.tree[target] {
            Node::Member { object, property, .. } => {
                let owner = self.expression(object, None);
                let owner = self.settle(owner);
                let Some(name) = self.tree.name(property) else { return };
                match self.is_constructed_here(object).then(|| self.declared_member(owner, name)).flatten() {
                    Some(field) if !field.is_writable() && !field.flags.contains(PropFlags::PROTO) => {
                        let expected = self.types.written(field);
                        self.require(value, expected, value_node, Demand::Assignment(field.origin));
                    }
                    _ => self.set(owner, name, value, value_node, property),
                }
            }
            Node::Index { object, index, .. } => {
                let (owner, key) = (self.expression(object, None), self.index_type(index));
                let owner = self.settle(owner);
                self.set_index(owner, key, value, [target, index, value_node]);
            }
            Node::Identifier { name } | Node::Binding { name } => self.write_variable(target, name, value, value_node),
            _ => {}
        }
    }

    /// Whether an expression is `this`, directly in a constructor, which may give read-only fields their values.
    fn is_constructed_here(&self, object: NodeId) -> bool {
        self.tree[object] == Node::This && self.enclosing_function(object).is_some_and(|function| {
        matches!(self.parent_node(function), Node::Method { key, .. } if self.tree.name(key) == Some(crate::source::names::CONSTRUCTOR))
    })
    }

    fn write_variable(&mut self, target: NodeId, name: crate::source::Name, value: Type, value_node: NodeId) {
        let is_declaration = matches!(self.tree[target], Node::Binding { .. });
        let Some(id) = self.module.bindings.symbol_of(target) else {
            let expected = self.read_global(target, name);
            self.require(value, expected, value_node, Demand::Assignment(None));
            return;
        };
        let symbol = self.module.bindings.symbol(id);
        let general = self.general_type(id);
        if !is_declaration && symbol.flags.contains(SymbolFlags::ASSIGNED_BY_CLOSURE) {
            self.note_assignment(id, target);
            if self.policy.infers && self.enclosing_function(target) != self.enclosing_function(symbol.declarations[0])
            {
                let written = self.closure_writes(id);
                self.flow_into(value, written, value_node);
            }
        }
        if self.is_open_variable(id) {
            return self.flow_into(value, general, value_node);
        }
        let is_variable =
            matches!(symbol.kind, SymbolKind::Var | SymbolKind::Let | SymbolKind::Param | SymbolKind::CatchParam);
        if is_variable && target != symbol.declarations[0] && !self.is_provider(target) {
            self.require(value, general, value_node, Demand::Assignment(Some(local(symbol.declarations[0]))));
        }
    }
}
