//! Long runs of cases, as in a `switch` over a large union.
//!
//! The value in the last case has failed every earlier one. Working out what each of them leaves would cost the square
//! of the union's size, so a run is passed over whole: a case needs only the members that have its tag.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use crate::bind::{Predicate, PredicateId, Value, ValueId};
use crate::solve::Test;
use crate::source::Name;
use crate::types::{Kind, Literal, Type, TypeList};

/// Shorter runs are filtered one case after another.
const LONG_RUN: usize = 16;

/// The property that is compared with literals; none for the value itself.
type Subject = Option<Name>;

#[derive(Default)]
pub(super) struct CaseRuns {
    /// For a value that failed a case: the value before the run began, and how many cases it has failed.
    starts: FxHashMap<(ValueId, Subject), (ValueId, usize)>,
    /// How early in some run from a value each literal comes.
    earliest: FxHashMap<(ValueId, Subject, Literal), usize>,
    /// A union's members and their positions, by their tag.
    by_tag: FxHashMap<(Type, Subject), FxHashMap<Option<Literal>, Vec<(usize, Type)>>>,
}

impl<'a> Checker<'a> {
    /// The type of a value under a test, if that ends a long run of cases which has not been worked out.
    pub(super) fn after_run(&mut self, before: ValueId, predicate: PredicateId, holds: bool) -> Option<Type> {
        let failed = |&value: &ValueId| self.failed_test(value).map(|(earlier, _)| earlier);
        if self.host.value_types[before.0 as usize].is_some() {
            return None;
        }
        std::iter::successors(Some(before), failed).nth(LONG_RUN)?;
        let (subject, literal, test) = self.case_of(predicate)?;
        let (start, length) = self.run_start(before, subject);
        // A repeated case cannot match.
        let is_repeated = self.host.case_runs.earliest.get(&(start, subject, literal)).is_some_and(|&at| at < length);
        if length < LONG_RUN || (holds && is_repeated) {
            return None;
        }
        let whole = self.value_type(start);
        if holds {
            let candidates = self.members_tagged(whole, subject, literal);
            return Some(self.filter(candidates, test, true));
        }
        let (mut cases, mut value) = (vec![(subject, literal, test)], before);
        while value != start {
            let (earlier, predicate) = self.failed_test(value)?;
            cases.push(self.case_of(predicate)?);
            value = earlier;
        }
        let excluded: FxHashSet<Literal> = cases.iter().map(|&(_, literal, _)| literal).collect();
        Some(self.map_members(whole, |checker, member| match checker.case_tag(member, subject) {
            Some(tag) if excluded.contains(&tag) => Type::NEVER,
            Some(_) => member,
            None => cases.iter().rev().fold(member, |left, &(_, _, test)| checker.filter(left, test, false)),
        }))
    }

    fn failed_test(&self, value: ValueId) -> Option<(ValueId, PredicateId)> {
        match self.host.values.value(value) {
            Value::Refined { value, predicate, holds: false } => Some((value, predicate)),
            _ => None,
        }
    }

    fn case_of(&mut self, predicate: PredicateId) -> Option<(Subject, Literal, Test<'a>)> {
        let (subject, comparison) = match self.host.values.predicate(predicate) {
            Predicate::Property { name, test, optional: false } => (Some(name), self.host.values.predicate(test)),
            other => (None, other),
        };
        let Predicate::Equals(operand) = comparison else { return None };
        let operand = self.expression(operand, None);
        let Kind::Literal { value, .. } = self.shape(operand) else { return None };
        Some((subject, value, self.test_of(predicate)?))
    }

    fn run_start(&mut self, mut value: ValueId, subject: Subject) -> (ValueId, usize) {
        let mut unrecorded = Vec::new();
        let (start, mut length) = loop {
            if let Some(&known) = self.host.case_runs.starts.get(&(value, subject)) {
                break known;
            }
            let Some((earlier, predicate)) = self.failed_test(value) else { break (value, 0) };
            let Some((_, literal, _)) = self.case_of(predicate).filter(|case| case.0 == subject) else {
                break (value, 0);
            };
            unrecorded.push((value, literal));
            value = earlier;
        };
        let runs = &mut self.host.case_runs;
        for (value, literal) in unrecorded.into_iter().rev() {
            let earliest = runs.earliest.entry((start, subject, literal)).or_insert(length);
            *earliest = length.min(*earliest);
            length += 1;
            runs.starts.insert((value, subject), (start, length));
        }
        (start, length)
    }

    /// The part of a type that has this tag, or none at all.
    fn members_tagged(&mut self, whole: Type, subject: Subject, literal: Literal) -> Type {
        let Kind::Union(members) = self.shape(whole) else { return whole };
        if !self.host.case_runs.by_tag.contains_key(&(whole, subject)) {
            let mut index = FxHashMap::<_, Vec<_>>::default();
            for (position, &member) in members.iter().enumerate() {
                index.entry(self.case_tag(member, subject)).or_default().push((position, member));
            }
            self.host.case_runs.by_tag.insert((whole, subject), index);
        }
        let index = &self.host.case_runs.by_tag[&(whole, subject)];
        let mut found: Vec<_> = [Some(literal), None].iter().filter_map(|tag| index.get(tag)).flatten().collect();
        found.sort_unstable_by_key(|&&(position, _)| position);
        let found: TypeList = found.into_iter().map(|&(_, member)| member).collect();
        if found.len() == members.len() { whole } else { self.types.union(&found) }
    }

    fn case_tag(&mut self, member: Type, subject: Subject) -> Option<Literal> {
        let tag = match (subject, self.kind(member)) {
            (None, _) => member,
            (Some(name), Kind::Object(_) | Kind::Instance(..)) => {
                let prop = self.declared_member(member, name).filter(|prop| !prop.is_optional())?;
                self.resolve(prop.ty)
            }
            _ => return None,
        };
        if let Kind::Literal { value, .. } = self.kind(tag) { Some(value) } else { None }
    }
}
