//! The parser's state, and what every rule uses: tokens, contexts and lists.

mod errors;
mod halting;

use rustc_hash::FxHashSet;

use super::lexer::Lexer;
use super::token::{Kind, Token};
use crate::diagnostic::Diagnostic;
use crate::source::{Name, Span, names};
use crate::syntax::limits::Exceeded;
use crate::syntax::{Builder, Flags, Grammar, List, Node, NodeId, ParseOptions, Parsed};

bitflags::bitflags! {
    /// What the surrounding code allows.
    #[derive(Clone, Copy, PartialEq, Eq, Hash)]
    pub struct Context: u16 {
        const STRICT = 1 << 0;
        const FUNCTION = 1 << 1;
        const ASYNC = 1 << 2;
        const GENERATOR = 1 << 3;
        const LOOP = 1 << 4;
        const SWITCH = 1 << 5;
        /// Where `super` means something.
        const METHOD = 1 << 6;
        /// Inside something written with `declare`.
        const DECLARE = 1 << 7;
        /// In the head of a `for`, where `in` is no operator.
        const NO_IN = 1 << 8;
        /// Between `?` and `:`, where a colon may not begin an arrow's return type.
        const CONSEQUENT = 1 << 9;
        /// In an arrow's return type, where `=>` does not make a function type.
        const NO_BARE_FUNCTION_TYPE = 1 << 10;
        /// Where `extends` does not make a conditional type.
        const NO_CONDITIONAL_TYPE = 1 << 11;
        /// The restrictions that brackets lift.
        const UNBRACKETED = Self::NO_IN.bits() | Self::CONSEQUENT.bits()
            | Self::NO_BARE_FUNCTION_TYPE.bits() | Self::NO_CONDITIONAL_TYPE.bits();
    }
}

pub struct Parser<'a> {
    pub text: &'a str,
    pub options: ParseOptions,
    pub lexer: Lexer<'a>,
    pub token: Token,
    pub previous_end: u32,
    pub tree: Builder,
    pub context: Context,
    /// Whether the function being read has had a `return` with an argument.
    pub returns_value: bool,
    /// The labels around the statement being read, within its function.
    pub labels: Vec<Name>,
    /// Nodes that are errors unless later code explains them: `{a = 1}`, and uses of private names.
    pub unexplained: Vec<NodeId>,
    syntax_error: Option<Diagnostic>,
    diagnostics: Vec<Diagnostic>,
    exceeded: Option<Exceeded>,
    nesting: u32,
    chain_length: u32,
    /// Where a list last went on despite a missing separator.
    resumed_at: Option<u32>,
    is_speculating: bool,
    /// Where the current speculation failed.
    failed_at: Option<u32>,
    speculations: u32,
    failed_speculations: FxHashSet<(u32, Context)>,
    bytes_reread: usize,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, options: &ParseOptions) -> Self {
        let mut lexer = Lexer::new(text, options.grammar == Grammar::Flow);
        Self {
            text,
            options: *options,
            token: lexer.next_token(),
            lexer,
            previous_end: 0,
            tree: Builder::new(),
            context: if options.strict { Context::STRICT } else { Context::empty() },
            returns_value: false,
            labels: Vec::new(),
            unexplained: Vec::new(),
            syntax_error: None,
            diagnostics: Vec::new(),
            exceeded: None,
            nesting: 0,
            chain_length: 0,
            resumed_at: None,
            is_speculating: false,
            failed_at: None,
            speculations: 0,
            failed_speculations: FxHashSet::default(),
            bytes_reread: 0,
        }
    }

    pub fn finish(self, body: List) -> Result<Parsed, Exceeded> {
        if let Some(exceeded) = self.exceeded {
            return Err(exceeded);
        }
        let tree = self.tree.finish(body, Span::new(0, self.text.len() as u32), self.lexer.comments);
        Ok(Parsed { tree, diagnostics: self.syntax_error.map_or(self.diagnostics, |error| vec![error]) })
    }

    #[inline]
    pub fn kind(&self) -> Kind {
        self.token.kind
    }

    #[inline]
    pub fn at(&self, kind: Kind) -> bool {
        self.kind() == kind
    }

    #[inline]
    pub fn advance(&mut self) {
        self.previous_end = self.token.end;
        self.token = self.lexer.next_token();
    }

    /// Goes on from an offset that the lexer did not reach by reading tokens.
    pub fn resume_at(&mut self, offset: u32) {
        if !self.is_halted() {
            self.lexer.seek(offset);
            self.token.end = offset;
            self.advance();
        }
    }

    /// Consumes only the first character of a token, as types need of `??` and `<<`.
    pub fn advance_one_character(&mut self) {
        self.resume_at(self.token.start + 1);
    }

    #[inline]
    pub fn eat(&mut self, kind: Kind) -> bool {
        let is_there = self.at(kind);
        if is_there {
            self.advance();
        }
        is_there
    }

    #[inline]
    pub fn eat_as(&mut self, kind: Kind, flag: Flags) -> Flags {
        if self.eat(kind) { flag } else { Flags::empty() }
    }

    #[inline]
    pub fn expect(&mut self, kind: Kind) {
        if !self.eat(kind) {
            self.missing(kind);
        }
    }

    /// The next `N` tokens after the current one.
    #[inline]
    pub fn peek_many<const N: usize>(&mut self) -> [Token; N] {
        let state = self.lexer.state();
        let tokens = std::array::from_fn(|_| self.lexer.next_token());
        self.lexer.restore(state);
        tokens
    }

    pub fn peek(&mut self) -> Kind {
        self.peek_many::<1>()[0].kind
    }

    /// The next token's kind, or `End` if it is on another line.
    pub fn peek_on_line(&mut self) -> Kind {
        let [next] = self.peek_many();
        if next.after_newline { Kind::End } else { next.kind }
    }

    pub fn at_on_line(&self, kind: Kind) -> bool {
        self.at(kind) && !self.token.after_newline
    }

    pub fn at_statement_end(&self) -> bool {
        self.token.after_newline || matches!(self.kind(), Kind::Semicolon | Kind::CloseBrace | Kind::End)
    }

    #[inline]
    pub fn semicolon(&mut self) {
        if !self.eat(Kind::Semicolon) && !self.at_statement_end() {
            self.missing(Kind::Semicolon);
        }
    }

    pub fn source(&self, span: Span) -> &'a str {
        &self.text[span.start as usize..span.end as usize]
    }

    /// From `start` to the end of the last token consumed.
    #[inline]
    pub fn span_from(&self, start: u32) -> Span {
        Span::new(start.min(self.previous_end), self.previous_end)
    }

    #[inline]
    pub fn add(&mut self, start: u32, node: Node) -> NodeId {
        self.tree.add(node, self.span_from(start))
    }

    /// Consumes the current token as a node.
    #[inline]
    pub fn leaf(&mut self, node: Node) -> NodeId {
        let leaf = self.tree.add(node, self.token.span());
        self.advance();
        leaf
    }

    #[inline]
    fn name_if(&mut self, is_there: bool, make: impl Fn(Name) -> Node) -> NodeId {
        if is_there {
            return self.leaf(make(self.token.name));
        }
        self.expected("a name");
        self.add(self.previous_end, make(names::EMPTY))
    }

    pub fn identifier(&mut self) -> NodeId {
        self.name_if(self.kind().is_identifier(), |name| Node::Identifier { name })
    }

    pub fn binding(&mut self) -> NodeId {
        self.name_if(self.kind().is_identifier(), |name| Node::Binding { name })
    }

    pub fn property_name(&mut self) -> NodeId {
        self.name_if(self.kind().is_word(), |name| Node::PropertyName { name })
    }

    /// `DECLARE` inside something declared.
    pub fn ambience(&self) -> Flags {
        if self.context.contains(Context::DECLARE) { Flags::DECLARE } else { Flags::empty() }
    }

    /// Whether a declaration may go without its body or value.
    pub fn is_ambient(&self) -> bool {
        self.options.ambient || self.context.contains(Context::DECLARE)
    }

    #[inline]
    pub fn in_context<T>(&mut self, context: Context, rule: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.context, context);
        let result = rule(self);
        self.context = outer;
        result
    }

    #[inline]
    pub fn with<T>(&mut self, added: Context, rule: impl FnOnce(&mut Self) -> T) -> T {
        self.in_context(self.context | added, rule)
    }

    #[inline]
    pub fn bracketed<T>(&mut self, rule: impl FnOnce(&mut Self) -> T) -> T {
        self.in_context(self.context - Context::UNBRACKETED, rule)
    }

    #[inline]
    pub fn between<T>(&mut self, open: Kind, close: Kind, rule: impl FnOnce(&mut Self) -> T) -> T {
        self.expect(open);
        let result = self.bracketed(rule);
        self.expect(close);
        result
    }

    /// Reads items with commas between them, and perhaps after, up to and including `close`.
    #[inline]
    pub fn each_until(&mut self, close: Kind, mut item: impl FnMut(&mut Self)) {
        self.bracketed(|parser| {
            while !parser.at(close) && !parser.at(Kind::End) {
                item(parser);
                if !parser.eat(Kind::Comma) && (parser.at(close) || !parser.recover_in_list(close)) {
                    break;
                }
            }
        });
        self.expect(close);
    }

    #[inline]
    pub fn list_until(&mut self, close: Kind, mut item: impl FnMut(&mut Self) -> NodeId) -> List {
        let list = self.tree.open_list();
        self.each_until(close, |parser| {
            let item = item(parser);
            parser.tree.push(item);
        });
        self.tree.close_list(list)
    }

    /// Reads one item or more, with `separator` between them.
    pub fn separated(&mut self, separator: Kind, mut item: impl FnMut(&mut Self) -> NodeId) -> List {
        let list = self.tree.open_list();
        loop {
            let item = item(self);
            self.tree.push(item);
            if !self.eat(separator) {
                return self.tree.close_list(list);
            }
        }
    }

    /// Reads items that end themselves. A token that begins none is skipped.
    #[inline]
    pub fn repeat_until(
        &mut self,
        ends: impl Fn(Kind) -> bool,
        mut item: impl FnMut(&mut Self) -> Option<NodeId>,
    ) -> List {
        let list = self.tree.open_list();
        while !ends(self.kind()) && !self.at(Kind::End) {
            let start = self.token.start;
            let item = item(self);
            if self.token.start == start {
                self.advance();
            } else if let Some(item) = item {
                self.tree.push(item);
            }
        }
        self.tree.close_list(list)
    }
}
