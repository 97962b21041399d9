//! What a name stands for in TypeScript. A value, a type and a namespace may share one, so a search goes on outwards
//! until it finds the meaning that it wants.

use crate::bind::SymbolKind;
use crate::signature::Site;
use crate::solve::{Entity, Host, Meaning, Solver};
use crate::source::{FileId, Name, names};
use crate::syntax::{Node, NodeId};
use crate::types::{Prop, Type};

/// What an import that leads nowhere gives.
pub(super) const UNRESOLVED: Entity = Entity::Value(Type::UNSUPPORTED);

/// The type operators that the solver has for both dialects.
const SHARED_OPERATORS: [&str; 2] = ["NoInfer", "NonNullable"];

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// The type that a reference in a TypeScript file names; none if Flow's rules apply.
    pub fn typescript_reference(&mut self, file: FileId, name: NodeId, type_args: Option<NodeId>) -> Option<Type> {
        let module = self.module_of(file);
        let is_operator = |text: Name| SHARED_OPERATORS.contains(&text.as_str());
        if !self.is_typescript(file)
            || (module.bindings.symbol_of(name).is_none() && module.tree.name(name).is_some_and(is_operator))
        {
            return None;
        }
        let args = self.type_arguments(file, type_args);
        Some(match self.entity(file, name, Meaning::Type) {
            Some(Entity::Value(ty)) if ty.is_any() => ty,
            Some(entity) => self.entity_type(entity, args.as_deref(), None),
            None => Type::UNSUPPORTED,
        })
    }

    /// What a name or qualified name in a TypeScript file stands for.
    pub fn typescript_entity(&mut self, file: FileId, node: NodeId, meaning: Meaning, hops: u32) -> Option<Entity> {
        let Some(hops) = hops.checked_sub(1) else { return Some(UNRESOLVED) };
        let tree = self.tree_of(file);
        match tree[node] {
            Node::Identifier { name } | Node::Binding { name } => {
                self.name_in_scope(Site { file, node }, name, meaning, hops)
            }
            Node::Member { object, property, .. } => {
                let name = tree.name(property)?;
                let namespace = self.typescript_entity(file, object, Meaning::Namespace, hops);
                namespace.and_then(|owner| self.member_of(owner, name, meaning, hops)).or_else(|| {
                    let owner = self.typescript_entity(file, object, Meaning::Value, hops)?;
                    self.property_of(owner, name, meaning)
                })
            }
            Node::ImportType { specifier } => {
                let module = self.imported_module(file, specifier);
                self.whole_module(module, meaning, hops)
            }
            _ => None,
        }
    }

    fn name_in_scope(&mut self, site: Site, name: Name, meaning: Meaning, hops: u32) -> Option<Entity> {
        let bindings = &self.module_of(site.file).bindings;
        if let Some(symbol) = bindings.symbol_of(site.node).map(|id| bindings.symbol(id))
            && symbol.kind == if meaning == Meaning::Type { SymbolKind::TypeParam } else { SymbolKind::Param }
        {
            return Some(Entity::Declared(Site { node: symbol.declarations[0], ..site }));
        }
        let mut inner = site;
        while let Some(scope) = self.scope_of(inner) {
            inner = scope;
            let own = self.declared_in(scope, name);
            let found = if self.is_global_scope(scope) {
                self.best_of(&own, meaning).and_then(|_| self.typescript_global(name, meaning))
            } else {
                self.entity_among(&own, meaning, hops).or_else(|| {
                    let merged = self.declared_in_blocks(&self.blocks_of(scope), name);
                    self.entity_among(&merged, meaning, hops)
                })
            };
            if found.is_some() {
                return found;
            }
        }
        self.typescript_global(name, meaning)
    }

    pub(super) fn typescript_global(&mut self, name: Name, meaning: Meaning) -> Option<Entity> {
        match self.best_of(self.program.typescript_globals(name), meaning) {
            Some(binding) => Some(Entity::Declared(binding)),
            None => self.global(name, meaning).filter(|&entity| self.has_meaning(entity, meaning)),
        }
    }

    fn entity_among(&mut self, bindings: &[Site], meaning: Meaning, hops: u32) -> Option<Entity> {
        if let Some(binding) = self.best_of(bindings, meaning) {
            return self.best_of(&self.typescript_bindings(binding), meaning).map(Entity::Declared);
        }
        let import = bindings.iter().copied().find(|&binding| self.is_import(binding))?;
        self.imported_entity(import, meaning, hops)
    }

    fn imported_entity(&mut self, binding: Site, meaning: Meaning, hops: u32) -> Option<Entity> {
        let declaration = self.parent_of(binding)?;
        match self.node_at(declaration) {
            Node::ImportAlias { target, .. } => {
                let meanings = [meaning, Meaning::Namespace, Meaning::Type, Meaning::Value];
                let found = meanings.into_iter().find_map(|it| self.typescript_entity(binding.file, target, it, hops));
                Some(found.unwrap_or(UNRESOLVED)).filter(|&entity| self.has_meaning(entity, meaning))
            }
            Node::ImportSpecifier { imported, .. } => {
                let Node::Import { source, .. } = self.node_at(self.parent_of(declaration)?) else { return None };
                let module = self.imported_module(binding.file, source);
                let name = imported.and_then(|node| self.tree_of(binding.file).name(node));
                Some(self.taken_from(module, name, meaning, hops).unwrap_or(UNRESOLVED))
            }
            _ => None,
        }
    }

    /// The first declaration that has a meaning. A class comes before the interfaces that are merged into it, and any
    /// other value before a namespace.
    fn best_of(&self, bindings: &[Site], meaning: Meaning) -> Option<Site> {
        let ranked = bindings.iter().filter_map(|&binding| Some((self.rank(binding, meaning)?, binding)));
        ranked.min_by_key(|&(rank, _)| rank).map(|(_, binding)| binding)
    }

    fn rank(&self, binding: Site, meaning: Meaning) -> Option<u8> {
        match (self.node_at(self.parent_of(binding)?), meaning) {
            (Node::Namespace { .. }, Meaning::Namespace) => Some(0),
            (Node::Namespace { .. }, Meaning::Value) => Some(2),
            (Node::Class { .. } | Node::Enum { .. }, Meaning::Value | Meaning::Type) => Some(0),
            (Node::Interface { .. } | Node::TypeAlias { .. } | Node::OpaqueType { .. } | Node::TypeParam { .. }, _) => {
                (meaning == Meaning::Type).then_some(1)
            }
            (Node::ImportSpecifier { .. } | Node::ImportAlias { .. }, _) => None,
            (_, Meaning::Value) => Some(1),
            _ => None,
        }
    }

    pub(super) fn has_meaning(&self, entity: Entity, meaning: Meaning) -> bool {
        match entity {
            Entity::Declared(binding) => self.rank(binding, meaning).is_some(),
            Entity::Module(_) => meaning != Meaning::Type,
            Entity::Value(ty) => meaning == Meaning::Value || ty.is_any(),
            Entity::Type(_) => meaning == Meaning::Type,
        }
    }

    /// A member of a module or a namespace.
    pub(super) fn member_of(&mut self, owner: Entity, name: Name, meaning: Meaning, hops: u32) -> Option<Entity> {
        match owner {
            Entity::Declared(binding) => {
                let namespace = self.parent_of(binding)?;
                if self.is_global_object(namespace) {
                    return self.typescript_global(name, meaning);
                }
                self.taken_from(Entity::Module(namespace), Some(name), meaning, hops)
            }
            _ => self.taken_from(owner, Some(name), meaning, hops),
        }
    }

    pub(super) fn property_of(&mut self, owner: Entity, name: Name, meaning: Meaning) -> Option<Entity> {
        if meaning != Meaning::Value {
            return None;
        }
        let value = self.entity_value(owner);
        self.property_type(value, name).map(Entity::Value)
    }

    pub fn is_global_object(&self, namespace: Site) -> bool {
        self.is_typescript(namespace.file) && self.is_standard(namespace, names::GLOBAL_THIS.as_str())
    }

    /// A global, as a property of `typeof globalThis`.
    pub fn global_object_prop(&mut self, namespace: Site, name: Name) -> Option<Prop> {
        if !self.is_global_object(namespace) {
            return None;
        }
        let entity = self.typescript_global(name, Meaning::Value)?;
        Some(Prop::new(name, self.entity_value(entity)))
    }
}
