//! Our own parser, for the Flow dialect and for JSON: recursive descent that always gives a tree.
//!
//! A rule that cannot read its input *fails*: it records the error, leaves an `Invalid` node or an empty name, and
//! goes on. Only a file's first syntax error is reported, as later ones tend to be its echoes.
//!
//! Where one token cannot tell two rules apart, as in `(a, b) => c` against `(a, b)`, the parser *speculates*. A failure
//! there ends the input, so every rule returns at once, and the parser rewinds. Failures are remembered by position,
//! which keeps nested speculation from being exponential.
//!
//! Syntax that Flow reads but does not support is put in the tree and reported as `unsupported-syntax`.

mod classes;
mod declarations;
mod early_errors;
mod enums;
mod expressions;
mod functions;
mod json;
mod jsx;
mod lexer;
mod matches;
mod modules;
mod object_types;
mod parser;
mod patterns;
mod primaries;
mod signatures;
mod statements;
mod token;
mod types;
mod words;

use parser::Parser;
pub(super) use words::Words;

use super::limits::Exceeded;
use super::{Grammar, ParseOptions, Parsed};

pub(super) fn parse(text: &str, options: &ParseOptions) -> Result<Parsed, Exceeded> {
    let mut parser = Parser::new(text, options);
    let body = if options.grammar == Grammar::Json { parser.json_module() } else { parser.program() };
    parser.finish(body)
}
