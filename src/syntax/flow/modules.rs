//! Imports and exports.

use super::parser::{Context, Parser};
use super::token::Kind;
use crate::source::{Span, names};
use crate::syntax::{Flags, Node, NodeId};

impl Parser<'_> {
    /// A statement at the top of a file or of a declared module.
    pub fn module_item(&mut self) -> NodeId {
        let start = self.token.start;
        if self.at(Kind::At) {
            self.skip_decorators();
            if !self.at(Kind::Export) {
                return self.class(start, Flags::DECLARATION);
            }
        }
        match self.kind() {
            Kind::Import if !matches!(self.peek(), Kind::OpenParen | Kind::Dot) => self.import(),
            Kind::Export => self.nested(|parser| parser.with(Context::STRICT, Self::export)),
            _ => self.statement(),
        }
    }

    fn import(&mut self) -> NodeId {
        let start = self.token.start;
        self.advance();
        let flags = self.import_kind();
        if self.kind().is_identifier() && self.peek() == Kind::Equal {
            return self.import_alias(start);
        }
        let list = self.tree.open_list();
        if !self.at(Kind::StringLiteral) {
            self.import_clause(flags);
            self.expect(Kind::From);
        }
        let specifiers = self.tree.close_list(list);
        let source = self.module_source();
        self.semicolon();
        self.add(start, Node::Import { specifiers, source })
    }

    /// `type` or `typeof` after `import`, unless it is the name of a default import.
    fn import_kind(&mut self) -> Flags {
        if !self.at(Kind::Type) {
            return self.eat_as(Kind::Typeof, Flags::TYPEOF);
        }
        match self.peek_many().map(|token| token.kind) {
            [Kind::Comma | Kind::Equal, _] | [Kind::From, Kind::StringLiteral] => Flags::empty(),
            _ => self.eat_as(Kind::Type, Flags::TYPE),
        }
    }

    fn import_clause(&mut self, flags: Flags) {
        if self.kind().is_identifier() {
            let span = self.token.span();
            let imported = Some(self.tree.add(Node::PropertyName { name: names::DEFAULT }, span));
            let local = self.binding();
            let specifier = self.add(span.start, Node::ImportSpecifier { imported, local, flags });
            self.tree.push(specifier);
            if !self.eat(Kind::Comma) {
                return;
            }
        }
        let start = self.token.start;
        if self.eat(Kind::Star) {
            self.expect(Kind::As);
            let local = self.binding();
            let specifier = self.add(start, Node::ImportSpecifier { imported: None, local, flags });
            self.tree.push(specifier);
        } else {
            self.expect(Kind::OpenBrace);
            self.each_until(Kind::CloseBrace, |parser| {
                let specifier = parser.import_specifier(flags);
                parser.tree.push(specifier);
            });
        }
    }

    /// `type` or `typeof` before a specifier's name. In `{type as b}` it is the name; in `{type as}` it is not.
    fn specifier_kind(&mut self) -> Flags {
        let flag = match self.kind() {
            Kind::Type => Flags::TYPE,
            Kind::Typeof => Flags::TYPEOF,
            _ => return Flags::empty(),
        };
        let is_name = |kind: Kind| kind.is_word() || kind == Kind::StringLiteral;
        let is_modifier = match self.peek_many().map(|token| token.kind) {
            [Kind::As, second, third] => !is_name(second) || second == Kind::As && is_name(third),
            [first, ..] => is_name(first),
        };
        if is_modifier { self.eat_as(self.kind(), flag) } else { Flags::empty() }
    }

    /// A name that a module exports, which may be written as a string.
    fn export_name(&mut self) -> NodeId {
        let node = self.name_or_string();
        if let Node::String { value } = self.tree[node] {
            self.tree.replace(node, Node::PropertyName { name: value });
        }
        node
    }

    fn import_specifier(&mut self, outer: Flags) -> NodeId {
        let start = self.token.start;
        let own = self.specifier_kind();
        if !own.is_empty() && !outer.is_empty() {
            self.error(self.span_from(start), "This import already says `type` or `typeof` before its braces.");
        }
        let first = self.token;
        let imported = Some(self.export_name());
        let local = if self.at(Kind::As) || !first.kind.is_identifier() {
            self.expect(Kind::As);
            self.binding()
        } else {
            self.add(first.start, Node::Binding { name: first.name })
        };
        self.add(start, Node::ImportSpecifier { imported, local, flags: outer | own })
    }

    fn import_alias(&mut self, start: u32) -> NodeId {
        let local = self.binding();
        self.expect(Kind::Equal);
        let is_require = self.at(Kind::Require) && self.peek() == Kind::OpenParen;
        let target = if is_require { self.import_type() } else { self.qualified_name() };
        self.semicolon();
        self.typescript_only(start, "`import … =`");
        self.add(start, Node::ImportAlias { local, target })
    }

    /// The module's name. Its attributes are read and dropped.
    fn module_source(&mut self) -> NodeId {
        let source = self.string_literal();
        if (self.at(Kind::With) || self.at_on_line(Kind::Assert)) && self.peek() == Kind::OpenBrace {
            let before = self.tree.checkpoint();
            self.advance();
            self.advance();
            self.each_until(Kind::CloseBrace, |parser| {
                parser.name_or_string();
                parser.expect(Kind::Colon);
                parser.string_literal();
            });
            self.tree.rewind(before);
        }
        source
    }

    fn export(&mut self) -> NodeId {
        let start = self.token.start;
        self.advance();
        let node = match self.kind() {
            Kind::Default => {
                self.advance();
                Node::ExportDefault { value: self.default_export(), flags: Flags::empty() }
            }
            Kind::OpenBrace | Kind::Star => self.export_names(Flags::empty()),
            Kind::Type if matches!(self.peek(), Kind::OpenBrace | Kind::Star) => {
                self.advance();
                self.export_names(Flags::TYPE)
            }
            Kind::Equal => {
                self.advance();
                let value = self.assignment();
                self.semicolon();
                self.typescript_only(start, "`export =`");
                Node::ExportAssignment { value, flags: Flags::empty() }
            }
            Kind::As => {
                self.advance();
                self.expect(Kind::Namespace);
                self.expect(Kind::Identifier);
                self.semicolon();
                self.typescript_only(start, "`export as namespace`");
                Node::Empty
            }
            _ => match self.declaration() {
                Some(declaration) => Node::ExportDeclaration { declaration },
                None => return self.invalid("a declaration, `default`, `{` or `*`"),
            },
        };
        self.add(start, node)
    }

    fn default_export(&mut self) -> NodeId {
        self.default_exportable().unwrap_or_else(|| {
            let value = self.assignment();
            self.semicolon();
            value
        })
    }

    /// From `{` or `*`.
    fn export_names(&mut self, flags: Flags) -> Node {
        if self.eat(Kind::Star) {
            let exported = self.eat(Kind::As).then(|| self.export_name());
            self.expect(Kind::From);
            let source = self.module_source();
            self.semicolon();
            return Node::ExportAll { exported, source, flags };
        }
        self.advance();
        let specifiers = self.list_until(Kind::CloseBrace, |parser| parser.export_specifier(flags));
        let source = self.eat(Kind::From).then(|| self.module_source());
        self.semicolon();
        if source.is_none() {
            for specifier in self.tree.items(specifiers).to_vec() {
                if let Node::ExportSpecifier { local, .. } = self.tree[specifier]
                    && let Node::PropertyName { name } = self.tree[local]
                {
                    self.tree.replace(local, Node::Identifier { name });
                }
            }
        }
        Node::ExportList { specifiers, source }
    }

    fn export_specifier(&mut self, outer: Flags) -> NodeId {
        let start = self.token.start;
        let own = self.specifier_kind();
        let local = self.export_name();
        let exported = if self.eat(Kind::As) {
            self.export_name()
        } else {
            self.tree.add(self.tree[local], self.tree.span(local))
        };
        if !own.is_empty() {
            self.typescript_only(start, "`type` inside an export's braces");
        }
        self.add(start, Node::ExportSpecifier { local, exported, flags: outer | own })
    }

    /// From the `export` of `declare export`.
    pub fn declare_export(&mut self, start: u32) -> NodeId {
        self.advance();
        let keyword = self.token;
        let node = match keyword.kind {
            Kind::OpenBrace | Kind::Star => self.export_names(Flags::empty()),
            Kind::Default => {
                self.advance();
                Node::ExportDefault { value: self.declared_default(), flags: Flags::DECLARE }
            }
            _ => Node::ExportDeclaration { declaration: self.declared(keyword.start) },
        };
        if keyword.kind == Kind::Namespace {
            self.unsupported(Span::new(start, keyword.end), "Declare the namespace first, and then export it by name.");
        }
        self.add(start, node)
    }

    fn declared_default(&mut self) -> NodeId {
        if !self.at(Kind::At) && self.at_default_exportable() {
            return self.declared(self.token.start);
        }
        let annotation = self.type_();
        self.semicolon();
        annotation
    }
}
