//! Terms of the refinement logic: arithmetic, booleans and uninterpreted functions.
//!
//! Terms are interned for the file that a thread is verifying, and simplified as they are built. A term is younger
//! than its parts, so handles also tell the order in which the program's values came to be.

mod simplify;
mod store;

use std::ops::{Add, Mul, Not, Sub};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use self::simplify::{fold, simplify};
pub use self::store::reset;
use self::store::{intern, variable};
use crate::source::Name;

/// A longer conjunction or disjunction is not merged into the one around it, which would copy it at each link of a chain.
const MAX_FLATTENED: usize = 64;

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

bitflags::bitflags! {
    /// What a term has somewhere within it. A search or a rewriting need not enter a term that lacks what it is after.
    #[derive(Clone, Copy)]
    pub struct Contents: u8 {
        /// A variable that stands for a value to be put in later.
        const BINDER = 1;
        const SUBJECT = 2;
        const FORMAL = 4;
        const UNKNOWN = 8;
        const DEMANDED = 16;
        const CURRENT = 32;
        const STORED = 64;
        const LENGTH_OF_LITERAL = 128;
    }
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

    pub fn fresh(sort: Sort) -> Self {
        variable(sort, Contents::empty())
    }

    /// A variable that `substitute` can replace.
    pub fn binder(sort: Sort) -> Self {
        variable(sort, Contents::BINDER)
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
                (inner, arguments) if inner == op && arguments.len() <= MAX_FLATTENED => kept.extend(arguments.iter()),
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
        let arguments = match self.parts() {
            (Op::And, arguments) => arguments,
            _ if self == Self::TRUE => return Rc::new([]),
            _ => return Rc::new([self]),
        };
        if arguments.iter().all(|argument| argument.op() != Op::And) {
            return arguments;
        }
        let (mut found, mut pending, mut seen) = (Vec::new(), vec![self], FxHashSet::default());
        while let Some(term) = pending.pop() {
            match term.parts() {
                (Op::And, arguments) => pending.extend(arguments.iter().rev().filter(|&&it| seen.insert(it))),
                _ => found.push(term),
            }
        }
        found.into()
    }

    pub fn new(op: Op, arguments: &[Term]) -> Self {
        let constants: Option<Vec<f64>> = arguments.iter().map(|argument| argument.constant()).collect();
        let folded = constants.and_then(|constants| fold(op, &constants));
        folded.or_else(|| simplify(op, arguments)).unwrap_or_else(|| intern(op, arguments))
    }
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
