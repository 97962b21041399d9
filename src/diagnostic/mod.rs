//! What the checker reports, before positions become lines and columns.

mod code;
mod ignore;
mod lint;
mod lint_comments;
mod suppression;

pub use code::Code;
pub use lint::{Level, LintLevels, STRICT_MODULE_LINTS, lints_named};
pub use lint_comments::LintRegions;
pub use suppression::Suppressions;

use crate::source::{FileId, LineIndex, Span};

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// What a comment says, without its delimiters and the blanks and stars that lead it, and where that starts.
fn comment_body(text: &str, comment: Span) -> (&str, u32) {
    let whole = &text[comment.start as usize..comment.end as usize];
    let inner = whole.get(2..).unwrap_or("");
    let body = inner.trim_start_matches([' ', '\t', '\n', '\r', '*']);
    let start = comment.end - body.len() as u32;
    (if whole.starts_with("/*") { body.strip_suffix("*/").unwrap_or(body) } else { body }, start)
}

fn line_span(lines: &LineIndex, line: u32) -> Span {
    Span::new(lines.start_of(line), lines.start_of(line + 1))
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
