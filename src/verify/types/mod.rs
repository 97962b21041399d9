//! Refinement types, and in `value` the symbolic values that have them.
//!
//! A *shape* is a base type, which is all that the first phase looks at. A type is a union of shapes, each with a
//! formula over `Term::SUBJECT`.

mod effects;
mod layout;
mod signature;
mod substitution;
mod tag;
mod value;

use std::rc::Rc;

pub use effects::{Changes, Effect, Effects};
pub use layout::{Field, Fields, Layout};
pub use signature::{Param, Signature};
pub use substitution::Substitution;
pub use tag::{TYPE_NAMES, Tag};
pub use value::{Case, Value};

use super::budget;
use super::logic::term::Term;
use crate::signature::Site;
use crate::source::Name;

/// What may be done to an object through a reference, and through others (section 4.3.4 of the thesis).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mutability {
    Mutable,
    /// An array whose elements may change, and whose length may not.
    Fixed,
    Immutable,
    ReadOnly,
    Unique,
    /// That of an ordinary annotation: a field is mutable if the file assigns one of its name.
    Plain,
    /// The `M` of a class.
    Receiver,
    /// A new object, whose uses decide.
    Open(usize),
}

#[derive(Clone)]
pub enum Shape {
    Undefined,
    Null,
    NaN,
    Boolean,
    Number,
    String,
    Top,
    Parameter(usize),
    /// Stands for the shapes that flow into it. No case has this shape.
    Inferred(usize),
    Array(Mutability, Type),
    Object(Mutability, Rc<Layout>),
    Instance(Mutability, usize, Rc<[Type]>),
    Function(Rc<[Signature]>),
    /// A function of this file, and for a method what its receiver makes of its signature.
    Closure(usize, Option<Rc<Substitution>>),
    Class(usize),
    /// A namespace, a module or an enum.
    Container(Site),
    /// The part of the prelude whose names start with this and a dot.
    Library(Name),
}

#[derive(Clone)]
pub struct Member {
    pub shape: Shape,
    pub refinement: Term,
    /// How the user wrote it.
    pub text: Option<Rc<str>>,
}

#[derive(Clone, Default)]
pub struct Type(pub Rc<[Member]>);

impl Shape {
    pub fn tag(&self) -> Option<Tag> {
        Some(match self {
            Self::Undefined => Tag::Undefined,
            Self::Null => Tag::Null,
            Self::NaN => Tag::NaN,
            Self::Boolean => Tag::Boolean,
            Self::Number => Tag::Number,
            Self::String => Tag::String,
            Self::Array(..) => Tag::Array,
            // `{}` is also the type of every array and function.
            Self::Object(_, layout) if !layout.is_exact && layout.fields.is_empty() && layout.index.is_none() => {
                return None;
            }
            Self::Object(..) | Self::Instance(..) | Self::Container(_) | Self::Library(_) => Tag::Object,
            Self::Function(_) | Self::Closure(..) | Self::Class(_) => Tag::Function,
            Self::Top | Self::Parameter(_) | Self::Inferred(_) => return None,
        })
    }

    pub fn is_primitive(&self) -> bool {
        matches!(self, Self::Undefined | Self::Null | Self::NaN | Self::Boolean | Self::Number | Self::String)
    }

    pub fn mutability(&self) -> Option<Mutability> {
        match *self {
            Self::Array(mutability, _) | Self::Object(mutability, _) | Self::Instance(mutability, ..) => {
                Some(mutability)
            }
            _ => None,
        }
    }

    pub fn with_mutability(mut self, new: Mutability) -> Self {
        if let Self::Array(mutability, _) | Self::Object(mutability, _) | Self::Instance(mutability, ..) = &mut self {
            *mutability = new;
        }
        self
    }

    /// Cheap, and false for some shapes that are alike.
    pub fn is_same(&self, other: &Self) -> bool {
        self.mutability() == other.mutability()
            && match (self, other) {
                (Self::Parameter(a), Self::Parameter(b))
                | (Self::Inferred(a), Self::Inferred(b))
                | (Self::Closure(a, None), Self::Closure(b, None))
                | (Self::Class(a), Self::Class(b)) => a == b,
                (Self::Array(_, a), Self::Array(_, b)) => a.is_same(b),
                (Self::Object(_, a), Self::Object(_, b)) => Rc::ptr_eq(a, b),
                (Self::Instance(_, a, ours), Self::Instance(_, b, theirs)) => {
                    a == b && ours.iter().zip(theirs.iter()).all(|(ours, theirs)| ours.is_same(theirs))
                }
                (Self::Function(a), Self::Function(b)) => Rc::ptr_eq(a, b),
                (Self::Container(a), Self::Container(b)) => a == b,
                (Self::Library(a), Self::Library(b)) => a == b,
                (Self::Top, Self::Top) => true,
                _ => self.is_primitive() && self.tag() == other.tag(),
            }
    }

    fn inner_types(&self) -> Vec<&Type> {
        let types: Vec<_> = match self {
            Self::Array(_, element) => vec![element],
            Self::Instance(_, _, arguments) => arguments.iter().collect(),
            Self::Object(_, layout) => layout.fields.iter().map(|field| &field.ty).chain(&layout.index).collect(),
            Self::Function(signatures) => signatures.iter().flat_map(|it| it.inputs().chain([&it.returns])).collect(),
            _ => Vec::new(),
        };
        budget::allocate::<&Type>(1 + types.len());
        types
    }

    /// Changes the types directly within.
    pub fn map(&self, change: &mut dyn FnMut(&Type) -> Type) -> Self {
        match self {
            Self::Array(mutability, element) => Self::Array(*mutability, change(element)),
            Self::Instance(mutability, class, arguments) => {
                Self::Instance(*mutability, *class, arguments.iter().map(change).collect())
            }
            Self::Object(mutability, layout) => {
                let fields = layout.fields.map(change);
                Self::Object(
                    *mutability,
                    Rc::new(Layout { fields, index: layout.index.as_ref().map(change), ..**layout }),
                )
            }
            Self::Function(signatures) => {
                Self::Function(signatures.iter().map(|signature| signature.map(change)).collect())
            }
            _ => self.clone(),
        }
    }
}

impl From<Shape> for Member {
    fn from(shape: Shape) -> Self {
        Self { shape, refinement: Term::TRUE, text: None }
    }
}

impl From<Shape> for Type {
    fn from(shape: Shape) -> Self {
        Self(Rc::new([shape.into()]))
    }
}

impl FromIterator<Member> for Type {
    fn from_iter<I: IntoIterator<Item = Member>>(members: I) -> Self {
        let members: Rc<[Member]> = members.into_iter().collect();
        budget::allocate::<Member>(members.len());
        Self(members)
    }
}

impl Type {
    pub fn members(&self) -> impl Iterator<Item = Member> {
        self.0.iter().cloned()
    }

    pub fn only(&self) -> Option<&Shape> {
        if let [member] = &*self.0 { Some(&member.shape) } else { None }
    }

    pub fn or_undefined(&self) -> Self {
        let has_it = self.0.iter().any(|member| matches!(member.shape, Shape::Undefined));
        self.members().chain((!has_it).then(|| Shape::Undefined.into())).collect()
    }

    pub fn refined(&self, formula: Term) -> Self {
        self.members().map(|member| Member { refinement: member.refinement.and(formula), ..member }).collect()
    }

    pub fn is_same(&self, other: &Self) -> bool {
        budget::step();
        let is_same = |(a, b): (&Member, &Member)| a.refinement == b.refinement && a.shape.is_same(&b.shape);
        Rc::ptr_eq(&self.0, &other.0)
            || (self.0.len() == other.0.len() && self.0.iter().zip(other.0.iter()).all(is_same))
    }

    /// Whether a value of this type is a source of values of a type parameter: it holds them or, with `is_given`
    /// false, takes them.
    pub fn supplies(&self, parameter: usize, is_given: bool) -> bool {
        budget::step();
        let is_alone = self.0.iter().filter(|it| matches!(it.shape, Shape::Parameter(_))).count() == 1;
        self.0.iter().any(|member| match &member.shape {
            Shape::Parameter(id) => *id == parameter && is_given && is_alone,
            Shape::Function(signatures) => signatures.iter().any(|it| {
                it.returns.supplies(parameter, is_given) || it.inputs().any(|ty| ty.supplies(parameter, !is_given))
            }),
            shape => shape.inner_types().iter().any(|inner| inner.supplies(parameter, is_given)),
        })
    }

    /// Whether a member at any depth passes the test.
    pub fn contains(&self, test: &dyn Fn(&Member) -> bool) -> bool {
        self.0.iter().any(|member| test(member) || member.shape.inner_types().iter().any(|inner| inner.contains(test)))
    }
}
