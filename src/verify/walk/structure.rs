//! Subtyping between objects, field by field.

use rustc_hash::FxHashSet;

use super::Walker;
use super::describe::{Blame, capitalized};
use super::heap::stable;
use crate::diagnostic::Code;
use crate::source::Name;
use crate::verify::budget;
use crate::verify::logic::term::{Part, Place};
use crate::verify::types::{Case, Field, Mutability, Shape, Type};

/// The type that one reference gives to a field which its object lacks, or without a name to every such field.
#[derive(Clone)]
pub struct Claim {
    name: Option<Name>,
    ty: Type,
    is_writable: bool,
}

impl Walker<'_> {
    pub(super) fn flow_structure(
        &mut self,
        case: &Case,
        target: &Shape,
        was_open: bool,
        is_given_up: bool,
        blame: &Blame,
    ) {
        let pair = if let (Shape::Instance(_, ours, _), Shape::Instance(_, theirs, _)) = (&case.shape, target) {
            Some((*ours, *theirs))
        } else {
            None
        };
        if pair.is_some_and(|pair| self.comparing.contains(&pair)) {
            return;
        }
        self.comparing.extend(pair);
        let seen = Case { shape: target.clone(), ..case.clone() };
        let is_exact = matches!(&case.shape, Shape::Object(_, layout) if layout.is_exact);
        if is_exact && was_open {
            self.assume_ancestry(&seen);
        }
        let mut wanted = self.fields_of(&seen);
        if self.index_of(&seen).is_some() && self.has_writable_index(&seen) {
            // A key may be the name of any of them.
            wanted.iter_mut().for_each(|field| field.mutability = field.mutability.or(Some(Mutability::Mutable)));
        }
        for field in &wanted {
            match self.field_of(case, field.name) {
                Some(own) => self.flow_field(
                    case,
                    &own,
                    &seen,
                    field,
                    is_given_up,
                    &blame.part(&format!("the field `{}`", field.name)),
                ),
                None if field.is_optional && is_exact && is_given_up => {}
                None if field.is_optional && is_exact => {
                    let is_writable = target.mutability().is_some_and(|it| self.is_writable(it, field));
                    self.claim(case, Claim { name: Some(field.name), ty: field.ty.clone(), is_writable }, blame);
                }
                None => {
                    let message = format!(
                        "{} may have no field `{}`, but {} must",
                        capitalized(&blame.subject),
                        field.name,
                        blame.role
                    );
                    self.require_dead(blame.node, Code::PropMissing, message);
                }
            }
        }
        if let Some(index) = self.index_of(&seen) {
            let is_writable = self.has_writable_index(&seen);
            let named: FxHashSet<_> = wanted.iter().map(|field| field.name).collect();
            let others = self.data_fields_of(case).into_iter().filter(|own| !named.contains(&own.name));
            let own_index = self.index_of(case);
            if (!is_exact && own_index.is_none())
                || (is_writable
                    && !case.shape.mutability().is_some_and(|it| is_given_up || self.permit_change(it, false)))
            {
                self.require_dead(
                    blame.node,
                    Code::IncompatibleType,
                    format!("{} cannot serve as a dictionary, as {} must", capitalized(&blame.subject), blame.role),
                );
            }
            if !is_given_up {
                self.claim(case, Claim { name: None, ty: index.or_undefined(), is_writable }, blame);
            }
            for ty in others.map(|own| own.ty).chain(own_index).collect::<Vec<_>>() {
                self.relate(&ty, &index, is_writable && !is_given_up, &blame.part("an entry"));
            }
        }
        self.require_invariants(&seen, blame);
        self.comparing.truncate(self.comparing.len() - usize::from(pair.is_some()));
    }

    /// What one reference adds to an object, the others can read.
    fn claim(&mut self, object: &Case, claim: Claim, blame: &Blame) {
        let Shape::Object(_, layout) = &object.shape else { return };
        let entries = layout.index.as_ref().filter(|_| claim.name.is_some());
        let own = entries.map(|ty| Claim { name: None, ty: ty.or_undefined(), is_writable: true });
        let earlier = self.claims.get(&layout.this).filter(|_| layout.is_exact).cloned().unwrap_or_default();
        budget::allocate::<Claim>(earlier.len());
        for other in earlier.iter().chain(&own) {
            if other.name.zip(claim.name).is_some_and(|(ours, theirs)| ours != theirs) {
                continue;
            }
            let blame = blame.part("an added field");
            if other.is_writable {
                self.relate(&other.ty, &claim.ty, claim.is_writable, &blame);
            } else if claim.is_writable {
                self.relate(&claim.ty, &other.ty, false, &blame.reversed());
            }
        }
        let is_new = |other: &Claim| {
            other.name != claim.name || other.is_writable != claim.is_writable || !other.ty.is_same(&claim.ty)
        };
        if earlier.iter().all(is_new) {
            self.claims.entry(layout.this).or_default().push(claim);
        }
    }

    /// An interface that is inherited is not compared field by field, but may allow more than the reference did.
    pub(super) fn require_writable_fields(&mut self, object: &Case, target: &Shape, blame: &Blame) {
        let Some(from) = object.shape.mutability() else { return };
        for field in self.data_fields_of(&Case { shape: target.clone(), ..object.clone() }) {
            if self.is_writable(Mutability::Plain, &field) && !self.permit_write(from, &field) {
                let message = format!("{} may not be writable, as {} must be", capitalized(&blame.subject), blame.role);
                return self.require_dead(blame.node, Code::Mutability, message);
            }
        }
    }

    fn flow_field(
        &mut self,
        object: &Case,
        own: &Field,
        seen: &Case,
        wanted: &Field,
        is_given_up: bool,
        blame: &Blame,
    ) {
        let (Some(from), Some(to)) = (object.shape.mutability(), seen.shape.mutability()) else { return };
        if own.needs_object && !wanted.needs_object {
            let message = format!(
                "{} is a method, but {} may be called without its object",
                capitalized(&blame.subject),
                blame.role
            );
            self.require_dead(blame.node, Code::IncompatibleType, message);
        }
        if own.is_method {
            let value = self.read_field(object, own);
            let signatures = value.only().map(|method| self.signatures_of(&method.shape, None)).unwrap_or_default();
            signatures.iter().for_each(|signature| self.require_receiver(object, signature, blame.node));
            self.flow(&value, &wanted.ty, blame);
            if !self.is_writable(to, wanted) {
                return;
            }
        }
        let is_writable = !is_given_up && self.is_writable(to, wanted);
        let is_frozen = self.is_stable(to, wanted) && !self.is_stable(from, own);
        if is_frozen
            && own.mutability.is_none()
            && (is_given_up
                || (!matches!(to, Mutability::Open(_)) && self.convert(object, Mutability::Immutable, false)))
        {
            for place in [Part::Tag, Part::Data].map(|part| Place::Field(own.name, part)) {
                let held = self.held(place, object.data);
                self.assume(stable(place, object.data).equals(held));
            }
        } else if is_frozen
            || (is_writable && !matches!(to, Mutability::Open(_) | Mutability::Unique) && !self.permit_write(from, own))
        {
            let wanted = if is_frozen { "immutable" } else { "writable" };
            self.require_dead(
                blame.node,
                Code::Mutability,
                format!("{} may not be {wanted}, as {} must be", capitalized(&blame.subject), blame.role),
            );
        }
        if !is_writable && (is_given_up || self.is_stable(from, own)) {
            self.close(&own.ty);
            self.hypothetically(blame, |this| {
                let value = this.read_field(object, own);
                this.flow(&value, &wanted.ty, blame);
            });
        } else {
            self.relate(&own.ty, &wanted.ty, is_writable, blame);
        }
    }
}
