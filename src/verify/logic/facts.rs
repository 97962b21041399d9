//! What is known on a path, newest first. Paths share their older facts.

use std::rc::Rc;

use super::term::Term;
use crate::verify::budget;

#[derive(Clone, Default)]
pub struct Facts(Option<Rc<Link>>);

struct Link {
    fact: Term,
    older: Facts,
    /// A leap whose length depends on the depth alone, such that any older link is a logarithm of leaps away.
    far_older: Facts,
    depth: usize,
    is_contradictory: bool,
}

impl Facts {
    pub fn add(&mut self, fact: Term) {
        if fact == Term::TRUE {
            return;
        }
        budget::allocate::<Link>(1);
        let (one_leap, two_leaps) = (self.far_older(), self.far_older().far_older());
        let are_equal = self.depth() - one_leap.depth() == one_leap.depth() - two_leaps.depth();
        let far_older = if are_equal { two_leaps } else { &*self }.clone();
        let (depth, is_contradictory) = (self.depth() + 1, fact == Term::FALSE || self.is_contradictory());
        *self = Self(Some(Rc::new(Link { fact, older: self.clone(), far_older, depth, is_contradictory })));
    }

    /// How many facts there are.
    pub fn depth(&self) -> usize {
        self.0.as_ref().map_or(0, |link| link.depth)
    }

    pub fn is_contradictory(&self) -> bool {
        self.0.as_ref().is_some_and(|link| link.is_contradictory)
    }

    fn older(&self) -> &Facts {
        self.0.as_ref().map_or(self, |link| &link.older)
    }

    fn far_older(&self) -> &Facts {
        self.0.as_ref().map_or(self, |link| &link.far_older)
    }

    fn is(&self, other: &Facts) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }

    fn back_to(&self, depth: usize) -> &Facts {
        let mut facts = self;
        while facts.depth() > depth {
            facts = if facts.far_older().depth() >= depth { facts.far_older() } else { facts.older() };
        }
        facts
    }

    pub fn shared_with(&self, other: &Facts) -> Facts {
        let (mut one, mut other) = (self.back_to(other.depth()), other.back_to(self.depth()));
        while !one.is(other) {
            (one, other) = match one.far_older().is(other.far_older()) {
                true => (one.older(), other.older()),
                false => (one.far_older(), other.far_older()),
            };
        }
        one.clone()
    }

    /// The facts added to an older part of this path, oldest first.
    pub fn since(&self, older: &Facts) -> Vec<Term> {
        let count = self.depth() - older.depth();
        budget::allocate::<Term>(count);
        let links = std::iter::successors(self.0.as_deref(), |link| link.older.0.as_deref());
        let mut facts: Vec<_> = links.take(count).map(|link| link.fact).collect();
        facts.reverse();
        facts
    }

    pub fn conjunction(&self) -> Term {
        Term::all(self.since(&Facts::default()))
    }
}

#[cfg(test)]
mod tests {
    use super::super::term::{Sort, reset};
    use super::*;

    #[test]
    fn two_paths_share_what_came_before_they_parted() {
        reset();
        let longer = |facts: &Facts, count: usize| {
            let mut facts = facts.clone();
            (0..count).for_each(|_| facts.add(Term::fresh(Sort::Boolean)));
            facts
        };
        for start in (0..40).map(|count| longer(&Facts::default(), count)) {
            for (ours, theirs) in [(0, 0), (0, 9), (1, 1), (33, 2), (20, 70)] {
                assert!(longer(&start, ours).shared_with(&longer(&start, theirs)).is(&start));
            }
        }
    }
}
