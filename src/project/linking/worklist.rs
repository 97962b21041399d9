//! The dynamic worklist (section 9.4 of the Flow paper): a component starts once all that it imports is done.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::ScopeFifo;
use rustc_hash::{FxHashMap, FxHashSet};

use super::order::Order;
use crate::source::FileId;

/// The files of one worklist share the types that they lower, so its size bounds their memory.
const MAX_FILES: usize = 2_000;

/// The unchecked files of one component, in their order.
struct Job {
    files: Vec<FileId>,
    awaited: AtomicUsize,
    importers: Vec<usize>,
}

#[derive(Default)]
pub struct Worklist {
    jobs: Vec<Job>,
    file_count: usize,
}

#[derive(Clone, Copy)]
enum Standing {
    /// Nothing in it or below it is unchecked.
    Settled,
    Job(usize),
    /// It may yet turn out to need a check, so its importers would be checked too soon.
    Doubtful,
}

impl Worklist {
    /// Takes the unchecked files that need not wait to learn what else an edit reaches.
    pub(super) fn new(order: &Order, unchecked: &FxHashSet<FileId>) -> Self {
        let mut owed = BTreeMap::<usize, Vec<FileId>>::new();
        for &file in unchecked {
            owed.entry(order.ranks[&file].component).or_default().push(file);
        }
        let lowest = owed.keys().map(|&it| order.components[it].height).min().unwrap_or(0);
        let mut pending: Vec<usize> = owed.keys().copied().collect();
        while let Some(component) = pending.pop() {
            for &import in &order.components[component].imports {
                if order.components[import].height >= lowest && !owed.contains_key(&import) {
                    owed.insert(import, Vec::new());
                    pending.push(import);
                }
            }
        }
        let (mut worklist, mut standings) = (Self::default(), FxHashMap::default());
        for (component, mut files) in owed {
            let below = order.components[component].imports.iter().filter_map(|it| standings.get(it).copied());
            let below: Vec<Standing> = below.filter(|it| !matches!(it, Standing::Settled)).collect();
            let awaited: Vec<usize> =
                below.iter().filter_map(|&it| if let Standing::Job(job) = it { Some(job) } else { None }).collect();
            files.sort_by_key(|file| order.ranks[file].turn);
            let standing = match files[..] {
                [] if below.is_empty() => Standing::Settled,
                [_, ..] if awaited.len() == below.len() && worklist.file_count < MAX_FILES => {
                    Standing::Job(worklist.add(files, &awaited))
                }
                _ => Standing::Doubtful,
            };
            standings.insert(component, standing);
        }
        worklist
    }

    fn add(&mut self, files: Vec<FileId>, awaited: &[usize]) -> usize {
        let job = self.jobs.len();
        self.file_count += files.len();
        awaited.iter().for_each(|&it| self.jobs[it].importers.push(job));
        self.jobs.push(Job { files, awaited: AtomicUsize::new(awaited.len()), importers: Vec::new() });
        job
    }

    pub fn files(&self) -> Vec<FileId> {
        self.jobs.iter().flat_map(|job| &job.files).copied().collect()
    }

    /// Does every job, on all threads.
    pub fn run(&self, work: &(impl Fn(&[FileId]) + Sync)) {
        let ready: Vec<&Job> = self.jobs.iter().filter(|job| job.awaited.load(Ordering::Relaxed) == 0).collect();
        rayon::scope_fifo(|scope| ready.into_iter().for_each(|job| self.start(job, scope, work)));
    }

    fn start<'s>(&'s self, job: &'s Job, scope: &ScopeFifo<'s>, work: &'s (impl Fn(&[FileId]) + Sync)) {
        scope.spawn_fifo(move |scope| {
            work(&job.files);
            for importer in job.importers.iter().map(|&it| &self.jobs[it]) {
                if importer.awaited.fetch_sub(1, Ordering::AcqRel) == 1 {
                    self.start(importer, scope, work);
                }
            }
        });
    }
}
