//! Multiplication, for a solver that is only asked about linear arithmetic. Z3's search on products is slow, and does
//! not always heed its budget. So products are multiplied out into monomials, of which it is told a few laws.

use rustc_hash::FxHashMap;

use super::term::{Function, Op, Term};
use crate::verify::budget;

/// How far apart two factors may be for their products to be compared: enough for a border and a neighbour.
const OFFSETS: [i32; 5] = [-2, -1, 0, 1, 2];
const MAX_MONOMIALS: usize = 64;
const MAX_COMPARED: usize = 8;
/// Coefficients are multiplied out only while floating point holds them exactly.
const MAX_COEFFICIENT: f64 = 1e6;

/// Products that have been multiplied out, by their factors.
pub type Expansions = FxHashMap<(Term, Term), Term>;

/// Each summand as a coefficient and the rest, which is None for a constant.
fn summands(term: Term, scale: f64, found: &mut Vec<(f64, Option<Term>)>, known: &mut Expansions) {
    let (op, arguments) = term.parts();
    let small =
        |term: Term| term.constant().filter(|it| (it * 4.0).fract() == 0.0 && (it * scale).abs() < MAX_COEFFICIENT);
    match (op, &arguments[..]) {
        _ if found.len() > MAX_MONOMIALS => found.push((scale, Some(term))),
        (Op::Add | Op::Subtract, &[a, b]) => {
            summands(a, scale, found, known);
            summands(b, if op == Op::Add { scale } else { -scale }, found, known);
        }
        (Op::Multiply, &[a, b]) => match (small(a), small(b)) {
            (Some(factor), _) => summands(b, scale * factor, found, known),
            (_, Some(factor)) => summands(a, scale * factor, found, known),
            _ if a.constant().or(b.constant()).is_some() => found.push((scale, Some(term))),
            _ => summands(multiplied_out(a, b, known), scale, found, known),
        },
        _ => found.push(small(term).map_or((scale, Some(term)), |constant| (scale * constant, None))),
    }
}

fn monomial(a: Term, b: Term) -> Term {
    if a.constant().or(b.constant()).is_some() { a * b } else { Term::apply(Function::Product, &[a.min(b), a.max(b)]) }
}

pub fn multiplied_out(left: Term, right: Term, known: &mut Expansions) -> Term {
    if let Some(&sum) = known.get(&(left, right)) {
        return sum;
    }
    let sum = expand(left, right, known);
    known.insert((left, right), sum);
    sum
}

fn expand(left: Term, right: Term, known: &mut Expansions) -> Term {
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    summands(left, 1.0, &mut ours, known);
    summands(right, 1.0, &mut theirs, known);
    if ours.len() * theirs.len() > MAX_MONOMIALS {
        return monomial(left, right);
    }
    let pairs = ours.iter().flat_map(|a| theirs.iter().map(move |b| (a, b)));
    pairs.fold(Term::ZERO, |sum, (&(first, a), &(second, b))| {
        let (coefficient, rest) = (first * second, a.zip(b).map(|(a, b)| monomial(a, b)).or(a).or(b));
        sum + rest.map_or(Term::number(coefficient), |rest| {
            if coefficient == 1.0 { rest } else { Term::number(coefficient) * rest }
        })
    })
}

/// That a product grows with each factor. Each monomial comes with whether it is whole.
pub fn laws(monomials: &[(Term, bool)]) -> Vec<Term> {
    let factorings = |&(product, is_whole): &(Term, bool)| {
        let factors = product.parts().1;
        [(product, factors[0], factors[1], is_whole), (product, factors[1], factors[0], is_whole)]
    };
    let all: Vec<_> = monomials.iter().flat_map(factorings).collect();
    let (zero, one, mut laws) = (Term::ZERO, Term::number(1), Vec::new());
    for &(product, shared, own, is_whole) in &all {
        let mut compare = |difference: Term, gap: Term, offsets: &[i32]| {
            for offset in offsets.iter().map(|&offset| Term::number(offset)) {
                // `excess` is `shared * (gap - offset)`.
                let (excess, margin) = (difference - offset * shared, gap - offset);
                laws.push(zero.at_most(shared).and(zero.at_most(margin)).implies(zero.at_most(excess)));
                if !is_whole {
                    laws.push(zero.below(shared).and(zero.below(margin)).implies(zero.below(excess)));
                    laws.push(one.below(shared).and(zero.below(margin)).implies(margin.below(excess)));
                }
            }
        };
        compare(product, own, if is_whole { &OFFSETS[1..] } else { &[0] });
        compare(zero - product, zero - own, if is_whole { &OFFSETS[..3] } else { &[-1, 0] });
        budget::spend(all.len());
        let others = all.iter().filter(|other| other.0 != product && other.1 == shared && other.3 && is_whole);
        others.take(MAX_COMPARED).for_each(|&(other, _, theirs, _)| compare(product - other, own - theirs, &OFFSETS));
        laws.push(shared.at_most(zero).and(own.at_most(zero)).implies(zero.at_most(product)));
    }
    laws
}

/// Holds only where each product in a formula has its true value, so that an example can be believed.
pub fn with_small_factors(formula: Term) -> Term {
    let is_nonlinear =
        |term: &Term| term.op() == Op::Multiply && term.parts().1.iter().all(|it| it.constant().is_none());
    let pin = |product: Term| {
        let factors = product.parts().1;
        let at = |side: usize, value: Term| factors[side].equals(value).and(product.equals(value * factors[1 - side]));
        Term::any((0..12).flat_map(|value| [0, 1].map(|side| at(side, Term::number(value)))))
    };
    Term::all(formula.subterms().filter(is_nonlinear).map(pin))
}

pub fn remainder_facts(a: Term, b: Term, rest: Term) -> Term {
    let (zero, size) = (Term::ZERO, b.below(Term::ZERO).choose(Term::ZERO - b, b));
    let within = |low: Term, it: Term, high: Term| low.at_most(it).and(it.below(high));
    let facts = [
        zero.at_most(a).implies(within(zero, rest, size).and(rest.at_most(a))),
        a.below(zero).implies(within(zero, zero - rest, size).and(a.at_most(rest))),
        within(zero, a, size).implies(rest.equals(a)),
        within(size, a, size + size).implies(rest.equals(a - size)),
        a.whole().and(b.whole()).implies(rest.whole()),
    ];
    b.equals(zero).or(Term::all(facts))
}
