//! Generated code works below the limits, and stops with one diagnostic past them.

use super::{children, on_worker_stack, parse_as};
use crate::diagnostic::Code;
use crate::syntax::{Grammar, MAX_DEPTH, MAX_NESTING};

const SCRIPTS: &[Grammar] = &[Grammar::Flow, Grammar::Standard, Grammar::Tsx];
const TYPED: &[Grammar] = &[Grammar::Flow, Grammar::Declarations];

/// A prefix, what opens a level, the innermost text, and what closes a level.
type Shape = (&'static [Grammar], &'static str, &'static str, &'static str, &'static str);

const NESTED: &[Shape] = &[
    (SCRIPTS, "", "(", "1", ")"),
    (SCRIPTS, "", "[", "", "]"),
    (SCRIPTS, "", "{", "", "}"),
    (SCRIPTS, "x = ", "{a:", "1", "}"),
    (SCRIPTS, "", "f(')',", "1", ")"),
    (SCRIPTS, "", "!", "a", ""),
    (SCRIPTS, "", "new ", "A", ""),
    (SCRIPTS, "", "a => ", "1", ""),
    (SCRIPTS, "", "`${", "1", "}`"),
    (SCRIPTS, "", "<a>'", "", "</a>"),
    (SCRIPTS, "", "if (a) {", "", "}"),
    (SCRIPTS, "", "function f() {", "", "}"),
    (SCRIPTS, "var [z] = 1, ", "[", "a", "]"),
    (TYPED, "type T = ", "A<", "B", ">"),
    (TYPED, "type T = ", "{a:", "B", "}"),
    (TYPED, "type T = ", "() => ", "B", ""),
    (TYPED, "type T = ", "keyof ", "B", ""),
    (&[Grammar::Json], "", "[", "", "]"),
];

const CHAINS: &[Shape] = &[
    (SCRIPTS, "", "", "a", " + a"),
    (SCRIPTS, "", "", "a", ".b"),
    (SCRIPTS, "", "", "a", "(b)"),
    (&[Grammar::Flow, Grammar::Standard], "", "if (a) b; else ", "c", ""),
    (SCRIPTS, "", "a ? b : ", "c", ""),
    (SCRIPTS, "", "a = ", "b", ""),
    (TYPED, "type T = ", "", "A", "[]"),
];

fn assert_codes(shapes: &'static [Shape], count: u32, expected: &'static [Code]) {
    on_worker_stack(move || {
        for &(grammars, prefix, open, middle, close) in shapes {
            let value = if prefix.starts_with("var") { " = b" } else { "" };
            let text = [prefix, &open.repeat(count as usize), middle, &close.repeat(count as usize), value].concat();
            for &grammar in grammars {
                let parsed = parse_as(grammar, &text);
                let codes: Vec<Code> = parsed.diagnostics.iter().map(|diagnostic| diagnostic.code).collect();
                let context = format!("{count} of `{open}{close}` as {grammar:?}: {:?}", parsed.diagnostics);
                assert_eq!(codes, expected, "{context}");
                assert_eq!(children(&parsed.tree, parsed.tree.root).is_empty(), !expected.is_empty(), "{context}");
            }
        }
    });
}

#[test]
fn nesting_works_up_to_the_limit() {
    assert_codes(NESTED, MAX_NESTING - 5, &[]);
}

#[test]
fn nesting_past_the_limit_is_one_diagnostic() {
    assert_codes(NESTED, MAX_NESTING + 5, &[Code::LimitExceeded]);
    assert_codes(NESTED, 200_000, &[Code::LimitExceeded]);
}

#[test]
fn long_flat_chains_work() {
    assert_codes(CHAINS, 20_000, &[]);
}

#[test]
fn chains_past_the_limit_are_one_diagnostic() {
    assert_codes(CHAINS, MAX_DEPTH + 5, &[Code::LimitExceeded]);
    assert_codes(CHAINS, 6 * MAX_DEPTH, &[Code::LimitExceeded]);
}

#[test]
fn typescript_has_a_lower_limit_on_branches() {
    const BRANCHES: &[Shape] = &[(&[Grammar::TypeScript], "", "if (a) { b } else ", "c", "")];
    assert_codes(BRANCHES, 5_000, &[]);
    assert_codes(BRANCHES, 200_000, &[Code::LimitExceeded]);
}

/// Each level would double the work if failed guesses were repeated.
#[test]
fn nested_ambiguity_ends() {
    const AMBIGUOUS: &[Shape] = &[
        (&[Grammar::Flow, Grammar::Standard], "", "(a = ", "1", ")"),
        (&[Grammar::Flow, Grammar::Standard], "", "async ({a = ", "1", "} = b)"),
        (&[Grammar::Flow, Grammar::Standard], "", "a ? (b) : c => ", "1", ""),
        (&[Grammar::Flow, Grammar::Standard], "", "match(() => { ", "1", "})"),
        (&[Grammar::Flow], "", "a ? (b): c => ", "1", " : d"),
    ];
    assert_codes(AMBIGUOUS, 200, &[]);
    on_worker_stack(|| {
        for &(_, _, open, middle, close) in AMBIGUOUS {
            let parsed = parse_as(Grammar::TypeScript, &[&open.repeat(200), middle, &close.repeat(200)].concat());
            assert!(parsed.diagnostics.iter().all(|diagnostic| diagnostic.code == Code::LimitExceeded), "{open}");
        }
    });
}
