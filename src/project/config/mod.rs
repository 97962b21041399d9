//! A project's options, `millrace.config.json` and `.flowconfig` as one.

mod flowconfig;
mod options;
mod patterns;
mod scope;
mod tsconfig;

use std::borrow::Cow;

pub use flowconfig::FlowConfig;
use globset::GlobSet;
use options::CacheDir;
pub use options::{AliasPattern, Environment, Options};

use super::paths::{self, FilePath};
use super::pragmas::Pragmas;
use super::vfs::{Content, Unread, Vfs};
use crate::check::Mode;
use patterns::{from_root, glob_trees};
use tsconfig::TypeScriptConfig;

pub const FLOWCONFIG: &str = ".flowconfig";
pub const OPTIONS_FILE: &str = "millrace.config.json";
const USUAL_CACHE_FOLDER: &str = "node_modules/.cache/millrace";
const JAVASCRIPT: [&str; 4] = [".js", ".jsx", ".mjs", ".cjs"];
const TYPESCRIPT: [&str; 5] = [".ts", ".tsx", ".mts", ".cts", ".d.ts"];

/// One line that names the cause.
#[derive(Debug)]
pub struct ConfigError(pub String);

/// The configuration files as they were read.
#[derive(PartialEq, Eq)]
pub struct ConfigFiles {
    pub flowconfig: Content,
    pub options: Content,
    typescript: TypeScriptConfig,
}

impl ConfigFiles {
    pub fn read(root: &str, vfs: &Vfs) -> Self {
        let read = |name| vfs.read(&paths::join(root, name));
        Self {
            flowconfig: read(FLOWCONFIG),
            options: read(OPTIONS_FILE),
            typescript: TypeScriptConfig::read(root, vfs),
        }
    }

    pub fn options(&self) -> Result<Options, ConfigError> {
        let Some(text) = text_of(OPTIONS_FILE, &self.options)? else { return Ok(Options::default()) };
        match Options::parse(text) {
            Ok(Options { root: Some(_), .. }) => Err("The option \"root\" cannot be set here.".into()),
            outcome => outcome,
        }
        .map_err(|fault| ConfigError(format!("{OPTIONS_FILE}: {fault}")))
    }
}

fn text_of<'c>(name: &str, content: &'c Content) -> Result<Option<&'c str>, ConfigError> {
    match content {
        Ok(text) => Ok(Some(text)),
        Err(Unread::Absent) => Ok(None),
        Err(unread) => Err(ConfigError(format!("{name} cannot be read: {unread}."))),
    }
}

pub struct Config {
    pub root: FilePath,
    pub files: ConfigFiles,
    pub options: Options,
    pub flow: FlowConfig,
    /// Empty in a Flow project.
    pub typescript: TypeScriptConfig,
    pub mode: Mode,
    /// In Flow mode with a `.flowconfig`, files are found and resolved just as Flow would.
    pub is_flow_project: bool,
    pub environments: Vec<Environment>,
    /// What a specifier may leave out, in order.
    pub extensions: Vec<String>,
    /// The names of the folders that hold installed packages.
    pub package_folders: Vec<String>,
    /// Files and folders of library definitions. A later one takes precedence.
    pub libraries: Vec<FilePath>,
    pub untyped_modules: GlobSet,
    source_extensions: Vec<String>,
    include: Option<GlobSet>,
    exclude: GlobSet,
    flow_include: GlobSet,
}

impl Config {
    pub fn new(root: FilePath, given: &Options, files: ConfigFiles, vfs: &Vfs) -> Result<Self, ConfigError> {
        let options = given.over(files.options()?);
        let flowconfig = text_of(FLOWCONFIG, &files.flowconfig)?;
        let flow = flowconfig.map(|text| FlowConfig::parse(text, &root)).transpose();
        let flow = flow.map_err(|fault| ConfigError(format!("{FLOWCONFIG}:{fault}")))?.unwrap_or_default();
        let mode = options.mode.unwrap_or(if flowconfig.is_some() { Mode::Flow } else { Mode::Infer });
        let is_flow_project = mode == Mode::Flow && flowconfig.is_some();
        let environments = options.environments.clone().unwrap_or_else(|| match mode {
            Mode::Flow if flow.no_flowlib => Vec::new(),
            Mode::Flow => vec![Environment::Browser],
            Mode::Infer => vec![Environment::Browser, Environment::Node],
        });

        let mut extensions = or_default(&flow.file_extensions, &[&JAVASCRIPT[..], &[".json"]].concat());
        let mut source_extensions: Vec<_> = extensions.iter().filter(|&known| known != ".json").cloned().collect();
        if options.verify == Some(true) {
            source_extensions.extend(TYPESCRIPT.map(String::from));
        }
        if !is_flow_project {
            extensions.extend(TYPESCRIPT.map(String::from));
        }
        let extra: Vec<_> = options.extensions.iter().filter(|extra| !extensions.contains(extra)).cloned().collect();
        extensions.extend(extra);

        let libraries = std::iter::once(paths::join(&root, "flow-typed")).chain(flow.libs.iter().cloned());
        let real = |path: String| vfs.has_disk().then(|| paths::real(&path)).flatten().unwrap_or(path).into();
        let below_root = |patterns: &[String]| {
            glob_trees(patterns.iter().map(|pattern| from_root(&root, pattern))).map_err(ConfigError)
        };
        Ok(Self {
            typescript: if is_flow_project { TypeScriptConfig::default() } else { files.typescript.clone() },
            include: options.include.as_deref().map(below_root).transpose()?,
            exclude: below_root(&options.exclude)?,
            flow_include: below_root(&flow.include)?,
            untyped_modules: glob_trees(&options.untyped_modules).map_err(ConfigError)?,
            libraries: libraries.map(real).collect(),
            package_folders: or_default(&flow.package_folders, &["node_modules"]),
            root,
            files,
            options,
            flow,
            mode,
            is_flow_project,
            environments,
            extensions,
            source_extensions,
        })
    }

    /// That of a project with no root, files or options.
    pub fn plain() -> Self {
        let vfs = Vfs::new(false);
        let config = Self::new(FilePath::default(), &Options::default(), ConfigFiles::read("", &vfs), &vfs);
        config.expect("the defaults are valid")
    }

    pub fn cache_folder(&self) -> Option<String> {
        match self.options.cache_dir.as_ref()? {
            CacheDir::At(folder) if self.options.root.is_some() || paths::is_absolute(folder) => {
                Some(paths::join(&self.root, folder))
            }
            CacheDir::Usual if self.options.root.is_some() => Some(paths::join(&self.root, USUAL_CACHE_FOLDER)),
            _ => None,
        }
    }

    pub fn verifies(&self, pragmas: &Pragmas) -> bool {
        pragmas.verify.is_some() || self.options.verify == Some(true)
    }

    pub fn is_for_bundler(&self) -> bool {
        self.options.bundler == Some(true)
    }

    pub fn reports_unused_suppressions(&self) -> bool {
        let by_default = self.mode == Mode::Flow && (!self.is_flow_project || self.flow.include_warnings);
        self.options.include_warnings.unwrap_or(by_default)
    }

    pub fn relative<'p>(&self, path: &'p str) -> Cow<'p, str> {
        paths::relative(&self.root, path)
    }
}

pub fn or_default(list: &[String], default: &[&str]) -> Vec<String> {
    if list.is_empty() { default.iter().map(|&item| item.into()).collect() } else { list.to_vec() }
}
