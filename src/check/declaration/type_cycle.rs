//! Types that are defined as themselves, with no object, array or function in between.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::bind::{SymbolId, SymbolKind};
use crate::check::Checker;
use crate::diagnostic::Code;
use crate::source::names;
use crate::syntax::{Node, NodeId};

/// The `Identifier`s that a definition depends on.
type Mentions = SmallVec<[NodeId; 4]>;

#[derive(Clone, Copy)]
enum Visit {
    /// At this depth of the path being followed.
    Open(usize),
    Done,
}

/// A search for cycles among definitions.
#[derive(Default)]
struct Search {
    visits: FxHashMap<SymbolId, Visit>,
    /// Each cycle, as the mentions that lead round it.
    cycles: Vec<Vec<NodeId>>,
}

impl Checker<'_> {
    pub(super) fn report_type_cycles(&mut self) {
        let bindings = &self.module.bindings;
        let mut search = Search::default();
        for id in bindings.symbol_ids() {
            if matches!(bindings.symbol(id).kind, SymbolKind::Alias | SymbolKind::Opaque) {
                self.search_from(id, &mut search, |id| self.unguarded_mentions(id));
            }
        }
        for cycle in search.cycles {
            let mention = cycle[1 % cycle.len()];
            // An operator may take a type's own name out of another declaration.
            let operator =
                bindings.symbol_of(mention).and_then(|id| self.written_type_of(id)).filter(|_| cycle.len() == 1);
            let is_inside = |operator: NodeId| bindings.ancestors(mention).any(|it| it == operator);
            self.report_cycle(mention, operator.filter(|&it| !is_inside(it)).unwrap_or(mention));
        }
    }

    /// A bound or default may not lead back to its parameter in any way.
    pub(super) fn review_bound_cycles(&mut self, params: &[NodeId]) {
        let (tree, bindings) = (self.tree, &self.module.bindings);
        let declaration =
            |id: SymbolId| self.parent(bindings.symbol(id).declarations[0]).filter(|it| params.contains(it));
        let mentions_of = |id: SymbolId| {
            let (mut found, mut pending) = (Mentions::new(), Mentions::from_iter(declaration(id)));
            while let Some(node) = pending.pop() {
                match tree[node] {
                    Node::Identifier { .. } if bindings.symbol_of(node).and_then(declaration).is_some() => {
                        found.push(node)
                    }
                    _ => tree.for_each_child(node, |child| pending.push(child)),
                }
            }
            found.reverse();
            found
        };
        let mut search = Search::default();
        for &param in params {
            if let Node::TypeParam { name, bound: Some(_), .. } = tree[param]
                && let Some(id) = bindings.symbol_of(name)
            {
                self.search_from(id, &mut search, mentions_of);
            }
        }
        for cycle in search.cycles {
            let closing = cycle[cycle.len() - 1];
            self.report_cycle(closing, closing);
        }
    }

    fn report_cycle(&mut self, mention: NodeId, at: NodeId) {
        let name = self.tree.name(mention).unwrap_or(names::EMPTY);
        self.report(at, Code::RecursiveDefinition, format!("`{name}` is defined in terms of itself."));
    }

    /// Finds the first cycle that a definition leads to.
    fn search_from(&self, start: SymbolId, search: &mut Search, mentions_of: impl Fn(SymbolId) -> Mentions) {
        let mut path: Vec<(SymbolId, Mentions, usize)> = Vec::new();
        let mut next = Some(start);
        loop {
            if let Some(id) = next.take() {
                match search.visits.get(&id) {
                    Some(Visit::Done) => {}
                    Some(&Visit::Open(depth)) => {
                        search
                            .cycles
                            .push(path[depth..].iter().map(|(_, mentions, taken)| mentions[taken - 1]).collect());
                        return search.visits.extend(path.iter().map(|&(id, ..)| (id, Visit::Done)));
                    }
                    None => {
                        let mentions = mentions_of(id);
                        if !mentions.is_empty() {
                            search.visits.insert(id, Visit::Open(path.len()));
                            path.push((id, mentions, 0));
                        }
                    }
                }
            }
            let Some((id, mentions, taken)) = path.last_mut() else { return };
            if let Some(&mention) = mentions.get(*taken) {
                *taken += 1;
                next = self.module.bindings.symbol_of(mention);
            } else {
                search.visits.insert(*id, Visit::Done);
                path.pop();
            }
        }
    }

    fn written_type_of(&self, id: SymbolId) -> Option<NodeId> {
        match self.parent_node(self.module.bindings.symbol(id).declarations[0]) {
            Node::TypeAlias { aliased, .. } => Some(aliased),
            Node::OpaqueType { hidden: body, .. } | Node::Declarator { annotation: body, .. } => body,
            _ => None,
        }
    }

    /// The types of the properties or elements that a key, or any key, takes from a type written in this file.
    fn written_parts(&self, owner: NodeId, key: Option<NodeId>) -> Mentions {
        let tree = self.tree;
        let named = match tree[owner] {
            Node::TypeReference { name, type_args: None } | Node::TypeofType { name, .. } => {
                self.module.bindings.symbol_of(name).and_then(|id| self.written_type_of(id))
            }
            _ => None,
        };
        let owner = named.unwrap_or(owner);
        match tree[owner] {
            Node::ArrayType { element } => Mentions::from_slice(&[element]),
            Node::TypeReference { type_args, .. } if self.global_type_name(owner) == Some("Array") => {
                Mentions::from_iter(type_args)
            }
            Node::ObjectType { members, .. } => tree
                .list(members)
                .iter()
                .filter_map(|&member| match tree[member] {
                    Node::Field { key: own, annotation, .. }
                        if key.is_none_or(|it| tree.name(it) == tree.name(own)) =>
                    {
                        annotation
                    }
                    Node::Indexer { value, .. } if key.is_none() => Some(value),
                    _ => None,
                })
                .collect(),
            _ => Mentions::new(),
        }
    }

    /// The names that must be known before anything is known of a type, or of an annotated variable.
    fn unguarded_mentions(&self, id: SymbolId) -> Mentions {
        let (tree, bindings) = (self.tree, &self.module.bindings);
        let (mut found, mut pending) = (Mentions::new(), Mentions::from_iter(self.written_type_of(id)));
        let mut seen = SmallVec::<[NodeId; 4]>::new();
        while let Some(node) = pending.pop() {
            // Only an operator leads into another declaration, and so maybe back to itself.
            if matches!(tree[node], Node::IndexedType { .. } | Node::TypeReference { type_args: Some(_), .. }) {
                if seen.contains(&node) {
                    continue;
                }
                seen.push(node);
            }
            match tree[node] {
                Node::Identifier { .. } if bindings.symbol_of(node).is_some() => found.push(node),
                Node::TypeReference { name: inner, type_args: None }
                | Node::TypeofType { name: inner, .. }
                | Node::MaybeType { inner }
                | Node::KeyofType { inner }
                | Node::Spread { argument: inner } => pending.push(inner),
                Node::IndexedType { object, index, .. } => {
                    pending.push(object);
                    pending.extend(self.written_parts(object, Some(index)));
                }
                Node::ConditionalType { checked, consequent, alternate, .. } => {
                    pending.extend([checked, consequent, alternate])
                }
                Node::TypeReference { type_args: Some(arguments), .. } => {
                    match (self.global_type_name(node), tree[arguments]) {
                        (Some("Readonly" | "$ReadOnly" | "Partial" | "Required" | "NonNullable"), _) => {
                            pending.push(arguments)
                        }
                        (Some("Values" | "$Values"), Node::TypeArguments { items }) => {
                            pending.push(arguments);
                            pending.extend(tree.list(items).iter().flat_map(|&it| self.written_parts(it, None)));
                        }
                        _ => {}
                    }
                }
                Node::Field { key, annotation: Some(prototype), .. } if tree.name(key) == Some(names::PROTO) => {
                    pending.push(prototype);
                }
                Node::UnionType { .. }
                | Node::IntersectionType { .. }
                | Node::TypeArguments { .. }
                | Node::ObjectType { .. } => {
                    tree.for_each_child(node, |child| pending.push(child));
                }
                _ => {}
            }
        }
        found
    }
}
