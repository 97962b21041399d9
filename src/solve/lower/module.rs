//! What a module gives to `import` and to `require`.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::entity::MAX_HOPS;
use crate::signature::{Barrel, Export, Exports, Site, Stars};
use crate::solve::{Builtin, Entity, Host, Meaning, Solver};
use crate::source::{FileId, Name, names};
use crate::syntax::{Node, NodeId, Tree, UnaryOp};
use crate::types::{Function, Kind, Object, ObjectFlags, Prop, PropFlags, Slot, Type};

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub fn exports_of(&self, module: Site) -> Option<&'a Exports> {
        self.module_of(module.file).exports.get(&module.node)
    }

    pub fn export(&mut self, module: Site, name: Name, meaning: Meaning) -> Option<Entity> {
        self.export_within(module, name, meaning, MAX_HOPS)
    }

    pub fn export_within(&mut self, module: Site, name: Name, meaning: Meaning, hops: u32) -> Option<Entity> {
        if self.is_typescript(module.file) {
            return self.typescript_export(module, name, meaning, hops);
        }
        let Some(hops) = hops.checked_sub(1) else { return Some(Entity::Value(Type::ANY)) };
        if let Some(found) = self.own_export(module, name, meaning, hops) {
            return Some(found);
        }
        if name == names::DEFAULT {
            return None;
        }
        let barrel = self.starred_modules(module, meaning)?;
        let found = barrel.candidates(name).find_map(|other| self.own_export(other, name, meaning, hops));
        found.or(barrel.has_untyped.then_some(Entity::Value(Type::ANY)))
    }

    /// The modules that `export *` reaches, nearest first, and the later of two neighbours first.
    fn starred_modules(&mut self, module: Site, meaning: Meaning) -> Option<Arc<Barrel>> {
        self.exports_of(module).filter(|exports| !exports.stars.is_empty())?;
        let stars = if meaning == Meaning::Value { Stars::FlowValues } else { Stars::FlowTypes };
        Some(self.types.store.barrel((module, stars), || {
            let (mut barrel, mut seen) = (Barrel::default(), FxHashSet::from_iter([module]));
            let (mut from, mut visited) = (Some(module), 0);
            while let Some(site) = from {
                for &(specifier, types_only) in self.exports_of(site).map_or(&[][..], |it| &it.stars).iter().rev() {
                    match self.module_named(site.file, specifier) {
                        _ if types_only && stars == Stars::FlowValues => {}
                        Entity::Module(other) if !seen.insert(other) => {}
                        Entity::Module(other) => {
                            barrel.add(other, self.exports_of(other).filter(|it| it.common_js.is_none()));
                        }
                        _ => barrel.has_untyped = true,
                    }
                }
                from = barrel.modules.get(visited).copied();
                visited += 1;
            }
            barrel
        }))
    }

    fn own_export(&mut self, module: Site, name: Name, meaning: Meaning, hops: u32) -> Option<Entity> {
        if Some(module) == self.global_scope() {
            let is_wanted = |solver: &Self, entity| meaning != Meaning::Value || !solver.is_type_only(entity);
            let undefined = (name == names::UNDEFINED).then_some(Entity::Value(Type::VOID));
            return self.global(name, meaning).filter(|&it| is_wanted(self, it)).or(undefined);
        }
        let exports = self.exports_of(module)?;
        let listed = match meaning {
            Meaning::Value => exports.value(name),
            Meaning::Type => exports.type_named(name).or_else(|| exports.value(name)),
            Meaning::Namespace => exports.value(name).or_else(|| exports.type_named(name)),
        };
        if let Some(export) = listed {
            let entity = self.export_entity(module.file, export, meaning, hops);
            // A value exported as a type is its own file's fault.
            let is_misdeclared =
                meaning == Meaning::Type && exports.type_named(name).is_some() && !self.names_type(entity);
            return Some(if is_misdeclared { Entity::Value(Type::ANY) } else { entity });
        }
        let common_js = exports.common_js.as_ref()?;
        if name == names::DEFAULT {
            return Some(match common_js.whole {
                Some(whole) if common_js.properties.is_empty() => self.export_entity(module.file, whole, meaning, hops),
                _ => Entity::Value(self.required(module)),
            });
        }
        if let (Some(Export::Expression(node)), true) = (common_js.whole, meaning != Meaning::Value)
            && let Some(owner @ (Entity::Declared(_) | Entity::Module(_))) =
                match self.required_specifier(module.file, node) {
                    Some(specifier) => Some(self.imported_module(module.file, specifier)),
                    None => self.entity_within(module.file, node, Meaning::Namespace, hops),
                }
            && let Some(found) = self.namespace_member(owner, name, meaning, hops)
        {
            return Some(found);
        }
        if common_js.whole.is_none() && common_js.properties.is_empty() {
            return None;
        }
        let whole = self.required(module);
        let bound = self.upper_bound(whole);
        let has_no_names = self.is_primitive(bound)
            || matches!(self.kind(bound), Kind::Class(_) | Kind::GenericClass(_) | Kind::Function(_));
        if has_no_names && self.follows_flow(module.file) {
            return None;
        }
        self.property_type(whole, name).map(Entity::Value)
    }

    /// What stands for `globalThis`: the `Program` of a built-in file, which nothing can import.
    pub(super) fn global_scope(&self) -> Option<Site> {
        let file = self.builtins.site(Builtin::Object)?.file;
        Some(Site { file, node: self.tree_of(file).root })
    }

    /// Whether the site of a namespace type is a module, and no `declare namespace` or `globalThis`.
    pub fn is_importable(&self, site: Site) -> bool {
        match self.node_at(site) {
            Node::Namespace { name, .. } => {
                name.is_some_and(|it| matches!(self.tree_of(site.file)[it], Node::String { .. }))
            }
            _ => Some(site) != self.global_scope(),
        }
    }

    /// Whether an entity can stand in an annotation.
    pub fn names_type(&mut self, entity: Entity) -> bool {
        self.is_type_only(entity) || {
            let value = self.entity_value(entity);
            match self.shape(value) {
                Kind::Function(function) => function.is_component(),
                kind => matches!(
                    kind,
                    Kind::Any(_) | Kind::Class(_) | Kind::GenericClass(_) | Kind::EnumObject(_) | Kind::Namespace(_)
                ),
            }
        }
    }

    /// A member of a module, or of the namespaces merged into a declaration.
    pub(super) fn namespace_member(
        &mut self,
        owner: Entity,
        name: Name,
        meaning: Meaning,
        hops: u32,
    ) -> Option<Entity> {
        match owner {
            Entity::Module(site) => self.export_within(site, name, meaning, hops),
            Entity::Declared(binding) => self.merged_bindings(binding).into_iter().find_map(|merged| {
                let namespace =
                    self.parent_of(merged).filter(|&it| matches!(self.node_at(it), Node::Namespace { .. }))?;
                self.export_within(namespace, name, meaning, hops)
            }),
            _ => None,
        }
    }

    fn export_entity(&mut self, file: FileId, export: Export, meaning: Meaning, hops: u32) -> Entity {
        let untyped = Entity::Value(Type::ANY);
        match export {
            Export::Local(node) => self.entity_within(file, node, meaning, hops).unwrap_or(untyped),
            Export::Expression(node) => match self.tree_of(file)[node] {
                Node::Identifier { name } if name != names::UNDEFINED => {
                    self.entity_within(file, node, meaning, hops).unwrap_or(untyped)
                }
                _ => {
                    let site = Site { file, node };
                    if let Some(inferred) = self.summarised_export(site) {
                        return Entity::Value(inferred);
                    }
                    Entity::Value(self.lowered(site, Slot::Value, |solver| {
                        let value = solver.value_of(site);
                        solver.widen(value)
                    }))
                }
            },
            Export::Annotation(node) => Entity::Value(self.annotation(file, node)),
            Export::From { specifier, name } => match (self.module_named(file, specifier), name) {
                (Entity::Module(site), Some(name)) => self.export_within(site, name, meaning, hops).unwrap_or(untyped),
                (_, Some(name)) if name != names::DEFAULT => untyped,
                (whole, _) => whole,
            },
        }
    }

    /// What `require` gives for a specifier's entity.
    pub fn required_entity(&mut self, entity: Entity) -> Type {
        match entity {
            Entity::Module(site) => self.required(site),
            other => self.entity_value(other),
        }
    }

    pub(super) fn required(&mut self, module: Site) -> Type {
        if self.is_typescript(module.file) {
            return self.typescript_required(module);
        }
        let Some(exports) = self.exports_of(module) else { return Type::ANY };
        let Some(common_js) = exports.common_js.as_ref().filter(|it| it.whole.is_some() || exports.values.is_empty())
        else {
            return self.types.intern(Kind::Namespace(module));
        };
        if let Some(inferred) = self.summarised_exports(module, common_js) {
            return inferred;
        }
        self.lowered(module, Slot::Required, |solver| {
            let whole = match common_js.whole {
                Some(export) => {
                    let entity = solver.export_entity(module.file, export, Meaning::Value, MAX_HOPS);
                    solver.entity_value(entity)
                }
                // With no summary to say how, a module that seems to export nothing does so in a way that we did not read.
                None if solver.policy.infers && common_js.properties.is_empty() => Type::ANY,
                None => {
                    solver.types.object(Object { flags: ObjectFlags::EXACT, origin: Some(module), ..Object::default() })
                }
            };
            if common_js.whole.is_some()
                && solver.follows_flow(module.file)
                && matches!(solver.shape(whole), Kind::Object(_))
            {
                return whole;
            }
            let exports = solver.with_assigned(whole, module.file, &common_js.properties);
            if common_js.whole.is_none()
                && solver.follows_flow(module.file)
                && let Kind::Object(object) = solver.kind(exports)
            {
                let props: Vec<Prop> =
                    object.props.iter().map(|&prop| Prop { flags: PropFlags::READONLY, ..prop }).collect();
                return solver.types.object(Object { props: &props, ..*object });
            }
            exports
        })
    }

    /// An object or function with the properties that these `Assign`s add to it.
    pub fn with_assigned(&mut self, owner: Type, file: FileId, assigned: &[(Name, NodeId)]) -> Type {
        if assigned.is_empty() {
            return owner;
        }
        let object = match self.shape(owner) {
            Kind::Object(object) => *object,
            Kind::Function(function) => {
                let none = self.types.object(Object { flags: ObjectFlags::EXACT, ..Object::default() });
                let statics = self.with_assigned(function.statics.unwrap_or(none), file, assigned);
                return self.types.function(Function { statics: Some(statics), ..*function });
            }
            _ => return owner,
        };
        let mut props = object.props.to_vec();
        let mut known: FxHashSet<Name> = props.iter().map(|prop| prop.name).collect();
        // Compilers start with `exports.a = exports.b = void 0`, and give the values later.
        let tree = self.tree_of(file);
        let is_placeholder = |assign: NodeId| self.policy.infers && assigns_nothing(tree, assign);
        let (placeholders, values): (Vec<_>, Vec<_>) = assigned.iter().partition(|it| is_placeholder(it.1));
        for (at, &(name, assign)) in values.iter().chain(&placeholders).enumerate() {
            if let Node::Assign { value, target, .. } = tree[assign]
                && known.insert(name)
            {
                let value = Site { file, node: value };
                let ty = match at < values.len() {
                    true => self.summarised_export(value).unwrap_or_else(|| self.types.intern(Kind::Deferred(value))),
                    false => Type::ANY,
                };
                props.push(Prop { origin: Some(Site { file, node: target }), ..Prop::new(name, ty) });
            }
        }
        self.types.object(Object { props: &props, ..object })
    }

    /// A module's values as the properties of one object.
    pub fn namespace_object(&mut self, module: Site) -> Type {
        self.lowered(module, Slot::Namespace, |solver| {
            let mut listed: Vec<Name> = Vec::new();
            let barrel = solver.starred_modules(module, Meaning::Value);
            for &from in [&module].into_iter().chain(barrel.iter().flat_map(|barrel| &barrel.modules)) {
                let Some(exports) = solver.exports_of(from) else { continue };
                listed.extend(exports.values.iter().map(|&(name, _)| name));
                if exports.common_js.is_some() && exports.values.is_empty() {
                    let whole = solver.required(from);
                    listed.extend(solver.own_properties(whole).iter().flat_map(|it| it.props).map(|prop| prop.name));
                    listed.push(names::DEFAULT);
                }
            }
            if solver.is_typescript(module.file) {
                listed.extend(solver.typescript_export_names(module));
            }
            let mut seen = FxHashSet::default();
            listed.retain(|&name| seen.insert(name));
            let props: Vec<Prop> = listed.into_iter().filter_map(|name| solver.namespace_prop(module, name)).collect();
            solver.types.object(Object {
                props: &props,
                flags: ObjectFlags::EXACT,
                origin: Some(module),
                ..Object::default()
            })
        })
    }

    pub(in crate::solve) fn namespace_prop(&mut self, module: Site, name: Name) -> Option<Prop> {
        if let Some(global) = self.global_object_prop(module, name) {
            return Some(global);
        }
        let entity = match self.node_at(module) {
            Node::Namespace { name: Some(node), .. }
                if matches!(self.tree_of(module.file)[node], Node::Binding { .. }) =>
            {
                self.namespace_member(Entity::Declared(Site { node, ..module }), name, Meaning::Value, MAX_HOPS)?
            }
            _ => self.export(module, name, Meaning::Value)?,
        };
        let origin = if let Entity::Declared(binding) = entity { Some(binding) } else { None };
        // What TypeScript describes may be a CommonJS module, whose properties programs replace.
        let flags = if self.policy.infers && self.is_typescript(module.file) {
            PropFlags::empty()
        } else {
            PropFlags::READONLY
        };
        Some(Prop { flags, origin, ..Prop::new(name, self.entity_value(entity)) })
    }
}

fn assigns_nothing(tree: &Tree, mut node: NodeId) -> bool {
    while let Node::Assign { value, .. } = tree[node] {
        node = value;
    }
    matches!(
        tree[node],
        Node::Null | Node::Unary { op: UnaryOp::Void, .. } | Node::Identifier { name: names::UNDEFINED }
    )
}
