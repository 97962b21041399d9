//! Walks the disk for a project's sources and libraries, one folder to a task.

use std::sync::Arc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use parking_lot::Mutex;
use rayon::Scope;
use rustc_hash::FxHashSet;

use super::config::Config;
use super::paths::{self, FilePath};
use super::resolve::is_typescript;
use super::vfs::Vfs;

/// What a walk looked at, apart from the files that it found.
#[derive(Default)]
pub struct Walked {
    pub folders: FxHashSet<FilePath>,
    pub gitignores: Vec<FilePath>,
    /// Folders that could not be listed, and why.
    pub failures: Vec<(FilePath, String)>,
}

/// The `.gitignore` files that hold in a folder, the nearest first.
struct Ignores {
    rules: Gitignore,
    outer: Option<Arc<Ignores>>,
}

impl Ignores {
    fn hide(&self, path: &str, is_folder: bool) -> bool {
        let levels = std::iter::successors(Some(self), |level| level.outer.as_deref());
        let mut verdicts = levels.map(|level| level.rules.matched(path, is_folder));
        verdicts.find(|verdict| !verdict.is_none()).is_some_and(|verdict| verdict.is_ignore())
    }
}

/// Is told of each file as soon as it is found.
pub trait Finder: Sync {
    fn found<'s>(&'s self, path: &str, scope: &Scope<'s>);
}

pub struct Discovery<'p, F> {
    config: &'p Config,
    vfs: &'p Vfs,
    finder: &'p F,
    walked: Mutex<Walked>,
}

impl<'p, F: Finder> Discovery<'p, F> {
    pub fn new(config: &'p Config, vfs: &'p Vfs, finder: &'p F) -> Self {
        Self { config, vfs, finder, walked: Mutex::default() }
    }

    pub fn finish(self) -> Walked {
        self.walked.into_inner()
    }

    pub fn find_libraries<'s>(&'s self, scope: &Scope<'s>) {
        for library in &self.config.libraries {
            if self.vfs.is_file(library) {
                self.finder.found(library, scope);
            } else if self.vfs.is_folder(library) {
                self.library_folder(library.clone(), scope);
            }
        }
    }

    fn library_folder<'s>(&'s self, folder: FilePath, scope: &Scope<'s>) {
        // A link back to a folder above would never end.
        let is_loop = |path: &str| {
            paths::real(path).is_none_or(|real| {
                paths::ancestors(&folder).any(|above| paths::real(above).is_some_and(|above| above == real))
            })
        };
        self.walked.lock().folders.insert(folder.clone());
        for (name, entry) in &self.vfs.listing(&folder).entries {
            let path = format!("{folder}/{name}");
            if entry.is_folder && !(entry.is_link && is_loop(&path)) {
                self.library_folder(path.into(), scope);
            } else if !entry.is_folder && self.config.library_rank(&path).is_some() {
                self.finder.found(&path, scope);
            }
        }
    }

    pub fn find_sources<'s>(&'s self, scope: &Scope<'s>) {
        let root = &self.config.root;
        self.folder(root.clone(), self.ignores_above_root(), false, scope);
        for pattern in &self.config.flow.include {
            let fixed: Vec<_> = pattern.split('/').take_while(|part| !part.contains(['*', '?', '[', '{'])).collect();
            let base = paths::join(root, &fixed.join("/"));
            if paths::is_within(&base, root) || self.config.is_installed(&base) {
                continue;
            }
            if self.vfs.is_file(&base) {
                self.file(&base, false, scope);
            } else {
                self.folder(base.into(), None, false, scope);
            }
        }
    }

    /// Beyond a link, files count as the project's wherever they lie.
    fn folder<'s>(&'s self, folder: FilePath, outer: Option<Arc<Ignores>>, is_linked: bool, scope: &Scope<'s>) {
        let is_library = self.config.libraries.iter().any(|library| paths::is_within(&folder, library));
        if is_library || !self.walked.lock().folders.insert(folder.clone()) {
            return;
        }
        let listing = self.vfs.real_listing(&folder);
        if let Some(cause) = &listing.failure {
            self.walked.lock().failures.push((folder.clone(), cause.clone()));
        }
        let ignores = self.with_gitignore(&folder, outer);
        for (name, entry) in &listing.entries {
            if !entry.is_folder
                && (name.starts_with('.') || !(self.config.has_source_extension(name) || is_typescript(name)))
            {
                continue;
            }
            let path = format!("{folder}/{name}");
            if ignores.as_ref().is_some_and(|ignores| ignores.hide(&path, entry.is_folder))
                || (entry.is_folder && self.config.skips_folder(&path))
            {
                continue;
            }
            let Some(path) = (if entry.is_link { self.follow(&path, entry.is_folder) } else { Some(path) }) else {
                continue;
            };
            let is_linked = is_linked || entry.is_link;
            if entry.is_folder {
                let ignores = ignores.clone().filter(|_| !entry.is_link);
                scope.spawn(move |scope| self.folder(path.into(), ignores, is_linked, scope));
            } else {
                self.file(&path, is_linked, scope);
            }
        }
    }

    /// What lies inside the root is found under its own name. Only Flow leaves the root through a folder.
    fn follow(&self, link: &str, is_folder: bool) -> Option<String> {
        let root = &self.config.root;
        let target = paths::real(link).filter(|_| self.config.is_flow_project || !is_folder)?;
        (!paths::is_within(&target, root) && !paths::is_within(root, &target)).then_some(target)
    }

    fn file<'s>(&'s self, path: &str, is_linked: bool, scope: &Scope<'s>) {
        if (is_linked || self.config.is_in_flow_scope(path))
            && (self.config.selects(path)
                || self.config.is_own_declarations(path)
                || self.config.asks_for_proof(path, self.vfs))
        {
            self.finder.found(path, scope);
        }
    }

    /// Those of the repository around the root, unless they hide the root itself.
    fn ignores_above_root(&self) -> Option<Arc<Ignores>> {
        let root = &self.config.root;
        let is_repository = |folder: &str| std::path::Path::new(&format!("{folder}/.git")).exists();
        let folders: Vec<_> = paths::ancestors(root).filter(|_| !self.config.is_flow_project).collect();
        let top = folders.iter().position(|folder| is_repository(folder))?;
        let ignores = folders[1..=top].iter().rev().fold(None, |outer, folder| self.with_gitignore(folder, outer))?;
        (!folders[..top].iter().any(|folder| ignores.hide(folder, true))).then_some(ignores)
    }

    fn with_gitignore(&self, folder: &str, outer: Option<Arc<Ignores>>) -> Option<Arc<Ignores>> {
        let path = format!("{folder}/.gitignore");
        if self.config.is_flow_project || !self.vfs.is_file(&path) {
            return outer;
        }
        let mut builder = GitignoreBuilder::new(format!("{folder}/"));
        for line in self.vfs.read(&path).unwrap_or_default().split(['\n', '\r']) {
            // Git, too, passes over a line that it cannot read.
            let _ = builder.add_line(None, line);
        }
        self.walked.lock().gitignores.push(path.into());
        let Ok(rules) = builder.build() else { return outer };
        Some(Arc::new(Ignores { rules, outer }))
    }
}
