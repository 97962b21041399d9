//! Splits a documentation comment into its tags. Their types stay text until they are attached.

use super::scanner::{Scanner, is_word_part};
use crate::source::Span;
use crate::syntax::Comment;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TagKind {
    Param,
    Returns,
    Type,
    Typedef,
    Callback,
    Property,
    Template,
    Import,
    This,
    Extends,
    Overload,
    Enum,
    Satisfies,
}

#[derive(Clone, Copy)]
pub(super) struct Tag<'t> {
    pub kind: TagKind,
    /// What stands between the braces.
    pub ty: Option<Span>,
    /// It may be a path, such as `options.size`, or empty.
    pub name: &'t str,
    pub name_span: Span,
    /// The name is in brackets.
    pub is_optional: bool,
    /// All that follows the type.
    pub rest: Span,
}

pub(super) struct Doc<'t> {
    pub span: Span,
    /// Where the code after the comment starts.
    pub subject: u32,
    /// The tags that describe that code.
    pub tags: Vec<Tag<'t>>,
    pub definitions: Vec<Definition<'t>>,
    pub overloads: Vec<Definition<'t>>,
}

/// A `@typedef`, `@callback`, `@import` or `@overload`, with the tags that belong to it.
pub(super) struct Definition<'t> {
    pub head: Tag<'t>,
    pub parts: Vec<Tag<'t>>,
}

impl<'t> Doc<'t> {
    /// The comments that have a tag of ours, in source order.
    pub fn all_in(text: &'t str, comments: &[Comment]) -> Vec<Self> {
        let mut docs = Vec::new();
        let mut below: Option<(u32, u32)> = None;
        for &Comment { span } in comments.iter().rev() {
            let next = (text.len() - text[span.end as usize..].trim_start().len()) as u32;
            let subject = below.filter(|&(start, _)| start == next).map_or(next, |(_, subject)| subject);
            below = Some((span.start, subject));
            docs.extend(Self::read(text, span, subject));
        }
        docs.reverse();
        docs
    }

    fn read(text: &'t str, span: Span, subject: u32) -> Option<Self> {
        let inside = text[span.start as usize..span.end as usize].strip_prefix("/**")?.strip_suffix("*/")?;
        let base = span.start + "/**".len() as u32;
        let mut starts = tag_starts(inside);
        starts.push(inside.len() as u32);
        let mut doc = Self { span, subject, tags: Vec::new(), definitions: Vec::new(), overloads: Vec::new() };
        for pair in starts.windows(2) {
            if let Some(tag) = Tag::read(text, Span::new(base + pair[0] + 1, base + pair[1])) {
                doc.add(tag);
            }
        }
        let is_alias = |definition: &&mut Definition| definition.head.kind != TagKind::Import;
        for definition in doc.definitions.iter_mut().filter(is_alias).take(1) {
            definition.parts.extend(doc.tags.extract_if(.., |tag| tag.kind == TagKind::Template));
        }
        for overload in &mut doc.overloads {
            overload.parts.extend(tags_of(&doc.tags, TagKind::Template));
        }
        // An `@enum` is a `@typedef` with the name of its variable.
        let named = tags_of(&doc.tags, TagKind::Enum).next().and_then(|&tag| Some((tag, variable_at(text, subject)?)));
        if let Some((tag, name)) = named {
            doc.definitions.push(Definition { head: Tag { kind: TagKind::Typedef, name, ..tag }, parts: Vec::new() });
        }
        (doc.describes_code() || !doc.definitions.is_empty()).then_some(doc)
    }

    pub fn describes_code(&self) -> bool {
        !self.tags.is_empty() || !self.overloads.is_empty()
    }

    /// The type in a `@type` or `@satisfies`, which may be meant for parentheses.
    pub fn asserted_type(&self) -> Option<Span> {
        type_in(&self.tags, TagKind::Type).or(type_in(&self.tags, TagKind::Satisfies))
    }

    fn add(&mut self, tag: Tag<'t>) {
        use TagKind::{Callback, Import, Overload, Param, Property, Returns, This, Type, Typedef};
        // An overload ends with its result.
        let overload = self.overloads.last_mut().filter(|it| tags_of(&it.parts, Returns).next().is_none());
        if let (Param | Returns | This, Some(overload)) = (tag.kind, overload) {
            return overload.parts.push(tag);
        }
        let open = self.definitions.last_mut();
        match (tag.kind, open.as_ref().map(|definition| definition.head.kind)) {
            (Typedef | Callback | Import, _) => self.definitions.push(Definition { head: tag, parts: Vec::new() }),
            (Param | Returns | This, Some(Callback | Typedef)) | (Property | Type, Some(Typedef)) => {
                open.into_iter().for_each(|definition| definition.parts.push(tag));
            }
            (Overload, _) => self.overloads.push(Definition { head: tag, parts: Vec::new() }),
            _ => self.tags.push(tag),
        }
    }
}

/// The name of the variable that the statement at `offset` declares.
fn variable_at(text: &str, offset: u32) -> Option<&str> {
    let mut scanner = Scanner::new(text, Span::new(offset, text.len() as u32));
    scanner.eat_word("export");
    ["const", "let", "var"].iter().find(|keyword| scanner.eat_word(keyword))?;
    scanner.word()
}

pub(super) fn tags_of<'d, 't>(tags: &'d [Tag<'t>], kind: TagKind) -> impl Iterator<Item = &'d Tag<'t>> {
    tags.iter().filter(move |tag| tag.kind == kind)
}

/// The type of the first tag of a kind.
pub(super) fn type_in(tags: &[Tag], kind: TagKind) -> Option<Span> {
    tags_of(tags, kind).next()?.ty
}

/// A tag starts a line, or follows a blank on a line that a tag started. Any other `@` is prose.
fn tag_starts(inside: &str) -> Vec<u32> {
    let mut starts = Vec::new();
    let (mut is_blank, mut has_tag, mut previous) = (true, false, b' ');
    for (at, byte) in inside.bytes().enumerate() {
        match byte {
            b'\n' | b'\r' => (is_blank, has_tag) = (true, false),
            b' ' | b'\t' | b'*' => {}
            b'@' if is_blank || (has_tag && previous == b' ') => {
                starts.push(at as u32);
                (is_blank, has_tag) = (false, true);
            }
            _ => is_blank = false,
        }
        previous = byte;
    }
    starts
}

impl<'t> Tag<'t> {
    fn read(text: &'t str, span: Span) -> Option<Self> {
        let mut scanner = Scanner::new(text, span);
        let kind = match scanner.word()? {
            "param" | "arg" | "argument" => TagKind::Param,
            "returns" | "return" => TagKind::Returns,
            "type" => TagKind::Type,
            "typedef" => TagKind::Typedef,
            "callback" => TagKind::Callback,
            "property" | "prop" => TagKind::Property,
            "template" => TagKind::Template,
            "import" => TagKind::Import,
            "this" => TagKind::This,
            "extends" | "augments" => TagKind::Extends,
            "overload" => TagKind::Overload,
            "enum" => TagKind::Enum,
            "satisfies" => TagKind::Satisfies,
            _ => return None,
        };
        let mut ty = if kind == TagKind::Import { None } else { scanner.bracketed(b'{', b'}') };
        let rest = Span::new(scanner.offset(), span.end);
        let brackets = scanner.bracketed(b'[', b']');
        let mut inner = brackets.map(|inside| Scanner::new(text, inside));
        let source = inner.as_mut().unwrap_or(&mut scanner);
        let start = source.offset();
        let name = source.run(|it| is_word_part(it) || matches!(it, '.' | '[' | ']' | '~' | '#')).unwrap_or("");
        let name_span = source.since(start);
        if matches!(kind, TagKind::Param | TagKind::Property) {
            ty = ty.or_else(|| scanner.bracketed(b'{', b'}'));
        }
        Some(Self { kind, ty, name, name_span, is_optional: brackets.is_some(), rest })
    }

    /// Whether the name is one word, and no path.
    pub fn has_plain_name(&self) -> bool {
        !self.name.is_empty() && self.name.chars().all(is_word_part)
    }
}

/// One name of a `@template`.
pub(super) struct TemplateName<'t> {
    pub name: &'t str,
    pub span: Span,
    pub default: Option<Span>,
}

/// The names in `T, U` and `[T=string]`.
pub(super) fn template_names<'t>(text: &'t str, tag: &Tag) -> Vec<TemplateName<'t>> {
    let mut scanner = Scanner::new(text, tag.rest);
    let mut names = Vec::new();
    loop {
        let brackets = scanner.bracketed(b'[', b']');
        let mut inner = brackets.map(|inside| Scanner::new(text, inside));
        let source = inner.as_mut().unwrap_or(&mut scanner);
        source.eat_word("const");
        let start = source.offset();
        let Some(name) = source.word() else { return names };
        let span = source.since(start);
        let default = brackets.filter(|_| source.eat("=")).map(|inside| Span::new(source.offset(), inside.end));
        names.push(TemplateName { name, span, default });
        if !scanner.eat(",") {
            return names;
        }
    }
}

/// One name that an `@import` declares.
pub(super) struct ImportedName<'t> {
    /// None for `* as local`.
    pub imported: Option<&'t str>,
    pub local: &'t str,
    pub span: Span,
}

/// The names and the specifier of an `@import`.
pub(super) fn import_clause<'t>(text: &'t str, tag: &Tag) -> Option<(Vec<ImportedName<'t>>, &'t str)> {
    let mut scanner = Scanner::new(text, tag.rest);
    let mut names = Vec::new();
    let mut in_braces = false;
    while in_braces || !scanner.eat_word("from") {
        if scanner.eat("{") {
            in_braces = true;
        } else if scanner.eat("}") {
            in_braces = false;
        } else if !scanner.eat(",") {
            let start = scanner.offset();
            let first = if scanner.eat("*") { None } else { Some(scanner.word()?) };
            let local = if scanner.eat_word("as") { scanner.word()? } else { first? };
            let imported = first.map(|first| if in_braces { first } else { "default" });
            names.push(ImportedName { imported, local, span: scanner.since(start) });
        }
    }
    Some((names, scanner.quoted()?))
}
