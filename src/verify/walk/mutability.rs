//! Who may change an object. A new object is unique: it may be filled in, and its first use as a `Mutable` or an
//! `Immutable` settles which it is. Every reference to it until then shares one *cell*, so none is overlooked.

use rustc_hash::FxHashMap;

use super::Walker;
use super::heap::stable;
use crate::syntax::NodeId;
use crate::verify::budget;
use crate::verify::logic::term::{Part, Place, Term};
use crate::verify::types::{Case, Field, Member, Mutability, Shape, Type};

/// What happens to the objects made at one place, over their whole lives.
#[derive(Clone, Copy, Default)]
pub struct Origin {
    is_written: bool,
    is_resized: bool,
}

#[derive(Clone)]
pub struct Cell {
    node: NodeId,
    merged_into: Option<usize>,
    settled: Option<Mutability>,
    /// The function that made it; none for a parameter.
    frame: Option<usize>,
    born: usize,
    last_write: usize,
    /// Something other than a variable of that function refers to it.
    is_shared: bool,
    is_written_elsewhere: bool,
    seen: Origin,
    foreseen: Origin,
}

const ANYTHING: Origin = Origin { is_written: true, is_resized: true };

impl Walker<'_> {
    pub(super) fn open_cell(&mut self, is_made_here: bool) -> Mutability {
        let cell = Cell {
            node: self.at,
            merged_into: None,
            settled: None,
            frame: is_made_here.then_some(self.frame.id),
            born: self.tick(),
            last_write: 0,
            is_shared: false,
            is_written_elsewhere: false,
            seen: Origin::default(),
            foreseen: self.origins.get(&self.at).copied().filter(|_| is_made_here).unwrap_or(ANYTHING),
        };
        self.cells.push(cell);
        Mutability::Open(self.cells.len() - 1)
    }

    /// Opens a cell for each unique member of a parameter's or a result's type.
    pub(super) fn take_over(&mut self, ty: &Type, is_result: bool) -> Type {
        let open = |member: Member| match member.shape.mutability() {
            Some(Mutability::Unique) => {
                Member { shape: member.shape.with_mutability(self.open_cell(is_result)), ..member }
            }
            _ => member,
        };
        ty.members().map(open).collect()
    }

    fn root(&self, cell: usize) -> usize {
        budget::step();
        self.cells[cell].merged_into.map_or(cell, |into| self.root(into))
    }

    fn cell(&self, mutability: Mutability) -> Option<&Cell> {
        if let Mutability::Open(cell) = mutability { Some(&self.cells[self.root(cell)]) } else { None }
    }

    fn cell_mut(&mut self, mutability: Mutability) -> Option<&mut Cell> {
        let Mutability::Open(cell) = mutability else { return None };
        let root = self.root(cell);
        Some(&mut self.cells[root])
    }

    pub(super) fn origins_of_cells(&self) -> FxHashMap<NodeId, Origin> {
        let mut origins = FxHashMap::<NodeId, Origin>::default();
        for (index, cell) in self.cells.iter().enumerate() {
            let (origin, seen) = (origins.entry(cell.node).or_default(), self.cells[self.root(index)].seen);
            origin.is_written |= seen.is_written;
            origin.is_resized |= seen.is_resized;
        }
        origins
    }

    pub(super) fn settled(&self, mutability: Mutability) -> Mutability {
        self.cell(mutability).and_then(|cell| cell.settled).unwrap_or(mutability)
    }

    pub(super) fn has_stable_length(&self, mutability: Mutability) -> bool {
        matches!(self.settled(mutability), Mutability::Immutable | Mutability::Fixed)
            || self.cell(mutability).is_some_and(|cell| !cell.foreseen.is_resized)
    }

    pub(super) fn has_stable_contents(&self, mutability: Mutability) -> bool {
        self.settled(mutability) == Mutability::Immutable || self.is_never_written(mutability)
    }

    pub(super) fn is_stable(&self, object: Mutability, field: &Field) -> bool {
        match field.mutability {
            Some(Mutability::Mutable) => false,
            own => own == Some(Mutability::Immutable) || self.has_stable_contents(object),
        }
    }

    pub(super) fn is_private(&self, mutability: Mutability) -> bool {
        self.cell(mutability).is_some_and(|cell| cell.frame == Some(self.frame.id) && !cell.is_shared)
    }

    pub(super) fn share(&mut self, shape: &Shape) {
        shape.mutability().into_iter().for_each(|mutability| self.share_cell(mutability));
    }

    fn share_cell(&mut self, mutability: Mutability) {
        if let Some(cell) = self.cell_mut(mutability).filter(|cell| !cell.is_shared) {
            cell.is_shared = true;
            let born = cell.born;
            self.revisions.push(born);
        }
    }

    pub(super) fn is_never_written(&self, mutability: Mutability) -> bool {
        self.cell(mutability).is_some_and(|cell| !cell.foreseen.is_written)
    }

    /// Whether an object may be changed through this reference. If so, the change is recorded.
    pub(super) fn permit_change(&mut self, mutability: Mutability, resizes: bool) -> bool {
        let is_allowed = match self.settled(mutability) {
            Mutability::Mutable | Mutability::Plain | Mutability::Open(_) => true,
            settled => settled == Mutability::Fixed && !resizes,
        };
        let (now, frame) = (self.tick(), self.frame.id);
        // A callback reaches the array that it runs over without anyone having passed it.
        if self.cell(mutability).is_some_and(|cell| cell.frame.is_some_and(|own| own != frame)) {
            self.share_cell(mutability);
        }
        let Some(cell) = self.cell_mut(mutability).filter(|_| is_allowed) else { return is_allowed };
        cell.last_write = now;
        cell.is_written_elsewhere |= cell.is_shared;
        cell.seen = Origin { is_written: true, is_resized: resizes || cell.seen.is_resized };
        cell.foreseen.is_written && (cell.foreseen.is_resized || !resizes)
    }

    /// Whether a reference may be used as another, without settling anything.
    pub(super) fn may_become(&self, from: Mutability, to: Mutability) -> bool {
        match (self.settled(from), self.settled(to)) {
            (_, Mutability::ReadOnly | Mutability::Plain) | (Mutability::Open(_) | Mutability::Unique, _) => true,
            (from, Mutability::Open(_)) => {
                matches!(from, Mutability::Mutable | Mutability::Immutable | Mutability::Fixed)
            }
            (from, to) => from == to || (from, to) == (Mutability::Plain, Mutability::Mutable),
        }
    }

    /// Uses an object as `to`, if it can be. With `is_leaving`, the function that made it is returning it.
    pub(super) fn convert(&mut self, object: &Case, to: Mutability, is_leaving: bool) -> bool {
        let Some(from) = object.shape.mutability() else { return true };
        let (was_private, to) = (self.is_private(from), self.settled(to));
        if !self.may_become(from, to) {
            return false;
        }
        let (Mutability::Open(_), Some(cell)) = (self.settled(from), self.cell(from).cloned()) else {
            return !matches!(to, Mutability::Open(_)) || self.settle(to, self.settled(from));
        };
        // A write that has been seen may still lie ahead: in a closure, or in the next turn of a loop.
        let is_finished =
            !cell.is_written_elsewhere && !self.loops.iter().any(|&start| cell.born < start && start < cell.last_write);
        let is_done_with = is_leaving && was_private;
        match to {
            Mutability::ReadOnly | Mutability::Plain if is_done_with => true,
            Mutability::ReadOnly | Mutability::Plain => {
                self.share(&object.shape);
                true
            }
            Mutability::Open(other) => self.unite(from, other),
            Mutability::Mutable if is_done_with => self.permit_change(from, true),
            Mutability::Unique | Mutability::Receiver if is_done_with => self.permit_change(from, true),
            Mutability::Mutable => self.settle(from, to),
            Mutability::Unique | Mutability::Receiver => {
                let is_sole = !cell.is_shared && !self.loops.iter().any(|&start| cell.born < start);
                is_sole && self.permit_change(from, true) && self.settle(from, Mutability::ReadOnly)
            }
            Mutability::Immutable | Mutability::Fixed => {
                if !is_done_with && !is_finished && (to == Mutability::Immutable || cell.seen.is_resized) {
                    return false;
                }
                self.freeze(object, to);
                if is_done_with {
                    to == Mutability::Immutable || self.permit_change(from, false)
                } else {
                    self.settle(from, to)
                }
            }
        }
    }

    fn settle(&mut self, open: Mutability, to: Mutability) -> bool {
        let is_possible = match to {
            Mutability::Mutable | Mutability::Fixed => self.permit_change(open, to == Mutability::Mutable),
            _ => self.cell(open).is_some_and(|cell| to != Mutability::Immutable || !cell.is_written_elsewhere),
        };
        if let Some(cell) = self.cell_mut(open).filter(|_| is_possible) {
            (cell.settled, cell.is_shared) = (Some(to), true);
            let born = cell.born;
            self.revisions.push(born);
        }
        is_possible
    }

    fn unite(&mut self, from: Mutability, into: usize) -> bool {
        let Mutability::Open(from) = from else { return false };
        let (from, into) = (self.root(from), self.root(into));
        let old = self.cells[from].clone();
        if from == into {
            return true;
        }
        self.cells[from].merged_into = Some(into);
        let new = &self.cells[into];
        if old.is_shared != new.is_shared || old.frame != new.frame {
            self.revisions.extend([&old, new].into_iter().filter(|it| !it.is_shared).map(|it| it.born));
        }
        let cell = &mut self.cells[into];
        cell.born = cell.born.min(old.born);
        cell.last_write = cell.last_write.max(old.last_write);
        cell.is_shared |= old.is_shared || cell.frame != old.frame;
        cell.is_written_elsewhere |= old.is_written_elsewhere;
        cell.seen.is_written |= old.seen.is_written;
        cell.seen.is_resized |= old.seen.is_resized;
        // What has been relied on for either must stay true of both.
        cell.foreseen.is_written &= old.foreseen.is_written;
        cell.foreseen.is_resized &= old.foreseen.is_resized;
        true
    }

    /// What the object holds now, it holds for good.
    fn freeze(&mut self, object: &Case, to: Mutability) {
        if let Shape::Array(..) = object.shape {
            let length = self.length_of(object);
            self.assume(stable(Place::Length, object.data).equals(length));
        }
        let from = object.shape.mutability().unwrap_or(to);
        for field in self.fields_of(object) {
            if !field.is_method && !self.is_stable(from, &field) && self.is_stable(to, &field) {
                for place in [Part::Tag, Part::Data].map(|part| Place::Field(field.name, part)) {
                    let held: Term = self.held(place, object.data);
                    self.assume(stable(place, object.data).equals(held));
                }
            }
        }
    }
}
