//! One file's view of all types: the shared store, and its own scratch space.

use std::hash::BuildHasher;

use bumpalo::Bump;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::handle::{FRESH, HAS_PARAM, HAS_PLACEHOLDER, HAS_VAR, LAZY, SCRATCH};
use super::{
    AnyReason, Conditional, Function, Kind, LOCAL, Literal, Object, ObjectFlags, Prop, PropFlags, Store, Tuple, Type,
};
use crate::signature::Site;
use crate::source::{Meter, Name, names};

/// Up to this many properties, a scan beats a search.
const SCANNED_PROPS: usize = 12;
/// Hashing and comparing this much of a type costs about what looking at a kind does.
const BYTES_PER_STEP: usize = 8;

pub struct Types<'a> {
    pub store: &'a Store,
    pub arena: &'a Bump,
    /// Kept here, as nearly all work on types reads their kinds.
    pub meter: Meter,
    scratch: Vec<Kind<'a>>,
    table: HashTable<(u64, Type)>,
}

impl<'a> Types<'a> {
    pub fn new(store: &'a Store, arena: &'a Bump, meter: Meter) -> Self {
        Self { store, arena, meter, scratch: Vec::new(), table: HashTable::new() }
    }

    #[inline]
    pub fn kind(&self, ty: Type) -> Kind<'a> {
        self.meter.step();
        if ty.is_scratch() { self.scratch[ty.index()] } else { self.store.kind(ty) }
    }

    pub fn intern(&mut self, kind: Kind<'_>) -> Type {
        let hash = FxBuildHasher.hash_one(kind);
        let bytes = bytes_of(kind);
        self.meter.spend(bytes / BYTES_PER_STEP);
        if let Some(known) = self.store.recent(kind, hash) {
            return known;
        }
        let bits = handle_bits(kind);
        if bits & SCRATCH == 0 {
            let (ty, is_new) = self.store.intern(kind, hash, bits);
            self.meter.allocate(if is_new { bytes } else { 0 });
            return ty;
        }
        if let Some(&(_, known)) =
            self.table.find(hash, |&(other, ty)| other == hash && self.scratch[ty.index()] == kind)
        {
            return known;
        }
        self.meter.allocate(bytes);
        let ty = Type::new(self.scratch.len(), bits);
        self.scratch.push(copy_into(kind, self.arena));
        self.table.insert_unique(hash, (hash, ty), |&(hash, _)| hash);
        ty
    }

    pub fn object(&mut self, object: Object<'_>) -> Type {
        let mut by_name = Vec::new();
        if object.props.len() > SCANNED_PROPS {
            by_name.extend(0..object.props.len() as u32);
            by_name.sort_unstable_by_key(|&at| object.props[at as usize].name.index());
        }
        self.intern(Kind::Object(&Object { by_name: &by_name, ..object }))
    }

    pub fn function(&mut self, function: Function<'_>) -> Type {
        self.intern(Kind::Function(&function))
    }

    pub fn tuple(&mut self, tuple: Tuple<'_>) -> Type {
        self.intern(Kind::Tuple(&tuple))
    }

    /// A tuple of plain elements.
    pub fn tuple_of(&mut self, elements: &[Type], flags: ObjectFlags) -> Type {
        let elements: Vec<Prop> = elements.iter().map(|&ty| Prop::new(names::EMPTY, ty)).collect();
        self.tuple(Tuple { elements: &elements, rest: None, flags: flags | ObjectFlags::EXACT })
    }

    pub fn array(&mut self, element: Type) -> Type {
        self.intern(Kind::Array { element, readonly: false })
    }

    pub fn readonly_array(&mut self, element: Type) -> Type {
        self.intern(Kind::Array { element, readonly: true })
    }

    pub fn literal(&mut self, value: Literal) -> Type {
        self.intern(Kind::Literal { value, fresh: false })
    }

    pub fn fresh_literal(&mut self, value: Literal) -> Type {
        self.intern(Kind::Literal { value, fresh: true })
    }

    pub fn string(&mut self, text: Name) -> Type {
        self.literal(Literal::String(text))
    }

    pub fn literal_of(&self, ty: Type) -> Option<Literal> {
        match self.kind(ty) {
            Kind::Literal { value, .. } => Some(value),
            _ => None,
        }
    }

    /// What reading a property gives.
    pub fn read(&mut self, prop: Prop) -> Type {
        self.optional_if(prop.is_optional(), prop.ty)
    }

    /// What may be written to a property.
    pub fn written(&mut self, prop: Prop) -> Type {
        self.optional_if(prop.flags.contains(PropFlags::OPTIONAL), prop.write.unwrap_or(prop.ty))
    }

    pub fn optional_if(&mut self, optional: bool, ty: Type) -> Type {
        if !optional {
            return ty;
        }
        if ty.is_scratch() {
            return self.union(&[ty, Type::VOID]);
        }
        self.store.optional(ty).unwrap_or_else(|| {
            let union = self.union(&[ty, Type::VOID]);
            self.store.set_optional(ty, union);
            union
        })
    }
}

/// About what a type takes once it is interned.
fn bytes_of(kind: Kind<'_>) -> usize {
    const ENTRY_BYTES: usize = 64;
    ENTRY_BYTES
        + match kind {
            Kind::Union(parts) | Kind::Intersection(parts) | Kind::Template(parts) => size_of_val(parts),
            Kind::Object(object) => size_of_val(object) + size_of_val(object.props),
            Kind::Tuple(tuple) => size_of_val(tuple.elements),
            Kind::Function(function) => size_of_val(function) + size_of_val(function.params),
            _ => 0,
        }
}

/// The facts that a type's handle carries.
pub(super) fn handle_bits(kind: Kind<'_>) -> u32 {
    let mut inner = 0;
    kind.for_each_type(|ty| inner |= ty.0.get());
    let is_local = |site: Option<Site>| site.is_some_and(|site| site.file == LOCAL);
    let any_local = |props: &[Prop]| props.iter().any(|prop| is_local(prop.origin));
    let when = |holds: bool, bits: u32| if holds { bits } else { 0 };
    let own = match kind {
        Kind::Any(AnyReason::Placeholder) => HAS_PLACEHOLDER,
        Kind::Literal { fresh, .. } => when(fresh, FRESH),
        Kind::Union(_) => inner & (LAZY | FRESH),
        Kind::Object(object) => when(object.is_fresh(), FRESH) | when(any_local(object.props), SCRATCH),
        Kind::Tuple(tuple) => {
            when(tuple.flags.contains(ObjectFlags::FRESH), FRESH) | when(any_local(tuple.elements), SCRATCH)
        }
        Kind::Function(function) => when(function.returns.is_fresh(), FRESH),
        Kind::Param(..) => HAS_PARAM,
        Kind::Alias(..) | Kind::Deferred(_) | Kind::Operator(..) | Kind::Conditional(_) | Kind::Mapped(_) => LAZY,
        Kind::Var(_) => HAS_VAR | SCRATCH,
        Kind::Effect(_) => SCRATCH,
        _ => 0,
    };
    own | when(is_local(kind.site()), SCRATCH) | inner & (SCRATCH | HAS_PARAM | HAS_VAR | HAS_PLACEHOLDER)
}

pub(super) fn copy_into<'b>(kind: Kind<'_>, arena: &'b Bump) -> Kind<'b> {
    let copy = |types: &[Type]| &*arena.alloc_slice_copy(types);
    match kind {
        Kind::Any(reason) => Kind::Any(reason),
        Kind::Unknown(facts) => Kind::Unknown(facts),
        Kind::Never => Kind::Never,
        Kind::Void => Kind::Void,
        Kind::Null => Kind::Null,
        Kind::Boolean => Kind::Boolean,
        Kind::Number => Kind::Number,
        Kind::BigInt => Kind::BigInt,
        Kind::String => Kind::String,
        Kind::Symbol => Kind::Symbol,
        Kind::Literal { value, fresh } => Kind::Literal { value, fresh },
        Kind::UniqueSymbol(site) => Kind::UniqueSymbol(site),
        Kind::Template(parts) => Kind::Template(copy(parts)),
        Kind::Union(members) => Kind::Union(copy(members)),
        Kind::Intersection(members) => Kind::Intersection(copy(members)),
        Kind::Object(it) => Kind::Object(arena.alloc(Object {
            props: arena.alloc_slice_copy(it.props),
            by_name: arena.alloc_slice_copy(it.by_name),
            ..*it
        })),
        Kind::Function(it) => Kind::Function(arena.alloc(Function {
            type_params: arena.alloc_slice_copy(it.type_params),
            params: arena.alloc_slice_copy(it.params),
            ..*it
        })),
        Kind::Array { element, readonly } => Kind::Array { element, readonly },
        Kind::Tuple(it) => Kind::Tuple(arena.alloc(Tuple { elements: arena.alloc_slice_copy(it.elements), ..*it })),
        Kind::Instance(site, args) => Kind::Instance(site, copy(args)),
        Kind::Class(instance) => Kind::Class(instance),
        Kind::GenericClass(site) => Kind::GenericClass(site),
        Kind::Opaque(site, args) => Kind::Opaque(site, copy(args)),
        Kind::Param(site, copy) => Kind::Param(site, copy),
        Kind::Narrowed { base, bound } => Kind::Narrowed { base, bound },
        Kind::EnumObject(value) => Kind::EnumObject(value),
        Kind::EnumValue(site) => Kind::EnumValue(site),
        Kind::EnumMember(site, name) => Kind::EnumMember(site, name),
        Kind::AnyEnumValue(representation) => Kind::AnyEnumValue(representation),
        Kind::Namespace(site) => Kind::Namespace(site),
        Kind::Renders { element, flags } => Kind::Renders { element, flags },
        Kind::Alias(site, args) => Kind::Alias(site, copy(args)),
        Kind::Deferred(site) => Kind::Deferred(site),
        Kind::Operator(operator, operands) => Kind::Operator(operator, copy(operands)),
        Kind::Conditional(it) => {
            Kind::Conditional(arena.alloc(Conditional { inferred: arena.alloc_slice_copy(it.inferred), ..*it }))
        }
        Kind::Mapped(it) => Kind::Mapped(arena.alloc(*it)),
        Kind::Var(index) => Kind::Var(index),
        Kind::Effect(symbol) => Kind::Effect(symbol),
        Kind::List(types) => Kind::List(copy(types)),
    }
}
