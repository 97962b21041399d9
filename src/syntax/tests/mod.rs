//! Tests of the front ends, which see a tree as one line of text.

mod agreement;
mod flow;
mod limits;
mod mutation;
mod recovery;
mod samples;
mod typescript;

use std::fmt::Write;

use rustc_hash::FxHashSet;

use super::{Grammar, Node, NodeId, ParseOptions, Parsed, Tree, parse};

fn parse_as(grammar: Grammar, text: &str) -> Parsed {
    parse(text, &ParseOptions { grammar, ..ParseOptions::default() })
}

/// Runs a test on a stack as large as a worker's.
fn on_worker_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(crate::source::STACK_BYTES).spawn(test).unwrap().join().unwrap();
}

/// A name is `a`, `=a` where it declares and `.a` as a property. Other nodes are `(Kind FLAGS children)`.
fn show(tree: &Tree, node: NodeId, out: &mut String) -> std::fmt::Result {
    match tree[node] {
        Node::Identifier { name } | Node::PrivateName { name } => write!(out, "{name}"),
        Node::Binding { name } => write!(out, "={name}"),
        Node::PropertyName { name } => write!(out, ".{name}"),
        Node::String { value } => write!(out, "{value:?}"),
        Node::Number { value } => write!(out, "{}", value.get()),
        Node::BigInt { digits } => write!(out, "{digits}n"),
        Node::Boolean { value } => write!(out, "{value}"),
        Node::KeywordType { keyword } => write!(out, "{keyword:?}"),
        Node::TypeReference { name, type_args: None } => show(tree, name, out),
        other => {
            let debug = format!("{other:?}");
            write!(out, "({}", debug.split(' ').next().unwrap())?;
            if let Some((_, flags)) = debug.split_once("Flags(").filter(|(_, flags)| !flags.starts_with("0x")) {
                write!(out, " {}", flags.split(')').next().unwrap().replace(' ', ""))?;
            }
            for child in children(tree, node) {
                out.push(' ');
                show(tree, child, out)?;
            }
            write!(out, ")")
        }
    }
}

fn children(tree: &Tree, node: NodeId) -> Vec<NodeId> {
    let mut children = Vec::new();
    tree.for_each_child(node, |child| children.push(child));
    children
}

/// The statements of a tree, with an expression or a type alias's type standing for its statement.
fn outline(tree: &Tree) -> String {
    let mut out = String::new();
    for statement in children(tree, tree.root) {
        let node = match tree[statement] {
            Node::ExpressionStatement { expression: inner } | Node::TypeAlias { aliased: inner, .. } => inner,
            _ => statement,
        };
        show(tree, node, &mut out).unwrap();
        out.push(' ');
    }
    out.trim_end().to_owned()
}

/// Each diagnostic as its code and the text that it points to.
fn faults(text: &str, parsed: &Parsed) -> String {
    let describe = |diagnostic: &crate::diagnostic::Diagnostic| {
        format!("{}: {}", diagnostic.code.as_str(), &text[diagnostic.span.start as usize..diagnostic.span.end as usize])
    };
    parsed.diagnostics.iter().map(describe).collect::<Vec<_>>().join("; ")
}

#[track_caller]
fn assert_trees(grammar: Grammar, cases: &[(&str, &str)]) {
    for &(text, expected) in cases {
        let parsed = parse_as(grammar, text);
        assert_eq!(faults(text, &parsed), "", "{text}");
        assert_eq!(outline(&parsed.tree), expected, "{text}");
        assert_well_formed(text, &parsed);
    }
}

#[track_caller]
fn assert_faults(options: &ParseOptions, cases: &[(&str, &str)]) {
    for &(text, expected) in cases {
        assert_eq!(faults(text, &parse(text, options)), expected, "{text}");
    }
}

/// What later layers rely on, whatever the input: one parent each, spans that slice the text, and the two segments.
fn assert_well_formed(text: &str, parsed: &Parsed) {
    let tree = &parsed.tree;
    let slices = |span: crate::source::Span| text.get(span.start as usize..span.end as usize).is_some();
    let mut seen = FxHashSet::default();
    let mut pending = vec![(tree.root, false)];
    while let Some((node, in_body)) = pending.pop() {
        assert!(seen.insert(node), "{:?} has two parents in {text:?}", tree[node]);
        assert!(slices(tree.span(node)), "{:?} is at {:?} in {text:?}", tree[node], tree.span(node));
        assert_eq!(node.is_in_body(), in_body, "the segment of {:?} in {text:?}", tree[node]);
        let is_body = |child| matches!(tree[node], Node::Function { body, .. } if body == Some(child));
        tree.for_each_child(node, |child| pending.push((child, in_body || is_body(child))));
    }
    assert!(
        parsed.diagnostics.iter().all(|diagnostic| slices(diagnostic.span)),
        "{:?} in {text:?}",
        parsed.diagnostics
    );
    assert!(tree.comments.iter().all(|comment| slices(comment.span)), "comments in {text:?}");
    assert!(tree.comments.is_sorted_by(|first, second| first.span.end <= second.span.start), "comments in {text:?}");
}
