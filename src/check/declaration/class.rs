//! The bodies of classes and interfaces, `this` and `super`.

use crate::check::Checker;
use crate::diagnostic::Code;
use crate::solve::{Demand, is_munged, member_flags};
use crate::source::names;
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Kind, LOCAL, Object, ObjectFlags, Prop, PropFlags, Type, local};

impl Checker<'_> {
    /// The function or class member that decides what `this` is at a node.
    fn this_owner(&self, node: NodeId) -> Option<NodeId> {
        self.module.bindings.ancestors(node).find(|&it| match self.tree[it] {
            Node::Function { flags, .. } => !flags.contains(Flags::ARROW),
            Node::Field { .. } | Node::StaticBlock { .. } => true,
            _ => false,
        })
    }

    /// The class that a function or field is a member of, and whether it is static.
    fn class_of(&self, owner: NodeId) -> Option<(NodeId, bool)> {
        let member = if matches!(self.tree[owner], Node::Function { .. }) {
            self.parent(owner).filter(|&it| matches!(self.tree[it], Node::Method { .. }))?
        } else {
            owner
        };
        let class = self.parent(member).filter(|&it| matches!(self.tree[it], Node::Class { .. }))?;
        Some((
            class,
            member_flags(self.tree[member]).contains(Flags::STATIC)
                || matches!(self.tree[member], Node::StaticBlock { .. }),
        ))
    }

    pub(in crate::check) fn this_at(&mut self, node: NodeId) -> Type {
        let Some(owner) = self.this_owner(node) else { return Type::ANY };
        if let Some(annotation) = self.function_node(owner).and_then(|it| it.this_param) {
            return self.annotation(LOCAL, annotation);
        }
        let Some((class, is_static)) = self.class_of(owner) else {
            if let Node::Function { signature, flags, .. } = self.tree[owner]
                && !self.policy.infers
                && !flags.intersects(Flags::METHOD | Flags::COMPONENT)
            {
                self.report(
                    signature,
                    Code::MissingThisAnnot,
                    "This function uses `this`, so it needs a `this` parameter with a type.",
                );
            }
            return Type::ANY;
        };
        let this = self.this_type(local(class));
        if is_static { self.types.intern(Kind::Class(this)) } else { this }
    }

    pub(in crate::check) fn super_at(&mut self, node: NodeId) -> Type {
        let Some((class, is_static)) = self.this_owner(node).and_then(|owner| self.class_of(owner)) else {
            return Type::ANY;
        };
        let params = self.declared_params(local(class));
        let inherited = self
            .supertypes(local(class), params)
            .first()
            .copied()
            .unwrap_or_else(|| self.builtin(crate::solve::Builtin::Object, &[]));
        if inherited.is_any() || matches!(self.parent_node(node), Node::Call { .. }) {
            return inherited;
        }
        if is_static {
            return self.types.intern(Kind::Class(inherited));
        }
        let base = self.this_type(local(class));
        self.types.intern(Kind::Narrowed { base, bound: inherited })
    }

    /// The type of a field that has no annotation.
    pub(in crate::check) fn field_type(&mut self, field: NodeId) -> Type {
        let Node::Field { key, value, .. } = self.tree[field] else { return Type::ANY };
        self.remembered(field, |checker| {
            if checker.policy.infers {
                return Type::ANY;
            }
            if !value.is_some_and(|value| checker.is_self_evident(value)) {
                checker.report(key, Code::MissingLocalAnnot, "This field needs an annotation.");
            }
            let ty = value.map_or(Type::ANY, |value| checker.root_expression(value));
            checker.widen(ty)
        })
    }

    /// Whether an initialiser shows its type with no need to check it.
    fn is_self_evident(&self, value: NodeId) -> bool {
        match self.tree[value] {
            Node::Unary { argument, .. } => self.is_self_evident(argument),
            Node::Number { .. }
            | Node::String { .. }
            | Node::Boolean { .. }
            | Node::BigInt { .. }
            | Node::Null
            | Node::RegExp
            | Node::Template { .. }
            | Node::Function { .. }
            | Node::Cast { .. }
            | Node::AsConst { .. } => true,
            _ => false,
        }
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
            self.check_member(member);
        }
        if !self.policy.infers {
            self.check_inheritance(class);
        }
    }

    fn check_member(&mut self, member: NodeId) {
        match self.tree[member] {
            Node::Field { annotation, value, .. } => {
                let declared = self.member_value(local(member));
                if let Some(value) = value {
                    let found = self.root_expression(value);
                    if annotation.is_some() {
                        self.require(found, declared, value, Demand::Assignment(annotation.map(local)));
                    }
                }
            }
            Node::Method { key, function, flags } => {
                self.expression(function, None);
                let is_constructor = self.tree.name(key) == Some(names::CONSTRUCTOR);
                if let Some(parts) = self
                    .function_node(function)
                    .filter(|_| !self.policy.infers && !is_constructor && !flags.contains(Flags::SETTER))
                    && parts.returns.is_none()
                    && parts.flags.intersects(Flags::RETURNS_VALUE | Flags::GENERATOR)
                {
                    self.report_missing_result(function);
                }
            }
            Node::StaticBlock { body } => self.statement(body),
            _ => {}
        }
    }

    pub(in crate::check) fn report_missing_result(&mut self, function: NodeId) {
        let Node::Function { signature, .. } = self.tree[function] else { return };
        let end = self.tree.span(signature).end;
        let span = crate::source::Span::new(end.saturating_sub(1), end);
        self.diagnostics.push(crate::diagnostic::Diagnostic::new(
            Code::MissingLocalAnnot,
            span,
            "This function needs an annotation on its result.",
        ));
    }

    fn check_inheritance(&mut self, class: NodeId) {
        let site = local(class);
        let (params, this) = (self.declared_params(site), self.this_type(site));
        for inherited in self.supertypes(site, params) {
            self.check_overrides(class, inherited, false);
            if !self.is_interface(site) {
                self.check_overrides(class, inherited, true);
            }
        }
        let instance = self.own_instance(site);
        for interface in self.implemented(site, params) {
            let is_interface = match self.shape(interface) {
                Kind::Any(_) => continue,
                Kind::Instance(site, _) => self.is_interface(site),
                Kind::Object(object) => object.flags.contains(ObjectFlags::INTERFACE),
                kind => matches!(kind, Kind::Intersection(_)),
            };
            match self.all_properties(interface, this).filter(|_| is_interface) {
                Some(wanted) => {
                    let wanted = self.types.object(*wanted);
                    let own = self.types.intern(Kind::Narrowed { base: this, bound: instance });
                    self.require(own, wanted, class, Demand::Override(None));
                }
                None => self.report(
                    class,
                    Code::CannotImplement,
                    format!("`{}` is not an interface, so it cannot be implemented.", self.print(interface)),
                ),
            }
        }
    }

    fn check_overrides(&mut self, class: NodeId, inherited: Type, is_static: bool) {
        let this = self.this_type(local(class));
        let [owner, receiver] =
            [inherited, this].map(|it| if is_static { self.types.intern(Kind::Class(it)) } else { self.resolve(it) });
        for &listed in self.listed_members(local(class), is_static).props {
            let is_private =
                listed.name.as_str().starts_with('#') || (self.module.munges_underscores && is_munged(listed.name));
            if is_private || listed.name == names::CONSTRUCTOR {
                continue;
            }
            let Some(wanted) = self.look_up(owner, receiver, listed.name).filter(|it| !it.ty.is_any()) else {
                continue;
            };
            let own = self.realize(listed, &Default::default());
            let [own, wanted] = [
                Prop { flags: (own.flags - PropFlags::METHOD) | (own.flags & wanted.flags & PropFlags::METHOD), ..own },
                wanted,
            ]
            .map(|prop| {
                self.types.object(Object { props: &[prop], flags: ObjectFlags::INTERFACE, ..Object::default() })
            });
            self.require(own, wanted, class, Demand::Override(None));
        }
    }
}
