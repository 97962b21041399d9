//! Infer mode's order of work (sections 7 and 9 of the Flow paper). A file is checked after the files that it imports,
//! so that it can use their summaries. The files of one import cycle do without each other's.

use parking_lot::Mutex;
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, Role};
use crate::signature::{Inference, Summary, written_names};
use crate::source::{FileId, Name};

#[derive(Default)]
pub struct Linking {
    /// How long a chain of imports lies below each file, counting a cycle as one. None when imports have changed.
    heights: Option<FxHashMap<FileId, u32>>,
    summaries: FxHashMap<FileId, Summary>,
    /// For each file, the files that its check consulted, and the hash of the summary that it saw there.
    seen: FxHashMap<FileId, Vec<(FileId, Option<u64>)>>,
    readers: FxHashMap<FileId, FxHashSet<FileId>>,
    /// The names of the properties that each file writes, how many files write each, and who has asked.
    writes: FxHashMap<FileId, FxHashSet<Name>>,
    writers: FxHashMap<Name, u32>,
    askers: FxHashMap<Name, FxHashSet<FileId>>,
    /// The files whose text or role has changed since their writes were read.
    pub unsurveyed: FxHashSet<FileId>,
    /// What the threads of the current round have found.
    pub found: Mutex<FxHashMap<FileId, Inference>>,
}

impl Linking {
    pub fn forget_order(&mut self) {
        self.heights = None;
    }

    pub fn is_written(&self, name: Name) -> bool {
        self.writers.get(&name).is_some_and(|&count| count > 0)
    }

    pub fn summary(&self, from: FileId, file: FileId) -> Option<&Summary> {
        let heights = self.heights.as_ref()?;
        self.summaries.get(&file).filter(|_| heights.get(&file) < heights.get(&from))
    }

    /// The files that hold handles into one that has no summary to tell when they move.
    pub fn unguarded_readers(&self, file: FileId) -> impl Iterator<Item = FileId> {
        self.readers.get(&file).filter(|_| !self.summaries.contains_key(&file)).into_iter().flatten().copied()
    }

    fn is_current(&self, reader: FileId) -> bool {
        self.seen
            .get(&reader)
            .is_none_or(|seen| seen.iter().all(|&(file, hash)| self.summary(reader, file).map(|it| it.hash) == hash))
    }
}

impl Graph {
    /// Reads which properties the changed files write. They must have their bodies.
    pub(super) fn survey_writes(&mut self) {
        let linking = &mut self.linking;
        let mut before = FxHashMap::default();
        for file in std::mem::take(&mut linking.unsurveyed) {
            let module = self.files[file].module().filter(|_| self.files[file].role == Role::Source);
            let new = module.map(|module| written_names(&module.tree, true)).unwrap_or_default();
            let old = linking.writes.remove(&file).unwrap_or_default();
            for &name in old.symmetric_difference(&new) {
                let count = linking.writers.entry(name).or_default();
                before.entry(name).or_insert(*count > 0);
                *count = if new.contains(&name) { *count + 1 } else { *count - 1 };
            }
            linking.writes.insert(file, new);
        }
        for (name, was_written) in before {
            if was_written != linking.is_written(name) {
                let askers = linking.askers.remove(&name).unwrap_or_default();
                self.backlog
                    .unchecked
                    .extend(askers.into_iter().filter(|&asker| self.files[asker].role != Role::Silent));
            }
        }
    }

    /// The unchecked files that wait for no other.
    pub(super) fn next_round(&mut self) -> Vec<FileId> {
        if self.linking.heights.is_none() {
            self.linking.heights = Some(self.heights());
            self.linking.summaries.retain(|&file, _| self.files[file].role == Role::Source);
            let stale = self
                .linking
                .seen
                .keys()
                .filter(|&&reader| self.files[reader].role != Role::Silent && !self.linking.is_current(reader));
            self.backlog.unchecked.extend(stale);
        }
        let height = |file: &FileId| self.linking.heights.as_ref().and_then(|heights| heights.get(file).copied());
        let lowest = self.backlog.unchecked.iter().map(height).min();
        self.backlog.unchecked.iter().copied().filter(|file| Some(height(file)) == lowest).collect()
    }

    /// Keeps a checked file's summary. If that changed, those who read it must be checked again.
    pub(super) fn link(&mut self, file: FileId) {
        let linking = &mut self.linking;
        for (consulted, _) in linking.seen.remove(&file).unwrap_or_default() {
            linking.readers.entry(consulted).or_default().remove(&file);
        }
        let old = linking.summaries.remove(&file).map(|it| it.hash);
        if let Some(Inference { summary, consulted, asked }) = linking.found.get_mut().remove(&file) {
            asked.into_iter().for_each(|name| _ = linking.askers.entry(name).or_default().insert(file));
            let seen = consulted.iter().map(|&other| (other, linking.summary(file, other).map(|it| it.hash))).collect();
            consulted.into_iter().for_each(|other| _ = linking.readers.entry(other).or_default().insert(file));
            linking.seen.insert(file, seen);
            linking.summaries.insert(file, summary);
        }
        if old != linking.summaries.get(&file).map(|it| it.hash) {
            let readers = linking.readers.get(&file).into_iter().flatten();
            self.backlog.unchecked.extend(
                readers.filter(|&&reader| self.files[reader].role != Role::Silent && !linking.is_current(reader)),
            );
        }
    }

    /// Tarjan's algorithm, which finishes each strongly connected component after all that it imports.
    fn heights(&self) -> FxHashMap<FileId, u32> {
        let (mut heights, mut numbers) = (FxHashMap::default(), FxHashMap::<FileId, usize>::default());
        let (mut open, mut visits) = (Vec::new(), Vec::<Visit>::new());
        for (root, _) in self.files.iter().filter(|(_, file)| file.role != Role::Silent) {
            let mut entering = (!numbers.contains_key(&root)).then_some(root);
            loop {
                if let Some(file) = entering.take() {
                    visits.push(Visit {
                        file,
                        imports: self.files[file].links.files().collect(),
                        lowest: numbers.len(),
                        height: 0,
                    });
                    numbers.insert(file, numbers.len());
                    open.push(file);
                }
                let Some(visit) = visits.last_mut() else { break };
                match visit.imports.pop().map(|import| (import, heights.get(&import), numbers.get(&import))) {
                    Some((_, Some(&below), _)) => visit.height = visit.height.max(below + 1),
                    Some((_, None, Some(&number))) => visit.lowest = visit.lowest.min(number),
                    Some((import, None, None)) => entering = Some(import),
                    None => {
                        let Some(Visit { file, lowest, height, .. }) = visits.pop() else { break };
                        let is_root = lowest == numbers[&file];
                        if is_root {
                            let start = open.iter().rposition(|&it| it == file).unwrap_or(0);
                            heights.extend(open.drain(start..).map(|member| (member, height)));
                        }
                        if let Some(importer) = visits.last_mut() {
                            importer.height = importer.height.max(height + u32::from(is_root));
                            importer.lowest = importer.lowest.min(lowest);
                        }
                    }
                }
            }
        }
        heights
    }
}

struct Visit {
    file: FileId,
    imports: Vec<FileId>,
    /// The earliest file still open that it leads back to.
    lowest: usize,
    height: u32,
}
