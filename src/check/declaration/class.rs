//! The members of classes and interfaces.

use rustc_hash::FxHashMap;

use crate::check::Checker;
use crate::diagnostic::{Code, Diagnostic};
use crate::solve::{Demand, member_flags};
use crate::source::{Name, Span, names};
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Kind, LOCAL, Type, local};

const ACCESSOR: Flags = Flags::GETTER.union(Flags::SETTER);

impl Checker<'_> {
    /// The type of a field that has no annotation.
    pub(in crate::check) fn field_type(&mut self, field: NodeId) -> Type {
        let Node::Field { key, value, .. } = self.tree[field] else { return Type::ANY };
        self.remembered(field, |checker| match value {
            _ if checker.policy.infers => checker.first_value_of_field(field),
            Some(value) if checker.shows_its_type(value) => {
                let ty = checker.root_expression(value);
                checker.widen(ty)
            }
            _ => {
                checker.report(key, Code::MissingLocalAnnot, "This field needs an annotation.");
                Type::ANY
            }
        })
    }

    pub fn shows_its_type(&self, value: NodeId) -> bool {
        matches!(
            self.tree[value],
            Node::Number { .. }
                | Node::String { .. }
                | Node::Boolean { .. }
                | Node::BigInt { .. }
                | Node::RegExp
                | Node::Function { .. }
        )
    }

    pub(in crate::check) fn check_class_body(&mut self, class: NodeId) {
        let tree = self.tree;
        let (Node::Class { type_params, heritage, members, .. }
        | Node::Interface { type_params, heritage, members, .. }) = tree[class]
        else {
            return;
        };
        self.check_type_params(tree.list(type_params));
        for &clause in tree.list(heritage) {
            self.heritage_type(local(clause));
        }
        for is_static in [false, true] {
            self.listed_members(local(class), is_static);
        }
        for &member in tree.list(members) {
            if self.policy.infers || !self.has_illegal_key(member) {
                self.check_member(member);
            }
        }
    }

    fn check_member(&mut self, member: NodeId) {
        match self.tree[member] {
            Node::Field { annotation, value, .. } => {
                let declared = self.member_value(local(member));
                let Some(value) = value else { return };
                let found = self.root_expression(value);
                match annotation {
                    Some(at) => _ = self.require(found, declared, value, Demand::Assignment(Some(local(at)))),
                    None => self.require_result_annotation(value),
                }
            }
            Node::Method { key, function, flags } => {
                self.expression(function, None);
                if self.tree.name(key) != Some(names::CONSTRUCTOR) && !flags.contains(Flags::SETTER) {
                    self.require_result_annotation(function);
                }
            }
            Node::Indexer { .. } if self.indexer_name(local(member)).is_some() => _ = self.member_value(local(member)),
            Node::StaticBlock { body } => self.statement(body),
            _ => {}
        }
    }

    fn require_result_annotation(&mut self, function: NodeId) {
        if !self.policy.infers && self.lacks_result_annotation(function) {
            self.report_missing_result(function);
        }
    }

    /// Whether only a function's body tells what it returns.
    pub(super) fn lacks_result_annotation(&self, function: NodeId) -> bool {
        self.function_node(function).is_some_and(|parts| {
            parts.returns.is_none()
                && parts.flags.intersects(Flags::RETURNS_VALUE | Flags::GENERATOR)
                && !parts.flags.contains(Flags::COMPONENT)
        })
    }

    /// Where a function's result annotation would stand.
    pub(super) fn result_span(&self, function: NodeId) -> Span {
        let Node::Function { signature, .. } = self.tree[function] else { return self.tree.span(function) };
        let end = self.tree.span(signature).end;
        Span::new(end.saturating_sub(1), end)
    }

    pub(in crate::check) fn report_missing_result(&mut self, function: NodeId) {
        let message = "This function needs an annotation on its result.";
        self.diagnostics.push(Diagnostic::new(Code::MissingLocalAnnot, self.result_span(function), message));
    }

    pub(super) fn review_class(&mut self, class: NodeId, members: &[NodeId]) {
        match self.tree[class] {
            Node::Interface { name: None, .. } => return self.check_inline_interface(class),
            Node::Class { flags, .. } if !flags.contains(Flags::DECLARE) => self.check_duplicates(members),
            Node::Class { .. } => self.check_shadowing(members),
            _ => {}
        }
        for &member in members {
            if let Node::Method { key, function, flags } = self.tree[member] {
                self.check_this_param(class, function, flags.contains(Flags::STATIC));
                if self.tree.name(key) == Some(names::CONSTRUCTOR) && !flags.contains(Flags::STATIC) {
                    self.check_constructor_result(function);
                }
            }
        }
        self.check_inheritance(class);
        self.check_merged(class);
    }

    fn check_duplicates(&mut self, members: &[NodeId]) {
        let mut seen = FxHashMap::<(Name, bool), (NodeId, Flags)>::default();
        for &member in members {
            let (Node::Field { key, flags, .. } | Node::Method { key, flags, .. }) = self.tree[member] else {
                continue;
            };
            let Some(name) = self.key_name(LOCAL, key).filter(|_| !self.has_illegal_key(member)) else { continue };
            let roles = if flags.intersects(ACCESSOR) { flags & ACCESSOR } else { ACCESSOR };
            let (first, taken) = seen.entry((name, flags.contains(Flags::STATIC))).or_insert((key, Flags::empty()));
            if taken.intersects(roles) {
                let message = format!("This class already has a member `{name}`.");
                self.report_related(
                    key,
                    Code::DuplicateClassMember,
                    message,
                    &[(Some(local(*first)), "It is declared here.")],
                );
            } else {
                *taken |= roles;
            }
        }
    }

    fn check_constructor_result(&mut self, function: NodeId) {
        let Some(parts) = self.function_node(function).filter(|it| it.body.is_some()) else { return };
        if let Some(annotation) = parts.returns {
            let declared = self.annotation(LOCAL, annotation);
            self.require(declared, Type::VOID, annotation, Demand::Return(None));
            return;
        }
        for &statement in self.host.values.returns(function) {
            if let Node::Return { argument: Some(argument) } = self.tree[statement] {
                let found = self.root_expression(argument);
                self.require(found, Type::VOID, argument, Demand::Return(None));
            }
        }
    }

    /// The prototype of a class or function can be read, but not replaced.
    pub(super) fn review_prototype_write(&mut self, target: NodeId) {
        let Node::Member { object, property, .. } = self.tree[target] else { return };
        let Some(owner) = self.host.node_types[object].filter(|_| self.tree.name(property) == Some(names::PROTOTYPE))
        else {
            return;
        };
        for member in self.bounded_members(owner) {
            let is_fixed = match self.kind(member) {
                Kind::Function(_) => self.declared_member(member, names::PROTOTYPE).is_none(),
                kind => matches!(kind, Kind::Class(_) | Kind::GenericClass(_)),
            };
            if is_fixed {
                return self.report(
                    property,
                    Code::PropMissing,
                    "The `prototype` of a class or function cannot be replaced.",
                );
            }
        }
    }

    /// A private name means the member of the nearest class around that declares it, and no other of that spelling.
    pub(super) fn review_private_access(&mut self, object: NodeId, property: NodeId) {
        let tree = self.tree;
        let (Some(name), Some(owner)) = (tree.name(property), self.host.node_types[object]) else { return };
        let classes: Vec<_> = self.climber.around(property, |it| matches!(it, Node::Class { .. })).collect();
        let declares = |&class: &NodeId| {
            [false, true].into_iter().any(|it| self.listed_members(local(class), it).prop(name).is_some())
        };
        let Some(class) = classes.into_iter().find(declares) else { return };
        for member in self.bounded_members(owner) {
            let Some(found) = self.declared_member(member, name).and_then(|it| it.origin) else { continue };
            let instance = self.instance_of_class(member).unwrap_or(member);
            let instance = self.upper_bound(instance);
            if matches!(self.kind(instance), Kind::Instance(..)) && self.arguments_for(instance, local(class)).is_none()
            {
                let kind = if member_flags(self.node_at(found)).contains(Flags::STATIC) { "static " } else { "" };
                let message = format!("The {kind}`{name}` of `{}` is private to another class.", self.print(instance));
                self.report(property, Code::PropMissing, message);
            }
        }
    }
}
