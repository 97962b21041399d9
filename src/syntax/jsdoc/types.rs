//! Reads the type between a tag's braces, in TypeScript's and Closure's spellings. It never backtracks.

use super::Annotator;
use super::edit::ANY;
use super::names::implied_arguments;
use super::scanner::{Scanner, is_word_part};
use crate::source::{Name, Span};
use crate::syntax::{Flags, Float, Keyword, List, Node, NodeId};

/// How deep the nodes of one type may nest.
const MAX_TYPE_DEPTH: u32 = 100;

/// A type, with Closure's marks: `T=` is `OPTIONAL` and `...T` is `REST`.
#[derive(Clone, Copy)]
pub(super) struct Marked {
    pub ty: NodeId,
    pub flags: Flags,
}

pub(super) struct TypeParser<'p, 'a> {
    pub out: &'p mut Annotator<'a>,
    pub scanner: Scanner<'a>,
    depth: u32,
}

impl Annotator<'_> {
    /// What cannot be read is `any`, which may be absent.
    pub(super) fn marked_type(&mut self, span: Span) -> Marked {
        let scanner = Scanner::new(self.text, span);
        let mut parser = TypeParser { out: self, scanner, depth: 0 };
        let read = parser.marked().filter(|_| parser.scanner.is_done());
        read.unwrap_or_else(|| Marked { ty: self.add(ANY, span), flags: Flags::OPTIONAL })
    }

    /// A type in a place that is no parameter or property, where `T=` can only mean that it may be absent.
    pub(super) fn plain_type(&mut self, span: Span) -> NodeId {
        let Marked { ty, flags } = self.marked_type(span);
        match flags {
            Flags::OPTIONAL => self.maybe(ty),
            _ if flags.contains(Flags::REST) => self.add(ANY, span),
            _ => ty,
        }
    }

    pub(super) fn result_type(&mut self, span: Span) -> NodeId {
        let scanner = Scanner::new(self.text, span);
        let mut parser = TypeParser { out: self, scanner, depth: 0 };
        parser.result().filter(|_| parser.scanner.is_done()).unwrap_or_else(|| self.add(ANY, span))
    }

    pub(super) fn maybe(&mut self, inner: NodeId) -> NodeId {
        self.add(if self.is_any(inner) { ANY } else { Node::MaybeType { inner } }, self.tree.span(inner))
    }
}

impl TypeParser<'_, '_> {
    pub fn finish(&mut self, node: Node, start: u32) -> NodeId {
        self.out.add(node, self.scanner.since(start))
    }

    /// An operator on types, which says nothing if one of its operands does.
    fn operation(&mut self, node: Node, operands: &[NodeId], start: u32) -> NodeId {
        let says_nothing = operands.iter().any(|&operand| self.out.is_any(operand));
        self.finish(if says_nothing { ANY } else { node }, start)
    }

    fn deeper(&mut self) -> Option<()> {
        self.depth += 1;
        (self.depth <= MAX_TYPE_DEPTH).then_some(())
    }

    pub fn marked(&mut self) -> Option<Marked> {
        let mut flags = Flags::empty();
        flags.set(Flags::REST, self.scanner.eat("..."));
        let ty = self.ty()?;
        flags.set(Flags::OPTIONAL, self.scanner.eat("="));
        Some(Marked { ty, flags })
    }

    /// A type, `x is T` or `asserts x`.
    pub fn result(&mut self) -> Option<NodeId> {
        let start = self.scanner.offset();
        let asserts = self.scanner.eat_word("asserts");
        if !asserts && !self.scanner.looks_at(|next| next.word().is_some() && next.eat_word("is")) {
            return self.ty();
        }
        let name = self.scanner.word()?;
        let subject = self.out.property_name(name, self.scanner.since(start));
        let guarded = if self.scanner.eat_word("is") { Some(self.ty()?) } else { None };
        let flags = if asserts { Flags::ASSERTS } else { Flags::empty() };
        Some(self.operation(Node::TypeGuard { subject, guarded, flags }, guarded.as_slice(), start))
    }

    pub fn ty(&mut self) -> Option<NodeId> {
        let (start, depth) = (self.scanner.offset(), self.depth);
        self.deeper()?;
        let mut ty = self.union()?;
        if self.scanner.eat_word("extends") {
            let expected = self.union()?;
            self.scanner.expect("?")?;
            let consequent = self.ty()?;
            self.scanner.expect(":")?;
            let alternate = self.ty()?;
            ty = self.operation(Node::ConditionalType { checked: ty, expected, consequent, alternate }, &[ty], start);
        }
        self.depth = depth;
        Some(ty)
    }

    fn union(&mut self) -> Option<NodeId> {
        self.joined("|", Self::intersection, |members| Node::UnionType { members })
    }

    fn intersection(&mut self) -> Option<NodeId> {
        self.joined("&", Self::operand, |members| Node::IntersectionType { members })
    }

    fn joined(
        &mut self,
        separator: &str,
        member: fn(&mut Self) -> Option<NodeId>,
        join: fn(List) -> Node,
    ) -> Option<NodeId> {
        let start = self.scanner.offset();
        self.scanner.eat(separator);
        let mut members = vec![member(self)?];
        while self.scanner.eat(separator) {
            members.push(member(self)?);
        }
        if let [only] = members[..] {
            return Some(only);
        }
        let list = self.out.list(&members);
        Some(self.operation(join(list), &members, start))
    }

    fn ends_type(scanner: &Scanner) -> bool {
        scanner.is_done() || scanner.rest().starts_with([',', ')', '>', '|', ']', '=', '}', ';'])
    }

    fn operand(&mut self) -> Option<NodeId> {
        let (start, depth) = (self.scanner.offset(), self.depth);
        self.deeper()?;
        let ty = if self.scanner.eat("?") {
            let inner = if Self::ends_type(&self.scanner) { self.finish(ANY, start) } else { self.operand()? };
            let null = self.finish(Node::KeywordType { keyword: Keyword::Null }, start);
            let members = self.out.list(&[inner, null]);
            self.operation(Node::UnionType { members }, &[inner], start)
        } else if self.scanner.eat("!") || self.scanner.eat_word("readonly") {
            self.operand()?
        } else if self.scanner.eat_word("keyof") {
            let inner = self.operand()?;
            self.operation(Node::KeyofType { inner }, &[inner], start)
        } else if self.scanner.eat_word("infer") {
            let name = self.new_type_name()?;
            let param = self.finish(Node::TypeParam { name, bound: None, default: None, flags: Flags::empty() }, start);
            self.finish(Node::InferType { param }, start)
        } else {
            let primary = self.primary()?;
            self.suffixed(primary, start)?
        };
        self.depth = depth;
        Some(ty)
    }

    /// The `Binding` of a type parameter.
    pub fn new_type_name(&mut self) -> Option<NodeId> {
        let start = self.scanner.offset();
        let name = self.scanner.word()?;
        self.out.vocabulary.declare(name);
        Some(self.out.binding(name, self.scanner.since(start)))
    }

    fn suffixed(&mut self, mut ty: NodeId, start: u32) -> Option<NodeId> {
        loop {
            if self.scanner.eat("[") {
                ty = if self.scanner.eat("]") {
                    self.finish(Node::ArrayType { element: ty }, start)
                } else {
                    let index = self.ty()?;
                    self.scanner.expect("]")?;
                    self.operation(Node::IndexedType { object: ty, index, flags: Flags::empty() }, &[ty, index], start)
                };
            } else if self.scanner.looks_at(|next| next.eat("?") && Self::ends_type(next)) {
                self.scanner.eat("?");
                ty = self.out.maybe(ty);
            } else if !self.scanner.eat("!") {
                return Some(ty);
            }
            self.deeper()?;
        }
    }

    fn primary(&mut self) -> Option<NodeId> {
        let start = self.scanner.offset();
        if self.sees_function() {
            return self.function_type();
        }
        let node = match self.scanner.rest().chars().next()? {
            '{' => return self.object_type(),
            '[' => return self.tuple_type(),
            '(' => {
                self.scanner.eat("(");
                let inner = self.ty()?;
                return self.scanner.eat(")").then_some(inner);
            }
            '*' => self.scanner.expect("*").map(|()| ANY)?,
            '\'' | '"' | '`' => match self.scanner.quoted()? {
                text if text.contains('\\') || text.contains("${") => Node::KeywordType { keyword: Keyword::String },
                text => Node::String { value: Name::new(text) },
            },
            '-' | '0'..='9' => match self.scanner.run(|it| is_word_part(it) || matches!(it, '-' | '.'))?.parse() {
                Ok(value) => Node::Number { value: Float::new(value) },
                Err(_) => ANY,
            },
            _ if self.scanner.eat_word("true") => Node::Boolean { value: true },
            _ if self.scanner.eat_word("false") => Node::Boolean { value: false },
            _ if self.scanner.eat_word("typeof") => Node::TypeofType { name: self.qualified_name()?, type_args: None },
            _ => return self.reference(),
        };
        Some(self.finish(node, start))
    }

    fn qualified_name(&mut self) -> Option<NodeId> {
        let start = self.scanner.offset();
        let first = match self.scanner.word()? {
            "import" if self.scanner.eat("(") => {
                let value = Name::new(self.scanner.quoted()?);
                let specifier = self.finish(Node::String { value }, start);
                self.scanner.expect(")")?;
                Node::ImportType { specifier }
            }
            word => Node::Identifier { name: Name::new(word) },
        };
        let mut name = self.finish(first, start);
        while !self.scanner.sees(".<") && self.scanner.eat(".") {
            self.deeper()?;
            let word = self.scanner.word()?;
            name = self.member(name, word, start);
        }
        Some(name)
    }

    fn member(&mut self, object: NodeId, name: &str, start: u32) -> NodeId {
        let property = self.out.property_name(name, self.scanner.since(start));
        self.finish(Node::Member { object, property, flags: Flags::empty() }, start)
    }

    fn reference(&mut self) -> Option<NodeId> {
        let start = self.scanner.offset();
        let mut name = self.qualified_name()?;
        let mut arguments = Vec::new();
        if self.scanner.eat(".<") || self.scanner.eat("<") {
            arguments = self.separated(">", Self::ty)?;
        }
        let span = self.scanner.since(start);
        let mut is_meaningful = true;
        match self.out.tree[name] {
            // A module that stands as a type is the class that it exports.
            Node::ImportType { .. } => name = self.member(name, "default", start),
            Node::Identifier { name: written } => {
                let word = match written.as_str() {
                    "array" => "Array",
                    "promise" => "Promise",
                    word => word,
                };
                if let ("Object" | "object", &[key, value]) = (word, &arguments[..]) {
                    let indexer = self.finish(Node::Indexer { label: None, key, value, flags: Flags::empty() }, start);
                    return Some(self.out.open_object(&[indexer], span));
                }
                if let Some(keyword) = self.out.vocabulary.keyword(word) {
                    return Some(self.finish(Node::KeywordType { keyword }, start));
                }
                while arguments.len() < implied_arguments(word) {
                    arguments.push(self.finish(ANY, start));
                }
                self.out.replace(name, Node::Identifier { name: Name::new(word) });
                is_meaningful = self.out.vocabulary.is_meaningful(Name::new(word));
            }
            _ => {}
        }
        let type_args = self.out.type_arguments(&arguments, span);
        Some(self.finish(if is_meaningful { Node::TypeReference { name, type_args } } else { ANY }, start))
    }

    /// Items with commas or semicolons between them, and the bracket that closes them.
    pub fn separated<T>(&mut self, close: &str, mut item: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        while !self.scanner.eat(close) {
            items.push(item(self)?);
            // The members of an object type need only a line between them.
            if !(self.scanner.eat(",") || self.scanner.eat(";") || self.scanner.sees(close) || close == "}") {
                return None;
            }
        }
        Some(items)
    }
}
