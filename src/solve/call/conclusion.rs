//! Reporting what is wrong with the chosen signature's arguments, and giving the call's result.

use super::{Argument, Attempt, Call, Outcome, Source};
use crate::diagnostic::Code;
use crate::solve::subtype::Pairing;
use crate::solve::{Demand, Host, Solver};
use crate::syntax::Node;
use crate::types::{Kind, Type};

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// Reports what is wrong with an attempt, and gives its result.
    pub(super) fn conclude(&mut self, attempt: &Attempt<'a>, call: &Call<'a>) -> Outcome {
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
            if self.policy.infers && (self.takes_any_element(it) || self.is_skipped(it)) {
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
            let message =
                format!("The function takes no more than {}.", crate::solve::lower::count_of(most, "argument"));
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

    /// Whether `null` stands for an optional argument after the first, as it does in `f(a, null, c)`.
    pub(super) fn is_skipped(&mut self, pairing: &Pairing) -> bool {
        pairing.found == Type::NULL
            && pairing.position > 0
            && self.is_loosely_stated(pairing.origin)
            && self.is_subtype(Type::VOID, pairing.expected)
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
                format!("The function takes {}.", crate::solve::lower::count_of(declared, "type argument")),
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
