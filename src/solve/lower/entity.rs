//! Following a name, through imports and namespaces, to what it stands for.

use crate::signature::{Resolution, Site};
use crate::solve::{Host, Solver};
use crate::source::{FileId, Name, names};
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Kind, LOCAL, Type};

/// How many re-exports and aliases a name may pass through. More is a cycle.
pub(super) const MAX_HOPS: u32 = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entity {
    /// The `Binding` of a declaration.
    Declared(Site),
    /// A `Program` or `declare module`, taken whole.
    Module(Site),
    /// A value known only by its type.
    Value(Type),
    /// A type that takes no arguments, or a value's type by `import typeof`.
    Type(Type),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    Value,
    Type,
    Namespace,
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// What a name or qualified name stands for. It has the meaning asked for if it has that meaning at all.
    pub fn entity(&mut self, file: FileId, node: NodeId, meaning: Meaning) -> Option<Entity> {
        self.entity_within(file, node, meaning, MAX_HOPS)
    }

    pub(super) fn entity_within(&mut self, file: FileId, node: NodeId, meaning: Meaning, hops: u32) -> Option<Entity> {
        if self.is_typescript(file) {
            return self.typescript_entity(file, node, meaning, hops);
        }
        let Some(hops) = hops.checked_sub(1) else { return Some(Entity::Value(Type::ANY)) };
        let module = self.module_of(file);
        match module.tree[node] {
            Node::Identifier { name } | Node::Binding { name } => {
                let Some(id) = module.bindings.symbol_of(node) else { return self.global(name, meaning) };
                let symbol = module.bindings.symbol(id);
                if module.is_library
                    && self
                        .program
                        .globals(name)
                        .contains(&Site { file: self.real_file(file), node: symbol.declarations[0] })
                {
                    return self.global(name, meaning);
                }
                let binding = self.pick(symbol.declarations.iter().map(|&node| Site { file, node }), meaning)?;
                Some(self.follow(binding, meaning, hops))
            }
            Node::Member { object, property, .. } => {
                let owner = self.entity_within(file, object, Meaning::Namespace, hops)?;
                self.entity_member(owner, module.tree.name(property)?, meaning, hops)
            }
            Node::ImportType { specifier } => Some(self.imported_module(file, specifier)),
            _ => None,
        }
    }

    pub fn global(&mut self, name: Name, meaning: Meaning) -> Option<Entity> {
        if name == names::GLOBAL_THIS && !self.policy.infers && self.program.globals(name).is_empty() {
            return self.global_scope().map(Entity::Module);
        }
        let binding = self.pick(self.program.globals(name).iter().copied(), meaning)?;
        Some(self.follow(binding, meaning, MAX_HOPS))
    }

    /// The declaration that best has a meaning. A class wins over the interfaces merged into it.
    fn pick(&self, bindings: impl Iterator<Item = Site>, meaning: Meaning) -> Option<Site> {
        bindings.min_by_key(|&binding| {
            let Some(declaration) = self.parent_of(binding) else { return 3 };
            match (self.node_at(declaration), meaning) {
                (Node::Namespace { .. }, Meaning::Namespace) => 0,
                (Node::Class { .. } | Node::Enum { .. }, _) => 1,
                (Node::Interface { .. } | Node::TypeAlias { .. } | Node::OpaqueType { .. }, Meaning::Type) => 2,
                (Node::Interface { .. } | Node::TypeAlias { .. } | Node::OpaqueType { .. }, _) => 5,
                (Node::Namespace { .. }, _) => 4,
                (_, Meaning::Type) => 3,
                _ => 1,
            }
        })
    }

    /// Every declaration of the name that a binding declares: overloads, and what is merged across libraries.
    pub fn merged_bindings(&self, binding: Site) -> smallvec::SmallVec<[Site; 2]> {
        if self.is_typescript(binding.file) {
            return self.typescript_bindings(binding);
        }
        let module = self.module_of(binding.file);
        let Some(symbol) = module.bindings.symbol_of(binding.node).map(|id| module.bindings.symbol(id)) else {
            return [binding][..].into();
        };
        if module.is_library {
            let globals = self.program.globals(symbol.name);
            if globals.contains(&binding) {
                return globals.into();
            }
        }
        symbol.declarations.iter().map(|&node| Site { node, ..binding }).collect()
    }

    fn follow(&mut self, binding: Site, meaning: Meaning, hops: u32) -> Entity {
        let untyped = Entity::Value(Type::ANY);
        let file = binding.file;
        let Some(declaration) = self.parent_of(binding) else { return untyped };
        let tree = self.tree_of(file);
        match tree[declaration.node] {
            Node::ImportSpecifier { imported, flags, .. } => {
                let Some(Node::Import { source, .. }) = self.parent_of(declaration).map(|it| self.node_at(it)) else {
                    return untyped;
                };
                let module = self.imported_module(file, source);
                let takes_type = flags.contains(Flags::TYPEOF);
                let entity = match (imported.and_then(|it| tree.name(it)), module) {
                    (Some(name), Entity::Module(site)) => self
                        .export_within(site, name, if takes_type { Meaning::Value } else { meaning }, hops)
                        .unwrap_or(untyped),
                    (Some(name), _) if name != names::DEFAULT => untyped,
                    _ => module,
                };
                if takes_type {
                    let value = self.entity_value(entity);
                    return Entity::Type(self.fix_literals(value));
                }
                entity
            }
            Node::ImportAlias { target, .. } => match self.entity_within(file, target, meaning, hops) {
                Some(Entity::Module(site)) if meaning != Meaning::Namespace => Entity::Value(self.required(site)),
                other => other.unwrap_or(untyped),
            },
            Node::Declarator { annotation: None, value: Some(value), .. } if meaning == Meaning::Namespace => {
                match self.required_specifier(file, value) {
                    Some(specifier) => self.imported_module(file, specifier),
                    None => Entity::Declared(binding),
                }
            }
            _ => Entity::Declared(binding),
        }
    }

    /// The specifier in a call of the global `require`.
    pub fn required_specifier(&self, file: FileId, call: NodeId) -> Option<NodeId> {
        let module = self.module_of(file);
        let Node::Call { callee, args, .. } = module.tree[call] else { return None };
        let &[specifier] = module.tree.list(args) else { return None };
        let is_require = module.tree[callee] == Node::Identifier { name: names::REQUIRE }
            && module.bindings.symbol_of(callee).is_none();
        (is_require && self.specifier_text(file, specifier).is_some()).then_some(specifier)
    }

    pub fn specifier_text(&self, file: FileId, specifier: NodeId) -> Option<Name> {
        let tree = self.tree_of(file);
        match tree[specifier] {
            Node::String { value } => Some(value),
            Node::Template { texts, parts } if parts.is_empty() => tree.name(*tree.list(texts).first()?),
            _ => None,
        }
    }

    pub fn imported_module(&mut self, file: FileId, specifier: NodeId) -> Entity {
        match self.specifier_text(file, specifier) {
            Some(text) => self.module_named(file, text),
            None => Entity::Value(Type::ANY),
        }
    }

    pub(super) fn module_named(&mut self, file: FileId, specifier: Name) -> Entity {
        match self.program.resolve(self.real_file(file), specifier) {
            Resolution::Module(site) => Entity::Module(site),
            Resolution::Asset => Entity::Value(Type::STRING),
            _ => Entity::Value(Type::ANY),
        }
    }

    fn entity_member(&mut self, owner: Entity, name: Name, meaning: Meaning, hops: u32) -> Option<Entity> {
        let found = self.namespace_member(owner, name, meaning, hops);
        if found.is_some() || matches!(owner, Entity::Module(_)) {
            return found;
        }
        let value = self.entity_value(owner);
        match self.shape(value) {
            Kind::Namespace(site) => self.export_within(site, name, meaning, hops),
            _ => self.property_type(value, name).map(Entity::Value),
        }
    }

    /// The type of the value that an entity is.
    pub fn entity_value(&mut self, entity: Entity) -> Type {
        match entity {
            Entity::Declared(binding) if binding.file == LOCAL => H::declared(self, binding.node),
            Entity::Declared(binding) => self.summarised_value(binding).unwrap_or_else(|| self.declared_value(binding)),
            Entity::Module(site) => self.types.intern(Kind::Namespace(site)),
            Entity::Value(ty) => ty,
            Entity::Type(_) => Type::ANY,
        }
    }

    /// Whether an entity exists only for the checker.
    pub fn is_type_only(&self, entity: Entity) -> bool {
        match entity {
            Entity::Declared(binding) => self.parent_of(binding).is_some_and(|it| match self.node_at(it) {
                Node::TypeAlias { .. } | Node::OpaqueType { .. } | Node::Interface { .. } | Node::TypeParam { .. } => {
                    true
                }
                Node::Namespace { .. } => self.merged_bindings(binding).into_iter().all(|merged| {
                    let exports = self.parent_of(merged).and_then(|block| self.exports_of(block));
                    exports.is_none_or(|exports| exports.values.is_empty())
                }),
                _ => false,
            }),
            Entity::Type(_) => true,
            _ => false,
        }
    }
}
