//! Liquid inference, and then the proofs (section 4.1.2 of the thesis).
//!
//! Every unknown starts as all of its candidates. A counterexample to an obligation on an unknown removes each
//! candidate that it falsifies, until none is left to remove. The other obligations are proved under that solution.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::bounds::Bounds;
use super::facts::Facts;
use super::obligation::{Chains, Obligation, System};
use super::proof::SPARE_FACTS;
use super::relevance::Relevance;
use super::rewriting::subterms_of;
use super::search::{Example, Search};
use super::smtlib::{Writer, number_in};
use super::term::{Contents, Op, Sort, Term};
use super::z3::{Answer, Prover, Question, Unavailable};
use crate::diagnostic::Diagnostic;
use crate::verify::budget;

/// A file may have any number of proofs of this many terms, as their cost then follows its size.
const FREE_TERMS: usize = 2_000;
/// What its larger proofs may have beyond that, all together and in any one.
const SPARE_TERMS: usize = 1_000_000;
const MAX_PROOF_TERMS: usize = 100_000;
pub const INFERRED: Contents = Contents::UNKNOWN.union(Contents::DEMANDED);

/// On a path, an unknown must hold of these arguments.
struct Constraint {
    path: Facts,
    /// What is used of the path. It is chosen once the unknown is found to be needed.
    hypothesis: Term,
    unknown: usize,
    arguments: Vec<Term>,
}

/// The positions of some constraints, for each unknown.
type ByUnknown = FxHashMap<usize, Vec<usize>>;

pub struct Inference<'i> {
    pub system: &'i System,
    pub prover: &'i Prover,
    /// What is left of the candidates of each needed unknown.
    candidates: FxHashMap<usize, Chains>,
    /// Terms with the present solution put in.
    solved: FxHashMap<Term, Term>,
    pub relevance: Relevance,
    spare_terms: usize,
    pub spare_facts: usize,
}

pub fn discharge(mut system: System, prover: &Prover) -> Result<Vec<Diagnostic>, Unavailable> {
    let mut obligations = std::mem::take(&mut system.obligations);
    let mut constraints: Vec<_> = obligations.iter_mut().flat_map(take_constraints).collect();
    obligations.retain(|obligation| obligation.goals.iter().any(|(goal, _)| *goal != Term::TRUE));
    let mut inference = Inference {
        system: &system,
        prover,
        candidates: FxHashMap::default(),
        solved: FxHashMap::default(),
        relevance: Relevance::default(),
        spare_terms: SPARE_TERMS,
        spare_facts: SPARE_FACTS,
    };
    let readers = inference.link(&mut constraints, &obligations);
    inference.solve(&constraints, &readers)?;
    obligations.iter().filter_map(|obligation| inference.refute(obligation).transpose()).collect()
}

/// Adds the unknowns of a term, but for those in the parts already seen.
fn find_unknowns(term: Term, seen: &mut FxHashSet<Term>, found: &mut Vec<usize>) {
    if term.has(Contents::UNKNOWN) && seen.insert(term) {
        let (op, arguments) = term.parts();
        found.extend(if let Op::Unknown(unknown) = op { Some(unknown) } else { None });
        arguments.iter().for_each(|&argument| find_unknowns(argument, seen, found));
    }
}

fn take_constraints(obligation: &mut Obligation) -> Vec<Constraint> {
    let mut constraints = Vec::new();
    for (goal, _) in &mut obligation.goals {
        *goal = Term::all(goal.conjuncts().iter().copied().filter(|conjunct| {
            let (Op::Unknown(unknown), arguments) = conjunct.parts() else { return true };
            constraints.push(Constraint {
                path: obligation.facts.clone(),
                hypothesis: Term::TRUE,
                unknown,
                arguments: arguments.to_vec(),
            });
            false
        }));
    }
    constraints
}

fn instantiate(candidates: &[Term], arguments: &[Term]) -> Vec<Term> {
    let formals = arguments.iter().enumerate().map(|(index, &argument)| (Term::new(Op::Formal(index), &[]), argument));
    let mut done = formals.collect();
    candidates.iter().map(|candidate| candidate.rewrite(Contents::FORMAL, &mut done, &mut |term| term)).collect()
}

/// The candidates that a model's arguments falsify, which spares asking about each in turn.
fn false_at(candidates: &[Term], values: &[String]) -> Vec<Term> {
    // Only numbers that floating point holds exactly, and can add, are relied on.
    let is_exact = |value: &f64| (value * 64.0).fract() == 0.0 && value.abs() < 1e6;
    let constant =
        |value: &String| number_in(value).filter(is_exact).map_or_else(|| Term::fresh(Sort::Real), Term::number);
    let verdicts = instantiate(candidates, &values.iter().map(constant).collect::<Vec<_>>());
    candidates
        .iter()
        .zip(verdicts)
        .filter(|(_, verdict)| *verdict == Term::FALSE)
        .map(|(&candidate, _)| candidate)
        .collect()
}

impl Inference<'_> {
    /// For each unknown that a proof depends on, the constraints that assume it. The others need not be inferred.
    fn link(&mut self, constraints: &mut [Constraint], obligations: &[Obligation]) -> ByUnknown {
        let mut writers = ByUnknown::default();
        constraints.iter().enumerate().for_each(|(index, it)| writers.entry(it.unknown).or_default().push(index));
        let (mut wanted, mut seen, mut previous) = (Vec::new(), FxHashSet::default(), &Facts::default());
        for Obligation { facts, .. } in obligations {
            let added = facts.since(&facts.shared_with(std::mem::replace(&mut previous, facts)));
            added.into_iter().for_each(|fact| find_unknowns(fact, &mut seen, &mut wanted));
        }
        let (mut readers, mut pending, mut reader) = (ByUnknown::default(), BTreeSet::new(), None);
        loop {
            for unknown in wanted.drain(..) {
                readers.entry(unknown).or_default().extend(reader);
                pending.extend(writers.remove(&unknown).unwrap_or_default());
            }
            reader = pending.pop_last();
            let Some(constraint) = reader.map(|index| &mut constraints[index]) else { return readers };
            constraint.hypothesis = self.relevance.hypothesis(&constraint.path, &constraint.arguments).formula;
            let terms = self.admit(constraint.hypothesis, &constraint.arguments);
            // A variable is declared whole by its definition, whether or not that is among the facts.
            let definitions = terms.iter().filter_map(|term| self.system.definitions.get(term));
            let mut seen = FxHashSet::default();
            definitions.chain([&constraint.hypothesis]).for_each(|&it| find_unknowns(it, &mut seen, &mut wanted));
        }
    }

    /// Counts a proof against the file's allowance, and gives its terms.
    pub(super) fn admit(&mut self, hypothesis: Term, goals: &[Term]) -> Vec<Term> {
        let terms: Vec<_> = subterms_of([&[hypothesis], goals].concat()).collect();
        match self.spare_terms.checked_sub(terms.len().saturating_sub(FREE_TERMS)) {
            Some(left) if terms.len() <= MAX_PROOF_TERMS => self.spare_terms = left,
            _ => budget::proofs_are_too_large(),
        }
        terms
    }

    fn solve(&mut self, constraints: &[Constraint], readers: &ByUnknown) -> Result<(), Unavailable> {
        let Some(candidates_of) = &self.system.candidates_of else { return Ok(()) };
        for &unknown in readers.keys().collect::<BTreeSet<_>>() {
            self.candidates.insert(unknown, candidates_of(unknown));
        }
        let is_needed = |&index: &usize| readers.contains_key(&constraints[index].unknown);
        let mut pending: BTreeSet<_> = (0..constraints.len()).filter(is_needed).collect();
        // The solver is asked only once the search has nothing more to find.
        let (mut unconfirmed, mut examples) = (pending.clone(), vec![Example::default(); constraints.len()]);
        loop {
            let (index, has_changed) = if let Some(index) = pending.pop_first() {
                (index, self.weaken_by_search(&constraints[index], &mut examples[index]))
            } else if let Some(index) = unconfirmed.pop_first() {
                (index, self.weaken(&constraints[index])?)
            } else {
                return Ok(());
            };
            if let Some(readers) = readers.get(&constraints[index].unknown).filter(|_| has_changed) {
                pending.extend(readers);
                unconfirmed.extend(readers);
                self.solved = FxHashMap::default();
            }
        }
    }

    pub(super) fn is_whole(&mut self, variable: Term) -> bool {
        let definition = self.system.definitions.get(&variable).copied();
        definition.is_some_and(|it| self.solution_in(it).conjuncts().contains(&variable.whole()))
    }

    /// The candidates that do not plainly follow from a solved hypothesis, and the goal that each is there.
    fn in_doubt(&mut self, constraint: &Constraint, hypothesis: Term) -> (Vec<Term>, Vec<Term>) {
        let candidates = self.candidates[&constraint.unknown].concat();
        if candidates.is_empty() {
            return Default::default();
        }
        self.admit(hypothesis, &constraint.arguments);
        let goals = instantiate(&candidates, &constraint.arguments);
        let mut is_whole = |variable| self.is_whole(variable);
        let mut bounds = Bounds::assuming(hypothesis, &mut is_whole);
        candidates.into_iter().zip(goals).filter(|&(_, goal)| hypothesis != Term::FALSE && !bounds.proves(goal)).unzip()
    }

    fn weaken_by_search(&mut self, constraint: &Constraint, example: &mut Example) -> bool {
        let hypothesis = self.solution_in(constraint.hypothesis);
        let (candidates, goals) = self.in_doubt(constraint, hypothesis);
        if goals.is_empty() {
            return false;
        }
        let verdicts = Search::falsify(hypothesis, &goals, example, &mut |variable| self.is_whole(variable));
        let false_ones: FxHashSet<_> = candidates.into_iter().zip(verdicts).filter(|it| it.1).map(|it| it.0).collect();
        for chain in self.candidates.entry(constraint.unknown).or_default() {
            chain.retain(|candidate| !false_ones.contains(candidate));
        }
        !false_ones.is_empty()
    }

    pub(super) fn solution_in(&mut self, term: Term) -> Term {
        let Self { candidates, solved, .. } = self;
        term.rewrite(INFERRED, solved, &mut |term| match term.parts() {
            (Op::Unknown(unknown), arguments) => {
                let strongest: Vec<_> =
                    candidates.get(&unknown).into_iter().flatten().filter_map(|chain| chain.last().copied()).collect();
                if strongest.first() == Some(&Term::FALSE) {
                    Term::FALSE
                } else {
                    Term::all(instantiate(&strongest, &arguments))
                }
            }
            (Op::Demanded, _) => Term::TRUE,
            _ => term,
        })
    }

    /// The script of a solved hypothesis, and the text in it of each term.
    pub(super) fn script(&mut self, hypothesis: Term, terms: &[Term], with_laws: bool) -> (String, Vec<Rc<str>>) {
        let mut is_whole = |variable| self.is_whole(variable);
        let mut writer = Writer::assuming(hypothesis, &mut is_whole);
        let texts = terms.iter().map(|&term| writer.text_of(term)).collect();
        (writer.finish(with_laws), texts)
    }

    fn weaken(&mut self, constraint: &Constraint) -> Result<bool, Unavailable> {
        let hypothesis = self.solution_in(constraint.hypothesis);
        let (candidates, goals) = self.in_doubt(constraint, hypothesis);
        if candidates.is_empty() {
            return Ok(false);
        }
        let mut chains = self.candidates[&constraint.unknown].clone();
        // The laws of products are costly, and seldom matter to the invariant of a number that has no product in it.
        let with_laws = constraint.arguments[0].mentions(|op| matches!(op, Op::Multiply | Op::Divide));
        let (context, texts) = self.script(hypothesis, &[&goals[..], &constraint.arguments].concat(), with_laws);
        let (texts, arguments) = texts.split_at(goals.len());
        let is_open = |&index: &usize| &*texts[index] != "true";
        let open: FxHashMap<_, _> =
            (0..goals.len()).filter(is_open).map(|index| (candidates[index], texts[index].clone())).collect();
        loop {
            let heads: Vec<_> = chains.iter().filter_map(|chain| open.get_key_value(chain.last()?)).collect();
            let goals: Vec<_> = heads.iter().map(|&(_, text)| text.clone()).collect();
            if heads.is_empty() {
                break;
            }
            let question = Question { context: &context, goals: &goals, observed: &[arguments, &goals].concat() };
            let false_ones: FxHashSet<Term> = match self.prover.ask(&question, false)? {
                Answer::Unsatisfiable => break,
                Answer::Satisfiable(values) if values.iter().skip(arguments.len()).any(|value| value == "false") => {
                    let (numbers, verdicts) = values.split_at(arguments.len());
                    let refuted = heads.iter().zip(verdicts).filter(|(_, verdict)| *verdict == "false");
                    refuted.map(|((head, _), _)| **head).chain(false_at(&candidates, numbers)).collect()
                }
                _ => {
                    let mut unproved = FxHashSet::default();
                    for (&head, text) in heads {
                        let question = Question { context: &context, goals: std::slice::from_ref(text), observed: &[] };
                        unproved.extend((self.prover.ask(&question, false)? != Answer::Unsatisfiable).then_some(head));
                    }
                    if unproved.is_empty() {
                        break;
                    }
                    unproved
                }
            };
            chains.iter_mut().for_each(|chain| chain.retain(|candidate| !false_ones.contains(candidate)));
        }
        let has_changed = chains != self.candidates[&constraint.unknown];
        self.candidates.insert(constraint.unknown, chains);
        Ok(has_changed)
    }
}
