//! How deep a file may be. Every later layer recurses over the tree, and relies on these.

use super::{Builder, List, Parsed, Tree};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{MAX_FILE_BYTES, Span};

/// Brackets, blocks, prefix operators, functions, JSX elements and types inside one another.
pub const MAX_NESTING: u32 = 2_000;

/// The depth of the tree, which flat chains such as `a + b + c`, `a.b().c()` and `else if` add to.
pub const MAX_DEPTH: u32 = 50_000;

/// `else if`s in a row in TypeScript, for which swc takes quadratic time.
pub(super) const MAX_SWC_BRANCHES: u32 = 10_000;

#[derive(Clone, Copy, Debug)]
pub(super) enum Limit {
    Nesting,
    Depth,
    Branches,
    Backtracking,
    Size,
}

/// A limit, and the offset at which the file passed it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Exceeded(pub Limit, pub u32);

impl Exceeded {
    pub fn into_parsed(self) -> Parsed {
        let Self(limit, offset) = self;
        let cause = match limit {
            Limit::Nesting => format!("its code is nested more than {MAX_NESTING} levels deep"),
            Limit::Depth => format!("it has a chain of more than {MAX_DEPTH} operations"),
            Limit::Branches => format!("it has more than {MAX_SWC_BRANCHES} `else if`s in a row"),
            Limit::Backtracking => "too much of it is ambiguous until read to its end".to_owned(),
            Limit::Size => format!("it is larger than {} MB", MAX_FILE_BYTES >> 20),
        };
        let message = format!("This file is not checked, because {cause}.");
        Parsed {
            tree: Builder::new().finish(List::EMPTY, Span::default(), Vec::new()),
            diagnostics: vec![Diagnostic::new(Code::LimitExceeded, Span::new(offset, offset), message)],
        }
    }
}

/// Chains are read by loops, so only the finished tree shows how deep they made it.
pub(super) fn check_depth(tree: &Tree) -> Result<(), Exceeded> {
    if tree.node_count() <= MAX_DEPTH as usize {
        return Ok(());
    }
    let mut pending = vec![(tree.root, 0)];
    while let Some((node, depth)) = pending.pop() {
        if depth > MAX_DEPTH {
            return Err(Exceeded(Limit::Depth, tree.span(node).start));
        }
        tree.for_each_child(node, |child| pending.push((child, depth + 1)));
    }
    Ok(())
}
