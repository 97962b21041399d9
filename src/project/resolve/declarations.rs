//! Finding a module's TypeScript declarations, by the rules of TypeScript's handbook.

use super::specifiers::{is_relative, names_a_folder, split_package};
use super::{Lookup, Package};
use crate::project::paths;

const IMPORTING: [&str; 3] = ["types", "import", "node"];
const REQUIRING: [&str; 3] = ["types", "require", "node"];

pub fn is_typescript(path: &str) -> bool {
    matches!(paths::extension(path), ".ts" | ".tsx" | ".mts" | ".cts")
}

pub fn is_declaration_file(path: &str) -> bool {
    is_typescript(path) && paths::file_name(path).contains(".d.")
}

/// A path without its JavaScript extension, and the extensions of what may describe it, the declaration file's last.
pub(super) fn counterparts(path: &str) -> (&str, &'static [&'static str]) {
    let extension = paths::extension(path);
    let stem = &path[..path.len() - extension.len()];
    match extension {
        ".js" | ".jsx" => (stem, &[".ts", ".tsx", ".d.ts"]),
        ".mjs" => (stem, &[".mts", ".d.mts"]),
        ".cjs" => (stem, &[".cts", ".d.cts"]),
        _ => (path, &[".ts", ".tsx", ".d.ts"]),
    }
}

/// `@scope/name` is described by `@types/scope__name`.
fn types_package(name: &str) -> String {
    format!("@types/{}", name.trim_start_matches('@').replace('/', "__"))
}

impl Lookup<'_> {
    /// The real path of the TypeScript file that describes a specifier.
    pub fn declarations(&mut self, specifier: &str) -> Option<String> {
        let found = if is_relative(specifier) || paths::is_absolute(specifier) {
            let path = paths::join(self.folder, specifier);
            (!names_a_folder(specifier)).then(|| self.typed_file(&path)).flatten().or_else(|| self.typed_folder(&path))
        } else if specifier.is_empty() {
            None
        } else {
            self.in_own_typed_package(specifier).or_else(|| self.in_typed_packages(specifier))
        };
        found.map(|path| self.vfs.real_path(path))
    }

    /// The declaration file beside a JavaScript file.
    pub(super) fn declarations_beside(&mut self, path: &str) -> Option<String> {
        let (stem, extensions) = counterparts(path);
        let beside = format!("{stem}{}", extensions.last()?);
        (stem.len() < path.len() && self.is_visible(&beside)).then(|| self.vfs.real_path(beside))
    }

    /// The packages in the `node_modules/@types` beside the importer, in order.
    pub fn typed_packages(&mut self) -> Vec<String> {
        let folder = format!("{}/node_modules/@types", self.folder);
        self.consult(&format!("{}/node_modules", self.folder));
        self.consult(&folder);
        let listing = self.vfs.listing(&folder);
        let mut names: Vec<_> = listing.entries.keys().map(|name| format!("@types/{name}")).collect();
        names.sort();
        names
    }

    /// Whether the importer's package, or a workspace around it, names a package of `@types` as a dependency.
    pub fn depends_on_types(&mut self, name: &str) -> bool {
        let mut packages = paths::ancestors(self.folder).filter_map(|folder| self.package(folder));
        packages.any(|package| package.types_dependencies.iter().any(|dependency| dependency == name))
    }

    fn typed_conditions(&self) -> &'static [&'static str] {
        if self.is_common_js { &REQUIRING } else { &IMPORTING }
    }

    fn in_own_typed_package(&mut self, specifier: &str) -> Option<String> {
        let (folder, targets) = self.own_package_targets(specifier, self.typed_conditions())?;
        targets.iter().find_map(|target| match is_relative(target) {
            true => self.named_file(&paths::join(&folder, target)),
            false => self.in_typed_packages(target),
        })
    }

    fn in_typed_packages(&mut self, specifier: &str) -> Option<String> {
        let (name, rest) = split_package(specifier);
        let mut is_installed = false;
        self.find_in_package_folders(|lookup, packages| {
            let [own, described] = [name, &types_package(name)].map(|name| paths::join(packages, name));
            // A copy further up is another version, which says nothing of the one that is loaded.
            let is_hidden = is_installed;
            is_installed |= lookup.is_folder(&own);
            let found = if is_hidden { None } else { lookup.in_typed_package(&own, rest) };
            found.or_else(|| lookup.in_typed_package(&described, rest))
        })
    }

    fn in_typed_package(&mut self, home: &str, rest: &str) -> Option<String> {
        if !self.is_folder(home) {
            return rest.is_empty().then(|| self.typed_file(home))?;
        }
        let package = self.package(home);
        let exported = package.iter().flat_map(|known| known.exported(&format!(".{rest}"), self.typed_conditions()));
        let exported: Vec<_> = exported.map(|target| paths::join(home, &target)).collect();
        if let Some(found) = exported.iter().find_map(|target| self.named_file(target)) {
            return Some(found);
        }
        let Some(subpath) = rest.strip_prefix('/').filter(|subpath| !subpath.is_empty()) else {
            return self.typed_folder(home);
        };
        versioned(package.as_deref(), subpath).iter().find_map(|subpath| {
            let path = paths::join(home, subpath);
            self.typed_file(&path).or_else(|| self.typed_folder(&path))
        })
    }

    fn typed_folder(&mut self, folder: &str) -> Option<String> {
        if !self.is_folder(folder) {
            return None;
        }
        let package = self.package(folder);
        let declared = package.iter().flat_map(|package| package.types.iter().chain(package.mains.first()));
        for entry in declared.map(String::as_str).chain(["index"]) {
            for entry in versioned(package.as_deref(), entry.trim_start_matches("./")) {
                let path = paths::join(folder, &entry);
                if let Some(found) = self.named_file(&path).or_else(|| self.typed_file(&format!("{path}/index"))) {
                    return Some(found);
                }
            }
        }
        None
    }

    /// A file that a manifest names. If that is a declaration file, its absence is worth a warning.
    fn named_file(&mut self, path: &str) -> Option<String> {
        let found = self.typed_file(path);
        if found.is_none() && is_declaration_file(path) && !self.vfs.is_file(path) {
            self.absent_declarations.get_or_insert_with(|| path.into());
        }
        found
    }

    fn typed_file(&mut self, path: &str) -> Option<String> {
        self.consult(paths::parent(path)?);
        if is_typescript(path) && self.is_visible(path) {
            return Some(path.into());
        }
        // Declaration files may name each other as the sources that they were made from.
        let (stem, extensions) = match paths::extension(path) {
            ".ts" | ".tsx" => (&path[..path.rfind('.')?], &[".d.ts"][..]),
            ".mts" => (&path[..path.rfind('.')?], &[".d.mts"][..]),
            ".cts" => (&path[..path.rfind('.')?], &[".d.cts"][..]),
            _ => counterparts(path),
        };
        let mut candidates: Vec<_> = extensions.iter().map(|extension| format!("{stem}{extension}")).collect();
        if self.config.is_installed(path) {
            candidates.rotate_right(1);
        }
        let extension = paths::extension(path);
        if !extension.is_empty() && stem.len() == path.len() {
            candidates.push(format!("{}.d{extension}.ts", &path[..path.len() - extension.len()]));
        }
        candidates.into_iter().find(|candidate| self.is_visible(candidate))
    }
}

/// A path in a package as its `typesVersions` redirects it, and then as it is.
fn versioned(package: Option<&Package>, subpath: &str) -> Vec<String> {
    let mut paths = package.map(|package| package.redirected(subpath)).unwrap_or_default();
    paths.push(subpath.into());
    paths
}
