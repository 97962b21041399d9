//! What a file's pragmas and its project's configuration decide about checking it.

use crate::diagnostic::Code;
use crate::source::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    Flow,
    Infer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum JsxRuntime {
    /// Elements call `React.createElement`, so `React` must be in scope.
    Classic,
    Automatic,
    /// `@jsx name`: elements call this function.
    Factory(Name),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Settings {
    pub mode: Mode,
    pub jsx_runtime: JsxRuntime,
    pub no_unchecked_indexed_access: bool,
    pub use_unknown_in_catch_variables: bool,
    pub babel_loose_array_spread: bool,
    pub jest_integration: bool,
    pub component_syntax: bool,
    pub hook_compatibility: bool,
    /// The file's name starts with a capital, so its anonymous default export is taken for a component.
    pub has_component_name: bool,
    /// Count the expressions whose type is `any`.
    pub measures_coverage: bool,
    /// The lints that are on anywhere in the file, so that the others cost nothing.
    pub lints: Vec<Code>,
}
