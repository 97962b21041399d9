//! What becomes of a literal's type when it is stored.
//!
//! A literal expression has a *fresh* type: exact, and free to fit any annotation. Once something else can refer to the
//! value its type must be fixed, either widened (`1` to `number`) or kept as it is.

use super::{Host, Solver};
use crate::types::{Function, Indexer, Kind, Object, ObjectFlags, Prop, PropFlags, Tuple, Type, TypeList};

/// Past this many parts a literal is fixed once, as a pattern fixes it for each part that it takes.
const REFIXED_PARTS: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Fixing {
    Widen,
    Keep,
    Freeze,
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub fn widen(&mut self, ty: Type) -> Type {
        self.fix(ty, Fixing::Widen)
    }

    /// The type of a constant: a primitive literal stays fresh, to be widened where it is copied.
    pub fn settle(&mut self, ty: Type) -> Type {
        match self.kind(ty) {
            _ if !ty.is_fresh() => ty,
            Kind::Literal { .. } => ty,
            Kind::Union(members) => {
                let members: TypeList = members.iter().map(|&member| self.settle(member)).collect();
                self.types.union(&members)
            }
            _ => self.widen(ty),
        }
    }

    pub fn fix_literals(&mut self, ty: Type) -> Type {
        self.fix(ty, Fixing::Keep)
    }

    /// The type under `as const`.
    pub fn freeze(&mut self, ty: Type) -> Type {
        self.fix(ty, Fixing::Freeze)
    }

    pub(super) fn fix_literal(&mut self, ty: Type) -> Type {
        match self.kind(ty) {
            Kind::Literal { value, fresh: true } => self.types.literal(value),
            _ => ty,
        }
    }

    fn fix(&mut self, ty: Type, how: Fixing) -> Type {
        if !ty.is_fresh() {
            return ty;
        }
        let is_large = match self.kind(ty) {
            Kind::Object(Object { props: parts, .. }) | Kind::Tuple(Tuple { elements: parts, .. }) => {
                parts.len() > REFIXED_PARTS
            }
            _ => false,
        };
        if !is_large {
            return self.fix_parts(ty, how);
        }
        self.memo.fixed.get(&(ty, how)).copied().unwrap_or_else(|| {
            let fixed = self.fix_parts(ty, how);
            self.memo.fixed.insert((ty, how), fixed);
            fixed
        })
    }

    fn fix_parts(&mut self, ty: Type, how: Fixing) -> Type {
        match self.kind(ty) {
            Kind::Literal { value, .. } if how == Fixing::Widen => value.primitive(),
            Kind::Literal { value, .. } => self.types.literal(value),
            Kind::Union(members) => {
                let members: TypeList = members.iter().map(|&member| self.fix(member, how)).collect();
                self.types.union(&members)
            }
            Kind::Object(object) => {
                let props: Vec<Prop> = object.props.iter().map(|&prop| self.fix_prop(prop, how)).collect();
                let indexer = object.indexer.map(|it| {
                    let value = self
                        .fix_prop(Prop { flags: it.flags, ..Prop::new(crate::source::names::EMPTY, it.value) }, how);
                    Indexer { key: self.widen(it.key), value: value.ty, flags: value.flags }
                });
                self.types.object(Object {
                    props: &props,
                    indexer,
                    flags: object.flags - ObjectFlags::FRESH,
                    ..*object
                })
            }
            Kind::Tuple(tuple) => {
                let elements: Vec<Prop> = tuple.elements.iter().map(|&element| self.fix_prop(element, how)).collect();
                let rest = tuple.rest.map(|rest| self.fix(rest, how));
                let flags = if how == Fixing::Freeze {
                    tuple.flags & ObjectFlags::EXACT
                } else {
                    tuple.flags - ObjectFlags::FRESH
                };
                let fixed = self.types.tuple(Tuple { elements: &elements, rest, flags });
                match self.element_type(fixed) {
                    Some(element) if rest.is_some() => {
                        self.types.intern(Kind::Array { element, readonly: how == Fixing::Freeze })
                    }
                    _ => fixed,
                }
            }
            Kind::Function(function) => {
                let returns = self.fix(function.returns, if how == Fixing::Freeze { Fixing::Widen } else { how });
                self.types.function(Function { returns, ..*function })
            }
            _ => ty,
        }
    }

    fn fix_prop(&mut self, prop: Prop, how: Fixing) -> Prop {
        match how {
            Fixing::Freeze => Prop { ty: self.fix(prop.ty, how), flags: prop.flags | PropFlags::READONLY, ..prop },
            Fixing::Widen if self.policy.infers => Prop { ty: self.settle(prop.ty), ..prop },
            _ => Prop { ty: self.fix(prop.ty, how), ..prop },
        }
    }

    /// The primitive type of a resolved type's values; any other type itself.
    pub fn primitive_of(&self, ty: Type) -> Type {
        match self.kind(ty) {
            Kind::Literal { value, .. } => value.primitive(),
            Kind::Template(_) => Type::STRING,
            Kind::UniqueSymbol(_) => Type::SYMBOL,
            _ => ty,
        }
    }

    pub fn is_primitive(&self, ty: Type) -> bool {
        matches!(
            self.primitive_of(ty),
            Type::VOID | Type::NULL | Type::BOOLEAN | Type::NUMBER | Type::BIGINT | Type::STRING | Type::SYMBOL
        )
    }
}
