//! Loops, walked once: each variable that a loop may change gets a value at its head, which is settled at its end.

use smallvec::SmallVec;

use super::Tracer;
use super::conditions::Fork;
use super::graph::Traits;
use super::keys::{KeyId, Stability};
use super::state::State;
use super::statements::Target;
use crate::bind::symbols::within;
use crate::bind::{Predicate, Value, ValueId};
use crate::source::Span;
use crate::syntax::{Node, NodeId};

struct Head {
    key: KeyId,
    entry: ValueId,
    value: ValueId,
}

struct OpenLoop {
    node: NodeId,
    heads: SmallVec<[Head; 4]>,
    at_head: State,
    first_jump: usize,
    outer_breakable: Option<NodeId>,
    outer_loop: Option<NodeId>,
}

impl Tracer<'_> {
    pub(super) fn while_loop(&mut self, node: NodeId, test: Option<NodeId>, update: Option<NodeId>, body: NodeId) {
        let open = self.open_loop(node, test.or(update).unwrap_or(body));
        let fork = self.loop_test(test);
        self.state = fork.yes;
        self.loop_body(&open, body);
        if let Some(update) = update {
            self.expression(update);
        }
        self.close_loop(open, fork.no);
    }

    pub(super) fn do_while_loop(&mut self, node: NodeId, body: NodeId, test: NodeId) {
        let open = self.open_loop(node, body);
        self.loop_body(&open, body);
        let fork = self.loop_test(Some(test));
        self.state = fork.yes;
        self.close_loop(open, fork.no);
    }

    pub(super) fn each_loop(&mut self, node: NodeId, target: NodeId, source: NodeId, body: NodeId) {
        let tree = self.tree;
        self.expression(source);
        // The body of a `for…in` never runs for null or undefined.
        let mut skipped = State::DEAD;
        if matches!(tree[node], Node::ForIn { .. }) {
            let fork = self.refine(source, Predicate::Nullish);
            (self.state, skipped) = (fork.no, fork.yes);
        }
        let open = self.open_loop(node, target);
        if let Node::Variables { declarators, .. } = tree[target] {
            for &declarator in tree.list(declarators) {
                if let Node::Declarator { pattern, annotation, .. } = tree[declarator] {
                    self.optional_types(annotation);
                    self.pattern(pattern, None);
                }
            }
        } else {
            self.pattern(target, None);
        }
        self.loop_body(&open, body);
        let exhausted = open.at_head;
        self.close_loop(open, exhausted);
        self.join_with(skipped);
    }

    fn loop_test(&mut self, test: Option<NodeId>) -> Fork {
        let mut fork = match test {
            Some(test) => self.test(test),
            None => self.either_way(),
        };
        // Flow takes even `while (true)` to end by itself.
        let is_endless = test.is_none_or(|test| match self.tree[test] {
            Node::Boolean { value } => value,
            Node::Number { value } => value.get() != 0.0,
            _ => false,
        });
        if is_endless && !self.follows_flow() {
            fork.no = State::DEAD;
        }
        fork
    }

    fn loop_body(&mut self, open: &OpenLoop, body: NodeId) {
        self.statement(body);
        self.land(open.first_jump, Target::Continue(open.node));
    }

    /// `first` is the first part of the loop that is repeated.
    fn open_loop(&mut self, node: NodeId, first: NodeId) -> OpenLoop {
        let mut heads = SmallVec::new();
        let Self { tables, graph, state, .. } = self;
        *state.table_mut(Stability::Shared) = tables.map(state.table(Stability::Shared), |key, entry| {
            if graph.has(entry, Traits::ERASED) {
                return Some(entry);
            }
            let value = graph.open_head(entry);
            heads.push(Head { key, entry, value });
            Some(value)
        });
        let before = self.state;
        let repeated = Span::new(self.tree.span(first).start, self.tree.span(node).end);
        for &(_, target) in within(&self.bindings.landmarks.assignments, repeated) {
            let Some(key) = self.find_key(target) else { continue };
            if !self.state.table(Stability::Path).is_empty() && self.may_repeat_after(target, node) {
                self.forget_paths_through(key);
            }
            if self.keys.stability(key) == Stability::Path || self.keys.stability(key) == Stability::Shared {
                continue;
            }
            if let Some(entry) = self.current(key).filter(|&entry| Some(entry) == self.value_in(&before, key)) {
                let value = self.keys.symbol(key).map(|_| self.graph.open_head(entry));
                heads.extend(value.map(|value| Head { key, entry, value }));
                self.put(key, value);
            }
        }
        self.frame.branch_depth += 1;
        OpenLoop {
            node,
            heads,
            at_head: self.state,
            first_jump: self.frame.jumps.len(),
            outer_breakable: self.frame.breakable.replace(node),
            outer_loop: self.frame.innermost_loop.replace(node),
        }
    }

    /// False for a write in a closure, or in a block that ends by leaving the loop.
    fn may_repeat_after(&self, write: NodeId, the_loop: NodeId) -> bool {
        let tree = self.tree;
        let mut breaks = false;
        for ancestor in self.climber.above_chains(write).take_while(|&ancestor| ancestor != the_loop) {
            match tree[ancestor] {
                Node::Function { .. } => return false,
                Node::Block { body } | Node::Case { body, .. } => {
                    match tree.list(body).last().map(|&last| tree[last]) {
                        Some(Node::Return { .. } | Node::Throw { .. }) if !breaks => return false,
                        Some(Node::Break { label: None }) => breaks = true,
                        Some(Node::Continue { .. }) if !breaks => return true,
                        _ => {}
                    }
                }
                Node::Switch { .. }
                | Node::While { .. }
                | Node::DoWhile { .. }
                | Node::For { .. }
                | Node::ForIn { .. }
                | Node::ForOf { .. } => breaks = false,
                _ => {}
            }
        }
        !breaks
    }

    /// The current state is the one that goes round again, and `ended` the one in which the loop stops by itself.
    fn close_loop(&mut self, open: OpenLoop, ended: State) {
        let back = std::mem::replace(&mut self.state, ended);
        self.frame.branch_depth -= 1;
        (self.frame.breakable, self.frame.innermost_loop) = (open.outer_breakable, open.outer_loop);
        if back.is_live {
            self.forget_paths_lost(open.at_head, back);
        }
        self.land(open.first_jump, Target::Break(open.node));
        for head in open.heads {
            self.settle(head, back);
        }
    }

    /// A path that a call in the body undoes is still known at the head, as in Flow, but not after the loop.
    fn forget_paths_lost(&mut self, at_head: State, back: State) {
        let mut lost: SmallVec<[(KeyId, ValueId); 4]> = SmallVec::new();
        self.tables.compare(at_head.table(Stability::Path), back.table(Stability::Path), |key, before, after| {
            if let (Some(before), None) = (before, after) {
                lost.push((key, before));
            }
        });
        for (key, before) in lost {
            if self.current(key) == Some(before) {
                self.put(key, None);
            }
        }
    }

    fn settle(&mut self, Head { key, entry, value: head }: Head, back: State) {
        let Some(symbol) = self.keys.symbol(key) else { return };
        let returning = self.value_in(&back, key);
        let is_unchanged = !back.is_live || returning.is_some_and(|value| self.graph.origin(value) == head);
        let after = if is_unchanged {
            self.graph.settle_unchanged(head, entry);
            Some(entry)
        } else if self.follows_flow() {
            let erased = self.graph.erase(entry, symbol);
            self.graph.settle_head(head, erased.map_or(Value::General(symbol), |erased| self.graph.value(erased)));
            erased
        } else {
            let back = returning.unwrap_or_else(|| self.general(symbol));
            self.graph.settle_head(head, Value::LoopHead { entry, back });
            Some(head)
        };
        if self.current(key) == Some(head) {
            self.put(key, after);
        }
    }
}
