//! Sets of values, which are types taken apart only as deep as some pattern looks.

use std::rc::Rc;

use crate::check::Checker;
use crate::signature::Site;
use crate::source::Name;
use crate::types::{Kind, Literal, ObjectFlags, PropFlags, Type, TypeList};

#[derive(Clone)]
pub(super) enum Space {
    Whole(Type),
    Parts(Rc<[Part]>),
}

#[derive(Clone)]
pub(super) struct Part {
    /// What a name for these values has as its type.
    pub ty: Type,
    /// The same, followed through its bounds.
    pub bound: Type,
    pub form: Form,
}

#[derive(Clone)]
pub(super) enum Form {
    Unit(Unit),
    /// More values than patterns can list, without those that some already did.
    Open(Vec<Unit>),
    Record(Record),
}

/// A value that `===` tells from all others.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unit {
    Literal(Literal),
    Null,
    Void,
    NaN,
    Member(Site, Name),
}

/// Objects, instances, tuples or arrays.
#[derive(Clone, Default)]
pub(super) struct Record {
    /// The properties that patterns have narrowed.
    pub fields: Vec<(Name, Field)>,
    /// None for what is not an array.
    pub length: Option<Length>,
    /// The subclasses whose instances are all matched already.
    pub without_classes: Vec<Site>,
}

#[derive(Clone)]
pub(super) struct Field {
    pub space: Space,
    pub may_be_absent: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Length {
    pub least: usize,
    pub is_exact: bool,
}

impl Space {
    pub fn of(parts: Vec<Part>) -> Self {
        Self::Parts(parts.into())
    }

    /// What remains of a budget after counting the parts at every depth; none if they are more.
    pub fn budget_left(&self, budget: usize) -> Option<usize> {
        let Self::Parts(parts) = self else { return Some(budget) };
        parts.iter().try_fold(budget.checked_sub(parts.len())?, |budget, part| match &part.form {
            Form::Record(record) => {
                record.fields.iter().try_fold(budget, |budget, (_, field)| field.space.budget_left(budget))
            }
            _ => Some(budget),
        })
    }

    /// Forgets the values taken from open parts. Flow keeps track of those only for the subject itself.
    pub fn reopened(self) -> Self {
        let Self::Parts(parts) = &self else { return self };
        let reopen = |part: &Part| match part.form {
            Form::Open(_) => Part { form: Form::Open(Vec::new()), ..*part },
            _ => part.clone(),
        };
        Self::Parts(parts.iter().map(reopen).collect())
    }
}

impl Record {
    pub fn set(&mut self, name: Name, field: Field) {
        match self.fields.iter_mut().find(|(known, _)| *known == name) {
            Some((_, old)) => *old = field,
            None => self.fields.push((name, field)),
        }
    }
}

impl Checker<'_> {
    pub(super) fn type_of_space(&mut self, space: &Space) -> Type {
        match space {
            Space::Whole(ty) => *ty,
            Space::Parts(parts) => self.types.union(&parts.iter().map(|part| part.ty).collect::<TypeList>()),
        }
    }

    pub(super) fn is_empty_space(&mut self, space: &Space) -> bool {
        match space {
            Space::Whole(ty) => self.resolve(*ty) == Type::NEVER,
            Space::Parts(parts) => parts.is_empty(),
        }
    }

    pub(super) fn space_parts(&mut self, space: &Space) -> Rc<[Part]> {
        let whole = match space {
            Space::Whole(ty) => *ty,
            Space::Parts(parts) => return parts.clone(),
        };
        let mut parts = Vec::new();
        for member in self.members(whole) {
            let first = parts.len();
            for bound in self.bounded_members(member) {
                self.add_parts(bound, &mut parts);
            }
            if self.bound_of(member).is_some() {
                let base = if let Kind::Narrowed { base, .. } = self.kind(member) { base } else { member };
                let is_alone = parts.len() == first + 1;
                for part in &mut parts[first..] {
                    part.ty =
                        if is_alone { member } else { self.types.intern(Kind::Narrowed { base, bound: part.ty }) };
                }
            }
        }
        parts.into()
    }

    fn add_parts(&mut self, ty: Type, parts: &mut Vec<Part>) {
        let part = |ty, form| Part { ty, bound: ty, form };
        let record = |length| part(ty, Form::Record(Record { length, ..Record::default() }));
        match self.kind(ty) {
            _ if let Some(unit) = self.unit_of(ty) => parts.push(part(ty, Form::Unit(unit))),
            Kind::Boolean => [Type::TRUE, Type::FALSE].into_iter().for_each(|value| self.add_parts(value, parts)),
            Kind::EnumValue(site) => {
                parts.extend(self.enum_members(site).map(|name| part(ty, Form::Unit(Unit::Member(site, name)))));
                if self.has_unknown_members(site) {
                    parts
                        .push(part(ty, Form::Open(self.enum_members(site).map(|it| Unit::Member(site, it)).collect())));
                }
            }
            // A stored array literal may have grown or shrunk since.
            Kind::Tuple(tuple) if !tuple.is_literal() || ty.is_fresh() => {
                let is_closed = tuple.flags.contains(ObjectFlags::EXACT) && tuple.rest.is_none();
                let longest = tuple.elements.len();
                let length = |least| Length { least, is_exact: is_closed || least < longest };
                parts.extend((tuple.required()..=longest).map(|least| record(Some(length(least)))));
            }
            Kind::Array { .. } | Kind::Tuple(_) => parts.push(record(Some(Length { least: 0, is_exact: false }))),
            Kind::Object(_) | Kind::Instance(..) | Kind::Namespace(_) => parts.push(record(None)),
            Kind::Intersection(_) if self.own_properties(ty).is_some() => parts.push(record(None)),
            _ => parts.push(part(ty, Form::Open(Vec::new()))),
        }
    }

    /// The value of a resolved type that has only one.
    pub(super) fn unit_of(&self, ty: Type) -> Option<Unit> {
        match self.kind(ty) {
            Kind::Literal { value, .. } => Some(Unit::Literal(value)),
            Kind::Null => Some(Unit::Null),
            Kind::Void => Some(Unit::Void),
            Kind::EnumMember(site, name) => Some(Unit::Member(site, name)),
            _ => None,
        }
    }

    pub(super) fn type_of_unit(&mut self, unit: Unit) -> Type {
        match unit {
            Unit::Literal(value) => self.types.fresh_literal(value),
            Unit::Null => Type::NULL,
            Unit::Void => Type::VOID,
            Unit::NaN => Type::NUMBER,
            Unit::Member(site, _) => self.enum_value(site),
        }
    }

    /// What a record has under a name; none if it has no such property.
    pub(super) fn field_of(&mut self, owner: Type, record: &Record, name: Name) -> Option<Field> {
        if let Some((_, field)) = record.fields.iter().find(|(known, _)| *known == name) {
            return Some(field.clone());
        }
        if let (Some(length), Ok(position)) = (record.length, name.as_str().parse::<usize>())
            && position >= length.least
        {
            let listed = self.declared_member(owner, name).map(|prop| prop.ty);
            let element = listed.or_else(|| self.element_type(owner)).filter(|_| !length.is_exact)?;
            return Some(Field { space: Space::Whole(element), may_be_absent: true });
        }
        let prop = self.find_member(owner, name)?;
        let ty = if prop.is_readable() { self.types.read(prop) } else { Type::UNKNOWN };
        let may_be_absent = record.length.is_none() && prop.flags.intersects(PropFlags::OPTIONAL | PropFlags::INDEXED);
        Some(Field { space: Space::Whole(ty), may_be_absent })
    }
}
