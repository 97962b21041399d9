//! The language of `/*@ … */` comments. Annotations are read into the same syntax, so both have one meaning.

mod annotation;
mod comments;
mod formula;
mod lexer;
mod parser;

use std::rc::Rc;

pub use annotation::Annotations;
pub use comments::{Specifications, is_in_prelude};

use crate::source::{Name, Span};
use crate::syntax::BinaryOp;

#[derive(Clone, Debug)]
pub enum Formula {
    Number(f64),
    String(Name),
    Name(Name, Span),
    Field(Box<Formula>, Name),
    Call(Name, Vec<Formula>, Span),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Iff(Box<[Formula; 2]>),
    Binary(BinaryOp, Box<[Formula; 2]>),
    If(Box<[Formula; 3]>),
}

#[derive(Clone, Debug)]
pub enum TypeSyntax {
    Named {
        path: Vec<Name>,
        arguments: Vec<TypeSyntax>,
        span: Span,
    },
    Refined {
        subject: Name,
        base: Box<TypeSyntax>,
        formula: Formula,
        text: Rc<str>,
    },
    Union(Vec<TypeSyntax>),
    Object {
        mutability: Option<Name>,
        fields: Vec<FieldSyntax>,
        index: Option<Box<TypeSyntax>>,
    },
    Function(Vec<SignatureSyntax>),
    /// A literal type, or the argument of an alias that takes a value.
    Value(Formula),
    Unsupported(Span),
}

#[derive(Clone, Debug)]
pub struct FieldSyntax {
    pub name: Name,
    pub mutability: Option<Name>,
    pub is_optional: bool,
    pub is_method: bool,
    pub ty: TypeSyntax,
}

#[derive(Clone, Debug, Default)]
pub struct SignatureSyntax {
    pub type_params: Vec<(Name, Option<TypeSyntax>)>,
    pub params: Vec<ParamSyntax>,
    /// None when it is to be inferred, as a parameter's type may be.
    pub returns: Option<TypeSyntax>,
    pub receiver: Option<Name>,
}

#[derive(Clone, Debug)]
pub struct ParamSyntax {
    pub name: Option<Name>,
    pub ty: Option<TypeSyntax>,
    pub is_optional: bool,
    pub is_rest: bool,
}

/// A comment that describes the declaration after it.
#[derive(Clone, Debug)]
pub enum Attached {
    /// `name :: type`, `(Immutable) name: type`, `name(…): type` and `new (…): type`.
    Declaration {
        name: Name,
        mutability: Option<Name>,
        ty: TypeSyntax,
    },
    Invariant(Formula, Rc<str>),
    /// `class` or `interface`, with the types that it extends.
    Heritage(Vec<TypeSyntax>),
}

#[derive(Clone, Debug)]
pub struct Definition<T> {
    pub params: Vec<Name>,
    pub body: T,
}

/// A template for inferred refinements. Each parameter has a sort, and the first is the refined value.
#[derive(Clone, Debug)]
pub struct Qualifier {
    pub params: Vec<(Name, Name)>,
    pub body: Formula,
}

impl TypeSyntax {
    pub fn named(name: &str, arguments: Vec<TypeSyntax>, span: Span) -> Self {
        Self::Named { path: vec![Name::new(name)], arguments, span }
    }

    pub fn is_word(&self, word: &str) -> bool {
        matches!(self, Self::Named { path, .. } if path[0].as_str() == word)
    }

    /// The same text read as a value: `a`, `this.size` or `4`.
    pub fn as_formula(&self) -> Option<Formula> {
        match self {
            Self::Value(formula) => Some(formula.clone()),
            Self::Union(members) => {
                let terms = members.iter().map(Self::as_formula);
                terms.reduce(|sum, term| Some(Formula::Binary(BinaryOp::Add, [sum?, term?].into())))?
            }
            Self::Named { path, arguments, span } if arguments.is_empty() => {
                Some(path[1..].iter().fold(Formula::Name(path[0], *span), |it, &name| Formula::Field(it.into(), name)))
            }
            _ => None,
        }
    }
}
