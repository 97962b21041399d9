//! Gives a freshly loaded graph the findings of a snapshot, for the files that no change since then reaches.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::keys::text_key;
use super::snapshot::{Entry, Kept, KeptPlace, Snapshot};
use crate::check::Mode;
use crate::diagnostic::{Diagnostic, Related};
use crate::project::graph::{Finding, Graph};
use crate::project::source_file::SourceFile;
use crate::signature::Changes;
use crate::source::FileId;

/// A file beside its entry in the snapshot.
struct Comparison<'s> {
    file: FileId,
    /// Its path and entry, if its text is as it was.
    same_text: Option<(&'s str, &'s Entry)>,
    /// Its importers may see a difference.
    shows_change: bool,
}

impl Graph {
    /// Returns whether the snapshot is still true in every part.
    pub fn restore(&mut self, snapshot: &Snapshot) -> bool {
        self.backlog.parsed.retain(|&file| !self.files[file].source.as_ref().is_some_and(|it| it.is_postponed()));
        if snapshot.context != self.context_key()
            || !self.environments.confirm(&snapshot.environments, &self.config.root)
        {
            return false;
        }
        let loaded: Vec<_> = self.loaded().collect();
        let files: Vec<_> = loaded.into_par_iter().map(|(file, source)| self.compare(file, source, snapshot)).collect();
        let unchanged: FxHashMap<&str, FileId> =
            files.iter().filter_map(|it| Some((it.same_text?.0, it.file))).collect();
        let changes: Vec<_> =
            files.iter().filter(|it| it.shows_change).map(|it| (it.file, Changes::everything())).collect();
        let findings_of = |it: &Comparison| {
            let kept = it.same_text.filter(|_| !it.shows_change)?.1.findings.as_ref()?;
            Some((it.file, kept.iter().map(|kept| revive(kept, &unchanged)).collect::<Option<Vec<_>>>()?))
        };
        let restored: Vec<_> = files.iter().filter_map(findings_of).collect();
        let is_whole = restored.len() == files.len() && files.len() == snapshot.entries.len();
        if self.config.mode == Mode::Infer {
            // What one file writes bears on files that do not import it, and a snapshot has no summaries.
            if !is_whole {
                return false;
            }
            self.postpone_inference();
        }
        for (file, findings) in restored {
            self.backlog.unchecked.remove(&file);
            self.set_findings(file, findings);
        }
        self.spread(changes);
        is_whole
    }

    fn compare<'s>(&self, file: FileId, source: &SourceFile, snapshot: &'s Snapshot) -> Comparison<'s> {
        let path = &self.files[file].path;
        let Some((name, entry)) = snapshot.entries.get_key_value(&*self.config.relative(path)) else {
            return Comparison { file, same_text: None, shows_change: true };
        };
        let has_same_text =
            source.is_postponed() || entry.text == text_key(&self.config, path, &source.content, source.is_given);
        Comparison {
            file,
            same_text: has_same_text.then_some((name, entry)),
            shows_change: entry.links != self.links_key(file)
                || (!has_same_text && entry.interface != source.interface_hash()),
        }
    }
}

/// None if it points into a file that has changed.
fn revive(kept: &Kept, unchanged: &FxHashMap<&str, FileId>) -> Option<Finding> {
    let related = |KeptPlace { path, span, message }: &KeptPlace| {
        let file = match path {
            Some(path) => Some(*unchanged.get(path.as_str())?),
            None => None,
        };
        Some(Related { file, span: *span, message: message.clone() })
    };
    let related = kept.related.iter().map(related).collect::<Option<_>>()?;
    Some((Diagnostic { related, ..Diagnostic::new(kept.code, kept.span, &kept.message) }, kept.severity))
}
