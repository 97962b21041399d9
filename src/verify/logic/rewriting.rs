//! Searching a term, and making another from it. Shared parts are visited once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::term::{Contents, Op, Term};
use crate::verify::budget;

pub type Rewritten = FxHashMap<Term, Term>;

/// These terms and each distinct one within them, outermost first.
pub fn subterms_of(mut found: Vec<Term>) -> impl Iterator<Item = Term> {
    let (mut seen, mut next) = (FxHashSet::default(), 0);
    std::iter::from_fn(move || {
        let term = *found.get(next)?;
        let arguments = term.parts().1;
        budget::allocate::<(Term, Term)>(arguments.len());
        found.extend(arguments.iter().filter(|&&argument| seen.insert(argument)));
        next += 1;
        Some(term)
    })
}

impl Term {
    /// Rebuilds the parts that have such contents, from the leaves up. `change` sees each after its arguments.
    pub fn rewrite(self, sought: Contents, done: &mut Rewritten, change: &mut dyn FnMut(Term) -> Term) -> Self {
        self.rebuild(&|term| (!term.has(sought)).then_some(term), done, change)
    }

    /// Puts values in for binders.
    pub fn substitute(self, value_of: impl Fn(Term) -> Option<Term>) -> Self {
        let outright = |term: Term| if term.has(Contents::BINDER) { value_of(term) } else { Some(term) };
        self.rebuild(&outright, &mut Rewritten::default(), &mut |term| term)
    }

    /// Unlike `substitute`, it replaces any terms, and so looks through the whole of this one.
    pub fn replace(self, pairs: &[(Term, Term)]) -> Self {
        self.rebuild(&|_| None, &mut pairs.iter().copied().collect(), &mut |term| term)
    }

    fn rebuild(
        self,
        outright: &dyn Fn(Term) -> Option<Term>,
        done: &mut Rewritten,
        change: &mut dyn FnMut(Term) -> Term,
    ) -> Self {
        if let Some(known) = outright(self).or_else(|| done.get(&self).copied()) {
            return known;
        }
        let (op, arguments) = self.parts();
        budget::allocate::<(Term, Term)>(1 + arguments.len());
        let changed: Vec<_> = arguments.iter().map(|argument| argument.rebuild(outright, done, change)).collect();
        let result = change(if *changed == *arguments { self } else { Self::new(op, &changed) });
        done.insert(self, result);
        result
    }

    pub fn subterms(self) -> impl Iterator<Item = Term> {
        subterms_of(vec![self])
    }

    pub fn mentions(self, test: impl Fn(Op) -> bool) -> bool {
        self.subterms().any(|term| test(term.op()))
    }

    /// What a refinement says outright that its subject is.
    pub fn subject_value(self) -> Option<Term> {
        self.conjuncts().iter().find_map(|conjunct| match conjunct.parts() {
            (Op::Equal, sides) if sides[0] == Self::SUBJECT && !sides[1].has(Contents::SUBJECT) => Some(sides[1]),
            _ => None,
        })
    }
}
