//! Inheritance: the ancestors of an instance, and the subclasses that this file declares.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Walker;
use super::closure::Role;
use crate::source::Name;
use crate::syntax::{Node, NodeId};
use crate::verify::budget;
use crate::verify::logic::term::Term;
use crate::verify::types::{Case, Mutability, Shape, Substitution};

impl Walker<'_> {
    pub(super) fn inherits(&self, class: usize, ancestor: usize) -> bool {
        class == ancestor || self.lineage(&self.own_instance(class)).any(|(own, _)| own == ancestor)
    }

    pub(super) fn parents_of(&self, instance: &Shape) -> Vec<Shape> {
        let Shape::Instance(mutability, class, _) = *instance else { return Vec::new() };
        budget::allocate::<Substitution>(1);
        let substitution = Substitution { terms: Default::default(), ..self.seen_from(instance, Term::THIS) };
        self.classes[class]
            .parents
            .iter()
            .map(|parent| substitution.apply_to_shape(parent).with_mutability(mutability))
            .collect()
    }

    /// The parents whose members it has without declaring them: not the interfaces that a class implements.
    pub(super) fn bases_of(&self, instance: &Shape) -> Vec<Shape> {
        let mut parents = self.parents_of(instance);
        if let Shape::Instance(_, class, _) = *instance
            && !self.classes[class].is_interface
        {
            parents.truncate(usize::from(self.classes[class].has_superclass));
        }
        parents
    }

    /// The instance itself, and as each of its ancestors.
    pub(super) fn lineage(&self, instance: &Shape) -> impl Iterator<Item = (usize, Shape)> {
        self.ancestry(instance, Self::parents_of)
    }

    /// An instance and what lies above it, depth first. An ancestor that is reached in two ways comes once.
    pub(super) fn ancestry(
        &self,
        instance: &Shape,
        above: fn(&Self, &Shape) -> Vec<Shape>,
    ) -> impl Iterator<Item = (usize, Shape)> {
        let (mut pending, mut seen, mut last) = (vec![instance.clone()], FxHashSet::default(), None);
        std::iter::from_fn(move || {
            pending.extend(last.take().into_iter().flat_map(|last| above(self, &last)).rev());
            loop {
                if let shape @ Shape::Instance(_, class, _) = pending.pop()?
                    && seen.insert(class)
                {
                    last = Some(shape.clone());
                    return Some((class, shape));
                }
            }
        })
    }

    pub(super) fn ancestor(&self, instance: &Shape, class: usize) -> Option<Shape> {
        self.lineage(instance).find(|(own, _)| *own == class).map(|(_, shape)| shape)
    }

    /// Whether the type arguments of an ancestor tell all those of a class.
    pub(super) fn is_determined_by(&self, class: usize, ancestor: usize) -> bool {
        let Some(Shape::Instance(_, _, arguments)) = self.ancestor(&self.own_instance(class), ancestor) else {
            return false;
        };
        let is_passed_up =
            |&id: &usize| arguments.iter().any(|it| it.only().is_some_and(|it| it.is_same(&Shape::Parameter(id))));
        self.classes[class].type_params.iter().all(is_passed_up)
    }

    pub(super) fn file_classes(&mut self) -> Vec<usize> {
        self.survey.classes.iter().map(|&node| self.class_at(self.site(node))).collect()
    }

    pub(super) fn subclasses_of(&mut self, class: usize) -> Vec<usize> {
        if self.subclasses.is_none() {
            let mut subclasses = FxHashMap::<usize, Vec<usize>>::default();
            for own in self.file_classes() {
                for (ancestor, _) in self.lineage(&self.own_instance(own)).skip(1) {
                    subclasses.entry(ancestor).or_default().push(own);
                }
            }
            self.subclasses = Some(subclasses);
        }
        let found = self.subclasses.as_ref().and_then(|all| all.get(&class)).cloned().unwrap_or_default();
        budget::spend(found.len());
        found
    }

    /// The classes that a value may turn out to be of, and that have a member, with the value as each.
    pub(super) fn subclasses_with(&mut self, object: &Case, name: Name) -> Vec<(usize, Case)> {
        let candidates = if let Shape::Instance(_, class, _) = object.shape {
            self.subclasses_of(class)
        } else {
            self.file_classes()
        };
        let view = |class: usize| {
            let mutability = object.shape.mutability().or(self.usual_receiver(class)).unwrap_or(Mutability::ReadOnly);
            let shape = Shape::Instance(mutability, class, Rc::new([]));
            (self.classes[class].type_params.is_empty() && self.find_member(&shape, name).is_some())
                .then(|| (class, Case::new(shape, object.data)))
        };
        candidates.into_iter().filter_map(view).collect()
    }

    pub(super) fn is_overridden(&mut self, role: Role, function: NodeId) -> bool {
        let (Role::Method(class), Some(method)) = (role, self.bindings.parent(function)) else { return false };
        let Node::Method { key, .. } = self.tree[method] else { return false };
        let subclasses = self.subclasses_of(class);
        let declares = |other: usize, name| self.classes[other].positions.contains_key(&(name, false));
        self.tree.name(key).is_some_and(|name| subclasses.into_iter().any(|other| declares(other, name)))
    }
}
