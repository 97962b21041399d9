//! Putting arguments, type arguments and a receiver into a type.

use rustc_hash::FxHashMap;

use super::{Member, Mutability, Param, Shape, Signature, Type, Value};
use crate::verify::budget;
use crate::verify::logic::term::Term;

#[derive(Clone, Default)]
pub struct Substitution {
    /// By binder.
    pub terms: FxHashMap<Term, Term>,
    pub types: Vec<(usize, Type)>,
    pub receiver: Option<Mutability>,
}

impl Substitution {
    pub fn of_this(this: Term, object: Term) -> Self {
        Self { terms: FxHashMap::from_iter([(this, object)]), ..Self::default() }
    }

    pub fn bind(&mut self, param: &Param, value: &Value) {
        self.terms.extend([(param.tag, value.tag()), (param.data, value.data())]);
    }

    pub fn apply(&self, ty: &Type) -> Type {
        let mut members = Vec::new();
        for member in ty.0.iter() {
            let refinement = self.apply_to_term(member.refinement);
            budget::spend(self.types.len());
            match self.types.iter().find(|(id, _)| matches!(member.shape, Shape::Parameter(own) if own == *id)) {
                Some((_, argument)) => members.extend(argument.refined(refinement).members()),
                None => members.push(Member {
                    shape: self.apply_to_shape(&member.shape),
                    refinement,
                    text: member.text.clone(),
                }),
            }
        }
        members.into_iter().collect()
    }

    pub fn apply_to_term(&self, term: Term) -> Term {
        term.substitute(|binder| self.terms.get(&binder).copied())
    }

    pub fn apply_to_shape(&self, shape: &Shape) -> Shape {
        let changed = shape.map(&mut |inner| self.apply(inner));
        match self.receiver.filter(|_| shape.mutability() == Some(Mutability::Receiver)) {
            Some(receiver) => changed.with_mutability(receiver),
            None => changed,
        }
    }

    pub fn apply_to_signature(&self, signature: &Signature) -> Signature {
        signature.map(&mut |ty| self.apply(ty))
    }
}
