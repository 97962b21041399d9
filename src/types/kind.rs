//! What a type can be.

use super::Type;
use crate::bind::SymbolId;
use crate::signature::Site;
use crate::source::Name;
use crate::syntax::{Flags, Float};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind<'a> {
    Any(AnyReason),
    Unknown(Unknown),
    Never,
    Void,
    Null,
    Boolean,
    Number,
    BigInt,
    String,
    Symbol,
    Literal {
        value: Literal,
        fresh: bool,
    },
    UniqueSymbol(Site),
    /// Strings of a pattern: string literals and the types of the holes between them, in order.
    Template(&'a [Type]),
    Union(&'a [Type]),
    Intersection(&'a [Type]),
    Object(&'a Object<'a>),
    Function(&'a Function<'a>),
    Array {
        element: Type,
        readonly: bool,
    },
    Tuple(&'a Tuple<'a>),
    /// Of the `Class` or `Interface` at the site.
    Instance(Site, &'a [Type]),
    /// The class whose instances have this type.
    Class(Type),
    /// A class that still takes type arguments.
    GenericClass(Site),
    Opaque(Site, &'a [Type]),
    /// A `TypeParam`, or the `this` type of a class. The number tells apart copies renamed to avoid capture.
    Param(Site, u32),
    /// A value of `base`, a type parameter or other abstract type, that a test has shown to be a `bound`.
    Narrowed {
        base: Type,
        bound: Type,
    },
    /// The object that an `Enum` declares, given the type of its members.
    EnumObject(Type),
    EnumValue(Site),
    EnumMember(Site, Name),
    /// A value of any enum with this representation.
    AnyEnumValue(Type),
    /// The exports of a `Program` or `Namespace`, as one object.
    Namespace(Site),
    /// A React node that renders the component `element`. The flags are those of `renders?` and `renders*`.
    Renders {
        element: Type,
        flags: Flags,
    },

    // Lazy kinds, which `resolve` replaces. An operator on a type parameter is *stuck*, and stays.
    Alias(Site, &'a [Type]),
    /// The type of the expression or `typeof` at the site.
    Deferred(Site),
    Operator(Operator, &'a [Type]),
    Conditional(&'a Conditional<'a>),
    Mapped(&'a Mapped),

    /// An inference variable.
    Var(u32),
    /// The effect of assigning a variable. Effects travel through the same graph as types.
    Effect(SymbolId),
    /// Several types kept under one handle.
    List(&'a [Type]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AnyReason {
    /// Written, or coming from untyped code or an error.
    Dynamic,
    /// A type that we cannot express.
    Unsupported,
    /// In a hint, a part that is not inferred yet.
    Placeholder,
}

bitflags::bitflags! {
    /// What tests have shown of an `unknown`.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Unknown: u8 {
        const NOT_NULL = 1;
        const NOT_VOID = 2;
        const TRUTHY = 4;
        const FUNCTION = 8;
        const PRESENT = Self::NOT_NULL.bits() | Self::NOT_VOID.bits();
    }

    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct PropFlags: u16 {
        const OPTIONAL = 1;
        const READONLY = 2;
        const WRITEONLY = 4;
        const METHOD = 8;
        const ACCESSOR = 16;
        /// Lives on a class's prototype.
        const PROTO = 32;
        /// Not declared by name: an indexer answered for it.
        const INDEXED = 64;
        const VARIANCE = Self::READONLY.bits() | Self::WRITEONLY.bits();
    }

    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct ObjectFlags: u8 {
        /// Has no properties but these. On a tuple, no elements but these.
        const EXACT = 1;
        const FRESH = 2;
        /// Made by an expression. Such a tuple is an array whose first elements are known.
        const LITERAL = 4;
        /// Class instances and functions may be its subtypes.
        const INTERFACE = 8;
        /// In a spread, the members written between the spreads.
        const INLINE = 16;
    }

    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct FunctionFlags: u8 {
        /// A method of a class or interface, which needs its receiver.
        const METHOD = 1;
        const HOOK = 2;
        /// Its one parameter is its props, and its result is what it renders.
        const COMPONENT = 4;
        /// Written as code, not as a type.
        const HAS_BODY = 8;
        /// Its parameters compare in either direction, as TypeScript's methods do.
        const BIVARIANT = 16;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    Boolean(bool),
    Number(Float),
    BigInt(Name),
    String(Name),
}

impl Literal {
    pub fn number(value: f64) -> Self {
        // Adding zero turns -0 into 0, which `===` takes for the same.
        Self::Number(Float::new(value + 0.0))
    }

    pub fn primitive(self) -> Type {
        match self {
            Self::Boolean(_) => Type::BOOLEAN,
            Self::Number(_) => Type::NUMBER,
            Self::BigInt(_) => Type::BIGINT,
            Self::String(_) => Type::STRING,
        }
    }

    pub fn is_truthy(self) -> bool {
        match self {
            Self::Boolean(value) => value,
            Self::Number(value) => value.get() != 0.0,
            Self::BigInt(digits) => digits.as_str() != "0",
            Self::String(text) => !text.as_str().is_empty(),
        }
    }

    /// The property that this value names when used as a key.
    pub fn key(self) -> Option<Name> {
        match self {
            Self::String(text) => Some(text),
            Self::Number(value) => Some(Name::new(&value.get().to_string())),
            _ => None,
        }
    }
}

/// A property, or a tuple's element. An optional one's type leaves out `void`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Prop {
    pub name: Name,
    pub ty: Type,
    /// What a setter takes, where that differs.
    pub write: Option<Type>,
    pub flags: PropFlags,
    pub origin: Option<Site>,
}

impl Prop {
    pub fn new(name: Name, ty: Type) -> Self {
        Self { name, ty, write: None, flags: PropFlags::empty(), origin: None }
    }

    pub fn is_optional(self) -> bool {
        self.flags.contains(PropFlags::OPTIONAL)
    }

    pub fn is_readable(self) -> bool {
        !self.flags.contains(PropFlags::WRITEONLY)
    }

    pub fn is_writable(self) -> bool {
        !self.flags.contains(PropFlags::READONLY)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Indexer {
    pub key: Type,
    pub value: Type,
    pub flags: PropFlags,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Object<'a> {
    /// In source order.
    pub props: &'a [Prop],
    /// For a large object, the positions in `props` sorted by name. Interning fills it in.
    pub by_name: &'a [u32],
    pub indexer: Option<Indexer>,
    pub call: Option<Type>,
    pub construct: Option<Type>,
    /// None for `Object.prototype`.
    pub proto: Option<Type>,
    pub flags: ObjectFlags,
    pub origin: Option<Site>,
}

impl Object<'_> {
    pub fn prop(&self, name: Name) -> Option<Prop> {
        if self.by_name.is_empty() {
            return self.props.iter().find(|prop| prop.name == name).copied();
        }
        let found = self.by_name.binary_search_by_key(&name.index(), |&at| self.props[at as usize].name.index());
        found.ok().map(|at| self.props[self.by_name[at] as usize])
    }

    pub fn is_exact(&self) -> bool {
        self.flags.contains(ObjectFlags::EXACT)
    }

    /// Whether it is a type that any object has.
    pub fn is_featureless(&self) -> bool {
        self.props.is_empty()
            && self.indexer.is_none()
            && self.call.is_none()
            && self.construct.is_none()
            && !self.flags.intersects(ObjectFlags::LITERAL | ObjectFlags::EXACT)
    }

    pub fn is_fresh(&self) -> bool {
        self.flags.contains(ObjectFlags::FRESH)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Tuple<'a> {
    pub elements: &'a [Prop],
    /// The type of any number of further elements.
    pub rest: Option<Type>,
    pub flags: ObjectFlags,
}

impl Tuple<'_> {
    pub fn required(&self) -> usize {
        self.elements.iter().rposition(|element| !element.is_optional()).map_or(0, |last| last + 1)
    }

    pub fn is_literal(&self) -> bool {
        self.flags.contains(ObjectFlags::LITERAL)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeParam {
    pub param: Type,
    pub bound: Type,
    pub default: Option<Type>,
    pub is_const: bool,
}

/// An optional parameter's type leaves out `void`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Param {
    pub ty: Type,
    pub optional: bool,
    pub origin: Option<Site>,
}

impl Param {
    pub fn new(ty: Type) -> Self {
        Self { ty, optional: false, origin: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Guard {
    /// The parameter's position; none for `this`.
    pub subject: Option<u32>,
    pub ty: Type,
    /// A false result says nothing.
    pub one_sided: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Function<'a> {
    pub type_params: &'a [TypeParam],
    pub this: Option<Type>,
    pub params: &'a [Param],
    pub rest: Option<Param>,
    pub returns: Type,
    pub guard: Option<Guard>,
    pub statics: Option<Type>,
    pub flags: FunctionFlags,
    pub origin: Option<Site>,
}

impl<'a> Function<'a> {
    pub fn new(params: &'a [Param], returns: Type) -> Self {
        Self {
            type_params: &[],
            this: None,
            params,
            rest: None,
            returns,
            guard: None,
            statics: None,
            flags: FunctionFlags::empty(),
            origin: None,
        }
    }

    pub fn is_component(&self) -> bool {
        self.flags.contains(FunctionFlags::COMPONENT)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Keys,
    Values,
    Index,
    OptionalIndex,
    Readonly,
    Partial,
    Required,
    Exact,
    Omit,
    KeyMirror,
    NonNullable,
    NoInfer,
    /// An object type with spreads: the parts, in order.
    Spread {
        exact: bool,
    },
    /// A tuple type with spreads: the parts, in order.
    Concat {
        exact: bool,
    },
    /// A template literal type, before its unions are multiplied out.
    Template,
    ElementConfig,
    ElementRef,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Conditional<'a> {
    pub checked: Type,
    /// The parameter that `checked` was written as. In the other parts it stands for each member of `checked` in turn.
    pub each: Option<Type>,
    pub inferred: &'a [TypeParam],
    pub expected: Type,
    pub consequent: Type,
    pub alternate: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mapped {
    pub param: Type,
    pub keys: Type,
    /// The object whose keys they are, which lends its properties' modifiers.
    pub source: Option<Type>,
    /// As in [`Conditional`], for `source`.
    pub each: Option<Type>,
    pub renamed: Option<Type>,
    pub value: Type,
    pub flags: Flags,
    pub origin: Site,
}

impl Kind<'_> {
    /// Visits the types directly inside this one.
    pub fn for_each_type(self, mut visit: impl FnMut(Type)) {
        let of_props = |props: &[Prop], visit: &mut dyn FnMut(Type)| {
            props.iter().flat_map(|prop| [Some(prop.ty), prop.write]).flatten().for_each(visit);
        };
        let of_params = |params: &[TypeParam], visit: &mut dyn FnMut(Type)| {
            params.iter().flat_map(|it| [Some(it.param), Some(it.bound), it.default]).flatten().for_each(visit);
        };
        match self {
            Self::Template(types)
            | Self::Union(types)
            | Self::Intersection(types)
            | Self::Instance(_, types)
            | Self::Opaque(_, types)
            | Self::Alias(_, types)
            | Self::Operator(_, types)
            | Self::List(types) => types.iter().copied().for_each(visit),
            Self::Array { element: inner, .. }
            | Self::Class(inner)
            | Self::EnumObject(inner)
            | Self::AnyEnumValue(inner)
            | Self::Renders { element: inner, .. } => visit(inner),
            Self::Narrowed { base, bound } => [base, bound].into_iter().for_each(visit),
            Self::Object(object) => {
                of_props(object.props, &mut visit);
                let (key, value) = object.indexer.map(|indexer| (indexer.key, indexer.value)).unzip();
                [key, value, object.call, object.construct, object.proto].into_iter().flatten().for_each(visit);
            }
            Self::Tuple(tuple) => {
                of_props(tuple.elements, &mut visit);
                tuple.rest.into_iter().for_each(visit);
            }
            Self::Function(function) => {
                of_params(function.type_params, &mut visit);
                function.params.iter().chain(&function.rest).for_each(|param| visit(param.ty));
                let guarded = function.guard.map(|guard| guard.ty);
                [function.this, Some(function.returns), guarded, function.statics]
                    .into_iter()
                    .flatten()
                    .for_each(visit);
            }
            Self::Conditional(it) => {
                of_params(it.inferred, &mut visit);
                [it.checked, it.expected, it.consequent, it.alternate].into_iter().for_each(visit);
            }
            Self::Mapped(it) => {
                [Some(it.keys), it.source, it.renamed, Some(it.value)].into_iter().flatten().for_each(visit)
            }
            _ => {}
        }
    }

    /// The declaration or expression that made this type, where there is one.
    pub fn site(self) -> Option<Site> {
        match self {
            Self::UniqueSymbol(site)
            | Self::Instance(site, _)
            | Self::GenericClass(site)
            | Self::Opaque(site, _)
            | Self::Param(site, _)
            | Self::EnumValue(site)
            | Self::EnumMember(site, _)
            | Self::Namespace(site)
            | Self::Alias(site, _)
            | Self::Deferred(site) => Some(site),
            Self::Object(object) => object.origin,
            Self::Function(function) => function.origin,
            Self::Mapped(mapped) => Some(mapped.origin),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn types_stay_small() {
        assert_eq!(size_of::<Option<Type>>(), 4);
        assert_eq!(size_of::<Kind>(), 32);
        assert_eq!(size_of::<Prop>(), 24);
    }
}
