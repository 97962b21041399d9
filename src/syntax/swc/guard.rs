//! Keeps swc within limits. Its parser recurses and backtracks without bound, and dropping its tree recurses too.
//!
//! The guard stands between swc's lexer and parser, where it sees the real stack depth at every token and so cannot be
//! misled by strings, templates or JSX text. Past a limit it unwinds with an [`Exceeded`].

use std::panic::resume_unwind;

use swc_core::atoms::Atom;
use swc_core::common::{BytePos, Span};
use swc_core::ecma::ast::EsVersion;
use swc_core::ecma::parser::error::Error;
use swc_core::ecma::parser::input::Tokens;
use swc_core::ecma::parser::unstable::{Token, TokenAndSpan, TokenFlags, TokenValue};
use swc_core::ecma::parser::{Context, Lexer, SyntaxFlags};

use crate::source::stack_position;
use crate::syntax::limits::{Exceeded, Limit, MAX_DEPTH, MAX_SWC_BRANCHES};

/// Several times what the deepest file allowed needs, and a quarter of a worker's stack.
const STACK_BYTES: usize = 64 << 20;
/// Links are overcounted, so this only protects the drop; the conversion applies the exact limit.
const MAX_LINKS: u32 = 5 * MAX_DEPTH;
const FREE_TOKENS: usize = 1 << 20;
const TOKENS_PER_BYTE: usize = 16;

/// A bound on how deep the tree inside one pair of brackets is.
#[derive(Clone, Copy, Default)]
struct Height {
    current_statement: u32,
    earlier_statements: u32,
    else_ifs: u32,
}

#[derive(Clone)]
pub struct Guard<'a> {
    lexer: Lexer<'a>,
    stack_base: usize,
    tokens_left: usize,
    /// Tokens before this have been seen, and are being read again after backtracking.
    frontier: BytePos,
    previous: Token,
    height: Height,
    outer_heights: Vec<Height>,
}

#[cold]
fn stop(limit: Limit, token: TokenAndSpan) -> ! {
    resume_unwind(Box::new(Exceeded(limit, token.span.lo.0.saturating_sub(1))))
}

impl<'a> Guard<'a> {
    pub fn new(lexer: Lexer<'a>, length: usize) -> Self {
        Self {
            lexer,
            stack_base: stack_position(),
            tokens_left: FREE_TOKENS + TOKENS_PER_BYTE * length,
            frontier: BytePos(0),
            previous: Token::Eof,
            height: Height::default(),
            outer_heights: Vec::new(),
        }
    }

    fn watch(&mut self, token: TokenAndSpan) -> TokenAndSpan {
        if stack_position().abs_diff(self.stack_base) > STACK_BYTES {
            stop(Limit::Nesting, token);
        }
        self.tokens_left = self.tokens_left.checked_sub(1).unwrap_or_else(|| stop(Limit::Backtracking, token));
        if token.span.lo >= self.frontier {
            self.frontier = token.span.hi;
            self.count_link(token.token);
            if self.height.current_statement > MAX_LINKS {
                stop(Limit::Depth, token);
            }
            if self.height.else_ifs > MAX_SWC_BRANCHES {
                stop(Limit::Branches, token);
            }
            self.previous = token.token;
        }
        token
    }

    /// swc reads flat chains with loops, so the stack does not show how deep they make the tree.
    fn count_link(&mut self, token: Token) {
        let height = &mut self.height;
        let tallest = height.current_statement.max(height.earlier_statements);
        match token {
            Token::LParen | Token::LBracket | Token::LBrace => self.outer_heights.push(std::mem::take(height)),
            Token::RParen | Token::RBracket | Token::RBrace => {
                *height = self.outer_heights.pop().unwrap_or_default();
                height.current_statement = height.current_statement.max(tallest) + u32::from(token != Token::RBrace);
            }
            Token::Semi => *height = Height { current_statement: 0, earlier_statements: tallest, ..*height },
            Token::If => height.else_ifs = if self.previous == Token::Else { height.else_ifs + 1 } else { 0 },
            Token::Dot
            | Token::Bang
            | Token::As
            | Token::Satisfies
            | Token::In
            | Token::InstanceOf
            | Token::BackQuote
            | Token::TemplateHead
            | Token::NoSubstitutionTemplateLiteral => height.current_statement += 1,
            _ => height.current_statement += u32::from(token.is_bin_op()),
        }
    }
}

macro_rules! forward {
    ($(fn $name:ident(&self $(, $argument:ident: $kind:ty)*) -> $result:ty;)*) => {$(
        #[inline]
        fn $name(&self $(, $argument: $kind)*) -> $result {
            Tokens::$name(&self.lexer $(, $argument)*)
        }
    )*};
    ($(fn $name:ident(&mut self $(, $argument:ident: $kind:ty)*) $(-> $result:ty)?;)*) => {$(
        #[inline]
        fn $name(&mut self $(, $argument: $kind)*) $(-> $result)? {
            Tokens::$name(&mut self.lexer $(, $argument)*)
        }
    )*};
}

macro_rules! watch {
    ($(fn $name:ident($($argument:ident: $kind:ty),*);)*) => {$(
        fn $name(&mut self $(, $argument: $kind)*) -> TokenAndSpan {
            let token = Tokens::$name(&mut self.lexer $(, $argument)*);
            self.watch(token)
        }
    )*};
}

impl<'a> Tokens for Guard<'a> {
    type Checkpoint = <Lexer<'a> as Tokens>::Checkpoint;

    watch! {
        fn first_token();
        fn next_token();
        fn scan_jsx_token();
        fn scan_jsx_open_el_terminal_token();
        fn rescan_jsx_open_el_terminal_token(reset: BytePos);
        fn rescan_jsx_token(reset: BytePos);
        fn rescan_type_gt(span: Span);
        fn scan_jsx_identifier(start: BytePos);
        fn scan_jsx_attribute_value();
        fn rescan_template_token(start: BytePos, at_backtick: bool);
    }

    forward! {
        fn ctx(&self) -> Context;
        fn syntax(&self) -> SyntaxFlags;
        fn target(&self) -> EsVersion;
        fn checkpoint_save(&self) -> Self::Checkpoint;
        fn read_string(&self, span: Span) -> &str;
        fn read_atom(&self, span: Span) -> Atom;
        fn start_pos(&self) -> BytePos;
        fn end_pos(&self) -> BytePos;
        fn has_errors(&self) -> bool;
        fn diagnostic_checkpoint_save(&self) -> (usize, usize);
        fn token_flags(&self) -> TokenFlags;
        fn clone_token_value(&self) -> Option<TokenValue>;
        fn get_token_value(&self) -> Option<&TokenValue>;
    }

    forward! {
        fn set_ctx(&mut self, context: Context);
        fn ctx_mut(&mut self) -> &mut Context;
        fn checkpoint_load(&mut self, checkpoint: Self::Checkpoint);
        fn try_load_lookahead(&mut self, checkpoint: Self::Checkpoint) -> bool;
        fn set_expr_allowed(&mut self, allow: bool);
        fn set_next_regexp(&mut self, start: Option<BytePos>);
        fn add_error(&mut self, error: Error);
        fn add_module_mode_error(&mut self, error: Error);
        fn take_errors(&mut self) -> Vec<Error>;
        fn diagnostic_checkpoint_load(&mut self, checkpoint: (usize, usize));
        fn take_script_module_errors(&mut self) -> Vec<Error>;
        fn set_defer_comments(&mut self, defer: bool);
        fn swap_defer_comments(&mut self, defer: bool) -> Option<bool>;
        fn finalize_comments(&mut self);
        fn update_token_flags(&mut self, update: impl FnOnce(&mut TokenFlags));
        fn take_token_value(&mut self) -> Option<TokenValue>;
        fn set_token_value(&mut self, value: Option<TokenValue>);
    }
}
