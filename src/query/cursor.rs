//! From an offset to the syntax there, and the part that a name plays in it.

use super::{View, nodes_where};
use crate::solve::Meaning;
use crate::source::Span;
use crate::syntax::{Flags, Node, NodeId};

/// How a comment is written at some place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CommentStyle {
    Line,
    /// Among JSX children, where only `{/* … */}` is not text.
    Jsx,
}

impl<'a> View<'_, 'a> {
    /// The nodes that an offset is in or at either end of, parents first.
    pub(super) fn nodes_at(&self, offset: u32) -> Vec<NodeId> {
        nodes_where(self.tree, |span| span.start <= offset && offset <= span.end).collect()
    }

    /// The name, literal or `this` at an offset, or else the one that ends there, and where it is written.
    /// Of the two nodes of a shorthand it is the variable. A closing tag stands for its opening tag.
    pub(super) fn token_at(&self, offset: u32) -> Option<(NodeId, Span)> {
        let nodes = self.nodes_at(offset);
        let tokens = nodes.iter().copied().filter(|&node| is_token(self.tree[node]) && !self.is_jsx_text(node));
        let best = tokens.filter(|&node| !self.source_of(self.tree.span(node)).is_empty()).max_by_key(|&node| {
            let is_variable = matches!(self.tree[node], Node::Identifier { .. } | Node::Binding { .. });
            (offset < self.tree.span(node).end, is_variable)
        });
        if let Some(node) = best {
            return Some((node, self.tree.span(node)));
        }
        let (shift, tag) = nodes.iter().rev().find_map(|&element| {
            let (shift, tag) = self.closing_tag_of(element)?;
            let Span { start, end } = self.tree.span(tag);
            (start + shift..=end + shift).contains(&offset).then_some((shift, tag))
        })?;
        let (node, span) = self.token_at(offset - shift).filter(|&(_, span)| self.tree.span(tag).contains(span))?;
        Some((node, Span::new(span.start + shift, span.end + shift)))
    }

    fn is_jsx_text(&self, node: NodeId) -> bool {
        matches!(self.tree[node], Node::String { .. })
            && matches!(self.parent_node(node), Node::JsxElement { tag, .. } if tag != Some(node))
    }

    /// A closing tag has no nodes. This gives how far on it repeats the element's tag, and that tag.
    fn closing_tag_of(&self, element: NodeId) -> Option<(u32, NodeId)> {
        let Node::JsxElement { tag: Some(tag), .. } = self.tree[element] else { return None };
        let (span, tag_span) = (self.tree.span(element), self.tree.span(tag));
        let before = self.source_of(span).strip_suffix('>')?.trim_end().strip_suffix(self.source_of(tag_span))?;
        let shift = (span.start + before.len() as u32).checked_sub(tag_span.start)?;
        before.trim_end().ends_with('/').then_some((shift, tag))
    }

    /// Where a closing tag repeats a name.
    pub(super) fn echo_of(&self, name: NodeId) -> Option<Span> {
        let outermost = self.qualified_name_around(name);
        let (shift, tag) = self.closing_tag_of(self.parent(outermost)?)?;
        let span = self.tree.span(name);
        (tag == outermost).then_some(Span::new(span.start + shift, span.end + shift))
    }

    /// The whole of `a.b.c`, for any of its parts.
    pub(super) fn qualified_name_around(&self, node: NodeId) -> NodeId {
        let mut known = self.memo.qualified_names.borrow_mut();
        let ancestors = self.ancestors(node);
        let (mut passed, mut whole) = (Vec::new(), node);
        for member in ancestors.take_while(|&it| matches!(self.tree[it], Node::Member { .. })) {
            if let Some(&found) = known.get(&member) {
                whole = found;
                break;
            }
            passed.push(member);
            whole = member;
        }
        known.extend(passed.into_iter().map(|member| (member, whole)));
        whole
    }

    /// What an `Identifier` or a `Member` is meant to stand for.
    pub(super) fn meaning_of(&self, node: NodeId) -> Meaning {
        let outermost = self.qualified_name_around(node);
        let Some(parent) = self.parent(outermost) else { return Meaning::Value };
        let is_type = match self.tree[parent] {
            Node::TypeReference { .. } => true,
            Node::Heritage { flags, .. } => {
                flags.contains(Flags::IMPLEMENTS) || matches!(self.parent_node(parent), Node::Interface { .. })
            }
            Node::ExportSpecifier { flags, .. } => flags.contains(Flags::TYPE),
            _ => false,
        };
        match (is_type, outermost == node) {
            (false, _) => Meaning::Value,
            (true, true) => Meaning::Type,
            (true, false) => Meaning::Namespace,
        }
    }

    pub(super) fn is_in_comment(&self, offset: u32) -> bool {
        self.tree.comments.iter().any(|comment| {
            let Span { start, end } = comment.span;
            start < offset && (offset < end || (offset == end && !self.source_of(comment.span).ends_with("*/")))
        })
    }

    /// How to write a comment on a new line at `offset`, the start of a line. None inside a string or a comment.
    pub fn comment_style(&self, offset: u32) -> Option<CommentStyle> {
        let is_around = |span: Span| span.start < offset && offset < span.end;
        if self.tree.comments.iter().any(|comment| is_around(comment.span)) {
            return None;
        }
        let innermost = nodes_where(self.tree, is_around).last()?;
        let element = match self.tree[innermost] {
            Node::String { .. } if self.is_jsx_text(innermost) => return Some(CommentStyle::Jsx),
            Node::String { .. } => return None,
            Node::Template { .. } if !self.follows_bracket(innermost, offset, "${") => return None,
            Node::JsxElement { .. } => innermost,
            _ => return Some(CommentStyle::Line),
        };
        let is_code = self.is_in_opening_tag(element, offset) || self.follows_bracket(element, offset, "{");
        Some(if is_code { CommentStyle::Line } else { CommentStyle::Jsx })
    }

    /// Whether `opening` is still open at an offset that lies between a node's children.
    fn follows_bracket(&self, node: NodeId, offset: u32, opening: &str) -> bool {
        let mut start = self.tree.span(node).start;
        self.tree.for_each_child(node, |child| {
            let end = self.tree.span(child).end;
            if end <= offset && !matches!(self.tree[child], Node::String { .. }) {
                start = start.max(end);
            }
        });
        let between = self.source_of(Span::new(start, offset));
        between.rfind(opening).is_some_and(|opened| !between[opened..].contains('}'))
    }

    fn is_in_opening_tag(&self, element: NodeId, offset: u32) -> bool {
        let Node::JsxElement { tag: Some(tag), type_args, attributes, .. } = self.tree[element] else { return false };
        let last = self.tree.list(attributes).last().copied().or(type_args).unwrap_or(tag);
        !self.source_of(Span::new(self.tree.span(last).end, offset)).contains('>')
    }
}

fn is_token(node: Node) -> bool {
    is_name(node)
        || matches!(
            node,
            Node::String { .. }
                | Node::Number { .. }
                | Node::BigInt { .. }
                | Node::Boolean { .. }
                | Node::Null
                | Node::RegExp
                | Node::This
                | Node::Super
        )
}

pub(super) fn is_name(node: Node) -> bool {
    matches!(
        node,
        Node::Identifier { .. } | Node::Binding { .. } | Node::PropertyName { .. } | Node::PrivateName { .. }
    )
}

pub(super) fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$' | '#')
}

/// The key of a member of an object, a class, an enum or a component's parameters.
pub(super) fn key_of(member: Node) -> Option<NodeId> {
    match member {
        Node::Property { key, .. } | Node::Field { key, .. } | Node::Method { key, .. } => Some(key),
        Node::JsxAttribute { name, .. } | Node::EnumMember { name, .. } => Some(name),
        Node::Param { key, pattern, .. } => key.or(pattern),
        Node::Member { property: key, .. } | Node::Index { index: key, .. } => Some(key),
        _ => None,
    }
}
