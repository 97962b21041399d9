//! The targets of declarations and assignments.

use super::Walker;
use super::names::Entity;
use crate::source::Name;
use crate::syntax::{Node, NodeId};
use crate::verify::logic::term::Term;
use crate::verify::types::{Shape, Tag, Value};

/// A target whose object and key have been evaluated.
pub enum Reference {
    Variable(NodeId),
    Field {
        node: NodeId,
        object: Value,
        name: Name,
    },
    /// A field of the object under construction.
    Unbuilt(Name),
    Element {
        node: NodeId,
        object: Value,
        index: Value,
    },
    Pattern(NodeId),
}

impl Walker<'_> {
    pub(super) fn reference(&mut self, node: NodeId) -> Reference {
        match self.tree[node] {
            Node::Identifier { .. } => Reference::Variable(node),
            Node::NonNull { expression } => self.reference(expression),
            Node::Member { object, property, .. } => {
                let name = self.tree.name(property).unwrap_or_else(|| Name::new(""));
                if self.tree[object] == Node::This && self.is_unbuilt_field(name) {
                    return Reference::Unbuilt(name);
                }
                Reference::Field { node, object: self.link_object(node, object), name }
            }
            Node::Index { object, index, .. } => {
                Reference::Element { node, object: self.link_object(node, object), index: self.expression(index) }
            }
            _ => Reference::Pattern(node),
        }
    }

    pub(super) fn load(&mut self, reference: &Reference) -> Value {
        match reference {
            Reference::Variable(node) => self.expression(*node),
            Reference::Field { node, object, name } => self.get(object, *name, *node),
            Reference::Unbuilt(name) => self.unbuilt_field(*name),
            Reference::Element { node, object, index } => self.get_element(object, index, *node),
            Reference::Pattern(node) => self.unsupported(*node, "this target"),
        }
    }

    /// `source` is the expression that gave the value.
    pub(super) fn assign(&mut self, reference: &Reference, value: &Value, source: NodeId) {
        match reference {
            Reference::Variable(node) => {
                self.at = *node;
                match self.bindings.symbol_of(*node) {
                    Some(symbol) => self.write_variable(symbol, value, source),
                    None => self.unsupported(*node, "assigning to a global"),
                }
            }
            Reference::Field { node, object, name } => match object.only().map(|case| &case.shape) {
                Some(&Shape::Container(container)) => {
                    let declared = if let Entity::Declared(site) = self.namespace_member(container, *name) {
                        Some(site)
                    } else {
                        None
                    };
                    match declared.filter(|site| site.file == self.file).and_then(|site| self.symbol_declared_by(site))
                    {
                        Some(symbol) => self.write_variable(symbol, value, source),
                        None => self.report_constant(*node),
                    }
                }
                _ => self.set(object, *name, value, *node, source),
            },
            Reference::Unbuilt(name) => self.initialize_field(*name, value.clone(), source),
            Reference::Element { node, object, index } => self.set_element(object, index, value, *node, source),
            Reference::Pattern(node)
                if matches!(self.tree[*node], Node::ArrayPattern { .. } | Node::ObjectPattern { .. }) =>
            {
                self.bind(*node, value, source)
            }
            Reference::Pattern(node) => self.unsupported(*node, "this target"),
        }
    }

    pub(super) fn bind(&mut self, pattern: NodeId, value: &Value, source: NodeId) {
        match self.tree[pattern] {
            Node::Binding { .. } => self
                .bindings
                .symbol_of(pattern)
                .into_iter()
                .for_each(|symbol| self.declare(symbol, value, None, source)),
            Node::DefaultPattern { target, default } => {
                let value = self.or_default(value, default);
                self.bind(target, &value, target);
            }
            Node::ArrayPattern { elements } => {
                for (index, &element) in
                    self.tree.list(elements).iter().enumerate().filter(|&(_, &it)| self.tree[it] != Node::Hole)
                {
                    let item = self.get_element(value, &Value::number(Term::number(index as u32)), element);
                    self.bind(element, &item, element);
                }
            }
            Node::ObjectPattern { members } => {
                for &member in self.tree.list(members) {
                    let Node::Property { key, value: target, .. } = self.tree[member] else {
                        return self.unsupported(member, "a rest pattern");
                    };
                    let Some(name) = self.tree.name(key) else { return self.unsupported(key, "this key in a pattern") };
                    let field = self.get(value, name, member);
                    self.bind(target, &field, target);
                }
            }
            Node::RestPattern { .. } => self.unsupported(pattern, "a rest pattern"),
            _ => {
                let reference = self.reference(pattern);
                self.assign(&reference, value, source);
            }
        }
    }

    pub(super) fn or_default(&mut self, value: &Value, default: NodeId) -> Value {
        let is_missing = value.satisfies(|case| Tag::Undefined.is(case.tag));
        let given: Value = value.cases().filter(|case| !matches!(case.shape, Shape::Undefined)).collect();
        self.split(vec![(is_missing, None), (!is_missing, Some(given))], |this, given| {
            given.unwrap_or_else(|| this.expression(default))
        })
    }
}
