//! Every use of a name, and the edits that rename it.
//!
//! Each file that may use the name lists its *occurrences*: the tokens that might mean it, each with its declarations.
//! Two occurrences mean the same if they share a declaration, or a third joins them, as `shape.kind` joins the `kind`
//! of each member of a union.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::occurrences::{Occurrence, Place, Shorthand};
use super::{Location, Sources, View};
use crate::bind::SymbolKind;
use crate::signature::Site;
use crate::source::{FileId, Name, Span, names};
use crate::syntax::Node;
use crate::types::local;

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
        let (name, mut sites) = (self.tree.name(token)?, self.namesakes_of(token));
        sites.extend(self.literal_of_key(token).map(|_| local(token)));
        let declared = sites.iter().filter_map(|site| self.checker.tree_of(site.file).name(site.node));
        let mut seen = FxHashSet::default();
        let spellings = std::iter::once(name).chain(declared).filter(|&it| seen.insert(it)).collect();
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
        let declarations = self.places_of(&sites).collect();
        let place = (self.checker.file, span);
        (!sites.is_empty()).then_some(Search { name, spellings, is_private, place, declarations, import })
    }

    fn is_private(&self, declaration: Site) -> bool {
        let module = self.checker.module_of(declaration.file);
        let is_here = self.checker.real_file(declaration.file) == self.checker.file;
        let symbol = module.bindings.symbol_of(declaration.node).map(|id| module.bindings.symbol(id));
        is_here && symbol.is_some_and(|it| declaration.node.is_in_body() || it.kind == SymbolKind::TypeParam)
    }
}

impl Search {
    /// The files that declare it, and those whose importers may use it under a name of their own.
    pub fn sources(&mut self, occurrences: &[Occurrence]) -> (FxHashSet<FileId>, FxHashSet<FileId>) {
        let matches = self.matches(occurrences);
        let declaring: FxHashSet<_> = self.declarations.iter().map(|&(file, _)| file).collect();
        let passing_on = matches.iter().filter(|it| it.is_exported).map(|it| it.place.0);
        let exporting = passing_on.chain(declaring.iter().copied()).collect();
        (declaring, exporting)
    }

    /// The occurrences that mean the name. Their declarations become the search's.
    fn matches<'o>(&mut self, occurrences: &'o [Occurrence]) -> Vec<&'o Occurrence> {
        let mut seen = FxHashSet::default();
        let mut joined = FxHashMap::<Place, Vec<Place>>::default();
        for Occurrence { declarations, own_key, .. } in occurrences {
            let Some((&first, others)) = declarations.split_first() else { continue };
            let others = if seen.insert(Arc::as_ptr(declarations)) { others } else { &[] };
            for &other in others.iter().chain(own_key) {
                joined.entry(first).or_default().push(other);
                joined.entry(other).or_default().push(first);
            }
        }
        let mut pending: Vec<Place> = self.declarations.iter().copied().collect();
        while let Some(place) = pending.pop() {
            pending.extend(joined.remove(&place).into_iter().flatten().filter(|&it| self.declarations.insert(it)));
        }
        occurrences
            .iter()
            .filter(|it| it.first_declaration().is_some_and(|it| self.declarations.contains(&it)))
            .collect()
    }

    /// Sorted, each with whether it is a declaration.
    pub fn references(&mut self, occurrences: &[Occurrence], sources: &dyn Sources) -> Vec<(Location, bool)> {
        let matches = self.matches(occurrences);
        let locate =
            |it: &Occurrence| Some((sources.locate(it.place.0, it.place.1)?, it.first_declaration() == Some(it.place)));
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
        let mut seen = FxHashSet::default();
        let lists = renamed.iter().filter_map(|it| it.clashes.as_ref()).filter(|&it| seen.insert(Arc::as_ptr(it)));
        let clashes = lists.flat_map(|list| list.iter()).filter(|&&name| name != self.name);
        let taken: BTreeSet<_> = clashes.map(|name| name.as_str().trim_start_matches('#')).collect();
        let mut edits: Vec<_> = renamed.into_iter().filter_map(edit).collect();
        edits.sort_by(|one, other| one.location.cmp(&other.location));
        edits.dedup_by(|one, other| one.location == other.location);
        Ok(Renaming { edits, taken: taken.into_iter().collect() })
    }
}
