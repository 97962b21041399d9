//! Functions and signatures.

use swc_core::ecma::ast::{self, Pat};

use super::converter::{Converter, flag_if, span_of};
use super::patterns::{Role, decoration};
use crate::source::Span;
use crate::syntax::{Flags, List, Node, NodeId};

type Annotation = Option<Box<ast::TsTypeAnn>>;
type TypeParams = Option<Box<ast::TsTypeParamDecl>>;

/// The parts of a signature, which swc has no one node for.
pub struct Parts<'a> {
    /// An offset after the function's name and before its `<` or `(`.
    pub after: u32,
    pub type_params: &'a TypeParams,
    pub this_param: Option<(Option<NodeId>, Span)>,
    pub params: List,
    pub returns: Option<&'a ast::TsTypeAnn>,
}

fn effects(is_async: bool, is_generator: bool) -> Flags {
    flag_if(is_async, Flags::ASYNC) | flag_if(is_generator, Flags::GENERATOR)
}

impl Converter<'_> {
    pub fn named_function(&mut self, name: Option<&ast::Ident>, function: &ast::Function, flags: Flags) -> NodeId {
        let span = span_of(function);
        let after = name.map_or(span.start, |name| span_of(name).end);
        let name = name.map(|name| self.binding(name));
        let signature = self.function_signature(after, function);
        let flags = flags | effects(function.is_async, function.is_generator);
        let node = self.function(name, signature, function.body.as_ref(), flags);
        self.tree.add(node, span)
    }

    pub fn method(&mut self, key: NodeId, function: &ast::Function, flags: Flags) -> Node {
        let effects = effects(function.is_async, function.is_generator);
        let signature = self.function_signature(self.tree.span(key).end, function);
        let function = self.method_function(signature, function.body.as_ref(), effects);
        Node::Method { key, function, flags: flags | effects }
    }

    pub fn method_function(&mut self, signature: NodeId, body: Option<&ast::FunctionBody>, effects: Flags) -> NodeId {
        let head = self.tree.span(signature);
        let node = self.function(None, signature, body, Flags::METHOD | effects);
        self.tree.add(node, Span::new(head.start, body.map_or(head.end, |body| span_of(body).end)))
    }

    fn function(
        &mut self,
        name: Option<NodeId>,
        signature: NodeId,
        body: Option<&ast::FunctionBody>,
        flags: Flags,
    ) -> Node {
        let Some(body) = body else {
            return Node::Function { name, signature, body: None, stated: None, flags: flags | self.ambience };
        };
        let (body, returns) = self.in_body(|this| this.function_block(body));
        Node::Function { name, signature, body: Some(body), stated: None, flags: flags | returns }
    }

    fn function_block(&mut self, block: &ast::FunctionBody) -> NodeId {
        let body = self.list(&block.stmts, Self::statement);
        self.add(block, Node::Block { body })
    }

    /// Converts a body into its segment, and gives `RETURNS_VALUE` if it does.
    fn in_body(&mut self, convert: impl FnOnce(&mut Self) -> NodeId) -> (NodeId, Flags) {
        let was_in_body = self.tree.set_in_body(true);
        let outer = std::mem::take(&mut self.returns_value);
        let ambience = std::mem::take(&mut self.ambience);
        let body = convert(self);
        self.ambience = ambience;
        self.tree.set_in_body(was_in_body);
        (body, flag_if(std::mem::replace(&mut self.returns_value, outer), Flags::RETURNS_VALUE))
    }

    pub fn arrow(&mut self, arrow: &ast::ArrowExpr) -> NodeId {
        let after = span_of(arrow).start;
        let params = self.list(&arrow.params, |this, param| this.parameter(param, true));
        let signature = match &arrow.params[..] {
            [only] if self.find(after, b"(<=") > span_of(only).start => {
                self.add(only, Node::Signature { type_params: List::EMPTY, this_param: None, params, returns: None })
            }
            _ => self.signature(Parts {
                after,
                type_params: &arrow.type_params,
                this_param: None,
                params,
                returns: arrow.return_type.as_deref(),
            }),
        };
        let (body, returns) = self.in_body(|this| match &*arrow.body {
            ast::ArrowFunctionBody::FunctionBody(block) => this.function_block(block),
            ast::ArrowFunctionBody::Expr(expression) => {
                this.returns_value = true;
                this.expression(expression)
            }
        });
        let flags = Flags::ARROW | effects(arrow.is_async, false) | returns;
        self.add(arrow, Node::Function { name: None, signature, body: Some(body), stated: None, flags })
    }

    fn function_signature(&mut self, after: u32, function: &ast::Function) -> NodeId {
        let this_param = function.this_param.as_ref().map(|this| (self.annotation(&this.type_ann), span_of(this)));
        let params = self.list(&function.params, |this, param| this.parameter(&param.pat, function.body.is_some()));
        self.signature(Parts {
            after,
            type_params: &function.type_params,
            this_param,
            params,
            returns: function.return_type.as_deref(),
        })
    }

    /// The signature of a function type, or of a member of a type.
    pub fn type_signature(
        &mut self,
        after: u32,
        type_params: &TypeParams,
        mut params: &[ast::TsFnParam],
        returns: Option<&ast::TsTypeAnn>,
    ) -> NodeId {
        let mut this_param = None;
        if let [ast::TsFnParam::Ident(first), rest @ ..] = params
            && first.sym == "this"
        {
            this_param = Some((self.annotation(&first.type_ann), decorated(span_of(first), &first.type_ann)));
            params = rest;
        }
        let params = self.list(params, |this, param| match param {
            ast::TsFnParam::Ident(name) => this.named_parameter(name, false, Flags::empty()),
            ast::TsFnParam::Rest(rest) => this.rest_parameter(rest, false),
            ast::TsFnParam::Array(array) => {
                let pattern = this.array_pattern(array, Role::Declares);
                this.finish_parameter(
                    span_of(array),
                    pattern,
                    &array.type_ann,
                    flag_if(array.optional, Flags::OPTIONAL),
                )
            }
            ast::TsFnParam::Object(object) => {
                let pattern = this.object_pattern(object, Role::Declares);
                this.finish_parameter(
                    span_of(object),
                    pattern,
                    &object.type_ann,
                    flag_if(object.optional, Flags::OPTIONAL),
                )
            }
        });
        self.signature(Parts { after, type_params, this_param, params, returns })
    }

    pub fn signature(&mut self, parts: Parts) -> NodeId {
        let start = self.find(parts.after, b"(<");
        let end = parts.returns.map_or_else(
            || {
                let last_param = self.tree.items(parts.params).last().map(|&param| self.tree.span(param));
                let last =
                    last_param.or(parts.this_param.map(|(_, span)| span)).or(parts.type_params.as_ref().map(span_of));
                self.find(last.map_or(start, |last| last.end), b")") + 1
            },
            |returns| span_of(returns).end,
        );
        let node = Node::Signature {
            type_params: self.type_parameters(parts.type_params),
            this_param: parts.this_param.and_then(|(annotation, _)| annotation),
            params: parts.params,
            returns: parts.returns.map(|returns| self.type_(&returns.type_ann)),
        };
        self.tree.add(node, Span::new(start, end))
    }

    /// Without a body, a plain name `binds` nothing.
    pub fn parameter(&mut self, pattern: &Pat, binds: bool) -> NodeId {
        match pattern {
            Pat::Rest(rest) => self.rest_parameter(rest, binds),
            Pat::Assign(assign) => self.default_parameter(assign, Flags::empty()),
            _ => {
                let (annotation, is_optional) = decoration(pattern);
                let target = self.parameter_pattern(pattern, binds);
                self.finish_parameter(span_of(pattern), target, annotation, flag_if(is_optional, Flags::OPTIONAL))
            }
        }
    }

    pub fn named_parameter(&mut self, name: &ast::BindingIdent, binds: bool, flags: Flags) -> NodeId {
        let pattern = self.parameter_name(name, binds);
        self.finish_parameter(span_of(name), pattern, &name.type_ann, flags | flag_if(name.optional, Flags::OPTIONAL))
    }

    pub fn default_parameter(&mut self, assign: &ast::AssignPat, flags: Flags) -> NodeId {
        let pattern = Some(self.pattern(&assign.left, Role::Declares));
        let annotation = self.annotation(decoration(&assign.left).0);
        let default = Some(self.expression(&assign.right));
        self.add(assign, Node::Param { key: None, pattern, annotation, default, flags })
    }

    fn rest_parameter(&mut self, rest: &ast::RestPat, binds: bool) -> NodeId {
        let pattern = self.parameter_pattern(&rest.arg, binds);
        let annotation = if rest.type_ann.is_some() { &rest.type_ann } else { decoration(&rest.arg).0 };
        self.finish_parameter(
            Span::new(span_of(rest.dot3_token).start, span_of(rest).end),
            pattern,
            annotation,
            Flags::REST,
        )
    }

    fn parameter_pattern(&mut self, pattern: &Pat, binds: bool) -> NodeId {
        match pattern {
            Pat::Ident(name) => self.parameter_name(name, binds),
            _ => self.pattern(pattern, Role::Declares),
        }
    }

    pub fn parameter_name(&mut self, identifier: &ast::Ident, binds: bool) -> NodeId {
        if binds {
            return self.binding(identifier);
        }
        let name = self.words.name(&identifier.sym);
        self.tree.add(Node::PropertyName { name }, self.name_span(identifier))
    }

    fn finish_parameter(&mut self, span: Span, pattern: NodeId, annotation: &Annotation, flags: Flags) -> NodeId {
        let span = decorated(span, annotation);
        let annotation = self.annotation(annotation);
        self.tree.add(Node::Param { key: None, pattern: Some(pattern), annotation, default: None, flags }, span)
    }
}

fn decorated(span: Span, annotation: &Annotation) -> Span {
    annotation.as_ref().map_or(span, |annotation| Span::new(span.start, span_of(annotation).end))
}
