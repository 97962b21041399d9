//! `module`, `exports`, and the calls that name a module.

use crate::check::Checker;
use crate::diagnostic::Code;
use crate::signature::specifier_of;
use crate::source::{Name, names};
use crate::syntax::{Node, NodeId};
use crate::types::LOCAL;

impl Checker<'_> {
    /// Exports are read from syntax, so the object that holds them may not be changed elsewhere or passed around.
    pub(super) fn review_export_object(&mut self, node: NodeId, name: Name) {
        if self.module.bindings.symbol_of(node).is_some() {
            return;
        }
        let tree = self.tree;
        let member_of = |object: NodeId| match self.parent_node(object) {
            Node::Member { object: it, property, .. } if it == object => self.parent(object).zip(tree.name(property)),
            _ => None,
        };
        let exports = match member_of(node) {
            Some((exports, names::EXPORTS)) if name == names::MODULE => exports,
            Some(_) if name == names::MODULE => return,
            _ => node,
        };
        let used = member_of(exports).map_or(exports, |(property, _)| property);
        match self.parent_node(used) {
            Node::Assign { op: None, target, .. } if target == used && used != node => {
                let is_unusual = |it| {
                    !matches!(
                        it,
                        Node::Assign { .. }
                            | Node::ExpressionStatement { .. }
                            | Node::Declarator { .. }
                            | Node::Variables { .. }
                            | Node::Program { .. }
                    )
                };
                if self.climber.nearest(used, is_unusual).is_some() {
                    self.report(
                        used,
                        Code::InvalidExport,
                        "An export must be a statement at the top level of its file.",
                    );
                }
            }
            _ if used != exports => {}
            Node::TypeofType { .. } | Node::TypeReference { .. } => {}
            Node::Binary { left, right, .. } if self.is_require_main(left) || self.is_require_main(right) => {}
            _ => self.report(node, Code::InvalidExport, format!("`{name}` may be used only to assign an export.")),
        }
    }

    fn is_require_main(&self, node: NodeId) -> bool {
        matches!(self.tree[node], Node::Member { object, property, .. }
            if self.tree.name(object) == Some(names::REQUIRE) && self.tree.name(property).is_some_and(|it| it.as_str() == "main"))
    }

    pub(super) fn review_module_call(&mut self, call: NodeId, callee: NodeId, args: &[NodeId]) {
        let is_global = |node: NodeId| self.module.bindings.symbol_of(node).is_none();
        match self.tree[callee] {
            Node::Identifier { name: names::REQUIRE } if is_global(callee) => {
                self.require_literal_specifier(args.first().copied(), call);
            }
            Node::Member { object, .. }
                if self.host.settings.jest_integration
                    && is_global(object)
                    && specifier_of(self.tree, call, true).is_some() =>
            {
                self.find_module(args[0]);
            }
            _ => {}
        }
    }

    pub(super) fn require_literal_specifier(&mut self, specifier: Option<NodeId>, call: NodeId) {
        if specifier.and_then(|it| self.specifier_text(LOCAL, it)).is_none() {
            self.report(call, Code::UnsupportedSyntax, "A module must be named by a string literal.");
        }
    }
}
