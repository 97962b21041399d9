//! The writes that decide an unannotated variable's type in Flow mode.
//!
//! An initialiser decides alone, unless it is `null` or `[]`. Otherwise the first write on each branch does, among the
//! writes in the fewest nested functions. A write inside a nested generic never does, as its type could escape.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::{Bindings, Symbol, SymbolFlags, SymbolId, SymbolKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::{Node, NodeId, Tree};

/// The writes that decide an unannotated variable's type, by Flow's rules. A write is a `Binding` or an `Identifier`.
#[derive(Clone, Debug, Default)]
pub struct Providers {
    pub writes: SmallVec<[NodeId; 2]>,
    /// For a variable that starts as `[]`: the expressions first pushed or stored into it.
    pub elements: SmallVec<[NodeId; 2]>,
}

/// Past this many writes, a variable's providers are worked out once, as each write asks for them.
const RECOMPUTED_WRITES: usize = 8;
const SHOWN_WRITES: usize = 10;

impl Bindings {
    /// For an annotated variable, and for anything but a variable, the answer is its declaration.
    pub fn providers(&self, tree: &Tree, id: SymbolId) -> Cow<'_, Providers> {
        self.known_providers.get(&id).map_or_else(|| Cow::Owned(self.find_providers(tree, id)), Cow::Borrowed)
    }

    pub(super) fn remember_providers(&mut self, tree: &Tree) {
        let written = self.symbol_ids().filter(|&id| self.symbol(id).writes.len() > RECOMPUTED_WRITES);
        let filled = self.elements.iter().filter(|(_, elements)| elements.len() > RECOMPUTED_WRITES).map(|(&id, _)| id);
        self.known_providers = written.chain(filled).map(|id| (id, self.find_providers(tree, id))).collect();
    }

    fn find_providers(&self, tree: &Tree, id: SymbolId) -> Providers {
        let symbol = self.symbol(id);
        let only = |write| Providers { writes: smallvec::smallvec![write], elements: SmallVec::new() };
        if !matches!(symbol.kind, SymbolKind::Var | SymbolKind::Let | SymbolKind::Const) {
            return only(symbol.declarations[0]);
        }
        if let Some(annotated) = self.annotated_declaration(tree, symbol) {
            return only(annotated);
        }
        let initializer = symbol.writes.iter().copied().find(|&write| matches!(tree[write], Node::Binding { .. }));
        match initializer {
            Some(binding) if symbol.flags.contains(SymbolFlags::EMPTY_ARRAY) => self.array_providers(tree, id, binding),
            Some(binding) if symbol.kind == SymbolKind::Const || !self.writes_null(tree, binding) => only(binding),
            _ => Providers { writes: self.assigned_providers(tree, symbol), elements: SmallVec::new() },
        }
    }

    fn annotated_declaration(&self, tree: &Tree, symbol: &Symbol) -> Option<NodeId> {
        symbol.declarations.iter().copied().find(|&binding| {
            self.parent(binding)
                .is_some_and(|parent| matches!(tree[parent], Node::Declarator { annotation: Some(_), .. }))
        })
    }

    fn writes_null(&self, tree: &Tree, write: NodeId) -> bool {
        match self.parent(write).map(|parent| tree[parent]) {
            Some(Node::Declarator { value: Some(value), .. } | Node::Assign { op: None, value, .. }) => {
                tree[value] == Node::Null
            }
            _ => false,
        }
    }

    /// How many functions are around a write; none when it is inside a generic that its variable is not.
    fn write_depth(&self, symbol: &Symbol, write: NodeId) -> Option<u32> {
        let nesting = self.nested_writes.get(&write).copied().unwrap_or(symbol.nesting);
        (nesting.generics == symbol.nesting.generics).then_some(nesting.functions)
    }

    fn assigned_providers(&self, tree: &Tree, symbol: &Symbol) -> SmallVec<[NodeId; 2]> {
        let (nulls, others): (SmallVec<[NodeId; 8]>, SmallVec<[NodeId; 8]>) =
            symbol.writes.iter().copied().partition(|&write| self.writes_null(tree, write));
        let mut chosen = self.first_on_each_branch(tree, symbol, &others);
        let chosen_depth = chosen.first().and_then(|&first| self.write_depth(symbol, first)).unwrap_or(u32::MAX);
        let place_of = |null: NodeId| chosen.partition_point(|&write| tree.span(write).start < tree.span(null).start);
        let null = nulls.into_iter().find(|&null| match self.write_depth(symbol, null) {
            Some(depth) if depth == chosen_depth => {
                chosen[..place_of(null)].last().is_none_or(|&earlier| self.are_alternatives(tree, earlier, null))
            }
            Some(depth) => depth < chosen_depth,
            None => false,
        });
        if let Some(null) = null {
            chosen.insert(place_of(null), null);
        }
        chosen
    }

    fn array_providers(&self, tree: &Tree, id: SymbolId, binding: NodeId) -> Providers {
        let symbol = self.symbol(id);
        let elements = self.elements.get(&id).map_or(&[][..], Vec::as_slice);
        let assignments = symbol.writes.iter().filter(|&&write| write != binding);
        let mut candidates: SmallVec<[NodeId; 8]> = elements.iter().chain(assignments).copied().collect();
        candidates.sort_by_key(|&node| tree.span(node).start);
        let (elements, mut writes): (SmallVec<_>, SmallVec<_>) =
            self.first_on_each_branch(tree, symbol, &candidates).into_iter().partition(|node| elements.contains(node));
        writes.insert(0, binding);
        Providers { writes, elements }
    }

    fn first_on_each_branch(&self, tree: &Tree, symbol: &Symbol, writes: &[NodeId]) -> SmallVec<[NodeId; 2]> {
        let mut chosen: SmallVec<[NodeId; 2]> = SmallVec::new();
        let Some(least) = writes.iter().filter_map(|&write| self.write_depth(symbol, write)).min() else {
            return chosen;
        };
        // The ancestor of the last one chosen that the search has got to. Later writes lie further out.
        let mut branch = None;
        for &write in writes.iter().filter(|&&write| self.write_depth(symbol, write) == Some(least)) {
            let earlier = branch.filter(|&it| !tree.span(it).contains(tree.span(write))).or(chosen.last().copied());
            branch = earlier.map(|earlier| self.outermost_without(tree, earlier, write));
            // An alternative to the last one chosen is an alternative to all before it.
            if branch.is_none_or(|branch| self.is_branch(tree, branch)) {
                chosen.push(write);
                branch = None;
            }
        }
        chosen
    }

    /// Whether two nodes are in different branches of one statement.
    fn are_alternatives(&self, tree: &Tree, earlier: NodeId, later: NodeId) -> bool {
        self.is_branch(tree, self.outermost_without(tree, earlier, later))
    }

    fn outermost_without(&self, tree: &Tree, node: NodeId, other: NodeId) -> NodeId {
        self.ancestors(node).take_while(|&it| !tree.span(it).contains(tree.span(other))).last().unwrap_or(node)
    }

    fn is_branch(&self, tree: &Tree, node: NodeId) -> bool {
        match self.parent(node).map(|parent| tree[parent]) {
            Some(
                Node::If { test: head, .. } | Node::Switch { subject: head, .. } | Node::Match { subject: head, .. },
            ) => node != head,
            parent => matches!(parent, Some(Node::Try { .. })),
        }
    }
}

/// Reports the variables that are read, but that nothing gives a useful type.
pub(super) fn report_untyped_variables(tree: &Tree, bindings: &Bindings, diagnostics: &mut Vec<Diagnostic>) {
    for id in bindings.symbol_ids() {
        let symbol = bindings.symbol(id);
        let is_typed_by =
            |&write: &NodeId| !bindings.writes_null(tree, write) && bindings.write_depth(symbol, write).is_some();
        if !matches!(symbol.kind, SymbolKind::Var | SymbolKind::Let)
            || !symbol.flags.contains(SymbolFlags::READ)
            || symbol.writes.iter().any(is_typed_by)
            || bindings.annotated_declaration(tree, symbol).is_some()
        {
            continue;
        }
        let name = symbol.name;
        let message = if symbol.writes.is_empty() {
            format!("`{name}` is read, but it has no annotation and nothing assigns to it.")
        } else if symbol.writes.iter().all(|&write| bindings.writes_null(tree, write)) {
            format!("`{name}` is never anything but `null`. If that is meant, annotate it with `: null`.")
        } else {
            format!("`{name}` needs an annotation, as only generic functions or classes give it a value.")
        };
        for &declaration in &symbol.declarations {
            let diagnostic = Diagnostic::new(Code::InvalidDeclaration, tree.span(declaration), message.clone());
            let assignments = symbol.writes.iter().filter(|&&write| write != declaration).take(SHOWN_WRITES);
            diagnostics.push(
                assignments
                    .fold(diagnostic, |diagnostic, &write| diagnostic.with_related(tree.span(write), "assigned here")),
            );
        }
    }
}
