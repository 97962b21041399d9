//! Variables and functions whose types depend on themselves.
//!
//! A definition without an annotation depends on every name that it reads, even inside functions. The exception is
//! what shows its type in its syntax: a function with an annotated result, and a plain object of such things.

use rustc_hash::FxHashMap;

use crate::bind::{SymbolFlags, SymbolId, SymbolKind, Value};
use crate::check::Checker;
use crate::diagnostic::Code;
use crate::syntax::{Flags, Node, NodeId};
use crate::types::local;

/// Tarjan's search for the strongly connected components of the definitions.
#[derive(Default)]
struct Components {
    /// Each definition met, with its position on the stack while it is there.
    positions: FxHashMap<SymbolId, Option<usize>>,
    stack: Vec<SymbolId>,
    cyclic: Vec<Vec<SymbolId>>,
}

/// A definition whose dependencies are being followed.
struct Frame {
    position: usize,
    lowest: usize,
    reads_itself: bool,
    remaining: Vec<SymbolId>,
}

impl Checker<'_> {
    pub(super) fn report_definition_cycles(&mut self) {
        let bindings = &self.module.bindings;
        let mut components = Components::default();
        for id in bindings.symbol_ids() {
            let symbol = bindings.symbol(id);
            // Only a closure can read a variable before its definition is complete.
            if symbol.flags.contains(SymbolFlags::CAPTURED) && self.is_inferred_definition(id) {
                self.find_components(id, &mut components);
            }
            if let Node::Declarator { annotation: Some(annotation), .. } = self.parent_node(symbol.declarations[0])
                && let Node::TypeofType { name, .. } = self.tree[annotation]
                && bindings.symbol_of(name) == Some(id)
            {
                self.report(
                    name,
                    Code::RecursiveDefinition,
                    format!("`{}` is annotated with its own type.", symbol.name),
                );
            }
        }
        for component in components.cyclic {
            let mut declared: Vec<NodeId> = component.iter().map(|&id| bindings.symbol(id).declarations[0]).collect();
            declared.sort_by_key(|&it| self.tree.span(it).start);
            let name = self.name_of_binding(declared[0]);
            let (code, message) = match declared.len() {
                1 if self.parent(declared[0]) == self.declaration_of(declared[0]) => {
                    (Code::RecursiveDefinition, format!("The type of `{name}` depends on itself. Annotate it."))
                }
                _ => (
                    Code::DefinitionCycle,
                    format!("The types of `{name}` and other names depend on each other. Annotate one."),
                ),
            };
            let related: Vec<_> =
                declared[1..].iter().map(|&it| (Some(local(it)), "This is in the cycle too.")).collect();
            self.report_related(declared[0], code, message, &related);
        }
    }

    fn name_of_binding(&self, binding: NodeId) -> &'static str {
        self.tree.name(binding).map_or("", |name| name.as_str())
    }

    fn find_components(&self, start: SymbolId, components: &mut Components) {
        let mut frames: Vec<Frame> = Vec::new();
        let mut next = Some(start);
        loop {
            if let Some(id) = next.take() {
                match (components.positions.get(&id), frames.last_mut()) {
                    (Some(&Some(position)), Some(frame)) => {
                        frame.lowest = frame.lowest.min(position);
                        frame.reads_itself |= position == frame.position;
                    }
                    (Some(_), _) => {}
                    (None, _) => {
                        let position = components.stack.len();
                        components.positions.insert(id, Some(position));
                        components.stack.push(id);
                        frames.push(Frame {
                            position,
                            lowest: position,
                            reads_itself: false,
                            remaining: self.dependencies(id),
                        });
                    }
                }
            }
            let Some(frame) = frames.last_mut() else { return };
            next = frame.remaining.pop();
            if next.is_some() {
                continue;
            }
            let Some(done) = frames.pop() else { return };
            if let Some(caller) = frames.last_mut() {
                caller.lowest = caller.lowest.min(done.lowest);
            }
            if done.lowest == done.position {
                let component = components.stack.split_off(done.position);
                components.positions.extend(component.iter().map(|&id| (id, None)));
                if component.len() > 1 || done.reads_itself {
                    components.cyclic.push(component);
                }
            }
        }
    }

    fn is_inferred_definition(&self, id: SymbolId) -> bool {
        let symbol = self.module.bindings.symbol(id);
        let Some(declaration) = self.declaration_of(symbol.declarations[0]) else { return false };
        match self.tree[declaration] {
            Node::Function { .. } => symbol.kind == SymbolKind::Function && self.lacks_result_annotation(declaration),
            node => matches!(node, Node::Declarator { annotation: None, .. }),
        }
    }

    /// The node that declares a `Binding`, past the patterns around it.
    pub(super) fn declaration_of(&self, binding: NodeId) -> Option<NodeId> {
        self.module.bindings.ancestors(binding).find(|&it| {
            !matches!(
                self.tree[it],
                Node::ObjectPattern { .. }
                    | Node::ArrayPattern { .. }
                    | Node::Property { .. }
                    | Node::DefaultPattern { .. }
                    | Node::RestPattern { .. }
            )
        })
    }

    fn dependencies(&self, id: SymbolId) -> Vec<SymbolId> {
        let (tree, bindings) = (self.tree, &self.module.bindings);
        let symbol = bindings.symbol(id);
        let mut pending = Vec::new();
        let writes = match symbol.kind {
            SymbolKind::Let | SymbolKind::Var => bindings.providers(tree, id).into_owned().writes,
            _ => symbol.declarations[..1].into(),
        };
        for declaration in writes.into_iter().filter_map(|it| self.declaration_of(it)) {
            match tree[declaration] {
                Node::Function { body, .. } => pending.extend(body),
                Node::Declarator { value: Some(value), .. } | Node::Assign { value, .. } => {
                    let before = pending.len();
                    if !self.collect_unshown(value, &mut pending) {
                        pending.truncate(before);
                        pending.push(value);
                    }
                }
                _ => {}
            }
        }
        let mut found = Vec::new();
        while let Some(node) = pending.pop() {
            match tree[node] {
                Node::Identifier { .. } => found.extend(self.definition_read(node)),
                Node::TypeReference { name, type_args } => {
                    found.extend(bindings.symbol_of(name).filter(|&id| self.is_inferred_definition(id)));
                    pending.extend(type_args);
                }
                Node::Assign { op: None, target, value } if matches!(tree[target], Node::Identifier { .. }) => {
                    pending.push(value)
                }
                _ => tree.for_each_child(node, |child| pending.push(child)),
            }
        }
        found
    }

    /// The definition that gives a read its type, unless a write on the way does.
    fn definition_read(&self, read: NodeId) -> Option<SymbolId> {
        let id = self.module.bindings.symbol_of(read).filter(|&id| self.is_inferred_definition(id))?;
        let mut value = self.host.values.value(self.host.values.reaching(read)?);
        while let Value::Refined { value: inner, .. } = value {
            value = self.host.values.value(inner);
        }
        matches!(value, Value::General(_)).then_some(id)
    }

    /// Collects the parts of a value whose types its syntax does not show. False if it shows nothing.
    fn collect_unshown(&self, value: NodeId, parts: &mut Vec<NodeId>) -> bool {
        let tree = self.tree;
        match tree[value] {
            Node::Function { body, .. } => parts.extend(body.filter(|_| self.lacks_result_annotation(value))),
            Node::Object { members } => {
                return tree.list(members).iter().all(|&member| match tree[member] {
                    Node::Property { key, value, flags } | Node::Method { key, function: value, flags } => {
                        !matches!(tree[key], Node::ComputedKey { .. })
                            && !flags.intersects(Flags::GETTER | Flags::SETTER)
                            && self.collect_unshown(value, parts)
                    }
                    Node::Spread { argument } => self.collect_unshown(argument, parts),
                    _ => false,
                });
            }
            Node::Identifier { .. } => parts.push(value),
            Node::Member { object, .. } => return self.collect_unshown(object, parts),
            Node::Array { elements } => {
                return tree
                    .list(elements)
                    .iter()
                    .all(|&it| !matches!(tree[it], Node::Function { .. }) && self.collect_unshown(it, parts));
            }
            Node::Null | Node::Boolean { .. } | Node::Number { .. } | Node::BigInt { .. } | Node::String { .. } => {}
            Node::RegExp => {}
            Node::Cast { annotation, .. } => parts.push(annotation),
            _ => return false,
        }
        true
    }
}
