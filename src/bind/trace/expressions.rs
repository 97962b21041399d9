//! Expressions whose value is not being tested: reads, calls, and optional chains.

use super::Tracer;
use super::graph::UNREACHABLE;
use super::keys::{KeyId, Stability};
use super::state::State;
use crate::bind::binder::used_before_declaration;
use crate::bind::symbols::within;
use crate::bind::{Predicate, SymbolFlags, SymbolId, SymbolKind, Value, ValueId};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::names;
use crate::syntax::{Flags, List, LogicalOp, Node, NodeId, UnaryOp};

impl Tracer<'_> {
    pub(super) fn expression(&mut self, node: NodeId) {
        let tree = self.tree;
        match tree[node] {
            Node::Identifier { .. } => self.identifier(node),
            Node::PropertyName { .. } | Node::String { .. } | Node::Number { .. } => {}
            Node::This | Node::Super => {
                self.check_super_called(node);
                self.read_path(node);
            }
            Node::Call { callee, args, .. } if self.is_invariant(callee) => self.invariant(node, callee, args),
            Node::Member { .. } | Node::Index { .. } | Node::Call { .. } => {
                let skipped = self.link(node, false);
                self.join_with(skipped);
            }
            Node::New { .. } | Node::Await { .. } => {
                self.operands(node);
                self.havoc(node);
            }
            Node::Yield { .. } => {
                self.frame.yields.push(node);
                self.operands(node);
                self.havoc(node);
                if self.follows_flow() {
                    self.erase_all(Stability::Local);
                }
            }
            Node::Unary { op: UnaryOp::Delete, argument } => self.delete(argument),
            Node::Update { target, .. } => {
                self.expression(target);
                self.write(target, None);
            }
            Node::Assign { op, target, value } => {
                if op.is_some() {
                    self.expression(target)
                } else {
                    self.prepare_target(target)
                }
                self.expression(value);
                self.write(target, op.is_none().then_some(value));
            }
            Node::LogicalAssign { op, target, value } => self.short_circuit(op, target, |tracer| {
                tracer.expression(value);
                tracer.write(target, Some(value));
            }),
            Node::Logical { op, left, right } => self.short_circuit(op, left, |tracer| tracer.expression(right)),
            Node::Conditional { test, consequent, alternate } => {
                self.branch(test, consequent, Some(alternate), Self::expression);
            }
            Node::Cast { expression, annotation } | Node::Satisfies { expression, annotation } => {
                self.expression(expression);
                self.types(annotation);
            }
            Node::TypeArguments { .. } => self.types(node),
            Node::Function { .. } => self.function(node, self.state.table(Stability::Constant)),
            Node::Class { .. } => self.class(node),
            Node::Match { subject, arms, flags } => self.match_arms(node, subject, arms, flags),
            _ => self.operands(node),
        }
    }

    fn operands(&mut self, node: NodeId) {
        let tree = self.tree;
        tree.for_each_child(node, |child| self.expression(child));
    }

    fn short_circuit(&mut self, op: LogicalOp, left: NodeId, right: impl FnOnce(&mut Self)) {
        let goes_on = match op {
            LogicalOp::And => self.test(left),
            LogicalOp::Or => self.test(left).negated(),
            LogicalOp::Coalesce => self.test_with(left, Predicate::Nullish),
        };
        self.state = goes_on.yes;
        self.conditionally(right);
        self.join_with(goes_on.no);
    }

    /// Reads the operands of the `typeof` types below a node. They may come before their declarations.
    pub(super) fn types(&mut self, node: NodeId) {
        let outer = std::mem::replace(&mut self.frame.allows_early_reads, true);
        self.declared_types(node);
        self.frame.allows_early_reads = outer;
    }

    pub(super) fn optional_types(&mut self, node: Option<NodeId>) {
        if let Some(node) = node {
            self.types(node);
        }
    }

    /// The same in the declaration of a type, where Flow wants the variable declared first.
    pub(super) fn declared_types(&mut self, node: NodeId) {
        for &(_, operand) in within(&self.bindings.landmarks.type_queries, self.tree.span(node)) {
            self.expression(operand);
        }
    }

    fn identifier(&mut self, node: NodeId) {
        let Some(id) = self.bindings.symbol_of(node) else { return self.read_path(node) };
        let value = if !self.state.is_live {
            UNREACHABLE
        } else if self.report_if_undeclared(node, id) {
            self.graph.add(Value::Undeclared(id))
        } else {
            self.variable_value(id)
        };
        self.record(node, value);
    }

    fn variable_value(&mut self, id: SymbolId) -> ValueId {
        let variable = *self.variable(id);
        let known = variable.key.and_then(|key| self.current(key)).filter(|&value| {
            let is_early = self.frame.allows_early_reads && !variable.is_declared;
            !is_early && !self.is_assigned_by_now(id, value)
        });
        if let Some(pattern) = variable.pattern
            && let Some(narrowed) = self.narrowed_by_siblings(id, pattern, known)
        {
            return narrowed;
        }
        known.unwrap_or_else(|| self.general(id))
    }

    pub(super) fn check_declared(&mut self, target: NodeId) {
        if let Some(id) = self.bindings.symbol_of(target)
            && self.state.is_live
        {
            self.report_if_undeclared(target, id);
        }
    }

    fn report_if_undeclared(&mut self, node: NodeId, id: SymbolId) -> bool {
        if self.variable(id).is_declared || self.frame.allows_early_reads {
            return false;
        }
        let symbol = self.bindings.symbol(id);
        let is_hoisted = match symbol.kind {
            SymbolKind::Let | SymbolKind::Const | SymbolKind::Class | SymbolKind::Enum | SymbolKind::Param => false,
            SymbolKind::Import => !self.follows_flow(),
            _ => true,
        };
        if is_hoisted || symbol.nesting.functions != self.frame.depth || symbol.flags.contains(SymbolFlags::AMBIENT) {
            return false;
        }
        self.diagnostics.push(used_before_declaration(self.tree, self.bindings, node, id));
        true
    }

    fn check_super_called(&mut self, node: NodeId) {
        if self.state.is_before_super && self.state.is_live && !self.frame.allows_early_reads {
            let word = if self.tree[node] == Node::This { "this" } else { "super" };
            let message = format!("Cannot use `{word}` in a derived class's constructor before `super()` is called.");
            self.diagnostics.push(Diagnostic::new(Code::ReferenceBeforeDeclaration, self.tree.span(node), message));
        }
    }

    fn read_path(&mut self, node: NodeId) {
        if let Some(key) = self.find_key(node) {
            self.read_key(node, key);
        }
    }

    pub(super) fn read_key(&mut self, node: NodeId, key: KeyId) {
        if let Some(value) = self.current(key).filter(|&value| !self.graph.is_blank(value)) {
            let value = self.reread(node, value);
            self.record(node, value);
        }
    }

    /// Evaluates an expression that may be an optional chain. The current state is then the one in which the chain ran
    /// to its end, and the result is the one in which it was cut short. Without `narrow`, nothing later needs the two
    /// told apart.
    pub(super) fn link(&mut self, node: NodeId, narrow: bool) -> State {
        match self.tree[node] {
            Node::Member { object, flags, .. } => {
                let skipped = self.link_object(object, flags, narrow);
                self.read_property(node);
                skipped
            }
            Node::Index { object, index, flags } => {
                let skipped = self.link_object(object, flags, true);
                self.after_link(flags, |tracer| tracer.expression(index));
                self.read_property(node);
                skipped
            }
            Node::Call { callee, type_args, args, flags } if !self.is_invariant(callee) => {
                let is_super = self.tree[callee] == Node::Super;
                let skipped = if is_super { State::DEAD } else { self.link_object(callee, flags, true) };
                self.optional_types(type_args);
                self.after_link(flags, |tracer| {
                    tracer.tree.list(args).iter().for_each(|&argument| tracer.expression(argument));
                    tracer.out.conditional_calls[node] = tracer.frame.is_conditional();
                });
                self.havoc(node);
                self.state.is_before_super &= !is_super;
                skipped
            }
            _ => {
                self.expression(node);
                State::DEAD
            }
        }
    }

    fn read_property(&mut self, node: NodeId) {
        if !self.state.table(Stability::Path).is_empty() {
            self.read_path(node);
        }
    }

    fn after_link(&mut self, flags: Flags, rest: impl FnOnce(&mut Self)) {
        if flags.contains(Flags::IN_CHAIN) { self.conditionally(rest) } else { rest(self) }
    }

    fn link_object(&mut self, object: NodeId, flags: Flags, narrow: bool) -> State {
        if !flags.intersects(Flags::IN_CHAIN | Flags::OPTIONAL) {
            self.expression(object);
            return State::DEAD;
        }
        let skipped = self.link(object, narrow);
        if !flags.contains(Flags::OPTIONAL) || !narrow {
            return skipped;
        }
        let nullish = self.refine(object, Predicate::Nullish);
        self.state = nullish.no;
        self.join(nullish.yes, skipped)
    }

    pub(super) fn is_invariant(&self, callee: NodeId) -> bool {
        self.tree[callee] == Node::Identifier { name: names::INVARIANT }
    }

    /// `invariant(condition, ...)` throws unless the condition holds, and invalidates nothing itself.
    fn invariant(&mut self, call: NodeId, callee: NodeId, args: List) {
        self.expression(callee);
        self.out.conditional_calls[call] = self.frame.is_conditional();
        let Some((&condition, rest)) = self.tree.list(args).split_first() else { return self.throw() };
        self.state = self.test(condition).yes;
        rest.iter().for_each(|&argument| self.expression(argument));
        if self.tree[condition] == (Node::Boolean { value: false }) {
            self.throw();
        }
    }
}
