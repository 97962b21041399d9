//! JavaScript's 32-bit operators as arithmetic, so that flags and indices can meet in one formula.

use super::term::{Function, Op, Term};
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

/// With a constant mask, the sum of the bits that it selects. `top` is the weight of the highest bit.
fn masked(left: Term, right: Term, top: Term) -> Option<Term> {
    let with = |mask: Term, value: Term| Some((unsigned(mask).constant()? as u32, value));
    let (mask, value) = with(right, left).or_else(|| with(left, right))?;
    let weigh =
        |bit| Term::apply(Function::Bit(bit), &[value]).choose(if bit == 31 { top } else { power(bit) }, Term::ZERO);
    Some((0..32).filter(|bit| mask >> bit & 1 == 1).map(weigh).fold(Term::ZERO, |sum, weight| sum + weight))
}

/// None for an operator that is not bitwise.
pub fn bitwise(op: BinaryOp, left: Term, right: Term) -> Option<Term> {
    let (a, b) = (unsigned(left), unsigned(right));
    let common = masked(left, right, power(31)).unwrap_or_else(|| Term::new(Op::BitAnd, &[a, b]));
    let shifted = |shift: &dyn Fn(Term) -> Term| {
        let count = modulo(b, 5);
        if let Some(by) = count.constant() {
            return shift(power(by as u32));
        }
        (0..31).rev().fold(shift(power(31)), |rest, by| count.equals(Term::number(by)).choose(shift(power(by)), rest))
    };
    Some(match op {
        BinaryOp::BitAnd => masked(left, right, Term::ZERO - power(31)).unwrap_or_else(|| signed(common)),
        BinaryOp::BitOr if b == Term::ZERO => signed(truncate(left)),
        BinaryOp::BitOr => signed(a + b - common),
        BinaryOp::BitXor => signed(a + b - Term::number(2) * common),
        BinaryOp::ShiftLeft => shifted(&|factor| signed(a * factor)),
        BinaryOp::ShiftRight => shifted(&|factor| signed(truncate(left)).over(factor).floor()),
        BinaryOp::UnsignedShiftRight => shifted(&|factor| a.over(factor).floor()),
        _ => return None,
    })
}
