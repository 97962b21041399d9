//! Unary and binary operators.

use super::Checker;
use crate::diagnostic::Code;
use crate::solve::Builtin;
use crate::syntax::{BinaryOp, Node, NodeId, UnaryOp};
use crate::types::{Kind, Literal, Type};

impl Checker<'_> {
    pub(super) fn unary(&mut self, op: UnaryOp, argument: NodeId) -> Type {
        if op == UnaryOp::TypeOf
            && matches!(self.tree[argument], Node::Identifier { .. })
            && self.module.bindings.symbol_of(argument).is_none()
        {
            // `typeof` is how code asks whether a global exists.
            let reported = self.diagnostics.len();
            self.expression(argument, None);
            self.diagnostics.truncate(reported);
        }
        let operand = self.expression(argument, None);
        match op {
            UnaryOp::Void => Type::VOID,
            UnaryOp::TypeOf => Type::STRING,
            UnaryOp::Delete => {
                if !self.policy.infers && matches!(self.tree[argument], Node::Member { .. } | Node::Index { .. }) {
                    self.check_delete(argument);
                }
                Type::BOOLEAN
            }
            UnaryOp::Not => match self.shape(operand) {
                Kind::Literal { value, .. } => self.types.fresh_literal(Literal::Boolean(!value.is_truthy())),
                _ => Type::BOOLEAN,
            },
            UnaryOp::Minus | UnaryOp::Plus | UnaryOp::BitNot => self.numeric(op, operand, argument),
        }
    }

    /// Deleting a declared property leaves `undefined` in it. An indexer's keys may come and go.
    fn check_delete(&mut self, target: NodeId) {
        let (object, key) = match self.tree[target] {
            Node::Member { object, property, .. } => {
                (object, self.tree.name(property).map_or(Type::ANY, |name| self.types.string(name)))
            }
            Node::Index { object, index, .. } => (object, self.index_type(index)),
            _ => return,
        };
        let owner = self.link(object, None).ty;
        for member in self.bounded_members(owner) {
            let Ok(prop) = self.find_indexed(member, key, true) else { continue };
            if !prop.is_writable() {
                self.report(target, Code::CannotWrite, "Cannot delete a read-only property.");
            } else if !prop.flags.contains(crate::types::PropFlags::INDEXED) {
                let expected = self.types.written(prop);
                self.require(Type::VOID, expected, target, crate::solve::Demand::Assignment(prop.origin));
            }
        }
    }

    pub(super) fn binary(&mut self, node: NodeId, op: BinaryOp, left: NodeId, right: NodeId) -> Type {
        let (left_type, right_type) = (self.expression(left, None), self.expression(right, None));
        match op {
            BinaryOp::StrictEqual | BinaryOp::StrictNotEqual | BinaryOp::LooseEqual | BinaryOp::LooseNotEqual => {}
            BinaryOp::Less | BinaryOp::LessOrEqual | BinaryOp::Greater | BinaryOp::GreaterOrEqual => {
                self.check_ordering(left_type, right_type, left)
            }
            BinaryOp::In => self.check_in(left_type, right_type, left, right),
            BinaryOp::InstanceOf => {
                if !self.policy.infers && self.operand_kinds(right_type).iter().any(|&it| self.is_primitive(it)) {
                    self.report(right, Code::InvalidInRhs, "The right side of `instanceof` must be an object.");
                }
            }
            _ => return self.arithmetic(op, left_type, right_type, node),
        }
        Type::BOOLEAN
    }

    fn check_ordering(&mut self, left: Type, right: Type, at: NodeId) {
        if self.policy.infers {
            return;
        }
        let rights = self.operand_kinds(right);
        for left in self.operand_kinds(left) {
            for &right in &rights {
                let is_numeric = |ty| {
                    ty == Type::NUMBER
                        || matches!(self.kind(ty), Kind::Instance(site, _) if self.is_builtin(site, Builtin::Date))
                };
                let is_same = left == right && matches!(left, Type::STRING | Type::BIGINT);
                if !(left.is_any() || right.is_any() || is_same || (is_numeric(left) && is_numeric(right))) {
                    self.report(
                        at,
                        Code::InvalidCompare,
                        format!("Cannot order `{}` and `{}`.", self.print(left), self.print(right)),
                    );
                }
            }
        }
    }

    fn check_in(&mut self, key: Type, object: Type, left: NodeId, right: NodeId) {
        if self
            .operand_kinds(key)
            .iter()
            .any(|&it| !it.is_any() && !it.has_var() && !matches!(it, Type::STRING | Type::NUMBER | Type::SYMBOL))
            && !self.policy.infers
        {
            self.report(left, Code::InvalidInLhs, "The left side of `in` must be a string, a number or a symbol.");
        }
        if self
            .operand_kinds(object)
            .iter()
            .any(|&it| self.is_primitive(it) || matches!(self.kind(it), Kind::Unknown(_)))
        {
            self.report(right, Code::InvalidInRhs, "The right side of `in` must be an object or an array.");
        }
    }
}
