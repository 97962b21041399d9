//! Imports and exports.

use swc_core::ecma::ast::{self, ModuleDecl};

use super::converter::{Converter, flag_if};
use crate::syntax::{Flags, List, Node, NodeId};

impl Converter<'_> {
    /// The statements of a file or a namespace.
    pub fn module_items(&mut self, items: &[ast::ModuleItem], is_file: bool) -> List {
        // A declaration file exports all that it declares, unless it lists its exports.
        let lists_exports = |item: &ast::ModuleItem| {
            use ModuleDecl::{ExportAll, ExportDefaultExpr, ExportNamed, TsExportAssignment};
            matches!(
                item.as_module_decl(),
                Some(ExportNamed(_) | ExportAll(_) | ExportDefaultExpr(_) | TsExportAssignment(_))
            )
        };
        let exports_all = is_file && !self.ambience.is_empty() && !items.iter().any(lists_exports);
        let list = self.tree.open_list();
        for item in items {
            let mut converted = self.module_item(item);
            let (declaration, mut is_exported) = match item {
                ast::ModuleItem::Stmt(statement) => (statement.as_decl(), false),
                ast::ModuleItem::ModuleDecl(other) => (other.as_export_decl().map(|export| &export.decl), true),
            };
            let is_block = |it: &ast::Decl| it.as_ts_module().is_some_and(|block| block.global || block.id.is_str());
            if exports_all && !is_exported && declaration.is_some_and(|it| !is_block(it)) {
                (converted, is_exported) = (self.add(item, Node::ExportDeclaration { declaration: converted }), true);
            }
            self.push_item(converted, declaration, is_exported);
        }
        self.tree.close_list(list)
    }

    /// Adds a statement to the open list, and after an enum its type.
    pub fn push_item(&mut self, converted: NodeId, declaration: Option<&ast::Decl>, is_exported: bool) {
        self.tree.push(converted);
        if let Some(ast::Decl::TsEnum(inner)) = declaration {
            let declaration = self.enum_type(inner);
            let item = if is_exported { self.add(inner, Node::ExportDeclaration { declaration }) } else { declaration };
            self.tree.push(item);
        }
    }

    fn module_item(&mut self, item: &ast::ModuleItem) -> NodeId {
        match item {
            ast::ModuleItem::Stmt(statement) => self.statement(statement),
            ast::ModuleItem::ModuleDecl(declaration) => self.nested(declaration, Self::module_declaration),
        }
    }

    fn module_declaration(&mut self, declaration: &ModuleDecl) -> NodeId {
        let flags = Flags::empty();
        let node = match declaration {
            ModuleDecl::Import(import) => Node::Import {
                specifiers: self
                    .list(&import.specifiers, |this, specifier| this.import_specifier(specifier, import.type_only)),
                source: self.string(&import.src),
            },
            ModuleDecl::ExportDecl(export) => Node::ExportDeclaration { declaration: self.declaration(&export.decl) },
            ModuleDecl::ExportNamed(export) => self.export_names(export),
            ModuleDecl::ExportDefaultDecl(export) => {
                Node::ExportDefault { value: self.default_declaration(&export.decl), flags }
            }
            ModuleDecl::ExportDefaultExpr(export) => {
                Node::ExportDefault { value: self.expression(&export.expr), flags }
            }
            ModuleDecl::ExportAll(export) => Node::ExportAll {
                exported: None,
                source: self.string(&export.src),
                flags: flag_if(export.type_only, Flags::TYPE),
            },
            ModuleDecl::TsImportEquals(import) if import.is_export => {
                let alias = self.import_alias(import);
                Node::ExportDeclaration { declaration: self.add(import, alias) }
            }
            ModuleDecl::TsImportEquals(import) => self.import_alias(import),
            ModuleDecl::TsExportAssignment(export) => {
                Node::ExportAssignment { value: self.expression(&export.expr), flags }
            }
            // `export as namespace` names a global for scripts only; modules must import.
            ModuleDecl::TsNamespaceExport(_) => Node::Empty,
        };
        self.add(declaration, node)
    }

    fn import_specifier(&mut self, specifier: &ast::ImportSpecifier, mut is_type: bool) -> NodeId {
        let (imported, local) = match specifier {
            ast::ImportSpecifier::Default(default) => {
                (Some(self.property_name(&default.local, "default")), &default.local)
            }
            ast::ImportSpecifier::Namespace(namespace) => (None, &namespace.local),
            ast::ImportSpecifier::Named(named) => {
                is_type |= named.is_type_only;
                let imported = match &named.imported {
                    Some(name) => self.export_name(name),
                    None => self.property_name(&named.local, &named.local.sym),
                };
                (Some(imported), &named.local)
            }
        };
        let local = self.binding(local);
        self.add(specifier, Node::ImportSpecifier { imported, local, flags: flag_if(is_type, Flags::TYPE) })
    }

    fn import_alias(&mut self, import: &ast::TsImportEqualsDecl) -> Node {
        let local = self.binding(&import.id);
        let target = match &import.module_ref {
            ast::TsModuleRef::TsEntityName(name) => self.entity_name(name, None),
            ast::TsModuleRef::TsExternalModuleRef(require) => {
                let specifier = self.string(&require.expr);
                self.add(require, Node::ImportType { specifier })
            }
        };
        Node::ImportAlias { local, target }
    }

    fn export_name(&mut self, name: &ast::ModuleExportName) -> NodeId {
        self.property_name(name, &name.atom())
    }

    fn export_names(&mut self, export: &ast::NamedExport) -> Node {
        let flags = flag_if(export.type_only, Flags::TYPE);
        if let ([ast::ExportSpecifier::Namespace(namespace)], Some(source)) = (&export.specifiers[..], &export.src) {
            return Node::ExportAll {
                exported: Some(self.export_name(&namespace.name)),
                source: self.string(source),
                flags,
            };
        }
        let specifiers = self.filtered_list(&export.specifiers, |this, specifier| {
            let ast::ExportSpecifier::Named(named) = specifier else { return None };
            let local = match &named.orig {
                ast::ModuleExportName::Ident(name) if export.src.is_none() => this.identifier(name),
                name => this.export_name(name),
            };
            let exported = this.export_name(named.exported.as_ref().unwrap_or(&named.orig));
            let flags = flags | flag_if(named.is_type_only, Flags::TYPE);
            Some(this.add(named, Node::ExportSpecifier { local, exported, flags }))
        });
        Node::ExportList { specifiers, source: export.src.as_ref().map(|source| self.string(source)) }
    }

    fn default_declaration(&mut self, declaration: &ast::DefaultDecl) -> NodeId {
        match declaration {
            ast::DefaultDecl::Class(class) => self.class(class.ident.as_ref(), &class.class, Flags::DECLARATION),
            ast::DefaultDecl::Fn(function) => self.function_declaration(function.ident.as_ref(), &function.function),
            ast::DefaultDecl::TsInterfaceDecl(interface) => self.interface(interface),
        }
    }
}
