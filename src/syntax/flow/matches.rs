//! `match` expressions and statements, and their patterns.

use super::parser::{Context, Parser};
use super::token::Kind;
use crate::source::Span;
use crate::syntax::{Flags, List, Node, NodeId, UnaryOp};

impl Parser<'_> {
    /// At `match`, reads a match unless the word is a variable's name. `DECLARATION` asks for a statement.
    pub fn try_match(&mut self, flags: Flags) -> Option<NodeId> {
        let keyword = self.token.span();
        if self.peek_on_line() != Kind::OpenParen {
            return None;
        }
        let subject = self.speculate(|parser| {
            parser.advance();
            let subject = parser.condition();
            parser.at_on_line(Kind::OpenBrace).then_some(subject)
        })?;
        let mut slips = Vec::new();
        let arms = self.between(Kind::OpenBrace, Kind::CloseBrace, |parser| {
            parser.context -= Context::SWITCH;
            parser.repeat_until(|kind| kind == Kind::CloseBrace, |parser| Some(parser.match_arm(flags, &mut slips)))
        });
        if !self.options.pattern_matching {
            let message = "`match` is off. Turn it on with `pattern_matching=true` in `.flowconfig`.";
            self.unsupported(self.span_from(keyword.start), message);
        } else if let Some(&first) = slips.first() {
            let message = "The arms of a `match` are written `pattern => body,` with no `case`, `:` or `;`.";
            self.unsupported(if slips.len() == 1 { first } else { keyword }, message);
        }
        Some(self.add(keyword.start, Node::Match { subject, arms, flags }))
    }

    /// Accepts a habit from `switch`, and notes it.
    fn eat_slip(&mut self, kind: Kind, slips: &mut Vec<Span>) -> bool {
        if self.at(kind) {
            slips.push(self.token.span());
        }
        self.eat(kind)
    }

    fn match_arm(&mut self, flags: Flags, slips: &mut Vec<Span>) -> NodeId {
        let start = self.token.start;
        self.eat_slip(Kind::Case, slips);
        let pattern = self.match_pattern();
        let guard = self.eat(Kind::If).then(|| self.condition());
        if !self.eat_slip(Kind::Colon, slips) {
            self.expect(Kind::Arrow);
        }
        let is_statement = flags.contains(Flags::DECLARATION);
        let body = if is_statement { self.match_statement_body() } else { self.assignment() };
        let arm = self.add(start, Node::MatchArm { pattern, guard, body });
        if is_statement {
            self.eat(Kind::Comma);
        } else if !self.at(Kind::CloseBrace) && !self.eat_slip(Kind::Semicolon, slips) {
            self.expect(Kind::Comma);
        }
        arm
    }

    /// Only a block is valid, which the checker reports. An expression here ends at the comma.
    fn match_statement_body(&mut self) -> NodeId {
        use Kind::{Break, Const, Continue, Do, For, If, Let, OpenBrace, Return, Switch, Throw, Try, Var, While};
        if matches!(
            self.kind(),
            Break | Const | Continue | Do | For | If | Let | OpenBrace | Return | Switch | Throw | Try | Var | While
        ) {
            return self.statement();
        }
        let start = self.token.start;
        let expression = self.assignment();
        self.eat(Kind::Semicolon);
        self.add(start, Node::ExpressionStatement { expression })
    }

    fn match_pattern(&mut self) -> NodeId {
        self.nested(|parser| {
            let start = parser.token.start;
            parser.eat(Kind::Bar);
            let mut pattern = parser.single_pattern();
            if parser.at(Kind::Bar) {
                let list = parser.tree.open_list();
                parser.tree.push(pattern);
                while parser.eat(Kind::Bar) {
                    let alternative = parser.single_pattern();
                    parser.tree.push(alternative);
                }
                let alternatives = parser.tree.close_list(list);
                pattern = parser.add(start, Node::MatchOr { alternatives });
            }
            if parser.eat(Kind::As) { parser.match_binding(start, Some(pattern)) } else { pattern }
        })
    }

    fn at_match_binding(&self) -> bool {
        matches!(self.kind(), Kind::Const | Kind::Let | Kind::Var)
    }

    /// `const name`. After `as` the keyword may be left out.
    fn match_binding(&mut self, start: u32, pattern: Option<NodeId>) -> NodeId {
        let flags = match self.kind() {
            Kind::Var => Flags::empty(),
            Kind::Let => Flags::LET,
            _ => Flags::CONST,
        };
        if self.at_match_binding() {
            self.advance();
        } else if pattern.is_none() {
            self.expected("`const`");
        }
        let name = self.binding();
        self.add(start, Node::MatchBinding { pattern, name, flags })
    }

    fn single_pattern(&mut self) -> NodeId {
        let start = self.token.start;
        match self.kind() {
            Kind::Underscore => self.leaf(Node::MatchWildcard),
            Kind::Default => {
                self.unsupported(self.token.span(), "The pattern that matches everything is `_`, not `default`.");
                self.leaf(Node::MatchWildcard)
            }
            Kind::Null => self.leaf(Node::Null),
            Kind::True
            | Kind::False
            | Kind::StringLiteral
            | Kind::NumberLiteral
            | Kind::BigIntLiteral
            | Kind::Minus => self.signed_literal(),
            Kind::Plus => {
                let argument = self.signed_literal();
                self.add(start, Node::Unary { op: UnaryOp::Plus, argument })
            }
            Kind::Const | Kind::Let | Kind::Var => self.match_binding(start, None),
            Kind::OpenParen => self.between(Kind::OpenParen, Kind::CloseParen, Self::match_pattern),
            Kind::OpenBrace => self.object_pattern(start, None),
            Kind::OpenBracket => {
                let (elements, rest, flags) = self.subpatterns(Kind::CloseBracket, Self::match_pattern);
                self.add(start, Node::MatchArray { elements, rest, flags })
            }
            kind if kind.is_identifier() => {
                let value = self.value_pattern();
                if self.at(Kind::OpenBrace) { self.object_pattern(start, Some(value)) } else { value }
            }
            _ => self.invalid("a pattern"),
        }
    }

    fn value_pattern(&mut self) -> NodeId {
        let start = self.token.start;
        let flags = Flags::empty();
        let mut object = self.identifier();
        loop {
            let node = if self.eat(Kind::Dot) {
                Node::Member { object, property: self.property_name(), flags }
            } else if self.at(Kind::OpenBracket) {
                Node::Index { object, index: self.between(Kind::OpenBracket, Kind::CloseBracket, Self::literal), flags }
            } else {
                return object;
            };
            object = self.add(start, node);
        }
    }

    fn object_pattern(&mut self, start: u32, class: Option<NodeId>) -> NodeId {
        let (members, rest, flags) = self.subpatterns(Kind::CloseBrace, Self::property_pattern);
        self.add(start, Node::MatchObject { class, members, rest, flags })
    }

    /// From the opening bracket: the items, the binding after `...`, and `INEXACT` for a bare `...`.
    fn subpatterns(&mut self, close: Kind, item: fn(&mut Self) -> NodeId) -> (List, Option<NodeId>, Flags) {
        self.advance();
        let (mut rest, mut flags) = (None, Flags::empty());
        let list = self.tree.open_list();
        self.each_until(close, |parser| {
            let start = parser.token.start;
            if !parser.eat(Kind::Ellipsis) {
                let item = item(parser);
                return parser.tree.push(item);
            }
            if parser.at(close) {
                flags = Flags::INEXACT;
            } else {
                rest = Some(parser.match_binding(parser.token.start, None));
            }
            if !parser.at(close) {
                parser.error(parser.span_from(start), "A rest pattern must come last, with no comma after it.");
            }
        });
        (self.tree.close_list(list), rest, flags)
    }

    fn property_pattern(&mut self) -> NodeId {
        let first = self.token;
        let [next] = self.peek_many();
        let node = if self.at_match_binding() && next.kind.is_identifier() {
            let key = self.tree.add(Node::PropertyName { name: next.name }, next.span());
            Node::Property { key, value: self.match_binding(first.start, None), flags: Flags::SHORTHAND }
        } else if first.kind.is_identifier() && next.kind != Kind::Colon {
            let key = self.tree.add(Node::PropertyName { name: first.name }, first.span());
            Node::Property { key, value: self.identifier(), flags: Flags::SHORTHAND }
        } else {
            let key = if first.kind.is_word() { self.property_name() } else { self.literal() };
            self.expect(Kind::Colon);
            Node::Property { key, value: self.match_pattern(), flags: Flags::empty() }
        };
        self.add(first.start, node)
    }
}
