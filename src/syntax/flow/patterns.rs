//! Destructuring: read directly in a declaration, and made from an expression in an assignment.

use super::parser::Parser;
use super::token::Kind;
use crate::syntax::{Flags, List, Node, NodeId};

impl Parser<'_> {
    pub fn binding_pattern(&mut self) -> NodeId {
        match self.kind() {
            Kind::OpenBrace | Kind::OpenBracket => self.nested(Self::destructuring),
            _ => self.binding(),
        }
    }

    fn destructuring(&mut self) -> NodeId {
        let start = self.token.start;
        let is_object = self.at(Kind::OpenBrace);
        self.advance();
        let node = if is_object {
            Node::ObjectPattern {
                members: self.list_until(Kind::CloseBrace, |parser| parser.rest_or(Self::binding_property)),
            }
        } else {
            let element = |parser: &mut Self| parser.hole_or(|parser| parser.rest_or(Self::binding_element));
            Node::ArrayPattern { elements: self.list_until(Kind::CloseBracket, element) }
        };
        self.add(start, node)
    }

    fn rest_or(&mut self, element: fn(&mut Self) -> NodeId) -> NodeId {
        let start = self.token.start;
        if !self.eat(Kind::Ellipsis) {
            return element(self);
        }
        let target = self.inner_pattern();
        if self.at(Kind::Comma) && !matches!(self.peek(), Kind::CloseBrace | Kind::CloseBracket) {
            self.error(self.span_from(start), "A rest element must come last.");
        }
        self.add(start, Node::RestPattern { target })
    }

    /// A pattern inside another, where Flow reads an annotation but does not use it.
    fn inner_pattern(&mut self) -> NodeId {
        let pattern = self.binding_pattern();
        let start = self.token.start;
        if self.annotation().is_some() {
            self.unsupported(self.span_from(start), "Annotate the whole pattern, not a part of it.");
        }
        pattern
    }

    fn binding_element(&mut self) -> NodeId {
        let start = self.token.start;
        let target = self.inner_pattern();
        self.with_default(start, target)
    }

    fn with_default(&mut self, start: u32, target: NodeId) -> NodeId {
        self.initializer().map_or(target, |default| self.add(start, Node::DefaultPattern { target, default }))
    }

    fn binding_property(&mut self) -> NodeId {
        let first = self.token;
        let key = self.key();
        let node = if self.at(Kind::Colon) || !first.kind.is_identifier() {
            self.expect(Kind::Colon);
            Node::Property { key, value: self.binding_element(), flags: Flags::empty() }
        } else {
            let target = self.add(first.start, Node::Binding { name: first.name });
            Node::Property { key, value: self.with_default(first.start, target), flags: Flags::SHORTHAND }
        };
        self.add(first.start, node)
    }

    /// Turns an expression, now known to be assigned to, into a pattern.
    pub fn reinterpret_as_target(&mut self, node: NodeId) {
        match self.tree[node] {
            Node::Object { members } => {
                self.reinterpret_elements(members);
                self.tree.replace(node, Node::ObjectPattern { members });
            }
            Node::Array { elements } => {
                self.reinterpret_elements(elements);
                self.tree.replace(node, Node::ArrayPattern { elements });
            }
            _ => self.check_simple_target(node),
        }
    }

    fn reinterpret_elements(&mut self, elements: List) {
        let count = self.tree.items(elements).len();
        for index in 0..count {
            let element = self.tree.items(elements)[index];
            if index + 1 < count && matches!(self.tree[element], Node::Spread { .. }) {
                self.error(self.tree.span(element), "A rest element must come last.");
            }
            self.reinterpret_element(element);
        }
    }

    fn reinterpret_element(&mut self, element: NodeId) {
        match self.tree[element] {
            Node::Hole => {}
            Node::Property { value, .. } => self.reinterpret_element(value),
            Node::Assign { op: None, target, value } => {
                self.tree.replace(element, Node::DefaultPattern { target, default: value })
            }
            Node::Spread { argument } => {
                self.reinterpret_as_target(argument);
                self.tree.replace(element, Node::RestPattern { target: argument });
            }
            _ => self.reinterpret_as_target(element),
        }
    }

    pub fn check_simple_target(&mut self, node: NodeId) {
        match self.tree[node] {
            Node::Identifier { .. } | Node::NonNull { .. } => {}
            Node::Member { flags, .. } | Node::Index { flags, .. } if flags.is_empty() => {}
            _ => self.error(self.tree.span(node), "Only a variable or a property can be assigned to."),
        }
    }
}
