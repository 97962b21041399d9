//! Why a comparison failed.
//!
//! Subtyping runs a second time, *explaining*, only after a failure: it goes on past the first fault and records
//! the path to each. For `{ a: 1 }` against `{ a: string }` that is one [`Mismatch`], with the step `Prop(a)`.

use crate::diagnostic::Code;
use crate::signature::Site;
use crate::solve::{Host, Solver};
use crate::source::Name;
use crate::types::{Kind, Type};

/// A tag that differs says that another member was meant.
const TAG_NEARNESS: i32 = 1;
/// Explaining tries every member of each union, so it stops looking deeper after this many failed comparisons.
const MAX_EXPLAINING_STEPS: u32 = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Prop(Name),
    Element(u32),
    Elements,
    Indexer,
    Key,
    Param(u32),
    This,
    Return,
    Guard,
    TypeArgument(u32),
    Call,
}

#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub step: Step,
    pub expected: Type,
    /// Where the part found, and the part expected, are declared.
    pub origins: [Option<Site>; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Problem {
    Incompatible,
    Missing(Name),
    Extra(Name),
    /// A code of its own, and the reason in words.
    Other(Code, &'static str),
}

#[derive(Clone, Debug)]
pub struct Mismatch {
    pub path: Vec<Frame>,
    /// How far along the path the first union is that offered several members, none of which fits.
    pub choice_at: Option<usize>,
    pub problem: Problem,
    pub found: Type,
    pub expected: Type,
}

#[derive(Default)]
pub(super) struct Explanation {
    pub path: Vec<Frame>,
    pub mismatches: Vec<Mismatch>,
    entered: Vec<(Type, Type)>,
    steps: u32,
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// Why one type is not a subtype of another.
    pub(in crate::solve) fn explain(&mut self, found: Type, expected: Type) -> Vec<Mismatch> {
        self.apart(|solver| {
            solver.relation.explanation = Some(Box::default());
            solver.relate(found, expected);
            solver.relation.explanation.take().map(|it| it.mismatches).unwrap_or_default()
        })
    }

    pub(super) fn relate_explaining(&mut self, found: Type, expected: Type) -> bool {
        let pair = (self.resolve(found), self.resolve(expected));
        let Some(explanation) = &mut self.relation.explanation else { return false };
        if explanation.entered.contains(&pair) {
            return false;
        }
        explanation.steps += 1;
        if explanation.steps > MAX_EXPLAINING_STEPS {
            return self.fail(Problem::Incompatible, found, expected);
        }
        let before = explanation.mismatches.len();
        explanation.entered.push(pair);
        if let Some(problem) = self.missing_key(found, expected) {
            self.fail(problem, found, expected);
        } else if self.relate_simple(pair.0, pair.1, found, expected).is_none() {
            self.compare(pair.0, pair.1);
        }
        let Some(explanation) = &mut self.relation.explanation else { return false };
        explanation.entered.pop();
        explanation.mismatches.len() == before && self.fail(Problem::Incompatible, found, expected)
    }

    pub(in crate::solve) fn is_explaining(&self) -> bool {
        self.relation.explanation.is_some()
    }

    /// Records a fault, and is false.
    pub(in crate::solve) fn fail(&mut self, problem: Problem, found: Type, expected: Type) -> bool {
        if let Some(explanation) = &mut self.relation.explanation {
            explanation.mismatches.push(Mismatch {
                path: explanation.path.clone(),
                choice_at: None,
                problem,
                found,
                expected,
            });
        }
        false
    }

    /// Compares a part of two types.
    pub(in crate::solve) fn relate_at(
        &mut self,
        step: Step,
        origins: [Option<Site>; 2],
        found: Type,
        expected: Type,
    ) -> bool {
        let Some(explanation) = &mut self.relation.explanation else { return self.relate(found, expected) };
        explanation.path.push(Frame { step, expected, origins });
        let holds = self.relate(found, expected);
        if let Some(explanation) = &mut self.relation.explanation {
            explanation.path.pop();
        }
        holds
    }

    /// Compares a part that can be both read and written.
    pub(in crate::solve) fn equate_at(
        &mut self,
        step: Step,
        origins: [Option<Site>; 2],
        found: Type,
        expected: Type,
    ) -> bool {
        self.relate_at(step, origins, found, expected) && {
            let found = self.widen(found);
            self.relate_quietly(expected, found) || self.policy.infers || {
                if let Some(explanation) = &mut self.relation.explanation {
                    let path = explanation.path.iter().copied().chain([Frame { step, expected, origins }]).collect();
                    let problem =
                        Problem::Other(Code::IncompatibleType, "it can be written too, so the types must be the same");
                    explanation.mismatches.push(Mismatch { path, choice_at: None, problem, found, expected });
                }
                false
            }
        }
    }

    /// Explains each of several ways to succeed, and keeps the faults of the one that came nearest, if one did.
    pub(super) fn explain_nearest(&mut self, attempts: &[(Type, Type)]) {
        let mut ranked: Vec<(i32, Vec<Mismatch>)> = Vec::new();
        for &(found, expected) in attempts {
            let Some(explanation) = &mut self.relation.explanation else { return };
            let (before, depth) = (explanation.mismatches.len(), explanation.path.len());
            self.relate(found, expected);
            let Some(explanation) = &mut self.relation.explanation else { return };
            let mismatches = explanation.mismatches.split_off(before);
            ranked.extend(mismatches.iter().map(|it| self.nearness(it, depth)).max().map(|score| (score, mismatches)));
        }
        let best = ranked.iter().map(|(score, _)| *score).max();
        ranked.retain(|(score, _)| Some(*score) == best);
        if let (Some(explanation), [(score, mismatches)]) = (&mut self.relation.explanation, &mut ranked[..])
            && (attempts.len() == 1 || (mismatches.len() == 1 && *score != TAG_NEARNESS))
        {
            explanation.mismatches.append(mismatches);
        }
    }

    /// A fault deep inside, or between types of a kind, suggests that the right member was being tried.
    pub(in crate::solve) fn nearness(&mut self, mismatch: &Mismatch, depth: usize) -> i32 {
        let family = |kind: Kind<'_>| match kind {
            Kind::Void | Kind::Null => 0,
            Kind::Boolean | Kind::Number | Kind::String | Kind::Literal { .. } | Kind::BigInt => 1,
            Kind::Array { .. } | Kind::Tuple(_) => 2,
            _ => 3,
        };
        let (found, expected) = (self.shape(mismatch.found), self.shape(mismatch.expected));
        let steps = &mismatch.path[depth.min(mismatch.path.len())..];
        let is_tag = matches!(
            (steps, found, expected),
            ([Frame { step: Step::Prop(_), .. }], Kind::Literal { .. }, Kind::Literal { .. })
        );
        let levels =
            steps.len() as i32 + i32::from(matches!(mismatch.problem, Problem::Missing(_) | Problem::Extra(_)));
        if is_tag { TAG_NEARNESS } else { 4 * levels + 2 * i32::from(family(found) == family(expected)) }
    }
}
