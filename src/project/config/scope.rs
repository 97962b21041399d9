//! What the configuration makes of each path: a source, a library, an installed file, or nothing.

use super::Config;
use crate::check::Mode;
use crate::project::paths::{self, FilePath};
use crate::project::pragmas::Pragmas;
use crate::project::resolve::{is_declaration_file, is_typescript};
use crate::project::vfs::Vfs;

/// What tools write into, at the top of a project.
const OUTPUT_FOLDERS: [&str; 2] = ["dist", "coverage"];

impl Config {
    pub fn has_source_extension(&self, path: &str) -> bool {
        let path = path.strip_suffix(".flow").unwrap_or(path);
        self.source_extensions.iter().any(|extension| path.ends_with(extension))
    }

    /// For a library definition, its place in `libraries`.
    pub fn library_rank(&self, path: &str) -> Option<usize> {
        let holds = |library: &FilePath| {
            **library == *path || (paths::is_within(path, library) && self.has_source_extension(path))
        };
        self.libraries.iter().rposition(holds).filter(|&rank| rank > 0 || !self.is_ignored(path))
    }

    /// An ignored file does not exist, even for those that import it.
    pub fn is_ignored(&self, path: &str) -> bool {
        self.flow.ignore.matches(&self.root, path)
    }

    pub fn is_installed(&self, path: &str) -> bool {
        self.relative(path).split('/').any(|segment| self.is_package_folder(segment))
    }

    fn is_package_folder(&self, name: &str) -> bool {
        name == "node_modules" || self.package_folders.iter().any(|folder| folder == name)
    }

    /// Whether Flow would know of a file at this path.
    pub fn is_in_flow_scope(&self, path: &str) -> bool {
        (self.flow.include_root && paths::is_within(path, &self.root))
            || self.flow_include.is_match(&*self.relative(path))
    }

    /// Whether a file that was found or given has its errors reported.
    pub fn selects(&self, path: &str) -> bool {
        self.has_source_extension(path)
            && !(self.mode == Mode::Infer && path.ends_with(".flow"))
            && self.is_in_scope(path)
    }

    fn is_in_scope(&self, path: &str) -> bool {
        let relative = self.relative(path);
        self.include.as_ref().is_none_or(|include| include.is_match(&*relative))
            && !self.exclude.is_match(&*relative)
            && (self.flow.include_root || self.is_in_flow_scope(path))
            && !self.is_installed(path)
            && !self.is_ignored(path)
            && !self.flow.declarations.matches(&self.root, path)
    }

    /// A declaration file of the project's own, which is read for its globals even if nothing imports it.
    pub fn is_own_declarations(&self, path: &str) -> bool {
        is_declaration_file(path)
            && !self.is_flow_project
            && !self.has_source_extension(path)
            && !self.exclude.is_match(&*self.relative(path))
            && !self.is_installed(path)
    }

    /// A TypeScript source that is part of the project just if it asks to be verified.
    pub fn is_verifiable(&self, path: &str) -> bool {
        is_typescript(path) && !is_declaration_file(path) && !self.has_source_extension(path) && self.is_in_scope(path)
    }

    /// Whether a file that the caller gives is read even if nothing imports it.
    pub fn wants(&self, path: &str, vfs: &Vfs) -> bool {
        self.selects(path)
            || self.is_own_declarations(path)
            || self.library_rank(path).is_some()
            || self.asks_for_proof(path, vfs)
    }

    pub fn asks_for_proof(&self, path: &str, vfs: &Vfs) -> bool {
        self.is_verifiable(path) && vfs.read(path).is_ok_and(|text| Pragmas::read(&text).0.verify.is_some())
    }

    /// Whether discovery stays out of a folder.
    pub fn skips_folder(&self, folder: &str) -> bool {
        let (name, relative) = (paths::file_name(folder), self.relative(folder));
        let is_named = || {
            let patterns = self.options.include.iter().flatten();
            patterns.flat_map(|pattern| pattern.split(['/', '{', ',', '}'])).any(|segment| segment == name)
        };
        let is_generated = name.starts_with('.') || OUTPUT_FOLDERS.contains(&&*relative);
        matches!(name, ".git" | ".hg")
            || self.is_package_folder(name)
            || (is_generated && !self.is_flow_project && !is_named())
            || self.exclude.is_match(&*relative)
            || self.flow.ignore.covers(&self.root, folder)
    }
}
