//! From a token to the names that declare it: a variable's bindings, or a property's keys in each type that has it.

use super::View;
use super::cursor::{is_name, key_of};
use super::modules::{Trail, meaning_in};
use crate::signature::Site;
use crate::solve::{Entity, Meaning};
use crate::source::Name;
use crate::syntax::{Node, NodeId};
use crate::types::{Kind, LOCAL, Type, local};

impl View<'_, '_> {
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
                if found.is_empty() && self.is_exports_object(object) {
                    self.follow_export(local(self.tree.root), name, Meaning::Value, trail)
                } else {
                    found
                }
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
                let labels = self.ancestors(token).filter_map(|it| match self.tree[it] {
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

    /// Whether a node is `exports` or `module.exports`, which have no type.
    pub(super) fn is_exports_object(&self, node: NodeId) -> bool {
        matches!(self.source_of(self.tree.span(node)), "exports" | "module.exports")
    }

    /// The name of a declaration, or the whole of it if it has none.
    pub(super) fn name_of(&self, site: Site) -> Site {
        let node = match self.checker.node_at(site) {
            Node::Function { name, .. }
            | Node::Class { name, .. }
            | Node::Interface { name, .. }
            | Node::Namespace { name, .. } => name,
            _ => None,
        };
        Site { node: node.unwrap_or(site.node), ..site }
    }

    /// The declarations of a property in each member of a type.
    pub(super) fn property_declarations(&mut self, owner: Type, name: Name) -> Vec<Site> {
        let mut found = self.follow_property(owner, name, &mut Trail::default());
        found.retain(|&site| self.is_visible(site));
        found
    }

    pub(super) fn follow_property(&mut self, owner: Type, name: Name, trail: &mut Trail) -> Vec<Site> {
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

    fn enum_member(&mut self, object: Type, name: Name) -> Option<Site> {
        let Kind::EnumObject(value) = self.checker.kind(object) else { return None };
        let site = self.checker.shape(value).site()?;
        let tree = self.checker.tree_of(site.file);
        let Node::Enum { members, .. } = tree[site.node] else { return None };
        let is_named = |&&member: &&NodeId| key_of(tree[member]).and_then(|key| tree.name(key)) == Some(name);
        tree.list(members).iter().find(is_named).map(|&node| Site { node, ..site })
    }
}
