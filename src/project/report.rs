//! What a call tells its caller: the diagnostics that differ from the last report's, in lines and columns.

use std::cmp::Reverse;
use std::mem::take;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::config::{FLOWCONFIG, OPTIONS_FILE};
use super::graph::{Finding, Graph, Role};
use super::paths::{self, FilePath};
use super::timings::{SLOWEST_FILES, Timings};
use crate::check::Coverage;
use crate::diagnostic::{Code, Severity};
use crate::source::{FileId, LineIndex, Position, Span};

pub struct Place {
    pub file: String,
    pub start: Position,
    pub end: Position,
    pub message: String,
}

pub struct Reported {
    pub place: Place,
    pub code: Code,
    pub severity: Severity,
    pub related: Vec<Place>,
}

/// All of one file's diagnostics, in order.
pub struct FileReport {
    pub file: String,
    pub diagnostics: Vec<Reported>,
}

#[derive(Default)]
pub struct Report {
    /// Earlier reports no longer hold.
    pub starts_afresh: bool,
    pub changed: Vec<FileReport>,
    pub file_count: usize,
    /// The sources whose text was new, and those that were checked.
    pub parsed: Vec<String>,
    pub checked: Vec<String>,
    pub timings: Timings,
    /// For each source, if it was asked for.
    pub coverage: Option<Vec<(String, Coverage)>>,
}

/// The paths on disk that the last result depends on.
#[derive(Default)]
pub struct Watched {
    pub files: Vec<FilePath>,
    pub folders: Vec<FilePath>,
}

/// The name under which a path is shown.
pub type Naming<'n> = &'n dyn Fn(&str) -> String;

impl Place {
    pub(super) fn new(file: String, lines: &LineIndex, span: Span, message: &str) -> Self {
        Self { file, start: lines.position(span.start), end: lines.position(span.end), message: message.into() }
    }
}

impl Graph {
    /// Ends a call: reports what changed, and frees the bodies that it parsed.
    pub fn report(&mut self, name: Naming) -> Report {
        let (parsed, checked) = (take(&mut self.backlog.parsed), take(&mut self.backlog.checked));
        self.drop_bodies(&parsed.iter().chain(checked.keys()).copied().collect::<Vec<_>>());
        let unreported = take(&mut self.backlog.unreported);
        let sources = |files: &mut dyn Iterator<Item = &FileId>| {
            let files = files.map(|&file| &self.files[file]);
            files.filter(|file| file.role == Role::Source).map(|file| name(&file.path)).collect()
        };
        let render = |file: FileId| FileReport {
            file: name(&self.files[file].path),
            diagnostics: self.files[file].findings.iter().map(|finding| self.render(file, finding, name)).collect(),
        };
        Report {
            changed: unreported.into_iter().map(render).collect(),
            file_count: self.source_count,
            parsed: sources(&mut parsed.iter()),
            checked: sources(&mut checked.keys()),
            timings: Timings { slowest: self.slowest(&checked, name), ..Timings::default() },
            ..Report::default()
        }
    }

    fn slowest(&self, checked: &FxHashMap<FileId, Duration>, name: Naming) -> Vec<(String, Duration)> {
        let parse_time = |file: FileId| self.files[file].source.as_ref().map_or(Duration::ZERO, |it| it.parse_time);
        let mut times: Vec<_> = checked.iter().map(|(&file, &time)| (file, time + parse_time(file))).collect();
        times.sort_unstable_by_key(|&(_, time)| Reverse(time));
        times.into_iter().take(SLOWEST_FILES).map(|(file, time)| (name(&self.files[file].path), time)).collect()
    }

    fn render(&self, file: FileId, (diagnostic, severity): &Finding, name: Naming) -> Reported {
        let place_in = |file: FileId, span, message| {
            let file = &self.files[file];
            let source = file.source.as_ref().expect("a file that a finding points into is loaded");
            Place::new(name(&file.path), source.lines(), span, message)
        };
        let related = diagnostic.related.iter();
        Reported {
            place: place_in(file, diagnostic.span, &diagnostic.message),
            code: diagnostic.code,
            severity: *severity,
            related: related.map(|other| place_in(other.file.unwrap_or(file), other.span, &other.message)).collect(),
        }
    }

    pub fn watched(&self) -> Watched {
        let config = &self.config;
        let settings = [(FLOWCONFIG, &config.files.flowconfig), (OPTIONS_FILE, &config.files.options)];
        let settings = settings.iter().filter(|(_, content)| content.is_ok());
        let mut files: Vec<FilePath> = settings.map(|(name, _)| paths::join(&config.root, name).into()).collect();
        let loaded = self.files.iter().filter(|(_, file)| file.source.as_ref().is_some_and(|source| source.exists()));
        files.extend(loaded.map(|(_, file)| file.path.clone()));
        files.extend(self.resolver.manifests());
        files.extend(config.typescript.files.iter().map(|path| path.as_str().into()));
        files.extend_from_slice(&self.walked.gitignores);
        Watched { files, folders: self.walked.folders.iter().cloned().collect() }
    }
}
