//! What TypeScript's declarations mean where that differs from Flow's. They are lowered to the same types, and the rest
//! of the solver calls in here at the few places where the dialect decides.

mod classes;
mod excess;
mod exports;
mod inference;
mod merging;
mod names;
mod relate;
mod subclasses;

use super::{Host, Solver};
use crate::signature::{Dialect, Site};
use crate::source::FileId;

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub fn is_typescript(&self, file: FileId) -> bool {
        self.module_of(file).dialect == Dialect::TypeScript
    }

    /// Whether a declaration is the one of this name in `declarations/typescript/`.
    fn is_standard(&self, declaration: Site, name: &str) -> bool {
        self.module_of(declaration.file).is_builtin && self.name_at(declaration) == name
    }
}
