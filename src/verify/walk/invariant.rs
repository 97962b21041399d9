//! What is known of every instance of a class, and must be shown of a new one.

use std::rc::Rc;

use super::Walker;
use super::describe::{Blame, capitalized};
use crate::diagnostic::Code;
use crate::verify::logic::term::{Function, Term};
use crate::verify::spec::Attached;
use crate::verify::types::{Case, Shape};

impl Walker<'_> {
    fn invariants_of(&mut self, object: &Case) -> Vec<(Term, Rc<str>)> {
        let mut all = Vec::new();
        for (class, _) in self.lineage(&object.shape).collect::<Vec<_>>() {
            if self.classes[class].invariants.is_none() {
                self.classes[class].invariants = Some(Vec::new());
                let scope = self.member_scope(class);
                for attached in self.specifications_of(scope.site.file).of(scope.site.node) {
                    if let Attached::Invariant(formula, text) = attached {
                        let formula = self.formula(formula, &scope);
                        let invariant = (self.lasting(formula, &scope), text.clone());
                        self.classes[class].invariants.get_or_insert_default().push(invariant);
                    }
                }
            }
            let own = self.classes[class].invariants.iter().flatten();
            all.extend(own.map(|(formula, text)| (formula.replace(&[(Term::THIS, object.data)]), text.clone())));
        }
        all
    }

    pub(super) fn assume_ancestry(&mut self, object: &Case) {
        for (class, _) in self.lineage(&object.shape).collect::<Vec<_>>() {
            self.assume(Term::apply(Function::IsInstance(class), &[object.data]));
        }
    }

    /// Also unfolds the fields that cannot change, as specifications mention them without reading them.
    pub(super) fn assume_invariants(&mut self, object: &Case) {
        let (Shape::Instance(mutability, ..) | Shape::Object(mutability, _)) = object.shape else { return };
        self.assume_ancestry(object);
        for (invariant, _) in self.invariants_of(object) {
            self.assume(invariant);
        }
        for field in self.data_fields_of(object) {
            let members = self.present_members(&field.ty);
            if self.is_stable(mutability, &field)
                && !members.is_empty()
                && members.iter().all(|it| it.shape.is_primitive() || matches!(it.shape, Shape::Array(..)))
            {
                self.read_lasting_field(object, &field);
            }
        }
    }

    pub(super) fn require_invariants(&mut self, object: &Case, blame: &Blame) {
        for (invariant, text) in self.invariants_of(object) {
            self.require(invariant, blame.node, Code::UnprovedRefinement, |_| {
                format!("{} may break the invariant `{text}`", capitalized(&blame.subject))
            });
        }
    }
}
