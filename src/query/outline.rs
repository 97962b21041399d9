//! A file's declarations, nested as they are written. This reads syntax alone.

use super::cursor::key_of;
use super::{Location, View};
use crate::syntax::{Node, NodeId};
use crate::types::local;

/// Clients read the nesting by recursion.
const MAX_NESTING: u32 = 32;

pub struct OutlineItem {
    pub name: String,
    pub kind: &'static str,
    pub whole: Location,
    pub name_location: Location,
    pub children: Vec<OutlineItem>,
}

impl View<'_, '_> {
    pub fn outline(&self) -> Vec<OutlineItem> {
        let mut items = Vec::new();
        self.add_items_below(self.tree.root, 0, &mut items);
        items
    }

    fn add_items_below(&self, node: NodeId, nesting: u32, items: &mut Vec<OutlineItem>) {
        self.tree.for_each_child(node, |child| {
            let Some(mut item) = self.item(child) else { return self.add_items_below(child, nesting, items) };
            if nesting < MAX_NESTING {
                self.add_items_below(child, nesting + 1, &mut item.children);
            }
            items.push(item);
        });
    }

    fn item(&self, node: NodeId) -> Option<OutlineItem> {
        let tree = self.tree;
        let (name, value) = match tree[node] {
            Node::Function { name, .. }
            | Node::Class { name, .. }
            | Node::Interface { name, .. }
            | Node::Namespace { name, .. } => (name?, Some(node)),
            Node::TypeAlias { name, .. } | Node::OpaqueType { name, .. } | Node::Enum { name, .. } => (name, None),
            Node::Declarator { pattern, value, .. } => (pattern, value),
            Node::Binding { .. } if self.is_destructured_variable(node) => (node, None),
            Node::Property { key, value, .. } if self.is_of_a_named_object(node) => (key, Some(value)),
            member @ (Node::Field { .. } | Node::Method { .. } | Node::EnumMember { .. }) => (key_of(member)?, None),
            _ => return None,
        };
        let kind = match value.map(|value| tree[value]) {
            Some(Node::Function { .. }) => "function",
            Some(Node::Class { .. }) => "class",
            Some(Node::Namespace { .. }) => "module",
            _ => self.kind_of_declaration(local(name)),
        };
        Some(OutlineItem {
            name: tree.name(name).filter(|name| !name.as_str().trim().is_empty())?.to_string(),
            kind,
            whole: self.locate(tree.span(node))?,
            name_location: self.locate(tree.span(name))?,
            children: Vec::new(),
        })
    }

    fn is_destructured_variable(&self, binding: NodeId) -> bool {
        let is_part = |node| {
            matches!(
                node,
                Node::ObjectPattern { .. }
                    | Node::ArrayPattern { .. }
                    | Node::DefaultPattern { .. }
                    | Node::RestPattern { .. }
                    | Node::Property { .. }
            )
        };
        let mut above = self.ancestors(binding).map(|node| self.tree[node]);
        above.next().is_some_and(is_part) && matches!(above.find(|&it| !is_part(it)), Some(Node::Declarator { .. }))
    }

    fn is_of_a_named_object(&self, property: NodeId) -> bool {
        let Some(object) = self.parent(property).filter(|&it| matches!(self.tree[it], Node::Object { .. })) else {
            return false;
        };
        matches!(self.parent_node(object), Node::Declarator { .. } | Node::Assign { .. } | Node::ExportDefault { .. })
    }
}
