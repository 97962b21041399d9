//! Resolution, merging, providers, and the errors that scoping decides.

use super::{Fixture, assert_errors};
use crate::bind::{SymbolFlags, SymbolKind, reassigned_parameters};
use crate::source::Name;
use crate::syntax::Node;

#[track_caller]
fn assert_kind(source: &str, expected: SymbolKind) {
    let fixture = Fixture::new(source);
    assert_eq!(fixture.bindings.symbol(fixture.symbol("a")).kind, expected, "{source}");
}

#[track_caller]
fn assert_providers(source: &str, expected: &str) {
    let fixture = Fixture::new(source);
    let providers = fixture.bindings.providers(&fixture.tree, fixture.symbol("a"));
    let writes = providers.writes.iter().map(|&write| fixture.assigned(write));
    let shown: Vec<_> = writes.chain(providers.elements.iter().map(|&element| fixture.text(element))).collect();
    assert_eq!(shown.join(" "), expected, "{source}");
}

#[test]
fn names_resolve_to_the_nearest_declaration() {
    assert_kind("let a = 1; function f(a) { a }", SymbolKind::Param);
    assert_kind("let a = 1; function f() { { var a = 2 } a }", SymbolKind::Var);
    assert_kind("let a = 1; { const a = 2 } a", SymbolKind::Let);
    assert_kind("let a = 1; try {} catch (a) { a }", SymbolKind::CatchParam);
    assert_kind("let a = 1; (function a() { a })", SymbolKind::Function);
    assert_kind("let a = 1; (class a {}); a", SymbolKind::Let);
    assert_kind("let a = 1; match (0) { [const a] => { a } }", SymbolKind::Const);
    assert_kind("let a = 1; component C('b-c' as a: 1) { a }", SymbolKind::Param);
}

#[test]
fn types_and_values_are_apart_and_fall_back_on_each_other() {
    assert_kind("type a = 1; function f(a) { let b: a }", SymbolKind::Alias);
    assert_kind("const a = 1; { type a = 1; a }", SymbolKind::Const);
    assert_kind("const a = 1; let b: a", SymbolKind::Const);
    assert_kind("type a = 1; a", SymbolKind::Alias);
    assert_kind("declare namespace a { type T = 1 } { type a = 1; let b: a.T }", SymbolKind::Namespace);
}

#[test]
fn type_parameters_have_their_own_scopes() {
    assert_kind("type a = 1; type T = B extends Array<infer a> ? a : 0", SymbolKind::TypeParam);
    assert_kind("type a = 1; type T = B extends Array<infer a> ? 0 : a", SymbolKind::Alias);
    assert_kind("type a = 1; type T = {[a in keyof a]: 0}", SymbolKind::Alias);
    assert_kind("type a = 1; type T = {[a in K]: a}", SymbolKind::TypeParam);
    assert_kind("type a = 1; type T = [<a>() => 0, a]", SymbolKind::Alias);
    assert_errors("type T = infer U", &["invalid-infer infer U"]);
    assert_errors("type T<A: B = 1, B = A, C = C> = 1", &["reference-before-declaration C"]);
}

#[test]
fn declarations_of_one_meaning_merge() {
    for source in [
        "declare function a(): 1; declare function a(b: 1): 2",
        "declare function a(): 1; function a() {}",
        "interface a {} declare class a {}",
        "declare namespace a { type T = 1 } declare namespace a { declare var b: T }",
        "function a() {} declare namespace a { type T = 1 }",
        "function f(a) { var a }",
    ] {
        let fixture = Fixture::new(source);
        assert_eq!(fixture.bindings.symbol(fixture.symbol("a")).declarations.len(), 2, "{source}");
        assert_eq!(fixture.diagnostics, [], "{source}");
    }
    assert_kind("declare namespace n { type a = 1 } declare namespace n { type b = a }", SymbolKind::Alias);
}

#[test]
fn the_loser_of_two_declarations_is_reported() {
    for (source, loser) in [
        ("let a = 1; const a = 2", "const a"),
        ("let a = 1; function a() {}", "let a"),
        ("type a = 1; class a {}", "type a"),
        ("var a = 1; {var a = 2}", "{var a"),
        ("function f(a) { let a }", "let a"),
        ("{ let a; { var a } }", "var a"),
    ] {
        let ends: Vec<_> = Fixture::new(source).diagnostics.iter().map(|found| found.span.end as usize).collect();
        assert_eq!(ends, [source.find(loser).unwrap() + loser.len()], "{source}");
    }
    assert_errors("type a = 1; const a = 2; try {} catch (e) { var e = 1 }", &[]);
}

#[test]
fn some_names_cannot_be_assigned() {
    assert_errors(
        "import i from 'i'; const k = 1; enum E {} class C {} i = k = 0; [E] = []; C++; component P(p: 1) { p = 1 }",
        &["reassign-import i", "reassign-const k", "reassign-enum E", "cannot-reassign C", "reassign-const p"],
    );
    let strict = Fixture::new("function f(a, b) { a = b }");
    assert_eq!(strict.describe(&reassigned_parameters(&strict.tree, &strict.bindings)), ["reassign-const a"]);
}

#[test]
fn this_is_rejected_in_object_methods_and_components() {
    assert_errors("({ m() { () => this }, f: function () { this } })", &["object-this-reference this"]);
    assert_errors("component C() { this; class K { p = this } }", &["component-this-reference this"]);
}

#[test]
fn the_first_write_on_each_branch_provides() {
    assert_providers("let a = 1; a = 2", "1");
    assert_providers("let a; if (c) a = 1; else if (d) { a = 2; a = 3 } a = 4", "1 2");
    assert_providers("let a; switch (c) { case 0: a = 1; break; default: a = 2 }", "1 2");
    assert_providers("let a; c ? a = 1 : a = 2", "1");
    assert_providers("let a = null; a = null; a = 1; a = 2", "null 1");
    assert_providers("let a; a = 1; a = null", "1");
    assert_providers("let a; () => { a = 1 }; a = 2", "2");
    assert_providers("let a; function f<T>() { a = 1 } () => { a = 2 }", "2");
    assert_providers("const a = []; a.push(1, 2); if (c) a.push(3); else a[0] = 4; a.push(5)", "[] 3 4");
}

#[test]
fn a_variable_that_is_read_needs_a_provider() {
    assert_errors("let a, unused; a", &["invalid-declaration a"]);
    assert_errors("let a = null; const b = null; a, b", &["invalid-declaration a"]);
    assert_errors("let a; function f<T>(t: T) { a = t } a", &["invalid-declaration a"]);
    assert_errors("let a: void; a; for (let b of a) b", &[]);
}

#[test]
fn flags_tell_who_assigns() {
    let fixture = Fixture::new("let a = 1, b = 1, c = 1; b = 2; () => { c = a }");
    let interesting = SymbolFlags::REASSIGNED | SymbolFlags::ASSIGNED_BY_CLOSURE | SymbolFlags::CAPTURED;
    let flags = ["a", "b", "c"].map(|name| fixture.bindings.symbol(fixture.symbol(name)).flags & interesting);
    assert_eq!(flags, [SymbolFlags::CAPTURED, SymbolFlags::REASSIGNED, interesting]);
}

#[test]
fn a_name_can_be_looked_up_where_it_is_not_written() {
    let fixture = Fixture::new("const a = 1; +0; (function f(b) { const a = 2; +0 })");
    let lookup = |node, name| fixture.bindings.lookup_at(node, Name::new(name));
    let [outside, inside] = fixture.marked()[..] else { panic!("two marks") };
    assert_eq!(lookup(outside, "a"), fixture.bindings.value_in(fixture.tree.root, Name::new("a")));
    assert_eq!(lookup(outside, "f"), None);
    assert_eq!(
        ["a", "b", "f"].map(|name| lookup(inside, name)),
        ["a", "b", "f"].map(|name| Some(fixture.symbol(name)))
    );
}

#[test]
fn the_outline_does_not_depend_on_bodies() {
    let short = Fixture::new("function f(p) {} let a; function g(q) {}");
    let mut long = Fixture::new("function f(p) { let b; a = (c) => b } let a; function g(q) {}");
    assert_eq!(short.symbol("q"), long.symbol("q"));
    let (a, q) = (long.symbol("a"), long.symbol("q"));
    let signature = long.nodes(|node| matches!(node, Node::Signature { .. })).pop().unwrap();
    long.bindings.drop_bodies();
    assert_eq!(long.bindings.symbols_in(long.tree.root), short.bindings.symbols_in(short.tree.root));
    assert_eq!(long.bindings.writes(a), []);
    assert_eq!(long.bindings.lookup_at(signature, Name::new("q")), Some(q));
}
