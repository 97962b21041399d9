//! What an editor asks about a place in a file: its type, its declarations, its uses, and what may be typed there.
//!
//! A [`View`] is one file, checked with its bodies, and answers any number of questions. It sees other files as the
//! checker does, by their outlines. Only `references` needs several views, which its caller opens.

mod callers;
mod clashes;
mod completion;
mod context;
mod cursor;
mod declarations;
mod definition;
mod documentation;
mod expected;
mod hints;
mod hover;
mod modules;
mod occurrences;
mod outline;
mod presentation;
mod references;
mod signature_help;

use std::cell::RefCell;

pub use completion::Completion;
pub use cursor::CommentStyle;
pub use hints::Hint;
pub use hover::Hover;
pub use occurrences::Occurrence;
pub use outline::OutlineItem;
pub use references::{Edit, Renaming, Search};
use rustc_hash::FxHashMap;
pub use signature_help::{SignatureHelp, SignatureLabel};

use crate::check::Checker;
use crate::signature::Site;
use crate::source::{FileId, Name, Position, Span};
use crate::syntax::{Node, NodeId, Tree};
use crate::types::Type;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Location {
    pub file: String,
    pub start: Position,
    pub end: Position,
}

/// What queries need of a project, beyond what the checker does.
pub trait Sources: Sync {
    /// None for a file that cannot be opened.
    fn text(&self, file: FileId) -> Option<&str>;

    /// None for a file that cannot be opened.
    fn locate(&self, file: FileId, span: Span) -> Option<Location>;

    /// Whether a file is the user's own, and neither installed nor built in.
    fn is_editable(&self, file: FileId) -> bool;

    fn global_names(&self) -> Vec<Name>;

    /// What may follow `folder`, the part of a specifier up to its last slash. A folder's name ends with a slash.
    fn specifiers_after(&self, from: FileId, folder: &str) -> Vec<String>;
}

pub struct View<'v, 'a> {
    checker: &'v mut Checker<'a>,
    sources: &'v dyn Sources,
    tree: &'a Tree,
    text: &'v str,
    memo: Memo,
}

/// What many tokens of a long chain, or many names of one large type, would each work out again.
#[derive(Default)]
struct Memo {
    /// For a `Member`, the outermost one around it.
    qualified_names: RefCell<FxHashMap<NodeId, NodeId>>,
    expected: FxHashMap<NodeId, Option<Type>>,
    presented: FxHashMap<Type, Type>,
    widened: FxHashMap<(Type, u32), Type>,
}

impl<'v, 'a> View<'v, 'a> {
    pub fn new(checker: &'v mut Checker<'a>, sources: &'v dyn Sources) -> Self {
        let text = sources.text(checker.file).unwrap_or_default();
        Self { tree: checker.tree, text, checker, sources, memo: Memo::default() }
    }

    /// Questions draw on the file's allowance of work, and past it a new view gives better answers.
    pub fn is_spent(&self) -> bool {
        self.checker.is_out_of_work()
    }

    /// Counts work that reads no type against the file's meter.
    fn spend(&self, steps: usize) {
        self.checker.types.meter.spend(steps);
    }

    fn parent(&self, node: NodeId) -> Option<NodeId> {
        self.checker.module.bindings.parent(node)
    }

    fn ancestors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.checker.module.bindings.ancestors(node).inspect(|_| self.spend(1))
    }

    fn parent_node(&self, node: NodeId) -> Node {
        self.parent(node).map_or(Node::Invalid, |parent| self.tree[parent])
    }

    fn source_of(&self, span: Span) -> &'v str {
        self.text.get(span.start as usize..span.end as usize).unwrap_or_default()
    }

    /// Whether a site's node is still there: other files' bodies are not.
    fn is_visible(&self, site: Site) -> bool {
        !site.node.is_in_body() || self.checker.real_file(site.file) == self.checker.file
    }

    fn span_at(&self, site: Site) -> Span {
        self.checker.tree_of(site.file).span(site.node)
    }

    fn locate(&self, span: Span) -> Option<Location> {
        self.sources.locate(self.checker.file, span)
    }
}

/// Every node of a tree, parents first and in source order.
fn nodes_of(tree: &Tree) -> impl Iterator<Item = NodeId> {
    nodes_where(tree, |_| true)
}

/// Like `nodes_of`, without the nodes whose spans are unwanted, or anything below them.
fn nodes_where(tree: &Tree, is_wanted: impl Fn(Span) -> bool) -> impl Iterator<Item = NodeId> {
    nodes_below(tree, tree.root, is_wanted)
}

fn nodes_below(tree: &Tree, top: NodeId, is_wanted: impl Fn(Span) -> bool) -> impl Iterator<Item = NodeId> {
    let mut pending = vec![top];
    std::iter::from_fn(move || {
        let node = pending.pop()?;
        let first_child = pending.len();
        tree.for_each_child(node, |child| pending.extend(is_wanted(tree.span(child)).then_some(child)));
        pending[first_child..].reverse();
        Some(node)
    })
}
