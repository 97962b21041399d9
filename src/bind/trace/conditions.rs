//! Tests: what is known where an expression is truthy, and where it is not.

use smallvec::SmallVec;

use super::Tracer;
use super::gathering::Gathered;
use super::graph::outcome_for_undefined;
use super::keys::KeyId;
use super::state::State;
use crate::bind::{Predicate, PredicateId, SymbolKind};
use crate::source::names;
use crate::syntax::{BinaryOp, Flags, List, LogicalOp, Node, NodeId, UnaryOp};

/// The states in which a test passed and failed.
#[derive(Clone, Copy)]
pub(super) struct Fork {
    pub yes: State,
    pub no: State,
}

impl Fork {
    pub fn negated(self) -> Self {
        Self { yes: self.no, no: self.yes }
    }
}

/// An evaluated expression that a comparison may refine.
#[derive(Clone, Copy)]
pub(super) struct Operand {
    /// Without the `typeof`, if it has one.
    pub node: NodeId,
    pub is_typeof: bool,
    /// The state in which it is an optional chain that was cut short.
    pub skipped: State,
}

impl Tracer<'_> {
    /// A fork that tells nothing.
    pub(super) fn either_way(&self) -> Fork {
        Fork { yes: self.state, no: self.state }
    }

    /// Evaluates an `if` or a `?:` and those that are chained to it. `visit` walks the arms.
    pub(super) fn branch(
        &mut self,
        test: NodeId,
        mut yes: NodeId,
        mut no: Option<NodeId>,
        visit: fn(&mut Self, NodeId),
    ) {
        let mut fork = self.test(test);
        let mut ends = SmallVec::<[State; 2]>::new();
        self.frame.branch_depth += 1;
        loop {
            self.state = fork.yes;
            visit(self, yes);
            self.claim_return(yes, fork.no);
            let after_yes = std::mem::replace(&mut self.state, fork.no);
            ends.push(after_yes);
            let Some(other) = no else { break };
            let test;
            (test, yes, no) = match self.tree[other] {
                Node::If { test, consequent, alternate } if fork.no.is_live => (test, consequent, alternate),
                Node::Conditional { test, consequent, alternate } => (test, consequent, Some(alternate)),
                _ => {
                    visit(self, other);
                    break self.claim_return(other, after_yes);
                }
            };
            fork = self.test(test);
        }
        self.frame.branch_depth -= 1;
        self.state = self.gather(std::iter::once(self.state).chain(ends.into_iter().rev()), Gathered::Last);
    }

    /// Evaluates a condition. The caller picks the next state from the result.
    pub(super) fn test(&mut self, node: NodeId) -> Fork {
        let tree = self.tree;
        match tree[node] {
            Node::Unary { op: UnaryOp::Not, argument } => self.test(argument).negated(),
            Node::Logical { op: LogicalOp::Coalesce, left, right } => {
                self.indirectly(|tracer| tracer.coalescing(left, right))
            }
            Node::Logical { op, .. } => self.logical(op, node),
            Node::Conditional { test, consequent, alternate } => {
                let fork = self.test(test);
                self.indirectly(|tracer| {
                    let (first, second) =
                        (tracer.test_from(fork.yes, consequent), tracer.test_from(fork.no, alternate));
                    tracer.join_forks(first, second)
                })
            }
            Node::Sequence { expressions } => {
                let Some((&last, others)) = tree.list(expressions).split_last() else { return self.either_way() };
                others.iter().for_each(|&other| self.expression(other));
                self.test(last)
            }
            Node::Binary { op, left, right } => self.comparison(op, left, right),
            Node::Call { callee, args, .. } if !self.is_invariant(callee) => self.call_test(node, callee, args),
            Node::Identifier { .. } => {
                let fork = self.test_with(node, Predicate::Truthy);
                self.indirectly(|tracer| tracer.recall_condition(node, fork))
            }
            _ => self.test_with(node, Predicate::Truthy),
        }
    }

    /// Evaluates a condition that is reached only in some runs.
    pub(super) fn test_from(&mut self, state: State, node: NodeId) -> Fork {
        self.state = state;
        self.conditionally(|tracer| tracer.test(node))
    }

    /// Marks the values that a step makes as known to us and not to Flow.
    pub(super) fn indirectly<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> T {
        let first = self.graph.next_id();
        let result = step(self);
        self.out.indirect.extend((first..self.graph.next_id()).map(crate::bind::ValueId));
        result
    }

    fn join_forks(&mut self, first: Fork, second: Fork) -> Fork {
        Fork { yes: self.join(first.yes, second.yes), no: self.join(first.no, second.no) }
    }

    /// A whole chain of `&&` or of `||`.
    fn logical(&mut self, op: LogicalOp, mut first: NodeId) -> Fork {
        let mut later = SmallVec::<[NodeId; 4]>::new();
        while let Node::Logical { op: own, left, right } = self.tree[first]
            && own == op
        {
            later.push(right);
            first = left;
        }
        // `||` is `&&` with every outcome reversed.
        let as_and = |fork: Fork| if op == LogicalOp::And { fork } else { fork.negated() };
        let Fork { yes: mut goes_on, no } = as_and(self.test(first));
        let mut stops = SmallVec::<[State; 4]>::from_slice(&[no]);
        for operand in later.into_iter().rev() {
            let fork = as_and(self.test_from(goes_on, operand));
            goes_on = fork.yes;
            stops.push(fork.no);
        }
        as_and(Fork { yes: goes_on, no: self.gather(stops, Gathered::First) })
    }

    fn coalescing(&mut self, left: NodeId, right: NodeId) -> Fork {
        let nullish = self.test_with(left, Predicate::Nullish);
        self.state = nullish.no;
        let settled = self.refine(left, Predicate::Truthy);
        let mut rest = self.test_from(nullish.yes, right);
        // In `a?.b ?? false` the default decides one way only.
        if let Node::Boolean { value } = self.tree[right] {
            *(if value { &mut rest.no } else { &mut rest.yes }) = State::DEAD;
        }
        self.join_forks(settled, rest)
    }

    /// Evaluates an expression and tests its value.
    pub(super) fn test_with(&mut self, node: NodeId, predicate: Predicate) -> Fork {
        let skipped = self.link(node, true);
        self.apply(Operand { node, is_typeof: false, skipped }, predicate)
    }

    pub(super) fn operand(&mut self, node: NodeId) -> Operand {
        let (node, is_typeof) = match self.tree[node] {
            Node::Unary { op: UnaryOp::TypeOf, argument } => (argument, true),
            _ => (node, false),
        };
        Operand { node, is_typeof, skipped: self.link(node, true) }
    }

    fn comparison(&mut self, op: BinaryOp, left: NodeId, right: NodeId) -> Fork {
        match op {
            BinaryOp::StrictEqual => self.equality(left, right, true),
            BinaryOp::StrictNotEqual => self.equality(left, right, true).negated(),
            BinaryOp::LooseEqual => self.equality(left, right, false),
            BinaryOp::LooseNotEqual => self.equality(left, right, false).negated(),
            BinaryOp::InstanceOf => {
                let mut subject = Operand { node: left, is_typeof: false, skipped: self.link(left, true) };
                self.evaluate_after(&mut subject, right);
                self.apply(subject, Predicate::InstanceOf(right))
            }
            BinaryOp::In if !matches!(self.tree[left], Node::PrivateName { .. }) => {
                self.expression(left);
                match self.literal_name(left) {
                    Some(name) => self.test_with(right, Predicate::HasKey(name)),
                    None => {
                        self.expression(right);
                        self.either_way()
                    }
                }
            }
            _ => {
                self.expression(left);
                self.expression(right);
                self.either_way()
            }
        }
    }

    /// Evaluates what comes after an operand, which runs whether or not the operand was cut short.
    pub(super) fn evaluate_after(&mut self, operand: &mut Operand, next: NodeId) {
        if !operand.skipped.is_live || self.is_literal(next) {
            return self.expression(next);
        }
        let completed = self.state;
        let both = self.join(completed, operand.skipped);
        self.state = both;
        let last_call = self.frame.last_call;
        self.expression(next);
        let effect = self.effect_since(both, last_call);
        operand.skipped = self.replay(&effect, operand.skipped);
        self.state = self.replay(&effect, completed);
    }

    fn equality(&mut self, left: NodeId, right: NodeId, is_strict: bool) -> Fork {
        let (subject, other) = if self.is_fixed(left) && !self.is_fixed(right) {
            self.expression(left);
            (self.operand(right), left)
        } else {
            let mut subject = self.operand(left);
            self.evaluate_after(&mut subject, right);
            (subject, right)
        };
        let Some(predicate) = self.equality_predicate(&subject, other, is_strict) else {
            self.join_with(subject.skipped);
            return self.either_way();
        };
        let mut fork = self.apply(subject, predicate);
        if predicate == Predicate::Equals(other)
            && matches!(self.tree[other], Node::Identifier { .. })
            && !self.is_fixed(other)
            && let Some(key) = self.make_key(other)
        {
            let mirrored = self.graph.add_predicate(Predicate::Equals(subject.node));
            self.indirectly(|tracer| tracer.refine_key(&mut fork, key, other, mirrored));
        }
        fork
    }

    /// What being equal to `other` says of an operand.
    pub(super) fn equality_predicate(
        &mut self,
        subject: &Operand,
        other: NodeId,
        is_strict: bool,
    ) -> Option<Predicate> {
        if subject.is_typeof {
            let is_text = matches!(self.tree[other], Node::String { .. } | Node::Template { .. });
            return self.literal_name(other).filter(|_| is_text).map(Predicate::TypeOf);
        }
        match self.tree[other] {
            Node::Null => Some(if is_strict { Predicate::Null } else { Predicate::Nullish }),
            _ if self.is_undefined(other) => Some(if is_strict { Predicate::Undefined } else { Predicate::Nullish }),
            _ => (is_strict || self.is_literal(other)).then_some(Predicate::Equals(other)),
        }
    }

    pub(super) fn is_undefined(&self, node: NodeId) -> bool {
        match self.tree[node] {
            Node::Identifier { name } => name == names::UNDEFINED && self.bindings.symbol_of(node).is_none(),
            Node::Unary { op, .. } => op == UnaryOp::Void,
            _ => false,
        }
    }

    fn is_literal(&self, node: NodeId) -> bool {
        match self.tree[node] {
            Node::Null | Node::Boolean { .. } | Node::Number { .. } | Node::BigInt { .. } | Node::String { .. } => true,
            Node::Template { parts, .. } => parts.is_empty(),
            Node::Unary { op: UnaryOp::Minus | UnaryOp::Void, argument } => self.is_literal(argument),
            _ => self.is_undefined(node),
        }
    }

    /// A literal, or a name such as `Status.Done`: the side of a comparison that is not worth refining.
    fn is_fixed(&self, node: NodeId) -> bool {
        match self.tree[node] {
            Node::Member { object, .. } => {
                self.kind_of(object).is_some_and(|kind| kind == SymbolKind::Import || is_declared_object(kind))
            }
            _ => self.is_literal(node) || self.kind_of(node).is_some_and(is_declared_object),
        }
    }

    fn kind_of(&self, node: NodeId) -> Option<SymbolKind> {
        self.bindings.symbol_of(node).map(|id| self.bindings.symbol(id).kind)
    }

    fn call_test(&mut self, call: NodeId, callee: NodeId, args: List) -> Fork {
        let args = self.tree.list(args);
        if let &[argument] = args
            && self.is_array_test(callee)
        {
            self.expression(callee);
            return self.test_with(argument, Predicate::IsArray);
        }
        let skipped = self.link(call, true);
        let mut fork = self.either_way();
        let plain_args =
            args.iter().take_while(|&&argument| !matches!(self.tree[argument], Node::Spread { .. })).count();
        let receiver = match self.tree[callee] {
            Node::Member { object, .. } if self.bindings.symbol_of(object).is_some() => Some((object, None)),
            Node::Member { object, .. } if !matches!(self.tree[object], Node::Identifier { .. }) => {
                Some((object, None))
            }
            _ => None,
        };
        for (subject, argument) in args[..plain_args].iter().copied().zip((0..).map(Some)).chain(receiver) {
            if !self.kind_of(subject).is_some_and(is_declared_object)
                && let Some(key) = self.make_key(subject)
            {
                let predicate = self.graph.add_predicate(Predicate::Guard { call, argument });
                self.refine_key(&mut fork, key, subject, predicate);
            }
        }
        Fork { yes: fork.yes, no: self.join(fork.no, skipped) }
    }

    fn is_array_test(&self, callee: NodeId) -> bool {
        matches!(self.tree[callee], Node::Member { object, property, .. }
            if self.tree[object] == Node::Identifier { name: names::ARRAY_CLASS }
                && self.tree.name(property) == Some(names::IS_ARRAY))
    }

    /// Tests an operand, which is `undefined` where it was cut short.
    pub(super) fn apply(&mut self, subject: Operand, predicate: Predicate) -> Fork {
        let completed = self.refine(subject.node, predicate);
        let skipped = self.test_skipped(&subject, predicate);
        self.join_forks(completed, skipped)
    }

    /// The same for just the runs in which the operand was cut short.
    pub(super) fn test_skipped(&mut self, subject: &Operand, predicate: Predicate) -> Fork {
        let mut fork = Fork { yes: subject.skipped, no: subject.skipped };
        let outcome = match predicate {
            _ if !subject.skipped.is_live => return fork,
            Predicate::Equals(other) if self.is_literal(other) => Some(false),
            _ => outcome_for_undefined(predicate),
        };
        match outcome {
            Some(true) => fork.no = State::DEAD,
            Some(false) => fork.yes = State::DEAD,
            None => {
                // Only types tell whether `undefined` passes.
                if let Node::Member { flags, .. } | Node::Index { flags, .. } = self.tree[subject.node]
                    && flags.contains(Flags::OPTIONAL)
                {
                    let test = self.graph.add_predicate(predicate);
                    self.refine_object(&mut fork, subject.node, test, true);
                }
            }
        }
        fork
    }

    /// Forks the current state on a test of an evaluated expression.
    pub(super) fn refine(&mut self, mut subject: NodeId, predicate: Predicate) -> Fork {
        let mut fork = self.either_way();
        if !self.state.is_live {
            return fork;
        }
        loop {
            subject = match self.tree[subject] {
                Node::Assign { target, .. } | Node::LogicalAssign { target, .. } => target,
                Node::NonNull { expression } => expression,
                Node::Sequence { expressions } if !expressions.is_empty() => {
                    self.tree.list(expressions).last().copied().unwrap_or(subject)
                }
                _ => break,
            };
        }
        let Some(key) = self.make_key(subject) else { return fork };
        let test = self.graph.add_predicate(predicate);
        self.refine_key(&mut fork, key, subject, test);
        if !matches!(predicate, Predicate::HasKey(_)) {
            self.refine_object(&mut fork, subject, test, false);
            self.indirectly(|tracer| tracer.refine_sources(&mut fork, subject, test));
        }
        fork
    }

    /// A test of `x.f` is one of `x` too, which may pick the members of a union.
    fn refine_object(&mut self, fork: &mut Fork, access: NodeId, test: PredicateId, optional: bool) {
        if let Some((object, name)) = self.property_access(access)
            && self.tree[object] != Node::Super
            && !self.kind_of(object).is_some_and(is_declared_object)
            && let Some(key) = self.make_key(object)
        {
            let predicate = self.graph.add_predicate(Predicate::Property { name, test, optional });
            self.refine_key(fork, key, object, predicate);
        }
    }

    pub(super) fn refine_key(&mut self, fork: &mut Fork, key: KeyId, read: NodeId, predicate: PredicateId) {
        let where_yes = self.value_to_refine(&fork.yes, key, read);
        let is_same = self.value_in(&fork.yes, key) == self.value_in(&fork.no, key);
        let where_no = if is_same { where_yes } else { self.value_to_refine(&fork.no, key, read) };
        let (passed, failed) =
            (self.graph.refine(where_yes, predicate, true), self.graph.refine(where_no, predicate, false));
        self.put_in(&mut fork.yes, key, Some(passed));
        self.put_in(&mut fork.no, key, Some(failed));
    }
}

/// Such a name is never a union.
fn is_declared_object(kind: SymbolKind) -> bool {
    matches!(kind, SymbolKind::Function | SymbolKind::Class | SymbolKind::Enum | SymbolKind::Namespace)
}
