//! Haste (`module.system=haste`): a project's files are imported by their base names, and its packages by theirs.

use rustc_hash::FxHashMap;

use super::Package;
use crate::project::config::Config;
use crate::project::paths;
use crate::project::vfs::{FolderKey, Vfs};

#[derive(Debug, Default, PartialEq, Eq)]
pub struct HasteNames {
    /// Each name's file, without `.flow`. Of several, it is the first by path that is no mock.
    pub files: FxHashMap<String, String>,
    /// Each package's folder.
    pub packages: FxHashMap<String, String>,
}

impl HasteNames {
    /// What a lookup that used these names depends on.
    pub fn key() -> FolderKey {
        FolderKey::of("\0haste")
    }

    pub fn find(config: &Config, vfs: &Vfs) -> Self {
        let mut found: Vec<String> = vfs.overridden().map(|path| path.to_string()).collect();
        let mut pending = vec![config.root.to_string()];
        while let Some(folder) = pending.pop() {
            for (name, entry) in &vfs.listing(&folder).entries {
                let path = format!("{folder}/{name}");
                if !entry.is_folder {
                    found.push(path);
                } else if !entry.is_link && !config.skips_folder(&path) {
                    pending.push(path);
                }
            }
        }
        found.retain(|path| vfs.is_file(path) && !config.is_installed(path) && !config.is_ignored(path));
        found.sort_by_cached_key(|path| (path.contains("/__mocks__/"), path.clone()));
        let mut names = Self::default();
        for path in found.iter().map(|path| path.strip_suffix(".flow").unwrap_or(path)) {
            let Some((folder, file_name)) = paths::split(path) else { continue };
            if file_name == "package.json" {
                let name = Package::read(vfs, path, &[]).and_then(|package| package.name);
                name.into_iter().for_each(|name| _ = names.packages.entry(name).or_insert_with(|| folder.into()));
            } else if config.has_source_extension(path) && config.flow.names_by_haste(&config.root, path) {
                let name = &file_name[..file_name.len() - paths::extension(path).len()];
                names.files.entry(name.into()).or_insert_with(|| path.into());
            }
        }
        names
    }
}
