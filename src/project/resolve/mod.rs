//! Node's module resolution, with what Flow and bundlers add to it.
//!
//! A lookup records every folder that it consulted, whether or not it found anything there, so that it is repeated just
//! when one of those changes (the paper's `FS` in section 7).

mod declarations;
mod haste;
mod javascript;
mod package;
mod probing;
mod specifiers;
mod versions;

use std::sync::{Arc, OnceLock};

use parking_lot::RwLock;
use rustc_hash::FxHashMap;

use super::config::{Config, Environment, or_default};
use super::paths::{self, FilePath};
use super::vfs::{FolderKey, Touched, Vfs};
use crate::source::names;
pub use declarations::{is_declaration_file, is_typescript};
use haste::HasteNames;
use package::Package;
pub use package::best_match;
use specifiers::{aliased, is_bundler_request};
pub use specifiers::{is_node_builtin, is_relative};

/// What Flow lets a file import besides code and `.css`.
const FLOW_ASSETS: [&str; 11] =
    [".eot", ".gif", ".jpg", ".mp4", ".png", ".svg", ".ttf", ".webm", ".webp", ".woff", ".woff2"];
const OTHER_ASSETS: [&str; 13] =
    [".apng", ".avif", ".bmp", ".flac", ".ico", ".jpeg", ".m4a", ".mov", ".mp3", ".ogg", ".otf", ".pdf", ".wav"];
const OTHER_STYLES: [&str; 6] = [".less", ".pcss", ".sass", ".scss", ".styl", ".stylus"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Found<File> {
    File(File),
    Untyped,
    Asset,
    Styles,
    Missing,
}

/// All that is known of where a specifier leads.
pub struct Resolved {
    /// Where it leads for JavaScript.
    pub found: Found<String>,
    /// The other names that mappers and aliases give it.
    pub renamed: Vec<String>,
    /// The TypeScript file that describes it.
    pub declarations: Option<String>,
    /// Failing that, the one that its package names and lacks.
    pub absent_declarations: Option<String>,
}

impl From<Found<String>> for Resolved {
    fn from(found: Found<String>) -> Self {
        Self { found, renamed: Vec::new(), declarations: None, absent_declarations: None }
    }
}

pub struct Resolver {
    main_fields: Vec<String>,
    conditions: Vec<String>,
    declaration_folders: Vec<String>,
    /// By the path of each `package.json` that was read.
    packages: RwLock<FxHashMap<FilePath, Arc<Package>>>,
    haste: OnceLock<HasteNames>,
}

impl Resolver {
    pub fn new(config: &Config) -> Self {
        let flow = &config.flow;
        let (main_fields, conditions): (&[&str], &[&str]) = match config.is_flow_project {
            true => (&["main"], &[]),
            false => (&["main", "module", "browser"], &["import", "require", "node", "browser", "module"]),
        };
        Self {
            main_fields: or_default(&flow.main_fields, main_fields),
            conditions: or_default(&flow.export_conditions, conditions),
            declaration_folders: or_default(&flow.declaration_folders, &[&paths::join(&config.root, "@flowtyped")]),
            packages: RwLock::default(),
            haste: OnceLock::new(),
        }
    }

    pub fn manifests(&self) -> Vec<FilePath> {
        self.packages.read().keys().cloned().collect()
    }

    /// Each one's path and fault. A lookup that has read one notes that path among the folders that it consulted.
    pub fn broken_manifests(&self) -> Vec<(String, String)> {
        let packages = self.packages.read();
        packages
            .iter()
            .filter_map(|(path, package)| package.fault.clone().map(|fault| (path.to_string(), fault)))
            .collect()
    }

    pub fn manifest_count(&self) -> usize {
        self.packages.read().len()
    }

    /// Reads the touched manifests again, and counts the folder of one that differs as changed.
    pub fn refresh(&mut self, config: &Config, vfs: &Vfs, touched: &mut Touched) {
        let is_manifest = |path: &FilePath| paths::file_name(path) == "package.json";
        let may_be_renamed =
            !touched.folders.is_empty() || !touched.trees.is_empty() || touched.files.iter().any(is_manifest);
        if let Some(names) = self.haste.get_mut().filter(|_| may_be_renamed) {
            let old = std::mem::replace(names, HasteNames::find(config, vfs));
            touched.folders.extend((old != *names).then(HasteNames::key));
        }
        let packages = self.packages.get_mut();
        let mut stale: Vec<_> = touched.files.iter().filter(|path| packages.contains_key(*path)).cloned().collect();
        if !touched.trees.is_empty() {
            stale.extend(packages.keys().filter(|path| touched.is_in_tree(path)).cloned());
        }
        for path in stale {
            let current = Package::read(vfs, &path, &self.main_fields);
            if packages.get(&path).map(Arc::as_ref) != current.as_ref() {
                packages.remove(&path);
                touched.folders.extend(paths::parent(&path).map(FolderKey::of));
            }
        }
    }
}

/// The lookups of one file.
pub struct Lookup<'r> {
    config: &'r Config,
    vfs: &'r Vfs,
    resolver: &'r Resolver,
    /// The importing file's folder.
    folder: &'r str,
    consulted: Vec<FolderKey>,
    /// The last specifier named a package that is there, though perhaps not in a form that we can read.
    saw_package: bool,
    absent_declarations: Option<String>,
    is_from_typescript: bool,
    /// The importer uses `require`, which many packages have other declarations for.
    pub is_common_js: bool,
}

impl<'r> Lookup<'r> {
    pub fn new(config: &'r Config, vfs: &'r Vfs, resolver: &'r Resolver, importer: &'r str) -> Self {
        let folder = paths::parent(importer).unwrap_or("");
        Self {
            config,
            vfs,
            resolver,
            folder,
            consulted: Vec::new(),
            saw_package: false,
            absent_declarations: None,
            is_from_typescript: is_typescript(importer),
            is_common_js: false,
        }
    }

    pub fn into_consulted(mut self) -> Box<[FolderKey]> {
        self.consulted.sort_unstable();
        self.consulted.dedup();
        self.consulted.into()
    }

    pub fn resolve(&mut self, specifier: &str) -> Resolved {
        let config = self.config;
        if specifier == names::JSX_RUNTIME.as_str() {
            let source = config.typescript.jsx_import_source.as_deref().unwrap_or("react");
            return Resolved {
                declarations: self.declarations(&format!("{source}/jsx-runtime")),
                ..Found::Untyped.into()
            };
        }
        if config.untyped_modules.is_match(specifier) {
            return Found::Untyped.into();
        }
        let mut renamed: Vec<_> =
            config.flow.name_mappers.iter().filter_map(|mapper| mapper.apply(specifier)).collect();
        match aliased(config, specifier) {
            Some(replacements) if replacements.is_empty() => return Resolved { renamed, ..Found::Untyped.into() },
            replacements => renamed.extend(replacements.unwrap_or_default()),
        }
        if !config.is_flow_project && !config.is_installed(self.folder) {
            renamed.extend(config.typescript.mapped(specifier, &config.root));
        }
        (self.saw_package, self.absent_declarations) = (false, None);
        let names = || renamed.iter().map(String::as_str).chain([specifier]);
        let (located, declarations) = names().find_map(|name| self.locate_with_types(name)).unwrap_or_default();
        let found = match located {
            Some(path) => self.classify(path),
            None if names().any(|name| self.is_excused(name)) => Found::Untyped,
            None => Found::Missing,
        };
        let absent_declarations = self.absent_declarations.take().filter(|_| declarations.is_none());
        Resolved { found, renamed, declarations, absent_declarations }
    }

    /// The file that a name leads to and its declarations, unless there is neither.
    fn locate_with_types(&mut self, name: &str) -> Option<(Option<String>, Option<String>)> {
        let config = self.config;
        // Node gives its own module even where a package of that name is installed.
        if !config.is_flow_project && config.environments.contains(&Environment::Node) && is_node_builtin(name) {
            return Some((None, None));
        }
        let located = self.locate(name);
        let is_direct = is_relative(name) || paths::is_absolute(name) || config.is_flow_project;
        let declarations = match &located {
            Some(path) if path.ends_with(".flow") && config.is_flow_project => None,
            Some(path) if is_direct && !self.is_from_typescript && !config.is_installed(path) => {
                let is_code = config.has_source_extension(path);
                if is_code || config.is_flow_project { self.declarations_beside(path) } else { self.declarations(path) }
            }
            _ => self.declarations(name),
        };
        (located.is_some() || declarations.is_some()).then_some((located, declarations))
    }

    fn is_excused(&self, specifier: &str) -> bool {
        let config = self.config;
        // A development server also has files of its own, and a folder of public ones, under absolute paths.
        let is_served = specifier.starts_with('/') && !paths::is_within(specifier, &config.root);
        let may_be_aliased = config.options.has_unreadable_alias && !is_relative(specifier);
        (config.environments.contains(&Environment::Node) && is_node_builtin(specifier))
            || (self.saw_package && !config.is_flow_project)
            || (config.is_for_bundler() && (is_bundler_request(specifier) || is_served || may_be_aliased))
    }

    fn classify(&self, path: String) -> Found<String> {
        match paths::extension(&path) {
            extension if extension == ".css" || OTHER_STYLES.contains(&extension) => Found::Styles,
            extension if FLOW_ASSETS.contains(&extension) || OTHER_ASSETS.contains(&extension) => Found::Asset,
            _ => Found::File(self.vfs.real_path(path)),
        }
    }

    /// With no bundler to vouch for more, a Flow project can import just what Flow can.
    fn is_strictly_flow(&self) -> bool {
        self.config.is_flow_project && !self.config.is_for_bundler()
    }
}
