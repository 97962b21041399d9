//! The patterns of a `match`, with their names resolved to values. Reading one reports what is invalid in it.

use super::space::Unit;
use crate::check::Checker;
use crate::diagnostic::Code;
use crate::source::{Name, names};
use crate::syntax::{Flags, List, Node, NodeId, UnaryOp};
use crate::types::{Kind, LOCAL, Type};

pub(super) struct Pattern {
    pub node: NodeId,
    pub shape: Shape,
}

pub(super) enum Shape {
    /// `_`, or `const name`.
    Wildcard,
    Unit(Unit),
    /// `pattern as name`.
    Named(Box<Pattern>),
    Or(Vec<Pattern>),
    Object {
        /// The instances of an instance pattern's class.
        instance: Option<Type>,
        fields: Vec<(Name, Pattern)>,
        rest: Rest,
    },
    Array {
        /// Named by their positions.
        fields: Vec<(Name, Pattern)>,
        rest: Rest,
    },
    /// An untyped or invalid value: it may match anything, and rules nothing out.
    Opaque(Vec<Pattern>),
}

#[derive(Clone, Copy)]
pub(super) struct Rest {
    pub is_present: bool,
    pub binding: Option<NodeId>,
}

impl Pattern {
    pub fn children(&self) -> impl Iterator<Item = &Pattern> {
        let (plain, fields): (&[Pattern], &[(Name, Pattern)]) = match &self.shape {
            Shape::Wildcard | Shape::Unit(_) => (&[], &[]),
            Shape::Named(inner) => (std::slice::from_ref(inner), &[]),
            Shape::Or(inner) | Shape::Opaque(inner) => (inner, &[]),
            Shape::Object { fields, .. } | Shape::Array { fields, .. } => (&[], fields),
        };
        plain.iter().chain(fields.iter().map(|(_, pattern)| pattern))
    }

    pub fn is_valid(&self) -> bool {
        !matches!(self.shape, Shape::Opaque(_)) && self.children().all(Self::is_valid)
    }

    pub fn matches_all(&self) -> bool {
        match self.shape {
            Shape::Wildcard => true,
            Shape::Named(_) | Shape::Or(_) => self.children().any(Self::matches_all),
            _ => false,
        }
    }
}

impl Checker<'_> {
    pub(super) fn read_pattern(&mut self, node: NodeId) -> Pattern {
        let tree = self.tree;
        let shape = match tree[node] {
            Node::MatchWildcard => Shape::Wildcard,
            Node::MatchBinding { pattern, .. } => {
                self.check_match_binding(node);
                pattern.map_or(Shape::Wildcard, |inner| Shape::Named(Box::new(self.read_pattern(inner))))
            }
            Node::MatchOr { alternatives } => {
                Shape::Or(tree.list(alternatives).iter().map(|&it| self.read_pattern(it)).collect())
            }
            Node::MatchArray { elements, rest, flags } => {
                let field = |(at, &element): (usize, _)| (Name::new(&at.to_string()), self.read_pattern(element));
                let fields = tree.list(elements).iter().enumerate().map(field).collect();
                Shape::Array { fields, rest: self.read_rest(rest, flags) }
            }
            Node::MatchObject { class, members, rest, flags } => {
                let (fields, rest) = (self.read_fields(members), self.read_rest(rest, flags));
                match class.map(|class| self.pattern_instance(class)) {
                    Some(None) => Shape::Opaque(fields.into_iter().map(|(_, pattern)| pattern).collect()),
                    instance => Shape::Object { instance: instance.flatten(), fields, rest },
                }
            }
            _ => self.pattern_unit(node).map_or(Shape::Opaque(Vec::new()), Shape::Unit),
        };
        Pattern { node, shape }
    }

    fn read_rest(&mut self, binding: Option<NodeId>, flags: Flags) -> Rest {
        if let Some(binding) = binding {
            self.check_match_binding(binding);
        }
        Rest { is_present: binding.is_some() || flags.contains(Flags::INEXACT), binding }
    }

    fn check_match_binding(&mut self, node: NodeId) {
        let tree = self.tree;
        let Node::MatchBinding { pattern, flags, .. } = tree[node] else { return };
        let outer = self.module.bindings.ancestors(node).map(|it| tree[it]);
        let fault = if !flags.contains(Flags::CONST) {
            "A pattern can declare a name only with `const`."
        } else if pattern.is_some_and(|inner| matches!(tree[inner], Node::MatchBinding { pattern: None, .. })) {
            "This value already has a name, so it needs no `as`."
        } else if outer
            .take_while(|it| !matches!(it, Node::MatchArm { .. }))
            .any(|it| matches!(it, Node::MatchOr { .. }))
        {
            "The alternatives of a `|` pattern cannot declare names."
        } else {
            return;
        };
        self.report(node, Code::MatchInvalidPattern, fault);
    }

    fn read_fields(&mut self, members: List) -> Vec<(Name, Pattern)> {
        let tree = self.tree;
        let mut fields: Vec<(Name, Pattern)> = Vec::new();
        for &member in tree.list(members) {
            let Node::Property { key, value, flags } = tree[member] else { continue };
            let name = match tree[key] {
                Node::BigInt { digits } => digits,
                _ => self.key_name(LOCAL, key).unwrap_or(names::EMPTY),
            };
            if matches!(tree[key], Node::BigInt { .. })
                || matches!(tree[key], Node::Number { value } if value.get().fract() != 0.0)
            {
                self.report(key, Code::MatchInvalidPattern, "A pattern's key must be a name, a string or an integer.");
            }
            if let Some(earlier) = fields.iter().position(|(other, _)| *other == name) {
                self.report(key, Code::MatchInvalidPattern, format!("This pattern already has a property `{name}`."));
                fields.remove(earlier);
            }
            let pattern = if flags.contains(Flags::SHORTHAND) && matches!(tree[value], Node::Identifier { .. }) {
                let message = format!("Write `const {name}` to declare a name, or `{name}: {name}` to compare.");
                self.report(key, Code::MatchInvalidPattern, message);
                Pattern { node: value, shape: Shape::Wildcard }
            } else {
                self.read_pattern(value)
            };
            fields.push((name, pattern));
        }
        fields
    }

    fn pattern_instance(&mut self, class: NodeId) -> Option<Type> {
        let ty = self.expression(class, None);
        let ty = self.upper_bound(ty);
        let instance = self.instance_of_class(ty);
        if instance.is_none() && !ty.is_any() && !ty.has_var() {
            let message = format!("An instance pattern needs a class, but found `{}`.", self.print(ty));
            self.report(class, Code::MatchInvalidPattern, message);
        }
        instance.map(|it| self.upper_bound(it))
    }

    /// The one value that a literal, a name or a path stands for.
    fn pattern_unit(&mut self, node: NodeId) -> Option<Unit> {
        let tree = self.tree;
        let (literal, has_plus) = match tree[node] {
            Node::Unary { op: UnaryOp::Plus, argument } => (argument, true),
            _ => (node, false),
        };
        let fault = match tree[literal] {
            Node::Number { value } if value.get() == 0.0 && (has_plus || value.get().is_sign_negative()) => {
                Some("Zero has no sign in a pattern. Write `0`.")
            }
            Node::BigInt { .. } if has_plus => Some("A bigint cannot take a `+`."),
            _ => None,
        };
        if let Some(fault) = fault {
            self.report(node, Code::MatchInvalidPattern, fault);
            return None;
        }
        let ty = self.expression(literal, None);
        let ty = self.upper_bound(ty);
        if tree[node] == (Node::Identifier { name: names::NAN }) && self.module.bindings.symbol_of(node).is_none() {
            return Some(Unit::NaN);
        }
        let unit =
            self.unit_of(ty).or_else(|| self.named_enum_member(node).map(|(site, name)| Unit::Member(site, name)));
        if unit.is_none() && !matches!(self.kind(ty), Kind::Any(_) | Kind::Var(_)) {
            let message =
                format!("A pattern must be one literal value or enum member, but found `{}`.", self.print(ty));
            self.report(node, Code::MatchInvalidPattern, message);
        }
        unit
    }
}
