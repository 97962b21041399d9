//! The files that a checker sees: those handed to it, over the disk where it has a root.
//!
//! Folders are listed once, so asking whether a file exists costs no system call.

mod disk;

use std::fs;
use std::sync::Arc;

use parking_lot::RwLock;
use rustc_hash::{FxHashMap, FxHashSet};

use super::paths::{self, FilePath};
use crate::source::{MAX_FILE_BYTES, tidied};
use disk::{Entry, Listing, text_of};
pub use disk::{Unread, read_text};

/// A file's content as a caller gives it.
pub enum Input {
    Text(String),
    Bytes(Vec<u8>),
}

pub type Content = Result<Arc<String>, Unread>;

impl Input {
    pub fn into_content(self) -> Content {
        match self {
            Self::Text(text) if text.len() > MAX_FILE_BYTES => Err(Unread::TooLarge),
            Self::Text(text) => Ok(text),
            Self::Bytes(bytes) => text_of(bytes),
        }
        .map(|text| Arc::new(tidied(text)))
    }
}

/// Reads the disk, whatever a checker has been given.
pub fn read_file(path: &str) -> Content {
    read_text(path).map(|text| Arc::new(tidied(text)))
}

/// Stands for a folder's listing, and its `package.json`, in the record of what a lookup depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FolderKey(u64);

impl FolderKey {
    pub fn of(folder: &str) -> Self {
        Self(xxhash_rust::xxh3::xxh3_64(folder.as_bytes()))
    }
}

/// What may differ since the last call.
#[derive(Debug, Default)]
pub struct Touched {
    pub files: FxHashSet<FilePath>,
    /// Folders with everything below them.
    pub trees: FxHashSet<FilePath>,
    /// Folders in which something appeared or vanished.
    pub folders: FxHashSet<FolderKey>,
    pub needs_discovery: bool,
}

impl Touched {
    pub fn is_in_tree(&self, path: &str) -> bool {
        !self.trees.is_empty() && paths::ancestors(path).any(|folder| self.trees.contains(folder))
    }
}

pub struct Vfs {
    has_disk: bool,
    /// `Absent` hides a file on disk.
    given: FxHashMap<FilePath, Content>,
    /// For each folder above a given file, how many are below it.
    given_folders: FxHashMap<FilePath, u32>,
    listings: RwLock<FxHashMap<FilePath, Arc<Listing>>>,
}

impl Vfs {
    pub fn new(has_disk: bool) -> Self {
        Self { has_disk, given: FxHashMap::default(), given_folders: FxHashMap::default(), listings: RwLock::default() }
    }

    pub fn has_disk(&self) -> bool {
        self.has_disk
    }

    pub fn read(&self, path: &str) -> Content {
        match self.given.get(path) {
            Some(content) => content.clone(),
            None => self.read_disk(path),
        }
    }

    pub fn read_disk(&self, path: &str) -> Content {
        if self.has_disk { read_file(path) } else { Err(Unread::Absent) }
    }

    pub fn is_given(&self, path: &str) -> bool {
        self.given.get(path).is_some_and(exists)
    }

    /// The paths that the caller gave or removed.
    pub fn overridden(&self) -> impl Iterator<Item = &FilePath> {
        self.given.keys()
    }

    /// Gives a file's content, or with none leaves it to the disk again.
    pub fn give(&mut self, path: FilePath, content: Option<Content>, touched: &mut Touched) {
        if self.given.get(&path) == content.as_ref() {
            return;
        }
        let (was_there, was_given) = (self.is_file(&path), self.is_given(&path));
        match content {
            Some(Err(Unread::Absent)) if !self.has_disk => self.given.remove(&path),
            Some(content) => self.given.insert(path.clone(), content),
            None => self.given.remove(&path),
        };
        let changes_hands = was_given != self.is_given(&path);
        if changes_hands {
            self.count_in_folders(&path, !was_given, touched);
        }
        // An installed file is typed once it is given, so its importers must look again.
        if was_there != self.is_file(&path) || (changes_hands && path.contains("/node_modules/")) {
            touched.folders.extend(paths::parent(&path).map(FolderKey::of));
        }
        touched.needs_discovery |= paths::file_name(&path) == ".gitignore";
        touched.files.insert(path);
    }

    fn count_in_folders(&mut self, path: &str, is_added: bool, touched: &mut Touched) {
        for folder in paths::ancestors(path).skip(1) {
            match self.given_folders.get_mut(folder) {
                Some(count) if is_added => *count += 1,
                Some(count) if *count > 1 => *count -= 1,
                _ => {
                    if self.given_folders.remove(folder).is_none() {
                        self.given_folders.insert(folder.into(), 1);
                    }
                    if !self.listed_entry(folder).is_some_and(|entry| entry.is_folder) {
                        touched.folders.extend(paths::parent(folder).map(FolderKey::of));
                    }
                }
            }
        }
    }

    pub fn is_file(&self, path: &str) -> bool {
        match self.given.get(path) {
            Some(content) => exists(content),
            None => self.entry(path).is_some_and(|entry| !entry.is_folder),
        }
    }

    pub fn is_folder(&self, path: &str) -> bool {
        self.given_folders.contains_key(path) || self.entry(path).is_some_and(|entry| entry.is_folder)
    }

    /// Answers without listing the folder above, which may be large and no part of the project.
    pub fn has_entries(&self, folder: &str) -> bool {
        self.given_folders.contains_key(folder) || !self.listing(folder).entries.is_empty()
    }

    fn entry(&self, path: &str) -> Option<Entry> {
        let (folder, name) = paths::split(path).filter(|_| self.has_disk)?;
        if let Some(listing) = self.listings.read().get(folder) {
            return listing.entries.get(name).copied();
        }
        self.listing(folder).entries.get(name).copied()
    }

    fn listed_entry(&self, path: &str) -> Option<Entry> {
        let (folder, name) = paths::split(path)?;
        self.listings.read().get(folder)?.entries.get(name).copied()
    }

    pub fn listing(&self, folder: &str) -> Arc<Listing> {
        if let Some(listing) = self.listings.read().get(folder) {
            return listing.clone();
        }
        let listing = Arc::new(if self.has_disk { Listing::of(folder) } else { Listing::default() });
        self.listings.write().entry(folder.into()).or_insert(listing).clone()
    }

    /// Lists a folder that is known to be reached through no link.
    pub fn real_listing(&self, folder: &FilePath) -> Arc<Listing> {
        let listing = self.listing(folder);
        listing.real_path.get_or_init(|| folder.clone());
        listing
    }

    /// The one name of a file that links give several.
    pub fn real_path(&self, path: String) -> String {
        let Some((folder, name)) = paths::split(&path).filter(|_| !self.given.contains_key(&*path)) else {
            return path;
        };
        let listing = self.listing(folder);
        if listing.entries.get(name).is_some_and(|entry| entry.is_link) {
            return paths::real(&path).unwrap_or(path);
        }
        let real = listing.real_path(folder);
        if **real == *folder { path } else { format!("{real}/{name}") }
    }

    /// Looks at these paths on disk again, and at all that is below them.
    pub fn refresh(&mut self, refreshed: &[FilePath], touched: &mut Touched) {
        let mut relisted = FxHashSet::default();
        for path in refreshed {
            touched.files.insert(path.clone());
            touched.needs_discovery |= paths::file_name(path) == ".gitignore";
            let was_plain_file = self.listed_entry(path) == Some(Entry { is_folder: false, is_link: false });
            if was_plain_file && fs::symlink_metadata(&**path).is_ok_and(|metadata| metadata.is_file()) {
                continue;
            }
            if self.listings.get_mut().contains_key(path) || self.listed_entry(path).is_some() {
                touched.trees.insert(path.clone());
            }
            for folder in paths::ancestors(path).skip(1).filter(|&folder| relisted.insert(folder)) {
                self.relist(folder, touched);
            }
        }
        if !relisted.is_empty() {
            let is_affected = |real: &str| relisted.contains(real) || touched.is_in_tree(real);
            let listings = self.listings.get_mut().iter();
            let linked =
                listings.filter(|(key, listing)| listing.real_path(key) != *key && is_affected(listing.real_path(key)));
            let linked: Vec<_> = linked.map(|(key, _)| key.clone()).collect();
            linked.iter().for_each(|folder| self.relist(folder, touched));
        }
        if !touched.trees.is_empty() {
            let below: Vec<_> = self.listings.get_mut().keys().filter(|key| touched.is_in_tree(key)).cloned().collect();
            below.iter().for_each(|folder| self.relist(folder, touched));
        }
    }

    pub fn refresh_all(&mut self, touched: &mut Touched) {
        if self.has_disk {
            let tops =
                self.listings.get_mut().keys().filter_map(|key| paths::ancestors(key).last().map(FilePath::from));
            touched.trees.extend(tops);
            touched.needs_discovery = true;
            self.refresh(&[], touched);
        }
    }

    pub fn forget_disk(&mut self) {
        self.listings.get_mut().clear();
    }

    fn relist(&mut self, folder: &str, touched: &mut Touched) {
        let Some(slot) = self.listings.get_mut().get_mut(folder) else { return };
        let (old, new) = (&**slot, Listing::of(folder));
        // A link may lead somewhere else under the same name.
        let may_be_redirected = old.real_path.get().is_some_and(|real| **real != *folder)
            || new.entries.values().any(|entry| entry.is_link);
        if old.entries == new.entries && old.failure == new.failure && !may_be_redirected {
            return;
        }
        for (name, entry) in old.entries.iter().chain(&new.entries) {
            if old.entries.get(name) != new.entries.get(name) {
                let changed = if entry.is_folder { &mut touched.trees } else { &mut touched.files };
                changed.insert(format!("{folder}/{name}").into());
            }
        }
        touched.folders.insert(FolderKey::of(folder));
        touched.needs_discovery = true;
        *slot = Arc::new(new);
    }
}

fn exists(content: &Content) -> bool {
    !matches!(content, Err(Unread::Absent))
}
