//! Tests of one name that say something of another.
//!
//! - A *stored condition*: after `const ok = x != null`, a test of `ok` refines `x`, while `x` is unchanged.
//! - A *tag*: after `const {sort, data} = cell`, a test of `sort` refines `cell`, and through it its *sibling* `data`.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Tracer;
use super::conditions::Fork;
use super::graph::Traits;
use super::keys::{Key, KeyId, Stability};
use crate::bind::{Predicate, PredicateId, SymbolFlags, SymbolId, SymbolKind, Value, ValueId};
use crate::source::Name;
use crate::syntax::{Node, NodeId, UnaryOp};

/// The most keys that one stored condition refines, so that a ladder of them stays linear.
const MOST_OUTCOMES: usize = 24;

/// What a stored condition says of one key.
#[derive(Clone, Copy)]
struct Outcome {
    key: KeyId,
    /// The key's value just after the declaration. Its origin must still be the key's.
    base: ValueId,
    yes: Option<ValueId>,
    no: Option<ValueId>,
}

#[derive(Default)]
pub(super) struct Correlations {
    conditions: FxHashMap<SymbolId, SmallVec<[Outcome; 2]>>,
    /// The last answer for each sibling: the pattern's value, its own, and the two together.
    siblings: FxHashMap<SymbolId, (ValueId, Option<ValueId>, Option<ValueId>)>,
}

impl Tracer<'_> {
    /// Evaluates an initialiser as a condition, if its constant is tested somewhere.
    pub(super) fn store_condition(&mut self, binding: NodeId, value: NodeId) -> bool {
        let Some(id) = self.bindings.symbol_of(binding) else { return false };
        let symbol = self.bindings.symbol(id);
        let is_condition = match self.tree[value] {
            Node::Binary { .. } | Node::Logical { .. } | Node::Call { .. } | Node::Unary { op: UnaryOp::Not, .. } => {
                true
            }
            Node::Identifier { .. } => {
                self.bindings.symbol_of(value).is_some_and(|other| self.correlations.conditions.contains_key(&other))
            }
            _ => false,
        };
        if !is_condition || !symbol.flags.contains(SymbolFlags::TESTED) || self.stability_of(id) != Stability::Constant
        {
            return false;
        }
        let fork = self.test(value);
        self.state = self.join(fork.yes, fork.no);
        if !fork.yes.is_live || !fork.no.is_live {
            return true;
        }
        let mut outcomes = SmallVec::new();
        for (key, yes, no) in self.differences(&fork.yes, &fork.no).into_iter().take(MOST_OUTCOMES) {
            let Some(base) = self.current(key).or_else(|| Some(self.graph.origin(yes.or(no)?))) else { continue };
            if self.keys.stability(key) != Stability::Constant {
                // Where one branch assigned it and the other knows nothing, there is no value to watch.
                if self.current(key).is_none() && !self.graph.is_blank(base) {
                    continue;
                }
                self.graph.mark(self.graph.origin(base), Traits::PINNED);
                self.put(key, Some(base));
            }
            outcomes.push(Outcome { key, base, yes, no });
        }
        self.correlations.conditions.insert(id, outcomes);
        true
    }

    /// Adds to a test of a name what the condition stored in it says.
    pub(super) fn recall_condition(&mut self, name: NodeId, mut fork: Fork) -> Fork {
        let Some(id) = self.bindings.symbol_of(name) else { return fork };
        let Some(outcomes) = self.correlations.conditions.get(&id).cloned() else { return fork };
        // A `var` may be falsy just because its declaration was skipped.
        let own = self.variable(id).key.and_then(|key| self.current(key));
        if own.is_some_and(|own| self.graph.has(own, Traits::UNASSIGNED)) {
            return fork;
        }
        for Outcome { key, base, yes, no } in outcomes {
            let is_constant = self.keys.stability(key) == Stability::Constant;
            for (state, outcome) in [(&mut fork.yes, yes), (&mut fork.no, no)] {
                let now = match self.value_in(state, key) {
                    None if is_constant => self.graph.origin(base),
                    Some(now) if is_constant || self.graph.origin(now) == self.graph.origin(base) => now,
                    _ => continue,
                };
                if let Some(refined) = outcome.and_then(|outcome| self.graph.graft(outcome, Some(base), now)) {
                    self.put_in(state, key, self.graph.worth_keeping(refined));
                }
            }
        }
        fork
    }

    /// Moves what a stored condition says of a path onto a later read, as its object may have been refined since.
    pub(super) fn reread(&mut self, read: NodeId, value: ValueId) -> ValueId {
        let origin = self.graph.origin(value);
        if !self.graph.has(origin, Traits::PINNED) || !self.graph.is_blank(origin) {
            return value;
        }
        let fresh = self.graph.add(Value::Read(read));
        self.graph.graft(value, None, fresh).unwrap_or(value)
    }

    /// A test of a constant that was read from a property is a test of that property.
    pub(super) fn refine_sources(&mut self, fork: &mut Fork, subject: NodeId, test: PredicateId) {
        let tree = self.tree;
        let Some(id) = self.bindings.symbol_of(subject) else { return };
        let symbol = self.bindings.symbol(id);
        if symbol.kind == SymbolKind::Import || self.stability_of(id) != Stability::Constant {
            return;
        }
        let (source, name) = if let Some((pattern, name)) = self.place_in_pattern(symbol.declarations[0]) {
            if let Some(key) = self.pattern_key(pattern) {
                let predicate = self.graph.add_predicate(Predicate::Property { name, test, optional: false });
                self.refine_key(fork, key, pattern, predicate);
            }
            (self.initializer_of(pattern), name)
        } else if let Some(access) = self.initializer_of(symbol.declarations[0])
            && matches!(tree[access], Node::Member { flags, .. } if flags.is_empty())
            && let Some((object, name)) = self.property_access(access)
        {
            (Some(object), name)
        } else {
            return;
        };
        // Truthiness is left out: a copy is mostly taken because the property itself may change.
        if matches!(self.graph.predicate(test), Predicate::Equals(_) | Predicate::TypeOf(_) | Predicate::Matches(_))
            && let Some(source) = source
            && let Some(object) = self.bindings.symbol_of(source)
            && matches!(
                self.bindings.symbol(object).kind,
                SymbolKind::Const | SymbolKind::Let | SymbolKind::Var | SymbolKind::Param
            )
            && self.stability_of(object) == Stability::Constant
        {
            let key = self.variable_key(object);
            let predicate = self.graph.add_predicate(Predicate::Property { name, test, optional: false });
            self.refine_key(fork, key, source, predicate);
        }
    }

    fn initializer_of(&self, pattern: NodeId) -> Option<NodeId> {
        match self.tree[self.bindings.parent(pattern)?] {
            Node::Declarator { value, .. } => value,
            _ => None,
        }
    }

    /// The pattern that a `Binding` without a default stands directly in, and the property that it is given.
    fn place_in_pattern(&mut self, binding: NodeId) -> Option<(NodeId, Name)> {
        let parent = self.bindings.parent(binding)?;
        match self.tree[parent] {
            Node::Property { key, .. } => {
                let pattern = self.bindings.parent(parent)?;
                let name = self.literal_name(key)?;
                matches!(self.tree[pattern], Node::ObjectPattern { .. }).then_some((pattern, name))
            }
            Node::ArrayPattern { elements } => {
                let index = self.tree.list(elements).iter().position(|&element| element == binding)?;
                Some((parent, self.index_name(index as u32)))
            }
            _ => None,
        }
    }

    /// The key for what a pattern takes apart, unless that cannot be a union of which its names tell each other.
    fn pattern_key(&mut self, pattern: NodeId) -> Option<KeyId> {
        let tree = self.tree;
        if let Some(key) = self.keys.find(Key::Pattern(pattern)) {
            return Some(key);
        }
        let (Node::ObjectPattern { members: parts } | Node::ArrayPattern { elements: parts }) = tree[pattern] else {
            return None;
        };
        let parts = tree.list(parts);
        if parts.len() < 2 || self.is_annotated_as_one_object(pattern) {
            return None;
        }
        let key = self.keys.intern(Key::Pattern(pattern));
        for &part in parts {
            let leaf = if let Node::Property { value, .. } = tree[part] { value } else { part };
            let leaf = if let Node::DefaultPattern { target, .. } = tree[leaf] { target } else { leaf };
            if let Some(id) = self.bindings.symbol_of(leaf)
                && self.stability_of(id) == Stability::Constant
            {
                self.variable(id).pattern = Some(key);
            }
        }
        Some(key)
    }

    fn is_annotated_as_one_object(&self, pattern: NodeId) -> bool {
        let tree = self.tree;
        let Some(
            Node::Param { annotation: Some(annotation), .. } | Node::Declarator { annotation: Some(annotation), .. },
        ) = self.bindings.parent(pattern).map(|parent| tree[parent])
        else {
            return false;
        };
        matches!(tree[annotation], Node::ObjectType { members, .. }
            if !tree.list(members).iter().any(|&member| matches!(tree[member], Node::Spread { .. })))
    }

    /// A destructured name's value, given the tests of its pattern's names. `own` is what its own tests say.
    pub(super) fn narrowed_by_siblings(
        &mut self,
        id: SymbolId,
        pattern: KeyId,
        own: Option<ValueId>,
    ) -> Option<ValueId> {
        let source = self.current(pattern)?;
        if own.is_some_and(|own| self.graph.has(own, Traits::UNASSIGNED)) {
            return None;
        }
        if let Some(&(last_source, last_own, narrowed)) = self.correlations.siblings.get(&id)
            && (last_source, last_own) == (source, own)
        {
            return narrowed;
        }
        let binding = self.bindings.symbol(id).declarations[0];
        let narrowed = self.is_tested_beside(source, binding).then(|| {
            let part = self.graph.add(Value::Sibling { binding, source });
            own.map_or(Some(part), |own| self.graph.graft(own, None, part))
        });
        self.correlations.siblings.insert(id, (source, own, narrowed.flatten()));
        narrowed.flatten()
    }

    /// Whether any of the last few tests of a pattern may be of a name other than this one.
    fn is_tested_beside(&mut self, mut source: ValueId, binding: NodeId) -> bool {
        let own_name = self.place_in_pattern(binding).map(|(_, name)| name);
        for _ in 0..MOST_OUTCOMES {
            let Value::Refined { value, predicate, .. } = self.graph.value(source) else {
                return !self.graph.is_blank(source);
            };
            match self.graph.predicate(predicate) {
                Predicate::Property { name, .. } if Some(name) == own_name => source = value,
                _ => return true,
            }
        }
        false
    }
}
