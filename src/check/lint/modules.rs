//! The lints of `experimental.strict_es6_import_export`, which keep imports and exports simple enough to analyse.

use crate::bind::SymbolKind;
use crate::check::Checker;
use crate::diagnostic::{Code, STRICT_MODULE_LINTS};
use crate::source::names;
use crate::syntax::{Flags, Node, NodeId};
use crate::types::LOCAL;

const DEFAULT_ACCESS: &str = "Import a default export directly, as in `import Name from '…'`.";
const MUTABLE_EXPORT: &str = "An exported variable must be a `const`.";

impl Checker<'_> {
    pub(super) fn review_module_style(&mut self, program: NodeId) {
        if !STRICT_MODULE_LINTS.iter().any(|&lint| self.is_lint_on(lint)) {
            return;
        }
        self.review_requires(program);
        let tree = self.tree;
        let mut pending = vec![program];
        while let Some(node) = pending.pop() {
            match tree[node] {
                // The name in `import Name from` stands where its binding does.
                Node::ImportSpecifier { imported: Some(imported), local, .. }
                    if tree.name(imported) == Some(names::DEFAULT) && tree.span(imported) != tree.span(local) =>
                {
                    self.report_lint(imported, Code::DefaultImportAccess, DEFAULT_ACCESS);
                }
                Node::Identifier { .. } if self.is_star_import(node) => self.review_star_use(node),
                Node::ExportDeclaration { declaration: exported } | Node::ExportDefault { value: exported, .. } => {
                    self.review_exported(exported);
                }
                Node::ExportSpecifier { local, exported, .. } => self.review_export_specifier(node, local, exported),
                _ => {}
            }
            tree.for_each_child(node, |child| pending.push(child));
        }
    }

    fn review_requires(&mut self, program: NodeId) {
        let tree = self.tree;
        let Node::Program { body } = tree[program] else { return };
        let is_for_types = |&it: &NodeId| matches!(tree[it], Node::ImportSpecifier { flags, .. } if flags.intersects(Flags::TYPE | Flags::TYPEOF));
        let imports_values = |&it: &NodeId| match tree[it] {
            Node::Import { specifiers, .. } => specifiers.is_empty() || !tree.list(specifiers).iter().all(is_for_types),
            _ => false,
        };
        if !tree.list(body).iter().any(imports_values) {
            return;
        }
        let mut declarators = tree.list(body).iter().flat_map(|&it| match tree[it] {
            Node::Variables { declarators, .. } => tree.list(declarators),
            _ => &[],
        });
        let required = declarators.find_map(|&declarator| {
            let Node::Declarator { value: Some(value), .. } = tree[declarator] else { return None };
            let call = if let Node::Member { object, .. } = tree[value] { object } else { value };
            self.required_specifier(LOCAL, call).map(|_| call)
        });
        if let Some(call) = required {
            self.report_lint(
                call,
                Code::MixedImportAndRequire,
                "This file uses `import`, so it should not use `require`.",
            );
        }
    }

    fn is_star_import(&self, node: NodeId) -> bool {
        let bindings = &self.module.bindings;
        bindings.symbol_of(node).map(|id| bindings.symbol(id)).is_some_and(|symbol| {
            symbol.kind == SymbolKind::Import
                && matches!(self.parent_node(symbol.declarations[0]), Node::ImportSpecifier { imported: None, .. })
        })
    }

    fn review_star_use(&mut self, node: NodeId) {
        let tree = self.tree;
        let keys = match self.parent_node(node) {
            Node::ExportSpecifier { .. } => return,
            Node::Member { property, .. } => vec![Some(property)],
            Node::Index { index, .. } if matches!(tree[index], Node::String { .. }) => vec![Some(index)],
            Node::Declarator { pattern, .. } | Node::Assign { op: None, target: pattern, .. }
                if let Node::ObjectPattern { members } = tree[pattern] =>
            {
                let key =
                    |&member: &NodeId| if let Node::Property { key, .. } = tree[member] { Some(key) } else { None };
                tree.list(members).iter().map(key).collect()
            }
            _ => vec![None],
        };
        for key in keys {
            match key.zip(key.and_then(|key| tree.name(key))) {
                Some((key, names::DEFAULT)) => self.report_lint(key, Code::DefaultImportAccess, DEFAULT_ACCESS),
                Some(_) => {}
                None => {
                    let message = "An `import *` may be used only to reach its exports by name.";
                    self.report_lint(node, Code::InvalidImportStarUse, message);
                }
            }
        }
    }

    fn review_export_specifier(&mut self, node: NodeId, local: NodeId, exported: NodeId) {
        if self.tree.name(exported) == Some(names::DEFAULT) {
            self.report_lint(node, Code::ExportRenamedDefault, "Set the default export with `export default`.");
        }
        let bindings = &self.module.bindings;
        let Some(symbol) = bindings.symbol_of(local).map(|id| bindings.symbol(id)) else { return };
        if matches!(symbol.kind, SymbolKind::Var | SymbolKind::Let) {
            self.report_lint(node, Code::NonConstVarExport, MUTABLE_EXPORT);
        }
        if let Some(declaration) = self.parent(symbol.declarations[0]) {
            self.review_exported(declaration);
        }
    }

    fn review_exported(&mut self, node: NodeId) {
        let tree = self.tree;
        match tree[node] {
            Node::Variables { declarators, flags } => {
                if !flags.intersects(Flags::CONST | Flags::DECLARE) {
                    self.report_lint(node, Code::NonConstVarExport, MUTABLE_EXPORT);
                }
                tree.list(declarators).iter().for_each(|&declarator| self.review_exported(declarator));
            }
            Node::Declarator { value: Some(value), .. } => self.review_exported(value),
            Node::Function { body: Some(body), .. } => self.review_this_uses(body),
            _ => {}
        }
    }

    fn review_this_uses(&mut self, body: NodeId) {
        let tree = self.tree;
        let mut pending = vec![body];
        while let Some(node) = pending.pop() {
            match tree[node] {
                Node::This => {
                    self.report_lint(node, Code::ThisInExportedFunction, "An exported function cannot use `this`.");
                }
                Node::Function { flags, .. } if !flags.contains(Flags::ARROW) => {}
                Node::Class { .. } => {}
                _ => tree.for_each_child(node, |child| pending.push(child)),
            }
        }
    }
}
