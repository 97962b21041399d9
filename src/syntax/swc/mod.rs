//! The front end for standard JavaScript and TypeScript: swc's parser, and the conversion of its tree to ours.

mod classes;
mod converter;
mod declarations;
mod enums;
mod expressions;
mod functions;
mod guard;
mod jsx;
mod modules;
mod patterns;
mod statements;
mod types;

use std::panic::{AssertUnwindSafe, catch_unwind};

use swc_core::common::comments::SingleThreadedComments;
use swc_core::common::{BytePos, Spanned};
use swc_core::ecma::ast::{EsVersion, Program};
use swc_core::ecma::parser::error::{Error, SyntaxError};
use swc_core::ecma::parser::{EsSyntax, Lexer, Parser, StringInput, Syntax, TsSyntax};

use self::converter::{Converter, span_of};
use self::guard::Guard;
use super::limits::Exceeded;
use super::{Builder, Comment, Grammar, List, Parsed};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

/// Gives nothing if the file is not standard JavaScript, or is too much for swc.
pub(super) fn parse_standard(text: &str) -> Option<Parsed> {
    let syntax = Syntax::Es(EsSyntax {
        jsx: true,
        decorators: true,
        decorators_before_export: true,
        import_attributes: true,
        allow_return_outside_function: true,
        auto_accessors: true,
        explicit_resource_management: true,
        ..EsSyntax::default()
    });
    let comments = SingleThreadedComments::default();
    let (Some(program), errors) = read(text, syntax, &comments).ok()? else { return None };
    if !errors.is_empty() {
        return None;
    }
    let tree = Converter::new(text, false).program(&program, in_order(comments)).ok()?;
    Some(Parsed { tree, diagnostics: Vec::new() })
}

pub(super) fn parse_typescript(text: &str, grammar: Grammar) -> Result<Parsed, Exceeded> {
    let is_ambient = grammar == Grammar::Declarations;
    let syntax = Syntax::Typescript(TsSyntax {
        tsx: grammar == Grammar::Tsx,
        decorators: true,
        dts: is_ambient,
        no_early_errors: true,
        ..TsSyntax::default()
    });
    let comments = SingleThreadedComments::default();
    let (program, errors) = read(text, syntax, &comments)?;
    let error = errors.iter().find(|error| is_ungrammatical(error)).or(errors.last().filter(|_| program.is_none()));
    let unexplained = || Diagnostic::new(Code::Parse, Span::default(), "This file is not valid TypeScript.");
    let diagnostic = error.map(|error| describe(text, error)).or_else(|| program.is_none().then(unexplained));
    let tree = match program {
        Some(program) => Converter::new(text, is_ambient).program(&program, in_order(comments))?,
        None => Builder::new().finish(List::EMPTY, Span::new(0, text.len() as u32), Vec::new()),
    };
    Ok(Parsed { tree, diagnostics: diagnostic.into_iter().collect() })
}

/// The program if swc reached its end, and the errors; the one that stopped it comes last.
fn read(
    text: &str,
    syntax: Syntax,
    comments: &SingleThreadedComments,
) -> Result<(Option<Program>, Vec<Error>), Exceeded> {
    // swc keeps position zero for nodes that have no place.
    let input = StringInput::new(text, BytePos(1), BytePos(1 + text.len() as u32));
    let run = AssertUnwindSafe(|| {
        let lexer = Lexer::new(syntax, EsVersion::latest(), input, Some(comments));
        let mut parser = Parser::new_from(Guard::new(lexer, text.len()));
        let result = parser.parse_program();
        let mut errors = parser.take_errors();
        (result.map_err(|error| errors.push(error)).ok(), errors)
    });
    catch_unwind(run).or_else(|cause| match cause.downcast::<Exceeded>() {
        Ok(exceeded) => Err(*exceeded),
        // swc panics on some malformed input, such as the JSX tag `<a:b.c>`.
        Err(_) => Ok((None, Vec::new())),
    })
}

/// swc also reports rules of TypeScript's checker, which are not ours to enforce.
fn is_ungrammatical(error: &Error) -> bool {
    use SyntaxError::{Expected, TS1003, TS1005, TS1109, Unexpected};
    matches!(error.kind(), Expected(..) | Unexpected { .. } | TS1003 | TS1005 | TS1109)
}

fn describe(text: &str, error: &Error) -> Diagnostic {
    let span = span_of(error.span());
    let start = text.floor_char_boundary(span.start as usize);
    let end = text.floor_char_boundary(span.end as usize).max(start);
    let message = format!("{}.", error.kind().msg().trim_end_matches('.'));
    Diagnostic::new(Code::Parse, Span::new(start as u32, end as u32), message)
}

fn in_order(comments: SingleThreadedComments) -> Vec<Comment> {
    let (leading, trailing) = comments.borrow_all();
    let all = leading.values().chain(trailing.values()).flatten();
    let mut comments: Vec<Comment> = all.map(|comment| Comment { span: span_of(comment.span) }).collect();
    comments.sort_unstable_by_key(|comment| comment.span);
    comments.dedup();
    comments
}
