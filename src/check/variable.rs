//! The types of variables: the general one, which holds anywhere, and the one at each read.

use super::{Checker, IN_PROGRESS};
use crate::bind::{Predicate, PredicateId, SymbolFlags, SymbolId, SymbolKind, Value, ValueId};
use crate::diagnostic::Code;
use crate::solve::{Entity, Meaning, Test};
use crate::source::{Name, names};
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Kind, LOCAL, Type, TypeList, local};

impl<'a> Checker<'a> {
    /// CG-Var.
    pub(super) fn read_variable(&mut self, node: NodeId, name: Name) -> Type {
        let bindings = &self.module.bindings;
        let Some(id) = bindings.symbol_of(node) else {
            return self.refined(node).unwrap_or_else(|| self.read_global(node, name));
        };
        let is_type = match bindings.symbol(id).kind {
            SymbolKind::TypeImport | SymbolKind::TypeParam | SymbolKind::Alias | SymbolKind::Opaque => true,
            SymbolKind::Interface | SymbolKind::Namespace => {
                self.entity(LOCAL, node, Meaning::Value).is_some_and(|it| self.is_type_only(it))
            }
            _ => false,
        };
        if is_type {
            return self.type_as_value(node, name);
        }
        let ty = self.refined(node).unwrap_or_else(|| self.general_type(id));
        if self.is_open_variable(id) { self.with_unset(node, ty) } else { self.without_flagged_absence(node, id, ty) }
    }

    fn type_as_value(&mut self, node: NodeId, name: Name) -> Type {
        if let Some(Entity::Declared(binding)) = self.entity(LOCAL, node, Meaning::Value)
            && self.is_in_typeof(node)
            && !self.is_type_only(Entity::Declared(binding))
        {
            return self.declared_value(binding);
        }
        if let Some(module @ Entity::Module(_)) = self.entity(LOCAL, node, Meaning::Value)
            && self.is_in_typeof(node)
        {
            return self.entity_value(module);
        }
        let is_namespace = self
            .module
            .bindings
            .symbol_of(node)
            .is_some_and(|id| self.module.bindings.symbol(id).kind == SymbolKind::Namespace);
        self.report(
            node,
            if is_namespace { Code::CannotResolveName } else { Code::TypeAsValue },
            format!("`{name}` is a type, so it does not exist when the program runs."),
        );
        Type::ANY
    }

    fn is_in_typeof(&self, node: NodeId) -> bool {
        let outer = self
            .module
            .bindings
            .ancestors(node)
            .find(|&it| !matches!(self.tree[it], Node::Member { .. } | Node::Identifier { .. }));
        outer.is_some_and(|it| matches!(self.tree[it], Node::TypeofType { .. }))
    }

    pub(super) fn read_global(&mut self, node: NodeId, name: Name) -> Type {
        match name {
            names::UNDEFINED => return Type::VOID,
            names::ARGUMENTS if self.enclosing_function(node).is_some() => {
                return if self.policy.infers
                    && matches!(self.parent_node(node), Node::Member { property, .. } if self.tree.name(property).is_some_and(|it| it.as_str() != "callee"))
                {
                    self.types.array(Type::ANY)
                } else {
                    Type::ANY
                };
            }
            names::EXPORTS if self.policy.infers => return self.own_exports(node),
            names::MODULE if self.policy.infers => return self.own_module(node),
            names::REQUIRE if self.policy.infers => return Type::ANY,
            _ => {}
        }
        match self.global(name, Meaning::Value) {
            Some(entity) if self.is_type_only(entity) && !self.policy.infers => self.type_as_value(node, name),
            Some(entity) => self.entity_value(entity),

            None if self.policy.infers => self.unknown_name(node, name),
            None => {
                self.report(node, Code::CannotResolveName, format!("Cannot find the name `{name}`."));
                Type::ANY
            }
        }
    }

    /// What the writes and tests before a read make of it, if any reach it.
    pub(super) fn refined(&mut self, read: NodeId) -> Option<Type> {
        let value = self.host.values.reaching(read)?;
        let value = self.start_of_tested_run(read, value).unwrap_or(value);
        Some(self.value_type(value))
    }

    /// The annotation on the declaration that a `Binding` stands in.
    pub(super) fn annotation_over(&self, binding: NodeId) -> Option<NodeId> {
        let is_pattern = |&node: &NodeId| {
            matches!(
                self.tree[node],
                Node::ObjectPattern { .. }
                    | Node::ArrayPattern { .. }
                    | Node::DefaultPattern { .. }
                    | Node::RestPattern { .. }
                    | Node::Property { .. }
                    | Node::Binding { .. }
            )
        };
        match self.tree[self.module.bindings.ancestors(binding).find(|it| !is_pattern(it))?] {
            Node::Declarator { annotation, .. } | Node::Param { annotation, .. } | Node::Catch { annotation, .. } => {
                annotation
            }
            _ => None,
        }
    }

    /// Whether writes add to a variable's type, and need not fit it.
    pub(super) fn is_open_variable(&self, id: SymbolId) -> bool {
        let symbol = self.module.bindings.symbol(id);
        self.policy.infers
            && symbol.flags.contains(SymbolFlags::REASSIGNED)
            && symbol.kind != SymbolKind::Import
            && self.annotation_over(symbol.declarations[0]).is_none()
    }

    /// The type that a symbol has wherever nothing more is known: the paper's erasure.
    pub(super) fn general_type(&mut self, id: SymbolId) -> Type {
        let symbol = self.module.bindings.symbol(id);
        let binding = symbol.declarations[0];
        if self.is_open_variable(id) && !matches!(symbol.kind, SymbolKind::Function | SymbolKind::Class) {
            return self.remembered(binding, Self::shared_var);
        }
        self.remembered(binding, |checker| match symbol.kind {
            _ if checker.is_open_variable(id) => Type::ANY,
            SymbolKind::Const => {
                let value = checker.declared_by_pattern(id, binding);
                let value = checker.settle(value);
                checker.with_statics(value, local(binding))
            }
            SymbolKind::Param | SymbolKind::CatchParam => {
                let value = checker.pattern_value(binding);
                checker.widen(value)
            }
            SymbolKind::Var | SymbolKind::Let if checker.annotation_over(binding).is_some() => {
                checker.pattern_value(binding)
            }
            SymbolKind::Var | SymbolKind::Let => checker.provided_type(id),
            _ => match checker.entity(LOCAL, binding, Meaning::Value) {
                Some(Entity::Declared(site)) => checker.declared_value(site),
                Some(entity) => checker.entity_value(entity),
                None => Type::ANY,
            },
        })
    }

    fn declared_by_pattern(&mut self, id: SymbolId, binding: NodeId) -> Type {
        let starts_empty =
            self.module.bindings.symbol(id).flags.contains(SymbolFlags::EMPTY_ARRAY) && !self.policy.infers;
        if starts_empty && self.annotation_over(binding).is_none() {
            self.provided_type(id)
        } else {
            self.pattern_value(binding)
        }
    }

    /// The type that an unannotated variable's first writes give it.
    fn provided_type(&mut self, id: SymbolId) -> Type {
        let symbol = self.module.bindings.symbol(id);
        let providers = self.module.bindings.providers(self.tree, id);
        let mut writes = &providers.writes[..];
        let mut types = TypeList::new();
        if symbol.flags.contains(SymbolFlags::EMPTY_ARRAY) && !self.policy.infers {
            writes = writes.get(1..).unwrap_or_default();
            let elements: TypeList = providers.elements.iter().map(|&element| self.provided_element(element)).collect();
            if elements.is_empty() && writes.is_empty() {
                self.report(
                    symbol.declarations[0],
                    Code::MissingEmptyArrayAnnot,
                    "Nothing tells what this empty array holds. Annotate it.",
                );
                return self.types.array(Type::NEVER);
            }
            if !elements.is_empty() {
                let element = self.types.union(&elements);
                types.push(self.types.array(element));
            }
        }
        for &write in writes {
            let value = self.pattern_value(write);
            let value = self.widen_elements(value);
            types.push(self.widen(value));
        }
        if types.is_empty() { Type::ANY } else { self.types.union(&types) }
    }

    fn provided_element(&mut self, element: NodeId) -> Type {
        let ty = match self.tree[element] {
            Node::Spread { argument } => {
                let spread = self.expression(argument, None);
                self.iterate(spread, false, argument)
            }
            _ => self.expression(element, None),
        };
        self.widen(ty)
    }

    pub(super) fn value_type(&mut self, id: ValueId) -> Type {
        match self.host.value_types[id.0 as usize] {
            Some(IN_PROGRESS) => return Type::ANY,
            Some(known) => return known,
            None => {}
        }
        let value = self.host.values.value(id);
        if let Value::General(symbol) = value {
            return self.captured_type(symbol);
        }
        if let Value::LoopHead { entry, back } = value {
            // Pearce: a variable stands for the loop's head, so the body is typed once, whatever it builds.
            let head = self.unbounded_var();
            self.host.value_types[id.0 as usize] = Some(head);
            self.host.loop_edges.extend([(entry, head), (back, head)]);
            return head;
        }
        self.types.meter.step();
        self.host.value_types[id.0 as usize] = Some(IN_PROGRESS);
        let mut ty = self.evaluate_value(value);
        if ty.has_var() {
            ty = self.gather_vars(ty);
        }
        // An unknown function is of no more use than an unknown value, and its errors have another code than Flow gives.
        if let (Kind::Unknown(facts), Value::Refined { value: before, .. }) = (self.kind(ty), value)
            && facts.contains(crate::types::Unknown::FUNCTION)
            && self.host.values.is_indirect(id)
        {
            ty = self.value_type(before);
        }
        self.host.value_types[id.0 as usize] = Some(ty);
        ty
    }

    /// Lets what enters each loop, and what comes round again, flow to its head.
    pub(super) fn close_loops(&mut self, kept: usize) {
        while self.host.loop_edges.len() > kept
            && let Some((value, head)) = self.host.loop_edges.pop()
        {
            let ty = self.joining_type(value);
            self.flow_into(ty, head, self.tree.root);
        }
    }

    fn evaluate_value(&mut self, value: Value) -> Type {
        match value {
            Value::Unreachable => Type::NEVER,
            Value::General(symbol) => self.general_type(symbol),
            Value::Uninitialized(symbol) if self.is_provided_by_closure(symbol) => self.general_type(symbol),
            Value::Uninitialized(_) => Type::VOID,
            Value::Undeclared(_) | Value::LoopHead { .. } => Type::ANY,
            Value::Write(target) => self.written_type(target),
            Value::Read(node) => match self.tree[node] {
                Node::Property { .. } => self.property_value(node),
                Node::ObjectPattern { .. } | Node::ArrayPattern { .. } => self.pattern_value(node),
                Node::Member { .. } | Node::Index { .. } => self.link(node, None).ty,
                _ => self.expression(node, None),
            },
            Value::Join(one, other) => self.joined_type(one, other),
            Value::Refined { value, predicate, holds } if let Some(ty) = self.after_run(value, predicate, holds) => ty,
            Value::Refined { value, predicate, holds } => {
                let ty = self.value_type(value);
                if let Predicate::Matches(pattern) = self.host.values.predicate(predicate) {
                    return self.filter_by_pattern(ty, pattern, holds);
                }
                match self.test_of(predicate) {
                    Some(test) => self.filter(ty, test, holds),
                    None if self.policy.infers => self.after_unannotated_test(ty, predicate, holds),
                    None => ty,
                }
            }
            Value::AfterCall { value, call, symbol } => {
                let (before, general) = (self.joining_type(value), self.closure_writes(symbol));
                self.after_call(before, symbol, general, call)
            }
            Value::Sibling { binding, source } => self.sibling_type(binding, source),
        }
    }

    /// What a variable or path holds just after a write.
    pub(super) fn written_type(&mut self, target: NodeId) -> Type {
        let symbol = self.module.bindings.symbol_of(target);
        if let (Node::Binding { .. }, Some(id)) = (self.tree[target], symbol) {
            let symbol = self.module.bindings.symbol(id);
            let is_variable =
                matches!(symbol.kind, SymbolKind::Var | SymbolKind::Let | SymbolKind::Param | SymbolKind::CatchParam);
            let starts_empty = symbol.flags.contains(SymbolFlags::EMPTY_ARRAY) && !self.policy.infers;
            let is_repeated = symbol.declarations[0] != target && !self.policy.infers && !self.is_provider(target);
            if !is_variable
                || starts_empty
                || is_repeated
                || self.is_provided_by_closure(id)
                || self.annotation_over(target).is_some()
            {
                return self.general_type(id);
            }
        }
        let value = self.pattern_value(target);
        if !value.is_fresh() || self.is_provider(target) {
            return self.settle(value);
        }
        let Some(declared) = self.target_type(target) else { return self.settle(value) };
        // An object or array literal has the type of the place that it was written for.
        self.map_members(value, |checker, member| {
            if !member.is_fresh() || checker.is_primitive(member) || matches!(checker.kind(member), Kind::Function(_)) {
                return checker.settle(member);
            }
            let fitting = checker.members(declared).into_iter().find(|&it| {
                it != Type::UNKNOWN && !(it.is_any() && checker.policy.infers) && checker.is_subtype(member, it)
            });
            fitting.unwrap_or_else(|| checker.settle(member))
        })
    }

    /// Whether a nested function gives a variable its type. Any call may then have replaced its first value.
    fn is_provided_by_closure(&self, id: SymbolId) -> bool {
        let symbol = self.module.bindings.symbol(id);
        symbol.flags.contains(SymbolFlags::ASSIGNED_BY_CLOSURE) && !self.policy.infers && {
            let home = self.enclosing_function(symbol.declarations[0]);
            self.module
                .bindings
                .providers(self.tree, id)
                .writes
                .iter()
                .any(|&write| self.enclosing_function(write) != home)
        }
    }

    /// Whether a write is one that decides its variable's type.
    pub(super) fn is_provider(&self, target: NodeId) -> bool {
        let Some(id) = self.module.bindings.symbol_of(target) else { return false };
        let symbol = self.module.bindings.symbol(id);
        self.is_open_variable(id)
            || (matches!(symbol.kind, SymbolKind::Var | SymbolKind::Let)
                && self.annotation_over(symbol.declarations[0]).is_none()
                && self.module.bindings.providers(self.tree, id).writes.contains(&target))
    }

    /// A predicate with its operands' types; none if it tells nothing.
    pub(super) fn test_of(&mut self, predicate: PredicateId) -> Option<Test<'a>> {
        Some(match self.host.values.predicate(predicate) {
            Predicate::Truthy => Test::Truthy,
            Predicate::Nullish => Test::Nullish,
            Predicate::Null => Test::Null,
            Predicate::Undefined => Test::Undefined,
            Predicate::TypeOf(tag) => Test::TypeOf(tag),
            Predicate::IsArray => Test::IsArray,
            Predicate::HasKey(name) => Test::HasKey(name),
            Predicate::Equals(other) => Test::Equals(self.expression(other, None)),
            Predicate::InstanceOf(class) => {
                let class = self.expression(class, None);
                let class = self.upper_bound(class);
                match self.instance_of_class(class) {
                    Some(instance) => Test::InstanceOf(instance),
                    None => {
                        let made = self.map_members(class, |checker, member| {
                            checker.instance_of_class(member).unwrap_or_else(|| checker.constructed_type(member))
                        });
                        Test::Is { ty: made, one_sided: true }
                    }
                }
            }
            Predicate::Property { name, test, optional } => {
                let test = self.test_of(test)?;
                Test::Property { name, test: self.types.arena.alloc(test), optional }
            }
            Predicate::Guard { call, argument } => {
                self.expression(call, None);
                let guard = self.host.guards.get(&call).filter(|guard| guard.subject == argument)?;
                let may_skip = matches!(self.tree[call], Node::Call { flags, .. } if flags.intersects(Flags::OPTIONAL | Flags::IN_CHAIN));
                Test::Is { ty: guard.ty, one_sided: guard.one_sided || may_skip }
            }
            Predicate::Claimed { call, claim } => return self.claimed_test(call, claim),
            Predicate::Matches(_) => return None,
        })
    }
}
