//! Ending the input early, so that every rule returns: past a limit, or when a speculation fails.

use super::{Kind, Parser, Token};
use crate::source::names;
use crate::syntax::limits::{Exceeded, Limit, MAX_DEPTH, MAX_NESTING};
use crate::syntax::{Node, NodeId};

/// A file may be read this many times over, and `FREE_REREADING` bytes more, before speculation is given up.
const MAX_REREADINGS: usize = 64;
const FREE_REREADING: usize = 16 << 20;

impl Parser<'_> {
    pub fn is_halted(&self) -> bool {
        self.failed_at.is_some() || self.exceeded.is_some()
    }

    pub(super) fn halt(&mut self) {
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
