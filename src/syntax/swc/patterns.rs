//! Patterns, in declarations and in assignments.

use swc_core::ecma::ast::{self, Pat};

use super::converter::{Converter, span_of};
use crate::source::Span;
use crate::syntax::{Flags, Node, NodeId};

/// What a name in a pattern does.
#[derive(Clone, Copy)]
pub enum Role {
    Declares,
    Assigns,
}

/// The annotation and `?` that swc keeps inside a pattern, and that our tree keeps beside it.
pub fn decoration(pattern: &Pat) -> (&Option<Box<ast::TsTypeAnn>>, bool) {
    match pattern {
        Pat::Ident(name) => (&name.type_ann, name.optional),
        Pat::Array(array) => (&array.type_ann, array.optional),
        Pat::Object(object) => (&object.type_ann, object.optional),
        Pat::Rest(rest) => (&rest.type_ann, false),
        Pat::Assign(assign) => decoration(&assign.left),
        Pat::Invalid(_) | Pat::Expr(_) => (&None, false),
    }
}

/// swc's span of a destructuring pattern takes in its annotation.
fn undecorated(span: Span, annotation: &Option<Box<ast::TsTypeAnn>>) -> Span {
    annotation.as_ref().map_or(span, |annotation| Span::new(span.start, span_of(annotation).start.min(span.end)))
}

impl Converter<'_> {
    pub fn pattern(&mut self, pattern: &Pat, role: Role) -> NodeId {
        let node = match pattern {
            Pat::Ident(name) => return self.pattern_name(name, role),
            Pat::Array(array) => return self.array_pattern(array, role),
            Pat::Object(object) => return self.object_pattern(object, role),
            Pat::Rest(rest) => return self.rest_pattern(rest, role),
            Pat::Expr(expression) => return self.link(expression),
            Pat::Assign(assign) => Node::DefaultPattern {
                target: self.pattern(&assign.left, role),
                default: self.expression(&assign.right),
            },
            Pat::Invalid(_) => Node::Invalid,
        };
        self.add(pattern, node)
    }

    fn pattern_name(&mut self, name: &ast::Ident, role: Role) -> NodeId {
        match role {
            Role::Declares => self.binding(name),
            Role::Assigns => self.identifier(name),
        }
    }

    fn rest_pattern(&mut self, rest: &ast::RestPat, role: Role) -> NodeId {
        let target = self.pattern(&rest.arg, role);
        let span = Span::new(span_of(rest.dot3_token).start, span_of(rest).end);
        self.tree.add(Node::RestPattern { target }, span)
    }

    pub fn array_pattern(&mut self, array: &ast::ArrayPat, role: Role) -> NodeId {
        let convert: fn(&mut Self, &Pat) -> NodeId = match role {
            Role::Declares => |this, element| this.pattern(element, Role::Declares),
            Role::Assigns => |this, element| this.pattern(element, Role::Assigns),
        };
        self.nested(array, |this, array| {
            let elements = this.elements(span_of(array), &array.elems, convert);
            this.tree.add(Node::ArrayPattern { elements }, undecorated(span_of(array), &array.type_ann))
        })
    }

    pub fn object_pattern(&mut self, object: &ast::ObjectPat, role: Role) -> NodeId {
        self.nested(object, |this, object| {
            let members = this.list(&object.props, |this, member| this.pattern_member(member, role));
            this.tree.add(Node::ObjectPattern { members }, undecorated(span_of(object), &object.type_ann))
        })
    }

    fn pattern_member(&mut self, member: &ast::ObjectPatProp, role: Role) -> NodeId {
        let node = match member {
            ast::ObjectPatProp::Rest(rest) => return self.rest_pattern(rest, role),
            ast::ObjectPatProp::KeyValue(pair) => Node::Property {
                key: self.key(&pair.key),
                value: self.pattern(&pair.value, role),
                flags: Flags::empty(),
            },
            ast::ObjectPatProp::Assign(shorthand) => {
                let key = self.property_name(&shorthand.key, &shorthand.key.sym);
                let mut value = self.pattern_name(&shorthand.key, role);
                if let Some(default) = self.optional_expression(&shorthand.value) {
                    value = self.add(shorthand, Node::DefaultPattern { target: value, default });
                }
                Node::Property { key, value, flags: Flags::SHORTHAND }
            }
        };
        self.add(member, node)
    }

    pub fn assignment_target(&mut self, target: &ast::AssignTarget) -> NodeId {
        use ast::AssignTarget::{Pat as Destructuring, Simple};
        use ast::{AssignTargetPat as Pattern, SimpleAssignTarget as Target};
        let node = match target {
            Destructuring(Pattern::Array(array)) => return self.array_pattern(array, Role::Assigns),
            Destructuring(Pattern::Object(object)) => return self.object_pattern(object, Role::Assigns),
            Simple(Target::Ident(name)) => return self.identifier(name),
            Simple(Target::Paren(inner)) => return self.expression(&inner.expr),
            Simple(Target::TsInstantiation(inner)) => return self.link(&inner.expr),
            Simple(Target::TsSatisfies(inner)) => return self.link(&inner.expr),
            Simple(Target::Member(member)) => self.member(member, Flags::empty()),
            Simple(Target::SuperProp(member)) => self.super_member(member),
            Simple(Target::OptChain(chain)) => self.chain_link(chain),
            Simple(Target::TsAs(cast)) => self.cast(&cast.expr, &cast.type_ann),
            Simple(Target::TsTypeAssertion(cast)) => self.cast(&cast.expr, &cast.type_ann),
            Simple(Target::TsNonNull(inner)) => Node::NonNull { expression: self.link(&inner.expr) },
            Simple(Target::Invalid(_)) | Destructuring(Pattern::Invalid(_)) => Node::Invalid,
        };
        self.add(target, node)
    }
}
