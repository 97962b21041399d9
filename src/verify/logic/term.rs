//! Terms of the refinement logic: arithmetic, booleans and uninterpreted functions.
//!
//! Terms are interned for the file that a thread is verifying, and simplified as they are built. A term is younger
//! than its parts, so handles also tell the order in which the program's values came to be.

use std::cell::RefCell;
use std::ops::{Add, Mul, Not, Sub};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::source::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Boolean,
    Whole,
    Real,
    /// The address of a new object, which differs from every older value.
    Allocation,
}

/// A JavaScript value is two numbers: its tag, and its data within that tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Tag,
    Data,
}

/// Something that an object holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Length,
    Field(Name, Part),
    Element(Part),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    /// What a place holds for good.
    Stable(Place),
    /// What a place holds in one epoch of the heap.
    Stored(Place, Term),
    /// What a place holds at the time that a refinement is used. It never reaches the solver.
    Current(Place),
    StringLength,
    IsInstance(usize),
    HasProperty,
    /// Whether a number, as a 32-bit integer, has this bit.
    Bit(u32),
    /// The string that a tag and data are converted to.
    Spelling,
    // These stand for operators in SMT-LIB.
    Product,
    Quotient,
    Remainder,
    BitAnd,
    Wrapped,
    IsWhole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Boolean(bool),
    Number(u64),
    Variable(u32, Sort),
    /// An argument of an unknown, in its candidates.
    Formal(usize),
    Apply(Function),
    /// A refinement to be inferred: the papers' κ.
    Unknown(usize),
    /// A formula that must be proved where it is a goal, and says nothing where it is a fact.
    Demanded,
    Not,
    And,
    Or,
    Choose,
    Equal,
    Less,
    IsWhole,
    Add,
    Subtract,
    Multiply,
    Divide,
    /// JavaScript's `%`.
    Remainder,
    Floor,
    /// Of a whole number by a positive constant, and never negative.
    Modulo,
    /// Of two unsigned 32-bit numbers.
    BitAnd,
}

type Entry = (Op, Rc<[Term]>);

#[derive(Default)]
struct Store {
    entries: Vec<Entry>,
    handles: FxHashMap<Entry, Term>,
}

thread_local!(static STORE: RefCell<Store> = RefCell::default());

/// Invalidates every term of this thread but the constants of `Term`.
pub fn reset() {
    STORE.take();
    for op in [Op::Boolean(false), Op::Boolean(true), Op::Number(0)] {
        intern(op, &[]);
    }
    for sort in [Sort::Whole, Sort::Real, Sort::Real] {
        Term::fresh(sort);
    }
}

fn intern(op: Op, arguments: &[Term]) -> Term {
    STORE.with_borrow_mut(|Store { entries, handles }| {
        *handles.entry((op, arguments.into())).or_insert_with_key(|entry| {
            entries.push(entry.clone());
            Term(entries.len() as u32 - 1)
        })
    })
}

impl Term {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);
    pub const ZERO: Self = Self(2);
    /// The two parts of `v`, the value that a refinement describes.
    pub const SUBJECT_TAG: Self = Self(3);
    pub const SUBJECT: Self = Self(4);
    /// `this` in the declaration of a class or interface.
    pub const THIS: Self = Self(5);

    pub fn count() -> usize {
        STORE.with_borrow(|store| store.entries.len())
    }

    pub fn fresh(sort: Sort) -> Self {
        intern(Op::Variable(Self::count() as u32, sort), &[])
    }

    pub fn boolean(value: bool) -> Self {
        Self(u32::from(value))
    }

    pub fn number(value: impl Into<f64>) -> Self {
        // Adding zero turns -0 into 0.
        intern(Op::Number((value.into() + 0.0).to_bits()), &[])
    }

    pub fn apply(function: Function, arguments: &[Term]) -> Self {
        Self::new(Op::Apply(function), arguments)
    }

    pub fn parts(self) -> Entry {
        STORE.with_borrow(|store| store.entries[self.0 as usize].clone())
    }

    pub fn op(self) -> Op {
        STORE.with_borrow(|store| store.entries[self.0 as usize].0)
    }

    pub fn constant(self) -> Option<f64> {
        if let Op::Number(bits) = self.op() { Some(f64::from_bits(bits)) } else { None }
    }

    pub fn all(terms: impl IntoIterator<Item = Term>) -> Self {
        Self::connect(Op::And, Self::TRUE, terms)
    }

    pub fn any(terms: impl IntoIterator<Item = Term>) -> Self {
        Self::connect(Op::Or, Self::FALSE, terms)
    }

    fn connect(op: Op, neutral: Term, terms: impl IntoIterator<Item = Term>) -> Self {
        let mut kept = Vec::new();
        for term in terms {
            match term.parts() {
                (Op::Boolean(_), _) if term != neutral => return term,
                (Op::Boolean(_), _) => {}
                (inner, arguments) if inner == op => kept.extend(arguments.iter()),
                _ if kept.last() == Some(&term) => {}
                _ => kept.push(term),
            }
        }
        match kept[..] {
            [] => neutral,
            [only] => only,
            [one, other] if one == !other => !neutral,
            _ => intern(op, &kept),
        }
    }

    pub fn and(self, other: Term) -> Self {
        Self::all([self, other])
    }

    pub fn or(self, other: Term) -> Self {
        Self::any([self, other])
    }

    pub fn implies(self, other: Term) -> Self {
        (!self).or(other)
    }

    pub fn iff(self, other: Term) -> Self {
        self.implies(other).and(other.implies(self))
    }

    pub fn choose(self, then: Term, otherwise: Term) -> Self {
        Self::new(Op::Choose, &[self, then, otherwise])
    }

    pub fn equals(self, other: Term) -> Self {
        Self::new(Op::Equal, &[self, other])
    }

    pub fn below(self, other: Term) -> Self {
        Self::new(Op::Less, &[self, other])
    }

    pub fn at_most(self, other: Term) -> Self {
        !other.below(self)
    }

    pub fn whole(self) -> Self {
        Self::new(Op::IsWhole, &[self])
    }

    pub fn floor(self) -> Self {
        Self::new(Op::Floor, &[self])
    }

    pub fn over(self, divisor: Term) -> Self {
        Self::new(Op::Divide, &[self, divisor])
    }

    /// A formula as the data of a boolean.
    pub fn as_data(self) -> Self {
        self.choose(Self::number(1), Self::ZERO)
    }

    pub fn conjuncts(self) -> Rc<[Term]> {
        match self.parts() {
            (Op::And, arguments) => arguments,
            _ if self == Self::TRUE => Rc::new([]),
            _ => Rc::new([self]),
        }
    }

    pub fn new(op: Op, arguments: &[Term]) -> Self {
        let constants: Option<Vec<f64>> = arguments.iter().map(|argument| argument.constant()).collect();
        let folded = constants.and_then(|constants| fold(op, &constants));
        folded.or_else(|| simplify(op, arguments)).unwrap_or_else(|| intern(op, arguments))
    }

    /// Rebuilds the term from its leaves up. `change` sees each term after its arguments have been rebuilt.
    pub fn rewrite(self, done: &mut FxHashMap<Term, Term>, change: &mut dyn FnMut(Term) -> Term) -> Self {
        if let Some(&known) = done.get(&self) {
            return known;
        }
        let (op, arguments) = self.parts();
        let changed: Vec<_> = arguments.iter().map(|argument| argument.rewrite(done, change)).collect();
        let result = change(if *changed == *arguments { self } else { Self::new(op, &changed) });
        done.insert(self, result);
        result
    }

    pub fn replace(self, pairs: &[(Term, Term)]) -> Self {
        self.rewrite(&mut pairs.iter().copied().collect(), &mut |term| term)
    }

    /// Each distinct term within this one, outermost first.
    pub fn subterms(self) -> Vec<Term> {
        let (mut found, mut seen, mut next) = (vec![self], rustc_hash::FxHashSet::default(), 0);
        while let Some(&term) = found.get(next) {
            found.extend(term.parts().1.iter().filter(|&&argument| seen.insert(argument)));
            next += 1;
        }
        found
    }

    /// What a refinement says outright that its subject is.
    pub fn subject_value(self) -> Option<Term> {
        self.conjuncts().iter().find_map(|conjunct| match conjunct.parts() {
            (Op::Equal, sides) if sides[0] == Self::SUBJECT && !sides[1].subterms().contains(&Self::SUBJECT) => {
                Some(sides[1])
            }
            _ => None,
        })
    }

    pub fn mentions(self, test: impl Fn(Op) -> bool) -> bool {
        self.subterms().into_iter().any(|term| test(term.op()))
    }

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

fn fold(op: Op, constants: &[f64]) -> Option<Term> {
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

fn simplify(op: Op, arguments: &[Term]) -> Option<Term> {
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

impl Not for Term {
    type Output = Self;

    fn not(self) -> Self {
        Self::new(Op::Not, &[self])
    }
}

macro_rules! arithmetic {
    ($($operator:ident $method:ident $op:ident,)*) => {$(
        impl $operator for Term {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self::new(Op::$op, &[self, other])
            }
        }
    )*};
}

arithmetic!(Add add Add, Sub sub Subtract, Mul mul Multiply,);
