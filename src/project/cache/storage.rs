//! Where a project's snapshot lies. A cache is a convenience, so every failure here is passed over in silence.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::{Duration, SystemTime};
use std::{fs, io};

use super::keys::{configuration_key, options_key};
use super::snapshot::Snapshot;
use crate::project::config::Config;

const PREFIX: &str = "snapshot-";
/// Each set of options has a file. Past this many, the least recently written go.
const MAX_SNAPSHOTS: usize = 8;
/// A younger draft may still be being written by another process.
const DRAFT_LIFE: Duration = Duration::from_secs(3600);

pub struct Storage {
    file: PathBuf,
    key: u128,
}

impl Storage {
    /// None if the project keeps no cache on disk.
    pub fn of(config: &Config) -> Option<Self> {
        let file = Path::new(&config.cache_folder()?).join(format!("{PREFIX}{:032x}.millrace", options_key(config)));
        Some(Self { file, key: configuration_key(config) })
    }

    pub fn read(&self) -> Option<Snapshot> {
        // Reading a pipe would block.
        self.file.is_file().then_some(())?;
        Snapshot::from_bytes(&fs::read(&self.file).ok()?, self.key)
    }

    /// A reader sees the old snapshot or the new one, as the file is written under another name and then renamed.
    pub fn write(&self, snapshot: &Snapshot) {
        static DRAFTS: AtomicU32 = AtomicU32::new(0);
        let Some(folder) = self.file.parent() else { return };
        let number = DRAFTS.fetch_add(1, Ordering::Relaxed);
        let draft = self.file.with_extension(format!("{}-{number}.draft", std::process::id()));
        let written = make_folder(folder)
            .and_then(|()| fs::write(&draft, snapshot.to_bytes(self.key)))
            .and_then(|()| fs::rename(&draft, &self.file));
        _ = if written.is_ok() { prune(folder) } else { fs::remove_file(draft) };
    }
}

/// Keeps a folder of our own making out of Git.
fn make_folder(folder: &Path) -> io::Result<()> {
    if folder.is_dir() {
        return Ok(());
    }
    fs::create_dir_all(folder)?;
    fs::write(folder.join(".gitignore"), format!("/.gitignore\n/{PREFIX}*\n"))
}

/// The folder may be the user's own, so nothing is removed that we did not name.
fn prune(folder: &Path) -> io::Result<()> {
    let mut snapshots = Vec::new();
    for entry in fs::read_dir(folder)?.flatten() {
        let name = entry.file_name();
        let Some(name) = name.to_str().and_then(|name| name.strip_prefix(PREFIX)) else { continue };
        if !name.get(..32).is_some_and(|key| key.bytes().all(|byte| byte.is_ascii_hexdigit())) {
            continue;
        }
        let age = SystemTime::now().duration_since(entry.metadata()?.modified()?).unwrap_or_default();
        if name.ends_with(".millrace") {
            snapshots.push((age, entry.path()));
        } else if name.ends_with(".draft") && age > DRAFT_LIFE {
            fs::remove_file(entry.path())?;
        }
    }
    snapshots.sort();
    snapshots.into_iter().skip(MAX_SNAPSHOTS).try_for_each(|(_, path)| fs::remove_file(path))
}
