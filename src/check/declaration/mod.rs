//! Declarations: classes, interfaces, type aliases, imports and exports.

mod annotation;
mod class;
mod module;

use super::Checker;
use crate::syntax::NodeId;

impl Checker<'_> {
    pub(super) fn review_declaration(&mut self, _node: NodeId) {}
}
