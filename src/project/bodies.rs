//! Function bodies are most of a tree, and only a file's own check needs them. So a large project holds a bounded
//! amount of them: it keeps just the outlines of the rest, and parses those files again, a batch at a time.

use std::cmp::Reverse;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use super::graph::Graph;
use super::source_file::SourceFile;
use crate::source::FileId;

/// How much source text has its bodies in memory at once.
pub const BATCH_BYTES: usize = 16 << 20;

impl Graph {
    /// Those that have their bodies come first. The rest go by path, as neighbours share the most types. Within a
    /// batch the largest come first, so that no thread is left with one at the end.
    pub(super) fn batches(&self, mut files: Vec<FileId>) -> Vec<Vec<FileId>> {
        let size = |file: FileId| self.source(file).text().len();
        files.sort_unstable_by_key(|&file| (!self.source(file).has_bodies, &self.files[file].path));
        let (mut batches, mut bytes) = (Vec::<Vec<FileId>>::new(), 0);
        for file in files {
            match batches.last_mut() {
                Some(batch) if bytes < BATCH_BYTES => batch.push(file),
                _ => {
                    batches.push(vec![file]);
                    bytes = 0;
                }
            }
            bytes += size(file);
        }
        batches.iter_mut().for_each(|batch| batch.sort_by_key(|&file| Reverse(size(file))));
        batches
    }

    /// Parses the kept text again. The outline comes out with the same handles.
    pub(super) fn restore_bodies(&mut self, files: &[FileId], is_cancelled: &AtomicBool) {
        let config = self.config.clone();
        self.change_sources(files, false, |path, source| {
            if !is_cancelled.load(Ordering::Relaxed) {
                *source = SourceFile::new(&config, path, source.content.clone(), source.is_given);
            }
        });
    }

    pub(super) fn drop_bodies(&mut self, files: &[FileId]) {
        self.change_sources(files, true, |_, source| source.drop_bodies());
    }

    /// Changes, in parallel, those of the files that have their bodies, or those that lack them.
    fn change_sources(&mut self, files: &[FileId], with_bodies: bool, change: impl Fn(&str, &mut SourceFile) + Sync) {
        let mut taken = Vec::new();
        for &id in files {
            let file = &mut self.files[id];
            let source = file.source.take_if(|source| source.has_bodies == with_bodies);
            taken.extend(source.map(|source| (id, file.path.clone(), source)));
        }
        taken.par_iter_mut().with_max_len(4).for_each(|(_, path, source)| change(path, source));
        for (id, _, source) in taken {
            self.files[id].source = Some(source);
        }
    }
}
