//! Checks the body of a function against one signature.

use super::Walker;
use super::closure::Role;
use super::constructor::Construction;
use super::describe::Blame;
use super::predicate::Operand;
use super::scope::{Meaning, Scope};
use super::slots::Slot;
use super::state::State;
use super::template::{Measure, moment};
use crate::source::Name;
use crate::syntax::{Flags, Node, NodeId};
use crate::verify::logic::term::{Sort, Term};
use crate::verify::spec::Annotations;
use crate::verify::types::{Case, Effects, Member, Mutability, Shape, Signature, Substitution, Type, Value};

const MAX_CALL_DEPTH: usize = 400;

/// A statement that `break` or `continue` may name, and the paths that have.
pub struct Target {
    pub node: NodeId,
    pub breaks: Vec<State>,
    pub continues: Vec<State>,
}

/// One run through a function, or through the file.
pub struct Frame {
    pub id: usize,
    /// Its own id, and those of the frames that it is written in.
    pub lineage: Vec<usize>,
    pub node: Option<NodeId>,
    pub scope: Scope,
    pub this: Option<Case>,
    pub argument_count: Option<usize>,
    pub construction: Option<Construction>,
    /// None while it is inferred from the `pending` results.
    returns: Option<Type>,
    pub pending: Vec<(State, Value, NodeId)>,
    pub targets: Vec<Target>,
    /// What its callers can see it change.
    pub effects: Effects,
    /// How many `try` statements are open, and what has been assigned in them.
    pub guarded: usize,
    pub history: Vec<(Slot, Value)>,
    depth: usize,
}

impl Frame {
    pub fn new(scope: Scope, id: usize) -> Self {
        Self {
            id,
            lineage: vec![id],
            node: None,
            scope,
            this: None,
            argument_count: None,
            construction: None,
            returns: None,
            pending: Vec::new(),
            targets: Vec::new(),
            effects: Effects::default(),
            guarded: 0,
            history: Vec::new(),
            depth: 0,
        }
    }

    /// What a function written here inherits.
    pub fn context(&self) -> Self {
        Self {
            lineage: self.lineage.clone(),
            this: self.this.clone(),
            argument_count: self.argument_count,
            ..Self::new(self.scope.clone(), self.id)
        }
    }
}

impl Walker<'_> {
    /// What a function knows whenever it is called: the constants that it captures, and nothing of the heap.
    pub(super) fn captured_state(&mut self, id: usize) -> State {
        let mut state = self.closures[id].state.clone();
        let span = self.tree.span(self.closures[id].node);
        let is_within = |symbol| {
            self.bindings.symbol(symbol).declarations.first().is_none_or(|&it| span.contains(self.tree.span(it)))
        };
        let captured = self.survey.used_symbols.within(span).filter(|&it| !is_within(it) && !self.has_invariant(it));
        state.slots = state.slots.only(captured.map(Slot::Variable));
        state.heap = self.heaps.unknown();
        state
    }

    pub(super) fn surrounding_measures(&mut self, id: usize) -> Vec<Measure> {
        let this = match self.closures[id].role {
            Role::Method(class) => Some(Case::new(self.own_instance(class), Term::THIS)),
            _ => None,
        };
        let state = self.captured_state(id);
        let outer = (std::mem::replace(&mut self.state, state), std::mem::replace(&mut self.frame.this, this));
        let measures = self.transient_scope();
        (self.state, self.frame.this) = outer;
        measures
    }

    /// With `infers`, the signature's result gains the shapes that are returned.
    pub(super) fn run_body(
        &mut self,
        id: usize,
        frame_id: usize,
        state: State,
        signature: &mut Signature,
        scope: Scope,
        infers: bool,
    ) -> Effects {
        let closure = &mut self.closures[id];
        let (node, role) = (closure.node, closure.role);
        let flags = if let Node::Function { flags, .. } = self.tree[node] { flags } else { Flags::empty() };
        let was_running = std::mem::replace(&mut closure.is_running, true);
        closure.is_checked = true;
        let mut frame =
            Frame { id: frame_id, node: Some(node), scope, depth: self.frame.depth + 1, ..closure.frame.context() };
        frame.lineage.push(frame_id);
        if !flags.contains(Flags::ARROW) {
            (frame.this, frame.argument_count) =
                (None, Some(signature.params.len()).filter(|_| signature.rest.is_none()));
        }
        let earlier = self.variables.forget(self.survey.declared_symbols.within(self.tree.span(node)));
        let outer = (
            std::mem::replace(&mut self.state, state),
            std::mem::replace(&mut self.frame, frame),
            std::mem::take(&mut self.effects),
            std::mem::take(&mut self.depth),
            std::mem::take(&mut self.is_iterating),
            self.callback_effects.take(),
            self.at,
        );
        if flags.intersects(Flags::ASYNC | Flags::GENERATOR) {
            self.unsupported::<()>(node, "async functions and generators");
        } else if self.frame.depth > MAX_CALL_DEPTH {
            self.unsupported::<()>(node, "calls that are nested this deeply");
        } else {
            let (since, first_closure) = (moment(), self.closures.len());
            let substitution = self.enter_function(role, node, signature, infers);
            self.walk_body(node);
            if infers {
                self.infer_result(id, signature, &substitution, since);
            }
            self.check_unused(first_closure, Some(frame_id));
        }
        let effects = std::mem::take(&mut self.frame.effects);
        (self.state, self.frame, self.effects, self.depth, self.is_iterating, self.callback_effects, self.at) = outer;
        self.closures[id].is_running = was_running;
        if was_running {
            self.variables.restore(earlier);
        }
        effects
    }

    fn enter_function(&mut self, role: Role, node: NodeId, signature: &Signature, infers: bool) -> Substitution {
        self.at = node;
        let mut substitution = Substitution::default();
        if let Role::Method(class) = role {
            substitution.receiver = signature.receiver;
            let shape = substitution.apply_to_shape(&self.own_instance(class));
            let this = self.fresh(&shape.into()).only().cloned();
            self.frame.this = this;
        }
        if let Role::Constructor(class) = role {
            self.frame.this = Some(Case::new(self.own_instance(class), Term::fresh(Sort::Real)));
        }
        if let Some(this) = self.frame.this.clone().filter(|_| role != Role::Function) {
            substitution.terms.insert(Term::THIS, this.data);
            self.frame.scope.names.push((Name::new("this"), Meaning::Value(Operand::of(&this))));
        }
        let mut values = self.enter(&signature.params, &mut substitution);
        self.frame.returns = (!infers).then(|| substitution.apply(&signature.returns));
        if let Role::Constructor(class) = role {
            self.begin_construction(class, &values);
        }
        let Node::Function { signature: own, body, .. } = self.tree[node] else { return substitution };
        let Node::Signature { params, type_params, .. } = self.tree[own] else { return substitution };
        // The implementation may have its own names for the type parameters.
        let names = Annotations(self.tree).type_params(type_params).into_iter().map(|(name, _)| name);
        for (name, &id) in names.zip(&signature.type_params) {
            if self.frame.scope.find(name, false).is_none() {
                self.frame.scope.names.push((name, Meaning::Type(Shape::Parameter(id).into())));
            }
        }
        [node].into_iter().chain(body).for_each(|scope| self.hoist_vars(scope));
        values.reverse();
        for &param in self.tree.list(params) {
            let Node::Param { pattern: Some(pattern), default, flags, .. } = self.tree[param] else { continue };
            let mut value = match (flags.contains(Flags::REST), &signature.rest) {
                (true, Some(rest)) if values.is_empty() => {
                    self.fresh(&Shape::Array(Mutability::Mutable, substitution.apply(rest)).into())
                }
                (true, _) => self.fresh(&Shape::Array(Mutability::Mutable, Shape::Top.into()).into()),
                (false, rest) => values.pop().unwrap_or_else(|| {
                    rest.as_ref().map_or_else(Value::undefined, |rest| self.fresh(&rest.or_undefined()))
                }),
            };
            if let Some(default) = default {
                value = self.or_default(&value, default);
            }
            self.bind(pattern, &value, pattern);
            if let Some(name) = self.tree.name(pattern).filter(|_| flags.contains(Flags::PARAMETER_PROPERTY)) {
                self.frame.construction.iter_mut().for_each(|it| it.properties.push((name, value.clone(), pattern)));
            }
        }
        substitution
    }

    fn walk_body(&mut self, node: NodeId) {
        if self.frame.construction.is_some() {
            self.start_constructor_body(node);
        }
        match self.tree[node] {
            Node::Function { body: Some(body), .. } if !matches!(self.tree[body], Node::Block { .. }) => {
                let value = self.expression(body);
                self.return_(&value, body);
            }
            Node::Function { body, .. } => body.into_iter().for_each(|body| self.statement(body)),
            _ => {}
        }
        let name = match self.tree[node] {
            Node::Function { name, .. } | Node::Class { name, .. } => name,
            _ => None,
        };
        let key = self
            .bindings
            .parent(node)
            .and_then(|it| if let Node::Method { key, .. } = self.tree[it] { Some(key) } else { None });
        self.finish_with(
            &Value::undefined(),
            name.or(key).unwrap_or(node),
            "What the end of the function gives".into(),
        );
    }

    pub(super) fn return_(&mut self, value: &Value, node: NodeId) {
        if self.frame.construction.is_some() && !matches!(self.tree[node], Node::Return { .. }) {
            return self.unsupported(node, "a constructor that returns a value");
        }
        self.finish_with(value, node, self.quote(node));
    }

    fn finish_with(&mut self, value: &Value, node: NodeId, subject: String) {
        let role =
            format!("the result of {}", self.frame.node.map_or("the file".into(), |function| self.quote(function)));
        let blame = Blame { subject, is_leaving: self.frame.guarded == 0, ..self.blame(node, role) };
        match self.frame.returns.clone() {
            _ if self.state.is_dead() => {}
            Some(returns) if self.frame.construction.is_some() => self.finish_construction(&returns, node),
            Some(returns) => _ = self.flow(value, &returns, &blame),
            None => self.frame.pending.push((self.state.clone(), value.clone(), node)),
        }
        self.assume(Term::FALSE);
    }

    fn infer_result(&mut self, id: usize, signature: &mut Signature, substitution: &Substitution, since: Term) {
        let around = self.surrounding_measures(id);
        let scope = self.scope_with(&signature.params, None, &around);
        for (state, value, node) in std::mem::take(&mut self.frame.pending) {
            (self.state, self.at) = (state, node);
            for case in value.cases() {
                if self.best_member(&case, &substitution.apply(&signature.returns), true).is_none() {
                    let member = self.result_member(id, &case, &scope, since);
                    signature.returns = signature.returns.members().chain([member]).collect();
                }
            }
            self.frame.returns = Some(substitution.apply(&signature.returns));
            self.finish_with(&value, node, self.quote(node));
        }
    }

    fn result_member(&mut self, id: usize, case: &Case, scope: &[Measure], since: Term) -> Member {
        let is_unique = case.shape.mutability().is_some_and(|it| self.is_private(it));
        let mut ty = self.generalize(&case.shape.clone().into(), since, 0);
        if self.is_open_closure(id) {
            ty = self.outward(&ty);
        }
        let shape = ty.0[0].shape.clone();
        let member = Member::from(if is_unique { shape.with_mutability(Mutability::Unique) } else { shape });
        if self.is_open_closure(id) {
            self.template_member(member, scope, true)
        } else {
            self.template(&[member].into_iter().collect(), scope, true).0[0].clone()
        }
    }
}
