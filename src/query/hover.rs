//! The type at a place, with a heading and the declaration's comment.

use super::cursor::{is_name, key_of};
use super::{Location, View};
use crate::signature::Site;
use crate::solve::{Entity, Meaning, member_flags};
use crate::source::Name;
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Detail, LOCAL, Type, local};

pub struct Hover {
    pub location: Location,
    pub ty: String,
    /// What comes before the type where it is shown as a declaration, such as `const total: `.
    pub heading: String,
    pub documentation: Option<String>,
}

impl View<'_, '_> {
    pub fn hover(&mut self, offset: u32) -> Option<Hover> {
        let (token, span) = self.token_at(offset)?;
        let declarations = self.declarations_of(token);
        let declaration = declarations.first().copied().filter(|_| is_name(self.tree[token]));
        let (heading, ty) = match declaration.and_then(|site| self.describe_type(token, site)) {
            Some(description) => description,
            None => {
                let ty = self.type_of_token(token)?;
                (self.heading(token, declaration), self.show(ty, Detail::Full))
            }
        };
        let documentation = declarations.into_iter().find_map(|site| self.documentation_of(site));
        Some(Hover { location: self.locate(span)?, ty, heading, documentation })
    }

    fn heading(&self, token: NodeId, declaration: Option<Site>) -> String {
        let Some(name) = self.tree.name(token).filter(|_| is_name(self.tree[token])) else { return String::new() };
        let keyword = match declaration.map(|site| self.kind_of_declaration(site)) {
            Some("constant") => "const ",
            Some("parameter") => "(parameter) ",
            Some("property") => "(property) ",
            Some("method") => "(method) ",
            _ => "",
        };
        format!("{keyword}{name}: ")
    }

    /// The heading and the type, where a token names a type.
    fn describe_type(&mut self, token: NodeId, binding: Site) -> Option<(String, String)> {
        let declaration = self.checker.parent_of(binding)?;
        let module = self.checker.module_of(binding.file);
        let Node::Binding { name } = module.tree[binding.node] else { return None };
        let named = if matches!(self.parent_node(token), Node::Member { property, .. } if property == token) {
            self.parent(token)?
        } else {
            token
        };
        let is_as_type = self.meaning_of(named) == Meaning::Type;
        let keyword = match module.tree[declaration.node] {
            Node::TypeAlias { aliased, .. } => {
                let params = self.checker.declared_params(declaration).iter();
                let params: Vec<_> = params.map(|&param| self.checker.print(param)).collect();
                let params = if params.is_empty() { String::new() } else { format!("<{}>", params.join(", ")) };
                let aliased = self.checker.annotation(binding.file, aliased);
                return Some((format!("type {name}{params} = "), self.show(aliased, Detail::Definition)));
            }
            Node::TypeParam { .. } => {
                let bound = Some(self.checker.type_param(declaration).bound).filter(|&it| it != Type::UNKNOWN);
                let bound = bound.map(|bound| format!(" extends {}", self.show(bound, Detail::Full)));
                return Some(("(type parameter) ".into(), format!("{name}{}", bound.unwrap_or_default())));
            }
            Node::Enum { .. } if is_as_type => return Some(("enum ".into(), name.to_string())),
            Node::Class { .. } if is_as_type => "class ",
            Node::Interface { .. } => "interface ",
            Node::OpaqueType { .. } => "opaque type ",
            _ => return None,
        };
        let instance = self.checker.own_instance(declaration);
        Some((keyword.into(), self.show(instance, Detail::Full)))
    }

    fn type_of_token(&mut self, token: NodeId) -> Option<Type> {
        let (tree, parent) = (self.tree, self.parent(token)?);
        if self.is_specifier(token) {
            let module = self.checker.imported_module(LOCAL, token);
            return Some(self.checker.required_entity(module));
        }
        let symbol = self.checker.module.bindings.symbol_of(token);
        Some(match (tree[token], tree[parent]) {
            (Node::Binding { .. }, _) if self.checker.module.bindings.symbol(symbol?).kind.is_value() => {
                self.checker.type_of_symbol(symbol?)
            }
            (Node::Binding { .. }, _) => self.type_named(token, Meaning::Type)?,
            (Node::Identifier { .. }, _) if self.meaning_of(token) != Meaning::Value => {
                self.type_named(token, self.meaning_of(token))?
            }
            (Node::Identifier { .. }, _) => self.owner_type(token),
            (_, Node::Member { property, .. }) if property == token => match self.meaning_of(parent) {
                Meaning::Value => {
                    let ty = self.owner_type(parent);
                    self.checker.widen(ty)
                }
                meaning => self.type_named(parent, meaning)?,
            },
            (_, Node::ImportSpecifier { local: binding, .. }) => self.type_of_token(binding)?,
            (_, Node::ExportSpecifier { local: exported, .. }) => match self.parent_node(parent) {
                Node::ExportList { source: Some(source), .. } => {
                    let module = self.module_at(local(source))?;
                    let entity = self.checker.export(module, tree.name(exported)?, Meaning::Value)?;
                    self.checker.entity_value(entity)
                }
                _ if exported == token => return None,
                _ => self.type_of_token(exported)?,
            },
            (_, Node::Index { .. }) => self.checker.type_of_expression(token),
            (_, member) if key_of(member) == Some(token) => self.type_of_member(parent, tree.name(token))?,
            (Node::PropertyName { .. } | Node::PrivateName { .. }, _) => return None,
            _ => self.checker.type_of_expression(token),
        })
    }

    fn type_named(&mut self, name: NodeId, meaning: Meaning) -> Option<Type> {
        Some(match self.checker.entity(LOCAL, name, meaning)? {
            Entity::Type(ty) => ty,
            entity @ Entity::Declared(_) if meaning == Meaning::Type => self.checker.entity_type(entity, None, None),
            entity => self.checker.entity_value(entity),
        })
    }

    fn type_of_member(&mut self, member: NodeId, name: Option<Name>) -> Option<Type> {
        let holder = self.parent(member)?;
        Some(match (self.tree[member], self.tree[holder]) {
            (Node::Property { .. }, Node::ObjectPattern { .. }) => self.checker.type_of_pattern(member),
            (Node::Property { value, .. }, Node::Object { .. }) => {
                let ty = self.checker.type_of_expression(value);
                self.checker.widen(ty)
            }
            (Node::Property { .. }, _) => {
                let whole = self.destructured_type(holder);
                self.checker.hint_property(whole, name?)?
            }
            (Node::JsxAttribute { value, .. }, _) => {
                let props = self.props_of(holder).filter(|props| !props.is_any());
                match props.and_then(|props| self.checker.hint_property(props, name?)) {
                    Some(declared) => declared,
                    None => value.map_or(Type::BOOLEAN, |value| self.checker.type_of_expression(value)),
                }
            }
            (Node::EnumMember { .. }, _) => self.checker.enum_value(local(holder)),
            (Node::Param { annotation, .. }, _) => self.checker.annotation(LOCAL, annotation?),
            (Node::Method { function, flags, .. }, Node::Object { .. }) => {
                let method = self.checker.type_of_expression(function);
                self.checker.accessor_value(method, flags)
            }
            (node, _) => {
                let ty = self.checker.member_value(local(member));
                self.checker.types.optional_if(member_flags(node).contains(Flags::OPTIONAL), ty)
            }
        })
    }
}
