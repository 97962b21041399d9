//! What a term can be seen to equal as it is built.

use super::{Function, Op, Sort, Term};

pub(super) fn fold(op: Op, constants: &[f64]) -> Option<Term> {
    let value = match (op, constants) {
        (Op::Equal, [a, b]) => return Some(Term::boolean(a == b)),
        (Op::Less, [a, b]) => return Some(Term::boolean(a < b)),
        (Op::IsWhole, [a]) => return Some(Term::boolean(a.fract() == 0.0)),
        (Op::Apply(Function::Bit(bit)), [a]) => {
            return Some(Term::boolean((a.trunc() / 2f64.powi(bit as i32)).floor().rem_euclid(2.0) == 1.0));
        }
        (Op::Add, [a, b]) => a + b,
        (Op::Subtract, [a, b]) => a - b,
        (Op::Multiply, [a, b]) => a * b,
        (Op::Divide, [a, b]) => a / b,
        (Op::Remainder, [a, b]) => a % b,
        (Op::Floor, [a]) => a.floor(),
        (Op::Modulo, [a, b]) => a.rem_euclid(*b),
        (Op::BitAnd, [a, b]) => f64::from(*a as u32 & *b as u32),
        _ => return None,
    };
    value.is_finite().then(|| Term::number(value))
}

pub(super) fn simplify(op: Op, arguments: &[Term]) -> Option<Term> {
    Some(match (op, arguments) {
        (Op::And, _) => Term::all(arguments.iter().copied()),
        (Op::Or, _) => Term::any(arguments.iter().copied()),
        (Op::Not, &[inner]) => match inner.parts() {
            (Op::Boolean(value), _) => Term::boolean(!value),
            (Op::Not, arguments) => arguments[0],
            _ => return None,
        },
        (Op::Choose, &[Term::TRUE, kept, _] | &[Term::FALSE, _, kept]) => kept,
        (Op::Choose, &[_, then, otherwise]) if then == otherwise => then,
        (Op::Equal, &[a, b]) if a == b => Term::TRUE,
        (Op::Equal, &[a, b]) if a.is_older_than(b) || b.is_older_than(a) => Term::FALSE,
        (Op::Equal, &[a, b]) if a.constant().is_some() => b.equals(a),
        (Op::Equal, &[a, b]) if b.constant().is_some() && a.op() == Op::Choose => {
            let choice = a.parts().1;
            choice[1].constant().or(choice[2].constant())?;
            choice[0].and(choice[1].equals(b)).or((!choice[0]).and(choice[2].equals(b)))
        }
        (Op::Less, &[a, b]) if a == b => Term::FALSE,
        (Op::Add | Op::Subtract, &[kept, Term::ZERO]) | (Op::Add, &[Term::ZERO, kept]) => kept,
        (Op::IsWhole, &[inner]) if matches!(inner.op(), Op::Floor | Op::Modulo | Op::Variable(_, Sort::Whole)) => {
            Term::TRUE
        }
        _ => return None,
    })
}

impl Term {
    fn is_older_than(self, allocation: Term) -> bool {
        let is_allocation = matches!(allocation.op(), Op::Variable(_, Sort::Allocation));
        is_allocation
            && match self.op() {
                Op::Variable(..) => self < allocation && self > Self::THIS,
                Op::Apply(Function::Stored(..)) => self.is_reached_before(allocation),
                Op::Number(_) => true,
                _ => false,
            }
    }

    /// A newer object is filled without writes to the heap, so what it holds in an old epoch may be new.
    fn is_reached_before(self, allocation: Term) -> bool {
        let (op, arguments) = self.parts();
        match op {
            Op::Apply(Function::Stored(_, epoch)) => epoch < allocation && arguments[0].is_reached_before(allocation),
            Op::Apply(Function::Stable(_)) => arguments[0].is_reached_before(allocation),
            _ => matches!(op, Op::Variable(..)) && self.is_older_than(allocation),
        }
    }
}
