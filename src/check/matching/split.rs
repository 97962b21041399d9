//! Splitting a space into what a pattern matches and what it leaves.

use super::pattern::{Pattern, Rest, Shape};
use super::space::{Field, Form, Length, Part, Record, Space, Unit};
use crate::check::Checker;
use crate::solve::Test;
use crate::source::{Name, names};
use crate::syntax::{Node, NodeId};
use crate::types::{Kind, Object, ObjectFlags, Prop, Tuple, Type, Unknown};

pub(super) struct Split {
    pub matched: Space,
    pub rest: Space,
}

/// What a split learns about a node of the pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Finding {
    Used(NodeId),
    Binds(NodeId, Type),
    /// It matched a value that may have more properties or elements than it names.
    HasMore(NodeId),
}

pub(super) type Findings = Vec<Finding>;

/// One part's share of a split.
struct PartSplit {
    matched: Part,
    rest: Vec<Part>,
}

impl Checker<'_> {
    pub(super) fn split(&mut self, space: &Space, pattern: &Pattern, findings: &mut Findings) -> Split {
        let split = match &pattern.shape {
            Shape::Wildcard => Split { matched: space.clone(), rest: Space::Whole(Type::NEVER) },
            Shape::Named(inner) => self.split(space, inner, findings),
            Shape::Opaque(inner) => {
                inner.iter().for_each(|it| _ = self.split(&Space::Whole(Type::ANY), it, findings));
                Split { matched: space.clone(), rest: space.clone() }
            }
            Shape::Or(alternatives) => {
                let (mut matched, mut rest) = (Vec::new(), space.clone());
                for alternative in alternatives {
                    let split = self.split(&rest, alternative, findings);
                    matched.extend_from_slice(&self.space_parts(&split.matched));
                    rest = split.rest;
                }
                Split { matched: Space::of(matched), rest }
            }
            Shape::Unit(_) | Shape::Object { .. } | Shape::Array { .. } => self.split_parts(space, pattern, findings),
        };
        if !self.is_empty_space(&split.matched) {
            findings.push(Finding::Used(pattern.node));
            if matches!(self.tree[pattern.node], Node::MatchBinding { .. }) {
                findings.push(Finding::Binds(pattern.node, self.type_of_space(&split.matched)));
            }
        }
        split
    }

    fn split_parts(&mut self, space: &Space, pattern: &Pattern, findings: &mut Findings) -> Split {
        let (mut matched, mut rest) = (Vec::new(), Vec::new());
        for part in self.space_parts(space).iter() {
            let mark = findings.len();
            let split = match (&pattern.shape, &part.form) {
                (&Shape::Unit(unit), _) => self.split_by_unit(part, unit),
                (_, Form::Unit(_)) => None,
                (_, Form::Open(_)) => self.split_untyped(part, pattern, findings),
                (_, Form::Record(record)) => self.split_record(part, record, pattern, findings),
            };
            match split {
                Some(split) => {
                    matched.push(split.matched);
                    rest.extend(split.rest);
                }
                None => {
                    findings.truncate(mark);
                    rest.push(part.clone());
                }
            }
        }
        let rest = if matched.is_empty() { space.clone() } else { Space::of(rest) };
        Split { matched: Space::of(matched), rest }
    }

    fn split_by_unit(&mut self, part: &Part, unit: Unit) -> Option<PartSplit> {
        match &part.form {
            Form::Unit(own) if *own == unit => {
                Some(PartSplit { matched: self.only_unit(part, unit), rest: Vec::new() })
            }
            Form::Open(without) if !without.contains(&unit) && self.holds_unit(part.bound, unit) => {
                let rest = Part { form: Form::Open([without, &[unit][..]].concat()), ..*part };
                Some(PartSplit { matched: self.only_unit(part, unit), rest: vec![rest] })
            }
            _ => None,
        }
    }

    fn only_unit(&mut self, part: &Part, unit: Unit) -> Part {
        let bound = self.type_of_unit(unit);
        let ty = if part.ty == part.bound && !part.ty.is_any() { bound } else { part.ty };
        Part { ty, bound, form: Form::Unit(unit) }
    }

    fn holds_unit(&mut self, ty: Type, unit: Unit) -> bool {
        match (self.kind(ty), unit) {
            (Kind::Unknown(facts), _) if facts.contains(Unknown::FUNCTION) => false,
            (Kind::Unknown(facts), Unit::Null) => !facts.contains(Unknown::NOT_NULL),
            (Kind::Unknown(facts), Unit::Void) => !facts.contains(Unknown::NOT_VOID),
            (Kind::Unknown(facts), Unit::Literal(value)) => value.is_truthy() || !facts.contains(Unknown::TRUTHY),
            _ => {
                let value = self.type_of_unit(unit);
                self.is_subtype(value, ty)
            }
        }
    }

    /// An object or array pattern may match an `any` or an `unknown`, and never uses it up.
    fn split_untyped(&mut self, part: &Part, pattern: &Pattern, findings: &mut Findings) -> Option<PartSplit> {
        let (Shape::Object { fields, rest, .. } | Shape::Array { fields, rest }) = &pattern.shape else { return None };
        let is_array = matches!(pattern.shape, Shape::Array { .. });
        let (ty, inner) = match self.kind(part.bound) {
            Kind::Any(_) | Kind::Var(_) => (part.ty, Type::ANY),
            Kind::Unknown(_) if is_array => (self.filter(part.ty, Test::IsArray, true), Type::UNKNOWN),
            Kind::Unknown(_) if matches!(pattern.shape, Shape::Object { instance: None, .. }) => {
                let present = self.filter(part.ty, Test::Nullish, false);
                (self.filter(present, Test::TypeOf(names::OBJECT), true), Type::UNKNOWN)
            }
            _ => return None,
        };
        for (_, field) in fields {
            self.split(&Space::Whole(inner), field, findings);
        }
        findings.extend((!is_array || rest.is_present).then_some(Finding::HasMore(pattern.node)));
        findings.extend(rest.binding.map(|binding| Finding::Binds(binding, ty)));
        Some(PartSplit { matched: Part { ty, ..part.clone() }, rest: vec![part.clone()] })
    }

    fn split_record(
        &mut self,
        part: &Part,
        record: &Record,
        pattern: &Pattern,
        findings: &mut Findings,
    ) -> Option<PartSplit> {
        match &pattern.shape {
            Shape::Array { fields, rest } => {
                let Length { least, is_exact } = record.length?;
                if (fields.len() > least && is_exact) || (fields.len() < least && !rest.is_present) {
                    return None;
                }
                let mut split = self.split_fields(part, record, fields, findings)?;
                // Lengths that the type leaves open are not kept track of.
                if fields.len() > least || !(is_exact || rest.is_present) {
                    split.rest = vec![part.clone()];
                }
                if rest.is_present && (fields.len() < least || !is_exact) {
                    findings.push(Finding::HasMore(pattern.node));
                }
                if let Some(binding) = rest.binding {
                    findings.push(Finding::Binds(binding, self.later_elements(part.bound, fields.len())));
                }
                Some(split)
            }
            Shape::Object { instance, fields, rest } => {
                let subclass = match instance {
                    Some(instance) => self.narrower_instance(part.bound, record, *instance)?,
                    None => None,
                };
                let subject = subclass.map_or_else(|| part.clone(), |ty| Part { ty, bound: ty, ..part.clone() });
                let mut split = self.split_fields(&subject, record, fields, findings)?;
                self.note_other_properties(&subject, record, fields, *rest, pattern.node, findings);
                if let Some(subclass) = subclass {
                    let mut left = record.clone();
                    left.without_classes.extend(self.kind(subclass).site().filter(|_| split.rest.is_empty()));
                    split.rest = vec![Part { form: Form::Record(left), ..*part }];
                }
                Some(split)
            }
            _ => None,
        }
    }

    /// None if no value of a record is such an instance. Otherwise that instance, if only some values are.
    fn narrower_instance(&mut self, ty: Type, record: &Record, instance: Type) -> Option<Option<Type>> {
        let (Kind::Instance(own, _), Kind::Instance(class, _)) = (self.kind(ty), self.kind(instance)) else {
            return None;
        };
        if record.without_classes.iter().any(|&covered| self.arguments_for(instance, covered).is_some()) {
            return None;
        }
        if self.same_site(own, class) || self.arguments_for(ty, class).is_some() {
            return Some(None);
        }
        self.arguments_for(instance, own).map(|_| Some(instance))
    }

    /// What is left is, for each field, the values that match the fields before it and fail at it.
    fn split_fields(
        &mut self,
        part: &Part,
        record: &Record,
        fields: &[(Name, Pattern)],
        findings: &mut Findings,
    ) -> Option<PartSplit> {
        let mut splits = Vec::new();
        for (name, pattern) in fields {
            let field = self.field_of(part.bound, record, *name)?;
            let split = self.split(&field.space, pattern, findings);
            if self.is_empty_space(&split.matched) {
                return None;
            }
            splits.push((*name, split, field.may_be_absent));
        }
        let (mut matched, mut rest) = (record.clone(), Vec::new());
        for (name, split, may_be_absent) in splits {
            if may_be_absent || !self.is_empty_space(&split.rest) {
                let mut failing = matched.clone();
                failing.set(name, Field { space: split.rest.reopened(), may_be_absent });
                rest.push(Part { form: Form::Record(failing), ..*part });
            }
            matched.set(name, Field { space: split.matched, may_be_absent: false });
        }
        Some(PartSplit { matched: Part { form: Form::Record(matched), ..*part }, rest })
    }

    fn note_other_properties(
        &mut self,
        part: &Part,
        record: &Record,
        fields: &[(Name, Pattern)],
        rest: Rest,
        node: NodeId,
        findings: &mut Findings,
    ) {
        let is_named = |name: Name| fields.iter().any(|(named, _)| *named == name);
        let object = self.own_properties(part.bound).copied().unwrap_or_default();
        let others: Vec<Prop> = object.props.iter().filter(|prop| !is_named(prop.name)).copied().collect();
        let has_more = match record.length {
            Some(Length { least, is_exact }) => !is_exact || (0..least).any(|at| !is_named(Name::new(&at.to_string()))),
            None => !object.is_exact() || object.indexer.is_some() || !others.is_empty(),
        };
        findings.extend(has_more.then_some(Finding::HasMore(node)));
        if let Some(binding) = rest.binding {
            let flags = object.flags & ObjectFlags::EXACT;
            let copy = Object { props: &others, indexer: object.indexer, flags, ..Object::default() };
            findings.push(Finding::Binds(binding, self.types.object(copy)));
        }
    }

    fn later_elements(&mut self, array: Type, skipped: usize) -> Type {
        let Kind::Tuple(tuple) = self.kind(array) else { return array };
        self.types.tuple(Tuple { elements: tuple.elements.get(skipped..).unwrap_or_default(), ..*tuple })
    }
}
