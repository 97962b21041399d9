//! Follows a place through an edit, so that another file's diagnostic can keep pointing at it without a recheck.

use rustc_hash::FxHashMap;

use super::shape::{for_each_visible, shape_hash};
use crate::source::Span;
use crate::syntax::{Node, NodeId, Tree};

/// Where the nodes of a file's unchanged top-level statements have moved.
pub struct Relocation {
    /// None where nodes that shared a span no longer do.
    moves: FxHashMap<Span, Option<Span>>,
}

impl Relocation {
    pub fn between(old: &Tree, new: &Tree) -> Self {
        let mut moves = FxHashMap::default();
        let twins = statements_by_shape(new);
        for (shape, statements) in statements_by_shape(old) {
            let Some(twins) = twins.get(&shape).filter(|twins| twins.len() == statements.len()) else { continue };
            for (&statement, &twin) in statements.iter().zip(twins) {
                for (from, to) in spans_below(old, statement).into_iter().zip(spans_below(new, twin)) {
                    let known = moves.entry(from).or_insert(Some(to));
                    *known = known.filter(|&known| known == to);
                }
            }
        }
        Self { moves }
    }

    /// None when only a recheck can tell.
    pub fn follow(&self, span: Span) -> Option<Span> {
        self.moves.get(&span).copied().flatten()
    }
}

fn statements_by_shape(tree: &Tree) -> FxHashMap<u64, Vec<NodeId>> {
    let mut groups = FxHashMap::<_, Vec<_>>::default();
    if let Node::Program { body } = tree[tree.root] {
        for &statement in tree.list(body) {
            groups.entry(shape_hash(tree, statement)).or_default().push(statement);
        }
    }
    groups
}

fn spans_below(tree: &Tree, statement: NodeId) -> Vec<Span> {
    let mut spans = Vec::new();
    for_each_visible(tree, statement, |node| spans.push(tree.span(node)));
    spans
}
