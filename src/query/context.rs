//! What kind of thing is being typed at a place, in code that may be unfinished.
//!
//! The *word* is the part of a name that is before the cursor, and the *anchor* is the end of the token before that.
//! Unfinished nodes end at the anchor, so it is there that the tree is searched.

use rustc_hash::FxHashSet;

use super::View;
use super::cursor::is_name_character;
use crate::source::Span;
use crate::syntax::{Flags, List, Node, NodeId};

pub(super) enum Context<'t> {
    /// After the dot of this `Member`.
    Member(NodeId),
    /// In a module's specifier, of which this much is typed.
    Specifier(&'t str),
    /// Between the braces of an import or a re-export.
    Imports { source: NodeId, specifiers: List, types_only: bool },
    /// At a key of this `JsxElement`, `Object` or `ObjectPattern`.
    Key(NodeId),
    /// Inside this `String`.
    Text(NodeId),
    /// Where a name goes. The node is the innermost around it.
    Name { scope: NodeId, is_type: bool },
}

impl<'v> View<'v, '_> {
    pub(super) fn word_before(&self, offset: u32) -> Span {
        Span::new(self.text[..offset as usize].trim_end_matches(is_name_character).len() as u32, offset)
    }

    pub(super) fn anchor_before(&self, offset: u32) -> u32 {
        let mut anchor = self.text[..offset as usize].trim_end().len() as u32;
        for comment in self.tree.comments.iter().rev() {
            if comment.span.start < anchor && anchor <= comment.span.end && comment.span.end <= offset {
                anchor = self.text[..comment.span.start as usize].trim_end().len() as u32;
            }
        }
        anchor
    }

    /// None where nothing can be offered: in a comment, a number, JSX text or a new name.
    pub(super) fn context_at(&self, offset: u32) -> Option<Context<'v>> {
        let tree = self.tree;
        if self.is_in_comment(offset) {
            return None;
        }
        if let Some(typed) = specifier_ending(&self.text[..offset as usize]) {
            return Some(Context::Specifier(typed));
        }
        let here = self.nodes_at(offset);
        let is_inside = |node: NodeId| tree.span(node).start < offset && offset < tree.span(node).end;
        for &node in &here {
            match (tree[node], self.parent_node(node)) {
                (Node::String { .. }, Node::JsxElement { tag, .. }) if tag != Some(node) => return None,
                (Node::String { .. }, Node::JsxElement { .. }) => {}
                (Node::String { .. }, _) if is_inside(node) => return Some(Context::Text(node)),
                (Node::Number { .. } | Node::RegExp, _) if tree.span(node).start < offset => return None,
                _ => {}
            }
        }
        let word = self.word_before(offset);
        let anchor = self.anchor_before(word.start);
        let before = &self.text[..anchor as usize];
        let at_anchor = self.nodes_at(anchor);
        if before.ends_with('.') && !before.ends_with("...") {
            let has_this_dot = |&node: &NodeId| {
                matches!(tree[node], Node::Member { object, property, .. }
                    if tree.span(object).end < anchor && anchor <= tree.span(property).start)
            };
            return at_anchor.into_iter().find(has_this_dot).map(Context::Member);
        }
        let follows = |node: NodeId| tree.span(node).end == anchor && anchor < word.start;
        let takes_attribute = |&&node: &&NodeId| {
            matches!(tree[node], Node::JsxElement { tag: Some(tag), type_args, attributes, .. }
                if follows(tag) || type_args.is_some_and(follows) || tree.list(attributes).iter().any(|&it| follows(it)))
        };
        if let Some(&element) = at_anchor.iter().find(takes_attribute) {
            return Some(Context::Key(element));
        }
        if let Some(imports) = here.iter().find_map(|&node| self.imports_context(node, offset)) {
            return Some(imports);
        }
        let holder = self.innermost_open(&at_anchor, anchor).unwrap_or(tree.root);
        if before.ends_with(['{', ',']) && matches!(tree[holder], Node::Object { .. } | Node::ObjectPattern { .. }) {
            return Some(Context::Key(holder));
        }
        let typed = self.token_at(offset).filter(|(_, span)| span.start == word.start).map(|(node, _)| node);
        let is_type = match typed {
            Some(node) if matches!(tree[node], Node::Binding { .. }) => return None,
            Some(node) => self.is_type_position(node),
            None => at_anchor.iter().chain(&here).any(|&it| tree[it] == Node::Invalid && self.is_type_position(it)),
        };
        Some(Context::Name { scope: typed.unwrap_or(holder), is_type })
    }

    /// The innermost of the nodes at an anchor that the next token may add to.
    fn innermost_open(&self, at_anchor: &[NodeId], anchor: u32) -> Option<NodeId> {
        let mut closed = FxHashSet::default();
        for &node in at_anchor.iter().rev() {
            if self.is_closed_at(node, anchor, &closed) {
                closed.insert(node);
            } else if self.tree.span(node).start < anchor {
                return Some(node);
            }
        }
        None
    }

    /// Whether a node is over at an offset, given which of its children are.
    fn is_closed_at(&self, node: NodeId, offset: u32, closed: &FxHashSet<NodeId>) -> bool {
        let span = self.tree.span(node);
        let (mut last_child_end, mut is_last_child_closed) = (span.start, false);
        self.tree.for_each_child(node, |child| {
            last_child_end = last_child_end.max(self.tree.span(child).end);
            is_last_child_closed |= closed.contains(&child);
        });
        if span.end == offset && last_child_end == offset {
            // Only a closing bracket of its own ends a node that has brackets.
            let has_brackets =
                matches!(self.tree[node], Node::Block { .. } | Node::Object { .. } | Node::Program { .. });
            return is_last_child_closed && !has_brackets;
        }
        span.end == offset && self.source_of(span).ends_with(['}', ')', ']', ';'])
    }

    fn imports_context(&self, node: NodeId, offset: u32) -> Option<Context<'v>> {
        let (Node::Import { specifiers, source } | Node::ExportList { specifiers, source: Some(source) }) =
            self.tree[node]
        else {
            return None;
        };
        let before = self.source_of(Span::new(self.tree.span(node).start, offset));
        let (head, listed) = before.split_once('{').filter(|(_, listed)| !listed.contains('}'))?;
        let current = listed.rsplit(',').next().unwrap_or(listed);
        let is_flagged = |text: &str| text.split_whitespace().any(|word| word == "type");
        let types_only = is_flagged(head) || is_flagged(current.trim_end_matches(is_name_character));
        Some(Context::Imports { source, specifiers, types_only })
    }

    fn is_type_position(&self, node: NodeId) -> bool {
        match self.parent_node(node) {
            Node::Declarator { annotation, .. }
            | Node::Param { annotation, .. }
            | Node::Field { annotation, .. }
            | Node::Catch { annotation, .. } => annotation == Some(node),
            Node::Cast { annotation, .. } | Node::Satisfies { annotation, .. } => annotation == node,
            Node::Heritage { flags, .. } => flags.contains(Flags::IMPLEMENTS),
            Node::TypeReference { .. }
            | Node::TypeArguments { .. }
            | Node::TypeAlias { .. }
            | Node::OpaqueType { .. }
            | Node::TypeParam { .. }
            | Node::Signature { .. }
            | Node::MaybeType { .. }
            | Node::UnionType { .. }
            | Node::IntersectionType { .. }
            | Node::TupleElement { .. }
            | Node::Indexer { .. }
            | Node::KeyofType { .. }
            | Node::IndexedType { .. }
            | Node::ConditionalType { .. } => true,
            _ => false,
        }
    }
}

/// The start of a module's specifier, if a text ends with one. Its string may be unclosed, and so have no node.
fn specifier_ending(text: &str) -> Option<&str> {
    let line = &text[text.rfind(['\n', '\r']).map_or(0, |end| end + 1)..];
    let (before, typed) = line.rsplit_once(['\'', '"'])?;
    let is_opening = before.matches(['\'', '"']).count() % 2 == 0;
    let before = before.trim_end();
    let (before, keywords) = match before.strip_suffix('(') {
        Some(callee) => (callee.trim_end(), ["require", "import"]),
        None => (before, ["from", "import"]),
    };
    let word = &before[before.trim_end_matches(is_name_character).len()..];
    (is_opening && keywords.contains(&word)).then_some(typed)
}
