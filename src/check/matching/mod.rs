//! `match`, and the exhaustiveness of `match` and `switch`.

use super::Checker;
use crate::syntax::NodeId;
use crate::types::Type;

impl Checker<'_> {
    pub(super) fn match_expression(&mut self, _node: NodeId, _hint: Option<Type>) -> Type {
        Type::UNSUPPORTED
    }

    /// The part of a type that matches a pattern, or that does not.
    pub(super) fn filter_by_pattern(&mut self, ty: Type, _pattern: NodeId, _holds: bool) -> Type {
        ty
    }

    /// What a `MatchBinding` binds.
    pub(super) fn match_binding(&mut self, _node: NodeId) -> Type {
        Type::UNSUPPORTED
    }
}
