//! Chooses a front end for a file.

use super::limits::{self, Exceeded, Limit};
use super::{Tree, flow, swc};
use crate::diagnostic::Diagnostic;
use crate::source::MAX_FILE_BYTES;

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
    /// Read as if the file began with `'use strict'`.
    pub strict: bool,
}

impl Default for ParseOptions {
    /// The Flow dialect with all of its syntax on.
    fn default() -> Self {
        Self {
            grammar: Grammar::Flow,
            enums: true,
            component_syntax: true,
            pattern_matching: true,
            ambient: false,
            strict: false,
        }
    }
}

pub struct Parsed {
    pub tree: Tree,
    /// At most one `parse` error or `limit-exceeded`, which then stands alone. Any other code leaves the file sound.
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads a file. There is always a tree: what cannot be read is reported, and the rest is kept.
pub fn parse(text: &str, options: &ParseOptions) -> Parsed {
    parse_within_limits(text, options).unwrap_or_else(Exceeded::into_parsed)
}

fn parse_within_limits(text: &str, options: &ParseOptions) -> Result<Parsed, Exceeded> {
    if text.len() > MAX_FILE_BYTES {
        return Err(Exceeded(Limit::Size, 0));
    }
    let parsed = match options.grammar {
        Grammar::Flow | Grammar::Json => flow::parse(text, options)?,
        Grammar::Standard => swc::parse_standard(text).map_or_else(|| flow::parse(text, options), Ok)?,
        Grammar::TypeScript | Grammar::Tsx | Grammar::Declarations => swc::parse_typescript(text, options.grammar)?,
    };
    limits::check_depth(&parsed.tree)?;
    Ok(parsed)
}
