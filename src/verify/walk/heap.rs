//! What mutable objects hold on a path. A length or a field is known until something may change it.
//!
//! A heap is a stack of layers over an unknown start. Reading goes down through them, and asks at each write whether
//! it was to the same object, so aliases need no analysis of their own.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Walker;
use super::slots::{Marks, Slot};
use crate::verify::budget;
use crate::verify::logic::term::{Contents, Function, Op, Place, Sort, Term};
use crate::verify::types::{Case, Changes, Effects, Mutability, Shape, Value};

#[derive(Clone)]
enum Layer {
    Start(Term),
    Havoc {
        below: usize,
        epoch: Term,
        effects: Rc<Effects>,
    },
    /// It is one of a *run* of writes, each made just after the one below it, which begins at `first`.
    Write {
        below: usize,
        first: usize,
        key: [Term; 2],
        held: Term,
    },
    Merge {
        selector: Term,
        one: usize,
        other: usize,
    },
}

/// Two new objects are never the same, so a read from one passes over the writes to the others.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Among {
    AllObjects,
    NewObject(Term),
    OtherObjects,
}

impl Among {
    fn of(object: Term) -> Self {
        if matches!(object.op(), Op::Variable(_, Sort::Allocation)) {
            Self::NewObject(object)
        } else {
            Self::OtherObjects
        }
    }
}

pub struct Heaps {
    layers: Vec<Layer>,
    /// The layers that write to each place, oldest first.
    writes: FxHashMap<(Place, Among), Vec<usize>>,
    reads: FxHashMap<(usize, Place, [Term; 2]), Term>,
    /// The arrays whose length is known never to change.
    fixed: FxHashSet<Term>,
    /// The terms that on some path are an array whose length may change. The members of a union share one term.
    pub unfixed: FxHashSet<Term>,
}

impl Heaps {
    pub fn new() -> Self {
        Self {
            layers: vec![Layer::Start(Term::fresh(Sort::Whole))],
            writes: FxHashMap::default(),
            reads: FxHashMap::default(),
            fixed: FxHashSet::default(),
            unfixed: FxHashSet::default(),
        }
    }

    fn push(&mut self, layer: Layer) -> usize {
        budget::allocate::<Layer>(1);
        self.layers.push(layer);
        self.layers.len() - 1
    }

    pub fn unknown(&mut self) -> usize {
        self.push(Layer::Start(Term::fresh(Sort::Whole)))
    }

    pub fn merge(&mut self, selector: Term, one: usize, other: usize) -> usize {
        if one == other { one } else { self.push(Layer::Merge { selector, one, other }) }
    }

    fn write(&mut self, below: usize, place: Place, key: [Term; 2], held: Term) -> usize {
        let layer = self.layers.len();
        let first = match self.layers[below] {
            Layer::Write { first, .. } if below + 1 == layer => first,
            _ => layer,
        };
        for among in [Among::AllObjects, Among::of(key[0])] {
            self.writes.entry((place, among)).or_default().push(layer);
        }
        self.push(Layer::Write { below, first, key, held })
    }

    /// The uppermost layer of a heap that is not a write, or that may be one to this place of this object.
    fn next_concerned(&self, mut heap: usize, place: Place, object: Term) -> usize {
        while let Layer::Write { first, .. } = self.layers[heap] {
            budget::step();
            let latest = |among| {
                let layers = self.writes.get(&(place, among))?;
                layers[..layers.partition_point(|&it| it <= heap)].last().copied().filter(|&it| it >= first)
            };
            let found = match Among::of(object) {
                Among::OtherObjects => latest(Among::AllObjects),
                own => latest(own).max(latest(Among::OtherObjects)),
            };
            match (found, &self.layers[first]) {
                (None, &Layer::Write { below, .. }) => heap = below,
                _ => return found.unwrap_or(first),
            }
        }
        heap
    }

    /// The key is an object and, for an element, its index.
    pub fn read(&mut self, heap: usize, place: Place, key: [Term; 2]) -> Term {
        let heap = self.next_concerned(heap, place, key[0]);
        if let Some(&known) = self.reads.get(&(heap, place, key)) {
            return known;
        }
        budget::allocate::<[usize; 8]>(1);
        let stored = |epoch| Term::apply(Function::Stored(place, epoch), &key);
        let held = match self.layers[heap].clone() {
            Layer::Start(epoch) => stored(epoch),
            Layer::Havoc { below, epoch, effects } => match place {
                Place::Length if effects.changes.contains(Changes::SHRINKS) => stored(epoch),
                Place::Length if effects.changes.contains(Changes::GROWS) => {
                    self.read(below, place, key) + stored(epoch)
                }
                Place::Element(_) if effects.changes.contains(Changes::ELEMENTS) => stored(epoch),
                Place::Field(name, _)
                    if effects.changes.contains(Changes::ANY_FIELD) || effects.fields.contains(&name) =>
                {
                    stored(epoch)
                }
                _ => self.read(below, place, key),
            },
            Layer::Write { below, key: written, held, .. } => {
                match key[0].equals(written[0]).and(key[1].equals(written[1])) {
                    Term::TRUE => held,
                    is_same => is_same.choose(held, self.read(below, place, key)),
                }
            }
            Layer::Merge { selector, one, other } => {
                selector.choose(self.read(one, place, key), self.read(other, place, key))
            }
        };
        self.reads.insert((heap, place, key), held);
        held
    }
}

pub fn stable(place: Place, object: Term) -> Term {
    Term::apply(Function::Stable(place), &[object])
}

impl Walker<'_> {
    pub(super) fn held(&mut self, place: Place, object: Term) -> Term {
        if place == Place::Length && self.heaps.fixed.contains(&object) && !self.heaps.unfixed.contains(&object) {
            return stable(place, object);
        }
        self.heaps.read(self.state.heap, place, [object, Term::ZERO])
    }

    pub(super) fn store(&mut self, place: Place, key: [Term; 2], held: Term) {
        self.state.heap = self.heaps.write(self.state.heap, place, key, held);
    }

    pub(super) fn length_of(&mut self, array: &Case) -> Term {
        if !array.shape.mutability().is_some_and(|mutability| self.has_stable_length(mutability)) {
            return self.held(Place::Length, array.data);
        }
        self.heaps.fixed.insert(array.data);
        let (held, length) = (self.held(Place::Length, array.data), stable(Place::Length, array.data));
        self.assume(held.equals(length));
        length
    }

    /// Reads from the present heap whatever a formula says of mutable places.
    pub(super) fn at_present(&mut self, formula: Term) -> Term {
        formula.rewrite(Contents::CURRENT | Contents::LENGTH_OF_LITERAL, &mut FxHashMap::default(), &mut |term| {
            match term.parts() {
                (Op::Apply(Function::Current(place)), object) => self.held(place, object[0]),
                (Op::Apply(Function::StringLength), string) => self.string_length(string[0]),
                _ => term,
            }
        })
    }

    pub(super) fn string_length(&self, string: Term) -> Term {
        match string.constant().and_then(|index| self.strings.get(index as usize)) {
            Some(text) => Term::number(text.as_str().encode_utf16().count() as u32),
            None => Term::apply(Function::StringLength, &[string]),
        }
    }

    /// Notes a change for the loops around it and, unless only this function can see it, for its callers.
    pub(super) fn note(&mut self, effects: &Effects, is_private: bool) {
        self.effects.absorb(effects);
        if !is_private {
            self.frame.effects.absorb(effects);
        }
    }

    pub(super) fn effects_of(&mut self, work: impl FnOnce(&mut Self)) -> Effects {
        let outer = std::mem::take(&mut self.effects);
        work(self);
        let inner = std::mem::replace(&mut self.effects, outer);
        self.effects.absorb(&inner);
        inner
    }

    /// Forgets what these effects may have changed in the heap, and in captured variables.
    pub(super) fn havoc(&mut self, effects: &Effects) {
        if !effects.fields.is_empty() || !effects.changes.is_empty() {
            let (below, epoch) = (self.state.heap, Term::fresh(Sort::Whole));
            budget::allocate::<u64>(effects.fields.len());
            let effects = Rc::new(Effects { fields: effects.fields.clone(), ..Effects::of(effects.changes) });
            self.state.heap = self.heaps.push(Layer::Havoc { below, epoch, effects });
        }
        if effects.changes.contains(Changes::OWN_LENGTHS) {
            for array in self.own_arrays() {
                let length = Term::fresh(Sort::Whole);
                self.assume(Term::ZERO.at_most(length));
                self.store(Place::Length, [array, Term::ZERO], length);
            }
        }
        if effects.changes.contains(Changes::ANY_CAPTURED_VARIABLE) {
            self.state.slots.newest_first(Marks::VOLATILE).for_each(|(slot, _)| self.state.slots.remove(slot));
        }
        budget::spend(effects.variables.len());
        for &symbol in &effects.variables {
            if self.is_assigned_from_afar(symbol) {
                self.state.slots.remove(Slot::Variable(symbol));
            }
        }
    }

    /// The values that may be arrays which were made here, oldest first.
    fn new_arrays(&self) -> Vec<Value> {
        let mut values: Vec<_> = self.state.slots.newest_first(Marks::NEW_ARRAY).map(|(_, value)| value).collect();
        values.reverse();
        values
    }

    /// The arrays in variables that were made here, and whose lengths change at some time.
    pub(super) fn own_arrays(&self) -> Vec<Term> {
        let is_own = |case: &Case| matches!(case.shape, Shape::Array(it @ Mutability::Open(_), _) if !self.has_stable_length(it));
        self.new_arrays().iter().flat_map(Value::cases).filter(is_own).map(|case| case.data).collect()
    }

    /// A call cannot reach an array that this function has made and shown to no one.
    pub(super) fn suffer(&mut self, effects: &Effects) {
        let mut kept = Vec::new();
        if effects.changes.intersects(Changes::GROWS | Changes::SHRINKS) {
            for case in self.new_arrays().iter().filter_map(Value::only) {
                if matches!(case.shape, Shape::Array(mutability, _) if self.is_private(mutability) && !self.has_stable_length(mutability))
                {
                    kept.push((case.data, self.length_of(case)));
                }
            }
        }
        self.note(effects, false);
        self.havoc(effects);
        kept.into_iter().for_each(|(array, length)| self.store(Place::Length, [array, Term::ZERO], length));
    }
}
