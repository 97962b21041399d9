//! Makes a [`Tree`], children first.

use std::ops::Index;

use super::{Comment, List, Node, NodeId, NodeMap, Tree};
use crate::source::Span;

#[derive(Default)]
pub struct Builder {
    nodes: NodeMap<Node>,
    spans: NodeMap<Span>,
    lists: NodeMap<NodeId>,
    /// The items of the lists being read, innermost last.
    pending: Vec<NodeId>,
    in_body: bool,
}

/// A state that a speculating parser can go back to.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    nodes: [usize; 2],
    lists: [usize; 2],
    pending: usize,
    in_body: bool,
}

/// Where an open list's items begin.
#[derive(Clone, Copy)]
pub struct OpenList(usize);

impl Builder {
    pub fn new() -> Self {
        Self::default()
    }

    #[inline]
    pub fn add(&mut self, node: Node, span: Span) -> NodeId {
        self.spans.push(self.in_body, span);
        self.nodes.push(self.in_body, node)
    }

    pub fn list(&mut self, items: &[NodeId]) -> List {
        store(&mut self.lists, self.in_body, items)
    }

    /// Starts a list whose items come one by one. Lists close in the reverse order of their opening.
    #[inline]
    pub fn open_list(&self) -> OpenList {
        OpenList(self.pending.len())
    }

    /// Adds an item to the innermost open list.
    #[inline]
    pub fn push(&mut self, item: NodeId) {
        self.pending.push(item);
    }

    #[inline]
    pub fn close_list(&mut self, open: OpenList) -> List {
        let list = store(&mut self.lists, self.in_body, &self.pending[open.0..]);
        self.pending.truncate(open.0);
        list
    }

    pub fn items(&self, list: List) -> &[NodeId] {
        self.lists.items(list)
    }

    #[inline]
    pub fn span(&self, node: NodeId) -> Span {
        self.spans[node]
    }

    pub fn replace(&mut self, node: NodeId, with: Node) {
        self.nodes[node] = with;
    }

    /// Chooses the segment for what is added next, and returns the previous choice.
    pub fn set_in_body(&mut self, in_body: bool) -> bool {
        std::mem::replace(&mut self.in_body, in_body)
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            nodes: self.nodes.0.each_ref().map(Vec::len),
            lists: self.lists.0.each_ref().map(Vec::len),
            pending: self.pending.len(),
            in_body: self.in_body,
        }
    }

    pub fn rewind(&mut self, to: Checkpoint) {
        for segment in 0..2 {
            self.nodes.0[segment].truncate(to.nodes[segment]);
            self.spans.0[segment].truncate(to.nodes[segment]);
            self.lists.0[segment].truncate(to.lists[segment]);
        }
        self.pending.truncate(to.pending);
        self.in_body = to.in_body;
    }

    /// Adds the `Program` node around `body`.
    pub fn finish(mut self, body: List, span: Span, comments: Vec<Comment>) -> Tree {
        self.in_body = false;
        let root = self.add(Node::Program { body }, span);
        // The outline lives as long as the project does.
        self.nodes.0[0].shrink_to_fit();
        self.spans.0[0].shrink_to_fit();
        self.lists.0[0].shrink_to_fit();
        let parsed = self.nodes.0.each_ref().map(Vec::len);
        Tree { nodes: self.nodes, spans: self.spans, lists: self.lists, root, comments, parsed }
    }
}

#[inline]
fn store(lists: &mut NodeMap<NodeId>, in_body: bool, items: &[NodeId]) -> List {
    if items.is_empty() {
        return List::EMPTY;
    }
    let head = lists.push(in_body, NodeId::new(false, items.len()));
    lists.0[usize::from(in_body)].extend_from_slice(items);
    List(Some(head))
}

impl Index<NodeId> for Builder {
    type Output = Node;

    #[inline]
    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node]
    }
}
