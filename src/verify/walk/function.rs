//! Checks the functions of the file. A body is checked when the function is first used, once for each signature.
//! What is not annotated is inferred from the uses, which for an unexported function are all in sight.

use std::rc::Rc;

use super::Walker;
use super::closure::{Closure, Role};
use super::describe::Blame;
use super::operator::Given;
use super::scope::Scope;
use super::signature::infers_result;
use super::state::State;
use crate::syntax::{Flags, Node};
use crate::verify::budget;
use crate::verify::logic::term::Term;
use crate::verify::spec::Annotations;
use crate::verify::types::{Changes, Effect, Effects, Member, Shape, Signature, Type, Value};

const MAX_INSTANCES: usize = 8;
const MAX_ATTEMPTS: usize = 6;

/// The function as it is for one set of shapes of its unannotated parameters.
pub struct Instance {
    given: Vec<Type>,
    signatures: Vec<Signature>,
    /// The frame that is checking it.
    running: Option<usize>,
    is_recursive: bool,
}

impl Walker<'_> {
    /// Without arguments, parameters that are not annotated may be anything.
    pub(super) fn signatures_of(&mut self, function: &Shape, arguments: Option<&[Given]>) -> Rc<[Signature]> {
        match function {
            Shape::Function(signatures) => signatures.clone(),
            Shape::Closure(id, substitution) => {
                let signatures = self.instance(*id, arguments, true);
                signatures
                    .iter()
                    .map(|it| substitution.as_ref().map_or_else(|| it.clone(), |change| change.apply_to_signature(it)))
                    .collect()
            }
            Shape::Library(name) => match self.library_type(name.as_str(), Vec::new()).as_ref().and_then(Type::only) {
                Some(Shape::Function(signatures)) => signatures.clone(),
                _ => self.unsupported(self.at, &format!("calling `{name}`")),
            },
            _ => Rc::default(),
        }
    }

    pub(super) fn instances_of(&self, id: usize) -> Vec<Signature> {
        self.closures[id].instances.iter().flat_map(|instance| instance.signatures.clone()).collect()
    }

    pub(super) fn instance(&mut self, id: usize, arguments: Option<&[Given]>, is_called: bool) -> Vec<Signature> {
        let closure = &self.closures[id];
        let arguments = arguments.filter(|_| !closure.is_open && closure.instances.len() < MAX_INSTANCES);
        let unannotated =
            closure.syntax.iter().flat_map(|it| it.params.iter().enumerate()).filter(|(_, param)| param.ty.is_none());
        let value_at = |(index, _)| {
            arguments.map(|given| given.get(index).map_or_else(Value::undefined, |(value, _): &Given| value.clone()))
        };
        let values: Vec<_> = unannotated.map(value_at).collect();
        let shapes = |value: &Option<Value>| {
            value
                .as_ref()
                .map_or(Shape::Top.into(), |value| value.cases().map(|case| Member::from(case.shape)).collect())
        };
        let given: Vec<Type> = values.iter().map(shapes).collect();
        for index in 0..closure.instances.len() {
            let Instance { given: known, running, .. } = &self.closures[id].instances[index];
            let (known, running) = (known.clone(), *running);
            let mut fits = |(value, ty): (&Option<Value>, &Type)| {
                value.as_ref().is_some_and(|it| it.cases().all(|case| self.best_member(&case, ty, true).is_some()))
            };
            if known.iter().zip(&given).all(|(known, given)| known.is_same(given))
                || (running.is_some() && values.iter().zip(&known).all(&mut fits))
            {
                return self.reuse(id, index);
            }
        }
        self.check_instance(id, given, is_called)
    }

    /// A function that calls itself is checked again until what it assumed of itself is true. Through another
    /// function, which would not be checked again, it assumes nothing that is not written.
    fn reuse(&mut self, id: usize, index: usize) -> Vec<Signature> {
        let closure = &mut self.closures[id];
        let instance = &mut closure.instances[index];
        let mut signatures = instance.signatures.clone();
        match instance.running {
            Some(frame) if self.frame.lineage.contains(&frame) => instance.is_recursive = true,
            Some(_) => {
                for (signature, syntax) in signatures.iter_mut().zip(closure.syntax.iter()) {
                    signature.effect = Effect::Unknown;
                    if infers_result(syntax) && !matches!(closure.role, Role::Constructor(_)) {
                        signature.returns = Shape::Top.into();
                    }
                }
            }
            None => {}
        }
        signatures
    }

    fn check_instance(&mut self, id: usize, given: Vec<Type>, is_called: bool) -> Vec<Signature> {
        let (Closure { node, role, attempt: parent, .. }, outer) = (&self.closures[id], (self.attempt, self.at));
        let (node, role, parent, syntax) = (*node, *role, *parent, self.closures[id].syntax.clone());
        self.at = node;
        self.begin_attempt(parent);
        let mut shapes = given.clone().into_iter();
        let facts = std::mem::replace(&mut self.state, self.closures[id].state.clone());
        let (mut signatures, scopes): (Vec<_>, Vec<_>) =
            syntax.iter().map(|it| self.declared_signature(id, it, &mut shapes, is_called)).unzip();
        self.state = facts;
        let mut effects = if self.is_overridden(role, node) { Effects::of(Changes::all()) } else { Effects::default() };
        let index = self.closures[id].instances.len();
        self.closures[id].instances.push(Instance {
            given,
            signatures: Vec::new(),
            running: None,
            is_recursive: false,
        });
        for remaining in (0..MAX_ATTEMPTS).rev() {
            self.begin_attempt(parent);
            let (attempt, mut has_changed) = (self.attempt, false);
            signatures.iter_mut().for_each(|signature| signature.effect = Effect::Known(Rc::new(effects.clone())));
            for (position, scope) in scopes.iter().enumerate() {
                let frame = self.tick();
                budget::allocate::<Signature>(signatures.len());
                let instance = &mut self.closures[id].instances[index];
                (instance.signatures, instance.running) = (signatures.clone(), Some(frame));
                let infers = infers_result(&syntax[position]) && !matches!(role, Role::Constructor(_));
                let (state, known) = (self.captured_state(id), signatures[position].returns.0.len());
                let found = self.run_body(id, frame, state, &mut signatures[position], scope.clone(), infers);
                has_changed |= effects.absorb(&found) || known != signatures[position].returns.0.len();
            }
            if !(has_changed && self.closures[id].instances[index].is_recursive) {
                break;
            } else if remaining == 0 {
                self.unsupported::<()>(node, "a recursive function whose result keeps changing type. Annotate it");
                break;
            }
            self.attempts[attempt].is_discarded = true;
        }
        signatures.iter_mut().for_each(|signature| signature.effect = Effect::Known(Rc::new(effects.clone())));
        if self.closures[id].is_open {
            signatures.iter().for_each(|signature| self.lend(&signature.returns));
        }
        let instance = &mut self.closures[id].instances[index];
        (instance.signatures, instance.running) = (signatures.clone(), None);
        (self.attempt, self.at) = outer;
        signatures
    }

    /// Checks a function expression against the signature that its context gives it, if it has none of its own.
    pub(super) fn check_against(&mut self, id: usize, wanted: &Signature, blame: &Blame) -> Option<Effects> {
        let closure = &self.closures[id];
        let Node::Function { flags, .. } = self.tree[closure.node] else { return None };
        let (node, own) = (closure.node, Annotations(self.tree).signature(closure.node));
        let is_generic = !own.type_params.is_empty() || self.survey.counting.contains(&node) || wanted.rest.is_some();
        let has_too_many =
            own.params.iter().skip(wanted.params.len()).any(|param| param.ty.is_some() && !param.is_optional);
        if flags.contains(Flags::DECLARATION)
            || closure.role != Role::Function
            || closure.is_specified
            || closure.is_running
            || is_generic
            || has_too_many
            || blame.node != node
        {
            return None;
        }
        let is_immediate = self.is_iterating && self.depth == 0;
        let (parent, mut effects) = (self.attempt, self.known_effects.get(&node).cloned().unwrap_or_default());
        loop {
            self.begin_attempt(parent);
            let attempt = self.attempt;
            let mut state = State { facts: self.state.facts.clone(), ..self.captured_state(id) };
            if is_immediate {
                state = self.supposing(Term::TRUE, |this| {
                    this.havoc(&effects);
                    this.state.clone()
                });
            }
            let (frame, scope) =
                (self.tick(), Scope { site: self.site(node), ..self.closures[id].frame.scope.clone() });
            let found = self.run_body(id, frame, state, &mut wanted.clone(), scope, false);
            if !effects.absorb(&found) || !is_immediate {
                break;
            }
            self.attempts[attempt].is_discarded = true;
        }
        self.attempt = parent;
        self.known_effects.insert(node, effects.clone());
        Some(effects)
    }
}
