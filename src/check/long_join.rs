//! Joins of very many values, as after thousands of `else if`s.
//!
//! A union for each join on the way would cost the square of their number, and mostly only the last is read.

use rustc_hash::FxHashSet;

use super::Checker;
use crate::bind::{Value, ValueId};
use crate::types::{Kind, Type, TypeList};

/// Fewer joins inside one another are worked out one by one.
const LONG_JOIN: usize = 32;
/// In infer mode, a variable that branch after branch has made this many things says too little to report on.
const MAX_JOINED: usize = 256;

impl Checker<'_> {
    pub(super) fn joined_type(&mut self, one: ValueId, other: ValueId) -> Type {
        let inner = |&(one, other): &_| self.untyped_join(one).or_else(|| self.untyped_join(other));
        if std::iter::successors(Some((one, other)), inner).nth(LONG_JOIN).is_none() {
            let (one, other) = (self.joining_type(one), self.joining_type(other));
            let joined = self.types.union(&[one, other]);
            return if self.policy.infers { self.within_budget(joined) } else { joined };
        }
        let (mut pending, mut seen, mut parts) = (vec![other, one], FxHashSet::default(), TypeList::new());
        while let Some(value) = pending.pop() {
            self.types.meter.step();
            match self.untyped_join(value) {
                _ if !seen.insert(value) => {}
                Some((one, other)) => pending.extend([other, one]),
                None => parts.push(self.joining_type(value)),
            }
        }
        self.types.union(&parts)
    }

    fn within_budget(&mut self, joined: Type) -> Type {
        let is_vague = |checker: &Self, ty| matches!(checker.kind(ty), Kind::Union(all) if all.len() > MAX_JOINED);
        let widened = if is_vague(self, joined) { self.widen(joined) } else { return joined };
        if is_vague(self, widened) { Type::ANY } else { widened }
    }

    fn untyped_join(&self, value: ValueId) -> Option<(ValueId, ValueId)> {
        match self.host.values.value(value) {
            Value::Join(one, other) if self.host.value_types[value.0 as usize].is_none() => Some((one, other)),
            _ => None,
        }
    }
}
