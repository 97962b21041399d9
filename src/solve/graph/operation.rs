//! The uses that wait on a variable, and how each is applied to a type that reaches it.

use crate::bind::SymbolId;
use crate::diagnostic::Code;
use crate::signature::{Sieve, Sorts};
use crate::solve::{Access, Call, Demand, Host, Solver, Test};
use crate::source::Name;
use crate::syntax::NodeId;
use crate::types::{Kind, Type};

/// What is done with a value. Most give a result, which flows to the use's own variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation<'a> {
    /// The value is the result.
    Pass,
    Require(Type, Demand),
    Get(Name, Access),
    Set {
        name: Name,
        value: Type,
        value_node: NodeId,
    },
    GetIndex {
        key: Type,
        key_node: NodeId,
    },
    SetIndex {
        key: Type,
        value: Type,
        nodes: [NodeId; 3],
    },
    Call(&'a Call<'a>),
    Construct(&'a Call<'a>),
    Filter(Test<'a>, bool),
    /// Any value at all makes this type the result.
    Admit(Type),
    /// The argument of an unannotated test, where that holds.
    Sift(Sieve),
    /// The argument of a function that throws for these sorts.
    Reject(Sorts),
    /// An operand of arithmetic.
    Operand,
    /// It must not be `null` or `undefined`.
    Inspect,
    /// Code that we cannot follow may add to the value.
    Open,
    Await,
    Iterate {
        is_async: bool,
    },
    /// CP-Havoc: the effect of assigning the symbol makes its general type the result.
    Havoc {
        symbol: SymbolId,
        general: Type,
    },
}

impl Operation<'_> {
    /// The error that it gives for a value of the wrong kind.
    pub(super) fn code(self) -> Option<Code> {
        match self {
            Self::Get(..) => Some(Code::PropMissing),
            Self::Set { .. } => Some(Code::CannotWrite),
            Self::Call(_) => Some(Code::NotAFunction),
            Self::Construct(_) => Some(Code::InvalidConstructor),
            Self::Require(..) | Self::Reject(_) | Self::Iterate { .. } => Some(Code::IncompatibleType),
            Self::Operand => Some(Code::UnsafeArithmetic),
            _ => None,
        }
    }

    /// Whether its result is the value itself, or a part of it.
    pub(super) fn hands_on(self) -> bool {
        matches!(self, Self::Pass | Self::Filter(..) | Self::Sift(_) | Self::Await)
    }
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub(super) fn apply(&mut self, ty: Type, operation: Operation<'a>, at: NodeId) -> Type {
        match operation {
            Operation::Pass => return ty,
            Operation::Get(name, access) => return self.get(ty, name, access, at),
            Operation::GetIndex { key, key_node } => return self.get_index(ty, key, Access::Bound, at, key_node),
            Operation::Call(call) => return self.call(ty, call).ty,
            Operation::Construct(call) => return self.construct(ty, call),
            Operation::Filter(test, holds) => return self.filter(ty, test, holds),
            Operation::Admit(admitted) => return admitted,
            Operation::Sift(sieve) => return self.sift(ty, sieve, false),
            Operation::Reject(sorts) => self.check_accepted(ty, sorts, at),
            Operation::Await => return self.awaited(ty, at),
            Operation::Iterate { is_async } => return self.iterate(ty, is_async, at),
            Operation::Havoc { symbol, general } if self.kind(ty) == Kind::Effect(symbol) => return general,
            Operation::Havoc { .. } => {}
            Operation::Operand => self.check_numeric(ty, at),
            Operation::Open => self.open_up(ty),
            Operation::Inspect => self.check_object(ty, at),
            Operation::Require(expected, demand) => _ = self.require(ty, expected, at, demand),
            Operation::Set { name, value, value_node } => self.set(ty, name, value, value_node, at),
            Operation::SetIndex { key, value, nodes } => self.set_index(ty, key, value, nodes),
        }
        Type::NEVER
    }
}
