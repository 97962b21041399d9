//! What the walk needs to know of the whole file before it starts.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::bind::{Bindings, SymbolId};
use crate::signature::{Export, Module};
use crate::source::{Name, Span};
use crate::syntax::{Flags, Node, NodeId, Tree, UnaryOp};
use crate::verify::budget;

#[derive(Default)]
pub struct Survey {
    /// The names of the fields that are assigned anywhere, with the targets of those assignments.
    pub assigned_fields: FxHashMap<Name, Vec<NodeId>>,
    pub assigns_by_key: bool,
    /// Whether some object has its own way to become a string or a number.
    pub defines_conversions: bool,
    /// The tree leaves them out, so they are the `@` signs that are in none of its leaves and in no comment.
    pub decorators: BTreeSet<u32>,
    /// The identifiers and member accesses that spell each name.
    pub mentions: FxHashMap<Name, Vec<NodeId>>,
    /// The names that follow `new` or `extends`.
    pub constructed: FxHashSet<Name>,
    pub classes: Vec<NodeId>,
    /// The functions that mention `arguments`.
    pub counting: FxHashSet<NodeId>,
    /// What the file or one of its namespaces exports.
    pub exported: FxHashSet<SymbolId>,
    /// Invariants often mention the literals nearby.
    pub numbers: ByOffset<f64>,
    pub strings: ByOffset<Name>,
    pub used_symbols: ByOffset<SymbolId>,
    /// By their first declarations.
    pub declared_symbols: ByOffset<SymbolId>,
    /// The targets of `this.name = …`.
    pub own_assignments: ByOffset<(Name, NodeId)>,
}

/// Things of one kind, by where they start in the text.
pub struct ByOffset<T>(Vec<(u32, T)>);

impl<T> Default for ByOffset<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Copy> ByOffset<T> {
    fn sort(&mut self) {
        self.0.sort_by_key(|&(offset, _)| offset);
    }

    pub fn with_offsets_in(&self, span: Span) -> &[(u32, T)] {
        let [first, end] = [span.start, span.end].map(|bound| self.0.partition_point(|&(offset, _)| offset < bound));
        budget::spend(end - first);
        &self.0[first..end]
    }

    pub fn within(&self, span: Span) -> impl Iterator<Item = T> {
        self.with_offsets_in(span).iter().map(|&(_, item)| item)
    }
}

impl Survey {
    pub fn of(module: &Module, text: &str) -> Self {
        let mut survey = Self::default();
        let first_line = if text.starts_with("#!") { text.find('\n').unwrap_or(text.len()) } else { 0 };
        let signs = text.match_indices('@').map(|(at, _)| at).filter(|&at| at >= first_line);
        survey.decorators = signs.map(|at| at as u32).collect();
        module.tree.comments.iter().for_each(|comment| survey.excuse_signs(comment.span));
        survey.visit(&module.tree, &module.bindings, module.tree.root);
        for symbol in module.bindings.symbol_ids() {
            let first = module.bindings.symbol(symbol).declarations.first();
            survey.declared_symbols.0.extend(first.map(|&it| (module.tree.span(it).start, symbol)));
        }
        survey.numbers.sort();
        survey.strings.sort();
        survey.used_symbols.sort();
        survey.declared_symbols.sort();
        survey.own_assignments.sort();
        for (_, export) in module.exports.values().flat_map(|exports| exports.values.iter().chain(&exports.types)) {
            if let Export::Local(node) | Export::Expression(node) = *export {
                survey.exported.extend(module.bindings.symbol_of(node));
            }
        }
        survey
    }

    fn excuse_signs(&mut self, span: Span) {
        while let Some(&sign) = self.decorators.range(span.start..).next().filter(|&&sign| sign < span.end) {
            self.decorators.remove(&sign);
        }
    }

    fn visit(&mut self, tree: &Tree, bindings: &Bindings, node: NodeId) {
        let start = tree.span(node).start;
        match tree[node] {
            Node::Identifier { name } => {
                self.mentions.entry(name).or_default().push(node);
                self.used_symbols.0.extend(bindings.symbol_of(node).map(|symbol| (start, symbol)));
            }
            Node::Member { property, .. } => {
                tree.name(property).into_iter().for_each(|name| self.mentions.entry(name).or_default().push(node))
            }
            _ => {}
        }
        match tree[node] {
            Node::Member { object, property, .. } if is_assigned(tree, bindings, node) => {
                if let Some(name) = tree.name(property) {
                    self.assigned_fields.entry(name).or_default().push(node);
                    self.own_assignments.0.extend((tree[object] == Node::This).then_some((start, (name, node))));
                }
            }
            Node::Index { index, .. } if is_assigned(tree, bindings, node) => {
                self.assigns_by_key = true;
                if let Node::String { value } = tree[index] {
                    self.assigned_fields.entry(value).or_default().push(node);
                }
            }
            Node::New { callee: class, .. } | Node::Heritage { target: class, .. } => {
                self.constructed.extend(tree.name(if let Node::Member { property, .. } = tree[class] {
                    property
                } else {
                    class
                }));
            }
            Node::Class { .. } => self.classes.push(node),
            Node::Identifier { name } if name.as_str() == "arguments" => {
                let owns_it =
                    |&it: &NodeId| matches!(tree[it], Node::Function { flags, .. } if !flags.contains(Flags::ARROW));
                self.counting.extend(bindings.ancestors(node).find(owns_it));
            }
            Node::Number { value } if value.get().is_finite() => {
                let is_negated =
                    bindings.parent(node).is_some_and(|it| matches!(tree[it], Node::Unary { op: UnaryOp::Minus, .. }));
                self.numbers.0.push((start, if is_negated { -value.get() } else { value.get() }));
            }
            Node::Array { elements } => self.numbers.0.push((start, tree.list(elements).len() as f64)),
            Node::String { value } => self.strings.0.push((start, value)),
            _ => {}
        }
        if let Node::Property { key, .. } | Node::Method { key, .. } | Node::Field { key, .. } = tree[node] {
            self.defines_conversions |=
                tree.name(key).is_some_and(|it| matches!(it.as_str(), "toString" | "valueOf" | "toJSON"));
        }
        let mut is_leaf = true;
        tree.for_each_child(node, |child| {
            is_leaf = false;
            self.visit(tree, bindings, child);
        });
        if is_leaf {
            self.excuse_signs(tree.span(node));
        }
    }
}

fn is_assigned(tree: &Tree, bindings: &Bindings, node: NodeId) -> bool {
    bindings.parent(node).is_some_and(|parent| match tree[parent] {
        Node::Assign { target, .. }
        | Node::LogicalAssign { target, .. }
        | Node::Update { target, .. }
        | Node::DefaultPattern { target, .. }
        | Node::ForOf { target, .. }
        | Node::ForIn { target, .. } => target == node,
        Node::ArrayPattern { .. } => true,
        Node::Property { .. } => {
            bindings.parent(parent).is_some_and(|it| matches!(tree[it], Node::ObjectPattern { .. }))
        }
        _ => false,
    })
}
