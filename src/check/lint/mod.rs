//! Code that has a type and is still suspect: Flow's lints, and tests whose outcome is known.

use super::Checker;
use crate::syntax::NodeId;

impl Checker<'_> {
    pub(super) fn review_for_lints(&mut self, _node: NodeId) {}
}
