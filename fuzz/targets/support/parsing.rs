//! What holds of any tree, whatever text it was read from.

use millrace::bind::bind;
use millrace::source::Span;
use millrace::syntax::Parsed;

/// The tree must bind, and every span must be a part of the text.
pub fn assert_sound(text: &str, Parsed { tree, diagnostics }: &Parsed) {
    let assert_within = |span: Span| assert!(text.get(span.start as usize..span.end as usize).is_some(), "{span:?}");
    diagnostics.iter().chain(&bind(tree).1).for_each(|diagnostic| assert_within(diagnostic.span));
    let mut pending = vec![tree.root];
    while let Some(node) = pending.pop() {
        assert_within(tree.span(node));
        tree.for_each_child(node, |child| pending.push(child));
    }
}
