//! Finding what is around a node. Each link of `a + b + c` or `else if` lies deeper than the one beside it, so climbing
//! from all of them would cost the square of the chain's length.

use std::any::TypeId;
use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::{Bindings, SymbolId};
use crate::source::Name;
use crate::syntax::{Node, NodeId, Tree};

/// Only a climb that goes further than this is remembered.
const SHORT_CLIMB: usize = 32;
/// Only a scope with more symbols than this is searched for each name just once.
const SMALL_SCOPE: usize = 32;

pub struct Climber<'a> {
    tree: &'a Tree,
    bindings: &'a Bindings,
    /// By the type of a search's test, and a node on its way.
    known: RefCell<FxHashMap<(TypeId, NodeId), Option<NodeId>>>,
    declared: RefCell<FxHashMap<(NodeId, Name), bool>>,
}

impl<'a> Climber<'a> {
    pub fn new(tree: &'a Tree, bindings: &'a Bindings) -> Self {
        Self { tree, bindings, known: RefCell::default(), declared: RefCell::default() }
    }

    /// The nearest ancestor that passes a test.
    pub fn nearest<Test: Fn(Node) -> bool + 'static>(&self, node: NodeId, test: Test) -> Option<NodeId> {
        self.last_before(node, move |_, outer| test(outer)).and_then(|inner| self.bindings.parent(inner))
    }

    /// Every ancestor that passes a test, from the nearest out.
    pub fn around<Test: Fn(Node) -> bool + Copy + 'static>(
        &self,
        node: NodeId,
        test: Test,
    ) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), move |&inner| self.nearest(inner, test)).skip(1)
    }

    pub fn function_around(&self, node: NodeId) -> Option<NodeId> {
        self.nearest(node, |it| matches!(it, Node::Function { .. }))
    }

    /// The ancestors that are no links of a chain, and so may be scopes or loops.
    pub fn above_chains(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        use Node::{Assign, Binary, Call, Conditional, If, Index, Logical, Member};
        self.around(node, |it| {
            !matches!(
                it,
                Assign { .. }
                    | Binary { .. }
                    | Call { .. }
                    | Conditional { .. }
                    | If { .. }
                    | Index { .. }
                    | Logical { .. }
                    | Member { .. }
            )
        })
    }

    /// The symbol that a name would have at a node, for uses that the source does not spell, such as JSX's `React`.
    pub fn lookup_at(&self, node: NodeId, name: Name) -> Option<SymbolId> {
        let scopes = std::iter::once(node).chain(self.above_chains(node));
        self.bindings.lookup_in(scopes.filter(|&scope| self.may_declare(scope, name)), name)
    }

    fn may_declare(&self, scope: NodeId, name: Name) -> bool {
        let symbols = self.bindings.declared_by(scope);
        let search = || symbols.iter().any(|&id| self.bindings.symbol(id).name == name);
        symbols.len() <= SMALL_SCOPE || *self.declared.borrow_mut().entry((scope, name)).or_insert_with(search)
    }

    /// The first of a node and its ancestors at which `stops`, given it and its parent, holds.
    pub fn last_before<Stops>(&self, mut node: NodeId, stops: Stops) -> Option<NodeId>
    where
        Stops: Fn(NodeId, Node) -> bool + 'static,
    {
        const { assert!(size_of::<Stops>() == 0, "a test is known by its type, so it may capture nothing") };
        for _ in 0..SHORT_CLIMB {
            let parent = self.bindings.parent(node)?;
            if stops(node, self.tree[parent]) {
                return Some(node);
            }
            node = parent;
        }
        self.climb_far(node, TypeId::of::<Stops>(), &stops)
    }

    fn climb_far(&self, mut node: NodeId, search: TypeId, stops: &dyn Fn(NodeId, Node) -> bool) -> Option<NodeId> {
        let (mut known, mut passed) = (self.known.borrow_mut(), Vec::new());
        let found = loop {
            if let Some(&found) = known.get(&(search, node)) {
                break found;
            }
            match self.bindings.parent(node) {
                None => break None,
                Some(parent) if stops(node, self.tree[parent]) => break Some(node),
                Some(parent) => passed.push(std::mem::replace(&mut node, parent)),
            }
        };
        known.extend(passed.into_iter().map(|node| ((search, node), found)));
        found
    }
}
