//! Functions that have bodies: declarations, expressions, arrows, methods, hooks and components.

use super::parser::{Context, Parser};
use super::token::Kind;
use crate::syntax::{Flags, List, Node, NodeId};

impl Parser<'_> {
    /// The context of a function's parameters and body.
    pub fn function_context(&self, flags: Flags) -> Context {
        let inherited = if flags.contains(Flags::ARROW) {
            Context::STRICT | Context::METHOD | Context::NO_IN | Context::CONSEQUENT
        } else {
            Context::STRICT
        };
        let mut context = (self.context & inherited) | Context::FUNCTION;
        context.set(Context::ASYNC, flags.contains(Flags::ASYNC));
        context.set(Context::GENERATOR, flags.contains(Flags::GENERATOR));
        if flags.contains(Flags::METHOD) {
            context |= Context::METHOD;
        }
        if flags.contains(Flags::COMPONENT) {
            context |= Context::STRICT;
        }
        context
    }

    /// From `async` or `function`. The name is optional; a statement checks that it has one.
    pub fn function(&mut self, start: u32, mut flags: Flags) -> NodeId {
        flags |= self.eat_as(Kind::Async, Flags::ASYNC);
        self.expect(Kind::Function);
        flags |= self.eat_as(Kind::Star, Flags::GENERATOR);
        let name = self.kind().is_identifier().then(|| self.binding());
        let may_lack_body = flags.contains(Flags::DECLARATION) && self.is_ambient();
        self.function_rest(start, name, flags, may_lack_body)
    }

    /// Whether `component` or `hook`, perhaps after `async`, begins a declaration.
    pub fn at_component_or_hook(&mut self) -> bool {
        match self.kind() {
            Kind::Component | Kind::Hook => self.at_keyword_before_name(),
            Kind::Async => {
                let [keyword, name] = self.peek_many();
                matches!(keyword.kind, Kind::Component | Kind::Hook)
                    && !keyword.after_newline
                    && name.kind.is_identifier()
            }
            _ => false,
        }
    }

    pub fn component_or_hook(&mut self) -> NodeId {
        let start = self.token.start;
        let mut flags = Flags::DECLARATION | self.eat_as(Kind::Async, Flags::ASYNC);
        flags |= if self.at(Kind::Hook) { Flags::HOOK } else { Flags::COMPONENT };
        self.advance();
        let name = self.binding();
        let function = self.function_rest(start, Some(name), flags, self.is_ambient());
        self.check_component_syntax(start, flags);
        function
    }

    /// Hooks, component types and declared components are allowed whatever the option, as libraries use them.
    fn check_component_syntax(&mut self, start: u32, flags: Flags) {
        if !self.options.component_syntax && flags.contains(Flags::COMPONENT) && !self.is_ambient() {
            let message = "Component syntax is off. Turn it on with `component_syntax=true` in `.flowconfig`.";
            self.unsupported(self.span_from(start), message);
        } else if flags.contains(Flags::ASYNC) {
            self.unsupported(self.span_from(start), "A component or hook cannot be async.");
        }
    }

    pub fn method_function(&mut self, key: NodeId, method: Flags, may_lack_body: bool) -> NodeId {
        let flags = Flags::METHOD | (method & (Flags::ASYNC | Flags::GENERATOR));
        let function = self.function_rest(self.token.start, None, flags, may_lack_body);
        self.check_accessor(key, function, method);
        function
    }

    fn function_rest(&mut self, start: u32, name: Option<NodeId>, flags: Flags, may_lack_body: bool) -> NodeId {
        let signature = self.in_context(self.function_context(flags), |parser| parser.signature(flags));
        if may_lack_body && !self.at(Kind::OpenBrace) {
            self.semicolon();
            self.unbind_parameters(signature);
            return self.add(
                start,
                Node::Function { name, signature, body: None, stated: None, flags: flags | Flags::DECLARE },
            );
        }
        self.function_body(start, name, signature, flags)
    }

    fn unbind_parameters(&mut self, signature: NodeId) {
        let Node::Signature { params, .. } = self.tree[signature] else { return };
        for param in self.tree.items(params).to_vec() {
            if let Node::Param { pattern: Some(pattern), .. } = self.tree[param]
                && let Node::Binding { name } = self.tree[pattern]
            {
                self.tree.replace(pattern, Node::PropertyName { name });
            }
        }
    }

    fn function_body(&mut self, start: u32, name: Option<NodeId>, signature: NodeId, mut flags: Flags) -> NodeId {
        let was_in_body = self.tree.set_in_body(true);
        let outer_returns_value = std::mem::take(&mut self.returns_value);
        let outer_labels = std::mem::take(&mut self.labels);
        let body = self.in_context(self.function_context(flags), |parser| {
            if flags.contains(Flags::ARROW) && !parser.at(Kind::OpenBrace) {
                parser.check_parameter_names(signature, flags);
                parser.returns_value = true;
                return parser.assignment();
            }
            parser.block_with(|parser| {
                parser.enter_strict_mode_if_asked();
                parser.check_parameter_names(signature, flags);
            })
        });
        flags.set(Flags::RETURNS_VALUE, self.returns_value);
        self.labels = outer_labels;
        self.returns_value = outer_returns_value;
        self.tree.set_in_body(was_in_body);
        self.add(start, Node::Function { name, signature, body: Some(body), stated: None, flags })
    }

    fn signature(&mut self, flags: Flags) -> NodeId {
        let start = self.token.start;
        let type_params = self.type_parameters();
        let mut this_param = None;
        let list = self.tree.open_list();
        self.expect(Kind::OpenParen);
        if self.at(Kind::This) && !flags.contains(Flags::COMPONENT) {
            let span = self.token.span();
            this_param = Some(self.this_parameter());
            if flags.contains(Flags::ARROW) {
                self.error(span, "An arrow function cannot have a `this` parameter.");
            }
        }
        self.each_until(Kind::CloseParen, |parser| {
            let param = parser.parameter(flags);
            parser.tree.push(param);
        });
        let params = self.tree.close_list(list);
        let returns = if flags.contains(Flags::COMPONENT) {
            self.component_renders()
        } else if flags.contains(Flags::ARROW) {
            self.with(Context::NO_BARE_FUNCTION_TYPE, Self::return_annotation)
        } else {
            self.return_annotation()
        };
        self.add(start, Node::Signature { type_params, this_param, params, returns })
    }

    fn return_annotation(&mut self) -> Option<NodeId> {
        if !self.eat(Kind::Colon) {
            return None;
        }
        let returns = (!self.at(Kind::Percent)).then(|| self.return_type());
        self.skip_checks();
        returns
    }

    /// Skips `%checks` and `%checks(expression)`, which older Flow had in place of type guards.
    pub fn skip_checks(&mut self) {
        let start = self.token.start;
        if self.eat(Kind::Percent) {
            self.expect(Kind::Checks);
            if self.at_on_line(Kind::OpenParen) {
                self.between(Kind::OpenParen, Kind::CloseParen, Self::expression);
            }
            self.unsupported(self.span_from(start), "`%checks` has no effect. Write a type guard, such as `x is T`.");
        }
    }

    fn parameter(&mut self, function: Flags) -> NodeId {
        let start = self.token.start;
        self.skip_decorators();
        let mut flags = self.eat_as(Kind::Ellipsis, Flags::REST);
        while function.contains(Flags::METHOD)
            && matches!(self.kind(), Kind::Private | Kind::Protected | Kind::Public | Kind::Readonly)
            && self.peek().is_identifier()
        {
            self.advance();
            flags |= Flags::PARAMETER_PROPERTY;
        }
        let key = (function.contains(Flags::COMPONENT) && flags.is_empty()).then(|| self.prop_name());
        let is_destructured = matches!(self.kind(), Kind::OpenBrace | Kind::OpenBracket);
        let pattern = Some(self.binding_pattern());
        if is_destructured && self.at(Kind::Question) && !self.options.ambient {
            self.error(self.token.span(), "A destructured parameter cannot have `?`. Give it a default value.");
        }
        flags |= self.eat_as(Kind::Question, Flags::OPTIONAL);
        let annotation = self.annotation();
        let default = self.initializer();
        if flags.contains(Flags::PARAMETER_PROPERTY) {
            self.typescript_only(start, "A parameter property");
        }
        self.check_rest_is_last(start, flags);
        self.add(start, Node::Param { key, pattern, annotation, default, flags })
    }

    pub fn check_rest_is_last(&mut self, start: u32, flags: Flags) {
        if flags.contains(Flags::REST) && self.at(Kind::Comma) && self.peek() != Kind::CloseParen {
            self.error(self.span_from(start), "A rest parameter must come last.");
        }
    }

    /// The `name as` of a component's parameter. Without `as`, the name is left to be read as the binding too.
    fn prop_name(&mut self) -> NodeId {
        if self.kind().is_identifier() && self.peek() != Kind::As {
            return self.tree.add(Node::PropertyName { name: self.token.name }, self.token.span());
        }
        let key = self.name_or_string();
        self.expect(Kind::As);
        key
    }

    pub fn name_or_string(&mut self) -> NodeId {
        if self.at(Kind::StringLiteral) { self.literal() } else { self.property_name() }
    }

    /// At `(`, `<` or `async`, reads an arrow function if there is one.
    pub fn try_arrow(&mut self) -> Option<NodeId> {
        let start = self.token.start;
        let mut flags = Flags::ARROW;
        if self.at(Kind::Async) {
            let [next, after] = self.peek_many();
            flags |= Flags::ASYNC;
            if next.after_newline {
                return None;
            }
            if next.kind.is_identifier() && after.kind == Kind::Arrow {
                self.advance();
                let param = self.identifier();
                return Some(self.bare_arrow(start, param, flags));
            }
            if !matches!(next.kind, Kind::OpenParen | Kind::Less) {
                return None;
            }
        }
        let (signature, whole) = self.speculate(|parser| {
            parser.eat(Kind::Async);
            let signature = parser.in_context(parser.function_context(flags), |parser| parser.signature(flags));
            if !parser.at(Kind::Arrow) {
                return None;
            }
            // In `a ? (b) : c => d`, the colon is a return type's only if another follows the body.
            let has_return_type = matches!(parser.tree[signature], Node::Signature { returns: Some(_), .. });
            if !has_return_type || !parser.context.contains(Context::CONSEQUENT) {
                return Some((signature, None));
            }
            let whole = parser.arrow_body(start, signature, flags);
            parser.at(Kind::Colon).then_some((signature, Some(whole)))
        })?;
        Some(whole.unwrap_or_else(|| self.arrow_body(start, signature, flags)))
    }

    /// Finishes `x => body`, where `x` has been read as an identifier.
    pub fn bare_arrow(&mut self, start: u32, pattern: NodeId, flags: Flags) -> NodeId {
        if let Node::Identifier { name } = self.tree[pattern] {
            self.tree.replace(pattern, Node::Binding { name });
        }
        let span = self.tree.span(pattern);
        let param =
            Node::Param { key: None, pattern: Some(pattern), annotation: None, default: None, flags: Flags::empty() };
        let param = self.tree.add(param, span);
        let params = self.tree.list(&[param]);
        let signature =
            self.tree.add(Node::Signature { type_params: List::EMPTY, this_param: None, params, returns: None }, span);
        self.arrow_body(start, signature, flags | Flags::ARROW)
    }

    fn arrow_body(&mut self, start: u32, signature: NodeId, flags: Flags) -> NodeId {
        if self.token.after_newline {
            self.error(self.token.span(), "`=>` must be on the same line as the parameters.");
        }
        self.advance();
        self.function_body(start, None, signature, flags)
    }
}
