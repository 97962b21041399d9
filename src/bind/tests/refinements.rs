//! What tests make known, and what undoes it.

use super::{assert_inferred_reads, assert_reads};

#[test]
fn each_kind_of_test_refines_both_branches() {
    assert_reads("if (!x) +x; else +x; +x", "x[!truthy], x[truthy], x");
    assert_reads("x != null ? +x : 0; null === x && +x; x !== void 0 || +x", "x[!nullish], x[null], x[undefined]");
    assert_reads("if ('string' == typeof x) +x", "x[typeof string]");
    assert_reads(
        "x instanceof Map && +x; Array.isArray(x) && +x; 'k' in x && +x",
        "x[instanceof Map], x[isarray], x[has k]",
    );
    assert_reads("if (x === y) +x, +y", "x[is y], y[is x]");
    assert_reads("if (x.is(y)) +x, +y", "x[x.is(y)], y[x.is(y)]");
    assert_reads("if ((c, x = y)) +x", "=y[truthy]");
}

#[test]
fn branches_that_only_test_rejoin_as_the_original() {
    assert_reads("if (x != null && x.a && (y || x.b > 1)) {} +x, +y, +x.a", "x, y, -");
    assert_reads("switch (x) { case 1: case 2: break; case 3: default: c } +x", "x");
    assert_reads("if (x === 1) {} else if (x === 2) {} else return; +x", "(x[is 1] | x[!is 1][is 2])");
    assert_reads("if (x == null) x = 0; +x", "(=0 | =x[!nullish])");
    assert_reads("x ??= 1; +x; o.p ||= 2; +o.p", "(=1 | =x[!nullish]), (=2 | o.p[truthy])");
}

#[test]
fn a_test_of_a_property_refines_its_path_and_its_object() {
    assert_reads("if (o.tag === 'a') +o, +o['tag']", "o[.tag is 'a'], o.tag[is 'a']");
    assert_reads("if (this.a[0] && o[x]) +this.a[0], +o[x], +o[y]", "this.a[0][truthy], o[x][truthy], -");
    assert_reads("if (window.top) +window.top", "window.top[truthy]");
    assert_reads("if (c) o.p = 1; +o.p; o.p = 2; +o.p; delete o.p; +o.p", "-, =2, o.p[undefined]");
}

#[test]
fn optional_chains_refine_their_objects() {
    assert_reads("o?.f(+o); +o", "o[!nullish], o");
    assert_reads("if (o?.p) +o, +o.p; else +o.p", "o[!nullish][.p truthy], o?.p[truthy], -");
    assert_reads("if (o?.p === undefined) {} else +o", "o[!nullish][!.p undefined]");
    assert_reads("if (o?.p ?? false) +o.p", "o?.p[!nullish][truthy]");
    assert_reads("if (o?.p === y) +o", "(o[!nullish][.p is y] | o[nullish][?.p is y])");
    assert_reads("switch (o?.p) { case 1: +o }", "o[!nullish][.p is 1]");
}

#[test]
fn calls_and_writes_undo_paths() {
    for undoing in ["f()", "new F()", "await 0", "y.p = 0", "y[c] = 0", "delete y.p", "o = y"] {
        assert_reads(&format!("if (o.p) {{ {undoing}; +o.p }}"), "-");
    }
    for harmless in ["y.q = 0", "f`a`", "<F/>", "() => f()", "invariant(c)", "Array.isArray(y) && 0"] {
        assert_reads(&format!("if (o.p) {{ {harmless}; +o.p }}"), "o.p[truthy]");
    }
}

#[test]
fn calls_undo_only_variables_that_closures_assign() {
    assert_reads("() => { x = 0 }; y = 1; if (x) { +x; f(); +x, +y }", "=x[truthy], x, =1");
    assert_reads("y = 1; await 0; +y; yield; +y", "=1, y");
    assert_reads("let a; () => { a = 0 }; () => { a = 1 }; +a; f(); +a", "unset, (a | unset)");
    // The write that gives the variable its type does not count.
    assert_reads("let a; () => { a = 0 }; +a; f(); +a", "unset, unset");
}

#[test]
fn closures_keep_what_is_known_of_constants() {
    assert_reads("y = 1; if (x && y && o.p) () => [+x, +y, +o.p]", "x[truthy], y, -");
    assert_reads("if (!x) return; function hoisted() { +x } ({ m() { +x } })", "x, x[truthy]");
    assert_reads("() => +a; +a; var a = 1; +a", "a, unset, a");
    assert_reads("if (this) { () => +this; (function () { +this }) }", "this[truthy], -");
}

#[test]
fn a_condition_kept_in_a_constant_refines_while_its_subject_is_unchanged() {
    assert_reads("const ok = x != null; +x; if (ok) +x; else +x; +x", "x, x[!nullish], x[nullish], x");
    assert_reads("const a = !x, b = !a && y; if (b) () => [+x, +y]", "x[truthy], y[truthy]");
    assert_reads(
        "const ok = o.p != null; +o.p; if (ok) +o.p; if (ok) +o.p; f(); if (ok) +o.p",
        "-, o.p[!nullish], o.p[!nullish], -",
    );
    assert_reads("const ok = x != null; if (ok) +x; x = y; if (ok) +x", "=x[!nullish], =y");
    assert_reads("() => { x = 0 }; f(); const ok = x != null; if (ok) +x; f(); if (ok) +x", "x[!nullish], x");
    assert_reads("const ok = x != null; while (c) { if (ok) +x; x = y }", "x");
    assert_reads("if (c) { var ok = x != null } if (!ok) +x", "x");
    assert_reads("const ok = o.p != null; if (ok && o.t === 1) +o['p']", "o['p'][!nullish]");
    assert_reads("let ok = x != null; ok = true; if (ok) +x", "x");
}

#[test]
fn a_destructured_tag_narrows_its_siblings_and_its_source() {
    assert_reads("const {t, d} = o; if (t === 1) +t, +d, +o; +d", "t[is 1], d of {t, d}[.t is 1], o[.t is 1], d");
    assert_reads("([e, v]) => e ? 0 : v > 0 && +v", "v of [e, v][!.0 truthy]");
    assert_reads("const t = o.t; switch (t) { case 1: +o }", "o[.t is 1]");
    assert_reads("let {t, d} = o; t = 1; if (t === 1) +d", "d");
    assert_reads("const {t = 1, d} = o; if (t === 1) +d", "d");
}

#[test]
fn infer_mode_leaves_calls_and_loops_to_the_solver() {
    assert_inferred_reads("() => { x = 0 }; if (x) { f(); +x }", "=x[truthy] after f()");
    assert_inferred_reads("let a = 1; while (c) { +a; a = [a] }", "loop(=1, =[a])");
    assert_inferred_reads("let a; while (true) { a = 1; break } +a", "=1");
    assert_inferred_reads("if (o.p) { f(); y.p = 0; +o.p; o.p = 1; +o.p }", "o.p[truthy], =1");
    assert_inferred_reads("if (!o.p) { o.load(); +o.p } o.q = null; o.load(); +o.q", "-, -");
}
