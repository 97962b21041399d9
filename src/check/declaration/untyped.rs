//! Names that are used as types, though all that is known of them is that they are `any`.

use crate::check::Checker;
use crate::diagnostic::Code;
use crate::signature::{Export, Resolution};

use crate::solve::{Entity, Meaning};
use crate::source::{FileId, Name};
use crate::syntax::{Node, NodeId};
use crate::types::{LOCAL, Type};

/// How many re-exports are followed.
const MAX_REEXPORTS: u32 = 16;

impl Checker<'_> {
    /// A module that is missing has been reported already, so only what is taken from inside it counts.
    pub(super) fn review_untyped_name(&mut self, name: NodeId) {
        let is_untyped = match self.tree[name] {
            Node::Member { object, .. } => {
                self.starts_at_local(object)
                    && self.entity(LOCAL, name, Meaning::Type) == Some(Entity::Value(Type::ANY))
                    && !matches!(self.entity(LOCAL, object, Meaning::Namespace), Some(Entity::Module(_)))
            }
            _ => self.comes_from_untyped(LOCAL, name, MAX_REEXPORTS),
        };
        if is_untyped {
            self.report(name, Code::ValueAsType, "This comes from untyped code, so it is an `any` value and no type.");
        }
    }

    fn starts_at_local(&self, name: NodeId) -> bool {
        match self.tree[name] {
            Node::Member { object, .. } => self.starts_at_local(object),
            _ => self.module.bindings.symbol_of(name).is_some(),
        }
    }

    fn comes_from_untyped(&self, file: FileId, name: NodeId, hops: u32) -> bool {
        let module = self.module_of(file);
        let (tree, bindings) = (&module.tree, &module.bindings);
        let Some(id) = bindings.symbol_of(name) else { return false };
        let mut ancestors = bindings.ancestors(bindings.symbol(id).declarations[0]);
        let declaration = ancestors.find(|&it| !matches!(tree[it], Node::Property { .. } | Node::ObjectPattern { .. }));
        let (source, imported) = match (declaration.map(|it| tree[it]), ancestors.next().map(|it| tree[it])) {
            (Some(Node::ImportSpecifier { imported, .. }), Some(Node::Import { source, .. })) => {
                (Some(source), imported)
            }
            (Some(Node::Declarator { annotation: None, value: Some(value), .. }), _) => {
                (self.required_specifier(file, value), None)
            }
            _ => return false,
        };
        let specifier = source.and_then(|it| self.specifier_text(file, it));
        specifier.is_some_and(|it| self.is_untyped_export(file, it, imported.and_then(|it| tree.name(it)), hops))
    }

    fn is_untyped_export(&self, from: FileId, specifier: Name, name: Option<Name>, hops: u32) -> bool {
        match (self.program.resolve(self.real_file(from), specifier), name, hops.checked_sub(1)) {
            (Resolution::Untyped, ..) => true,
            (Resolution::Module(site), Some(name), Some(hops)) => {
                match self.exports_of(site).and_then(|it| it.type_named(name).or_else(|| it.value(name))) {
                    Some(Export::From { specifier, name }) => self.is_untyped_export(site.file, specifier, name, hops),
                    Some(Export::Local(local)) => self.comes_from_untyped(site.file, local, hops),
                    _ => false,
                }
            }
            _ => false,
        }
    }
}
