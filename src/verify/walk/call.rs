//! Calls: choosing an overload, instantiating its type parameters, and passing the arguments.

use super::Walker;
use super::describe::Blame;
use super::operator::Given;
use super::template::Measure;
use crate::diagnostic::Code;
use crate::source::Name;
use crate::syntax::{Flags, List, Node, NodeId};
use crate::verify::logic::term::Term;
use crate::verify::spec::Annotations;
use crate::verify::types::{
    Case, Changes, Effect, Effects, Mutability, Shape, Signature, Substitution, Tag, Type, Value,
};

#[derive(Clone)]
pub struct Call {
    pub node: NodeId,
    pub callee: NodeId,
    pub arguments: Vec<Given>,
    pub type_args: Vec<Type>,
    pub receiver: Option<(Case, Name)>,
    /// A callback is given more than it may want, and is blamed for what it does not accept.
    pub on_behalf_of: Option<Blame>,
}

impl Walker<'_> {
    /// Evaluates the arguments.
    pub(super) fn prepare(&mut self, node: NodeId, callee: NodeId, type_args: Option<NodeId>, args: List) -> Call {
        let arguments = self.tree.list(args).iter().map(|&argument| (self.expression(argument), argument)).collect();
        let scope = self.scope_at(node);
        let mut written = Annotations(self.tree).arguments(type_args);
        written.retain(|it| self.mutability_in(it, &scope).is_none());
        let type_args = written.iter().map(|it| self.lower_lasting(it, &scope)).collect();
        self.at = node;
        Call { node, callee, arguments, type_args, receiver: None, on_behalf_of: None }
    }

    pub(super) fn call(&mut self, node: NodeId, callee: NodeId, type_args: Option<NodeId>, args: List) -> Value {
        let is_optional = matches!(self.tree[node], Node::Call { flags, .. } if flags.contains(Flags::OPTIONAL));
        match self.tree[callee] {
            Node::Super => {
                let call = self.prepare(node, callee, type_args, args);
                self.call_super(&call)
            }
            Node::Member { object, property, .. } if !is_optional && !self.is_unbuilt_member(callee) => {
                let receiver = if self.tree[object] == Node::Super {
                    self.super_value(object)
                } else {
                    self.link_object(callee, object)
                };
                let (call, name) = (
                    self.prepare(node, callee, type_args, args),
                    self.tree.name(property).unwrap_or_else(|| Name::new("")),
                );
                self.for_each_object(&receiver, Some(name), callee, &mut |this, receiver| {
                    this.call_method(receiver, name, &call)
                })
            }
            _ => {
                let function = self.link_object(node, callee);
                if let Some(Case { shape: Shape::Library(name), .. }) = function.only()
                    && let ("assert" | "assume", Some(&condition)) = (name.as_str(), self.tree.list(args).first())
                {
                    return self.assertion(node, condition, name.as_str() == "assert", &self.tree.list(args)[1..]);
                }
                let call = self.prepare(node, callee, type_args, args);
                self.call_value(&function, &call)
            }
        }
    }

    fn assertion(&mut self, node: NodeId, condition: NodeId, is_checked: bool, others: &[NodeId]) -> Value {
        let value = self.expression(condition);
        others.iter().for_each(|&other| _ = self.expression(other));
        let holds = value.truthy().or(Term::boolean(value.0.is_empty()));
        if is_checked {
            self.require(holds, node, Code::UnprovedAssertion, |this| {
                format!("{} may be false", this.quote(condition))
            });
        }
        self.assume(holds);
        Value::undefined()
    }

    fn call_method(&mut self, receiver: Case, name: Name, call: &Call) -> Value {
        if receiver.shape.tag() == Some(Tag::Function)
            && !matches!(receiver.shape, Shape::Class(_))
            && name.as_str() == "call"
        {
            return self.call_value(
                &receiver.into(),
                &Call { arguments: call.arguments.iter().skip(1).cloned().collect(), ..call.clone() },
            );
        }
        let method = self.property(&receiver, name, call.callee);
        self.at = call.node;
        let is_method = matches!(receiver.shape, Shape::Array(..))
            || self.field_of(&receiver, name).is_some_and(|field| field.is_method);
        self.call_value(&method, &Call { receiver: is_method.then_some((receiver, name)), ..call.clone() })
    }

    pub(super) fn call_value(&mut self, function: &Value, call: &Call) -> Value {
        let mut options = Vec::new();
        for case in function.cases() {
            let case = match case.shape {
                Shape::Parameter(id) => {
                    Case { shape: self.parameters[id].1.only().cloned().unwrap_or(Shape::Top), ..case }
                }
                _ => case,
            };
            if matches!(case.shape, Shape::Function(_) | Shape::Closure(..) | Shape::Library(_)) {
                options.push((case.guard, case.shape));
                continue;
            }
            self.require(!case.guard, call.callee, Code::NotAFunction, |this| {
                format!(
                    "{} may be `{}`, which cannot be called",
                    this.quote(call.callee),
                    this.describe_shape(&case.shape, 0)
                )
            });
        }
        self.split(options, |this, shape| match shape {
            Shape::Library(name) if name.as_str() == "Array" => {
                this.sized_array(call.node, call.type_args.first().cloned(), &call.arguments)
            }
            _ => {
                let signatures = this.signatures_of(&shape, Some(&call.arguments));
                if matches!(shape, Shape::Function(_)) && call.on_behalf_of.is_some() {
                    this.note_spare_arguments(&signatures, call.arguments.len());
                }
                this.resolve(&signatures, call)
            }
        })
    }

    /// Each overload is taken where it is the first to accept the arguments. What none accepts must be dead.
    pub(super) fn resolve(&mut self, signatures: &[Signature], call: &Call) -> Value {
        let count = call.arguments.len();
        let ignores_spare =
            |it: &Signature| call.on_behalf_of.is_some() && !it.counts_arguments && it.params.len() <= count;
        let candidates: Vec<_> = signatures.iter().filter(|it| it.takes(count) || ignores_spare(it)).collect();
        let blamed = call.on_behalf_of.as_ref().map_or(call.node, |blame| blame.node);
        if let [only] = candidates[..] {
            return self.apply(only, call);
        }
        let (mut options, mut is_left) = (Vec::new(), Term::TRUE);
        for signature in &candidates {
            let substitution = self.instantiate(signature, call);
            let pairs = signature.params.iter().zip(&call.arguments);
            let tests: Vec<_> =
                pairs.map(|(param, (value, _))| self.accepts(value, &substitution.apply(&param.ty))).collect();
            if tests.iter().all(|&test| test == Term::TRUE) && call.arguments.iter().any(|(value, _)| value.0.len() > 1)
            {
                return self.apply(signature, call);
            }
            options.push((is_left.and(Term::all(tests.iter().copied())), *signature));
            is_left = is_left.and(!Term::all(tests));
        }
        let has_failed = call.arguments.iter().any(|(value, _)| value.0.is_empty());
        self.require((!is_left).or(Term::boolean(has_failed)), blamed, Code::IncompatibleType, |this| match candidates
            .len()
        {
            0 => format!(
                "{} cannot be called with {count} argument{}",
                this.quote(call.callee),
                if count == 1 { "" } else { "s" }
            ),
            _ => format!("These arguments may suit none of the signatures of {}", this.quote(call.callee)),
        });
        self.split(options, |this, signature| this.apply(signature, call))
    }

    fn instantiate(&mut self, signature: &Signature, call: &Call) -> Substitution {
        let (mut substitution, missing) = (Substitution::default(), Value::undefined());
        for (index, param) in signature.params.iter().enumerate() {
            substitution.bind(param, call.arguments.get(index).map_or(&missing, |(value, _)| value));
        }
        if signature.type_params.is_empty() {
            return substitution;
        }
        let given = call
            .arguments
            .iter()
            .filter_map(|(value, _)| value.only())
            .chain(call.receiver.as_ref().map(|(case, _)| case));
        let mut scope: Vec<Measure> = given.flat_map(|case| self.measures_of(&case.shape, case.data)).collect();
        scope.extend(self.transient_scope());
        let scope = self.as_of_now(&scope);
        // The language's own collections start empty.
        let may_conjure =
            signature.may_conjure && !(matches!(signature.effect, Effect::OfCallbacks) && call.arguments.is_empty());
        for (index, &id) in signature.type_params.iter().enumerate() {
            let bound = Some(substitution.apply(&self.parameters[id].1))
                .filter(|bound| !matches!(bound.only(), Some(Shape::Top)));
            let argument = match call.type_args.get(index) {
                Some(written) => {
                    let blame = self.blame(call.node, "its bound".into());
                    bound
                        .into_iter()
                        .for_each(|bound| self.relate(written, &bound, false, &blame.part("a type argument")));
                    if may_conjure { written.clone() } else { self.template(written, &scope, false) }
                }
                None if may_conjure && !signature.inputs().any(|ty| ty.supplies(id, true)) => {
                    bound.unwrap_or(Shape::Top.into())
                }
                None => self.new_inferred(&scope, bound),
            };
            substitution.types.push((id, argument));
        }
        substitution
    }

    fn apply(&mut self, signature: &Signature, call: &Call) -> Value {
        self.at = call.node;
        let substitution = self.instantiate(signature, call);
        let is_array_method = matches!(call.receiver, Some((Case { shape: Shape::Array(..), .. }, _)));
        if let Some((receiver, _)) = call.receiver.as_ref().filter(|_| !is_array_method) {
            self.require_receiver(receiver, signature, call.callee);
        }
        let outer = (self.callback_effects.replace(Effects::default()), self.is_iterating);
        let runs_callback = is_array_method
            && (signature.receiver.is_none()
                || call.receiver.as_ref().is_some_and(|(_, name)| name.as_str() == "sort"));
        let missing = (Value::undefined(), call.node);
        // Callbacks come last, when the other arguments have told what they will be given.
        let mut order: Vec<_> = (0..call.arguments.len().max(signature.params.len())).collect();
        order.sort_by_key(|&index| {
            call.arguments
                .get(index)
                .is_some_and(|(value, _)| value.0.iter().any(|it| it.shape.tag() == Some(Tag::Function)))
        });
        for index in order {
            let param = signature.params.get(index);
            let Some(ty) = param.map(|param| &param.ty).or(signature.rest.as_ref()) else { continue };
            let (value, node) = call.arguments.get(index).unwrap_or(&missing);
            let name = param.and_then(|param| param.name).map_or((index + 1).to_string(), |name| format!("`{name}`"));
            let role = format!("argument {name} of {}", self.quote(call.callee));
            let blame = match &call.on_behalf_of {
                Some(blame) => Blame {
                    subject: format!("what {} is given", blame.subject),
                    role,
                    is_leaving: false,
                    is_local: false,
                    ..*blame
                },
                None => Blame { is_leaving: self.is_temporary(*node) && *node != call.node, ..self.blame(*node, role) },
            };
            self.is_iterating = runs_callback && index == 0;
            self.flow(value, &substitution.apply(ty), &blame);
            if matches!(signature.effect, Effect::Unknown) {
                self.lend_argument(value, ty, *node);
            }
        }
        let of_callbacks = std::mem::replace(&mut self.callback_effects, outer.0).unwrap_or_default();
        self.is_iterating = outer.1;
        self.at = call.node;
        match &signature.effect {
            Effect::Unknown => self.suffer(&Effects::of(Changes::all())),
            Effect::OfCallbacks => self.suffer_library_call(signature, call, &of_callbacks),
            Effect::Known(effects) => self.suffer(effects),
        }
        if let Some((array, method)) =
            call.receiver.as_ref().filter(|_| is_array_method && signature.receiver.is_some())
        {
            self.mutate(array, *method, call.arguments.len(), call.callee);
        }
        if signature.returns.0.is_empty() {
            self.assume(Term::FALSE);
        }
        match &call.receiver {
            Some((array, _)) if signature.receiver == Some(Mutability::Fixed) && is_array_method => {
                array.clone().into()
            }
            _ => {
                let returns = self.take_over(&substitution.apply(&signature.returns), true);
                self.fresh(&returns)
            }
        }
    }

    /// A parameter without a type puts no limit on what is done with its argument.
    fn lend_argument(&mut self, value: &Value, ty: &Type, node: NodeId) {
        self.lend(ty);
        if matches!(ty.only(), Some(Shape::Top)) {
            self.expose(&value.cases().filter(|case| case.shape.mutability().is_some()).collect(), node);
        }
    }

    fn suffer_library_call(&mut self, signature: &Signature, call: &Call, of_callbacks: &Effects) {
        if let Some((receiver @ Case { shape: Shape::Array(_, element), .. }, method)) = &call.receiver {
            self.require_no_holes(receiver, *method, of_callbacks, call.callee);
            let has_objects = self.present_members(element).iter().any(|it| !it.shape.is_primitive());
            if matches!(method.as_str(), "join" | "sort" | "toString") && has_objects {
                self.convert_to_primitive(&receiver.clone().into());
            }
        } else if call.receiver.is_none() && !matches!(signature.returns.only(), Some(Shape::Boolean)) {
            call.arguments.iter().for_each(|(value, _)| self.convert_to_primitive(value));
        }
        self.suffer(of_callbacks);
    }

    pub(super) fn require_receiver(&mut self, receiver: &Case, signature: &Signature, node: NodeId) {
        let wanted = signature.receiver.unwrap_or(Mutability::ReadOnly);
        if let Some(found) = receiver.shape.mutability().filter(|_| !self.convert(receiver, wanted, false)) {
            let (found, wanted) = (self.describe_mutability(found), self.describe_mutability(wanted));
            self.require_dead(
                node,
                Code::Mutability,
                format!("{} is {found}, but this method needs it {wanted}", self.object_text(node)),
            );
        }
    }

    /// A type parameter that no argument has told anything of is taken to be what the callback declares.
    fn instantiate_from(&mut self, function: &Case, wanted: &Signature) {
        for (index, param) in wanted.params.iter().enumerate() {
            let Some(place) = self.open_place_in(&param.ty).filter(|_| self.present_members(&param.ty).is_empty())
            else {
                continue;
            };
            if matches!(function.shape, Shape::Closure(id, _) if self.lacks_annotations(id)) {
                return;
            }
            let signatures = self.signatures_of(&function.shape, None);
            let own = signatures.first().filter(|it| it.type_params.is_empty()).and_then(|it| it.params.get(index));
            for member in own.map_or(Vec::new(), |own| self.present_members(&own.ty)) {
                self.grow(place, &member.shape);
            }
        }
    }

    /// A function has a signature if every call that the signature allows is safe, and gives what it promises.
    pub(super) fn flow_function(&mut self, function: &Case, wanted: &Signature, blame: &Blame) {
        if let Shape::Closure(id, None) = function.shape
            && let Some(effects) = self.check_against(id, wanted, blame)
        {
            self.callback_effects.iter_mut().for_each(|all| _ = all.absorb(&effects));
            return;
        }
        self.instantiate_from(function, wanted);
        // The function is checked once, so what it is given may gain no shape afterwards.
        wanted.inputs().for_each(|ty| self.close(ty));
        let outer = (std::mem::take(&mut self.effects), std::mem::take(&mut self.frame.effects), self.at);
        self.hypothetically(blame, |this| {
            this.state.heap = this.heaps.unknown();
            let mut substitution = Substitution::default();
            let mut values = this.enter(&wanted.params, &mut substitution);
            values.extend(
                wanted
                    .rest
                    .iter()
                    .flat_map(|rest| [rest; 2])
                    .map(|rest| this.fresh(&rest.or_undefined()))
                    .collect::<Vec<_>>(),
            );
            let arguments = values.into_iter().map(|value| (value, blame.node)).collect();
            let call = Call {
                node: blame.node,
                callee: blame.node,
                arguments,
                type_args: Vec::new(),
                receiver: None,
                on_behalf_of: Some(blame.clone()),
            };
            let result = this.call_value(&function.clone().into(), &call);
            this.flow(&result, &substitution.apply(&wanted.returns), &blame.part("the result"));
        });
        let effects = std::mem::replace(&mut self.effects, outer.0);
        (self.frame.effects, self.at) = (outer.1, outer.2);
        self.callback_effects.iter_mut().for_each(|all| _ = all.absorb(&effects));
    }
}
