//! Finding a type's members. Nothing here reports: `access` does.

use super::{Builtin, Host, PropList, Solver, is_integer_name, is_munged, member_flags};
use crate::signature::Site;
use crate::source::{Name, names};
use crate::syntax::{Flags, Node};
use crate::types::{
    Indexer, Kind, Literal, Object, ObjectFlags, Prop, PropFlags, Substitution, Tuple, Type, TypeList, Unknown,
};

/// How many prototypes are followed. More is a cycle.
const MAX_CHAIN: usize = 100;

/// One link of a prototype chain.
enum Link<'a> {
    Object(&'a Object<'a>),
    /// A class's or interface's listed members, and what their type parameters are.
    Listed(&'a Object<'a>, Substitution),
    Namespace(Site),
    /// An interface may extend a union, and then has what all its members have.
    Union(Type),
    /// Anything may be inherited from here.
    Untyped,
}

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
        if let Some(&known) = self.memo.members.get(&(ty, name)) {
            return known;
        }
        let (found, clean) = self.watching_taints(|solver| solver.look_up(ty, ty, name));
        if clean {
            self.memo.members.insert((ty, name), found);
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
        self.walk_chain(ty, receiver, &mut |solver, link| match link {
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
        let bodies = self.bodies_of(body);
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

    /// Visits a type's prototype chain until `visit` finds something.
    fn walk_chain<T>(
        &mut self,
        ty: Type,
        receiver: Type,
        visit: &mut dyn FnMut(&mut Self, Link<'a>) -> Option<T>,
    ) -> Option<T> {
        let mut pending = TypeList::from_slice(&[ty]);
        for step in 0..MAX_CHAIN {
            let ty = self.upper_bound(pending.pop()?);
            let link = match self.kind(ty) {
                Kind::Any(_) | Kind::Var(_) => Link::Untyped,
                Kind::Object(object) => {
                    pending.extend(object.proto);
                    Link::Object(object)
                }
                Kind::Namespace(site) => Link::Namespace(site),
                Kind::Union(_) if step > 0 => Link::Union(ty),
                Kind::Function(function) => {
                    pending.extend(function.statics);
                    continue;
                }
                Kind::Intersection(members) => {
                    pending.extend(members.iter().rev().copied());
                    continue;
                }
                Kind::Class(_) | Kind::GenericClass(_) => match self.walk_statics(ty, receiver, &mut pending, visit) {
                    None => continue,
                    found => return found,
                },
                _ => {
                    let Some((site, args)) = self.instance_view(ty) else { continue };
                    if let Some(found) = self.walk_bodies(site, &args, false, receiver, visit) {
                        return Some(found);
                    }
                    let inherited = self.supertypes(site, &args);
                    pending.extend(inherited.into_iter().rev());
                    continue;
                }
            };
            if let Some(found) = visit(self, link) {
                return Some(found);
            }
        }
        None
    }

    fn walk_statics<T>(
        &mut self,
        class: Type,
        receiver: Type,
        pending: &mut TypeList,
        visit: &mut dyn FnMut(&mut Self, Link<'a>) -> Option<T>,
    ) -> Option<T> {
        let instance = self.instance_of_class(class)?;
        let instance = self.upper_bound(instance);
        let Some((site, args)) = self.instance_view(instance) else {
            return instance.is_any().then(|| visit(self, Link::Untyped))?;
        };
        let this = self.instance_of_class(receiver).unwrap_or(instance);

        for inherited in self.supertypes(site, &args).into_iter().rev() {
            pending.push(self.types.intern(Kind::Class(inherited)));
        }
        pending.extend(self.extended_constructor(site));
        if let Node::Class { name: Some(node), .. } = self.node_at(site) {
            for merged in self.merged_bindings(Site { node, ..site }) {
                let namespace = self.parent_of(merged).filter(|&it| matches!(self.node_at(it), Node::Namespace { .. }));
                pending.extend(namespace.map(|it| self.types.intern(Kind::Namespace(it))));
            }
        }
        self.walk_bodies(site, &args, true, this, visit)
    }

    /// Visits the members that a class or interface declares, and then those of its mixins.
    fn walk_bodies<T>(
        &mut self,
        site: Site,
        args: &[Type],
        is_static: bool,
        this: Type,
        visit: &mut dyn FnMut(&mut Self, Link<'a>) -> Option<T>,
    ) -> Option<T> {
        let mut visit_declared = |solver: &mut Self, site: Site, args: &[Type]| {
            solver.bodies_of(site).into_iter().find_map(|body| {
                let link =
                    Link::Listed(solver.listed_members(body, is_static), solver.receiver_pairs(body, args, this));
                visit(solver, link)
            })
        };
        visit_declared(self, site, args).or_else(|| {
            self.mixins(site, args).into_iter().find_map(|mixin| {
                let (site, args) = self.instance_view(mixin)?;
                visit_declared(self, site, &args)
            })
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
        self.signatures(ty, |object| object.call)
    }

    pub fn construct_signatures(&mut self, ty: Type) -> TypeList {
        let mut found = self.signatures(ty, |object| object.construct);
        found.retain(|signature| *signature != ty);
        found
    }

    fn signatures(&mut self, ty: Type, select: fn(&Object<'a>) -> Option<Type>) -> TypeList {
        let mut found = TypeList::new();
        match self.kind(ty) {
            Kind::Function(_) | Kind::Any(_) => found.push(ty),
            Kind::Intersection(members) => {
                for &member in members {
                    let member = self.upper_bound(member);
                    found.extend(self.signatures(member, select));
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
                        found.extend(self.signatures(signature, |object| object.call));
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

    pub fn enum_members(&self, site: Site) -> impl Iterator<Item = Name> + use<'a, H> {
        let tree = self.tree_of(site.file);
        let members = if let Node::Enum { members, .. } = tree[site.node] { tree.list(members) } else { &[] };
        members.iter().filter_map(
            move |&member| if let Node::EnumMember { name, .. } = tree[member] { tree.name(name) } else { None },
        )
    }

    fn has_enum_member(&mut self, value: Type, name: Name) -> bool {
        let value = self.upper_bound(value);
        matches!(self.kind(value), Kind::EnumValue(site) if self.enum_members(site).any(|member| member == name))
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
