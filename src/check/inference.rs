//! Infer mode's side of the walk: unannotated functions and variables, and the file's summary.

use super::Checker;
use crate::bind::{Predicate, PredicateId, SymbolFlags, SymbolId, SymbolKind};
use crate::signature::{Export, Inference, written_names};
use crate::solve::OpenFunction;
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Kind, LOCAL, Type, local};

impl Checker<'_> {
    /// Notes, before the walk, what may change: the names of written properties, and whether closures assign.
    pub(super) fn survey_writes(&mut self) {
        let bindings = &self.module.bindings;
        if bindings.symbol_ids().any(|id| bindings.symbol(id).flags.contains(SymbolFlags::ASSIGNED_BY_CLOSURE)) {
            self.track_effects();
        }
        self.note_written_properties(written_names(self.tree));
    }

    /// Whether nothing tells a function's types but its own body.
    pub(super) fn is_open_function(&mut self, function: NodeId) -> bool {
        self.policy.infers && self.function_hint(function).is_none_or(|hint| self.hint_functions(hint).is_empty())
    }

    /// Checks an open function's body. None within its own body.
    pub(super) fn open_function(&mut self, function: NodeId) -> Option<OpenFunction> {
        let parts = self.function_node(function).filter(|parts| parts.body.is_some())?;
        if !self.is_open_function(function) || self.host.bodies.get(&function) == Some(&false) {
            return None;
        }
        let (loops, waiting) = (self.host.loop_edges.len(), self.host.pending.len());
        self.check_function_body(function);
        self.check_closures(function, waiting);
        let returns = self.declared_result(function).unwrap_or_else(|| self.result_of_body(function));
        self.close_loops(loops);
        // A method that returns nothing is often there to be overridden.
        let is_stub = parts.flags.contains(Flags::METHOD) && self.members(returns).iter().all(|it| it.is_nullish());
        let returns = if is_stub { Type::ANY } else { returns };
        let input = |&param: &NodeId| {
            let ty = self.param_type(param);
            matches!(self.kind(ty), Kind::Var(_)).then_some(ty)
        };
        let inputs = parts.params.iter().map(input).collect();
        let always_throws = !parts.flags.intersects(Flags::RETURNS_VALUE | Flags::ASYNC | Flags::GENERATOR)
            && self.host.values.returns(function).is_empty()
            && self.host.values.falls_through(function).is_none();
        Some(OpenFunction { inputs, returns, absence: self.returned_absence(function), always_throws })
    }

    /// What the functions inside one do with its parameters belongs to its scheme, so they cannot wait.
    fn check_closures(&mut self, function: NodeId, waiting: usize) {
        let (whole, mut next) = (self.tree.span(function), waiting);
        while let Some(&inner) = self.host.pending.get(next) {
            next += 1;
            if matches!(self.tree[inner], Node::Function { .. }) && whole.contains(self.tree.span(inner)) {
                self.check_function_body(inner);
            }
        }
    }

    /// What is left of a value that was passed to a call in a condition.
    pub(super) fn after_unannotated_test(&mut self, ty: Type, predicate: PredicateId, holds: bool) -> Type {
        let Predicate::Guard { call, argument: Some(position) } = self.host.values.predicate(predicate) else {
            return ty;
        };
        let Node::Call { callee, .. } = self.tree[call] else { return ty };
        let callee = self.expression(callee, None);
        if position == 0
            && let Some(sieve) = self.sieve_of(callee)
        {
            return self.sift(ty, if holds { sieve } else { sieve.negated() }, true);
        }
        // The call may be a test that we cannot read, and then any part of the value may be left.
        let param = self.hint_functions(callee).first().and_then(|it| it.params.first());
        let may_be_test = param.is_none_or(|it| it.ty.is_any() || it.ty == Type::UNKNOWN || it.ty.has_param());
        if may_be_test && (self.members(ty).len() > 1 || matches!(self.kind(ty), Kind::Var(_))) {
            Type::ANY
        } else {
            ty
        }
    }

    /// Whether a comment gives a parameter a type that says nothing, such as `*` or `Object`, so that its uses say more.
    pub(super) fn is_vaguely_documented(&mut self, param: NodeId, annotation: NodeId) -> bool {
        self.policy.infers
            && self.tree.span(annotation).start < self.tree.span(param).start
            && self.annotation(LOCAL, annotation).is_any()
    }

    /// Only a function's last word says that it may find nothing. An early `return null`, or running off the end, answers
    /// arguments that the caller knows whether it passes.
    pub(super) fn drop_early_absences(&mut self, function: NodeId, returned: &mut [(Type, NodeId)]) {
        if returned.iter().all(|(ty, _)| ty.is_nullish()) {
            return;
        }
        for (ty, node) in returned {
            let statement = self.parent(*node).filter(|&it| matches!(self.tree[it], Node::Return { .. }));
            if ty.is_nullish() && !statement.is_some_and(|it| self.is_last_word(it, function)) {
                *ty = Type::NEVER;
            }
        }
    }

    /// Whether a statement stands directly in a function, or in the `else` of an `if` that ends it.
    fn is_last_word(&self, statement: NodeId, function: NodeId) -> bool {
        let holder = |node: NodeId| {
            let outer = self.parent(node)?;
            if matches!(self.tree[outer], Node::Block { .. }) {
                Some((outer, self.parent(outer)?))
            } else {
                Some((node, outer))
            }
        };
        let Some((arm, owner)) = holder(statement) else { return false };
        let ends_function =
            |body| matches!(self.tree[body], Node::Block { body } if self.tree.list(body).last() == Some(&owner));
        owner == function
            || (matches!(self.tree[owner], Node::If { alternate, .. } if alternate == Some(arm))
                && holder(owner).is_some_and(|(body, outer)| outer == function && ends_function(body)))
    }

    pub(super) fn first_value_of_field(&mut self, field: NodeId) -> Type {
        let Node::Field { value: Some(value), .. } = self.tree[field] else { return Type::ANY };
        let ty = self.root_expression(value);
        let ty = self.widen(ty);
        self.without_nullish(ty)
    }

    /// What a nested function sees of a variable. It runs at some other time, by when a variable that starts empty is set.
    pub(super) fn captured_type(&mut self, id: SymbolId) -> Type {
        let general = self.general_type(id);
        if self.is_open_variable(id) { self.without_nullish(general) } else { general }
    }

    /// What nested functions assign to a variable: what a call may leave in it.
    pub(super) fn closure_writes(&mut self, id: SymbolId) -> Type {
        if let Some(&known) = self.host.closure_writes.get(&id) {
            return known;
        }
        let var = self.shared_var();
        self.host.closure_writes.insert(id, var);
        var
    }

    pub(super) fn conclude_inference(&mut self) -> Inference {
        let tree = self.tree;
        let (mut functions, mut pending) = (Vec::new(), vec![tree.root]);
        while let Some(node) = pending.pop() {
            if matches!(tree[node], Node::Function { body: Some(_), .. }) {
                functions.push(node);
            }
            tree.for_each_child(node, |child| pending.extend((!child.is_in_body()).then_some(child)));
        }
        let mut values = Vec::new();
        for &id in self.module.bindings.declared_by(tree.root) {
            let symbol = self.module.bindings.symbol(id);
            if matches!(symbol.kind, SymbolKind::Var | SymbolKind::Let | SymbolKind::Const)
                && self.annotation_over(symbol.declarations[0]).is_none()
            {
                values.push((symbol.declarations[0], self.captured_type(id)));
            }
        }
        let exports = self.exports_of(local(tree.root));
        let exported = exports.iter().flat_map(|it| {
            it.values.iter().map(|&(_, export)| export).chain(it.common_js.as_ref().and_then(|it| it.whole))
        });
        for &(_, assign) in exports.iter().flat_map(|it| &it.common_js).flat_map(|it| &it.properties) {
            if let Node::Assign { value, .. } = tree[assign] {
                values.push((value, self.expression(value, None)));
            }
        }
        for export in exported {
            if let Export::Expression(node) = export {
                values.push((node, self.expression(node, None)));
            }
        }
        let replacement = self.replaced_exports();
        if self.has_vacancies() {
            let lent = self.lent_values();
            self.settle_vacancies(lent);
        }
        self.reach_verdicts();
        self.explain_absences();
        self.summarise(&functions, &values, replacement)
    }
}
