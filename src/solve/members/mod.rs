//! Finding a type's members. Nothing here reports: `access` does.

mod chain;
mod declarers;
mod listing;

pub(super) use declarers::{Declarers, Namesakes};

use super::{Builtin, Host, Solver, is_integer_name, is_munged, member_flags};
use crate::signature::Site;
use crate::source::{Name, names};
use crate::syntax::{Flags, Node};
use crate::types::{
    Indexer, Kind, Literal, Object, ObjectFlags, Prop, PropFlags, Substitution, Tuple, Type, TypeList, Unknown,
};
use chain::Link;

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// The type of a property that every member of a type has.
    pub fn property_type(&mut self, ty: Type, name: Name) -> Option<Type> {
        let mut found = TypeList::new();
        for member in self.bounded_members(ty) {
            let prop = self.find_member(member, name)?;
            found.push(self.types.read(prop));
        }
        Some(self.types.union(&found))
    }

    /// A property of a resolved type that is no union: declared, built into all objects, or from an indexer.
    pub fn find_member(&mut self, ty: Type, name: Name) -> Option<Prop> {
        if let Some(found) = self.declared_member(ty, name) {
            return Some(found);
        }
        if let Some(inherited) = self.universal_member(ty, name) {
            return Some(inherited);
        }
        let indexer = self.indexer_of(ty).filter(|_| !is_symbol_name(name))?;
        self.indexer_takes(indexer, name)
            .then_some(Prop { flags: indexer.flags | PropFlags::INDEXED, ..Prop::new(name, indexer.value) })
    }

    pub fn indexer_takes(&mut self, indexer: Indexer, name: Name) -> bool {
        let key = self.types.string(name);
        indexer.key == Type::STRING
            || self.is_subtype(key, indexer.key)
            || (is_integer_name(name)
                && name.as_str().parse().is_ok_and(|number| {
                    let key = self.types.literal(Literal::number(number));
                    self.is_subtype(key, indexer.key)
                }))
    }

    /// A property that a type or its prototypes declare by name.
    pub fn declared_member(&mut self, ty: Type, name: Name) -> Option<Prop> {
        match self.kind(ty) {
            Kind::Object(object) if object.proto.is_none() => return object.prop(name),
            Kind::Any(_) | Kind::Var(_) => return Some(Prop::new(name, if ty.is_any() { ty } else { Type::ANY })),
            _ => {}
        }
        // What only this file can see, in a summary or an opaque type, must not enter a type that all files share.
        let key = (ty, name, self.is_lowering_shared());
        if let Some(&known) = self.memo.members.get(&key) {
            return known;
        }
        let (found, clean) = self.watching_taints(|solver| solver.searching(ty, name));
        if clean {
            self.memo.members.insert(key, found);
        }
        found
    }

    /// Looks in `ty` for a member of `receiver`, which is `ty` or a subtype.
    pub fn look_up(&mut self, ty: Type, receiver: Type, name: Name) -> Option<Prop> {
        let readonly = |ty| Some(Prop { flags: PropFlags::READONLY, ..Prop::new(name, ty) });
        match self.kind(ty) {
            Kind::Intersection(members) => return self.intersection_member(members, name),
            Kind::Tuple(tuple) => {
                if let Some(&element) = name.as_str().parse().ok().and_then(|at: usize| tuple.elements.get(at)) {
                    return Some(Prop { name, ..element });
                }
                if name == names::CONSTRUCTOR {
                    return None;
                }
                if name == names::LENGTH && !tuple.is_literal() {
                    return readonly(self.tuple_length(tuple));
                }
            }
            Kind::Instance(site, _) if name == names::CONSTRUCTOR && !self.is_interface(site) => {
                let class = self.types.intern(Kind::Class(receiver));
                return if self.policy.infers { Some(Prop::new(name, class)) } else { readonly(class) };
            }
            // Their declarations' `constructor` is a signature, and no property.
            Kind::Array { .. } if name == names::CONSTRUCTOR => return None,
            _ if name == names::CONSTRUCTOR && self.is_primitive(ty) => return None,
            Kind::Class(instance) if name == names::PROTOTYPE => return Some(Prop::new(name, instance)),
            Kind::GenericClass(site) if name == names::PROTOTYPE => {
                return Some(Prop::new(name, self.apply_declaration(site, None, None)));
            }
            Kind::EnumObject(value) if self.has_enum_member(value, name) => return readonly(value),
            _ => {}
        }
        let mut is_hidden = false;
        self.walk_chain_for(Some(name), ty, receiver, &mut |solver, link| match link {
            _ if is_hidden => None,
            Link::Object(object) => object.prop(name),
            Link::Listed(listed, pairs) => {
                let body = listed.origin?;
                // A munged name is never inherited.
                is_hidden = is_munged(name) && solver.munges_members(body);
                let prop = listed.prop(name)?;
                let prop = solver.realize(prop, &pairs);
                Some(if prop.flags.contains(PropFlags::METHOD) {
                    solver.with_merged_overloads(prop, body, &pairs)
                } else {
                    prop
                })
            }
            Link::Namespace(site) => solver.namespace_prop(site, name),
            Link::Union(union) => solver.property_type(union, name).and_then(readonly),
            Link::Untyped => Some(Prop::new(name, Type::ANY)),
        })
    }

    /// A method, with the overloads that the other declarations of its class or interface add.
    fn with_merged_overloads(&mut self, method: Prop, body: Site, pairs: &Substitution) -> Prop {
        let mut bodies = self.bodies_of(body);
        bodies.retain(|other| *other == body || !self.adds_to_builtin(*other, body));
        let Some((&(_, receiver), params)) = pairs.split_last().filter(|_| bodies.len() > 1) else { return method };
        let args: TypeList = params.iter().map(|&(_, arg)| arg).collect();
        let is_static = method.origin.is_some_and(|it| member_flags(self.node_at(it)).contains(Flags::STATIC));
        let mut overloads = TypeList::from_slice(&[method.ty]);
        for &other in &bodies[1..] {
            if let Some(prop) = self
                .listed_members(other, is_static)
                .prop(method.name)
                .filter(|it| it.flags.contains(PropFlags::METHOD))
            {
                let pairs = self.receiver_pairs(other, &args, receiver);
                overloads.push(self.realize(prop, &pairs).ty);
            }
        }
        Prop { ty: self.types.intersection(&overloads), ..method }
    }

    fn intersection_member(&mut self, members: &[Type], name: Name) -> Option<Prop> {
        let mut found: Option<Prop> = None;
        for &member in members {
            let member = self.upper_bound(member);
            let prop = match self.kind(member) {
                Kind::Union(_) => self.property_type(member, name).map(|ty| Prop::new(name, ty)),
                _ => self.declared_member(member, name),
            };
            found = match (found, prop) {
                (Some(old), Some(new)) if self.is_subtype(old.ty, new.ty) => {
                    Some(Prop { flags: old.flags & (new.flags | !PropFlags::OPTIONAL), ..old })
                }
                (Some(old), Some(new)) => {
                    Some(Prop { ty: self.types.intersection(&[old.ty, new.ty]), flags: old.flags & new.flags, ..old })
                }
                (old, new) => old.or(new),
            };
        }
        found
    }

    fn tuple_length(&mut self, tuple: &Tuple<'_>) -> Type {
        if tuple.rest.is_some() || !tuple.flags.contains(ObjectFlags::EXACT) {
            return Type::NUMBER;
        }
        let lengths: TypeList = (tuple.required()..=tuple.elements.len())
            .map(|it| self.types.literal(Literal::number(it as f64)))
            .collect();
        self.types.union(&lengths)
    }

    /// A member of `Function.prototype` or `Object.prototype`, for a type that inherits it.
    pub fn universal_member(&mut self, ty: Type, name: Name) -> Option<Prop> {
        let is_callable = match self.kind(ty) {
            Kind::Void | Kind::Null | Kind::EnumObject(_) | Kind::EnumValue(_) | Kind::Opaque(..) | Kind::Never => {
                return None;
            }
            Kind::Unknown(facts) if !facts.contains(Unknown::FUNCTION) => return None,
            Kind::Object(Object { proto: Some(Type::NULL), .. }) => return None,
            Kind::Function(_) | Kind::Class(_) | Kind::GenericClass(_) | Kind::Unknown(_) => true,
            _ => !self.call_signatures(ty).is_empty() || !self.construct_signatures(ty).is_empty(),
        };
        let prototype = match (name, self.kind(ty)) {
            _ if self.policy.infers => None,
            (names::PROTO, Kind::Object(Object { proto: Some(proto), .. })) => Some(*proto),
            (names::PROTO, Kind::Function(_) | Kind::Object(_)) if is_callable => {
                Some(self.builtin(Builtin::Function, &[]))
            }
            (names::PROTO, Kind::Object(_)) | (names::PROTOTYPE, Kind::Function(_)) => {
                Some(self.types.object(Object::default()))
            }
            _ => None,
        };
        if let Some(prototype) = prototype {
            return Some(Prop::new(name, prototype));
        }
        if name == names::CONSTRUCTOR || (name == names::PROTOTYPE && is_callable) || name == names::PROTO {
            return Some(Prop::new(name, Type::ANY));
        }
        let prototypes = [Builtin::Function, Builtin::Object];
        prototypes[usize::from(!is_callable)..].iter().find_map(|&builtin| {
            let prototype = self.builtin(builtin, &[]);
            self.declared_member(prototype, name)
        })
    }

    /// The instances of a class, with `any` for type arguments not given.
    pub fn instance_of_class(&mut self, class: Type) -> Option<Type> {
        match self.shape(class) {
            Kind::Class(instance) => Some(instance),
            Kind::GenericClass(site) => {
                let args: TypeList = self.type_param_nodes(site).iter().map(|_| Type::ANY).collect();
                Some(self.apply_declaration(site, Some(&args), None))
            }
            _ => None,
        }
    }

    /// The class or interface that declares a resolved type's members: arrays and primitives have one too.
    pub fn instance_view(&mut self, ty: Type) -> Option<(Site, TypeList)> {
        let (builtin, args): (Builtin, &[Type]) = match self.kind(ty) {
            Kind::Instance(site, args) => return Some((site, args.into())),
            Kind::Array { element, readonly } => {
                (if readonly { Builtin::ReadonlyArray } else { Builtin::Array }, &[element])
            }
            Kind::Tuple(tuple) => {
                let element = self.element_type(ty)?;
                (if tuple.is_literal() { Builtin::Array } else { Builtin::ReadonlyArray }, &[self.widen(element)])
            }
            Kind::EnumObject(value) => (Builtin::EnumMethods, &[value, self.representation_of(value)]),
            _ => match self.primitive_of(ty) {
                Type::STRING => (Builtin::String, &[]),
                Type::NUMBER => (Builtin::Number, &[]),
                Type::BOOLEAN => (Builtin::Boolean, &[]),
                Type::BIGINT => (Builtin::BigInt, &[]),
                Type::SYMBOL => (Builtin::Symbol, &[]),
                _ => return None,
            },
        };
        Some((self.builtins.site(builtin)?, args.into()))
    }

    /// What any element of a resolved array or tuple is.
    pub fn element_type(&mut self, ty: Type) -> Option<Type> {
        match self.kind(ty) {
            Kind::Array { element, .. } => Some(element),
            Kind::Tuple(tuple) if !tuple.flags.contains(ObjectFlags::EXACT) => Some(Type::UNKNOWN),
            Kind::Tuple(tuple) => {
                let elements: TypeList =
                    tuple.elements.iter().map(|&it| self.types.read(it)).chain(tuple.rest).collect();
                Some(self.types.union(&elements))
            }
            _ => None,
        }
    }

    pub fn enum_members(&self, site: Site) -> impl Iterator<Item = Name> + use<'a, H> {
        let tree = self.tree_of(site.file);
        let members = if let Node::Enum { members, .. } = tree[site.node] { tree.list(members) } else { &[] };
        members.iter().filter_map(
            move |&member| if let Node::EnumMember { name, .. } = tree[member] { tree.name(name) } else { None },
        )
    }

    fn has_enum_member(&mut self, value: Type, name: Name) -> bool {
        let value = self.upper_bound(value);
        matches!(self.kind(value), Kind::EnumValue(site) if self.enum_facts(site).names.contains(&name))
    }

    /// The primitive that an enum's values are at run time.
    pub fn representation_of(&mut self, value: Type) -> Type {
        let value = self.upper_bound(value);
        let site = match self.kind(value) {
            Kind::EnumValue(site) | Kind::EnumMember(site, _) => site,
            Kind::AnyEnumValue(representation) => return representation,
            _ => return Type::ANY,
        };
        let tree = self.tree_of(site.file);
        let Node::Enum { representation, members, .. } = tree[site.node] else { return Type::ANY };
        if let Some(keyword) = representation {
            return self.annotation(site.file, keyword);
        }
        let first = tree
            .list(members)
            .iter()
            .find_map(|&member| if let Node::EnumMember { value, .. } = tree[member] { value } else { None });
        first.map_or(Type::STRING, |value| {
            super::lower::literal_at(tree[value]).map_or(Type::NUMBER, Literal::primitive)
        })
    }
}

/// Well-known symbols are not strings, so no indexer answers for them.
fn is_symbol_name(name: Name) -> bool {
    name.as_str().starts_with("@@")
}
