//! What a TypeScript module or namespace exports, with its augmentations, `export =` and `export *`.

use rustc_hash::FxHashSet;

use super::names::UNRESOLVED;
use crate::signature::{Barrel, Export, Resolution, Site, Stars};
use crate::solve::{Entity, Host, Meaning, Solver};
use crate::source::{FileId, Name, names};
use crate::syntax::{Node, NodeId};
use crate::types::{Kind, Slot, Type};

/// How many imports and aliases `export =` may lead through. More is a cycle.
pub(super) const MAX_HOPS: u32 = 100;

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// An export of a TypeScript scope. Asked for a type, it gives a value of that name if there is no type.
    pub fn typescript_export(&mut self, scope: Site, name: Name, meaning: Meaning, hops: u32) -> Option<Entity> {
        let fallbacks: &[Meaning] = match meaning {
            Meaning::Value => &[],
            Meaning::Type => &[Meaning::Namespace, Meaning::Value],
            Meaning::Namespace => &[Meaning::Value, Meaning::Type],
        };
        [meaning].iter().chain(fallbacks).find_map(|&meaning| self.export_meaning(scope, name, meaning, hops))
    }

    /// What a scope exports as values, those of `export *` and `export =` included.
    pub fn typescript_export_names(&mut self, scope: Site) -> Vec<Name> {
        let (mut names, mut pending, mut seen) = (Vec::new(), vec![scope], FxHashSet::default());
        while let Some(from) = pending.pop() {
            if let Some((file, whole)) = self.assignment_of(from) {
                if let Some(Entity::Module(site)) = self.exported_entity(file, whole, Meaning::Namespace, MAX_HOPS) {
                    pending.extend(seen.insert(site).then_some(site));
                }
                let value = self.typescript_required(from);
                let value = self.resolve(value);
                names.extend(self.property_names(value));
            }
            for block in self.blocks_of(from) {
                let Some(exports) = self.exports_of(block) else { continue };
                names.extend(exports.values.iter().map(|&(name, _)| name));
                for &(specifier, _) in &exports.stars {
                    if let Entity::Module(site) = self.module_at(block.file, specifier) {
                        pending.extend(seen.insert(site).then_some(site));
                    }
                }
            }
        }
        names
    }

    /// What `require` gives.
    pub fn typescript_required(&mut self, module: Site) -> Type {
        self.lowered(module, Slot::Required, |solver| {
            match solver.whole_module(Entity::Module(module), Meaning::Value, MAX_HOPS) {
                Some(Entity::Module(site)) if solver.policy.infers => solver.with_default_export(site),
                Some(entity) => solver.entity_value(entity),
                None => solver.types.intern(Kind::Namespace(module)),
            }
        })
    }

    /// Many packages assign `module.exports` what their declarations call the default export.
    fn with_default_export(&mut self, module: Site) -> Type {
        let namespace = self.types.intern(Kind::Namespace(module));
        let Some(default) = self.own_meaning(module, names::DEFAULT, Meaning::Value, MAX_HOPS) else {
            return namespace;
        };
        let default = self.entity_value(default);
        self.types.union(&[namespace, default])
    }

    /// One export of a module of either dialect, or with no name the whole of it.
    pub(super) fn taken_from(
        &mut self,
        from: Entity,
        name: Option<Name>,
        meaning: Meaning,
        hops: u32,
    ) -> Option<Entity> {
        match (from, name) {
            (Entity::Module(site), Some(name)) if self.is_typescript(site.file) => {
                self.export_meaning(site, name, meaning, hops)
            }
            (Entity::Module(site), Some(name)) => self.export_within(site, name, meaning, hops),
            (Entity::Module(_), None) => self.whole_module(from, meaning, hops),
            (Entity::Value(ty), _) if ty.is_any() => Some(from),
            _ => None,
        }
    }

    /// A module as one entity: what its `export =` names, or itself.
    pub(super) fn whole_module(&mut self, module: Entity, meaning: Meaning, hops: u32) -> Option<Entity> {
        let Entity::Module(site) = module else { return Some(module) };
        let assigned = self.is_typescript(site.file).then(|| self.assignment_of(site)).flatten();
        match assigned {
            Some((file, export)) if meaning != Meaning::Namespace => self.exported_entity(file, export, meaning, hops),
            _ => (meaning != Meaning::Type).then_some(module),
        }
    }

    fn assignment_of(&self, module: Site) -> Option<(FileId, Export)> {
        let assigned = |part: Site| Some((part.file, self.exports_of(part)?.common_js.as_ref()?.whole?));
        self.module_parts(module).into_iter().find_map(assigned)
    }

    fn export_meaning(&mut self, scope: Site, name: Name, meaning: Meaning, hops: u32) -> Option<Entity> {
        let Some(hops) = hops.checked_sub(1) else { return Some(UNRESOLVED) };
        let own = self.own_meaning(scope, name, meaning, hops);
        if own.is_some() || self.namespace_binding(scope).is_some() {
            return own;
        }
        if name != names::DEFAULT {
            return self.starred_meaning(scope, name, meaning, hops);
        }
        // To an ES module, a CommonJS module is its own default export.
        let exports = self.exports_of(scope)?;
        let has_default = exports.value(name).or(exports.type_named(name)).is_some();
        let may_be_common_js = exports.common_js.is_some() || matches!(self.node_at(scope), Node::Namespace { .. });
        (may_be_common_js && !has_default).then(|| self.whole_module(Entity::Module(scope), meaning, hops))?
    }

    fn own_meaning(&mut self, scope: Site, name: Name, meaning: Meaning, hops: u32) -> Option<Entity> {
        let mut blocks = self.blocks_of(scope);
        blocks.retain(|block| name != names::DEFAULT || self.namespace_binding(*block).is_none() || *block == scope);
        if !blocks.contains(&scope) {
            blocks.push(scope);
        }
        for block in blocks {
            let Some(exports) = self.exports_of(block) else { continue };
            let listed = [exports.value(name), exports.type_named(name)].into_iter().flatten();
            if let Some(found) = listed.into_iter().find_map(|it| self.exported_entity(block.file, it, meaning, hops)) {
                return Some(found);
            }
        }
        let (file, whole) = self.assignment_of(scope).filter(|_| name != names::DEFAULT)?;
        let namespace = self.exported_entity(file, whole, Meaning::Namespace, hops);
        namespace.and_then(|owner| self.member_of(owner, name, meaning, hops)).or_else(|| {
            let owner = self.exported_entity(file, whole, Meaning::Value, hops)?;
            self.property_of(owner, name, meaning)
        })
    }

    fn starred_meaning(&mut self, module: Site, name: Name, meaning: Meaning, hops: u32) -> Option<Entity> {
        let has_stars = |&part: &Site| self.exports_of(part).is_some_and(|exports| !exports.stars.is_empty());
        self.module_parts(module).iter().any(has_stars).then_some(())?;
        let barrel = self.types.store.barrel((module, Stars::TypeScript), || self.typescript_barrel(module));
        let found = barrel.candidates(name).find_map(|site| match self.is_typescript(site.file) {
            true => self.own_meaning(site, name, meaning, hops),
            false => self.export_within(site, name, meaning, hops),
        });
        found.or(barrel.has_untyped.then_some(UNRESOLVED))
    }

    fn typescript_barrel(&self, module: Site) -> Barrel {
        let (mut barrel, mut pending, mut seen) = (Barrel::default(), vec![module], FxHashSet::default());
        while let Some(from) = pending.pop() {
            for part in self.module_parts(from) {
                for &(specifier, _) in self.exports_of(part).map_or(&[][..], |exports| &exports.stars) {
                    match self.module_at(part.file, specifier) {
                        Entity::Module(site) if !seen.insert(site) => {}
                        Entity::Module(site) if self.is_typescript(site.file) => {
                            pending.push(site);
                            let lists_all = *self.blocks_of(site) == [site] && self.assignment_of(site).is_none();
                            barrel.add(site, self.exports_of(site).filter(|_| lists_all));
                        }
                        Entity::Module(site) => barrel.add(site, None),
                        _ => barrel.has_untyped = true,
                    }
                }
            }
        }
        barrel
    }

    fn exported_entity(&mut self, file: FileId, export: Export, meaning: Meaning, hops: u32) -> Option<Entity> {
        let is_name = |node: NodeId| matches!(self.tree_of(file)[node], Node::Identifier { .. } | Node::Member { .. });
        match export {
            Export::Local(node) => self.typescript_entity(file, node, meaning, hops),
            Export::Expression(node) if is_name(node) => self.typescript_entity(file, node, meaning, hops),
            Export::Expression(node) => {
                let site = Site { file, node };
                let value = self.lowered(site, Slot::Value, |solver| {
                    let value = solver.value_of(site);
                    solver.settle(value)
                });
                Some(Entity::Value(value))
            }
            Export::Annotation(node) => Some(Entity::Value(self.annotation(file, node))),
            Export::From { specifier, name } => {
                let module = self.module_at(file, specifier);
                self.taken_from(module, name, meaning, hops)
            }
        }
    }

    fn module_at(&self, file: FileId, specifier: Name) -> Entity {
        match self.program.resolve(file, specifier) {
            Resolution::Module(site) => Entity::Module(site),
            _ => Entity::Value(Type::ANY),
        }
    }
}
