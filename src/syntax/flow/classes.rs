//! Classes with bodies. A declared class is read as an object type.

use super::parser::{Context, Parser};
use super::token::Kind;
use crate::syntax::{Flags, List, Node, NodeId};

impl Parser<'_> {
    pub fn skip_decorators(&mut self) {
        while self.at(Kind::At) && self.lexer.byte_at(self.token.end) != b'@' {
            let before = (self.tree.checkpoint(), self.unexplained.len());
            self.advance();
            self.nested(Self::decorator);
            self.tree.rewind(before.0);
            self.unexplained.truncate(before.1);
        }
    }

    /// Unlike an expression, a decorator stops before the `[` of a computed key.
    fn decorator(&mut self) -> NodeId {
        let decorator = self.primary();
        loop {
            if self.eat(Kind::Dot) {
                self.property_name();
            } else if self.eat(Kind::OpenParen) {
                self.list_until(Kind::CloseParen, Self::spread_or_assignment);
            } else {
                return decorator;
            }
        }
    }

    /// From a decorator, `abstract` or `class`. The name is optional; a statement checks that it has one.
    pub fn class(&mut self, start: u32, mut flags: Flags) -> NodeId {
        self.skip_decorators();
        flags |= self.eat_as(Kind::Abstract, Flags::ABSTRACT);
        self.expect(Kind::Class);
        let has_name = self.kind().is_identifier() && !(self.at(Kind::Implements) && self.peek().is_identifier());
        let name = has_name.then(|| self.binding());
        let first_use = self.unexplained.len();
        let (type_params, heritage, members) = self.with(Context::STRICT, |parser| {
            (parser.type_parameters(), parser.class_heritage(Self::call_expression), parser.class_members())
        });
        self.check_class_members(members, first_use);
        if flags.contains(Flags::ABSTRACT) {
            self.typescript_only(start, "An `abstract` class");
        }
        self.add(start, Node::Class { name, type_params, heritage, members, flags })
    }

    pub fn class_heritage(&mut self, superclass: fn(&mut Self) -> NodeId) -> List {
        let list = self.tree.open_list();
        if self.eat(Kind::Extends) {
            let heritage = self.heritage(superclass, Flags::empty());
            self.tree.push(heritage);
        }
        loop {
            let flags = match self.kind() {
                Kind::Implements => Flags::IMPLEMENTS,
                Kind::Mixins => Flags::MIXINS,
                _ => return self.tree.close_list(list),
            };
            while {
                self.advance();
                let start = self.token.start;
                let heritage = self.heritage(Self::qualified_name, flags);
                if let Node::Heritage { target, flags: Flags::IMPLEMENTS, .. } = self.tree[heritage]
                    && matches!(self.tree[target], Node::Member { .. })
                {
                    self.typescript_only(start, "A dotted name after `implements`");
                }
                self.tree.push(heritage);
                self.at(Kind::Comma)
            } {}
        }
    }

    pub fn heritage(&mut self, target: fn(&mut Self) -> NodeId, flags: Flags) -> NodeId {
        let start = self.token.start;
        let node = Node::Heritage { target: target(self), type_args: self.type_arguments(), flags };
        self.add(start, node)
    }

    fn class_members(&mut self) -> List {
        self.between(Kind::OpenBrace, Kind::CloseBrace, |parser| {
            parser.repeat_until(
                |kind| kind == Kind::CloseBrace,
                |parser| (!parser.eat(Kind::Semicolon)).then(|| parser.class_member()),
            )
        })
    }

    /// Whether the current word is followed by more of a member, and so is not its key.
    pub fn at_modifier(&mut self) -> bool {
        let next = if self.at(Kind::Static) { self.peek() } else { self.peek_on_line() };
        next.starts_key() || matches!(next, Kind::Star | Kind::Plus | Kind::Minus)
    }

    /// Reads a modifier that only TypeScript has, if there is one.
    pub fn typescript_modifier(&mut self) -> Option<Flags> {
        let first = self.token;
        let is_modifier =
            matches!(first.kind, Kind::Private | Kind::Protected | Kind::Public | Kind::Override | Kind::Abstract);
        (is_modifier && self.at_modifier()).then(|| {
            self.advance();
            self.typescript_only(first.start, &format!("The `{}` modifier", first.name));
            if first.kind == Kind::Abstract { Flags::ABSTRACT } else { Flags::empty() }
        })
    }

    fn class_modifiers(&mut self) -> Flags {
        let mut flags = Flags::empty();
        loop {
            let flag = match self.kind() {
                Kind::Static if !flags.contains(Flags::STATIC) => Flags::STATIC,
                Kind::Declare => Flags::DECLARE,
                Kind::Accessor => Flags::empty(),
                _ => {
                    let Some(flag) = self.typescript_modifier() else { return flags };
                    flags |= flag;
                    continue;
                }
            };
            if !self.at_modifier() {
                return flags;
            }
            self.advance();
            flags |= flag;
        }
    }

    fn class_member(&mut self) -> NodeId {
        let start = self.token.start;
        let initializer_context = Context::STRICT | Context::METHOD;
        self.skip_decorators();
        if self.at(Kind::Static) && self.peek() == Kind::OpenBrace {
            self.advance();
            let body = self.in_context(initializer_context, Self::block);
            self.unsupported(self.span_from(start), "Flow does not support static blocks.");
            return self.add(start, Node::StaticBlock { body });
        }
        let mut flags = self.class_modifiers();
        let variance = self.variance();
        let method = self.method_modifiers();
        let key = if self.at(Kind::PrivateName) {
            self.leaf(Node::PrivateName { name: self.token.name })
        } else {
            self.key()
        };
        flags |= variance | method;
        if !method.is_empty() || matches!(self.kind(), Kind::OpenParen | Kind::Less) {
            if !variance.is_empty() {
                self.error(self.span_from(start), "A method cannot have a variance.");
            }
            let function = self.method_function(key, flags, true);
            let has_body = matches!(self.tree[function], Node::Function { body: Some(_), .. });
            if !has_body && !flags.contains(Flags::ABSTRACT) && !self.is_ambient() {
                self.typescript_only(start, "A method without a body");
            }
            return self.add(start, Node::Method { key, function, flags });
        }
        flags |= self.eat_as(Kind::Question, Flags::OPTIONAL);
        let annotation = self.annotation();
        let value = self.in_context(initializer_context, Self::initializer);
        if value.is_some() && flags.contains(Flags::DECLARE) {
            self.error(self.span_from(start), "A `declare` field cannot have a value.");
        }
        self.semicolon();
        self.add(start, Node::Field { key, annotation, value, flags })
    }
}
