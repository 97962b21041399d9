//! Statements: their order, the jumps between them, and `try`.

use smallvec::SmallVec;

use super::Tracer;
use super::gathering::Gathered;
use super::keys::Stability;
use super::state::{Difference, State};
use super::table::Table;
use super::unreachable::{ends_evidently, report_unreachable};
use crate::bind::declare::unwrap_declaration;
use crate::syntax::{Flags, List, Node, NodeId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Target {
    Break(NodeId),
    Continue(NodeId),
    Throw,
    Return,
}

/// A state on its way to a statement that the walk has not finished.
#[derive(Clone, Copy)]
pub(super) struct Jump {
    pub target: Target,
    state: State,
}

/// What some code did to a state, so that it can be done to a narrower one without walking the code again.
pub(super) struct Effect {
    changes: SmallVec<[Difference; 8]>,
    call: Option<NodeId>,
    is_fatal: bool,
}

impl Tracer<'_> {
    pub(super) fn statements(&mut self, statements: List) {
        let hoisted_view = self.state.table(Stability::Constant);
        let mut may_report = self.state.is_live && self.follows_flow();
        let mut is_reported = false;
        let statements = self.tree.list(statements);
        for &statement in statements {
            let declaration = unwrap_declaration(self.tree, statement);
            match self.tree[declaration] {
                // It can be called from anywhere in the block, so it sees only what held at the block's start.
                Node::Function { flags, .. } if flags.contains(Flags::DECLARATION) => {
                    self.function(declaration, hoisted_view);
                }
                _ => {
                    if is_reported {
                        report_unreachable(self.tree, statement, &mut self.diagnostics);
                    }
                    self.statement(statement);
                    if may_report && !self.state.is_live && statements.last() != Some(&statement) {
                        is_reported = ends_evidently(self.tree, self.bindings, statement);
                        may_report = false;
                    }
                }
            }
        }
    }

    pub(super) fn statement(&mut self, node: NodeId) {
        if !self.state.is_live {
            self.out.unreachable.insert(node);
        }
        let tree = self.tree;
        match tree[node] {
            Node::ExpressionStatement { expression } => self.expression_statement(expression),
            Node::Variables { declarators, flags } => self.declarations(declarators, flags),
            Node::Block { body } => self.statements(body),
            Node::If { test, consequent, alternate } => self.branch(test, consequent, alternate, Self::statement),
            Node::Return { argument } => self.return_statement(node, argument),
            Node::Throw { argument } => {
                self.expression(argument);
                self.throw();
            }
            Node::Break { label } => {
                let target = label.map_or(self.frame.breakable, |label| self.labeled(label));
                self.jump_to(target.map(Target::Break));
            }
            Node::Continue { label } => {
                let target = label.map_or(self.frame.innermost_loop, |label| self.labeled(label));
                self.jump_to(target.map(|statement| Target::Continue(unwrap_declaration(tree, statement))));
            }
            Node::Labeled { body, .. } => {
                let first_jump = self.frame.jumps.len();
                self.frame.labels.push(node);
                self.statement(body);
                self.frame.labels.pop();
                self.land(first_jump, Target::Break(node));
            }
            Node::While { test, body } => self.while_loop(node, Some(test), None, body),
            Node::For { init, test, update, body } => {
                if let Some(init) = init {
                    self.statement(init);
                }
                self.while_loop(node, test, update, body);
            }
            Node::DoWhile { body, test } => self.do_while_loop(node, body, test),
            Node::ForIn { target, source, body } | Node::ForOf { target, source, body, .. } => {
                self.each_loop(node, target, source, body);
            }
            Node::Switch { subject, cases } => self.switch(node, subject, cases),
            Node::Try { block, handler, finalizer } => self.try_statement(block, handler, finalizer),
            Node::With { object, body } => {
                self.expression(object);
                self.statement(body);
            }
            Node::Program { body } | Node::Namespace { body, .. } => {
                self.hoist_vars(node);
                self.statements(body);
            }

            Node::TypeAlias { .. } | Node::OpaqueType { .. } | Node::Interface { .. } => self.declared_types(node),
            Node::Enum { name, members, .. } => {
                self.initialize(name);
                tree.list(members).iter().for_each(|&member| self.expression(member));
            }
            Node::Import { specifiers, .. } => {
                for &specifier in tree.list(specifiers) {
                    if let Node::ImportSpecifier { local, .. } = tree[specifier] {
                        self.initialize(local);
                    }
                }
            }
            Node::ImportAlias { local, .. } => self.initialize(local),
            // An export follows its variable, so no one value reaches it.
            Node::ExportList { specifiers, source: None } if self.follows_flow() => {
                for &specifier in tree.list(specifiers) {
                    if let Node::ExportSpecifier { local, flags, .. } = tree[specifier]
                        && !flags.intersects(Flags::TYPE | Flags::DECLARE)
                    {
                        self.check_declared(local);
                    }
                }
            }
            Node::ExportList { .. } | Node::ExportAll { .. } => {}
            Node::ExportDeclaration { declaration } => self.statement(declaration),
            Node::ExportDefault { value, flags } | Node::ExportAssignment { value, flags } => {
                if flags.contains(Flags::DECLARE) { self.types(value) } else { self.statement(value) }
            }
            _ => self.expression(node),
        }
    }

    fn labeled(&self, label: NodeId) -> Option<NodeId> {
        let tree = self.tree;
        self.frame.labels.iter().copied().rfind(|&statement| match tree[statement] {
            Node::Labeled { label: own, .. } => tree.name(own) == tree.name(label),
            _ => false,
        })
    }

    /// A jump without a target is a syntax error, and goes nowhere.
    pub(super) fn jump_to(&mut self, target: Option<Target>) {
        let Some(target) = target else { return };
        let state = std::mem::replace(&mut self.state, State::DEAD);
        let leaves_function = matches!(target, Target::Throw | Target::Return);
        if state.is_live && (!leaves_function || self.frame.try_depth > 0) {
            self.frame.jumps.push(Jump { target, state });
        }
    }

    pub(super) fn throw(&mut self) {
        self.jump_to(Some(Target::Throw));
    }

    /// Joins the jumps to a target into the current state. The latest comes first, as it is the narrowest.
    pub(super) fn land(&mut self, first_jump: usize, target: Target) {
        let arrived: SmallVec<[Jump; 4]> =
            self.frame.jumps.extract_if(first_jump.., |jump| jump.target == target).collect();
        let states = std::iter::once(self.state).chain(arrived.into_iter().rev().map(|jump| jump.state));
        self.state = self.gather(states, Gathered::First);
    }

    fn try_statement(&mut self, block: NodeId, handler: Option<NodeId>, finalizer: Option<NodeId>) {
        let (entry, first_jump) = (self.state, self.frame.jumps.len());
        let outer_start = self.frame.try_start;
        self.frame.try_start = outer_start.or(Some(self.frame.last_call));
        self.frame.try_depth += 1;
        self.statement(block);
        self.frame.try_start = outer_start;

        // As in Flow, an exception is taken to come from the block's start, its end or a `throw`.
        let mut completed = self.state;
        self.state = self.join(entry, completed);
        let mut thrown = self.state;
        if let Some(Node::Catch { pattern, annotation, body }) = handler.map(|handler| self.tree[handler]) {
            self.land(first_jump, Target::Throw);
            thrown = self.state;
            self.optional_types(annotation);
            self.conditionally(|tracer| {
                if let Some(pattern) = pattern {
                    tracer.pattern(pattern, None);
                }
                tracer.statement(body);
            });
            completed = self.join(completed, self.state);
        }
        self.frame.try_depth -= 1;
        self.state = match finalizer {
            Some(finalizer) => self.finally(finalizer, completed, thrown, first_jump),
            None => completed,
        };
        if self.frame.try_depth == 0 {
            let leaves_function = |jump: &mut Jump| matches!(jump.target, Target::Throw | Target::Return);
            self.frame.jumps.extract_if(first_jump.., leaves_function).for_each(drop);
        }
    }

    /// Walks a `finally` once, for every way into it, and then does what it did to each way out.
    fn finally(&mut self, block: NodeId, completed: State, thrown: State, first_jump: usize) -> State {
        let passing = first_jump..self.frame.jumps.len();
        self.state = self.join(completed, thrown);
        passing.clone().for_each(|index| self.join_with(self.frame.jumps[index].state));
        let (before, last_call) = (self.state, self.frame.last_call);
        self.statement(block);
        let effect = self.effect_since(before, last_call);
        for index in passing {
            self.frame.jumps[index].state = self.replay(&effect, self.frame.jumps[index].state);
        }
        self.replay(&effect, completed)
    }

    pub(super) fn effect_since(&mut self, before: State, last_call: Option<NodeId>) -> Effect {
        let after = self.state;
        Effect {
            changes: self.differences(&before, &after),
            call: self.frame.last_call.filter(|_| self.frame.last_call != last_call),
            is_fatal: !after.is_live,
        }
    }

    pub(super) fn replay(&mut self, effect: &Effect, state: State) -> State {
        if effect.is_fatal {
            return State::DEAD;
        }
        let outer = std::mem::replace(&mut self.state, state);
        if effect.call.is_some() && self.follows_flow() {
            *self.state.table_mut(Stability::Path) = Table::EMPTY;
            self.erase_all(Stability::Shared);
        }
        for &(key, before, after) in &effect.changes {
            let is_only_refined = after.is_some_and(|after| match before {
                Some(before) => self.graph.origin(before) == self.graph.origin(after),
                None => self.graph.is_blank(self.graph.origin(after)),
            });
            let value = match (after, self.current(key)) {
                (Some(after), Some(own)) if is_only_refined => self.graph.graft(after, before, own).or(Some(own)),
                _ => after,
            };
            if !is_only_refined && self.keys.stability(key) != Stability::Path {
                self.forget_paths_through(key);
            }
            self.put(key, value);
        }
        std::mem::replace(&mut self.state, outer)
    }
}
