//! Reads and writes of fields.

use super::Walker;
use super::describe::Blame;
use super::heap::stable;
use crate::diagnostic::Code;
use crate::source::Name;
use crate::syntax::{LogicalOp, Node, NodeId};
use crate::verify::budget;
use crate::verify::logic::term::{Contents, Function, Op, Part, Place, Sort, Term};
use crate::verify::types::{Case, Effects, Field, Mutability, Shape, Substitution, Tag, Type, Value};

impl Walker<'_> {
    pub(super) fn field_of(&mut self, object: &Case, name: Name) -> Option<Field> {
        budget::allocate::<Field>(1);
        match &object.shape {
            Shape::Object(_, layout) => {
                let field = layout.fields.get(name)?;
                let ty = if layout.is_exact {
                    field.ty.clone()
                } else {
                    Substitution::of_this(layout.this, object.data).apply(&field.ty)
                };
                Some(Field { ty, ..field.clone() })
            }
            Shape::Instance(..) | Shape::Class(_) => self.class_field(object, name),
            _ => None,
        }
    }

    pub(super) fn fields_of(&mut self, object: &Case) -> Vec<Field> {
        self.field_names(&object.shape, true).into_iter().filter_map(|name| self.field_of(object, name)).collect()
    }

    pub(super) fn data_fields_of(&mut self, object: &Case) -> Vec<Field> {
        self.first_data_fields(object, usize::MAX)
    }

    pub(super) fn first_data_fields(&mut self, object: &Case, most: usize) -> Vec<Field> {
        let names = match &object.shape {
            Shape::Object(_, layout) => layout.fields.iter().take(most).map(|field| field.name).collect(),
            shape => self.field_names(shape, false),
        };
        names.into_iter().take(most).filter_map(|name| self.field_of(object, name)).collect()
    }

    /// Whether a field might be written through a reference.
    pub(super) fn is_writable(&self, object: Mutability, field: &Field) -> bool {
        match field.mutability.unwrap_or(self.settled(object)) {
            Mutability::Plain => self.may_be_assigned(field.name),
            mutability => matches!(
                mutability,
                Mutability::Mutable | Mutability::Unique | Mutability::Receiver | Mutability::Open(_)
            ),
        }
    }

    pub(super) fn permit_write(&mut self, object: Mutability, field: &Field) -> bool {
        field.mutability.map_or_else(|| self.permit_change(object, false), |own| own == Mutability::Mutable)
    }

    pub(super) fn read_field(&mut self, object: &Case, field: &Field) -> Value {
        if (field.is_method && !field.is_optional) || self.is_from_library(&object.shape) {
            return self.fresh(&field.ty);
        }
        let places = [Part::Tag, Part::Data].map(|part| Place::Field(field.name, part));
        let [tag, data] = places.map(|place| self.held(place, object.data));
        if !self.is_stable(object.shape.mutability().unwrap_or(Mutability::Mutable), field) {
            return self.stored_value(&field.ty, tag, data);
        }
        // What has just been stored is the same, and may be a constant.
        let is_known = |term: Term| !term.has(Contents::STORED);
        let lasting = self.read_lasting_field(object, field);
        if is_known(data) { self.value_at(&field.ty, tag, data) } else { lasting }
    }

    pub(super) fn read_lasting_field(&mut self, object: &Case, field: &Field) -> Value {
        let [tag, data] = [Part::Tag, Part::Data].map(|part| stable(Place::Field(field.name, part), object.data));
        self.value_at(&field.ty, tag, data)
    }

    /// A number gets a variable of its own, which can be declared whole.
    pub(super) fn stored_value(&mut self, ty: &Type, tag: Term, data: Term) -> Value {
        let has_numbers = self.present_members(ty).iter().any(|member| matches!(member.shape, Shape::Number));
        if !has_numbers || matches!(data.op(), Op::Number(_) | Op::Variable(..)) {
            return self.value_at(ty, tag, data);
        }
        let own = Term::fresh(Sort::Real);
        self.assume(own.equals(data));
        self.introduce(ty, tag, own)
    }

    pub(super) fn store_field(&mut self, object: Term, name: Name, value: &Value) {
        self.store(Place::Field(name, Part::Tag), [object, Term::ZERO], value.tag());
        self.store(Place::Field(name, Part::Data), [object, Term::ZERO], value.data());
    }

    pub(super) fn object_text(&self, access: NodeId) -> String {
        match self.tree[access] {
            Node::Member { object, .. } | Node::Index { object, .. } => self.quote(object),
            _ => "The value".into(),
        }
    }

    /// A type parameter is used as its bound. An unknown value, or an instance that lacks the member, is used as the
    /// class that tests on the path must have shown it to be.
    pub(super) fn for_each_object(
        &mut self,
        value: &Value,
        name: Option<Name>,
        node: NodeId,
        take: &mut dyn FnMut(&mut Self, Case) -> Value,
    ) -> Value {
        let mut options = Vec::new();
        for case in value.cases() {
            match self.views_of(&case, name) {
                Some(views) => {
                    let is_none = Term::all(views.iter().map(|(test, _)| !*test));
                    let code = if matches!(case.shape, Shape::Null | Shape::Undefined | Shape::Top) {
                        Code::IncompatibleUse
                    } else {
                        Code::PropMissing
                    };
                    self.require(!case.guard.and(is_none), node, code, |this| this.lack(&case, name, node));
                    options.extend(views.into_iter().map(|(test, view)| (case.guard.and(test), (view, true))));
                }
                None => options.push((case.guard, (case, false))),
            }
        }
        self.split(options, |this, (case, is_view)| match case.shape {
            Shape::Parameter(id) => {
                let bounded = this.value_at(&this.parameters[id].1.clone(), case.tag, case.data);
                this.for_each_object(&bounded, name, node, take)
            }
            _ => {
                if is_view {
                    this.assume_invariants(&case);
                }
                take(this, case)
            }
        })
    }

    fn lack(&self, case: &Case, name: Option<Name>, node: NodeId) -> String {
        let (object, wanted) = (self.object_text(node), name.map_or("elements".into(), |name| format!("`{name}`")));
        match case.shape {
            Shape::Top => format!("{object} may be anything, and so may have no {wanted}. Give it a type, or test it"),
            _ => format!("{object} may be `{}`, which has no {wanted}", self.describe_shape(&case.shape, 0)),
        }
    }

    /// None if the case will do as it is.
    fn views_of(&mut self, case: &Case, name: Option<Name>) -> Option<Vec<(Term, Case)>> {
        let has = |this: &Self, prefix: &str| {
            name.is_none_or(|name| {
                name.as_str() == "length" || this.prelude.values.contains_key(&Name::new(&format!("{prefix}.{name}")))
            })
        };
        let mut views = Vec::new();
        match &case.shape {
            Shape::Undefined | Shape::Null => return Some(views),
            Shape::Top => {
                let array = Shape::Array(Mutability::ReadOnly, Shape::Top.into());
                for (_, shape) in
                    [("array", array), ("string", Shape::String)].into_iter().filter(|(prefix, _)| has(self, prefix))
                {
                    let view = Case::new(shape, case.data);
                    views.push((case.tag.equals(view.tag), view));
                }
            }
            Shape::Instance(..)
                if name.is_some_and(|name| self.field_of(case, name).is_none())
                    && !has(self, "object")
                    && self.index_of(case).is_none() => {}
            _ => return None,
        }
        let narrower = name.map_or(Vec::new(), |name| self.subclasses_with(case, name));
        views.extend(narrower.into_iter().map(|(class, view)| {
            (Tag::Object.is(case.tag).and(Term::apply(Function::IsInstance(class), &[case.data])), view)
        }));
        Some(views)
    }

    pub(super) fn get(&mut self, object: &Value, name: Name, node: NodeId) -> Value {
        self.for_each_object(object, Some(name), node, &mut |this, case| {
            let is_method = this.field_of(&case, name).is_some_and(|field| field.needs_object)
                && !this.is_only_tested_or_called(node);
            if is_method || (matches!(case.shape, Shape::Array(..)) && name.as_str() != "length") {
                return this.unsupported(node, "a method that is used apart from its object");
            }
            this.property(&case, name, node)
        })
    }

    fn is_only_tested_or_called(&self, node: NodeId) -> bool {
        self.bindings.parent(node).is_some_and(|parent| match self.tree[parent] {
            Node::Call { callee: it, .. }
            | Node::Conditional { test: it, .. }
            | Node::Logical { op: LogicalOp::And, left: it, .. } => it == node,
            Node::If { .. } | Node::Unary { .. } | Node::Binary { .. } => true,
            _ => false,
        })
    }

    pub(super) fn property(&mut self, object: &Case, name: Name, node: NodeId) -> Value {
        self.at = node;
        let library = match (&object.shape, name.as_str()) {
            (Shape::Array(..), "length") => return Value::number(self.length_of(object)),
            (Shape::String, "length") => {
                let length = self.string_length(object.data);
                self.assume(length.equals(Term::ZERO).iff(object.data.equals(Term::ZERO)));
                return Value::number(length);
            }
            (&Shape::Container(container), _) => return self.container_member(container, name),
            (&Shape::Class(class), _) if self.classes[class].unset_statics.contains(&name) => {
                return self.unsupported(node, &format!("a use of `{name}` that may come before its declaration"));
            }
            (Shape::Library(prefix), _) => prefix.as_str(),
            (Shape::Array(..), _) => "array",
            (Shape::String, _) => "string",
            (Shape::Number, _) => "number",
            _ => "object",
        };
        if let Some(field) = self.field_of(object, name) {
            return self.read_field(object, &field);
        }
        if let Some(ty) = self.library_member(library, name, object) {
            return self.fresh(&ty);
        }
        if let Some(entry) = self.index_of(object) {
            let key = self.string_data(name);
            return self.entry(object, &entry, key);
        }
        if library != "object" && self.is_standard(&object.shape, name) {
            return self.unsupported(node, &format!("`{name}` of the standard library"));
        }
        let message = self.lack(object, Some(name), node);
        self.require_dead(node, Code::PropMissing, message);
        Value::default()
    }

    fn is_standard(&mut self, shape: &Shape, name: Name) -> bool {
        let class = match shape {
            Shape::Array(..) => {
                return ["ReadonlyArray", "$ReadOnlyArray", "Array"]
                    .iter()
                    .any(|class| self.library_declares(class, name));
            }
            Shape::String => "String",
            Shape::Number => "Number",
            _ => return true,
        };
        self.library_declares(class, name)
    }

    pub(super) fn set(&mut self, object: &Value, name: Name, value: &Value, node: NodeId, source: NodeId) {
        self.for_each_object(object, Some(name), node, &mut |this, case| {
            let mutability = case.shape.mutability().unwrap_or(Mutability::Mutable);
            match (this.field_of(&case, name), this.index_of(&case)) {
                (Some(field), _) => {
                    if !this.may_be_assigned(name) {
                        this.foresight.assigned_fields.insert(name);
                    }
                    if !this.permit_write(mutability, &field) {
                        let state = this.describe_mutability(field.mutability.unwrap_or(mutability));
                        this.require_dead(
                            node,
                            Code::Mutability,
                            format!("{} is {state}, so it cannot be assigned to", this.quote(node)),
                        );
                    }
                    let blame = Blame { is_leaving: this.is_temporary(source), ..this.blame(source, this.quote(node)) };
                    if !matches!(case.shape, Shape::Instance(_, class, _) if this.classes[class].is_local) {
                        this.lend_through(mutability, &field.ty);
                    }
                    this.flow(value, &field.ty, &blame);
                    this.store_field(case.data, name, value);
                    this.note(&Effects::of_field(name), this.is_private(mutability));
                }
                (None, Some(entry)) => {
                    let key = this.string_data(name);
                    this.set_entry(&case, &entry, key, value, node, source);
                }
                _ if matches!(case.shape, Shape::Array(..)) && name.as_str() == "length" => {
                    this.truncate(&case, &(value.clone(), source), node)
                }
                _ => {
                    let message = this.lack(&case, Some(name), node);
                    this.require_dead(node, Code::PropMissing, message);
                }
            }
            Value::undefined()
        });
    }
}
