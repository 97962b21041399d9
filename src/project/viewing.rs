//! The cache as queries see it: one file at a time with its bodies, and the text and name of every other.

use std::collections::BTreeSet;

use super::builtins;
use super::checking::settings;
use super::graph::Graph;
use super::paths;
use super::reopening::Reopened;
use super::resolve::Found;
use super::source_file::SourceFile;
use super::typescript::is_piece;
use super::vfs::Vfs;
use crate::check::Pass;
use crate::query::{Location, Sources, View};
use crate::source::{FileId, LineIndex, Name, Position, Span};

/// The name under which a path is shown.
pub type Naming<'n> = &'n (dyn Fn(&str) -> String + Sync);

pub struct Viewer<'g> {
    pub graph: &'g Graph,
    vfs: &'g Vfs,
    name: Naming<'g>,
    open: Option<&'g Reopened<'g>>,
}

impl<'g> Viewer<'g> {
    pub fn new(graph: &'g Graph, vfs: &'g Vfs, name: Naming<'g>) -> Self {
        Self { graph, vfs, name, open: None }
    }

    /// Checks a file or its draft, whether or not it parses, and shows it to `look` if it can be reopened.
    pub fn view(&self, file: FileId, draft: Option<&str>, look: &mut dyn FnMut(&Viewer, &mut View)) {
        let Some(program) = Reopened::new(self.graph, self.vfs, file, draft) else { return };
        let viewer = Viewer { open: Some(&program), ..*self };
        let settings = settings(&self.graph.config, &self.graph.files[file].path, &program.source.pragmas, Vec::new());
        Pass::new(&program, 1)
            .inspect_file(file, &settings, &mut |checker| look(&viewer, &mut View::new(checker, &viewer)));
    }

    /// None outside the file, past the end of a line, and between the halves of a surrogate pair.
    pub fn offset_of(&self, file: FileId, at: Position) -> Option<u32> {
        let source = self.source(file).filter(|_| at.line > 0)?;
        let start = source.lines().start_of(at.line);
        let (mut offset, mut column) = (start, 1);
        for character in source.text().get(start as usize..)?.chars().take_while(|it| !matches!(it, '\n' | '\r')) {
            if column >= at.column {
                break;
            }
            offset += character.len_utf8() as u32;
            column += character.len_utf16() as u32;
        }
        (column == at.column).then_some(offset)
    }

    pub fn name_of(&self, file: FileId) -> String {
        (self.name)(&self.graph.files[file].path)
    }

    fn source(&self, file: FileId) -> Option<&SourceFile> {
        match self.open {
            Some(open) if open.file == file => Some(&open.source),
            _ => self.graph.files.get(file)?.source.as_deref(),
        }
    }

    /// The path and text of the package's copy of a built-in file. A project without a root names no file on disk.
    fn shipped(&self, file: FileId) -> Option<(String, &'static str)> {
        let (name, text) = builtins::source(file).filter(|_| self.vfs.has_disk())?;
        Some((paths::join(self.graph.config.options.home.as_deref()?, &format!("../declarations/{name}")), text))
    }

    fn loaded_paths(&self) -> impl Iterator<Item = (FileId, &str)> {
        let files = self.graph.files.iter();
        files.filter(|(_, file)| file.source.as_ref().is_some_and(|it| it.exists())).map(|(id, file)| (id, &*file.path))
    }

    /// Of globals, or else of modules. A name may come twice.
    fn declared_names(&self, of_globals: bool) -> impl Iterator<Item = Name> {
        let of_libraries = self.graph.libraries.iter();
        let globals = of_libraries.clone().filter(move |_| of_globals).flat_map(|it| it.globals.keys());
        let modules = of_libraries.filter(move |_| !of_globals).flat_map(|it| it.modules.keys());
        let ambient = self.graph.ambient.iter().flat_map(move |it| it.names(of_globals));
        globals.chain(modules).copied().chain(ambient).chain(self.graph.environments.names(of_globals))
    }

    /// The modules that libraries declare, and the packages that some file imports.
    fn bare_specifiers(&self) -> impl Iterator<Item = &'static str> {
        let declared = self.declared_names(false).filter(|name| !name.as_str().contains('*'));
        let own_files = self.graph.files.iter().filter(|&(id, _)| self.is_editable(id));
        let links = own_files.flat_map(|(_, file)| &file.links.by_specifier);
        let imported = links.filter(|(_, link)| link.found != Found::Missing).map(|(&specifier, _)| specifier);
        declared.chain(imported).map(|name| name.as_str()).filter(|name| !name.starts_with(['.', '/']))
    }
}

impl Sources for Viewer<'_> {
    fn text(&self, file: FileId) -> Option<&str> {
        if is_piece(file) {
            let (path, text, start) = self.graph.environments.origin(file);
            return (!path.is_empty()).then(|| &text[start..]);
        }

        self.source(file).map(SourceFile::text).or_else(|| Some(self.shipped(file)?.1))
    }

    fn locate(&self, file: FileId, span: Span) -> Option<Location> {
        let place = |path: &str, lines: &LineIndex, shift: u32| Location {
            file: (self.name)(path),
            start: lines.position(span.start + shift),
            end: lines.position(span.end + shift),
        };
        if is_piece(file) {
            let (path, text, start) = self.graph.environments.origin(file);
            return (!path.is_empty()).then(|| place(path, &LineIndex::new(text), start as u32));
        }
        if let Some((path, text)) = self.shipped(file) {
            return Some(place(&path, &LineIndex::new(text), 0));
        }
        let lines = self.source(file)?.lines();
        Some(place(&self.graph.files[file].path, lines, 0))
    }

    fn is_editable(&self, file: FileId) -> bool {
        self.graph.files.get(file).is_some_and(|file| !self.graph.config.is_installed(&file.path))
    }

    fn global_names(&self) -> Vec<Name> {
        let mut names: Vec<Name> = self.declared_names(true).collect();
        names.sort_by_cached_key(|name| name.as_str());
        names
    }

    fn specifiers_after(&self, from: FileId, folder: &str) -> Vec<String> {
        let next_segment = |rest: &str| rest.split_inclusive('/').next().map(str::to_owned);
        let found: BTreeSet<String> = if folder.starts_with('.') {
            let base = paths::join(paths::parent(&self.graph.files[from].path).unwrap_or_default(), folder) + "/";
            let others = self.loaded_paths().filter(|&(file, _)| file != from && self.is_editable(file));
            others.filter_map(|(_, path)| next_segment(path.strip_prefix(&base)?.trim_end_matches(".flow"))).collect()
        } else {
            self.bare_specifiers().filter_map(|specifier| next_segment(specifier.strip_prefix(folder)?)).collect()
        };
        found.into_iter().collect()
    }
}
