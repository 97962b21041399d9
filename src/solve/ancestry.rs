//! The order of a search through what a type inherits from.

use rustc_hash::FxHashSet;

use crate::types::{Type, TypeList};

/// A generic type may inherit from ever new applications of itself.
const MAX_ANCESTORS: usize = 1_000;
/// Past this many steps a search remembers where it has been, as two parents may share their ancestors.
const UNREMEMBERED_STEPS: usize = 16;

/// Gives the type that was last added to `pending`.
pub(super) struct Ancestry {
    pub pending: TypeList,
    steps: usize,
    seen: FxHashSet<Type>,
}

impl Ancestry {
    pub fn of(ty: Type) -> Self {
        Self { pending: TypeList::from_slice(&[ty]), steps: 0, seen: FxHashSet::default() }
    }

    pub fn has_left_start(&self) -> bool {
        self.steps > 1
    }

    /// Ancestors past the limit are one untyped ancestor: they may have any member, so none can be called missing.
    pub fn next(&mut self) -> Option<Type> {
        let next = std::iter::from_fn(|| self.pending.pop())
            .find(|&next| self.steps < UNREMEMBERED_STEPS || self.seen.insert(next))?;
        self.steps += 1;
        if self.steps > MAX_ANCESTORS {
            self.pending.clear();
            return Some(Type::UNSUPPORTED);
        }
        Some(next)
    }
}
