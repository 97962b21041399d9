//! Storage for a file's nodes.
//!
//! Nodes live in two segments. The *outline* holds everything outside function bodies, which is all that other files
//! can see; the *bodies* hold the rest. So an edit inside a function leaves every outline handle as it was, and the
//! bodies can be freed once the file is checked.

use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};

use super::Node;
use crate::source::{Name, Span};

const BODY_BIT: u32 = 1 << 31;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(NonZeroU32);

impl NodeId {
    pub(super) fn new(in_body: bool, index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32) | if in_body { BODY_BIT } else { 0 })
    }

    pub fn is_in_body(self) -> bool {
        self.0.get() & BODY_BIT != 0
    }

    fn slot(self) -> (usize, usize) {
        (usize::from(self.is_in_body()), (self.0.get() & !BODY_BIT) as usize - 1)
    }
}

/// A sequence of nodes, read with [`Tree::list`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct List(pub(super) Option<NodeId>);

impl List {
    pub const EMPTY: Self = Self(None);

    pub fn is_empty(self) -> bool {
        self.0.is_none()
    }
}

/// A dense table with one entry for each node of a tree.
#[derive(Clone, Debug)]
pub struct NodeMap<T>(pub(super) [Vec<T>; 2]);

impl<T> Default for NodeMap<T> {
    fn default() -> Self {
        Self([Vec::new(), Vec::new()])
    }
}

impl<T> NodeMap<T> {
    pub fn filled(tree: &Tree, value: T) -> Self
    where
        T: Clone,
    {
        Self(tree.nodes.0.each_ref().map(|segment| vec![value.clone(); segment.len()]))
    }

    pub(super) fn push(&mut self, in_body: bool, value: T) -> NodeId {
        let segment = &mut self.0[usize::from(in_body)];
        segment.push(value);
        NodeId::new(in_body, segment.len() - 1)
    }

    pub fn drop_bodies(&mut self) {
        self.0[1] = Vec::new();
    }
}

impl NodeMap<NodeId> {
    #[inline]
    pub(super) fn items(&self, list: List) -> &[NodeId] {
        let Some(head) = list.0 else { return &[] };
        let (segment, index) = head.slot();
        let (_, length) = self[head].slot();
        &self.0[segment][index + 1..=index + length]
    }
}

impl<T> Index<NodeId> for NodeMap<T> {
    type Output = T;

    #[inline]
    fn index(&self, node: NodeId) -> &T {
        let (segment, index) = node.slot();
        &self.0[segment][index]
    }
}

impl<T> IndexMut<NodeId> for NodeMap<T> {
    #[inline]
    fn index_mut(&mut self, node: NodeId) -> &mut T {
        let (segment, index) = node.slot();
        &mut self.0[segment][index]
    }
}

/// A comment, with its delimiters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Comment {
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Tree {
    pub(super) nodes: NodeMap<Node>,
    pub(super) spans: NodeMap<Span>,
    /// Each list is its length, encoded as a handle, and then its items.
    pub(super) lists: NodeMap<NodeId>,
    /// The `Program` node.
    pub root: NodeId,
    pub comments: Vec<Comment>,
    /// How many nodes of each segment the parser made.
    pub(super) parsed: [usize; 2],
}

impl Tree {
    #[inline]
    pub fn span(&self, node: NodeId) -> Span {
        self.spans[node]
    }

    #[inline]
    pub fn list(&self, list: List) -> &[NodeId] {
        self.lists.items(list)
    }

    pub fn node_count(&self) -> usize {
        self.nodes.0.iter().map(Vec::len).sum()
    }

    /// Whether a node was added after parsing, as the types of JSDoc comments are.
    pub fn is_added(&self, node: NodeId) -> bool {
        let (segment, index) = node.slot();
        index >= self.parsed[segment]
    }

    /// Every node, in no useful order.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        let segment =
            |in_body: bool| (0..self.nodes.0[usize::from(in_body)].len()).map(move |at| NodeId::new(in_body, at));
        segment(false).chain(segment(true))
    }

    /// Visits a node's children in the order of its fields.
    pub fn for_each_child(&self, node: NodeId, mut visit: impl FnMut(NodeId)) {
        self[node].for_each_child(self, &mut visit);
    }

    /// The text of a name or a string.
    pub fn name(&self, node: NodeId) -> Option<Name> {
        match self[node] {
            Node::Identifier { name }
            | Node::Binding { name }
            | Node::PropertyName { name }
            | Node::PrivateName { name } => Some(name),
            Node::String { value } => Some(value),
            _ => None,
        }
    }

    pub fn drop_bodies(&mut self) {
        self.nodes.drop_bodies();
        self.spans.drop_bodies();
        self.lists.drop_bodies();
    }
}

impl Index<NodeId> for Tree {
    type Output = Node;

    #[inline]
    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node]
    }
}
