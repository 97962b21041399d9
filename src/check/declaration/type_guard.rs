//! Type guards: where they may be declared, and whether a function's body proves its guard.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::bind::{Predicate, SymbolFlags, Value, ValueId};
use crate::check::Checker;
use crate::diagnostic::Code;
use crate::solve::Demand;
use crate::source::{Name, names};
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{LOCAL, Type, local};

impl Checker<'_> {
    pub(super) fn review_type_guard(&mut self, guard: NodeId) {
        let tree = self.tree;
        let Node::TypeGuard { subject, guarded: Some(annotation), flags } = tree[guard] else { return };
        let (Some(name), Some(signature)) = (tree.name(subject), self.parent(guard)) else { return };
        let (Node::Signature { params, .. }, Some(function)) = (tree[signature], self.parent(signature)) else {
            return;
        };
        if let Some(kind) = self.kind_without_guards(function) {
            return self.report(guard, Code::FunctionPredicate, format!("{kind} cannot have a type guard."));
        }
        let guarded = self.annotation(LOCAL, annotation);
        let mut binding = None;
        if name == names::THIS {
            if !self.is_instance_method(function) {
                let message = "Only a method of an instance can have a type guard on `this`.";
                return self.report(subject, Code::FunctionPredicate, message);
            }
        } else {
            let Some((param, pattern)) = self.plain_parameter(tree.list(params), name) else {
                let message =
                    format!("A type guard must name a plain parameter of its function, and `{name}` is none.");
                return self.report(subject, Code::FunctionPredicate, message);
            };
            self.check_guard_fits(param, guarded, annotation);
            binding = Some(pattern);
        }
        for returned in self.guarded_results(function) {
            let Some((when_true, when_false)) = self.host.values.guard_outcomes(returned) else { continue };
            if binding.is_some_and(|it| self.reports_changed_subject(it, [when_true, when_false], returned, subject)) {
                continue;
            }
            if tree[returned] != (Node::Boolean { value: false }) {
                let proven = match binding {
                    Some(_) => self.value_type(when_true),
                    None => {
                        let this = self.this_at(guard);
                        self.passing_part(when_true, this, &mut FxHashMap::default())
                    }
                };
                self.require_for_guard(proven, guarded, returned, annotation);
            }
            if !flags.contains(Flags::IMPLIES) {
                self.check_false_outcome(when_false, guarded, returned, annotation);
            }
        }
    }

    fn kind_without_guards(&self, function: NodeId) -> Option<&'static str> {
        let Node::Function { flags, body, .. } = self.tree[function] else { return None };
        match self.parent_node(function) {
            _ if flags.intersects(Flags::ASYNC | Flags::GENERATOR) => Some("An async function or a generator"),
            Node::Method { flags, .. } if flags.intersects(Flags::GETTER | Flags::SETTER) => Some("A getter or setter"),
            Node::Method { key, .. } if body.is_none() && self.tree.name(key) == Some(names::CONSTRUCTOR) => {
                Some("A constructor")
            }
            _ => None,
        }
    }

    fn is_instance_method(&self, function: NodeId) -> bool {
        self.parent(function).is_some_and(|method| {
            matches!(self.tree[method], Node::Method { flags, .. } if !flags.contains(Flags::STATIC))
                && matches!(self.parent_node(method), Node::Class { .. } | Node::Interface { .. })
        })
    }

    fn plain_parameter(&self, params: &[NodeId], name: Name) -> Option<(NodeId, NodeId)> {
        params.iter().find_map(|&param| match self.tree[param] {
            Node::Param { pattern: Some(pattern), flags, .. } if !flags.contains(Flags::REST) => {
                (self.tree.name(pattern) == Some(name)).then_some((param, pattern))
            }
            _ => None,
        })
    }

    fn check_guard_fits(&mut self, param: NodeId, guarded: Type, annotation: NodeId) {
        let Node::Param { flags, default, .. } = self.tree[param] else { return };
        let declared = self.param_type(param);
        let declared = self.types.optional_if(flags.contains(Flags::OPTIONAL) || default.is_some(), declared);
        if !self.is_subtype(guarded, declared) {
            let (guarded, declared) = (self.print(guarded), self.print(declared));
            let message = format!("A type guard must narrow its parameter, but `{guarded}` does not fit `{declared}`.");
            self.report_related(
                annotation,
                Code::IncompatibleTypeGuard,
                message,
                &[(Some(local(param)), "The parameter.")],
            );
        }
    }

    fn guarded_results(&self, function: NodeId) -> Vec<NodeId> {
        let (tree, values) = (self.tree, self.host.values);
        match tree[function] {
            Node::Function { body: Some(body), .. } if !matches!(tree[body], Node::Block { .. }) => vec![body],
            _ => (values.returns(function).iter().filter(|&&it| values.is_reachable(it)))
                .filter_map(|&it| if let Node::Return { argument } = tree[it] { argument } else { None })
                .collect(),
        }
    }

    /// A test says nothing of the caller's value once the parameter holds another.
    fn reports_changed_subject(
        &mut self,
        binding: NodeId,
        outcomes: [ValueId; 2],
        at: NodeId,
        subject: NodeId,
    ) -> bool {
        let bindings = &self.module.bindings;
        let Some(symbol) = bindings.symbol_of(binding).map(|id| bindings.symbol(id)) else { return false };
        if !symbol.flags.contains(SymbolFlags::REASSIGNED) {
            return false;
        }
        let (mut pending, mut seen) = (outcomes.to_vec(), FxHashSet::default());
        while let Some(id) = pending.pop() {
            let place = match self.host.values.value(id) {
                _ if !seen.insert(id) => continue,
                Value::Write(target) if target != binding => at,
                Value::General(_) if symbol.flags.contains(SymbolFlags::ASSIGNED_BY_CLOSURE) => subject,
                Value::Refined { value, .. } => {
                    pending.push(value);
                    continue;
                }
                Value::Join(one, other) => {
                    pending.extend([one, other]);
                    continue;
                }
                _ => continue,
            };
            let message = format!("`{}` may have been assigned, so a test of it proves no type guard.", symbol.name);
            self.report(place, Code::FunctionPredicate, message);
            return true;
        }
        false
    }

    fn require_for_guard(&mut self, proven: Type, guarded: Type, returned: NodeId, annotation: NodeId) {
        if self.is_subtype(proven, guarded) {
            return;
        }

        let (reported, span) = (self.diagnostics.len(), self.tree.span(returned));
        self.require(proven, guarded, returned, Demand::Return(Some(local(annotation))));
        let (proven, guarded) = (self.print(proven), self.print(guarded));
        for diagnostic in &mut self.diagnostics[reported..] {
            diagnostic.span = span;
            diagnostic.message = format!("When this is true the value is `{proven}`, but the guard says `{guarded}`.");
            if diagnostic.code == Code::IncompatibleType {
                diagnostic.code = Code::IncompatibleTypeGuard;
            }
        }
    }

    /// Callers take a false result to rule the guarded type out, so no value of it may get there.
    fn check_false_outcome(&mut self, when_false: ValueId, guarded: Type, returned: NodeId, annotation: NodeId) {
        let left = self.passing_part(when_false, guarded, &mut FxHashMap::default());
        if self.members(left).iter().any(|it| !it.is_any()) {
            let message = format!(
                "This may be false for a `{}`, which the guard does not allow. If that is meant, write `implies` before it.",
                self.print(left)
            );
            self.report_related(
                returned,
                Code::IncompatibleTypeGuard,
                message,
                &[(Some(local(annotation)), "The guard.")],
            );
        }
    }

    /// What is left of `start` after the tests on the way to a value.
    fn passing_part(&mut self, id: ValueId, start: Type, known: &mut FxHashMap<ValueId, Type>) -> Type {
        if let Some(&ty) = known.get(&id) {
            return ty;
        }
        let ty = match self.host.values.value(id) {
            Value::Unreachable => Type::NEVER,
            Value::Join(one, other) => {
                let parts = [one, other].map(|part| self.passing_part(part, start, known));
                self.types.union(&parts)
            }
            Value::Refined { value, predicate, holds } => {
                let before = self.passing_part(value, start, known);
                match self.host.values.predicate(predicate) {
                    Predicate::Matches(pattern) => self.filter_by_pattern(before, pattern, holds),
                    _ => self.test_of(predicate).map_or(before, |test| self.filter(before, test, holds)),
                }
            }
            _ => start,
        };
        known.insert(id, ty);
        ty
    }
}
