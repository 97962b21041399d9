//! Finds the packages of declarations that apply to every file of a project without being imported.

use super::references::ENVIRONMENT_PACKAGES;
use crate::project::config::{Config, Environment};
use crate::project::paths;
use crate::project::resolve::{Lookup, Resolver};
use crate::project::vfs::{FolderKey, Vfs};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub path: String,
    /// It came with Millrace, and so does not change.
    pub is_bundled: bool,
    /// Nothing asked for it by name, so it counts only if it is no module.
    pub is_incidental: bool,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Installed {
    /// Those that take precedence first.
    pub entries: Vec<Entry>,
    /// The environments' packages that are nowhere to be found.
    pub missing: Vec<String>,
    pub consulted: Box<[FolderKey]>,
}

impl Installed {
    pub fn find(config: &Config, vfs: &Vfs, resolver: &Resolver) -> Self {
        let mut installed = Self::default();
        let importer = format!("{}/", config.root);
        let mut lookup = Lookup::new(config, vfs, resolver, &importer);
        let is_on_disk = |path: &String| vfs.has_disk() && !vfs.is_given(path);
        for environment in [Environment::Browser, Environment::Node] {
            if !config.environments.contains(&environment) {
                continue;
            }
            let package = format!("@types/{}", ENVIRONMENT_PACKAGES[environment as usize]);
            let ours = bundled(config, &package);
            // A copy that only some dependency brought along may be many years old.
            let own = lookup.declarations(&package).filter(is_on_disk).filter(|own| {
                let mut named = config.typescript.types.iter().flatten();
                ours.as_ref().is_none_or(|ours| ours == own)
                    || named.any(|name| package.strip_prefix("@types/") == Some(name))
                    || lookup.depends_on_types(&package)
            });
            let is_bundled = own.is_none();
            match own.or(ours) {
                Some(path) => installed.entries.push(Entry { path, is_bundled, is_incidental: false }),
                None => installed.missing.push(package),
            }
        }
        if !config.is_flow_project {
            let named = config.typescript.types.clone();
            let is_incidental = named.is_none();
            for name in named.unwrap_or_else(|| lookup.typed_packages()) {
                let is_wanted = !ENVIRONMENT_PACKAGES.contains(&name.trim_start_matches("@types/"));
                let found = is_wanted.then(|| lookup.declarations(&name).filter(is_on_disk)).flatten();
                installed.entries.extend(found.map(|path| Entry { path, is_bundled: false, is_incidental }));
            }
        }
        installed.consulted = lookup.into_consulted();
        installed
    }
}

/// The copy that Node would find from Millrace's own folder.
fn bundled(config: &Config, package: &str) -> Option<String> {
    let entry = format!("{package}/index.d.ts");
    paths::installed_above(config.options.home.as_deref()?, &entry).find_map(|path| paths::real(&path))
}
