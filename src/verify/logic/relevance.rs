//! Chooses, of the facts on a long path, those that bear on a goal. Otherwise each proof in a long function or file
//! would cost as much as all the code before it. Leaving a fact out can lose a proof, and never makes a false one.

use std::collections::{BTreeSet, VecDeque};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::Facts;
use super::term::{Op, Term};
use crate::verify::budget;

/// A path with no more facts than this is taken whole.
const LONG_PATH: usize = 80;
const MAX_CHOSEN: usize = 40;
/// These are always chosen, as they may show that the path cannot be taken.
const NEWEST: usize = 12;
/// Of a variable that many facts mention, this many of the oldest, which define it, and of the newest.
const AT_EACH_END: usize = 8;

#[derive(Clone, Copy)]
pub struct Hypothesis {
    pub formula: Term,
    /// Facts that bear on the goal were left out.
    pub is_partial: bool,
}

/// An index of the path last asked about. The next is usually near it.
#[derive(Default)]
pub struct Relevance {
    path: Facts,
    facts: Vec<Term>,
    /// For each variable, the positions of the facts that mention it.
    positions: FxHashMap<Term, Vec<usize>>,
    variables: FxHashMap<Term, Rc<[Term]>>,
}

impl Relevance {
    pub fn hypothesis(&mut self, path: &Facts, goals: &[Term]) -> Hypothesis {
        if path.depth() <= LONG_PATH || path.is_contradictory() {
            let formula = if path.is_contradictory() { Term::FALSE } else { path.conjunction() };
            return Hypothesis { formula, is_partial: false };
        }
        self.move_to(path);
        let mut chosen: BTreeSet<usize> = (self.facts.len() - NEWEST..self.facts.len()).collect();
        let starts = [goals, &self.facts[self.facts.len() - NEWEST..]].concat();
        let mut pending: VecDeque<Term> = starts.into();
        let (mut seen, mut is_partial) = (FxHashSet::default(), false);
        while let Some(term) = pending.pop_front() {
            for &variable in self.variables_of(term).iter().filter(|&&variable| seen.insert(variable)) {
                let all = self.positions.get(&variable).map_or(&[][..], |positions| positions);
                let (oldest, rest) = all.split_at(all.len().min(AT_EACH_END));
                is_partial |= rest.len() > AT_EACH_END;
                for &position in oldest.iter().chain(rest.iter().rev().take(AT_EACH_END)) {
                    if chosen.len() == MAX_CHOSEN {
                        is_partial |= !chosen.contains(&position);
                    } else if chosen.insert(position) {
                        pending.push_back(self.facts[position]);
                    }
                }
            }
        }
        Hypothesis { formula: Term::all(chosen.into_iter().map(|position| self.facts[position])), is_partial }
    }

    fn move_to(&mut self, path: &Facts) {
        let shared = self.path.shared_with(path);
        for fact in self.facts.split_off(shared.depth()) {
            for variable in self.variables_of(fact).iter() {
                self.positions.get_mut(variable).and_then(Vec::pop);
            }
        }
        for fact in path.since(&shared) {
            for &variable in self.variables_of(fact).iter() {
                self.positions.entry(variable).or_default().push(self.facts.len());
            }
            self.facts.push(fact);
        }
        self.path = path.clone();
    }

    fn variables_of(&mut self, term: Term) -> Rc<[Term]> {
        let find = || term.subterms().filter(|it| matches!(it.op(), Op::Variable(..))).collect();
        let variables = self.variables.entry(term).or_insert_with(find);
        budget::spend(variables.len());
        variables.clone()
    }
}
