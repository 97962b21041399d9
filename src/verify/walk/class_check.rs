//! Checks what no use of a class leads to: its declaration, its unused members, and what it owes its parents.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Walker;
use super::class::{ClassMember, parts_of};
use super::describe::Blame;
use super::state::State;
use crate::diagnostic::Code;
use crate::source::Name;
use crate::syntax::{Flags, Node, NodeId};
use crate::verify::budget;
use crate::verify::logic::term::{Sort, Term};
use crate::verify::types::{Case, Mutability, Shape, Signature, Value};

impl Walker<'_> {
    pub(super) fn class_declaration(&mut self, node: NodeId) {
        let (_, _, members, flags) = parts_of(self.tree, node);
        if self.frame.node.is_some() || !self.loops.is_empty() {
            return self.unsupported(node, "a class or interface inside a function or a loop");
        }
        let class = self.class_at(self.site(node));
        self.classes[class].state = Some(self.state.clone());
        if !self.classes[class].is_local || flags.contains(Flags::DECLARE) {
            return;
        }
        let statics = self.classes[class].members.iter().filter(|it| it.is_static && !it.is_method);
        self.classes[class].unset_statics = statics.map(|it| it.name).collect();
        for &member in self.tree.list(members) {
            match self.tree[member] {
                Node::Method { flags, .. } if flags.intersects(Flags::GETTER | Flags::SETTER) => {
                    self.unsupported(member, "getters and setters")
                }
                Node::Method { key, .. } | Node::Field { key, .. } if self.tree.name(key).is_none() => {
                    self.unsupported(key, "this key")
                }
                Node::Field { key, value, flags, .. } if flags.contains(Flags::STATIC) => {
                    let given = value.map_or_else(Value::undefined, |value| self.expression(value));
                    let field = self
                        .tree
                        .name(key)
                        .and_then(|name| self.class_field(&Case::new(Shape::Class(class), Term::THIS), name));
                    let blame = Blame {
                        is_leaving: value.is_some_and(|it| self.is_temporary(it)),
                        ..self.blame(value.unwrap_or(key), self.quote(key))
                    };
                    if let Some(field) = field {
                        self.flow(&given, &field.ty, &blame);
                        self.lend_field(class, &field, &blame);
                    }
                    if let Some(name) = self.tree.name(key) {
                        self.classes[class].unset_statics.remove(&name);
                    }
                }
                Node::Method { .. } | Node::Field { .. } => {}
                _ => self.unsupported(member, "this member"),
            }
        }
    }

    /// Checks what no use has led to. Overrides come last, when every use of the methods that they replace is known.
    pub(super) fn check_remaining(&mut self) {
        self.file_classes();
        let own: Vec<_> = (0..self.classes.len()).filter(|&class| self.classes[class].site.file == self.file).collect();
        for &class in &own {
            self.at = self.classes[class].site.node;
            (0..self.classes[class].members.len()).for_each(|index| _ = self.member_type(class, index));
        }
        self.check_unused(0, None);
        for &class in &own {
            if self.classes[class].is_local {
                self.learn_fields(class);
            }
        }
        let mut checked = FxHashSet::default();
        loop {
            let count = checked.len();
            own.iter().for_each(|&class| self.check_inheritance(class, &mut checked));
            self.check_unused(0, None);
            if checked.len() == count {
                break;
            }
        }
    }

    /// `checked` holds the class, parent, member and signature of each obligation made so far.
    fn check_inheritance(&mut self, class: usize, checked: &mut FxHashSet<(usize, usize, Name, usize)>) {
        let (node, this) =
            (self.classes[class].site.node, Case::new(self.own_instance(class), Term::fresh(Sort::Real)));
        for (position, parent) in self.parents_of(&this.shape).into_iter().enumerate() {
            for name in self.field_names(&parent, true) {
                let Some((owner, declaring, index)) = self.find_member(&parent, name) else { continue };
                let found = self.find_member(&this.shape, name).map(|(_, class, index)| (class, index));
                if found == Some((declaring, index)) {
                    continue;
                }
                let place = found
                    .filter(|&(own, _)| own == class)
                    .map_or(node, |(_, index)| self.classes[class].members[index].nodes[0]);
                let role = format!("`{name}` of `{}`", self.classes[declaring].name);
                let blame =
                    Blame { subject: format!("`{name}` of `{}`", self.classes[class].name), ..self.blame(place, role) };
                let wanted = self.inherited_signatures(&owner, declaring, index, this.data);
                for signature in 0..wanted.len().max(1) {
                    if !checked.insert((class, position, name, signature)) {
                        continue;
                    }
                    (self.state, self.at) = (State::default(), place);
                    self.assume_invariants(&this);
                    self.check_override(
                        &this,
                        &Case { shape: parent.clone(), ..this.clone() },
                        name,
                        wanted.get(signature),
                        &blame,
                    );
                }
            }
        }
    }

    fn inherited_signatures(&mut self, owner: &Shape, class: usize, index: usize, this: Term) -> Vec<Signature> {
        let ClassMember { is_method, .. } = self.classes[class].members[index];
        let signatures = match self.member_type(class, index).filter(|_| is_method).as_ref().and_then(|ty| ty.only()) {
            Some(&Shape::Closure(id, _)) => {
                if self.instances_of(id).is_empty() {
                    self.instance(id, None, false);
                }
                self.instances_of(id)
            }
            Some(Shape::Function(signatures)) => signatures.to_vec(),
            _ => Vec::new(),
        };
        signatures.iter().map(|signature| self.seen_from(owner, this).apply_to_signature(signature)).collect()
    }

    fn check_override(&mut self, this: &Case, parent: &Case, name: Name, signature: Option<&Signature>, blame: &Blame) {
        let (Some(wanted), own) = (self.field_of(parent, name), self.field_of(this, name)) else { return };
        let Some(own) = own else {
            if !wanted.is_optional {
                self.require_dead(blame.node, Code::PropMissing, format!("{} is missing", blame.subject));
            }
            return;
        };
        if let Some(signature) = signature {
            let method = self.fresh(&own.ty);
            self.flow(&method, &Shape::Function(Rc::new([signature.clone()])).into(), blame);
            let needs = match own.ty.only() {
                Some(&Shape::Closure(id, _)) => self.instances_of(id),
                Some(Shape::Function(signatures)) => signatures.to_vec(),
                _ => Vec::new(),
            };
            let offered = signature.receiver.or(this.shape.mutability());
            if needs
                .iter()
                .filter_map(|it| it.receiver)
                .any(|needed| needed != Mutability::ReadOnly && Some(needed) != offered)
            {
                self.require_dead(
                    blame.node,
                    Code::Mutability,
                    format!("{} needs more of its object than {} does", blame.subject, blame.role),
                );
            }
            return;
        }
        let is_fixed = |mutability| matches!(mutability, Some(Mutability::Immutable | Mutability::ReadOnly));
        let is_assigned_later = |&target: &NodeId| !self.is_in_constructor(target);
        let is_written = !is_fixed(wanted.mutability)
            && (self.foresight.assigned_fields.contains(&name)
                || self.survey.assigned_fields.get(&name).is_some_and(|it| it.iter().any(is_assigned_later)));
        if (wanted.mutability == Some(Mutability::Immutable) && own.mutability != wanted.mutability)
            || (is_written && is_fixed(own.mutability))
        {
            self.require_dead(
                blame.node,
                Code::Mutability,
                format!("{} and {} differ in whether they can change", blame.subject, blame.role),
            );
        }
        self.relate(&own.ty, &wanted.ty, is_written, blame);
    }

    fn is_in_constructor(&self, target: NodeId) -> bool {
        let function = self.bindings.ancestors(target).find(|&it| matches!(self.tree[it], Node::Function { .. }));
        let is_of_this = matches!(self.tree[target], Node::Member { object, .. } if self.tree[object] == Node::This);
        let is_constructor = |function| {
            let holder = self.bindings.ancestors(function).nth(1);
            let class = holder.and_then(|it| self.class_numbers.get(&self.site(it))).map(|&it| &self.classes[it]);
            class.is_some_and(|class| class.is_local && class.constructors.contains(&function))
        };
        budget::step();
        is_of_this && function.is_some_and(is_constructor)
    }
}
