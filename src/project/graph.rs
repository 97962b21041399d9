//! The cache: every file that is loaded, who imports and cites it, and the work that is still owed.

use std::collections::BTreeMap;
use std::ops::{Index, IndexMut};

use rustc_hash::{FxHashMap, FxHashSet};

use super::builtins::{self, FIRST_PROJECT_FILE, GENERATED};
use super::config::{Config, Environment};
use super::discovery::Walked;
use super::libraries::Libraries;
use super::paths::FilePath;
use super::resolve::{Found, Resolver, is_node_builtin};
use super::source_file::SourceFile;
use super::vfs::FolderKey;
use crate::diagnostic::{Diagnostic, Severity};
use crate::signature::{Module, Program, Resolution, Site};
use crate::source::{FileId, Name};

/// Where one specifier leads.
#[derive(Debug, PartialEq, Eq)]
pub struct Link {
    pub found: Found<FileId>,
    /// The other names under which a library may declare it.
    pub renamed: Box<[Name]>,
}

#[derive(Default)]
pub struct Links {
    pub by_specifier: FxHashMap<Name, Link>,
    pub consulted: Box<[FolderKey]>,
}

impl Links {
    pub fn files(&self) -> impl Iterator<Item = FileId> {
        self.by_specifier.values().filter_map(|link| if let Found::File(file) = link.found { Some(file) } else { None })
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
    pub importers: FxHashSet<FileId>,
    /// The files whose findings point into this one.
    pub citers: FxHashSet<FileId>,
    pub findings: Vec<Finding>,
}

impl File {
    pub fn module(&self) -> Option<&Module> {
        self.source.as_ref()?.module.as_ref()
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
    pub checked: FxHashSet<FileId>,
    /// The set of paths to watch may have changed.
    pub is_watch_stale: bool,
}

pub struct Graph {
    pub config: Config,
    pub resolver: Resolver,
    pub files: Files,
    pub ids: FxHashMap<FilePath, FileId>,
    /// The project's libraries, the one that takes precedence last.
    pub library_files: BTreeMap<(usize, FilePath), FileId>,
    /// None until they are indexed, and again when one changes.
    pub libraries: Option<Libraries>,
    generated: Module,
    pub source_count: usize,
    pub walked: Walked,
    pub backlog: Backlog,
}

impl Graph {
    pub fn new(config: Config) -> Self {
        Self {
            resolver: Resolver::new(&config),
            generated: builtins::generate(&config),
            config,
            files: Files::default(),
            ids: FxHashMap::default(),
            library_files: BTreeMap::new(),
            libraries: None,
            source_count: 0,
            walked: Walked::default(),
            backlog: Backlog { is_watch_stale: true, ..Backlog::default() },
        }
    }

    /// A project's own libraries come before the built-in ones, and names that are merely `any` last.
    pub fn index_libraries(&self) -> Libraries {
        let own = self.library_files.values().rev().filter_map(|&file| Some((file, self.files[file].module()?)));
        let builtin = builtins::enabled(&self.config).chain([GENERATED]).map(|file| (file, self.module(file)));
        Libraries::new(own.chain(builtin))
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

impl Program for Graph {
    fn module(&self, file: FileId) -> &Module {
        match self.files.get(file) {
            Some(file) => file.module().expect("only a typed file is resolved to or checked"),
            None if file == GENERATED => &self.generated,
            None => builtins::module(file),
        }
    }

    /// A typed file comes before a `declare module`, and that before an untyped file.
    fn resolve(&self, from: FileId, specifier: Name) -> Resolution {
        let link = self.files.get(from).and_then(|file| file.links.by_specifier.get(&specifier));
        if let Some(Link { found: Found::File(file), .. }) = link
            && let Some(module) = self.files[*file].module().filter(|module| !module.is_library)
        {
            return Resolution::Module(Site { file: *file, node: module.tree.root });
        }
        let mut names = link.iter().flat_map(|link| &link.renamed).chain([&specifier]);
        if let Some(&site) = names.find_map(|name| self.libraries.as_ref()?.modules.get(name)) {
            return Resolution::Module(site);
        }
        let is_nodes = || self.config.environments.contains(&Environment::Node) && is_node_builtin(specifier.as_str());
        match link.map(|link| link.found) {
            Some(Found::File(_) | Found::Untyped) => Resolution::Untyped,
            Some(Found::Asset) => Resolution::Asset,
            Some(Found::Styles) => Resolution::Styles,
            None if is_nodes() => Resolution::Untyped,
            Some(Found::Missing) | None => Resolution::Missing,
        }
    }

    fn globals(&self, name: Name) -> &[Site] {
        self.libraries.as_ref().and_then(|libraries| libraries.globals.get(&name)).map_or(&[], |sites| sites)
    }
}
