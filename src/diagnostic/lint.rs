//! Flow's lints: the codes whose severity a project chooses.

use super::Code;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Off,
    Warn,
    Error,
}

impl Level {
    pub fn from_text(text: &str) -> Option<Self> {
        match text {
            "off" => Some(Self::Off),
            "warn" => Some(Self::Warn),
            "error" => Some(Self::Error),
            _ => None,
        }
    }
}

/// The lints that `sketchy-null` stands for come first, and those of strict modules last.
const SKETCHY_NULLS: usize = 5;
const STRICT_MODULES: usize = 6;
const LINTS: &[Code] = &[
    Code::SketchyNullBigint,
    Code::SketchyNullBool,
    Code::SketchyNullMixed,
    Code::SketchyNullNumber,
    Code::SketchyNullString,
    Code::AmbiguousObjectType,
    Code::DeprecatedType,
    Code::DeprecatedUtility,
    Code::InternalType,
    Code::LibdefOverride,
    Code::NestedComponent,
    Code::NestedHook,
    Code::NonstrictImport,
    Code::ReactIntrinsicOverlap,
    Code::RequireExplicitEnumChecks,
    Code::RequireExplicitEnumSwitchCases,
    Code::SketchyNumberAnd,
    Code::UnclearType,
    Code::UninitializedInstanceProperty,
    Code::UnnecessaryInvariant,
    Code::UnnecessaryOptionalChain,
    Code::UnsafeGettersSetters,
    Code::UnsafeObjectAssign,
    Code::UntypedImport,
    Code::UntypedTypeImport,
    Code::UnusedPromise,
    Code::DefaultImportAccess,
    Code::ExportRenamedDefault,
    Code::InvalidImportStarUse,
    Code::MixedImportAndRequire,
    Code::NonConstVarExport,
    Code::ThisInExportedFunction,
];

/// These count only under `experimental.strict_es6_import_export`.
pub const STRICT_MODULE_LINTS: &[Code] = LINTS.split_at(LINTS.len() - STRICT_MODULES).1;

/// Flow also rejects `deprecated-utility` and `internal-type`, but older spellings work here unless a project asks.
const ON_IN_FLOW: &[Code] = &[
    Code::DeprecatedType,
    Code::LibdefOverride,
    Code::NestedComponent,
    Code::NestedHook,
    Code::UnsafeObjectAssign,
    Code::UntypedTypeImport,
];

const LEFT_OUT_OF_ALL: &[Code] = &[
    Code::AmbiguousObjectType,
    Code::DeprecatedUtility,
    Code::RequireExplicitEnumChecks,
    Code::UninitializedInstanceProperty,
];

/// Lints that some version of Flow has and Millrace lacks. Naming one is no mistake.
const LACKING: &[&str] = &[
    "dynamic-export",
    "implicit-inexact-object",
    "inexact-spread",
    "non-array-spread",
    "signature-verification-failure",
    "unsafe-addition",
];

/// The codes that a lint's name stands for: empty for one that we lack, and none for an unknown name.
pub fn lints_named(name: &str) -> Option<&'static [Code]> {
    match name {
        "sketchy-null" => Some(&LINTS[..SKETCHY_NULLS]),
        "sketchy-number" => Some(&[Code::SketchyNumberAnd]),
        "deprecated-type-bool" => Some(&[Code::DeprecatedType]),
        _ if LACKING.contains(&name) => Some(&[]),
        _ => LINTS.iter().find(|lint| lint.as_str() == name).map(std::slice::from_ref),
    }
}

/// A level for each lint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LintLevels([Level; LINTS.len()]);

impl LintLevels {
    pub const OFF: Self = Self([Level::Off; LINTS.len()]);

    pub fn flow_defaults() -> Self {
        let mut levels = Self::OFF;
        levels.set(ON_IN_FLOW, Level::Error);
        levels
    }

    /// None for a code that is not a lint.
    pub fn get(&self, code: Code) -> Option<Level> {
        LINTS.iter().position(|&lint| lint == code).map(|index| self.0[index])
    }

    pub fn set(&mut self, codes: &[Code], level: Level) {
        self.set_where(|lint| codes.contains(lint), level);
    }

    /// What `all=level` does.
    pub fn set_all(&mut self, level: Level) {
        self.set_where(|lint| !LEFT_OUT_OF_ALL.contains(lint), level);
    }

    fn set_where(&mut self, is_meant: impl Fn(&Code) -> bool, level: Level) {
        LINTS.iter().zip(&mut self.0).filter(|(lint, _)| is_meant(lint)).for_each(|(_, slot)| *slot = level);
    }

    pub fn enabled(&self) -> impl Iterator<Item = Code> {
        LINTS.iter().zip(self.0).filter(|(_, level)| *level != Level::Off).map(|(&lint, _)| lint)
    }
}
