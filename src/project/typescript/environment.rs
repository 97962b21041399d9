//! Declarations that cost nothing until they are used: the browser's, Node's, and TypeScript's own names.
//!
//! A package is scanned when a name is first sought in it. Each top-level statement is then a *piece*, with a file handle
//! of its own, and is parsed when something that it declares is first needed.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::ambient::Contribution;
use super::installed::{Entry, Installed};
use super::references::references;
use super::scan::scan;
use crate::project::builtins::library_module;
use crate::project::cache::digest;
use crate::project::config::Config;
use crate::project::paths;
use crate::project::resolve::{Lookup, Resolver, is_relative};
use crate::project::vfs::{Content, Touched, Vfs, read_file};
use crate::signature::{Module, Site};
use crate::source::{FileId, Name};
use crate::syntax::{Grammar, NodeId};

const FIRST_PIECE: u32 = 1 << 30;

const STANDARD: &str = concat!(
    include_str!("../../../declarations/typescript/ecmascript.d.ts"),
    include_str!("../../../declarations/typescript/utilities.d.ts"),
);

pub fn is_piece(file: FileId) -> bool {
    file.0 >= FIRST_PIECE
}

struct Source {
    path: String,
    text: Arc<String>,
    is_bundled: bool,
}

struct Piece {
    source: Arc<Source>,
    range: Range<usize>,
    parsed: OnceLock<Box<(Module, Contribution)>>,
}

/// The pieces that declare each name.
#[derive(Default)]
struct Index {
    globals: FxHashMap<Name, SmallVec<[FileId; 2]>>,
    modules: FxHashMap<Name, SmallVec<[FileId; 2]>>,
}

/// What the pieces import from files, and what was read on the way.
#[derive(Default)]
struct Imports {
    /// By the importer's path and the specifier.
    found: FxHashMap<(String, Name), Option<String>>,
    pieces: FxHashMap<String, FileId>,
    /// What may change, as it was read.
    contents: FxHashMap<String, Content>,
}

/// All that the environments have read of a project's own packages, with paths relative to its root.
#[derive(Default)]
pub struct Observed {
    pub texts: FxHashMap<String, u128>,
    pub imports: Vec<Import>,
}

pub struct Import {
    pub importer: String,
    pub specifier: Name,
    pub found: Option<String>,
}

pub struct Environments {
    pub installed: Installed,
    /// One for each entry.
    indexes: Vec<OnceLock<Index>>,
    standard: OnceLock<Index>,
    pieces: boxcar::Vec<Piece>,
    imports: Mutex<Imports>,
    /// Packages find each other on disk, whatever the project's configuration says.
    finder: OnceLock<Finder>,
}

struct Finder {
    config: Config,
    disk: Vfs,
    resolver: Resolver,
}

impl Finder {
    fn new() -> Self {
        let config = Config::plain();
        Self { resolver: Resolver::new(&config), config, disk: Vfs::new(true) }
    }

    fn find(&self, importer: &str, specifier: &str) -> Option<String> {
        Lookup::new(&self.config, &self.disk, &self.resolver, importer).declarations(specifier)
    }
}

impl Environments {
    pub fn new(installed: Installed) -> Self {
        Self {
            indexes: installed.entries.iter().map(|_| OnceLock::new()).collect(),
            installed,
            standard: OnceLock::new(),
            pieces: boxcar::Vec::new(),
            imports: Mutex::default(),
            finder: OnceLock::new(),
        }
    }

    /// Whether all that has been read is still as it was.
    pub fn is_current(&mut self, touched: &Touched) -> bool {
        let imports = self.imports.get_mut();
        let is_installing = touched.files.iter().any(|path| path.contains("/node_modules/"));
        let has_changed = |path: &str| touched.files.contains(path);
        if touched.trees.is_empty() && !is_installing && !imports.contents.keys().any(|path| has_changed(path)) {
            return true;
        }
        self.finder.take();
        let finder = self.finder.get_or_init(Finder::new);
        imports.contents.iter().all(|(path, content)| read_file(path) == *content)
            && imports
                .found
                .iter()
                .all(|((importer, specifier), found)| finder.find(importer, specifier.as_str()) == *found)
    }

    pub fn observed(&self, root: &str) -> Observed {
        let Imports { found, contents, .. } = &*self.imports.lock();
        let relative = |path: &String| paths::relative(root, path).into_owned();
        let own = found.iter().filter(|((importer, _), _)| contents.contains_key(importer));
        Observed {
            texts: contents.iter().map(|(path, content)| (relative(path), digest(content))).collect(),
            imports: own
                .map(|((importer, specifier), found)| Import {
                    importer: relative(importer),
                    specifier: *specifier,
                    found: found.as_ref().map(relative),
                })
                .collect(),
        }
    }

    /// Whether what another process read is still as it was. From now on it counts as read by this one.
    pub fn confirm(&self, observed: &Observed, root: &str) -> bool {
        let absolute = |path: &String| paths::join(root, path);
        observed.texts.iter().all(|(path, &text)| digest(&self.content_of(&absolute(path), false)) == text)
            && observed.imports.iter().all(|import| {
                self.find(&absolute(&import.importer), import.specifier) == import.found.as_ref().map(absolute)
            })
    }

    /// Scans a package before any name is sought in it.
    pub fn prepare(&self, position: usize) {
        self.index(position);
    }

    pub fn module(&self, file: FileId) -> &Module {
        &self.parsed(file).0
    }

    /// The path and the text of the file that a piece is part of, and where in it the piece starts.
    pub fn origin(&self, file: FileId) -> (&str, &str, usize) {
        let Piece { source, range, .. } = self.piece(file);
        (&source.path, &source.text, range.start)
    }

    /// Of globals, or else of declared modules.
    pub fn names(&self, of_globals: bool) -> impl Iterator<Item = Name> {
        let indexes = (0..self.indexes.len()).map(|position| self.index(position));
        indexes.flat_map(move |index| if of_globals { &index.globals } else { &index.modules }.keys().copied())
    }

    /// The `Binding`s of a global, package by package.
    pub fn globals(&self, name: Name) -> Vec<Site> {
        (0..self.indexes.len()).flat_map(|position| self.declared_in(self.index(position), name)).collect()
    }

    pub fn is_from_first_package(&self, piece: FileId, name: Name) -> bool {
        self.index(0).globals.get(&name).is_some_and(|pieces| pieces.contains(&piece))
    }

    pub fn standard_globals(&self, name: Name) -> Vec<Site> {
        let index = self.standard.get_or_init(|| {
            let mut index = Index::default();
            let source = Source { path: String::new(), text: Arc::new(STANDARD.into()), is_bundled: true };
            self.add_source(&mut index, source, false);
            index
        });
        self.declared_in(index, name)
    }

    /// The `declare module` blocks of a name.
    pub fn blocks(&self, name: Name) -> Vec<Site> {
        let pieces = (0..self.indexes.len()).filter_map(|position| self.index(position).modules.get(&name)).flatten();
        pieces.flat_map(|&file| sites_named(file, &self.parsed(file).1.modules, name)).collect()
    }

    /// The names of modules that hold a `*`.
    pub fn patterns(&self) -> Vec<Name> {
        let names = (0..self.indexes.len()).flat_map(|position| self.index(position).modules.keys().copied());
        names.filter(|name| name.as_str().contains('*')).collect()
    }

    /// The file that a piece imports.
    pub fn import(&self, from: FileId, specifier: Name) -> Option<Site> {
        let importer = &self.piece(from).source;
        let path = self.find(&importer.path, specifier)?;
        let known = self.imports.lock().pieces.get(&path).copied();
        let file = match known {
            Some(file) => file,
            None => {
                let source = self.read(path.clone(), importer.is_bundled)?;
                let piece = self.add_piece(0..source.text.len(), Arc::new(source));
                *self.imports.lock().pieces.entry(path).or_insert(piece)
            }
        };
        let module = self.module(file);
        (!module.is_library).then_some(Site { file, node: module.tree.root })
    }

    fn find(&self, importer: &str, specifier: Name) -> Option<String> {
        let key = (importer.to_owned(), specifier);
        let known = self.imports.lock().found.get(&key).cloned();
        known.unwrap_or_else(|| {
            let found = self.finder.get_or_init(Finder::new).find(importer, specifier.as_str());
            self.imports.lock().found.entry(key).or_insert(found).clone()
        })
    }

    fn declared_in(&self, index: &Index, name: Name) -> Vec<Site> {
        let pieces = index.globals.get(&name).into_iter().flatten();
        pieces.flat_map(|&file| sites_named(file, &self.parsed(file).1.globals, name)).collect()
    }

    fn piece(&self, file: FileId) -> &Piece {
        &self.pieces[(file.0 - FIRST_PIECE) as usize]
    }

    fn parsed(&self, file: FileId) -> &(Module, Contribution) {
        let piece = self.piece(file);
        piece.parsed.get_or_init(|| {
            let module = library_module(&piece.source.text[piece.range.clone()], Grammar::Declarations);
            let contribution = Contribution::of(&module);
            Box::new((module, contribution))
        })
    }

    fn index(&self, position: usize) -> &Index {
        self.indexes[position].get_or_init(|| self.scan_package(&self.installed.entries[position]))
    }

    fn scan_package(&self, entry: &Entry) -> Index {
        let mut index = Index::default();
        let (mut pending, mut seen) = (vec![entry.path.clone()], FxHashSet::default());
        while let Some(path) = pending.pop() {
            let Some(source) = seen.insert(path.clone()).then(|| self.read(path.clone(), entry.is_bundled)).flatten()
            else {
                continue;
            };
            let referenced = references(&source.text);
            if !self.add_source(&mut index, source, entry.is_incidental && path == entry.path) {
                break;
            }
            pending.extend(referenced.iter().rev().filter_map(|specifier| match paths::parent(&path) {
                Some(folder) if is_relative(specifier) && specifier.ends_with(".ts") => {
                    Some(paths::join(folder, specifier))
                }
                _ => self.find(&path, Name::new(specifier)),
            }));
        }
        index
    }

    /// False if the file is left out for being a module.
    fn add_source(&self, index: &mut Index, source: Source, must_be_script: bool) -> bool {
        let source = Arc::new(source);
        let outline = scan(&source.text);
        if outline.is_module && must_be_script {
            return false;
        }
        let pieces: Vec<FileId> = if outline.is_module {
            let whole = self.add_piece(0..source.text.len(), source.clone());
            vec![*self.imports.lock().pieces.entry(source.path.clone()).or_insert(whole); outline.statements.len()]
        } else {
            outline.statements.iter().map(|range| self.add_piece(range.clone(), source.clone())).collect()
        };
        for (table, names) in [(&mut index.globals, outline.globals), (&mut index.modules, outline.modules)] {
            for (name, statement) in names {
                let known = table.entry(Name::new(name)).or_default();
                if !known.contains(&pieces[statement]) {
                    known.push(pieces[statement]);
                }
            }
        }
        true
    }

    fn add_piece(&self, range: Range<usize>, source: Arc<Source>) -> FileId {
        FileId(FIRST_PIECE + self.pieces.push(Piece { source, range, parsed: OnceLock::new() }) as u32)
    }

    fn read(&self, path: String, is_bundled: bool) -> Option<Source> {
        Some(Source { text: self.content_of(&path, is_bundled).ok()?, path, is_bundled })
    }

    fn content_of(&self, path: &str, is_bundled: bool) -> Content {
        let content = read_file(path);
        if is_bundled {
            return content;
        }
        self.imports.lock().contents.entry(path.into()).or_insert(content).clone()
    }
}

fn sites_named(file: FileId, nodes: &[(Name, NodeId)], name: Name) -> impl Iterator<Item = Site> {
    nodes.iter().filter(move |&&(declared, _)| declared == name).map(move |&(_, node)| Site { file, node })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{ParseOptions, parse};

    #[test]
    fn the_standard_names_parse_cleanly() {
        let options = ParseOptions { grammar: Grammar::Declarations, ..ParseOptions::default() };
        assert_eq!(parse(STANDARD, &options).diagnostics, []);
    }
}
