//! React: elements, components and the rules of hooks.

mod jsx;

use super::Checker;
use crate::syntax::NodeId;

impl Checker<'_> {
    pub(super) fn review_for_react(&mut self, _node: NodeId) {}
}
