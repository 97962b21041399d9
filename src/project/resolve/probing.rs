//! What a lookup asks of the disk and of manifests. Each question notes the folder that its answer depends on.

use std::sync::Arc;

use super::Lookup;
use super::package::Package;
use super::specifiers::split_package;
use crate::project::paths;
use crate::project::vfs::FolderKey;

impl Lookup<'_> {
    /// Searches each `node_modules` above the importer, the nearest first.
    pub(super) fn find_in_package_folders(
        &mut self,
        mut search: impl FnMut(&mut Self, &str) -> Option<String>,
    ) -> Option<String> {
        let names = &self.config.package_folders;
        paths::ancestors(self.folder)
            .flat_map(|ancestor| names.iter().map(move |name| paths::join(ancestor, name)))
            .find_map(|packages| self.has_entries(&packages).then(|| search(self, &packages))?)
    }

    /// The folder of the importer's own package, and what its `imports` or `exports` make of a specifier.
    pub(super) fn own_package_targets(
        &mut self,
        specifier: &str,
        conditions: &[impl AsRef<str>],
    ) -> Option<(String, Vec<String>)> {
        let (folder, package) =
            paths::ancestors(self.folder).find_map(|folder| Some((folder, self.package(folder)?)))?;
        let (name, rest) = split_package(specifier);
        let targets = match specifier.starts_with('#') {
            true => package.imported(specifier, conditions),
            false if package.name.as_deref() == Some(name) => package.exported(&format!(".{rest}"), conditions),
            false => return None,
        };
        Some((folder.into(), targets))
    }

    pub(super) fn is_visible(&self, path: &str) -> bool {
        let config = self.config;
        // An importer beyond a link has its neighbours there.
        let is_in_reach = || config.is_in_flow_scope(path) || !paths::is_within(self.folder, &config.root);
        self.vfs.is_file(path) && !config.is_ignored(path) && (!self.is_strictly_flow() || is_in_reach())
    }

    pub(super) fn is_folder(&mut self, path: &str) -> bool {
        paths::parent(path).is_none_or(|parent| {
            self.consult(parent);
            self.vfs.is_folder(path)
        })
    }

    pub(super) fn has_entries(&mut self, folder: &str) -> bool {
        self.consult(folder);
        self.vfs.has_entries(folder)
    }

    pub(super) fn package(&mut self, folder: &str) -> Option<Arc<Package>> {
        self.consult(folder);
        let path = format!("{folder}/package.json");
        if !self.is_visible(&path) {
            return None;
        }
        let path = self.vfs.real_path(path);
        self.consult(paths::parent(&path)?);
        let resolver = self.resolver;
        let known = resolver.packages.read().get(&*path).cloned();
        let package = known.unwrap_or_else(|| {
            let package = Package::read(self.vfs, &path, &resolver.main_fields).unwrap_or_default();
            resolver.packages.write().entry(path.as_str().into()).or_insert(package.into()).clone()
        });
        if package.fault.is_some() {
            self.consult(&path);
        }
        Some(package)
    }

    pub(super) fn consult(&mut self, folder: &str) {
        self.consulted.push(FolderKey::of(folder));
    }
}
