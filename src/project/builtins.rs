//! The libraries that are built into the addon. They are parsed once in a process, and take the first file handles.

use std::sync::OnceLock;

use super::config::{Config, Environment};
use super::source_file::drop_bodies;
use super::typescript::is_module;
use crate::bind::bind;
use crate::check::Mode;
use crate::signature::{Dialect, Module, survey};
use crate::source::FileId;
use crate::syntax::{Grammar, ParseOptions, parse};

/// Each file of `declarations/`: its path there, and its text.
const FILES: &[(&str, &str)] = &include!(concat!(env!("OUT_DIR"), "/declarations.rs"));
static MODULES: [OnceLock<Module>; FILES.len()] = [const { OnceLock::new() }; FILES.len()];

/// The library that a project's configuration generates.
pub const GENERATED: FileId = FileId(FILES.len() as u32);
pub const FIRST_PROJECT_FILE: u32 = GENERATED.0 + 1;

pub fn is_builtin(file: FileId) -> bool {
    file.0 < FIRST_PROJECT_FILE
}

/// The files in `browser/` and `node/` belong to those environments alone, and those in `infer/` to that mode.
pub fn enabled(config: &Config) -> impl Iterator<Item = FileId> {
    let is_enabled = |name: &str| match name.split_once('/') {
        Some(("browser", _)) => config.environments.contains(&Environment::Browser),
        Some(("node", _)) => config.environments.contains(&Environment::Node),
        Some(("infer", _)) => config.mode == Mode::Infer,
        _ => true,
    };
    (0..GENERATED.0).filter(move |&index| is_enabled(FILES[index as usize].0)).map(FileId)
}

/// Stand-ins for the globals of hosts and test runners, which TypeScript declarations give in full.
pub fn is_host(file: FileId) -> bool {
    FILES.get(file.0 as usize).is_some_and(|&(name, _)| matches!(name, "host.js.flow" | "infer/hosts.js.flow"))
}

/// Its path in `declarations/`, and its text.
pub fn source(file: FileId) -> Option<(&'static str, &'static str)> {
    FILES.get(file.0 as usize).copied()
}

pub fn module(file: FileId) -> &'static Module {
    MODULES[file.0 as usize].get_or_init(|| library_module(FILES[file.0 as usize].1, Grammar::Flow))
}

/// Declares the names that the configuration makes `any`.
pub fn generate(config: &Config) -> Module {
    let values = config.options.globals.iter().map(|name| format!("declare var {name}: any;\n"));
    let types = config.flow.any_aliases.iter().map(|name| format!("declare type {name} = any;\n"));
    // A reserved word cannot be declared, and would take the other names with it.
    let parses = |line: &String| parse(line, &ParseOptions::default()).diagnostics.is_empty();
    library_module(&values.chain(types).filter(parses).collect::<String>(), Grammar::Flow)
}

/// Declarations that are trusted, and that no location may point into.
pub fn library_module(text: &str, grammar: Grammar) -> Module {
    let tree = parse(text, &ParseOptions { grammar, ambient: true, ..ParseOptions::default() }).tree;
    let dialect = if grammar == Grammar::Flow { Dialect::Flow } else { Dialect::TypeScript };
    let is_library = dialect == Dialect::Flow || !is_module(&tree);
    let (bindings, _) = bind(&tree);
    let survey = survey(&tree, &bindings, dialect, false);
    let mut module = Module {
        tree,
        bindings,
        dialect,
        exports: survey.exports,
        statics: survey.statics,
        is_library,
        is_builtin: true,
        is_strict: dialect == Dialect::TypeScript,
        munges_underscores: false,
    };
    drop_bodies(&mut module);
    module
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_file_parses_and_binds_cleanly() {
        for (name, text) in FILES {
            let parsed = parse(text, &ParseOptions { ambient: true, ..ParseOptions::default() });
            assert_eq!(parsed.diagnostics, [], "{name}");
            assert_eq!(bind(&parsed.tree).1, [], "{name}");
        }
    }
}
