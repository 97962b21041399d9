//! The kinds of token. Every word that the grammar mentions has a kind, so the parser never compares text.

use crate::source::{Name, Span};

macro_rules! kinds {
    (
        contextual { $($contextual:ident = $contextual_text:literal,)* }
        reserved { $($reserved:ident = $reserved_text:literal,)* }
        other { $($other:ident = $other_text:literal,)* }
    ) => {
        /// In order: identifiers, words that are keywords only in places, reserved words, and the rest.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Kind { Identifier, $($contextual,)* $($reserved,)* $($other,)* }

        impl Kind {
            pub fn of_word(word: &str) -> Self {
                match word {
                    $($contextual_text => Self::$contextual,)*
                    $($reserved_text => Self::$reserved,)*
                    _ => Self::Identifier,
                }
            }

            pub fn text(self) -> &'static str {
                match self {
                    Self::Identifier => "name",
                    $(Self::$contextual => $contextual_text,)*
                    $(Self::$reserved => $reserved_text,)*
                    $(Self::$other => $other_text,)*
                }
            }
        }
    };
}

kinds! {
    contextual {
        Abstract = "abstract", Accessor = "accessor", Any = "any", As = "as", Assert = "assert", Asserts = "asserts",
        Async = "async", Await = "await", BigInt = "bigint", Bool = "bool", Boolean = "boolean", Checks = "checks",
        Component = "component", Declare = "declare", Empty = "empty", From = "from", Get = "get", Global = "global",
        Hook = "hook", Implements = "implements", Implies = "implies", Infer = "infer", Interface = "interface",
        Is = "is", Keyof = "keyof", Let = "let", Match = "match", Mixed = "mixed", Mixins = "mixins",
        Module = "module", Namespace = "namespace", Never = "never", Number = "number", Of = "of", Opaque = "opaque",
        Out = "out", Override = "override", Private = "private", Protected = "protected", Proto = "proto",
        Public = "public", Readonly = "readonly", Record = "record", Renders = "renders", Require = "require",
        Satisfies = "satisfies", Set = "set", Static = "static", String = "string", Symbol = "symbol", Type = "type",
        Undefined = "undefined", Underscore = "_", Unique = "unique", Unknown = "unknown", Using = "using",
        Writeonly = "writeonly", Yield = "yield",
    }
    reserved {
        Break = "break", Case = "case", Catch = "catch", Class = "class", Const = "const", Continue = "continue",
        Debugger = "debugger", Default = "default", Delete = "delete", Do = "do", Else = "else", Enum = "enum",
        Export = "export", Extends = "extends", False = "false", Finally = "finally", For = "for",
        Function = "function", If = "if", Import = "import", In = "in", Instanceof = "instanceof", New = "new",
        Null = "null", Return = "return", Super = "super", Switch = "switch", This = "this", Throw = "throw",
        True = "true", Try = "try", Typeof = "typeof", Var = "var", Void = "void", While = "while", With = "with",
    }
    other {
        End = "end of the file", Invalid = "invalid text", PrivateName = "private name", StringLiteral = "string",
        NumberLiteral = "number", BigIntLiteral = "bigint", Backtick = "`",
        OpenParen = "(", CloseParen = ")", OpenBracket = "[", CloseBracket = "]", OpenBrace = "{", CloseBrace = "}",
        Dot = ".", Ellipsis = "...", Semicolon = ";", Comma = ",", Colon = ":", Arrow = "=>", At = "@",
        Question = "?", QuestionDot = "?.", Bang = "!", Tilde = "~", PlusPlus = "++", MinusMinus = "--",
        Less = "<", LessEqual = "<=", Greater = ">", GreaterEqual = ">=",
        EqualEqual = "==", BangEqual = "!=", EqualEqualEqual = "===", BangEqualEqual = "!==",
        Plus = "+", Minus = "-", Star = "*", Slash = "/", Percent = "%", StarStar = "**",
        ShiftLeft = "<<", ShiftRight = ">>", UnsignedShiftRight = ">>>", Ampersand = "&", Bar = "|", Caret = "^",
        AmpersandAmpersand = "&&", BarBar = "||", QuestionQuestion = "??",
        Equal = "=", PlusEqual = "+=", MinusEqual = "-=", StarEqual = "*=", SlashEqual = "/=", PercentEqual = "%=",
        StarStarEqual = "**=", ShiftLeftEqual = "<<=", ShiftRightEqual = ">>=", UnsignedShiftRightEqual = ">>>=",
        AmpersandEqual = "&=", BarEqual = "|=", CaretEqual = "^=",
        AmpersandAmpersandEqual = "&&=", BarBarEqual = "||=", QuestionQuestionEqual = "??=",
    }
}

impl Kind {
    /// Whether it can name a variable.
    #[inline]
    pub fn is_identifier(self) -> bool {
        self < Self::Break
    }

    /// Whether it can name a property.
    #[inline]
    pub fn is_word(self) -> bool {
        self < Self::End
    }

    #[inline]
    pub fn is_assignment(self) -> bool {
        self >= Self::Equal
    }

    pub fn starts_key(self) -> bool {
        self.is_word()
            || matches!(
                self,
                Self::StringLiteral
                    | Self::NumberLiteral
                    | Self::BigIntLiteral
                    | Self::PrivateName
                    | Self::OpenBracket
                    | Self::At
            )
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub after_newline: bool,
    pub start: u32,
    pub end: u32,
    /// The text of a word or private name.
    pub name: Name,
}

impl Token {
    #[inline]
    pub fn span(self) -> Span {
        Span::new(self.start, self.end)
    }
}
