//! Subtyping of what is known by its declaration: instances, classes, opaque types and enums.

use super::Step;
use crate::signature::{Dialect, Site};
use crate::solve::ancestry::Ancestry;
use crate::solve::{Builtin, Host, Solver, member_flags};
use crate::syntax::{Flags, Node};
use crate::types::{Function, FunctionFlags, Kind, Type, TypeList};

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub(super) fn relate_nominal(&mut self, found: Type, expected: Type) -> bool {
        match (self.kind(found), self.kind(expected)) {
            (_, Kind::Instance(site, wanted)) => self.relate_to_instance(found, site, wanted, expected),
            (Kind::Instance(..), Kind::Array { element, readonly }) => {
                let site = self.builtins.site(if readonly { Builtin::ReadonlyArray } else { Builtin::Array });
                site.is_some_and(|site| self.relate_to_instance(found, site, &[element], expected))
            }
            (Kind::Class(_) | Kind::GenericClass(_), Kind::Class(_) | Kind::GenericClass(_)) => self
                .instance_of_class(found)
                .zip(self.instance_of_class(expected))
                .is_some_and(|(one, other)| self.relate(one, other)),
            (Kind::Object(_) | Kind::Instance(..), Kind::Class(instance))
                if !self.construct_signatures(found).is_empty() =>
            {
                let made = self.constructed_type(found);
                self.relate(made, instance)
            }
            // Old code writes its classes as functions, but none of them is a built-in class such as `Boolean`.
            (Kind::Function(_), Kind::Class(instance)) => match self.shape(instance) {
                Kind::Any(_) => true,
                kind => self.policy.infers && kind.site().is_none_or(|site| !self.module_of(site.file).is_builtin),
            },
            (Kind::EnumMember(one, _), Kind::EnumValue(other)) => self.same_site(one, other),
            (Kind::EnumValue(_) | Kind::EnumMember(..) | Kind::AnyEnumValue(_), Kind::AnyEnumValue(wanted)) => {
                let representation = self.representation_of(found);
                self.relate(representation, wanted)
            }
            (Kind::EnumObject(one), Kind::EnumObject(other)) => self.relate(one, other),
            (_, Kind::Namespace(site)) => {
                let object = self.namespace_object(site);
                self.relate(found, object)
            }
            _ => false,
        }
    }

    fn relate_to_instance(&mut self, found: Type, site: Site, wanted: &[Type], expected: Type) -> bool {
        let is_primitive = self.is_primitive(found);
        if !is_primitive {
            match self.arguments_for(found, site) {
                Some(args)
                    if !self.is_interface(site)
                        || matches!(self.kind(found), Kind::Instance(own, _) if self.same_site(own, site)) =>
                {
                    let is_structural =
                        self.is_interface(site) && self.module_of(site.file).dialect == Dialect::TypeScript;
                    if !is_structural {
                        return self.relate_arguments(site, &args, wanted);
                    }
                    if args.iter().zip(wanted).all(|(&arg, &wanted)| self.relate_quietly(arg, wanted)) {
                        return true;
                    }
                }
                Some(args) if self.relate_arguments_quietly(site, &args, wanted) => return true,
                _ => {}
            }
        }
        if !self.is_interface(site) {
            return false;
        }
        let is_text = self.policy.infers && self.primitive_of(found) == Type::STRING;
        if self.is_builtin(site, Builtin::Iterable)
            && let Some(element) = if is_text { Some(Type::STRING) } else { self.element_type(found) }
        {
            return self.relate_at(Step::Elements, [None; 2], element, wanted[0]);
        }
        self.all_properties(expected, found).is_some_and(|object| self.relate_to_object(found, object, expected))
    }

    /// The arguments that a type gives to one of its ancestors. An untyped ancestor may be any class.
    pub fn arguments_for(&mut self, ty: Type, ancestor: Site) -> Option<TypeList> {
        let mut ancestry = Ancestry::of(ty);
        while let Some(next) = ancestry.next() {
            let next = self.resolve(next);
            if next.is_any() && !self.is_interface(ancestor) {
                return Some(self.type_param_nodes(ancestor).iter().map(|_| Type::ANY).collect());
            }
            let Some((site, args)) = self.instance_view(next) else { continue };
            if self.same_site(site, ancestor) {
                return Some(args);
            }
            ancestry.pending.extend(self.supertypes(site, &args));
            if self.is_interface(ancestor) {
                ancestry.pending.extend(self.implemented(site, &args));
            }
        }
        None
    }

    pub(super) fn relate_arguments(&mut self, site: Site, found: &[Type], expected: &[Type]) -> bool {
        let is_loose = self.module_of(site.file).dialect == Dialect::TypeScript;
        self.all(found.iter().zip(expected).enumerate(), |solver, (at, (&arg, &wanted))| {
            let step = Step::TypeArgument(at as u32);
            match solver.variance_of(site, at) {
                Flags::COVARIANT => solver.relate_at(step, [None; 2], arg, wanted),
                Flags::CONTRAVARIANT => solver.relate_at(step, [None; 2], wanted, arg),
                _ if is_loose => solver.relate_quietly(arg, wanted) || solver.relate_at(step, [None; 2], wanted, arg),
                _ => solver.equate_at(step, [None; 2], arg, wanted),
            }
        })
    }

    fn relate_arguments_quietly(&mut self, site: Site, found: &[Type], expected: &[Type]) -> bool {
        self.quietly(|solver| solver.relate_arguments(site, found, expected))
    }

    /// Two uses of one alias tell its arguments directly, even those that its body ignores or hides in an operator.
    pub(super) fn relate_same_alias(&mut self, found: Type, expected: Type) -> bool {
        let Kind::Alias(site, args) = self.kind(found) else { return false };
        let wanted = match self.kind(expected) {
            Kind::Union(members) => members,
            _ => std::slice::from_ref(&expected),
        };
        wanted.iter().any(|&it| matches!(self.kind(it), Kind::Alias(other, wanted) if self.same_site(site, other) && self.relate_arguments_quietly(site, args, wanted)))
    }

    /// Whether a static method, which needs its class as `this`, is taken for a plain function.
    pub(super) fn unbinds_static(&self, function: &Function<'_>, wanted: &Function<'_>) -> bool {
        function.flags.contains(FunctionFlags::METHOD)
            && !wanted.flags.contains(FunctionFlags::METHOD)
            && function.origin.and_then(|it| self.parent_of(it)).is_some_and(|method| {
                self.follows_flow(method.file) && member_flags(self.node_at(method)).contains(Flags::STATIC)
            })
    }

    /// What may stand for an opaque type: its definition, inside its own file, and its lower bound anywhere.
    pub(super) fn relate_opaque(&mut self, found: Type, expected: Type) -> bool {
        let Kind::Opaque(site, args) = self.kind(expected) else { return false };
        let Node::OpaqueType { lower, hidden, .. } = self.node_at(site) else { return false };
        hidden.filter(|_| self.sees_into(site)).or(lower).is_some_and(|visible| {
            let visible = self.applied_annotation(site, args, visible);
            self.relate_quietly(found, visible)
        })
    }
}
