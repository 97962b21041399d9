//! Whether a class or interface fits what it extends and implements.

use crate::check::Checker;
use crate::diagnostic::Code;
use crate::solve::{Demand, is_munged, member_flags};
use crate::source::{Name, names};
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{
    Function, FunctionFlags, Kind, LOCAL, Object, ObjectFlags, Prop, PropFlags, Substitution, Type, local,
};

impl Checker<'_> {
    pub(super) fn check_inheritance(&mut self, class: NodeId) {
        let site = local(class);
        let (Node::Class { heritage, .. } | Node::Interface { heritage, .. }) = self.tree[class] else { return };
        for &clause in self.tree.list(heritage) {
            let Node::Heritage { target, flags, .. } = self.tree[clause] else { continue };
            let inherited = self.heritage_type(local(clause));
            let inherited = self.resolve(inherited);
            match self.kind(inherited) {
                _ if flags.contains(Flags::IMPLEMENTS) => self.check_implements(class, inherited, target),
                _ if flags.contains(Flags::MIXINS) => {}
                _ if !self.is_interface(site) => {
                    self.check_extended_expression(target);
                    self.check_overrides(class, inherited, false);
                    self.check_overrides(class, inherited, true);
                }
                Kind::Union(members) | Kind::Intersection(members) => {
                    members.iter().for_each(|&member| self.check_interface_base(class, member, target));
                }
                _ => self.check_interface_base(class, inherited, target),
            }
        }
    }

    fn check_interface_base(&mut self, interface: NodeId, base: Type, target: NodeId) {
        let base = self.resolve(base);
        if (self.is_primitive(base) && !base.is_nullish())
            || matches!(self.kind(base), Kind::Object(object) if !object.flags.contains(ObjectFlags::INTERFACE))
        {
            let message = format!("Cannot extend `{}`, which is no interface or class.", self.print(base));
            self.report(target, Code::IncompatibleUse, message);
        } else {
            self.check_overrides(interface, base, false);
        }
    }

    fn check_extended_expression(&mut self, target: NodeId) {
        match self.tree[target] {
            Node::Member { object, .. } => self.check_extended_expression(object),
            Node::Identifier { .. } | Node::Cast { .. } | Node::Null | Node::This => {}
            _ => self.report(target, Code::InvalidExtends, "A class can extend only a name, a property or a cast."),
        }
    }

    pub(super) fn check_inline_interface(&mut self, interface: NodeId) {
        if matches!(self.tree[interface], Node::Interface { heritage, .. } if !heritage.is_empty()) {
            self.check_inheritance(interface);
        }
    }

    fn is_private(&self, name: Name) -> bool {
        name.as_str().starts_with('#') || (self.module.munges_underscores && is_munged(name))
    }

    fn check_overrides(&mut self, class: NodeId, inherited: Type, is_static: bool) {
        if inherited.is_any() {
            return;
        }
        let this = self.this_type(local(class));
        let [owner, receiver] =
            [inherited, this].map(|it| if is_static { self.types.intern(Kind::Class(it)) } else { it });
        for &listed in self.listed_members(local(class), is_static).props {
            if self.is_private(listed.name) || listed.name == names::CONSTRUCTOR {
                continue;
            }
            let wanted =
                self.look_up(owner, receiver, listed.name).or_else(|| self.universal_member(owner, listed.name));
            if let Some(wanted) = wanted.filter(|it| !it.ty.is_any()) {
                let own = self.realize(listed, &Substitution::new());
                self.check_override(class, own, wanted);
            }
        }
    }

    fn check_implements(&mut self, class: NodeId, interface: Type, target: NodeId) {
        let is_interface = match self.kind(interface) {
            Kind::Any(_) => return,
            Kind::Instance(site, _) => self.is_interface(site),
            Kind::Object(object) => object.flags.contains(ObjectFlags::INTERFACE),
            kind => matches!(kind, Kind::Intersection(_)),
        };
        let (instance, this) = (self.own_instance(local(class)), self.this_type(local(class)));
        let Some(wanted) = self.all_properties(interface, this).filter(|_| is_interface) else {
            let message = format!("`{}` is not an interface, so it cannot be implemented.", self.print(interface));
            return self.report(target, Code::CannotImplement, message);
        };
        let heading = self.class_heading(class);
        for &prop in wanted.props {
            match self.look_up(instance, this, prop.name).or_else(|| self.find_member(instance, prop.name)) {
                Some(own) => self.check_override(class, own, prop),
                None if prop.is_optional() || self.is_private(prop.name) => {}
                None => {
                    let message =
                        format!("This class lacks `{}`, which `{}` requires.", prop.name, self.print(interface));
                    self.report_related(
                        heading,
                        Code::IncompatibleType,
                        message,
                        &[(prop.origin, "It is required here.")],
                    );
                }
            }
        }
        if wanted.call.is_some() {
            let unnamed = self.types.object(Object { props: &[], indexer: None, ..*wanted });
            self.require(instance, unnamed, class, Demand::Override(None));
        }
    }

    fn class_heading(&self, class: NodeId) -> NodeId {
        match self.tree[class] {
            Node::Class { name: Some(name), .. } | Node::Interface { name: Some(name), .. } => name,
            _ => class,
        }
    }

    /// A member that gives out too much is blamed itself. One that takes in too little is its class's fault.
    fn check_override(&mut self, class: NodeId, own: Prop, wanted: Prop) {
        let is_method = own.flags.contains(PropFlags::METHOD);
        let ty = if is_method { self.without_receiver(own.ty) } else { own.ty };
        let own = Prop { ty, flags: own.flags - PropFlags::METHOD, ..own };
        let read_only = Prop { flags: wanted.flags | PropFlags::READONLY, write: None, ..wanted };
        let reported = self.diagnostics.len();
        if wanted.is_readable() && !self.require_member(own, read_only, class) {
            return self.blame_whole_method(own, wanted, reported);
        }
        if wanted.is_writable() {
            self.require_member(own, wanted, self.class_heading(class));
        }
        if is_method && !wanted.flags.contains(PropFlags::METHOD) && matches!(self.shape(wanted.ty), Kind::Function(_))
        {
            let at = own.origin.filter(|it| self.parent_of(*it) == Some(local(class)));
            let message =
                format!("The method `{}` cannot stand for a function property, as it would lose its `this`.", own.name);
            self.report(at.map_or(self.class_heading(class), |it| it.node), Code::MethodUnbinding, message);
        }
    }

    /// Flow blames a method, and not its parameter, for an argument that it lacks or a fault inside a structured type.
    fn blame_whole_method(&mut self, own: Prop, wanted: Prop, reported: usize) {
        let (Kind::Function(method), Kind::Function(overridden)) = (self.shape(own.ty), self.shape(wanted.ty)) else {
            return;
        };
        let Some(member) = own.origin.filter(|it| it.file == LOCAL) else { return };
        let Node::Method { key, .. } = self.node_at(member) else { return };
        for (at, param) in method.params.iter().enumerate() {
            let is_structured =
                self.members(param.ty).iter().any(|&it| matches!(self.kind(it), Kind::Object(_) | Kind::Function(_)));
            if let Some(origin) = param.origin
                && (is_structured || at >= overridden.params.len())
            {
                let (inside, whole) = (self.tree.span(origin.node), self.tree.span(key));
                let faults = self.diagnostics[reported..].iter_mut();
                faults.filter(|it| (inside.start..inside.end).contains(&it.span.start)).for_each(|it| it.span = whole);
            }
        }
    }

    /// A method's `this` is checked against its own class, and not against the method that it overrides.
    fn without_receiver(&mut self, method: Type) -> Type {
        match self.kind(method) {
            Kind::Function(function) => {
                self.types.function(Function { this: None, flags: function.flags - FunctionFlags::METHOD, ..*function })
            }
            Kind::Intersection(overloads) => {
                let overloads: Vec<Type> = overloads.iter().map(|&it| self.without_receiver(it)).collect();
                self.types.intersection(&overloads)
            }
            _ => method,
        }
    }

    fn require_member(&mut self, own: Prop, wanted: Prop, at: NodeId) -> bool {
        let [own, wanted] = [own, wanted].map(|prop| {
            self.types.object(Object { props: &[prop], flags: ObjectFlags::INTERFACE, ..Object::default() })
        });
        self.require(own, wanted, at, Demand::Override(None))
    }

    /// A declared class's field must fit the method or accessor of its name that it hides.
    pub(super) fn check_shadowing(&mut self, members: &[NodeId]) {
        let Some(class) = members.first().and_then(|&it| self.parent(it)) else { return };
        let listed = self.listed_members(local(class), false);
        for &member in members {
            let flags = member_flags(self.tree[member]);
            if (matches!(self.tree[member], Node::Method { .. }) || flags.contains(Flags::METHOD))
                && !flags.contains(Flags::STATIC)
                && let Some(hidden) = self.member_outline(local(member))
                && let Some(field) = listed.prop(hidden.name).filter(|it| !it.flags.contains(PropFlags::PROTO))
            {
                let hidden = Prop { ty: self.member_value(local(member)), ..hidden };
                let field = self.realize(field, &Substitution::new());
                self.require_member(field, hidden, class);
            }
        }
    }
}
