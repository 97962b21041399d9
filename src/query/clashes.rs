//! The names that a declaration cannot be given without changing what the program means.

use rustc_hash::FxHashSet;

use super::cursor::key_of;
use super::{View, nodes_where};
use crate::source::Name;
use crate::syntax::{Node, NodeId};

impl View<'_, '_> {
    /// Empty for a token that declares nothing.
    pub(super) fn clashes_of(&self, token: NodeId) -> Vec<Name> {
        match self.tree[token] {
            Node::Binding { .. } => self.clashes_of_variable(token),
            _ => self.clashes_of_key(token),
        }
        .unwrap_or_default()
    }

    /// The names that would hide one of its uses, and those from outside its scope that it would hide.
    fn clashes_of_variable(&self, binding: NodeId) -> Option<Vec<Name>> {
        let (tree, bindings) = (self.tree, &self.checker.module.bindings);
        let symbol = bindings.symbol_of(binding)?;
        let scope = bindings.ancestors(binding).find(|&it| bindings.declared_by(it).contains(&symbol))?;
        let reach = tree.span(scope);
        let (mut names, mut passed) = (FxHashSet::default(), FxHashSet::from_iter([scope]));
        for node in nodes_where(tree, |span| span.start < reach.end && reach.start < span.end) {
            let (Node::Identifier { name } | Node::Binding { name }) = tree[node] else { continue };
            if bindings.symbol_of(node) == Some(symbol) {
                passed.extend(bindings.ancestors(node).filter(|&it| reach.contains(tree.span(it))));
            } else if !self.local_binding(node).is_some_and(|it| reach.contains(tree.span(it))) {
                names.insert(name);
            }
        }
        names.extend(passed.into_iter().flat_map(|it| bindings.declared_by(it)).map(|&it| bindings.symbol(it).name));
        Some(names.into_iter().collect())
    }

    /// The keys beside it.
    fn clashes_of_key(&self, key: NodeId) -> Option<Vec<Name>> {
        let (Node::Object { members }
        | Node::ObjectType { members, .. }
        | Node::Class { members, .. }
        | Node::Interface { members, .. }
        | Node::Enum { members, .. }
        | Node::JsxElement { attributes: members, .. }) = self.parent_node(self.parent(key)?)
        else {
            return None;
        };
        let keys = self.tree.list(members).iter().filter_map(|&member| key_of(self.tree[member]));
        let keys: Vec<NodeId> = keys.collect();
        keys.contains(&key).then(|| keys.iter().filter_map(|&it| self.tree.name(it)).collect())
    }
}
