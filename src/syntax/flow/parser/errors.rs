//! Reporting what cannot be read, or is not allowed.

use std::fmt::Display;

use super::{Kind, Parser};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{Grammar, Node, NodeId};

impl Parser<'_> {
    /// Reports a missing comma, and says whether the list seems to go on.
    #[cold]
    pub fn recover_in_list(&mut self, close: Kind) -> bool {
        self.expected(format_args!("`,` or `{}`", close.text()));
        let is_new_place = self.resumed_at.replace(self.token.start) != Some(self.token.start);
        is_new_place && self.at(Kind::Identifier)
    }

    #[cold]
    pub(super) fn missing(&mut self, kind: Kind) {
        self.expected(format_args!("`{}`", kind.text()));
        if self.at(Kind::End) {
            // What is left open reaches to the end of the file, where an editor's cursor is.
            self.previous_end = self.token.end;
        }
    }

    /// Fails at the current token.
    #[cold]
    pub fn expected(&mut self, what: impl Display) {
        let span = self.token.span();
        match self.kind() {
            Kind::Invalid => self.fail(span, self.lexer.problem),
            Kind::End => self.fail(span, format_args!("Expected {what}, but the file ends here.")),
            kind @ (Kind::StringLiteral | Kind::NumberLiteral | Kind::BigIntLiteral) => {
                self.fail(span, format_args!("Expected {what}, but found a {}.", kind.text()));
            }
            _ => self.fail(span, format_args!("Expected {what}, but found `{}`.", self.source(span))),
        }
    }

    #[cold]
    pub fn invalid(&mut self, what: &str) -> NodeId {
        self.expected(what);
        self.add(self.previous_end, Node::Invalid)
    }

    /// The text does not fit the rule being read.
    #[cold]
    pub fn fail(&mut self, span: Span, message: impl Display) {
        if self.is_speculating {
            self.failed_at.get_or_insert(self.token.end);
            self.halt();
        } else {
            self.error(span, message);
        }
    }

    /// The text fits the rule, but is not allowed.
    #[cold]
    pub fn error(&mut self, span: Span, message: impl Display) {
        if self.syntax_error.is_none() {
            self.syntax_error = Some(Diagnostic::new(Code::Parse, span, message.to_string()));
        }
    }

    /// A fault that does not keep the file from being checked.
    #[cold]
    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    #[cold]
    pub fn unsupported(&mut self, span: Span, message: impl Into<String>) {
        if self.options.grammar == Grammar::Flow {
            self.report(Diagnostic::new(Code::UnsupportedSyntax, span, message));
        }
    }

    /// Reports TypeScript's syntax, from `start` to the last token consumed.
    #[cold]
    pub fn typescript_only(&mut self, start: u32, what: &str) {
        self.unsupported(self.span_from(start), format!("{what} is TypeScript syntax, which Flow does not support."));
    }
}
