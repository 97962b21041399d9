//! Declarations, with TypeScript's interfaces, enums and namespaces.

use swc_core::ecma::ast::{self, Decl};

use super::converter::Converter;
use crate::syntax::{Flags, Keyword, List, Node, NodeId};

impl Converter<'_> {
    pub fn declaration(&mut self, declaration: &Decl) -> NodeId {
        match declaration {
            Decl::Class(class) => {
                self.declaring(class.declare, |this| this.class(Some(&class.ident), &class.class, Flags::DECLARATION))
            }
            Decl::Fn(function) => self.function_declaration(Some(&function.ident), &function.function),
            Decl::Var(variables) => self.declaring(variables.declare, |this| this.variables(variables)),
            Decl::Using(using) => self.using(using),
            Decl::TsInterface(interface) => self.declaring(interface.declare, |this| this.interface(interface)),
            Decl::TsTypeAlias(alias) => {
                let name = self.binding(&alias.id);
                let node = Node::TypeAlias {
                    name,
                    type_params: self.type_parameters(&alias.type_params),
                    aliased: self.type_(&alias.type_ann),
                };
                self.add(alias, node)
            }
            Decl::TsEnum(inner) => self.enum_object(inner),
            Decl::TsModule(module) => self.declaring(module.declare || module.global, |this| this.namespace(module)),
        }
    }

    /// An overload's signature is declared, with or without the word.
    pub fn function_declaration(&mut self, name: Option<&ast::Ident>, function: &ast::Function) -> NodeId {
        self.declaring(function.body.is_none(), |this| this.named_function(name, function, Flags::DECLARATION))
    }

    pub fn interface(&mut self, interface: &ast::TsInterfaceDecl) -> NodeId {
        let node = Node::Interface {
            name: Some(self.binding(&interface.id)),
            type_params: self.type_parameters(&interface.type_params),
            heritage: self.list(&interface.extends, |this, parent| this.heritage(parent, Flags::empty())),
            members: self.list(&interface.body.body, Self::type_member),
            flags: self.ambience,
        };
        self.add(interface, node)
    }

    fn namespace(&mut self, module: &ast::TsModuleDecl) -> NodeId {
        let name = match &module.id {
            _ if module.global => None,
            ast::TsModuleName::Ident(name) => Some(self.binding(name)),
            ast::TsModuleName::Str(string) => Some(self.string(string)),
        };
        let body = match &module.body {
            Some(body) => self.namespace_body(body),
            // TypeScript defines `declare module "name";` as a module whose every import is `any`.
            None => {
                let value = self.add(module, Node::KeywordType { keyword: Keyword::Any });
                let export = self.add(module, Node::ExportAssignment { value, flags: Flags::DECLARE });
                self.tree.list(&[export])
            }
        };
        self.add(module, Node::Namespace { name, body, flags: self.ambience })
    }

    /// `namespace a.b {}` is `namespace a { export namespace b {} }`.
    fn namespace_body(&mut self, body: &ast::TsNamespaceBody) -> List {
        match body {
            ast::TsNamespaceBody::TsModuleBlock(block) => self.module_items(&block.body, false),
            ast::TsNamespaceBody::TsNamespaceDecl(inner) => {
                let declaration = self.nested(inner, |this, inner| {
                    let node = Node::Namespace {
                        name: Some(this.binding(&inner.id)),
                        body: this.namespace_body(&inner.body),
                        flags: this.ambience,
                    };
                    this.add(inner, node)
                });
                let export = self.add(inner, Node::ExportDeclaration { declaration });
                self.tree.list(&[export])
            }
        }
    }
}
