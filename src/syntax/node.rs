//! The kinds of node. JavaScript, Flow and TypeScript share them wherever they mean the same.
//!
//! Parentheses leave no node. A name is an `Identifier` where it refers to a declaration (in a type too), a `Binding`
//! where it declares, and a `PropertyName` anywhere else.

use std::hash::{Hash, Hasher};

use super::{BinaryOp, Field, Float, List, LogicalOp, NodeId, Tree, UnaryOp};
use crate::source::Name;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Flags: u32 {
        /// A function or class that is a statement, `export default function () {}` included.
        const DECLARATION = 1 << 0;
        /// Ambient: written with `declare`, or inside something that is.
        const DECLARE = 1 << 1;
        const ARROW = 1 << 2;
        /// Also `for await`.
        const ASYNC = 1 << 3;
        /// Also `yield*`.
        const GENERATOR = 1 << 4;
        const HOOK = 1 << 5;
        const COMPONENT = 1 << 6;
        /// The function has an expression body, or a `return` with an argument.
        const RETURNS_VALUE = 1 << 7;
        const STATIC = 1 << 8;
        const GETTER = 1 << 9;
        const SETTER = 1 << 10;
        /// On a `Function`: it is the function of a `Method`. On a `Field`: Flow's `proto`.
        const METHOD = 1 << 11;
        const SHORTHAND = 1 << 12;
        /// `?` on a member or parameter, and the `?.` link of a chain.
        const OPTIONAL = 1 << 13;
        /// This link, or one before it in the same unparenthesised chain, is `?.`.
        const IN_CHAIN = 1 << 14;
        const REST = 1 << 15;
        /// `+`, `readonly` or `out`.
        const COVARIANT = 1 << 16;
        /// `-`, `writeonly` or `in`. On a mapped member, `-readonly`.
        const CONTRAVARIANT = 1 << 17;
        /// `{| |}`. On a class that TypeScript declares: it has private members, so only its own instances are of its type.
        const EXACT = 1 << 18;
        /// A trailing `...` in an object type, tuple type, enum or match pattern.
        const INEXACT = 1 << 19;
        /// Neither this nor `CONST` means `var`.
        const LET = 1 << 20;
        const CONST = 1 << 21;
        /// `import type`, `export type`.
        const TYPE = 1 << 22;
        /// `import typeof`.
        const TYPEOF = 1 << 23;
        const IMPLEMENTS = 1 << 24;
        const MIXINS = 1 << 25;
        /// A construct signature or constructor type.
        const CONSTRUCT = 1 << 26;
        const ABSTRACT = 1 << 27;
        /// `implies x is T`.
        const IMPLIES = 1 << 28;
        /// `asserts x`.
        const ASSERTS = 1 << 29;
        /// `-?` on a mapped member, and `renders*`.
        const ALL = 1 << 30;
        /// A constructor parameter that declares a field too.
        const PARAMETER_PROPERTY = 1 << 31;
    }
}

/// A type that is one word. `mixed` is `Unknown`, `empty` is `Never` and `bool` is `Boolean`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Keyword {
    Any,
    Unknown,
    Never,
    Void,
    Undefined,
    Null,
    Boolean,
    Number,
    BigInt,
    String,
    Symbol,
    UniqueSymbol,
    Object,
    This,
    Existential,
}

macro_rules! nodes {
    ($($(#[$doc:meta])* $kind:ident $({ $($field:ident: $field_type:ty),* })?,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Node { $($(#[$doc])* $kind $({ $($field: $field_type),* })?,)* }

        impl Node {
            pub(super) fn for_each_child(self, tree: &Tree, visit: &mut dyn FnMut(NodeId)) {
                match self {
                    $(Self::$kind $({ $($field),* })? => { $($($field.for_each_node(tree, visit);)*)? })*
                }
            }

            /// Hashes the node without its children or position, the same in every process.
            pub fn hash_shape(self, tree: &Tree, hasher: &mut impl Hasher) {
                std::mem::discriminant(&self).hash(hasher);
                match self {
                    $(Self::$kind $({ $($field),* })? => { $($($field.hash_shape(tree, hasher);)*)? })*
                }
            }
        }
    };
}

nodes! {
    Program { body: List },
    /// What a front end could not read, in any position.
    Invalid,

    Identifier { name: Name },
    Binding { name: Name },
    /// Flow's `@@iterator` keeps its `@@`.
    PropertyName { name: Name },
    /// The name keeps its `#`.
    PrivateName { name: Name },
    /// A key is this, a `PropertyName`, a `PrivateName`, a `String`, a `Number` or a `BigInt`.
    ComputedKey { expression: NodeId },

    // Literals stand in types too, where a number may be negative.
    Null,
    Boolean { value: bool },
    Number { value: Float },
    /// In decimal, without the `n`.
    BigInt { digits: Name },
    String { value: Name },
    RegExp,
    /// `texts` are `String`s, one more than `parts`. As a type, the parts are types.
    Template { texts: List, parts: List },

    This,
    Super,
    NewTarget,
    ImportMeta,
    Hole,
    /// In arrays, objects, arguments and JSX, and in object and tuple types.
    Spread { argument: NodeId },
    Array { elements: List },
    /// Of `Property`, `Method` and `Spread`.
    Object { members: List },
    /// Also in an `ObjectPattern` or `MatchObject`, where the value is a pattern.
    Property { key: NodeId, value: NodeId, flags: Flags },
    Unary { op: UnaryOp, argument: NodeId },
    Update { increment: bool, prefix: bool, target: NodeId },
    Binary { op: BinaryOp, left: NodeId, right: NodeId },
    Logical { op: LogicalOp, left: NodeId, right: NodeId },
    Assign { op: Option<BinaryOp>, target: NodeId, value: NodeId },
    LogicalAssign { op: LogicalOp, target: NodeId, value: NodeId },
    Conditional { test: NodeId, consequent: NodeId, alternate: NodeId },
    Sequence { expressions: List },
    /// `property` is a `PropertyName` or `PrivateName`. Also a qualified name in a type or a JSX tag.
    Member { object: NodeId, property: NodeId, flags: Flags },
    Index { object: NodeId, index: NodeId, flags: Flags },
    Call { callee: NodeId, type_args: Option<NodeId>, args: List, flags: Flags },
    New { callee: NodeId, type_args: Option<NodeId>, args: List },
    ImportCall { specifier: NodeId, options: Option<NodeId> },
    TaggedTemplate { tag: NodeId, type_args: Option<NodeId>, template: NodeId },
    Await { argument: NodeId },
    Yield { argument: Option<NodeId>, flags: Flags },
    /// `x as T`, `(x: T)` and `<T>x`.
    Cast { expression: NodeId, annotation: NodeId },
    AsConst { expression: NodeId },
    Satisfies { expression: NodeId, annotation: NodeId },
    NonNull { expression: NodeId },

    /// `tag` is a `String` for an intrinsic, an `Identifier`, `This` or `Member` otherwise, and absent for a fragment.
    /// Children are expressions, `Spread`s and `String`s; text that JSX drops and `{}` leave no node.
    JsxElement { tag: Option<NodeId>, type_args: Option<NodeId>, attributes: List, children: List },
    /// `name` is a `PropertyName`.
    JsxAttribute { name: NodeId, value: Option<NodeId> },

    // A pattern's leaves are `Binding`s in a declaration; `Identifier`s, `Member`s and `Index`es in an assignment.
    ObjectPattern { members: List },
    ArrayPattern { elements: List },
    DefaultPattern { target: NodeId, default: NodeId },
    RestPattern { target: NodeId },

    /// Every function, hook and component. Only `body` and what is below it are in the tree's body segment.
    /// The body is a `Block` or an expression, and absent when declared.
    /// `stated` is the type that a comment gives the whole function; its overloads are an `IntersectionType`.
    Function { name: Option<NodeId>, signature: NodeId, body: Option<NodeId>, stated: Option<NodeId>, flags: Flags },
    /// `this_param` is a type. `returns` is a type or a `TypeGuard`, and a component's is a `RendersType`.
    Signature { type_params: List, this_param: Option<NodeId>, params: List, returns: Option<NodeId> },
    /// Without a body to bind it in, a simple `pattern` is a `PropertyName`. `key` is a component's prop name.
    Param { key: Option<NodeId>, pattern: Option<NodeId>, annotation: Option<NodeId>, default: Option<NodeId>, flags: Flags },
    TypeParam { name: NodeId, bound: Option<NodeId>, default: Option<NodeId>, flags: Flags },
    TypeArguments { items: List },
    /// `subject` is a `PropertyName`, which may be `this`.
    TypeGuard { subject: NodeId, guarded: Option<NodeId>, flags: Flags },

    Class { name: Option<NodeId>, type_params: List, heritage: List, members: List, flags: Flags },
    /// Without a name it is an inline interface type.
    Interface { name: Option<NodeId>, type_params: List, heritage: List, members: List, flags: Flags },
    /// `extends`, unless flagged. `target` is an expression or a qualified name.
    Heritage { target: NodeId, type_args: Option<NodeId>, flags: Flags },
    // Members of classes, interfaces and object types.
    Field { key: NodeId, annotation: Option<NodeId>, value: Option<NodeId>, flags: Flags },
    /// Constructors and accessors too. `function` is a `Function`.
    Method { key: NodeId, function: NodeId, flags: Flags },
    /// Flow's `[K]: V` is always this, as only names tell a key type from a computed key. `label` is a `PropertyName`.
    Indexer { label: Option<NodeId>, key: NodeId, value: NodeId, flags: Flags },
    CallSignature { signature: NodeId, flags: Flags },
    InternalSlot { name: NodeId, value: NodeId, flags: Flags },
    /// `[K in keys as renamed]: value`. `param` is a `TypeParam` whose bound is the keys.
    MappedMember { param: NodeId, renamed: Option<NodeId>, value: NodeId, flags: Flags },
    StaticBlock { body: NodeId },

    KeywordType { keyword: Keyword },
    /// `name` is an `Identifier`, an `ImportType`, or a `Member` of either.
    TypeReference { name: NodeId, type_args: Option<NodeId> },
    TypeofType { name: NodeId, type_args: Option<NodeId> },
    ImportType { specifier: NodeId },
    MaybeType { inner: NodeId },
    UnionType { members: List },
    IntersectionType { members: List },
    ArrayType { element: NodeId },
    /// Of `TupleElement` and `Spread`.
    TupleType { elements: List, flags: Flags },
    TupleElement { label: Option<NodeId>, annotation: NodeId, flags: Flags },
    ObjectType { members: List, flags: Flags },
    /// Hook, component and constructor types too.
    FunctionType { signature: NodeId, flags: Flags },
    KeyofType { inner: NodeId },
    ReadonlyType { inner: NodeId },
    IndexedType { object: NodeId, index: NodeId, flags: Flags },
    ConditionalType { checked: NodeId, expected: NodeId, consequent: NodeId, alternate: NodeId },
    /// `param` is a `TypeParam`.
    InferType { param: NodeId },
    /// `renders?` is `OPTIONAL`.
    RendersType { inner: NodeId, flags: Flags },

    Empty,
    Block { body: List },
    ExpressionStatement { expression: NodeId },
    Variables { declarators: List, flags: Flags },
    Declarator { pattern: NodeId, annotation: Option<NodeId>, value: Option<NodeId> },
    If { test: NodeId, consequent: NodeId, alternate: Option<NodeId> },
    /// `init` is `Variables` or an expression.
    For { init: Option<NodeId>, test: Option<NodeId>, update: Option<NodeId>, body: NodeId },
    /// `target` is `Variables` or a pattern.
    ForIn { target: NodeId, source: NodeId, body: NodeId },
    ForOf { target: NodeId, source: NodeId, body: NodeId, flags: Flags },
    While { test: NodeId, body: NodeId },
    DoWhile { body: NodeId, test: NodeId },
    Switch { subject: NodeId, cases: List },
    Case { test: Option<NodeId>, body: List },
    Try { block: NodeId, handler: Option<NodeId>, finalizer: Option<NodeId> },
    Catch { pattern: Option<NodeId>, annotation: Option<NodeId>, body: NodeId },
    Return { argument: Option<NodeId> },
    Throw { argument: NodeId },
    Break { label: Option<NodeId> },
    Continue { label: Option<NodeId> },
    Labeled { label: NodeId, body: NodeId },
    With { object: NodeId, body: NodeId },

    TypeAlias { name: NodeId, type_params: List, aliased: NodeId },
    OpaqueType { name: NodeId, type_params: List, lower: Option<NodeId>, upper: Option<NodeId>, hidden: Option<NodeId> },
    /// `representation` is the `KeywordType` after `of`.
    Enum { name: NodeId, representation: Option<NodeId>, members: List, flags: Flags },
    EnumMember { name: NodeId, value: Option<NodeId> },
    /// `name` is a `Binding` for a namespace, a `String` for `declare module`, and absent for `declare global`.
    Namespace { name: Option<NodeId>, body: List, flags: Flags },

    Import { specifiers: List, source: NodeId },
    /// `imported` is a `PropertyName` (`default` for a default import), and absent for `* as`.
    /// It carries `TYPE` or `TYPEOF` wherever the keyword stood.
    ImportSpecifier { imported: Option<NodeId>, local: NodeId, flags: Flags },
    /// `import a = require("b")` has an `ImportType` as its target, and `import a = b.c` a qualified name.
    ImportAlias { local: NodeId, target: NodeId },
    /// `declare export` is this too, with `DECLARE` on the declaration.
    ExportDeclaration { declaration: NodeId },
    /// `value` is a declaration or an expression; with `DECLARE`, a declaration or a type.
    ExportDefault { value: NodeId, flags: Flags },
    ExportList { specifiers: List, source: Option<NodeId> },
    /// `local` is an `Identifier`, or a `PropertyName` when the list has a source.
    ExportSpecifier { local: NodeId, exported: NodeId, flags: Flags },
    ExportAll { exported: Option<NodeId>, source: NodeId, flags: Flags },
    /// `export = value`; with `DECLARE`, `declare module.exports: type`.
    ExportAssignment { value: NodeId, flags: Flags },

    /// The statement is flagged `DECLARATION`.
    Match { subject: NodeId, arms: List, flags: Flags },
    /// A pattern is one of the nodes below, a literal, or an `Identifier` or a `Member` or `Index` of one.
    MatchArm { pattern: NodeId, guard: Option<NodeId>, body: NodeId },
    MatchWildcard,
    /// `const name`, and `pattern as name`.
    MatchBinding { pattern: Option<NodeId>, name: NodeId, flags: Flags },
    MatchOr { alternatives: List },
    /// `rest` is a `MatchBinding`. With a `class` it is an instance pattern.
    MatchObject { class: Option<NodeId>, members: List, rest: Option<NodeId>, flags: Flags },
    MatchArray { elements: List, rest: Option<NodeId>, flags: Flags },
}

#[cfg(test)]
mod tests {
    #[test]
    fn nodes_stay_small() {
        assert_eq!(size_of::<super::Node>(), 24);
    }
}
