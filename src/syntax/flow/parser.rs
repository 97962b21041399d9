//! The parser's state, and what every rule uses: tokens, errors, lists, limits and speculation.

use std::fmt::Display;

use rustc_hash::FxHashSet;

use super::lexer::Lexer;
use super::token::{Kind, Token};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Name, Span, names};
use crate::syntax::limits::{Exceeded, Limit, MAX_DEPTH, MAX_NESTING};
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

/// A file may be read this many times over, and `FREE_REREADING` bytes more, before speculation is given up.
const MAX_REREADINGS: usize = 64;
const FREE_REREADING: usize = 16 << 20;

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

    /// Reports a missing comma, and says whether the list seems to go on.
    #[cold]
    pub fn recover_in_list(&mut self, close: Kind) -> bool {
        self.expected(format_args!("`,` or `{}`", close.text()));
        let is_new_place = self.resumed_at.replace(self.token.start) != Some(self.token.start);
        is_new_place && self.at(Kind::Identifier)
    }

    #[cold]
    fn missing(&mut self, kind: Kind) {
        self.expected(format_args!("`{}`", kind.text()));
        if self.at(Kind::End) {
            // What is left open reaches to the end of the file, where an editor's cursor is.
            self.previous_end = self.token.end;
        }
    }

    /// Fails at the current token.
    #[cold]
    pub fn expected(&mut self, what: impl Display) {
        let span = self.token.span();
        match self.kind() {
            Kind::Invalid => self.fail(span, self.lexer.problem),
            Kind::End => self.fail(span, format_args!("Expected {what}, but the file ends here.")),
            kind @ (Kind::StringLiteral | Kind::NumberLiteral | Kind::BigIntLiteral) => {
                self.fail(span, format_args!("Expected {what}, but found a {}.", kind.text()));
            }
            _ => self.fail(span, format_args!("Expected {what}, but found `{}`.", self.source(span))),
        }
    }

    #[cold]
    pub fn invalid(&mut self, what: &str) -> NodeId {
        self.expected(what);
        self.add(self.previous_end, Node::Invalid)
    }

    /// The text does not fit the rule being read.
    #[cold]
    pub fn fail(&mut self, span: Span, message: impl Display) {
        if self.is_speculating {
            self.failed_at.get_or_insert(self.token.end);
            self.halt();
        } else {
            self.error(span, message);
        }
    }

    /// The text fits the rule, but is not allowed.
    #[cold]
    pub fn error(&mut self, span: Span, message: impl Display) {
        if self.syntax_error.is_none() {
            self.syntax_error = Some(Diagnostic::new(Code::Parse, span, message.to_string()));
        }
    }

    /// A fault that does not keep the file from being checked.
    #[cold]
    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    #[cold]
    pub fn unsupported(&mut self, span: Span, message: impl Into<String>) {
        if self.options.grammar == Grammar::Flow {
            self.report(Diagnostic::new(Code::UnsupportedSyntax, span, message));
        }
    }

    /// Reports TypeScript's syntax, from `start` to the last token consumed.
    #[cold]
    pub fn typescript_only(&mut self, start: u32, what: &str) {
        self.unsupported(self.span_from(start), format!("{what} is TypeScript syntax, which Flow does not support."));
    }

    pub fn is_halted(&self) -> bool {
        self.failed_at.is_some() || self.exceeded.is_some()
    }

    fn halt(&mut self) {
        let end = self.text.len() as u32;
        self.lexer.seek(end);
        self.token = Token { kind: Kind::End, after_newline: false, start: end, end, name: names::EMPTY };
    }

    #[cold]
    fn exceed(&mut self, limit: Limit) -> NodeId {
        self.exceeded.get_or_insert(Exceeded(limit, self.token.start));
        self.halt();
        self.add(self.previous_end, Node::Invalid)
    }

    /// Every cycle of rules goes through this or [`Self::chained`].
    #[inline]
    pub fn nested(&mut self, rule: impl FnOnce(&mut Self) -> NodeId) -> NodeId {
        if self.nesting > MAX_NESTING {
            return self.exceed(Limit::Nesting);
        }
        self.nesting += 1;
        let node = rule(self);
        self.nesting -= 1;
        node
    }

    /// Reads the rest of a chain that leans right, such as `else if`.
    #[inline]
    pub fn chained(&mut self, rule: impl FnOnce(&mut Self) -> NodeId) -> NodeId {
        if self.chain_length > MAX_DEPTH {
            return self.exceed(Limit::Depth);
        }
        self.chain_length += 1;
        let node = rule(self);
        self.chain_length -= 1;
        node
    }

    /// Tries a rule. If it fails or gives nothing, the parser is left as it was.
    pub fn speculate<T>(&mut self, rule: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let place = (self.token.start, self.context);
        if self.is_halted() || self.failed_speculations.contains(&place) {
            return None;
        }
        let (lexer, token, previous_end) = (self.lexer.state(), self.token, self.previous_end);
        let (tree, diagnostics, unexplained) = (self.tree.checkpoint(), self.diagnostics.len(), self.unexplained.len());
        let had_error = self.syntax_error.is_some();
        self.speculations += 1;
        let speculations = self.speculations;

        let was_speculating = std::mem::replace(&mut self.is_speculating, true);
        let result = rule(self);
        self.is_speculating = was_speculating;
        let failed_at = self.failed_at.take();
        if self.exceeded.is_some() {
            return None;
        }
        if result.is_some() && failed_at.is_none() {
            return result;
        }

        // An attempt with no other inside it is too cheap to remember.
        if self.speculations != speculations {
            self.failed_speculations.insert(place);
        }
        self.bytes_reread += failed_at.unwrap_or(self.token.end).saturating_sub(token.start) as usize;
        self.lexer.restore(lexer);
        (self.token, self.previous_end) = (token, previous_end);
        self.tree.rewind(tree);
        self.diagnostics.truncate(diagnostics);
        self.unexplained.truncate(unexplained);
        if !had_error {
            self.syntax_error = None;
        }
        if self.bytes_reread > FREE_REREADING + MAX_REREADINGS * self.text.len() {
            self.exceed(Limit::Backtracking);
        }
        None
    }
}
