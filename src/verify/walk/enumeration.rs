//! Enums, and the constants that their members and exported variables may be.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Walker;
use super::predicate::arithmetic;
use crate::bind::SymbolKind;
use crate::signature::{Dialect, Site};
use crate::source::Name;
use crate::syntax::{List, Node, NodeId, UnaryOp};
use crate::verify::budget;
use crate::verify::logic::term::{Sort, Term};
use crate::verify::types::{Member, Shape, Type, Value};

pub type Enumerators = FxHashMap<Name, Value>;

impl Walker<'_> {
    /// The value of an expression made of literals and earlier constants.
    pub(super) fn constant(&mut self, site: Site) -> Option<Value> {
        if let Some(known) = self.constant_values.get(&site) {
            return known.clone();
        }
        budget::step();
        let value = self.evaluate_constant(site);
        self.constant_values.insert(site, value.clone());
        value
    }

    fn evaluate_constant(&mut self, site: Site) -> Option<Value> {
        let tree = self.tree_of(site.file);
        let mut number = |node| {
            self.constant(Site { node, ..site })?
                .only()
                .filter(|it| matches!(it.shape, Shape::Number))
                .map(|it| it.data)
        };
        let data = match tree[site.node] {
            Node::Number { value } if value.get().is_finite() => Term::number(value.get()),
            Node::Unary { op: UnaryOp::Minus, argument } => Term::ZERO - number(argument)?,
            Node::Binary { op, left, right } => {
                arithmetic(op, number(left)?, number(right)?).filter(|it| it.constant().is_some())?
            }
            Node::String { value } => return Some(Value::new(Shape::String, self.string_data(value))),
            Node::Identifier { .. } => {
                let bindings = &self.program.module(site.file).bindings;
                let symbol =
                    Some(bindings.symbol(bindings.symbol_of(site.node)?)).filter(|it| it.kind == SymbolKind::Const)?;
                let declarator = bindings
                    .parent(symbol.declarations[0])
                    .filter(|&it| tree.span(it).end <= tree.span(site.node).start)?;
                let Node::Declarator { annotation, value, .. } = tree[declarator] else { return None };
                return self.constant(Site { node: value.or(annotation)?, ..site });
            }
            _ => return None,
        };
        Some(Value::number(data))
    }

    /// Empty for what is no enum.
    pub(super) fn enumerators(&mut self, site: Site) -> Rc<Enumerators> {
        if let Some(known) = self.enums.get(&site) {
            return known.clone();
        }
        let tree = self.tree_of(site.file);
        let Node::Enum { members, .. } = tree[site.node] else { return Rc::default() };
        let is_flows = self.program.module(site.file).dialect == Dialect::Flow;
        let (mut values, mut next) = (Enumerators::default(), Term::ZERO);
        for &member in tree.list(members) {
            let Node::EnumMember { name, value } = tree[member] else { continue };
            let Some(name) = tree.name(name) else { continue };
            let value = match value {
                None if is_flows => Value::new(Shape::String, self.string_data(name)),
                None => Value::number(next),
                Some(node) => {
                    self.constant(Site { node, ..site }).unwrap_or_else(|| Value::number(Term::fresh(Sort::Real)))
                }
            };
            next = value.data() + Term::number(1);
            values.entry(name).or_insert(value);
        }
        self.enums.entry(site).or_insert(values.into()).clone()
    }

    /// Flags may be combined, so a numeric enum is any number.
    pub(super) fn enum_type(&mut self, site: Site) -> Type {
        let members = self.enumerators(site);
        let has = |shape: &Shape| members.values().any(|value| value.0[0].shape.is_same(shape));
        [Shape::Number, Shape::String].into_iter().filter(has).map(Member::from).collect()
    }

    /// A TypeScript enum is a declared namespace of constants. This runs their initialisers.
    pub(super) fn computed_members(&mut self, body: List) {
        for &statement in self.tree.list(body) {
            let Node::Variables { declarators, .. } = self.tree[statement] else { continue };
            for &member in self.tree.list(declarators) {
                let Node::Declarator { value: Some(source), .. } = self.tree[member] else { continue };
                if self.constant(self.site(source)).is_none() {
                    self.computed_member(member, source);
                }
            }
        }
    }

    fn computed_member(&mut self, member: NodeId, source: NodeId) {
        if self.frame.node.is_some() || !self.loops.is_empty() {
            return self.unsupported(source, "a computed member of an enum inside a function or a loop");
        }
        let (given, declared) = (self.expression(source), self.ambient_value(self.site(member)));
        let ty = declared.cases().map(|case| Member::from(case.shape)).collect();
        let value = self.flow(&given, &ty, &self.blame(source, "a computed member of an enum".into()));
        if !value.0.is_empty() {
            self.assume(declared.data().equals(value.data()).and(declared.tag().equals(value.tag())));
        }
    }
}
