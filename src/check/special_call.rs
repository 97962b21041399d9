//! Calls whose types no declaration can give: `require`, `super` and `invariant`.

use super::Checker;
use crate::source::names;
use crate::syntax::{Node, NodeId};
use crate::types::{Kind, LOCAL, Type};

impl Checker<'_> {
    pub(super) fn special_call(
        &mut self,
        node: NodeId,
        callee: NodeId,
        args: &[NodeId],
        hint: Option<Type>,
    ) -> Option<Type> {
        let tree = self.tree;
        match tree[callee] {
            Node::Super => Some(self.super_call(node, callee, args)),
            Node::Identifier { name: names::REQUIRE } => {
                let module = self.check_specifier(self.required_specifier(LOCAL, node)?, false);
                Some(self.required_entity(module))
            }
            Node::Identifier { name: names::INVARIANT } => {
                self.expression(callee, None);
                self.check_all(args);
                Some(if args.first().is_none_or(|&test| tree[test] == Node::Boolean { value: false }) {
                    Type::NEVER
                } else {
                    Type::VOID
                })
            }
            Node::Member { object, property, .. }
                if tree[object] == (Node::Identifier { name: names::OBJECT_CLASS })
                    && self.module.bindings.symbol_of(object).is_none() =>
            {
                self.object_function(node, tree.name(property)?.as_str(), args, hint)
            }
            _ => None,
        }
    }

    fn check_all(&mut self, args: &[NodeId]) {
        for &arg in args {
            let inner = if let Node::Spread { argument } = self.tree[arg] { argument } else { arg };
            self.expression(inner, None);
        }
    }

    fn super_call(&mut self, node: NodeId, callee: NodeId, args: &[NodeId]) -> Type {
        let inherited = self.expression(callee, None);
        let class = if inherited.is_any() { inherited } else { self.types.intern(Kind::Class(inherited)) };
        let call = self.describe_call(node, callee, None, args, None);
        let made = self.construct(class, &call);
        if self.policy.infers { made } else { Type::VOID }
    }
}
