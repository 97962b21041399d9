//! The result of binding: a file's symbols, and the symbol behind each name.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::diagnostic::Diagnostic;
use crate::source::Name;
use crate::syntax::{NodeId, NodeMap, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SymbolId(pub(super) std::num::NonZeroU32);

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

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct SymbolFlags: u8 {
        /// Written somewhere other than its declaration.
        const REASSIGNED = 1 << 0;
        /// Written by a function nested in the one that declares it.
        const ASSIGNED_BY_CLOSURE = 1 << 1;
        /// Read or written by such a function.
        const CAPTURED = 1 << 2;
    }
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: Name,
    pub kind: SymbolKind,
    pub flags: SymbolFlags,
    /// Its `Binding` nodes, in source order. Overloads, repeated `var`s and merged declarations have several.
    pub declarations: SmallVec<[NodeId; 1]>,
}

/// The writes that decide an unannotated variable's type, by Flow's rules. A write is a `Binding` or an `Identifier`.
#[derive(Clone, Debug, Default)]
pub struct Providers {
    pub writes: SmallVec<[NodeId; 2]>,
    /// For a variable that starts as `[]`: the expressions first pushed or stored into it.
    pub elements: SmallVec<[NodeId; 2]>,
}

#[derive(Clone, Debug, Default)]
pub struct Bindings {
    symbols: Vec<Symbol>,
    resolved: NodeMap<Option<SymbolId>>,
    parents: NodeMap<Option<NodeId>>,
    /// For the `Program` and each `Namespace`: its symbols by name.
    scopes: FxHashMap<NodeId, FxHashMap<Name, SymbolId>>,
}

impl Bindings {
    pub fn symbol(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.0.get() as usize - 1]
    }

    /// The symbol of a `Binding` or `Identifier`; none for a global.
    pub fn symbol_of(&self, node: NodeId) -> Option<SymbolId> {
        self.resolved[node]
    }

    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        self.parents[node]
    }

    /// A value declared directly in the `Program` or a `Namespace`.
    pub fn value_in(&self, scope: NodeId, name: Name) -> Option<SymbolId> {
        self.scopes.get(&scope)?.get(&name).copied()
    }

    /// A type declared directly in the `Program` or a `Namespace`.
    pub fn type_in(&self, scope: NodeId, name: Name) -> Option<SymbolId> {
        self.scopes.get(&scope)?.get(&name).copied()
    }

    /// Everything declared directly in the `Program` or a `Namespace`, in source order.
    pub fn symbols_in(&self, _scope: NodeId) -> Vec<SymbolId> {
        todo!()
    }

    /// The symbol that a name would have at a node, for uses that the source does not spell, such as JSX's `React`.
    pub fn lookup_at(&self, _node: NodeId, _name: Name) -> Option<SymbolId> {
        todo!()
    }

    /// Every write to a variable, its initialisers included, in source order.
    pub fn writes(&self, _id: SymbolId) -> &[NodeId] {
        todo!()
    }

    pub fn providers(&self, _tree: &Tree, _id: SymbolId) -> Providers {
        todo!()
    }

    /// Frees what belongs to function bodies. Symbols of the outline keep their handles.
    pub fn drop_bodies(&mut self) {
        todo!()
    }
}

pub fn bind(_tree: &Tree) -> (Bindings, Vec<Diagnostic>) {
    todo!()
}
