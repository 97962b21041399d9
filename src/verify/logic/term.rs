//! Terms of the refinement logic: arithmetic, booleans and uninterpreted functions.
//!
//! Terms are interned for the file that a thread is verifying, and simplified as they are built. A term is younger
//! than its parts, so handles also tell the order in which the program's values came to be.

use std::cell::RefCell;
use std::hash::BuildHasher;
use std::ops::{Add, Mul, Not, Sub};
use std::rc::Rc;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::source::Name;
use crate::verify::budget;

const MAX_TERMS: usize = 2_000_000;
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

struct Entry {
    op: Op,
    arguments: Rc<[Term]>,
    contents: Contents,
}

#[derive(Default)]
struct Store {
    entries: Vec<Entry>,
    /// Each with its hash. Variables are left out, as none is asked for twice.
    handles: HashTable<(u32, Term)>,
    no_arguments: Rc<[Term]>,
}

impl Store {
    fn push(&mut self, op: Op, arguments: &[Term], own: Contents) -> Term {
        budget::allocate::<Entry>(2);
        if self.entries.len() == MAX_TERMS {
            budget::proofs_are_too_large();
        }
        let contents = arguments.iter().fold(own, |all, argument| all | self.entries[argument.0 as usize].contents);
        let arguments = if arguments.is_empty() { self.no_arguments.clone() } else { arguments.into() };
        self.entries.push(Entry { op, arguments, contents });
        Term(self.entries.len() as u32 - 1)
    }

    fn intern(&mut self, op: Op, arguments: &[Term], own: Contents) -> Term {
        // The table reads both ends of a hash.
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let hash = FxBuildHasher.hash_one((op, arguments)) as u32;
        let is_it = |&(known, term): &(u32, Term)| {
            let entry = &self.entries[term.0 as usize];
            known == hash && entry.op == op && *entry.arguments == *arguments
        };
        if let Some(&(_, known)) = self.handles.find(spread(hash), is_it) {
            return known;
        }
        let term = self.push(op, arguments, own);
        self.handles.insert_unique(spread(hash), (hash, term), |&(hash, _)| spread(hash));
        term
    }
}

thread_local!(static STORE: RefCell<Store> = RefCell::default());

/// Invalidates every term of this thread but the constants of `Term`.
pub fn reset() {
    STORE.take();
    for op in [Op::Boolean(false), Op::Boolean(true), Op::Number(0)] {
        intern(op, &[]);
    }
    variable(Sort::Whole, Contents::BINDER);
    variable(Sort::Real, Contents::BINDER | Contents::SUBJECT);
    variable(Sort::Real, Contents::BINDER);
}

fn intern(op: Op, arguments: &[Term]) -> Term {
    budget::allocate::<Term>(2 + arguments.len());
    let own = match op {
        Op::Formal(_) => Contents::FORMAL,
        Op::Unknown(_) => Contents::UNKNOWN,
        Op::Demanded => Contents::DEMANDED,
        Op::Apply(Function::Current(_)) => Contents::CURRENT,
        Op::Apply(Function::Stored(..)) => Contents::STORED,
        Op::Apply(Function::StringLength) if arguments[0].constant().is_some() => Contents::LENGTH_OF_LITERAL,
        _ => Contents::empty(),
    };
    STORE.with_borrow_mut(|store| store.intern(op, arguments, own))
}

fn variable(sort: Sort, contents: Contents) -> Term {
    STORE.with_borrow_mut(|store| store.push(Op::Variable(store.entries.len() as u32, sort), &[], contents))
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

    fn read<T>(self, look: impl FnOnce(&Entry) -> T) -> T {
        STORE.with_borrow(|store| look(&store.entries[self.0 as usize]))
    }

    pub fn parts(self) -> (Op, Rc<[Term]>) {
        budget::step();
        self.read(|entry| (entry.op, entry.arguments.clone()))
    }

    pub fn has(self, any_of: Contents) -> bool {
        self.read(|entry| entry.contents.intersects(any_of))
    }

    pub fn op(self) -> Op {
        self.read(|entry| entry.op)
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
