//! Whether a file has types, and which grammar reads it: by its path, its pragmas and the mode.

use super::config::Config;
use super::paths;
use super::pragmas::{FlowPragma, Pragmas};
use super::resolve::{is_declaration_file, is_typescript};
use crate::check::Mode;
use crate::syntax::Grammar;

/// False for a file that is untyped whatever it holds, and so need not be read.
pub fn may_be_typed(config: &Config, path: &str, is_given: bool) -> bool {
    let is_foreign = !is_given && config.is_installed(path);
    let by_kind = match paths::extension(path) {
        // Flow reads no JSON.
        ".json" => !config.is_flow_project && !is_foreign,
        ".ts" | ".tsx" | ".mts" | ".cts" | ".flow" => true,
        _ => config.has_source_extension(path) && !(is_foreign && config.mode == Mode::Infer),
    };
    by_kind && !config.flow.untyped.matches(&config.root, path)
}

pub fn is_typed(config: &Config, path: &str, pragmas: &Pragmas, is_given: bool) -> bool {
    let needs_no_pragma = || match config.is_flow_project {
        true => config.flow.all,
        false => is_given || path.ends_with(".flow") || !config.is_installed(path),
    };
    may_be_typed(config, path, is_given)
        && match pragmas.flow {
            _ if config.mode == Mode::Infer || is_typescript(path) || pragmas.verify.is_some() => true,
            Some(pragma) => pragma != FlowPragma::NoFlow,
            None => needs_no_pragma() || (config.verifies(pragmas) && !config.is_installed(path)),
        }
}

pub fn grammar_of(config: &Config, path: &str, pragmas: &Pragmas, is_library: bool) -> Grammar {
    match paths::extension(path) {
        ".json" => Grammar::Json,
        ".tsx" => Grammar::Tsx,
        ".ts" | ".mts" | ".cts" if is_declaration_file(path) => Grammar::Declarations,
        ".ts" | ".mts" | ".cts" => Grammar::TypeScript,
        ".flow" => Grammar::Flow,
        _ if is_library || config.mode == Mode::Flow || pragmas.opts_in() => Grammar::Flow,
        _ => Grammar::Standard,
    }
}
