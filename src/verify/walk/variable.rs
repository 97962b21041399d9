//! Variables. Most are in SSA form: a slot of the state holds their present value. One that is both assigned and
//! captured also has an invariant, which every write keeps and which is all that other functions know of it.

use rustc_hash::FxHashMap;

use super::Walker;
use super::describe::Blame;
use super::slots::Slot;
use super::template::moment;
use crate::bind::{SymbolFlags, SymbolId, SymbolKind};
use crate::diagnostic::Code;
use crate::signature::Site;
use crate::syntax::{Node, NodeId};
use crate::verify::logic::facts::Facts;
use crate::verify::logic::term::Term;
use crate::verify::types::{Effects, Shape, Type, Value};

#[derive(Default)]
pub struct Variables {
    /// The data of functions, classes and constants that are declared elsewhere.
    pub addresses: FxHashMap<Site, Term>,
    pub tags: FxHashMap<Site, Term>,
    /// What each constant was given, and what was known then. Whoever reads it knows that too.
    constants: FxHashMap<SymbolId, (Value, Facts)>,
    types: FxHashMap<SymbolId, Type>,
    /// For each function declaration, its block, and its value once it has been mentioned.
    pub hoisted: FxHashMap<SymbolId, (usize, Option<Value>)>,
}

impl Variables {
    /// Takes out what an earlier run of a function has left of its variables.
    pub fn forget(&mut self, locals: impl Iterator<Item = SymbolId>) -> Variables {
        let mut earlier = Variables::default();
        for symbol in locals {
            earlier.constants.extend(self.constants.remove_entry(&symbol));
            earlier.types.extend(self.types.remove_entry(&symbol));
            earlier.hoisted.extend(self.hoisted.get(&symbol).map(|known| (symbol, known.clone())));
        }
        earlier
    }

    /// Puts back what was known of a function's variables before it was checked again from within itself.
    pub fn restore(&mut self, earlier: Variables) {
        self.constants.extend(earlier.constants);
        self.types.extend(earlier.types);
        self.hoisted.extend(earlier.hoisted);
    }
}

fn is_loop(node: Node) -> bool {
    matches!(
        node,
        Node::For { .. } | Node::ForIn { .. } | Node::ForOf { .. } | Node::While { .. } | Node::DoWhile { .. }
    )
}

impl Walker<'_> {
    /// Whether a loop of its own function is around a node.
    pub(super) fn is_in_loop(&self, node: NodeId) -> bool {
        let around = self.bindings.ancestors(node).map(|it| self.tree[it]);
        around.take_while(|it| !matches!(it, Node::Function { .. })).any(is_loop)
    }

    fn is_namespace_member(&self, symbol: SymbolId) -> bool {
        let declared = self.bindings.symbol(symbol);
        let is_variable =
            matches!(declared.kind, SymbolKind::Let | SymbolKind::Var) && self.survey.exported.contains(&symbol);
        is_variable
            && self
                .bindings
                .ancestors(declared.declarations[0])
                .any(|it| matches!(self.tree[it], Node::Namespace { .. }))
    }

    pub(super) fn is_assigned_from_afar(&self, symbol: SymbolId) -> bool {
        self.bindings.symbol(symbol).flags.contains(SymbolFlags::ASSIGNED_BY_CLOSURE)
            || self.is_namespace_member(symbol)
    }

    pub(super) fn has_invariant(&self, symbol: SymbolId) -> bool {
        let declared = self.bindings.symbol(symbol);
        if self.is_assigned_from_afar(symbol) || !declared.flags.contains(SymbolFlags::CAPTURED) {
            return self.is_assigned_from_afar(symbol);
        }
        let mut around = self.bindings.ancestors(declared.declarations[0]).map(|it| self.tree[it]);
        if declared.kind == SymbolKind::Var {
            let is_repeated = self.is_in_loop(declared.declarations[0]);
            return is_repeated || declared.declarations.len() > 1 || declared.flags.contains(SymbolFlags::REASSIGNED);
        }
        // Each turn of a `for` has its own copy of a `let`, which the head changes only between turns.
        if let Some(Node::For { body, .. }) = around.nth(2) {
            return self
                .bindings
                .writes(symbol)
                .iter()
                .any(|&write| self.tree.span(body).contains(self.tree.span(write)));
        }
        declared.flags.contains(SymbolFlags::REASSIGNED)
    }

    pub(super) fn read_variable(&mut self, symbol: SymbolId) -> Value {
        if let Some(value) = self.state.get(Slot::Variable(symbol)) {
            return value.clone();
        }
        let declared = self.bindings.symbol(symbol);
        if self.variables.hoisted.contains_key(&symbol) {
            return self.hoisted_function(symbol);
        }
        let (facts, value) = self.facts_of(|this| this.remembered(symbol));
        let Some(value) = value else {
            let ambient = self
                .bindings
                .parent(declared.declarations[0])
                .filter(|_| declared.flags.contains(SymbolFlags::AMBIENT));
            return match ambient {
                Some(declaration) => self.ambient_value(self.site(declaration)),
                None => self.unsupported(
                    self.at,
                    &format!("a use of `{}` that may come before its declaration", declared.name),
                ),
            };
        };
        let is_set = if self.may_be_skipped(symbol) { moment() } else { Term::TRUE };
        self.assume(is_set.implies(facts));
        let value = if is_set == Term::TRUE { value } else { value.merge(is_set, &Value::undefined()) };
        self.set_slot(Slot::Variable(symbol), value.clone());
        value
    }

    /// What is known of a variable that has no slot on this path, provided that its declaration has run.
    fn remembered(&mut self, symbol: SymbolId) -> Option<Value> {
        if self.has_invariant(symbol) {
            return Some(self.fresh(&self.variables.types.get(&symbol)?.clone()));
        }
        let is_constant = !self.bindings.symbol(symbol).flags.contains(SymbolFlags::REASSIGNED);
        let (value, facts) = self.variables.constants.get(&symbol).filter(|_| is_constant)?.clone();
        self.assume(Term::all(facts.since(&facts.shared_with(&self.state.facts))));
        Some(value)
    }

    /// Whether the present node can be reached without running a declaration of a `var`.
    fn may_be_skipped(&self, symbol: SymbolId) -> bool {
        let (declared, here) = (self.bindings.symbol(symbol), self.tree.span(self.at));
        let is_on_the_way = |(index, &binding): (usize, &NodeId)| {
            let mut around =
                self.bindings.ancestors(binding).skip_while(|&it| !matches!(self.tree[it], Node::Variables { .. }));
            let Some((statement, mut scope)) = around.next().zip(around.next()) else { return true };
            if matches!(self.tree[scope], Node::For { init: Some(it), .. } | Node::ExportDeclaration { declaration: it } if it == statement)
            {
                scope = around.next().unwrap_or(scope);
            }
            match self.tree[scope] {
                _ if index > 0 && here.start < self.tree.span(binding).start => false,
                Node::Program { .. } | Node::Namespace { .. } => true,
                Node::Block { .. } | Node::Case { .. } | Node::ForIn { .. } | Node::ForOf { .. } => {
                    self.tree.span(scope).contains(here)
                }
                _ => false,
            }
        };
        declared.kind == SymbolKind::Var && !declared.declarations.iter().enumerate().any(is_on_the_way)
    }

    pub(super) fn write_variable(&mut self, symbol: SymbolId, value: &Value, source: NodeId) {
        let declared = self.bindings.symbol(symbol);
        let is_variable =
            matches!(declared.kind, SymbolKind::Let | SymbolKind::Var | SymbolKind::Param | SymbolKind::CatchParam);
        if !is_variable || declared.flags.contains(SymbolFlags::AMBIENT) {
            return self.unsupported(self.at, &format!("assigning to `{}`", declared.name));
        }
        if self.has_invariant(symbol) && !self.variables.types.contains_key(&symbol) {
            return self
                .unsupported(self.at, &format!("a use of `{}` that may come before its declaration", declared.name));
        }
        self.put(symbol, value, source);
        let effects = Effects::of_variable(symbol);
        let is_own =
            self.frame.node.is_some_and(|it| self.tree.span(it).contains(self.tree.span(declared.declarations[0])));
        self.note(&effects, is_own);
    }

    fn put(&mut self, symbol: SymbolId, value: &Value, source: NodeId) -> Value {
        let declared = self.bindings.symbol(symbol);
        let is_local = !declared.flags.contains(SymbolFlags::CAPTURED) && !self.survey.exported.contains(&symbol);
        let value = match self.variables.types.get(&symbol).cloned() {
            Some(ty) => {
                let blame = self.blame(source, format!("`{}`", declared.name));
                self.flow(
                    value,
                    &ty,
                    &Blame { is_local: !self.has_invariant(symbol), is_leaving: self.is_temporary(source), ..blame },
                )
            }
            None => value.clone(),
        };
        value.0.iter().filter(|_| !is_local).for_each(|case| self.share(&case.shape));
        self.set_slot(Slot::Variable(symbol), value.clone());
        if self.frame.guarded > 0 {
            self.frame.history.push((Slot::Variable(symbol), value.clone()));
        }
        value
    }

    /// `ty` is what every value of the variable must be, where that is declared.
    pub(super) fn declare(&mut self, symbol: SymbolId, value: &Value, ty: Option<Type>, source: NodeId) {
        let declared = self.bindings.symbol(symbol);
        let is_repeated = declared.kind == SymbolKind::Var
            && self.tree.span(declared.declarations[0]).end < self.tree.span(source).start
            && declared
                .declarations
                .get(1)
                .is_some_and(|&second| self.tree.span(second).start <= self.tree.span(source).start);
        let ty = ty.or_else(|| {
            self.has_invariant(symbol).then(|| {
                let scope = self.lasting_scope();
                self.new_inferred(&scope, None)
            })
        });
        match ty {
            _ if is_repeated => {}
            Some(ty) => _ = self.variables.types.insert(symbol, ty),
            None => _ = self.variables.types.remove(&symbol),
        }
        let value = self.put(symbol, value, source);
        self.variables.constants.insert(symbol, (value, self.state.facts.clone()));
        if declared.kind == SymbolKind::Var {
            self.note(&Effects::of_variable(symbol), true);
        }
    }

    /// Importers may use an exported variable in any way that its type allows.
    pub(super) fn expose_variable(&mut self, symbol: SymbolId) {
        let declared = self.bindings.symbol(symbol);
        if self.variables.constants.contains_key(&symbol) && !self.state.is_dead() {
            self.at = declared.declarations[0];
            let value = self.read_variable(symbol);
            let is_open = |shape: &Shape| matches!(*shape, Shape::Closure(id, _) if self.is_open_closure(id));
            let objects = value.cases().filter(|case| !case.shape.is_primitive() && !is_open(&case.shape));
            self.expose(&objects.collect(), self.at);
        }
    }

    pub(super) fn report_constant(&mut self, node: NodeId) {
        self.require_dead(node, Code::Mutability, format!("{} cannot be assigned to", self.quote(node)));
    }
}
