//! Chooses a front end for a file.

use super::{Builder, List, Tree};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Grammar {
    /// JavaScript and JSX. A file that is not standard is read as `Flow`.
    Standard,
    #[default]
    Flow,
    TypeScript,
    Tsx,
    /// A `.d.ts` file.
    Declarations,
    /// Read as `module.exports = value`.
    Json,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ParseOptions {
    pub grammar: Grammar,
    pub enums: bool,
    pub component_syntax: bool,
    pub pattern_matching: bool,
    /// For library definitions and `.flow` files, where a declaration needs no body.
    pub ambient: bool,
}

impl Default for ParseOptions {
    /// The Flow dialect with all of its syntax on.
    fn default() -> Self {
        Self { grammar: Grammar::Flow, enums: true, component_syntax: true, pattern_matching: true, ambient: false }
    }
}

pub struct Parsed {
    pub tree: Tree,
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads a file. There is always a tree: what cannot be read is reported, and the rest is kept.
pub fn parse(text: &str, options: &ParseOptions) -> Parsed {
    let span = Span::new(0, text.len() as u32);
    let message = format!("There is no front end for {:?} yet.", options.grammar);
    Parsed {
        tree: Builder::new().finish(List::EMPTY, span, Vec::new()),
        diagnostics: vec![Diagnostic::new(Code::UnsupportedSyntax, Span::default(), message)],
    }
}
