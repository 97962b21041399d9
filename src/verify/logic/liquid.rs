//! Liquid inference, and then the proofs (section 4.1.2 of the thesis).
//!
//! Every unknown starts as all of its candidates. A counterexample to an obligation on an unknown removes each
//! candidate that it falsifies, until none is left to remove. The other obligations are proved under that solution.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::obligation::{Facts, Obligation, System};
use super::smtlib::{Script, Writer, number_in};
use super::term::{Op, Term};
use super::z3::{Answer, Prover, Unavailable};
use crate::diagnostic::Diagnostic;

const MAX_EXAMPLE_VALUES: usize = 4;

/// Under the hypothesis, an unknown must hold of these arguments.
struct Constraint {
    hypothesis: Term,
    unknown: usize,
    arguments: Vec<Term>,
}

struct Inference<'i> {
    system: &'i mut System,
    prover: &'i Prover,
    /// Terms with the present solution put in.
    solved: FxHashMap<Term, Term>,
    instances: FxHashMap<Term, (usize, Term)>,
}

pub fn discharge(mut system: System, prover: &Prover) -> Result<Vec<Diagnostic>, Unavailable> {
    let mut obligations = std::mem::take(&mut system.obligations);
    let constraints: Vec<_> = obligations.iter_mut().flat_map(take_constraints).collect();
    obligations.retain(|obligation| obligation.goals.iter().any(|(goal, _)| *goal != Term::TRUE));
    let mut inference =
        Inference { system: &mut system, prover, solved: FxHashMap::default(), instances: FxHashMap::default() };
    inference.solve(&constraints, &obligations)?;
    obligations.iter().filter_map(|obligation| inference.refute(obligation).transpose()).collect()
}

fn hypothesis_of(obligation: &Obligation) -> Term {
    Term::all(obligation.facts.since(&Facts::default()))
}

fn unknowns_in(term: Term) -> impl Iterator<Item = usize> {
    term.subterms()
        .into_iter()
        .filter_map(|term| if let Op::Unknown(unknown) = term.op() { Some(unknown) } else { None })
}

fn take_constraints(obligation: &mut Obligation) -> Vec<Constraint> {
    let (hypothesis, mut constraints) = (hypothesis_of(obligation), Vec::new());
    for (goal, _) in &mut obligation.goals {
        *goal = Term::all(goal.conjuncts().iter().copied().filter(|conjunct| {
            let (Op::Unknown(unknown), arguments) = conjunct.parts() else { return true };
            constraints.push(Constraint { hypothesis, unknown, arguments: arguments.to_vec() });
            false
        }));
    }
    constraints
}

fn instantiate(candidates: &[Term], arguments: &[Term]) -> Vec<Term> {
    let formals = arguments.iter().enumerate().map(|(index, &argument)| (Term::new(Op::Formal(index), &[]), argument));
    let mut done = formals.collect();
    candidates.iter().map(|candidate| candidate.rewrite(&mut done, &mut |term| term)).collect()
}

impl Inference<'_> {
    fn solve(&mut self, constraints: &[Constraint], obligations: &[Obligation]) -> Result<(), Unavailable> {
        let mut writers = vec![Vec::new(); self.system.candidates.len()];
        constraints.iter().enumerate().for_each(|(index, constraint)| writers[constraint.unknown].push(index));

        // An unknown that no proof depends on need not be inferred.
        let mut readers = vec![Vec::new(); writers.len()];
        let mut is_needed = vec![false; writers.len()];
        let mut wanted: Vec<_> = obligations.iter().flat_map(|it| unknowns_in(hypothesis_of(it))).collect();
        let mut pending = BTreeSet::new();
        while let Some(unknown) = wanted.pop() {
            if std::mem::replace(&mut is_needed[unknown], true) {
                continue;
            }
            for &index in &writers[unknown] {
                pending.insert(index);
                for read in unknowns_in(constraints[index].hypothesis) {
                    readers[read].push(index);
                    wanted.push(read);
                }
            }
        }
        for (candidates, _) in self.system.candidates.iter_mut().zip(is_needed).filter(|(_, is_needed)| !is_needed) {
            candidates.clear();
        }
        while let Some(index) = pending.pop_first() {
            if self.weaken(&constraints[index])? {
                pending.extend(&readers[constraints[index].unknown]);
                self.solved.clear();
            }
        }
        Ok(())
    }

    fn solution_in(&mut self, term: Term) -> Term {
        let Self { system, solved, instances, .. } = self;
        term.rewrite(solved, &mut |term| {
            let (Op::Unknown(unknown), arguments) = term.parts() else {
                return if term.op() == Op::Demanded { Term::TRUE } else { term };
            };
            let candidates = &system.candidates[unknown];
            if candidates.first() == Some(&Term::FALSE) {
                return Term::FALSE;
            }
            if instances.get(&term).is_none_or(|&(count, _)| count != candidates.len()) {
                instances.insert(term, (candidates.len(), Term::all(instantiate(candidates, &arguments))));
            }
            instances[&term].1
        })
    }

    /// The script of a solved hypothesis, and the name in it of each term.
    fn script(&mut self, hypothesis: Term, terms: &[Term]) -> (Script, Vec<Option<String>>) {
        let mut is_whole = |variable: Term| {
            let definition = self.system.definitions.get(&variable).copied();
            definition.is_some_and(|it| self.solution_in(it).conjuncts().contains(&variable.whole()))
        };
        let mut writer = Writer::assuming(hypothesis, &mut is_whole);
        let names = terms.iter().map(|&term| writer.observe(term)).collect();
        (writer.finish(), names)
    }

    fn weaken(&mut self, constraint: &Constraint) -> Result<bool, Unavailable> {
        let hypothesis = self.solution_in(constraint.hypothesis);
        let candidates = self.system.candidates[constraint.unknown].clone();
        if hypothesis == Term::FALSE || candidates.is_empty() {
            return Ok(false);
        }
        let facts: rustc_hash::FxHashSet<_> = hypothesis.conjuncts().iter().copied().collect();
        let goals = instantiate(&candidates, &constraint.arguments);
        let goals: Vec<_> =
            goals.into_iter().map(|goal| if facts.contains(&goal) { Term::TRUE } else { goal }).collect();
        let (script, names) = self.script(hypothesis, &goals);
        let mut open: Vec<_> = names.into_iter().enumerate().filter_map(|(index, name)| Some((index, name?))).collect();
        let mut holds = vec![true; candidates.len()];
        while !open.is_empty() {
            let names: Vec<_> = open.iter().map(|(_, name)| name.clone()).collect();
            match self.prover.ask(&script.can_fail(&names, names.clone()), false)? {
                Answer::Unsatisfiable => break,
                Answer::Satisfiable(values) if values.len() == open.len() && values.iter().any(|it| it == "false") => {
                    open.iter().zip(values).for_each(|((index, _), value)| holds[*index] = value != "false");
                    open.retain(|(index, _)| holds[*index]);
                }
                _ => {
                    for (index, name) in std::mem::take(&mut open) {
                        holds[index] =
                            self.prover.ask(&script.can_fail(&[name], Vec::new()), false)? == Answer::Unsatisfiable;
                    }
                }
            }
        }
        let mut verdicts = holds.iter();
        self.system.candidates[constraint.unknown].retain(|_| verdicts.next() == Some(&true));
        Ok(holds.contains(&false))
    }

    /// What is wrong, unless the obligation is proved.
    fn refute(&mut self, obligation: &Obligation) -> Result<Option<Diagnostic>, Unavailable> {
        let hypothesis = self.solution_in(hypothesis_of(obligation));
        // An unknown that is left in a goal stands under a disjunction, where it could not be constrained.
        let deny = &mut |term: Term| match term.parts() {
            (Op::Unknown(_), _) => Term::FALSE,
            (Op::Demanded, formula) => formula[0],
            _ => term,
        };
        let goals: Vec<_> =
            obligation.goals.iter().map(|(goal, _)| goal.rewrite(&mut FxHashMap::default(), deny)).collect();
        if hypothesis == Term::FALSE {
            return Ok(None);
        }
        let (script, names) = self.script(hypothesis, &goals);
        let names: Vec<_> = names.into_iter().flatten().collect();
        if names.is_empty() || self.prover.ask(&script.can_fail(&names, Vec::new()), false)? == Answer::Unsatisfiable {
            return Ok(None);
        }
        for (&goal, (_, message)) in goals.iter().zip(&obligation.goals) {
            let witnesses = self.witnesses(goal);
            let terms: Vec<_> = std::iter::once(goal).chain(witnesses.iter().copied()).collect();
            let (script, mut names) = self.script(hypothesis, &terms);
            let Some(goal) = names.remove(0) else { continue };
            let text = match self.prover.ask(&script.can_fail(&[goal], names.into_iter().flatten().collect()), true)? {
                Answer::Unsatisfiable => continue,
                Answer::OutOfBudget => format!("Not proved within the solver's budget: {message}."),
                Answer::Satisfiable(values) => format!("{message}{}.", self.example(&witnesses, &values)),
            };
            return Ok(Some(Diagnostic::new(obligation.code, obligation.span, text)));
        }
        Ok(None)
    }

    /// The named numbers in a goal, without those that are made of other named numbers.
    fn witnesses(&self, goal: Term) -> Vec<Term> {
        let is_named = |term: &Term| self.system.names.contains_key(term);
        let is_derived = |term: Term| {
            matches!(term.op(), Op::Add | Op::Subtract | Op::Multiply | Op::Divide)
                && term.subterms()[1..].iter().any(is_named)
        };
        goal.subterms()
            .into_iter()
            .filter(|term| is_named(term) && !is_derived(*term))
            .take(MAX_EXAMPLE_VALUES)
            .collect()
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
