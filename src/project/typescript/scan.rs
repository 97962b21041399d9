//! Finds a declaration file's top-level statements and the names that they declare, many times faster than a parser.
//! It knows comments, strings and braces, and nothing else of the grammar.

use std::ops::Range;

use memchr::{memchr2, memmem};

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Outline<'t> {
    /// The file has imports or exports, so its statements share a scope and must be parsed together.
    pub is_module: bool,
    pub statements: Vec<Range<usize>>,
    /// Each global name, and the position of the statement that declares it.
    pub globals: Vec<(&'t str, usize)>,
    /// Likewise each `declare module`.
    pub modules: Vec<(&'t str, usize)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Token<'t> {
    Word(&'t str),
    Text(&'t str),
    Mark(u8),
}

#[derive(Clone)]
struct Tokens<'t, 'f> {
    text: &'t str,
    position: usize,
    /// Where the last token starts, and whether it is the first on its line.
    start: usize,
    opens_line: bool,
    comment_end: &'f memmem::Finder<'static>,
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..)
}

impl<'t> Iterator for Tokens<'t, '_> {
    type Item = Token<'t>;

    fn next(&mut self) -> Option<Token<'t>> {
        let bytes = self.text.as_bytes();
        self.opens_line = self.position == 0;
        loop {
            self.start = self.position;
            let rest = bytes.get(self.position..)?;
            let byte = *rest.first()?;
            match byte {
                b'\n' | b'\r' => self.opens_line = true,
                b' ' | b'\t' => {}
                b'/' if rest.get(1) == Some(&b'*') => self.position += self.comment_end.find(&rest[2..])? + 3,
                b'/' if rest.get(1) == Some(&b'/') => self.position += memchr2(b'\n', b'\r', rest)? - 1,
                b'"' | b'\'' | b'`' => {
                    self.position += quoted_length(rest)?;
                    return Some(Token::Text(&self.text[self.start + 1..self.position - 1]));
                }
                _ if is_word_byte(byte) => {
                    self.position += rest.iter().position(|&byte| !is_word_byte(byte)).unwrap_or(rest.len());
                    return Some(Token::Word(&self.text[self.start..self.position]));
                }
                _ => {
                    self.position += 1;
                    return Some(Token::Mark(byte));
                }
            }
            self.position += 1;
        }
    }
}

/// With both quotes. A template inside a template reads as code between two texts, which keeps the braces balanced.
fn quoted_length(bytes: &[u8]) -> Option<usize> {
    let mut position = 1;
    loop {
        position += memchr2(bytes[0], b'\\', bytes.get(position..)?)?;
        if bytes[position] == bytes[0] {
            return Some(position + 1);
        }
        position += 2;
    }
}

/// How a statement begins.
enum Head<'t> {
    Declares(&'t str),
    Variables(&'t str),
    Module(&'t str),
    Global,
    ImportOrExport,
}

fn head<'t>(first: &'t str, mut rest: Tokens<'t, '_>, is_top: bool) -> Option<Head<'t>> {
    let mut word = first;
    loop {
        match (word, rest.next()?) {
            ("import", Token::Mark(b'(')) => return None,
            ("import" | "export", _) if is_top => return Some(Head::ImportOrExport),
            ("declare" | "export" | "abstract" | "async", Token::Word(next))
            | ("const", Token::Word(next @ "enum")) => {
                word = next;
            }
            ("global", Token::Mark(b'{')) => return Some(Head::Global),
            ("module", Token::Text(name)) => return Some(Head::Module(name)),
            ("var" | "let" | "const", Token::Word(name)) => return Some(Head::Variables(name)),
            ("interface" | "type" | "class" | "function" | "enum" | "namespace" | "module", Token::Word(name)) => {
                return Some(Head::Declares(name));
            }
            _ => return None,
        }
    }
}

pub fn scan(text: &str) -> Outline<'_> {
    let comment_end = memmem::Finder::new("*/");
    let mut tokens = Tokens { text, position: 0, start: 0, opens_line: true, comment_end: &comment_end };
    let mut outline = Outline::default();
    let (mut depth, mut global_depth, mut in_variables) = (0_usize, None, false);
    let (mut previous, mut top_names) = (Token::Mark(b';'), Vec::new());
    while let Some(token) = tokens.next() {
        let is_top = depth == 0;
        let declares_globals = is_top || global_depth == Some(depth);
        let names = if is_top { &mut top_names } else { &mut outline.globals };
        match token {
            Token::Mark(b'{') => depth += 1,
            Token::Mark(b'}') => {
                global_depth = global_depth.filter(|&inside| inside < depth);
                depth = depth.saturating_sub(1);
            }
            Token::Word(name)
                if declares_globals
                    && in_variables
                    && previous == Token::Mark(b',')
                    && tokens.clone().next() == Some(Token::Mark(b':')) =>
            {
                names.push((name, outline.statements.len() - 1));
            }
            Token::Word(word)
                if (declares_globals || depth == 1)
                    && (tokens.opens_line || matches!(previous, Token::Mark(b';' | b'{' | b'}')))
                    && let Some(head) = head(word, tokens.clone(), is_top) =>
            {
                if is_top {
                    outline.statements.last_mut().into_iter().for_each(|last| last.end = tokens.start);
                    outline.statements.push(tokens.start..text.len());
                }
                if let Some(statement) = outline.statements.len().checked_sub(1) {
                    in_variables = matches!(head, Head::Variables(_));
                    match head {
                        Head::Declares(name) | Head::Variables(name) if declares_globals => {
                            names.push((name, statement))
                        }
                        Head::Module(name) if is_top => outline.modules.push((name, statement)),
                        Head::Global => global_depth = Some(depth + 1),
                        Head::ImportOrExport => outline.is_module = true,
                        _ => {}
                    }
                }
            }
            _ => {}
        }
        previous = token;
    }
    if !outline.is_module {
        outline.globals.extend(top_names);
    }
    outline
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn statements_end_where_the_next_begins() {
        let text = "/* } */ interface A { type: '}'\n b: `${B}{` }\ntype B =\n import('x').C // {\ndeclare var c: Map<A, B>, d: 1;";
        let outline = scan(text);
        let starts: Vec<_> = outline.statements.iter().map(|range| &text[range.clone()][..6]).collect();
        assert_eq!(starts, ["interf", "type B", "declar"]);
        assert_eq!(outline.globals, [("A", 0), ("B", 1), ("c", 2), ("d", 2)]);
        assert!(!outline.is_module);
    }

    #[test]
    fn only_a_global_block_declares_globals_in_a_module() {
        let outline = scan("declare module 'm' { export const a: 1; global { var b: { c: 1 } } function d(): void }");
        assert_eq!((outline.globals, outline.modules), (vec![("b", 0)], vec![("m", 0)]));
        let outline = scan("export {}; type A = 1; declare global { const enum B {} }");
        assert_eq!((outline.is_module, outline.globals), (true, vec![("B", 2)]));
    }

    #[test]
    fn any_prefix_can_be_scanned() {
        let text = "} declare var é: '\\'é', b: `\\`` /* é */ // é\n{ global { var a, b: 1 } }";
        for (end, _) in text.char_indices() {
            assert!(scan(&text[..end]).statements.iter().all(|range| text.get(range.clone()).is_some()));
        }
    }
}
