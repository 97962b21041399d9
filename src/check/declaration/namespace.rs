//! Where `declare module`, `declare namespace` and `declare global` may stand, and what they may hold.

use crate::check::Checker;
use crate::diagnostic::Code;
use crate::syntax::{Flags, Node, NodeId};

impl Checker<'_> {
    pub(super) fn review_namespace(&mut self, node: NodeId) {
        let tree = self.tree;
        let Node::Namespace { name, body, .. } = tree[node] else { return };
        let Some(name) = name else {
            return self.report(node, Code::UnsupportedSyntax, "`declare global` is not supported in Flow code.");
        };
        let is_module = matches!(tree[name], Node::String { .. });
        if is_module && !(self.module.is_library && self.parent(node) == Some(tree.root)) {
            let message = "`declare module` may stand only at the top level of a library definition.";
            self.report(name, Code::UnsupportedSyntax, message);
        }
        for &statement in tree.list(body) {
            if !self.is_ambient_statement(statement, is_module) {
                self.report(statement, Code::UnsupportedSyntax, "Only declarations of types may stand in this block.");
            }
        }
    }

    fn is_ambient_statement(&self, statement: NodeId, in_module: bool) -> bool {
        let tree = self.tree;
        match tree[statement] {
            Node::Variables { flags, .. } => flags.contains(Flags::DECLARE),
            Node::Function { body, .. } => body.is_none(),
            Node::Class { flags, .. } => flags.contains(Flags::DECLARE),
            Node::ExportDeclaration { declaration } => self.is_ambient_statement(declaration, in_module),
            Node::Import { .. } | Node::ExportAssignment { .. } => in_module,
            Node::TypeAlias { .. }
            | Node::OpaqueType { .. }
            | Node::Interface { .. }
            | Node::Enum { .. }
            | Node::Namespace { .. }
            | Node::ExportDefault { .. }
            | Node::ExportList { .. }
            | Node::ExportAll { .. }
            | Node::Empty => true,
            _ => false,
        }
    }
}
