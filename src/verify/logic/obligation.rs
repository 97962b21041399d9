//! What the walk leaves to be proved.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::facts::Facts;
use super::term::Term;
use crate::diagnostic::Code;
use crate::source::Span;

/// On a path with these facts, each goal must hold. The message is for the first that may not.
#[derive(Clone)]
pub struct Obligation {
    pub facts: Facts,
    pub goals: Vec<(Term, Rc<str>)>,
    pub code: Code,
    pub span: Span,
}

/// Formulas over the formals of an unknown. In each chain, each implies those before it.
pub type Chains = Vec<Vec<Term>>;

/// An unknown refinement is the conjunction of those of its candidates that every use allows.
#[derive(Default)]
pub struct System {
    pub obligations: Vec<Obligation>,
    /// Makes the candidates of an unknown. None only where there are no obligations.
    pub candidates_of: Option<Box<dyn Fn(usize) -> Chains>>,
    /// The refinement that each variable was introduced with.
    pub definitions: FxHashMap<Term, Term>,
    /// The user's words for numbers, to give examples in.
    pub names: FxHashMap<Term, Rc<str>>,
}
