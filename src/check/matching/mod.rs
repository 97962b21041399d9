//! `match`, and the exhaustiveness of `match` and `switch`.
//!
//! A *space* is a set of values. Each arm splits the space that the arms before it left over: the part that it
//! matches gives its bindings their types, and the rest goes on. For `[boolean, boolean]`, the pattern `[true, _]`
//! leaves `[false, _]`. A pattern that matches nothing is unused, and what the last arm leaves is not handled.

mod describe;
mod pattern;
mod space;
mod split;
mod switch;

use super::Checker;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Kind, Type, TypeList};
use pattern::{Pattern, Shape};
use space::{Form, Space, Unit};
use split::{Finding, Findings};

/// A `match` that leaves more separate cases than this is not followed further.
const MAX_PARTS: usize = 50_000;

#[derive(Clone, Copy)]
struct Arm {
    pattern: NodeId,
    guard: Option<NodeId>,
    body: NodeId,
}

impl Checker<'_> {
    pub(super) fn match_expression(&mut self, node: NodeId, hint: Option<Type>) -> Type {
        self.analyse_match(node);
        let arms = self.arms_of(node);
        for guard in arms.iter().filter_map(|arm| arm.guard) {
            self.expression(guard, None);
        }
        if !matches!(self.tree[node], Node::Match { flags, .. } if flags.contains(Flags::DECLARATION)) {
            return self.arm_results(&arms, hint);
        }
        for Arm { body, .. } in arms {
            if !matches!(self.tree[body], Node::Block { .. }) {
                self.report(body, Code::MatchStatementInvalidBody, "An arm of a `match` statement must be a block.");
            }
            self.statement(body);
        }
        Type::VOID
    }

    /// Without a hint, an empty array or a function takes its type from the other arms.
    fn arm_results(&mut self, arms: &[Arm], hint: Option<Type>) -> Type {
        let (later, first): (Vec<NodeId>, Vec<NodeId>) =
            arms.iter().map(|arm| arm.body).partition(|&body| hint.is_none() && self.takes_sibling_hint(body));
        let mut results: TypeList = first.into_iter().map(|body| self.expression(body, hint)).collect();
        let siblings = self.types.union(&results);
        let function = results.iter().copied().find(|&it| matches!(self.shape(it), Kind::Function(_)));
        for body in later {
            let hint = match self.tree[body] {
                Node::Function { .. } => function,
                _ => (siblings != Type::NEVER).then(|| self.soften(siblings)),
            };
            let ty = self.expression(body, hint);
            if !matches!(self.tree[body], Node::Array { .. }) || !self.is_subtype(ty, siblings) {
                results.push(ty);
            }
        }
        self.types.union(&results)
    }

    fn takes_sibling_hint(&self, body: NodeId) -> bool {
        let is_bare = |&param: &NodeId| matches!(self.tree[param], Node::Param { annotation: None, .. });
        matches!(self.tree[body], Node::Array { elements } if elements.is_empty())
            || self.function_node(body).is_some_and(|function| function.params.iter().any(is_bare))
    }

    fn arms_of(&self, node: NodeId) -> Vec<Arm> {
        let Node::Match { arms, .. } = self.tree[node] else { return Vec::new() };
        let arm = |&arm: &NodeId| match self.tree[arm] {
            Node::MatchArm { pattern, guard, body } => Some(Arm { pattern, guard, body }),
            _ => None,
        };
        self.tree.list(arms).iter().filter_map(arm).collect()
    }

    /// The part of a type that matches a pattern, or that does not. Flow narrows the bindings, but not the subject.
    pub(super) fn filter_by_pattern(&mut self, ty: Type, pattern: NodeId, holds: bool) -> Type {
        if !self.policy.infers {
            return ty;
        }
        let pattern = self.read_pattern(pattern);
        let split = self.split(&Space::Whole(ty), &pattern, &mut Findings::new());
        self.type_of_space(if holds { &split.matched } else { &split.rest })
    }

    /// What a `MatchBinding` binds.
    pub(super) fn match_binding(&mut self, node: NodeId) -> Type {
        let owner = self.module.bindings.ancestors(node).find(|&it| matches!(self.tree[it], Node::Match { .. }));
        if let Some(owner) = owner {
            self.analyse_match(owner);
        }
        self.host.node_types[node].unwrap_or(Type::ANY)
    }

    /// Types the bindings of a `match`, and reports its unused and missing patterns. It runs once.
    fn analyse_match(&mut self, node: NodeId) {
        let Node::Match { subject, .. } = self.tree[node] else { return };
        self.remembered(node, |checker| {
            let mut left = Space::Whole(checker.expression(subject, None));
            let (mut is_followed, mut guarded_wildcard) = (true, None);
            for arm in checker.arms_of(node) {
                let pattern = checker.read_pattern(arm.pattern);
                let mut findings = Findings::new();
                let split = checker.split(&left, &pattern, &mut findings);
                checker.conclude_pattern(&pattern, &findings, !checker.policy.infers);
                guarded_wildcard = (arm.guard.is_some() && pattern.matches_all()).then_some(arm.pattern);
                if arm.guard.is_none() && pattern.matches_all() {
                    checker.require_explicit_members(node, &left);
                }
                is_followed = is_followed && split.rest.budget_left(MAX_PARTS).is_some();
                if arm.guard.is_none() && is_followed {
                    left = split.rest;
                }
            }
            if !is_followed {
                let message = "This `match` has too many cases to tell whether it handles them all.";
                checker.report(subject, Code::LimitExceeded, message);
            } else if !checker.policy.infers {
                checker.report_unhandled(node, &left, guarded_wildcard);
            }
            Type::VOID
        });
    }

    /// Acts on what a split found out about each part of a pattern. Inside an unused part nothing more is reported.
    fn conclude_pattern(&mut self, pattern: &Pattern, findings: &Findings, mut reports: bool) {
        let node = pattern.node;
        let is_container = matches!(pattern.shape, Shape::Or(_) | Shape::Named(_));
        if reports && !is_container && !findings.contains(&Finding::Used(node)) {
            reports = false;
            // An element or an indexer may give `undefined` whatever its type says.
            if !matches!(pattern.shape, Shape::Unit(Unit::Void)) && pattern.is_valid() {
                let message = "This pattern matches nothing: earlier ones cover it, or the value cannot be this.";
                self.report(node, Code::MatchUnusedPattern, message);
            }
        }
        if matches!(self.tree[node], Node::MatchBinding { .. }) {
            self.set_binding(node, findings);
        }
        if let Shape::Object { rest, .. } | Shape::Array { rest, .. } = &pattern.shape {
            if let Some(binding) = rest.binding {
                self.set_binding(binding, findings);
            }
            match (reports, rest.is_present, findings.contains(&Finding::HasMore(node))) {
                (true, true, false) if pattern.is_valid() => {
                    let closing = self.tree.span(node).end;
                    let span = rest.binding.map_or(Span { start: closing - 1, end: closing }, |it| self.tree.span(it));
                    let message = "This pattern's `...` is not needed, as the value has nothing more.";
                    self.diagnostics.push(Diagnostic::new(Code::MatchUnusedPattern, span, message));
                }
                (true, false, true) => {
                    let message =
                        "The value may have properties that this pattern leaves out. Name them, or add `...`.";
                    self.report(node, Code::MatchNotExhaustive, message);
                }
                _ => {}
            }
        }
        pattern.children().for_each(|child| self.conclude_pattern(child, findings, reports));
    }

    fn set_binding(&mut self, binding: NodeId, findings: &Findings) {
        let bound = |finding: &Finding| match *finding {
            Finding::Binds(node, ty) if node == binding => Some(ty),
            _ => None,
        };
        let types: TypeList = findings.iter().filter_map(bound).collect();
        self.host.node_types[binding] = Some(self.types.union(&types));
    }

    fn report_unhandled(&mut self, node: NodeId, left: &Space, guarded_wildcard: Option<NodeId>) {
        let parts = self.space_parts(left);
        if parts.is_empty() {
            return;
        }
        let message = format!("This `match` does not handle every value. Add {}.", self.missing_patterns(&parts));
        self.report_at_keyword(node, Code::MatchNotExhaustive, message);
        if let Some(pattern) = guarded_wildcard {
            self.report(pattern, Code::MatchNotExhaustive, "The last arm has a guard, so it may not match.");
        }
    }

    fn require_explicit_members(&mut self, node: NodeId, left: &Space) {
        if !self.is_lint_on(Code::RequireExplicitEnumChecks) {
            return;
        }
        let mut parts = self.space_parts(left).to_vec();
        parts.retain(|part| matches!(part.form, Form::Unit(Unit::Member(..))));
        if !parts.is_empty() {
            let message = format!("This `match` leaves {} to a wildcard.", self.missing_patterns(&parts));
            self.report_at_keyword(node, Code::RequireExplicitEnumChecks, message);
        }
    }

    fn report_at_keyword(&mut self, node: NodeId, code: Code, message: String) {
        let start = self.tree.span(node).start;
        self.diagnostics.push(Diagnostic::new(code, Span { start, end: start + "match".len() as u32 }, message));
    }
}
