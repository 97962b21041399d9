//! Reads one file or folder from the disk, whatever it turns out to be.

use std::io::ErrorKind::{IsADirectory, NotADirectory, NotFound};
use std::io::Read;
use std::sync::OnceLock;
use std::{fmt, fs, io};

use rustc_hash::FxHashMap;

use crate::project::paths::{self, FilePath};
use crate::source::{MAX_FILE_BYTES, decode};

/// Why a file has no text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unread {
    Absent,
    Binary,
    TooLarge,
    Failed(String),
}

/// What follows "This file cannot be read:".
impl fmt::Display for Unread {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Absent => out.write_str("there is no such file"),
            Self::Binary => out.write_str("it is binary, not text"),
            Self::TooLarge => write!(out, "it is larger than {} MB", MAX_FILE_BYTES >> 20),
            Self::Failed(cause) => out.write_str(cause),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    pub is_folder: bool,
    pub is_link: bool,
}

/// What a folder on disk holds; nothing, if it is not there.
#[derive(Debug, Default)]
pub struct Listing {
    pub entries: FxHashMap<Box<str>, Entry>,
    /// Why a folder that is there could not be listed.
    pub failure: Option<String>,
    pub(super) real_path: OnceLock<FilePath>,
}

impl Listing {
    /// Leaves out dangling links, and pipes and devices, whose reading could block.
    pub(super) fn of(folder: &str) -> Self {
        let mut listing = Self::default();
        let entries = match fs::read_dir(format!("{folder}/")) {
            Ok(entries) => entries,
            Err(error) => return Self { failure: cause_of(&error, folder), ..listing },
        };
        for entry in entries.flatten() {
            let Ok(own_type) = entry.file_type() else { continue };
            let is_link = own_type.is_symlink();
            let file_type =
                if is_link { fs::metadata(entry.path()).map(|target| target.file_type()) } else { Ok(own_type) };
            if let Some(file_type) = file_type.ok().filter(|found| found.is_dir() || found.is_file()) {
                let name = entry.file_name().to_string_lossy().into();
                listing.entries.insert(name, Entry { is_folder: file_type.is_dir(), is_link });
            }
        }
        listing
    }

    pub(super) fn real_path(&self, folder: &str) -> &FilePath {
        self.real_path.get_or_init(|| paths::real(folder).as_deref().unwrap_or(folder).into())
    }
}

/// A file's text, with its line ends and byte-order mark as they were saved.
pub fn read_text(path: &str) -> Result<String, Unread> {
    let failed = |error| cause_of(&error, path).map_or(Unread::Absent, Unread::Failed);
    // It looks before it opens, as a pipe would block, and a device or a huge file would fill the memory.
    let metadata = fs::metadata(path).map_err(failed)?;
    if !metadata.is_file() {
        return Err(Unread::Absent);
    }
    if metadata.len() > MAX_FILE_BYTES as u64 {
        return Err(Unread::TooLarge);
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize + 1);
    let file = fs::File::open(path).map_err(failed)?;
    file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(failed)?;
    text_of(bytes)
}

pub(super) fn text_of(bytes: Vec<u8>) -> Result<String, Unread> {
    if bytes.len() > MAX_FILE_BYTES { Err(Unread::TooLarge) } else { decode(bytes).ok_or(Unread::Binary) }
}

/// None if the error says only that nothing of the kind is there.
fn cause_of(error: &io::Error, path: &str) -> Option<String> {
    match error.kind() {
        NotFound if is_misnamed(path) => Some("its name is not UTF-8".into()),
        NotFound | NotADirectory | IsADirectory => None,
        _ => Some(error.to_string()),
    }
}

/// A listing shows a name that is not UTF-8 with U+FFFD, and nothing can be opened under that.
fn is_misnamed(path: &str) -> bool {
    paths::split(path).is_some_and(|(folder, name)| {
        name.contains(char::REPLACEMENT_CHARACTER) && Listing::of(folder).entries.contains_key(name)
    })
}
