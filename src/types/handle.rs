//! The handle of a type. Its top bits answer the commonest questions without a lookup.

use std::num::NonZeroU32;

use super::{AnyReason, Kind, Literal, Unknown};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type(pub(super) NonZeroU32);

pub(super) const SCRATCH: u32 = 1 << 31;
pub(super) const HAS_PARAM: u32 = 1 << 30;
pub(super) const HAS_VAR: u32 = 1 << 29;
pub(super) const HAS_PLACEHOLDER: u32 = 1 << 28;
pub(super) const LAZY: u32 = 1 << 27;
pub(super) const FRESH: u32 = 1 << 26;
const INDEX: u32 = FRESH - 1;

macro_rules! fixed_types {
    ($($(#[$doc:meta])* $name:ident = $kind:expr, $bits:expr;)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Fixed { $($name),* }
        pub(super) const FIXED: &[Kind<'static>] = &[$($kind),*];
        impl Type {
            $($(#[$doc])* pub const $name: Type = Type::new(Fixed::$name as usize, $bits);)*
        }
    };
}

fixed_types! {
    ANY = Kind::Any(AnyReason::Dynamic), 0;
    UNSUPPORTED = Kind::Any(AnyReason::Unsupported), 0;
    PLACEHOLDER = Kind::Any(AnyReason::Placeholder), HAS_PLACEHOLDER;
    UNKNOWN = Kind::Unknown(Unknown::empty()), 0;
    NEVER = Kind::Never, 0;
    VOID = Kind::Void, 0;
    NULL = Kind::Null, 0;
    BOOLEAN = Kind::Boolean, 0;
    NUMBER = Kind::Number, 0;
    BIGINT = Kind::BigInt, 0;
    STRING = Kind::String, 0;
    SYMBOL = Kind::Symbol, 0;
    TRUE = Kind::Literal { value: Literal::Boolean(true), fresh: false }, 0;
    FALSE = Kind::Literal { value: Literal::Boolean(false), fresh: false }, 0;
}

impl Type {
    pub(super) const fn new(index: usize, bits: u32) -> Self {
        assert!(index < INDEX as usize, "too many types");
        Self(NonZeroU32::MIN.saturating_add(index as u32 + bits))
    }

    pub(super) fn index(self) -> usize {
        (self.0.get() & INDEX) as usize - 1
    }

    pub(super) fn has(self, bits: u32) -> bool {
        self.0.get() & bits != 0
    }

    pub fn is_any(self) -> bool {
        matches!(self, Self::ANY | Self::UNSUPPORTED | Self::PLACEHOLDER)
    }

    pub fn is_nullish(self) -> bool {
        matches!(self, Self::NULL | Self::VOID)
    }

    pub fn is_scratch(self) -> bool {
        self.has(SCRATCH)
    }

    /// Mentions a type parameter, even one that it binds itself.
    pub fn has_param(self) -> bool {
        self.has(HAS_PARAM)
    }

    pub fn has_var(self) -> bool {
        self.has(HAS_VAR)
    }

    pub fn has_placeholder(self) -> bool {
        self.has(HAS_PLACEHOLDER)
    }

    /// Must be resolved before its kind says what values it has.
    pub fn is_lazy(self) -> bool {
        self.has(LAZY)
    }

    /// Holds the type of a literal expression that nothing else refers to yet, so it may still be widened.
    pub fn is_fresh(self) -> bool {
        self.has(FRESH)
    }
}
