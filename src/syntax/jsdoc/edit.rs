//! Adds nodes to a finished tree.

use super::Annotator;
use crate::source::{Name, Span};
use crate::syntax::{Flags, Keyword, List, Node, NodeId};

pub(super) const ANY: Node = Node::KeywordType { keyword: Keyword::Any };

impl Annotator<'_> {
    pub(super) fn add(&mut self, node: Node, span: Span) -> NodeId {
        self.tree.spans.push(self.in_body, span);
        self.tree.nodes.push(self.in_body, node)
    }

    pub(super) fn list(&mut self, items: &[NodeId]) -> List {
        if items.is_empty() {
            return List::EMPTY;
        }
        let head = self.tree.lists.push(self.in_body, NodeId::new(false, items.len()));
        self.tree.lists.0[usize::from(self.in_body)].extend_from_slice(items);
        List(Some(head))
    }

    pub(super) fn replace(&mut self, node: NodeId, with: Node) {
        self.tree.nodes[node] = with;
    }

    /// Puts a node around an expression. The expression moves to a new handle, so its parent needs no change.
    pub(super) fn wrap(&mut self, expression: NodeId, around: impl FnOnce(NodeId) -> Node) {
        let outer = std::mem::replace(&mut self.in_body, expression.is_in_body());
        let moved = self.add(self.tree[expression], self.tree.span(expression));
        self.in_body = outer;
        self.replace(expression, around(moved));
    }

    /// Makes an expression fit any type.
    pub(super) fn loosen(&mut self, expression: NodeId, comment: Span) {
        let outer = std::mem::replace(&mut self.in_body, expression.is_in_body());
        let annotation = self.add(ANY, comment);
        self.in_body = outer;
        self.wrap(expression, |expression| Node::Cast { expression, annotation });
    }

    pub(super) fn is_any(&self, ty: NodeId) -> bool {
        self.tree[ty] == ANY
    }

    pub(super) fn property_name(&mut self, name: &str, span: Span) -> NodeId {
        self.add(Node::PropertyName { name: Name::new(name) }, span)
    }

    pub(super) fn binding(&mut self, name: &str, span: Span) -> NodeId {
        self.add(Node::Binding { name: Name::new(name) }, span)
    }

    pub(super) fn type_arguments(&mut self, arguments: &[NodeId], span: Span) -> Option<NodeId> {
        let items = self.list(arguments);
        (!items.is_empty()).then(|| self.add(Node::TypeArguments { items }, span))
    }

    /// An inline interface, which objects with more properties and instances of classes fit too.
    pub(super) fn open_object(&mut self, members: &[NodeId], span: Span) -> NodeId {
        let members = self.list(members);
        let object = Node::Interface {
            name: None,
            type_params: List::EMPTY,
            heritage: List::EMPTY,
            members,
            flags: Flags::empty(),
        };
        self.add(if members.is_empty() { ANY } else { object }, span)
    }

    /// A parameter of a function type. The type of a rest parameter is that of all its arguments together.
    pub(super) fn type_only_param(&mut self, name: Option<NodeId>, ty: NodeId, flags: Flags, span: Span) -> NodeId {
        self.add(Node::Param { key: None, pattern: name, annotation: Some(ty), default: None, flags }, span)
    }

    /// The result of a function type. Nothing is asked of a callback that is said to return nothing.
    pub(super) fn callback_result(&mut self, stated: Option<NodeId>, span: Span) -> Option<NodeId> {
        let result = stated.unwrap_or_else(|| self.add(ANY, span));
        if self.tree[result] == (Node::KeywordType { keyword: Keyword::Void }) {
            self.replace(result, ANY);
        }
        Some(result)
    }
}
