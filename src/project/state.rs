//! A project between calls, and the stages that a call takes it through.

use std::mem::take;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Receiver;

use rustc_hash::FxHashMap;

use super::cache::Storage;
use super::config::{Config, ConfigError, ConfigFiles, FLOWCONFIG, OPTIONS_FILE, Options};
use super::graph::Graph;
use super::loading::load;
use super::paths::{self, FilePath};
use super::questions::{Question, serve};
use super::report::{FileReport, Report, Watched};
use super::timings::Stopwatch;
use super::vfs::{Input, Touched, Unread, Vfs};
use super::viewing::Viewer;
use crate::check::Coverage;

pub enum Request {
    /// Finds the project on disk, forgetting the files that were given.
    Discover,
    /// Checks exactly these files.
    Check(Vec<(String, Option<Input>)>),
    /// Gives files, or with no content removes them.
    Update(Vec<(String, Option<Input>)>),
    Refresh(Vec<String>),
    /// Answers questions until their sender hangs up. It changes nothing, and gives no report.
    Answer(Receiver<Question>),
    /// Counts the typed expressions of the project as it stands.
    Coverage,
}

pub struct Project {
    options: Options,
    /// With links followed; `/` for a project without a root.
    root: FilePath,
    root_as_given: String,
    vfs: Vfs,
    finds_sources: bool,
    /// Without a root, a file is shown under its key in the caller's map.
    keys: FxHashMap<FilePath, String>,
    /// None before the first call, and whenever the configuration changes.
    graph: Option<Graph>,
    has_reported: bool,
    /// The cache on disk lacks something that the graph has.
    is_unsaved: bool,
    /// The files of the last report that are no sources.
    surroundings: Vec<String>,
}

impl Project {
    pub fn new(options: Options) -> Result<Self, ConfigError> {
        let root = options.root.as_deref().map(real_root).transpose()?;
        Ok(Self {
            vfs: Vfs::new(root.is_some()),
            finds_sources: root.is_some(),
            root: root.unwrap_or_default().into(),
            root_as_given: paths::join("", options.root.as_deref().unwrap_or("")),
            options,
            keys: FxHashMap::default(),
            graph: None,
            has_reported: false,
            is_unsaved: false,
            surroundings: Vec::new(),
        })
    }

    /// A fault in the configuration file is left for the first call to report.
    pub fn threads(&self) -> Option<usize> {
        self.options.threads.or_else(|| ConfigFiles::read(&self.root, &self.vfs).options().ok()?.threads)
    }

    /// The request always takes effect. Returns none if the call was cancelled before its result was whole.
    pub fn run(&mut self, request: Request, is_cancelled: &AtomicBool) -> Result<Option<Report>, ConfigError> {
        if let Request::Answer(questions) = request {
            if let Some(graph) = &mut self.graph
                && graph.resume_inference()
            {
                graph.check(is_cancelled);
            }
            let name = |path: &str| self.name_of(path);
            let viewer = self.graph.as_ref().map(|graph| Viewer::new(graph, &self.vfs, &name));
            serve(viewer.as_ref(), &|key| self.path_of(key), questions);
            return Ok(None);
        }
        let mut stopwatch = Stopwatch::start();
        let is_of_whole_project = matches!(request, Request::Discover | Request::Check(_));
        let mut touched = Touched::default();
        let measures_coverage = matches!(request, Request::Coverage);
        self.apply(request, &mut touched);
        let mut graph = self.configured(&mut touched)?;
        graph.resolver.refresh(&graph.config, &self.vfs, &mut touched);
        let manifests = graph.resolver.manifest_count();
        graph.refresh_environments(&self.vfs, &touched);
        stopwatch.lap("configure");
        let is_new = graph.libraries.is_none() && graph.ambient.is_none();
        let storage = (is_new || is_of_whole_project).then(|| Storage::of(&graph.config)).flatten();
        let snapshot = storage.as_ref().filter(|_| is_new).and_then(Storage::read);
        stopwatch.lap("cache");
        loop {
            let loaded =
                load(&graph, &self.vfs, &take(&mut touched), self.finds_sources, snapshot.as_ref(), is_cancelled);
            graph.take_in(loaded, &self.vfs);
            if is_cancelled.load(Ordering::Relaxed) || graph.misled().is_empty() {
                break;
            }
        }
        graph.settle_declarations();
        graph.backlog.is_watch_stale |= manifests != graph.resolver.manifest_count();
        stopwatch.lap("load");
        self.is_unsaved = match snapshot.filter(|_| !is_cancelled.load(Ordering::Relaxed)) {
            Some(snapshot) => !graph.restore(&snapshot),
            None => self.is_unsaved || !graph.backlog.unchecked.is_empty(),
        };
        stopwatch.lap("cache");
        graph.check(is_cancelled);
        let coverage = measures_coverage.then(|| graph.measure_coverage(is_cancelled));
        stopwatch.lap("check");
        let mut report = (!is_cancelled.load(Ordering::Relaxed)).then(|| self.report(&mut graph, coverage));
        if let Some(report) = &mut report {
            stopwatch.lap("report");
            if let Some(storage) = storage.filter(|_| take(&mut self.is_unsaved)) {
                storage.write(&graph.capture());
                stopwatch.lap("cache");
            }
            report.timings.stages = stopwatch.stages;
        }
        // A panic on the way leaves no graph, so the next call starts afresh.
        self.graph = Some(graph);
        Ok(report)
    }

    /// None if they are as they were at the last asking.
    pub fn take_watched(&mut self) -> Option<Watched> {
        match &mut self.graph {
            _ if !self.vfs.has_disk() => None,
            Some(graph) => take(&mut graph.backlog.is_watch_stale).then(|| graph.watched()),
            None => {
                let files = [FLOWCONFIG, OPTIONS_FILE].map(|name| FilePath::from(paths::join(&self.root, name)));
                let files = files.into_iter().filter(|path| self.vfs.read(path) != Err(Unread::Absent)).collect();
                Some(Watched { files, folders: vec![self.root.clone()] })
            }
        }
    }

    fn apply(&mut self, request: Request, touched: &mut Touched) {
        match request {
            Request::Discover => self.replace_files(Vec::new(), true, touched),
            Request::Check(files) => self.replace_files(files, false, touched),
            Request::Update(changes) => {
                for (key, input) in changes {
                    let path = self.path_of(&key);
                    self.give(path, key, input, touched);
                }
            }
            Request::Refresh(keys) => self.refresh(&keys, touched),
            Request::Answer(_) | Request::Coverage => {}
        }
    }

    fn replace_files(&mut self, files: Vec<(String, Option<Input>)>, finds_sources: bool, touched: &mut Touched) {
        self.finds_sources = finds_sources;
        self.vfs.refresh_all(touched);
        let files: FxHashMap<_, _> = files.into_iter().map(|file| (self.path_of(&file.0), file)).collect();
        let left_out: Vec<_> = self.vfs.overridden().filter(|path| !files.contains_key(*path)).cloned().collect();
        for path in left_out {
            self.vfs.give(path, None, touched);
        }
        for (path, (key, input)) in files {
            self.give(path, key, input, touched);
        }
    }

    fn give(&mut self, path: FilePath, key: String, input: Option<Input>, touched: &mut Touched) {
        if !self.vfs.has_disk() && input.is_some() {
            let is_renamed = self.keys.get(&path).is_some_and(|known| *known != key);
            self.graph.take_if(|_| is_renamed);
            self.keys.insert(path.clone(), key);
        }
        self.vfs.give(path, Some(input.map_or(Err(Unread::Absent), Input::into_content)), touched);
    }

    fn refresh(&mut self, keys: &[String], touched: &mut Touched) {
        let mut refreshed: Vec<FilePath> = keys.iter().map(|key| self.path_of(key)).collect();
        let through_links = refreshed.iter().filter_map(|path| paths::real(path).filter(|real| **real != **path));
        refreshed.extend(through_links.map(FilePath::from).collect::<Vec<_>>());
        self.vfs.refresh(&refreshed, touched);
        let is_refreshed = |path: &&FilePath| refreshed.iter().any(|tree| paths::is_within(path, tree));
        for path in self.vfs.overridden().filter(is_refreshed).cloned().collect::<Vec<_>>() {
            // A file of an explicit map stays in it.
            let stays = !self.finds_sources && self.vfs.is_given(&path);
            self.vfs.give(path.clone(), stays.then(|| self.vfs.read_disk(&path)), touched);
        }
    }

    fn path_of(&self, key: &str) -> FilePath {
        let path = paths::join(&self.root, key);
        if paths::is_within(&path, &self.root) || !paths::is_within(&path, &self.root_as_given) {
            return path.into();
        }
        format!("{}{}", self.root, &path[self.root_as_given.len()..]).into()
    }

    /// The graph so far, or an empty one if the configuration has changed.
    fn configured(&mut self, touched: &mut Touched) -> Result<Graph, ConfigError> {
        let files = ConfigFiles::read(&self.root, &self.vfs);
        let graph = self.graph.take().filter(|graph| graph.config.files == files);
        if let Some(root) = &self.options.root
            && (graph.is_none() || touched.needs_discovery)
        {
            real_root(root)?;
        }
        if let Some(graph) = graph {
            return Ok(graph);
        }
        self.has_reported = false;
        self.vfs.forget_disk();
        *touched =
            Touched { files: self.vfs.overridden().cloned().collect(), needs_discovery: true, ..Touched::default() };
        Ok(Graph::new(Config::new(self.root.clone(), &self.options, files, &self.vfs)?, &self.vfs))
    }

    fn name_of(&self, path: &str) -> String {
        self.keys.get(path).cloned().unwrap_or_else(|| match paths::relative(&self.root, path) {
            name if name.is_empty() => ".".into(),
            name => name.into(),
        })
    }

    fn report(&mut self, graph: &mut Graph, coverage: Option<Vec<(FilePath, Coverage)>>) -> Report {
        let name = |path: &str| self.name_of(path);
        let mut report = graph.report(&name);
        report.coverage = coverage.map(|files| files.into_iter().map(|(path, counts)| (name(&path), counts)).collect());
        let surroundings = graph.report_surroundings(&name);
        report.starts_afresh = !std::mem::replace(&mut self.has_reported, true);
        let earlier =
            std::mem::replace(&mut self.surroundings, surroundings.iter().map(|one| one.file.clone()).collect());
        report.changed.extend(earlier.into_iter().map(|file| FileReport { file, diagnostics: Vec::new() }));
        report.changed.extend(surroundings);
        report
    }
}

fn real_root(root: &str) -> Result<String, ConfigError> {
    let fault = match (std::fs::metadata(root), paths::real(root)) {
        (Ok(metadata), Some(real)) if metadata.is_dir() => return Ok(real),
        (Err(error), _) if error.kind() == std::io::ErrorKind::NotFound => "does not exist".into(),
        (Err(error), _) => format!("cannot be read: {error}"),
        (Ok(_), _) => "is not a folder".into(),
    };
    Err(ConfigError(format!("The root {root} {fault}.")))
}
