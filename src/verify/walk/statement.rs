//! Statements other than loops and `try`.

use super::Walker;
use super::body::{Frame, Target};
use super::slots::Slot;
use super::state::State;
use crate::bind::{SymbolFlags, SymbolId};
use crate::diagnostic::Code;
use crate::source::Span;
use crate::syntax::{Flags, List, Node, NodeId};
use crate::verify::logic::term::Term;
use crate::verify::types::{Shape, Value};

/// A list of statements that is being walked.
pub struct Block {
    /// As of the start of the present statement: what a hoisted function may assume if that is the first to mention it.
    pub state: State,
    pub attempt: usize,
    pub frame: Frame,
}

impl Walker<'_> {
    pub(super) fn program_body(&mut self) {
        let Node::Program { body } = self.tree[self.tree.root] else { return };
        for &sign in &self.survey.decorators {
            self.report(
                Span::new(sign, sign + 1),
                Code::UnsupportedSyntax,
                "Verification does not support decorators.".into(),
            );
        }
        self.hoist_vars(self.tree.root);
        self.open_block(self.tree.list(body));
        self.statements(body);
        if self.state.is_dead() {
            self.state = self.blocks[0].state.clone();
        }
        self.blocks[0].state = self.state.clone();
        for symbol in self.bindings.symbol_ids().filter(|symbol| self.survey.exported.contains(symbol)) {
            self.expose_variable(symbol);
        }
        self.close_block(self.tree.list(body));
        self.check_remaining();
    }

    fn functions_among(&self, statements: &[NodeId]) -> Vec<SymbolId> {
        let declared = |&statement: &NodeId| {
            let (Node::ExportDeclaration { declaration: node } | Node::ExportDefault { value: node, .. }) =
                self.tree[statement]
            else {
                return statement;
            };
            node
        };
        let has_body = |&node: &NodeId| matches!(self.tree[node], Node::Function { body: Some(_), flags, .. } if flags.contains(Flags::DECLARATION));
        statements
            .iter()
            .map(declared)
            .filter(has_body)
            .filter_map(|node| self.symbol_declared_by(self.site(node)))
            .collect()
    }

    fn open_block(&mut self, statements: &[NodeId]) {
        for symbol in self.functions_among(statements) {
            self.variables.hoisted.insert(symbol, (self.blocks.len(), None));
        }
        self.blocks.push(Block { state: self.state.clone(), attempt: self.attempt, frame: self.frame.context() });
    }

    fn close_block(&mut self, statements: &[NodeId]) {
        for symbol in self.functions_among(statements) {
            self.supposing(Term::TRUE, |this| this.hoisted_function(symbol));
        }
        self.blocks.pop();
    }

    fn statements(&mut self, statements: List) {
        for &statement in self.tree.list(statements) {
            if self.state.is_dead() {
                break;
            }
            if let Some(block) = self.blocks.last_mut() {
                block.state = self.state.clone();
            }
            self.statement(statement);
        }
    }

    fn block(&mut self, node: NodeId, body: List) {
        self.open_block(self.tree.list(body));
        self.statements(body);
        self.close_block(self.tree.list(body));
        self.leave_scope(node);
    }

    pub(super) fn leave_scope(&mut self, scope: NodeId) {
        let is_function_body =
            self.bindings.parent(scope).is_some_and(|it| matches!(self.tree[it], Node::Function { .. }));
        let locals = if is_function_body { &[] } else { self.bindings.declared_by(scope) };
        locals.iter().for_each(|&symbol| self.state.slots.remove(Slot::Variable(symbol)));
    }

    pub(super) fn statement(&mut self, node: NodeId) {
        self.at = node;
        self.tick();
        match self.tree[node] {
            Node::Block { body } => self.block(node, body),
            Node::ExpressionStatement { expression } => _ = self.expression(expression),
            Node::Variables { declarators, .. } => {
                self.tree.list(declarators).iter().for_each(|&it| self.declarator(it))
            }
            Node::If { test, consequent, alternate } => {
                let (then, otherwise) = self.branch(test);
                let ends = [(then, Some(consequent)), (otherwise, alternate)]
                    .map(|(state, branch)| self.continuing(state, branch));
                self.join(ends.into());
            }
            Node::For { .. } | Node::ForIn { .. } | Node::ForOf { .. } | Node::While { .. } | Node::DoWhile { .. } => {
                self.loop_(node)
            }
            Node::Switch { subject, cases } => self.switch(node, subject, cases),
            Node::Labeled { body, .. } => self.breakable(node, |this| this.statement(body)),
            Node::Break { label } | Node::Continue { label } => self.jump(node, label),
            Node::Return { argument } => {
                let value = argument.map_or_else(Value::undefined, |argument| self.expression(argument));
                self.return_(&value, argument.unwrap_or(node));
            }
            Node::Throw { argument } => {
                let thrown = self.expression(argument);
                self.flow(&thrown, &Shape::Top.into(), &self.blame(argument, "what is thrown".into()));
                self.assume(Term::FALSE);
            }
            Node::Try { block, handler, finalizer } => self.try_(block, handler, finalizer),
            Node::ExportDeclaration { declaration } => self.statement(declaration),
            Node::Namespace { body, flags, .. } if flags.contains(Flags::DECLARE) => self.computed_members(body),
            Node::ExportDefault { flags, .. } | Node::ExportAssignment { flags, .. }
                if flags.contains(Flags::DECLARE) => {}
            Node::ExportDefault { value, .. } if self.symbol_declared_by(self.site(value)).is_some() => {
                self.statement(value)
            }
            Node::ExportDefault { value, .. } | Node::ExportAssignment { value, .. } => self.export(value),
            Node::Namespace { body, .. } => {
                self.hoist_vars(node);
                self.block(node, body);
            }
            Node::Class { .. } | Node::Interface { .. } => self.class_declaration(node),

            Node::Function { name: Some(name), .. } => {
                let is_assigned = |symbol| self.bindings.symbol(symbol).flags.contains(SymbolFlags::REASSIGNED);
                if self.bindings.symbol_of(name).is_some_and(is_assigned) {
                    self.unsupported(name, "assigning to a declared function")
                }
            }
            Node::Empty
            | Node::TypeAlias { .. }
            | Node::Enum { .. }
            | Node::Import { .. }
            | Node::ExportList { .. }
            | Node::ExportAll { .. }
            | Node::OpaqueType { .. } => {}
            _ => self.unsupported(node, "this statement"),
        }
    }

    pub(super) fn export(&mut self, expression: NodeId) {
        let value = self.expression(expression);
        self.expose(&value, expression);
    }

    /// Where a path ends that starts in this state.
    pub(super) fn continuing(&mut self, state: State, statement: Option<NodeId>) -> State {
        self.state = state;
        if let Some(statement) = statement.filter(|_| !self.state.is_dead()) {
            self.statement(statement);
        }
        self.state.clone()
    }

    pub(super) fn breakable(&mut self, node: NodeId, work: impl FnOnce(&mut Self)) {
        self.frame.targets.push(Target { node, breaks: Vec::new(), continues: Vec::new() });
        work(self);
        let mut exits = self.frame.targets.pop().map_or(Vec::new(), |target| target.breaks);
        exits.insert(0, self.state.clone());
        self.join(exits);
    }

    fn jump(&mut self, node: NodeId, label: Option<NodeId>) {
        let (tree, is_break) = (self.tree, matches!(self.tree[node], Node::Break { .. }));
        let name = label.and_then(|label| tree.name(label));
        let is_loop = |it: &Target| !matches!(tree[it.node], Node::Labeled { .. } | Node::Switch { .. });
        let targets = &mut self.frame.targets;
        let found = match name {
            Some(_) => targets
                .iter()
                .rposition(|it| matches!(tree[it.node], Node::Labeled { label, .. } if tree.name(label) == name)),
            None => {
                targets.iter().rposition(|it| is_loop(it) || (is_break && matches!(tree[it.node], Node::Switch { .. })))
            }
        };
        match found.and_then(|index| targets[index..].iter_mut().find(|it| is_break || is_loop(it))) {
            Some(target) if is_break => target.breaks.push(self.state.clone()),
            Some(target) => target.continues.push(self.state.clone()),
            None => self.unsupported(node, "this jump"),
        }
        self.assume(Term::FALSE);
    }

    fn switch(&mut self, node: NodeId, subject: NodeId, cases: List) {
        let subject = self.expression(subject);
        let mut entries = Vec::new();
        for &case in self.tree.list(cases) {
            let Node::Case { test, body } = self.tree[case] else { continue };
            let is_it = test.map(|test| {
                let label = self.expression(test);
                self.strictly_equal(&subject, &label)
            });
            entries.push((case, is_it.map(|is_it| self.state.assuming(is_it)), body));
            self.assume(!is_it.unwrap_or(Term::FALSE));
        }
        let mut unmatched = Some(self.state.clone());
        self.assume(Term::FALSE);
        self.breakable(node, |this| {
            for (case, entry, body) in entries {
                this.join(entry.or_else(|| unmatched.take()).into_iter().chain([this.state.clone()]).collect());
                this.block(case, body);
            }
            this.join(unmatched.into_iter().chain([this.state.clone()]).collect());
        });
        self.leave_scope(node);
    }
}
