//! The tokens of a specification, and the cursor that its parsers share.

use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Name, Span};

/// Longer ones first.
const PUNCTUATORS: &[&str] = &[
    "<=>", "===", "!==", "...", "::", "=>", "<=", ">=", "==", "!=", "/=", "~~", "&&", "||", "/\\", "(", ")", "{", "}",
    "[", "]", "<", ">", ",", ";", ":", ".", "|", "&", "+", "-", "*", "/", "%", "=", "!", "~", "?", "@", "#", "^",
];
const MAX_NESTING: u32 = 200;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'t> {
    Word(&'t str),
    Punctuator(&'t str),
    Number(f64),
    String(&'t str),
    End,
}

pub type Parse<T> = Result<T, Diagnostic>;

pub struct Parser<'t> {
    text: &'t str,
    tokens: Vec<(Token<'t>, Span)>,
    pub position: usize,
    nesting: u32,
}

fn scan(rest: &str) -> Option<(Token<'_>, usize)> {
    let is_word = |character: char| character.is_alphanumeric() || matches!(character, '_' | '$');
    let run = |test: &dyn Fn(char) -> bool| &rest[..rest.find(|character| !test(character)).unwrap_or(rest.len())];
    let first = rest.chars().next()?;
    if first.is_ascii_digit() {
        let word = run(&|character| is_word(character) || character == '.');
        let value = match word.strip_prefix("0x") {
            Some(digits) => f64::from(u32::from_str_radix(digits, 16).ok()?),
            None => word.parse().ok().filter(|value: &f64| value.is_finite())?,
        };
        Some((Token::Number(value), word.len()))
    } else if is_word(first) {
        let word = run(&is_word);
        Some((Token::Word(word), word.len()))
    } else if matches!(first, '"' | '\'') {
        let content = &rest[1..=rest[1..].find(first)?];
        (!content.contains('\\')).then_some((Token::String(content), content.len() + 2))
    } else {
        PUNCTUATORS.iter().find(|&&it| rest.starts_with(it)).map(|it| (Token::Punctuator(it), it.len()))
    }
}

impl<'t> Parser<'t> {
    pub fn new(text: &'t str, range: Span) -> Parse<Self> {
        let (mut tokens, mut rest) = (Vec::new(), &text[range.start as usize..range.end as usize]);
        loop {
            rest = rest.trim_start();
            let start = range.end - rest.len() as u32;
            let Some(first) = rest.chars().next() else { break };
            if rest.starts_with("//") {
                rest = rest.split_once('\n').unwrap_or_default().1;
                continue;
            }
            let span = Span::new(start, start + first.len_utf8() as u32);
            let (token, length) = scan(rest)
                .ok_or_else(|| Diagnostic::new(Code::Parse, span, "This cannot be read as part of a specification."))?;
            tokens.push((token, Span::new(start, start + length as u32)));
            rest = &rest[length..];
        }
        tokens.push((Token::End, Span::new(range.end, range.end)));
        Ok(Self { text, tokens, position: 0, nesting: 0 })
    }

    pub fn peek(&self, ahead: usize) -> Token<'t> {
        self.tokens.get(self.position + ahead).map_or(Token::End, |&(token, _)| token)
    }

    pub fn span(&self) -> Span {
        self.tokens[self.position].1
    }

    pub fn span_from(&self, start: Span) -> Span {
        Span::new(start.start, self.tokens[self.position.max(1) - 1].1.end.max(start.start))
    }

    pub fn text_from(&self, start: Span) -> String {
        let span = self.span_from(start);
        self.text[span.start as usize..span.end as usize].split_whitespace().collect::<Vec<_>>().join(" ")
    }

    pub fn sees(&self, ahead: usize, text: &str) -> bool {
        matches!(self.peek(ahead), Token::Word(found) | Token::Punctuator(found) if found == text)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let is_next = self.sees(0, text);
        self.position += usize::from(is_next);
        is_next
    }

    pub fn expect(&mut self, text: &str) -> Parse<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let span = self.span();
        let found = match self.peek(0) {
            Token::End => "its end".into(),
            _ => format!("`{}`", &self.text[span.start as usize..span.end as usize]),
        };
        Diagnostic::new(Code::Parse, span, format!("Expected {what} in this specification, but found {found}."))
    }

    pub fn name(&mut self) -> Parse<Name> {
        let Token::Word(word) = self.peek(0) else { return Err(self.expected("a name")) };
        self.position += 1;
        Ok(Name::new(word))
    }

    /// Items up to `close`, with `,` or `;` between them.
    pub fn list<T>(&mut self, close: &str, mut item: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            if !self.eat(",") && !self.eat(";") {
                self.expect(close)?;
                break;
            }
        }
        Ok(items)
    }

    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        if self.nesting == MAX_NESTING {
            return Err(self.expected("less nesting"));
        }
        self.nesting += 1;
        let result = parse(self);
        self.nesting -= 1;
        result
    }

    /// How far ahead the first of these tokens is, outside any brackets that open on the way.
    pub fn find_outside_brackets(&self, from: usize, wanted: &[&str]) -> Option<usize> {
        let mut depth = 0;
        for ahead in from.. {
            match self.peek(ahead) {
                Token::End => break,
                Token::Punctuator(text) if depth == 0 && wanted.contains(&text) => return Some(ahead),
                Token::Punctuator("(" | "{" | "[") => depth += 1,
                Token::Punctuator(")" | "}" | "]") => depth -= 1,
                _ => {}
            }
        }
        None
    }
}
