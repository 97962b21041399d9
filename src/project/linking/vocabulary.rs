//! Which property names the project's files write or list, and which checks depended on that.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::signature::Naming;
use crate::source::FileId;

#[derive(Default)]
pub struct Vocabulary {
    by_file: FxHashMap<FileId, FxHashSet<Naming>>,
    file_counts: FxHashMap<Naming, u32>,
    askers: FxHashMap<Naming, FxHashSet<FileId>>,
}

impl Vocabulary {
    pub fn has(&self, naming: Naming) -> bool {
        self.file_counts.get(&naming).is_some_and(|&count| count > 0)
    }

    pub fn note_asked(&mut self, file: FileId, asked: &[Naming]) {
        asked.iter().for_each(|&naming| _ = self.askers.entry(naming).or_default().insert(file));
    }

    /// Takes the changed files' namings, and gives the files that would now get another answer.
    pub fn update(&mut self, changed: Vec<(FileId, FxHashSet<Naming>)>) -> Vec<FileId> {
        let mut before = FxHashMap::default();
        for (file, new) in changed {
            let old = self.by_file.remove(&file).unwrap_or_default();
            for &naming in old.symmetric_difference(&new) {
                let count = self.file_counts.entry(naming).or_default();
                before.entry(naming).or_insert(*count > 0);
                *count = if new.contains(&naming) { *count + 1 } else { *count - 1 };
            }
            self.by_file.insert(file, new);
        }
        before.retain(|&naming, had| *had != self.has(naming));
        before.keys().filter_map(|naming| self.askers.remove(naming)).flatten().collect()
    }
}
