//! The pragmas in the comments before a file's first statement, directives aside.

use crate::check::JsxRuntime;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Name, Span};
use crate::syntax::{ParseOptions, parse};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FlowPragma {
    Plain,
    Strict,
    StrictLocal,
    NoFlow,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pragmas {
    pub flow: Option<FlowPragma>,
    pub jsx_factory: Option<Name>,
    pub jsx_runtime: Option<JsxRuntime>,
    pub prevents_munging: bool,
    pub verify: Option<Span>,
}

struct Word<'t> {
    text: &'t str,
    span: Span,
}

impl Pragmas {
    /// The pragmas, and what is wrong with them.
    pub fn read(text: &str) -> (Self, Vec<Diagnostic>) {
        let mut pragmas = Self::default();
        let mut faults = Vec::new();
        for comment in leading_comments(text).filter(|comment| comment.contains('@')) {
            let mut words = words_in(text, comment).peekable();
            while let Some(word) = words.next() {
                if word.text.starts_with('@') {
                    let argument = words.peek().filter(|next| !next.text.starts_with('@'));
                    faults.extend(pragmas.apply(text, &word, argument).err());
                }
            }
        }
        (pragmas, faults)
    }

    fn apply(&mut self, text: &str, word: &Word, argument: Option<&Word>) -> Result<(), Diagnostic> {
        let repeated =
            |code| Err(Diagnostic::new(code, word.span, format!("A file may have only one `{}`.", word.text)));
        let invalid = |code, message| Err(Diagnostic::new(code, argument.unwrap_or(word).span, message));
        let is_on_same_line =
            |next: &Word| !text[word.span.end as usize..next.span.start as usize].contains(['\n', '\r']);
        match (word.text, argument.map(|argument| argument.text)) {
            ("@flow" | "@noflow", _) if self.flow.is_some() => return repeated(Code::DuplicateFlowDecl),
            ("@noflow", _) => self.flow = Some(FlowPragma::NoFlow),
            ("@flow", Some("strict")) => self.flow = Some(FlowPragma::Strict),
            ("@flow", Some("strict-local")) => self.flow = Some(FlowPragma::StrictLocal),
            ("@flow", _) => {
                self.flow = Some(FlowPragma::Plain);
                if argument.is_some_and(is_on_same_line) {
                    return invalid(Code::InvalidFlowMode, "Only `strict` or `strict-local` may follow `@flow`.");
                }
            }
            ("@jsx", _) if self.jsx_factory.is_some() => return repeated(Code::DuplicateJsxDecl),
            ("@jsx", Some(factory)) if is_expression(factory) => self.jsx_factory = Some(Name::new(factory)),
            ("@jsx", _) => return invalid(Code::InvalidJsxDecl, "`@jsx` must name a function, such as `h` or `a.h`."),
            ("@jsxRuntime", _) if self.jsx_runtime.is_some() => return repeated(Code::DuplicateJsxRuntimeDecl),
            ("@jsxRuntime", Some("classic")) => self.jsx_runtime = Some(JsxRuntime::Classic),
            ("@jsxRuntime", Some("automatic")) => self.jsx_runtime = Some(JsxRuntime::Automatic),
            ("@jsxRuntime", _) => {
                return invalid(Code::InvalidJsxRuntimeDecl, "`@jsxRuntime` must be `classic` or `automatic`.");
            }
            ("@preventMunge", _) => self.prevents_munging = true,
            ("@verify", _) => self.verify = Some(word.span),
            _ => {}
        }
        Ok(())
    }

    pub fn opts_in(&self) -> bool {
        self.flow.is_some_and(|pragma| pragma != FlowPragma::NoFlow)
    }

    pub fn is_strict(&self) -> bool {
        matches!(self.flow, Some(FlowPragma::Strict | FlowPragma::StrictLocal))
    }
}

fn is_expression(text: &str) -> bool {
    parse(&format!("({text})"), &ParseOptions::default()).diagnostics.is_empty()
}

/// `comment` is a slice of `text`.
fn words_in<'t>(text: &'t str, comment: &'t str) -> impl Iterator<Item = Word<'t>> {
    let is_separator = |character: char| character.is_whitespace() || matches!(character, '*' | '/');
    comment.split(is_separator).filter(|word| !word.is_empty()).map(|word| {
        let start = (word.as_ptr().addr() - text.as_ptr().addr()) as u32;
        Word { text: word, span: Span::new(start, start + word.len() as u32) }
    })
}

fn leading_comments(text: &str) -> impl Iterator<Item = &str> {
    let line_length = |text: &str| text.find(['\n', '\r']).unwrap_or(text.len());
    let mut rest = if text.starts_with("#!") { &text[line_length(text)..] } else { text };
    std::iter::from_fn(move || {
        loop {
            rest = rest.trim_start_matches(|character: char| character.is_whitespace() || character == ';');
            let length = match rest.as_bytes() {
                [b'/', b'/', ..] => line_length(rest),
                [b'/', b'*', ..] => rest[2..].find("*/")? + 4,
                [quote @ (b'"' | b'\''), ..] => {
                    rest = &rest[rest[1..].find(char::from(*quote))? + 2..];
                    continue;
                }
                _ => return None,
            };
            let (comment, after) = rest.split_at(length);
            rest = after;
            return Some(comment);
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pragmas_count_only_before_the_first_statement() {
        let flow = |text| Pragmas::read(text).0.flow;
        assert_eq!(flow("#!/bin/node\n'use strict';\n/*@flow*/"), Some(FlowPragma::Plain));
        assert_eq!(flow("/**\n * @flow strict-local\n * @format\n */"), Some(FlowPragma::StrictLocal));
        assert_eq!(flow("let a;\n// @flow"), None);
        assert_eq!(flow("// see @flow. or me@flow"), None);
    }
}
