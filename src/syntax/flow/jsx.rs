//! JSX. An element's rules stop *at* its last `>`, as only the caller knows whether text or code comes next.

use super::parser::Parser;
use super::token::Kind;
use crate::source::{Name, Span, names};
use crate::syntax::{Flags, List, Node, NodeId, jsx_text};

impl Parser<'_> {
    pub fn jsx_expression(&mut self) -> NodeId {
        let start = self.token.start;
        self.advance();
        let element = self.jsx_element(start);
        self.eat(Kind::Greater);
        if self.at(Kind::Less) && self.peek().is_identifier() {
            self.fail(self.token.span(), "Adjacent JSX elements must be wrapped in one element or fragment.");
        }
        element
    }

    /// From after the `<` at `start`.
    fn jsx_element(&mut self, start: u32) -> NodeId {
        let tag = (!self.at(Kind::Greater)).then(|| self.jsx_tag());
        let type_args = self.type_arguments();
        let list = self.tree.open_list();
        while self.kind().is_word() || self.at(Kind::OpenBrace) {
            let attribute = self.jsx_attribute();
            self.tree.push(attribute);
        }
        let attributes = self.tree.close_list(list);
        let has_children = !self.eat(Kind::Slash) && self.at(Kind::Greater);
        let children = if has_children { self.jsx_children(tag) } else { List::EMPTY };
        if self.at(Kind::Greater) {
            self.previous_end = self.token.end;
        } else {
            self.expected("`>`");
        }
        self.add(start, Node::JsxElement { tag, type_args, attributes, children })
    }

    /// A name that may have dashes, and a namespace before a colon.
    fn jsx_name(&mut self) -> Name {
        let name = self.jsx_word();
        if self.eat(Kind::Colon) { Name::new(&format!("{name}:{}", self.jsx_word())) } else { name }
    }

    fn jsx_word(&mut self) -> Name {
        if !self.kind().is_word() {
            self.expected("a name");
            return names::EMPTY;
        }
        self.lexer.extend_jsx_name(&mut self.token);
        let name = self.token.name;
        self.advance();
        name
    }

    fn jsx_tag(&mut self) -> NodeId {
        let start = self.token.start;
        let name = self.jsx_name();
        let first = if name == names::THIS {
            Node::This
        } else if !self.at(Kind::Dot) && jsx_text::is_intrinsic(name.as_str()) {
            Node::String { value: name }
        } else {
            Node::Identifier { name }
        };
        let mut object = self.add(start, first);
        while self.eat(Kind::Dot) {
            let property = self.property_name();
            object = self.add(start, Node::Member { object, property, flags: Flags::empty() });
        }
        object
    }

    fn jsx_attribute(&mut self) -> NodeId {
        let start = self.token.start;
        if self.at(Kind::OpenBrace) {
            let argument = self.between(Kind::OpenBrace, Kind::CloseBrace, |parser| {
                parser.expect(Kind::Ellipsis);
                parser.assignment()
            });
            return self.add(start, Node::Spread { argument });
        }
        let name = self.jsx_name();
        let name = self.add(start, Node::PropertyName { name });
        let value = self.eat(Kind::Equal).then(|| self.jsx_attribute_value());
        self.add(start, Node::JsxAttribute { name, value })
    }

    fn jsx_attribute_value(&mut self) -> NodeId {
        let start = self.token.start;
        match self.lexer.byte_at(start) {
            b'{' => self.between(Kind::OpenBrace, Kind::CloseBrace, Self::expression),
            b'<' => self.nested(Self::jsx_expression),
            b'"' | b'\'' => {
                let is_closed = self.lexer.jsx_string(start);
                self.token.end = self.lexer.position();
                if !is_closed {
                    self.fail(Span::new(start, start + 1), "This string is never closed.");
                    return self.leaf(Node::Invalid);
                }
                let value = jsx_text::decode_entities(self.source(Span::new(start + 1, self.token.end - 1)));
                let value = self.lexer.words.name(&value);
                self.leaf(Node::String { value })
            }
            _ => self.invalid("a string, `{` or an element"),
        }
    }

    /// From the opening tag's `>` to the closing tag's.
    fn jsx_children(&mut self, tag: Option<NodeId>) -> List {
        let list = self.tree.open_list();
        loop {
            let span;
            (span, self.token) = self.lexer.jsx_text();
            self.previous_end = span.end;
            if let Some((text, span)) = jsx_text::child_text(self.text, span) {
                let value = self.lexer.words.name(&text);
                let child = self.tree.add(Node::String { value }, span);
                self.tree.push(child);
            }
            let start = self.token.start;
            match self.kind() {
                Kind::OpenBrace => self.jsx_container(),
                Kind::Less => {
                    self.advance();
                    if self.eat(Kind::Slash) {
                        self.jsx_closing_tag(start, tag);
                        break;
                    }
                    let child = self.nested(|parser| parser.jsx_element(start));
                    self.tree.push(child);
                }
                Kind::End => {
                    self.expected("a closing tag");
                    break;
                }
                kind => {
                    self.fail(self.token.span(), format_args!("In JSX text, write `{0}` as `{{'{0}'}}`.", kind.text()))
                }
            }
        }
        self.tree.close_list(list)
    }

    /// From a child's `{` to its `}`.
    fn jsx_container(&mut self) {
        let start = self.token.start;
        self.advance();
        if self.at(Kind::CloseBrace) {
            return;
        }
        let is_spread = self.eat(Kind::Ellipsis);
        let mut child = self.bracketed(Self::expression);
        if !self.at(Kind::CloseBrace) {
            self.expected("`}`");
        }
        if is_spread {
            child = self.tree.add(Node::Spread { argument: child }, Span::new(start, self.token.end));
        }
        self.tree.push(child);
    }

    fn jsx_closing_tag(&mut self, start: u32, opening: Option<NodeId>) {
        let before = self.tree.checkpoint();
        let closing = (!self.at(Kind::Greater)).then(|| self.jsx_tag());
        let [opening, closing] = [opening, closing].map(|tag| tag.map_or("", |tag| self.source(self.tree.span(tag))));
        self.tree.rewind(before);
        let visible = |tag: &'_ str| tag.replace(char::is_whitespace, "");
        if opening != closing && visible(opening) != visible(closing) {
            self.error(self.span_from(start), format_args!("Expected the closing tag `</{opening}>`."));
        }
    }
}
