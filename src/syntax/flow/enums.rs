//! Flow enums, and the rules that their members must keep.

use rustc_hash::FxHashMap;

use super::parser::Parser;
use super::token::Kind;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Name, Span};
use crate::syntax::{Flags, Float, Keyword, List, Node, NodeId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Value {
    Boolean(bool),
    Number(Float),
    BigInt(Name),
    String(Name),
}

impl Value {
    fn representation(self) -> Keyword {
        match self {
            Self::Boolean(_) => Keyword::Boolean,
            Self::Number(_) => Keyword::Number,
            Self::BigInt(_) => Keyword::BigInt,
            Self::String(_) => Keyword::String,
        }
    }
}

struct Member {
    name: NodeId,
    value: Option<(Value, Span)>,
}

impl Parser<'_> {
    /// From `const` or `enum`.
    pub fn enum_declaration(&mut self, start: u32) -> NodeId {
        let mut flags = self.ambience() | self.eat_as(Kind::Const, Flags::CONST);
        self.advance();
        let name = self.binding();
        let representation = self.eat(Kind::Of).then(|| self.enum_representation());
        self.expect(Kind::OpenBrace);
        let list = self.tree.open_list();
        self.each_until(Kind::CloseBrace, |parser| {
            let span = parser.token.span();
            if !parser.eat(Kind::Ellipsis) {
                let member = parser.enum_member();
                return parser.tree.push(member);
            }
            flags |= Flags::INEXACT;
            if !parser.at(Kind::CloseBrace) {
                parser.error(span, "The `...` must come last in an enum, with no comma after it.");
            }
        });
        let members = self.tree.close_list(list);
        if !self.options.enums {
            self.unsupported(self.span_from(start), "Enums are off. Turn them on with `enums=true` in `.flowconfig`.");
        } else if flags.contains(Flags::CONST) {
            self.typescript_only(start, "`const enum`");
        } else {
            self.check_enum(name, representation, members);
        }
        self.add(start, Node::Enum { name, representation, members, flags })
    }

    fn enum_representation(&mut self) -> NodeId {
        let keyword = match self.kind() {
            Kind::Boolean => Keyword::Boolean,
            Kind::Number => Keyword::Number,
            Kind::BigInt => Keyword::BigInt,
            Kind::String => Keyword::String,
            Kind::Symbol => Keyword::Symbol,
            _ => return self.invalid("`boolean`, `number`, `bigint`, `string` or `symbol`"),
        };
        self.leaf(Node::KeywordType { keyword })
    }

    fn enum_member(&mut self) -> NodeId {
        let start = self.token.start;
        let name = self.name_or_string();
        let value = self.eat(Kind::Equal).then(|| self.signed_literal());
        self.add(start, Node::EnumMember { name, value })
    }

    fn enum_value(&self, node: NodeId) -> Option<(Value, Span)> {
        let value = match self.tree[node] {
            Node::Boolean { value } => Value::Boolean(value),
            Node::Number { value } => Value::Number(value),
            Node::BigInt { digits } => Value::BigInt(digits),
            Node::String { value } => Value::String(value),
            _ => return None,
        };
        Some((value, self.tree.span(node)))
    }

    fn check_enum(&mut self, name: NodeId, representation: Option<NodeId>, members: List) {
        let member = |&member: &NodeId| match self.tree[member] {
            Node::EnumMember { name, value } => {
                Some(Member { name, value: value.and_then(|value| self.enum_value(value)) })
            }
            _ => None,
        };
        let members: Vec<Member> = self.tree.items(members).iter().filter_map(member).collect();
        self.check_enum_names(&members);
        let mut written = members.iter().filter_map(|member| Some(member.value?.0.representation()));
        let representation = match representation.map(|node| self.tree[node]) {
            Some(Node::KeywordType { keyword }) => keyword,
            _ => {
                let first = written.next().unwrap_or(Keyword::String);
                if written.any(|other| other != first) {
                    let message = "The values of this enum's members must all be of one type.";
                    return self.report(Diagnostic::new(Code::InvalidEnum, self.tree.span(name), message));
                }
                first
            }
        };
        self.check_enum_values(&members, representation);
    }

    fn check_enum_names(&mut self, members: &[Member]) {
        let mut seen = FxHashMap::default();
        for member in members {
            let span = self.tree.span(member.name);
            let Node::PropertyName { name } = self.tree[member.name] else {
                self.report(Diagnostic::new(
                    Code::InvalidEnumMemberName,
                    span,
                    "An enum member's name cannot be a string.",
                ));
                continue;
            };
            if name.as_str().starts_with(|first: char| first.is_ascii_lowercase()) {
                let message = format!("`{name}` cannot name an enum member: lowercase names are kept for methods.");
                self.report(Diagnostic::new(Code::InvalidEnumMemberName, span, message));
            }
            let first = *seen.entry(name).or_insert(span);
            if first != span {
                let message = format!("This enum already has a member `{name}`.");
                self.report(Diagnostic::new(Code::InvalidEnum, span, message).with_related(first, "the first member"));
            }
        }
    }

    fn check_enum_values(&mut self, members: &[Member], representation: Keyword) {
        let sort = format!("{representation:?}").to_lowercase();
        let with_values = members.iter().filter(|member| member.value.is_some()).count();
        // A string enum has values for all members or for none, and the fewer are blamed.
        let needs_values = match representation {
            Keyword::Symbol => false,
            Keyword::String => with_values * 2 >= members.len(),
            _ => true,
        };
        let mut seen = FxHashMap::default();
        for member in members {
            let name = self.tree.span(member.name);
            let invalid = |span, message: String| Diagnostic::new(Code::InvalidEnum, span, message);
            let diagnostic = match member.value {
                None if needs_values => invalid(name, format!("This member of a {sort} enum needs a value.")),
                None => continue,
                Some(_) if representation == Keyword::Symbol => {
                    invalid(name, "A member of a symbol enum cannot have a value.".into())
                }
                Some((value, _)) if value.representation() != representation => {
                    invalid(name, format!("The value of this member must be a {sort} literal."))
                }
                Some(_) if !needs_values => {
                    invalid(name, "Give every member of this string enum a value, or none.".into())
                }
                Some((value, span)) => {
                    let first = *seen.entry(value).or_insert(span);
                    if first == span {
                        continue;
                    }
                    Diagnostic::new(
                        Code::DuplicateEnumInit,
                        span,
                        "Another member of this enum already has this value.",
                    )
                    .with_related(first, "the first use of the value")
                }
            };
            self.report(diagnostic);
        }
    }
}
