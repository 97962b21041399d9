//! Code that has a type and is still suspect: Flow's lints, and tests whose outcome is known.

mod comparison;
mod constant;
mod knowledge;
mod modules;
mod promise;
mod sketchy;
mod spelling;

use super::{Checker, IN_PROGRESS};
use crate::bind::uninitialized_instance_properties;
use crate::diagnostic::Code;
use crate::solve::Test;
use crate::source::names;
use crate::syntax::{Flags, LogicalOp, Node, NodeId};
use crate::types::{Kind, Type, local};

impl Checker<'_> {
    pub(super) fn review_for_lints(&mut self, node: NodeId) {
        let tree = self.tree;
        match tree[node] {
            Node::If { test, .. }
            | Node::While { test, .. }
            | Node::DoWhile { test, .. }
            | Node::For { test: Some(test), .. }
            | Node::Conditional { test, .. } => self.review_condition(test),
            Node::Logical { op, left, right } | Node::LogicalAssign { op, target: left, value: right } => {
                if op != LogicalOp::Coalesce || matches!(tree[node], Node::Logical { .. }) {
                    self.review_constant(left);
                }
                self.review_sketchy_logical(op, left, right);
            }
            Node::Program { .. } => self.review_module_style(node),
            Node::Binary { op, left, right } => self.review_comparison(node, op, left, right),
            Node::Switch { subject, cases } => self.review_switch(subject, cases),
            Node::Member { object: before, flags, .. }
            | Node::Index { object: before, flags, .. }
            | Node::Call { callee: before, flags, .. }
                if flags.contains(Flags::OPTIONAL) =>
            {
                self.review_optional_link(node, before);
            }
            Node::Call { callee, args, .. } if tree[callee] == (Node::Identifier { name: names::INVARIANT }) => {
                if let Some(&test) = tree.list(args).first() {
                    self.review_condition(test);
                    self.review_invariant(node, test);
                }
            }
            Node::ExpressionStatement { expression } if self.is_lint_on(Code::UnusedPromise) => {
                self.review_discarded(expression);
            }
            Node::Class { .. } if self.is_lint_on(Code::UninitializedInstanceProperty) => self.review_fields(node),
            Node::KeywordType { .. } | Node::TypeReference { .. } | Node::ObjectType { .. } | Node::Method { .. } => {
                self.review_spelling(node);
            }
            _ => {}
        }
    }

    fn report_lint(&mut self, at: NodeId, lint: Code, message: impl Into<String>) {
        if self.is_lint_on(lint) {
            self.report(at, lint, message);
        }
    }

    /// An expression's type; none where the code is unreachable, and so was not checked.
    fn reviewed_type(&self, node: NodeId) -> Option<Type> {
        self.host.node_types[node].filter(|&ty| ty != IN_PROGRESS)
    }

    /// The same, but for a link of an optional chain without the `undefined` of a short circuit.
    fn reviewed_link(&self, node: NodeId) -> Option<Type> {
        self.host.links.get(&node).map(|link| link.ty).or_else(|| self.reviewed_type(node))
    }

    fn review_condition(&mut self, test: NodeId) {
        self.review_constant(test);
        self.review_sketchy_null(test, None);
    }

    fn review_optional_link(&mut self, node: NodeId, before: NodeId) {
        if !self.is_lint_on(Code::UnnecessaryOptionalChain) {
            return;
        }
        let Some(ty) = self.reviewed_link(before) else { return };
        let members = self.bounded_members(ty);
        let is_present = |&member: &Type| {
            !member.is_nullish() && !matches!(self.kind(member), Kind::Any(_) | Kind::Unknown(_) | Kind::Renders { .. })
        };
        if !members.is_empty() && members.iter().all(is_present) && !self.is_known_only_to_us(before) {
            let message = "This `?.` is not needed, as the value before it cannot be null or undefined.";
            self.report(node, Code::UnnecessaryOptionalChain, message);
        }
    }

    fn review_invariant(&mut self, call: NodeId, test: NodeId) {
        if !self.is_lint_on(Code::UnnecessaryInvariant) {
            return;
        }
        let Some(ty) = self.reviewed_type(test).filter(|&ty| ty != Type::NEVER) else { return };
        let always_holds =
            self.filter(ty, Test::Truthy, false) == Type::NEVER || self.truth_by_type(test) == Some(true);
        if always_holds && !self.is_known_only_to_us(test) {
            let message = format!("This `invariant` is not needed, as a `{}` is always truthy here.", self.print(ty));
            self.report(call, Code::UnnecessaryInvariant, message);
        }
    }

    fn review_fields(&mut self, class: NodeId) {
        let found = uninitialized_instance_properties(self.tree, class, |field| {
            let ty = self.member_value(local(field));
            self.is_subtype(Type::VOID, ty)
        });
        self.diagnostics.extend(found);
    }
}
