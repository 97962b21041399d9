//! A call of an unannotated function: its scheme's steps, done again with this call's arguments.
//!
//! For `function initial(name) { return name.charAt(0); }` the steps are `Get(charAt)` and `Call`. With `"a"` they give
//! `string`. With `null` the first fails, and the error is on the argument, with the step's place beside it.

use std::collections::VecDeque;
use std::rc::Rc;

use super::scheme::test_of;

use crate::signature::{Action, Certainty, Need, Scheme, Site, Step};
use crate::solve::{Access, Argument, Call, Demand, Host, Solver, Source, Test};
use crate::source::names;
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Function, Kind, LOCAL, Substitution, Type};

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
    calls: VecDeque<(usize, Arrival)>,
}

/// A caller that knows which branch will run may rightly pass nothing.
pub(in crate::solve) fn is_spared(value: Type, certainty: Certainty) -> bool {
    (value == Type::VOID && certainty < Certainty::Always) || (value == Type::NULL && certainty == Certainty::Chosen)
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
            self.replay_callbacks(callee, call);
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
        let result = self.replay(origin, &scheme, call);
        if declared == self.instance_of_function(origin) || self.is_class_constructor(origin) {
            return self.constructed_by(origin, declared, result);
        }
        if declared.is_any() || self.promised(declared).is_some_and(Type::is_any) { result } else { declared }
    }

    fn is_class_constructor(&self, function: Site) -> bool {
        self.parent_of(function).is_some_and(|method| matches!(self.node_at(method), Node::Method { key, .. } if self.tree_of(method.file).name(key) == Some(names::CONSTRUCTOR)))
    }

    /// `new` gives the object that a function returns, if it returns one.
    fn constructed_by(&mut self, function: Site, instance: Type, returned: Type) -> Type {
        if !matches!(self.node_at(function), Node::Function { flags, .. } if flags.contains(Flags::RETURNS_VALUE)) {
            return instance;
        }
        let mut made = self.members(returned);
        made.retain(|it| !self.is_primitive(*it));
        made.push(instance);
        self.types.union(&made)
    }

    /// An unannotated function passed to a typed one is called with what that declares.
    fn replay_callbacks(&mut self, callee: &Function<'_>, call: &Call<'a>) {
        for (position, param) in callee.params.iter().take(call.args.len()).enumerate() {
            let (given, node) = (self.argument(call, position, Type::ANY, false), call.args[position].node);
            let Kind::Function(callback) = self.shape(given) else { continue };
            let ([expected], Some(origin)) = (&self.hint_functions(param.ty)[..], callback.origin) else { continue };
            let Some(scheme) = self.scheme_of(callback) else { continue };
            let mut args = Vec::new();
            for param in expected.params {
                let ty = self.types.substitute_placeholders(param.ty);
                let is_vague = ty.has_param() || matches!(self.shape(ty), Kind::Unknown(_));
                args.push(Argument {
                    node,
                    source: Source::Known(if is_vague { Type::ANY } else { self.without_nullish(ty) }),
                });
            }
            let args = self.types.arena.alloc_slice_copy(&args);
            self.replay(origin, &scheme, &Call { callee: node, args, spread: Some((Type::ANY, node)), ..*call });
        }
    }

    pub(super) fn replay(&mut self, function: Site, scheme: &Rc<Scheme<Type>>, call: &Call<'a>) -> Type {
        let function = self.localised(function);
        if self.knowledge.replaying.len() >= MAX_DEPTH || self.knowledge.replaying.contains(&function) {
            return Type::ANY;
        }
        if !scheme.distant.is_empty() {
            self.knowledge.distant_calls.push((function, scheme.clone(), *call));
        }
        let mut replay = Replay {
            function,
            scheme,
            values: scheme.variables().map(|&var| (var, Type::NEVER)).collect(),
            pending: VecDeque::new(),
            calls: VecDeque::new(),
        };
        let mut is_reached = true;
        for (position, input) in scheme.inputs.iter().enumerate() {
            let Some(at) = *input else { continue };
            let (value, blamed) = match call.args.get(position) {
                Some(argument) => (self.argument(call, position, Type::ANY, false), argument.node),
                None => (if call.spread.is_some() { Type::ANY } else { Type::VOID }, call.callee),
            };
            self.note_observed(at, value);
            is_reached &= value != Type::NEVER;
            let value = if self.may_defer_steps() { value } else { self.without_variables(value) };
            replay.pending.push_back(Arrival { at, value: self.settle(value), blamed });
        }
        self.knowledge.replaying.push(function);
        let is_complete = self.run(&mut replay, call);
        self.knowledge.replaying.pop();
        if !is_complete {
            return Type::ANY;
        }
        match self.types.substitute(scheme.returns, &replay.values) {
            // A function that only throws is often there to be overridden.
            Type::NEVER if is_reached && (scheme.always_throws || scheme.returns != Type::NEVER) => Type::ANY,
            // A function that hands back an argument seldom does so when it was left out.
            returns
                if call.args.len() < scheme.inputs.len()
                    && !self.members(scheme.returns).contains(&Type::VOID)
                    && returns != Type::VOID =>
            {
                self.filter(returns, Test::Undefined, false)
            }
            returns => returns,
        }
    }

    fn without_variables(&mut self, ty: Type) -> Type {
        self.map_members(
            ty,
            |solver, member| if matches!(solver.kind(member), Kind::Var(_)) { Type::ANY } else { member },
        )
    }

    fn run(&mut self, replay: &mut Replay<'_>, call: &Call<'a>) -> bool {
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
                for (number, step) in replay.scheme.steps.iter().enumerate().filter(|(_, it)| it.from == arrival.at) {
                    if step.action == Action::Call {
                        replay.calls.push_back((number, arrival))
                    } else {
                        self.take_step(replay, number, arrival, call)
                    }
                }
            } else if let Some((number, arrival)) = replay.calls.pop_front() {
                self.take_step(replay, number, arrival, call);
            } else {
                return true;
            }
        }
        false
    }

    /// Does a step, for the values with which this call is sure enough to reach it.
    fn take_step(&mut self, replay: &mut Replay<'_>, number: usize, arrival: Arrival, call: &Call<'a>) {
        let step = &replay.scheme.steps[number];
        let can_fail = !matches!(
            step.action,
            Action::Pass | Action::Filter { .. } | Action::Sift(_) | Action::Await | Action::Forget
        );
        let certainty = self.knowledge.replayed_certainty.map_or(step.certainty, |outer| outer.min(step.certainty));
        let mut members = self.members(arrival.value);
        if can_fail {
            members.iter_mut().filter(|it| is_spared(**it, certainty)).for_each(|it| *it = Type::ANY);
            members.extend((certainty == Certainty::Chosen).then_some(Type::ANY));
        }
        let trail = self.trail_through(replay.function, number, step, arrival.blamed);
        let outer = (self.knowledge.trail.replace(trail), self.knowledge.replayed_certainty.replace(certainty));
        let value = self.types.union(&members);
        let result = self.apply_step(replay, step, value, arrival.blamed, call);
        (self.knowledge.trail, self.knowledge.replayed_certainty) = outer;
        replay.pending.push_back(Arrival { at: step.result, value: result, ..arrival });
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
            Action::Callback { argument, param } => return self.given_to_callback(value, argument, param),
            Action::Index => return self.index_inferred(value, Type::ANY, at),
            Action::Iterate => return self.iterate(value, false, at),
            Action::Sift(sieve) => return self.sift(value, sieve, false),
            Action::Reject(sorts) => self.check_accepted(value, sorts, at),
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
                    .filter(|_| step.operands.iter().any(|it| it.has_var()))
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
            Action::Set(name) => self.set_by_callee(value, name, replay.function.file == LOCAL, at),
            Action::SetIndex { may_add } => {
                self.check_present(value, "set an element", at);
                if may_add {
                    self.open_up(value);
                }
            }
            Action::Open => self.open_up(value),
            Action::Inspect => self.check_object(value, at),
            Action::Require => _ = self.require(value, operand, at, Demand::Argument(None)),
            Action::Arithmetic => self.check_numeric(value, at),
        }
        Type::NEVER
    }
}
