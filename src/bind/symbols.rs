//! The result of binding: a file's symbols, and the symbol behind each name.

use std::num::NonZeroU32;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::source::{Name, Span};
use crate::syntax::{NodeId, NodeMap};

const BODY_BIT: u32 = 1 << 31;

/// Symbols live in two segments, as nodes do, so that an edit inside a function leaves the outline's handles alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SymbolId(NonZeroU32);

impl SymbolId {
    pub fn is_in_body(self) -> bool {
        self.0.get() & BODY_BIT != 0
    }

    pub(super) fn slot(self) -> (usize, usize) {
        (usize::from(self.is_in_body()), (self.0.get() & !BODY_BIT) as usize - 1)
    }
}

/// What a symbol's first declaration is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Var,
    Let,
    Const,
    Param,
    CatchParam,
    Function,
    Class,
    Enum,
    Namespace,
    Import,
    TypeImport,
    Alias,
    Opaque,
    Interface,
    TypeParam,
}

impl SymbolKind {
    /// Whether the name exists at run time. A namespace of types alone counts, though `value_in` leaves it out.
    pub fn is_value(self) -> bool {
        !matches!(self, Self::TypeImport | Self::Alias | Self::Opaque | Self::Interface | Self::TypeParam)
    }
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct SymbolFlags: u8 {
        /// Written somewhere other than its declaration.
        const REASSIGNED = 1 << 0;
        /// Written by a function nested in the one that declares it.
        const ASSIGNED_BY_CLOSURE = 1 << 1;
        /// Read or written by such a function.
        const CAPTURED = 1 << 2;
        /// Used other than as the target of `=`.
        const READ = 1 << 3;
        /// Used as a condition somewhere.
        const TESTED = 1 << 4;
        /// Declared with `declare`, or inside something that is.
        const AMBIENT = 1 << 5;
        /// An unannotated variable whose initialiser is `[]`.
        const EMPTY_ARRAY = 1 << 6;
        /// A component's parameter, which may not be reassigned.
        const PROP = 1 << 7;
    }
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: Name,
    pub kind: SymbolKind,
    pub flags: SymbolFlags,
    /// Its `Binding` nodes, in source order. Overloads, repeated `var`s and merged declarations have several.
    pub declarations: SmallVec<[NodeId; 1]>,
    pub(super) writes: SmallVec<[NodeId; 2]>,
    pub(super) nesting: Nesting,
}

/// How many functions are around a place, and how many generic functions and classes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Nesting {
    pub functions: u32,
    pub generics: u32,
}

/// What one name stands for. A class is all three; a constant and an alias of one name are two symbols.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Meanings {
    pub value: Option<SymbolId>,
    pub as_type: Option<SymbolId>,
    /// What the name is to the left of a dot in a type.
    pub namespace: Option<SymbolId>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Members {
    pub by_name: FxHashMap<Name, Meanings>,
    pub in_order: Vec<SymbolId>,
}

/// Lists that spare the later passes a search of the tree.
#[derive(Clone, Debug, Default)]
pub(super) struct Landmarks {
    /// Assignment targets and initialised `var`s with their offsets, in source order.
    pub assignments: Vec<(u32, NodeId)>,
    /// The operands of `typeof` types with their offsets, in source order.
    pub type_queries: Vec<(u32, NodeId)>,
    /// The `var`s of each function body, `Program` and `Namespace`.
    pub hoisted_vars: FxHashMap<NodeId, SmallVec<[SymbolId; 4]>>,
}

/// The entries of a list of landmarks that start inside a span.
pub(super) fn within(landmarks: &[(u32, NodeId)], span: Span) -> &[(u32, NodeId)] {
    let rest = &landmarks[landmarks.partition_point(|&(offset, _)| offset < span.start)..];
    &rest[..rest.partition_point(|&(offset, _)| offset < span.end)]
}

#[derive(Clone, Debug, Default)]
pub struct Bindings {
    pub(super) symbols: [Vec<Symbol>; 2],
    pub(super) resolved: NodeMap<Option<SymbolId>>,
    pub(super) parents: NodeMap<Option<NodeId>>,
    /// For the `Program` and each `Namespace`, an index into `members`. The blocks of one namespace share theirs.
    pub(super) tables: FxHashMap<NodeId, usize>,
    pub(super) members: Vec<Members>,
    /// For each other node that opens a scope, its range of `locals`.
    pub(super) local_ranges: FxHashMap<NodeId, (u32, u32)>,
    pub(super) locals: Vec<SymbolId>,
    /// For each `EMPTY_ARRAY` variable, the expressions pushed or stored into it, in source order.
    pub(super) elements: FxHashMap<SymbolId, Vec<NodeId>>,
    /// The nesting of each write and element that is nested deeper than its variable.
    pub(super) nested_writes: FxHashMap<NodeId, Nesting>,
    /// For the variables that have many writes.
    pub(super) known_providers: FxHashMap<SymbolId, super::providers::Providers>,
    pub(super) landmarks: Landmarks,
}

impl Bindings {
    #[inline]
    pub fn symbol(&self, id: SymbolId) -> &Symbol {
        let (segment, index) = id.slot();
        &self.symbols[segment][index]
    }

    pub(super) fn symbol_mut(&mut self, id: SymbolId) -> &mut Symbol {
        let (segment, index) = id.slot();
        &mut self.symbols[segment][index]
    }

    pub(super) fn add_symbol(&mut self, in_body: bool, symbol: Symbol) -> SymbolId {
        let segment = &mut self.symbols[usize::from(in_body)];
        let position = NonZeroU32::MIN.saturating_add(segment.len() as u32);
        segment.push(symbol);
        SymbolId(position | if in_body { BODY_BIT } else { 0 })
    }

    /// Every symbol: those of the outline, then those of bodies.
    pub fn symbol_ids(&self) -> impl Iterator<Item = SymbolId> {
        let segment = |symbols: &[Symbol], bit: u32| {
            (0..symbols.len() as u32).map(move |index| SymbolId(NonZeroU32::MIN.saturating_add(index) | bit))
        };
        segment(&self.symbols[0], 0).chain(segment(&self.symbols[1], BODY_BIT))
    }

    /// The symbol of a `Binding` or `Identifier`; none for a global.
    #[inline]
    pub fn symbol_of(&self, node: NodeId) -> Option<SymbolId> {
        self.resolved[node]
    }

    #[inline]
    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        self.parents[node]
    }

    /// A node's parent, that one's parent, and so on up to the `Program`.
    pub fn ancestors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(self.parent(node), |&node| self.parent(node))
    }

    fn members_of(&self, scope: NodeId) -> Option<&Members> {
        Some(&self.members[*self.tables.get(&scope)?])
    }

    /// A value declared directly in the `Program` or a `Namespace` (in any block of it).
    pub fn value_in(&self, scope: NodeId, name: Name) -> Option<SymbolId> {
        self.members_of(scope)?.by_name.get(&name)?.value
    }

    /// A type declared directly in the `Program` or a `Namespace`. Imports and namespaces count too.
    pub fn type_in(&self, scope: NodeId, name: Name) -> Option<SymbolId> {
        let meanings = self.members_of(scope)?.by_name.get(&name)?;
        meanings.as_type.or(meanings.namespace)
    }

    /// What a name of the `Program` or a `Namespace` is to the left of a dot in a type.
    pub fn namespace_in(&self, scope: NodeId, name: Name) -> Option<SymbolId> {
        let meanings = self.members_of(scope)?.by_name.get(&name)?;
        meanings.namespace.or(meanings.value).or(meanings.as_type)
    }

    /// Everything declared directly in the `Program` or a `Namespace`, in source order.
    pub fn symbols_in(&self, scope: NodeId) -> Vec<SymbolId> {
        self.members_of(scope).map(|members| members.in_order.clone()).unwrap_or_default()
    }

    /// The symbols that a node declares for what is inside it; empty unless it opens a scope.
    pub fn declared_by(&self, scope: NodeId) -> &[SymbolId] {
        match self.local_ranges.get(&scope) {
            Some(&(start, end)) => &self.locals[start as usize..end as usize],
            None => self.members_of(scope).map_or(&[], |members| &members.in_order),
        }
    }

    /// What a name means at a node, in any file.
    pub fn lookup_at(&self, node: NodeId, name: Name) -> Option<SymbolId> {
        self.lookup_in(std::iter::once(node).chain(self.ancestors(node)), name)
    }

    pub(super) fn lookup_in(&self, scopes: impl Iterator<Item = NodeId>, name: Name) -> Option<SymbolId> {
        let mut as_type = None;
        for scope in scopes {
            if let Some(&(start, end)) = self.local_ranges.get(&scope) {
                for &id in &self.locals[start as usize..end as usize] {
                    let symbol = self.symbol(id);
                    if symbol.name == name && symbol.kind.is_value() {
                        return Some(id);
                    } else if symbol.name == name {
                        as_type = as_type.or(Some(id));
                    }
                }
            } else if let Some(value) = self.value_in(scope, name) {
                return Some(value);
            } else {
                as_type = as_type.or_else(|| self.type_in(scope, name));
            }
        }
        as_type
    }

    /// Every write to a variable, its initialisers included, in source order.
    pub fn writes(&self, id: SymbolId) -> &[NodeId] {
        &self.symbol(id).writes
    }

    /// Frees what belongs to function bodies. Symbols of the outline keep their handles.
    pub fn drop_bodies(&mut self) {
        self.symbols[1] = Vec::new();
        self.known_providers = FxHashMap::default();
        self.resolved.drop_bodies();
        self.parents.drop_bodies();
        for symbol in &mut self.symbols[0] {
            symbol.declarations.retain(|node| !node.is_in_body());
            symbol.writes.retain(|node| !node.is_in_body());
        }
        self.tables.retain(|scope, _| !scope.is_in_body());
        let all_locals = std::mem::take(&mut self.locals);
        for (scope, (start, end)) in std::mem::take(&mut self.local_ranges) {
            if !scope.is_in_body() {
                let new_start = self.locals.len() as u32;
                self.locals.extend(&all_locals[start as usize..end as usize]);
                self.local_ranges.insert(scope, (new_start, self.locals.len() as u32));
            }
        }
        self.elements.retain(|symbol, elements| {
            elements.retain(|node| !node.is_in_body());
            !symbol.is_in_body()
        });
        self.nested_writes.retain(|node, _| !node.is_in_body());
        self.nested_writes.shrink_to_fit();
        self.landmarks = Landmarks::default();
    }
}
