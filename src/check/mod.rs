//! Walks one file's tree and reports its type errors.

mod settings;

pub use settings::{JsxRuntime, Mode, Settings};

use crate::diagnostic::Diagnostic;
use crate::signature::Program;
use crate::source::FileId;

/// What the files of one pass share: the program, and the types lowered from its signatures.
pub struct Pass<'p> {
    program: &'p dyn Program,
}

/// What checking one file gives.
#[derive(Debug, Default)]
pub struct Checked {
    /// Without those of parsing and binding, and before suppressions and lint levels apply.
    pub diagnostics: Vec<Diagnostic>,
}

impl<'p> Pass<'p> {
    pub fn new(program: &'p dyn Program) -> Self {
        Self { program }
    }

    /// Checks a file that still has its bodies. Files may be checked in any order, on any threads.
    pub fn check_file(&self, file: FileId, _settings: &Settings) -> Checked {
        let _ = self.program.module(file);
        Checked::default()
    }
}
