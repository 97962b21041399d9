//! What later layers rely on, whatever the comments say. `__tests__/language/infer/jsdoc.md` tests what they mean.

use rustc_hash::FxHashSet;

use super::annotate;
use crate::syntax::{Grammar, Node, NodeId, ParseOptions, Tree, parse};

const ROUNDS: usize = 5_000;

const SAMPLES: &[&str] = &[
    "/** @typedef {Object} Shape\n * @property {?number=} size\n * @prop {Array.<string>} [tags=[]]\n * @template T */",
    "/** @template {object} T, [U=string]\n * @param {T} a\n * @param {...U} b\n * @returns {a is T[]} */ function f(a, ...b) { return a; }",
    "/** @param {Object} o\n * @param {string} o.a\n * @param {*} o.b[].c\n * @return {!Map} */ const g = async (o = {}) => o.a && o.b;",
    "/** @import D, { A as B } from './m' */ /** @import * as m from 'm' */ let x = /** @type {m.T<B>} */ ((y).z);",
    "/** @callback Done\n * @this {Window}\n * @param {function(this:A, new:B, ...number): void} next */",
    "class A { /** @type {{ [K in keyof T]?: T[K] extends (infer U)[] ? U : never }} */ a = null; /** @param {1|-2|'é'} n */ m(n) { if (n) n++; } }",
    "/** @extends {B<[a: string, b?, ...C]>} */ class A extends B { m() { /** @typedef {typeof import('m').x} L */ /** @type {L} */ this.l = {}; } }",
    "/** @type {{ a?(b: B): C, new (): D, [k: string]: <T>(e: T) => void }} */ exports.a = (/** @type {const} */ b) => /** @type {const} */ ([b]);",
];

const FRAGMENTS: &[&str] = &[
    "{",
    "}",
    "(",
    ")",
    "[",
    "]",
    "<",
    ">",
    ".<",
    "|",
    "&",
    "?",
    "!",
    "=",
    "=>",
    "...",
    ".",
    ",",
    ":",
    "*",
    "\n * ",
    "'",
    "`",
    "@",
    " @param ",
    " @typedef ",
    " extends ",
    "function",
    "import(",
    "é",
    "😀",
    "\u{2028}",
    "\r",
];

fn annotated(text: &str) -> Tree {
    let mut tree = parse(text, &ParseOptions { grammar: Grammar::Standard, ..ParseOptions::default() }).tree;
    annotate(&mut tree, text);
    tree
}

/// The nodes that the root reaches. Each must have one parent, a span that slices the text, and its own segment.
fn checked_nodes(text: &str, tree: &Tree) -> FxHashSet<NodeId> {
    let mut seen = FxHashSet::default();
    let mut pending = vec![(tree.root, false)];
    while let Some((node, in_body)) = pending.pop() {
        let span = tree.span(node);
        assert!(seen.insert(node), "{:?} has two parents in {text:?}", tree[node]);
        assert!(text.get(span.start as usize..span.end as usize).is_some(), "{span:?} in {text:?}");
        assert_eq!(node.is_in_body(), in_body, "the segment of {:?} in {text:?}", tree[node]);
        let is_body = |child| matches!(tree[node], Node::Function { body, .. } if body == Some(child));
        tree.for_each_child(node, |child| pending.push((child, in_body || is_body(child))));
    }
    seen
}

#[test]
fn damaged_comments_give_well_formed_trees() {
    // Marsaglia's xorshift.
    let mut state = 0x2545_f491_4f6c_dd1d_u64;
    let mut below = |bound: usize| {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        (state % bound as u64) as usize
    };
    for _ in 0..ROUNDS {
        let mut text = SAMPLES[below(SAMPLES.len())].to_owned();
        for _ in 0..below(4) {
            let start = text.floor_char_boundary(below(text.len() + 1));
            let end = text.floor_char_boundary(start + below(6));
            text.replace_range(start..end, if below(3) == 0 { "" } else { FRAGMENTS[below(FRAGMENTS.len())] });
        }
        let tree = std::panic::catch_unwind(|| annotated(&text)).unwrap_or_else(|_| panic!("{text:?}"));
        checked_nodes(&text, &tree);
    }
}

#[test]
fn a_type_that_is_too_deep_is_any() {
    for deep in ["(".repeat(50_000), "?".repeat(50_000), "Array<".repeat(50_000), format!("A{}", "[]".repeat(50_000))] {
        let text = format!("/** @type {{{deep}}} */ let a;");
        assert!(checked_nodes(&text, &annotated(&text)).len() < 10);
    }
}

#[test]
fn a_body_does_not_renumber_the_outline() {
    let outline_with = |body: &str| {
        let text = format!(
            "/** @param {{Range}} a\n@param {{Object}} b\n@param {{string}} b.c\n@returns {{number}} */
            async function f(a, b = {{}}) {{ {body} }}
            /** @typedef {{{{ size: number }}}} Shape */"
        );
        let tree = annotated(&text);
        let alias = tree.nodes().find(|&node| !node.is_in_body() && matches!(tree[node], Node::TypeAlias { .. }));
        (alias, tree.nodes().filter(|node| !node.is_in_body()).count())
    };
    let bodies = [
        "if (a && b.c) return a.x;",
        "a = b = new Range(Shape); return;",
        "/** @typedef {string} Local */ return /** @type {Local} */ (typeof b.c);",
    ];
    for body in bodies {
        assert_eq!(outline_with(body), outline_with(""), "{body}");
    }
}
