//! Following a name to where it is declared: through imports, re-exports, `require` and properties.

use rustc_hash::FxHashSet;

use super::cursor::{is_name, key_of};
use super::{Location, View};
use crate::signature::{Export, Resolution, Site};
use crate::solve::{Entity, Meaning};
use crate::source::{FileId, Name, Span, names};
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Kind, LOCAL, Type, local};

/// The names and exports that one search has passed, so that a ring of re-exports ends.
#[derive(Default)]
struct Trail {
    names: FxHashSet<Site>,
    exports: FxHashSet<(Site, Name)>,
}

impl View<'_, '_> {
    pub fn definition(&mut self, offset: u32) -> Vec<Location> {
        let Some((token, _)) = self.token_at(offset) else { return Vec::new() };
        let mut locations = Vec::new();
        for site in self.destinations_of(token) {
            // A module is shown by its start.
            let is_file = matches!(self.checker.node_at(site), Node::Program { .. });
            let span = if is_file { Span::default() } else { self.span_at(site) };
            let location = self.sources.locate(self.checker.real_file(site.file), span);
            locations.extend(location.filter(|location| !locations.contains(location)));
        }
        if locations.is_empty() {
            // What is imported from a module that has no file can be shown no further than its import.
            locations.extend(self.local_binding(token).and_then(|binding| self.locate(self.tree.span(binding))));
        }
        locations
    }

    /// A token's declarations, with the differences that Flow's users are used to: a key of an object literal is its
    /// own, `require` leads to what it gives, and a name that a pattern takes leads to the property.
    fn destinations_of(&mut self, token: NodeId) -> Vec<Site> {
        let parent = self.parent(token).unwrap_or(token);
        if matches!(self.tree[token], Node::PropertyName { .. })
            && matches!(self.tree[parent], Node::Indexer { .. } | Node::TupleElement { .. })
        {
            // A label is only a comment.
            return Vec::new();
        }
        if key_of(self.tree[parent]) == Some(token) && matches!(self.parent_node(parent), Node::Object { .. }) {
            return vec![local(token)];
        }
        if self.tree.name(token) == Some(names::REQUIRE)
            && let Some(module) = self.module_required(local(parent))
        {
            let exported = self.follow_required(local(parent), &mut Trail::default());
            return exported.unwrap_or_else(|| vec![self.name_of(module)]);
        }
        let declarations = self.declarations_of(token);
        let key = match declarations[..] {
            [binding] if binding.file == LOCAL => self.shorthand_key_of(binding.node),
            _ => None,
        };
        let mut properties = key.map(|key| self.declarations_of(key)).unwrap_or_default();
        properties.retain(|site| self.sources.text(self.checker.real_file(site.file)).is_some());
        if properties.is_empty() { declarations } else { properties }
    }

    /// The key of `{ name }` in a pattern, given its binding.
    fn shorthand_key_of(&self, binding: NodeId) -> Option<NodeId> {
        match self.parent_node(binding) {
            Node::Property { key, value, flags } if value == binding && flags.contains(Flags::SHORTHAND) => Some(key),
            _ => None,
        }
    }

    pub(super) fn local_binding(&self, node: NodeId) -> Option<NodeId> {
        let bindings = &self.checker.module.bindings;
        bindings.symbol(bindings.symbol_of(node)?).declarations.first().copied()
    }

    /// The names that declare what a token of this file stands for. What has no name is given whole.
    pub(super) fn declarations_of(&mut self, token: NodeId) -> Vec<Site> {
        let mut found = self.follow_token(token).unwrap_or_default();
        found.retain(|&site| self.is_visible(site));
        found
    }

    fn follow_token(&mut self, token: NodeId) -> Option<Vec<Site>> {
        let trail = &mut Trail::default();
        if matches!(self.tree[token], Node::Identifier { .. } | Node::Binding { .. }) {
            return Some(self.follow_name(local(token), self.meaning_of(token), trail));
        }
        if matches!(self.tree[token], Node::This | Node::Super) {
            let ty = self.checker.type_of_expression(token);
            let instance = self.checker.instance_of_class(ty).unwrap_or(ty);
            let instance = self.checker.upper_bound(instance);
            return Some(vec![self.name_of(self.checker.kind(instance).site()?)]);
        }
        let (name, parent) = (self.tree.name(token)?, self.parent(token)?);
        if self.is_specifier(token) {
            return self.module_at(local(token)).map(|module| vec![self.name_of(module)]);
        }
        Some(match self.tree[parent] {
            Node::Member { object, .. } if self.meaning_of(parent) != Meaning::Value => {
                match self.checker.entity(LOCAL, parent, self.meaning_of(parent))? {
                    Entity::Declared(binding) => vec![binding],
                    Entity::Module(module) => vec![self.name_of(module)],
                    _ => {
                        let owner = self.checker.entity(LOCAL, object, Meaning::Namespace)?;
                        let owner = self.checker.entity_value(owner);
                        self.follow_property(owner, name, trail)
                    }
                }
            }
            Node::Member { object, property: key, .. } | Node::Index { object, index: key, .. } if key == token => {
                let owner = self.owner_type(object);
                let found = self.follow_property(owner, name, trail);
                if found.is_empty() { self.follow_export_assignment(parent, name, trail) } else { found }
            }
            Node::ImportSpecifier { local: binding, .. } => self.follow_name(local(binding), Meaning::Value, trail),
            Node::ExportSpecifier { local: exported, flags, .. } => match self.parent_node(parent) {
                Node::ExportList { source: Some(source), .. } => {
                    let module = self.module_at(local(source))?;
                    self.follow_export(module, self.tree.name(exported)?, meaning_in(flags), trail)
                }
                _ => self.follow_name(local(exported), meaning_in(flags), trail),
            },
            Node::ExportAll { source, .. } => self.module_at(local(source)).map(|module| vec![self.name_of(module)])?,
            Node::TypeGuard { .. } => {
                let bindings = &self.checker.module.bindings;
                vec![local(*bindings.symbol(bindings.lookup_at(token, name)?).declarations.first()?)]
            }
            Node::Break { .. } | Node::Continue { .. } => {
                let labels = self.checker.module.bindings.ancestors(token).filter_map(|it| match self.tree[it] {
                    Node::Labeled { label, .. } if self.tree.name(label) == Some(name) => Some(local(label)),
                    _ => None,
                });
                labels.take(1).collect()
            }
            member if key_of(member) == Some(token) => self.follow_key(parent, token, name, trail),
            _ if is_name(self.tree[token]) => vec![local(token)],
            _ => return None,
        })
    }

    /// A key is declared by the type that is taken apart, or that its context expects. Otherwise it declares itself.
    fn follow_key(&mut self, member: NodeId, key: NodeId, name: Name, trail: &mut Trail) -> Vec<Site> {
        let Some(holder) = self.parent(member) else { return Vec::new() };
        let owner = match self.tree[holder] {
            Node::ObjectPattern { .. } | Node::MatchObject { .. } => {
                let whole = self.destructured_type(holder);
                return self.follow_property(whole, name, trail);
            }
            Node::JsxElement { .. } => {
                let props = self.props_of(holder);
                return props.map(|props| self.follow_property(props, name, trail)).unwrap_or_default();
            }
            Node::Object { .. } => self.expected_type(holder),
            _ => None,
        };
        let expected = owner.map(|owner| self.follow_property(owner, name, trail)).unwrap_or_default();
        if expected.is_empty() {
            self.follow_member(local(member), trail).unwrap_or(vec![local(key)])
        } else {
            expected
        }
    }

    /// For the `name` of `exports.name` or `module.exports.name`, whose objects have no type.
    fn follow_export_assignment(&mut self, access: NodeId, name: Name, trail: &mut Trail) -> Vec<Site> {
        let Node::Member { object, .. } = self.tree[access] else { return Vec::new() };
        match self.source_of(self.tree.span(object)) {
            "exports" | "module.exports" => self.follow_export(local(self.tree.root), name, Meaning::Value, trail),
            _ => Vec::new(),
        }
    }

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

    fn module_named(&self, from: FileId, specifier: Name) -> Option<Site> {
        match self.checker.program.resolve(self.checker.real_file(from), specifier) {
            Resolution::Module(module) => Some(module),
            _ => None,
        }
    }

    /// The name of a declaration, or the whole of it if it has none.
    fn name_of(&self, site: Site) -> Site {
        let node = match self.checker.node_at(site) {
            Node::Function { name, .. }
            | Node::Class { name, .. }
            | Node::Interface { name, .. }
            | Node::Namespace { name, .. } => name,
            _ => None,
        };
        Site { node: node.unwrap_or(site.node), ..site }
    }

    /// From an `Identifier` or a `Binding` of any file.
    fn follow_name(&mut self, site: Site, meaning: Meaning, trail: &mut Trail) -> Vec<Site> {
        let module = self.checker.module_of(site.file);
        let Some(symbol) = module.bindings.symbol_of(site.node).map(|id| module.bindings.symbol(id)) else {
            return match self.checker.entity(site.file, site.node, meaning) {
                Some(Entity::Declared(binding)) => vec![binding],
                _ => Vec::new(),
            };
        };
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

    fn module_required(&mut self, call: Site) -> Option<Site> {
        let node = self.checker.required_specifier(call.file, call.node)?;
        self.module_at(Site { node, ..call })
    }

    /// From `require('a')` or `require('a').b`.
    fn follow_required(&mut self, value: Site, trail: &mut Trail) -> Option<Vec<Site>> {
        let tree = self.checker.tree_of(value.file);
        if let Node::Member { object, property, .. } = tree[value.node] {
            let module = self.module_required(Site { node: object, ..value })?;
            return Some(self.follow_export(module, tree.name(property)?, Meaning::Value, trail));
        }
        let module = self.module_required(value)?;
        let whole = self.checker.exports_of(module)?.common_js.as_ref()?.whole?;
        Some(self.follow_exported(module, whole, Meaning::Value, trail))
    }

    fn follow_export(&mut self, module: Site, name: Name, meaning: Meaning, trail: &mut Trail) -> Vec<Site> {
        let Some(exports) = self.checker.exports_of(module).filter(|_| trail.exports.insert((module, name))) else {
            return Vec::new();
        };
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

    /// The declarations of a property in each member of a type.
    pub(super) fn property_declarations(&mut self, owner: Type, name: Name) -> Vec<Site> {
        let mut found = self.follow_property(owner, name, &mut Trail::default());
        found.retain(|&site| self.is_visible(site));
        found
    }

    fn follow_property(&mut self, owner: Type, name: Name, trail: &mut Trail) -> Vec<Site> {
        let mut found = Vec::new();
        for member in self.alternatives(owner) {
            if let Kind::Namespace(module) = self.checker.kind(member) {
                found.extend(self.follow_export(module, name, Meaning::Value, trail));
                continue;
            }
            let origin = self.checker.find_member(member, name).and_then(|prop| prop.origin);
            let Some(origin) = origin.or_else(|| self.enum_member(member, name)).filter(|&it| self.is_visible(it))
            else {
                continue;
            };
            let key = key_of(self.checker.node_at(origin)).unwrap_or(origin.node);
            found.extend(self.follow_member(origin, trail).unwrap_or(vec![Site { node: key, ..origin }]));
        }
        found
    }

    /// In `module.exports = { a }` and `exports.a = a`, the property is the variable, exported.
    fn follow_member(&mut self, member: Site, trail: &mut Trail) -> Option<Vec<Site>> {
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

    fn enum_member(&mut self, object: Type, name: Name) -> Option<Site> {
        let Kind::EnumObject(value) = self.checker.kind(object) else { return None };
        let site = self.checker.shape(value).site()?;
        let tree = self.checker.tree_of(site.file);
        let Node::Enum { members, .. } = tree[site.node] else { return None };
        let is_named = |&&member: &&NodeId| key_of(tree[member]).and_then(|key| tree.name(key)) == Some(name);
        tree.list(members).iter().find(is_named).map(|&node| Site { node, ..site })
    }
}

fn meaning_in(flags: Flags) -> Meaning {
    if flags.contains(Flags::TYPE) { Meaning::Type } else { Meaning::Value }
}
