//! Every use of a name, and the edits that rename it.
//!
//! Each file that may use the name lists its *occurrences*: the tokens that might mean it, each with its declarations.
//! Two occurrences mean the same if they share a declaration, or a third joins them, as `shape.kind` joins the `kind`
//! of each member of a union.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::cursor::{is_name, key_of};
use super::{Location, Sources, View, nodes_of};
use crate::bind::SymbolKind;
use crate::signature::Site;
use crate::solve::member_flags;
use crate::source::{FileId, Name, Span, names};
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Kind, local};

type Place = (FileId, Span);

/// One of two names that are written as one, and what parts them when only it is renamed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shorthand {
    First(&'static str),
    Second(&'static str),
}

pub struct Occurrence {
    place: Place,
    name: Name,
    declarations: Vec<Place>,
    shorthand: Option<Shorthand>,
    /// The binding that it refers to in its own file, where that is an import.
    import: Option<Span>,
    /// It may be passed on to other files there.
    is_exported: bool,
    /// What it declares cannot be given these names.
    clashes: Vec<Name>,
}

/// The new name goes between `before` and `after`.
pub struct Edit {
    pub location: Location,
    pub before: String,
    pub after: String,
}

pub struct Renaming {
    pub edits: Vec<Edit>,
    /// The new name must be none of these. They are sorted.
    pub taken: Vec<&'static str>,
}

pub struct Search {
    /// The name as it is written at the cursor.
    pub name: Name,
    /// Every name that it is known to go by.
    pub spellings: Vec<Name>,
    /// No other file can refer to it.
    pub is_private: bool,
    place: Place,
    declarations: FxHashSet<Place>,
    /// The import at the cursor, and whether its file chose the name.
    import: Option<(Span, bool)>,
}

impl View<'_, '_> {
    pub fn search_from(&mut self, offset: u32) -> Option<Search> {
        let (token, span) = self.token_at(offset).filter(|&(token, _)| self.may_be_reference(token))?;
        let (name, sites) = (self.tree.name(token)?, self.identity_of(token));
        let mut spellings = vec![name];
        spellings.extend(sites.iter().filter_map(|site| self.checker.tree_of(site.file).name(site.node)));
        spellings.dedup();
        let is_private = sites.iter().all(|&site| self.is_private(site));
        let import = self.import_of(token).map(|binding| {
            let is_chosen = match self.parent_node(binding) {
                Node::ImportSpecifier { imported: Some(key), .. } | Node::Property { key, .. } => {
                    self.tree.name(key) != Some(name)
                }
                _ => true,
            };
            (self.tree.span(binding), is_chosen)
        });
        let declarations = self.places_of(&sites).into_iter().collect();
        let place = (self.checker.file, span);
        (!sites.is_empty()).then_some(Search { name, spellings, is_private, place, declarations, import })
    }

    fn is_private(&self, declaration: Site) -> bool {
        let module = self.checker.module_of(declaration.file);
        let is_here = self.checker.real_file(declaration.file) == self.checker.file;
        let symbol = module.bindings.symbol_of(declaration.node).map(|id| module.bindings.symbol(id));
        is_here && symbol.is_some_and(|it| declaration.node.is_in_body() || it.kind == SymbolKind::TypeParam)
    }

    fn may_be_reference(&self, node: NodeId) -> bool {
        let is_key = || key_of(self.parent_node(node)) == Some(node);
        is_name(self.tree[node]) || (matches!(self.tree[node], Node::String { .. }) && is_key())
    }

    /// The binding of an import or a `require`, for a name that refers to one.
    fn import_of(&self, token: NodeId) -> Option<NodeId> {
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

    /// A token's declarations, and those that must keep the same name: a key itself, and what a member overrides.
    fn identity_of(&mut self, token: NodeId) -> Vec<Site> {
        let mut sites = self.declarations_of(token);
        let member = self.parent(token).filter(|&member| key_of(self.tree[member]) == Some(token));
        let Some((member, name)) = member.zip(self.tree.name(token)) else { return sites };
        let Some(holder) = self.parent(member) else { return sites };
        match (self.tree[member], self.tree[holder]) {
            (Node::Property { .. } | Node::Method { .. }, Node::Object { .. }) => sites.push(local(token)),
            (Node::Field { .. } | Node::Method { .. }, Node::Class { .. } | Node::Interface { .. })
                if name != names::CONSTRUCTOR =>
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
            _ => {}
        }
        sites
    }

    fn places_of(&self, sites: &[Site]) -> Vec<Place> {
        sites.iter().map(|&site| (self.checker.real_file(site.file), self.span_at(site))).collect()
    }

    /// The tokens that have one of these names, or may be another name for one.
    pub fn occurrences(&mut self, spellings: &[Name]) -> Vec<Occurrence> {
        let mut found = Vec::new();
        for token in nodes_of(self.tree) {
            let Some(name) = self.tree.name(token).filter(|_| self.may_be_reference(token)) else { continue };
            let import = self.import_of(token).map(|binding| self.tree.span(binding));
            let is_of_module_item =
                matches!(self.parent_node(token), Node::ImportSpecifier { .. } | Node::ExportSpecifier { .. });
            // The `default` of a default import is not written.
            let is_written = !self.source_of(self.tree.span(token)).is_empty()
                && (name != names::DEFAULT || self.source_of(self.tree.span(token)) == name.as_str());
            if !is_written || !(spellings.contains(&name) || import.is_some() || is_of_module_item) {
                continue;
            }
            let sites = self.identity_of(token);
            let is_exported = !token.is_in_body()
                && matches!(
                    self.parent_node(token),
                    Node::ExportSpecifier { .. } | Node::ExportDefault { .. } | Node::Assign { .. } | Node::Cast { .. }
                );
            let mut span = self.tree.span(token);
            if self.source_of(span).starts_with(['"', '\'']) && span.end - span.start >= 2 {
                span = Span::new(span.start + 1, span.end - 1);
            }
            for span in std::iter::once(span).chain(self.echo_of(token)) {
                let (declarations, shorthand) = (self.places_of(&sites), self.shorthand_of(token));
                let place = (self.checker.file, span);
                let clashes = if spellings.first() == Some(&name) { self.clashes_of(token) } else { Vec::new() };
                found.push(Occurrence { place, name, declarations, shorthand, import, is_exported, clashes });
            }
        }
        found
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
}

impl Search {
    pub fn declaring_files(&mut self, occurrences: &[Occurrence]) -> FxHashSet<FileId> {
        self.matches(occurrences);
        self.declarations.iter().map(|&(file, _)| file).collect()
    }

    /// The files whose importers may use it under a name of their own.
    pub fn exporting_files(&mut self, occurrences: &[Occurrence]) -> FxHashSet<FileId> {
        let mut files = self.declaring_files(occurrences);
        files.extend(self.matches(occurrences).iter().filter(|it| it.is_exported).map(|it| it.place.0));
        files
    }

    fn matches<'o>(&mut self, occurrences: &'o [Occurrence]) -> Vec<&'o Occurrence> {
        loop {
            let known = self.declarations.len();
            let is_match = |it: &&Occurrence| it.declarations.iter().any(|place| self.declarations.contains(place));
            let matches: Vec<_> = occurrences.iter().filter(is_match).collect();
            self.declarations.extend(matches.iter().flat_map(|it| &it.declarations));
            if self.declarations.len() == known {
                return matches;
            }
        }
    }

    /// Sorted, each with whether it is a declaration.
    pub fn references(&mut self, occurrences: &[Occurrence], sources: &dyn Sources) -> Vec<(Location, bool)> {
        let matches = self.matches(occurrences);
        let locate = |it: &Occurrence| Some((sources.locate(it.place.0, it.place.1)?, it.declarations[0] == it.place));
        let mut found: Vec<_> = matches.into_iter().filter_map(locate).collect();
        found.sort();
        found.dedup_by(|later, earlier| later.0 == earlier.0);
        found
    }

    /// Where the name at the cursor is written, or why it cannot be renamed.
    pub fn renamable(&self, sources: &dyn Sources) -> Result<Option<Location>, String> {
        if [names::DEFAULT, names::CONSTRUCTOR].contains(&self.name) {
            return Err(format!("`{}` is a word of the language, so it cannot be renamed.", self.name));
        }
        let is_foreign = self.is_foreign(sources) && self.import.is_none();
        if is_foreign || !sources.is_editable(self.place.0) {
            return Err(format!("`{}` is declared outside the project, so it cannot be renamed.", self.name));
        }
        Ok(sources.locate(self.place.0, self.place.1))
    }

    fn is_foreign(&self, sources: &dyn Sources) -> bool {
        self.declarations.iter().any(|&(file, _)| !sources.is_editable(file))
    }

    /// An import is renamed in its own file alone if that file chose its name, or its declaration is not the user's.
    pub fn rename(&mut self, occurrences: &[Occurrence], sources: &dyn Sources) -> Result<Renaming, String> {
        let mut renamed = self.matches(occurrences);
        self.renamable(sources)?;
        let only = self.import.filter(|&(_, is_chosen)| is_chosen || self.is_foreign(sources));
        renamed.retain(|it| {
            let is_in_reach = only.is_none_or(|(binding, _)| it.place.0 == self.place.0 && it.import == Some(binding));
            it.name == self.name && is_in_reach && sources.is_editable(it.place.0)
        });
        let mut seen = FxHashSet::default();
        let whole: FxHashSet<Place> = renamed.iter().map(|it| it.place).filter(|&place| !seen.insert(place)).collect();
        let edit = |it: &Occurrence| {
            let (before, after) = match it.shorthand.filter(|_| !whole.contains(&it.place)) {
                Some(Shorthand::First(separator)) => (String::new(), format!("{separator}{}", it.name)),
                Some(Shorthand::Second(separator)) => (format!("{}{separator}", it.name), String::new()),
                None if it.name.as_str().starts_with('#') => ("#".into(), String::new()),
                None => Default::default(),
            };
            Some(Edit { location: sources.locate(it.place.0, it.place.1)?, before, after })
        };
        let clashes = renamed.iter().flat_map(|it| &it.clashes).filter(|&&name| name != self.name);
        let taken: BTreeSet<_> = clashes.map(|name| name.as_str().trim_start_matches('#')).collect();
        let mut edits: Vec<_> = renamed.into_iter().filter_map(edit).collect();
        edits.sort_by(|one, other| one.location.cmp(&other.location));
        edits.dedup_by(|one, other| one.location == other.location);
        Ok(Renaming { edits, taken: taken.into_iter().collect() })
    }
}
