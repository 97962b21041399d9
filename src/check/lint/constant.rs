//! `constant-condition`: a test that always comes out the same way.
//!
//! `true`, `false`, `0` and `1` are taken to be meant. A type counts only where it is unlikely to hide an `undefined`,
//! so a property never does, and of the truthy types only functions, promises and what a test has already passed.

use crate::check::Checker;
use crate::diagnostic::Code;
use crate::solve::Builtin;
use crate::syntax::{Node, NodeId, UnaryOp};
use crate::types::{Kind, Literal, Type};

impl Checker<'_> {
    pub(super) fn review_constant(&mut self, test: NodeId) {
        if let Node::Sequence { expressions } = self.tree[test]
            && let Some(&last) = self.tree.list(expressions).last()
        {
            return self.review_constant(last);
        }
        let Some(ty) = self.reviewed_type(test) else { return };
        let Some(truth) = self.constant_truth(test) else { return };
        let advice = match self.shape(ty) {
            Kind::Function(_) => " Did you mean to call it?",
            Kind::Instance(site, _) if self.is_builtin(site, Builtin::Promise) => " Did you mean to `await` it?",
            _ => "",
        };
        let message = format!("This condition is always {}.{advice}", if truth { "truthy" } else { "falsy" });
        self.report(test, Code::ConstantCondition, message);
    }

    fn constant_truth(&mut self, node: NodeId) -> Option<bool> {
        let tree = self.tree;
        match tree[node] {
            Node::Null | Node::Unary { op: UnaryOp::Void, .. } => Some(false),
            Node::String { value } => Some(!value.as_str().is_empty()),
            Node::Number { value } => (value.get() != 0.0 && value.get() != 1.0).then_some(true),
            Node::BigInt { digits } => (!matches!(digits.as_str(), "0" | "1")).then_some(true),
            Node::RegExp
            | Node::Template { .. }
            | Node::Array { .. }
            | Node::Object { .. }
            | Node::Function { .. }
            | Node::Class { .. }
            | Node::New { .. }
            | Node::JsxElement { .. }
            | Node::ImportCall { .. }
            | Node::Yield { .. }
            | Node::Unary { op: UnaryOp::TypeOf, .. } => Some(true),
            Node::Unary { op: UnaryOp::Not, argument } => self.constant_truth(argument).map(|truth| !truth),
            Node::Unary { op: UnaryOp::Minus | UnaryOp::Plus, argument: inner }
            | Node::Assign { op: None, value: inner, .. }
            | Node::AsConst { expression: inner } => self.constant_truth(inner),
            Node::Sequence { expressions } => self.constant_truth(*tree.list(expressions).last()?),
            Node::Conditional { consequent: one, alternate: other, .. }
            | Node::Logical { left: one, right: other, .. } => {
                self.constant_truth(other).filter(|&truth| self.constant_truth(one) == Some(truth))
            }
            Node::Identifier { .. } | Node::This | Node::Call { .. } | Node::Cast { .. } => {
                self.truth_by_type(node).filter(|_| !self.is_known_only_to_us(node))
            }
            _ => None,
        }
    }

    pub(super) fn truth_by_type(&mut self, node: NodeId) -> Option<bool> {
        let members = self.bounded_members(self.reviewed_type(node)?);
        let (&first, others) = members.split_first()?;
        let truth = self.truth_of_member(first, node)?;
        others.iter().all(|&other| self.truth_of_member(other, node) == Some(truth)).then_some(truth)
    }

    fn truth_of_member(&mut self, ty: Type, read: NodeId) -> Option<bool> {
        match self.kind(ty) {
            Kind::Null | Kind::Void => Some(false),
            Kind::Literal { value: Literal::Boolean(value), .. } => Some(value),
            Kind::Literal { value: value @ (Literal::String(_) | Literal::Number(_)), .. } => {
                (!value.is_truthy()).then_some(false)
            }
            Kind::String | Kind::Number => self.is_tested_truthy(read).then_some(true),
            Kind::Function(function) => (!function.is_component()).then_some(true),
            Kind::Instance(site, _) => self.is_builtin(site, Builtin::Promise).then_some(true),
            Kind::Intersection(&[first, ..]) => {
                let first = self.upper_bound(first);
                self.truth_of_member(first, read)
            }
            _ => None,
        }
    }
}
