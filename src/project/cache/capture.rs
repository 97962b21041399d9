//! Makes a snapshot of a graph that has no work left.

use rayon::prelude::*;

use super::keys::text_key;
use super::snapshot::{Entry, Kept, KeptPlace, Snapshot};
use crate::diagnostic::{Code, Related};
use crate::project::graph::{Finding, Graph};
use crate::project::source_file::SourceFile;
use crate::source::FileId;

impl Graph {
    pub fn capture(&self) -> Snapshot {
        let loaded: Vec<_> = self.loaded().collect();
        let entries = loaded.into_par_iter().map(|(file, source)| {
            (self.config.relative(&self.files[file].path).into_owned(), self.entry(file, source))
        });
        Snapshot {
            context: self.context_key(),
            environments: self.environments.observed(&self.config.root),
            entries: entries.collect(),
        }
    }

    fn entry(&self, id: FileId, source: &SourceFile) -> Entry {
        let file = &self.files[id];
        // A proof depends on the solver, and a panic may not happen twice.
        let repeats = !self.config.verifies(&source.pragmas)
            && file.findings.iter().all(|(finding, _)| finding.code != Code::InternalError);
        Entry {
            text: text_key(&self.config, &file.path, &source.content, source.is_given),
            links: self.links_key(id),
            interface: source.interface_hash(),
            digest: source.digest(),
            findings: repeats.then(|| file.findings.iter().map(|finding| self.keep(finding)).collect()),
        }
    }

    fn keep(&self, (diagnostic, severity): &Finding) -> Kept {
        let place = |related: &Related| KeptPlace {
            path: related.file.map(|file| self.config.relative(&self.files[file].path).into_owned()),
            span: related.span,
            message: related.message.clone(),
        };
        Kept {
            code: diagnostic.code,
            severity: *severity,
            span: diagnostic.span,
            message: diagnostic.message.clone(),
            related: diagnostic.related.iter().map(place).collect(),
        }
    }
}
