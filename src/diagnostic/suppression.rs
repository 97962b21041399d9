//! `$FlowFixMe[code]`, `$FlowExpectedError[code]` and `millrace-ignore code` comments.
//!
//! A comment that starts with one hides the diagnostics of that code which start on the line after it. Such comments on
//! consecutive lines form a stack, and all apply to the line after the last. After code, `millrace-ignore` applies to
//! its own line.

use std::sync::LazyLock;

use super::ignore::{ignored_codes, is_trailing, silent_stretches};
use super::{Code, Diagnostic, comment_body, line_span};
use crate::source::{LineIndex, Span};

const MARKERS: [&str; 2] = ["$FlowFixMe", "$FlowExpectedError"];

struct Suppression<'t> {
    comment: Span,
    code: &'t str,
    /// The line that it applies to.
    target: Span,
    is_used: bool,
}

/// A file's suppressions.
pub struct Suppressions<'t> {
    /// In source order.
    by_code: Vec<Suppression<'t>>,
    /// Where every code is hidden.
    silent: Vec<Span>,
    /// The faults of `millrace-ignore` comments.
    own_faults: Vec<Diagnostic>,
}

impl<'t> Suppressions<'t> {
    pub fn read(
        text: &'t str,
        comments: &[Span],
        lines: &LazyLock<LineIndex, impl FnOnce() -> LineIndex>,
        faults: &mut Vec<Diagnostic>,
    ) -> Self {
        let (mut found, mut own_faults) = (Vec::<Suppression>::new(), Vec::new());
        for &comment in comments.iter().rev() {
            let own = ignored_codes(text, comment, &mut own_faults);
            let is_own = own.is_some();
            let Some(codes) = own.or_else(|| Some(vec![flow_code(text, comment, faults)?])) else { continue };
            let next_line = lines.line(comment.end) + 1;
            let target = match found.last() {
                _ if is_own && is_trailing(text, comment, lines) => line_span(lines, lines.line(comment.start)),
                Some(below) if lines.line(below.comment.start) == next_line => below.target,
                _ => line_span(lines, next_line),
            };
            found.extend(codes.into_iter().map(|code| Suppression { comment, code, target, is_used: false }));
        }
        found.sort_by_key(|suppression| (suppression.target, suppression.comment));
        faults.extend_from_slice(&own_faults);
        Self { by_code: found, silent: Vec::new(), own_faults }
    }

    /// Honours TypeScript's directives too, and hides what lies in JSDoc comments. Gives the faults of comments that
    /// infer mode reports, which are not those of Flow's.
    pub fn extend_for_infer_mode(
        &mut self,
        text: &str,
        comments: &[Span],
        lines: &LazyLock<LineIndex, impl FnOnce() -> LineIndex>,
    ) -> Vec<Diagnostic> {
        self.silent = silent_stretches(text, comments, || &**lines);
        std::mem::take(&mut self.own_faults)
    }

    pub fn hides(&mut self, diagnostic: &Diagnostic) -> bool {
        let offset = diagnostic.span.start;
        let first = self.by_code.partition_point(|suppression| suppression.target.end <= offset);
        let stretch = self.silent.get(self.silent.partition_point(|stretch| stretch.end <= offset));
        let mut is_hidden = stretch.is_some_and(|stretch| stretch.start <= offset);
        for suppression in self.by_code[first..].iter_mut().take_while(|suppression| suppression.target.start <= offset)
        {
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
        for suppression in &mut self.by_code {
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
        self.by_code.iter().filter(|suppression| !suppression.is_used).map(|suppression| {
            let place = if suppression.target.contains(suppression.comment) { "on its line" } else { "below it" };
            let message = format!("This suppression is unused: there is no `{}` error {place}.", suppression.code);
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

/// The code of a comment in Flow's spelling.
fn flow_code<'t>(text: &'t str, comment: Span, faults: &mut Vec<Diagnostic>) -> Option<&'t str> {
    let (body, _) = comment_body(text, comment);
    let (marker, rest) = MARKERS.iter().find_map(|marker| Some((marker, body.strip_prefix(marker)?)))?;
    let code = code_in(rest);
    if code.is_none() {
        let fault = if rest.trim_start().starts_with('[') { "has a malformed" } else { "names no" };
        let message = format!("This suppression {fault} error code, so it hides nothing. Write `{marker}[code]`.");
        faults.push(Diagnostic::new(Code::InvalidSuppression, comment, message));
    }
    code
}

fn code_in(after_marker: &str) -> Option<&str> {
    let (code, _) = after_marker.strip_prefix('[')?.split_once(']')?;
    (!code.is_empty() && code.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-')).then_some(code)
}
