//! Chains of property reads and calls, with `?.`.

use super::Checker;
use crate::solve::{Access, Test};
use crate::source::names;
use crate::syntax::{BinaryOp, Flags, LogicalOp, Node, NodeId, UnaryOp};
use crate::types::{LOCAL, Type};

/// A link of a chain, where no `?.` before it has cut the chain short.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub ty: Type,
    pub may_be_skipped: bool,
}

impl Checker<'_> {
    pub(super) fn chain(&mut self, node: NodeId, hint: Option<Type>) -> Type {
        let link = if is_in_chain(self.tree[node]) { self.link(node, hint) } else { self.follow_link(node, hint) };
        self.types.optional_if(link.may_be_skipped, link.ty)
    }

    pub(super) fn link(&mut self, node: NodeId, hint: Option<Type>) -> Link {
        if !is_in_chain(self.tree[node]) {
            return Link { ty: self.expression(node, hint), may_be_skipped: false };
        }
        if let Some(&known) = self.host.links.get(&node) {
            return known;
        }
        self.host.links.insert(node, Link { ty: Type::ANY, may_be_skipped: false });
        let link = self.follow_link(node, hint);
        self.host.links.insert(node, link);
        link
    }

    /// What a link applies to: the one before it, without the `null` and `undefined` that a `?.` skips.
    pub(super) fn link_subject(&mut self, _node: NodeId, before: NodeId, flags: Flags) -> Link {
        let mut link = if flags.intersects(Flags::IN_CHAIN | Flags::OPTIONAL) {
            self.link(before, None)
        } else {
            Link { ty: self.expression(before, None), may_be_skipped: false }
        };
        link.ty = self.settle(link.ty);
        if flags.contains(Flags::OPTIONAL) {
            let present = self.filter(link.ty, Test::Nullish, false);
            // A `?.` on a value that we do not know is a precaution, and no sign that it is absent.
            let is_skipped = if link.ty.has_var() {
                self.members(link.ty).iter().any(|it| it.is_nullish())
            } else {
                present != link.ty
            };
            link = Link { ty: present, may_be_skipped: link.may_be_skipped || is_skipped };
        }
        link
    }

    fn follow_link(&mut self, node: NodeId, hint: Option<Type>) -> Link {
        let (object, key, flags) = match self.tree[node] {
            Node::Member { object, property: key, flags } | Node::Index { object, index: key, flags } => {
                (object, key, flags)
            }
            _ => return self.call_expression(node, hint),
        };
        let subject = self.link_subject(node, object, flags);
        let index = matches!(self.tree[node], Node::Index { .. }).then(|| self.index_type(key));
        let access = match self.access_of(node) {
            // Flow lets a method lose its receiver where only `any` or `unknown` is expected.
            Access::Value if matches!(hint, Some(Type::ANY | Type::UNKNOWN)) && !self.policy.infers => Access::Bound,
            access => access,
        };
        if self.policy.infers
            && let Some(ty) = self.special_property(node, subject.ty)
        {
            return Link { ty, ..subject };
        }
        let ty = self.refined(node).unwrap_or_else(|| match (index, self.tree.name(key)) {
            (Some(index), _) => self.get_index(subject.ty, index, access, node, key),
            (None, Some(name)) => self.get(subject.ty, name, access, key),
            _ => Type::ANY,
        });
        Link { ty, ..subject }
    }

    /// The type of a key in brackets. A well-known symbol is the name of its property.
    pub(super) fn index_type(&mut self, index: NodeId) -> Type {
        let ty = self.expression(index, None);
        self.well_known_symbol(LOCAL, index).map_or(ty, |name| self.types.string(name))
    }

    fn access_of(&self, node: NodeId) -> Access {
        match self.parent_node(node) {
            Node::Call { callee, flags, .. }
                if callee == node && flags.contains(Flags::OPTIONAL) && self.policy.infers =>
            {
                Access::Test
            }
            Node::Call { callee, .. } | Node::TaggedTemplate { tag: callee, .. } if callee == node => Access::Bound,

            _ if self.is_tested(node) => Access::Test,
            _ => Access::Value,
        }
    }

    /// Whether a property is read only to be tested. Flow asks that the test be a condition, too.
    fn is_tested(&self, node: NodeId) -> bool {
        let Some(parent) = self.parent(node) else { return false };
        let infers = self.policy.infers;
        match self.tree[parent] {
            Node::Unary { op: UnaryOp::TypeOf, .. } => infers || self.is_tested(parent),
            Node::Logical { op: LogicalOp::Coalesce, left, .. } => {
                left == node && (infers || self.is_condition(parent))
            }
            // The last of several alternatives may be as absent as the others.
            Node::Logical { op: LogicalOp::Or, left, right }
                if infers && right == node && self.ends_in_property(left) =>
            {
                true
            }
            Node::Switch { .. } => true,
            Node::Binary {
                op: BinaryOp::StrictEqual | BinaryOp::StrictNotEqual | BinaryOp::LooseEqual | BinaryOp::LooseNotEqual,
                ..
            } => infers || self.is_condition(parent),
            Node::Binary { op: BinaryOp::InstanceOf, left, .. } => left == node && self.is_condition(parent),
            Node::Call { callee, .. } if matches!(self.tree[callee], Node::Member { property, .. } if self.tree.name(property) == Some(names::IS_ARRAY)) => {
                infers || self.is_condition(parent)
            }
            _ => self.is_condition(node),
        }
    }

    fn ends_in_property(&self, node: NodeId) -> bool {
        let last = if let Node::Logical { right, .. } = self.tree[node] { right } else { node };
        matches!(self.tree[last], Node::Member { .. })
    }

    /// Whether an expression's truth decides what runs next.
    pub(super) fn is_condition(&self, node: NodeId) -> bool {
        let Some(parent) = self.parent(node) else { return false };
        match self.tree[parent] {
            Node::If { test, .. }
            | Node::While { test, .. }
            | Node::DoWhile { test, .. }
            | Node::Conditional { test, .. }
            | Node::Case { test: Some(test), .. }
            | Node::MatchArm { guard: Some(test), .. }
            | Node::For { test: Some(test), .. } => test == node,
            Node::Logical { op: LogicalOp::And | LogicalOp::Or, left, .. } => left == node || self.is_condition(parent),
            Node::Unary { op: UnaryOp::Not, .. } => true,
            Node::Call { callee, args, .. } => {
                self.tree.name(callee) == Some(names::INVARIANT) && self.tree.list(args).first() == Some(&node)
            }
            _ => false,
        }
    }
}

fn is_in_chain(node: Node) -> bool {
    matches!(node, Node::Member { flags, .. } | Node::Index { flags, .. } | Node::Call { flags, .. } if flags.intersects(Flags::IN_CHAIN | Flags::OPTIONAL))
}
