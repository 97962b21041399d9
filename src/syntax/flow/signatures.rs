//! Signatures without bodies: function, hook and component types, declared functions, and methods of types.

use super::parser::{Context, Parser};
use super::token::Kind;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::{Flags, List, Node, NodeId};

impl Parser<'_> {
    /// `<T>(params)`, then `separator` and the return type.
    pub fn type_signature(&mut self, separator: Kind) -> NodeId {
        let start = self.token.start;
        let (type_params, this_param, params) = self.type_signature_head();
        self.expect(separator);
        let returns = Some(self.return_type());
        self.add(start, Node::Signature { type_params, this_param, params, returns })
    }

    /// The signature of a method or call property, which Flow reads even without its return type.
    pub fn member_signature(&mut self, member: Flags) -> NodeId {
        let start = self.token.start;
        let (type_params, this_param, params) = self.type_signature_head();
        let returns = self.eat(Kind::Colon).then(|| self.return_type());
        if returns.is_none() && !member.contains(Flags::SETTER) {
            self.unsupported(self.span_from(start), "This method needs a return type.");
        }
        self.add(start, Node::Signature { type_params, this_param, params, returns })
    }

    fn type_signature_head(&mut self) -> (List, Option<NodeId>, List) {
        let type_params = self.type_parameters();
        self.expect(Kind::OpenParen);
        let (this_param, params) = self.parameter_types();
        (type_params, this_param, params)
    }

    /// From after `(` to after `)`.
    fn parameter_types(&mut self) -> (Option<NodeId>, List) {
        let this_param = (self.at(Kind::This) && self.peek() == Kind::Colon).then(|| self.this_parameter());
        (this_param, self.list_until(Kind::CloseParen, Self::parameter_type))
    }

    /// Reads `this: T` and its comma, and gives the type.
    pub fn this_parameter(&mut self) -> NodeId {
        self.advance();
        self.expect(Kind::Colon);
        let annotation = self.bracketed(Self::type_);
        if !self.at(Kind::CloseParen) {
            self.expect(Kind::Comma);
        }
        annotation
    }

    fn parameter_type(&mut self) -> NodeId {
        let start = self.token.start;
        let mut flags = self.eat_as(Kind::Ellipsis, Flags::REST);
        let pattern = self.at_label().then(|| {
            if self.at(Kind::This) {
                self.error(self.token.span(), "The `this` parameter must come first, and cannot be optional.");
            }
            let name = self.property_name();
            flags |= self.eat_as(Kind::Question, Flags::OPTIONAL);
            self.expect(Kind::Colon);
            name
        });
        let annotation = Some(self.type_());
        self.check_rest_is_last(start, flags);
        self.add(start, Node::Param { key: None, pattern, annotation, default: None, flags })
    }

    pub fn unnamed_parameter(&mut self, annotation: NodeId) -> NodeId {
        let param = Node::Param {
            key: None,
            pattern: None,
            annotation: Some(annotation),
            default: None,
            flags: Flags::empty(),
        };
        self.tree.add(param, self.tree.span(annotation))
    }

    /// `(A)` and `(A) => B` begin alike, so the first type is read before choosing.
    pub fn function_or_parenthesized_type(&mut self) -> NodeId {
        let start = self.token.start;
        self.advance();
        if matches!(self.kind(), Kind::CloseParen | Kind::Ellipsis) || self.at_label() {
            let (this_param, params) = self.parameter_types();
            return self.function_type_with_this(start, this_param, params);
        }
        let first = self.bracketed(Self::type_);
        let has_more = self.eat(Kind::Comma);
        if !has_more {
            self.expect(Kind::CloseParen);
            if !self.at(Kind::Arrow) || self.context.contains(Context::NO_BARE_FUNCTION_TYPE) {
                return first;
            }
        }
        let list = self.tree.open_list();
        let param = self.unnamed_parameter(first);
        self.tree.push(param);
        if has_more {
            self.each_until(Kind::CloseParen, |parser| {
                let param = parser.parameter_type();
                parser.tree.push(param);
            });
        }
        let params = self.tree.close_list(list);
        self.function_type_result(start, params)
    }

    /// Finishes a function type from its `=>`.
    pub fn function_type_result(&mut self, start: u32, params: List) -> NodeId {
        self.function_type_with_this(start, None, params)
    }

    fn function_type_with_this(&mut self, start: u32, this_param: Option<NodeId>, params: List) -> NodeId {
        self.expect(Kind::Arrow);
        let returns = Some(self.return_type());
        let signature = self.add(start, Node::Signature { type_params: List::EMPTY, this_param, params, returns });
        self.add(start, Node::FunctionType { signature, flags: Flags::empty() })
    }

    /// A type or a type guard.
    pub fn return_type(&mut self) -> NodeId {
        let start = self.token.start;
        let is_subject = |kind: Kind| kind.is_identifier() || kind == Kind::This;
        if !is_subject(self.kind()) {
            return self.type_();
        }
        let flags = match (self.kind(), self.peek_on_line()) {
            (_, Kind::Is) => Flags::empty(),
            (Kind::Implies, next) if is_subject(next) => self.eat_as(Kind::Implies, Flags::IMPLIES),
            (Kind::Asserts, next) if is_subject(next) => self.eat_as(Kind::Asserts, Flags::ASSERTS),
            _ => return self.type_(),
        };
        let subject = self.property_name();
        let guarded = (flags != Flags::ASSERTS || self.at_on_line(Kind::Is)).then(|| {
            self.expect(Kind::Is);
            self.type_()
        });
        if flags == Flags::ASSERTS {
            self.typescript_only(start, "`asserts`");
        }
        self.add(start, Node::TypeGuard { subject, guarded, flags })
    }

    /// `component(…)` or `hook (…) => T`, unless the word is a type's name.
    pub fn try_component_or_hook_type(&mut self) -> Option<Node> {
        if !matches!(self.peek(), Kind::OpenParen | Kind::Less) {
            return None;
        }
        let flags = if self.at(Kind::Hook) { Flags::HOOK } else { Flags::COMPONENT };
        self.advance();
        let signature =
            if flags == Flags::HOOK { self.type_signature(Kind::Arrow) } else { self.component_signature() };

        Some(Node::FunctionType { signature, flags })
    }

    pub fn component_signature(&mut self) -> NodeId {
        let start = self.token.start;
        let type_params = self.type_parameters();
        self.expect(Kind::OpenParen);
        let params = self.list_until(Kind::CloseParen, Self::prop_type);
        let returns = self.component_renders();
        self.add(start, Node::Signature { type_params, this_param: None, params, returns })
    }

    fn prop_type(&mut self) -> NodeId {
        let start = self.token.start;
        let mut flags = Flags::empty();
        let (key, pattern) = if self.at(Kind::Ellipsis) {
            // `...{a}: Props` has a pattern, and `...{a: A}` only a type.
            let pattern = self.speculate(|parser| {
                parser.advance();
                let pattern = parser.at(Kind::OpenBrace).then(|| parser.binding_pattern());
                pattern.filter(|_| parser.at(Kind::Colon))
            });
            if pattern.is_none() {
                return self.parameter_type();
            }
            flags = Flags::REST;
            (None, pattern)
        } else {
            let key = self.name_or_string();
            let pattern = self
                .eat(Kind::As)
                .then(|| if self.kind().is_word() { self.property_name() } else { self.binding_pattern() });
            (Some(key), pattern)
        };
        flags |= self.eat_as(Kind::Question, Flags::OPTIONAL);
        let annotation = self.annotation();
        if annotation.is_none() {
            self.report(Diagnostic::new(Code::InvalidComponentProp, self.span_from(start), "This prop needs a type."));
        }
        self.add(start, Node::Param { key, pattern, annotation, default: None, flags })
    }

    pub fn component_renders(&mut self) -> Option<NodeId> {
        self.at(Kind::Renders).then(|| self.renders_type())
    }
}
