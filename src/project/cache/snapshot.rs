//! What one process leaves for the next: one consistent state of a project.

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128;

use super::codec::{Stored, stored_struct};
use super::keys::text_key;
use crate::diagnostic::{Code, Severity};
use crate::project::config::Config;
use crate::project::source_file::Digest;
use crate::project::typescript::{Import, Observed};
use crate::project::vfs::Content;
use crate::signature::Mention;
use crate::source::Span;

const MAGIC: &[u8] = b"millrace cache\n";

#[derive(Default)]
pub struct Snapshot {
    /// Stands for what every file depends on: the libraries and the ambient declarations.
    pub(super) context: u128,
    pub(super) environments: Observed,
    /// By path.
    pub(super) entries: FxHashMap<String, Entry>,
}

pub(super) struct Entry {
    pub text: u128,
    /// Stands for the file's role, and for where its imports lead.
    pub links: u128,
    pub interface: u64,
    /// None for a file that must be parsed at once.
    pub digest: Option<Digest>,
    /// None for a file that must be checked again.
    pub findings: Option<Vec<Kept>>,
}

pub(super) struct Kept {
    pub code: Code,
    pub severity: Severity,
    pub span: Span,
    pub message: String,
    pub related: Vec<KeptPlace>,
}

pub(super) struct KeptPlace {
    /// None for the finding's own file.
    pub path: Option<String>,
    pub span: Span,
    pub message: String,
}

stored_struct!(Snapshot { context, environments, entries });
stored_struct!(Entry { text, links, interface, digest, findings });
stored_struct!(Kept { code, severity, span, message, related });
stored_struct!(KeptPlace { path, span, message });
stored_struct!(Digest { mentions, is_common_js, interface });
stored_struct!(Mention { specifier, names, takes_all });
stored_struct!(Observed { texts, imports });
stored_struct!(Import { importer, specifier, found });

impl Snapshot {
    /// `key` stands for the build and the configuration.
    pub fn to_bytes(&self, key: u128) -> Vec<u8> {
        let mut bytes = MAGIC.to_vec();
        key.write(&mut bytes);
        self.write(&mut bytes);
        xxh3_128(&bytes).write(&mut bytes);
        bytes
    }

    /// None for bytes that are damaged, or were written under another key.
    pub fn from_bytes(bytes: &[u8], key: u128) -> Option<Self> {
        let (checked, checksum) = bytes.split_last_chunk()?;
        let mut rest = checked.strip_prefix(MAGIC)?;
        (u128::read(&mut rest)? == key && xxh3_128(checked) == u128::from_le_bytes(*checksum)).then_some(())?;
        Self::read(&mut rest)
    }

    /// What was learnt by parsing this very text.
    pub fn digest_of(&self, config: &Config, path: &str, content: &Content, is_given: bool) -> Option<&Digest> {
        let entry = self.entries.get(&*config.relative(path))?;
        entry.digest.as_ref().filter(|_| entry.text == text_key(config, path, content, is_given))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample() -> Vec<u8> {
        let place = KeptPlace { path: Some("b.js".into()), span: Span::new(1, 2), message: "There.".into() };
        let (code, severity) = (Code::Parse, Severity::Warning);
        let kept = Kept { code, severity, span: Span::new(3, 4), message: "Hére.".into(), related: vec![place] };
        let entry = Entry { text: 1, links: 2, interface: 3, digest: None, findings: Some(vec![kept]) };
        Snapshot { entries: [("a.js".into(), entry)].into_iter().collect(), ..Snapshot::default() }.to_bytes(7)
    }

    #[test]
    fn a_snapshot_reads_back_under_its_own_key_alone() {
        assert_eq!(Snapshot::from_bytes(&sample(), 7).unwrap().to_bytes(7), sample());
        assert!(Snapshot::from_bytes(&sample(), 8).is_none());
    }

    #[test]
    fn every_truncation_and_every_changed_byte_is_noticed() {
        for at in 0..sample().len() {
            let mut changed = sample();
            changed[at] ^= 1;
            assert!(Snapshot::from_bytes(&changed, 7).is_none(), "byte {at}");
            assert!(Snapshot::from_bytes(&sample()[..at], 7).is_none(), "length {at}");
        }
    }
}
