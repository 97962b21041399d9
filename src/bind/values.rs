//! The result of tracing: for each read, a small graph of the writes that reach it and the tests passed on the way.
//!
//! This is the paper's flow-sensitive environment, with nodes in place of types. As it needs no types, the checker can
//! ask for any expression's type in any order.

use super::{Bindings, SymbolId};
use crate::diagnostic::Diagnostic;
use crate::source::Name;
use crate::syntax::{NodeId, Tree};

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
    /// For a property pattern or a path that was only tested through `?.`, it is that `Property` or link.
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
}

#[derive(Debug, Default)]
pub struct Values {
    values: Vec<Value>,
    predicates: Vec<Predicate>,
}

impl Values {
    pub fn value(&self, id: ValueId) -> Value {
        self.values[id.0 as usize]
    }

    pub fn predicate(&self, id: PredicateId) -> Predicate {
        self.predicates[id.0 as usize]
    }

    pub fn value_count(&self) -> usize {
        self.values.len()
    }

    /// What reaches a read: an `Identifier` (in `typeof` types and as the target of `+=` or `++` too), `This`, a
    /// `Member` or `Index` path, or a `Property` of a pattern that destructures a path. None when nothing is known.
    pub fn reaching(&self, _read: NodeId) -> Option<ValueId> {
        todo!()
    }

    /// What a `Switch`'s subject is when no case matches, and what a `Match`'s is on entering a `MatchArm` (before its
    /// pattern is tested) or after the last arm (ask with the `Match`). It starts from `Read` of the subject.
    pub fn remaining(&self, _node: NodeId) -> Option<ValueId> {
        todo!()
    }

    /// The `Return` statements of a function, in source order.
    pub fn returns(&self, _function: NodeId) -> &[NodeId] {
        todo!()
    }

    /// The `Yield` expressions of a generator, in source order.
    pub fn yields(&self, _function: NodeId) -> &[NodeId] {
        todo!()
    }

    /// None when no path runs off the function's end. Otherwise the `Switch`es without a default that would each have
    /// to be exhaustive for that to hold; empty when some path runs off the end regardless.
    pub fn falls_through(&self, _function: NodeId) -> Option<&[NodeId]> {
        todo!()
    }

    /// For a function with a type guard, or a one-parameter arrow that may be inferred as one: its guarded parameter
    /// where the returned expression (a `Return`'s argument or an expression body) is true, and where it is false.
    pub fn guard_outcomes(&self, _returned: NodeId) -> Option<(ValueId, ValueId)> {
        todo!()
    }

    /// False for a statement that no path reaches.
    pub fn is_reachable(&self, _statement: NodeId) -> bool {
        todo!()
    }
}

pub fn trace_values(_tree: &Tree, _bindings: &Bindings, _invalidation: Invalidation) -> (Values, Vec<Diagnostic>) {
    todo!()
}
