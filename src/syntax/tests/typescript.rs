//! TypeScript's declarations, in our tree.

use super::{assert_faults, assert_trees, assert_well_formed, faults, parse_as, samples};
use crate::syntax::{Grammar, ParseOptions};

#[test]
fn the_samples_parse() {
    for text in samples::TYPESCRIPT {
        let parsed = parse_as(Grammar::TypeScript, text);
        assert_eq!(faults(text, &parsed), "", "{text}");
        assert_well_formed(text, &parsed);
    }
}

#[test]
fn types_use_the_shared_nodes() {
    assert_trees(
        Grammar::Declarations,
        &[
            (
                "type T = {[k: string]: 1; [a.b]?: 2}",
                "(ObjectType INEXACT (Indexer .k String 1) (Field OPTIONAL (ComputedKey (Member a .b)) 2))",
            ),
            (
                "type T = {-readonly [K in A as B]-?: C}",
                "(ObjectType INEXACT (MappedMember CONTRAVARIANT|ALL (TypeParam =K A) B C))",
            ),
            (
                "type T = [A?, ...B]; type U = [a?: A, ...b: B]",
                "(TupleType (TupleElement OPTIONAL A) (Spread B)) (TupleType (TupleElement OPTIONAL .a A) (Spread B))",
            ),
            (
                "type T = import('a').B.C<-1, -2n>",
                "(TypeReference (Member (Member (ImportType \"a\") .B) .C) (TypeArguments -1 -2n))",
            ),
            (
                "type T = (this: A, b?: B, ...c: C) => asserts b",
                "(FunctionType (Signature A (Param OPTIONAL .b B) (Param REST .c C) (TypeGuard ASSERTS .b)))",
            ),
            ("type T = `a${B}`", "(Template \"a\" \"\" B)"),
        ],
    );
}

#[test]
fn everything_in_a_declaration_file_is_ambient() {
    assert_trees(
        Grammar::Declarations,
        &[
            (
                "export function f(a?: A): B",
                "(ExportDeclaration (Function DECLARATION|DECLARE =f (Signature (Param OPTIONAL .a A) B)))",
            ),
            (
                "export class A { private b; readonly c: C }",
                "(ExportDeclaration (Class DECLARATION|DECLARE|EXACT =A (Field COVARIANT .c C)))",
            ),
            (
                "declare namespace a.b { const c: C }",
                "(Namespace DECLARE =a (ExportDeclaration (Namespace DECLARE =b (Variables DECLARE|CONST (Declarator =c C)))))",
            ),
            (
                "declare global {} declare module 'a';",
                "(Namespace DECLARE) (Namespace DECLARE \"a\" (ExportAssignment DECLARE Any))",
            ),
            ("import a = require('b'); export = a", "(ImportAlias =a (ImportType \"b\")) (ExportAssignment a)"),
        ],
    );
}

#[test]
fn angle_brackets_depend_on_the_extension() {
    assert_trees(Grammar::TypeScript, &[("<A>b", "(Cast b A)")]);
    assert_trees(Grammar::Tsx, &[("<A<B>>c</A>", "(JsxElement A (TypeArguments B) \"c\")")]);
}

#[test]
fn a_broken_file_gives_one_error() {
    let options = ParseOptions { grammar: Grammar::Declarations, ..ParseOptions::default() };
    assert_faults(&options, &[("type A = ;", "parse: ;")]);
}
