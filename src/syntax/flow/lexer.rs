//! Turns bytes into tokens, one at a time and on demand.
//!
//! The lexer knows no grammar. Where the meaning of a character depends on it (`/`, `>`, a template's `}`, JSX), it
//! gives the shortest token, and the parser asks for another reading.

use super::token::{Kind, Token};
use super::words::Words;
use crate::source::{Span, names};
use crate::syntax::{Comment, literal};

pub struct Lexer<'a> {
    text: &'a str,
    position: usize,
    pub words: Words,
    pub comments: Vec<Comment>,
    /// Why the last `Invalid` token is one.
    pub problem: &'static str,
    reads_comment_types: bool,
    in_comment_type: bool,
}

#[derive(Clone, Copy)]
pub struct LexerState {
    position: usize,
    comments: usize,
    in_comment_type: bool,
}

const WORD_BYTES: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$';
        byte += 1;
    }
    table
};

fn continues_word(character: char) -> bool {
    matches!(character, '$' | '\u{200c}' | '\u{200d}') || unicode_id_start::is_id_continue(character)
}

fn is_line_break(character: char) -> bool {
    matches!(character, '\n' | '\r' | '\u{2028}' | '\u{2029}')
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, reads_comment_types: bool) -> Self {
        let mut lexer = Self {
            text,
            position: 0,
            words: Words::of_this_thread(),
            comments: Vec::new(),
            problem: "",
            reads_comment_types,
            in_comment_type: false,
        };
        if text.trim_start_matches('\u{feff}').starts_with("#!") {
            lexer.skip_line();
        }
        lexer
    }

    #[inline]
    pub fn state(&self) -> LexerState {
        LexerState { position: self.position, comments: self.comments.len(), in_comment_type: self.in_comment_type }
    }

    #[inline]
    pub fn restore(&mut self, state: LexerState) {
        self.position = state.position;
        self.comments.truncate(state.comments);
        self.in_comment_type = state.in_comment_type;
    }

    pub fn position(&self) -> u32 {
        self.position as u32
    }

    pub fn seek(&mut self, offset: u32) {
        self.position = offset as usize;
    }

    /// The byte at an offset, and zero past the end.
    #[inline]
    pub fn byte_at(&self, offset: u32) -> u8 {
        self.text.as_bytes().get(offset as usize).copied().unwrap_or(0)
    }

    #[inline]
    fn ahead(&self, distance: usize) -> u8 {
        self.text.as_bytes().get(self.position + distance).copied().unwrap_or(0)
    }

    #[inline]
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.position..]
    }

    fn character(&self) -> Option<char> {
        self.text[self.position..].chars().next()
    }

    #[inline]
    fn skip_while(&mut self, accepts: impl Fn(u8) -> bool) {
        let rest = self.rest();
        self.position += rest.iter().position(|&byte| !accepts(byte)).unwrap_or(rest.len());
    }

    #[inline]
    fn take(&mut self, length: usize, kind: Kind) -> Kind {
        self.position += length;
        kind
    }

    /// An operator of `length` bytes, or the assignment made from it.
    #[inline]
    fn operator(&mut self, length: usize, plain: Kind, with_equal: Kind) -> Kind {
        if self.ahead(length) == b'=' { self.take(length + 1, with_equal) } else { self.take(length, plain) }
    }

    #[cold]
    fn invalid(&mut self, problem: &'static str) -> Kind {
        self.problem = problem;
        Kind::Invalid
    }

    pub fn next_token(&mut self) -> Token {
        let mut token = Token { kind: Kind::End, after_newline: false, start: 0, end: 0, name: names::EMPTY };
        token.kind = loop {
            token.start = self.position as u32;
            let Some(&byte) = self.text.as_bytes().get(self.position) else { break Kind::End };
            break match byte {
                b' ' | b'\t' | 0x0b | 0x0c => {
                    self.position += 1;
                    continue;
                }
                b'\n' | b'\r' => {
                    token.after_newline = true;
                    self.position += 1;
                    self.skip_while(|byte| byte == b' ');
                    continue;
                }
                b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'$' | b'\\' => self.word(&mut token),
                b'0'..=b'9' => self.number(),
                b'"' | b'\'' => self.string(byte),
                b'(' => self.take(1, Kind::OpenParen),
                b')' => self.take(1, Kind::CloseParen),
                b'[' => self.take(1, Kind::OpenBracket),
                b']' => self.take(1, Kind::CloseBracket),
                b'{' => self.take(1, Kind::OpenBrace),
                b'}' => self.take(1, Kind::CloseBrace),
                b';' => self.take(1, Kind::Semicolon),
                b',' => self.take(1, Kind::Comma),
                b':' => self.take(1, Kind::Colon),
                b'~' => self.take(1, Kind::Tilde),
                b'@' => self.take(1, Kind::At),
                b'`' => self.take(1, Kind::Backtick),
                b'>' => self.take(1, Kind::Greater),
                b'.' => match self.ahead(1) {
                    b'0'..=b'9' => self.number(),
                    b'.' if self.ahead(2) == b'.' => self.take(3, Kind::Ellipsis),
                    _ => self.take(1, Kind::Dot),
                },
                b'=' => match self.ahead(1) {
                    b'>' => self.take(2, Kind::Arrow),
                    b'=' => self.operator(2, Kind::EqualEqual, Kind::EqualEqualEqual),
                    _ => self.take(1, Kind::Equal),
                },
                b'!' if self.ahead(1) == b'=' => self.operator(2, Kind::BangEqual, Kind::BangEqualEqual),
                b'!' => self.take(1, Kind::Bang),
                b'?' => match self.ahead(1) {
                    b'?' => self.operator(2, Kind::QuestionQuestion, Kind::QuestionQuestionEqual),
                    b'.' if !self.ahead(2).is_ascii_digit() => self.take(2, Kind::QuestionDot),
                    _ => self.take(1, Kind::Question),
                },
                b'<' if self.ahead(1) == b'<' => self.operator(2, Kind::ShiftLeft, Kind::ShiftLeftEqual),
                b'<' => self.operator(1, Kind::Less, Kind::LessEqual),
                b'+' if self.ahead(1) == b'+' => self.take(2, Kind::PlusPlus),
                b'+' => self.operator(1, Kind::Plus, Kind::PlusEqual),
                b'-' if self.ahead(1) == b'-' => self.take(2, Kind::MinusMinus),
                b'-' => self.operator(1, Kind::Minus, Kind::MinusEqual),
                b'&' if self.ahead(1) == b'&' => {
                    self.operator(2, Kind::AmpersandAmpersand, Kind::AmpersandAmpersandEqual)
                }
                b'&' => self.operator(1, Kind::Ampersand, Kind::AmpersandEqual),
                b'|' if self.ahead(1) == b'|' => self.operator(2, Kind::BarBar, Kind::BarBarEqual),
                b'|' => self.operator(1, Kind::Bar, Kind::BarEqual),
                b'^' => self.operator(1, Kind::Caret, Kind::CaretEqual),
                b'%' => self.operator(1, Kind::Percent, Kind::PercentEqual),
                b'*' => match self.ahead(1) {
                    b'/' if self.in_comment_type => {
                        self.in_comment_type = false;
                        self.position += 2;
                        continue;
                    }
                    b'*' => self.operator(2, Kind::StarStar, Kind::StarStarEqual),
                    _ => self.operator(1, Kind::Star, Kind::StarEqual),
                },
                b'/' => match self.ahead(1) {
                    b'/' => {
                        self.skip_line();
                        self.record_comment(token.start);
                        continue;
                    }
                    b'*' if self.enter_comment_type() || self.block_comment(&mut token) => continue,
                    b'*' => self.take(self.rest().len(), Kind::Invalid),
                    _ => self.operator(1, Kind::Slash, Kind::SlashEqual),
                },
                b'#' => self.private_name(&mut token),
                _ => {
                    let character = self.character().unwrap_or_default();
                    if unicode_id_start::is_id_start(character) {
                        break self.word(&mut token);
                    }
                    self.position += character.len_utf8();
                    if character.is_whitespace() || character == '\u{feff}' {
                        token.after_newline |= is_line_break(character);
                        continue;
                    }
                    self.invalid("This character cannot appear outside a string or comment.")
                }
            };
        };
        token.end = self.position as u32;
        token
    }

    fn record_comment(&mut self, start: u32) {
        self.comments.push(Comment { span: Span::new(start, self.position as u32) });
    }

    fn skip_line(&mut self) {
        // 0xE2 begins U+2028 and U+2029.
        while let Some(distance) = memchr::memchr3(b'\n', b'\r', 0xe2, self.rest()) {
            self.position += distance;
            if self.character().is_some_and(is_line_break) {
                return;
            }
            self.position += 3;
        }
        self.position = self.text.len();
    }

    /// Steps inside `/*: T */`, `/*:: code */` or `/*flow-include code */`.
    fn enter_comment_type(&mut self) -> bool {
        if !self.reads_comment_types || self.in_comment_type {
            return false;
        }
        let inside = &self.rest()[2..];
        let blanks = inside.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        let marker = match &inside[blanks..] {
            [b':', b':', ..] => 2,
            [b':', ..] => 0,
            rest if rest.starts_with(b"flow-include") => "flow-include".len(),
            _ => return false,
        };
        self.position += 2 + blanks + marker;
        self.in_comment_type = true;
        true
    }

    fn block_comment(&mut self, token: &mut Token) -> bool {
        let inside = &self.rest()[2..];
        let closes = |&slash: &usize| {
            inside[..slash].ends_with(b"*") || self.in_comment_type && inside[..slash].ends_with(b"*-")
        };
        let Some(slash) = memchr::memchr_iter(b'/', inside).find(closes) else {
            self.invalid("This comment is never closed.");
            return false;
        };
        let start = self.position;
        self.position += slash + 3;
        token.after_newline = token.after_newline || self.text[start..self.position].contains(is_line_break);
        self.record_comment(start as u32);
        true
    }

    #[inline]
    fn word(&mut self, token: &mut Token) -> Kind {
        self.skip_while(|byte| WORD_BYTES[usize::from(byte)]);
        if matches!(self.ahead(0), b'\\' | 0x80..) {
            return self.unusual_word(token);
        }
        let (name, kind) = self.words.look_up(&self.text[token.start as usize..self.position]);
        token.name = name;
        kind
    }

    /// Finishes a word that has escapes or characters outside ASCII.
    #[cold]
    fn unusual_word(&mut self, token: &mut Token) -> Kind {
        while let Some(character) = self.character() {
            if self.rest().starts_with(b"\\u{") {
                self.position += 3;
                self.skip_while(|byte| byte.is_ascii_hexdigit());
                self.position += usize::from(self.ahead(0) == b'}');
            } else if character == '\\' || continues_word(character) {
                self.position += character.len_utf8();
            } else {
                break;
            }
        }
        let raw = &self.text[token.start as usize..self.position];
        let is_word = |word: &str| word.trim_start_matches('#').chars().all(continues_word);
        let has_only_unicode_escapes = raw.split('\\').skip(1).all(|escape| escape.starts_with('u'));
        let Some(word) = literal::unescape(raw).filter(|word| has_only_unicode_escapes && is_word(word)) else {
            return self.invalid("This name has an invalid escape.");
        };
        let (name, kind) = self.words.look_up(&word);
        token.name = name;
        if word.len() == raw.len() { kind } else { Kind::Identifier }
    }

    fn private_name(&mut self, token: &mut Token) -> Kind {
        self.position += 1;
        match self.word(token) {
            Kind::Invalid => Kind::Invalid,
            _ if self.position == token.start as usize + 1 => self.invalid("Expected a name after `#`."),
            _ => Kind::PrivateName,
        }
    }

    /// Skips digits and the separators between them, and says whether there were any.
    fn digits(&mut self, radix: u32) -> bool {
        let start = self.position;
        let is_digit = |byte: u8| char::from(byte).is_digit(radix);
        while is_digit(self.ahead(0)) || self.ahead(0) == b'_' && self.position > start && is_digit(self.ahead(1)) {
            self.position += 1;
        }
        self.position > start
    }

    fn number(&mut self) -> Kind {
        let start = self.position;
        let radix = match (self.ahead(0), self.ahead(1).to_ascii_lowercase()) {
            (b'0', b'x') => 16,
            (b'0', b'o') => 8,
            (b'0', b'b') => 2,
            _ => 10,
        };
        let mut is_complete = true;
        let mut can_be_bigint = true;
        if radix == 10 {
            self.digits(10);
            let whole = &self.text[start..self.position];
            can_be_bigint = !literal::has_leading_zero(whole);
            let is_octal = !can_be_bigint && !whole.contains(['8', '9']);
            if self.ahead(0) == b'.' && !is_octal {
                self.position += 1;
                self.digits(10);
                can_be_bigint = false;
            }
            if matches!(self.ahead(0), b'e' | b'E') && !is_octal {
                self.position += if matches!(self.ahead(1), b'+' | b'-') { 2 } else { 1 };
                is_complete = self.digits(10);
                can_be_bigint = false;
            }
        } else {
            self.position += 2;
            is_complete = self.digits(radix);
        }
        let suffix = self.position;
        self.skip_while(|byte| WORD_BYTES[usize::from(byte)]);
        match &self.text[suffix..self.position] {
            "" if is_complete => Kind::NumberLiteral,
            "n" if is_complete && can_be_bigint => Kind::BigIntLiteral,
            "n" => self.invalid("A bigint is written as a whole number, with no fraction, exponent or leading zero."),
            _ => self.invalid("This number is malformed."),
        }
    }

    fn string(&mut self, quote: u8) -> Kind {
        self.position += 1;
        loop {
            self.skip_while(|byte| byte != quote && !matches!(byte, b'\\' | b'\n' | b'\r'));
            match self.rest() {
                [b'\\', b'\r', b'\n', ..] => self.position += 3,
                [b'\\', _, ..] => self.position += 2,
                [byte, ..] if *byte == quote => return self.take(1, Kind::StringLiteral),
                _ => return self.invalid("This string is never closed."),
            }
        }
    }

    /// Extends a `>` to the operator that it begins.
    pub fn extend_greater(&mut self, token: &mut Token) {
        self.position = token.start as usize;
        token.kind = match (self.ahead(1), self.ahead(2)) {
            (b'>', b'>') => self.operator(3, Kind::UnsignedShiftRight, Kind::UnsignedShiftRightEqual),
            (b'>', _) => self.operator(2, Kind::ShiftRight, Kind::ShiftRightEqual),
            _ => self.operator(1, Kind::Greater, Kind::GreaterEqual),
        };
        token.end = self.position as u32;
    }

    /// Reads a regular expression from its first `/`, and says whether it was closed.
    pub fn regular_expression(&mut self, start: u32) -> bool {
        self.position = start as usize + 1;
        let mut in_class = false;
        loop {
            match self.rest() {
                [] | [b'\n' | b'\r', ..] => return false,
                [b'\\', escaped, ..] if !matches!(escaped, b'\n' | b'\r') => self.position += 1,
                [b'[', ..] => in_class = true,
                [b']', ..] => in_class = false,
                [b'/', ..] if !in_class => break,
                _ => {}
            }
            self.position += 1;
        }
        self.position += 1;
        self.skip_while(|byte| WORD_BYTES[usize::from(byte)]);
        true
    }

    /// Reads a template's text and what ends it: a `Backtick`, an `OpenBrace` for `${`, or the `End`.
    pub fn template_text(&mut self) -> (Span, Kind) {
        let start = self.position as u32;
        loop {
            self.skip_while(|byte| !matches!(byte, b'`' | b'$' | b'\\'));
            let span = Span::new(start, self.position as u32);
            match self.rest() {
                [] => return (span, Kind::End),
                [b'`', ..] => return (span, self.take(1, Kind::Backtick)),
                [b'$', b'{', ..] => return (span, self.take(2, Kind::OpenBrace)),
                [b'\\', _, ..] => self.position += 2,
                _ => self.position += 1,
            }
        }
    }

    /// Reads JSX text, and the character that ends it as a token.
    pub fn jsx_text(&mut self) -> (Span, Token) {
        let start = self.position as u32;
        self.skip_while(|byte| !matches!(byte, b'<' | b'{' | b'>' | b'}'));
        let end = self.position as u32;
        let kind = match self.ahead(0) {
            b'<' => self.take(1, Kind::Less),
            b'{' => self.take(1, Kind::OpenBrace),
            b'>' => self.take(1, Kind::Greater),
            b'}' => self.take(1, Kind::CloseBrace),
            _ => Kind::End,
        };
        let token = Token { kind, after_newline: false, start: end, end: self.position as u32, name: names::EMPTY };
        (Span::new(start, end), token)
    }

    /// Extends a word over the dashes that a JSX name may have.
    pub fn extend_jsx_name(&mut self, token: &mut Token) {
        if self.ahead(0) != b'-' {
            return;
        }
        while let Some(character) = self.character().filter(|&character| character == '-' || continues_word(character))
        {
            self.position += character.len_utf8();
        }
        token.end = self.position as u32;
        token.kind = Kind::Identifier;
        token.name = self.words.name(&self.text[token.start as usize..self.position]);
    }

    /// Reads a JSX attribute's string, which has no escapes and may span lines. Says whether it was closed.
    pub fn jsx_string(&mut self, start: u32) -> bool {
        let quote = self.byte_at(start);
        self.position = start as usize + 1;
        self.skip_while(|byte| byte != quote);
        let is_closed = self.position < self.text.len();
        self.position += usize::from(is_closed);
        is_closed
    }
}
