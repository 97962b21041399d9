//! Loops. Each variable that a loop assigns gets a φ-variable at its head, with an unknown refinement: the invariant.
//! The lengths of mutable arrays get one too. What the loop assigns, and with which shapes, is learnt by trying it.

use rustc_hash::FxHashSet;

use super::Walker;
use super::slots::{Marks, Slot};
use super::state::State;
use super::template::{MAX_SLOTS_IN_SCOPE, Measure};
use crate::diagnostic::Code;
use crate::syntax::{Flags, Node, NodeId};
use crate::verify::logic::term::{Contents, Function, Op, Place, Sort, Term};
use crate::verify::types::{Case, Changes, Effects, Member, Param, Shape, Substitution, Type, Value};

const MAX_ATTEMPTS: usize = 8;

struct Head {
    slots: Vec<Slot>,
    params: Vec<Param>,
    /// Of the arrays that are not themselves assigned.
    lengths: Term,
}

impl Walker<'_> {
    pub(super) fn loop_(&mut self, node: NodeId) {
        let source = match self.tree[node] {
            Node::For { init: Some(init), .. } if matches!(self.tree[init], Node::Variables { .. }) => {
                self.statement(init);
                Value::default()
            }
            Node::ForOf { flags, .. } if flags.contains(Flags::ASYNC) => return self.unsupported(node, "`for await`"),
            Node::For { init: Some(source), .. } | Node::ForIn { source, .. } | Node::ForOf { source, .. } => {
                self.expression(source)
            }
            _ => Value::default(),
        };
        if matches!(self.tree[node], Node::ForOf { .. }) {
            self.set_slot(Slot::Position(node), Value::number(Term::ZERO));
        }
        let (entry, parent) = (self.state.clone(), self.attempt);
        let jumps: Vec<_> = self.frame.targets.iter().map(|it| (it.breaks.len(), it.continues.len())).collect();
        let pending = self.frame.pending.len();
        let mut effects = self.known_effects.get(&node).cloned().unwrap_or_default();
        let mut shapes: Vec<(Slot, Type)> = Vec::new();
        let start = self.tick();
        self.loops.push(start);
        for remaining in (0..MAX_ATTEMPTS).rev() {
            self.begin_attempt(parent);
            let (attempt, revised) = (self.attempt, self.revisions.len());
            self.state = entry.clone();
            self.at = node;
            let head = self.head(node, &effects, &mut shapes);
            self.reach(&head, node);
            self.enter_loop(&head, &effects);
            let (mut back, mut is_settled) = (State::default(), true);
            let found = self.effects_of(|this| this.breakable(node, |this| back = this.turn(node, &source)));
            let exit = std::mem::replace(&mut self.state, back);
            if !self.state.is_dead() {
                is_settled &= !self.widen(&mut shapes);
                self.reach(&head, node);
            }
            self.state = exit;
            is_settled &= !self.absorb_visible(&mut effects, found, &entry)
                && self.revisions[revised..].iter().all(|&born| born > start);
            if is_settled {
                break;
            } else if remaining == 0 {
                self.unsupported::<()>(node, "a loop whose variables keep changing type. Annotate them");
                break;
            }
            self.attempts[attempt].is_discarded = true;
            for (target, &(breaks, continues)) in self.frame.targets.iter_mut().zip(&jumps) {
                target.breaks.truncate(breaks);
                target.continues.truncate(continues);
            }
            self.frame.pending.truncate(pending);
        }
        self.loops.pop();
        self.attempt = parent;
        self.known_effects.insert(node, effects);
        self.state.slots.remove(Slot::Position(node));
        self.leave_scope(node);
    }

    /// The loop's own variables are no reason to try it again.
    fn absorb_visible(&self, effects: &mut Effects, mut found: Effects, entry: &State) -> bool {
        found.variables.retain(|&symbol| entry.get(Slot::Variable(symbol)).is_some());
        effects.absorb(&found)
    }

    fn head(&mut self, node: NodeId, effects: &Effects, shapes: &mut Vec<(Slot, Type)>) -> Head {
        let (variables, fields) = (effects.variables.iter().copied(), effects.fields.iter().copied());
        let assigned = variables.map(Slot::Variable).chain(fields.map(Slot::Field)).chain([Slot::Position(node)]);
        let assigned: Vec<_> = self.state.slots.only(assigned).newest_first(Marks::ANY).map(|(slot, _)| slot).collect();
        let known: FxHashSet<_> = shapes.iter().map(|(slot, _)| *slot).collect();
        shapes.extend(assigned.iter().rev().filter(|it| !known.contains(it)).map(|&slot| (slot, Type::default())));
        self.widen(shapes);

        // An invariant may compare a variable with the others, and with what anything was before the loop.
        let outer = self.state.clone();
        let used = self.survey.used_symbols.within(self.tree.span(node)).map(Slot::Variable);
        let others = outer.slots.newest_first(Marks::ARRAY | Marks::NOT_A_VARIABLE).take(MAX_SLOTS_IN_SCOPE);
        self.state.slots = outer.slots.only(used.chain(others.map(|(slot, _)| slot)));
        let own_arrays = self.own_arrays();
        let mut scope = self.lasting_scope();
        assigned.iter().for_each(|&slot| self.state.slots.remove(slot));
        let current: Vec<Measure> = self.transient_scope();
        self.state = outer;
        let may_change = |it: &&Measure| {
            let is_resized = effects.changes.intersects(Changes::GROWS | Changes::SHRINKS)
                || (effects.changes.contains(Changes::OWN_LENGTHS) && own_arrays.contains(&it.data));
            let is_written = |op| matches!(op, Op::Apply(Function::Current(Place::Field(name, _))) if effects.fields.contains(&name));
            (is_resized && it.length.is_some()) || (it.data.has(Contents::CURRENT) && it.data.mentions(is_written))
        };
        let changing: Vec<_> = current.iter().filter(may_change).filter(|it| !scope.contains(it)).copied().collect();
        scope.splice(0..0, changing.iter().copied());

        let params: Vec<_> = shapes.iter().map(|(_, ty)| Param::new(None, ty.clone())).collect();
        let refine = |(index, param): (usize, &Param)| {
            let scope = self.scope_with(&params, Some(index), &scope);
            Param {
                ty: param.ty.members().map(|member| self.template_member(member, &scope, true)).collect(),
                ..param.clone()
            }
        };
        let refined = params.iter().enumerate().map(refine).collect();
        let scope = self.scope_with(&params, None, &scope);
        let unknown = |measure: &Measure| {
            let size = Measure::number(measure.length.unwrap_or(measure.data));
            self.new_unknown(
                &std::iter::once(size)
                    .chain(scope.iter().copied().filter(|other| other != measure))
                    .collect::<Vec<_>>(),
            )
        };
        let lengths = Term::all(changing.iter().map(unknown));
        Head { slots: shapes.iter().map(|(slot, _)| *slot).collect(), params: refined, lengths }
    }

    fn slot_value(&mut self, slot: Slot) -> Value {
        match slot {
            Slot::Variable(symbol) => self.read_variable(symbol),
            _ => self.state.get(slot).cloned().unwrap_or_default(),
        }
    }

    /// Adds the shapes that the slots have now, and tells whether any was new.
    fn widen(&mut self, shapes: &mut [(Slot, Type)]) -> bool {
        let mut has_grown = false;
        for (slot, ty) in shapes {
            for case in self.slot_value(*slot).cases() {
                if self.best_member(&case, ty, true).is_none() {
                    let shape = self.storable(&case.shape, false);
                    *ty = ty.members().chain([Member::from(shape)]).collect();
                    has_grown = true;
                }
            }
        }
        has_grown
    }

    /// The path arrives at the head, and so must have the invariant.
    fn reach(&mut self, head: &Head, node: NodeId) {
        let values: Vec<_> = head.slots.iter().map(|&slot| self.slot_value(slot)).collect();
        let mut substitution = Substitution::default();
        head.params.iter().zip(&values).for_each(|(param, value)| substitution.bind(param, value));
        for ((slot, param), value) in head.slots.iter().zip(&head.params).zip(&values) {
            let mut blame = self.blame(node, "what it was before".into());
            if let Slot::Variable(symbol) = *slot {
                blame.subject = format!("`{}` after a turn of this loop", self.bindings.symbol(symbol).name);
            }
            blame.is_local = true;
            self.flow(value, &substitution.apply(&param.ty), &blame);
        }
        let lengths = self.at_present(substitution.apply_to_term(head.lengths));
        self.require(lengths, node, Code::UnprovedRefinement, |_| "This loop has no invariant".into());
    }

    fn enter_loop(&mut self, head: &Head, effects: &Effects) {
        self.havoc(effects);
        let mut substitution = Substitution::default();
        let values = self.enter(&head.params, &mut substitution);
        head.slots.iter().zip(values).for_each(|(&slot, value)| self.set_slot(slot, value));
        let lengths = self.at_present(substitution.apply_to_term(head.lengths));
        self.assume(lengths);
    }

    /// Leaves the state in which the test fails, and returns that in which the loop goes round.
    fn turn(&mut self, node: NodeId, source: &Value) -> State {
        let (body, (taken, mut ended)) = match self.tree[node] {
            Node::While { test, body } | Node::For { test: Some(test), body, .. } => (body, self.branch(test)),
            Node::ForIn { target, body, source: from } | Node::ForOf { target, body, source: from, .. } => {
                (body, self.next_item(node, target, source, from))
            }
            Node::For { body, .. } | Node::DoWhile { body, .. } => {
                (body, (self.state.clone(), self.state.assuming(Term::FALSE)))
            }
            _ => return State::default(),
        };
        self.state = taken;
        if !self.state.is_dead() {
            self.statement(body);
        }
        let mut ends = self.frame.targets.last_mut().map_or(Vec::new(), |target| std::mem::take(&mut target.continues));
        ends.push(self.state.clone());
        self.join(ends);
        match self.tree[node] {
            Node::For { update: Some(update), .. } => _ = self.expression(update),
            Node::DoWhile { test, .. } => (self.state, ended) = self.branch(test),
            _ => {}
        }
        std::mem::replace(&mut self.state, ended)
    }

    fn next_item(&mut self, node: NodeId, target: NodeId, source: &Value, from: NodeId) -> (State, State) {
        let position = self.state.get(Slot::Position(node)).map(Value::data);
        let has_more = match (source.only(), position) {
            (Some(array @ Case { shape: Shape::Array(..), .. }), Some(position)) => {
                position.below(self.length_of(array))
            }
            _ => Term::fresh(Sort::Boolean),
        };
        let ended = self.state.assuming(!has_more);
        self.assume(has_more);
        let item = self.for_each_case(source, |this, case| match (&case.shape, position) {
            (Shape::Array(..), Some(position)) => this.element_at(&case, position),
            (Shape::String, Some(_)) => this.fresh(&Shape::String.into()),
            (Shape::Array(..) | Shape::Object(..) | Shape::Instance(..), None) => this.key_of(&case),
            (Shape::Instance(..) | Shape::Object(..), _) => {
                this.unsupported(from, "`for…of` over anything but arrays and strings")
            }
            _ => {
                let message = format!(
                    "{} may be `{}`, which cannot be looped over",
                    this.quote(from),
                    this.describe_shape(&case.shape, 0)
                );
                this.require_dead(from, Code::IncompatibleUse, message);
                Value::default()
            }
        });
        if let Some(position) = position {
            self.set_slot(Slot::Position(node), Value::number(position + Term::number(1)));
        }
        let declarator = if let Node::Variables { declarators, .. } = self.tree[target] {
            self.tree.list(declarators).first()
        } else {
            None
        };
        let pattern = if let Some(Node::Declarator { pattern, .. }) = declarator.map(|&it| self.tree[it]) {
            pattern
        } else {
            target
        };
        self.bind(pattern, &item, pattern);
        (self.state.clone(), ended)
    }

    fn key_of(&mut self, object: &Case) -> Value {
        let key = self.fresh(&Shape::String.into());
        self.assume(Term::apply(Function::HasProperty, &[object.data, key.data()]));
        if let Shape::Array(..) = object.shape {
            let (index, length) = (Term::fresh(Sort::Whole), self.length_of(object));
            self.assume(Term::ZERO.at_most(index).and(index.below(length)));
            self.spelled_indices.insert(key.data(), index);
        }
        key
    }
}
