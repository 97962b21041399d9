//! Calls that may be assertions, or never return. Only the callee's type tells, so what they would show is recorded as
//! a `Claim`, which the checker ignores unless that type bears it out. Flow has neither, so this is for infer mode.

use super::Tracer;
use super::keys::KeyId;
use super::state::State;
use crate::bind::{Claim, Predicate, SymbolKind, Value, ValueId};
use crate::syntax::{Flags, Node, NodeId};

impl Tracer<'_> {
    pub(super) fn expression_statement(&mut self, node: NodeId) {
        let tree = self.tree;
        let Node::Call { callee, args, type_args: None, .. } = tree[node] else { return self.expression(node) };
        let (true, Some((&first, rest))) = (self.may_be_declared(node), tree.list(args).split_first()) else {
            return self.expression(node);
        };
        // A path that is refined keeps the type it was read with, which is too high a price for every call.
        let refines_paths = self.is_named_as_assertion(callee);
        self.expression(callee);
        let is_test = matches!(
            tree[first],
            Node::Identifier { .. } | Node::Binary { .. } | Node::Unary { .. } | Node::Logical { .. }
        );
        if refines_paths || is_test {
            self.claim_condition(node, first, refines_paths);
        } else {
            self.expression(first);
        }
        rest.iter().for_each(|&argument| self.expression(argument));
        self.out.conditional_calls[node] = self.frame.is_conditional();
        self.havoc(node);
        for (position, &argument) in (0..).zip(tree.list(args)) {
            if (refines_paths || self.bindings.symbol_of(argument).is_some())
                && self.state.is_live
                && let Some(key) = self.make_key(argument)
            {
                let state = self.state;
                let value = self.value_to_refine(&state, key, argument);
                let claimed = self.claimed(value, node, Claim::Argument(position), true);
                self.put(key, Some(claimed));
            }
        }
    }

    /// Lets the last call of an `if`'s arm, should it never return, keep the arm's values from what follows.
    pub(super) fn claim_return(&mut self, arm: NodeId, other: State) {
        let mut last = arm;
        while let Node::Block { body } = self.tree[last]
            && let Some(&inner) = self.tree.list(body).last()
        {
            last = inner;
        }
        let Node::ExpressionStatement { expression: call } = self.tree[last] else { return };
        if !self.may_be_declared(call) || !other.is_live {
            return;
        }
        let state = self.state;
        for (key, own, theirs) in self.differences(&state, &other) {
            if let (Some(value), Some(_)) = (own, theirs) {
                let claimed = self.claimed(value, call, Claim::Returns, true);
                self.put(key, Some(claimed));
            }
        }
    }

    /// Evaluates an argument, and claims each test that its being truthy passes.
    fn claim_condition(&mut self, call: NodeId, condition: NodeId, refines_paths: bool) {
        let first_new = self.graph.next_id();
        let fork = self.test(condition);
        self.state = self.join(fork.yes, fork.no);
        let state = self.state;
        for (key, passed, _) in self.differences(&fork.yes, &state) {
            if let Some(passed) = passed.filter(|_| refines_paths || self.keys.symbol(key).is_some()) {
                self.claim_tests(call, key, passed, first_new);
            }
        }
    }

    fn claim_tests(&mut self, call: NodeId, key: KeyId, passed: ValueId, first_new: u32) {
        let (mut value, mut tests) = (passed, Vec::new());
        while let Value::Refined { value: before, predicate, holds } = self.graph.value(value)
            && value.0 >= first_new
        {
            tests.push((predicate, holds));
            value = before;
        }
        if !tests.is_empty() {
            value = self.current(key).unwrap_or(value);
            for (test, holds) in tests.into_iter().rev() {
                value = self.claimed(value, call, Claim::Condition(test), holds);
            }
            self.put(key, Some(value));
        }
    }

    fn claimed(&mut self, value: ValueId, call: NodeId, claim: Claim, holds: bool) -> ValueId {
        let predicate = self.graph.add_predicate(Predicate::Claimed { call, claim });
        self.graph.refine(value, predicate, holds)
    }

    /// A plain call of a name, or a name's member, that is a global, an import, a constant or a function.
    fn may_be_declared(&self, call: NodeId) -> bool {
        let Node::Call { callee, flags, .. } = self.tree[call] else { return false };
        if self.follows_flow() || flags.contains(Flags::IN_CHAIN) || self.is_invariant(callee) {
            return false;
        }
        let root = if let Node::Member { object, .. } = self.tree[callee] { object } else { callee };
        let kind = self.bindings.symbol_of(root).map(|id| self.bindings.symbol(id).kind);
        matches!(self.tree[root], Node::Identifier { .. })
            && matches!(kind, None | Some(SymbolKind::Import | SymbolKind::Const | SymbolKind::Function))
    }

    fn is_named_as_assertion(&self, callee: NodeId) -> bool {
        match self.tree[callee] {
            Node::Member { object, property, .. } => {
                [object, property].iter().any(|&it| self.is_named_as_assertion(it))
            }
            _ => self.tree.name(callee).is_some_and(|name| name.as_str().starts_with("assert")),
        }
    }
}
