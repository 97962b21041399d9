//! Which of a file's exports an edit changes.
//!
//! An *item* is a top-level name, an export, or the module as a whole. Each has a hash of the statements that define
//! it, and *reads* the names and imports that those mention. An item changes when its hash does, or an item that it
//! reads does. In
//!
//! ```js
//! import {A} from './a';
//! type B = Array<A>;
//! export function f(b: B): void { … }
//! ```
//!
//! the export `f` reads the name `f`, which reads `B`, which reads `A`, which reads the import of `A` from `./a`.
//! Names are matched by spelling alone, which can only make too many items change.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::read_exports::named_access;
use super::shape::{ShapeHasher, for_each_visible, shape_hash};
use super::survey::specifier_of;
use super::{Export, Exports, Module};
use crate::bind::{Bindings, SymbolFlags};
use crate::source::{Name, names};
use crate::syntax::{Node, NodeId, Tree};

/// Past this many, all of a module's exports count as changed, so that a ring of `export *` is not quadratic.
const MAX_TRACKED_NAMES: usize = 256;

/// A set of a module's exports. Values and types of one name count as one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Changes {
    /// Whatever is taken from the module, or only that it resolves, may differ.
    pub everything: bool,
    /// The module as one value differs, as it does when any export does.
    pub whole: bool,
    pub names: FxHashSet<Name>,
}

impl Changes {
    pub fn everything() -> Self {
        Self { everything: true, whole: true, names: FxHashSet::default() }
    }

    pub fn is_empty(&self) -> bool {
        !self.whole
    }

    /// Adds `more`, and returns the part of it that is new.
    pub fn absorb(&mut self, mut more: Changes) -> Changes {
        if self.everything {
            return Changes::default();
        }
        more.names.retain(|&name| self.names.insert(name));
        if self.names.len() > MAX_TRACKED_NAMES {
            more = Changes::everything();
        }
        more.whole &= more.everything || !more.names.is_empty() || !self.whole;
        self.everything |= more.everything;
        self.whole |= more.whole;
        more
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Item {
    Local(Name),
    Export(Name),
    /// The order of the exports.
    Order,
    /// What every export depends on: the module's kind and pragmas, its `export *`s and its `module.exports`.
    Frame,
    /// Stands between a statement's definitions and its reads, so that there are not as many edges as pairs.
    Statement(NodeId),
}

#[derive(Debug, Default)]
pub struct Interface {
    hashes: FxHashMap<Item, u64>,
    readers: FxHashMap<Item, SmallVec<[Item; 2]>>,
    /// For each specifier, the items that read one of its exports, or with no name the whole module.
    importers: FxHashMap<Name, Vec<(Option<Name>, Item)>>,
    stars: Vec<Name>,
    is_common_js: bool,
}

impl Interface {
    /// Reads only the outline.
    pub fn of(module: &Module) -> Self {
        let tree = &module.tree;
        let mut interface = Self::default();
        if let Node::Program { body } = tree[tree.root] {
            tree.list(body).iter().for_each(|&statement| interface.add_statement(module, statement));
        }
        let frame = (module.dialect as u8, module.is_strict, module.munges_underscores);
        interface.mix(Item::Frame, frame);
        if let Some(exports) = module.exports.get(&tree.root) {
            interface.add_exports(tree, exports);
        }
        interface
    }

    /// The exports that differ between an older version of the file and this one.
    pub fn changes_since(&self, old: &Interface) -> Changes {
        let differs = |item: &&Item| self.hashes.get(item) != old.hashes.get(item);
        self.spread(self.hashes.keys().chain(old.hashes.keys()).filter(differs).copied().collect())
    }

    /// One hash for the exports and all that they read, and for whatever else importers see.
    pub fn hash_with(&self, rest: impl Hash) -> u64 {
        let mut reads = FxHashMap::<Item, SmallVec<[Item; 2]>>::default();
        for (&read, readers) in &self.readers {
            readers.iter().for_each(|&reader| reads.entry(reader).or_default().push(read));
        }
        let mut pending: Vec<_> = self.hashes.keys().copied().filter(|item| !matches!(item, Item::Local(_))).collect();
        let (mut seen, mut sum) = (FxHashSet::default(), hash_of(rest));
        while let Some(item) = pending.pop() {
            if !seen.insert(item) {
                continue;
            }
            pending.extend(reads.get(&item).into_iter().flatten());
            let name = if let Item::Local(name) | Item::Export(name) = item { name.as_str() } else { "" };
            let own = self.hashes.get(&item).map(|hash| hash_of((std::mem::discriminant(&item), name, hash)));
            sum = sum.wrapping_add(own.unwrap_or(0));
        }
        sum
    }

    /// The exports that change with these exports of an imported module.
    pub fn changes_through(&self, specifier: Name, imported: &Changes) -> Changes {
        let importers = self.importers.get(&specifier).into_iter().flatten();
        let is_hit = |name: Option<Name>| imported.everything || name.is_none_or(|name| imported.names.contains(&name));
        let mut changes = self.spread(importers.filter(|(name, _)| is_hit(*name)).map(|&(_, item)| item).collect());
        if self.stars.contains(&specifier) {
            changes.everything |= imported.everything;
            changes.whole = true;
            changes.names.extend(imported.names.iter().filter(|&&name| name != names::DEFAULT));
        }
        changes
    }

    fn spread(&self, mut pending: Vec<Item>) -> Changes {
        let mut changes = Changes::default();
        let mut seen = FxHashSet::default();
        while let Some(item) = pending.pop() {
            if !seen.insert(item) {
                continue;
            }
            match item {
                Item::Frame => return Changes::everything(),
                Item::Order => changes.whole = true,
                Item::Export(name) => {
                    changes.whole = true;
                    changes.names.insert(name);
                }
                Item::Local(_) | Item::Statement(_) => pending.extend(self.readers.get(&item).into_iter().flatten()),
            }
        }
        if self.is_common_js && changes.whole {
            changes.names.insert(names::DEFAULT);
        }
        changes
    }

    fn mix(&mut self, item: Item, part: impl Hash) {
        let hash = self.hashes.entry(item).or_default();
        *hash = hash_of((*hash, part));
    }

    fn read(&mut self, reader: Item, read: Item) {
        let readers = self.readers.entry(read).or_default();
        if readers.last() != Some(&reader) {
            readers.push(reader);
        }
    }

    fn read_below(&mut self, reader: Item, tree: &Tree, root: NodeId) {
        for_each_visible(tree, root, |node| match tree[node] {
            Node::Identifier { name } => self.read(reader, Item::Local(name)),
            Node::JsxElement { .. } => self.read(reader, Item::Local(names::REACT)),
            _ => {
                if let Some(specifier) = specifier_of(tree, node, true) {
                    self.importers.entry(specifier).or_default().push((None, reader));
                }
            }
        });
    }

    fn add_statement(&mut self, module: &Module, statement: NodeId) {
        let tree = &module.tree;
        if let Node::Import { specifiers, source } = tree[statement] {
            let Some(source) = tree.name(source) else { return };
            for &specifier in tree.list(specifiers) {
                let Node::ImportSpecifier { imported, local, .. } = tree[specifier] else { continue };
                let Some(local) = tree.name(local).map(Item::Local) else { continue };
                self.mix(local, (source.as_str(), shape_hash(tree, specifier)));
                self.importers.entry(source).or_default().push((imported.and_then(|name| tree.name(name)), local));
            }
            return;
        }
        let mut defined = Vec::new();
        for_each_visible(tree, statement, |node| defined.extend(name_defined(module, node)));
        if defined.is_empty() {
            return;
        }
        let hash = shape_hash(tree, statement);
        for (name, is_reassigned) in defined {
            self.mix(Item::Local(name), (hash, is_reassigned));
            self.read(Item::Local(name), Item::Statement(statement));
        }
        self.read_below(Item::Statement(statement), tree, statement);
    }

    fn add_exports(&mut self, tree: &Tree, exports: &Exports) {
        for (list, is_type) in [(&exports.values, false), (&exports.types, true)] {
            for &(name, export) in list {
                self.mix(Item::Order, name.as_str());
                self.mix(Item::Export(name), is_type);
                self.add_export(Item::Export(name), tree, export);
            }
        }
        for &(specifier, is_type) in &exports.stars {
            self.mix(Item::Frame, (specifier.as_str(), is_type));
            self.stars.push(specifier);
        }
        let Some(common_js) = &exports.common_js else { return };
        self.is_common_js = true;
        self.mix(Item::Frame, "CommonJS");
        if let Some(whole) = common_js.whole {
            self.add_export(Item::Frame, tree, whole);
        }
        for &(name, assign) in &common_js.properties {
            self.mix(Item::Order, name.as_str());
            self.add_export(Item::Export(name), tree, Export::Expression(assign));
        }
    }

    fn add_export(&mut self, item: Item, tree: &Tree, export: Export) {
        match export {
            Export::Local(node) => {
                let Some(name) = tree.name(node) else { return };
                self.mix(item, ("local", name.as_str()));
                self.read(item, Item::Local(name));
            }
            Export::Expression(node) | Export::Annotation(node) => {
                self.mix(item, (matches!(export, Export::Annotation(_)), shape_hash(tree, node)));
                self.read_below(item, tree, node);
            }
            Export::From { specifier, name } => {
                self.mix(item, ("from", specifier.as_str(), name.map(Name::as_str)));
                self.importers.entry(specifier).or_default().push((name, item));
            }
        }
    }
}

fn hash_of(value: impl Hash) -> u64 {
    let mut hasher = ShapeHasher::default();
    value.hash(&mut hasher);
    hasher.finish()
}

/// The top-level name that a node declares or writes to, and whether the rest of the file assigns it.
fn name_defined(module: &Module, node: NodeId) -> Option<(Name, bool)> {
    let Module { tree, bindings, .. } = module;
    let mut named = match tree[node] {
        Node::Binding { .. } => node,
        Node::Assign { target, .. } | Node::LogicalAssign { target, .. } => target,
        Node::Call { callee, .. } => named_access(tree, callee).filter(|&(_, name)| name == names::PUSH)?.0,
        _ => return None,
    };
    while let Node::Member { object, .. } | Node::Index { object, .. } = tree[named] {
        named = object;
    }
    let name = tree.name(named)?;
    let id = bindings.symbol_of(named)?;
    let top_level = [Bindings::value_in, Bindings::type_in, Bindings::namespace_in];
    let is_top_level = top_level.iter().any(|declared_in| declared_in(bindings, tree.root, name) == Some(id));
    is_top_level.then(|| (name, bindings.symbol(id).flags.contains(SymbolFlags::REASSIGNED)))
}
