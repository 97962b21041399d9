//! Loops, jumps, `try`, `switch` and `match`, and how control leaves a function.

use std::fmt::Write;

use super::{Fixture, assert_errors, assert_reads};
use crate::bind::Invalidation;
use crate::syntax::Node;

#[test]
fn loops_forget_what_they_change() {
    assert_reads("x = y = 1; while (c) { +x, +y; x = 2 } +x", "x, =1, x");
    assert_reads("x = 1; while (c) { +x; if (y) { x = 2; break } } +x", "=1, (=1 | =2)");
    assert_reads("let a; for (;;) { +a; a = 1 }", "(a | unset)");
    assert_reads("do { x = 1 } while (c); +x", "=1");
    assert_reads("while (x == null) x = f(); +x", "x[!nullish]");
    assert_reads("if (o.p) { for (const a of y) { +o.p; o = a } }", "-");
    assert_reads("if (o.p) { while (c) { +o.p; f() } +o.p }", "o.p[truthy], -");
    assert_reads("x = 1; a: for (;;) { +x; for (;;) { x = 2; continue a } return }", "x");
}

#[test]
fn jumps_carry_their_states() {
    assert_reads("a: { x = 1; if (c) break a; x = 2 } +x", "(=2 | =1)");
    assert_reads("invariant(x, 'needed'); +x; invariant(false); +x", "x[truthy], unreachable");
    assert_reads("x = 1; try { x = 2 } catch { +x; return } +x", "(=1 | =2), =2");
    assert_reads("x = 1; try { x = 2 } finally { +x; y = 3 } +x, +y", "(=1 | =2), =2, =3");
    assert_reads("a: { try { break a } finally { x = 1 } } +x", "=1");
}

#[test]
fn cases_and_arms_refine_their_subject() {
    assert_reads("switch (x) { default: +x; case 1: +x }", "x[!is 1], x");
    assert_reads("switch (typeof x) { case 'string': +x }", "x[typeof string]");
    assert_reads("switch (true) { case !x: break; case !y: +x, +y }", "x[truthy], y[!truthy]");
    assert_reads("match (x) { 1 if (y) => { +x, +y } 2 => { +x } }", "x[matches 1], y[truthy], x[matches 2]");
    let fixture = Fixture::new("(x) => { switch (x.t) { case 1: case 2: } match (x) { 1 => {} 2 if (c) => {} } }");
    let heads = fixture.nodes(|node| matches!(node, Node::Switch { .. } | Node::Match { .. } | Node::MatchArm { .. }));
    let remaining: Vec<_> = heads.iter().map(|&node| fixture.show(fixture.values.remaining(node).unwrap())).collect();
    assert_eq!(remaining, ["x.t[!is 1][!is 2]", "x[!matches 1]", "x", "x[!matches 1]"]);
}

#[test]
fn running_off_the_end_may_depend_on_switches() {
    let switches = |body: &str| {
        let fixture = Fixture::new(&format!("function f() {{ {body} }}"));
        let function = fixture.nodes(|node| matches!(node, Node::Function { .. }))[0];
        fixture.values.falls_through(function).map(<[_]>::len)
    };
    assert_eq!(switches("if (c) return 1; else throw 2"), None);
    assert_eq!(switches("if (c) return 1"), Some(0));
    assert_eq!(switches("switch (c) { case 1: return 1; case 2: break }"), Some(0));
    assert_eq!(switches("if (c) switch (c) { case 1: return 1 } else switch (d) { case 1: throw 1 }"), Some(2));
}

#[test]
fn a_function_owns_its_returns_and_yields() {
    let fixture = Fixture::new("function* f() { yield 1; () => { return 2 }; return 3 }");
    let function = fixture.nodes(|node| matches!(node, Node::Function { .. }))[0];
    let exits = [fixture.values.yields(function), fixture.values.returns(function)].concat();
    assert_eq!(exits.iter().map(|&exit| fixture.text(exit)).collect::<Vec<_>>(), ["yield 1", "return 3"]);
}

#[test]
fn a_returned_test_tells_of_the_guarded_parameter() {
    let fixture = Fixture::new("(a) => a != null; function f(a, b): b is T { if (b) return true; return a }");
    let outcomes = fixture.nodes(|_| true).into_iter().filter_map(|node| fixture.values.guard_outcomes(node));
    let shown: Vec<_> = outcomes.map(|(yes, no)| format!("{} / {}", fixture.show(yes), fixture.show(no))).collect();
    assert_eq!(shown, ["a[!nullish] / a[nullish]", "b[truthy] / unreachable", "b[!truthy] / b[!truthy]"]);
}

#[test]
fn calls_that_may_be_skipped_or_repeated_are_conditional() {
    let fixture = Fixture::new(
        "() => { a(); c && b(); if (d()) throw 0; while (c) e(); try { f(); g() } catch {} h(); if (c) return; i() }",
    );
    let calls = fixture.nodes(|node| matches!(node, Node::Call { .. }));
    let always = calls.into_iter().filter(|&call| fixture.values.is_unconditional(call));
    assert_eq!(always.map(|call| fixture.text(call)).collect::<String>(), "a()d()f()h()");
}

#[test]
fn each_unreachable_statement_is_reported_once() {
    assert_errors(
        "() => { return; function f() {} var a, b = 1; if (c) { d } }",
        &["unreachable-code 1", "unreachable-code if (c) { d }"],
    );
    assert_errors("while (true) {} a; try { throw 0 } catch {} b", &[]);
    assert_errors("while (c) { switch (c) { case 1: continue; break } if (c) throw 0; else break; a }", &[]);
}

#[test]
fn a_name_cannot_be_used_before_its_declaration() {
    let early = ["reference-before-declaration a"];
    assert_errors("a; () => a; const a = 1", &early);
    assert_errors("let a = a", &early);
    assert_errors("export {a}; const a = 1", &early);
    assert_errors("for (const a of a);", &early);
    assert_errors("switch (c) { case 0: let a = 1; case 1: a }", &early);
    assert_errors("type T = typeof a; let b: typeof a = 1; class a {}", &early);
    assert_errors("a, b, f; var a = 1; declare const b: 1; function f() {}", &[]);
    assert_errors(
        "class A extends B { constructor() { this; super(); this } }",
        &["reference-before-declaration this"],
    );
}

#[test]
fn long_chains_of_branches_make_a_linear_graph() {
    const BRANCHES: usize = 2000;
    let mut source = String::from("function f(x, y) {");
    (0..BRANCHES).for_each(|case| write!(source, "if (x.t === {case}) y = {case}; else ").unwrap());
    source.push_str("{} +x }");
    let traced = std::thread::Builder::new().stack_size(64 << 20).spawn(move || Fixture::new(&source));
    let fixture = traced.unwrap().join().unwrap();
    assert_eq!(fixture.reads(), "x");
    assert!(fixture.values.value_count() < 8 * BRANCHES, "{}", fixture.values.value_count());
}

#[test]
fn every_node_of_a_damaged_program_gets_a_parent() {
    let source = "import a, {type b} from 'c'; class D<T = a> extends a { #e = 1; f({g = 1, ...h}: T) { \
                  l: for (var i of g) try { switch (h?.[i]) { case 1: continue l; \
                  default: [g, h.j] = match (i) { {const k} => k } } } finally { return <a {...g}/> } } } \
                  declare namespace m { type N = {[O in b]: O extends infer P ? P : 0} }";
    for (cut, _) in source.char_indices() {
        for damaged in [source[..cut].to_owned(), format!("{}{}", &source[..cut], &source[cut + 1..])] {
            for invalidation in [Invalidation::Syntactic, Invalidation::ByEffect] {
                let fixture = Fixture::recovered(&damaged, invalidation);
                for node in fixture.nodes(|_| true) {
                    fixture.tree.for_each_child(node, |child| {
                        assert_eq!(fixture.bindings.parent(child), Some(node), "{damaged}");
                    });
                }
            }
        }
    }
}
