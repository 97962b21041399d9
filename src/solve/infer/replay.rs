//! A call of an unannotated function: its scheme's steps, done again with this call's arguments.
//!
//! For `function initial(name) { return name.charAt(0); }` the steps are `Get(charAt)` and `Call`. With `"a"` they give
//! `string`. With `null` the first fails, and the error is on the argument, with the step's place beside it.

use std::collections::VecDeque;

use super::scheme::test_of;
use crate::diagnostic::Related;
use crate::signature::{Action, Certainty, Need, Scheme, Site, Step};
use crate::solve::{Access, Argument, Call, Demand, Host, Solver, Source, Test};
use crate::syntax::NodeId;
use crate::types::{Function, Kind, LOCAL, Substitution, Type, TypeList};

/// How many steps one call may take, and how deeply callbacks may nest.
const MAX_WORK: u32 = 400;
const MAX_DEPTH: usize = 6;

/// A value on its way through a scheme.
#[derive(Clone, Copy)]
struct Arrival {
    at: Type,
    value: Type,
    /// The argument that it came from.
    blamed: NodeId,
}

struct Replay<'s> {
    function: Site,
    scheme: &'s Scheme<Type>,
    /// For each of the scheme's variables, what has reached it.
    values: Substitution,
    pending: VecDeque<Arrival>,
    /// Calls wait until their arguments have arrived.
    calls: VecDeque<(&'s Step<Type>, Arrival)>,
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// What a call gives, where its callee's type says `declared`.
    pub(in crate::solve) fn inferred_outcome(
        &mut self,
        callee: &Function<'_>,
        call: &Call<'a>,
        declared: Type,
    ) -> Type {
        let Some(origin) = callee.origin else { return declared };
        let Some(scheme) = self.scheme_of(callee) else {
            // `get`, `pop`, `match` and their like mostly follow a test that we cannot relate to them.
            return if self.module_of(origin.file).is_builtin
                && !self.is_typescript(origin.file)
                && declared != Type::VOID
            {
                self.without_nullish(declared)
            } else {
                declared
            };
        };
        let site = Site { file: if origin.file == self.file { LOCAL } else { origin.file }, ..origin };
        let result = self.replay(site, &scheme, call);
        if declared.is_any() || self.promised(declared).is_some_and(Type::is_any) { result } else { declared }
    }

    fn replay(&mut self, function: Site, scheme: &Scheme<Type>, call: &Call<'a>) -> Type {
        if self.knowledge.replaying.len() >= MAX_DEPTH || self.knowledge.replaying.contains(&function) {
            return Type::ANY;
        }
        let variables = scheme.inputs.iter().flatten().copied().chain(scheme.steps.iter().map(|step| step.result));
        let mut replay = Replay {
            function,
            scheme,
            values: variables.map(|var| (var, Type::NEVER)).collect(),
            pending: VecDeque::new(),
            calls: VecDeque::new(),
        };
        for (position, input) in scheme.inputs.iter().enumerate() {
            let Some(at) = *input else { continue };
            let (value, blamed) = match call.args.get(position) {
                Some(argument) => (self.argument(call, position, Type::ANY, false), argument.node),
                None => (if call.spread.is_some() { Type::ANY } else { Type::VOID }, call.callee),
            };
            self.note_observed(at, value);
            replay.pending.push_back(Arrival { at, value: self.settle(value), blamed });
        }
        self.knowledge.replaying.push(function);
        let is_complete = self.run(&mut replay, call);
        self.knowledge.replaying.pop();
        if !is_complete {
            return Type::ANY;
        }
        match self.types.substitute(scheme.returns, &replay.values) {
            Type::NEVER => Type::ANY,
            returns => returns,
        }
    }

    fn run<'s>(&mut self, replay: &mut Replay<'s>, call: &Call<'a>) -> bool {
        for _ in 0..MAX_WORK {
            if let Some(mut arrival) = replay.pending.pop_front() {
                let Some((_, known)) = replay.values.iter_mut().find(|(var, _)| *var == arrival.at) else { continue };
                let (old, mut fresh) = (self.members(*known), self.members(arrival.value));
                fresh.retain(|member| !old.contains(member));
                if fresh.is_empty() {
                    continue;
                }
                arrival.value = self.types.union(&fresh);
                *known = self.types.union(&[*known, arrival.value]);
                for step in replay.scheme.steps.iter().filter(|step| step.from == arrival.at) {
                    if step.action == Action::Call {
                        replay.calls.push_back((step, arrival))
                    } else {
                        self.take_step(replay, step, arrival, call)
                    }
                }
            } else if let Some((step, arrival)) = replay.calls.pop_front() {
                self.take_step(replay, step, arrival, call);
            } else {
                return true;
            }
        }
        false
    }

    /// Does a step, and keeps its errors if this call is sure enough to reach it.
    fn take_step(&mut self, replay: &mut Replay<'_>, step: &Step<Type>, arrival: Arrival, call: &Call<'a>) {
        let cannot_fail = matches!(step.action, Action::Pass | Action::Filter { .. } | Action::Await | Action::Forget);
        let mut results = TypeList::new();
        let mut members = self.members(arrival.value);
        members.retain(|member| {
            // A caller may rightly pass less when it knows which branch will run, and most often it passes nothing.
            let needed = match *member {
                Type::VOID if !cannot_fail => Certainty::Always,
                _ => Certainty::Maybe,
            };
            let is_taken = self.knowledge.replayed_certainty.map_or(step.certainty, |outer| outer.min(step.certainty))
                >= needed
                && !member.is_any();
            if !is_taken {
                results.push(self.quiet_result(step, *member));
            }
            is_taken
        });
        if !members.is_empty() {
            let (value, reported) = (self.types.union(&members), self.diagnostics.len());
            let satisfied = std::mem::take(&mut self.knowledge.satisfied);
            let outer = self.knowledge.replayed_certainty;
            self.knowledge.replayed_certainty = Some(outer.map_or(step.certainty, |outer| outer.min(step.certainty)));
            results.push(self.apply_step(replay, step, value, arrival.blamed, call));
            self.knowledge.replayed_certainty = outer;
            // Every step blames the same argument, so what fits one must not excuse another.
            let mut fitted = std::mem::replace(&mut self.knowledge.satisfied, satisfied);
            let (span, faults) = (self.tree.span(arrival.blamed), self.diagnostics.split_off(reported));
            let is_nullish = members.iter().any(|it| it.is_nullish());
            self.diagnostics.extend(faults.into_iter().filter(|it| {
                it.span != span
                    || !fitted.contains(&(span, it.code))
                    || (is_nullish && it.code == crate::diagnostic::Code::NotAFunction)
            }));
            fitted.retain(|(other, _)| *other != span);
            self.knowledge.satisfied.extend(fitted);
            let (file, blamed) =
                (Some(replay.function.file).filter(|&file| file != LOCAL), self.tree.span(arrival.blamed));
            for diagnostic in self.diagnostics[reported..].iter_mut().filter(|it| it.span == blamed) {
                diagnostic.related.push(Related {
                    file,
                    span: step.place.0,
                    message: "The function uses the value here.".into(),
                });
            }
        }
        replay.pending.push_back(Arrival { at: step.result, value: self.types.union(&results), ..arrival });
    }

    /// What a step gives where it is not checked.
    fn quiet_result(&mut self, step: &Step<Type>, value: Type) -> Type {
        match (step.action, self.kind(value)) {
            (Action::Get { name, .. }, Kind::Object(object)) if !self.may_be_added(value, name) => {
                object.prop(name).map_or(Type::ANY, |prop| prop.ty)
            }
            _ => Type::ANY,
        }
    }

    fn apply_step(
        &mut self,
        replay: &Replay<'_>,
        step: &Step<Type>,
        value: Type,
        at: NodeId,
        outer: &Call<'a>,
    ) -> Type {
        let operand = step.operands.first().copied().unwrap_or(Type::ANY);
        match step.action {
            Action::Pass => return value,
            Action::Forget => return Type::ANY,
            Action::Get { name, need } => {
                let is_record =
                    |solver: &Self, ty| matches!(solver.kind(ty), Kind::Object(_) | Kind::Var(_) | Kind::Function(_));
                let may_lack = need == Need::Tested
                    || (need == Need::Read && self.members(value).iter().any(|&it| is_record(self, it)));
                return self.get_inferred(value, name, if may_lack { Access::Defaulted } else { Access::Bound }, at);
            }
            Action::Index => return self.index_inferred(value, Type::ANY, at),
            Action::Iterate => return self.iterate(value, false, at),
            Action::Await => return self.awaited(value, at),
            Action::Filter { test, property, holds } => {
                let test = test_of(test, operand);
                let test = property.map_or(test, |(name, optional)| Test::Property {
                    name,
                    test: self.types.arena.alloc(test),
                    optional,
                });
                return self.filter(value, test, holds);
            }
            Action::Call => {
                let reached: Substitution = replay
                    .values
                    .iter()
                    .map(|&(var, ty)| (var, if ty == Type::NEVER { Type::ANY } else { ty }))
                    .collect();
                let args: Vec<Argument> = step
                    .operands
                    .iter()
                    .map(|&it| Argument { node: at, source: Source::Known(self.types.substitute(it, &reached)) })
                    .collect();
                // The callback's effect is that of the call which it was passed to.
                let call = Call {
                    node: outer.node,
                    callee: at,
                    receiver: None,
                    type_args: None,
                    args: self.types.arena.alloc_slice_copy(&args),
                    spread: None,
                    hint: None,
                };
                return self.call(value, &call).ty;
            }
            Action::Write { is_computed } => {
                self.index_inferred(value, Type::ANY, at);
                if is_computed || replay.function.file != LOCAL {
                    self.open_up(value);
                }
            }
            Action::Require => _ = self.require(value, operand, at, Demand::Argument(None)),
            Action::Arithmetic => self.check_numeric(value, at),
        }
        Type::NEVER
    }
}
