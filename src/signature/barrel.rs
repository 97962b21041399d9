//! The modules behind a module's `export *`s, indexed so that finding a name does not visit them all.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Exports, Site};
use crate::source::Name;

/// Whose rules say which `export *`s count, and in what order.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Stars {
    FlowValues,
    FlowTypes,
    TypeScript,
}

#[derive(Default)]
pub struct Barrel {
    /// Those that take precedence come first.
    pub modules: Vec<Site>,
    /// Some `export *` leads to a module without types, which may export anything.
    pub has_untyped: bool,
    listing: FxHashMap<Name, SmallVec<[u32; 2]>>,
    unlisted: Vec<u32>,
}

impl Barrel {
    /// `exports` is none for a module that may export more than it lists.
    pub fn add(&mut self, module: Site, exports: Option<&Exports>) {
        let position = self.modules.len() as u32;
        self.modules.push(module);
        let Some(exports) = exports else { return self.unlisted.push(position) };
        for &(name, _) in exports.values.iter().chain(&exports.types) {
            self.listing.entry(name).or_default().push(position);
        }
    }

    /// The modules that may export a name, in order of precedence.
    pub fn candidates(&self, name: Name) -> impl Iterator<Item = Site> {
        let listing = self.listing.get(&name).into_iter().flatten();
        let mut positions: SmallVec<[u32; 4]> = listing.chain(&self.unlisted).copied().collect();
        positions.sort_unstable();
        positions.into_iter().map(|position| self.modules[position as usize])
    }
}
