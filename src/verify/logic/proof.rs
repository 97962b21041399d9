//! Proves an obligation under the inferred solution, or says why it may fail, with an example.

use rustc_hash::{FxHashMap, FxHashSet};

use super::bounds::Bounds;
use super::liquid::{INFERRED, Inference};
use super::obligation::Obligation;
use super::products::with_small_factors;
use super::smtlib::number_in;
use super::term::{Op, Sort, Term};
use super::z3::{Answer, Question, Unavailable};
use crate::diagnostic::Diagnostic;

const MAX_EXAMPLE_VALUES: usize = 4;

/// A goal that the nearest facts do not prove is tried with its whole path, up to this many facts, and in all.
const MAX_WHOLE_PATH: usize = 2_000;
pub const SPARE_FACTS: usize = 50_000;

impl Inference<'_> {
    fn proves(&mut self, hypothesis: Term, goals: &[Term]) -> Result<bool, Unavailable> {
        self.admit(hypothesis, goals);
        let mut is_whole = |variable| self.is_whole(variable);
        let mut bounds = Bounds::assuming(hypothesis, &mut is_whole);
        if hypothesis == Term::FALSE || goals.iter().all(|&goal| bounds.proves(goal)) {
            return Ok(true);
        }
        let (context, mut texts) = self.script(hypothesis, goals, true);
        texts.retain(|text| &**text != "true");
        let question = Question { context: &context, goals: &texts, observed: &[] };
        Ok(texts.is_empty() || self.prover.ask(&question, false)? == Answer::Unsatisfiable)
    }

    /// What is wrong, unless the obligation is proved.
    pub(super) fn refute(&mut self, obligation: &Obligation) -> Result<Option<Diagnostic>, Unavailable> {
        // An unknown that is left in a goal stands under a disjunction, where it could not be constrained.
        let deny = &mut |term: Term| match term.parts() {
            (Op::Unknown(_), _) => Term::FALSE,
            (Op::Demanded, formula) => formula[0],
            _ => term,
        };
        let goals: Vec<_> =
            obligation.goals.iter().map(|(goal, _)| goal.rewrite(INFERRED, &mut FxHashMap::default(), deny)).collect();
        let nearest = self.relevance.hypothesis(&obligation.facts, &goals);
        let mut hypothesis = self.solution_in(nearest.formula);
        if self.proves(hypothesis, &goals)? {
            return Ok(None);
        }
        let (count, mut caveat) = (obligation.facts.depth(), "");
        if nearest.is_partial && count <= MAX_WHOLE_PATH.min(self.spare_facts) {
            self.spare_facts -= count;
            hypothesis = self.solution_in(obligation.facts.conjunction());
            if self.proves(hypothesis, &goals)? {
                return Ok(None);
            }
        } else if nearest.is_partial {
            caveat = " So much code comes before it that only the nearest facts were used.";
        }
        for (&goal, (_, message)) in goals.iter().zip(&obligation.goals).filter(|(goal, _)| **goal != Term::TRUE) {
            let mut witnesses = Vec::new();
            self.find_witnesses(goal, &mut witnesses, &mut FxHashSet::default());
            let mut answer = self.counterexample(hypothesis, goal, &witnesses)?;
            // Wholeness and products are partly opaque to the solver, so it has to be asked for a true example.
            let is_half = |number: Term| number.equals(Term::fresh(Sort::Whole) + Term::number(0.5));
            let is_fraction = if goal.op() == Op::IsWhole { is_half(goal.parts().1[0]) } else { Term::TRUE };
            let is_faithful = is_fraction.and(with_small_factors(hypothesis.and(goal)));
            if matches!(answer, Answer::Satisfiable(_)) && is_faithful != Term::TRUE {
                answer = match self.counterexample(hypothesis.and(is_faithful), goal, &witnesses)? {
                    found @ Answer::Satisfiable(_) => found,
                    _ => Answer::Satisfiable(Vec::new()),
                };
            }
            let text = match answer {
                Answer::Unsatisfiable => continue,
                Answer::OutOfBudget => format!("{message}: the contrary was not proved within the solver's budget."),
                Answer::Satisfiable(values) => format!("{message}{}.", self.example(&witnesses, &values)),
            };
            return Ok(Some(Diagnostic::new(obligation.code, obligation.span, text + caveat)));
        }
        Ok(None)
    }

    fn counterexample(&mut self, hypothesis: Term, goal: Term, witnesses: &[Term]) -> Result<Answer, Unavailable> {
        let (context, texts) = self.script(hypothesis, &[&[goal], witnesses].concat(), true);
        self.prover.ask(&Question { context: &context, goals: &texts[..1], observed: &texts[1..] }, true)
    }

    /// The named numbers in a goal. A sum or product is shown by its parts, where they have names.
    fn find_witnesses(&self, term: Term, found: &mut Vec<Term>, seen: &mut FxHashSet<Term>) {
        let ((op, arguments), name, count) = (term.parts(), self.system.names.get(&term), found.len());
        if !seen.insert(term) {
            return;
        }
        if name.is_none() || matches!(op, Op::Add | Op::Subtract | Op::Multiply | Op::Divide) {
            arguments.iter().for_each(|&argument| self.find_witnesses(argument, found, seen));
        }
        let is_new = found.iter().all(|other| self.system.names.get(other) != name);
        if name.is_some() && is_new && found.len() == count && count < MAX_EXAMPLE_VALUES {
            found.push(term);
        }
    }

    fn example(&self, witnesses: &[Term], values: &[String]) -> String {
        let describe =
            |(term, value): (&Term, &String)| Some(format!("`{}` is {}", self.system.names[term], number_in(value)?));
        let mut clauses: Vec<_> = witnesses.iter().zip(values).filter_map(describe).collect();
        match clauses.pop() {
            None => String::new(),
            Some(only) if clauses.is_empty() => format!(", for example when {only}"),
            Some(last) => format!(", for example when {} and {last}", clauses.join(", ")),
        }
    }
}
