//! The state of one path, how paths part and meet, and how values come from types.

use super::Walker;
use super::slots::{Slot, Slots};
use crate::source::Name;
use crate::verify::logic::facts::Facts;
use crate::verify::logic::term::{Op, Sort, Term};
use crate::verify::types::{Case, Member, Mutability, Param, Shape, Substitution, Tag, Type, Value};

#[derive(Clone, Default)]
pub struct State {
    pub facts: Facts,
    pub heap: usize,
    pub slots: Slots,
}

impl State {
    pub fn is_dead(&self) -> bool {
        self.facts.is_contradictory()
    }

    pub fn get(&self, slot: Slot) -> Option<&Value> {
        self.slots.get(slot)
    }

    pub fn assuming(&self, fact: Term) -> Self {
        let mut state = self.clone();
        state.facts.add(fact);
        state
    }
}

impl Walker<'_> {
    pub(super) fn set_slot(&mut self, slot: Slot, value: Value) {
        let is_volatile = matches!(slot, Slot::Variable(symbol) if self.is_assigned_from_afar(symbol));
        self.state.slots.set(slot, value, is_volatile);
    }

    /// Goes on from wherever one of these paths ended, with its value.
    pub(super) fn join_values(&mut self, paths: Vec<(State, Value)>) -> Value {
        let live = paths.into_iter().filter(|(state, _)| !state.is_dead());
        let Some((state, value)) = live.rev().reduce(|later, earlier| self.merge(earlier, later)) else {
            self.assume(Term::FALSE);
            return Value::default();
        };
        self.state = state;
        value
    }

    pub(super) fn join(&mut self, states: Vec<State>) {
        self.join_values(states.into_iter().map(|state| (state, Value::default())).collect());
    }

    fn merge(&mut self, (one, first): (State, Value), (other, second): (State, Value)) -> (State, Value) {
        let mut facts = one.facts.shared_with(&other.facts);
        let (mut ours, mut theirs) = (one.facts.since(&facts), other.facts.since(&facts));
        let selector = match (ours.first(), theirs.first()) {
            (Some(&test), Some(&opposite)) if test == !opposite => {
                (ours[0], theirs[0]) = (Term::TRUE, Term::TRUE);
                test
            }
            _ => Term::fresh(Sort::Boolean),
        };
        facts.add(selector.implies(Term::all(ours)).and(selector.or(Term::all(theirs))));
        let slots = one.slots.join(&other.slots, |ours, theirs| ours.merge(selector, theirs));
        let state = State { facts, slots, heap: self.heaps.merge(selector, one.heap, other.heap) };
        (state, first.merge(selector, &second))
    }

    /// Takes each option under its guard. The caller has seen to it that one of the guards holds.
    pub(super) fn split<T>(
        &mut self,
        mut options: Vec<(Term, T)>,
        mut take: impl FnMut(&mut Self, T) -> Value,
    ) -> Value {
        options.retain(|(guard, _)| *guard != Term::FALSE);
        if options.is_empty() {
            return Value::default();
        }
        let start = self.state.clone();
        let mut paths = Vec::new();
        for (guard, option) in options {
            self.state = start.assuming(guard);
            let value = take(self, option);
            paths.push((self.state.clone(), value));
        }
        self.join_values(paths)
    }

    pub(super) fn for_each_case(&mut self, value: &Value, take: impl FnMut(&mut Self, Case) -> Value) -> Value {
        self.split(value.cases().map(|case| (case.guard, case)).collect(), take)
    }

    /// Works under a guard, and keeps only the obligations.
    pub(super) fn supposing<T>(&mut self, guard: Term, work: impl FnOnce(&mut Self) -> T) -> T {
        let start = self.state.clone();
        self.assume(guard);
        let result = work(self);
        self.state = start;
        result
    }

    /// The facts that some work would add to the path.
    pub(super) fn facts_of<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (Term, T) {
        let start = self.state.facts.clone();
        let result = work(self);
        (Term::all(std::mem::replace(&mut self.state.facts, start.clone()).since(&start)), result)
    }

    pub(super) fn string_data(&mut self, text: Name) -> Term {
        let number = *self.string_numbers.entry(text).or_insert_with(|| {
            self.strings.push(text);
            self.strings.len() as u32 - 1
        });
        Term::number(number)
    }

    /// Some value of a type.
    pub(super) fn fresh(&mut self, ty: &Type) -> Value {
        let tag = tag_of(ty);
        match ty
            .0
            .first()
            .filter(|member| ty.0.len() == 1 && member.shape.is_primitive())
            .and_then(|it| it.refinement.subject_value())
        {
            Some(exact) => {
                let data = self.at_present(exact);
                self.value_at(ty, tag, data)
            }
            None => self.introduce(ty, tag, Term::fresh(Sort::Real)),
        }
    }

    /// The same, from variables that nothing else defines.
    pub(super) fn introduce(&mut self, ty: &Type, tag: Term, data: Term) -> Value {
        let members = self.read_members(ty);
        let mut numeric = members.iter().filter(|it| matches!(it.shape, Shape::Number) || it.shape.tag().is_none());
        if let (Some(Member { shape: Shape::Number, refinement, .. }), None) = (numeric.next(), numeric.next()) {
            let definition = Case::new(Shape::Number, data).describe(*refinement);
            let definition = self.at_present(definition);
            self.system.definitions.insert(data, definition);
        }
        self.value_at(ty, tag, data)
    }

    /// The value with these parts, which is known to have the type.
    pub(super) fn value_at(&mut self, ty: &Type, tag: Term, data: Term) -> Value {
        let members = self.read_members(ty);
        if members.is_empty() {
            return Value::default();
        }
        let tags: Vec<_> = members.iter().map(|member| member.shape.tag()).collect();
        let is_told_by_tag = tags.iter().enumerate().all(|(index, it)| it.is_some() && !tags[..index].contains(it));
        let selector = Term::fresh(Sort::Whole);
        let (mut cases, mut possibilities) = (Vec::new(), Vec::new());
        for (index, member) in members.iter().enumerate() {
            let has_tag = member.shape.tag().map_or(Term::TRUE, |own| own.is(tag));
            let guard = match is_told_by_tag {
                _ if members.len() == 1 => Term::TRUE,
                true => has_tag,
                false => selector.equals(Term::number(index as u32)),
            };
            let (facts, case) = self.facts_of(|this| this.case_at(member, tag, data));
            possibilities.push(Term::all([guard, has_tag, facts]));
            if possibilities.last() != Some(&Term::FALSE) {
                cases.push(Case { guard, ..case });
            }
        }
        self.assume(Term::any(possibilities));
        cases.into_iter().collect()
    }

    fn case_at(&mut self, member: &Member, tag: Term, data: Term) -> Case {
        let mut case = Case::new(member.shape.clone(), data);
        let is_zero = data.equals(Term::ZERO);
        let is_bit = is_zero.or(data.equals(Term::number(1)));
        match &member.shape {
            Shape::Undefined | Shape::Null | Shape::NaN => {
                self.assume(is_zero);
                case.data = Term::ZERO;
            }
            Shape::Boolean | Shape::Number | Shape::String => {
                if matches!(member.shape, Shape::Boolean) {
                    self.assume(is_bit);
                }
                // The expression itself says more than a variable that equals it: it may be constant, or plainly whole.
                if let Some(exact) = member.refinement.subject_value() {
                    case.data = self.at_present(exact);
                    self.assume(data.equals(case.data));
                }
            }
            Shape::Parameter(id) => {
                case.tag = tag;
                self.value_at(&self.parameters[*id].1.clone(), tag, data);
            }
            Shape::Top => {
                case.tag = tag;
                let is_among = |tags: [Tag; 3]| Term::any(tags.map(|it| it.is(tag)));
                self.assume(Term::ZERO.below(tag).and(tag.at_most(Tag::Array.term())));
                self.assume(is_among([Tag::Undefined, Tag::Null, Tag::NaN]).implies(is_zero));
                self.assume(is_among([Tag::Object, Tag::Function, Tag::Array]).implies(!is_zero));
                self.assume(Tag::Boolean.is(tag).implies(is_bit));
            }
            _ => {
                // Only a parameter or a result is handed over. What is stored can be read twice.
                if case.shape.mutability() == Some(Mutability::Unique) {
                    case.shape = case.shape.with_mutability(Mutability::Mutable);
                }
                self.assume(!is_zero);
                self.assume_invariants(&case);
                if let Shape::Array(mutability, _) = case.shape {
                    if !self.has_stable_length(mutability) && !matches!(data.op(), Op::Variable(_, Sort::Allocation)) {
                        self.heaps.unfixed.insert(data);
                    }
                    self.length_of(&case);
                } else if case.shape.tag().is_none() {
                    case.tag = tag;
                    self.assume(Term::any([Tag::Object, Tag::Array, Tag::Function].map(|it| it.is(tag))));
                }
            }
        }
        let refinement = self.at_present(case.describe(member.refinement));
        self.assume(refinement);
        case
    }

    /// Values for parameters that may mention one another.
    pub(super) fn enter(&mut self, params: &[Param], substitution: &mut Substitution) -> Vec<Value> {
        let parts: Vec<_> = params.iter().map(|param| (tag_of(&param.ty), Term::fresh(Sort::Real))).collect();
        for (param, &(tag, data)) in params.iter().zip(&parts) {
            substitution.terms.extend([(param.tag, tag), (param.data, data)]);
        }
        let introduce = |(param, (tag, data)): (&Param, (Term, Term))| {
            let ty = self.take_over(&substitution.apply(&param.ty), false);
            self.introduce(&ty, tag, data)
        };
        params.iter().zip(parts).map(introduce).collect()
    }
}

/// The tag of some value of a type.
fn tag_of(ty: &Type) -> Term {
    ty.only().and_then(Shape::tag).map_or_else(|| Term::fresh(Sort::Whole), Tag::term)
}
