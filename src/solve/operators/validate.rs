//! Reporting the operators in this file's annotations that do not apply to their operands.

use super::{Faults, SpreadKind};
use crate::diagnostic::Code;
use crate::solve::{Demand, Host, Solver};
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Kind, Mapped, Operator, Type, TypeList};

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// Checks the operator or mapped type that `node` was lowered to.
    pub fn validate_operator(&mut self, node: NodeId, ty: Type) {
        let tree = self.tree;
        match (self.kind(ty), tree[node]) {
            (Kind::Operator(Operator::Spread { exact }, parts), Node::ObjectType { members, .. }) => {
                return self.validate_spread(node, tree.list(members), parts, exact);
            }
            (Kind::Operator(Operator::Concat { .. }, parts), _) => self.validate_tuple_spread(node, parts),
            (Kind::Operator(Operator::Template, parts), Node::TypeReference { .. }) => {
                parts.iter().for_each(|&part| _ = self.require(part, Type::STRING, node, Demand::Bound));
            }
            (Kind::Operator(Operator::Keys, _), _) if self.is_mapped_over(node) => return,
            (Kind::EnumObject(value), _) => {
                let bound = self.types.intern(Kind::AnyEnumValue(Type::UNKNOWN));
                self.require(value, bound, node, Demand::Bound);
            }
            (Kind::AnyEnumValue(representation), _) if representation != Type::UNKNOWN => {
                let bound = self.types.union(&[Type::STRING, Type::NUMBER, Type::BIGINT, Type::BOOLEAN, Type::SYMBOL]);
                self.require(representation, bound, node, Demand::Bound);
            }
            (Kind::Mapped(it), _) => self.validate_mapped(node, it),
            _ => {}
        }
        if self.is_abstract(ty) {
            return;
        }
        let mut faults = Faults::new();
        self.force(ty, &mut faults);
        let at = if let Node::IndexedType { index, .. } = tree[node] { index } else { node };
        faults.into_iter().for_each(|(code, message)| self.report(at, code, message));
    }

    /// `{[K in keyof T]: …}` takes arrays too.
    fn is_mapped_over(&self, keys: NodeId) -> bool {
        let bindings = &self.module.bindings;
        let owner = bindings.parent(keys).and_then(|param| bindings.parent(param));
        owner.is_some_and(|it| matches!(self.tree[it], Node::MappedMember { .. }))
    }

    fn validate_spread(&mut self, node: NodeId, members: &[NodeId], parts: &[Type], exact: bool) {
        if parts.iter().any(|&part| self.is_abstract(part)) {
            return;
        }
        // Each run of other members between the spreads is one part.
        let is_spread = |member: &NodeId| matches!(self.tree[*member], Node::Spread { .. });
        let mut nodes = members.to_vec();
        nodes.dedup_by(|later, earlier| !is_spread(later) && !is_spread(earlier));
        let (operands, mut faults): (TypeList, _) = (parts.iter().map(|&it| self.resolve(it)).collect(), Vec::new());
        self.spread_parts(&operands, SpreadKind::Type { exact }, None, &mut faults);
        for fault in faults {
            let at = fault.part.and_then(|at| nodes.get(at).copied()).unwrap_or(node);
            self.report(at, fault.code, fault.message);
        }
    }

    fn validate_tuple_spread(&mut self, node: NodeId, parts: &[Type]) {
        for &part in parts {
            if self.members(part).iter().any(|&it| matches!(self.kind(it), Kind::Array { .. })) {
                let message = format!("Cannot spread `{}` into a tuple, as its length is not known.", self.print(part));
                self.report(node, Code::TupleInvalidTypeSpread, message);
            }
        }
    }

    fn validate_mapped(&mut self, node: NodeId, mapped: &Mapped) {
        let is_array = mapped.source.is_some_and(|it| matches!(self.shape(it), Kind::Array { .. } | Kind::Tuple(_)));
        let message = match self.tree[node] {
            Node::ObjectType { flags, .. } if flags.intersects(Flags::EXACT | Flags::INEXACT) => {
                "A mapped type is as exact as the type whose keys it maps, so it cannot say so itself."
            }
            _ if is_array && mapped.flags.intersects(Flags::COVARIANT | Flags::CONTRAVARIANT) => {
                "A mapped type over an array cannot set its variance."
            }
            _ => return,
        };
        self.report(node, Code::InvalidMappedType, message);
    }
}
