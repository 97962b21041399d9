//! Long runs of cases, as in a `switch` over a large union.
//!
//! The value in the last case has failed every earlier one. Working out what each of them leaves would cost the square
//! of the union's size, so a run is passed over whole: a case needs only the members that have its tag.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use crate::bind::{Predicate, PredicateId, Value, ValueId};
use crate::solve::{TagName, Test};
use crate::syntax::{BinaryOp, Node, NodeId};
use crate::types::{Literal, Type};

/// Shorter runs are filtered one case after another.
const LONG_RUN: usize = 16;
/// In shorter runs the subject of each test has its exact type.
const LONG_RUN_OF_READS: usize = 64;

#[derive(Default)]
pub(super) struct CaseRuns {
    /// For a value that failed a case: the value before the run began, and how many cases it has failed.
    starts: FxHashMap<(ValueId, TagName), (ValueId, usize)>,
    /// How early in some run from a value each literal comes.
    earliest: FxHashMap<(ValueId, TagName, Literal), usize>,
}

impl CaseRuns {
    fn has_before(&self, start: ValueId, subject: TagName, literal: Literal, length: usize) -> bool {
        self.earliest.get(&(start, subject, literal)).is_some_and(|&at| at < length)
    }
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
        let is_repeated = self.host.case_runs.has_before(start, subject, literal, length);
        if length < LONG_RUN || (holds && is_repeated) {
            return None;
        }
        let whole = self.value_type(start);
        if holds {
            return Some(self.filter(whole, test, true));
        }
        let (mut cases, mut value) = (vec![(subject, literal, test)], before);
        while value != start {
            let (earlier, predicate) = self.failed_test(value)?;
            cases.push(self.case_of(predicate)?);
            value = earlier;
        }
        let excluded: FxHashSet<Literal> = cases.iter().map(|&(_, literal, _)| literal).collect();
        Some(self.map_members(whole, |checker, member| match checker.tag_in(member, subject) {
            Some(tag) if excluded.contains(&tag) => Type::NEVER,
            Some(_) => member,
            None => cases.iter().rev().fold(member, |left, &(_, _, test)| checker.filter(left, test, false)),
        }))
    }

    /// For the subject of yet another `===` in a very long run of `if`s, the value before the run. The comparison needs
    /// only to know that its literal is still possible.
    pub(super) fn start_of_tested_run(&mut self, read: NodeId, value: ValueId) -> Option<ValueId> {
        let failed = |&value: &ValueId| self.failed_test(value).map(|(earlier, _)| earlier);
        std::iter::successors(Some(value), failed).nth(LONG_RUN_OF_READS)?;
        let (subject, operand) = match self.parent_node(read) {
            Node::Member { property, flags, .. } if flags.is_empty() => {
                (Some(self.tree.name(property)?), self.parent(read)?)
            }
            _ => (None, read),
        };
        let Node::Binary { op: BinaryOp::StrictEqual | BinaryOp::StrictNotEqual, left, right } =
            self.parent_node(operand)
        else {
            return None;
        };
        let other = if left == operand { right } else { left };
        if !matches!(self.tree[other], Node::String { .. } | Node::Number { .. }) {
            return None;
        }
        let other = self.expression(other, None);
        let literal = self.types.literal_of(other)?;
        let (start, length) = self.run_start(value, subject);
        (length >= LONG_RUN_OF_READS && !self.host.case_runs.has_before(start, subject, literal, length))
            .then_some(start)
    }

    fn failed_test(&self, value: ValueId) -> Option<(ValueId, PredicateId)> {
        match self.host.values.value(value) {
            Value::Refined { value, predicate, holds: false } => Some((value, predicate)),
            _ => None,
        }
    }

    fn case_of(&mut self, predicate: PredicateId) -> Option<(TagName, Literal, Test<'a>)> {
        let comparison = match self.host.values.predicate(predicate) {
            Predicate::Property { test, .. } => test,
            _ => predicate,
        };
        let Predicate::Equals(_) = self.host.values.predicate(comparison) else { return None };
        let test = self.test_of(predicate)?;
        self.compared_tag(test).map(|(subject, literal)| (subject, literal, test))
    }

    fn run_start(&mut self, mut value: ValueId, subject: TagName) -> (ValueId, usize) {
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
}
