//! Refinement types, and the symbolic values that have them.
//!
//! A *shape* is a base type, which is all that the first phase looks at. A type is a union of shapes, each with a
//! formula over `Term::SUBJECT`. A value is a list of *cases*: the shapes that it may have, each under a guard.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::budget;
use super::logic::term::{Sort, Term};
use crate::bind::SymbolId;
use crate::signature::Site;
use crate::source::Name;

/// The first eight are also the data of the strings that `typeof` gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tag {
    Undefined = 1,
    Boolean,
    Number,
    String,
    Object,
    Function,
    Null = 9,
    NaN,
    Array,
}

pub const TYPE_NAMES: [&str; 9] =
    ["", "undefined", "boolean", "number", "string", "object", "function", "symbol", "bigint"];

impl Tag {
    pub fn term(self) -> Term {
        Term::number(self as u8)
    }

    pub fn is(self, tag: Term) -> Term {
        tag.equals(self.term())
    }

    pub fn type_of(tag: Term) -> Term {
        let other = Self::NaN.is(tag).choose(Self::Number.term(), tag);
        Self::Null.is(tag).or(Self::Array.is(tag)).choose(Self::Object.term(), other)
    }
}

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

#[derive(Clone)]
pub struct Field {
    pub name: Name,
    pub ty: Type,
    /// None for that of the object.
    pub mutability: Option<Mutability>,
    pub is_optional: bool,
    pub is_method: bool,
    /// It is written as a method, so it may use the object that it is called on.
    pub needs_object: bool,
}

/// In the order written.
#[derive(Clone, Default)]
pub struct Fields {
    list: Vec<Field>,
    positions: Rc<FxHashMap<Name, usize>>,
}

impl Fields {
    pub fn iter(&self) -> impl Iterator<Item = &Field> {
        self.list.iter()
    }

    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    pub fn get(&self, name: Name) -> Option<&Field> {
        Some(&self.list[*self.positions.get(&name)?])
    }

    pub fn get_mut(&mut self, name: Name) -> Option<&mut Field> {
        Some(&mut self.list[*self.positions.get(&name)?])
    }

    /// Of two with one name, the first is found.
    pub fn push(&mut self, field: Field) {
        Rc::make_mut(&mut self.positions).entry(field.name).or_insert(self.list.len());
        self.list.push(field);
    }

    fn map(&self, change: &mut dyn FnMut(&Type) -> Type) -> Self {
        budget::allocate::<Field>(self.list.len());
        let list = self.iter().map(|field| Field { ty: change(&field.ty), ..field.clone() }).collect();
        Self { list, positions: self.positions.clone() }
    }
}

#[derive(Clone)]
pub struct Layout {
    pub this: Term,
    pub fields: Fields,
    pub index: Option<Type>,
    /// That of a literal, which has no other fields.
    pub is_exact: bool,
}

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

#[derive(Clone, Default)]
pub enum Effect {
    #[default]
    Unknown,
    /// A library function, which changes only what its callbacks do.
    OfCallbacks,
    Known(Rc<Effects>),
}

/// What running some code may change.
#[derive(Clone, Default)]
pub struct Effects {
    pub variables: FxHashSet<SymbolId>,
    pub fields: FxHashSet<Name>,
    pub changes: Changes,
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Default, PartialEq)]
    pub struct Changes: u8 {
        const GROWS = 1;
        const SHRINKS = 2;
        const ELEMENTS = 4;
        const ANY_FIELD = 8;
        const ANY_CAPTURED_VARIABLE = 16;
        /// The lengths of arrays that only the function's own variables refer to.
        const OWN_LENGTHS = 32;
    }
}

impl Effects {
    pub fn of(changes: Changes) -> Self {
        Self { changes, ..Self::default() }
    }

    pub fn of_variable(symbol: SymbolId) -> Self {
        Self { variables: FxHashSet::from_iter([symbol]), ..Self::default() }
    }

    pub fn of_field(name: Name) -> Self {
        Self { fields: FxHashSet::from_iter([name]), ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.extent() == Self::default().extent()
    }

    fn extent(&self) -> (usize, usize, Changes) {
        (self.variables.len(), self.fields.len(), self.changes)
    }

    /// Whether anything was new.
    pub fn absorb(&mut self, other: &Effects) -> bool {
        budget::allocate::<u64>(other.variables.len() + other.fields.len());
        let before = self.extent();
        self.variables.extend(&other.variables);
        self.fields.extend(&other.fields);
        self.changes |= other.changes;
        self.extent() != before
    }
}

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

impl Signature {
    pub fn map(&self, change: &mut dyn FnMut(&Type) -> Type) -> Self {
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
