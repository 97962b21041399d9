//! What a call or a piece of code may change.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::bind::SymbolId;
use crate::source::Name;
use crate::verify::budget;

#[derive(Clone, Default)]
pub enum Effect {
    #[default]
    Unknown,
    /// A library function, which changes only what its callbacks do.
    OfCallbacks,
    Known(Rc<Effects>),
}

/// What running some code may change.
#[derive(Clone, Default)]
pub struct Effects {
    pub variables: FxHashSet<SymbolId>,
    pub fields: FxHashSet<Name>,
    pub changes: Changes,
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Default, PartialEq)]
    pub struct Changes: u8 {
        const GROWS = 1;
        const SHRINKS = 2;
        const ELEMENTS = 4;
        const ANY_FIELD = 8;
        const ANY_CAPTURED_VARIABLE = 16;
        /// The lengths of arrays that only the function's own variables refer to.
        const OWN_LENGTHS = 32;
    }
}

impl Effects {
    pub fn of(changes: Changes) -> Self {
        Self { changes, ..Self::default() }
    }

    pub fn of_variable(symbol: SymbolId) -> Self {
        Self { variables: FxHashSet::from_iter([symbol]), ..Self::default() }
    }

    pub fn of_field(name: Name) -> Self {
        Self { fields: FxHashSet::from_iter([name]), ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.extent() == Self::default().extent()
    }

    fn extent(&self) -> (usize, usize, Changes) {
        (self.variables.len(), self.fields.len(), self.changes)
    }

    /// Whether anything was new.
    pub fn absorb(&mut self, other: &Effects) -> bool {
        budget::allocate::<u64>(other.variables.len() + other.fields.len());
        let before = self.extent();
        self.variables.extend(&other.variables);
        self.fields.extend(&other.fields);
        self.changes |= other.changes;
        self.extent() != before
    }
}
