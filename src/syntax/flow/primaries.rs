//! Expressions without operators: names, literals, templates, arrays and objects.

use super::parser::{Context, Parser};
use super::token::Kind;
use crate::source::{Name, Span};
use crate::syntax::{Flags, Float, Node, NodeId, literal};

impl Parser<'_> {
    pub fn primary(&mut self) -> NodeId {
        let start = self.token.start;
        match self.kind() {
            Kind::Identifier => self.leaf(Node::Identifier { name: self.token.name }),
            Kind::This => self.leaf(Node::This),
            Kind::Null => self.leaf(Node::Null),
            Kind::True | Kind::False | Kind::StringLiteral | Kind::NumberLiteral | Kind::BigIntLiteral => {
                self.literal()
            }
            Kind::OpenParen => self.parenthesized(),
            Kind::OpenBracket => {
                self.advance();
                let elements = self.list_until(Kind::CloseBracket, |parser| parser.hole_or(Self::spread_or_assignment));
                self.add(start, Node::Array { elements })
            }
            Kind::OpenBrace => {
                self.advance();
                let members = self.list_until(Kind::CloseBrace, Self::object_member);
                self.add(start, Node::Object { members })
            }
            Kind::Backtick => self.template(false, Self::expression),
            Kind::Function => self.function(start, Flags::empty()),
            Kind::Async if self.peek_on_line() == Kind::Function => self.function(start, Flags::empty()),
            Kind::Class | Kind::At => self.nested(|parser| parser.class(start, Flags::empty())),
            Kind::New => self.new_expression(),
            Kind::Less => self.jsx_expression(),
            Kind::Slash | Kind::SlashEqual => self.regular_expression(),
            Kind::Import => self.import_expression(),
            Kind::Super => {
                if !self.context.contains(Context::METHOD) {
                    self.error(self.token.span(), "`super` can only be used in a method.");
                }
                self.leaf(Node::Super)
            }
            Kind::PrivateName if self.peek() == Kind::In => self.private_name_use(),
            Kind::Match if let Some(node) = self.try_match(Flags::empty()) => node,
            kind if kind.is_identifier() => self.identifier(),
            _ => self.invalid("an expression"),
        }
    }

    pub fn hole_or(&mut self, element: impl FnOnce(&mut Self) -> NodeId) -> NodeId {
        if self.at(Kind::Comma) {
            self.tree.add(Node::Hole, Span::new(self.token.start, self.token.start))
        } else {
            element(self)
        }
    }

    fn parenthesized(&mut self) -> NodeId {
        let start = self.token.start;
        let (expression, annotation) = self.between(Kind::OpenParen, Kind::CloseParen, |parser| {
            let inner_start = parser.token.start;
            let first = parser.assignment();
            (parser.sequence_from(inner_start, first), parser.annotation())
        });
        annotation.map_or(expression, |annotation| self.add(start, Node::Cast { expression, annotation }))
    }

    fn regular_expression(&mut self) -> NodeId {
        let start = self.token.start;
        let is_closed = self.lexer.regular_expression(start);
        self.token.end = self.lexer.position();
        if !is_closed {
            self.fail(self.token.span(), "This regular expression is never closed.");
        }
        self.leaf(Node::RegExp)
    }

    fn import_expression(&mut self) -> NodeId {
        let start = self.token.start;
        self.advance();
        if self.at(Kind::Dot) {
            return self.meta_property(start, "meta", Node::ImportMeta);
        }
        let node = self.between(Kind::OpenParen, Kind::CloseParen, |parser| {
            let specifier = parser.assignment();
            let options = (parser.eat(Kind::Comma) && !parser.at(Kind::CloseParen)).then(|| parser.assignment());
            parser.eat(Kind::Comma);
            Node::ImportCall { specifier, options }
        });
        self.add(start, node)
    }

    /// A boolean, string, number or bigint.
    pub fn literal(&mut self) -> NodeId {
        let span = self.token.span();
        let node = match self.kind() {
            Kind::True | Kind::False => Node::Boolean { value: self.at(Kind::True) },
            Kind::StringLiteral => Node::String { value: self.cook(Span::new(span.start + 1, span.end - 1), false) },
            Kind::NumberLiteral => Node::Number { value: Float::new(self.number_value()) },
            Kind::BigIntLiteral => Node::BigInt { digits: Name::new(&self.bigint_digits()) },
            _ => return self.invalid("a literal"),
        };
        self.leaf(node)
    }

    /// A literal in a type, an enum or a match pattern, where a sign is part of a number.
    pub fn signed_literal(&mut self) -> NodeId {
        let start = self.token.start;
        let is_negative = self.eat(Kind::Minus);
        if !is_negative && !self.eat(Kind::Plus) {
            return self.literal();
        }
        let node = match self.kind() {
            Kind::NumberLiteral => {
                Node::Number { value: Float::new(self.number_value() * if is_negative { -1.0 } else { 1.0 }) }
            }
            Kind::BigIntLiteral => {
                let sign = if is_negative { "-" } else { "" };
                Node::BigInt { digits: Name::new(&format!("{sign}{}", self.bigint_digits())) }
            }
            _ => return self.invalid("a number"),
        };
        self.advance();
        self.add(start, node)
    }

    pub fn string_literal(&mut self) -> NodeId {
        if self.at(Kind::StringLiteral) { self.literal() } else { self.invalid("a string") }
    }

    fn number_value(&mut self) -> f64 {
        let text = self.source(self.token.span());
        if literal::has_leading_zero(text) && self.context.contains(Context::STRICT) {
            self.error(
                self.token.span(),
                "A number cannot start with `0` in strict code. Write an octal number with `0o`.",
            );
        }
        literal::number_value(text)
    }

    fn bigint_digits(&self) -> String {
        literal::bigint_digits(self.source(Span::new(self.token.start, self.token.end - 1)))
    }

    /// The value of the text between a string's or template's delimiters.
    fn cook(&mut self, span: Span, allows_malformed: bool) -> Name {
        let raw = self.source(span);
        let value = literal::unescape(raw);
        if value.is_none() && !allows_malformed {
            self.error(span, "This string has a malformed escape.");
        }
        self.lexer.words.name(value.as_deref().unwrap_or(raw))
    }

    pub fn tagged_template(&mut self) -> NodeId {
        self.template(true, Self::expression)
    }

    pub fn template(&mut self, is_tagged: bool, part: fn(&mut Self) -> NodeId) -> NodeId {
        let start = self.token.start;
        let mut texts = smallvec::SmallVec::<[NodeId; 8]>::new();
        let parts = self.tree.open_list();
        loop {
            let (span, ending) = self.lexer.template_text();
            let value = self.cook(span, is_tagged);
            texts.push(self.tree.add(Node::String { value }, span));
            if ending == Kind::End {
                self.fail(Span::new(start, start + 1), "This template is never closed.");
            }
            self.resume_at(self.lexer.position());
            if ending != Kind::OpenBrace {
                break;
            }
            let part = self.bracketed(part);
            self.tree.push(part);
            if !self.at(Kind::CloseBrace) {
                self.expected("`}`");
            }
        }
        let parts = self.tree.close_list(parts);
        let texts = self.tree.list(&texts);
        self.add(start, Node::Template { texts, parts })
    }

    /// The name of a property in an object, a pattern or a class.
    pub fn key(&mut self) -> NodeId {
        let start = self.token.start;
        match self.kind() {
            Kind::StringLiteral | Kind::NumberLiteral | Kind::BigIntLiteral => self.literal(),
            Kind::OpenBracket => {
                let expression = self.between(Kind::OpenBracket, Kind::CloseBracket, Self::assignment);
                self.add(start, Node::ComputedKey { expression })
            }
            Kind::At if self.lexer.byte_at(start + 1) == b'@' => {
                self.resume_at(start + 2);
                let name = Name::new(&format!("@@{}", self.token.name));
                if self.kind().is_word() {
                    self.advance();
                } else {
                    self.expected("a name");
                }
                self.add(start, Node::PropertyName { name })
            }
            _ => self.property_name(),
        }
    }

    /// `async`, `*`, `get` and `set`, where they are not themselves the key.
    pub fn method_modifiers(&mut self) -> Flags {
        let mut flags = Flags::empty();
        match self.kind() {
            Kind::Get | Kind::Set if self.peek().starts_key() => {
                flags = if self.at(Kind::Get) { Flags::GETTER } else { Flags::SETTER };
                self.advance();
                return flags;
            }
            Kind::Async => {
                let next = self.peek_on_line();
                if next.starts_key() || next == Kind::Star {
                    flags = self.eat_as(Kind::Async, Flags::ASYNC);
                }
            }
            _ => {}
        }
        flags | self.eat_as(Kind::Star, Flags::GENERATOR)
    }

    fn object_member(&mut self) -> NodeId {
        if self.at(Kind::Ellipsis) {
            return self.spread_or_assignment();
        }
        let start = self.token.start;
        let flags = self.method_modifiers();
        let key_token = self.token;
        let key = self.key();
        if !flags.is_empty() || matches!(self.kind(), Kind::OpenParen | Kind::Less) {
            let function = self.method_function(key, flags, false);
            return self.add(start, Node::Method { key, function, flags });
        }
        if self.at(Kind::Colon) || !key_token.kind.is_identifier() {
            self.expect(Kind::Colon);
            let value = self.assignment();
            return self.add(start, Node::Property { key, value, flags });
        }
        let mut value = self.add(start, Node::Identifier { name: key_token.name });
        if let Some(default) = self.initializer() {
            value = self.add(start, Node::Assign { op: None, target: value, value: default });
            self.unexplained.push(value);
        }
        self.add(start, Node::Property { key, value, flags: Flags::SHORTHAND })
    }
}
