//! Verification: two-phase typing and refinement types.

mod logic;

use std::hash::{Hash, Hasher};

pub use logic::z3::Prover;

use crate::diagnostic::{Code, Diagnostic};
use crate::signature::Program;
use crate::source::{FileId, Span};

/// Adds what cannot be proved of a file to what the checker `found` in it.
pub fn verify_file<'p>(
    _program: &'p dyn Program,
    _text_of: &'p dyn Fn(FileId) -> &'p str,
    _file: FileId,
    _prover: &Prover,
    found: &mut Vec<Diagnostic>,
) {
    let message = "Verification is not supported yet, so nothing about this file has been proved.";
    found.push(Diagnostic::new(Code::UnsupportedSyntax, Span::default(), message));
}

/// Whether importers may need the file's comments.
pub fn has_specifications(text: &str) -> bool {
    memchr::memmem::find(text.as_bytes(), b"/*@").is_some()
}

/// Changes when a specification does, or the line that it stands before.
pub fn specification_hash(text: &str) -> u64 {
    let mut hasher = rustc_hash::FxHasher::default();
    for start in memchr::memmem::find_iter(text.as_bytes(), b"/*@") {
        let (comment, rest) = text[start..].split_once("*/").unwrap_or_default();
        (comment, rest.trim_start().lines().next()).hash(&mut hasher);
    }
    hasher.finish()
}
