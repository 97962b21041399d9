//! The hashes that say whether something is as it was. None depends on the process, or on where the project lies.

use std::hash::Hash;

use xxhash_rust::xxh3::xxh3_128;

use crate::project::config::{Config, Options};
use crate::project::graph::{Graph, Link};
use crate::project::resolve::Found;
use crate::project::vfs::{Content, read_file};
use crate::signature::ShapeHasher;
use crate::source::{FileId, Name};

/// The hash of the sources that this addon was built from.
const BUILD: &str = env!("MILLRACE_BUILD");

fn key_of(value: impl Hash) -> u128 {
    let mut hasher = ShapeHasher::default();
    value.hash(&mut hasher);
    hasher.finish_wide()
}

/// Stands for a file's text, or for why it has none.
pub fn digest(content: &Content) -> u128 {
    match content {
        Ok(text) => xxh3_128(text.as_bytes()),
        Err(unread) => key_of(format!("{unread:?}")),
    }
}

/// Stands for all that decides how a file is parsed, under one configuration.
pub(super) fn text_key(config: &Config, path: &str, content: &Content, is_given: bool) -> u128 {
    key_of((digest(content), is_given && config.is_installed(path), config.library_rank(path)))
}

/// Stands for the options. Whatever option is added counts, unless it is cleared here.
pub(super) fn options_key(config: &Config) -> u128 {
    let options = Options {
        root: None,
        home: None,
        threads: None,
        cache_dir: None,
        z3_host: Vec::new(),
        ..config.options.clone()
    };
    // A tool's aliases are absolute paths.
    let roots = [config.options.root.as_deref().unwrap_or(""), &config.root];
    let escaped = roots.into_iter().filter(|root| root.len() > 1).map(|root| root.escape_debug().to_string());
    key_of(escaped.fold(format!("{options:?}"), |text, root| text.replace(&root, "")))
}

/// Stands for the build and the whole configuration. A `tsconfig.json` counts through the links that it makes.
pub(super) fn configuration_key(config: &Config) -> u128 {
    key_of((BUILD, options_key(config), digest(&config.files.flowconfig)))
}

impl Graph {
    pub(super) fn context_key(&self) -> u128 {
        let config = &self.config;
        let declaring = self.library_files.values().chain(self.typescript.contributors()).map(|&file| {
            let text = self.files[file].source.as_ref().map(|source| digest(&source.content));
            (config.relative(&self.files[file].path), text, self.links_key(file))
        });
        let environments = self.environments.installed.entries.iter().map(|entry| {
            let manifest = entry.path.strip_suffix("index.d.ts").filter(|_| entry.is_bundled);
            match manifest.map(|folder| digest(&read_file(&format!("{folder}package.json")))) {
                Some(release) => Ok(release),
                None => Err((config.relative(&entry.path), entry.is_incidental)),
            }
        });
        key_of((declaring.collect::<Vec<_>>(), environments.collect::<Vec<_>>()))
    }

    pub(super) fn links_key(&self, file: FileId) -> u128 {
        let target = |found: Found<FileId>| match found {
            Found::File(file) => Ok((self.config.relative(&self.files[file].path), self.typescript.fault_of(file))),
            other => Err(std::mem::discriminant(&other)),
        };
        let link_key = |(specifier, link): (&Name, &Link)| {
            let Link { found, renamed, for_flow, absent_declarations } = link;
            let renamed: Vec<_> = renamed.iter().map(|name| name.as_str()).collect();
            let absent = absent_declarations.as_deref().map(|path| self.config.relative(path));
            key_of((specifier.as_str(), target(*found), renamed, for_flow.map(target), absent))
        };
        let links = self.files[file].links.by_specifier.iter().map(link_key).fold(0, u128::wrapping_add);
        key_of((links, self.files[file].role as u8))
    }
}
