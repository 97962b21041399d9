//! The functions of the file, and their signatures. A body is checked when the function is first used, once for each
//! signature. What is not annotated is inferred from the uses, which for an unexported function are all in sight.

use std::rc::Rc;

use super::Walker;
use super::body::Frame;
use super::describe::Blame;
use super::lower::Scope;
use super::operator::Given;
use super::state::State;
use super::template::moment;
use crate::bind::SymbolId;
use crate::syntax::{Flags, Node, NodeId};
use crate::verify::budget;
use crate::verify::logic::term::{Sort, Term};
use crate::verify::spec::{Annotations, SignatureSyntax, TypeSyntax};
use crate::verify::types::{Changes, Effect, Effects, Member, Shape, Signature, Type, Value};

const MAX_INSTANCES: usize = 8;
const MAX_ATTEMPTS: usize = 6;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Function,
    Method(usize),
    Constructor(usize),
}

pub struct Closure {
    /// The function with the body, or a class that has no constructor of its own.
    pub node: NodeId,
    pub role: Role,
    pub syntax: Rc<[SignatureSyntax]>,
    is_specified: bool,
    /// Code outside the file may call it.
    is_open: bool,
    /// What it captures.
    pub state: State,
    pub frame: Frame,
    attempt: usize,
    pub born: Term,
    instances: Vec<Instance>,
    pub is_checked: bool,
    pub is_running: bool,
}

/// The function as it is for one set of shapes of its unannotated parameters.
struct Instance {
    given: Vec<Type>,
    signatures: Vec<Signature>,
    /// The frame that is checking it.
    running: Option<usize>,
    is_recursive: bool,
}

/// One signature for each number of arguments, so that `arguments.length` is a constant in each.
fn by_count(signature: &SignatureSyntax) -> Vec<SignatureSyntax> {
    let least =
        signature.params.iter().rposition(|param| !param.is_optional && !param.is_rest).map_or(0, |last| last + 1);
    let with = |count| {
        let mut signature = signature.clone();
        signature.params.truncate(count);
        signature.params.iter_mut().for_each(|param| param.is_optional = false);
        signature
    };
    (least..=signature.params.len()).map(with).collect()
}

impl Walker<'_> {
    /// `nodes` are its overloads, and last its implementation.
    pub(super) fn new_closure(
        &mut self,
        nodes: &[NodeId],
        role: Role,
        is_open: bool,
        (state, frame, attempt): (State, Frame, usize),
    ) -> usize {
        let node = nodes
            .iter()
            .copied()
            .rfind(|&it| matches!(self.tree[it], Node::Function { body: Some(_), .. }))
            .unwrap_or(nodes[0]);
        let mut syntax = self.declared_signatures(self.file, nodes);
        if self.survey.counting.contains(&node) {
            syntax = syntax.iter().flat_map(by_count).collect();
        }
        let declarator = self.bindings.parent(node).filter(|&it| matches!(self.tree[it], Node::Declarator { .. }));
        let is_specified = nodes.iter().chain(&declarator).any(|&it| self.specified_type(self.site(it)).is_some());
        budget::allocate::<Closure>(syntax.len());
        let (born, instances) = (moment(), Vec::new());
        self.closures.push(Closure {
            node,
            role,
            syntax: syntax.into(),
            is_specified,
            is_open,
            state,
            frame,
            attempt,
            born,
            instances,
            is_checked: false,
            is_running: false,
        });
        self.closures.len() - 1
    }

    fn closure_value(&mut self, id: usize) -> Value {
        let address = Term::fresh(Sort::Allocation);
        Value::new(Shape::Closure(id, None), address)
    }

    pub(super) fn hoisted_function(&mut self, symbol: SymbolId) -> Value {
        let (block, known) = self.variables.hoisted[&symbol].clone();
        let Some(block) = self.blocks.get(block).filter(|_| known.is_none()) else { return known.unwrap_or_default() };
        let surroundings = (block.state.clone(), block.frame.context(), block.attempt);
        let first = self.bindings.parent(self.bindings.symbol(symbol).declarations[0]).unwrap_or(self.at);
        let id = self.new_closure(
            &self.function_nodes(self.site(first)),
            Role::Function,
            self.survey.exported.contains(&symbol),
            surroundings,
        );
        let value = self.closure_value(id);
        self.variables.hoisted.entry(symbol).and_modify(|(_, known)| *known = Some(value.clone()));
        value
    }

    pub(super) fn function_expression(&mut self, node: NodeId) -> Value {
        let variable = self.bindings.parent(node).and_then(|it| {
            self.symbol_declared_by(self.site(it)).filter(|_| matches!(self.tree[it], Node::Declarator { .. }))
        });
        let is_open = variable.is_some_and(|symbol| self.survey.exported.contains(&symbol));
        let mut frame = self.frame.context();
        if self.is_unbuilt() {
            frame.this = None;
        }
        let id = self.new_closure(&[node], Role::Function, is_open, (self.state.clone(), frame, self.attempt));
        let value = self.closure_value(id);
        if let Some(own_name) = self.symbol_declared_by(self.site(node)) {
            self.variables.hoisted.insert(own_name, (0, Some(value.clone())));
        }
        value
    }

    pub(super) fn lacks_annotations(&self, id: usize) -> bool {
        self.closures[id].syntax.iter().any(|signature| signature.params.iter().any(|param| param.ty.is_none()))
    }

    pub(super) fn least_arguments(&self, function: &Shape) -> usize {
        let least = match function {
            Shape::Closure(id, _) => self.closures[*id]
                .syntax
                .iter()
                .map(|it| it.params.iter().filter(|it| !it.is_optional && !it.is_rest).count())
                .min(),
            Shape::Function(signatures) => {
                signatures.iter().map(|it| it.params.iter().filter(|it| !it.is_optional).count()).min()
            }
            _ => None,
        };
        least.unwrap_or(0)
    }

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

    fn declared_signature(
        &mut self,
        id: usize,
        syntax: &SignatureSyntax,
        given: &mut impl Iterator<Item = Type>,
        is_called: bool,
    ) -> (Signature, Scope) {
        let Closure { node, role, is_open, is_specified, .. } = self.closures[id];
        let (mut signature, scope) =
            self.signature(syntax, &Scope { site: self.site(node), ..self.closures[id].frame.scope.clone() });
        for (index, _) in syntax.params.iter().enumerate().filter(|(_, param)| param.ty.is_none()) {
            let ty = given.next().unwrap_or_default();
            signature
                .params
                .get_mut(index)
                .into_iter()
                .for_each(|param| param.ty = if param.is_optional { ty.or_undefined() } else { ty.clone() });
        }
        signature.counts_arguments = self.survey.counting.contains(&node);
        let is_refined = |ty: &Type| ty.contains(&|member| member.refinement != Term::TRUE);
        let is_written = |it: &SignatureSyntax| {
            it.params
                .iter()
                .filter_map(|it| it.ty.as_ref())
                .chain(&it.returns)
                .any(|it| matches!(it, TypeSyntax::Refined { .. }))
        };
        let has_refinements =
            is_refined(&signature.returns) || signature.params.iter().any(|param| is_refined(&param.ty));
        let is_contract = is_specified && (has_refinements || self.closures[id].syntax.iter().any(is_written));
        let around = self.surrounding_measures(id);
        if is_called && !is_open {
            let given_types = signature.params.clone();
            signature.params = self.template_params(&signature.params, &around);
            let whole_scope = self.scope_with(&signature.params, None, &around);
            for ((param, given), syntax) in signature.params.iter_mut().zip(given_types).zip(&syntax.params) {
                if is_contract {
                    param.ty = self.with_wholeness(&given.ty);
                } else if syntax.ty.is_none() {
                    let others: Vec<_> = whole_scope.iter().copied().filter(|it| it.data != param.data).collect();
                    param.ty = given.ty.members().map(|member| self.template_member(member, &others, true)).collect();
                }
            }
        }
        let whole_scope = self.scope_with(&signature.params, None, &around);
        signature.returns = match role {
            Role::Constructor(class) => return (self.constructor_signature(class, node, signature, syntax), scope),
            _ if infers_result(syntax) => Type::default(),
            _ if is_contract => self.with_wholeness(&signature.returns),
            _ if is_open => {
                signature.returns.members().map(|member| self.template_member(member, &whole_scope, true)).collect()
            }
            _ => self.template(&signature.returns, &whole_scope, true),
        };
        if let Role::Method(class) = role {
            signature.receiver = signature.receiver.or(self.usual_receiver(class));
        }
        (signature, scope)
    }

    fn with_wholeness(&mut self, ty: &Type) -> Type {
        let is_bare = |member: &Member| matches!(member.shape, Shape::Number) && member.refinement == Term::TRUE;
        ty.members()
            .map(|member| if is_bare(&member) { Member { refinement: self.wholeness(), ..member } } else { member })
            .collect()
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

    pub(super) fn is_open_closure(&self, id: usize) -> bool {
        self.closures[id].is_open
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

    /// What no one has used is checked all the same, for any arguments of its declared types.
    pub(super) fn check_unused(&mut self, from: usize, frame: Option<usize>) {
        // Those that nothing mentions come first, as their bodies may use the others.
        let (mut unseen, mut mentioned) = (from, Vec::new());
        loop {
            let is_unseen = unseen < self.closures.len();
            let Some(id) = is_unseen.then_some(unseen).or_else(|| mentioned.pop()) else { return };
            unseen += usize::from(is_unseen);
            if !self.is_unused(id, frame) {
                continue;
            }
            if is_unseen && self.is_mentioned(id) {
                mentioned.push(id);
            } else {
                self.instance(id, None, false);
            }
        }
    }

    fn is_unused(&self, id: usize, frame: Option<usize>) -> bool {
        budget::step();
        let closure = &self.closures[id];
        let mut attempts =
            std::iter::successors(Some(closure.attempt), |&it| (it != 0).then(|| self.attempts[it].parent));
        closure.instances.is_empty()
            && (!closure.is_checked || closure.is_open)
            && frame.is_none_or(|frame| closure.frame.id == frame)
            && !attempts.any(|it| self.attempts[it].is_discarded)
    }

    fn is_mentioned(&self, id: usize) -> bool {
        let Closure { node, is_open, .. } = self.closures[id];
        let name = match (self.tree[node], self.bindings.parent(node).map(|parent| self.tree[parent])) {
            (_, Some(Node::Method { key: name, .. } | Node::Declarator { pattern: name, .. })) => Some(name),
            (Node::Function { name, .. }, _) => name,
            _ => None,
        };
        let uses = name.and_then(|name| self.survey.mentions.get(&self.tree.name(name)?));
        !is_open && uses.is_some_and(|uses| uses.iter().any(|&it| !self.tree.span(node).contains(self.tree.span(it))))
    }
}

pub fn infers_result(syntax: &SignatureSyntax) -> bool {
    syntax.returns.as_ref().is_none_or(|returns| returns.is_word("any"))
}
