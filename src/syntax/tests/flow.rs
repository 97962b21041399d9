//! The trees and errors of the Flow dialect, and of JSON.

use super::{assert_faults, assert_trees, assert_well_formed, faults, parse_as, samples};
use crate::syntax::{Grammar, ParseOptions};

fn assert_flow(cases: &[(&str, &str)]) {
    assert_trees(Grammar::Flow, cases);
}

#[test]
fn the_samples_parse() {
    for text in samples::FLOW {
        let parsed = parse_as(Grammar::Flow, text);
        assert_eq!(faults(text, &parsed), "", "{text}");
        assert_well_formed(text, &parsed);
    }
}

#[test]
fn type_operators_bind_in_order() {
    assert_flow(&[
        ("type T = | ?A[] & B | C", "(UnionType (IntersectionType (MaybeType (ArrayType A)) B) C)"),
        ("type T = ?() => A | B", "(MaybeType (FunctionType (Signature (UnionType A B))))"),
        ("type T = A | B => C", "(UnionType A (FunctionType (Signature (Param B) C)))"),
        (
            "type T = keyof A?.['b']['c']",
            "(KeyofType (IndexedType IN_CHAIN (IndexedType OPTIONAL|IN_CHAIN A \"b\") \"c\"))",
        ),
        (
            "type T = A<B<<U>() => U>>",
            "(TypeReference A (TypeArguments (TypeReference B (TypeArguments (FunctionType (Signature (TypeParam =U) U))))))",
        ),
        (
            "type T = A extends infer U extends B ? U : empty",
            "(ConditionalType A (InferType (TypeParam =U B)) U Never)",
        ),
    ]);
}

#[test]
fn object_types_keep_exactness_and_variance() {
    assert_flow(&[
        ("type T = {||}", "(ObjectType EXACT)"),
        ("type T = {|a: A | B|}", "(ObjectType EXACT (Field .a (UnionType A B)))"),
        (
            "type T = {readonly a: 1, -b?: 2, readonly: 3, ...}",
            "(ObjectType INEXACT (Field COVARIANT .a 1) (Field OPTIONAL|CONTRAVARIANT .b 2) (Field .readonly 3))",
        ),
        (
            "type T = {[K]: V, [a.b](): void}",
            "(ObjectType (Indexer K V) (Method (ComputedKey (Member a .b)) (Function METHOD (Signature Void))))",
        ),
        (
            "declare class A { static: 1, static (): 2, proto b: 3 }",
            "(Class DECLARATION|DECLARE =A (Field .static 1) (CallSignature STATIC (Signature 2)) (Field METHOD .b 3))",
        ),
    ]);
}

#[test]
fn ambiguous_expressions_are_read_as_flow_reads_them() {
    assert_flow(&[
        ("(a: T)", "(Cast a T)"),
        ("f<T>(a); f < a > b", "(Call f (TypeArguments T) a) (Binary (Binary f a) b)"),
        ("(a): (B) => c", "(Function ARROW|RETURNS_VALUE (Signature (Param =a) B) c)"),
        ("a ? (b) : c => d", "(Conditional a b (Function ARROW|RETURNS_VALUE (Signature (Param =c)) d))"),
        ("a ? (b): C => d : e", "(Conditional a (Function ARROW|RETURNS_VALUE (Signature (Param =b) C) d) e)"),
        (
            "<T>(a) => {}; <T>(a)</T>",
            "(Function ARROW (Signature (TypeParam =T) (Param =a)) (Block)) (JsxElement T \"(a)\")",
        ),
        ("match(a); match (a) { _ => {} }", "(Call match a) (Match DECLARATION a (MatchArm (MatchWildcard) (Block)))"),
        ("type\nA; hook\nb; declare(c)", "type A hook b (Call declare c)"),
        (
            "import {type as, type as b, type as as c} from 'd'",
            "(Import (ImportSpecifier TYPE .as =as) (ImportSpecifier .type =b) (ImportSpecifier TYPE .as =c) \"d\")",
        ),
    ]);
}

#[test]
fn comment_types_are_code() {
    assert_flow(&[(
        "let a /*: T */ = 1; /*:: type U = V; */ /* flow-include type W = X; */",
        "(Variables LET (Declarator =a T 1)) V X",
    )]);
    assert_trees(Grammar::Standard, &[("let a /*: T */", "(Variables LET (Declarator =a))")]);
}

#[test]
fn a_component_names_its_props_apart_from_its_bindings() {
    assert_flow(&[(
        "component A(b: B, 'c-d' as e: E) renders? F {}",
        "(Function DECLARATION|COMPONENT =A (Signature (Param .b =b B) (Param \"c-d\" =e E) (RendersType OPTIONAL F)) (Block))",
    )]);
}

#[test]
fn jsx_text_loses_the_whitespace_around_line_breaks() {
    assert_flow(&[("<a>\n  b &amp;\n  c {d} {}\n</a>", "(JsxElement \"a\" \"b & c \" d \" \")")]);
}

#[test]
fn only_ambient_declarations_may_lack_bodies() {
    let text = "export function f(a: A): B; export const c: C;";
    assert_faults(&ParseOptions { ambient: true, ..ParseOptions::default() }, &[(text, "")]);
    assert_faults(&ParseOptions::default(), &[(text, "parse: ;")]);
}

#[test]
fn early_errors_are_syntax_errors() {
    assert_faults(
        &ParseOptions::default(),
        &[
            ("return 1", "parse: return"),
            ("while (a) { () => { break; } }", "parse: break"),
            ("a: { continue b; }", "parse: b"),
            ("const a;", "parse: a"),
            ("f() = 1", "parse: f()"),
            ("x = {a = 1}", "parse: a = 1"),
            ("a ?? b || c", "parse: ??"),
            ("function f(a, {a}) {}", "parse: a"),
            ("function f() { await g(); }", "parse: await"),
            ("'use strict'; 017", "parse: 017"),
            ("function f({a}?: A) {}", "parse: ?"),
            ("1.5n", "parse: 1.5n"),
            ("class A { m() { this.#b } }", "parse: #b"),
            ("class A { static prototype: T }", "parse: prototype"),
            ("export const a = 1; export {b as a}", "parse: a"),
            ("<a></b>", "parse: </b"),
            ("type T = {| a: 1, ... |}", "parse: ..."),
        ],
    );
}

#[test]
fn enums_keep_their_rules() {
    assert_faults(
        &ParseOptions::default(),
        &[
            ("enum E {a}", "invalid-enum-member-name: a"),
            ("enum E {A, A}", "invalid-enum: A"),
            ("enum E {A = 1, B = 0x1}", "duplicate-enum-init: 0x1"),
            ("enum E {A = 1, B = 'b'}", "invalid-enum: E"),
            ("enum E of number {A}", "invalid-enum: A"),
            ("enum E {A = 'a', B, C}", "invalid-enum: A"),
            ("enum E {A = 1 + 1}", "parse: +"),
        ],
    );
}

#[test]
fn syntax_that_is_off_is_read_and_reported() {
    let options =
        ParseOptions { enums: false, component_syntax: false, pattern_matching: false, ..ParseOptions::default() };
    assert_faults(
        &options,
        &[
            ("enum E {}", "unsupported-syntax: enum E {}"),
            ("component A() {}", "unsupported-syntax: component A() {}"),
            ("match (a) {}", "unsupported-syntax: match (a) {}"),
            ("a!.b; type T = new () => A", "unsupported-syntax: a!; unsupported-syntax: new () => A"),
        ],
    );
}

#[test]
fn json_is_a_module_that_exports_its_value() {
    assert_trees(
        Grammar::Json,
        &[(r#"{"a": [-1.5, null, true]}"#, "(ExportAssignment (Object (Property \"a\" (Array -1.5 (Null) true))))")],
    );
    let options = ParseOptions { grammar: Grammar::Json, ..ParseOptions::default() };
    assert_faults(&options, &[("{a: 1}", "parse: a"), ("1 2", "parse: 2"), ("", "parse: ")]);
}
