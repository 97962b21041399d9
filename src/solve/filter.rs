//! The part of a type that passes a run-time test: the paper's `Pred`.

use super::access::Notation;
use super::{Builtin, Host, Operation, Solver, TagName};
use crate::source::{Name, names};
use crate::types::{Indexer, Kind, Literal, Object, ObjectFlags, Prop, PropFlags, Type, TypeList, Unknown};

/// A predicate whose operands are types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test<'a> {
    Truthy,
    Nullish,
    Null,
    Undefined,
    TypeOf(Name),
    Equals(Type),
    /// Of the class that has these instances.
    InstanceOf(Type),
    IsArray,
    HasKey(Name),
    Property {
        name: Name,
        test: &'a Test<'a>,
        optional: bool,
    },
    /// A type guard.
    Is {
        ty: Type,
        one_sided: bool,
    },
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// CP-P-Base. A type that passes whole is given back as it was, with its alias.
    pub fn filter(&mut self, ty: Type, test: Test<'a>, holds: bool) -> Type {
        let possible = if holds { self.possible_part(ty, test).unwrap_or(ty) } else { ty };
        if let Test::Property { name, optional: false, .. } = test
            && !self.policy.infers
            && possible == ty
            && self.lacks_everywhere(ty, name)
        {
            return ty;
        }
        let kept = self.map_members(possible, |solver, member| solver.filter_member(member, test, holds));
        if kept == self.resolve(ty) { ty } else { kept }
    }

    /// A large union without the members whose tags fail a comparison.
    fn possible_part(&mut self, ty: Type, test: Test<'a>) -> Option<Type> {
        let (name, tag) = self.compared_tag(test)?;
        let members = self.members_tagged(ty, name, tag)?;
        let part = self.types.union(&members);
        (part != self.resolve(ty)).then_some(part)
    }

    /// What a test compares with a literal, and that literal.
    pub fn compared_tag(&mut self, test: Test<'a>) -> Option<(TagName, Literal)> {
        let (name, other) = match test {
            Test::Equals(other) => (None, other),
            Test::Property { name, test: &Test::Equals(other), optional: false } => (Some(name), other),
            _ => return None,
        };
        if let Kind::Literal { value, .. } = self.shape(other) { Some((name, value)) } else { None }
    }

    /// Testing such a property is an error already, and says nothing of the value.
    fn lacks_everywhere(&mut self, ty: Type, name: Name) -> bool {
        self.bounded_members(ty).into_iter().all(|member| {
            !matches!(self.kind(member), Kind::Object(object) if object.is_exact())
                && self.find_member(member, name).is_none()
        })
    }

    fn filter_member(&mut self, ty: Type, test: Test<'a>, holds: bool) -> Type {
        let keep_if = |passes: bool| if passes == holds { ty } else { Type::NEVER };
        match self.kind(ty) {
            Kind::Var(_) => {
                // Some tests tell all about a value, whatever a caller passes.
                return match test {
                    Test::TypeOf(names::STRING | names::NUMBER | names::BOOLEAN) if holds => {
                        self.filter_member(Type::UNKNOWN, test, true)
                    }
                    Test::IsArray if holds && self.may_hold_unknown(ty) => self.types.array(Type::ANY),
                    Test::InstanceOf(instance) if holds && self.may_hold_unknown(ty) => instance,
                    _ => self.defer(ty, Operation::Filter(test, holds), self.tree.root),
                };
            }
            Kind::Param(..)
            | Kind::Narrowed { .. }
            | Kind::Operator(..)
            | Kind::Conditional(_)
            | Kind::Mapped(_)
            | Kind::Opaque(..) => return self.filter_abstract(ty, test, holds),
            Kind::Intersection(parts)
                if !matches!(test, Test::Property { .. } | Test::Is { .. } | Test::HasKey(_))
                    || parts.iter().any(|&it| matches!(self.shape(it), Kind::Union(_))) =>
            {
                let is_nominal = matches!(test, Test::InstanceOf(_) | Test::IsArray | Test::TypeOf(_));
                let kept: TypeList = parts.iter().map(|&part| self.filter(part, test, holds)).collect();
                return if is_nominal && holds && kept.iter().zip(parts).any(|(kept, part)| kept == part) {
                    ty
                } else {
                    self.types.intersection(&kept)
                };
            }
            _ => {}
        }
        match test {
            Test::Truthy => self.filter_truthy(ty, holds),
            Test::Nullish | Test::Null | Test::Undefined => {
                let (facts, values): (_, &[Type]) = match test {
                    Test::Null => (Unknown::NOT_NULL, &[Type::NULL]),
                    Test::Undefined => (Unknown::NOT_VOID, &[Type::VOID]),
                    _ => (Unknown::PRESENT, &[Type::NULL, Type::VOID]),
                };
                match self.kind(ty) {
                    Kind::Unknown(known) if holds => {
                        let possible = |&value: &Type| {
                            !known.contains(if value == Type::NULL { Unknown::NOT_NULL } else { Unknown::NOT_VOID })
                        };
                        let values: TypeList = values.iter().copied().filter(possible).collect();
                        self.types.union(&values)
                    }
                    Kind::Unknown(known) => self.types.intern(Kind::Unknown(known | facts)),
                    Kind::Any(_) => ty,
                    _ => keep_if(values.contains(&ty)),
                }
            }
            Test::TypeOf(names::UNDEFINED) => self.filter_member(ty, Test::Undefined, holds),
            Test::TypeOf(tag) => self.filter_typeof(ty, tag, holds),
            Test::Equals(other) => self.filter_equal(ty, other, holds),
            Test::InstanceOf(instance) => self.filter_instance(ty, instance, holds),
            Test::IsArray => match self.kind(ty) {
                Kind::Unknown(_) if holds => self.types.readonly_array(Type::UNKNOWN),
                Kind::Any(_) if holds && self.policy.infers => self.types.array(Type::ANY),
                Kind::Any(_) | Kind::Unknown(_) => ty,
                Kind::Instance(site, _) if self.is_interface(site) => {
                    match self.iteration_arguments(ty, Builtin::Iterable) {
                        Some([element, ..]) if holds => self.types.readonly_array(element),
                        _ => keep_if(false),
                    }
                }
                Kind::Instance(..) => keep_if(
                    self.builtins
                        .site(Builtin::ReadonlyArray)
                        .is_some_and(|array| self.arguments_for(ty, array).is_some()),
                ),
                kind => keep_if(matches!(kind, Kind::Array { .. } | Kind::Tuple(_))),
            },
            Test::HasKey(name) => match self.find_member(ty, name) {
                _ if ty.is_any() => ty,
                Some(prop) if prop.is_optional() || prop.flags.contains(PropFlags::INDEXED) => ty,
                Some(_) => keep_if(true),
                None if self.policy.infers => {
                    if holds {
                        self.shown_to_be_more(ty)
                    } else {
                        ty
                    }
                }
                None if self.has_no_other_props(ty) => keep_if(false),
                None => ty,
            },
            Test::Property { name, test, optional } => self.filter_by_property(ty, name, *test, optional, holds),
            // No primitive is an instance, even of a class that we do not know.
            Test::Is { ty: Type::ANY, one_sided: true } if holds && self.policy.infers && self.is_primitive(ty) => {
                Type::NEVER
            }
            Test::Is { ty: guarded, .. } if holds => self.narrow_to(ty, guarded),
            Test::Is { ty: guarded, one_sided } => {
                if !one_sided && !ty.is_any() && !guarded.is_any() && self.is_subtype(ty, guarded) {
                    Type::NEVER
                } else {
                    ty
                }
            }
        }
    }

    /// A test narrows a type parameter's bound, and the value is still of that parameter.
    fn filter_abstract(&mut self, ty: Type, test: Test<'a>, holds: bool) -> Type {
        let bound = match self.bound_of(ty) {
            Some(bound) => bound,
            // An opaque type's user cannot call it, whatever it is.
            None if test == Test::TypeOf(names::FUNCTION) && holds => return Type::NEVER,
            None => Type::UNKNOWN,
        };
        let bound = if matches!(self.shape(bound), Kind::Param(..)) { self.upper_bound(bound) } else { bound };
        let base = if let Kind::Narrowed { base, .. } = self.kind(ty) { base } else { ty };
        match self.filter(bound, test, holds) {
            kept if kept == bound => ty,
            Type::NEVER => Type::NEVER,
            bound => self.types.intern(Kind::Narrowed { base, bound }),
        }
    }

    fn filter_truthy(&mut self, ty: Type, holds: bool) -> Type {
        let only_falsy = match self.kind(ty) {
            Kind::EnumValue(site) => {
                let (may_be_truthy, may_be_falsy) = self.enum_truthiness(site);
                return if (holds && may_be_truthy) || (!holds && may_be_falsy) { ty } else { Type::NEVER };
            }
            Kind::Any(_) | Kind::EnumMember(..) | Kind::AnyEnumValue(_) | Kind::Template(_) | Kind::Renders { .. } => {
                return ty;
            }
            Kind::Unknown(facts) if holds => {
                return self.types.intern(Kind::Unknown(facts | Unknown::PRESENT | Unknown::TRUTHY));
            }
            Kind::Unknown(facts) if !facts.intersects(Unknown::TRUTHY | Unknown::FUNCTION) => return ty,
            Kind::Void | Kind::Null => return if holds { Type::NEVER } else { ty },
            Kind::Literal { value, .. } => return if value.is_truthy() == holds { ty } else { Type::NEVER },
            Kind::Boolean => return self.types.intern(Kind::Literal { value: Literal::Boolean(holds), fresh: holds }),
            _ if holds => return ty,
            Kind::Number => Literal::number(0.0),
            Kind::String => Literal::String(names::EMPTY),
            Kind::BigInt => Literal::BigInt(Name::new("0")),
            _ => return Type::NEVER,
        };
        self.types.literal(only_falsy)
    }

    fn filter_typeof(&mut self, ty: Type, tag: Name, holds: bool) -> Type {
        let tags = [
            (names::STRING, Type::STRING),
            (names::NUMBER, Type::NUMBER),
            (names::BOOLEAN, Type::BOOLEAN),
            (names::BIGINT, Type::BIGINT),
            (names::SYMBOL, Type::SYMBOL),
        ];
        let primitive = tags.iter().find(|(name, _)| *name == tag).map(|&(_, ty)| ty);
        let own_tag = match self.kind(ty) {
            Kind::Unknown(facts) if facts.contains(Unknown::FUNCTION) => names::FUNCTION,
            Kind::Any(_) | Kind::Unknown(_) | Kind::Renders { .. } if !holds => return ty,
            Kind::Any(_) | Kind::Renders { .. } => return primitive.unwrap_or(ty),
            Kind::Unknown(_) if tag == names::FUNCTION => return self.types.intern(Kind::Unknown(Unknown::all())),
            Kind::Unknown(facts) if tag == names::OBJECT => {
                let indexer = Some(Indexer { key: Type::STRING, value: Type::UNKNOWN, flags: PropFlags::READONLY });
                let object = self.types.object(Object { indexer, ..Object::default() });
                return if facts.contains(Unknown::NOT_NULL) {
                    object
                } else {
                    self.types.union(&[object, Type::NULL])
                };
            }
            Kind::Unknown(facts) if facts.contains(Unknown::TRUTHY) && tag == names::BOOLEAN => return Type::TRUE,
            Kind::Unknown(_) => return primitive.unwrap_or(Type::NEVER),
            Kind::Void => names::UNDEFINED,
            Kind::Function(_) | Kind::Class(_) | Kind::GenericClass(_) => names::FUNCTION,
            Kind::Object(_) | Kind::Instance(..)
                if !self.call_signatures(ty).is_empty() || !self.construct_signatures(ty).is_empty() =>
            {
                if tag == names::OBJECT {
                    return ty;
                }
                names::FUNCTION
            }
            _ => {
                let is_enum =
                    matches!(self.kind(ty), Kind::EnumValue(_) | Kind::EnumMember(..) | Kind::AnyEnumValue(_));
                let own = if is_enum { self.representation_of(ty) } else { self.primitive_of(ty) };
                if own == Type::UNKNOWN {
                    return ty;
                }
                tags.iter().find(|&&(_, it)| it == own).map_or(names::OBJECT, |&(name, _)| name)
            }
        };
        if (own_tag == tag) == holds { ty } else { Type::NEVER }
    }

    fn filter_equal(&mut self, ty: Type, other: Type, holds: bool) -> Type {
        let other = self.resolve(other);
        let wanted = match self.kind(other) {
            Kind::Null => return self.filter_member(ty, Test::Null, holds),
            Kind::Void => return self.filter_member(ty, Test::Undefined, holds),
            Kind::Literal { value, .. } => value,
            Kind::UniqueSymbol(_) if matches!(self.kind(ty), Kind::UniqueSymbol(_)) => {
                return if (ty == other) == holds { ty } else { Type::NEVER };
            }

            _ => return ty,
        };
        match self.kind(ty) {
            Kind::Any(_) => ty,
            Kind::Literal { value, .. } => {
                if (value == wanted) == holds {
                    ty
                } else {
                    Type::NEVER
                }
            }
            Kind::Boolean if let Literal::Boolean(value) = wanted => {
                self.types.fresh_literal(Literal::Boolean(value == holds))
            }
            _ if !holds => ty,
            Kind::Unknown(_) | Kind::Renders { .. } => self.types.fresh_literal(wanted),
            _ if self.primitive_of(ty) == wanted.primitive() => self.types.fresh_literal(wanted),
            _ => Type::NEVER,
        }
    }

    fn filter_instance(&mut self, ty: Type, instance: Type, holds: bool) -> Type {
        let instance = self.upper_bound(instance);
        let Some((class, _)) = self.instance_view(instance) else { return ty };
        let is_instance = match self.kind(ty) {
            Kind::Any(_) | Kind::Unknown(_) => {
                return if holds && !(ty.is_any() && self.is_builtin(class, Builtin::Object)) { instance } else { ty };
            }
            _ if self.is_primitive(ty) => false,
            _ if self.is_builtin(class, Builtin::Object) => true,
            Kind::Array { .. } | Kind::Tuple(_) => self.is_builtin(class, Builtin::Array),
            Kind::Function(_) | Kind::Class(_) | Kind::GenericClass(_) => self.is_builtin(class, Builtin::Function),
            Kind::Instance(..) if self.arguments_for(ty, class).is_none() => {
                if holds {
                    return instance;
                }
                false
            }
            Kind::Instance(..) => true,
            Kind::Object(object)
                if holds
                    && (object.flags.contains(ObjectFlags::INTERFACE)
                        || (self.policy.infers && !object.flags.contains(ObjectFlags::LITERAL))) =>
            {
                return instance;
            }
            _ => false,
        };
        if is_instance == holds { ty } else { Type::NEVER }
    }

    fn filter_by_property(&mut self, ty: Type, name: Name, test: Test<'a>, optional: bool, holds: bool) -> Type {
        let notation = if matches!(self.kind(ty), Kind::Tuple(_)) { Notation::Brackets } else { Notation::Dot };
        let value = match self.find_named(ty, ty, name, notation) {
            _ if ty.is_any() => return ty,
            // The test tells which of several classes the value is of, in a way that we do not follow.
            _ if self.policy.infers && name == names::CONSTRUCTOR && !ty.is_nullish() => {
                return self.shown_to_be_more(ty);
            }
            Some(prop) => {
                self.types.optional_if(prop.is_optional() || prop.flags.contains(PropFlags::INDEXED), prop.ty)
            }
            None if optional && let Kind::Unknown(facts) = self.kind(ty) => {
                let excludes_nullish = self.filter(Type::VOID, test, holds) == Type::NEVER;
                return if excludes_nullish { self.types.intern(Kind::Unknown(facts | Unknown::PRESENT)) } else { ty };
            }
            None if optional
                && holds
                && ty.is_nullish()
                && let Test::Equals(other) = test =>
            {
                return if self.members(other).contains(&Type::VOID) { ty } else { Type::NEVER };
            }
            None if self.may_be_added(ty, name) => return ty,
            None if self.has_no_other_props(ty) => Type::VOID,
            None if self.policy.infers && self.filter(Type::VOID, test, holds) == Type::NEVER => {
                return self.shown_to_be_more(ty);
            }
            None => return ty,
        };
        match self.filter(value, test, holds) {
            Type::NEVER => Type::NEVER,
            // CP-P-Trans: the object passes once some type of its property does.
            kept if matches!(self.kind(kept), Kind::Var(_)) => self.defer(kept, Operation::Admit(ty), self.tree.root),
            _ => ty,
        }
    }

    /// In infer mode, a value that has passed a test for what its type lacks. It is of some subtype that nothing
    /// declares, so it keeps what its type has and may have anything more.
    fn shown_to_be_more(&mut self, ty: Type) -> Type {
        self.types.union(&[ty, Type::ANY])
    }

    /// What a resolved type and a guard's type have in common.
    fn narrow_to(&mut self, ty: Type, guarded: Type) -> Type {
        if !ty.is_any() && self.is_subtype(ty, guarded) {
            return ty;
        }
        if ty.is_any() || matches!(self.kind(ty), Kind::Unknown(_)) {
            return guarded;
        }
        self.map_members(guarded, |solver, wanted| {
            if solver.is_subtype(wanted, ty) {
                wanted
            } else if solver.may_overlap(ty, wanted) {
                solver.types.intersection(&[wanted, ty])
            } else {
                Type::NEVER
            }
        })
    }

    /// Whether one value may have two resolved types, of which neither is the other's subtype.
    pub fn may_overlap(&mut self, one: Type, other: Type) -> bool {
        match (self.kind(one), self.kind(other)) {
            _ if self.bound_of(one).is_some() || self.bound_of(other).is_some() => true,
            _ if self.is_primitive(one) || self.is_primitive(other) => false,
            (Kind::Instance(left, _), Kind::Instance(right, _)) => {
                self.is_interface(left)
                    || self.is_interface(right)
                    || self.arguments_for(one, right).is_some()
                    || self.arguments_for(other, left).is_some()
            }
            (Kind::Instance(class, _), Kind::Object(object)) if !self.policy.infers => {
                self.is_interface(class) || object.flags.contains(ObjectFlags::INTERFACE)
            }
            (Kind::Object(left), Kind::Object(right)) => {
                left.props.iter().all(|&prop| self.props_may_agree(prop, right.prop(prop.name), right.is_exact()))
            }
            (Kind::Array { .. } | Kind::Tuple(_), Kind::Object(_) | Kind::Function(_))
            | (Kind::Object(_) | Kind::Function(_), Kind::Array { .. } | Kind::Tuple(_)) => false,
            (Kind::Tuple(left), Kind::Tuple(right)) => left
                .elements
                .iter()
                .zip(right.elements)
                .all(|(&one, &other)| self.props_may_agree(one, Some(other), true)),
            (Kind::EnumValue(_), _) | (_, Kind::EnumValue(_)) => false,
            _ => true,
        }
    }

    fn props_may_agree(&mut self, prop: Prop, other: Option<Prop>, is_exact: bool) -> bool {
        let Some(other) = other else { return prop.is_optional() || !is_exact };
        let (ours, theirs) = (self.members(prop.ty), self.members(other.ty));
        let is_tag = |solver: &Self, types: &[Type]| types.iter().all(|&it| solver.types.literal_of(it).is_some());
        !is_tag(self, &ours)
            || !is_tag(self, &theirs)
            || ours
                .iter()
                .any(|&one| theirs.iter().any(|&two| self.types.literal_of(one) == self.types.literal_of(two)))
    }
}
