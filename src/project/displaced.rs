//! Which code a suppression is about.

use crate::source::Span;
use crate::syntax::{Flags, Node, Tree};

/// The largest statement or expression that starts on a line. Blocks and declared functions and classes are too large.
pub fn code_starting_on(tree: &Tree, line: Span) -> Option<Span> {
    let (mut reach, mut pending) = (None::<Span>, vec![tree.root]);
    while let Some(node) = pending.pop() {
        let span = tree.span(node);
        if span.end <= line.start || span.start >= line.end {
            continue;
        }
        let is_one_flow = match tree[node] {
            Node::Function { flags, .. } | Node::Class { flags, .. } => {
                !flags.intersects(Flags::DECLARATION | Flags::METHOD)
            }
            Node::Variables { .. }
            | Node::ExpressionStatement { .. }
            | Node::Return { .. }
            | Node::Property { .. }
            | Node::Call { .. }
            | Node::New { .. }
            | Node::Cast { .. }
            | Node::Object { .. }
            | Node::Array { .. }
            | Node::JsxElement { .. }
            | Node::JsxAttribute { .. }
            | Node::Conditional { .. } => true,
            _ => false,
        };
        if is_one_flow && span.start >= line.start {
            reach = Some(reach.map_or(span, |known| Span::new(known.start.min(span.start), known.end.max(span.end))));
        } else {
            tree.for_each_child(node, |child| pending.push(child));
        }
    }
    reach
}
