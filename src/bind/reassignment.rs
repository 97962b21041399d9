//! The names that may not be assigned to.

use super::{Bindings, Symbol, SymbolFlags, SymbolKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::{Node, NodeId, Tree};

pub(super) fn check_reassignment(tree: &Tree, symbol: &Symbol, target: NodeId) -> Option<Diagnostic> {
    let (code, what) = match symbol.kind {
        SymbolKind::Const => (Code::ReassignConst, "a constant"),
        SymbolKind::Param if symbol.flags.contains(SymbolFlags::PROP) => (Code::ReassignConst, "a component's prop"),
        SymbolKind::Namespace => (Code::ReassignConst, "a namespace"),
        SymbolKind::Import => (Code::ReassignImport, "an import"),
        SymbolKind::Enum => (Code::ReassignEnum, "an enum"),
        SymbolKind::Class => (Code::CannotReassign, "a class"),
        SymbolKind::Function => (Code::CannotReassign, "a declared function"),
        _ => return None,
    };
    Some(cannot_assign(tree, symbol, target, code, what))
}

/// The assignments to parameters, which are constants in a `@flow strict` or `strict-local` file.
pub fn reassigned_parameters(tree: &Tree, bindings: &Bindings) -> Vec<Diagnostic> {
    let symbols = bindings.symbol_ids().map(|id| bindings.symbol(id));
    symbols
        .filter(|symbol| symbol.kind == SymbolKind::Param && !symbol.flags.contains(SymbolFlags::PROP))
        .flat_map(|symbol| {
            let targets = symbol.writes.iter().filter(|&&write| matches!(tree[write], Node::Identifier { .. }));
            targets.map(|&target| {
                cannot_assign(tree, symbol, target, Code::ReassignConst, "a parameter and the file is strict")
            })
        })
        .collect()
}

fn cannot_assign(tree: &Tree, symbol: &Symbol, target: NodeId, code: Code, what: &str) -> Diagnostic {
    Diagnostic::new(code, tree.span(target), format!("Cannot assign to `{}`, as it is {what}.", symbol.name))
        .with_related(tree.span(symbol.declarations[0]), "it is declared here")
}
