//! The members of object types, interfaces and declared classes.

use super::parser::Parser;
use super::token::Kind;
use crate::syntax::{Flags, Keyword, List, Node, NodeId};

/// What a list of members belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Object,
    Interface,
    Class,
}

impl Parser<'_> {
    /// At `|}`.
    #[inline]
    pub fn at_exact_close(&self) -> bool {
        self.at(Kind::Bar) && self.lexer.byte_at(self.token.end) == b'}'
    }

    fn at_members_end(&self) -> bool {
        matches!(self.kind(), Kind::CloseBrace | Kind::End) || self.at_exact_close()
    }

    /// From `{` to `}`. The flags are `EXACT` or `INEXACT`.
    pub fn type_members(&mut self, owner: Owner) -> (List, Flags) {
        let is_exact = owner == Owner::Object && self.lexer.byte_at(self.token.end) == b'|';
        let mut flags = Flags::empty();
        if is_exact {
            flags = Flags::EXACT;
            self.resume_at(self.token.end + 1);
        } else {
            self.expect(Kind::OpenBrace);
        }
        let list = self.tree.open_list();
        self.bracketed(|parser| {
            while !parser.at_members_end() {
                match parser.type_member(owner, is_exact) {
                    Some(member) => parser.tree.push(member),
                    None => flags |= Flags::INEXACT,
                }
                let is_separated = parser.eat(Kind::Comma) || parser.eat(Kind::Semicolon);
                if flags.contains(Flags::INEXACT) && !parser.at_members_end() {
                    parser.error(parser.token.span(), "Nothing can follow the `...` of an inexact object type.");
                }
                if !is_separated && !parser.at_members_end() && !parser.recover_in_list(Kind::CloseBrace) {
                    break;
                }
            }
        });
        if is_exact {
            self.expect(Kind::Bar);
        }
        self.expect(Kind::CloseBrace);
        (self.tree.close_list(list), flags)
    }

    /// Gives nothing for the `...` of an inexact type.
    fn type_member(&mut self, owner: Owner, is_exact: bool) -> Option<NodeId> {
        let start = self.token.start;
        if !self.eat(Kind::Ellipsis) {
            let member = self.named_member(owner);
            return Some(self.add(start, member));
        }
        if owner != Owner::Object {
            self.error(self.span_from(start), "`...` can only be used in an object type, not a class or interface.");
        }
        if self.at_members_end() || matches!(self.kind(), Kind::Comma | Kind::Semicolon) {
            if is_exact {
                self.error(self.span_from(start), "An exact object type cannot end in `...`.");
            }
            return None;
        }
        let argument = self.type_();
        Some(self.add(start, Node::Spread { argument }))
    }

    fn declared_class_modifiers(&mut self) -> Flags {
        let mut flags = Flags::empty();
        loop {
            flags |= match self.kind() {
                Kind::Static
                    if !flags.contains(Flags::STATIC) && !matches!(self.peek(), Kind::Colon | Kind::Question) =>
                {
                    self.eat_as(Kind::Static, Flags::STATIC)
                }
                Kind::Proto if flags.is_empty() && self.at_modifier() => self.eat_as(Kind::Proto, Flags::METHOD),
                _ if let Some(flag) = self.typescript_modifier() => flag,
                _ => return flags,
            };
        }
    }

    fn named_member(&mut self, owner: Owner) -> Node {
        let start = self.token.start;
        let mut flags = if owner == Owner::Class { self.declared_class_modifiers() } else { Flags::empty() };
        let is_signed_readonly = matches!(self.kind(), Kind::Plus | Kind::Minus)
            && self.peek_many().map(|token| token.kind) == [Kind::Readonly, Kind::OpenBracket];
        flags |= self.variance();
        if is_signed_readonly {
            self.advance();
            self.typescript_only(start, "A sign before `readonly`");
        }
        match self.kind() {
            Kind::OpenParen | Kind::Less => {
                return Node::CallSignature { signature: self.member_signature(flags), flags };
            }
            Kind::New if owner == Owner::Interface && matches!(self.peek(), Kind::OpenParen | Kind::Less) => {
                self.advance();
                return Node::CallSignature {
                    signature: self.member_signature(flags),
                    flags: flags | Flags::CONSTRUCT,
                };
            }
            Kind::OpenBracket => return self.bracketed_member(start, owner, flags),
            Kind::Get | Kind::Set => flags |= self.method_modifiers(),
            _ => {}
        }
        let key = if self.at(Kind::PrivateName) && owner == Owner::Class {
            let key = self.leaf(Node::PrivateName { name: self.token.name });
            self.typescript_only(start, "A private name in a declared class");
            key
        } else {
            self.key()
        };
        flags |= self.eat_as(Kind::Question, Flags::OPTIONAL);
        if flags.intersects(Flags::GETTER | Flags::SETTER) || matches!(self.kind(), Kind::OpenParen | Kind::Less) {
            return self.method_type(start, owner, key, flags);
        }
        if owner == Owner::Class && !self.at(Kind::Colon) {
            return self.unannotated_field(start, key, flags);
        }
        self.expect(Kind::Colon);
        let annotation = Some(self.type_());
        if owner == Owner::Class {
            self.check_field_name(key, flags);
        }
        Node::Field { key, annotation, value: None, flags }
    }

    fn unannotated_field(&mut self, start: u32, key: NodeId, flags: Flags) -> Node {
        let value = self.initializer();
        self.typescript_only(start, "A declared field without a type");
        Node::Field { key, annotation: None, value, flags }
    }

    fn method_type(&mut self, start: u32, owner: Owner, key: NodeId, flags: Flags) -> Node {
        if flags.intersects(Flags::COVARIANT | Flags::CONTRAVARIANT) {
            self.error(self.span_from(start), "A method cannot have a variance.");
        }
        let function = self.function_without_body(owner, flags);
        self.check_accessor(key, function, flags);
        if flags.contains(Flags::OPTIONAL) {
            self.typescript_only(start, "An optional method");
        }
        Node::Method { key, function, flags }
    }

    fn function_without_body(&mut self, owner: Owner, method: Flags) -> NodeId {
        let start = self.token.start;
        let signature = self.member_signature(method);
        let flags =
            if owner == Owner::Class { Flags::METHOD | Flags::DECLARE } else { Flags::METHOD | self.ambience() };
        self.add(start, Node::Function { name: None, signature, body: None, stated: None, flags })
    }

    /// An internal slot, a mapped member, an indexer, or a method with a computed key.
    fn bracketed_member(&mut self, start: u32, owner: Owner, mut flags: Flags) -> Node {
        let key_start = self.token.start;
        self.advance();
        if self.at(Kind::OpenBracket) && self.at_internal_slot() {
            return self.internal_slot(flags);
        }
        if self.kind().is_identifier() && self.peek() == Kind::In {
            return self.mapped_member(flags);
        }
        let label = self.at_label().then(|| {
            let label = self.property_name();
            self.expect(Kind::Colon);
            label
        });
        let first = self.token;
        let key = self.type_();
        self.expect(Kind::CloseBracket);
        let key_span = self.span_from(key_start);
        flags |= self.eat_as(Kind::Question, Flags::OPTIONAL);
        if label.is_none() && matches!(self.kind(), Kind::OpenParen | Kind::Less) {
            let expression = match self.tree[key] {
                Node::TypeReference { name, type_args: None } => name,
                Node::String { .. } | Node::Number { .. } | Node::BigInt { .. } | Node::Boolean { .. } => key,
                Node::KeywordType { keyword: Keyword::Null } => self.tree.add(Node::Null, self.tree.span(key)),
                // `[string]() {}` names a variable that happens to be spelled like a type.
                Node::KeywordType { .. } if first.kind.is_identifier() => {
                    self.tree.add(Node::Identifier { name: first.name }, first.span())
                }
                _ => {
                    self.error(self.tree.span(key), "A method's computed key must be a literal or a name.");
                    key
                }
            };
            let key = self.tree.add(Node::ComputedKey { expression }, key_span);
            return self.method_type(start, owner, key, flags);
        }
        self.expect(Kind::Colon);
        let value = self.type_();
        // `[name]?:` may be a computed key, which only the checker can tell.
        if flags.contains(Flags::OPTIONAL) && matches!(self.tree[key], Node::KeywordType { .. }) {
            self.unsupported(self.span_from(start), "An indexer cannot be optional.");
        }
        Node::Indexer { label, key, value, flags }
    }

    /// At the second bracket of `[[name]]`.
    fn at_internal_slot(&mut self) -> bool {
        matches!(self.peek_many().map(|token| token.kind), [name, Kind::CloseBracket, Kind::CloseBracket] if name.is_word())
    }

    fn internal_slot(&mut self, mut flags: Flags) -> Node {
        let name = self.between(Kind::OpenBracket, Kind::CloseBracket, Self::property_name);
        self.expect(Kind::CloseBracket);
        flags |= self.eat_as(Kind::Question, Flags::OPTIONAL);
        let start = self.token.start;
        let value = self.annotation().unwrap_or_else(|| {
            let signature = self.type_signature(Kind::Colon);
            self.add(start, Node::FunctionType { signature, flags: Flags::empty() })
        });
        Node::InternalSlot { name, value, flags }
    }

    fn mapped_member(&mut self, mut flags: Flags) -> Node {
        let start = self.token.start;
        let name = self.binding();
        self.advance();
        let bound = Some(self.type_());
        let param = self.add(start, Node::TypeParam { name, bound, default: None, flags: Flags::empty() });
        let renamed = self.eat(Kind::As).then(|| self.type_());
        if renamed.is_some() {
            self.typescript_only(start, "`as` in a mapped type");
        }
        self.expect(Kind::CloseBracket);
        if matches!(self.kind(), Kind::Plus | Kind::Minus | Kind::Question) {
            flags |= if self.at(Kind::Minus) { Flags::ALL } else { Flags::OPTIONAL };
            if !self.at(Kind::Question) {
                self.advance();
            }
            self.expect(Kind::Question);
        }
        self.expect(Kind::Colon);
        Node::MappedMember { param, renamed, value: self.type_(), flags }
    }
}
