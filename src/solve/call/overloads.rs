//! Choosing among overloads, and what a callback can expect before the choice is made.

use super::{Attempt, Call, Outcome};
use crate::diagnostic::Code;
use crate::solve::{Host, Solver};
use crate::types::{Function, Kind, Substitution, Type, TypeList};
use smallvec::SmallVec;

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// An argument is typed once, so where several signatures may take it they all lend their parameter as a hint.
    pub(super) fn hint_from_all(&mut self, signatures: &[Type], call: &Call<'a>, provisional: bool) {
        for position in 0..call.args.len() {
            let mut hints = TypeList::from_slice(&[Type::PLACEHOLDER]);
            for &signature in signatures {
                if let Kind::Function(function) = self.kind(signature)
                    && self.takes_count(function, call)
                {
                    let unsolved: Substitution =
                        function.type_params.iter().map(|it| (it.param, Type::PLACEHOLDER)).collect();
                    let hint = self.parameter_hint(function, position);
                    hints.push(self.types.substitute(hint, &unsolved));
                }
            }
            let hint = self.types.union(&hints);
            self.argument(call, position, hint, provisional);
        }
    }

    /// The first overload that fits what is known before the callbacks are typed, instantiated that far.
    pub(super) fn likely_overload(&mut self, overloads: &[Type], call: &Call<'a>) -> Option<Type> {
        overloads.iter().find_map(|&overload| {
            let Kind::Function(function) = self.kind(overload) else { return None };
            let attempt = self.takes_count(function, call).then(|| self.attempt(function, call, true))?;
            self.succeeds(&attempt, call).then(|| self.types.function(*attempt.function))
        })
    }

    pub(super) fn call_overloads(&mut self, signatures: &[Type], call: &Call<'a>) -> Outcome {
        let functions: SmallVec<[&'a Function<'a>; 2]> = signatures
            .iter()
            .filter_map(|&it| if let Kind::Function(function) = self.kind(it) { Some(function) } else { None })
            .collect();
        if let [only] = *functions {
            let attempt = self.attempt(only, call, false);
            return self.conclude(&attempt, call);
        }
        let fitting: SmallVec<[_; 2]> = functions
            .iter()
            .copied()
            .filter(|it| self.takes_count(it, call) && Self::takes_type_arguments(it, call))
            .collect();
        // The first overload that fits what is known lends its types to the callbacks; then each is tried in full.
        for provisional in [true, false] {
            for &function in &fitting {
                let attempt = self.attempt(function, call, provisional);
                if !self.succeeds(&attempt, call) {
                    continue;
                }
                let is_final = !provisional || !attempt.pairings.iter().any(|it| it.found.has_placeholder());
                let attempt = if is_final { attempt } else { self.attempt(function, call, false) };
                if is_final || self.succeeds(&attempt, call) {
                    return self.conclude_overload(&attempt, call, &fitting);
                }
                break;
            }
        }
        let tolerated = if self.policy.infers { self.tolerated_result(&functions, call) } else { None };
        tolerated.map_or_else(|| self.report_no_overload(&functions, call), Outcome::from)
    }

    /// The results of the overloads that the arguments may fit, if there are any.
    fn tolerated_result(&mut self, overloads: &[&'a Function<'a>], call: &Call<'a>) -> Option<Type> {
        let mut results = TypeList::new();
        let has_room = overloads.iter().any(|it| self.takes_count(it, call));
        for &function in overloads {
            if !self.is_loosely_stated(function.params.first().and_then(|it| it.origin))
                || (has_room && !self.takes_count(function, call))
            {
                continue;
            }
            let attempt = self.attempt(function, call, false);
            if attempt.pairings.iter().all(|it| self.is_skipped(it) || self.may_fit(it.found, it.expected))
                && attempt.bounded.iter().all(|&(arg, bound)| self.may_fit(arg, bound))
            {
                let returns = self.types.substitute_placeholders(attempt.function.returns);
                results.push(self.inferred_outcome(attempt.function, call, returns));
            }
        }
        (!results.is_empty()).then(|| self.types.union(&results))
    }

    /// While an argument is an open variable it fits every overload, so the choice among them means nothing.
    fn conclude_overload(&mut self, attempt: &Attempt<'a>, call: &Call<'a>, overloads: &[&'a Function<'a>]) -> Outcome {
        let is_open =
            |solver: &mut Self, ty| solver.members(ty).iter().any(|&it| matches!(solver.kind(it), Kind::Var(_)));
        if overloads.len() > 1 && attempt.pairings.iter().any(|it| is_open(self, it.found)) {
            let returns = overloads[0].returns;
            return if !returns.has_param() && overloads.iter().all(|it| it.returns == returns) {
                returns
            } else {
                Type::ANY
            }
            .into();
        }
        self.conclude(attempt, call)
    }

    fn succeeds(&mut self, attempt: &Attempt<'a>, call: &Call<'a>) -> bool {
        attempt.pairings.iter().all(|it| self.is_subtype(it.found, it.expected))
            && attempt.bounded.iter().all(|&(arg, bound)| self.is_subtype(arg, bound))
            && attempt.function.this.zip(call.receiver).is_none_or(|(this, receiver)| self.is_subtype(receiver, this))
    }

    /// Where one overload came nearest, with one fault, that fault is the error.
    fn report_no_overload(&mut self, overloads: &[&'a Function<'a>], call: &Call<'a>) -> Outcome {
        let mut ranked = Vec::new();
        for &function in overloads {
            let attempt = self.attempt(function, call, false);
            let faults: Vec<_> = attempt.pairings.iter().flat_map(|it| self.explain(it.found, it.expected)).collect();
            let score = faults.iter().map(|it| self.nearness(it, 0) / 4).max().unwrap_or(0);
            let count = faults.len() + usize::from(!self.takes_count(function, call));
            ranked.push((score, (attempt, count)));
        }
        let best = ranked.iter().map(|(score, _)| *score).max();
        ranked.retain(|(score, _)| Some(*score) == best);
        if let [(_, (nearest, 1))] = &ranked[..] {
            self.conclude(nearest, call);
        } else {
            let given: Vec<String> = (0..call.args.len())
                .map(|at| {
                    let ty = self.argument(call, at, Type::ANY, false);
                    self.print(ty)
                })
                .collect();
            self.report(
                call.callee,
                Code::IncompatibleType,
                format!("No overload of this function takes the arguments `({})`.", given.join(", ")),
            );
        }
        Type::ANY.into()
    }
}
