//! The project as the checker sees it: modules, and the ways from one to another.

use rustc_hash::FxHashMap;

use super::Exports;
use crate::bind::Bindings;
use crate::source::{FileId, Name};
use crate::syntax::{NodeId, Tree};

/// A node of some file. It has no position, so it outlives edits elsewhere in that file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    pub file: FileId,
    pub node: NodeId,
}

/// Whose meaning a file's annotations have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Flow,
    TypeScript,
}

/// A parsed and bound file. Other files read only its outline.
#[derive(Debug)]
pub struct Module {
    pub tree: Tree,
    pub bindings: Bindings,
    pub dialect: Dialect,
    /// For the `Program` and each `Namespace`.
    pub exports: FxHashMap<NodeId, Exports>,
    /// `name.key = value` statements beside a function: for the function's first `Binding`, each key and its `Assign`.
    pub statics: FxHashMap<NodeId, Vec<(Name, NodeId)>>,
    /// A library definition or a built-in declaration file: its top-level names are global.
    pub is_library: bool,
    /// Built into the addon, so no location may point into it.
    pub is_builtin: bool,
    /// Marked `@flow strict`, or written in TypeScript.
    pub is_strict: bool,
    /// Other files may not use its class members whose names start with one underscore.
    pub munges_underscores: bool,
}

/// Where an import leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resolution {
    /// A file's `Program`, or a `declare module`. A JSON file reads as `module.exports = …`.
    Module(Site),
    /// A file that exists and is not typed.
    Untyped,
    /// An image, font or the like, which a bundler turns into its address.
    Asset,
    /// A style sheet.
    Styles,
    Missing,
}

/// Every answer is fixed for the length of one pass, and may be asked from any thread.
pub trait Program: Sync {
    fn module(&self, file: FileId) -> &Module;

    /// Follows a specifier that `from` mentions. `react` and other declared modules resolve from any file.
    fn resolve(&self, from: FileId, specifier: Name) -> Resolution;

    /// The top-level `Binding`s of this name in the libraries, the one that takes precedence first.
    fn globals(&self, name: Name) -> &[Site];

    /// What inference found in a file that `from` depends on; none for an unchecked file, or one whose turn in a
    /// cycle comes later.
    fn summary(&self, from: FileId, file: FileId) -> Option<&super::Summary>;

    /// In infer mode, whether any file of the project names a property in this way.
    fn has_naming(&self, naming: super::Naming) -> bool;

    /// Whether a file is one of those that `has_naming` speaks for.
    fn is_surveyed(&self, file: FileId) -> bool;

    /// The `Binding`s of a name that only TypeScript's declarations see. They hide those of `globals`.
    fn typescript_globals(&self, _name: Name) -> &[Site] {
        &[]
    }

    /// The `Program` and the `declare module` blocks that TypeScript makes one module of, if there are several.
    fn module_blocks(&self, _module: Site) -> &[Site] {
        &[]
    }
}
