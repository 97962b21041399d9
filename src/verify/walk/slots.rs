//! The values of a path's variables. Each statement and each branch keeps a copy, so copies share all that they can:
//! this is a persistent hash trie, in which a change or a join costs as much as what differs.

use std::collections::BinaryHeap;
use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use crate::bind::SymbolId;
use crate::source::Name;
use crate::syntax::NodeId;
use crate::verify::budget;
use crate::verify::types::{Mutability, Shape, Tag, Value};

const WIDTH: usize = 4;
const DIGITS_PER_HASH: u32 = u64::BITS / WIDTH.ilog2();

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Slot {
    Variable(SymbolId),
    /// A field of the object under construction.
    Field(Name),
    /// Whether the object under construction has its invariants yet.
    IsBuilt,
    /// Whether its superclass has had its turn.
    HasBase,
    /// How many elements a `for…of` has taken.
    Position(NodeId),
}

bitflags::bitflags! {
    /// The kinds of slot that can be listed without going through the others.
    #[derive(Clone, Copy)]
    pub struct Marks: u8 {
        const ANY = 1;
        /// A variable that another function may assign.
        const VOLATILE = 2;
        const ARRAY = 4;
        /// An array whose mutability its uses decide.
        const NEW_ARRAY = 8;
        const NOT_A_VARIABLE = 16;
        const NOT_A_FUNCTION = 32;
    }
}

#[derive(Clone, Default)]
pub struct Slots {
    root: Trie,
    clock: usize,
}

type Trie = Option<Rc<Node>>;

struct Node {
    /// When the newest slot here was set. Hashes depend on timing, so this alone orders the slots.
    age: usize,
    marks: Marks,
    content: Content,
}

enum Content {
    Leaf(Slot, Value),
    Branch([Trie; WIDTH]),
}

fn digit(slot: Slot, depth: u32) -> usize {
    let hash = FxBuildHasher.hash_one((depth / DIGITS_PER_HASH, slot));
    (hash >> (depth % DIGITS_PER_HASH * WIDTH.ilog2())) as usize % WIDTH
}

fn leaf(slot: Slot, value: Value, age: usize, is_volatile: bool) -> Trie {
    let has = |test: fn(&Shape) -> bool| value.0.iter().any(|case| test(&case.shape));
    let mut marks = Marks::ANY;
    marks.set(Marks::VOLATILE, is_volatile);
    marks.set(Marks::ARRAY, has(|shape| matches!(shape, Shape::Array(..))));
    marks.set(Marks::NEW_ARRAY, has(|shape| matches!(shape, Shape::Array(Mutability::Open(_), _))));
    marks.set(Marks::NOT_A_FUNCTION, has(|shape| shape.tag() != Some(Tag::Function)));
    marks.set(Marks::NOT_A_VARIABLE, !matches!(slot, Slot::Variable(_)));
    Some(Rc::new(Node { age, marks, content: Content::Leaf(slot, value) }))
}

/// A leaf is seen as a branch that holds only it.
fn children(trie: &Trie, depth: u32) -> [Trie; WIDTH] {
    match trie.as_deref().map(|node| &node.content) {
        Some(Content::Branch(children)) => children.clone(),
        Some(&Content::Leaf(slot, _)) => std::array::from_fn(|at| trie.clone().filter(|_| at == digit(slot, depth))),
        None => Default::default(),
    }
}

fn with_leaf(trie: &Trie, slot: Slot, leaf: Trie, depth: u32) -> Trie {
    match trie.as_deref().map(|node| &node.content) {
        None => return leaf,
        Some(&Content::Leaf(own, _)) if own == slot => return leaf,
        Some(Content::Leaf(..)) if leaf.is_none() => return trie.clone(),
        _ => {}
    }
    budget::allocate::<Node>(1);
    let (mut children, at) = (children(trie, depth), digit(slot, depth));
    children[at] = with_leaf(&children[at], slot, leaf, depth + 1);
    let age = children.iter().flatten().map(|child| child.age).max()?;
    let marks = children.iter().flatten().map(|child| child.marks).collect();
    Some(Rc::new(Node { age, marks, content: Content::Branch(children) }))
}

/// The leaves of `ours` that `theirs` may not share.
fn find_unshared(ours: &Trie, theirs: &Trie, depth: u32, found: &mut Vec<Rc<Node>>) {
    let Some(node) = ours.as_ref().filter(|&it| !theirs.as_ref().is_some_and(|other| Rc::ptr_eq(it, other))) else {
        return;
    };
    budget::step();
    let Content::Branch(own) = &node.content else { return found.push(node.clone()) };
    for (own, other) in own.iter().zip(&children(theirs, depth)) {
        find_unshared(own, other, depth + 1, found);
    }
}

impl Slots {
    fn leaf_of(&self, slot: Slot) -> Option<&Rc<Node>> {
        let (mut node, mut depth) = (self.root.as_ref()?, 0);
        loop {
            match &node.content {
                Content::Leaf(own, _) => return (*own == slot).then_some(node),
                Content::Branch(children) => node = children[digit(slot, depth)].as_ref()?,
            }
            depth += 1;
        }
    }

    pub fn get(&self, slot: Slot) -> Option<&Value> {
        if let Content::Leaf(_, value) = &self.leaf_of(slot)?.content { Some(value) } else { None }
    }

    pub fn set(&mut self, slot: Slot, value: Value, is_volatile: bool) {
        self.clock += 1;
        self.root = with_leaf(&self.root, slot, leaf(slot, value, self.clock, is_volatile), 0);
    }

    pub fn remove(&mut self, slot: Slot) {
        budget::step();
        if self.leaf_of(slot).is_some() {
            self.root = with_leaf(&self.root, slot, None, 0);
        }
    }

    /// Without the other slots.
    pub fn only(&self, kept: impl IntoIterator<Item = Slot>) -> Self {
        let keep = |root: Trie, slot| {
            budget::step();
            self.leaf_of(slot).map_or(root.clone(), |leaf| with_leaf(&root, slot, Some(leaf.clone()), 0))
        };
        Self { root: kept.into_iter().fold(None, keep), clock: self.clock }
    }

    /// Those with any of the marks.
    pub fn newest_first(&self, marks: Marks) -> impl Iterator<Item = (Slot, Value)> + use<> {
        let mut nodes: Vec<Rc<Node>> = self.root.iter().filter(|root| root.marks.intersects(marks)).cloned().collect();
        let mut pending: BinaryHeap<_> = nodes.iter().map(|root| (root.age, 0)).collect();
        std::iter::from_fn(move || {
            loop {
                budget::allocate::<Node>(1);
                match &nodes[pending.pop()?.1].clone().content {
                    Content::Leaf(slot, value) => return Some((*slot, value.clone())),
                    Content::Branch(children) => {
                        for child in children.iter().flatten().filter(|child| child.marks.intersects(marks)) {
                            pending.push((child.age, nodes.len()));
                            nodes.push(child.clone());
                        }
                    }
                }
            }
        })
    }

    /// The slots that both have, in the order that they have here.
    pub fn join(&self, other: &Slots, mut join_values: impl FnMut(&Value, &Value) -> Value) -> Self {
        let (mut joined, mut unshared) = (self.clone(), Vec::new());
        find_unshared(&self.root, &other.root, 0, &mut unshared);
        unshared.sort_by_key(|node| node.age);
        for node in unshared {
            let Content::Leaf(slot, ours) = &node.content else { continue };
            let value = other.get(*slot).map(|theirs| join_values(ours, theirs));
            let leaf = value.and_then(|value| leaf(*slot, value, node.age, node.marks.contains(Marks::VOLATILE)));
            joined.root = with_leaf(&joined.root, *slot, leaf, 0);
        }
        joined
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::verify::logic::term::{Term, reset};

    #[test]
    fn copies_change_apart_and_join_in_order() {
        reset();
        let field = |index: u32| Slot::Field(Name::new(&format!("field{index}")));
        let number = |value: u32| Value::number(Term::number(value));
        let mut ours = Slots::default();
        (0..500).for_each(|index| ours.set(field(index), number(index), index % 100 == 0));
        let mut theirs = ours.clone();
        (3..499).for_each(|index| theirs.remove(field(index)));
        theirs.set(field(1), number(1000), false);
        theirs.set(field(700), number(700), false);
        let joined = ours.join(&theirs, |_, theirs| theirs.clone());
        let listed = |slots: &Slots, marks| {
            slots.newest_first(marks).filter_map(|(_, value)| value.data().constant()).collect::<Vec<_>>()
        };
        assert_eq!(listed(&joined, Marks::ANY), [499.0, 2.0, 1000.0, 0.0]);
        assert_eq!(listed(&ours, Marks::VOLATILE), [400.0, 300.0, 200.0, 100.0, 0.0]);
        assert_eq!(listed(&ours.only([7, 700, 9].map(field)), Marks::ANY), [9.0, 7.0]);
    }
}
