//! Finds, reads, parses and links files in parallel. Each file that is found or imported starts a task of its own.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use parking_lot::Mutex;
use rayon::Scope;
use rustc_hash::{FxHashMap, FxHashSet};

use super::bodies::BATCH_BYTES;
use super::builtins;
use super::cache::Snapshot;
use super::discovery::{Discovery, Finder, Walked};
use super::file_kinds::may_be_typed;
use super::graph::{Graph, Link, Links};
use super::paths::{self, FilePath};
use super::resolve::{Found, Lookup, Resolved, is_relative, is_typescript};
use super::source_file::SourceFile;
use super::vfs::{Touched, Vfs};
use crate::check::Mode;
use crate::signature::Mention;
use crate::source::{FileId, Name};

/// What is new about a file. It has links whenever it has a source.
pub struct Update {
    pub file: FileId,
    pub source: Option<Box<SourceFile>>,
    pub links: Links,
}

/// All that loading leaves for the graph to take in.
#[derive(Default)]
pub struct Loaded {
    /// In the order of their handles.
    pub new_paths: Vec<FilePath>,
    pub updates: Vec<Update>,
    /// Every file that was looked at.
    pub visited: FxHashSet<FileId>,
    /// Left unread, as the call was cancelled.
    pub skipped: Vec<FileId>,
    pub discovered: FxHashSet<FileId>,
    /// None if the disk was not walked.
    pub walked: Option<Walked>,
    new_ids: FxHashMap<FilePath, FileId>,
}

struct Loader<'g> {
    graph: &'g Graph,
    vfs: &'g Vfs,
    is_cancelled: &'g AtomicBool,
    snapshot: Option<&'g Snapshot>,
    /// How much text has been parsed.
    parsed_bytes: AtomicUsize,
    /// Loaded files that must be read again, and those whose lookups must be repeated.
    stale: FxHashSet<FileId>,
    unlinked: FxHashSet<FileId>,
    loaded: Mutex<Loaded>,
}

pub fn load(
    graph: &Graph,
    vfs: &Vfs,
    touched: &Touched,
    finds_sources: bool,
    snapshot: Option<&Snapshot>,
    is_cancelled: &AtomicBool,
) -> Loaded {
    let is_loaded = |file: &FileId| graph.files[*file].source.is_some();
    let mut stale = graph.backlog.unread.clone();
    stale.extend(touched.files.iter().filter_map(|path| graph.ids.get(path).copied()).filter(is_loaded));
    let mut unlinked = graph.misled();
    if !touched.trees.is_empty() || !touched.folders.is_empty() {
        for (id, file) in graph.files.iter().filter(|(id, _)| is_loaded(id)) {
            stale.extend(touched.is_in_tree(&file.path).then_some(id));
            unlinked.extend(file.links.consulted.iter().any(|folder| touched.folders.contains(folder)).then_some(id));
        }
    }
    let loader = Loader {
        graph,
        vfs,
        is_cancelled,
        snapshot,
        parsed_bytes: AtomicUsize::new(0),
        stale,
        unlinked,
        loaded: Mutex::default(),
    };
    let discovery = Discovery::new(&graph.config, vfs, &loader);
    let has_joined_or_left = |path: &FilePath| {
        let is_discovered = || graph.ids.get(path).is_some_and(|&file| graph.files[file].is_discovered);
        finds_sources && graph.config.is_verifiable(path) && graph.config.asks_for_proof(path, vfs) != is_discovered()
    };
    let walks = vfs.has_disk() && (touched.needs_discovery || touched.files.iter().any(has_joined_or_left));
    rayon::scope(|scope| {
        if graph.libraries.is_none() {
            for file in builtins::enabled(&graph.config) {
                scope.spawn(move |_| _ = builtins::module(file));
            }
        }
        // Every file asks for a global in infer mode, and only some projects do in Flow mode.
        if graph.ambient.is_none() && graph.config.mode == Mode::Infer && snapshot.is_none() {
            for position in 0..graph.environments.installed.entries.len() {
                scope.spawn(move |_| graph.environments.prepare(position));
            }
        }
        for &file in loader.stale.union(&loader.unlinked) {
            loader.request(&graph.files[file].path, scope);
        }
        for path in touched.files.iter().filter(|path| vfs.is_given(path)) {
            if graph.config.wants(path, vfs) {
                loader.request(path, scope);
            }
        }
        if walks {
            discovery.find_libraries(scope);
            if finds_sources {
                discovery.find_sources(scope);
            }
        }
    });
    let walked = walks.then(|| discovery.finish());
    Loaded { walked, ..loader.loaded.into_inner() }
}

impl Finder for Loader<'_> {
    fn found<'s>(&'s self, path: &str, scope: &Scope<'s>) {
        let file = self.request(path, scope);
        self.loaded.lock().discovered.insert(file);
    }
}

impl Loader<'_> {
    /// The handle of a path. The first request for a file that needs work starts it.
    fn request<'s>(&'s self, path: &str, scope: &Scope<'s>) -> FileId {
        let files = &self.graph.files;
        let known = self.graph.ids.get(path).copied();
        if let Some(file) = known
            && files[file].source.is_some()
            && !self.stale.contains(&file)
            && !self.unlinked.contains(&file)
        {
            return file;
        }
        let mut loaded = self.loaded.lock();
        let (file, path) = match (known, loaded.new_ids.get(path)) {
            (Some(file), _) => (file, files[file].path.clone()),
            (None, Some(&file)) => return file,
            (None, None) => {
                let (file, path) = (FileId(files.next_id().0 + loaded.new_paths.len() as u32), FilePath::from(path));
                loaded.new_paths.push(path.clone());
                loaded.new_ids.insert(path.clone(), file);
                (file, path)
            }
        };
        if loaded.visited.insert(file) {
            scope.spawn(move |scope| self.load(file, &path, scope));
        }
        file
    }

    fn load<'s>(&'s self, file: FileId, path: &FilePath, scope: &Scope<'s>) {
        let old = self.graph.files.get(file).and_then(|known| known.source.as_deref());
        let needs_reading = old.is_none() || self.stale.contains(&file);
        let source = match needs_reading && self.is_cancelled.load(Ordering::Relaxed) {
            true => {
                self.loaded.lock().skipped.push(file);
                None
            }
            false => needs_reading.then(|| self.read(path, old)).flatten(),
        };
        let current = match (&source, old) {
            (Some(source), _) => source,
            (None, Some(old)) if self.unlinked.contains(&file) => old,
            _ => return,
        };
        let links = self.links(path, current, scope);
        self.loaded.lock().updates.push(Update { file, source, links });
    }

    /// None if the file is as it was.
    fn read(&self, path: &FilePath, old: Option<&SourceFile>) -> Option<Box<SourceFile>> {
        let config = &self.graph.config;
        let (content, is_given) = (self.vfs.read(path), self.vfs.is_given(path));
        // Only for an installed file does it matter where the text came from.
        let is_same =
            |old: &SourceFile| old.content == content && (old.is_given == is_given || !config.is_installed(path));
        if old.is_some_and(is_same) {
            return None;
        }
        if let Some(digest) = self.snapshot.and_then(|snapshot| snapshot.digest_of(config, path, &content, is_given)) {
            return Some(Box::new(SourceFile::postponed(config, path, content, is_given, digest.clone())));
        }
        let mut source = Box::new(SourceFile::new(config, path, content, is_given));
        // Infer mode surveys every body before it checks any.
        if self.parsed_bytes.fetch_add(source.text().len(), Ordering::Relaxed) > BATCH_BYTES
            && config.mode == Mode::Flow
        {
            source.drop_bodies();
        }
        Some(source)
    }

    fn links<'s>(&'s self, path: &str, source: &SourceFile, scope: &Scope<'s>) -> Links {
        let mut lookup = Lookup::new(&self.graph.config, self.vfs, &self.graph.resolver, path);
        lookup.is_common_js = source.is_common_js;
        let is_from_typescript = is_typescript(path);
        let link = |&Mention { specifier, .. }| {
            let resolved = lookup.resolve(Name::as_str(specifier));
            let is_among_declarations = is_from_typescript && is_relative(specifier.as_str());
            let prefers_flow = self.graph.config.mode == Mode::Flow && !is_among_declarations;
            (specifier, self.link(specifier, resolved, prefers_flow, scope))
        };
        let by_specifier = source.mentions.iter().map(link).collect();
        Links { by_specifier, consulted: lookup.into_consulted() }
    }

    /// Whether Flow has types for a module is known only once it and the libraries are read. So its declarations wait
    /// for a second round, and a project that needs none reads none.
    fn link<'s>(&'s self, specifier: Name, resolved: Resolved, prefers_flow: bool, scope: &Scope<'s>) -> Link {
        let is_typed = |path: &String| may_be_typed(&self.graph.config, path, self.vfs.is_given(path));
        let declarable = resolved.renamed.iter().filter(|name| !paths::is_absolute(name));
        let renamed: Box<[Name]> = declarable.map(|name| Name::new(name)).collect();
        let own = || match &resolved.found {
            Found::File(path) if is_typed(path) => Found::File(self.request(path, scope)),
            Found::File(_) | Found::Untyped => Found::Untyped,
            Found::Asset => Found::Asset,
            Found::Styles => Found::Styles,
            Found::Missing => Found::Missing,
        };
        let is_other = |path: &String| !matches!(&resolved.found, Found::File(found) if found == path);
        let (found, for_flow) = match resolved.declarations.filter(|path| is_typed(path) && is_other(path)) {
            None => (own(), None),
            Some(path) if !prefers_flow => (Found::File(self.request(&path, scope)), None),
            Some(path) => match own() {
                own if self.graph.flow_lacks(specifier, &renamed, own) => {
                    (Found::File(self.request(&path, scope)), Some(own))
                }
                own => (own, Some(own)),
            },
        };
        Link { found, renamed, for_flow, absent_declarations: resolved.absent_declarations.map(Into::into) }
    }
}
