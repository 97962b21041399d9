//! React: elements, components and the rules of hooks.

mod declaration;
mod hooks;
mod jsx;
mod mutation;
mod props;
mod refs;
mod result_bounds;
mod runtime;

use super::Checker;
use crate::syntax::{Flags, Node, NodeId, UnaryOp};

/// Marks a function written as a `component` or a `hook`.
const REACT_SYNTAX: Flags = Flags::COMPONENT.union(Flags::HOOK);

impl Checker<'_> {
    pub(super) fn review_for_react(&mut self, node: NodeId) {
        match self.tree[node] {
            Node::RendersType { inner, flags } => self.check_render_type(inner, flags),
            Node::FunctionType { signature, flags } if flags.contains(Flags::COMPONENT) => {
                self.check_rest_props(signature);
            }
            Node::Call { callee, .. } if !self.host.settings.component_syntax => self.check_result_bounds(node, callee),
            _ if !self.host.settings.component_syntax => {}
            Node::Function { flags, .. } if flags.intersects(REACT_SYNTAX) => {
                self.check_react_declaration(node);
                self.check_refs_in_render(node);
            }
            Node::Call { callee, args, .. } => {
                self.check_result_bounds(node, callee);
                self.check_hook_call(node, callee);
                self.check_mutating_call(callee, self.tree.list(args));
            }
            Node::Assign { target, .. }
            | Node::LogicalAssign { target, .. }
            | Node::Update { target, .. }
            | Node::Unary { op: UnaryOp::Delete, argument: target } => self.check_mutation(target),
            _ => {}
        }
    }

    /// The `component` or `hook` that a node is in, however many plain functions lie between.
    fn enclosing_react_function(&self, node: NodeId) -> Option<NodeId> {
        self.functions_around(node)
            .find(|&it| matches!(self.tree[it], Node::Function { flags, .. } if flags.intersects(REACT_SYNTAX)))
    }

    /// From the innermost out, as far as a class.
    fn functions_around(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let outer = self.climber.around(node, |it| matches!(it, Node::Function { .. } | Node::Class { .. }));
        outer.take_while(|&it| matches!(self.tree[it], Node::Function { .. }))
    }
}
