//! `$FlowFixMe[code]` and `$FlowExpectedError[code]` comments.
//!
//! A comment that starts with either hides the diagnostics of that code which start on the line after it. Such
//! comments on consecutive lines form a stack, and all apply to the line after the last.

use std::sync::LazyLock;

use super::{Code, Diagnostic, comment_body};
use crate::source::{LineIndex, Span};

const MARKERS: [&str; 2] = ["$FlowFixMe", "$FlowExpectedError"];

struct Suppression<'t> {
    comment: Span,
    code: &'t str,
    /// The line that it applies to.
    target: Span,
    is_used: bool,
}

/// A file's suppressions, in source order.
pub struct Suppressions<'t>(Vec<Suppression<'t>>);

impl<'t> Suppressions<'t> {
    pub fn read(
        text: &'t str,
        comments: &[Span],
        lines: &LazyLock<LineIndex, impl FnOnce() -> LineIndex>,
        faults: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut found: Vec<Suppression> = Vec::new();
        for &comment in comments.iter().rev() {
            let (body, _) = comment_body(text, comment);
            let Some((marker, rest)) = MARKERS.iter().find_map(|marker| Some((marker, body.strip_prefix(marker)?)))
            else {
                continue;
            };
            let Some(code) = code_in(rest) else {
                let fault = if rest.trim_start().starts_with('[') { "has a malformed" } else { "names no" };
                let message =
                    format!("This suppression {fault} error code, so it hides nothing. Write `{marker}[code]`.");
                faults.push(Diagnostic::new(Code::InvalidSuppression, comment, message));
                continue;
            };
            let next_line = lines.line(comment.end) + 1;
            let target = match found.last() {
                Some(below) if lines.line(below.comment.start) == next_line => below.target,
                _ => Span::new(lines.start_of(next_line), lines.start_of(next_line + 1)),
            };
            found.push(Suppression { comment, code, target, is_used: false });
        }
        found.sort_by_key(|suppression| (suppression.target, suppression.comment));
        Self(found)
    }

    pub fn hides(&mut self, diagnostic: &Diagnostic) -> bool {
        let offset = diagnostic.span.start;
        let first = self.0.partition_point(|suppression| suppression.target.end <= offset);
        let mut is_hidden = false;
        for suppression in self.0[first..].iter_mut().take_while(|suppression| suppression.target.start <= offset) {
            if suppression.code == diagnostic.code.as_str() {
                suppression.is_used = true;
                is_hidden = true;
            }
        }
        is_hidden
    }

    /// One flow can fail on several lines, and Flow may blame another of them than we do. So the suppression of a
    /// mismatch that has hidden nothing on its line covers the rest of the code that starts there.
    pub fn hide_displaced<T>(&mut self, findings: &mut Vec<(Diagnostic, T)>, reach: impl Fn(Span) -> Option<Span>) {
        for suppression in &mut self.0 {
            let is_idle = !suppression.is_used && Code::from_text(suppression.code).is_some_and(is_mismatch);
            if !is_idle || !findings.iter().any(|(finding, _)| is_mismatch(finding.code)) {
                continue;
            }
            let Some(reach) = reach(suppression.target) else { continue };
            let before = findings.len();
            findings
                .retain(|(finding, _)| !(finding.code.as_str() == suppression.code && reach.contains(finding.span)));
            suppression.is_used = findings.len() < before;
        }
    }

    pub fn unused(&self) -> impl Iterator<Item = Diagnostic> {
        self.0.iter().filter(|suppression| !suppression.is_used).map(|suppression| {
            let message = format!("This suppression is unused: there is no `{}` error below it.", suppression.code);
            Diagnostic::new(Code::UnusedSuppression, suppression.comment, message)
        })
    }
}

fn is_mismatch(code: Code) -> bool {
    matches!(
        code,
        Code::IncompatibleType | Code::IncompatibleExact | Code::IncompatibleVariance | Code::IncompatibleIndexer
    )
}

fn code_in(after_marker: &str) -> Option<&str> {
    let (code, _) = after_marker.strip_prefix('[')?.split_once(']')?;
    (!code.is_empty() && code.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-')).then_some(code)
}
