//! Unary and binary operators.

use super::Checker;
use crate::diagnostic::Code;
use crate::solve::{Builtin, Demand, Test};
use crate::syntax::{BinaryOp, Node, NodeId, UnaryOp};
use crate::types::{Kind, Literal, PropFlags, Type, Unknown};

impl Checker<'_> {
    pub(super) fn unary(&mut self, op: UnaryOp, argument: NodeId) -> Type {
        let operand = self.expression(argument, None);
        match op {
            UnaryOp::Void => Type::VOID,
            UnaryOp::TypeOf => Type::STRING,
            UnaryOp::Delete => {
                if !self.policy.infers {
                    self.check_delete(argument);
                }
                Type::BOOLEAN
            }
            UnaryOp::Not => self.negation(operand),
            UnaryOp::Minus | UnaryOp::Plus | UnaryOp::BitNot => self.numeric(op, operand, argument),
        }
    }

    fn negation(&mut self, operand: Type) -> Type {
        if operand.has_var() {
            return Type::BOOLEAN;
        }
        let [is_falsy, is_truthy] = [true, false].map(|holds| self.filter(operand, Test::Truthy, holds) == Type::NEVER);
        if is_falsy == is_truthy { Type::BOOLEAN } else { self.types.fresh_literal(Literal::Boolean(is_falsy)) }
    }

    /// Deleting a declared property leaves `undefined` in it. An indexer's keys may come and go.
    fn check_delete(&mut self, target: NodeId) {
        let (object, flags, key) = match self.tree[target] {
            Node::Member { object, property, flags } => {
                (object, flags, self.tree.name(property).map_or(Type::ANY, |name| self.types.string(name)))
            }
            Node::Index { object, index, flags } => (object, flags, self.index_type(index)),
            Node::Identifier { .. } => return self.write(target, Type::VOID, target),
            _ => return,
        };
        let owner = self.link_subject(target, object, flags).ty;
        for member in self.bounded_members(owner) {
            let Ok(prop) = self.find_indexed(member, key, true) else { continue };
            if matches!(self.kind(member), Kind::EnumObject(_)) {
                self.report(target, Code::CannotWriteEnum, "Cannot delete a member of an enum.");
            } else if !prop.is_writable() {
                self.report(target, Code::CannotWrite, "Cannot delete a read-only property.");
            } else if !prop.flags.contains(PropFlags::INDEXED) {
                let expected = self.types.written(prop);
                self.require(Type::VOID, expected, target, Demand::Assignment(prop.origin));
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
                if !self.policy.infers && self.may_be_primitive(right_type) {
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
                let is_date =
                    |ty| matches!(self.kind(ty), Kind::Instance(site, _) if self.is_builtin(site, Builtin::Date));
                let is_same = left == right && matches!(left, Type::NUMBER | Type::STRING | Type::BIGINT);
                if !(left.is_any() || right.is_any() || is_same || (is_date(left) && is_date(right))) {
                    return self.report(
                        at,
                        Code::InvalidCompare,
                        format!("Cannot order `{}` and `{}`.", self.print(left), self.print(right)),
                    );
                }
            }
        }
    }

    fn may_be_primitive(&mut self, ty: Type) -> bool {
        self.operand_kinds(ty).into_iter().any(|it| match self.kind(it) {
            Kind::Unknown(facts) => !facts.contains(Unknown::FUNCTION),
            _ => self.is_primitive(it) || self.is_enum_value(it),
        })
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
        let is_certain = !self.policy.infers || self.members(object).iter().all(|&it| self.is_primitive(it));
        if is_certain && (self.may_be_primitive(object) || matches!(self.shape(object), Kind::EnumObject(_))) {
            self.report(right, Code::InvalidInRhs, "The right side of `in` must be an object or an array.");
        }
    }
}
