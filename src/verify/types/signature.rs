//! The types of functions.

use super::{Effect, Mutability, Type};
use crate::source::Name;
use crate::verify::budget;
use crate::verify::logic::term::{Sort, Term};

#[derive(Clone)]
pub struct Param {
    pub name: Option<Name>,
    /// The variables by which the signature's other types mention it.
    pub tag: Term,
    pub data: Term,
    pub ty: Type,
    pub is_optional: bool,
}

#[derive(Clone, Default)]
pub struct Signature {
    pub type_params: Vec<usize>,
    pub params: Vec<Param>,
    /// The type of each further argument.
    pub rest: Option<Type>,
    pub returns: Type,
    pub receiver: Option<Mutability>,
    /// The body can tell how many arguments it has, so it may be given no spare ones.
    pub counts_arguments: bool,
    /// Nothing shows that it makes values of its type parameters only from those that it is given.
    pub may_conjure: bool,
    pub effect: Effect,
}

impl Signature {
    pub fn map(&self, change: &mut dyn FnMut(&Type) -> Type) -> Self {
        budget::allocate::<Signature>(1);
        budget::allocate::<Param>(self.params.len());
        let params = self.params.iter().map(|param| Param { ty: change(&param.ty), ..param.clone() }).collect();
        Self { params, returns: change(&self.returns), rest: self.rest.as_ref().map(change), ..self.clone() }
    }

    pub fn inputs(&self) -> impl Iterator<Item = &Type> {
        self.params.iter().map(|param| &param.ty).chain(&self.rest)
    }

    pub fn takes(&self, count: usize) -> bool {
        self.params.iter().skip(count).all(|param| param.is_optional)
            && (count <= self.params.len() || self.rest.is_some())
    }
}

impl Param {
    pub fn new(name: Option<Name>, ty: Type) -> Self {
        Self { name, tag: Term::binder(Sort::Whole), data: Term::binder(Sort::Real), ty, is_optional: false }
    }
}
