//! Symbolic values. A value is a list of *cases*: the shapes that it may have, each under a guard.

use std::rc::Rc;

use super::{Shape, Tag};
use crate::verify::budget;
use crate::verify::logic::term::Term;

#[derive(Clone)]
pub struct Case {
    pub guard: Term,
    pub shape: Shape,
    pub tag: Term,
    pub data: Term,
}

/// On any path exactly one guard holds. A value without cases belongs to dead code, or follows an error.
#[derive(Clone, Default)]
pub struct Value(pub Rc<[Case]>);

impl Case {
    pub fn new(shape: Shape, data: Term) -> Self {
        Self { guard: Term::TRUE, tag: shape.tag().map_or(Term::ZERO, Tag::term), shape, data }
    }

    /// Makes a refinement speak of this case.
    pub fn describe(&self, refinement: Term) -> Term {
        refinement.substitute(|binder| match binder {
            Term::SUBJECT_TAG => Some(self.tag),
            Term::SUBJECT => Some(self.data),
            _ => None,
        })
    }
}

impl From<Case> for Value {
    fn from(case: Case) -> Self {
        Self(Rc::new([Case { guard: Term::TRUE, ..case }]))
    }
}

impl FromIterator<Case> for Value {
    fn from_iter<I: IntoIterator<Item = Case>>(cases: I) -> Self {
        let cases: Rc<[Case]> = cases.into_iter().filter(|case| case.guard != Term::FALSE).collect();
        budget::allocate::<Case>(cases.len());
        Self(cases)
    }
}

impl Value {
    pub fn new(shape: Shape, data: Term) -> Self {
        Case::new(shape, data).into()
    }

    pub fn undefined() -> Self {
        Self::new(Shape::Undefined, Term::ZERO)
    }

    pub fn number(data: Term) -> Self {
        Self::new(Shape::Number, data)
    }

    pub fn boolean(formula: Term) -> Self {
        Self::new(Shape::Boolean, formula.as_data())
    }

    pub fn cases(&self) -> impl Iterator<Item = Case> {
        self.0.iter().cloned()
    }

    pub fn only(&self) -> Option<&Case> {
        if let [case] = &*self.0 { Some(case) } else { None }
    }

    fn select(&self, part: impl Fn(&Case) -> Term) -> Term {
        let Some((last, others)) = self.0.split_last() else { return Term::ZERO };
        others.iter().rev().fold(part(last), |rest, case| case.guard.choose(part(case), rest))
    }

    pub fn tag(&self) -> Term {
        self.select(|case| case.tag)
    }

    pub fn data(&self) -> Term {
        self.select(|case| case.data)
    }

    pub fn satisfies(&self, test: impl Fn(&Case) -> Term) -> Term {
        self.only().map_or_else(|| Term::any(self.0.iter().map(|case| case.guard.and(test(case)))), &test)
    }

    /// The data of every falsy value is zero.
    pub fn truthy(&self) -> Term {
        self.satisfies(|case| !case.data.equals(Term::ZERO))
    }

    pub fn nullish(&self) -> Term {
        self.satisfies(|case| Tag::Null.is(case.tag).or(Tag::Undefined.is(case.tag)))
    }

    /// A φ-function: this value where `selector` holds, and the other elsewhere.
    pub fn merge(&self, selector: Term, other: &Value) -> Value {
        if Rc::ptr_eq(&self.0, &other.0) {
            return self.clone();
        }
        budget::spend(self.0.len() * other.0.len());
        let mut cases: Vec<_> = self.cases().map(|case| Case { guard: selector.and(case.guard), ..case }).collect();
        for case in other.cases() {
            let guard = (!selector).and(case.guard);
            match cases.iter_mut().find(|known| known.shape.is_same(&case.shape)) {
                Some(known) => {
                    known.tag = known.guard.choose(known.tag, case.tag);
                    known.data = known.guard.choose(known.data, case.data);
                    known.guard = known.guard.or(guard);
                }
                None => cases.push(Case { guard, ..case }),
            }
        }
        if let [only] = &mut cases[..] {
            only.guard = Term::TRUE;
        }
        cases.into_iter().collect()
    }
}
