//! Finding the file that a specifier loads, by Node's rules and Flow's.

use super::declarations::counterparts;
use super::haste::HasteNames;
use super::specifiers::{is_node_builtin, is_relative, names_a_folder, split_package};
use super::{FLOW_ASSETS, Lookup};
use crate::project::paths;

impl Lookup<'_> {
    pub(super) fn locate(&mut self, specifier: &str) -> Option<String> {
        let config = self.config;
        let names_a_folder = names_a_folder(specifier);
        if is_relative(specifier) || paths::is_absolute(specifier) {
            let found = self.path(paths::join(self.folder, specifier), names_a_folder);
            let from_root = specifier.strip_prefix('/').filter(|_| found.is_none() && config.is_for_bundler());
            return found.or_else(|| self.path(paths::join(&config.root, from_root?), names_a_folder));
        }
        if specifier.is_empty() {
            return None;
        }
        self.by_haste_name(specifier)
            .or_else(|| self.in_module_roots(specifier, names_a_folder))
            .or_else(|| self.in_own_package(specifier))
            .or_else(|| self.installed(specifier, names_a_folder))
    }

    fn by_haste_name(&mut self, specifier: &str) -> Option<String> {
        if !self.config.flow.uses_haste {
            return None;
        }
        self.consulted.push(HasteNames::key());
        let names = self.resolver.haste.get_or_init(|| HasteNames::find(self.config, self.vfs));
        if let Some(path) = names.files.get(specifier) {
            return self.file(path.clone());
        }
        let (name, rest) = split_package(specifier);
        self.path(paths::join(names.packages.get(name)?, &format!(".{rest}")), rest.is_empty())
    }

    fn in_module_roots(&mut self, specifier: &str, names_a_folder: bool) -> Option<String> {
        let (config, resolver, importer) = (self.config, self.resolver, self.folder);
        let flow = &config.flow;
        let applying = flow
            .module_roots
            .iter()
            .filter(|root| root.importers.as_ref().is_none_or(|importers| paths::is_within(importer, importers)));
        let roots =
            applying.map(|root| root.folder.as_str()).chain(flow.module_roots.is_empty().then_some(&*config.root));
        let declarations = resolver.declaration_folders.iter().map(String::as_str);
        for folder in declarations.chain(roots.filter(|_| flow.allow_root_relative)) {
            if self.has_entries(folder)
                && let Some(found) = self.path(paths::join(folder, specifier), names_a_folder)
            {
                return Some(found);
            }
        }
        None
    }

    /// `#name` through `imports`, and the package's own name through `exports`. Flow has neither.
    fn in_own_package(&mut self, specifier: &str) -> Option<String> {
        if self.is_strictly_flow() {
            return None;
        }
        let resolver = self.resolver;
        let (folder, targets) = self.own_package_targets(specifier, &resolver.conditions)?;
        targets.iter().find_map(|target| match is_relative(target) {
            true => self.file(paths::join(&folder, target)),
            false => {
                self.saw_package |= is_node_builtin(target);
                self.installed(target, false)
            }
        })
    }

    fn installed(&mut self, specifier: &str, names_a_folder: bool) -> Option<String> {
        let (name, rest) = split_package(specifier);
        // Flow goes on to the files themselves when `exports` has no answer.
        self.find_in_package_folders(|lookup, packages| {
            let exported = lookup.exported_by(&paths::join(packages, name), rest);
            exported.or_else(|| lookup.path(paths::join(packages, specifier), names_a_folder))
        })
    }

    fn exported_by(&mut self, home: &str, rest: &str) -> Option<String> {
        let package = self.is_folder(home).then(|| self.package(home))??;
        let targets = package.exported(&format!(".{rest}"), &self.resolver.conditions);
        let found = targets.iter().find_map(|target| self.file(paths::join(home, target)));
        self.saw_package |= found.is_none() && (rest.is_empty() || package.exports.is_some());
        found
    }

    pub(super) fn path(&mut self, path: String, names_a_folder: bool) -> Option<String> {
        if !names_a_folder && let Some(found) = self.file(path.clone()) {
            return Some(found);
        }
        if !self.is_folder(&path) {
            return None;
        }
        let package = self.package(&path);
        let mains = package.iter().flat_map(|package| &package.mains).map(|main| paths::join(&path, main));
        mains
            .flat_map(|main| [main.clone(), main + "/index"])
            .chain([format!("{path}/index")])
            .find_map(|candidate| self.file(candidate))
    }

    /// The path as it is, or with an extension.
    fn file(&mut self, mut path: String) -> Option<String> {
        let config = self.config;
        self.consult(paths::parent(&path)?);
        let length = path.len();
        let is_importable = !self.is_strictly_flow() || self.is_known_to_flow(&path);
        for extension in is_importable.then_some("").into_iter().chain(config.extensions.iter().map(String::as_str)) {
            // A declaration file shadows the file that it is named after.
            for shadow in [".flow", ""] {
                path.truncate(length);
                path.extend([extension, shadow]);
                if self.is_visible(&path) {
                    return Some(path);
                }
            }
        }
        path.truncate(length);
        self.typescript_source(&path)
    }

    /// TypeScript's sources are imported by the names that they have once compiled.
    fn typescript_source(&self, path: &str) -> Option<String> {
        let (stem, sources) = counterparts(path);
        if self.config.is_flow_project || stem.len() == path.len() {
            return None;
        }
        sources.iter().map(|source| format!("{stem}{source}")).find(|source| self.is_visible(source))
    }

    fn is_known_to_flow(&self, path: &str) -> bool {
        let (code, extension) = (path.strip_suffix(".flow").unwrap_or(path), paths::extension(path));
        self.config.extensions.iter().any(|known| code.ends_with(known))
            || extension == ".css"
            || FLOW_ASSETS.contains(&extension)
    }
}
