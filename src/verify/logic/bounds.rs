//! Settles the easy goals without the solver: those that follow from facts of the form `x - y <= c`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::term::{Function, Op, Place, Term};

const MAX_NUMBERS: usize = 64;
/// What `<` takes off a bound between numbers that may not be whole. No chain of facts adds it up to one.
const SLIVER: f64 = 1.0 / 1024.0;

/// `plus - minus + constant`, where either may be `Term::ZERO`.
struct Difference {
    plus: Term,
    minus: Term,
    constant: f64,
}

pub struct Bounds<'b> {
    facts: FxHashSet<Term>,
    is_whole_variable: &'b mut dyn FnMut(Term) -> bool,
    positions: FxHashMap<Term, usize>,
    /// At `[x][y]`, the most that `x - y` can be.
    most: Vec<[f64; MAX_NUMBERS]>,
}

fn is_length(term: Term) -> bool {
    use Function::{Stable, Stored, StringLength};
    matches!(term.op(), Op::Apply(StringLength | Stable(Place::Length) | Stored(Place::Length, _)))
}

fn difference(left: Term, right: Term) -> Option<Difference> {
    let (mut pending, mut counts, mut constant) = (vec![(left, 1), (right, -1)], FxHashMap::default(), 0.0);
    for _ in 0..MAX_NUMBERS {
        let Some((term, sign)) = pending.pop() else { break };
        match (term.parts(), term.constant()) {
            (_, Some(value)) if value.fract() == 0.0 && value.abs() < 1e6 => constant += value * f64::from(sign),
            ((Op::Add, parts), _) => pending.extend([(parts[0], sign), (parts[1], sign)]),
            ((Op::Subtract, parts), _) => pending.extend([(parts[0], sign), (parts[1], -sign)]),
            _ => *counts.entry(term).or_insert(0) += sign,
        }
    }
    counts.retain(|_, count| *count != 0);
    let [plus, minus] = [1, -1].map(|sign| counts.iter().find(|(_, count)| **count == sign).map(|(&term, _)| term));
    let is_all = pending.is_empty() && counts.len() == plus.iter().chain(&minus).count();
    is_all.then(|| Difference { plus: plus.unwrap_or(Term::ZERO), minus: minus.unwrap_or(Term::ZERO), constant })
}

impl<'b> Bounds<'b> {
    pub fn assuming(hypothesis: Term, is_whole_variable: &'b mut dyn FnMut(Term) -> bool) -> Self {
        let conjuncts = hypothesis.conjuncts();
        let facts = conjuncts.iter().copied().collect();
        let mut bounds = Self { facts, is_whole_variable, positions: FxHashMap::default(), most: Vec::new() };
        bounds.position(Term::ZERO);
        for &fact in conjuncts.iter() {
            let is_denied = fact.op() == Op::Not;
            match ((if is_denied { !fact } else { fact }).parts(), is_denied) {
                ((Op::Less, sides), false) => _ = bounds.learn(sides[0], sides[1], true),
                ((Op::Less, sides), true) => _ = bounds.learn(sides[1], sides[0], false),
                ((Op::Equal, sides), false) if sides.iter().all(|side| bounds.is_worth_a_place(*side)) => {
                    bounds.learn(sides[0], sides[1], false);
                    bounds.learn(sides[1], sides[0], false);
                }
                _ => {}
            }
        }
        bounds
    }

    /// Tags and the contents of objects are many, and seldom what an index is compared with.
    fn is_worth_a_place(&self, term: Term) -> bool {
        is_length(term) || !matches!(term.op(), Op::Apply(_)) || self.positions.contains_key(&term)
    }

    fn position(&mut self, term: Term) -> Option<usize> {
        if let Some(&known) = self.positions.get(&term) {
            return Some(known);
        }
        let new = Some(self.most.len()).filter(|&it| it < MAX_NUMBERS)?;
        self.positions.insert(term, new);
        self.most.push([f64::INFINITY; MAX_NUMBERS]);
        self.most[new][new] = 0.0;
        if is_length(term) {
            self.learn(Term::ZERO, term, false);
        }
        Some(new)
    }

    fn is_whole(&mut self, term: Term) -> bool {
        let whole = term.whole();
        whole == Term::TRUE || is_length(term) || self.facts.contains(&whole) || (self.is_whole_variable)(term)
    }

    /// The places of two numbers, and the most that their difference may be if `low` is below or at most `high`.
    fn limit(&mut self, low: Term, high: Term, is_strict: bool) -> Option<(usize, usize, f64)> {
        let Difference { plus, minus, constant } = difference(low, high)?;
        let margin = match is_strict {
            true if self.is_whole(plus) && self.is_whole(minus) => 1.0,
            true => SLIVER,
            false => 0.0,
        };
        Some((self.position(plus)?, self.position(minus)?, -constant - margin))
    }

    fn learn(&mut self, low: Term, high: Term, is_strict: bool) -> Option<()> {
        let (x, y, limit) = self.limit(low, high, is_strict).filter(|&(x, y, limit)| limit < self.most[x][y])?;
        let (onward, count) = (self.most[y], self.most.len());
        for row in self.most.iter_mut().filter(|row| row[x].is_finite()) {
            let through = row[x] + limit;
            row[..count].iter_mut().zip(onward).for_each(|(most, rest)| *most = most.min(through + rest));
        }
        Some(())
    }

    fn is_ordered(&mut self, low: Term, high: Term, is_strict: bool) -> bool {
        self.limit(low, high, is_strict).is_some_and(|(x, y, limit)| self.most[x][y] <= limit)
    }

    pub fn proves(&mut self, goal: Term) -> bool {
        let is_denied = goal.op() == Op::Not;
        let (op, parts) = if is_denied { !goal } else { goal }.parts();
        match (op, &parts[..], is_denied) {
            _ if goal == Term::TRUE || self.facts.contains(&goal) => true,
            (Op::And, _, false) => parts.iter().all(|&part| self.proves(part)),
            (Op::Or, _, false) => parts.iter().any(|&part| self.proves(part)),
            (Op::Less, &[a, b], false) => self.is_ordered(a, b, true),
            (Op::Less, &[a, b], true) => self.is_ordered(b, a, false),
            (Op::Equal, &[a, b], false) => self.is_ordered(a, b, false) && self.is_ordered(b, a, false),
            (Op::Equal, &[a, b], true) => self.is_ordered(a, b, true) || self.is_ordered(b, a, true),
            (Op::IsWhole, &[number], false) => {
                difference(number, Term::ZERO).is_some_and(|it| self.is_whole(it.plus) && self.is_whole(it.minus))
            }
            _ => false,
        }
    }
}
