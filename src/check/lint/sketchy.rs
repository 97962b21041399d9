//! `sketchy-null` and `sketchy-number`: tests of truth that mix up a missing value with `0`, `''` or `false`.

use crate::check::Checker;
use crate::diagnostic::Code;
use crate::syntax::{LogicalOp, Node, NodeId, UnaryOp};
use crate::types::{Kind, Type, Unknown};

/// For each primitive, its lint and its falsy value.
const FALSY: [(Type, Code, &str); 5] = [
    (Type::BOOLEAN, Code::SketchyNullBool, "`false`"),
    (Type::NUMBER, Code::SketchyNullNumber, "`0`"),
    (Type::BIGINT, Code::SketchyNullBigint, "`0n`"),
    (Type::STRING, Code::SketchyNullString, "`''`"),
    (Type::UNKNOWN, Code::SketchyNullMixed, "`false`, `0` or `''`"),
];

impl Checker<'_> {
    pub(super) fn review_sketchy_logical(&mut self, op: LogicalOp, left: NodeId, right: NodeId) {
        match op {
            LogicalOp::And => {
                self.review_sketchy_null(left, None);
                self.review_sketchy_number(left);
            }
            LogicalOp::Or => self.review_sketchy_null(left, Some(right)),
            LogicalOp::Coalesce => {}
        }
    }

    /// `default` is what `||` puts in place of a falsy value.
    pub(super) fn review_sketchy_null(&mut self, test: NodeId, default: Option<NodeId>) {
        let tested = match self.tree[test] {
            // The left side is a test of its own.
            Node::Logical { op: LogicalOp::And | LogicalOp::Or, right: inner, .. }
            | Node::Unary { op: UnaryOp::Not, argument: inner } => return self.review_sketchy_null(inner, None),
            Node::Identifier { .. } | Node::Member { .. } | Node::Index { .. } | Node::Assign { .. } => test,
            _ => return,
        };
        if !FALSY.iter().any(|&(_, lint, _)| self.is_lint_on(lint)) {
            return;
        }
        let Some(ty) = self.reviewed_link(tested) else { return };
        let members = self.bounded_members(ty);
        let may_be_missing = |&member: &Type| {
            member.is_nullish()
                || matches!(self.kind(member), Kind::Unknown(facts) if !facts.contains(Unknown::PRESENT))
        };
        if !members.iter().any(may_be_missing) {
            return;
        }
        // In `count || 0`, a zero stays what it was.
        let harmless = default
            .filter(|&it| {
                matches!(
                    self.tree[it],
                    Node::Boolean { .. } | Node::Number { .. } | Node::BigInt { .. } | Node::String { .. }
                )
            })
            .and_then(|it| self.types.literal_of(self.reviewed_type(it)?))
            .filter(|value| !value.is_truthy())
            .map(|value| value.primitive());
        for member in members {
            let primitive = self.falsy_primitive(member).filter(|&it| Some(it) != harmless);
            if let Some(&(_, lint, falsy)) = FALSY.iter().find(|(own, ..)| Some(*own) == primitive)
                && self.is_lint_on(lint)
            {
                let message =
                    format!("This test treats {falsy} like null and undefined. Compare with the one you mean.");
                self.report(tested, lint, message);
            }
        }
    }

    /// The primitive whose falsy value a resolved type includes.
    fn falsy_primitive(&mut self, ty: Type) -> Option<Type> {
        match self.kind(ty) {
            Kind::Literal { value, .. } => (!value.is_truthy()).then(|| value.primitive()),
            Kind::EnumValue(site) => self.enum_truthiness(site).1.then(|| self.representation_of(ty)),
            Kind::Unknown(facts) => (!facts.intersects(Unknown::TRUTHY | Unknown::FUNCTION)).then_some(Type::UNKNOWN),
            _ => Some(ty),
        }
    }

    fn review_sketchy_number(&mut self, left: NodeId) {
        if self.is_lint_on(Code::SketchyNumberAnd)
            && let Some(ty) = self.reviewed_type(left)
            && self.operand_kinds(ty).contains(&Type::NUMBER)
        {
            let message = "`&&` gives this number itself when it is `0` or `NaN`. Compare it explicitly.";
            self.report(left, Code::SketchyNumberAnd, message);
        }
    }
}
