//! Finds the code that each comment describes, in one walk from the root.

use rustc_hash::FxHashMap;

use super::comment::Doc;
use crate::syntax::{Flags, Node, NodeId, Tree};

/// How many opening parentheses may stand between a cast and its expression.
const MAX_PARENTHESES: usize = 8;

/// Where each comment applies. All is found before anything changes, as wrapping a node moves it.
#[derive(Default)]
pub(super) struct Places {
    /// Each comment's position in the list, with the outermost node that starts after it.
    pub subjects: Vec<(usize, NodeId)>,
    pub casts: Vec<(usize, NodeId)>,
    /// The blocks that are function bodies, in source order.
    pub bodies: Vec<NodeId>,
}

impl Places {
    pub fn find(tree: &Tree, text: &str, docs: &[Doc]) -> Self {
        let mut described: FxHashMap<u32, usize> = FxHashMap::default();
        let mut casts: FxHashMap<u32, Vec<usize>> = FxHashMap::default();
        for (position, doc) in docs.iter().enumerate().filter(|(_, doc)| doc.describes_code()) {
            // Of several comments the last counts.
            described.insert(doc.subject, position);
            if doc.asserted_type().is_some() {
                for start in starts_inside_parentheses(tree, text, doc.subject) {
                    casts.entry(start).or_default().push(position);
                }
            }
        }
        let mut places = Self::default();
        let mut is_placed = vec![false; docs.len()];
        let mut pending = Vec::new();
        tree.for_each_child(tree.root, |statement| pending.push((statement, true)));
        while let Some((node, is_code)) = pending.pop() {
            let start = tree.span(node).start;
            for position in casts.remove(&start).unwrap_or_default() {
                if !std::mem::replace(&mut is_placed[position], true) && is_code && is_expression(tree[node]) {
                    places.casts.push((position, node));
                }
            }
            if let Some(&position) = described.get(&start) {
                let may_be_cast = text[start as usize..].starts_with('(') && docs[position].asserted_type().is_some();
                if !may_be_cast && !std::mem::replace(&mut is_placed[position], true) && is_code {
                    places.subjects.push((position, node));
                }
            }
            if let Node::Function { body: Some(body), .. } = tree[node]
                && matches!(tree[body], Node::Block { .. })
            {
                places.bodies.push(body);
            }
            tree.for_each_child(node, |child| pending.push((child, is_code_in(tree[node], child, is_code))));
        }
        places.bodies.sort_by_key(|&body| tree.span(body).start);
        places
    }
}

/// Where an expression may start that the parenthesis at `offset` encloses. Parentheses leave no node.
fn starts_inside_parentheses(tree: &Tree, text: &str, mut offset: u32) -> Vec<u32> {
    let mut starts = Vec::new();
    while text[offset as usize..].starts_with('(') && starts.len() < MAX_PARENTHESES {
        offset += 1;
        loop {
            offset = (text.len() - text[offset as usize..].trim_start().len()) as u32;
            match tree.comments.binary_search_by_key(&offset, |comment| comment.span.start) {
                Ok(found) => offset = tree.comments[found].span.end,
                Err(_) => break,
            }
        }
        starts.push(offset);
    }
    starts
}

/// False inside a destructuring pattern, whose parts look like those of an object.
fn is_code_in(parent: Node, child: NodeId, is_parent_code: bool) -> bool {
    match parent {
        Node::ObjectPattern { .. } | Node::ArrayPattern { .. } => false,
        Node::DefaultPattern { default, .. } => default == child,
        _ => is_parent_code,
    }
}

pub(super) fn is_expression(node: Node) -> bool {
    match node {
        Node::Function { flags, .. } | Node::Class { flags, .. } => !flags.contains(Flags::DECLARATION),
        Node::Param { .. } | Node::Signature { .. } | Node::Spread { .. } | Node::Binding { .. } => false,
        Node::Variables { .. } | Node::ObjectPattern { .. } | Node::ArrayPattern { .. } => false,
        _ => true,
    }
}
