//! Persistent maps from keys to values: tries in one arena, which share whatever an update leaves alone.

use super::keys::KeyId;
use crate::bind::ValueId;
use crate::source::Meter;

const BITS: u32 = 3;
const WIDTH: usize = 1 << BITS;

/// Children, or at height zero values plus one. Zero is nothing at every height.
type Branch = [u32; WIDTH];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Table {
    root: u32,
    height: u32,
}

impl Table {
    pub const EMPTY: Self = Self { root: 0, height: 0 };

    pub fn is_empty(self) -> bool {
        self.root == 0
    }

    fn has_room_for(self, key: KeyId) -> bool {
        u64::from(key.0) >> (BITS * (self.height + 1)) == 0
    }
}

fn encode(value: Option<ValueId>) -> u32 {
    value.map_or(0, |value| value.0 + 1)
}

fn decode(slot: u32) -> Option<ValueId> {
    slot.checked_sub(1).map(ValueId)
}

fn digit(key: KeyId, height: u32) -> usize {
    (key.0 >> (BITS * height)) as usize % WIDTH
}

pub(super) struct Tables {
    branches: Vec<Branch>,
    meter: Meter,
}

impl Tables {
    pub fn new(meter: Meter) -> Self {
        Self { branches: vec![[0; WIDTH]], meter }
    }

    pub fn mark(&self) -> usize {
        self.branches.len()
    }

    /// Frees the tables made since a mark.
    pub fn release(&mut self, mark: usize) {
        self.branches.truncate(mark);
    }

    pub fn get(&self, table: Table, key: KeyId) -> Option<ValueId> {
        if table.is_empty() || !table.has_room_for(key) {
            return None;
        }
        decode((0..=table.height).rev().fold(table.root, |at, height| self.branches[at as usize][digit(key, height)]))
    }

    pub fn set(&mut self, mut table: Table, key: KeyId, value: Option<ValueId>) -> Table {
        if self.get(table, key) == value {
            return table;
        }
        while !table.has_room_for(key) {
            table = self.raise(table);
        }
        Table { root: self.set_below(table.root, table.height, key, encode(value)), ..table }
    }

    fn set_below(&mut self, at: u32, height: u32, key: KeyId, slot: u32) -> u32 {
        let mut branch = self.branches[at as usize];
        let child = &mut branch[digit(key, height)];
        *child = if height == 0 { slot } else { self.set_below(*child, height - 1, key, slot) };
        self.add(branch)
    }

    fn add(&mut self, branch: Branch) -> u32 {
        if branch == [0; WIDTH] {
            return 0;
        }
        self.meter.allocate(size_of::<Branch>());
        self.branches.push(branch);
        self.branches.len() as u32 - 1
    }

    fn raise(&mut self, table: Table) -> Table {
        let mut branch = [0; WIDTH];
        branch[0] = table.root;
        Table { root: self.add(branch), height: table.height + 1 }
    }

    /// `left`, with `choose` deciding each key on which `right` differs. It costs what differs, not what is there.
    pub fn merge(
        &mut self,
        mut left: Table,
        mut right: Table,
        mut choose: impl FnMut(KeyId, Option<ValueId>, Option<ValueId>) -> Option<ValueId>,
    ) -> Table {
        if left.root == right.root {
            return left;
        }
        while left.height < right.height {
            left = self.raise(left);
        }
        while right.height < left.height {
            right = self.raise(right);
        }
        Table { root: self.merge_below(left.root, right.root, left.height, 0, &mut choose), ..left }
    }

    fn merge_below(
        &mut self,
        left: u32,
        right: u32,
        height: u32,
        prefix: u32,
        choose: &mut impl FnMut(KeyId, Option<ValueId>, Option<ValueId>) -> Option<ValueId>,
    ) -> u32 {
        self.meter.spend(WIDTH);
        let (lefts, rights) = (self.branches[left as usize], self.branches[right as usize]);
        let mut merged = lefts;
        for (index, (slot, other)) in merged.iter_mut().zip(rights).enumerate() {
            if *slot != other {
                let prefix = prefix << BITS | index as u32;
                *slot = match height {
                    0 => encode(choose(KeyId(prefix), decode(*slot), decode(other))),
                    _ => self.merge_below(*slot, other, height - 1, prefix, choose),
                };
            }
        }
        match merged {
            _ if merged == lefts => left,
            _ if merged == rights => right,
            _ => self.add(merged),
        }
    }

    /// Replaces or removes each entry.
    pub fn map(&mut self, table: Table, mut replace: impl FnMut(KeyId, ValueId) -> Option<ValueId>) -> Table {
        self.merge(table, Table::EMPTY, |key, value, _| replace(key, value?))
    }

    /// Visits the keys on which two tables differ.
    pub fn compare(
        &mut self,
        left: Table,
        right: Table,
        mut visit: impl FnMut(KeyId, Option<ValueId>, Option<ValueId>),
    ) {
        self.merge(left, right, |key, in_left, in_right| {
            visit(key, in_left, in_right);
            in_left
        });
    }
}
