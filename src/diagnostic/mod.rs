//! What the checker reports, before positions become lines and columns.

mod code;

pub use code::Code;

use crate::source::{FileId, Span};

/// A fault in the file that was parsed, bound or checked. Its severity is decided later, from its code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub span: Span,
    pub message: String,
    pub related: Vec<Related>,
}

/// Where a value came from, or what expected otherwise.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    /// `None` for the diagnostic's own file.
    pub file: Option<FileId>,
    pub span: Span,
    pub message: String,
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self { code, span, message: message.into(), related: Vec::new() }
    }

    #[must_use]
    pub fn with_related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push(Related { file: None, span, message: message.into() });
        self
    }
}
