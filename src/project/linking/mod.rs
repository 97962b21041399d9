//! Infer mode's order of work (sections 7 to 9 of the Flow paper). A file is checked after the files that it imports,
//! so that it can use their summaries.
//!
//! The files of an import cycle take turns. Each writes a *draft* from the drafts before it, and one that needed a later
//! file's is checked again with all of them. So what a check may see depends on paths and imports alone. Each check
//! records the summaries that it saw and is done again if they differ, so the schedule decides only how long it takes.

mod order;
mod vocabulary;
mod worklist;

use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use self::order::Order;
use self::vocabulary::Vocabulary;
pub use self::worklist::Worklist;
use super::graph::{Graph, Role};
use crate::signature::{Inference, Summary, namings, outline_hash};
use crate::source::FileId;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Draft,
    Final,
}

/// What a file's checks gave. Most files need no second check, and then the draft is final.
#[derive(Default)]
struct Checks {
    draft: OnceLock<Inference>,
    revision: OnceLock<Inference>,
}

impl Checks {
    fn at(&self, stage: Stage) -> Option<&Inference> {
        self.revision.get().filter(|_| stage == Stage::Final).or(self.draft.get())
    }

    fn all(&self) -> impl Iterator<Item = &Inference> {
        self.draft.get().into_iter().chain(self.revision.get())
    }
}

#[derive(Default)]
pub struct Linking {
    /// None when imports have changed.
    order: Option<Order>,
    done: FxHashMap<FileId, Checks>,
    /// The files of the worklist being run.
    running: FxHashMap<FileId, Checks>,
    readers: FxHashMap<FileId, FxHashSet<FileId>>,
    pub vocabulary: Vocabulary,
    /// The files whose text or role has changed since their property names were read.
    pub unsurveyed: FxHashSet<FileId>,
}

impl Linking {
    pub fn forget_order(&mut self) {
        self.order = None;
    }

    /// The files whose checks looked into one, whether or not they import it.
    pub fn readers_of(&self, file: FileId) -> impl Iterator<Item = FileId> {
        self.readers.get(&file).into_iter().flatten().copied()
    }

    /// The files that hold handles into one that has no summary to tell when they move.
    pub fn unguarded_readers(&self, file: FileId) -> impl Iterator<Item = FileId> {
        self.readers.get(&file).filter(|_| !self.done.contains_key(&file)).into_iter().flatten().copied()
    }

    /// Takes the result of a check of one of the worklist's files.
    pub fn deliver(&self, file: FileId, inference: Inference) {
        if let Some(checks) = self.running.get(&file)
            && let Err(second) = checks.draft.set(inference)
        {
            checks.revision.get_or_init(|| second);
        }
    }

    /// Whether a file's draft lacked that of a later file of its cycle.
    pub fn needs_revision(&self, file: FileId) -> bool {
        let draft = self.running.get(&file).and_then(|checks| checks.draft.get());
        draft.is_some_and(|draft| {
            let visible = |stage, other| self.visible(file, stage, other);
            draft.consulted.keys().any(|&other| visible(Stage::Draft, other) != visible(Stage::Final, other))
        })
    }

    /// Which of a file's summaries a check may see.
    fn visible(&self, reader: FileId, stage: Stage, file: FileId) -> Option<Stage> {
        let order = self.order.as_ref()?;
        let (ours, theirs) = (*order.ranks.get(&reader)?, *order.ranks.get(&file)?);
        if ours.component == theirs.component {
            (theirs.turn < ours.turn || (stage == Stage::Final && file != reader)).then_some(Stage::Draft)
        } else {
            (order.height(theirs) < order.height(ours)).then_some(Stage::Final)
        }
    }

    /// Whether a file's checks saw the summary that another has now.
    fn has_seen(&self, reader: FileId, file: FileId) -> bool {
        [Stage::Draft, Stage::Final].into_iter().all(|stage| {
            let seen = self.done.get(&reader).and_then(|it| it.at(stage)?.consulted.get(&file));
            let current = self.visible(reader, stage, file).and_then(|shown| self.done.get(&file)?.at(shown));
            seen.is_none_or(|&seen| seen == current.map(|it| it.summary.hash))
        })
    }

    fn is_current(&self, reader: FileId) -> bool {
        let checks = self.done.get(&reader).into_iter().flat_map(Checks::all);
        checks.flat_map(|it| it.consulted.keys()).all(|&file| self.has_seen(reader, file))
    }

    fn replace_checks(&mut self, file: FileId, checks: Checks) {
        for consulted in self.done.remove(&file).iter().flat_map(Checks::all).flat_map(|it| it.consulted.keys()) {
            self.readers.entry(*consulted).or_default().remove(&file);
        }
        for inference in checks.all() {
            self.vocabulary.note_asked(file, &inference.asked);
            inference.consulted.keys().for_each(|&other| _ = self.readers.entry(other).or_default().insert(file));
        }
        if checks.draft.get().is_some() {
            self.done.insert(file, checks);
        }
    }
}

impl Graph {
    pub(super) fn linked_summary(&self, reader: FileId, file: FileId) -> Option<&Summary> {
        let linking = &self.linking;
        let is_drafting = linking.running.get(&reader).is_some_and(|it| it.draft.get().is_none());
        let shown = linking.visible(reader, if is_drafting { Stage::Draft } else { Stage::Final }, file)?;
        // An unchecked file's old summary may hold handles that have moved.
        let checks = if self.backlog.unchecked.contains(&file) { &linking.running } else { &linking.done };
        Some(&checks.get(&file)?.at(shown)?.summary)
    }

    /// Reads the changed files' property names and outlines. They must have their bodies.
    pub(super) fn survey_changes(&mut self) {
        let changed: Vec<FileId> = std::mem::take(&mut self.linking.unsurveyed).into_iter().collect();
        let tree_of = |file: FileId| self.files[file].module().map(|module| &module.tree);
        let mut stale = Vec::new();
        for &file in &changed {
            if let Some(old) = self.linking.done.get(&file).and_then(|it| it.draft.get())
                && tree_of(file).map(outline_hash) != Some(old.summary.outline)
            {
                stale.extend(self.linking.readers.get(&file).into_iter().flatten());
            }
        }
        let source_tree = |file: FileId| tree_of(file).filter(|_| self.files[file].role == Role::Source);
        let named =
            changed.par_iter().map(|&file| (file, source_tree(file).map(namings).unwrap_or_default())).collect();
        stale.extend(self.linking.vocabulary.update(named));
        self.recheck(stale);
    }

    fn recheck(&mut self, files: Vec<FileId>) {
        self.backlog.unchecked.extend(files.into_iter().filter(|&file| self.files[file].role != Role::Silent));
    }

    /// The unchecked files that can be checked now. `link` must follow.
    pub(super) fn next_worklist(&mut self) -> Worklist {
        if self.linking.order.is_none() {
            self.linking.order = Some(Order::new(&self.files));
            let dropped = self.linking.done.keys().copied().filter(|&file| self.files[file].role == Role::Silent);
            for file in dropped.collect::<Vec<_>>() {
                self.linking.replace_checks(file, Checks::default());
            }
            self.recheck(self.linking.done.keys().copied().filter(|&it| !self.linking.is_current(it)).collect());
        }
        let order = self.linking.order.as_ref();
        let worklist = order.map(|order| Worklist::new(order, &self.backlog.unchecked)).unwrap_or_default();
        self.linking.running = worklist.files().into_iter().map(|file| (file, Checks::default())).collect();
        worklist
    }

    /// Keeps the summaries of the files that were checked to the end. Those who saw other ones must be checked again.
    pub(super) fn link(&mut self, checked: &[FileId]) {
        let mut running = std::mem::take(&mut self.linking.running);
        for &file in checked {
            self.linking.replace_checks(file, running.remove(&file).unwrap_or_default());
        }
        let linking = &self.linking;
        let mut stale: Vec<FileId> = checked.iter().copied().filter(|&file| !linking.is_current(file)).collect();
        for &file in checked {
            stale.extend(linking.readers.get(&file).into_iter().flatten().filter(|&&it| !linking.has_seen(it, file)));
        }
        self.recheck(stale);
    }
}
