//! Declarations: classes, interfaces, type aliases, imports and exports.

mod annotation;
mod class;
mod common_js;
mod definition_cycle;
mod inheritance;
mod keys;
mod merging;
mod module;
mod namespace;
mod signature;
mod this;
mod type_cycle;
mod type_guard;
mod untyped;
mod variance;

use super::Checker;
use crate::source::names;
use crate::syntax::{Flags, Keyword, Node, NodeId};

impl Checker<'_> {
    pub(super) fn review_declaration(&mut self, node: NodeId) {
        let tree = self.tree;
        match tree[node] {
            Node::Identifier { name: name @ (names::MODULE | names::EXPORTS) } => self.review_export_object(node, name),
            Node::KeywordType { keyword: Keyword::This } => self.review_this_type(node),
            Node::TypeReference { name, .. } if tree.name(name) == Some(names::THIS) => self.review_this_type(node),
            Node::TypeReference { name, .. } => {
                self.review_variance(node, name);
                self.review_untyped_name(name);
            }
            Node::Heritage { target, flags, .. }
                if flags.contains(Flags::IMPLEMENTS) || matches!(self.parent_node(node), Node::Interface { .. }) =>
            {
                self.review_untyped_name(target)
            }
            Node::Signature { type_params, .. } if !type_params.is_empty() => {
                self.review_function_type_params(node, tree.list(type_params));
                self.review_bound_cycles(tree.list(type_params));
            }
            Node::TypeGuard { .. } => self.review_type_guard(node),
            Node::Class { type_params, members, .. } | Node::Interface { type_params, members, .. } => {
                self.review_bound_cycles(tree.list(type_params));
                self.review_keys(node, tree.list(members));
                self.review_class(node, tree.list(members));
            }
            Node::ObjectType { members, .. } | Node::Object { members } => self.review_keys(node, tree.list(members)),
            Node::TypeAlias { type_params, .. } | Node::OpaqueType { type_params, .. } => {
                self.review_bound_cycles(tree.list(type_params));
            }
            Node::Member { object, property, .. } if matches!(tree[property], Node::PrivateName { .. }) => {
                self.review_private_access(object, property);
            }
            Node::Assign { target, .. } => self.review_prototype_write(target),
            Node::Call { callee, args, .. } => self.review_module_call(node, callee, tree.list(args)),
            Node::ImportCall { specifier, .. } => self.require_literal_specifier(Some(specifier), node),
            Node::Namespace { .. } => self.review_namespace(node),
            Node::Program { .. } => {
                self.verify_signature();
                self.report_type_cycles();
                self.report_definition_cycles();
            }
            _ => {}
        }
    }
}
