//! `test ? one : other`, alone and in chains.

use super::Checker;
use crate::solve::Test;
use crate::syntax::{Node, NodeId};
use crate::types::{Kind, Type, TypeList};

/// Up to this many links of a chain each get a union of their own.
const LONG_CHAIN: usize = 64;

impl Checker<'_> {
    pub(super) fn conditional(&mut self, node: NodeId, hint: Option<Type>) -> Type {
        let Node::Conditional { test, consequent, alternate } = self.tree[node] else { return Type::ANY };
        if self.untyped_links(node).nth(LONG_CHAIN).is_some() {
            return self.long_conditional(node, hint);
        }
        self.expression(test, None);
        let consequent = self.expression(consequent, hint);
        let is_array = matches!(self.tree[alternate], Node::Array { .. });
        let hint = hint.or_else(|| is_array.then(|| self.soften(consequent)));
        let alternate = match self.expression(alternate, hint) {
            ty if self.is_feature_test(test) => self.filter(ty, Test::Nullish, false),
            ty => ty,
        };
        let (consequent, alternate) = self.telling_branches(node, consequent, alternate);
        self.join_branches(consequent, alternate)
    }

    /// A conditional, and those that follow it as alternates.
    fn untyped_links(&self, first: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(first), |&link| match self.tree[link] {
            Node::Conditional { alternate, .. } if self.host.node_types[alternate].is_none() => {
                Some(alternate).filter(|&it| matches!(self.tree[it], Node::Conditional { .. }))
            }
            _ => None,
        })
    }

    /// The early links share the type of the whole, as a union for each would cost the square of their number.
    fn long_conditional(&mut self, first: NodeId, hint: Option<Type>) -> Type {
        let links: Vec<_> = self.untyped_links(first).collect();
        let (early, late) = links.split_at(links.len() - LONG_CHAIN);
        let mut results = TypeList::new();
        for &link in early {
            let Node::Conditional { test, consequent, .. } = self.tree[link] else { continue };
            self.expression(test, None);
            results.push(self.expression(consequent, hint));
        }
        let rest = self.expression(late[0], hint);
        for (&link, result) in early.iter().zip(&mut results) {
            *result = self.telling_branches(link, *result, rest).0;
        }
        results.push(rest);
        let (empty, others): (TypeList, TypeList) = results.into_iter().partition(|&it| self.is_empty_literal(it));
        let others = self.types.union(&others);
        let whole = empty.into_iter().fold(others, |whole, literal| self.join_branches(whole, literal));
        early[1..].iter().for_each(|&link| self.host.node_types[link] = Some(whole));
        whole
    }

    /// The type of either of two values. An empty array literal is of the other's array type.
    pub(super) fn join_branches(&mut self, one: Type, other: Type) -> Type {
        for (literal, kept) in [(other, one), (one, other)] {
            if self.is_empty_literal(literal)
                && kept != Type::NEVER
                && !kept.has_var()
                && self.is_subtype(literal, kept)
            {
                return kept;
            }
        }
        self.types.union(&[one, other])
    }

    fn is_empty_literal(&self, ty: Type) -> bool {
        ty.is_fresh()
            && matches!(self.kind(ty), Kind::Tuple(tuple) if tuple.elements.is_empty() && tuple.rest.is_none())
    }
}
