//! What the walk leaves to be proved.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::term::Term;
use crate::diagnostic::Code;
use crate::source::Span;

/// What is known on a path, newest first. Paths share their older facts.
#[derive(Clone, Default)]
pub struct Facts(Option<Rc<Link>>);

struct Link {
    fact: Term,
    older: Facts,
    depth: usize,
    is_contradictory: bool,
}

impl Facts {
    pub fn add(&mut self, fact: Term) {
        if fact != Term::TRUE {
            let (depth, is_contradictory) = (self.depth() + 1, fact == Term::FALSE || self.is_contradictory());
            *self = Self(Some(Rc::new(Link { fact, older: self.clone(), depth, is_contradictory })));
        }
    }

    fn depth(&self) -> usize {
        self.0.as_ref().map_or(0, |link| link.depth)
    }

    pub fn is_contradictory(&self) -> bool {
        self.0.as_ref().is_some_and(|link| link.is_contradictory)
    }

    fn links(&self) -> impl Iterator<Item = &Link> {
        std::iter::successors(self.0.as_deref(), |link| link.older.0.as_deref())
    }

    pub fn shared_with(&self, other: &Facts) -> Facts {
        let (mut one, mut other) = (self, other);
        while let (Some(a), Some(b)) = (&one.0, &other.0) {
            match a.depth >= b.depth {
                _ if Rc::ptr_eq(a, b) => return one.clone(),
                true => one = &a.older,
                false => other = &b.older,
            }
        }
        Facts::default()
    }

    /// The facts added to an older part of this path, oldest first.
    pub fn since(&self, older: &Facts) -> Vec<Term> {
        let mut facts: Vec<_> = self.links().take(self.depth() - older.depth()).map(|link| link.fact).collect();
        facts.reverse();
        facts
    }
}

/// On a path with these facts, each goal must hold. The message is for the first that may not.
#[derive(Clone)]
pub struct Obligation {
    pub facts: Facts,
    pub goals: Vec<(Term, Rc<str>)>,
    pub code: Code,
    pub span: Span,
}

/// An unknown refinement is the conjunction of those of its candidates that every use allows.
#[derive(Default)]
pub struct System {
    pub obligations: Vec<Obligation>,
    /// For each unknown, formulas over its formals. They come in chains, in which each implies those before it.
    pub candidates: Vec<Vec<Vec<Term>>>,
    /// The refinement that each variable was introduced with.
    pub definitions: FxHashMap<Term, Term>,
    /// The user's words for numbers, to give examples in.
    pub names: FxHashMap<Term, Rc<str>>,
}
