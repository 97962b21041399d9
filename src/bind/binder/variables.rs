//! Who initialises, reads and writes each variable.

use super::Binder;
use crate::bind::declare::{for_each_binding, variable_kind};
use crate::bind::reassignment::check_reassignment;
use crate::bind::symbols::Meanings;
use crate::bind::{SymbolFlags, SymbolId, SymbolKind};
use crate::source::{Name, names};
use crate::syntax::{Flags, List, Node, NodeId, UnaryOp};

impl Binder<'_> {
    pub(super) fn variables(&mut self, node: NodeId, declarators: List, flags: Flags) {
        let tree = self.tree;
        let is_loop_target = self.out.parents[node].is_some_and(
            |parent| matches!(tree[parent], Node::ForIn { target, .. } | Node::ForOf { target, .. } if target == node),
        );
        for &declarator in tree.list(declarators) {
            if let Node::Declarator { pattern, value, .. } = tree[declarator] {
                let is_initialized = value.is_some() || is_loop_target || flags.contains(Flags::DECLARE);
                if variable_kind(flags) == SymbolKind::Var {
                    for_each_binding(tree, pattern, &mut |binding| self.var_binding(binding, is_initialized));
                }
                if is_initialized {
                    self.note_initialized(pattern);
                }
            }
            self.visit(declarator, node);
        }
    }

    pub(super) fn note_initialized(&mut self, pattern: NodeId) {
        for_each_binding(self.tree, pattern, &mut |binding| {
            let Some(id) = self.out.resolved[binding] else { return };
            let symbol = self.out.symbol_mut(id);
            if symbol.declarations[0] != binding {
                symbol.flags |= SymbolFlags::REASSIGNED;
            }
            symbol.writes.push(binding);
        });
    }

    pub(super) fn read(&mut self, node: NodeId, name: Name) {
        let Some(id) = self.resolve_value(node, name) else { return };
        let is_tested = self.out.parents[node].is_some_and(|parent| match self.tree[parent] {
            Node::Conditional { test, .. } => test == node,
            Node::Call { callee, .. } => self.tree.name(callee) == Some(names::INVARIANT),
            Node::If { .. } | Node::While { .. } | Node::DoWhile { .. } | Node::For { .. } => true,
            Node::Logical { .. } | Node::Unary { op: UnaryOp::Not, .. } | Node::Case { .. } => true,
            _ => false,
        });
        self.out.symbol_mut(id).flags |=
            if is_tested { SymbolFlags::READ | SymbolFlags::TESTED } else { SymbolFlags::READ };
    }

    /// Walks the target of an assignment. A `compound` one reads it first.
    pub(super) fn assign(&mut self, target: NodeId, parent: NodeId, compound: bool) {
        let tree = self.tree;
        self.out.parents[target] = Some(parent);
        match tree[target] {
            Node::Identifier { name } => {
                self.out.landmarks.assignments.push((tree.span(target).start, target));
                let Some(id) = self.resolve_value(target, name) else { return };
                self.note_nesting(target, id);
                let symbol = self.out.symbol_mut(id);
                symbol.writes.push(target);
                symbol.flags |= SymbolFlags::REASSIGNED;
                if compound {
                    symbol.flags |= SymbolFlags::READ;
                }
                if symbol.nesting.functions != self.nesting.functions {
                    symbol.flags |= SymbolFlags::ASSIGNED_BY_CLOSURE;
                }
                self.diagnostics.extend(check_reassignment(tree, symbol, target));
            }
            Node::Member { .. } | Node::Index { .. } => {
                self.out.landmarks.assignments.push((tree.span(target).start, target));
                self.walk(target);
            }
            Node::ObjectPattern { members: parts } | Node::ArrayPattern { elements: parts } => {
                tree.list(parts).iter().for_each(|&part| self.assign(part, target, false));
            }
            Node::Property { key, value, .. } => {
                self.visit(key, target);
                self.assign(value, target, false);
            }
            Node::DefaultPattern { target: inner, default } => {
                self.assign(inner, target, false);
                self.visit(default, target);
            }
            Node::RestPattern { target: inner } => self.assign(inner, target, false),
            Node::NonNull { expression } => self.assign(expression, target, compound),
            Node::Cast { expression, annotation } => {
                self.assign(expression, target, compound);
                self.visit(annotation, target);
            }
            _ => self.walk(target),
        }
    }

    pub(super) fn note_element(&mut self, array: NodeId, element: NodeId) {
        if let Some(id) = self.out.resolved[array]
            && self.out.symbol(id).flags.contains(SymbolFlags::EMPTY_ARRAY)
        {
            self.out.elements.entry(id).or_default().push(element);
            self.note_nesting(element, id);
        }
    }

    fn var_binding(&mut self, binding: NodeId, is_initialized: bool) {
        let Some(id) = self.out.resolved[binding] else { return };
        if is_initialized {
            self.out.landmarks.assignments.push((self.tree.span(binding).start, binding));
        }
        // A `var` is hoisted past the blocks around it, and clashes with what they declare.
        let symbol = self.out.symbol(id);
        let span = self.tree.span(binding);
        if let Some(other) = self.scopes.visible(symbol.name).value
            && other != id
            && self.out.symbol(other).kind != SymbolKind::CatchParam
            && !self.diagnostics.iter().any(|reported| reported.span == span)
        {
            self.report_clash(binding, self.out.symbol(other).declarations[0]);
        }
    }

    fn resolve_value(&mut self, node: NodeId, name: Name) -> Option<SymbolId> {
        let Meanings { value, as_type, namespace } = self.scopes.visible(name);
        let id = value.or(as_type).or(namespace)?;
        self.out.resolved[node] = Some(id);
        let symbol = self.out.symbol_mut(id);
        if symbol.nesting.functions != self.nesting.functions {
            symbol.flags |= SymbolFlags::CAPTURED;
        }
        Some(id)
    }

    fn note_nesting(&mut self, write: NodeId, variable: SymbolId) {
        if self.out.symbol(variable).nesting != self.nesting {
            self.out.nested_writes.insert(write, self.nesting);
        }
    }
}
