//! What a node's fields can be, so that traversal and hashing are written once for all nodes.

use std::hash::{Hash, Hasher};

use super::{BinaryOp, Flags, Keyword, List, LogicalOp, NodeId, Tree, UnaryOp};
use crate::source::Name;

/// A number's bits, aligned like the rest of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Float([u32; 2]);

impl Float {
    pub fn new(value: f64) -> Self {
        let bits = value.to_bits();
        Self([bits as u32, (bits >> 32) as u32])
    }

    pub fn get(self) -> f64 {
        f64::from_bits(u64::from(self.0[0]) | u64::from(self.0[1]) << 32)
    }
}

pub trait Field: Copy {
    fn for_each_node(self, _tree: &Tree, _visit: &mut dyn FnMut(NodeId)) {}

    /// Hashes what the field holds apart from its nodes, the same in every process.
    fn hash_shape(self, tree: &Tree, hasher: &mut impl Hasher);
}

impl Field for NodeId {
    fn for_each_node(self, _: &Tree, visit: &mut dyn FnMut(NodeId)) {
        visit(self);
    }

    fn hash_shape(self, _: &Tree, _: &mut impl Hasher) {}
}

impl Field for Option<NodeId> {
    fn for_each_node(self, _: &Tree, visit: &mut dyn FnMut(NodeId)) {
        if let Some(node) = self {
            visit(node);
        }
    }

    fn hash_shape(self, _: &Tree, hasher: &mut impl Hasher) {
        self.is_some().hash(hasher);
    }
}

impl Field for List {
    fn for_each_node(self, tree: &Tree, visit: &mut dyn FnMut(NodeId)) {
        tree.list(self).iter().copied().for_each(visit);
    }

    fn hash_shape(self, tree: &Tree, hasher: &mut impl Hasher) {
        tree.list(self).len().hash(hasher);
    }
}

impl Field for Name {
    fn hash_shape(self, _: &Tree, hasher: &mut impl Hasher) {
        self.as_str().hash(hasher);
    }
}

macro_rules! plain_fields {
    ($($kind:ty),*) => {$(
        impl Field for $kind {
            fn hash_shape(self, _: &Tree, hasher: &mut impl Hasher) {
                self.hash(hasher);
            }
        }
    )*};
}

plain_fields!(bool, Float, Flags, Keyword, UnaryOp, BinaryOp, LogicalOp, Option<BinaryOp>);
