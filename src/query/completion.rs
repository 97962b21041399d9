//! What may be typed at a place: members, names in scope, exports, props and keys, strings, and modules.

use rustc_hash::{FxHashMap, FxHashSet};

use super::View;
use super::context::Context;
use super::cursor::{is_name_character, key_of};
use super::documentation::kind_of_symbol;
use crate::bind::SymbolKind;
use crate::signature::Site;
use crate::solve::{Builtin, Entity, Meaning};
use crate::source::{Name, names};
use crate::syntax::{List, Node, NodeId};
use crate::types::{Detail, Kind, LOCAL, Literal, PropFlags, Type, TypeList, local};

pub struct Completion {
    pub name: String,
    pub kind: &'static str,
    pub ty: String,
}

/// The completions so far. A name is offered once, so an inner one hides an outer.
struct Offers {
    /// Only names that have these letters, in order and in either case, are wanted.
    letters: String,
    seen: FxHashSet<Name>,
    list: Vec<Completion>,
}

impl Offers {
    fn wants(&mut self, name: Name) -> bool {
        let mut rest = name.as_str().chars().flat_map(char::to_lowercase);
        let has_letters = self.letters.chars().all(|letter| rest.any(|other| other == letter));
        has_letters && name != names::EMPTY && self.seen.insert(name)
    }

    fn add(&mut self, name: Name, kind: &'static str, ty: String) {
        self.list.push(Completion { name: name.to_string(), kind, ty });
    }
}

impl View<'_, '_> {
    /// The nearest come first. With `narrows`, only those that fit the part of the word that is typed.
    pub fn completions(&mut self, offset: u32, narrows: bool) -> Vec<Completion> {
        let Some(context) = self.context_at(offset) else { return Vec::new() };
        let letters = if narrows { self.source_of(self.word_before(offset)).to_lowercase() } else { String::new() };
        let offers = &mut Offers { letters, seen: FxHashSet::default(), list: Vec::new() };
        match context {
            Context::Member(member) => _ = self.offer_after_dot(offers, member),
            Context::Specifier(typed) => {
                let folder = &typed[..typed.rfind('/').map_or(0, |slash| slash + 1)];
                let offer = |name: String| {
                    let kind = if name.ends_with('/') { "folder" } else { "file" };
                    Completion { name, kind, ty: String::new() }
                };
                offers.list.extend(self.sources.specifiers_after(self.checker.file, folder).into_iter().map(offer));
            }
            Context::Imports { source, specifiers, types_only } => {
                self.pass_over(offers, specifiers, offset);
                offers.seen.insert(names::DEFAULT);
                if let Some(module) = self.module_at(local(source)) {
                    self.offer_exports(offers, module, types_only);
                }
            }
            Context::Key(holder) => self.offer_keys(offers, holder, offset),
            Context::Text(string) => _ = self.offer_strings(offers, string),
            Context::Name { scope, is_type } => self.offer_scope(offers, scope, is_type),
        }
        std::mem::take(&mut offers.list)
    }

    /// Leaves out the names that a list has already, but for the one being typed.
    fn pass_over(&self, offers: &mut Offers, list: List, offset: u32) {
        let keys = self.tree.list(list).iter().filter_map(|&item| match self.tree[item] {
            Node::ImportSpecifier { imported, .. } => imported,
            Node::ExportSpecifier { local, .. } => Some(local),
            member => key_of(member),
        });
        let others = keys.filter(|&key| !(self.tree.span(key).start..=self.tree.span(key).end).contains(&offset));
        offers.seen.extend(others.filter_map(|key| self.tree.name(key)));
    }

    fn offer_after_dot(&mut self, offers: &mut Offers, member: NodeId) -> Option<()> {
        let Node::Member { object, .. } = self.tree[member] else { return None };
        if self.meaning_of(member) == Meaning::Value {
            let owner = self.owner_type(object);
            let ancestors = self.ancestors(member);
            let classes: Vec<_> = ancestors.filter(|&it| matches!(self.tree[it], Node::Class { .. })).collect();
            self.offer_properties(offers, owner, true, |view, name, origin| {
                let class = origin.and_then(|it| view.checker.parent_of(it)).filter(|it| it.file == LOCAL);
                let is_hidden = name.as_str().starts_with('#') && !class.is_some_and(|it| classes.contains(&it.node));
                is_identifier(name) && !is_hidden
            });
            return Some(());
        }
        let module = match self.checker.entity(LOCAL, object, Meaning::Namespace)? {
            Entity::Module(module) => module,
            Entity::Declared(binding) => self.checker.parent_of(binding)?,
            other => {
                let value = self.checker.entity_value(other);
                self.checker.shape(value).site()?
            }
        };
        self.offer_exports(offers, module, true);
        Some(())
    }

    /// With `must_be_shared`, only the properties that every member of a union has.
    fn offer_properties(
        &mut self,
        offers: &mut Offers,
        owner: Type,
        must_be_shared: bool,
        is_fit: impl Fn(&Self, Name, Option<Site>) -> bool,
    ) {
        let mut alternatives = self.alternatives(owner);
        alternatives.retain(|it| !it.is_any() && (must_be_shared || !self.checker.is_primitive(*it)));
        let (mut wanted, mut owners_of) = (Vec::new(), FxHashMap::<Name, TypeList>::default());
        for &owner in &alternatives {
            for name in self.property_names(owner) {
                if name != names::CONSTRUCTOR && !name.as_str().starts_with("@@") && offers.wants(name) {
                    wanted.push((name, owner));
                }
                owners_of.entry(name).or_default().push(owner);
            }
        }
        for (name, owner) in wanted {
            let Some(prop) = self.checker.find_member(owner, name) else { continue };
            let owners = if must_be_shared { &alternatives } else { &owners_of[&name] };
            let Some(ty) = self.type_of_property(owners, name).filter(|_| is_fit(self, name, prop.origin)) else {
                continue;
            };
            let kind = match (self.checker.kind(owner), prop.origin.filter(|&it| self.is_visible(it))) {
                _ if prop.flags.contains(PropFlags::METHOD) => "method",
                (Kind::EnumObject(_), _) => "enum-member",
                (Kind::Namespace(_), Some(origin)) => self.kind_of_declaration(origin),
                _ => "property",
            };
            offers.add(name, kind, self.show(ty, Detail::Brief));
        }
    }

    /// None unless each of the owners has it.
    fn type_of_property(&mut self, owners: &[Type], name: Name) -> Option<Type> {
        let mut types = TypeList::new();
        for &owner in owners {
            let prop = self.checker.find_member(owner, name)?;
            types.push(self.checker.types.read(prop));
        }
        let ty = self.checker.types.union(&types);
        Some(self.checker.widen(ty))
    }

    fn property_names(&mut self, owner: Type) -> Vec<Name> {
        let mut found = Vec::new();
        match self.checker.kind(owner) {
            Kind::EnumObject(value) => {
                found.extend(self.checker.shape(value).site().into_iter().flat_map(|it| self.checker.enum_members(it)));
            }
            Kind::Namespace(module) => found.extend(self.export_names(module)),
            _ => {}
        }
        found.extend(self.checker.property_names(owner));
        if matches!(self.checker.kind(owner), Kind::Function(_)) {
            let prototype = self.checker.builtin(Builtin::Function, &[]);
            found.extend(self.checker.property_names(prototype));
        }
        found
    }

    /// Of values and of types, with those that `export *` brings.
    fn export_names(&mut self, module: Site) -> Vec<Name> {
        let (mut modules, mut found) = (vec![module], Vec::new());
        let (mut next, mut seen) = (0, FxHashSet::from_iter([module]));
        while let Some(&module) = modules.get(next) {
            next += 1;
            let Some(exports) = self.checker.exports_of(module) else { continue };
            found.extend(exports.values.iter().chain(&exports.types).map(|&(name, _)| name));
            if exports.common_js.is_some() && exports.values.is_empty() {
                let whole = self.checker.required_entity(Entity::Module(module));
                found.extend(self.checker.own_properties(whole).iter().flat_map(|it| it.props).map(|prop| prop.name));
            }
            for &(specifier, _) in &exports.stars {
                modules.extend(self.module_named(module.file, specifier).filter(|&other| seen.insert(other)));
            }
        }
        found
    }

    fn offer_exports(&mut self, offers: &mut Offers, module: Site, types_only: bool) {
        for name in self.export_names(module) {
            let first = if types_only { Meaning::Type } else { Meaning::Value };
            if is_identifier(name)
                && offers.wants(name)
                && let Some(entity) = self
                    .checker
                    .export(module, name, first)
                    .or_else(|| self.checker.export(module, name, Meaning::Type))
                && (!types_only || self.is_type(entity))
            {
                self.offer_entity(offers, name, entity);
            }
        }
    }

    fn is_type(&self, entity: Entity) -> bool {
        match entity {
            Entity::Declared(binding) => {
                matches!(self.kind_of_declaration(binding), "type" | "interface" | "class" | "enum" | "module")
            }
            Entity::Type(_) | Entity::Module(_) => true,
            Entity::Value(_) => false,
        }
    }

    fn offer_entity(&mut self, offers: &mut Offers, name: Name, entity: Entity) {
        let kind = match entity {
            Entity::Declared(binding) => self.kind_of_declaration(binding),
            Entity::Module(_) => "module",
            Entity::Type(_) => "type",
            Entity::Value(_) => "variable",
        };
        let ty = if self.checker.is_type_only(entity) {
            name.to_string()
        } else {
            let ty = self.checker.entity_value(entity);
            self.show(ty, Detail::Brief)
        };
        offers.add(name, kind, ty);
    }

    fn offer_keys(&mut self, offers: &mut Offers, holder: NodeId, offset: u32) {
        let (owner, given) = match self.tree[holder] {
            Node::JsxElement { attributes, .. } => (self.props_of(holder), attributes),
            Node::ObjectPattern { members } => (Some(self.destructured_type(holder)), members),
            Node::Object { members } => (self.expected_type(holder), members),
            _ => return,
        };
        self.pass_over(offers, given, offset);
        let is_attribute = matches!(self.tree[holder], Node::JsxElement { .. });
        if let Some(owner) = owner {
            self.offer_properties(offers, owner, false, |_, name, _| is_attribute || is_identifier(name));
        }
        if offers.list.is_empty() && matches!(self.tree[holder], Node::Object { .. }) {
            self.offer_scope(offers, holder, false);
        }
    }

    /// The strings that the context takes, or after `[` the object's keys.
    fn offer_strings(&mut self, offers: &mut Offers, string: NodeId) -> Option<()> {
        if let Node::Index { object, index, .. } = self.parent_node(string)
            && index == string
        {
            let owner = self.checker.type_of_expression(object);
            self.offer_properties(offers, owner, true, |_, name, _| !name.as_str().starts_with('#'));
            return Some(());
        }
        let expected = self.expected_type(string)?;
        for member in self.alternatives(expected) {
            if let Some(Literal::String(text)) = self.checker.types.literal_of(member)
                && offers.wants(text)
            {
                offers.add(text, "string", self.checker.print(member));
            }
        }
        Some(())
    }

    fn offer_scope(&mut self, offers: &mut Offers, innermost: NodeId, is_type: bool) {
        let bindings = &self.checker.module.bindings;
        let meaning = if is_type { Meaning::Type } else { Meaning::Value };
        for scope in std::iter::once(innermost).chain(bindings.ancestors(innermost)) {
            for &id in bindings.declared_by(scope) {
                let symbol = bindings.symbol(id);
                let entity = symbol.declarations.first().and_then(|&it| self.checker.entity(LOCAL, it, meaning));
                let Some(entity) = entity else { continue };
                let is_fit =
                    if is_type { !symbol.kind.is_value() || self.is_type(entity) } else { symbol.kind.is_value() };
                if !is_fit || !offers.wants(symbol.name) {
                    continue;
                }
                if symbol.kind.is_value() && symbol.kind != SymbolKind::Import {
                    let ty = self.checker.type_of_symbol(id);
                    offers.add(symbol.name, kind_of_symbol(symbol.kind), self.show(ty, Detail::Brief));
                } else {
                    self.offer_entity(offers, symbol.name, entity);
                }
            }
        }
        let words: &[&str] = if is_type { &TYPE_WORDS } else { &["undefined"] };
        for name in words.iter().map(|word| Name::new(word)) {
            if offers.wants(name) {
                offers.add(name, "keyword", if is_type { name.to_string() } else { "void".into() });
            }
        }
        for name in self.sources.global_names() {
            // Flow marks with a `$` the classes that exist only in its libraries.
            let is_internal = !is_type && name.as_str().len() > 1 && name.as_str().contains('$');
            if offers.wants(name)
                && let Some(entity) = self.checker.global(name, meaning)
                && !(is_internal
                    && matches!(entity, Entity::Declared(it) if self.checker.module_of(it.file).is_builtin))
                && if is_type { self.is_type(entity) } else { !self.checker.is_type_only(entity) }
            {
                self.offer_entity(offers, name, entity);
            }
        }
    }
}

const TYPE_WORDS: [&str; 10] =
    ["any", "bigint", "boolean", "empty", "null", "number", "string", "symbol", "unknown", "void"];

fn is_identifier(name: Name) -> bool {
    name.as_str().chars().all(is_name_character) && !name.as_str().starts_with(|first: char| first.is_ascii_digit())
}
