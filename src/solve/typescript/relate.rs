//! The rules of assignability that only TypeScript's types have.

use crate::signature::Site;
use crate::solve::subtype::Problem;
use crate::solve::{Host, Solver};
use crate::source::{Name, names};
use crate::syntax::{Flags, Node};
use crate::types::{Kind, Object, ObjectFlags, Param, PropFlags, Type, TypeList};

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// Compares two resolved types; none if the common rules decide.
    pub fn relate_typescript(&mut self, found: Type, expected: Type) -> Option<bool> {
        let (source, target) = (self.kind(found), self.kind(expected));
        let is_structure = matches!(
            source,
            Kind::Object(_)
                | Kind::Instance(..)
                | Kind::Function(_)
                | Kind::Class(_)
                | Kind::GenericClass(_)
                | Kind::Array { .. }
                | Kind::Tuple(_)
        );
        match target {
            Kind::Instance(site, args) if self.is_typescript(site.file) => {
                let is_whole = matches!(source, Kind::Intersection(_) | Kind::Namespace(_));
                if is_structure || is_whole {
                    return self.relate_to_declared(found, site, args, expected);
                }
                if self.primitive_of(found) == Type::STRING && self.is_standard(site, "Iterable") {
                    return Some(self.relate(Type::STRING, args[0]));
                }
                self.refuses_primitive(found, expected).then_some(false)
            }
            Kind::Object(_) if self.is_typescript_object(expected) => {
                self.refuses_primitive(found, expected).then_some(false)
            }
            Kind::Intersection(members) if self.is_primitive(found) => self.relate_to_flavoured(found, members),
            Kind::Object(object) if is_structure && !object.flags.contains(ObjectFlags::INTERFACE) => {
                self.relate_as_object(found, expected)
            }
            Kind::Class(instance)
                if self.is_typescript_object(found) && !self.construct_signatures(found).is_empty() =>
            {
                let constructed = self.constructed_type(found);
                Some(self.relate(constructed, instance))
            }
            _ => None,
        }
    }

    /// Whether a resolved type is an object type, interface or class instance that TypeScript declares.
    pub(super) fn is_typescript_object(&self, ty: Type) -> bool {
        let kind = self.kind(ty);
        matches!(kind, Kind::Object(_) | Kind::Instance(..))
            && kind.site().is_some_and(|it| self.is_typescript(it.file))
    }

    /// Whether a type's methods count among its keys: an interface's do, and in TypeScript a class's too.
    pub fn keeps_methods(&mut self, ty: Type) -> bool {
        match self.shape(ty) {
            Kind::Instance(site, _) => self.is_interface(site) || self.is_typescript(site.file),
            Kind::Intersection(members) => members.iter().any(|&member| {
                let member = self.resolve(member);
                self.is_typescript_object(member)
            }),
            _ => false,
        }
    }

    fn relate_to_declared(&mut self, found: Type, site: Site, args: &[Type], expected: Type) -> Option<bool> {
        if self.is_standard(site, "Function") {
            return Some(!self.call_signatures(found).is_empty() || !self.constructors(found).is_empty());
        }
        if self.is_standard(site, "PromiseLike")
            && let Some(promised) = self.promised(found)
        {
            return Some(self.relate(promised, args[0]));
        }
        if self.is_standard(site, "Iterable") {
            let protocol = *self.supertypes(site, args).first()?;
            return Some(self.relate(found, protocol));
        }
        if self.arguments_for(found, site).is_some() {
            return None;
        }
        if let Some(name) = self.first_missing(found, expected) {
            return Some(self.fail(Problem::Missing(name), found, expected));
        }
        match self.node_at(site) {
            Node::Class { flags, .. } if !flags.contains(Flags::EXACT) => {
                let object = self.all_properties(expected, found)?;
                let structure = self.types.object(*object);
                Some(self.relate(found, structure))
            }
            _ => None,
        }
    }

    /// The DOM's interfaces have hundreds of members. Finding by name that one is missing spares lowering and listing them.
    fn first_missing(&mut self, found: Type, expected: Type) -> Option<Name> {
        let (mut pending, mut seen) = (TypeList::from_slice(&[expected]), Vec::new());
        while let Some(next) = pending.pop() {
            let objects: Vec<_> = match self.shape(next) {
                Kind::Object(object) => vec![object],
                Kind::Instance(site, args) if !seen.contains(&site) => {
                    seen.push(site);
                    pending.extend(self.supertypes(site, args));
                    self.bodies_of(site).into_iter().map(|body| self.listed_members(body, false)).collect()
                }
                _ => continue,
            };
            for prop in objects.into_iter().flat_map(|object| object.props) {
                let is_lacking = !prop.is_optional() && self.find_member(found, prop.name).is_none();
                let is_required = || prop.name != names::CONSTRUCTOR && !prop.name.as_str().starts_with('#');
                if is_lacking
                    && is_required()
                    && self.declared_member(expected, prop.name).is_some_and(|own| !own.is_optional())
                    && (self.is_primitive(found) || !self.may_be_added(found, prop.name))
                {
                    return Some(prop.name);
                }
            }
        }
        None
    }

    fn refuses_primitive(&mut self, found: Type, expected: Type) -> bool {
        self.is_primitive(found) && (self.first_missing(found, expected).is_some() || self.is_weak(expected))
    }

    /// TypeScript's arrays are covariant, so a function that it declares takes any array of the right elements.
    pub fn as_typescript_takes(&mut self, param: Param) -> Type {
        if self.policy.infers || !param.origin.is_some_and(|site| self.is_typescript(site.file)) {
            return param.ty;
        }
        let loosened = self.map_members(param.ty, |solver, member| match solver.kind(member) {
            Kind::Array { element, .. } => solver.types.readonly_array(element),
            _ => member,
        });
        if loosened == self.resolve(param.ty) { param.ty } else { loosened }
    }

    /// A type whose properties are all optional takes no primitive, as that has none of them.
    fn is_weak(&mut self, ty: Type) -> bool {
        self.all_properties(ty, ty).is_some_and(|object| {
            !object.props.is_empty()
                && object.props.iter().all(|prop| prop.is_optional() && prop.name != names::LENGTH)
                && object.indexer.is_none()
        })
    }

    /// The weak part of `string & { flavour?: 'id' }` does not count.
    fn relate_to_flavoured(&mut self, found: Type, members: &[Type]) -> Option<bool> {
        let mut strong = Vec::new();
        for &member in members {
            let member = self.resolve(member);
            if !self.is_typescript_object(member) || !self.is_weak(member) {
                strong.push(member);
            }
        }
        (1..members.len()).contains(&strong.len()).then(|| self.all(strong, |solver, it| solver.relate(found, it)))
    }

    /// TypeScript does not tell objects from instances, so its interfaces fit Flow's inexact object types.
    fn relate_as_object(&mut self, found: Type, expected: Type) -> Option<bool> {
        let is_interface = match self.kind(found) {
            Kind::Object(object) => object.flags.contains(ObjectFlags::INTERFACE),
            Kind::Instance(site, _) => self.is_interface(site),
            _ => false,
        };
        if self.policy.infers || !is_interface || !self.is_typescript_object(found) {
            return None;
        }
        let object = self.all_properties(found, found)?;
        let mut props = object.props.to_vec();
        props.iter_mut().for_each(|prop| prop.flags -= PropFlags::PROTO);
        let plain = self.types.object(Object { props: &props, flags: ObjectFlags::empty(), ..*object });
        Some(self.relate(plain, expected))
    }

    /// What `await` makes of a resolved type that TypeScript declares with a `then` method.
    pub fn typescript_promised(&mut self, ty: Type) -> Option<Type> {
        if !self.is_typescript_object(ty) {
            return None;
        }
        let then = self.declared_member(ty, names::THEN)?.ty;
        let callback = self.first_parameter(then)?;
        self.first_parameter(callback)
    }

    fn first_parameter(&mut self, function: Type) -> Option<Type> {
        self.members(function).into_iter().find_map(|member| {
            let signature = *self.call_signatures(member).first()?;
            let Kind::Function(function) = self.kind(signature) else { return None };
            Some(function.params.first()?.ty)
        })
    }
}
