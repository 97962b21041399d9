//! The part of a statement that other files can see, and its hash, which ignores positions.

use std::hash::Hasher;

use xxhash_rust::xxh3::{xxh3_64, xxh3_128};

use crate::syntax::{Node, NodeId, Tree};

/// Visits `root` and the nodes below it, parents first, leaving out function bodies and the initialisers of annotated
/// variables. A mode that infers exports from bodies must see more, and this is the one place to say so.
pub(super) fn for_each_visible(tree: &Tree, root: NodeId, mut visit: impl FnMut(NodeId)) {
    let mut pending = vec![root];
    while let Some(node) = pending.pop() {
        visit(node);
        let hidden = match tree[node] {
            Node::Declarator { annotation: Some(_), value, .. } => value,
            _ => None,
        };
        tree.for_each_child(node, |child| {
            if !child.is_in_body() && Some(child) != hidden {
                pending.push(child);
            }
        });
    }
}

pub(super) fn shape_hash(tree: &Tree, root: NodeId) -> u64 {
    let mut hasher = ShapeHasher::default();
    for_each_visible(tree, root, |node| {
        tree[node].hash_shape(tree, &mut hasher);
        // A type in a comment is held more loosely than the same annotation.
        if tree.is_added(node) {
            hasher.write_u8(1);
        }
    });
    hasher.finish()
}

/// Gathers many small writes and hashes them at once, which is quicker than streaming them.
#[derive(Default)]
pub struct ShapeHasher(Vec<u8>);

impl ShapeHasher {
    pub fn finish_wide(&self) -> u128 {
        xxh3_128(&self.0)
    }
}

impl Hasher for ShapeHasher {
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        xxh3_64(&self.0)
    }
}
