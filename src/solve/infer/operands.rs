//! Arithmetic as plain JavaScript uses it: booleans, dates and `null` count as numbers, and `+` takes anything.

use crate::diagnostic::Code;
use crate::solve::{Builtin, Host, Operation, Solver};
use crate::syntax::{BinaryOp, NodeId};
use crate::types::{Kind, Type};

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub(in crate::solve) fn loose_arithmetic(&mut self, op: BinaryOp, left: Type, right: Type, at: NodeId) -> Type {
        let [lefts, rights] = [left, right].map(|it| self.operand_kinds(it));
        let is_only = |wanted: Type| [&lefts, &rights].map(|kinds| kinds[..] == [wanted]);
        if op == BinaryOp::Add {
            return match (is_only(Type::STRING), is_only(Type::NUMBER)) {
                ([true, _] | [_, true], _) => Type::STRING,
                (_, [true, true]) => Type::NUMBER,
                _ => Type::ANY,
            };
        }
        // `text | 0` and `text >>> 0` are ways to convert.
        if !matches!(op, BinaryOp::BitOr | BinaryOp::UnsignedShiftRight | BinaryOp::ShiftRight | BinaryOp::BitAnd) {
            let operands = match self.tree[at] {
                crate::syntax::Node::Binary { left, right, .. }
                | crate::syntax::Node::Assign { target: left, value: right, .. } => [left, right],
                _ => [at; 2],
            };
            self.check_numeric(left, operands[0]);
            self.check_numeric(right, operands[1]);
        }
        match (is_only(Type::NUMBER), is_only(Type::BIGINT)) {
            ([true, _] | [_, true], _) => Type::NUMBER,
            (_, [true, _] | [_, true]) => Type::BIGINT,
            _ => Type::ANY,
        }
    }

    pub(in crate::solve) fn check_numeric(&mut self, operand: Type, at: NodeId) {
        let mut wrong = None;
        for kind in self.operand_kinds(operand) {
            match self.kind(kind) {
                Kind::Var(_) => _ = self.defer(kind, Operation::Operand, at),
                Kind::Instance(site, _) if self.is_builtin(site, Builtin::Promise) => wrong = Some(kind),
                Kind::String | Kind::Function(_) | Kind::Array { .. } | Kind::Tuple(_) | Kind::Void | Kind::Symbol => {
                    wrong = Some(kind)
                }
                Kind::Object(object)
                    if object.prop(crate::source::Name::new("valueOf")).is_none() && !object.props.is_empty() =>
                {
                    wrong = Some(kind)
                }
                _ => self.note_satisfied(at, Code::UnsafeArithmetic),
            }
        }
        if let Some(kind) = wrong {
            self.report(at, Code::UnsafeArithmetic, format!("Cannot do arithmetic on `{}`.", self.print(kind)));
        }
    }
}
