//! Looks for counterexamples to candidates without the solver, to which most questions would otherwise go.
//!
//! It is a local search. Every variable and application gets a small number; a fact that is false is repaired by
//! changing one of them; and once all facts hold, one is changed at random. Whatever it finds is a true counterexample,
//! and whatever it misses the solver finds, so the solution does not depend on it. Its seed is fixed.

use rustc_hash::FxHashMap;

use super::term::{Function, Op, Part, Place, Sort, Term};
use crate::verify::budget;

/// How many changes are tried without falsifying anything new.
const PATIENCE: usize = 150;
/// After this many, a disturbance that is not yet mended is taken back.
const MAX_REPAIRS: usize = 12;
/// How many evaluations a search may make. Past them the solver is the quicker.
const MAX_EFFORT: usize = 150_000;
/// The value of what floating point cannot give exactly. A formula that has it is neither true nor false.
const INEXACT: f64 = f64::NAN;

#[derive(Clone, Copy, PartialEq)]
enum Range {
    Truth,
    Count,
    Whole,
    Real,
}

struct Node {
    term: Term,
    op: Op,
    arguments: Vec<usize>,
    /// Earlier applications of the same function. One with equal arguments decides this one's value.
    rivals: Vec<usize>,
    /// None for what is computed from its arguments.
    range: Option<Range>,
    is_fact: bool,
}

/// The numbers that a search ended with. The next on the same constraint starts from them.
pub type Example = FxHashMap<Term, f64>;

#[derive(Default)]
pub struct Search {
    /// Each comes after its arguments.
    nodes: Vec<Node>,
    positions: FxHashMap<Term, usize>,
    chosen: Vec<f64>,
    values: Vec<f64>,
    /// For each chosen node that has been changed, the nodes that depend on it.
    dependents: FxHashMap<usize, Vec<usize>>,
    broken: Vec<usize>,
    seed: u64,
    effort: usize,
}

fn range_of(op: Op, is_whole: impl FnOnce() -> bool) -> Option<Range> {
    use Function::{Bit, HasProperty, IsInstance, Stable, Stored, StringLength};
    Some(match op {
        Op::Variable(_, Sort::Boolean) | Op::Apply(IsInstance(_) | HasProperty) => Range::Truth,
        Op::Apply(Bit(_)) => return None,
        Op::Apply(StringLength | Stable(Place::Length) | Stored(Place::Length, _)) => Range::Count,
        Op::Apply(Stable(place) | Stored(place, _))
            if matches!(place, Place::Field(_, Part::Data) | Place::Element(Part::Data)) =>
        {
            Range::Real
        }
        Op::Variable(_, Sort::Real) if !is_whole() => Range::Real,
        Op::Variable(..) | Op::Apply(_) => Range::Whole,
        _ => return None,
    })
}

impl Search {
    /// Which goals are false in some case where the hypothesis holds.
    pub fn falsify(
        hypothesis: Term,
        goals: &[Term],
        example: &mut Example,
        is_whole: &mut dyn FnMut(Term) -> bool,
    ) -> Vec<bool> {
        let mut search = Self { seed: 1, ..Self::default() };
        for &fact in hypothesis.conjuncts().iter() {
            let node = search.add(fact, example, is_whole);
            if !std::mem::replace(&mut search.nodes[node].is_fact, true) && search.values[node] != 1.0 {
                search.broken.push(node);
            }
        }
        let goals: Vec<_> = goals.iter().map(|&goal| search.add(goal, example, is_whole)).collect();
        let (mut is_false, mut idle, mut kept) = (vec![false; goals.len()], 0, None::<Vec<f64>>);
        let (mut last, mut repairs) = (None, 0);
        while idle < PATIENCE + if kept.is_none() { search.nodes.len() / 2 } else { 0 } && search.effort < MAX_EFFORT {
            idle += 1;
            if !search.broken.is_empty() {
                repairs += 1;
                match &kept {
                    Some(chosen) if repairs > MAX_REPAIRS => search.restore(chosen),
                    _ => last = search.repair(last),
                }
                continue;
            }
            for (&goal, is_false) in goals.iter().zip(&mut is_false) {
                if search.values[goal] == 0.0 && !*is_false {
                    (*is_false, idle) = (true, 0);
                }
            }
            let open: Vec<_> = goals.iter().zip(&is_false).filter(|(_, it)| !**it).map(|(&goal, _)| goal).collect();
            (kept, repairs) = (Some(search.chosen.clone()), 0);
            let Some(goal) = search.pick(&open) else { break };
            last = search.disturb(goal);
        }
        budget::spend(search.effort);
        let chosen = kept.unwrap_or(search.chosen);
        example
            .extend(search.nodes.iter().zip(chosen).filter(|(it, _)| it.range.is_some()).map(|(it, n)| (it.term, n)));
        is_false
    }

    fn add(&mut self, term: Term, example: &Example, is_whole: &mut dyn FnMut(Term) -> bool) -> usize {
        if let Some(&known) = self.positions.get(&term) {
            return known;
        }
        let (op, arguments) = term.parts();
        let arguments: Vec<_> = arguments.iter().map(|&argument| self.add(argument, example, is_whole)).collect();
        let (range, node) = (range_of(op, || is_whole(term)), self.nodes.len());
        let may_have_rivals = range.is_some() && !arguments.is_empty();
        let rivals = if may_have_rivals { (0..node).filter(|&it| self.nodes[it].op == op).collect() } else { vec![] };
        let start = self.random(if range == Some(Range::Truth) { 2 } else { 9 }) as f64;
        self.chosen.push(example.get(&term).copied().unwrap_or(start));
        self.nodes.push(Node { term, op, arguments, rivals, range, is_fact: false });
        self.values.push(self.evaluate(node));
        self.positions.insert(term, node);
        node
    }

    fn random(&mut self, bound: usize) -> usize {
        self.seed = self.seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.seed >> 33) as usize % bound
    }

    fn pick(&mut self, options: &[usize]) -> Option<usize> {
        (!options.is_empty()).then(|| options[self.random(options.len())])
    }

    fn evaluate(&self, node: usize) -> f64 {
        let Node { op, arguments, range, .. } = &self.nodes[node];
        let at = |index: usize| self.values[arguments[index]];
        let has = |wanted: f64| arguments.iter().any(|&argument| self.values[argument] == wanted);
        let value = match *op {
            Op::Boolean(value) => f64::from(value),
            Op::Number(bits) => f64::from_bits(bits),
            Op::And if has(0.0) => 0.0,
            Op::Or if has(1.0) => 1.0,
            Op::Choose if !at(0).is_nan() => at(if at(0) == 1.0 { 1 } else { 2 }),
            _ if arguments.iter().any(|&argument| self.values[argument].is_nan()) => INEXACT,
            _ if range.is_some() => self.chosen[self.decider_of(node)],
            Op::And => 1.0,
            Op::Or => 0.0,
            Op::Not => 1.0 - at(0),
            Op::Equal => f64::from(at(0) == at(1)),
            Op::Less => f64::from(at(0) < at(1)),
            Op::IsWhole => f64::from(at(0).fract() == 0.0),
            Op::Add => at(0) + at(1),
            Op::Subtract => at(0) - at(1),
            Op::Multiply => at(0) * at(1),
            Op::Divide => at(0) / at(1),
            Op::Remainder => at(0) % at(1),
            Op::Floor => at(0).floor(),
            Op::Modulo => at(0).rem_euclid(at(1)),
            Op::BitAnd => f64::from(at(0) as u32 & at(1) as u32),
            Op::Apply(Function::Bit(bit)) => f64::from(at(0) as i64 >> bit & 1 == 1),
            _ => INEXACT,
        };
        let is_exact = value.abs() < 1e10 && (value * 256.0) as i64 as f64 == value * 256.0;
        if is_exact { value } else { INEXACT }
    }

    fn decider_of(&self, node: usize) -> usize {
        let values = |node: usize| self.nodes[node].arguments.iter().map(|&argument| self.values[argument]);
        self.nodes[node].rivals.iter().copied().find(|&rival| values(rival).eq(values(node))).unwrap_or(node)
    }

    fn set(&mut self, node: usize, value: f64) {
        self.chosen[node] = value;
        let dependents = self.dependents.remove(&node).unwrap_or_else(|| self.dependents_of(node));
        dependents.iter().for_each(|&dependent| self.refresh(dependent));
        self.dependents.insert(node, dependents);
    }

    fn restore(&mut self, chosen: &[f64]) {
        self.chosen.copy_from_slice(chosen);
        (0..self.nodes.len()).for_each(|node| self.refresh(node));
    }

    fn refresh(&mut self, node: usize) {
        self.effort += 1 + self.nodes[node].arguments.len() / 4 + self.nodes[node].rivals.len();
        let (old, new) = (self.values[node], self.evaluate(node));
        self.values[node] = new;
        match (self.nodes[node].is_fact, old == 1.0, new == 1.0) {
            (true, true, false) => self.broken.push(node),
            (true, false, true) => {
                self.effort += self.broken.len() / 8;
                self.broken.retain(|&other| other != node);
            }
            _ => {}
        }
    }

    fn dependents_of(&self, changed: usize) -> Vec<usize> {
        let mut depends = vec![false; self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate().skip(changed) {
            depends[index] = index == changed || node.arguments.iter().chain(&node.rivals).any(|&it| depends[it]);
        }
        (changed..depends.len()).filter(|&index| depends[index]).collect()
    }

    /// A chosen node on which a formula's truth hangs, and how far apart the sides of its comparison are.
    fn cause_of(&mut self, formula: usize) -> Option<(usize, f64)> {
        let (mut node, mut gap) = (formula, 1.0);
        while self.nodes[node].range.is_none() {
            let Node { op, arguments, .. } = &self.nodes[node];
            let is_variable = |it: &usize| !matches!(self.nodes[*it].op, Op::Number(_));
            let mut options: Vec<_> = arguments.iter().copied().filter(is_variable).collect();
            match *op {
                Op::And | Op::Or => options.retain(|&it| self.values[it].total_cmp(&self.values[node]).is_eq()),
                Op::Choose => {
                    options.retain(|&it| it != arguments[if self.values[arguments[0]] == 1.0 { 2 } else { 1 }])
                }
                Op::Equal | Op::Less => gap = self.values[arguments[0]] - self.values[arguments[1]],
                Op::IsWhole => gap = 0.5,
                _ => {}
            }
            node = self.pick(&options)?;
        }
        Some((self.decider_of(node), gap))
    }

    fn moves(&self, node: usize, gap: f64) -> Vec<f64> {
        let (value, gap, range) = (self.chosen[node], gap.abs(), self.nodes[node].range);
        let suits = |&it: &f64| match range {
            Some(Range::Truth) => it == 0.0 || it == 1.0,
            Some(Range::Count) => it >= 0.0 && it.fract() == 0.0,
            Some(Range::Whole) => it.fract() == 0.0,
            _ => true,
        };
        let steps = [Some(gap), Some(gap + 1.0), (gap > 1.0).then_some(1.0)].into_iter().flatten();
        let values = steps.flat_map(|step| [value + step, value - step]);
        values.filter(|it| *it != value && it.abs() < 1e4).filter(suits).collect()
    }

    fn disturb(&mut self, goal: usize) -> Option<usize> {
        let (node, gap) = self.cause_of(goal)?;
        let (moves, start) = (self.moves(node, gap), self.random(6));
        for &value in moves.iter().cycle().skip(start).take(moves.len()) {
            self.set(node, value);
            if self.values[goal] == 0.0 {
                break;
            }
        }
        Some(node)
    }

    /// Makes the change that mends a broken fact and breaks the fewest others. It does not undo the `last` change.
    fn repair(&mut self, last: Option<usize>) -> Option<usize> {
        let fact = self.random(self.broken.len());
        let (fact, mut best) = (self.broken[fact], None::<(usize, usize, f64)>);
        for _ in 0..3 {
            let Some((node, gap)) = self.cause_of(fact).filter(|&(node, _)| Some(node) != last) else { continue };
            let old = self.chosen[node];
            for value in self.moves(node, gap) {
                self.set(node, value);
                let cost = (self.broken.len() + 2 * usize::from(self.values[fact] != 1.0)) * 2 + self.random(3);
                best = best.filter(|&(least, ..)| least <= cost).or(Some((cost, node, value)));
            }
            self.set(node, old);
        }
        let (_, node, value) = best?;
        self.set(node, value);
        Some(node)
    }
}
