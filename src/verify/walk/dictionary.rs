//! Objects that are used by key: their entries, and `in`.

use super::Walker;
use crate::diagnostic::Code;
use crate::source::Name;
use crate::syntax::NodeId;
use crate::verify::logic::term::{Function, Sort, Term};
use crate::verify::types::{Case, Changes, Effects, Mutability, Shape, Tag, Type, Value};

impl Walker<'_> {
    pub(super) fn index_of(&mut self, object: &Case) -> Option<Type> {
        match &object.shape {
            Shape::Object(_, layout) => layout.index.clone(),
            _ => self.class_index(object),
        }
    }

    pub(super) fn has_writable_index(&self, object: &Case) -> bool {
        match object.shape.mutability().map(|it| self.settled(it)) {
            Some(Mutability::Plain) => {
                self.survey.assigns_by_key || !self.survey.assigned_fields.is_empty() || self.foresight.lends_entries
            }
            mutability => matches!(mutability, Some(Mutability::Mutable | Mutability::Unique | Mutability::Open(_))),
        }
    }

    pub(super) fn entry(&mut self, object: &Case, ty: &Type, key: Term) -> Value {
        let is_present = Term::apply(Function::HasProperty, &[object.data, key]);
        let value = self.fresh(&ty.or_undefined());
        if !self.present_members(ty).iter().any(|member| matches!(member.shape, Shape::Undefined | Shape::Top)) {
            // Only what is known now counts: a key that is found later may have been added since.
            let may_be_absent = self.unless_entailed(is_present);
            self.assume(
                may_be_absent.or(!value.satisfies(|case| Term::boolean(matches!(case.shape, Shape::Undefined)))),
            );
        }
        value
    }

    /// The key may be that of any field, so the value must suit them all.
    pub(super) fn set_entry(
        &mut self,
        object: &Case,
        ty: &Type,
        key: Term,
        value: &Value,
        node: NodeId,
        source: NodeId,
    ) {
        let mutability = object.shape.mutability().unwrap_or(Mutability::ReadOnly);
        let (fields, blame) = (self.fields_of(object), self.blame(source, self.quote(node)));
        if !self.permit_change(mutability, false) || !fields.iter().all(|field| self.permit_write(mutability, field)) {
            self.require_dead(
                node,
                Code::Mutability,
                format!(
                    "{} is {}, so it cannot be changed",
                    self.object_text(node),
                    self.describe_mutability(mutability)
                ),
            );
        }
        for field in fields {
            let is_it = key.equals(self.string_data(field.name));
            self.supposing(is_it, |this| this.flow(value, &field.ty, &blame));
        }
        self.lend_through(mutability, ty);
        self.flow(value, ty, &blame);
        self.suffer(&Effects::of(Changes::ANY_FIELD));
        self.assume(Term::apply(Function::HasProperty, &[object.data, key]));
    }

    /// Nothing is deleted, so a key that is found stays. One that is not found may be added later.
    pub(super) fn has_property(&mut self, object: &Case, key: &Value, node: NodeId) -> Value {
        if object.shape.is_primitive() || object.shape.tag().is_none() {
            let is_object = Term::any([Tag::Object, Tag::Array, Tag::Function].map(|tag| tag.is(object.tag)));
            self.require(is_object, node, Code::IncompatibleUse, |this| {
                format!("{} may not be an object, which `in` needs", this.quote(node))
            });
        }
        let mut names: Vec<_> =
            self.fields_of(object).into_iter().filter(|field| !field.is_optional).map(|field| field.name).collect();
        names.extend(matches!(object.shape, Shape::Array(..)).then(|| Name::new("length")));
        let is_string = key.satisfies(|case| Tag::String.is(case.tag));
        let is_declared =
            Term::any(names.into_iter().map(|name| key.data().equals(self.string_data(name)))).and(is_string);
        let is_present = Term::apply(Function::HasProperty, &[object.data, self.key_data(key)]);
        let is_unchanging = !self.survey.assigns_by_key
            && self.survey.assigned_fields.is_empty()
            && object.shape.mutability() == Some(Mutability::ReadOnly);
        Value::boolean(is_declared.or(is_present.and(if is_unchanging {
            Term::TRUE
        } else {
            Term::fresh(Sort::Boolean)
        })))
    }

    /// The string that a key stands for.
    pub(super) fn key_data(&mut self, key: &Value) -> Term {
        self.convert_to_primitive(key);
        key.satisfies(|case| Tag::String.is(case.tag))
            .choose(key.data(), Term::apply(Function::Spelling, &[key.tag(), key.data()]))
    }
}
