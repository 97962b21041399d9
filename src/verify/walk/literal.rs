//! New arrays and objects.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Walker;
use super::heap::stable;
use super::operator::Given;
use crate::diagnostic::Code;
use crate::syntax::{Flags, List, Node, NodeId};
use crate::verify::logic::term::{Function, Part, Place, Sort, Term};
use crate::verify::types::{Case, Field, Fields, Layout, Shape, Type, Value};

impl Walker<'_> {
    pub(super) fn allocate_array(&mut self, node: NodeId, element: Type, length: Term) -> Case {
        self.at = node;
        let mutability = self.open_cell(true);
        let array = Case::new(Shape::Array(mutability, element), Term::fresh(Sort::Allocation));
        self.assume(Term::ZERO.below(array.data));
        self.store(Place::Length, [array.data, Term::ZERO], length);
        let held = self.length_of(&array);
        self.assume(held.equals(length));
        array
    }

    /// A place for values like those in scope, and like these.
    fn place_for(&mut self, node: NodeId, values: &[Given]) -> Type {
        self.at = node;
        let scope = self.lasting_scope();
        let ty = self.new_inferred(&scope, None);
        for (value, source) in values {
            self.flow(value, &ty, &self.blame(*source, "the others".into()));
        }
        ty
    }

    pub(super) fn array_literal(&mut self, node: NodeId, elements: List) -> Value {
        let (mut values, mut length, mut is_spread) = (Vec::new(), Term::ZERO, false);
        for &element in self.tree.list(elements) {
            let Node::Spread { argument } = self.tree[element] else {
                values.push((self.expression(element), element));
                length = length + Term::number(1);
                continue;
            };
            is_spread = true;
            let spread = self.expression(argument);
            let Some(array @ Case { shape: Shape::Array(_, ty), .. }) = spread.only() else {
                return self.unsupported(element, "spreading anything but one type of array");
            };
            let count = self.length_of(array);
            length = length + count;
            // There may be no element, so nothing is learnt from supposing one.
            let is_some = Term::fresh(Sort::Boolean);
            let (facts, value) = self.facts_of(|this| this.fresh(ty));
            self.assume(is_some.implies(facts));
            values.push((value.cases().map(|case| Case { guard: case.guard.and(is_some), ..case }).collect(), element));
        }
        let element = self.place_for(node, &values);
        let array = self.allocate_array(node, element, length);
        if !is_spread {
            self.literals.insert(array.data, (array.shape.clone(), values));
        }
        array.into()
    }

    /// `new Array(n)` has holes. With a type argument, they are taken to be filled before they are read.
    pub(super) fn sized_array(&mut self, node: NodeId, element: Option<Type>, arguments: &[Given]) -> Value {
        let length = match arguments {
            [] => Term::ZERO,
            [size] => self.number_of(size, "the length of an array"),
            _ => return self.unsupported(node, "`Array` with several arguments"),
        };
        self.require(length.whole().and(Term::ZERO.at_most(length)), node, Code::UnprovedRefinement, |_| {
            "The length of this array may be negative, or not a whole number".into()
        });
        let filler = match (self.filler_of(node), element) {
            (Some(_), _) => None,
            (None, Some(element)) => Some(self.fresh(&element)),
            (None, None) => (!arguments.is_empty()).then(Value::undefined),
        };
        let element = self.place_for(node, &Vec::from_iter(filler.map(|value| (value, node))));
        self.allocate_array(node, element, length).into()
    }

    /// The `x` of `array.fill(x)`, which leaves no hole.
    fn filler_of(&self, array: NodeId) -> Option<NodeId> {
        let mut around = self.bindings.ancestors(array).map(|it| self.tree[it]);
        let (Node::Member { property, .. }, Node::Call { args, .. }) = (around.next()?, around.next()?) else {
            return None;
        };
        if let (&[filler], "fill") = (self.tree.list(args), self.source(property).as_str()) {
            Some(filler)
        } else {
            None
        }
    }

    pub(super) fn object_literal(&mut self, node: NodeId, members: List) -> Value {
        let (mut entries, mut last) = (Vec::new(), FxHashMap::default());
        for &member in self.tree.list(members) {
            let (key, source) = match self.tree[member] {
                Node::Property { key, value, .. } => (key, value),
                Node::Method { key, function, flags } if !flags.intersects(Flags::GETTER | Flags::SETTER) => {
                    (key, function)
                }
                _ => return self.unsupported(member, "spreads and accessors in objects"),
            };
            let Some(name) = self.tree.name(key).filter(|name| name.as_str() != "__proto__") else {
                return self.unsupported(key, "this key");
            };
            last.insert(name, source);
            entries.push((name, (self.expression(source), source)));
        }
        entries.retain(|(name, (_, source))| last[name] == *source);
        let mut fields = Fields::default();
        for (name, given) in &entries {
            let ty = self.place_for(given.1, std::slice::from_ref(given));
            fields.push(Field {
                name: *name,
                ty,
                mutability: None,
                is_optional: false,
                is_method: false,
                needs_object: false,
            });
        }
        // `{}` is how a dictionary starts.
        let index = (entries.is_empty() && self.survey.assigns_by_key).then(|| self.place_for(node, &[]));
        self.at = node;
        let (mutability, object) = (self.open_cell(true), Term::fresh(Sort::Allocation));
        self.assume(Term::ZERO.below(object));
        for (name, (value, _)) in &entries {
            self.store_field(object, *name, value);
            let key = self.string_data(*name);
            self.assume(Term::apply(Function::HasProperty, &[object, key]));
            if self.has_stable_contents(mutability) {
                self.assume(stable(Place::Field(*name, Part::Tag), object).equals(value.tag()));
                self.assume(stable(Place::Field(*name, Part::Data), object).equals(value.data()));
            }
        }
        Value::new(Shape::Object(mutability, Rc::new(Layout { this: object, fields, index, is_exact: true })), object)
    }
}
