//! Builds values, and keeps joins small.
//!
//! A value's *origin* is the write (or read, or join of writes) that it is a part of. Tests keep the origin, so two
//! values of one origin say that nothing was assigned in between.

use smallvec::SmallVec;

use crate::bind::{Predicate, PredicateId, SymbolId, Value, ValueId};
use crate::source::{Meter, names};
use crate::syntax::NodeId;

/// The most alternatives that a join is searched through for parts that complete each other.
const MOST_ALTERNATIVES: u16 = 32;
/// How far a chain of tests is followed to see whether one value is a part of another.
const MOST_STEPS: usize = 6;
/// The most tests and joins that are copied onto another value.
const MOST_GRAFTED: u32 = 48;

bitflags::bitflags! {
    #[derive(Clone, Copy, Default)]
    pub(super) struct Traits: u8 {
        /// The variable may not have been assigned yet.
        const UNASSIGNED = 1 << 0;
        /// On some path it is known to be nullish or falsy, which a call is likely to put right.
        const VACANT = 1 << 1;
        /// A stored condition depends on this origin, so it stays in the state though it says nothing.
        const PINNED = 1 << 2;
        /// All that a havoc leaves of an unassigned variable.
        const ERASED = 1 << 3;
    }
}

#[derive(Clone, Copy)]
struct Facts {
    origin: ValueId,
    alternatives: u16,
    /// How many `AfterCall`s lead to it.
    calls: u8,
    traits: Traits,
}

pub(super) const UNREACHABLE: ValueId = ValueId(0);

type Alternatives = SmallVec<[ValueId; 8]>;

pub(super) struct Graph {
    values: Vec<Value>,
    facts: Vec<Facts>,
    predicates: Vec<Predicate>,
    meter: Meter,
}

impl Graph {
    pub fn new(meter: Meter) -> Self {
        let mut graph = Self { values: Vec::new(), facts: Vec::new(), predicates: Vec::new(), meter };
        graph.add(Value::Unreachable);
        graph
    }

    pub fn next_id(&self) -> u32 {
        self.values.len() as u32
    }

    pub fn finish(self) -> (Vec<Value>, Vec<Predicate>) {
        (self.values, self.predicates)
    }

    pub fn value(&self, id: ValueId) -> Value {
        self.values[id.0 as usize]
    }

    pub fn predicate(&self, id: PredicateId) -> Predicate {
        self.predicates[id.0 as usize]
    }

    pub fn add_predicate(&mut self, predicate: Predicate) -> PredicateId {
        self.predicates.push(predicate);
        PredicateId(self.predicates.len() as u32 - 1)
    }

    fn facts(&self, id: ValueId) -> Facts {
        self.facts[id.0 as usize]
    }

    fn facts_mut(&mut self, id: ValueId) -> &mut Facts {
        &mut self.facts[id.0 as usize]
    }

    pub fn has(&self, id: ValueId, traits: Traits) -> bool {
        self.facts(id).traits.intersects(traits)
    }

    pub fn mark(&mut self, id: ValueId, traits: Traits) {
        self.facts_mut(id).traits |= traits;
    }

    pub fn origin(&self, mut id: ValueId) -> ValueId {
        while self.facts(id).origin != id {
            id = self.facts(id).origin;
        }
        id
    }

    /// Adds a value that is its own origin.
    pub fn add(&mut self, value: Value) -> ValueId {
        let id = ValueId(self.values.len() as u32);
        let traits = if matches!(value, Value::Uninitialized(_)) { Traits::UNASSIGNED } else { Traits::empty() };
        self.meter.allocate(size_of::<(Value, Facts)>());
        self.values.push(value);
        self.facts.push(Facts { origin: id, alternatives: 1, calls: 0, traits });
        id
    }

    /// Adds a value that stands for the same assignment as another.
    pub fn add_like(&mut self, value: Value, other: ValueId) -> ValueId {
        let id = self.add(value);
        self.facts_mut(id).origin = self.origin(other);
        id
    }

    /// Whether a value says no more than the lack of one does.
    pub fn is_blank(&self, id: ValueId) -> bool {
        matches!(self.value(id), Value::General(_) | Value::Read(_))
    }

    /// A value, unless it is not worth a place in a state.
    pub fn worth_keeping(&self, id: ValueId) -> Option<ValueId> {
        (!self.is_blank(id) || self.has(self.origin(id), Traits::PINNED)).then_some(id)
    }

    pub fn refine(&mut self, value: ValueId, predicate: PredicateId, holds: bool) -> ValueId {
        let test = self.predicate(predicate);
        let before = self.facts(value);
        let mut traits = Traits::empty();
        if outcome_for_undefined(test).is_none_or(|outcome| outcome == holds) {
            traits = before.traits & (Traits::UNASSIGNED | Traits::VACANT);
            if outcome_for_undefined(test).is_some() && !matches!(test, Predicate::Null | Predicate::HasKey(_)) {
                traits |= Traits::VACANT;
            }
        }
        if test == Predicate::Null {
            traits.set(Traits::VACANT, holds);
        }
        let id = self.add_like(Value::Refined { value, predicate, holds }, value);
        let facts = self.facts_mut(id);
        (facts.traits, facts.calls) = (traits, before.calls);
        id
    }

    /// What is left of a variable when anything may have been assigned to it; none for just its general type.
    pub fn erase(&mut self, value: ValueId, symbol: SymbolId) -> Option<ValueId> {
        if self.has(value, Traits::ERASED) {
            return Some(value);
        }
        self.has(value, Traits::UNASSIGNED).then(|| {
            let parts = (self.add(Value::General(symbol)), self.add(Value::Uninitialized(symbol)));
            let erased = self.add(Value::Join(parts.0, parts.1));
            self.mark(erased, Traits::UNASSIGNED | Traits::ERASED);
            erased
        })
    }

    /// The paper's havoc, left for the solver. After very many calls the general type will do.
    pub fn after_call(&mut self, value: ValueId, call: NodeId, symbol: SymbolId) -> Option<ValueId> {
        const MOST_CALLS: u8 = 64;
        let before = self.facts(value);
        (before.calls < MOST_CALLS && !self.is_blank(value)).then(|| {
            let id = self.add(Value::AfterCall { value, call, symbol });
            let facts = self.facts_mut(id);
            (facts.calls, facts.traits) = (before.calls + 1, before.traits & Traits::UNASSIGNED);
            id
        })
    }

    /// Adds a value for the head of a loop, to be settled once the loop has been walked.
    pub fn open_head(&mut self, entry: ValueId) -> ValueId {
        let before = self.facts(entry);
        let id = self.add(Value::LoopHead { entry, back: entry });
        let facts = self.facts_mut(id);
        (facts.calls, facts.traits) = (before.calls, before.traits & Traits::UNASSIGNED);
        id
    }

    pub fn settle_head(&mut self, head: ValueId, value: Value) {
        self.values[head.0 as usize] = value;
    }

    /// Settles the head of a loop that turned out not to change the variable.
    pub fn settle_unchanged(&mut self, head: ValueId, entry: ValueId) {
        self.settle_head(head, self.value(entry));
        self.facts_mut(head).origin = self.origin(entry);
    }

    pub fn join(&mut self, left: ValueId, right: ValueId) -> ValueId {
        if right == UNREACHABLE || self.covers(left, right) {
            return left;
        }
        if left == UNREACHABLE || self.covers(right, left) {
            return right;
        }
        let count = self.facts(left).alternatives.saturating_add(self.facts(right).alternatives);
        if count > MOST_ALTERNATIVES {
            return self.add_join(left, right);
        }
        let (mut kept, mut added) = (Alternatives::new(), Alternatives::new());
        self.flatten(left, &mut kept);
        self.flatten(right, &mut added);
        let before = kept.clone();
        added.iter().for_each(|&alternative| self.include(&mut kept, alternative));
        if kept == before {
            left
        } else if kept.len() == added.len() && kept.iter().all(|alternative| added.contains(alternative)) {
            right
        } else if kept.len() == usize::from(count) {
            self.add_join(left, right)
        } else {
            kept.into_iter().reduce(|joined, next| self.add_join(joined, next)).unwrap_or(left)
        }
    }

    fn add_join(&mut self, left: ValueId, right: ValueId) -> ValueId {
        let join = Value::Join(left, right);
        let id = if self.origin(left) == self.origin(right) { self.add_like(join, left) } else { self.add(join) };
        let (left, right) = (self.facts(left), self.facts(right));
        let facts = self.facts_mut(id);
        facts.alternatives = left.alternatives.saturating_add(right.alternatives);
        facts.calls = left.calls.max(right.calls);
        facts.traits = (left.traits | right.traits) & (Traits::UNASSIGNED | Traits::VACANT);
        id
    }

    fn flatten(&self, id: ValueId, into: &mut Alternatives) {
        match self.value(id) {
            Value::Join(left, right) if self.facts(id).alternatives > 1 => {
                self.flatten(left, into);
                self.flatten(right, into);
            }
            _ => into.push(id),
        }
    }

    /// Adds an alternative. Both sides of one test become what was tested.
    fn include(&self, kept: &mut Alternatives, mut new: ValueId) {
        while !kept.iter().any(|&old| self.covers(old, new)) {
            kept.retain(|&mut old| !self.covers(new, old));
            let Value::Refined { value, predicate, holds } = self.value(new) else { return kept.push(new) };
            let opposite = Value::Refined { value, predicate, holds: !holds };
            if !kept.iter().any(|&old| self.value(old) == opposite) {
                return kept.push(new);
            }
            new = value;
        }
    }

    /// Whether `part` is evidently a part of `whole`.
    fn covers(&self, whole: ValueId, mut part: ValueId) -> bool {
        let is_alternative = matches!(self.value(whole), Value::Join(left, right) if left == part || right == part);
        if is_alternative || self.origin(part) == whole {
            return true;
        }
        for _ in 0..MOST_STEPS {
            match self.value(part) {
                _ if part == whole => return true,
                Value::Refined { value, .. } => part = value,
                _ => break,
            }
        }
        false
    }

    /// Applies to `onto` the tests that `refined` has passed since `base`, or else since its origin.
    pub fn graft(&mut self, refined: ValueId, base: Option<ValueId>, onto: ValueId) -> Option<ValueId> {
        let mut budget = MOST_GRAFTED;
        self.graft_within(refined, base, onto, &mut budget)
    }

    fn graft_within(&mut self, id: ValueId, base: Option<ValueId>, onto: ValueId, budget: &mut u32) -> Option<ValueId> {
        *budget = budget.checked_sub(1)?;
        match self.value(id) {
            _ if Some(id) == base || self.origin(id) == id => Some(onto),
            Value::Refined { value, predicate, holds } => {
                let value = self.graft_within(value, base, onto, budget)?;
                Some(self.refine(value, predicate, holds))
            }
            Value::Join(left, right) => {
                let left = self.graft_within(left, base, onto, budget)?;
                let right = self.graft_within(right, base, onto, budget)?;
                Some(self.join(left, right))
            }
            _ => Some(onto),
        }
    }
}

/// What a test says of `undefined`, where syntax alone tells.
pub(super) fn outcome_for_undefined(predicate: Predicate) -> Option<bool> {
    match predicate {
        Predicate::Nullish | Predicate::Undefined => Some(true),
        Predicate::TypeOf(name) => Some(name == names::UNDEFINED),
        Predicate::Truthy | Predicate::Null | Predicate::InstanceOf(_) | Predicate::IsArray | Predicate::HasKey(_) => {
            Some(false)
        }
        Predicate::Equals(_)
        | Predicate::Property { .. }
        | Predicate::Guard { .. }
        | Predicate::Matches(_)
        | Predicate::Claimed { .. } => None,
    }
}
