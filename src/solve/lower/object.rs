//! Object types, inline interfaces and mapped types, and the members that they share with classes.

use rustc_hash::FxHashMap;

use super::annotation::{literal_at, prop_flags};
use crate::bind::SymbolKind;
use crate::diagnostic::Code;
use crate::signature::{Dialect, Site};
use crate::solve::{Entity, Host, Meaning, Solver};
use crate::source::{FileId, Name, names};
use crate::syntax::{Flags, List, Node, NodeId};
use crate::types::{
    Indexer, Kind, LOCAL, Mapped, Object, ObjectFlags, Operator, Prop, PropFlags, Type, TypeList, TypeParam,
};

/// Properties in the order they were first given, one for each name.
#[derive(Clone, Default)]
pub struct PropList {
    pub props: Vec<Prop>,
    positions: FxHashMap<Name, usize>,
}

impl PropList {
    const SCANNED: usize = 16;

    pub fn get_mut(&mut self, name: Name) -> Option<&mut Prop> {
        if self.props.len() <= Self::SCANNED {
            return self.props.iter_mut().find(|prop| prop.name == name);
        }
        let indexed = self.positions.len();
        self.positions.extend(self.props.iter().enumerate().skip(indexed).map(|(at, prop)| (prop.name, at)));
        self.positions.get(&name).map(|&at| &mut self.props[at])
    }

    /// Adds a property, or replaces the one of its name. A getter and a setter make one property.
    pub fn set(&mut self, prop: Prop) {
        match self.get_mut(prop.name) {
            Some(old)
                if (old.flags & prop.flags).contains(PropFlags::ACCESSOR)
                    && old.is_readable() != prop.is_readable() =>
            {
                let (getter, setter) = if prop.is_readable() { (prop, *old) } else { (*old, prop) };
                *old = Prop { write: Some(setter.ty), flags: getter.flags - PropFlags::VARIANCE, ..getter };
            }
            Some(old) => *old = prop,
            None => self.props.push(prop),
        }
    }
}

/// The members of an object type, as they are collected.
#[derive(Default)]
pub(super) struct Members {
    pub list: PropList,
    pub indexer: Option<Indexer>,
    pub calls: TypeList,
    pub constructs: TypeList,
    pub proto: Option<Type>,
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// The name of the property that a key stands for, unless it is computed at run time.
    pub fn key_name(&mut self, file: FileId, key: NodeId) -> Option<Name> {
        let tree = self.tree_of(file);
        match tree[key] {
            Node::ComputedKey { expression } => self.well_known_symbol(file, expression).or_else(|| {
                let ty = self.value_of(Site { file, node: expression });
                self.key_of_type(ty)
            }),
            Node::BigInt { digits } => Some(digits),
            node => tree.name(key).or_else(|| literal_at(node)?.key()),
        }
    }

    pub fn key_of_type(&mut self, ty: Type) -> Option<Name> {
        match self.shape(ty) {
            Kind::Literal { value, .. } => value.key(),
            Kind::UniqueSymbol(site) => {
                let owner = self.parent_of(site)?;
                let (Node::Declarator { pattern: name, .. } | Node::Field { key: name, .. }) = self.node_at(owner)
                else {
                    return None;
                };
                Some(Name::new(&format!("@@{}", self.tree_of(site.file).name(name)?)))
            }
            _ => None,
        }
    }

    /// `Symbol.iterator` is the property `@@iterator`.
    pub fn well_known_symbol(&self, file: FileId, node: NodeId) -> Option<Name> {
        let module = self.module_of(file);
        let Node::Member { object, property, .. } = module.tree[node] else { return None };
        let is_global = module.is_library || module.bindings.symbol_of(object).is_none();
        let name = module
            .tree
            .name(property)
            .filter(|_| is_global && module.tree[object] == Node::Identifier { name: names::SYMBOL_CLASS })?;
        Some(Name::new(&format!("@@{name}")))
    }

    /// The name that `[key]: T` declares when its key is a literal or a value, and so not a type of keys.
    pub fn indexer_name(&mut self, member: Site) -> Option<Name> {
        let Node::Indexer { label: None, key, .. } = self.node_at(member) else { return None };
        let Node::TypeReference { name, type_args: None } = self.tree_of(member.file)[key] else {
            return literal_at(self.tree_of(member.file)[key])?.key();
        };
        self.well_known_symbol(member.file, name).or_else(|| {
            let entity = self.key_entity(member)?;
            let value = self.entity_value(entity);
            self.key_of_type(value)
        })
    }

    /// The value that the key of `[key]: T` names.
    fn key_entity(&mut self, member: Site) -> Option<Entity> {
        let module = self.module_of(member.file);
        let Node::Indexer { label: None, key, .. } = self.node_at(member) else { return None };
        let Node::TypeReference { name, type_args: None } = module.tree[key] else { return None };
        let mut root = name;
        while let Node::Member { object, .. } = module.tree[root] {
            root = object;
        }
        let kind = module.bindings.symbol_of(root).map(|id| module.bindings.symbol(id).kind);
        if kind == Some(SymbolKind::TypeImport) {
            return None;
        }
        let entity = self.entity(member.file, name, Meaning::Type)?;
        let declaration = if let Entity::Declared(binding) = entity { self.parent_of(binding) } else { None };
        let is_global_type = (kind.is_none() || module.is_library)
            && declaration.is_some_and(|it| matches!(self.node_at(it), Node::Class { .. } | Node::Enum { .. }));
        (!is_global_type && !self.is_type_only(entity) && !matches!(entity, Entity::Module(_))).then_some(entity)
    }

    /// Whether `[key]: T` is a property with a computed key, and no indexer.
    pub fn has_value_key(&mut self, member: Site) -> bool {
        self.follows_flow(member.file) && self.key_entity(member).is_some_and(|it| it != Entity::Value(Type::ANY))
    }

    pub(super) fn object_type(&mut self, site: Site, nodes: List, flags: Flags) -> Type {
        let tree = self.tree_of(site.file);
        let nodes = tree.list(nodes);
        if let Some(&node) = nodes.iter().find(|&&node| matches!(tree[node], Node::MappedMember { .. })) {
            if nodes.len() > 1 {
                self.report_at(site, Code::InvalidMappedType, "A mapped type cannot have other members.");
                return Type::ANY;
            }
            return self.mapped_type(site, node);
        }
        let is_open = self.module_of(site.file).dialect == Dialect::TypeScript;
        let exact = !is_open && !flags.contains(Flags::INEXACT);
        let (mut parts, mut members) = (TypeList::new(), Members::default());
        for &node in nodes {
            match tree[node] {
                Node::Spread { argument } => {
                    parts.extend(self.inline_part(std::mem::take(&mut members), site));
                    parts.push(self.lower(site.file, argument));
                }
                _ => self.add_member(&mut members, Site { node, ..site }),
            }
        }
        if parts.is_empty() {
            let is_exact = exact && (members.indexer.is_none() || flags.contains(Flags::EXACT));
            let flags = if is_open {
                ObjectFlags::INTERFACE
            } else if is_exact {
                ObjectFlags::EXACT
            } else {
                ObjectFlags::empty()
            };
            return self.finish_members(members, flags, site);
        }
        parts.extend(self.inline_part(members, site));
        let ty = self.types.intern(Kind::Operator(Operator::Spread { exact }, &parts));
        self.applied(site, ty)
    }

    fn inline_part(&mut self, members: Members, site: Site) -> Option<Type> {
        let is_empty = members.list.props.is_empty() && members.indexer.is_none() && members.calls.is_empty();
        (!is_empty).then(|| self.finish_members(members, ObjectFlags::EXACT | ObjectFlags::INLINE, site))
    }

    pub(super) fn finish_members(&mut self, members: Members, flags: ObjectFlags, origin: Site) -> Type {
        let mut overloads = |list: &[Type]| (!list.is_empty()).then(|| self.types.intersection(list));
        let (call, construct) = (overloads(&members.calls), overloads(&members.constructs));
        let Members { list, indexer, proto, .. } = members;
        self.types.object(Object {
            props: &list.props,
            by_name: &[],
            indexer,
            call,
            construct,
            proto,
            flags,
            origin: Some(origin),
        })
    }

    pub(super) fn inline_interface(&mut self, site: Site, heritage: List, nodes: List) -> Type {
        let tree = self.tree_of(site.file);
        let mut members = Members::default();
        for &node in tree.list(nodes) {
            self.add_member(&mut members, Site { node, ..site });
        }
        let mut parts = TypeList::from_slice(&[self.finish_members(members, ObjectFlags::INTERFACE, site)]);
        parts.extend(tree.list(heritage).iter().map(|&node| self.heritage_type(Site { node, ..site })));
        self.types.intersection(&parts)
    }

    pub(super) fn add_member(&mut self, members: &mut Members, member: Site) {
        let file = member.file;
        if let Some(prop) = self.member_outline(member) {
            let ty = self.member_value(member);
            match members.list.get_mut(prop.name) {
                _ if prop.name == names::PROTO && prop.flags.is_empty() => members.proto = Some(ty),
                Some(old) if (old.flags & prop.flags).contains(PropFlags::METHOD) => {
                    old.ty = self.types.intersection(&[old.ty, ty])
                }
                _ => members.list.set(Prop { ty, ..prop }),
            }
            return;
        }
        match self.node_at(member) {
            Node::Indexer { .. } if self.has_value_key(member) => {}
            Node::Indexer { key, value, flags, .. } => {
                let indexer =
                    Indexer { key: self.lower(file, key), value: self.lower(file, value), flags: prop_flags(flags) };
                members.indexer.get_or_insert(indexer);
            }
            Node::CallSignature { signature, flags } => {
                let function = self.signature_type(member, signature, flags - Flags::CONSTRUCT);
                if flags.contains(Flags::CONSTRUCT) { &mut members.constructs } else { &mut members.calls }
                    .push(function);
            }
            Node::InternalSlot { name, value, .. } if self.tree_of(file).name(name) == Some(names::CALL) => {
                members.calls.push(self.lower(file, value))
            }
            _ => {}
        }
    }

    /// Whether a member's key is computed from a name, other than a well-known symbol's.
    pub(in crate::solve) fn has_named_key(&self, member: Site) -> bool {
        let tree = self.tree_of(member.file);
        let (Node::Field { key, .. } | Node::Method { key, .. } | Node::Indexer { key, .. }) = tree[member.node] else {
            return false;
        };
        matches!(tree[key], Node::ComputedKey { expression: name } | Node::TypeReference { name, .. }
   if literal_at(tree[name]).is_none() && self.well_known_symbol(member.file, name).is_none())
    }

    /// A named member's name and modifiers, without its type.
    pub fn member_outline(&mut self, member: Site) -> Option<Prop> {
        let (name, flags) = match self.node_at(member) {
            // In a class, `['constructor']: typeof C` types the property, and leaves `new` to the method.
            Node::Field { key, .. }
                if matches!(self.tree_of(member.file)[key], Node::ComputedKey { .. })
                    && self.key_name(member.file, key) == Some(names::CONSTRUCTOR) =>
            {
                return None;
            }
            Node::Field { key, flags, .. } => (self.key_name(member.file, key)?, prop_flags(flags)),
            Node::Indexer { flags, .. } => (self.indexer_name(member)?, prop_flags(flags)),
            Node::Method { key, flags, .. } => {
                if flags.intersects(Flags::GETTER | Flags::SETTER)
                    && self.has_named_key(member)
                    && self.follows_flow(member.file)
                {
                    return None;
                }
                let kind = if flags.contains(Flags::GETTER) {
                    PropFlags::ACCESSOR | PropFlags::READONLY
                } else if flags.contains(Flags::SETTER) {
                    PropFlags::ACCESSOR | PropFlags::WRITEONLY
                } else {
                    PropFlags::METHOD | PropFlags::READONLY
                };
                (self.key_name(member.file, key)?, kind | prop_flags(flags))
            }
            _ => return None,
        };
        Some(Prop { flags, origin: Some(member), ..Prop::new(name, Type::NEVER) })
    }

    /// A field's or method's type, or what an accessor gets or sets.
    pub fn member_value(&mut self, member: Site) -> Type {
        match self.node_at(member) {
            Node::Field { annotation: Some(annotation), .. } | Node::Indexer { value: annotation, .. } => {
                self.annotation(member.file, annotation)
            }
            Node::Field { .. } if member.file == LOCAL => H::inferred(self, member.node),
            Node::Field { value: Some(node), .. } => {
                let value = self.value_of(Site { node, ..member });
                self.widen(value)
            }
            Node::Method { function, flags, .. } => {
                let ty = self.function_type(Site { node: function, ..member });
                self.accessor_value(ty, flags)
            }
            _ => Type::ANY,
        }
    }

    pub fn accessor_value(&self, method: Type, flags: Flags) -> Type {
        match self.kind(method) {
            Kind::Function(getter) if flags.contains(Flags::GETTER) => getter.returns,
            Kind::Function(setter) if flags.contains(Flags::SETTER) => {
                setter.params.first().map_or(Type::ANY, |it| it.ty)
            }
            _ => method,
        }
    }

    fn mapped_type(&mut self, origin: Site, member: NodeId) -> Type {
        let file = origin.file;
        let Node::MappedMember { param, renamed, value, flags } = self.tree_of(file)[member] else { return Type::ANY };
        let TypeParam { param, bound: keys, .. } = self.type_param(Site { file, node: param });
        let keyed = |solver: &Self, ty: Type| match solver.kind(ty) {
            Kind::Operator(Operator::Keys, &[object]) => Some(object),
            _ => None,
        };
        let source = match self.kind(keys) {
            Kind::Param(site, _) => {
                let bound = self.type_param(site).bound;
                keyed(self, bound)
            }
            _ => keyed(self, keys),
        };
        let each = source.filter(|&it| matches!(self.kind(it), Kind::Param(..)));
        let (renamed, value) = (renamed.map(|it| self.lower(file, it)), self.lower(file, value));
        let ty = self.types.intern(Kind::Mapped(&Mapped { param, keys, source, each, renamed, value, flags, origin }));
        self.applied(origin, ty)
    }
}
