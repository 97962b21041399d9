//! What only a whole walk can tell, and the next walk needs from its start.
//!
//! Much of it is about *lending*: code that is not in sight may do with a value all that the value's type allows.

use rustc_hash::FxHashSet;

use super::Walker;
use super::describe::Blame;
use crate::source::Name;
use crate::syntax::NodeId;
use crate::verify::budget;
use crate::verify::logic::term::{Contents, Term};
use crate::verify::types::{Case, Field, Mutability, Param, Shape, Signature, Type, Value};

/// It only grows, so the walks end.
#[derive(Clone, Default, PartialEq)]
pub struct Foresight {
    /// The fields that may be assigned although the file spells no such assignment.
    pub assigned_fields: FxHashSet<Name>,
    pub lends_entries: bool,
    /// The classes that are not exported, but that other code gets hold of.
    pub lent_classes: FxHashSet<NodeId>,
    /// The numbers of parameters of the function types that are called with more arguments than that.
    exceeded_counts: FxHashSet<usize>,
}

impl Walker<'_> {
    pub(super) fn may_be_assigned(&self, field: Name) -> bool {
        self.survey.assigned_fields.contains_key(&field) || self.foresight.assigned_fields.contains(&field)
    }

    /// Lets code that is not verified here do with a value whatever its declared types allow.
    pub(super) fn expose(&mut self, value: &Value, node: NodeId) {
        let blame = self.blame(node, "what other code may use".into());
        for case in value.cases() {
            let shape = self.storable(&case.shape, true);
            let ty = self.outward(&shape.clone().into());
            self.lend(&ty);
            self.hypothetically(&blame, |this| {
                _ = this.flow(&[Case { shape, ..case }].into_iter().collect(), &ty, &blame)
            });
        }
    }

    /// Whoever has an exported class may assign its fields, so what was inferred of one must allow for that.
    pub(super) fn lend_field(&mut self, class: usize, field: &Field, blame: &Blame) {
        if self.classes[class].is_open {
            self.lend_fields_in(&field.ty);
        }
        if self.classes[class].is_open
            && !matches!(field.mutability, Some(Mutability::Immutable | Mutability::ReadOnly))
        {
            let own: Type = self.present_members(&field.ty).into_iter().filter(|it| it.shape.is_primitive()).collect();
            if own.contains(&|it| it.text.is_none() && it.refinement.has(Contents::UNKNOWN)) {
                let general = self.outward(&own);
                self.relate(&general, &own, false, blame);
            }
        }
    }

    /// What is stored in an object that was not made here may be read by whoever made it.
    pub(super) fn lend_through(&mut self, container: Mutability, stored: &Type) {
        if !matches!(container, Mutability::Open(_)) && !self.survey.exported.is_empty() {
            self.lend_fields_in(stored);
        }
    }

    /// It leaves out classes, as an exported one commonly keeps instances of private ones.
    fn lend_fields_in(&mut self, ty: &Type) {
        budget::spend(self.foresight.lent_classes.len());
        let classes = self.foresight.lent_classes.clone();
        self.lend(ty);
        self.foresight.lent_classes = classes;
    }

    pub(super) fn lend(&mut self, ty: &Type) {
        self.lend_within(ty, &mut FxHashSet::default());
    }

    fn lend_within(&mut self, ty: &Type, seen: &mut FxHashSet<usize>) {
        for member in self.present_members(ty) {
            match &member.shape {
                Shape::Array(_, element) => self.lend_within(element, seen),
                Shape::Function(signatures) => signatures.iter().for_each(|it| self.lend_within(&it.returns, seen)),
                Shape::Object(..) => self.lend_fields(&member.shape, seen),
                &Shape::Class(class) => self.lend_class(class),
                Shape::Instance(_, class, arguments) => {
                    arguments.iter().for_each(|argument| self.lend_within(argument, seen));
                    if !self.classes[*class].is_interface {
                        self.lend_class(*class);
                    } else if !self.is_from_library(&member.shape) && seen.insert(*class) {
                        self.lend_fields(&member.shape, seen);
                    }
                }
                _ => {}
            }
        }
    }

    fn lend_class(&mut self, class: usize) {
        let class = &self.classes[class];
        self.foresight.lent_classes.extend((class.is_local && !class.is_open).then_some(class.site.node));
    }

    fn lend_fields(&mut self, shape: &Shape, seen: &mut FxHashSet<usize>) {
        let (object, is_plain) = (Case::new(shape.clone(), Term::THIS), shape.mutability() == Some(Mutability::Plain));
        for field in self.fields_of(&object) {
            if is_plain && field.mutability.is_none() && !self.may_be_assigned(field.name) {
                self.foresight.assigned_fields.insert(field.name);
            }
            self.lend_within(&field.ty, seen);
        }
        if let Some(entry) = self.index_of(&object) {
            self.foresight.lends_entries |= is_plain;
            self.lend_within(&entry, seen);
        }
    }

    pub(super) fn note_spare_arguments(&mut self, signatures: &[Signature], count: usize) {
        let exceeded = signatures.iter().filter(|it| it.rest.is_none() && it.params.len() < count);
        self.foresight.exceeded_counts.extend(exceeded.map(|it| it.params.len()));
    }

    /// What a function must bear to have this signature: `items.map(f)` passes three arguments, whatever `f` takes.
    pub(super) fn with_spare_arguments(&self, signature: &Signature) -> Signature {
        let mut signature = signature.clone();
        if signature.rest.is_none() && self.foresight.exceeded_counts.contains(&signature.params.len()) {
            signature.params.extend([(); 3].map(|()| Param::new(None, Shape::Top.into())));
        }
        signature
    }
}
