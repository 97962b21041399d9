//! Types, apart from object and function types.

use super::object_types::Owner;
use super::parser::{Context, Parser};
use super::token::Kind;
use crate::syntax::{Flags, Keyword, List, Node, NodeId};

fn keyword(kind: Kind) -> Option<Keyword> {
    Some(match kind {
        Kind::Any => Keyword::Any,
        Kind::Mixed | Kind::Unknown => Keyword::Unknown,
        Kind::Empty | Kind::Never => Keyword::Never,
        Kind::Void => Keyword::Void,
        Kind::Undefined => Keyword::Undefined,
        Kind::Null => Keyword::Null,
        Kind::Boolean | Kind::Bool => Keyword::Boolean,
        Kind::Number => Keyword::Number,
        Kind::BigInt => Keyword::BigInt,
        Kind::String => Keyword::String,
        Kind::Symbol => Keyword::Symbol,
        Kind::This => Keyword::This,
        _ => return None,
    })
}

fn starts_type(kind: Kind) -> bool {
    use Kind::{
        Backtick, BigIntLiteral, False, Null, NumberLiteral, OpenBrace, OpenBracket, OpenParen, Question,
        StringLiteral, This, True, Typeof, Void,
    };
    kind.is_identifier()
        || matches!(
            kind,
            Backtick
                | BigIntLiteral
                | False
                | Null
                | NumberLiteral
                | OpenBrace
                | OpenBracket
                | OpenParen
                | Question
                | StringLiteral
                | This
                | True
                | Typeof
                | Void
        )
}

impl Parser<'_> {
    #[inline]
    pub fn annotation(&mut self) -> Option<NodeId> {
        self.eat(Kind::Colon).then(|| self.type_())
    }

    pub fn type_(&mut self) -> NodeId {
        self.nested(|parser| parser.with(Context::STRICT, Self::conditional_type))
    }

    fn conditional_type(&mut self) -> NodeId {
        let start = self.token.start;
        let checked = self.union_type();
        if !self.at(Kind::Extends) || self.context.contains(Context::NO_CONDITIONAL_TYPE) {
            return checked;
        }
        self.advance();
        let expected = self.with(Context::NO_CONDITIONAL_TYPE, Self::union_type);
        self.expect(Kind::Question);
        let consequent = self.type_();
        self.expect(Kind::Colon);
        let alternate = self.type_();
        self.add(start, Node::ConditionalType { checked, expected, consequent, alternate })
    }

    fn union_type(&mut self) -> NodeId {
        self.joined_types(Kind::Bar, Self::intersection_type, |members| Node::UnionType { members })
    }

    fn intersection_type(&mut self) -> NodeId {
        self.joined_types(Kind::Ampersand, Self::bare_function_type, |members| Node::IntersectionType { members })
    }

    #[inline]
    fn joined_types(
        &mut self,
        joiner: Kind,
        member: impl Fn(&mut Self) -> NodeId,
        make: impl Fn(List) -> Node,
    ) -> NodeId {
        let start = self.token.start;
        self.eat(joiner);
        let first = member(self);
        if !self.at(joiner) || self.at_exact_close() {
            return first;
        }
        let list = self.tree.open_list();
        self.tree.push(first);
        while !self.at_exact_close() && self.eat(joiner) {
            let next = member(self);
            self.tree.push(next);
        }
        let members = self.tree.close_list(list);
        self.add(start, make(members))
    }

    /// `string => void`.
    fn bare_function_type(&mut self) -> NodeId {
        let start = self.token.start;
        let first = self.prefix_type();
        if !self.at(Kind::Arrow) || self.context.contains(Context::NO_BARE_FUNCTION_TYPE) {
            return first;
        }
        let param = self.unnamed_parameter(first);
        let params = self.tree.list(&[param]);
        self.function_type_result(start, params)
    }

    fn prefix_type(&mut self) -> NodeId {
        let start = self.token.start;
        let node = match self.kind() {
            Kind::Question | Kind::QuestionQuestion => {
                self.advance_one_character();
                Node::MaybeType { inner: self.nested(Self::prefix_type) }
            }
            Kind::Keyof if starts_type(self.peek()) => Node::KeyofType { inner: self.type_operand() },
            Kind::Readonly if starts_type(self.peek()) => {
                let inner = self.type_operand();
                self.typescript_only(start, "`readonly` before a type");
                Node::ReadonlyType { inner }
            }
            Kind::Renders if self.at_renders() => return self.renders_type(),
            Kind::Infer if self.peek().is_identifier() => self.infer_type(),
            _ => return self.postfix_type(),
        };
        self.add(start, node)
    }

    fn type_operand(&mut self) -> NodeId {
        self.advance();
        self.nested(Self::prefix_type)
    }

    fn at_renders(&mut self) -> bool {
        let next = self.peek();
        starts_type(next) || next == Kind::Star
    }

    pub fn renders_type(&mut self) -> NodeId {
        let start = self.token.start;
        let flags = match self.lexer.byte_at(self.token.end) {
            b'?' => Flags::OPTIONAL,
            b'*' => Flags::ALL,
            _ => Flags::empty(),
        };
        self.resume_at(self.token.end + u32::from(!flags.is_empty()));
        let inner = self.nested(Self::prefix_type);
        self.add(start, Node::RendersType { inner, flags })
    }

    fn infer_type(&mut self) -> Node {
        self.advance();
        let start = self.token.start;
        let name = self.binding();
        // Where a conditional type may stand, `infer T extends U ?` begins one.
        let is_bound = self.context.contains(Context::NO_CONDITIONAL_TYPE);
        let bound = self.at(Kind::Extends).then(|| {
            self.speculate(|parser| {
                parser.advance();
                let bound = parser.with(Context::NO_CONDITIONAL_TYPE, Self::type_);
                (is_bound || !parser.at(Kind::Question)).then_some(bound)
            })
        });
        let param = Node::TypeParam { name, bound: bound.flatten(), default: None, flags: Flags::empty() };
        Node::InferType { param: self.add(start, param) }
    }

    fn postfix_type(&mut self) -> NodeId {
        let start = self.token.start;
        let mut object = self.primary_type();
        let mut chain = Flags::empty();
        while matches!(self.kind(), Kind::OpenBracket | Kind::QuestionDot) && !self.token.after_newline {
            let optional = self.eat_as(Kind::QuestionDot, Flags::OPTIONAL | Flags::IN_CHAIN);
            chain |= optional & Flags::IN_CHAIN;
            let node = self.between(Kind::OpenBracket, Kind::CloseBracket, |parser| {
                if parser.at(Kind::CloseBracket) && optional.is_empty() {
                    chain = Flags::empty();
                    Node::ArrayType { element: object }
                } else {
                    Node::IndexedType { object, index: parser.type_(), flags: chain | optional }
                }
            });
            object = self.add(start, node);
        }
        object
    }

    fn primary_type(&mut self) -> NodeId {
        let start = self.token.start;
        let node = match self.kind() {
            Kind::Identifier => self.type_reference(),
            Kind::OpenParen => return self.function_or_parenthesized_type(),
            Kind::Less => Node::FunctionType { signature: self.type_signature(Kind::Arrow), flags: Flags::empty() },
            Kind::OpenBrace => {
                let (members, flags) = self.type_members(Owner::Object);
                Node::ObjectType { members, flags }
            }
            Kind::OpenBracket => self.tuple_type(),
            Kind::True
            | Kind::False
            | Kind::StringLiteral
            | Kind::NumberLiteral
            | Kind::BigIntLiteral
            | Kind::Minus => {
                return self.signed_literal();
            }
            Kind::Typeof => {
                self.advance();
                let name = self.typeof_target();
                Node::TypeofType {
                    name,
                    type_args: if self.token.after_newline { None } else { self.type_arguments() },
                }
            }
            Kind::Interface if matches!(self.peek(), Kind::OpenBrace | Kind::Extends) => {
                self.advance();
                return self.interface_rest(start, None, List::EMPTY);
            }
            Kind::Component | Kind::Hook if let Some(node) = self.try_component_or_hook_type() => node,
            Kind::Star | Kind::StarEqual => {
                self.advance_one_character();
                self.unsupported(
                    self.span_from(start),
                    "The existential type `*` is no longer supported. Write the type.",
                );
                Node::KeywordType { keyword: Keyword::Existential }
            }
            Kind::Backtick => {
                let template = self.template(false, Self::type_);
                self.typescript_only(start, "A template literal type");
                return template;
            }
            Kind::Import => self.type_reference(),
            Kind::New => self.constructor_type(),
            Kind::Abstract if self.peek() == Kind::New => self.constructor_type(),
            Kind::Unique if self.peek_on_line() == Kind::Symbol => {
                self.advance();
                self.advance();
                self.typescript_only(start, "`unique symbol`");
                Node::KeywordType { keyword: Keyword::UniqueSymbol }
            }
            kind if let Some(keyword) = keyword(kind) => self.keyword_type(keyword),
            kind if kind.is_identifier() => self.type_reference(),
            _ => return self.invalid("a type"),
        };
        self.add(start, node)
    }

    fn keyword_type(&mut self, keyword: Keyword) -> Node {
        match self.kind() {
            Kind::Undefined => self.unsupported(self.token.span(), "The type of `undefined` is written `void`."),
            Kind::Never => self.unsupported(self.token.span(), "The type with no values is written `empty`."),
            _ => {}
        }
        self.advance();
        Node::KeywordType { keyword }
    }

    fn type_reference(&mut self) -> Node {
        Node::TypeReference { name: self.qualified_name(), type_args: self.type_arguments() }
    }

    fn constructor_type(&mut self) -> Node {
        let start = self.token.start;
        let flags = Flags::CONSTRUCT | self.eat_as(Kind::Abstract, Flags::ABSTRACT);
        self.advance();
        let signature = self.type_signature(Kind::Arrow);
        self.typescript_only(start, "A constructor type");
        Node::FunctionType { signature, flags }
    }

    fn typeof_target(&mut self) -> NodeId {
        match self.kind() {
            Kind::OpenParen => {
                self.between(Kind::OpenParen, Kind::CloseParen, |parser| parser.nested(Self::typeof_target))
            }
            kind if kind.is_identifier() || matches!(kind, Kind::This | Kind::Import) => self.qualified_name(),
            _ => self.invalid("the name of a variable after `typeof`"),
        }
    }

    /// `a.b.c`.
    pub fn qualified_name(&mut self) -> NodeId {
        let start = self.token.start;
        let mut object = match self.kind() {
            Kind::This => self.leaf(Node::This),
            Kind::Import => {
                let import = self.import_type();
                self.typescript_only(start, "`import()` in a type");
                import
            }
            _ => self.identifier(),
        };
        while self.eat(Kind::Dot) {
            let property = self.property_name();
            object = self.add(start, Node::Member { object, property, flags: Flags::empty() });
        }
        object
    }

    /// From `import` or `require`.
    pub fn import_type(&mut self) -> NodeId {
        let start = self.token.start;
        self.advance();
        let specifier = self.between(Kind::OpenParen, Kind::CloseParen, Self::string_literal);
        self.add(start, Node::ImportType { specifier })
    }

    fn tuple_type(&mut self) -> Node {
        self.advance();
        let mut flags = Flags::empty();
        let list = self.tree.open_list();
        self.each_until(Kind::CloseBracket, |parser| {
            if parser.at(Kind::Ellipsis) && parser.peek() == Kind::CloseBracket {
                flags = parser.eat_as(Kind::Ellipsis, Flags::INEXACT);
            } else {
                let element = parser.tuple_element();
                parser.tree.push(element);
            }
        });
        Node::TupleType { elements: self.tree.close_list(list), flags }
    }

    /// Whether `name:` or `name?:` is next.
    pub fn at_label(&mut self) -> bool {
        self.kind().is_word()
            && match self.peek() {
                Kind::Colon => true,
                Kind::Question => self.peek_many::<2>()[1].kind == Kind::Colon,
                _ => false,
            }
    }

    fn tuple_element(&mut self) -> NodeId {
        let start = self.token.start;
        if self.eat(Kind::Ellipsis) {
            if self.at_label() {
                self.advance();
                self.expect(Kind::Colon);
            }
            let argument = self.type_();
            return self.add(start, Node::Spread { argument });
        }
        let has_variance = matches!(self.kind(), Kind::Plus | Kind::Minus | Kind::Readonly | Kind::Writeonly)
            && matches!(self.peek_many().map(|token| token.kind), [name, Kind::Colon | Kind::Question] if name.is_word());
        let mut flags = if has_variance { self.variance() } else { Flags::empty() };
        let label = self.at_label().then(|| {
            let label = self.property_name();
            flags |= self.eat_as(Kind::Question, Flags::OPTIONAL);
            self.expect(Kind::Colon);
            label
        });
        let annotation = self.type_();
        if label.is_none() && self.eat(Kind::Question) {
            flags |= Flags::OPTIONAL;
            self.typescript_only(start, "An optional element without a label");
        }
        self.add(start, Node::TupleElement { label, annotation, flags })
    }

    pub fn at_type_arguments(&self) -> bool {
        matches!(self.kind(), Kind::Less | Kind::ShiftLeft)
    }

    pub fn type_arguments(&mut self) -> Option<NodeId> {
        if !self.at_type_arguments() {
            return None;
        }
        let start = self.token.start;
        self.advance_one_character();
        let items = self.list_until(Kind::Greater, Self::type_);
        Some(self.add(start, Node::TypeArguments { items }))
    }

    pub fn type_parameters(&mut self) -> List {
        if !self.eat(Kind::Less) {
            return List::EMPTY;
        }
        if self.at(Kind::Greater) {
            self.expected("a type parameter");
        }
        let mut follows_default = false;
        self.list_until(Kind::Greater, |parser| {
            let start = parser.token.start;
            let flags = parser.eat_as(Kind::Const, Flags::CONST) | parser.type_parameter_variance();
            let name = parser.type_binding();
            let bound = (parser.eat(Kind::Colon) || parser.eat(Kind::Extends)).then(|| parser.type_());
            let default = parser.eat(Kind::Equal).then(|| parser.type_());
            if std::mem::replace(&mut follows_default, default.is_some()) && default.is_none() {
                parser.error(
                    parser.span_from(start),
                    "This type parameter needs a default, as the one before it has one.",
                );
            }
            parser.add(start, Node::TypeParam { name, bound, default, flags })
        })
    }

    fn type_parameter_variance(&mut self) -> Flags {
        if matches!(self.kind(), Kind::Plus | Kind::Minus) {
            return self.variance();
        }
        let input = self.eat_as(Kind::In, Flags::CONTRAVARIANT);
        if !self.at(Kind::Out) || !self.peek().is_identifier() {
            return input;
        }
        self.advance();
        // `in out` is invariant, like no annotation.
        if input.is_empty() { Flags::COVARIANT } else { Flags::empty() }
    }

    /// The variance before a member's key.
    pub fn variance(&mut self) -> Flags {
        let flags = match self.kind() {
            Kind::Plus => Flags::COVARIANT,
            Kind::Minus => Flags::CONTRAVARIANT,
            Kind::Readonly if self.peek().starts_key() => Flags::COVARIANT,
            Kind::Writeonly if self.peek().starts_key() => Flags::CONTRAVARIANT,
            _ => return Flags::empty(),
        };
        self.advance();
        flags
    }
}
