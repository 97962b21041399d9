//! Classes.

use swc_core::ecma::ast::{self, ClassMember};

use super::converter::{Converter, flag_if, span_of};
use super::functions::Parts;
use crate::source::Span;
use crate::syntax::{Flags, Node, NodeId};

fn accessor(kind: ast::MethodKind) -> Flags {
    match kind {
        ast::MethodKind::Method => Flags::empty(),
        ast::MethodKind::Getter => Flags::GETTER,
        ast::MethodKind::Setter => Flags::SETTER,
    }
}

fn modifiers(is_static: bool, is_abstract: bool, is_optional: bool) -> Flags {
    flag_if(is_static, Flags::STATIC) | flag_if(is_abstract, Flags::ABSTRACT) | flag_if(is_optional, Flags::OPTIONAL)
}

fn is_private(member: &ClassMember) -> bool {
    let accessibility = match member {
        ClassMember::PrivateMethod(_) | ClassMember::PrivateProp(_) => return true,
        ClassMember::Method(method) => method.accessibility,
        ClassMember::ClassProp(field) => field.accessibility,
        ClassMember::AutoAccessor(field) => field.accessibility,
        _ => None,
    };
    accessibility == Some(ast::Accessibility::Private)
}

impl Converter<'_> {
    pub fn class(&mut self, name: Option<&ast::Ident>, class: &ast::Class, flags: Flags) -> NodeId {
        let name = name.map(|name| self.binding(name));
        let type_params = self.type_parameters(&class.type_params);
        let list = self.tree.open_list();
        if let Some(superclass) = &class.super_class {
            let target = self.expression(superclass);
            let type_args = self.type_arguments(&class.super_type_params);
            let span = span_of(superclass);
            let end = type_args.map_or(span.end, |type_args| self.tree.span(type_args).end);
            let heritage =
                self.tree.add(Node::Heritage { target, type_args, flags: Flags::empty() }, Span::new(span.start, end));
            self.tree.push(heritage);
        }
        for interface in &class.implements {
            let heritage = self.heritage(interface, Flags::IMPLEMENTS);
            self.tree.push(heritage);
        }
        let heritage = self.tree.close_list(list);
        let members = self.tree.open_list();
        for member in &class.body {
            self.class_member(member).into_iter().for_each(|member| self.tree.push(member));
            member.as_constructor().into_iter().for_each(|constructor| self.push_parameter_fields(constructor));
        }
        let members = self.tree.close_list(members);
        let flags = flags | flag_if(!self.ambience.is_empty() && class.body.iter().any(is_private), Flags::EXACT);
        let flags = flags | self.ambience | flag_if(class.is_abstract, Flags::ABSTRACT);
        self.add(class, Node::Class { name, type_params, heritage, members, flags })
    }

    pub fn heritage(&mut self, heritage: &ast::TsExprWithTypeArgs, flags: Flags) -> NodeId {
        let node = Node::Heritage {
            target: self.expression(&heritage.expr),
            type_args: self.type_arguments(&heritage.type_args),
            flags,
        };
        self.add(heritage, node)
    }

    fn class_member(&mut self, member: &ClassMember) -> Option<NodeId> {
        // A declaration gives its private members no types, and no other file may use them.
        if !self.ambience.is_empty() && is_private(member) {
            return None;
        }
        let node = match member {
            ClassMember::Empty(_) => return None,
            ClassMember::Constructor(constructor) => self.constructor(constructor),
            ClassMember::Method(method) => {
                let key = self.key(&method.key);
                self.method(
                    key,
                    &method.function,
                    accessor(method.kind) | modifiers(method.is_static, method.is_abstract, method.is_optional),
                )
            }
            ClassMember::PrivateMethod(method) => {
                let key = self.private_name(&method.key);
                self.method(
                    key,
                    &method.function,
                    accessor(method.kind) | modifiers(method.is_static, false, method.is_optional),
                )
            }
            ClassMember::ClassProp(field) => Node::Field {
                key: self.key(&field.key),
                annotation: self.annotation(&field.type_ann),
                value: self.optional_expression(&field.value),
                flags: modifiers(field.is_static, field.is_abstract, field.is_optional)
                    | flag_if(field.readonly, Flags::COVARIANT)
                    | flag_if(field.declare, Flags::DECLARE),
            },
            ClassMember::PrivateProp(field) => Node::Field {
                key: self.private_name(&field.key),
                annotation: self.annotation(&field.type_ann),
                value: self.optional_expression(&field.value),
                flags: modifiers(field.is_static, false, field.is_optional) | flag_if(field.readonly, Flags::COVARIANT),
            },
            ClassMember::AutoAccessor(field) => Node::Field {
                key: match &field.key {
                    ast::Key::Private(name) => self.private_name(name),
                    ast::Key::Public(key) => self.key(key),
                },
                annotation: self.annotation(&field.type_ann),
                value: self.optional_expression(&field.value),
                flags: modifiers(field.is_static, field.is_abstract, false),
            },
            ClassMember::TsIndexSignature(index) => self.index_signature(index),
            ClassMember::StaticBlock(block) => Node::StaticBlock { body: self.block(&block.body) },
        };
        Some(self.add(member, node))
    }

    /// The fields that `constructor(public name: T)` declares.
    fn push_parameter_fields(&mut self, constructor: &ast::Constructor) {
        for property in constructor.params.iter().filter_map(ast::ParamOrTsParamProp::as_ts_param_prop) {
            let name = match &property.param {
                ast::TsParamPropParam::Ident(name) => Some(name),
                ast::TsParamPropParam::Assign(assign) => assign.left.as_ident(),
            };
            let Some(name) = name else { continue };
            let field = Node::Field {
                key: self.parameter_name(name, false),
                annotation: self.annotation(&name.type_ann),
                value: None,
                flags: flag_if(property.readonly, Flags::COVARIANT) | flag_if(name.optional, Flags::OPTIONAL),
            };
            let field = self.add(property, field);
            self.tree.push(field);
        }
    }

    fn constructor(&mut self, constructor: &ast::Constructor) -> Node {
        let key = self.key(&constructor.key);
        let binds = constructor.body.is_some();
        let params = self.list(&constructor.params, |this, param| match param {
            ast::ParamOrTsParamProp::Param(param) => this.parameter(&param.pat, binds),
            ast::ParamOrTsParamProp::TsParamProp(property) => {
                let flags = Flags::PARAMETER_PROPERTY | flag_if(property.readonly, Flags::COVARIANT);
                match &property.param {
                    ast::TsParamPropParam::Ident(name) => this.named_parameter(name, binds, flags),
                    ast::TsParamPropParam::Assign(assign) => this.default_parameter(assign, flags),
                }
            }
        });
        let after = self.tree.span(key).end;
        let signature = self.signature(Parts { after, type_params: &None, this_param: None, params, returns: None });
        let function = self.method_function(signature, constructor.body.as_ref(), Flags::empty());
        Node::Method { key, function, flags: Flags::empty() }
    }
}
