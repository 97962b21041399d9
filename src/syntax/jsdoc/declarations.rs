//! The types that are spread over several tags, and the statements that `@typedef`, `@callback` and `@import` stand for.

use super::Annotator;
use super::comment::{Definition, Tag, TagKind, import_clause, tags_of, template_names, type_in};
use super::edit::ANY;
use super::types::Marked;
use crate::source::{Name, Span};
use crate::syntax::{Flags, List, Node, NodeId};

/// How many dots a name such as `options.retry.limit` may have.
const MAX_PATH_LENGTH: usize = 8;

/// A `@param` or `@property`, and the tags after it that describe its properties.
#[derive(Clone, Copy)]
pub(super) struct Described<'d, 't> {
    pub tag: &'d Tag<'t>,
    pub properties: &'d [Tag<'t>],
}

/// Groups tags under those whose names their own names continue.
pub(super) fn grouped<'d, 't>(mut tags: &'d [Tag<'t>]) -> Vec<Described<'d, 't>> {
    let mut groups = Vec::new();
    while let [tag, rest @ ..] = tags {
        let continues = |other: &&Tag| other.name.strip_prefix(tag.name).is_some_and(|it| it.starts_with(['.', '[']));
        let (properties, others) = rest.split_at(rest.iter().take_while(continues).count());
        groups.push(Described { tag, properties });
        tags = others;
    }
    groups
}

impl Annotator<'_> {
    /// The type of a parameter or property, with `OPTIONAL` if either its name or its type says so.
    pub(super) fn described_type(&mut self, Described { tag, properties }: Described) -> Marked {
        let mut marked = match tag.ty {
            Some(span) => self.marked_type(span),
            None => Marked { ty: self.add(ANY, tag.name_span), flags: Flags::empty() },
        };
        if tag.is_optional {
            marked.flags |= Flags::OPTIONAL;
        }
        if let Some(first) = properties.first().filter(|_| tag.name.matches('.').count() < MAX_PATH_LENGTH) {
            let mut object = self.object_of(properties, tag.name_span);
            let is_array = first.name[tag.name.len()..].starts_with('[');
            if is_array {
                object = self.add(Node::ArrayType { element: object }, tag.name_span);
            }
            if is_array || self.says_only_object(tag) {
                marked.ty = object;
            }
        }
        marked
    }

    /// Whether a tag leaves it to the tags after it to say what its object has.
    fn says_only_object(&self, tag: &Tag) -> bool {
        tag.ty.is_none_or(|span| {
            let written = self.text[span.start as usize..span.end as usize].trim_matches([' ', '!', '=']);
            written.eq_ignore_ascii_case("object")
        })
    }

    fn object_of(&mut self, properties: &[Tag], span: Span) -> NodeId {
        let mut fields = Vec::new();
        for property in grouped(properties) {
            let Tag { name, name_span, .. } = *property.tag;
            let Marked { ty, flags } = self.described_type(property);
            let key = self.property_name(name.rsplit('.').next().unwrap_or(name), name_span);
            let field = Node::Field { key, annotation: Some(ty), value: None, flags: flags & Flags::OPTIONAL };
            let field = self.add(field, name_span);
            fields.extend((!name.is_empty()).then_some(field));
        }
        self.open_object(&fields, span)
    }

    /// Without a bound or a default a parameter has `any` for it, so that it never restricts what inference allows.
    pub(super) fn type_params(&mut self, tags: &[Tag]) -> List {
        let mut params = Vec::new();
        for tag in tags_of(tags, TagKind::Template) {
            let mut bound = tag.ty;
            for template in template_names(self.text, tag) {
                let name = self.binding(template.name, template.span);
                let [bound, default] = [bound.take(), template.default].map(|stated| match stated {
                    Some(span) => Some(self.plain_type(span)),
                    None => Some(self.add(ANY, template.span)),
                });
                params.push(self.add(Node::TypeParam { name, bound, default, flags: Flags::empty() }, template.span));
            }
        }
        self.list(&params)
    }

    pub(super) fn definition(&mut self, definition: &Definition, is_exported: bool) -> Option<NodeId> {
        let Definition { head, parts } = definition;
        if head.kind == TagKind::Import {
            return self.import(head);
        }
        if !head.has_plain_name() {
            return None;
        }
        let span = head.name_span;
        let properties: Vec<Tag> = tags_of(parts, TagKind::Property).copied().collect();
        let aliased = match head.ty.or(type_in(parts, TagKind::Type)) {
            _ if head.kind == TagKind::Callback => self.callback_type(parts, span),
            _ if !properties.is_empty() && self.says_only_object(head) => self.object_of(&properties, span),
            Some(stated) if properties.is_empty() => self.plain_type(stated),
            _ => self.add(ANY, span),
        };
        let (name, type_params) = (self.binding(head.name, span), self.type_params(parts));
        let mut statement = self.add(Node::TypeAlias { name, type_params, aliased }, span);
        if is_exported {
            statement = self.add(Node::ExportDeclaration { declaration: statement }, span);
        }
        if self.vocabulary.is_global_value(Name::new(head.name)) {
            self.replace(statement, Node::Empty);
        }
        Some(statement)
    }

    fn callback_type(&mut self, tags: &[Tag], span: Span) -> NodeId {
        let function = self.function_of_tags(tags, List::EMPTY, span);
        // A callback of which nothing is said may take anything.
        if tags_of(tags, TagKind::Param).next().is_none() && type_in(tags, TagKind::Returns).is_none() {
            self.replace(function, ANY);
        }
        function
    }

    /// The function type that `@param`, `@this` and `@returns` describe.
    pub(super) fn function_of_tags(&mut self, tags: &[Tag], type_params: List, span: Span) -> NodeId {
        let param_tags: Vec<Tag> = tags_of(tags, TagKind::Param).copied().collect();
        let mut params = Vec::new();
        for param in grouped(&param_tags) {
            let Tag { name, name_span, .. } = *param.tag;
            let Marked { mut ty, flags } = self.described_type(param);
            if flags.contains(Flags::REST) {
                ty = self.add(Node::ArrayType { element: ty }, name_span);
            }
            let name = self.property_name(name, name_span);
            params.push(self.type_only_param(Some(name), ty, flags, name_span));
        }
        let this_param = type_in(tags, TagKind::This).map(|stated| self.plain_type(stated));
        let stated = type_in(tags, TagKind::Returns).map(|stated| self.result_type(stated));
        let (returns, params) = (self.callback_result(stated, span), self.list(&params));
        let signature = self.add(Node::Signature { type_params, this_param, params, returns }, span);
        self.add(Node::FunctionType { signature, flags: Flags::empty() }, span)
    }

    fn import(&mut self, tag: &Tag) -> Option<NodeId> {
        let (names, specifier) = import_clause(self.text, tag)?;
        let mut specifiers = Vec::new();
        for name in names {
            let imported = name.imported.map(|imported| self.property_name(imported, name.span));
            // A type would hide the global that the code uses, so it is declared under a name that nothing can say.
            let is_taken = self.vocabulary.is_global_value(Name::new(name.local));
            let local = self.binding(&format!("{}{}", if is_taken { "@" } else { "" }, name.local), name.span);
            specifiers.push(self.add(Node::ImportSpecifier { imported, local, flags: Flags::TYPE }, name.span));
        }
        let source = self.add(Node::String { value: Name::new(specifier) }, tag.rest);
        let specifiers = self.list(&specifiers);
        Some(self.add(Node::Import { specifiers, source }, tag.rest))
    }
}
