//! Both front ends give the same tree for standard JavaScript.

use std::hash::{DefaultHasher, Hasher};

use super::{assert_well_formed, children, faults, parse_as, samples};
use crate::syntax::{Grammar, NodeId, ParseOptions, Parsed, Tree, flow, swc};

fn shape(tree: &Tree, node: NodeId) -> u64 {
    let mut hasher = DefaultHasher::new();
    tree[node].hash_shape(tree, &mut hasher);
    hasher.finish()
}

/// Our parser, with comment types off as they are for swc.
pub fn parse_ourselves(text: &str) -> Parsed {
    flow::parse(text, &ParseOptions { grammar: Grammar::Standard, ..ParseOptions::default() }).unwrap()
}

pub fn assert_same_tree(text: &str, ours: &Tree, theirs: &Tree) {
    let mut pending = vec![(ours.root, theirs.root)];
    while let Some((our, their)) = pending.pop() {
        let (left, right) = ((shape(ours, our), ours.span(our)), (shape(theirs, their), theirs.span(their)));
        assert_eq!(left, right, "{:?} against swc's {:?} in {text:?}", ours[our], theirs[their]);
        pending.extend(children(ours, our).into_iter().zip(children(theirs, their)));
    }
    assert_eq!(ours.comments, theirs.comments, "{text:?}");
}

#[test]
fn trees_spans_and_comments_are_equal() {
    for text in samples::STANDARD {
        let theirs = swc::parse_standard(text).unwrap_or_else(|| panic!("swc rejects {text}"));
        let ours = parse_ourselves(text);
        assert_eq!(faults(text, &ours), "", "{text}");
        assert_well_formed(text, &ours);
        assert_well_formed(text, &theirs);
        assert_same_tree(text, &ours.tree, &theirs.tree);
    }
}

#[test]
fn annotations_in_a_standard_file_fall_back_to_our_parser() {
    super::assert_trees(Grammar::Standard, &[("let a: number = 1", "(Variables LET (Declarator =a Number 1))")]);
}

#[test]
fn an_edit_in_a_body_keeps_the_handles_of_the_outline() {
    for grammar in [Grammar::Flow, Grammar::Standard, Grammar::TypeScript] {
        let [before, after] = ["return;", "g((a), (b) => [c]); return;"].map(|body| {
            let tree = parse_as(grammar, &format!("function f(a) {{ {body} }} export const b = [1];")).tree;
            children(&tree, tree.root)
        });
        assert_eq!(before, after);
    }
}
