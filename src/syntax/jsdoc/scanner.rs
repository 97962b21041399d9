//! Reads words and punctuation from a stretch of a comment, passing over the stars that lead its lines.

use crate::source::Span;

#[derive(Clone, Copy)]
pub(super) struct Scanner<'t> {
    /// The file's text, up to the end of the stretch.
    text: &'t str,
    /// Where the next token starts.
    at: usize,
    /// Where the last one ended.
    last_end: usize,
}

pub(super) fn is_word_part(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$')
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t str, span: Span) -> Self {
        let start = span.start as usize;
        let mut scanner = Self { text: &text[..span.end as usize], at: start, last_end: start };
        scanner.advance(0);
        scanner
    }

    pub fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    pub fn is_done(&self) -> bool {
        self.at == self.text.len()
    }

    pub fn offset(&self) -> u32 {
        self.at as u32
    }

    /// From `start` to the end of the last token.
    pub fn since(&self, start: u32) -> Span {
        Span::new(start, start.max(self.last_end as u32))
    }

    fn advance(&mut self, length: usize) {
        self.at += length;
        self.last_end = self.at;
        let mut starts_line = false;
        while let Some(&byte) = self.text.as_bytes().get(self.at) {
            match byte {
                b'\n' | b'\r' => starts_line = true,
                b'*' if starts_line => starts_line = false,
                b' ' | b'\t' => {}
                _ => break,
            }
            self.at += 1;
        }
    }

    pub fn sees(&self, punctuation: &str) -> bool {
        self.rest().starts_with(punctuation)
    }

    pub fn eat(&mut self, punctuation: &str) -> bool {
        let is_there = self.sees(punctuation);
        if is_there {
            self.advance(punctuation.len());
        }
        is_there
    }

    pub fn expect(&mut self, punctuation: &str) -> Option<()> {
        self.eat(punctuation).then_some(())
    }

    /// The longest run of such characters, unless it is empty.
    pub fn run(&mut self, belongs: impl Fn(char) -> bool) -> Option<&'t str> {
        let rest = self.rest();
        let length = rest.find(|character| !belongs(character)).unwrap_or(rest.len());
        (length > 0).then(|| {
            self.advance(length);
            &rest[..length]
        })
    }

    pub fn word(&mut self) -> Option<&'t str> {
        self.run(is_word_part)
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.rest().strip_prefix(word).is_some_and(|after| !after.starts_with(is_word_part)) && self.eat(word)
    }

    /// What stands between a pair of quotes.
    pub fn quoted(&mut self) -> Option<&'t str> {
        let quote = self.rest().chars().next().filter(|first| matches!(first, '\'' | '"' | '`'))?;
        let (content, _) = self.rest()[1..].split_once(quote)?;
        self.advance(content.len() + 2);
        Some(content)
    }

    /// What stands between an opening bracket and its match.
    pub fn bracketed(&mut self, open: u8, close: u8) -> Option<Span> {
        let bytes = self.rest().as_bytes();
        if bytes.first() != Some(&open) {
            return None;
        }
        let mut depth = 0;
        let length = bytes.iter().position(|&byte| {
            depth += i32::from(byte == open) - i32::from(byte == close);
            depth == 0
        })?;
        let inside = Span::new(self.offset() + 1, self.offset() + length as u32);
        self.advance(length + 1);
        Some(inside)
    }

    /// What the scanner would find next, without moving it.
    pub fn looks_at(mut self, test: impl FnOnce(&mut Self) -> bool) -> bool {
        test(&mut self)
    }
}
