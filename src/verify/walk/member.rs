//! The members of classes and interfaces: finding them, and their types, which are worked out on first use.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Walker;
use super::body::Frame;
use super::class::{Class, ClassMember, parts_of};
use super::closure::Role;
use super::heap::stable;
use super::names::Entity;
use super::predicate::Operand;
use super::scope::{Meaning, Scope};
use super::template::{MAX_NEIGHBOURS, Measure};
use crate::signature::Site;
use crate::source::Name;
use crate::syntax::{Node, NodeId};
use crate::verify::budget;
use crate::verify::logic::term::{Part, Place, Term};
use crate::verify::spec::Annotations;
use crate::verify::types::{Case, Field, Mutability, Shape, Signature, Substitution, Type};

impl Walker<'_> {
    pub(super) fn member_scope(&self, class: usize) -> Scope {
        let this = Operand::of(&Case::new(self.own_instance(class), Term::THIS));
        self.classes[class].scope.with(Name::new("this"), Meaning::Value(this))
    }

    pub(super) fn member_closure(&mut self, class: usize, nodes: &[NodeId], role: Role) -> usize {
        let state = self.classes[class].state.clone().unwrap_or_default();
        let scope = if role == Role::Function { Scope::at(self.classes[class].site) } else { self.member_scope(class) };
        self.new_closure(nodes, role, self.classes[class].is_open, (state, Frame::new(scope, 0), 0))
    }

    /// None while it is itself being worked out.
    pub(super) fn member_type(&mut self, class: usize, index: usize) -> Option<Type> {
        budget::step();
        let member = self.classes[class].members[index].clone();
        if member.ty.is_some() || member.is_lowering {
            return member.ty;
        }
        self.classes[class].members[index].is_lowering = true;
        let (site, is_local) =
            (Site { node: member.nodes[0], ..self.classes[class].site }, self.classes[class].is_local);
        let (tree, scope) = (self.tree_of(site.file), Scope { site, ..self.member_scope(class) });
        let has_body = member.nodes.iter().any(|&it| matches!(tree[it], Node::Function { body: Some(_), .. }));
        let annotation = match tree[site.node] {
            Node::Field { annotation, .. } | Node::Param { annotation, .. } => {
                annotation.map(|it| Annotations(tree).type_(it))
            }
            _ => Annotations(tree).signature(site.node).returns,
        };
        let syntax = self.specified_type(site).or(annotation);
        let attempt = std::mem::take(&mut self.attempt);
        let ty = match syntax {
            _ if member.is_method && is_local && has_body => Shape::Closure(
                self.member_closure(
                    class,
                    &member.nodes,
                    if member.is_static { Role::Function } else { Role::Method(class) },
                ),
                None,
            )
            .into(),
            _ if member.is_method => {
                let Shape::Function(signatures) = self.ambient_function(&member.nodes, &scope) else { return None };
                let receiver =
                    self.usual_receiver(class).filter(|_| !member.is_static && !self.is_standard_library(site.file));
                let signatures =
                    signatures.iter().map(|it| Signature { receiver: it.receiver.or(receiver), ..it.clone() });
                let ty = Type::from(Shape::Function(signatures.collect()));
                if member.is_optional { ty.or_undefined() } else { ty }
            }
            Some(syntax) => {
                let ty = self.lower_lasting(&syntax, &scope);
                let ty = if member.is_optional { ty.or_undefined() } else { ty };
                let is_inferred = is_local && !self.classes[class].is_open && self.specified_type(site).is_none();
                let earlier = self.earlier_measures(class, index);
                if is_inferred { self.template(&ty, &earlier, false) } else { ty }
            }
            None if is_local => {
                let earlier = self.earlier_measures(class, index);
                self.new_inferred(&earlier, None)
            }
            None => {
                self.classes[class].members[index].mutability = Some(Mutability::ReadOnly);
                Shape::Top.into()
            }
        };
        self.attempt = attempt;
        self.classes[class].members[index].ty = Some(ty.clone());
        Some(ty)
    }

    /// The immutable numbers declared before a field, which its inferred invariant may mention.
    fn earlier_measures(&mut self, class: usize, index: usize) -> Vec<Measure> {
        let mut measures = Vec::new();
        for earlier in index.saturating_sub(MAX_NEIGHBOURS)..index {
            let ClassMember { name, mutability, is_static, .. } = self.classes[class].members[earlier];
            let may_be_number = |ty: Type| matches!(ty.only(), Some(Shape::Number | Shape::Inferred(_)));
            if mutability == Some(Mutability::Immutable)
                && !is_static
                && self.member_type(class, earlier).is_some_and(may_be_number)
            {
                measures.push(Measure::number(stable(Place::Field(name, Part::Data), Term::THIS)));
            }
        }
        measures
    }

    /// The instance of the class that declares a member, and the member's position there.
    pub(super) fn find_member(&self, shape: &Shape, name: Name) -> Option<(Shape, usize, usize)> {
        if let Shape::Class(class) = *shape {
            return Some((shape.clone(), class, *self.classes[class].positions.get(&(name, true))?));
        }
        let mut assigned = None;
        for (class, owner) in self.ancestry(shape, Self::bases_of) {
            let Class { site, members, positions, .. } = &self.classes[class];
            let Some(&index) = positions.get(&(name, false)) else { continue };
            // An assignment in a constructor declares a field only if no ancestor has it.
            if !matches!(self.tree_of(site.file)[members[index].nodes[0]], Node::Member { .. }) {
                return Some((owner, class, index));
            }
            assigned = Some((owner, class, index));
        }
        assigned
    }

    pub(super) fn seen_from(&self, instance: &Shape, object: Term) -> Substitution {
        let Shape::Instance(mutability, class, arguments) = instance else { return Substitution::default() };
        let types = self.classes[*class].type_params.iter().copied().zip(arguments.iter().cloned()).collect();
        Substitution { types, receiver: Some(*mutability), ..Substitution::of_this(Term::THIS, object) }
    }

    pub(super) fn class_field(&mut self, object: &Case, name: Name) -> Option<Field> {
        let (owner, class, index) = self.find_member(&object.shape, name)?;
        let (ty, substitution) = (self.member_type(class, index)?, self.seen_from(&owner, object.data));
        let ty = match ty.only() {
            Some(&Shape::Closure(id, _)) => Shape::Closure(id, Some(Rc::new(substitution))).into(),
            // What is inferred is in terms of the class's own parameters and `this`.
            Some(Shape::Inferred(_)) if !self.is_constructing(class) && !matches!(owner, Shape::Class(_)) => {
                self.learn_fields(class);
                self.close(&ty);
                substitution.apply(&self.present_members(&ty).into_iter().collect())
            }
            _ => substitution.apply(&ty),
        };
        let ClassMember { mutability, is_optional, is_method, .. } = self.classes[class].members[index];
        Some(Field {
            name,
            ty,
            mutability,
            is_optional,
            is_method,
            needs_object: is_method && !matches!(owner, Shape::Class(_)),
        })
    }

    /// The mutability and, unless it is being worked out, the type of a field that a formula mentions.
    pub(super) fn declared_field(&mut self, object: &Case, name: Name) -> Option<(Option<Mutability>, Option<Type>)> {
        let Some((owner, class, index)) = self.find_member(&object.shape, name) else {
            return self.field_of(object, name).map(|field| (field.mutability, Some(field.ty)));
        };
        let ty = self.member_type(class, index).map(|ty| self.seen_from(&owner, object.data).apply(&ty));
        Some((self.classes[class].members[index].mutability, ty))
    }

    /// Those of ancestors come first.
    pub(super) fn field_names(&self, shape: &Shape, with_methods: bool) -> Vec<Name> {
        let mut names = Vec::new();
        match shape {
            Shape::Object(_, layout) => names.extend(layout.fields.iter().map(|field| field.name)),
            _ => self.add_member_names(shape, with_methods, &mut FxHashSet::default(), &mut names),
        }
        budget::allocate::<(Name, Name)>(names.len());
        let mut seen = FxHashSet::default();
        names.retain(|&name| seen.insert(name));
        names
    }

    fn add_member_names(&self, shape: &Shape, with_methods: bool, seen: &mut FxHashSet<usize>, names: &mut Vec<Name>) {
        let Shape::Instance(_, class, _) = *shape else { return };
        if seen.insert(class) && (with_methods || !self.is_from_library(shape)) {
            self.bases_of(shape).iter().for_each(|parent| self.add_member_names(parent, with_methods, seen, names));
            let own = &self.classes[class].members;
            budget::spend(own.len() / 4);
            names.extend(own.iter().filter(|it| !it.is_static && (with_methods || !it.is_method)).map(|it| it.name));
        }
    }

    pub(super) fn class_index(&mut self, object: &Case) -> Option<Type> {
        let Shape::Instance(_, class, _) = object.shape else { return None };
        let (site, tree) = (self.classes[class].site, self.tree_of(self.classes[class].site.file));
        let indexer = |&it: &NodeId| if let Node::Indexer { value, .. } = tree[it] { Some(value) } else { None };
        let value = tree
            .list(parts_of(tree, site.node).2)
            .iter()
            .find_map(indexer)
            .filter(|_| self.classes[class].is_interface)?;
        let ty = self.lower_lasting(&Annotations(tree).type_(value), &self.member_scope(class));
        Some(self.seen_from(&object.shape, object.data).apply(&ty))
    }

    pub(super) fn library_declares(&mut self, class: &str, member: Name) -> bool {
        let Some(Entity::Declared(site)) = self.global(Name::new(class), true) else { return false };
        self.members_of(site).0.iter().any(|it| it.name == member)
    }
}
