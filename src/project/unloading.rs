//! Unloads the files that nothing wanted reaches any more, so that a warm graph holds just what a cold one would.

use rustc_hash::FxHashSet;

use super::graph::{Graph, Links};
use crate::source::FileId;

impl Graph {
    /// `suspects` have lost an importer, or are no longer wanted. Counting importers would keep a cycle for ever.
    pub(super) fn unload_unreached(&mut self, suspects: Vec<FileId>) {
        let doubtful = self.unwanted_from(suspects);
        let is_held = |&file: &FileId| self.files[file].importers.iter().any(|importer| !doubtful.contains(importer));
        let held = self.unwanted_from(doubtful.iter().copied().filter(is_held).collect());
        for &file in doubtful.difference(&held) {
            self.unload(file);
        }
    }

    /// The unwanted files among these, and those that they reach through unwanted files alone.
    fn unwanted_from(&self, mut pending: Vec<FileId>) -> FxHashSet<FileId> {
        let mut reached = FxHashSet::default();
        while let Some(file) = pending.pop() {
            if !self.files[file].is_wanted && reached.insert(file) {
                pending.extend(self.files[file].links.files());
            }
        }
        reached
    }

    fn unload(&mut self, id: FileId) {
        let file = &mut self.files[id];
        self.typescript.is_stale |= self.typescript.files.remove(&id);
        self.backlog.unread.remove(&id);
        self.backlog.is_watch_stale |= file.source.take().is_some();
        self.backlog.unchecked.extend(&file.citers);
        self.replace_links(id, Links::default(), &mut Vec::new(), &mut Vec::new());
    }
}
