//! The operators on numbers and strings.

use super::{Builtin, Host, Solver};
use crate::diagnostic::Code;
use crate::source::Name;
use crate::syntax::{BinaryOp, NodeId, UnaryOp};
use crate::types::{Kind, Literal, Type, TypeList};

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// The primitives, and other types, that an operand may be.
    pub fn operand_kinds(&mut self, ty: Type) -> TypeList {
        let mut kinds = TypeList::new();
        for member in self.bounded_members(ty) {
            let kind = match self.kind(member) {
                Kind::Intersection(parts) => parts
                    .iter()
                    .flat_map(|&part| self.operand_kinds(part))
                    .collect::<TypeList>()
                    .into_iter()
                    .find(|&it| self.is_primitive(it))
                    .unwrap_or(member),
                _ => self.primitive_of(member),
            };
            if !kinds.contains(&kind) {
                kinds.push(kind);
            }
        }
        kinds
    }

    pub(super) fn arithmetic_result(&self, op: BinaryOp, left: Type, right: Type) -> Option<Type> {
        let is_date = |ty| matches!(self.kind(ty), Kind::Instance(site, _) if self.is_builtin(site, Builtin::Date));
        match (left, right) {
            _ if op == BinaryOp::Add && self.policy.infers && (left == Type::STRING || right == Type::STRING) => {
                Some(Type::STRING)
            }
            _ if left.is_any() || right.is_any() => Some(Type::ANY),
            (Type::NUMBER, Type::NUMBER) => Some(Type::NUMBER),
            (Type::BIGINT, Type::BIGINT) if op != BinaryOp::UnsignedShiftRight => Some(Type::BIGINT),
            (Type::STRING, Type::STRING | Type::NUMBER) | (Type::NUMBER, Type::STRING) if op == BinaryOp::Add => {
                Some(Type::STRING)
            }
            _ if self.policy.infers
                && op != BinaryOp::Add
                && [left, right].iter().all(|&it| it == Type::NUMBER || is_date(it)) =>
            {
                Some(Type::NUMBER)
            }
            _ => None,
        }
    }

    pub fn arithmetic(&mut self, op: BinaryOp, left: Type, right: Type, at: NodeId) -> Type {
        if self.policy.infers {
            return self.loose_arithmetic(op, left, right, at);
        }
        let (mut results, rights) = (TypeList::new(), self.operand_kinds(right));
        for left in self.operand_kinds(left) {
            for &right in &rights {
                results.push(self.arithmetic_result(op, left, right).unwrap_or_else(|| {
                    let (code, verb) = if op == BinaryOp::Add {
                        (Code::UnsafeAddition, "add")
                    } else {
                        (Code::UnsafeArithmetic, "do arithmetic on")
                    };
                    self.report(at, code, format!("Cannot {verb} `{}` and `{}`.", self.print(left), self.print(right)));
                    Type::ANY
                }));
            }
        }
        self.types.union(&results)
    }

    /// The result of `-`, `+` or `~` on a resolved type.
    pub(super) fn numeric_result(&mut self, op: UnaryOp, operand: Type) -> Option<Type> {
        match (op, self.kind(operand)) {
            (UnaryOp::Minus | UnaryOp::BitNot, Kind::Any(_)) => Some(operand),
            (UnaryOp::Minus, Kind::Literal { value: Literal::Number(value), fresh }) => {
                Some(self.types.intern(Kind::Literal { value: Literal::number(-value.get()), fresh }))
            }
            (UnaryOp::Minus, Kind::Literal { value: Literal::BigInt(digits), fresh }) => {
                let negated = digits.as_str().strip_prefix('-').map_or_else(|| format!("-{digits}"), str::to_owned);
                Some(self.types.intern(Kind::Literal { value: Literal::BigInt(Name::new(&negated)), fresh }))
            }
            _ => match (op, self.primitive_of(operand)) {
                (UnaryOp::Plus, _) if operand == Type::BIGINT => None,
                (UnaryOp::Plus, _) | (_, Type::NUMBER) => Some(Type::NUMBER),
                (_, Type::BIGINT) => Some(Type::BIGINT),
                _ => None,
            },
        }
    }

    pub fn numeric(&mut self, op: UnaryOp, operand: Type, at: NodeId) -> Type {
        if self.policy.infers && self.types.literal_of(operand).is_none_or(|it| it.primitive() != Type::NUMBER) {
            return if op == UnaryOp::Plus || self.operand_kinds(operand)[..] == [Type::NUMBER] {
                Type::NUMBER
            } else {
                Type::ANY
            };
        }
        let mut results = TypeList::new();
        for member in self.bounded_members(operand) {
            results.push(self.numeric_result(op, member).unwrap_or_else(|| {
                let code = if op == UnaryOp::Plus { Code::BigintNumCoerce } else { Code::UnsafeArithmetic };
                self.report(at, code, format!("Cannot use `{}` as a number.", self.print(member)));
                Type::ANY
            }));
        }
        self.types.union(&results)
    }
}
