//! The state of a conversion, and what all of its parts use.

use swc_core::common::Spanned;
use swc_core::ecma::ast;

use crate::source::{Name, Span};
use crate::syntax::flow::Words;
use crate::syntax::limits::{Exceeded, Limit, MAX_DEPTH, MAX_NESTING};
use crate::syntax::{Builder, Comment, Flags, List, Node, NodeId, Tree};

pub struct Converter<'a> {
    pub text: &'a str,
    pub tree: Builder,
    pub words: Words,
    /// `DECLARE` inside something ambient.
    pub ambience: Flags,
    /// Whether the function being converted has had a `return` with an argument.
    pub returns_value: bool,
    nesting: u32,
    chain_length: u32,
    exceeded: Option<Exceeded>,
}

pub fn span_of(node: impl Spanned) -> Span {
    let span = node.span();
    Span::new(span.lo.0.saturating_sub(1), span.hi.0.saturating_sub(1))
}

pub fn flag_if(condition: bool, flag: Flags) -> Flags {
    if condition { flag } else { Flags::empty() }
}

impl<'a> Converter<'a> {
    pub fn new(text: &'a str, is_ambient: bool) -> Self {
        Self {
            text,
            tree: Builder::new(),
            words: Words::of_this_thread(),
            ambience: flag_if(is_ambient, Flags::DECLARE),
            returns_value: false,
            nesting: 0,
            chain_length: 0,
            exceeded: None,
        }
    }

    pub fn program(mut self, program: &ast::Program, comments: Vec<Comment>) -> Result<Tree, Exceeded> {
        let body = match program {
            ast::Program::Module(module) => self.module_items(&module.body, true),
            ast::Program::Script(script) => {
                let list = self.tree.open_list();
                for statement in &script.body {
                    let converted = self.statement(statement);
                    self.push_item(converted, statement.as_decl(), false);
                }
                self.tree.close_list(list)
            }
        };
        match self.exceeded {
            Some(exceeded) => Err(exceeded),
            None => Ok(self.tree.finish(body, Span::new(0, self.text.len() as u32), comments)),
        }
    }

    #[inline]
    pub fn add(&mut self, place: impl Spanned, node: Node) -> NodeId {
        self.tree.add(node, span_of(place))
    }

    #[inline]
    pub fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut convert: impl FnMut(&mut Self, T) -> NodeId,
    ) -> List {
        self.filtered_list(items, |this, item| Some(convert(this, item)))
    }

    #[inline]
    pub fn filtered_list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut convert: impl FnMut(&mut Self, T) -> Option<NodeId>,
    ) -> List {
        let list = self.tree.open_list();
        for item in items {
            if let Some(node) = convert(self, item) {
                self.tree.push(node);
            }
        }
        self.tree.close_list(list)
    }

    /// The elements of an array or its pattern. swc gives a hole no place, so its comma is searched for.
    pub fn elements<T: Spanned>(
        &mut self,
        brackets: Span,
        elements: &[Option<T>],
        convert: fn(&mut Self, &T) -> NodeId,
    ) -> List {
        let mut position = brackets.start + 1;
        let mut follows_element = false;
        self.list(elements, |this, element| {
            if let Some(element) = element {
                (position, follows_element) = (span_of(element).end, true);
                return convert(this, element);
            }
            if std::mem::take(&mut follows_element) {
                position = this.find(position, b",") + 1;
            }
            let comma = this.find(position, b",");
            position = comma + 1;
            this.tree.add(Node::Hole, Span::new(comma, comma))
        })
    }

    /// The offset of the next of these punctuators outside a comment. No string may lie on the way.
    pub fn find(&self, from: u32, punctuators: &[u8]) -> u32 {
        let bytes = self.text.as_bytes();
        let mut position = from as usize;
        loop {
            let length = match bytes.get(position..).unwrap_or_default() {
                [] => None,
                [b'/', b'/', rest @ ..] => memchr::memchr2(b'\n', b'\r', rest).map(|length| length + 2),
                [b'/', b'*', rest @ ..] => memchr::memmem::find(rest, b"*/").map(|length| length + 4),
                [byte, ..] if punctuators.contains(byte) => return position as u32,
                _ => Some(1),
            };
            let Some(length) = length else { return from };
            position += length;
        }
    }

    pub fn identifier(&mut self, identifier: &ast::Ident) -> NodeId {
        let name = self.words.name(&identifier.sym);
        self.add(identifier.span, Node::Identifier { name })
    }

    pub fn binding(&mut self, identifier: &ast::Ident) -> NodeId {
        let name = self.words.name(&identifier.sym);
        self.tree.add(Node::Binding { name }, self.name_span(identifier))
    }

    /// swc stretches some identifiers over their `?` and annotation.
    pub fn name_span(&self, identifier: &ast::Ident) -> Span {
        let span = span_of(identifier);
        let is_verbatim =
            self.text.get(span.start as usize..).is_some_and(|rest| rest.starts_with(identifier.sym.as_str()));
        if is_verbatim { Span::new(span.start, span.start + identifier.sym.len() as u32) } else { span }
    }

    pub fn property_name(&mut self, place: impl Spanned, text: &str) -> NodeId {
        let name = self.words.name(text);
        self.add(place, Node::PropertyName { name })
    }

    pub fn private_name(&mut self, private: &ast::PrivateName) -> NodeId {
        let name = self.words.name(&format!("#{}", private.name));
        self.add(private.span, Node::PrivateName { name })
    }

    pub fn string_value(&mut self, string: &ast::Str) -> Name {
        self.words.name(&string.value.to_string_lossy())
    }

    pub fn string(&mut self, string: &ast::Str) -> NodeId {
        let value = self.string_value(string);
        self.add(string.span, Node::String { value })
    }

    pub fn declaring<T>(&mut self, is_declared: bool, convert: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.ambience;
        self.ambience |= flag_if(is_declared, Flags::DECLARE);
        let result = convert(self);
        self.ambience = outer;
        result
    }

    #[cold]
    fn exceed(&mut self, limit: Limit, place: impl Spanned) -> NodeId {
        let span = span_of(place);
        self.exceeded.get_or_insert(Exceeded(limit, span.start));
        self.tree.add(Node::Invalid, span)
    }

    /// Every cycle of conversions goes through this or [`Self::chained`].
    #[inline]
    pub fn nested<T: Spanned>(&mut self, node: &T, convert: impl FnOnce(&mut Self, &T) -> NodeId) -> NodeId {
        if self.nesting > MAX_NESTING {
            return self.exceed(Limit::Nesting, node);
        }
        self.nesting += 1;
        let converted = convert(self, node);
        self.nesting -= 1;
        converted
    }

    /// Converts the next link of a flat chain.
    #[inline]
    pub fn chained<T: Spanned>(&mut self, node: &T, convert: impl FnOnce(&mut Self, &T) -> NodeId) -> NodeId {
        if self.chain_length > MAX_DEPTH {
            return self.exceed(Limit::Depth, node);
        }
        self.chain_length += 1;
        let converted = convert(self, node);
        self.chain_length -= 1;
        converted
    }
}
