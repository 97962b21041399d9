//! Following arguments beyond their call, for misspellings alone.
//!
//! A scheme ends where a function stores its argument, as in `this.reader = reader`. What other functions read from
//! that place may be meant for another value, so it is no ground for an error, unless it is a slip for a name that the
//! argument has. Once the verdicts are in, the arguments of this file's functions therefore flow into their parameters,
//! as in the paper, and those of other files' functions take their *distant* steps.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::signature::{Action, Certainty, Need, Place, Scheme, Site, Step};
use crate::solve::graph::Use;
use crate::solve::{Call, Host, Operation, Solver};
use crate::types::{Kind, LOCAL, Type, TypeList};

/// How many uses are looked at for one function, and how many of them are kept.
const MAX_SEARCHED: usize = 300;
const MAX_STEPS: usize = 60;
/// Each round may find calls that the one before could not.
const ROUNDS: usize = 3;

/// A call of another file's function that has distant steps.
pub(super) type DistantCall<'a> = (Site, Rc<Scheme<Type>>, Call<'a>);

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// After this, variables hold more than any one call gives them, so nothing that fails is reported.
    pub(super) fn follow_arguments(&mut self) {
        let reported = self.diagnostics.len();
        for _ in 0..ROUNDS {
            for (function, scheme, call) in std::mem::take(&mut self.knowledge.distant_calls) {
                let steps = [&scheme.steps[..], &scheme.distant].concat();
                self.replay(function, &Rc::new(Scheme { steps, distant: Vec::new(), ..Scheme::clone(&scheme) }), &call);
            }
            for (input, argument) in self.take_unmerged_arguments() {
                self.flow_into(argument, input, self.tree.root);
            }
        }
        self.diagnostics.truncate(reported);
    }

    /// The steps that lead on from a scheme's to the reads of names that no type in this file has.
    pub(super) fn distant_steps(&mut self, scheme: &Scheme<Type>) -> Vec<Step<Type>> {
        let taken: FxHashSet<(Type, Type)> = scheme.steps.iter().map(|step| (step.from, step.result)).collect();
        // Each variable of the graph, with the one of the scheme that stands for it.
        let mut reached: Vec<(Type, Type)> = scheme.variables().map(|&var| (var, var)).collect();
        let mut seen: FxHashSet<Type> = scheme.variables().copied().collect();
        let (mut steps, mut next, mut budget) = (Vec::new(), 0, MAX_SEARCHED);
        while let Some(&(var, from)) = reached.get(next).filter(|_| budget > 0) {
            next += 1;
            for used in self.first_uses_of(var, budget) {
                budget -= 1;
                let mut onward = self.callback_inputs(used.operation);
                if !taken.contains(&(var, used.result)) {
                    onward.extend(distant_action(used.operation).map(|action| (action, used.result)));
                }
                for (action, result) in onward.into_iter().filter(|&(_, result)| seen.insert(result)) {
                    reached.push((result, if action == Action::Pass { from } else { result }));
                    steps.extend((action != Action::Pass).then(|| self.distant_step(from, action, result, &used)));
                }
            }
        }
        let mut needed = FxHashSet::default();
        for step in steps.iter().rev() {
            if needed.contains(&step.result)
                || matches!(step.action, Action::Get { name, .. } if self.is_doubtful(name))
            {
                needed.extend([step.from, step.result]);
            }
        }
        steps.into_iter().filter(|step| needed.contains(&step.result)).take(MAX_STEPS).collect()
    }

    fn distant_step(&self, from: Type, action: Action, result: Type, used: &Use<'a>) -> Step<Type> {
        let (place, inner) = (Place(self.tree.span(used.at)), used.trail.map(|it| it.inner));
        Step { from, action, operands: Vec::new(), result, certainty: Certainty::Maybe, place, inner }
    }

    /// The parameters of the functions that a call is given, as in `rows.map((row) => row.id)`.
    fn callback_inputs(&mut self, operation: Operation<'a>) -> Vec<(Action, Type)> {
        let (Operation::Call(call), mut found) = (operation, Vec::new()) else { return Vec::new() };
        for argument in 0..call.args.len() {
            let given = self.argument(call, argument, Type::ANY, false);
            let Kind::Function(callback) = self.shape(given) else { continue };
            let Some(scheme) = callback.origin.filter(|it| it.file == LOCAL).and_then(|_| self.scheme_of(callback))
            else {
                continue;
            };
            let inputs = scheme.inputs.iter().enumerate();
            found.extend(inputs.filter_map(|(param, &input)| Some((Action::Callback { argument, param }, input?))));
        }
        found
    }

    /// What a typed function declares that it gives to a parameter of its callback.
    pub(super) fn given_to_callback(&mut self, callee: Type, argument: usize, param: usize) -> Type {
        let mut given = TypeList::new();
        for member in self.members(callee) {
            let callees =
                if matches!(self.kind(member), Kind::Var(_)) { self.lower_bounds(member) } else { [member][..].into() };
            for callee in callees {
                let Some(callback) = self.hint_functions(callee).first().and_then(|it| it.params.get(argument)) else {
                    continue;
                };
                given.extend(self.hint_functions(callback.ty).first().and_then(|it| Some(it.params.get(param)?.ty)));
            }
        }
        given.retain(|ty| !ty.has_param());
        self.types.union(&given)
    }
}

/// Tests are passed over: they could only keep a value from a read that it does not fail anyway.
fn distant_action(operation: Operation<'_>) -> Option<Action> {
    Some(match operation {
        Operation::Pass | Operation::Filter(..) | Operation::Sift(_) => Action::Pass,
        Operation::Get(name, _) => Action::Get { name, need: Need::Tested },
        Operation::GetIndex { .. } => Action::Index,
        Operation::Call(_) => Action::Call,
        Operation::Await => Action::Await,
        Operation::Iterate { is_async: false } => Action::Iterate,
        _ => return None,
    })
}
