//! Checks a function against its context, and its body against its result.

mod params;

use super::Checker;
use crate::diagnostic::Code;
use crate::solve::{Builtin, Demand, Test};
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Function, Guard, Kind, LOCAL, Type, TypeList, local};

/// The parts of a `Function` node.
#[derive(Clone, Copy)]
pub(super) struct FunctionNode<'a> {
    pub type_params: &'a [NodeId],
    pub this_param: Option<NodeId>,
    pub params: &'a [NodeId],
    pub returns: Option<NodeId>,
    pub body: Option<NodeId>,
    pub flags: Flags,
}

impl<'a> Checker<'a> {
    pub(super) fn function_node(&self, node: NodeId) -> Option<FunctionNode<'a>> {
        let tree = self.tree;
        let Node::Function { signature, body, flags, .. } = tree[node] else { return None };
        let Node::Signature { type_params, this_param, params, returns } = tree[signature] else { return None };
        Some(FunctionNode {
            type_params: tree.list(type_params),
            this_param,
            params: tree.list(params),
            returns,
            body,
            flags,
        })
    }

    /// CG-Fun. The body is checked later, when what it captures has been declared.
    pub(super) fn function_expression(&mut self, node: NodeId, hint: Option<Type>) -> Type {
        let hint = self.stated_hint(node).or(hint);
        self.host.function_hints.entry(node).or_insert(hint);
        self.host.pending.push(node);
        let ty = self.function_type(local(node));
        self.with_inferred_guard(node, ty)
    }

    /// What a function's context expects of it. Asked before the context was reached, this goes there first.
    pub(super) fn function_hint(&mut self, function: NodeId) -> Option<Type> {
        if !self.host.function_hints.contains_key(&function) {
            let is_declared =
                matches!(self.tree[function], Node::Function { flags, .. } if flags.contains(Flags::DECLARATION));
            if let Some(root) = self.outermost_expression(function).filter(|_| !is_declared) {
                self.root_expression(root);
            }
            let stated = self.stated_hint(function);
            self.host.function_hints.entry(function).or_insert(stated);
        }
        self.host.function_hints[&function]
    }

    /// The type that a comment gives a function is its context. Overloads are not: no one of them describes the body.
    fn stated_hint(&mut self, function: NodeId) -> Option<Type> {
        let Node::Function { stated: Some(stated), .. } = self.tree[function] else { return None };
        let is_overloaded = matches!(self.tree[stated], Node::IntersectionType { .. });
        if is_overloaded { None } else { self.stated_function_type(local(function)) }
    }

    fn outermost_expression(&self, node: NodeId) -> Option<NodeId> {
        let root = self.climber.last_before(node, |_, outer| {
            !matches!(
                outer,
                Node::Call { .. }
                    | Node::New { .. }
                    | Node::Array { .. }
                    | Node::Object { .. }
                    | Node::Property { .. }
                    | Node::Method { .. }
                    | Node::Spread { .. }
                    | Node::Conditional { .. }
                    | Node::Logical { .. }
                    | Node::Assign { .. }
                    | Node::LogicalAssign { .. }
                    | Node::Cast { .. }
                    | Node::Satisfies { .. }
                    | Node::Await { .. }
                    | Node::Yield { .. }
                    | Node::Sequence { .. }
                    | Node::JsxElement { .. }
                    | Node::JsxAttribute { .. }
                    | Node::Match { .. }
                    | Node::MatchArm { .. }
            )
        })?;
        let is_member =
            matches!(self.parent_node(root), Node::Class { .. } | Node::Interface { .. } | Node::ObjectType { .. });
        (!is_member).then_some(root)
    }

    /// What a function's `return`s must give, and its `yield`s give and take, by the type of its result.
    fn result_parts(&mut self, flags: Flags, result: Type) -> [Type; 3] {
        if !flags.intersects(Flags::ASYNC | Flags::GENERATOR) {
            return [Type::NEVER, result, Type::NEVER];
        }
        let mut parts = [TypeList::new(), TypeList::new(), TypeList::new()];
        for member in self.bounded_members(result) {
            let found = match self.kind(member) {
                Kind::Any(_) => Some([member; 3]),
                Kind::Unknown(_) => Some([Type::UNKNOWN, Type::UNKNOWN, Type::ANY]),
                _ if !flags.contains(Flags::GENERATOR) => {
                    self.promised(member).map(|value| [Type::NEVER, value, Type::NEVER])
                }
                _ => self.iteration_arguments(
                    member,
                    if flags.contains(Flags::ASYNC) { Builtin::AsyncIterable } else { Builtin::Iterable },
                ),
            };
            parts.iter_mut().zip(found.into_iter().flatten()).for_each(|(list, part)| list.push(part));
        }
        parts.map(|list| if list.is_empty() { Type::ANY } else { self.types.union(&list) })
    }

    pub(super) fn declared_result(&mut self, function: NodeId) -> Option<Type> {
        let parts = self.function_node(function)?;
        match parts.returns {
            Some(node) if matches!(self.tree[node], Node::TypeGuard { flags, .. } if flags.contains(Flags::ASSERTS)) => {
                Some(Type::VOID)
            }
            Some(node) => Some(self.annotation(LOCAL, node)),
            None => parts.flags.contains(Flags::COMPONENT).then(|| self.builtin(Builtin::ReactNode, &[])),
        }
    }

    fn expected_parts(&mut self, function: NodeId) -> Option<[Type; 3]> {
        let result = self.declared_result(function).or_else(|| {
            let hint = self.function_hint(function)?;
            self.hint_result(hint)
        })?;
        Some(self.result_parts(self.function_node(function)?.flags, result))
    }

    pub(super) fn return_hint(&mut self, function: NodeId) -> Option<Type> {
        let [_, returns, _] = self.expected_parts(function)?;
        Some(if self.function_node(function)?.flags.contains(Flags::ASYNC) {
            self.or_promised(returns)
        } else {
            returns
        })
    }

    /// What a `return`, or an expression body, gives the caller or the promise.
    fn returned_type(&mut self, returned: Option<NodeId>, flags: Flags) -> Type {
        let Some(node) = returned else { return Type::VOID };
        let ty = self.root_expression(node);
        if flags.contains(Flags::ASYNC) { self.awaited(ty, node) } else { ty }
    }

    fn may_fall_through(&mut self, function: NodeId) -> bool {
        self.host
            .values
            .falls_through(function)
            .is_some_and(|switches| switches.is_empty() || !switches.iter().all(|&switch| self.is_exhaustive(switch)))
    }

    /// Everything that a function with a body may return.
    fn returned_types(&mut self, function: NodeId, parts: FunctionNode<'a>) -> Vec<(Type, NodeId)> {
        let Some(body) = parts.body else { return Vec::new() };
        if !matches!(self.tree[body], Node::Block { .. }) {
            return vec![(self.returned_type(Some(body), parts.flags), body)];
        }
        let mut returned = Vec::new();
        for &statement in self.host.values.returns(function) {
            if let Node::Return { argument } = self.tree[statement]
                && self.host.values.is_reachable(statement)
            {
                returned.push((self.returned_type(argument, parts.flags), argument.unwrap_or(statement)));
            }
        }
        if self.may_fall_through(function) {
            returned.push((Type::VOID, function));
        }
        returned
    }

    /// The result of a function that has no return annotation.
    pub(super) fn inferred_result(&mut self, function: NodeId) -> Type {
        if !self.is_open_function(function) {
            return self.result_of_body(function);
        }
        // Each call works out its own.
        let is_async =
            self.function_node(function).is_some_and(|it| it.flags & (Flags::ASYNC | Flags::GENERATOR) == Flags::ASYNC);
        if is_async { self.builtin(Builtin::Promise, &[Type::ANY]) } else { Type::ANY }
    }

    pub(super) fn result_of_body(&mut self, function: NodeId) -> Type {
        let Some(parts) = self.function_node(function) else { return Type::ANY };
        let has_hint = self.function_hint(function).is_some_and(|hint| !hint.has_var());
        if !parts.type_params.is_empty()
            && parts.flags.contains(Flags::RETURNS_VALUE)
            && !has_hint
            && !self.policy.infers
        {
            self.report_missing_result(function);
        }
        let returns = self.remembered(function, |checker| {
            let mut returned = checker.returned_types(function, parts);
            if checker.policy.infers {
                checker.drop_early_absences(function, &mut returned);
            }
            let returned: TypeList = returned.into_iter().map(|(ty, _)| ty).collect();
            let joined = checker.types.union(&returned);
            if has_hint || !parts.flags.contains(Flags::DECLARATION) { joined } else { checker.widen(joined) }
        });
        if !parts.flags.intersects(Flags::ASYNC | Flags::GENERATOR) {
            return returns;
        }
        let expected = self.expected_parts(function);
        let returns = self.fitted(returns, expected.map(|parts| parts[1]));
        if !parts.flags.contains(Flags::GENERATOR) {
            return self.builtin(Builtin::Promise, &[returns]);
        }
        let yielded: TypeList = self
            .host
            .values
            .yields(function)
            .iter()
            .map(|&node| self.yielded_type(node, expected.map(|parts| parts[0])))
            .collect();
        let yielded = self.types.union(&yielded);
        let yielded = self.fitted(yielded, expected.map(|parts| parts[0]));
        let takes = if self.policy.infers { Type::ANY } else { expected.map_or(Type::VOID, |parts| parts[2]) };
        self.builtin(
            if parts.flags.contains(Flags::ASYNC) { Builtin::AsyncGenerator } else { Builtin::Generator },
            &[yielded, returns, takes],
        )
    }

    /// A fresh type widened, unless its hint needs it more exact.
    fn fitted(&mut self, ty: Type, hint: Option<Type>) -> Type {
        let general = self.generalize(ty, hint);
        let Some(hint) = hint.filter(|_| general != ty).map(|hint| self.without_placeholder(hint)) else {
            return general;
        };
        if !self.is_subtype(general, hint) && self.is_subtype(ty, hint) { hint } else { general }
    }

    fn yielded_type(&mut self, node: NodeId, hint: Option<Type>) -> Type {
        let Node::Yield { argument: Some(argument), flags } = self.tree[node] else { return Type::VOID };
        if !flags.contains(Flags::GENERATOR) {
            return self.expression(argument, hint);
        }
        let is_async = self
            .enclosing_function(node)
            .and_then(|it| self.function_node(it))
            .is_some_and(|it| it.flags.contains(Flags::ASYNC));
        let delegate = self.expression(argument, None);
        self.iterate(delegate, is_async, argument)
    }

    pub(super) fn yield_expression(&mut self, node: NodeId, argument: Option<NodeId>, flags: Flags) -> Type {
        let Some(function) = self.enclosing_function(node) else { return Type::ANY };
        let expected = self.expected_parts(function);
        let yielded = self.yielded_type(node, expected.map(|parts| parts[0]));
        if let (Some([wanted, ..]), Some(annotation)) =
            (expected, self.function_node(function).and_then(|it| it.returns))
        {
            self.require(yielded, wanted, argument.unwrap_or(node), Demand::Return(Some(local(annotation))));
        }
        match argument.filter(|_| flags.contains(Flags::GENERATOR)) {
            Some(delegate) => {
                let ty = self.expression(delegate, None);
                let is_async = self.function_node(function).map_or(Flags::empty(), |it| it.flags & Flags::ASYNC);
                self.result_parts(Flags::GENERATOR | is_async, ty)[1]
            }
            None => expected.map_or(if self.policy.infers { Type::ANY } else { Type::VOID }, |parts| parts[2]),
        }
    }

    pub(super) fn check_return(&mut self, statement: NodeId, argument: Option<NodeId>) {
        let Some(function) = self.enclosing_function(statement) else {
            argument.map(|it| self.expression(it, None));
            return;
        };
        self.check_returned(function, argument, statement);
    }

    fn check_returned(&mut self, function: NodeId, returned: Option<NodeId>, at: NodeId) {
        let Some(parts) = self.function_node(function) else { return };
        let found = self.returned_type(returned, parts.flags);
        if let Some(declared) = self.declared_result(function) {
            let [_, expected, _] = self.result_parts(parts.flags, declared);
            self.require(found, expected, returned.unwrap_or(at), Demand::Return(parts.returns.map(local)));
        }
    }

    pub(super) fn check_function_body(&mut self, function: NodeId) {
        if self.host.bodies.contains_key(&function) {
            return;
        }
        self.host.bodies.insert(function, false);
        self.walk_function_body(function);
        self.host.bodies.insert(function, true);
    }

    fn walk_function_body(&mut self, function: NodeId) {
        let Some(parts) = self.function_node(function) else { return };
        self.check_type_params(parts.type_params);
        let Some(body) = parts.body else { return };
        for &param in parts.params {
            if let Node::Param { pattern: Some(pattern), .. } = self.tree[param] {
                self.check_pattern(pattern);
            }
        }
        let is_block = matches!(self.tree[body], Node::Block { .. });
        if is_block {
            self.statement(body)
        } else {
            self.check_returned(function, Some(body), body)
        }
        match self.declared_result(function) {
            Some(declared) => self.check_declared_result(function, parts, declared, is_block),
            None => _ = self.inferred_result(function),
        }
        if let Some(stated) = self.stated_hint(function) {
            let own = self.own_function_type(local(function));
            self.require(own, stated, function, Demand::Assignment(None));
        }
    }

    fn check_declared_result(&mut self, function: NodeId, parts: FunctionNode<'a>, declared: Type, is_block: bool) {
        let at = parts.returns.unwrap_or(function);
        let [_, expected, _] = self.result_parts(parts.flags, declared);
        if parts.flags.intersects(Flags::ASYNC | Flags::GENERATOR) {
            let (builtin, args): (_, &[Type]) =
                match (parts.flags.contains(Flags::GENERATOR), parts.flags.contains(Flags::ASYNC)) {
                    (false, _) => (Builtin::Promise, &[Type::ANY]),
                    (true, false) => (Builtin::Generator, &[Type::ANY; 3]),
                    (true, true) => (Builtin::AsyncGenerator, &[Type::ANY; 3]),
                };
            let made = self.builtin(builtin, args);
            self.require(made, declared, at, Demand::Return(None));
        }
        if !is_block || !self.may_fall_through(function) {
            return;
        }
        if parts.flags.contains(Flags::COMPONENT) {
            let name = if let Node::Function { name: Some(name), .. } = self.tree[function] { name } else { function };
            self.report(name, Code::ComponentMissingReturn, "This component may end without returning anything.");
        } else if !self.is_subtype(Type::VOID, expected) {
            self.report(
                at,
                Code::IncompatibleType,
                format!("The function may end without returning, but its result must be `{}`.", self.print(expected)),
            );
        }
    }

    /// A one-parameter arrow that is only a test of its parameter is a type guard.
    fn with_inferred_guard(&mut self, node: NodeId, ty: Type) -> Type {
        let (Kind::Function(function), Some(FunctionNode { body: Some(body), returns: None, params: [_], .. })) =
            (self.kind(ty), self.function_node(node))
        else {
            return ty;
        };
        let Some((when_true, when_false)) =
            self.host.values.guard_outcomes(body).filter(|_| self.primitive_of(function.returns) == Type::BOOLEAN)
        else {
            return ty;
        };
        let (Some(param), guarded) = (function.params.first(), self.value_type(when_true)) else { return ty };
        if guarded == param.ty || guarded.has_var() {
            return ty;
        }
        let (guarded, excluded) = (self.fix_literals(guarded), self.value_type(when_false));
        let one_sided = self.filter(excluded, Test::Is { ty: guarded, one_sided: false }, true) != Type::NEVER;
        self.types.function(Function { guard: Some(Guard { subject: Some(0), ty: guarded, one_sided }), ..*function })
    }
}
