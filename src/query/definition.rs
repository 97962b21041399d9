//! Where "go to definition" leads, which is a name's declarations but for a few habits of Flow's.

use rustc_hash::FxHashSet;

use super::cursor::key_of;
use super::modules::Trail;
use super::{Location, View};
use crate::signature::Site;
use crate::source::{Span, names};
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{LOCAL, local};

impl View<'_, '_> {
    pub fn definition(&mut self, offset: u32) -> Vec<Location> {
        let Some((token, _)) = self.token_at(offset) else { return Vec::new() };
        let (mut locations, mut seen) = (Vec::new(), FxHashSet::default());
        for site in self.destinations_of(token) {
            // A module is shown by its start.
            let is_file = matches!(self.checker.node_at(site), Node::Program { .. });
            let span = if is_file { Span::default() } else { self.span_at(site) };
            let file = self.checker.real_file(site.file);
            if seen.insert((file, span)) {
                locations.extend(self.sources.locate(file, span));
            }
        }
        if locations.is_empty() {
            // What is imported from a module that has no file can be shown no further than its import.
            locations.extend(self.local_binding(token).and_then(|binding| self.locate(self.tree.span(binding))));
        }
        locations
    }

    /// A token's declarations, with the differences that Flow's users are used to: a key of an object literal is its
    /// own, `require` leads to what it gives, and a name that a pattern takes leads to the property.
    fn destinations_of(&mut self, token: NodeId) -> Vec<Site> {
        let parent = self.parent(token).unwrap_or(token);
        if matches!(self.tree[token], Node::PropertyName { .. })
            && matches!(self.tree[parent], Node::Indexer { .. } | Node::TupleElement { .. })
        {
            // A label is only a comment.
            return Vec::new();
        }
        if key_of(self.tree[parent]) == Some(token) && matches!(self.parent_node(parent), Node::Object { .. }) {
            return vec![local(token)];
        }
        if self.tree.name(token) == Some(names::REQUIRE)
            && let Some(module) = self.module_required(local(parent))
        {
            let exported = self.follow_required(local(parent), &mut Trail::default());
            return exported.unwrap_or_else(|| vec![self.name_of(module)]);
        }
        let declarations = self.declarations_of(token);
        let key = match declarations[..] {
            [binding] if binding.file == LOCAL => self.shorthand_key_of(binding.node),
            _ => None,
        };
        let mut properties = key.map(|key| self.declarations_of(key)).unwrap_or_default();
        properties.retain(|site| self.sources.text(self.checker.real_file(site.file)).is_some());
        if properties.is_empty() { declarations } else { properties }
    }

    /// The key of `{ name }` in a pattern, given its binding.
    fn shorthand_key_of(&self, binding: NodeId) -> Option<NodeId> {
        match self.parent_node(binding) {
            Node::Property { key, value, flags } if value == binding && flags.contains(Flags::SHORTHAND) => Some(key),
            _ => None,
        }
    }
}
