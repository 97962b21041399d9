//! The types that comments give a function as a whole: its `@overload`s, or a `@type` where no variable holds it.

use super::Annotator;
use super::comment::{Doc, Tag, TagKind, type_in};
use crate::syntax::{Node, NodeId, Tree};

impl Annotator<'_> {
    /// `docs` end with the last comment before `subject`. Each of those before it may have overloads.
    pub(super) fn attach_overloads(&mut self, subject: NodeId, docs: &[Doc]) {
        let [.., last] = docs else { return };
        let own = &docs[docs.partition_point(|doc| doc.subject < last.subject)..];
        let Some(function) = function_in(self.tree, subject) else { return };
        let mut overloads = Vec::new();
        for overload in own.iter().flat_map(|doc| &doc.overloads) {
            let type_params = self.type_params(&overload.parts);
            overloads.push(self.function_of_tags(&overload.parts, type_params, overload.head.rest));
        }
        if !overloads.is_empty() {
            let members = self.list(&overloads);
            let all = self.add(Node::IntersectionType { members }, own[0].span);
            self.state(function, all);
        }
    }

    pub(super) fn state_type(&mut self, function: NodeId, tags: &[Tag]) {
        if let Some(written) = type_in(tags, TagKind::Type) {
            let ty = self.plain_type(written);
            self.state(function, ty);
        }
    }

    fn state(&mut self, function: NodeId, ty: NodeId) {
        if let Node::Function { name, signature, body, stated: None, flags } = self.tree[function] {
            self.replace(function, Node::Function { name, signature, body, stated: Some(ty), flags });
        }
    }
}

/// The function that a statement or member declares, assigns or returns.
fn function_in(tree: &Tree, mut node: NodeId) -> Option<NodeId> {
    loop {
        node = match tree[node] {
            Node::Function { .. } => return Some(node),
            Node::Variables { declarators, .. } => *tree.list(declarators).first()?,
            Node::Declarator { value: inner, .. }
            | Node::Field { value: inner, .. }
            | Node::Return { argument: inner } => inner?,
            Node::ExportDeclaration { declaration: inner }
            | Node::ExportDefault { value: inner, .. }
            | Node::ExpressionStatement { expression: inner }
            | Node::Assign { op: None, value: inner, .. }
            | Node::Property { value: inner, .. }
            | Node::Method { function: inner, .. } => inner,
            _ => return None,
        };
    }
}
