//! Keys: the variables and property paths that tests can refine. One is made when it is first tested or written.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Tracer;
use crate::bind::{Bindings, SymbolFlags, SymbolId, SymbolKind};
use crate::source::{Name, names};
use crate::syntax::{Node, NodeId, Tree};

const LONGEST_PATH: u32 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct KeyId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Variable(SymbolId),
    Global(Name),
    /// The `this` and `super` of a function.
    This(NodeId),
    Super(NodeId),
    /// What a pattern takes apart.
    Pattern(NodeId),
    Property(KeyId, Name),
    /// `object[index]`.
    Element(KeyId, KeyId),
}

/// What it takes to undo a key's refinements. A state has a table for each, so most can be dropped at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stability {
    /// Never reassigned, so its refinements hold in closures too.
    Constant,
    /// Assigned only by the function that declares it.
    Local,
    /// Assigned by a closure, so by any call.
    Shared,
    Path,
}

/// Something that was assigned, on which paths may depend.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Change {
    Key(KeyId),
    /// A property of this name, on any object.
    Property(Name),
    /// A key, as the index in other paths.
    Index(KeyId),
}

pub(super) struct Keys {
    keys: Vec<(Key, Stability)>,
    ids: FxHashMap<Key, KeyId>,
    dependents: FxHashMap<Change, SmallVec<[KeyId; 4]>>,
    assigned_globals: FxHashSet<Name>,
}

impl Keys {
    pub fn new(tree: &Tree, bindings: &Bindings) -> Self {
        let targets = bindings.landmarks.assignments.iter().map(|&(_, target)| target);
        let globals = targets.filter(|&target| bindings.symbol_of(target).is_none());
        Self {
            keys: Vec::new(),
            ids: FxHashMap::default(),
            dependents: FxHashMap::default(),
            assigned_globals: globals.filter_map(|target| tree.name(target)).collect(),
        }
    }

    pub fn key(&self, id: KeyId) -> Key {
        self.keys[id.0 as usize].0
    }

    pub fn stability(&self, id: KeyId) -> Stability {
        self.keys[id.0 as usize].1
    }

    pub fn symbol(&self, id: KeyId) -> Option<SymbolId> {
        match self.key(id) {
            Key::Variable(symbol) => Some(symbol),
            _ => None,
        }
    }

    fn add(&mut self, key: Key, stability: Stability) -> KeyId {
        self.keys.push((key, stability));
        KeyId(self.keys.len() as u32 - 1)
    }

    pub fn find(&self, key: Key) -> Option<KeyId> {
        self.ids.get(&key).copied()
    }

    /// For any key but a variable's.
    pub fn intern(&mut self, key: Key) -> KeyId {
        if let Some(id) = self.find(key) {
            return id;
        }
        let stability = match key {
            Key::Property(..) | Key::Element(..) => Stability::Path,
            Key::Global(name) if self.assigned_globals.contains(&name) => Stability::Local,
            _ => Stability::Constant,
        };
        let id = self.add(key, stability);
        self.ids.insert(key, id);
        if stability == Stability::Path {
            for change in self.changes_affecting(id) {
                self.dependents.entry(change).or_default().push(id);
            }
        }
        id
    }

    pub fn dependents(&self, change: Change) -> &[KeyId] {
        self.dependents.get(&change).map_or(&[], |paths| paths)
    }

    pub fn changes_affecting(&self, mut path: KeyId) -> SmallVec<[Change; 8]> {
        let mut changes = SmallVec::new();
        loop {
            changes.push(Change::Key(path));
            let (object, change) = match self.key(path) {
                Key::Property(object, name) => (object, Change::Property(name)),
                Key::Element(object, index) => (object, Change::Index(index)),
                _ => return changes,
            };
            changes.push(change);
            path = object;
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Lookup {
    Find,
    Make,
}

impl Tracer<'_> {
    pub(super) fn stability_of(&self, id: SymbolId) -> Stability {
        let symbol = self.bindings.symbol(id);
        // Where an assignment is an error, the name keeps its declared type.
        let is_assignable = match symbol.kind {
            SymbolKind::Var | SymbolKind::Let | SymbolKind::Param | SymbolKind::CatchParam => true,
            SymbolKind::Function | SymbolKind::Class => !self.follows_flow(),
            _ => false,
        };
        if !is_assignable || !symbol.flags.contains(SymbolFlags::REASSIGNED) {
            Stability::Constant
        } else if symbol.flags.contains(SymbolFlags::ASSIGNED_BY_CLOSURE) && !self.closures_only_provide(id) {
            Stability::Shared
        } else {
            Stability::Local
        }
    }

    /// To Flow, a write that gives an unannotated variable its type undoes no refinement.
    fn closures_only_provide(&self, id: SymbolId) -> bool {
        let function_of = |node| self.climber.function_around(node);
        self.follows_flow() && {
            let (home, providers) =
                (function_of(self.bindings.symbol(id).declarations[0]), self.bindings.providers(self.tree, id));
            self.bindings.writes(id).iter().all(|write| function_of(*write) == home || providers.writes.contains(write))
        }
    }

    pub(super) fn variable_key(&mut self, id: SymbolId) -> KeyId {
        if let Some(key) = self.variable(id).key {
            return key;
        }
        let key = self.keys.add(Key::Variable(id), self.stability_of(id));
        self.variable(id).key = Some(key);
        key
    }

    /// An expression's key, if it has been made.
    pub(super) fn find_key(&mut self, node: NodeId) -> Option<KeyId> {
        self.key_within(node, Lookup::Find, LONGEST_PATH)
    }

    pub(super) fn make_key(&mut self, node: NodeId) -> Option<KeyId> {
        self.key_within(node, Lookup::Make, LONGEST_PATH)
    }

    fn key_within(&mut self, node: NodeId, lookup: Lookup, budget: u32) -> Option<KeyId> {
        let budget = budget.checked_sub(1)?;
        let key = match self.tree[node] {
            Node::Identifier { name } | Node::Binding { name } => match self.bindings.symbol_of(node) {
                Some(id) if lookup == Lookup::Make => return Some(self.variable_key(id)),
                Some(id) => return self.variable(id).key,
                None if name == names::UNDEFINED => return None,
                None => Key::Global(name),
            },
            Node::This => Key::This(self.frame.this_owner),
            Node::Super => Key::Super(self.frame.this_owner),
            Node::NonNull { expression } => return self.key_within(expression, lookup, budget),
            Node::Member { object, property, .. } => {
                Key::Property(self.key_within(object, lookup, budget)?, self.tree.name(property)?)
            }
            Node::Index { object, index, .. } => {
                let object = self.key_within(object, lookup, budget)?;
                match self.literal_name(index) {
                    Some(name) => Key::Property(object, name),
                    None => Key::Element(object, self.key_within(index, lookup, budget)?),
                }
            }
            _ => return None,
        };
        match lookup {
            Lookup::Find => self.keys.find(key),
            Lookup::Make => Some(self.keys.intern(key)),
        }
    }

    /// The property that a key or a literal index names.
    pub(super) fn literal_name(&mut self, node: NodeId) -> Option<Name> {
        match self.tree[node] {
            Node::String { value: name } | Node::PropertyName { name } | Node::PrivateName { name } => Some(name),
            Node::Template { texts, parts } if parts.is_empty() => self.tree.name(*self.tree.list(texts).first()?),
            Node::Number { value } => {
                let index = value.get() as u32;
                (f64::from(index) == value.get()).then(|| self.index_name(index))
            }
            _ => None,
        }
    }

    pub(super) fn index_name(&mut self, index: u32) -> Name {
        *self.index_names.entry(index).or_insert_with(|| Name::new(&index.to_string()))
    }

    /// The object and the name of `object.name` or `object["name"]`.
    pub(super) fn property_access(&mut self, node: NodeId) -> Option<(NodeId, Name)> {
        match self.tree[node] {
            Node::Member { object, property: key, .. } | Node::Index { object, index: key, .. } => {
                Some((object, self.literal_name(key)?))
            }
            _ => None,
        }
    }
}
