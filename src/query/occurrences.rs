//! The tokens of one file that might mean a name, each with its declarations.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::clashes::KnownClashes;
use super::cursor::{is_name, key_of};
use super::{View, nodes_of};
use crate::bind::SymbolId;
use crate::signature::Site;
use crate::solve::{Meaning, member_flags};
use crate::source::{FileId, Name, Span, names};
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Kind, Type, local};

pub(super) type Place = (FileId, Span);

/// One of two names that are written as one, and what parts them when only it is renamed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shorthand {
    First(&'static str),
    Second(&'static str),
}

pub struct Occurrence {
    pub(super) place: Place,
    pub(super) name: Name,
    /// Tokens of one [`Kinship`] share the list, which may be as long as they are many.
    pub(super) declarations: Arc<[Place]>,
    /// A key of an object literal, which declares itself too. The shared list leaves that out.
    pub(super) own_key: Option<Place>,
    pub(super) shorthand: Option<Shorthand>,
    /// The binding that it refers to in its own file, where that is an import.
    pub(super) import: Option<Span>,
    /// It may be passed on to other files there.
    pub(super) is_exported: bool,
    /// What it declares cannot be given these names.
    pub(super) clashes: Option<Arc<[Name]>>,
}

impl Occurrence {
    pub(super) fn first_declaration(&self) -> Option<Place> {
        self.declarations.first().copied().or(self.own_key)
    }
}

/// Tokens of one name and kinship have the same declarations.
#[derive(PartialEq, Eq, Hash)]
enum Kinship {
    Variable(SymbolId, Meaning),
    /// A property that is read from this type.
    Property(Type),
    /// A key of an object literal whose context expects this type.
    ExpectedKey(Type),
    Alone(NodeId),
}

impl View<'_, '_> {
    /// The tokens that have one of these names, or may be another name for one. The first name is the one that
    /// `is_renaming` would change.
    pub fn occurrences(&mut self, spellings: &[Name], is_renaming: bool) -> Vec<Occurrence> {
        let (mut found, mut known_clashes) = (Vec::new(), KnownClashes::default());
        let mut known = FxHashMap::<_, Arc<[Place]>>::default();
        for token in nodes_of(self.tree) {
            let Some(name) = self.tree.name(token).filter(|_| self.may_be_reference(token)) else { continue };
            let import = self.import_of(token).map(|binding| self.tree.span(binding));
            let is_of_module_item =
                matches!(self.parent_node(token), Node::ImportSpecifier { .. } | Node::ExportSpecifier { .. });
            let mut span = self.tree.span(token);
            let text = self.source_of(span);
            // The `default` of a default import is not written.
            let is_written = !text.is_empty() && (name != names::DEFAULT || text == name.as_str());
            if !is_written || !(spellings.contains(&name) || import.is_some() || is_of_module_item) {
                continue;
            }
            let own_key = self.literal_of_key(token).map(|_| (self.checker.file, span));
            let declarations = known.entry((name, self.kinship_of(token))).or_insert_with(|| {
                let sites = self.namesakes_of(token);
                self.places_of(&sites).filter(|&place| Some(place) != own_key).collect()
            });
            let is_exported = !token.is_in_body()
                && matches!(
                    self.parent_node(token),
                    Node::ExportSpecifier { .. } | Node::ExportDefault { .. } | Node::Assign { .. } | Node::Cast { .. }
                );
            if text.starts_with(['"', '\'']) && text.len() >= 2 {
                span = Span::new(span.start + 1, span.end - 1);
            }
            let is_renamed = is_renaming && spellings.first() == Some(&name);
            let clashes = is_renamed.then(|| self.clashes_of(token, &mut known_clashes)).flatten();
            found.extend(std::iter::once(span).chain(self.echo_of(token)).map(|span| Occurrence {
                place: (self.checker.file, span),
                name,
                declarations: declarations.clone(),
                own_key,
                shorthand: self.shorthand_of(token),
                import,
                is_exported,
                clashes: clashes.clone(),
            }));
        }
        found
    }

    fn kinship_of(&mut self, token: NodeId) -> Kinship {
        if let Some(symbol) = self.checker.module.bindings.symbol_of(token) {
            return Kinship::Variable(symbol, self.meaning_of(token));
        }
        if let Node::Member { object, property, .. } = self.parent_node(token)
            && property == token
            && self.meaning_of(token) == Meaning::Value
            && !self.is_exports_object(object)
        {
            return Kinship::Property(self.owner_type(object));
        }
        let is_exported = |literal| matches!(self.parent_node(literal), Node::Assign { target, .. } if self.is_exports_object(target));
        let literal = self.literal_of_key(token).filter(|&literal| !is_exported(literal));
        let expected = literal.and_then(|literal| self.expected_type(literal));
        expected.map_or(Kinship::Alone(token), Kinship::ExpectedKey)
    }

    /// The object literal that a token is a key of.
    pub(super) fn literal_of_key(&self, token: NodeId) -> Option<NodeId> {
        let member = self.parent(token).filter(|&it| key_of(self.tree[it]) == Some(token))?;
        let is_entry = matches!(self.tree[member], Node::Property { .. } | Node::Method { .. });
        self.parent(member).filter(|&it| is_entry && matches!(self.tree[it], Node::Object { .. }))
    }

    /// A token's declarations, and for a member of a class those that must keep the same name: what it overrides.
    pub(super) fn namesakes_of(&mut self, token: NodeId) -> Vec<Site> {
        let mut sites = self.declarations_of(token);
        if let Some(member) = self.parent(token).filter(|&it| key_of(self.tree[it]) == Some(token))
            && let Some(name) = self.tree.name(token).filter(|&name| name != names::CONSTRUCTOR)
            && let Some(holder) = self.parent(member)
            && matches!(self.tree[member], Node::Field { .. } | Node::Method { .. })
            && matches!(self.tree[holder], Node::Class { .. } | Node::Interface { .. })
        {
            let (class, is_static) = (local(holder), member_flags(self.tree[member]).contains(Flags::STATIC));
            let params = self.checker.declared_params(class);
            let mut owners = self.checker.supertypes(class, params);
            owners.extend(self.checker.implemented(class, params));
            // Its own class too, for the other half of an accessor and for overloads.
            owners.push(self.checker.own_instance(class));
            for owner in owners {
                let owner = if is_static { self.checker.types.intern(Kind::Class(owner)) } else { owner };
                sites.extend(self.property_declarations(owner, name));
            }
        }
        sites
    }

    pub(super) fn may_be_reference(&self, node: NodeId) -> bool {
        let is_key = || key_of(self.parent_node(node)) == Some(node);
        is_name(self.tree[node]) || (matches!(self.tree[node], Node::String { .. }) && is_key())
    }

    /// The binding of an import or a `require`, for a name that refers to one.
    pub(super) fn import_of(&self, token: NodeId) -> Option<NodeId> {
        let binding = self.local_binding(token)?;
        let mut declaration = self.parent(binding)?;
        if matches!(self.tree[declaration], Node::Property { .. }) {
            declaration = self.parent(self.parent(declaration)?)?;
        }
        let value = match self.tree[declaration] {
            Node::ImportSpecifier { .. } => return Some(binding),
            Node::Declarator { value, .. } => value?,
            _ => return None,
        };
        let call = if let Node::Member { object, .. } = self.tree[value] { object } else { value };
        self.checker.required_specifier(self.checker.file, call).map(|_| binding)
    }

    fn shorthand_of(&self, token: NodeId) -> Option<Shorthand> {
        let mut holder = self.parent(token)?;
        if matches!(self.tree[holder], Node::DefaultPattern { target, .. } if target == token) {
            holder = self.parent(holder)?;
        }
        let (first, second, separator) = match self.tree[holder] {
            Node::Property { key, value, .. } => (key, value, ": "),
            Node::ImportSpecifier { imported, local, .. } => (imported?, local, " as "),
            Node::ExportSpecifier { local, exported, .. } => (local, exported, " as "),
            _ => return None,
        };
        let is_shorthand = self.tree.span(first).start == self.tree.span(second).start
            && self.tree.name(first) == self.tree.name(token);
        is_shorthand.then_some(if first == token { Shorthand::First(separator) } else { Shorthand::Second(separator) })
    }

    pub(super) fn places_of(&self, sites: &[Site]) -> impl Iterator<Item = Place> {
        self.checker.types.meter.allocate(sites.len() * size_of::<Place>());
        sites.iter().map(|&site| (self.checker.real_file(site.file), self.span_at(site)))
    }
}
