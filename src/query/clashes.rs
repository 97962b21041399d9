//! The names that a declaration cannot be given without changing what the program means.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cursor::key_of;
use super::{View, nodes_below};
use crate::bind::SymbolId;
use crate::source::Name;
use crate::syntax::{Node, NodeId};

/// What has been worked out, by a variable's first binding or by the holder of some keys.
pub(super) type KnownClashes = FxHashMap<NodeId, Option<Arc<[Name]>>>;

impl View<'_, '_> {
    /// None for a token that declares nothing.
    pub(super) fn clashes_of(&self, token: NodeId, known: &mut KnownClashes) -> Option<Arc<[Name]>> {
        if matches!(self.tree[token], Node::Binding { .. }) {
            let (symbol, first) = (self.checker.module.bindings.symbol_of(token)?, self.local_binding(token)?);
            return known.entry(first).or_insert_with(|| self.clashes_of_variable(symbol, first)).clone();
        }
        let holder = self.parent(self.parent(token).filter(|&it| key_of(self.tree[it]) == Some(token))?)?;
        known.entry(holder).or_insert_with(|| self.keys_of(holder)).clone()
    }

    /// The names that would hide one of its uses, and those from outside its scope that it would hide.
    fn clashes_of_variable(&self, symbol: SymbolId, binding: NodeId) -> Option<Arc<[Name]>> {
        let (tree, bindings) = (self.tree, &self.checker.module.bindings);
        let scope = self.ancestors(binding).find(|&it| bindings.declared_by(it).contains(&symbol))?;
        let reach = tree.span(scope);
        let (mut names, mut passed) = (FxHashSet::default(), FxHashSet::from_iter([scope]));
        for node in nodes_below(tree, scope, |_| true) {
            self.spend(1);
            let (Node::Identifier { name } | Node::Binding { name }) = tree[node] else { continue };
            if bindings.symbol_of(node) == Some(symbol) {
                // Up to where the way from an earlier use was taken.
                self.ancestors(node).find(|&it| !passed.insert(it));
            } else if !self.local_binding(node).is_some_and(|it| reach.contains(tree.span(it))) {
                names.insert(name);
            }
        }
        names.extend(passed.into_iter().flat_map(|it| bindings.declared_by(it)).map(|&it| bindings.symbol(it).name));
        Some(names.into_iter().collect())
    }

    fn keys_of(&self, holder: NodeId) -> Option<Arc<[Name]>> {
        let (Node::Object { members }
        | Node::ObjectType { members, .. }
        | Node::Class { members, .. }
        | Node::Interface { members, .. }
        | Node::Enum { members, .. }
        | Node::JsxElement { attributes: members, .. }) = self.tree[holder]
        else {
            return None;
        };
        Some(self.tree.list(members).iter().filter_map(|&member| self.tree.name(key_of(self.tree[member])?)).collect())
    }
}
