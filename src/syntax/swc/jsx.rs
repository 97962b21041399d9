//! JSX.

use swc_core::ecma::ast::{self, JSXElementChild as Child};

use super::converter::{Converter, span_of};
use crate::source::{Name, Span};
use crate::syntax::{Flags, List, Node, NodeId, jsx_text};

fn joined(name: &ast::JSXNamespacedName) -> Name {
    Name::new(&format!("{}:{}", name.ns.sym, name.name.sym))
}

impl Converter<'_> {
    pub fn jsx_element(&mut self, element: &ast::JSXElement) -> NodeId {
        let tag = self.jsx_tag(&element.opening.name);
        let type_args = self.type_arguments(&element.opening.type_args);
        let mut position = self.tree.span(type_args.unwrap_or(tag)).end;
        let attributes = self.list(&element.opening.attrs, |this, attribute| {
            let attribute = this.jsx_attribute(attribute, position);
            position = this.tree.span(attribute).end;
            attribute
        });
        let children = self.filtered_list(&element.children, Self::jsx_child);
        self.add(element, Node::JsxElement { tag: Some(tag), type_args, attributes, children })
    }

    pub fn jsx_fragment(&mut self, fragment: &ast::JSXFragment) -> NodeId {
        let children = self.filtered_list(&fragment.children, Self::jsx_child);
        self.add(fragment, Node::JsxElement { tag: None, type_args: None, attributes: List::EMPTY, children })
    }

    fn jsx_tag(&mut self, tag: &ast::JSXElementName) -> NodeId {
        let value = match tag {
            ast::JSXElementName::Ident(name) if name.sym != "this" && jsx_text::is_intrinsic(&name.sym) => {
                self.words.name(&name.sym)
            }
            ast::JSXElementName::Ident(name) => return self.identifier_or_this(name),
            ast::JSXElementName::JSXMemberExpr(member) => return self.jsx_member(member),
            ast::JSXElementName::JSXNamespacedName(name) => joined(name),
        };
        self.add(tag, Node::String { value })
    }

    fn jsx_member(&mut self, member: &ast::JSXMemberExpr) -> NodeId {
        let object = match &member.obj {
            ast::JSXObject::Ident(name) => self.identifier_or_this(name),
            ast::JSXObject::JSXMemberExpr(inner) => self.chained(&**inner, Self::jsx_member),
        };
        let property = self.property_name(&member.prop, &member.prop.sym);
        self.add(member, Node::Member { object, property, flags: Flags::empty() })
    }

    /// `after` is the end of what comes before the attribute.
    fn jsx_attribute(&mut self, attribute: &ast::JSXAttrOrSpread, after: u32) -> NodeId {
        let attribute = match attribute {
            ast::JSXAttrOrSpread::JSXAttr(attribute) => attribute,
            ast::JSXAttrOrSpread::SpreadElement(spread) => {
                let argument = self.expression(&spread.expr);
                let braces = Span::new(self.find(after, b"{"), self.find(span_of(&spread.expr).end, b"}") + 1);
                return self.tree.add(Node::Spread { argument }, braces);
            }
        };
        let name = match &attribute.name {
            ast::JSXAttrName::Ident(name) => self.property_name(name, &name.sym),
            ast::JSXAttrName::JSXNamespacedName(name) => self.add(name, Node::PropertyName { name: joined(name) }),
        };
        let value = attribute.value.as_ref().and_then(|value| match value {
            ast::JSXAttrValue::Str(string) => Some(self.jsx_string(span_of(string))),
            ast::JSXAttrValue::JSXExprContainer(container) => self.jsx_container(container),
            ast::JSXAttrValue::JSXElement(element) => Some(self.nested(&**element, Self::jsx_element)),
            ast::JSXAttrValue::JSXFragment(fragment) => Some(self.nested(fragment, Self::jsx_fragment)),
        });
        self.add(attribute, Node::JsxAttribute { name, value })
    }

    fn jsx_string(&mut self, span: Span) -> NodeId {
        let raw = self.text.get(span.start as usize + 1..span.end as usize - 1).unwrap_or_default();
        let value = self.words.name(&jsx_text::decode_entities(raw));
        self.tree.add(Node::String { value }, span)
    }

    fn jsx_container(&mut self, container: &ast::JSXExprContainer) -> Option<NodeId> {
        match &container.expr {
            ast::JSXExpr::JSXEmptyExpr(_) => None,
            ast::JSXExpr::Expr(expression) => Some(self.expression(expression)),
        }
    }

    fn jsx_child(&mut self, child: &Child) -> Option<NodeId> {
        Some(match child {
            Child::JSXText(text) => {
                let (text, span) = jsx_text::child_text(self.text, span_of(text))?;
                let value = self.words.name(&text);
                self.tree.add(Node::String { value }, span)
            }
            Child::JSXExprContainer(container) => self.jsx_container(container)?,
            Child::JSXSpreadChild(spread) => {
                let argument = self.expression(&spread.expr);
                self.add(spread, Node::Spread { argument })
            }
            Child::JSXElement(element) => self.nested(&**element, Self::jsx_element),
            Child::JSXFragment(fragment) => self.nested(fragment, Self::jsx_fragment),
        })
    }
}
