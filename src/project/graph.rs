//! The cache: every file that is loaded, who imports and cites it, and the work that is still owed.

use std::collections::BTreeMap;
use std::ops::{Index, IndexMut};
use std::sync::Arc;
use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};

use super::builtins::{self, FIRST_PROJECT_FILE, GENERATED};
use super::config::Config;
use super::discovery::Walked;
use super::libraries::Libraries;
use super::linking::Linking;
use super::paths::FilePath;
use super::resolve::{Found, Resolver};
use super::source_file::SourceFile;
use super::typescript::{Ambient, Environments, Installed, Standing};
use super::vfs::{FolderKey, Touched, Vfs};
use crate::diagnostic::{Diagnostic, Severity};
use crate::signature::{Module, Program};
use crate::source::{FileId, Name};
use crate::verify::Prover;

/// Where one specifier leads.
#[derive(Debug, PartialEq, Eq)]
pub struct Link {
    pub found: Found<FileId>,
    /// The other names under which a library may declare it.
    pub renamed: Box<[Name]>,
    /// Where it leads for Flow, if it has TypeScript declarations too. They are `found` only if Flow has no types.
    pub for_flow: Option<Found<FileId>>,
    /// A declaration file that its package names and lacks.
    pub absent_declarations: Option<Box<str>>,
}

#[derive(Default)]
pub struct Links {
    pub by_specifier: FxHashMap<Name, Link>,
    pub consulted: Box<[FolderKey]>,
}

impl Links {
    pub fn files(&self) -> impl Iterator<Item = FileId> {
        let targets = self.by_specifier.values().flat_map(|link| [Some(link.found), link.for_flow]);
        targets.filter_map(|target| if let Some(Found::File(file)) = target { Some(file) } else { None })
    }
}

pub type Finding = (Diagnostic, Severity);

/// Why a file's diagnostics are reported.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// They are not: it is absent, untyped, or read for its types alone.
    #[default]
    Silent,
    Source,
    Library,
}

#[derive(Default)]
pub struct File {
    pub path: FilePath,
    /// None for a file that nothing needs.
    pub source: Option<Box<SourceFile>>,
    pub links: Links,
    pub role: Role,
    pub is_discovered: bool,
    /// It belongs to the project, whether or not anything imports it.
    pub is_wanted: bool,
    pub importers: FxHashSet<FileId>,
    /// The files whose findings point into this one.
    pub citers: FxHashSet<FileId>,
    pub findings: Vec<Finding>,
}

impl File {
    pub fn module(&self) -> Option<&Module> {
        self.source.as_ref()?.module()
    }
}

#[derive(Default)]
pub struct Files(Vec<File>);

impl Files {
    pub fn next_id(&self) -> FileId {
        FileId(FIRST_PROJECT_FILE + self.0.len() as u32)
    }

    pub fn push(&mut self, path: FilePath) {
        self.0.push(File { path, ..File::default() });
    }

    pub fn get(&self, file: FileId) -> Option<&File> {
        self.0.get(file.0.checked_sub(FIRST_PROJECT_FILE)? as usize)
    }

    pub fn iter(&self) -> impl Iterator<Item = (FileId, &File)> {
        (FIRST_PROJECT_FILE..).map(FileId).zip(&self.0)
    }
}

impl Index<FileId> for Files {
    type Output = File;

    fn index(&self, file: FileId) -> &File {
        &self.0[(file.0 - FIRST_PROJECT_FILE) as usize]
    }
}

impl IndexMut<FileId> for Files {
    fn index_mut(&mut self, file: FileId) -> &mut File {
        &mut self.0[(file.0 - FIRST_PROJECT_FILE) as usize]
    }
}

/// The work that is still owed.
#[derive(Default)]
pub struct Backlog {
    /// Wanted, and not read since they were last touched.
    pub unread: FxHashSet<FileId>,
    pub unchecked: FxHashSet<FileId>,
    /// Their findings differ from the last report's.
    pub unreported: FxHashSet<FileId>,
    /// Parsed since the last report, and so still holding their bodies.
    pub parsed: FxHashSet<FileId>,
    /// Checked since the last report, and how long that took.
    pub checked: FxHashMap<FileId, Duration>,
    /// The findings came from the cache on disk, so no file has its summary yet.
    pub owes_inference: bool,
    /// The set of paths to watch may have changed.
    pub is_watch_stale: bool,
}

pub struct Graph {
    pub config: Arc<Config>,
    pub resolver: Resolver,
    pub prover: Prover,
    pub files: Files,
    pub ids: FxHashMap<FilePath, FileId>,
    /// The project's libraries, the one that takes precedence last.
    pub library_files: BTreeMap<(usize, FilePath), FileId>,
    /// None until they are indexed, and again when one changes.
    pub libraries: Option<Libraries>,
    pub generated: Module,
    pub environments: Environments,
    /// None until it is indexed, and again when the libraries or environments change.
    pub ambient: Option<Ambient>,
    pub typescript: Standing,
    /// The files with a link that chooses between Flow's types and TypeScript's.
    pub choosers: FxHashSet<FileId>,
    pub source_count: usize,
    pub walked: Walked,
    pub backlog: Backlog,
    pub linking: Linking,
}

impl Graph {
    pub fn new(config: Config, vfs: &Vfs) -> Self {
        let resolver = Resolver::new(&config);
        Self {
            linking: Linking::default(),
            environments: Environments::new(Installed::find(&config, vfs, &resolver)),
            ambient: None,
            typescript: Standing::default(),
            choosers: FxHashSet::default(),
            prover: Prover::new(config.options.z3.clone(), config.options.z3_host.clone(), &config.root),
            resolver,
            generated: builtins::generate(&config),
            config: Arc::new(config),
            files: Files::default(),
            ids: FxHashMap::default(),
            library_files: BTreeMap::new(),
            libraries: None,
            source_count: 0,
            walked: Walked::default(),
            backlog: Backlog { is_watch_stale: true, ..Backlog::default() },
        }
    }

    pub fn source(&self, file: FileId) -> &SourceFile {
        self.files[file].source.as_ref().expect("a file with a role is loaded")
    }

    pub fn loaded(&self) -> impl Iterator<Item = (FileId, &SourceFile)> {
        self.files.iter().filter_map(|(id, file)| Some((id, file.source.as_deref()?)))
    }

    /// A project's own libraries come before the built-in ones, and names that are merely `any` last.
    pub fn index_libraries(&self) -> Libraries {
        let own = self.library_files.values().rev().filter_map(|&file| Some((file, self.files[file].module()?)));
        let builtin = builtins::enabled(&self.config).chain([GENERATED]).map(|file| (file, self.module(file)));
        Libraries::new(own.chain(builtin))
    }

    /// Starts the environments afresh if their packages have changed.
    pub fn refresh_environments(&mut self, vfs: &Vfs, touched: &Touched) {
        let may_have_moved =
            self.environments.installed.consulted.iter().any(|folder| touched.folders.contains(folder));
        let is_current = self.environments.is_current(touched);
        if may_have_moved || !is_current {
            let installed = Installed::find(&self.config, vfs, &self.resolver);
            if is_current && installed.entries == self.environments.installed.entries {
                self.environments.installed = installed;
            } else {
                (self.environments, self.ambient) = (Environments::new(installed), None);
            }
        }
    }

    pub fn recheck_all(&mut self) {
        self.backlog
            .unchecked
            .extend(self.files.iter().filter(|(_, file)| file.role != Role::Silent).map(|(id, _)| id));
    }

    /// Whether Flow is known to have no types for a specifier.
    pub fn flow_lacks(&self, specifier: Name, renamed: &[Name], found: Found<FileId>) -> bool {
        let is_untyped = |file: &File| file.source.as_ref().is_some_and(|source| !source.has_module());
        self.libraries.is_some()
            && self.library_module(specifier, renamed).is_none()
            && match found {
                Found::File(file) => self.files.get(file).is_some_and(is_untyped),
                Found::Untyped | Found::Missing => true,
                Found::Asset | Found::Styles => false,
            }
    }

    /// The files with a link whose choice between Flow's types and TypeScript's no longer holds.
    pub fn misled(&self) -> FxHashSet<FileId> {
        let is_wrong = |(&specifier, link): (&Name, &Link)| {
            link.for_flow.is_some_and(|own| self.flow_lacks(specifier, &link.renamed, own) == (link.found == own))
        };
        self.choosers.iter().copied().filter(|&file| self.files[file].links.by_specifier.iter().any(is_wrong)).collect()
    }

    /// Replaces a file's findings, and keeps the record of who cites whom.
    pub fn set_findings(&mut self, file: FileId, findings: Vec<Finding>) {
        if findings.is_empty() && self.files[file].findings.is_empty() {
            return;
        }
        let cited = |findings: &[Finding]| -> Vec<FileId> {
            findings.iter().flat_map(|(finding, _)| &finding.related).filter_map(|related| related.file).collect()
        };
        for other in cited(&self.files[file].findings) {
            self.files[other].citers.remove(&file);
        }
        for other in cited(&findings) {
            self.files[other].citers.insert(file);
        }
        self.files[file].findings = findings;
        self.backlog.unreported.insert(file);
    }
}
