//! Subtyping.
//!
//! Comparing two types never changes a variable. Where it meets one it notes a *condition* (section 6 of the Flow
//! paper), so that trying a union's member can be undone. The caller then solves the conditions, for a type argument,
//! or commits them to the graph.
//!
//! The same rules run a second time, *explaining*, only after a failure: they go on past the first fault and record
//! the path to each. For `{ a: 1 }` against `{ a: string }` that is one [`Mismatch`], with the step `Prop(a)`.

mod array;
mod function;
mod nominal;
mod object;
mod tolerance;
mod union;
mod union_index;

pub(super) use function::Pairing;
pub(super) use union_index::UnionIndex;

use rustc_hash::FxHashMap;

use super::{Host, Solver};
use crate::diagnostic::Code;
use crate::signature::Site;
use crate::source::Name;
use crate::types::{Kind, Literal, Operator, Type, Unknown};

/// How many comparisons of structured types one file may take.
const MAX_WORK: u64 = 20_000_000;
/// A pair of declarations met this often on one path, with ever new arguments, is taken to go on the same way.
const MAX_EXPANSIONS: usize = 4;
const MAX_DEPTH: usize = 500;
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
struct Explanation {
    path: Vec<Frame>,
    mismatches: Vec<Mismatch>,
    entered: Vec<(Type, Type)>,
    steps: u32,
}

#[derive(Default)]
pub(super) struct Relation {
    /// Flows to or from a variable that the comparisons so far depend on.
    pub conditions: Vec<(Type, Type)>,
    known: FxHashMap<(Type, Type), bool>,
    /// Pairs known only on the assumption that one still being compared holds.
    provisional: Vec<(Type, Type)>,
    stack: Vec<(Type, Type)>,
    explanation: Option<Box<Explanation>>,
    work: u64,
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// Whether one type may be a subtype of another. Variables are taken to allow it, and are left as they are.
    pub fn is_subtype(&mut self, found: Type, expected: Type) -> bool {
        found == expected || self.apart(|solver| solver.relate(found, expected))
    }

    /// Runs work that is no part of the comparison under way.
    pub fn apart<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (explanation, mark) = (self.relation.explanation.take(), self.relation.conditions.len());
        let result = work(self);
        self.relation.conditions.truncate(mark);
        self.relation.explanation = explanation;
        result
    }

    pub fn is_out_of_work(&self) -> bool {
        self.relation.work > MAX_WORK
    }

    pub(super) fn spend_work(&mut self) {
        self.relation.work += 1;
    }

    /// Why one type is not a subtype of another.
    pub(super) fn explain(&mut self, found: Type, expected: Type) -> Vec<Mismatch> {
        self.apart(|solver| {
            solver.relation.explanation = Some(Box::default());
            solver.relate(found, expected);
            solver.relation.explanation.take().map(|it| it.mismatches).unwrap_or_default()
        })
    }

    pub(super) fn relate_quietly(&mut self, found: Type, expected: Type) -> bool {
        self.quietly(|solver| solver.relate(found, expected))
    }

    /// Tries a comparison: on failure it leaves no conditions and no explanation.
    fn quietly(&mut self, compare: impl FnOnce(&mut Self) -> bool) -> bool {
        let (explanation, mark) = (self.relation.explanation.take(), self.relation.conditions.len());
        let holds = compare(self);
        if !holds {
            self.relation.conditions.truncate(mark);
        }
        self.relation.explanation = explanation;
        holds
    }

    pub(super) fn relate(&mut self, found: Type, expected: Type) -> bool {
        if found == expected || expected == Type::UNKNOWN {
            return true;
        }
        if self.is_explaining() {
            return self.relate_quietly(found, expected) || self.relate_explaining(found, expected);
        }
        if (found.has_var() || expected.has_var()) && self.relate_same_alias(found, expected) {
            return true;
        }
        let (source, target) = (self.resolve(found), self.resolve(expected));
        if let Some(holds) = self.relate_simple(source, target, found, expected) {
            return holds;
        }
        let pair = (source, target);
        let is_closed = !source.has_var() && !target.has_var();
        if is_closed && let Some(&holds) = self.relation.known.get(&pair) {
            return holds;
        }
        self.spend_work();
        if self.is_out_of_work() || (!is_closed && self.relation.stack.contains(&pair)) || self.is_expanding(pair) {
            return true;
        }
        let mark = self.relation.provisional.len();
        if is_closed {
            self.relation.known.insert(pair, true);
            self.relation.provisional.push(pair);
        }
        self.relation.stack.push(pair);
        let holds = self.compare(source, target);
        self.relation.stack.pop();
        if !holds {
            for assumed in self.relation.provisional.drain(mark..) {
                self.relation.known.remove(&assumed);
            }
            if is_closed {
                self.relation.known.insert(pair, false);
            }
        } else if self.relation.stack.is_empty() {
            self.relation.provisional.clear();
        }
        holds
    }

    fn relate_explaining(&mut self, found: Type, expected: Type) -> bool {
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

    fn is_expanding(&self, (found, expected): (Type, Type)) -> bool {
        let stack = &self.relation.stack;
        if stack.len() < 2 * MAX_EXPANSIONS {
            return false;
        }
        let sites = |(one, other): (Type, Type)| (self.kind(one).site(), self.kind(other).site());
        let wanted = sites((found, expected));
        let met = |wanted| stack.iter().filter(|&&pair| sites(pair) == wanted).count();
        // What can be written is compared both ways, which would otherwise go twice as deep.
        let repeats = |forwards| {
            forwards >= MAX_EXPANSIONS
                || (wanted.0 != wanted.1 && forwards + met((wanted.1, wanted.0)) > MAX_EXPANSIONS)
        };
        stack.len() > MAX_DEPTH || (wanted.0.is_some() && wanted.1.is_some() && repeats(met(wanted)))
    }

    /// The cases that need no look inside either type. The unresolved types are kept in conditions for their names.
    fn relate_simple(&mut self, source: Type, target: Type, found: Type, expected: Type) -> Option<bool> {
        if source == target || target == Type::UNKNOWN {
            return Some(true);
        }
        match (self.kind(source), self.kind(target)) {
            (Kind::Var(_), _) => self.relation.conditions.push((source, expected)),
            (_, Kind::Var(_)) => self.relation.conditions.push((found, target)),
            (Kind::Any(_) | Kind::Never, _) => {
                let vars = self.types.vars_in(target);
                self.relation.conditions.extend(vars.into_iter().map(|var| (source, var)));
            }
            (_, Kind::Any(_)) => {
                let vars = self.types.vars_in(source);
                self.relation.conditions.extend(vars.into_iter().map(|var| (var, target)));
            }
            (Kind::Literal { value, .. }, Kind::Literal { value: other, .. }) => return Some(value == other),
            (Kind::Literal { value, .. }, Kind::Boolean | Kind::Number | Kind::BigInt | Kind::String) => {
                return Some(value.primitive() == target);
            }
            (
                Kind::Void | Kind::Null | Kind::Boolean | Kind::Number | Kind::BigInt | Kind::String | Kind::Symbol,
                Kind::Union(members),
            ) if members.contains(&source) => {}
            _ => return None,
        }
        Some(true)
    }

    fn compare(&mut self, found: Type, expected: Type) -> bool {
        if let Some(holds) = self.relate_typescript(found, expected) {
            return holds;
        }
        let (source, target) = (self.kind(found), self.kind(expected));
        match (source, target) {
            (Kind::Union(members), _) => self.all(members, |solver, &member| solver.relate(member, expected)),
            (Kind::Operator(..) | Kind::Mapped(_) | Kind::Conditional(_), _) if found.has_var() => {
                self.infer_out_of(found, expected);
                true
            }
            (_, Kind::Renders { .. }) => self.relate_renders(found, expected),
            (_, Kind::Intersection(members)) => self.all(members, |solver, &member| solver.relate(found, member)),
            (_, Kind::Union(members)) => self.relate_to_union(found, members, expected),
            (Kind::Intersection(members), _) => self.relate_intersection(found, members, expected),
            (_, Kind::Operator(..) | Kind::Mapped(_) | Kind::Conditional(_)) => self.relate_to_stuck(found, expected),
            (_, Kind::Narrowed { base, bound }) => self.relate(found, base) && self.relate(found, bound),
            (Kind::Param(one, copy), Kind::Param(other, other_copy))
                if copy == other_copy && self.same_site(one, other) =>
            {
                true
            }
            (Kind::Narrowed { base, bound }, _) => {
                self.relate_quietly(bound, expected)
                    || self.relate_quietly(base, expected)
                    || self.relate(bound, expected)
            }
            (Kind::Operator(operator, operands), Kind::Param(..))
                if operands.contains(&expected) && keeps_identity(operator) =>
            {
                let (bound, expected_bound) = (self.upper_bound(found), self.upper_bound(expected));
                self.relate(bound, expected_bound)
            }
            (_, Kind::Opaque(..)) if self.relate_opaque(found, expected) => true,
            (Kind::Opaque(one, args), Kind::Opaque(other, other_args)) if self.same_site(one, other) => {
                self.relate_arguments(one, args, other_args)
            }
            (Kind::Param(..) | Kind::Operator(..) | Kind::Mapped(_) | Kind::Conditional(_) | Kind::Opaque(..), _) => {
                self.bound_of(found).is_some_and(|bound| self.relate(bound, expected))
            }
            (Kind::Unknown(facts), Kind::Unknown(wanted)) => facts.contains(wanted),
            (_, Kind::Unknown(wanted)) => {
                let excluded = match found {
                    Type::NULL => Unknown::NOT_NULL,
                    Type::VOID => Unknown::NOT_VOID,
                    _ => Unknown::empty(),
                };
                !wanted.intersects(excluded)
                    && (!wanted.contains(Unknown::FUNCTION) || !self.call_signatures(found).is_empty())
            }
            (Kind::UniqueSymbol(_), Kind::Symbol) | (Kind::Template(_), Kind::String) => true,
            (Kind::Literal { value: Literal::String(text), .. }, Kind::Template(pieces)) => {
                self.fits_template(text.as_str(), pieces)
            }
            (Kind::Template(pieces), Kind::Template(wanted)) => self.template_within(pieces, wanted),
            (Kind::Renders { .. }, _) => self.relate_renders(found, expected),
            (Kind::Array { .. } | Kind::Tuple(_), Kind::Array { .. } | Kind::Tuple(_)) => {
                self.relate_arrays(found, expected)
            }
            (_, Kind::Function(function)) if function.is_component() => self.relate_to_component(found, expected),
            (_, Kind::Function(_)) => self.relate_to_function(found, expected),
            (_, Kind::Object(object)) => self.relate_to_object(found, object, expected),
            _ => self.relate_nominal(found, expected),
        }
    }

    /// A flow into an operator that waits on a type parameter or a variable.
    fn relate_to_stuck(&mut self, found: Type, expected: Type) -> bool {
        if let (Kind::Operator(one, operands), Kind::Operator(other, wanted)) = (self.kind(found), self.kind(expected))
            && one == other
            && operands.len() == wanted.len()
            && operands
                .iter()
                .zip(wanted)
                .all(|(&operand, &wanted)| self.relate_quietly(operand, wanted) && self.relate_quietly(wanted, operand))
        {
            return true;
        }
        if expected.has_var() {
            self.infer_into(found, expected);
            return true;
        }
        self.relate_to_operator(found, expected)
    }

    pub(super) fn is_explaining(&self) -> bool {
        self.relation.explanation.is_some()
    }

    /// Whether a comparison holds for every item. It stops at the first failure, unless explaining.
    pub(super) fn all<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut holds: impl FnMut(&mut Self, T) -> bool,
    ) -> bool {
        let mut all_hold = true;
        for item in items {
            all_hold &= holds(self, item);
            if !all_hold && !self.is_explaining() {
                break;
            }
        }
        all_hold
    }

    /// Records a fault, and is false.
    pub(super) fn fail(&mut self, problem: Problem, found: Type, expected: Type) -> bool {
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
    pub(super) fn relate_at(&mut self, step: Step, origins: [Option<Site>; 2], found: Type, expected: Type) -> bool {
        let Some(explanation) = &mut self.relation.explanation else { return self.relate(found, expected) };
        explanation.path.push(Frame { step, expected, origins });
        let holds = self.relate(found, expected);
        if let Some(explanation) = &mut self.relation.explanation {
            explanation.path.pop();
        }
        holds
    }

    /// Compares a part that can be both read and written.
    pub(super) fn equate_at(&mut self, step: Step, origins: [Option<Site>; 2], found: Type, expected: Type) -> bool {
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
    fn explain_nearest(&mut self, attempts: &[(Type, Type)]) {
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
    pub(super) fn nearness(&mut self, mismatch: &Mismatch, depth: usize) -> i32 {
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

/// An object operator on `T` gives a value that is still a `T`, if the bounds agree.
fn keeps_identity(operator: Operator) -> bool {
    matches!(
        operator,
        Operator::Readonly
            | Operator::Exact
            | Operator::Spread { .. }
            | Operator::NonNullable
            | Operator::Concat { .. }
    )
}
