//! Calls: the paper's `Call`, with overloads, type arguments and callbacks typed from their context.

use smallvec::SmallVec;

use super::instantiate::Inference;
use super::subtype::Pairing;
use super::{Demand, Host, Operation, Solver};
use crate::diagnostic::Code;
use crate::syntax::{Node, NodeId};
use crate::types::{Function, Guard, Kind, Substitution, Type, TypeList, TypeParam, Unknown};

/// Where an argument's type comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    Expression,
    /// The attributes and children of a `JsxElement`.
    Props,
    Known(Type),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Argument {
    pub node: NodeId,
    pub source: Source,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Call<'a> {
    pub node: NodeId,
    /// Where a fault of the callee, or of the call as a whole, is reported.
    pub callee: NodeId,
    pub receiver: Option<Type>,
    /// None within stands for `_`.
    pub type_args: Option<&'a [Option<Type>]>,
    pub args: &'a [Argument],
    /// An array of further arguments, and its `Spread`.
    pub spread: Option<(Type, NodeId)>,
    pub hint: Option<Type>,
}

#[derive(Clone, Copy, Debug)]
pub struct Outcome {
    pub ty: Type,
    pub guard: Option<Guard>,
}

impl From<Type> for Outcome {
    fn from(ty: Type) -> Self {
        Self { ty, guard: None }
    }
}

/// One signature, instantiated for a call.
struct Attempt<'a> {
    generic: &'a Function<'a>,
    function: &'a Function<'a>,
    pairings: SmallVec<[Pairing; 4]>,
    /// The type parameters that nothing constrained, though the result depends on them.
    unconstrained: TypeList,
    /// Written type arguments, each with its bound.
    bounded: Substitution,
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// CP-Call.
    pub fn call(&mut self, callee: Type, call: &Call<'a>) -> Outcome {
        self.call_each(callee, call, Operation::Call, |solver, member| {
            let signatures = solver.call_signatures(member);
            if signatures.is_empty() { Err(solver.report_not_callable(member, call)) } else { Ok(signatures) }
        })
    }

    /// Calls every member of a callee, through the signatures that `signatures_of` gives it.
    pub(super) fn call_each(
        &mut self,
        callee: Type,
        call: &Call<'a>,
        deferred: fn(&'a Call<'a>) -> Operation<'a>,
        mut signatures_of: impl FnMut(&mut Self, Type) -> Result<TypeList, Type>,
    ) -> Outcome {
        let (mut results, mut callable) = (TypeList::new(), SmallVec::<[TypeList; 1]>::new());
        let mut open = TypeList::new();
        for member in self.bounded_members(callee) {
            match self.kind(member) {
                Kind::Var(_) => open.push(member),
                Kind::Any(_) => results.push(member),
                _ => match signatures_of(self, member) {
                    Ok(signatures) if signatures[0].is_any() => results.push(signatures[0]),
                    Ok(signatures) => callable.push(signatures),
                    Err(result) => results.push(result),
                },
            }
        }
        if callable.len() > 1 || callable.first().is_some_and(|overloads| overloads.len() > 1) {
            self.hint_from_all(&callable.concat(), call, callable.iter().any(|overloads| overloads.len() > 1));
        }
        if callable.len() > 1 && callable.iter().any(|overloads| overloads.len() > 1) {
            // A callback must suit every member of the union, each by the overload that it is likely to use.
            let likely: TypeList =
                callable.iter().filter_map(|overloads| self.likely_overload(overloads, call)).collect();
            if likely.len() == callable.len() {
                self.hint_from_all(&likely, call, false);
            }
        }
        let members = self.bounded_members(callee);
        let is_untyped = members.is_empty() || members.iter().any(|it| it.is_any());
        if self.policy.infers && (is_untyped || !callable.is_empty() || !open.is_empty()) && members.len() > 1 {
            self.note_satisfied(call.callee, Code::NotAFunction);
        }
        let leftover_hint =
            if callable.is_empty() && !is_untyped && !self.policy.infers { Type::UNKNOWN } else { Type::ANY };
        let mut guard = None;
        for (at, signatures) in callable.iter().enumerate() {
            let outcome = self.call_overloads(signatures, call);
            guard = if at == 0 && results.iter().all(|&it| it == Type::NEVER) {
                outcome.guard
            } else {
                guard.filter(|&it| Some(it) == outcome.guard)
            };
            results.push(outcome.ty);
        }
        for position in 0..call.args.len() {
            self.argument(call, position, open.first().copied().unwrap_or(leftover_hint), false);
        }
        for var in open {
            results.push(self.defer(var, deferred(self.types.arena.alloc(*call)), call.callee));
        }
        Outcome { ty: self.types.union(&results), guard }
    }

    fn report_not_callable(&mut self, callee: Type, call: &Call<'a>) -> Type {
        if self.policy.infers && self.inherits_from_function(callee) {
            return Type::ANY;
        }
        let shown = if callee == Type::VOID { "undefined".into() } else { self.print(callee) };
        let (code, message) = match self.kind(callee) {
            Kind::Unknown(facts) if facts.contains(Unknown::FUNCTION) => {
                let at = call.args.first().map_or(call.callee, |argument| argument.node);
                self.report(at, Code::IncompatibleUse, "Cannot call a function whose parameters are unknown.");
                return Type::ANY;
            }
            Kind::Unknown(_) => (Code::NotAFunction, "Cannot call a value of type `unknown`.".into()),
            Kind::Object(_) | Kind::Instance(..) | Kind::Class(_) | Kind::GenericClass(_) if !self.policy.infers => {
                (Code::PropMissing, format!("Cannot call `{shown}`, which has no call signature."))
            }
            _ => (Code::NotAFunction, format!("Cannot call `{shown}`, which is not a function.")),
        };
        self.report(call.callee, code, message);
        if callee.is_nullish() {
            self.note_nullish_use(call.callee);
            Type::NEVER
        } else {
            Type::ANY
        }
    }

    pub(super) fn argument(&mut self, call: &Call<'a>, position: usize, hint: Type, provisional: bool) -> Type {
        match call.args[position] {
            Argument { source: Source::Known(ty), .. } => ty,
            Argument { source, node } => H::argument(self, source, node, hint, provisional),
        }
    }

    /// What a function expects at a position, for a hint.
    fn parameter_hint(&mut self, function: &Function<'a>, position: usize) -> Type {
        match (function.params.get(position), function.rest) {
            (Some(param), _) => self.types.optional_if(param.optional, param.ty),
            (None, Some(rest)) => {
                self.hint_element(rest.ty, Some(position - function.params.len())).unwrap_or(Type::PLACEHOLDER)
            }
            (None, None) => Type::PLACEHOLDER,
        }
    }

    /// An argument is typed once, so where several signatures may take it they all lend their parameter as a hint.
    fn hint_from_all(&mut self, signatures: &[Type], call: &Call<'a>, provisional: bool) {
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
    fn likely_overload(&mut self, overloads: &[Type], call: &Call<'a>) -> Option<Type> {
        overloads.iter().find_map(|&overload| {
            let Kind::Function(function) = self.kind(overload) else { return None };
            let attempt = self.takes_count(function, call).then(|| self.attempt(function, call, true))?;
            self.succeeds(&attempt, call).then(|| self.types.function(*attempt.function))
        })
    }

    fn most_arguments(&mut self, function: &Function<'a>) -> Option<usize> {
        match function.rest.map(|rest| self.shape(rest.ty)) {
            None => Some(function.params.len()),
            Some(Kind::Tuple(tuple))
                if tuple.rest.is_none()
                    && tuple.flags.contains(crate::types::ObjectFlags::EXACT)
                    && !tuple.is_literal() =>
            {
                Some(function.params.len() + tuple.elements.len())
            }
            Some(_) => None,
        }
    }

    fn takes_count(&mut self, function: &Function<'a>, call: &Call<'a>) -> bool {
        self.most_arguments(function).is_none_or(|most| call.args.len() <= most)
    }

    fn takes_type_arguments(function: &Function<'a>, call: &Call<'a>) -> bool {
        let required = function.type_params.iter().take_while(|it| it.default.is_none()).count();
        call.type_args.is_none_or(|given| !function.type_params.is_empty() && given.len() >= required)
    }

    fn call_overloads(&mut self, signatures: &[Type], call: &Call<'a>) -> Outcome {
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
        self.report_no_overload(&functions, call)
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

    /// Types the arguments against one signature, and chooses its type arguments. Nothing is reported.
    fn attempt(&mut self, generic: &'a Function<'a>, call: &Call<'a>, provisional: bool) -> Attempt<'a> {
        let mut attempt = Attempt {
            generic,
            function: generic,
            pairings: SmallVec::new(),
            unconstrained: TypeList::new(),
            bounded: Substitution::new(),
        };
        if !generic.type_params.is_empty() {
            self.instantiate(&mut attempt, call, provisional);
        }
        let function = attempt.function;
        let given: TypeList = (0..call.args.len())
            .map(|position| {
                let hint = self.parameter_hint(function, position);
                self.argument(call, position, hint, provisional)
            })
            .collect();
        attempt.pairings = self.pair_arguments(&given, call.spread.map(|(array, _)| array), function);
        attempt
    }

    fn instantiate(&mut self, attempt: &mut Attempt<'a>, call: &Call<'a>, provisional: bool) {
        let generic = attempt.function;
        let mut written = Substitution::new();
        if let Some(given) = call.type_args {
            for (at, param) in generic.type_params.iter().enumerate() {
                let default = || Some(param.default.unwrap_or(Type::ANY));
                if let Some(arg) = given.get(at).copied().unwrap_or_else(default) {
                    let arg = if at < given.len() { arg } else { self.types.substitute(arg, &written) };
                    written.push((param.param, arg));
                }
            }
        }
        let unwritten = generic.type_params.iter().filter(|it| !written.iter().any(|(param, _)| *param == it.param));
        let open: SmallVec<[_; 4]> =
            unwritten.map(|it| TypeParam { bound: self.types.substitute(it.bound, &written), ..*it }).collect();
        let body = self.types.function(Function { type_params: &[], ..*generic });
        let mut pairs = written.clone();
        if !open.is_empty() {
            let body = self.types.substitute(body, &written);
            pairs.extend(self.infer_arguments(body, &open, call, provisional, &mut attempt.unconstrained));
            for param in open.iter().filter(|it| it.bound != Type::UNKNOWN) {
                let (arg, bound) =
                    (self.types.substitute(param.param, &pairs), self.types.substitute(param.bound, &pairs));
                if !self.is_subtype(arg, bound)
                    && !matches!((self.kind(arg), self.shape(bound)), (Kind::Tuple(_), Kind::Array { .. }))
                {
                    attempt.bounded.push((arg, bound));
                }
            }
            for (_, arg) in pairs.iter_mut().filter(|(_, arg)| attempt.bounded.iter().any(|(broken, _)| broken == arg))
            {
                *arg = self.fix_literals(*arg);
            }
        }
        for (param, arg) in written {
            let bound = generic.type_params.iter().find(|it| it.param == param).map_or(Type::UNKNOWN, |it| it.bound);
            let bound = self.types.substitute(bound, &pairs);
            // The bound of a rest parameter's type only says that it is a list.
            if !(generic.rest.is_some_and(|rest| rest.ty == param)
                && matches!((self.shape(arg), self.shape(bound)), (Kind::Tuple(_), Kind::Array { .. })))
            {
                attempt.bounded.push((arg, bound));
            }
        }
        let instance = self.types.substitute(body, &pairs);
        if let Kind::Function(function) = self.kind(instance) {
            attempt.function = function;
        }
    }

    fn infer_arguments(
        &mut self,
        body: Type,
        params: &[TypeParam],
        call: &Call<'a>,
        provisional: bool,
        unconstrained: &mut TypeList,
    ) -> Substitution {
        let mut inference = self.begin_inference(params);
        let open = self.types.substitute(body, &inference.vars);
        let Kind::Function(function) = self.kind(open) else { return Substitution::new() };
        if let Some(hint) = call.hint {
            self.infer_from_hint(&mut inference, function.returns, hint);
        }
        if let Some((this, receiver)) = function.this.zip(call.receiver) {
            self.infer_from(&mut inference, receiver, this);
        }
        let mut given = TypeList::new();
        for position in 0..call.args.len() {
            given.push(self.infer_from_argument(&mut inference, function, call, position, true));
        }
        for (position, ty) in given.iter_mut().enumerate() {
            if !provisional && ty.has_placeholder() {
                self.infer_from_bounds(&mut inference);
                *ty = self.infer_from_argument(&mut inference, function, call, position, false);
            }
        }
        for pairing in self.pair_arguments(&given, call.spread.map(|(array, _)| array), function) {
            if pairing.position >= function.params.len().min(given.len()) {
                self.infer_from(&mut inference, pairing.found, pairing.expected);
            }
        }
        self.infer_from_bounds(&mut inference);
        let mut solved = self.solve(&inference);
        for ((param, &(_, var)), solution) in
            params.iter().zip(&inference.vars).zip(&mut solved).filter(|(_, it)| it.is_none())
        {
            let is_awaited = provisional && given.iter().any(|it| it.has_placeholder());
            let is_mentioned = function
                .params
                .iter()
                .take(given.len())
                .chain(&function.rest)
                .any(|it| self.types.mentions(it.ty, var));
            let is_given_nothing = function
                .params
                .iter()
                .zip(&given)
                .any(|(it, given)| given.is_nullish() && self.types.mentions(it.ty, var));
            if is_awaited {
                *solution = Some(Type::PLACEHOLDER);
            } else if is_given_nothing && param.default.is_none() {
                *solution = Some(Type::ANY);
            } else if param.default.is_none() && self.types.mentions(function.returns, var) {
                *solution = Some(Type::ANY);
                unconstrained.push(param.param);
            } else if is_mentioned && param.default.is_none() && param.bound == Type::UNKNOWN {
                *solution = Some(Type::ANY);
            }
        }
        self.complete(&inference, &solved)
    }

    fn infer_from_argument(
        &mut self,
        inference: &mut Inference<'_>,
        function: &Function<'a>,
        call: &Call<'a>,
        position: usize,
        provisional: bool,
    ) -> Type {
        let expected = self.parameter_hint(function, position);
        let hint = if expected.has_var() && !matches!(call.args[position].source, Source::Known(_)) {
            let so_far = self.solve_so_far(inference);
            let hint = self.types.substitute(expected, &so_far);
            self.types.union(&[hint, Type::PLACEHOLDER])
        } else {
            expected
        };
        let found = self.argument(call, position, hint, provisional);
        let is_in_open_rest = position >= function.params.len()
            && function.rest.is_some_and(|rest| matches!(self.kind(rest.ty), Kind::Var(_)));
        if expected.has_var()
            && !is_in_open_rest
            && !(found.has_placeholder() && matches!(self.kind(expected), Kind::Var(_)) && provisional)
        {
            self.infer_from(inference, found, expected);
        }
        found
    }

    /// Reports what is wrong with an attempt, and gives its result.
    fn conclude(&mut self, attempt: &Attempt<'a>, call: &Call<'a>) -> Outcome {
        let function = attempt.function;
        let declared = [(function.origin, "The function is declared here.")];
        if function.is_component() && !matches!(call.args, [Argument { source: Source::Props, .. }]) {
            self.report(
                call.callee,
                Code::ReactRuleCallComponent,
                "A component cannot be called. Use it as an element.",
            );
            return Type::ANY.into();
        }
        self.check_type_arguments(attempt, call);
        for it in &attempt.pairings {
            if self.policy.infers && self.takes_any_element(it) {
                continue;
            }
            match call
                .args
                .get(it.position)
                .map(|argument| (argument.node, argument.source))
                .or(call.spread.map(|(_, node)| (node, Source::Expression)))
            {
                Some((node, Source::Props)) => _ = self.require(it.found, it.expected, node, Demand::Props(it.origin)),
                Some((node, _)) => _ = self.require(it.found, it.expected, node, Demand::Argument(it.origin)),

                None if self.is_subtype(it.found, it.expected) => {}
                None => {
                    let message = format!("An argument of type `{}` is missing.", self.print(it.expected));
                    let is_short_tuple =
                        it.position >= function.params.len() && matches!(self.shape(it.expected), Kind::Tuple(_));
                    let code = if is_short_tuple { Code::InvalidTupleArity } else { Code::IncompatibleType };
                    self.report_related(call.callee, code, message, &[(it.origin, "This parameter needs it.")]);
                    break;
                }
            }
        }
        if let Some(most) = self.most_arguments(function).filter(|_| !self.policy.infers)
            && let Some(extra) = call.args.get(most).filter(|it| it.source != Source::Props)
        {
            let message = format!("The function takes no more than {}.", super::lower::count_of(most, "argument"));
            // Only a tuple limits a rest parameter.
            let (at, code) = if function.rest.is_some() {
                (call.callee, Code::InvalidTupleArity)
            } else {
                (extra.node, Code::ExtraArg)
            };
            self.report_related(at, code, message, &declared);
        }
        if let Some(this) = function.this {
            match call.receiver {
                Some(receiver) => _ = self.require(receiver, this, call.callee, Demand::Receiver),
                None if self.policy.infers || self.takes_global_object(this) => {}
                None => self.report(
                    call.callee,
                    Code::IncompatibleType,
                    format!("The function needs a `this` of type `{}`.", self.print(this)),
                ),
            }
        }
        if !self.policy.infers && call.hint.is_none() {
            self.check_empty_arrays(attempt, call);
            for &param in &attempt.unconstrained {
                let message = format!(
                    "Nothing tells what the type argument `{}` is. Write it, or annotate the result.",
                    self.print(param)
                );
                self.report(call.callee, Code::UnderconstrainedImplicitInstantiation, message);
            }
        }
        self.take_effect(function, call);
        let ty = self.types.substitute_placeholders(function.returns);
        Outcome {
            ty: if self.policy.infers { self.inferred_outcome(function, call, ty) } else { ty },
            guard: function.guard,
        }
    }

    /// An empty array literal says nothing of the type argument that it was to decide.
    fn check_empty_arrays(&mut self, attempt: &Attempt<'a>, call: &Call<'a>) {
        if attempt.generic.type_params.is_empty() || call.type_args.is_some() {
            return;
        }
        for ((argument, generic), param) in call.args.iter().zip(attempt.generic.params).zip(attempt.function.params) {
            let is_empty = matches!(self.tree[argument.node], Node::Array { elements } if elements.is_empty());
            if is_empty && generic.ty.has_param() && param.ty == self.types.array(Type::ANY) && call.args.len() == 1 {
                self.report(
                    argument.node,
                    Code::MissingEmptyArrayAnnot,
                    "Nothing tells what this empty array holds. Annotate it.",
                );
            }
        }
    }

    /// A plain call's `this` is the global object, of which nothing is known.
    fn takes_global_object(&mut self, this: Type) -> bool {
        let global = self.types.object(crate::types::Object::default());
        self.is_subtype(global, this) || self.is_subtype(Type::VOID, this)
    }

    fn check_type_arguments(&mut self, attempt: &Attempt<'a>, call: &Call<'a>) {
        let declared = attempt.generic.type_params.len();
        if !Self::takes_type_arguments(attempt.generic, call) {
            let code = if declared == 0 { Code::NonpolymorphicTypeArg } else { Code::MissingTypeArg };
            self.report(
                call.callee,
                code,
                format!("The function takes {}.", super::lower::count_of(declared, "type argument")),
            );
        }
        let written = match self.tree[call.node] {
            Node::Call { type_args: Some(list), .. } | Node::New { type_args: Some(list), .. }
                if let Node::TypeArguments { items } = self.tree[list] =>
            {
                self.tree.list(items)
            }
            _ => &[],
        };
        for &(arg, bound) in &attempt.bounded {
            // Where the argument is one expression, the fault is somewhere in that.
            let source = call.args.iter().find(|it| {
                call.type_args.is_none() && it.source == Source::Expression && H::known(self, it.node) == Some(arg)
            });
            let given = call.type_args.and_then(|args| written.get(args.iter().position(|&it| it == Some(arg))?));
            let at = given.copied().or(source.map(|it| it.node)).unwrap_or(call.callee);
            self.require(arg, bound, at, Demand::Bound);
        }
    }
}
