//! Type parameters, and the names in types.

use super::{Binder, used_before_declaration};
use crate::bind::declare::Declaration;
use crate::bind::symbols::Meanings;
use crate::bind::{SymbolFlags, SymbolKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::{List, Node, NodeId};

impl Binder<'_> {
    pub(super) fn generic_scope(&mut self, node: NodeId, type_params: List) {
        if type_params.is_empty() {
            return self.visit_children(node);
        }
        self.scoped(node, |binder| {
            binder.declare_type_params(binder.tree.list(type_params));
            binder.visit_children(node);
        });
    }

    pub(super) fn type_param(&mut self, node: NodeId, name: NodeId, bound: Option<NodeId>, default: Option<NodeId>) {
        self.visit_all([name].into_iter().chain(bound), node);
        let Some(default) = default else { return };
        let tree = self.tree;
        let outer = self.pending_type_params.len();
        if let Some(
            Node::Signature { type_params, .. }
            | Node::Class { type_params, .. }
            | Node::Interface { type_params, .. }
            | Node::TypeAlias { type_params, .. }
            | Node::OpaqueType { type_params, .. },
        ) = self.out.parents[node].map(|owner| tree[owner])
        {
            for &param in tree.list(type_params).iter().skip_while(|&&param| param != node) {
                if let Node::TypeParam { name, .. } = tree[param] {
                    self.pending_type_params.extend(self.out.resolved[name]);
                }
            }
        }
        self.visit(default, node);
        self.pending_type_params.truncate(outer);
    }

    pub(super) fn infer_type(&mut self, node: NodeId, param: NodeId) {
        if let Node::TypeParam { name, .. } = self.tree[param]
            && self.out.resolved[name].is_none()
        {
            self.create(name, Declaration::new(SymbolKind::TypeParam));
            let message = "`infer` may only stand in the `extends` clause of a conditional type.";
            self.diagnostics.push(Diagnostic::new(Code::InvalidInfer, self.tree.span(node), message));
        }
        self.visit(param, node);
    }

    /// Resolves a name in a type. A `qualifier` stands to the left of a dot.
    pub(super) fn type_name(&mut self, node: NodeId, parent: NodeId, qualifier: bool) {
        self.out.parents[node] = Some(parent);
        match self.tree[node] {
            Node::Identifier { name } => {
                let Meanings { value, as_type, namespace } = self.scopes.visible(name);
                let found = if qualifier { namespace.or(value).or(as_type) } else { as_type.or(value).or(namespace) };
                let Some(id) = found else { return };
                self.out.resolved[node] = found;
                self.out.symbol_mut(id).flags |= SymbolFlags::READ;
                if self.pending_type_params.contains(&id) {
                    self.diagnostics.push(used_before_declaration(self.tree, &self.out, node, id));
                }
            }
            Node::Member { object, property, .. } => {
                self.type_name(object, node, true);
                self.visit(property, node);
            }
            _ => self.walk(node),
        }
    }
}
