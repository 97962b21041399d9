//! Imports and exports.

use crate::check::Checker;
use crate::diagnostic::Code;
use crate::signature::Resolution;
use crate::solve::{Builtin, Entity, Meaning};
use crate::source::names;
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Kind, LOCAL, Type};

impl Checker<'_> {
    pub(in crate::check) fn check_module_item(&mut self, node: NodeId) {
        let tree = self.tree;
        match tree[node] {
            Node::Import { specifiers, source } => {
                let specifiers = tree.list(specifiers);
                let is_type = |&it: &NodeId| matches!(tree[it], Node::ImportSpecifier { flags, .. } if flags.intersects(Flags::TYPE | Flags::TYPEOF));
                let module = self.check_specifier(source, !specifiers.is_empty() && specifiers.iter().all(is_type));
                for &specifier in specifiers {
                    if let Node::ImportSpecifier { imported: Some(imported), flags, .. } = tree[specifier] {
                        self.check_imported_name(module, imported, flags, specifier);
                    }
                }
            }
            Node::ExportList { specifiers, source } => {
                let is_type = |&it: &NodeId| matches!(tree[it], Node::ExportSpecifier { flags, .. } if flags.contains(Flags::TYPE));
                let module =
                    source.map(|source| self.check_specifier(source, tree.list(specifiers).iter().all(is_type)));
                for &specifier in tree.list(specifiers) {
                    let Node::ExportSpecifier { local, flags, .. } = tree[specifier] else { continue };
                    match module {
                        Some(module) => self.check_imported_name(module, local, flags, specifier),
                        None => self.check_exported_name(local, flags),
                    }
                }
            }
            Node::ExportAll { source, flags, .. } => {
                self.check_specifier(source, flags.contains(Flags::TYPE));
                if flags.contains(Flags::TYPE) {
                    self.check_typed_source(source, source);
                }
            }
            Node::ExportDefault { value, flags } | Node::ExportAssignment { value, flags } => match tree[value] {
                Node::Function { .. }
                | Node::Class { .. }
                | Node::Enum { .. }
                | Node::Interface { name: Some(_), .. } => self.statement(value),
                _ if flags.contains(Flags::DECLARE) => _ = self.annotation(LOCAL, value),
                _ => _ = self.expression(value, None),
            },
            _ => {}
        }
    }

    pub(super) fn find_module(&mut self, specifier: NodeId) -> Resolution {
        let Some(text) = self.specifier_text(LOCAL, specifier) else { return Resolution::Untyped };
        let resolution = self.program.resolve(self.file, text);
        if resolution == Resolution::Missing {
            self.report(specifier, Code::CannotResolveModule, format!("Cannot find the module `{text}`."));
        }
        resolution
    }

    /// The module that a specifier leads to.
    pub(in crate::check) fn check_specifier(&mut self, specifier: NodeId, is_for_types: bool) -> Entity {
        let Some(text) = self.specifier_text(LOCAL, specifier) else { return Entity::Value(Type::ANY) };
        match self.find_module(specifier) {
            Resolution::Untyped if !is_for_types && self.is_lint_on(Code::UntypedImport) => {
                self.report(specifier, Code::UntypedImport, format!("`{text}` is untyped, so what it gives is `any`."));
            }
            Resolution::Module(site)
                if self.is_lint_on(Code::NonstrictImport)
                    && !self.module_of(site.file).is_strict
                    && !self.module_of(site.file).is_library =>
            {
                self.report(
                    specifier,
                    Code::NonstrictImport,
                    "A `@flow strict` module may import only modules that are strict too.",
                );
            }
            _ => {}
        }
        self.imported_module(LOCAL, specifier)
    }

    fn check_imported_name(&mut self, module: Entity, imported: NodeId, flags: Flags, specifier: NodeId) {
        let Some(name) = self.tree.name(imported) else { return };
        let is_reexport = matches!(self.tree[specifier], Node::ExportSpecifier { .. });
        let Entity::Module(site) = module else {
            if flags.intersects(Flags::TYPE | Flags::TYPEOF)
                && let Node::Import { source, .. } | Node::ExportList { source: Some(source), .. } =
                    self.parent_node(specifier)
            {
                self.check_typed_source(source, specifier);
            }
            return;
        };
        let wants_type = flags.contains(Flags::TYPE);
        let found = self.export(site, name, if wants_type { Meaning::Type } else { Meaning::Value });
        let (code, message) = match found {
            Some(entity) if wants_type && name == names::DEFAULT && self.is_object(entity) => return,
            Some(entity) if wants_type && !is_reexport && !self.names_type(entity) => {
                (Code::ImportValueAsType, format!("`{name}` is a value. Import its type with `import typeof`."))
            }
            Some(_) => return,
            None if self.policy.infers
                && !self.is_typescript(site.file)
                && self.exports_of(site).is_some_and(|exports| exports.common_js.is_some()) =>
            {
                return;
            }
            None if self.export(site, name, Meaning::Type).is_some() => {
                if is_reexport || self.policy.infers {
                    return;
                }
                let code =
                    if flags.contains(Flags::TYPEOF) { Code::InvalidImportType } else { Code::ImportTypeAsValue };
                (code, format!("`{name}` is a type. Import it with `import type`."))
            }
            None if name == names::DEFAULT => (Code::MissingExport, "The module has no default export.".into()),
            None => {
                let exports = self.namespace_object(site);
                (Code::MissingExport, format!("The module has no export `{name}`.{}", self.suggestion(exports, name)))
            }
        };
        self.report(imported, code, message);
    }

    fn check_typed_source(&mut self, source: NodeId, at: NodeId) {
        if self.is_lint_on(Code::UntypedTypeImport)
            && self.tree.name(source).is_some_and(|text| self.program.resolve(self.file, text) == Resolution::Untyped)
        {
            self.report(at, Code::UntypedTypeImport, "A type from an untyped module is `any`.");
        }
    }

    /// An object may hold classes, so a default export that is one can be imported for its types.
    fn is_object(&mut self, entity: Entity) -> bool {
        let value = if self.is_type_only(entity) { Type::ANY } else { self.entity_value(entity) };
        matches!(self.shape(value), Kind::Object(_))
    }

    fn check_exported_name(&mut self, local: NodeId, flags: Flags) {
        let name = self.tree.name(local).unwrap_or(names::EMPTY);
        if !flags.contains(Flags::TYPE) {
            self.expression(local, None);
            return;
        }
        match self.entity(LOCAL, local, Meaning::Type) {
            None => self.report(local, Code::CannotResolveName, format!("Cannot find the type `{name}`.")),
            Some(entity) if !self.names_type(entity) => self.report(
                local,
                Code::ExportValueAsType,
                format!("`{name}` is a value, so it cannot be exported as a type."),
            ),
            Some(_) => {}
        }
    }

    pub(in crate::check) fn import_call(&mut self, specifier: NodeId, options: Option<NodeId>) -> Type {
        [Some(specifier), options].into_iter().flatten().for_each(|part| _ = self.expression(part, None));
        let module = self.check_specifier(specifier, false);
        let namespace = self.entity_value(module);
        self.builtin(Builtin::Promise, &[if matches!(module, Entity::Module(_)) { namespace } else { Type::ANY }])
    }
}
