//! All of a type's members of one sort: its names, indexer, signatures and properties.

use super::chain::Link;
use crate::solve::{Host, PropList, Solver};
use crate::source::{Name, names};
use crate::types::{Indexer, Kind, Object, ObjectFlags, PropFlags, Type, TypeList};

/// How many intersections and call properties may lie on the way to a function. More is a cycle.
const MAX_INDIRECTIONS: u32 = 32;

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// The names that a resolved type and its prototypes declare.
    pub fn property_names(&mut self, ty: Type) -> Vec<Name> {
        let mut names = Vec::new();
        self.walk_chain::<()>(ty, ty, &mut |solver, link| {
            match link {
                Link::Object(object) | Link::Listed(object, _) => {
                    names.extend(object.props.iter().map(|prop| prop.name))
                }
                Link::Namespace(site) => {
                    names.extend(solver.exports_of(site).iter().flat_map(|it| &it.values).map(|&(name, _)| name))
                }
                Link::Union(_) | Link::Untyped => {}
            }
            None
        });
        names
    }

    pub fn indexer_of(&mut self, ty: Type) -> Option<Indexer> {
        self.walk_chain(ty, ty, &mut |solver, link| match link {
            Link::Object(object) => object.indexer,
            Link::Listed(listed, pairs) => listed.indexer.map(|it| Indexer {
                key: solver.types.substitute(it.key, &pairs),
                value: solver.types.substitute(it.value, &pairs),
                ..it
            }),
            _ => None,
        })
    }

    /// The function types that calling a resolved type may use, in order.
    pub fn call_signatures(&mut self, ty: Type) -> TypeList {
        self.signatures(ty, |object| object.call, MAX_INDIRECTIONS)
    }

    pub fn construct_signatures(&mut self, ty: Type) -> TypeList {
        let mut found = self.signatures(ty, |object| object.construct, MAX_INDIRECTIONS);
        found.retain(|signature| *signature != ty);
        found
    }

    fn signatures(&mut self, ty: Type, select: fn(&Object<'a>) -> Option<Type>, depth: u32) -> TypeList {
        let mut found = TypeList::new();
        let Some(depth) = depth.checked_sub(1) else { return found };
        match self.kind(ty) {
            Kind::Function(_) | Kind::Any(_) => found.push(ty),
            Kind::Intersection(members) => {
                for &member in members {
                    let member = self.upper_bound(member);
                    found.extend(self.signatures(member, select, depth));
                }
            }
            Kind::Object(_) | Kind::Instance(..) | Kind::Class(_) | Kind::GenericClass(_) => {
                let mut declared = TypeList::new();
                self.walk_chain::<()>(ty, ty, &mut |solver, link| {
                    match link {
                        Link::Object(object) => declared.extend(select(object)),
                        Link::Listed(listed, pairs) => {
                            declared.extend(select(listed).map(|it| solver.types.substitute(it, &pairs)))
                        }
                        _ => {}
                    }
                    None
                });
                for signature in declared {
                    let signature = self.upper_bound(signature);
                    if signature != ty {
                        found.extend(self.signatures(signature, |object| object.call, depth));
                    }
                }
            }
            _ => {}
        }
        found
    }

    /// The `constructor` that makes an instance, its own or inherited.
    pub fn constructor_of(&mut self, instance: Type) -> Option<Type> {
        self.walk_chain(instance, instance, &mut |solver, link| match link {
            Link::Listed(listed, pairs) => match listed.prop(names::CONSTRUCTOR) {
                Some(prop) => Some(solver.realize(prop, &pairs).ty),
                None => solver.interface_constructor(listed.origin?),
            },
            Link::Untyped => Some(Type::ANY),
            _ => None,
        })
    }

    /// What spreading a value copies.
    pub fn own_properties(&mut self, ty: Type) -> Option<&'a Object<'a>> {
        self.flatten(ty, None, false)
    }

    /// What the utility types work on: an interface's methods count, and a class's do not.
    pub fn mappable_properties(&mut self, ty: Type) -> Option<&'a Object<'a>> {
        let is_interface = self.keeps_methods(ty);
        self.flatten(ty, None, is_interface)
    }

    /// Everything that an interface asks of `receiver`.
    pub fn all_properties(&mut self, ty: Type, receiver: Type) -> Option<&'a Object<'a>> {
        self.flatten(ty, Some(receiver), true)
    }

    fn flatten(&mut self, ty: Type, receiver: Option<Type>, with_methods: bool) -> Option<&'a Object<'a>> {
        let ty = self.upper_bound(ty);
        let flattened = match self.kind(ty) {
            Kind::Object(_) => ty,
            Kind::Namespace(site) => self.namespace_object(site),
            Kind::Intersection(members) => self.flatten_intersection(members, with_methods)?,
            Kind::Instance(..) | Kind::Class(_) | Kind::GenericClass(_) | Kind::Function(_) => {
                self.flatten_chain(ty, receiver.unwrap_or(ty), with_methods)
            }
            _ => return None,
        };
        if let Kind::Object(object) = self.kind(flattened) { Some(object) } else { None }
    }

    fn flatten_chain(&mut self, ty: Type, receiver: Type, with_methods: bool) -> Type {
        let mut list = PropList::default();
        self.walk_chain::<()>(ty, receiver, &mut |solver, link| {
            let (object, pairs) = match link {
                Link::Object(object) => (object, None),
                Link::Listed(listed, pairs) => (listed, Some(pairs)),
                Link::Namespace(site) => {
                    let namespace = solver.namespace_object(site);
                    (solver.own_properties(namespace)?, None)
                }
                Link::Union(_) | Link::Untyped => return None,
            };
            for &prop in object.props {
                let is_wanted = prop.name != names::CONSTRUCTOR
                    && !prop.name.as_str().starts_with('#')
                    && (with_methods || !prop.flags.contains(PropFlags::PROTO));
                if is_wanted && list.get_mut(prop.name).is_none() {
                    list.props.push(pairs.as_ref().map_or(prop, |pairs| solver.realize(prop, pairs)));
                }
            }
            None
        });
        let is_instance = matches!(self.kind(ty), Kind::Instance(..));
        let (calls, constructs) = if is_instance && with_methods {
            (self.call_signatures(ty), self.construct_signatures(ty))
        } else {
            Default::default()
        };
        let [call, construct] =
            [calls, constructs].map(|list: TypeList| (!list.is_empty()).then(|| self.types.intersection(&list)));
        let flags = if is_instance { ObjectFlags::INTERFACE } else { ObjectFlags::empty() };
        let (indexer, origin) = (self.indexer_of(ty), self.kind(ty).site());
        self.types.object(Object { props: &list.props, indexer, call, construct, flags, origin, ..Object::default() })
    }

    fn flatten_intersection(&mut self, members: &[Type], with_methods: bool) -> Option<Type> {
        let (mut list, mut merged) = (PropList::default(), None::<Object>);
        for &member in members {
            let Some(object) = self.flatten(member, None, with_methods) else { continue };
            for prop in object.props {
                if list.get_mut(prop.name).is_none() {
                    list.props.push(self.intersection_member(members, prop.name).unwrap_or(*prop));
                }
            }
            merged = Some(merged.map_or(*object, |old| Object {
                indexer: old.indexer.or(object.indexer),
                call: old.call.or(object.call),
                flags: ((old.flags | object.flags) & ObjectFlags::EXACT)
                    | (old.flags & object.flags & ObjectFlags::INTERFACE),
                ..old
            }));
        }
        Some(self.types.object(Object { props: &list.props, origin: None, ..merged? }))
    }
}
