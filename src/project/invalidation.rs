//! Takes loaded files into the graph, and finds the files that must be checked again (section 8 of the paper).
//!
//! A file is rechecked when its text changes, when one of its specifiers leads elsewhere, or when an export that it
//! takes changes. Changed exports spread through the interfaces of importers until nothing new turns up.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, Links, Role};
use super::loading::{Loaded, Update};
use super::resolve::{Found, is_typescript};
use super::source_file::SourceFile;
use super::vfs::Vfs;
use crate::diagnostic::Code;
use crate::signature::{Changes, Relocation};
use crate::source::FileId;
use crate::verify::specification_hash;

impl Graph {
    pub fn take_in(&mut self, loaded: Loaded, vfs: &Vfs) {
        for path in loaded.new_paths {
            self.ids.insert(path.clone(), self.files.next_id());
            self.files.push(path);
        }
        self.backlog.unread = loaded.skipped.into_iter().collect();
        let mut reconsidered: Vec<_> = loaded.visited.into_iter().collect();
        if let Some(walked) = loaded.walked {
            let flipped = self.files.iter().filter(|(id, file)| file.is_discovered != loaded.discovered.contains(id));
            for file in flipped.map(|(id, _)| id).collect::<Vec<_>>() {
                self.files[file].is_discovered ^= true;
                reconsidered.push(file);
            }
            self.walked = walked;
            self.backlog.is_watch_stale = true;
        }

        // An importer that is new in this call has changed anyway, so only earlier ones call for a comparison.
        let is_imported: Vec<_> =
            loaded.updates.iter().map(|update| !self.files[update.file].importers.is_empty()).collect();
        let mut changes = Vec::new();
        let mut replaced = Vec::new();
        let mut suspects = Vec::new();
        for (Update { file, source, links }, is_imported) in loaded.updates.into_iter().zip(is_imported) {
            if let Some(source) = source {
                if is_imported {
                    changes.push((file, changes_between(self.files[file].source.as_deref(), &source)));
                }
                replaced.extend(self.replace_source(file, source).map(|old| (file, old)));
            }
            self.replace_links(file, links, &mut changes, &mut suspects);
        }
        for file in reconsidered {
            self.reconsider(file, vfs, &mut suspects);
        }
        self.unload_unreached(suspects);

        if self.libraries.is_none() {
            self.libraries = Some(self.index_libraries());
            // Indexing that again rechecks everything.
            self.ambient = None;
            return;
        }
        self.spread(changes);
        for (file, old) in replaced {
            self.move_citations(file, &old);
        }
    }

    fn replace_source(&mut self, file: FileId, source: Box<SourceFile>) -> Option<Box<SourceFile>> {
        self.backlog.unchecked.insert(file);
        self.backlog.parsed.insert(file);
        self.linking.unsurveyed.insert(file);
        self.backlog.unchecked.extend(self.linking.unguarded_readers(file));
        if self.files[file].role == Role::Library {
            self.libraries = None;
        }
        if is_typescript(&self.files[file].path) {
            self.typescript.files.insert(file);
            self.typescript.is_stale = true;
        }
        let exists = source.exists();
        let old = self.files[file].source.replace(source);
        self.backlog.is_watch_stale |= old.as_ref().is_none_or(|old| old.exists() != exists);
        old
    }

    /// Notes the exports that change because a specifier leads elsewhere, and the files that lose an importer.
    pub(super) fn replace_links(
        &mut self,
        file: FileId,
        links: Links,
        changes: &mut Vec<(FileId, Changes)>,
        dropped: &mut Vec<FileId>,
    ) {
        let old = std::mem::take(&mut self.files[file].links);
        for (specifier, link) in &links.by_specifier {
            if old.by_specifier.get(specifier).is_some_and(|old| old != link) {
                self.backlog.unchecked.insert(file);
                if let Some(interface) = self.files[file].source.as_ref().and_then(|source| source.interface()) {
                    changes.push((file, interface.changes_through(*specifier, &Changes::everything())));
                }
            }
        }
        self.typescript.is_stale |= old.by_specifier != links.by_specifier;
        if links.by_specifier.values().any(|link| link.for_flow.is_some()) {
            self.choosers.insert(file);
        } else {
            self.choosers.remove(&file);
        }
        if old.by_specifier != links.by_specifier {
            self.linking.forget_order();
        }
        for target in old.files() {
            self.files[target].importers.remove(&file);
        }
        for target in links.files() {
            self.files[target].importers.insert(file);
        }
        dropped.extend(old.files().filter(|&target| !self.files[target].importers.contains(&file)));
        self.files[file].links = links;
    }

    /// Gives a file its role, and notes it if it may no longer be needed.
    fn reconsider(&mut self, id: FileId, vfs: &Vfs, suspects: &mut Vec<FileId>) {
        let file = &self.files[id];
        let rank = self.config.library_rank(&file.path);
        let is_wanted = file.is_discovered || (vfs.is_given(&file.path) && self.config.wants(&file.path, vfs));
        self.typescript.is_stale |= is_wanted != file.is_wanted;
        let has_news = file.source.as_ref().is_some_and(|source| source.has_module() || !source.diagnostics.is_empty());
        let role = match rank {
            _ if !is_wanted || !has_news => Role::Silent,
            Some(_) => Role::Library,
            None if self.config.is_own_declarations(&file.path) => Role::Silent,
            None => Role::Source,
        };
        if role != file.role {
            self.source_count =
                self.source_count + usize::from(role == Role::Source) - usize::from(file.role == Role::Source);
            if let Some(rank) = rank {
                match role {
                    Role::Library => self.library_files.insert((rank, file.path.clone()), id),
                    _ => self.library_files.remove(&(rank, file.path.clone())),
                };
                self.libraries = None;
            }
            self.files[id].role = role;
            self.linking.unsurveyed.insert(id);
            self.linking.forget_order();
            self.backlog.unchecked.insert(id);
            self.set_findings(id, Vec::new());
        }
        let file = &mut self.files[id];
        let was_wanted = std::mem::replace(&mut file.is_wanted, is_wanted);
        if !is_wanted && (was_wanted || file.importers.is_empty()) {
            suspects.push(id);
        }
    }

    pub(super) fn spread(&mut self, mut pending: Vec<(FileId, Changes)>) {
        let mut known = FxHashMap::<FileId, Changes>::default();
        while let Some((changed, changes)) = pending.pop() {
            let changes = known.entry(changed).or_default().absorb(changes);
            if changes.is_empty() {
                continue;
            }
            self.backlog.unchecked.extend(self.linking.readers_of(changed));
            for &id in &self.files[changed].importers {
                let importer = &self.files[id];
                let Some(source) = &importer.source else { continue };
                // Such an error suggests other exports, so it depends on them all.
                let lacks_export = importer.findings.iter().any(|(finding, _)| finding.code == Code::MissingExport);
                for mention in &source.mentions {
                    if importer.links.by_specifier[&mention.specifier].found != Found::File(changed) {
                        continue;
                    }
                    let takes_changed = mention.names.iter().any(|name| changes.names.contains(name));
                    if changes.everything || mention.takes_all || takes_changed || lacks_export {
                        self.backlog.unchecked.insert(id);
                    }
                    if !importer.importers.is_empty() {
                        let passed_on = source.interface().map(|own| own.changes_through(mention.specifier, &changes));
                        pending.extend(passed_on.map(|changes| (id, changes)));
                    }
                }
            }
        }
    }

    /// Keeps the related locations of standing diagnostics on their nodes in an edited file.
    fn move_citations(&mut self, edited: FileId, old: &SourceFile) {
        let file = &self.files[edited];
        let citers: FxHashSet<_> =
            file.citers.iter().filter(|citer| !self.backlog.unchecked.contains(citer)).copied().collect();
        if citers.is_empty() {
            return;
        }
        let relocation = old.module().zip(file.module()).map(|(old, new)| Relocation::between(&old.tree, &new.tree));
        for citer in citers {
            let places = self.files[citer].findings.iter_mut().flat_map(|(finding, _)| &mut finding.related);
            for related in places.filter(|related| related.file == Some(edited)) {
                match relocation.as_ref().and_then(|relocation| relocation.follow(related.span)) {
                    Some(span) => related.span = span,
                    None => _ = self.backlog.unchecked.insert(citer),
                }
            }
            self.backlog.unreported.insert(citer);
        }
    }
}

fn changes_between(old: Option<&SourceFile>, new: &SourceFile) -> Changes {
    match (old.and_then(SourceFile::interface), new.interface()) {
        (None, None) if old.is_none_or(|old| old.exists() == new.exists()) => Changes::default(),
        _ if old.is_some_and(|old| specification_hash(old.text()) != specification_hash(new.text())) => {
            Changes::everything()
        }
        (Some(before), Some(after)) if old.is_some_and(|old| old.pragmas == new.pragmas) => after.changes_since(before),
        _ => Changes::everything(),
    }
}
