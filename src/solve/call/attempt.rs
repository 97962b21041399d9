//! Typing the arguments against one signature, and choosing its type arguments. Nothing here reports.

use super::{Attempt, Call, Source};
use crate::solve::instantiate::Inference;
use crate::solve::{Host, Solver};
use crate::types::{Function, Kind, Substitution, Type, TypeList, TypeParam};
use smallvec::SmallVec;

/// So many rest arguments shape the hint of those after them. Solving again for each would cost their square.
const HINTING_REST_ARGUMENTS: usize = 32;

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// Types the arguments against one signature, and chooses its type arguments. Nothing is reported.
    pub(super) fn attempt(&mut self, generic: &'a Function<'a>, call: &Call<'a>, provisional: bool) -> Attempt<'a> {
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

    pub(super) fn instantiate(&mut self, attempt: &mut Attempt<'a>, call: &Call<'a>, provisional: bool) {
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
        inference.settled = None;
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
            // An open variable fits any parameter, and so tells nothing. The default is for an argument left out.
            let is_given_open =
                self.policy.infers
                    && function.params.iter().zip(&given).any(|(it, &given)| {
                        self.types.mentions(it.ty, var) && given.has_var() && self.is_abstract(given)
                    });
            if is_awaited {
                *solution = Some(Type::PLACEHOLDER);
            } else if is_given_open || (is_given_nothing && param.default.is_none()) {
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
            let so_far = match &inference.settled {
                Some(settled) => settled.clone(),
                None => self.solve_so_far(inference),
            };
            if position >= function.params.len() + HINTING_REST_ARGUMENTS {
                inference.settled.get_or_insert_with(|| so_far.clone());
            }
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
}
