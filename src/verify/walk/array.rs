//! Elements and their bounds, and the methods that change an array.

use super::Walker;
use super::describe::Blame;
use super::operator::Given;
use super::predicate::Operand;
use super::scope::Meaning;
use crate::diagnostic::Code;
use crate::source::Name;
use crate::syntax::{Node, NodeId};
use crate::verify::logic::term::{Function, Part, Place, Sort, Term};
use crate::verify::types::{Case, Changes, Effects, Mutability, Shape, Tag, Type, Value};

impl Walker<'_> {
    /// `node` is an `Index`, or the element of a pattern. With `may_append`, the index may be the length.
    fn require_bounds(&mut self, index: &Value, length: Term, node: NodeId, may_append: bool) -> Term {
        let (object, key) =
            if let Node::Index { object, index, .. } = self.tree[node] { (Some(object), index) } else { (None, node) };
        let spelled = index.only().and_then(|case| self.spelled_indices.get(&case.data).copied());
        let index = spelled.unwrap_or_else(|| self.number_of(&(index.clone(), key), "an index"));
        let (subject, limit) = match object {
            Some(object) => {
                self.label(length, |this| format!("{}.length", this.source(object)));
                (self.quote(key), format!("`{}.length`", self.source(object)))
            }
            None => (format!("The position of {}", self.quote(key)), "the length of the array".into()),
        };
        let goals = vec![
            (Term::ZERO.at_most(index), format!("{subject} may be negative")),
            (Term::boolean(may_append).or(!index.equals(length)), format!("{subject} may equal {limit}")),
            (index.at_most(length), format!("{subject} may be greater than {limit}")),
            (index.whole(), format!("{subject} may not be a whole number")),
        ];
        self.require_all(goals, node, Code::IndexOutOfBounds);
        index
    }

    pub(super) fn element_at(&mut self, array: &Case, index: Term) -> Value {
        let Shape::Array(mutability, element) = &array.shape else { return Value::default() };
        let [tag, data] = [Part::Tag, Part::Data].map(|part| match self.has_stable_contents(*mutability) {
            true => Term::apply(Function::Stable(Place::Element(part)), &[array.data, index]),
            false => self.heaps.read(self.state.heap, Place::Element(part), [array.data, index]),
        });
        let is_intact = |shape: &Shape| shape.mutability().is_some_and(|it| self.is_never_written(it));
        let literal = self.literals.get(&array.data).filter(|(shape, _)| is_intact(shape));
        let known = literal
            .zip(index.constant())
            .and_then(|((_, elements), index)| elements.get(index as usize).filter(|_| index >= 0.0));
        match known.map(|(value, _)| value.clone()) {
            Some(value) => self.value_at(element, value.tag(), value.data()),
            // What is read out of bounds has no type, and must not make the rest of the path look dead.
            None => {
                let is_within = Term::ZERO.at_most(index).and(index.below(self.length_of(array)));
                let (facts, value) = self.facts_of(|this| this.stored_value(element, tag, data));
                self.assume(if self.present_members(element).len() == 1 { facts } else { is_within.implies(facts) });
                value
            }
        }
    }

    fn constant_key(&self, index: &Value) -> Option<Name> {
        let key = index.only().filter(|case| matches!(case.shape, Shape::String))?;
        self.strings.get(key.data.constant()? as usize).copied()
    }

    pub(super) fn get_element(&mut self, object: &Value, index: &Value, node: NodeId) -> Value {
        if let Some(name) = self.constant_key(index) {
            return self.get(object, name, node);
        }
        self.for_each_object(object, None, node, &mut |this, case| match (&case.shape, this.index_of(&case)) {
            (Shape::Array(..), _) => {
                let length = this.length_of(&case);
                let index = this.require_bounds(index, length, node, false);
                this.element_at(&case, index)
            }
            (Shape::String, _) => {
                this.require_bounds(index, this.string_length(case.data), node, false);
                let character = this.fresh(&Shape::String.into());
                this.assume(this.string_length(character.data()).equals(Term::number(1)));
                character
            }
            (_, Some(entry)) => {
                let named = this.fields_of(&case).into_iter().flat_map(|field| field.ty.0.to_vec());
                let (ty, key) = (entry.members().chain(named).collect(), this.key_data(index));
                this.entry(&case, &ty, key)
            }
            (Shape::Object(..) | Shape::Instance(..) | Shape::Container(_), None) => this.fresh(&Shape::Top.into()),
            _ => this.reject_element(&case, node),
        })
    }

    fn reject_element(&mut self, object: &Case, node: NodeId) -> Value {
        let message = format!(
            "{} may be `{}`, which is neither an array nor a dictionary",
            self.object_text(node),
            self.describe_shape(&object.shape, 0)
        );
        self.require_dead(node, Code::IncompatibleUse, message);
        Value::default()
    }

    pub(super) fn set_element(&mut self, object: &Value, index: &Value, value: &Value, node: NodeId, source: NodeId) {
        if let Some(name) = self.constant_key(index) {
            return self.set(object, name, value, node, source);
        }
        self.for_each_object(object, None, node, &mut |this, case| {
            match (&case.shape, this.index_of(&case)) {
                (Shape::Array(mutability, element), _) => {
                    let length = this.length_of(&case);
                    let index = this.require_bounds(index, length, node, false);
                    this.require_change(&case, false, node);
                    this.flow(
                        value,
                        element,
                        &Blame {
                            is_leaving: this.is_temporary(source),
                            ..this.blame(source, format!("an element of {}", this.object_text(node)))
                        },
                    );
                    // A typed array rounds what it is given, so what was written is not remembered.
                    this.change_arrays(Changes::ELEMENTS, *mutability);
                    if !matches!(this.settled(*mutability), Mutability::Fixed | Mutability::Mutable)
                        || !matches!(element.only(), Some(Shape::Number))
                    {
                        this.store(Place::Element(Part::Tag), [case.data, index], value.tag());
                        this.store(Place::Element(Part::Data), [case.data, index], value.data());
                    }
                }
                (_, Some(entry)) => {
                    let key = this.key_data(index);
                    this.set_entry(&case, &entry, key, value, node, source);
                }
                _ => return this.reject_element(&case, node),
            }
            Value::undefined()
        });
    }

    fn require_change(&mut self, array: &Case, resizes: bool, node: NodeId) {
        if let Shape::Array(mutability, element) = &array.shape {
            self.lend_through(*mutability, element);
        }
        let mutability = array.shape.mutability().unwrap_or(Mutability::ReadOnly);
        if !self.permit_change(mutability, resizes) {
            let message = format!(
                "{} is {}, so it cannot be changed like this",
                self.object_text(node),
                self.describe_mutability(mutability)
            );
            self.require_dead(node, Code::Mutability, message);
        }
    }

    fn change_arrays(&mut self, changes: Changes, through: Mutability) {
        let lengths = changes & (Changes::GROWS | Changes::SHRINKS);
        let is_private = self.is_private(through);
        let noted =
            if is_private && !lengths.is_empty() { (changes - lengths) | Changes::OWN_LENGTHS } else { changes };
        // Code that is not in sight may shrink arrays too. The field tells that this code is seen to.
        let fields = changes.contains(Changes::SHRINKS).then(|| Name::new("length")).into_iter().collect();
        self.note(&Effects { fields, ..Effects::of(noted) }, is_private);
        self.havoc(&Effects::of(changes & Changes::ELEMENTS));
    }

    pub(super) fn truncate(&mut self, array: &Case, length: &Given, node: NodeId) {
        let old = self.length_of(array);
        let new = self.require_bounds(&length.0, old, length.1, true);
        self.require_change(array, true, node);
        self.change_arrays(
            Changes::SHRINKS | Changes::ELEMENTS,
            array.shape.mutability().unwrap_or(Mutability::Mutable),
        );
        self.store(Place::Length, [array.data, Term::ZERO], new);
    }

    /// Some methods visit every index that the array had, or leave a hole for one that is gone.
    pub(super) fn require_no_holes(&mut self, array: &Case, method: Name, of_callback: &Effects, node: NodeId) {
        let is_reachable = |it| !self.has_stable_length(it) && !self.is_private(it);
        if matches!(method.as_str(), "map" | "find" | "findIndex")
            && of_callback.changes.contains(Changes::SHRINKS)
            && of_callback.fields.contains(&Name::new("length"))
            && array.shape.mutability().is_some_and(is_reachable)
        {
            let message =
                format!("{} may be shortened by the callback while `{method}` goes through it", self.object_text(node));
            self.require_dead(node, Code::IndexOutOfBounds, message);
        }
    }

    /// Carries out a method that the prelude marks as changing its array.
    pub(super) fn mutate(&mut self, array: &Case, method: Name, count: usize, node: NodeId) {
        let (old, count, one) = (self.length_of(array), Term::number(count as u32), Term::number(1));
        let (changes, new) = match method.as_str() {
            "push" | "unshift" => (Changes::GROWS, old + count),
            "pop" | "shift" => (Changes::SHRINKS, old.equals(Term::ZERO).choose(Term::ZERO, old - one)),
            "splice" => (Changes::GROWS | Changes::SHRINKS, Term::fresh(Sort::Whole)),
            _ => (Changes::empty(), old),
        };
        self.require_change(array, !changes.is_empty(), node);
        self.change_arrays(changes | Changes::ELEMENTS, array.shape.mutability().unwrap_or(Mutability::Mutable));
        self.assume(Term::ZERO.at_most(new));
        self.store(Place::Length, [array.data, Term::ZERO], new);
    }

    pub(super) fn library_member(&mut self, prefix: &str, name: Name, object: &Case) -> Option<Type> {
        let mut names =
            vec![("this", Meaning::Value(Operand::of(object))), ("Self", Meaning::Type(object.shape.clone().into()))];
        if let Shape::Array(_, element) = &object.shape {
            let before = Operand { tag: Tag::Number.term(), data: self.length_of(object), ty: None };
            names.extend([("T", Meaning::Type(element.clone())), ("before", Meaning::Value(before))]);
        }
        self.library_type(
            &format!("{prefix}.{name}"),
            names.into_iter().map(|(name, meaning)| (Name::new(name), meaning)).collect(),
        )
    }
}
