//! The names in scope during the walk: one table, and a log that restores what each scope shadowed.

use rustc_hash::FxHashMap;

use super::SymbolId;
use super::symbols::Meanings;
use crate::source::Name;

#[derive(Clone, Copy, Default)]
struct Entry {
    visible: Meanings,
    /// What the innermost scope that declares the name says by itself, and that scope's depth.
    own: Meanings,
    depth: usize,
}

#[derive(Default)]
pub(super) struct Scopes {
    entries: FxHashMap<Name, Entry>,
    shadowed: Vec<(Name, Entry)>,
    /// For each open scope, the length of `shadowed` when it was opened.
    marks: Vec<usize>,
}

impl Scopes {
    pub fn open(&mut self) {
        self.marks.push(self.shadowed.len());
    }

    pub fn close(&mut self) {
        let mark = self.marks.pop().unwrap_or_default();
        for (name, entry) in self.shadowed.drain(mark..) {
            self.entries.insert(name, entry);
        }
    }

    pub fn visible(&self, name: Name) -> Meanings {
        self.entries.get(&name).map(|entry| entry.visible).unwrap_or_default()
    }

    /// What the innermost scope declares under a name.
    pub fn own(&self, name: Name) -> Meanings {
        self.declared_at(name, self.marks.len())
    }

    /// What the scope just around the innermost declares under a name, unless the innermost declares it too.
    pub fn enclosing(&self, name: Name) -> Meanings {
        self.declared_at(name, self.marks.len() - 1)
    }

    fn declared_at(&self, name: Name, depth: usize) -> Meanings {
        self.entries.get(&name).filter(|entry| entry.depth == depth).map(|entry| entry.own).unwrap_or_default()
    }

    /// Gives a name these meanings in the innermost scope, and leaves its others as they are.
    pub fn define(&mut self, name: Name, meanings: Meanings) {
        let entry = self.entries.entry(name).or_default();
        if entry.depth != self.marks.len() {
            self.shadowed.push((name, *entry));
            entry.own = Meanings::default();
            entry.depth = self.marks.len();
        }
        for target in [&mut entry.own, &mut entry.visible] {
            target.value = meanings.value.or(target.value);
            target.as_type = meanings.as_type.or(target.as_type);
            target.namespace = meanings.namespace.or(target.namespace);
        }
    }

    /// The names that the innermost scope declares, in the order of their first declarations.
    pub fn own_names(&self) -> impl Iterator<Item = (Name, Meanings)> {
        let mark = self.marks.last().copied().unwrap_or_default();
        self.shadowed[mark..].iter().map(|&(name, _)| (name, self.own(name)))
    }
}

impl Meanings {
    /// The distinct symbols.
    pub fn symbols(self) -> impl Iterator<Item = SymbolId> {
        let as_type = self.as_type.filter(|_| self.as_type != self.value);
        let namespace = self.namespace.filter(|_| self.namespace != self.value && self.namespace != self.as_type);
        [self.value, as_type, namespace].into_iter().flatten()
    }
}
