//! Follows names through imports, namespaces and libraries, to what declares them and to their values.

use super::Walker;
use crate::bind::{SymbolFlags, SymbolId, SymbolKind};
use crate::diagnostic::Code;
use crate::signature::{Export, Resolution, Site};
use crate::source::{FileId, Name};
use crate::syntax::{Node, NodeId};
use crate::verify::budget;
use crate::verify::logic::term::{Sort, Term};
use crate::verify::types::{Shape, Value};

const MAX_HOPS: usize = 64;
/// Globals through which anything can be changed or run.
const REFLECTIVE: [&str; 9] =
    ["eval", "Function", "Reflect", "Proxy", "globalThis", "window", "self", "global", "Infinity"];

#[derive(Clone, Copy)]
pub enum Entity {
    /// The node that declares it: a function, declarator, class and so on, or a module's `Program`.
    Declared(Site),
    /// It comes from a module without types.
    Untyped,
    Missing,
}

impl Walker<'_> {
    pub(super) fn entity_of(&self, file: FileId, symbol: SymbolId, is_type: bool, hops: usize) -> Entity {
        let module = self.program.module(file);
        let (tree, bindings) = (&module.tree, &module.bindings);
        let declaration = bindings.symbol(symbol).declarations.first().and_then(|&binding| bindings.parent(binding));
        let Some(node) = declaration else { return Entity::Missing };
        let Node::ImportSpecifier { imported, .. } = tree[node] else { return Entity::Declared(Site { file, node }) };
        let Some(Node::Import { source, .. }) = bindings.parent(node).map(|import| tree[import]) else {
            return Entity::Missing;
        };
        let name = imported.and_then(|imported| tree.name(imported));
        tree.name(source).map_or(Entity::Missing, |specifier| self.imported(file, specifier, name, is_type, hops))
    }

    fn imported(&self, from: FileId, specifier: Name, name: Option<Name>, is_type: bool, hops: usize) -> Entity {
        match (self.program.resolve(from, specifier), name) {
            (Resolution::Module(module), Some(name)) => self.export_of(module, name, is_type, hops + 1),
            (Resolution::Module(module), None) => Entity::Declared(module),
            (Resolution::Missing, _) => Entity::Missing,
            _ => Entity::Untyped,
        }
    }

    pub(super) fn export_of(&self, container: Site, name: Name, is_type: bool, hops: usize) -> Entity {
        budget::step();
        let (file, module) = (container.file, self.program.module(container.file));
        let Some(exports) = module.exports.get(&container.node).filter(|_| hops < MAX_HOPS) else {
            return Entity::Missing;
        };
        match exports.type_named(name).filter(|_| is_type).or(exports.value(name)) {
            Some(Export::Local(node) | Export::Expression(node)) => match module.bindings.symbol_of(node) {
                Some(symbol) => self.entity_of(file, symbol, is_type, hops),
                None => Entity::Declared(Site { file, node }),
            },
            Some(Export::From { specifier, name }) => self.imported(file, specifier, name, is_type, hops),
            Some(Export::Annotation(_)) => Entity::Untyped,
            None => {
                let mut found = exports
                    .stars
                    .iter()
                    .map(|&(specifier, _)| self.imported(file, specifier, Some(name), is_type, hops + MAX_HOPS / 8));
                let otherwise = if exports.common_js.is_some() { Entity::Untyped } else { Entity::Missing };
                found.find(|entity| !matches!(entity, Entity::Missing)).unwrap_or(otherwise)
            }
        }
    }

    pub(super) fn container_of(&self, entity: Entity) -> Option<Site> {
        let Entity::Declared(site) = entity else { return None };
        matches!(self.tree_of(site.file)[site.node], Node::Program { .. } | Node::Namespace { .. }).then_some(site)
    }

    pub(super) fn local_type(&self, at: Site, name: Name) -> Option<Entity> {
        let (bindings, mut known) = (&self.program.module(at.file).bindings, self.type_symbols.borrow_mut());
        let is_it = |&symbol: &SymbolId| {
            let symbol = bindings.symbol(symbol);
            symbol.name == name
                && (!symbol.kind.is_value() || matches!(symbol.kind, SymbolKind::Class | SymbolKind::Enum))
        };
        let (mut passed, mut found) = (Vec::new(), None);
        for node in std::iter::once(at.node).chain(bindings.ancestors(at.node)) {
            if let Some(&symbol) = known.get(&(Site { node, ..at }, name)) {
                found = symbol;
                break;
            }
            passed.push(Site { node, ..at });
            found = bindings.type_in(node, name).or_else(|| {
                budget::spend(bindings.declared_by(node).len());
                bindings.declared_by(node).iter().copied().find(is_it)
            });
            if found.is_some() {
                break;
            }
        }
        budget::allocate::<(Site, Name, SymbolId)>(passed.len());
        known.extend(passed.into_iter().map(|site| ((site, name), found)));
        Some(self.entity_of(at.file, found?, true, 0))
    }

    pub(super) fn global(&self, name: Name, is_type: bool) -> Option<Entity> {
        self.program.globals(name).iter().find_map(|site| {
            let bindings = &self.program.module(site.file).bindings;
            let symbol = bindings.symbol_of(site.node)?;
            let kind = bindings.symbol(symbol).kind;
            let is_variable =
                matches!(kind, SymbolKind::Var | SymbolKind::Let | SymbolKind::Const | SymbolKind::Function);
            (if is_type { !is_variable } else { kind.is_value() })
                .then(|| self.entity_of(site.file, symbol, is_type, 0))
        })
    }

    pub(super) fn global_value(&mut self, name: Name, node: NodeId) -> Value {
        let is_library = |key: &Name| key.as_str().split('.').next() == Some(name.as_str());
        let is_users =
            |entity: &Entity| matches!(entity, Entity::Declared(site) if !self.is_standard_library(site.file));
        let declared = self.global(name, false);
        match name.as_str() {
            "undefined" => Value::undefined(),
            "NaN" => Value::new(Shape::NaN, Term::ZERO),
            "assert" | "assume" => Value::new(Shape::Library(name), Term::number(1)),
            _ if declared.as_ref().is_some_and(is_users) => self.value_of(declared.unwrap_or(Entity::Missing), name),
            "array" | "string" | "number" | "object" => self.value_of(Entity::Missing, name),
            word if REFLECTIVE.contains(&word) => self.unsupported(node, &format!("`{name}`")),
            _ if self.prelude.values.keys().any(is_library) => Value::new(Shape::Library(name), Term::number(1)),
            _ => self.value_of(declared.unwrap_or(Entity::Missing), name),
        }
    }

    pub(super) fn symbol_declared_by(&self, site: Site) -> Option<SymbolId> {
        let module = self.program.module(site.file);
        match module.tree[site.node] {
            Node::Function { name, .. } | Node::Class { name, .. } | Node::Interface { name, .. } => {
                module.bindings.symbol_of(name?)
            }
            Node::Declarator { pattern: name, .. } | Node::TypeAlias { name, .. } => module.bindings.symbol_of(name),
            _ => None,
        }
    }

    pub(super) fn value_of(&mut self, entity: Entity, name: Name) -> Value {
        let site = match entity {
            Entity::Declared(site) => site,
            Entity::Untyped => return self.fresh(&Shape::Top.into()),
            Entity::Missing => {
                self.report(self.tree.span(self.at), Code::CannotResolveName, format!("`{name}` is not declared."));
                return Value::default();
            }
        };
        match (self.tree_of(site.file)[site.node], self.symbol_declared_by(site)) {
            (Node::Program { .. } | Node::Namespace { .. } | Node::Enum { .. }, _) => {
                Value::new(Shape::Container(site), self.address_of(site))
            }
            (Node::Class { .. }, _) => Value::new(Shape::Class(self.class_at(site)), self.address_of(site)),
            (_, Some(symbol)) if site.file == self.file => self.read_variable(symbol),
            (Node::Declarator { .. } | Node::Function { .. }, _) => self.ambient_value(site),
            _ => self.fresh(&Shape::Top.into()),
        }
    }

    pub(super) fn address_of(&mut self, site: Site) -> Term {
        let address = *self.variables.addresses.entry(site).or_insert_with(|| Term::fresh(Sort::Real));
        self.assume(!address.equals(Term::ZERO));
        address
    }

    pub(super) fn container_member(&mut self, container: Site, name: Name) -> Value {
        match self.enumerators(container).get(&name) {
            Some(value) => value.clone(),
            None => self.value_of(self.namespace_member(container, name), name),
        }
    }

    /// A namespace may be declared in several blocks.
    pub(super) fn namespace_member(&self, container: Site, name: Name) -> Entity {
        let module = self.program.module(container.file);
        let symbol = if let Node::Namespace { name: Some(own), .. } = module.tree[container.node] {
            module.bindings.symbol_of(own)
        } else {
            None
        };
        let others = symbol
            .iter()
            .flat_map(|&it| &module.bindings.symbol(it).declarations)
            .filter_map(|&it| module.bindings.parent(it));
        let mut found = std::iter::once(container.node)
            .chain(others)
            .map(|node| self.export_of(Site { node, ..container }, name, false, 0));
        found.find(|entity| !matches!(entity, Entity::Missing)).unwrap_or(Entity::Missing)
    }

    /// The value of a name that a specification mentions, or why it may not.
    pub(super) fn constant_named(&mut self, at: Site, name: Name) -> Result<Value, &'static str> {
        let bindings = &self.program.module(at.file).bindings;
        let symbol = bindings
            .lookup_at(at.node, name)
            .filter(|&it| bindings.symbol(it).kind.is_value())
            .ok_or("is not declared")?;
        if bindings.symbol(symbol).flags.contains(SymbolFlags::REASSIGNED) {
            return Err("is assigned to, and so may change");
        }
        Ok(self.read_symbol(at.file, symbol))
    }

    pub(super) fn read_symbol(&mut self, file: FileId, symbol: SymbolId) -> Value {
        let declared = self.program.module(file).bindings.symbol(symbol);
        let is_entity =
            matches!(declared.kind, SymbolKind::Import | SymbolKind::Class | SymbolKind::Enum | SymbolKind::Namespace);
        if file == self.file && !is_entity {
            return self.read_variable(symbol);
        }
        self.value_of(self.entity_of(file, symbol, false, 0), declared.name)
    }
}
