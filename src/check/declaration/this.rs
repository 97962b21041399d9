//! `this` and `super`, as values, and the `this` type.

use super::variance::Position;
use crate::check::Checker;
use crate::diagnostic::Code;
use crate::solve::{Builtin, Demand, member_flags};
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Kind, LOCAL, Object, Type, local};

impl Checker<'_> {
    /// The function or class member that decides what `this` is at a node.
    fn this_owner(&self, node: NodeId) -> Option<NodeId> {
        self.climber.nearest(node, |it| match it {
            Node::Function { flags, .. } => !flags.contains(Flags::ARROW),
            Node::Field { .. } | Node::StaticBlock { .. } => true,
            _ => false,
        })
    }

    /// The class that a function or field is a member of, and whether it is static.
    fn class_of(&self, owner: NodeId) -> Option<(NodeId, bool)> {
        let member = if matches!(self.tree[owner], Node::Function { .. }) {
            self.parent(owner).filter(|&it| matches!(self.tree[it], Node::Method { .. }))?
        } else {
            owner
        };
        let class = self.parent(member).filter(|&it| matches!(self.tree[it], Node::Class { .. }))?;
        Some((
            class,
            member_flags(self.tree[member]).contains(Flags::STATIC)
                || matches!(self.tree[member], Node::StaticBlock { .. }),
        ))
    }

    pub(in crate::check) fn this_at(&mut self, node: NodeId) -> Type {
        let Some(owner) = self.this_owner(node) else {
            // Outside functions it is the global object, of which nothing is known.
            return if self.policy.infers { Type::ANY } else { self.types.object(Object::default()) };
        };
        if let Some(annotation) = self.function_node(owner).and_then(|it| it.this_param) {
            return self.annotation(LOCAL, annotation);
        }
        let Some((class, is_static)) = self.class_of(owner) else {
            if self.policy.infers {
                return self.inferred_this(owner);
            }
            if let Node::Function { signature, flags, .. } = self.tree[owner]
                && !flags.intersects(Flags::METHOD | Flags::COMPONENT)
            {
                self.report(
                    signature,
                    Code::MissingThisAnnot,
                    "This function uses `this`, so it needs a `this` parameter with a type.",
                );
            }
            return Type::ANY;
        };
        let this = self.this_type(local(class));
        if is_static { self.types.intern(Kind::Class(this)) } else { this }
    }

    pub(in crate::check) fn super_at(&mut self, node: NodeId) -> Type {
        let Some((class, is_static)) = self.this_owner(node).and_then(|owner| self.class_of(owner)) else {
            return Type::ANY;
        };
        let params = self.declared_params(local(class));
        let inherited = self
            .supertypes(local(class), params)
            .first()
            .copied()
            .unwrap_or_else(|| self.builtin(Builtin::Object, &[]));
        if inherited.is_any() || matches!(self.parent_node(node), Node::Call { .. }) {
            return inherited;
        }
        if is_static {
            return self.types.intern(Kind::Class(inherited));
        }
        let base = self.this_type(local(class));
        self.types.intern(Kind::Narrowed { base, bound: inherited })
    }

    /// The `this` type belongs to the members of a class or interface, which may only give it out.
    pub(super) fn review_this_type(&mut self, node: NodeId) {
        let tree = self.tree;
        let is_boundary = |&it: &NodeId| {
            matches!(
                tree[it],
                Node::Class { .. }
                    | Node::Interface { .. }
                    | Node::ObjectType { .. }
                    | Node::Heritage { .. }
                    | Node::Block { .. }
                    | Node::Cast { .. }
            )
        };
        let Some(owner) = self.module.bindings.ancestors(node).find(is_boundary) else { return };
        // Outside every class and interface, lowering the type reports it.
        let gives_meaning = |it: NodeId| matches!(tree[it], Node::Class { .. } | Node::Interface { name: Some(_), .. });
        if !self.module.bindings.ancestors(node).any(gives_meaning) {
            return;
        }
        match tree[owner] {
            _ if gives_meaning(owner) => {
                self.check_position(node, "this", Position::Output, owner);
            }
            Node::Heritage { .. } => self.report(node, Code::IllegalThis, "The `this` type cannot be inherited from."),
            Node::Block { .. } | Node::Cast { .. } => {
                self.report(node, Code::IllegalThis, "The `this` type may stand only in the signature of a member.")
            }
            _ => self.report(node, Code::IllegalThis, "The `this` type has no meaning inside an object type."),
        }
    }

    /// A method's `this` parameter must take the instances of its own class.
    pub(super) fn check_this_param(&mut self, class: NodeId, function: NodeId, is_static: bool) {
        let Some(annotation) = self.function_node(function).and_then(|it| it.this_param) else { return };
        let (instance, expected) = (self.own_instance(local(class)), self.annotation(LOCAL, annotation));
        let this = self.this_type(local(class));
        let expected = self.types.substitute(expected, &[(this, instance)]);
        let receiver = if is_static { self.types.intern(Kind::Class(instance)) } else { instance };
        self.require(receiver, expected, annotation, Demand::Receiver);
    }
}
