//! `millrace-ignore` comments, and what else silences infer mode: TypeScript's directives, and JSDoc comments, inside
//! which nothing is reported.

use super::{Code, Diagnostic, comment_body, line_span};
use crate::source::{LineIndex, Span};

const MARKER: &str = "millrace-ignore";

/// What a comment says after a word that it starts with.
fn after_word<'t>(body: &'t str, word: &str) -> Option<&'t str> {
    body.strip_prefix(word).filter(|rest| !rest.starts_with(|next: char| next.is_alphanumeric() || next == '-'))
}

/// The codes of a `millrace-ignore` comment. A reason may follow them, after `--` or a colon.
pub(super) fn ignored_codes<'t>(text: &'t str, comment: Span, faults: &mut Vec<Diagnostic>) -> Option<Vec<&'t str>> {
    let rest = after_word(comment_body(text, comment).0, MARKER)?.trim_start_matches(':');
    let list = rest.split("--").next()?.split([':', '\n', '\r']).next()?;
    let words = list.split([' ', '\t', ',', '[', ']']).filter(|word| !word.is_empty());
    let (codes, unknown): (Vec<_>, Vec<_>) = words.partition(|word| Code::from_text(word).is_some());
    let fault = match unknown.first() {
        Some(word) => Some(format!("`{word}` is not an error code. Write `{MARKER} code, code -- reason`.")),
        None if codes.is_empty() => {
            Some(format!("This suppression names no error code, so it hides nothing. Write `{MARKER} code`."))
        }
        None => None,
    };
    faults.extend(fault.map(|message| Diagnostic::new(Code::InvalidSuppression, comment, message)));
    Some(codes)
}

/// Whether code stands before a comment on its line. The brace that lets a comment stand in JSX is none.
pub(super) fn is_trailing(text: &str, comment: Span, lines: &LineIndex) -> bool {
    let before = text[lines.start_of(lines.line(comment.start)) as usize..comment.start as usize].trim();
    !(before.is_empty() || (before == "{" && text[comment.end as usize..].starts_with('}')))
}

/// The stretches of a file in which infer mode reports nothing, in order and apart.
pub(super) fn silent_stretches<'l>(text: &str, comments: &[Span], lines: impl Fn() -> &'l LineIndex) -> Vec<Span> {
    let next_token = |offset: u32| (text.len() - text[offset as usize..].trim_start().len()) as u32;
    let mut stretches = Vec::new();
    let mut header_end = next_token(if text.starts_with("#!") { text.find('\n').unwrap_or(0) as u32 } else { 0 });
    let mut is_waiting = false;
    for (position, &comment) in comments.iter().enumerate() {
        let body = comment_body(text, comment).0.trim_start_matches(['/', ' ']);
        if comment.start == header_end {
            if after_word(body, "@ts-nocheck").is_some() {
                return vec![Span::new(0, u32::MAX)];
            }
            header_end = next_token(comment.end);
        }
        if text[comment.start as usize..].starts_with("/**") {
            stretches.push(comment);
        }
        // A directive is for the next line of code, past blank lines and other comments.
        is_waiting |= ["@ts-ignore", "@ts-expect-error"].iter().any(|word| after_word(body, word).is_some());
        if is_waiting && comments.get(position + 1).is_none_or(|next| next.start != next_token(comment.end)) {
            let lines = lines();
            let line = lines.line(next_token(comment.end));
            let shares_line = after_word(body, "@ts-ignore").or(after_word(body, "@ts-expect-error")).is_some()
                && line == lines.line(comment.end);
            stretches.push(line_span(lines, line + u32::from(shares_line)));
            is_waiting = false;
        }
    }
    stretches.sort();
    stretches.dedup_by(|next, last| {
        let overlaps = next.start <= last.end;
        if overlaps {
            last.end = last.end.max(next.end);
        }
        overlaps
    });
    stretches
}
