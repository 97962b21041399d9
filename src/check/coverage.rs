//! How much of a file has a type.

use super::Checker;
use crate::syntax::Node;
use crate::types::{Kind, Type};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Coverage {
    pub expressions: u32,
    /// Those whose type is `any`.
    pub untyped: u32,
    /// Those of the untyped that are `any` because we cannot express their type.
    pub unsupported: u32,
}

impl Checker<'_> {
    pub(super) fn measure_coverage(&mut self) -> Coverage {
        let tree = self.tree;
        let mut coverage = Coverage::default();
        let mut pending = vec![tree.root];
        while let Some(node) = pending.pop() {
            tree.for_each_child(node, |child| pending.push(child));
            let is_part = matches!(
                tree[node],
                Node::Binding { .. }
                    | Node::Property { .. }
                    | Node::ObjectPattern { .. }
                    | Node::ArrayPattern { .. }
                    | Node::DefaultPattern { .. }
                    | Node::RestPattern { .. }
                    | Node::ForIn { .. }
                    | Node::ForOf { .. }
            );
            let Some(ty) = self.host.node_types[node].filter(|_| !is_part) else { continue };
            let ty = self.resolve(ty);
            let is_open_and_empty =
                matches!(self.kind(ty), Kind::Var(_)) && self.lower_bounds(ty).iter().all(|it| it.is_any());
            coverage.expressions += 1;
            coverage.untyped += u32::from(ty.is_any() || is_open_and_empty);
            coverage.unsupported += u32::from(ty == Type::UNSUPPORTED);
        }
        coverage
    }
}
