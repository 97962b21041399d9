//! Following a name from one module to another: through imports, re-exports and `require`.

use rustc_hash::FxHashSet;

use super::View;
use super::cursor::key_of;
use crate::signature::{Export, Resolution, Site};
use crate::solve::{Entity, Meaning};
use crate::source::{FileId, Name, names};
use crate::syntax::{Flags, Node, NodeId};
use crate::types::LOCAL;

/// Every file of a longer row of re-exports would go down the whole of it, and the checker does not either.
const MAX_HOPS: u32 = 200;

/// The names and exports that one search has passed, so that a ring of re-exports ends.
#[derive(Default)]
pub(super) struct Trail {
    names: FxHashSet<Site>,
    exports: FxHashSet<(Site, Name)>,
    hops: u32,
}

impl View<'_, '_> {
    pub(super) fn is_specifier(&self, node: NodeId) -> bool {
        let Some(parent) = self.parent(node).filter(|_| matches!(self.tree[node], Node::String { .. })) else {
            return false;
        };
        match self.tree[parent] {
            Node::Import { source, .. } | Node::ExportAll { source, .. } => source == node,
            Node::ExportList { .. } | Node::ImportCall { .. } | Node::ImportType { .. } => true,
            _ => self.checker.required_specifier(LOCAL, parent).is_some(),
        }
    }

    pub(super) fn module_at(&mut self, specifier: Site) -> Option<Site> {
        match self.checker.imported_module(specifier.file, specifier.node) {
            Entity::Module(module) => Some(module),
            _ => None,
        }
    }

    pub(super) fn module_named(&self, from: FileId, specifier: Name) -> Option<Site> {
        match self.checker.program.resolve(self.checker.real_file(from), specifier) {
            Resolution::Module(module) => Some(module),
            _ => None,
        }
    }

    /// From an `Identifier` or a `Binding` of any file.
    pub(super) fn follow_name(&mut self, site: Site, meaning: Meaning, trail: &mut Trail) -> Vec<Site> {
        let module = self.checker.module_of(site.file);
        let Some(symbol) = module.bindings.symbol_of(site.node).map(|id| module.bindings.symbol(id)) else {
            return match self.checker.entity(site.file, site.node, meaning) {
                Some(Entity::Declared(binding)) => vec![binding],
                _ => Vec::new(),
            };
        };
        self.spend(symbol.declarations.len());
        let declared: Vec<Site> = symbol.declarations.iter().map(|&node| Site { node, ..site }).collect();
        let imported = match declared.first() {
            Some(&binding) if trail.names.insert(binding) => self.follow_import(binding, meaning, trail),
            _ => None,
        };
        imported.filter(|found| !found.is_empty()).unwrap_or(declared)
    }

    /// None unless the binding is of an import, or of what a `require` gives.
    fn follow_import(&mut self, binding: Site, meaning: Meaning, trail: &mut Trail) -> Option<Vec<Site>> {
        let tree = self.checker.tree_of(binding.file);
        let at = |node| Site { node, ..binding };
        let declaration = self.checker.parent_of(binding)?;
        match tree[declaration.node] {
            Node::ImportSpecifier { imported, flags, .. } => {
                let Node::Import { source, .. } = tree[self.checker.parent_of(declaration)?.node] else { return None };
                let module = self.module_at(at(source))?;
                let meaning = if flags.intersects(Flags::TYPE | Flags::TYPEOF) { meaning_in(flags) } else { meaning };
                Some(self.follow_export(module, tree.name(imported?)?, meaning, trail))
            }
            Node::Declarator { value: Some(value), .. } => self.follow_required(at(value), trail),
            Node::Property { key, .. } => {
                let declarator = self.checker.parent_of(self.checker.parent_of(declaration)?)?;
                let Node::Declarator { value: Some(value), .. } = tree[declarator.node] else { return None };
                let module = self.module_required(at(value))?;
                Some(self.follow_export(module, tree.name(key)?, Meaning::Value, trail))
            }
            _ => None,
        }
    }

    pub(super) fn module_required(&mut self, call: Site) -> Option<Site> {
        let node = self.checker.required_specifier(call.file, call.node)?;
        self.module_at(Site { node, ..call })
    }

    /// From `require('a')` or `require('a').b`.
    pub(super) fn follow_required(&mut self, value: Site, trail: &mut Trail) -> Option<Vec<Site>> {
        let tree = self.checker.tree_of(value.file);
        if let Node::Member { object, property, .. } = tree[value.node] {
            let module = self.module_required(Site { node: object, ..value })?;
            return Some(self.follow_export(module, tree.name(property)?, Meaning::Value, trail));
        }
        let module = self.module_required(value)?;
        let whole = self.checker.exports_of(module)?.common_js.as_ref()?.whole?;
        Some(self.follow_exported(module, whole, Meaning::Value, trail))
    }

    pub(super) fn follow_export(&mut self, module: Site, name: Name, meaning: Meaning, trail: &mut Trail) -> Vec<Site> {
        if trail.hops == MAX_HOPS || !trail.exports.insert((module, name)) {
            return Vec::new();
        }
        trail.hops += 1;
        let found = self.find_export(module, name, meaning, trail);
        trail.hops -= 1;
        found
    }

    fn find_export(&mut self, module: Site, name: Name, meaning: Meaning, trail: &mut Trail) -> Vec<Site> {
        let Some(exports) = self.checker.exports_of(module) else { return Vec::new() };
        let (value, as_type) = (exports.value(name), exports.type_named(name));
        if let Some(export) = if meaning == Meaning::Type { as_type.or(value) } else { value.or(as_type) } {
            return self.follow_exported(module, export, meaning, trail);
        }
        let mut found = match &exports.common_js {
            Some(common_js) if name == names::DEFAULT => match common_js.whole {
                Some(whole) => self.follow_exported(module, whole, meaning, trail),
                None => vec![self.name_of(module)],
            },
            Some(_) => {
                let whole = self.checker.required_entity(Entity::Module(module));
                self.follow_property(whole, name, trail)
            }
            None => Vec::new(),
        };
        for &(specifier, _) in exports.stars.iter().rev() {
            if found.is_empty()
                && let Some(other) = self.module_named(module.file, specifier)
            {
                found = self.follow_export(other, name, meaning, trail);
            }
        }
        if found.is_empty()
            && let Some(Entity::Declared(binding)) = self.checker.export(module, name, meaning)
        {
            found.push(binding);
        }
        found
    }

    fn follow_exported(&mut self, module: Site, export: Export, meaning: Meaning, trail: &mut Trail) -> Vec<Site> {
        match export {
            Export::Local(node) | Export::Expression(node) | Export::Annotation(node) => {
                let site = Site { node, ..module };
                self.follow_value(site, meaning, trail).unwrap_or_else(|| vec![self.name_of(site)])
            }
            Export::From { specifier, name } => match (self.module_named(module.file, specifier), name) {
                (Some(other), Some(name)) => self.follow_export(other, name, meaning, trail),
                (other, _) => other.map(|other| self.name_of(other)).into_iter().collect(),
            },
        }
    }

    /// From an exported expression that only passes on what is declared elsewhere.
    fn follow_value(&mut self, value: Site, meaning: Meaning, trail: &mut Trail) -> Option<Vec<Site>> {
        let found = match self.checker.node_at(value) {
            Node::Identifier { .. } | Node::Binding { .. } => self.follow_name(value, meaning, trail),
            Node::Cast { expression: node, .. } | Node::AsConst { expression: node } => {
                self.follow_value(Site { node, ..value }, meaning, trail)?
            }
            _ => self.follow_required(value, trail)?,
        };
        (!found.is_empty()).then_some(found)
    }

    /// In `module.exports = { a }` and `exports.a = a`, the property is the variable, exported.
    pub(super) fn follow_member(&mut self, member: Site, trail: &mut Trail) -> Option<Vec<Site>> {
        let module = self.checker.module_of(member.file);
        let common_js = module.exports.get(&module.tree.root)?.common_js.as_ref()?;
        let holder = self.checker.parent_of(member)?.node;
        let value = match (module.tree[member.node], module.tree[holder]) {
            (Node::Property { value, .. }, _) if common_js.whole == Some(Export::Expression(holder)) => value,
            (_, Node::Assign { value, .. }) if common_js.properties.iter().any(|&(_, it)| it == holder) => value,
            _ => return None,
        };
        let is_namesake = module.tree.name(value) == module.tree.name(key_of(module.tree[member.node])?);
        is_namesake.then(|| self.follow_value(Site { node: value, ..member }, Meaning::Value, trail))?
    }
}

pub(super) fn meaning_in(flags: Flags) -> Meaning {
    if flags.contains(Flags::TYPE) { Meaning::Type } else { Meaning::Value }
}
