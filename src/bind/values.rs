//! The result of tracing: for each read, a small graph of the writes that reach it and the tests passed on the way.
//!
//! This is the paper's flow-sensitive environment, with nodes in place of types. As it needs no types, the checker can
//! ask for any expression's type in any order.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::SymbolId;
use crate::source::Name;
use crate::syntax::{NodeId, NodeMap};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ValueId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PredicateId(pub u32);

/// When calls and loops undo what is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Invalidation {
    /// Flow's rule, decided here: a call forgets every property and every variable that some closure assigns, and a
    /// loop forgets what it changes.
    Syntactic,
    /// The papers' rule, decided by the solver, through `AfterCall` and `LoopHead`.
    ByEffect,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    /// No path reaches the read.
    Unreachable,
    /// Anything that the variable may ever hold (the paper's erasure).
    General(SymbolId),
    /// Declared and not yet assigned, so `undefined`.
    Uninitialized(SymbolId),
    /// Read before its declaration. The error is already reported.
    Undeclared(SymbolId),
    /// What was written to this `Binding`, `Identifier`, `Member` or `Index`.
    Write(NodeId),
    /// The type that this expression had, before any test of it: the start for a property path, `this` or a global.
    /// For a property pattern or a path that was only tested through `?.`, it is that `Property` or link, without the
    /// `undefined` of a short circuit. For a whole pattern it is what the pattern takes apart.
    Read(NodeId),
    Join(ValueId, ValueId),
    /// The part of `value` for which the predicate is `holds`.
    Refined {
        value: ValueId,
        predicate: PredicateId,
        holds: bool,
    },
    /// What enters a loop, and what comes round again. `back` may lead to this value.
    LoopHead {
        entry: ValueId,
        back: ValueId,
    },
    /// `value`, unless the effect of `call` includes `symbol` (the paper's havoc). `call` may be an `await` or `yield`.
    AfterCall {
        value: ValueId,
        call: NodeId,
        symbol: SymbolId,
    },
    /// What a destructured `Binding` holds, given tests of the names beside it: its part of `source`. That is the value
    /// which its pattern takes apart, refined by `Property` predicates and starting from `Read` of the pattern.
    Sibling {
        binding: NodeId,
        source: ValueId,
    },
}

/// A run-time test of an implied subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Predicate {
    Truthy,
    /// `== null`, and the test made by `?.` and `??`.
    Nullish,
    Null,
    Undefined,
    TypeOf(Name),
    /// `===` with this expression.
    Equals(NodeId),
    /// `instanceof` this expression.
    InstanceOf(NodeId),
    IsArray,
    /// `"key" in subject`.
    HasKey(Name),
    /// A test of the subject's property: tag fields, `if (x.f)`, `typeof x.f`. An index has its decimal name.
    /// With `optional` the property was read through `?.`, so it is `undefined` for a nullish subject.
    Property {
        name: Name,
        test: PredicateId,
        optional: bool,
    },
    /// The subject is this argument of a call whose callee may be a type guard; with no index, its receiver.
    Guard {
        call: NodeId,
        argument: Option<u32>,
    },
    /// The subject matches this pattern of a `match`.
    Matches(NodeId),
    /// What a call that is a statement shows, if the type of its callee says that it does.
    Claimed {
        call: NodeId,
        claim: Claim,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    /// The call asserts its first argument, which makes this test.
    Condition(PredicateId),
    /// The call asserts that the subject, its argument at this position, has a type.
    Argument(u32),
    /// Nothing passes if the call never returns.
    Returns,
}

/// How control leaves a function, as ranges of `Values::exit_nodes`.
#[derive(Clone, Debug)]
pub(super) struct Exits {
    pub returns: Range<usize>,
    pub yields: Range<usize>,
    pub falls_through: Option<Range<usize>>,
}

#[derive(Debug, Default)]
pub struct Values {
    pub(super) values: Vec<Value>,
    pub(super) predicates: Vec<Predicate>,
    /// One more than the value that reaches each read, and zero for none.
    pub(super) reads: NodeMap<u32>,
    pub(super) remaining: FxHashMap<NodeId, ValueId>,
    pub(super) exits: FxHashMap<NodeId, Exits>,
    pub(super) exit_nodes: Vec<NodeId>,
    pub(super) guard_outcomes: FxHashMap<NodeId, (ValueId, ValueId)>,
    pub(super) unreachable: FxHashSet<NodeId>,
    pub(super) indirect: FxHashSet<ValueId>,
    pub(super) conditional_calls: NodeMap<bool>,
}

impl Values {
    pub fn value(&self, id: ValueId) -> Value {
        self.values[id.0 as usize]
    }

    pub fn predicate(&self, id: PredicateId) -> Predicate {
        self.predicates[id.0 as usize]
    }

    /// Whether a value comes from a test that Flow does not follow, such as a condition kept in a constant.
    pub fn is_indirect(&self, id: ValueId) -> bool {
        self.indirect.contains(&id)
    }

    pub fn value_count(&self) -> usize {
        self.values.len()
    }

    /// What reaches a read: an `Identifier` (in `typeof` types and as the target of `+=` or `++` too), `This`, a
    /// `Member` or `Index` path, or a `Property` of a pattern that destructures a path. None when nothing is known.
    pub fn reaching(&self, read: NodeId) -> Option<ValueId> {
        self.reads[read].checked_sub(1).map(ValueId)
    }

    /// What a `Switch`'s subject is when no case matches, and what a `Match`'s is on entering a `MatchArm` (before its
    /// pattern is tested) or after the last arm (ask with the `Match`). It starts from what reaches the
    /// subject, or else from `Read` of it. For `switch (typeof x)` the subject is `x`.
    pub fn remaining(&self, node: NodeId) -> Option<ValueId> {
        self.remaining.get(&node).copied()
    }

    /// The `Return` statements of a function, in source order.
    pub fn returns(&self, function: NodeId) -> &[NodeId] {
        self.exits.get(&function).map_or(&[], |exits| &self.exit_nodes[exits.returns.clone()])
    }

    /// The `Yield` expressions of a generator, in source order.
    pub fn yields(&self, function: NodeId) -> &[NodeId] {
        self.exits.get(&function).map_or(&[], |exits| &self.exit_nodes[exits.yields.clone()])
    }

    /// None when no path runs off the function's end. Otherwise the `Switch`es without a default that would each have
    /// to be exhaustive for that to hold; empty when some path runs off the end regardless.
    pub fn falls_through(&self, function: NodeId) -> Option<&[NodeId]> {
        Some(&self.exit_nodes[self.exits.get(&function)?.falls_through.clone()?])
    }

    /// For a function with a type guard, or a one-parameter arrow that may be inferred as one: its guarded parameter
    /// where the returned expression (a `Return`'s argument or an expression body) is true, and where it is false.
    pub fn guard_outcomes(&self, returned: NodeId) -> Option<(ValueId, ValueId)> {
        self.guard_outcomes.get(&returned).copied()
    }

    /// False for a statement that no path reaches.
    pub fn is_reachable(&self, statement: NodeId) -> bool {
        !self.unreachable.contains(&statement)
    }

    /// Whether a `Call` is made exactly once on every run of its function that does not throw: the rule for hooks.
    pub fn is_unconditional(&self, call: NodeId) -> bool {
        !self.conditional_calls[call]
    }
}
