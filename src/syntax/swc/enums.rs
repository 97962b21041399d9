//! TypeScript's enums. Unlike Flow's, their members are plain strings and numbers, so `enum E { A = 'a' }` is read as
//!
//! ```ts
//! declare namespace E { const A: 'a'; type A = 'a'; }
//! type E = 'a';
//! ```

use swc_core::ecma::ast::{self, Expr, Lit};

use super::converter::Converter;
use crate::source::Name;
use crate::syntax::{Flags, Float, Keyword, List, Node, NodeId};

impl Converter<'_> {
    pub fn enum_object(&mut self, declaration: &ast::TsEnumDecl) -> NodeId {
        let name = Some(self.binding(&declaration.id));
        let types = self.member_types(declaration);
        let body = self.tree.open_list();
        for (member, ty) in declaration.members.iter().zip(types) {
            let name = self.member_name(member);
            let [pattern, name] = [(); 2].map(|()| self.add(&member.id, Node::Binding { name }));
            let [annotation, aliased] = [(); 2].map(|()| self.add(member, ty));
            // A computed initialiser is code, which verification must see.
            let is_code =
                |init: &&Expr| !matches!(init, Expr::Lit(_)) && self.ambience.is_empty() && !declaration.declare;
            let value = member.init.as_deref().filter(is_code).map(|init| self.expression(init));
            let declarator = self.add(member, Node::Declarator { pattern, annotation: Some(annotation), value });
            let declarators = self.tree.list(&[declarator]);
            let value = self.add(member, Node::Variables { declarators, flags: Flags::DECLARE | Flags::CONST });
            let alias = self.add(member, Node::TypeAlias { name, type_params: List::EMPTY, aliased });
            self.tree.push(value);
            self.tree.push(alias);
        }
        let body = self.tree.close_list(body);
        self.add(declaration, Node::Namespace { name, body, flags: Flags::DECLARE })
    }

    /// Numeric members are combined as flags, so any number is of their enum's type.
    pub fn enum_type(&mut self, declaration: &ast::TsEnumDecl) -> NodeId {
        let name = self.binding(&declaration.id);
        let types = self.member_types(declaration);
        let members = self.list(types, |this, ty| match ty {
            Node::Number { .. } => this.add(declaration, Node::KeywordType { keyword: Keyword::Number }),
            _ => this.add(declaration, ty),
        });
        let aliased = self.add(declaration, Node::UnionType { members });
        self.add(declaration, Node::TypeAlias { name, type_params: List::EMPTY, aliased })
    }

    fn member_name(&mut self, member: &ast::TsEnumMember) -> Name {
        match &member.id {
            ast::TsEnumMemberId::Ident(name) => self.words.name(&name.sym),
            ast::TsEnumMemberId::Str(string) => self.string_value(string),
        }
    }

    fn member_types(&mut self, declaration: &ast::TsEnumDecl) -> Vec<Node> {
        // A declared enum that is not `const` does not say what a member without a value is.
        let counts = declaration.is_const || (self.ambience.is_empty() && !declaration.declare);
        let mut types: Vec<Node> = Vec::new();
        for member in &declaration.members {
            let number = |value: f64| Some(Node::Number { value: Float::new(value) });
            let known = match (member.init.as_deref(), types.last()) {
                (Some(Expr::Lit(Lit::Str(string))), _) => Some(Node::String { value: self.string_value(string) }),
                (Some(Expr::Lit(Lit::Num(literal))), _) => number(literal.value),
                (Some(Expr::Tpl(_)), _) => Some(Node::KeywordType { keyword: Keyword::String }),
                (Some(Expr::Ident(_) | Expr::Member(_)), _) => Some(Node::KeywordType { keyword: Keyword::Any }),
                (None, None) if counts => number(0.0),
                (None, Some(Node::Number { value })) if counts => number(value.get() + 1.0),
                _ => None,
            };
            types.push(known.unwrap_or(Node::KeywordType { keyword: Keyword::Number }));
        }
        types
    }
}
