//! Declarations, assignments and patterns: what a write makes known, and what it undoes.

use super::Tracer;
use super::graph::Traits;
use super::keys::{Change, Key, KeyId, Stability};
use super::table::Table;
use crate::bind::declare::{for_each_binding, variable_kind};
use crate::bind::{Predicate, SymbolKind, Value};
use crate::syntax::{Flags, List, Node, NodeId};

impl Tracer<'_> {
    /// Starts the `var`s of a function body, `Program` or `Namespace` as `undefined`.
    pub(super) fn hoist_vars(&mut self, scope: NodeId) {
        for &id in self.bindings.landmarks.hoisted_vars.get(&scope).into_iter().flatten() {
            let (key, value) = (self.variable_key(id), self.graph.add(Value::Uninitialized(id)));
            self.put(key, Some(value));
        }
    }

    pub(super) fn declarations(&mut self, declarators: List, flags: Flags) {
        let tree = self.tree;
        for &declarator in tree.list(declarators) {
            let Node::Declarator { pattern, annotation, value } = tree[declarator] else { continue };
            self.optional_types(annotation);
            if let Some(value) = value {
                if !self.store_condition(pattern, value) {
                    self.expression(value);
                }
                self.destructure(pattern, value);
            } else if variable_kind(flags) != SymbolKind::Var && !flags.contains(Flags::DECLARE) {
                for_each_binding(tree, pattern, &mut |binding| self.declare_unassigned(binding));
            }
        }
    }

    fn declare_unassigned(&mut self, binding: NodeId) {
        let Some(id) = self.bindings.symbol_of(binding) else { return };
        self.variable(id).is_declared = true;
        let (key, value) = (self.variable_key(id), self.graph.add(Value::Uninitialized(id)));
        self.put(key, Some(value));
    }

    pub(super) fn initialize(&mut self, binding: NodeId) {
        let Some(id) = self.bindings.symbol_of(binding) else { return };
        self.variable(id).is_declared = true;
        if self.stability_of(id) != Stability::Constant {
            self.write_name(binding);
        } else if self.bindings.symbol(id).kind == SymbolKind::Var {
            let key = self.variable_key(id);
            self.put(key, None);
        }
    }

    fn write_name(&mut self, target: NodeId) {
        let Some(key) = self.make_key(target) else { return };
        self.forget_paths_through(key);
        if self.keys.stability(key) != Stability::Constant {
            let value = self.graph.add(Value::Write(target));
            self.put(key, Some(value));
        }
    }

    pub(super) fn forget_paths_through(&mut self, key: KeyId) {
        self.forget(Change::Key(key));
        // Flow keeps what it knows of `items[i]` when `i` changes, and code that it accepts relies on that.
        if !self.follows_flow() {
            self.forget(Change::Index(key));
        }
    }

    /// Forgets what a write to a `Member` or `Index` may change.
    fn invalidate_property(&mut self, target: NodeId) {
        if !self.follows_flow() {
            if let Some(key) = self.find_key(target) {
                self.forget_paths_through(key);
            }
        } else if let Node::Member { property, .. } = self.tree[target]
            && let Some(name) = self.tree.name(property)
        {
            self.forget(Change::Property(name));
        } else {
            *self.state.table_mut(Stability::Path) = Table::EMPTY;
        }
    }

    /// Evaluates what a target needs before the value is: its object and its index.
    pub(super) fn prepare_target(&mut self, target: NodeId) {
        match self.tree[target] {
            Node::Member { object, .. } => self.expression(object),
            Node::Index { object, index, .. } => {
                self.expression(object);
                self.expression(index);
            }
            Node::Identifier { .. } => self.check_declared(target),
            Node::NonNull { expression } | Node::Cast { expression, .. } => self.prepare_target(expression),
            Node::ObjectPattern { .. } | Node::ArrayPattern { .. } => {}
            _ => self.expression(target),
        }
    }

    /// Writes to a prepared target. `value` is the expression assigned, if it is assigned as it is.
    pub(super) fn write(&mut self, target: NodeId, value: Option<NodeId>) {
        match self.tree[target] {
            Node::Identifier { .. } => self.write_name(target),
            Node::Member { .. } | Node::Index { .. } => {
                self.invalidate_property(target);
                // Flow learns nothing from a write to a computed key.
                if (!self.follows_flow() || self.property_access(target).is_some())
                    && let Some(key) = self.make_key(target)
                {
                    let written = self.graph.add(Value::Write(target));
                    if value.is_some_and(|value| self.is_placeholder(value)) {
                        self.graph.mark(written, Traits::VACANT);
                    }
                    self.put(key, Some(written));
                }
            }
            Node::NonNull { expression } | Node::Cast { expression, .. } => self.write(expression, value),
            Node::ObjectPattern { .. } | Node::ArrayPattern { .. } => match value {
                Some(value) => self.destructure(target, value),
                None => self.pattern(target, None),
            },
            _ => {}
        }
    }

    /// A value that code assigns to say that there is none yet.
    fn is_placeholder(&self, value: NodeId) -> bool {
        match self.tree[value] {
            Node::Null | Node::Boolean { value: false } => true,
            Node::Assign { op: None, value, .. } => self.is_placeholder(value),
            _ => self.is_undefined(value),
        }
    }

    pub(super) fn delete(&mut self, target: NodeId) {
        self.expression(target);
        if !matches!(self.tree[target], Node::Member { .. } | Node::Index { .. }) {
            return;
        }
        self.invalidate_property(target);
        if self.follows_flow()
            && self.property_access(target).is_some()
            && let Some(key) = self.make_key(target)
        {
            let (declared, undefined) =
                (self.graph.add(Value::Read(target)), self.graph.add_predicate(Predicate::Undefined));
            let deleted = self.graph.refine(declared, undefined, true);
            self.put(key, Some(deleted));
        }
    }

    fn destructure(&mut self, pattern: NodeId, value: NodeId) {
        let is_name = matches!(self.tree[pattern], Node::Binding { .. });
        let source = if is_name { None } else { self.find_key(value) };
        self.pattern(pattern, source);
    }

    /// Writes to each leaf of a pattern. `source` is the key of what it takes apart.
    pub(super) fn pattern(&mut self, pattern: NodeId, source: Option<KeyId>) {
        let tree = self.tree;
        match tree[pattern] {
            Node::Binding { .. } => self.initialize(pattern),
            Node::ObjectPattern { members: parts } => {
                tree.list(parts).iter().for_each(|&part| self.pattern(part, source));
            }
            Node::ArrayPattern { elements } => {
                tree.list(elements).iter().for_each(|&element| self.pattern(element, None));
            }
            Node::Property { key, value, .. } => {
                self.expression(key);
                let path = source.and_then(|source| {
                    let name = self.literal_name(key)?;
                    self.keys.find(Key::Property(source, name))
                });
                if let Some(path) = path {
                    self.read_key(pattern, path);
                }
                self.pattern(value, path);
            }
            Node::DefaultPattern { target, default } => {
                self.default_value(default);
                self.pattern(target, None);
            }
            Node::RestPattern { target } => self.pattern(target, None),
            _ => {
                self.prepare_target(pattern);
                self.write(pattern, None);
            }
        }
    }

    pub(super) fn default_value(&mut self, default: NodeId) {
        let skipped = self.state;
        self.conditionally(|tracer| tracer.expression(default));
        self.join_with(skipped);
    }
}
