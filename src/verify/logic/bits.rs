//! JavaScript's 32-bit operators as arithmetic, so that flags and indices can meet in one formula.

use super::term::{Op, Term};
use crate::syntax::BinaryOp;

fn power(exponent: u32) -> Term {
    Term::number(2f64.powi(exponent as i32))
}

fn modulo(term: Term, bits: u32) -> Term {
    Term::new(Op::Modulo, &[term, power(bits)])
}

pub fn truncate(term: Term) -> Term {
    term.below(Term::ZERO).choose(Term::ZERO - (Term::ZERO - term).floor(), term.floor())
}

fn unsigned(term: Term) -> Term {
    modulo(truncate(term), 32)
}

fn signed(whole: Term) -> Term {
    modulo(whole + power(31), 32) - power(31)
}

/// With a constant mask, each run of ones selects a range of digits.
fn common_bits(left: Term, right: Term) -> Term {
    let (mut mask, value) = match (left.constant(), right.constant()) {
        (Some(mask), _) => (mask as u64, right),
        (_, Some(mask)) => (mask as u64, left),
        _ => return Term::new(Op::BitAnd, &[left, right]),
    };
    let mut sum = Term::ZERO;
    while mask != 0 {
        let low = mask.trailing_zeros();
        let width = (mask >> low).trailing_ones();
        sum = sum + modulo(value.over(power(low)).floor(), width) * power(low);
        mask &= u64::MAX << (low + width);
    }
    sum
}

/// None for an operator that is not bitwise.
pub fn bitwise(op: BinaryOp, left: Term, right: Term) -> Option<Term> {
    let (a, b) = (unsigned(left), unsigned(right));
    let shifted = |shift: &dyn Fn(Term) -> Term| {
        let count = modulo(b, 5);
        (0..31).rev().fold(shift(power(31)), |rest, by| count.equals(Term::number(by)).choose(shift(power(by)), rest))
    };
    Some(match op {
        BinaryOp::BitAnd => signed(common_bits(a, b)),
        BinaryOp::BitOr if b == Term::ZERO => signed(truncate(left)),
        BinaryOp::BitOr => signed(a + b - common_bits(a, b)),
        BinaryOp::BitXor => signed(a + b - Term::number(2) * common_bits(a, b)),
        BinaryOp::ShiftLeft => shifted(&|factor| signed(a * factor)),
        BinaryOp::ShiftRight => shifted(&|factor| signed(truncate(left)).over(factor).floor()),
        BinaryOp::UnsignedShiftRight => shifted(&|factor| a.over(factor).floor()),
        _ => return None,
    })
}
