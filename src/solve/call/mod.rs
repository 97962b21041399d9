//! Calls: the paper's `Call`, with overloads, type arguments and callbacks typed from their context.

mod attempt;
mod conclusion;
mod overloads;

use smallvec::SmallVec;

use super::subtype::Pairing;
use super::{Host, Operation, Solver};
use crate::diagnostic::Code;
use crate::syntax::NodeId;
use crate::types::{Function, Guard, Kind, Substitution, Type, TypeList, Unknown};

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
        if self.policy.infers && (is_untyped || !callable.is_empty()) && members.len() > 1 {
            self.note_satisfied(call.callee, Code::NotAFunction);
            self.note_satisfied(call.callee, Code::InvalidConstructor);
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
        let ty = self.types.union(&results);
        Outcome { ty: if self.policy.infers && is_untyped { self.as_guess(ty) } else { ty }, guard }
    }

    fn report_not_callable(&mut self, callee: Type, call: &Call<'a>) -> Type {
        if self.policy.infers && (matches!(self.kind(callee), Kind::Unknown(_)) || self.inherits_from_function(callee))
        {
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
}
