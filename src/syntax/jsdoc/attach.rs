//! Applies each comment to the statement, member or expression that it stands before.

use super::Annotator;
use super::comment::{Doc, Tag, TagKind, tags_of, type_in};
use super::declarations::Described;
use super::places::{Places, is_expression};
use super::usage::{Usage, is_absent};
use crate::source::Span;
use crate::syntax::{Flags, List, Node, NodeId};

impl Annotator<'_> {
    pub(super) fn attach_all(&mut self, docs: &[Doc]) {
        let places = Places::find(self.tree, self.text, docs);
        // Inner code comes first, so that nothing has been moved from under a handle by the time that it is used.
        let subjects = places.subjects.iter().map(|&(doc, node)| (doc, node, false));
        let mut work: Vec<_> = subjects.chain(places.casts.iter().map(|&(doc, node)| (doc, node, true))).collect();
        work.sort_by_key(|&(doc, ..)| std::cmp::Reverse(doc));
        for (doc, node, is_cast) in work {
            self.in_body = node.is_in_body();
            if is_cast {
                self.cast(node, &docs[doc].tags);
            } else {
                self.attach_overloads(node, &docs[..=doc]);
                self.document(node, &docs[doc].tags);
            }
        }
        self.declare_definitions(docs, &places.bodies);
    }

    /// Follows a statement or member to the function, class or variable in it.
    fn document(&mut self, node: NodeId, tags: &[Tag]) {
        let stated = type_in(tags, TagKind::Type);
        match self.tree[node] {
            Node::ExportDeclaration { declaration: inner } | Node::ExpressionStatement { expression: inner } => {
                self.document(inner, tags);
            }
            Node::Variables { declarators, flags } if let Some(&first) = self.tree.list(declarators).first() => {
                self.document_variable(first, tags, flags.contains(Flags::CONST));
            }
            Node::Return { argument: Some(value) } => self.document(value, tags),
            Node::Declarator { .. } => self.document_variable(node, tags, false),
            Node::Field { key, annotation: None, value, flags } => {
                value.into_iter().for_each(|value| self.document_callable(value, tags));
                let annotation = stated.and_then(|stated| self.declared_type(stated, value));
                self.replace(node, Node::Field { key, annotation, value, flags });
            }
            Node::ExportDefault { value, .. } if !is_expression(self.tree[value]) => self.document(value, tags),
            Node::Assign { op: None, value, .. } | Node::Property { value, .. } | Node::ExportDefault { value, .. } => {
                self.document_callable(value, tags);
                self.satisfy(value, tags);
                let stated = stated.filter(|_| is_expression(self.tree[value]) && !self.is_descriptor(node));
                let stated = stated.filter(|&stated| !self.is_misplaced(stated, value));
                let is_present = !is_absent(self.tree, value);
                if let Some(annotation) = stated.and_then(|stated| self.declared_type(stated, Some(value))) {
                    self.wrap(value, |expression| Node::Cast { expression, annotation });
                    if is_present {
                        self.wrap(value, |expression| Node::NonNull { expression });
                    }
                }
            }
            Node::Method { key, function, flags } => {
                let is_constructor = self.tree.name(key).is_some_and(|name| name.as_str() == "constructor");
                self.document_function(function, tags, is_constructor);
                if !is_constructor && !flags.intersects(Flags::GETTER | Flags::SETTER) {
                    self.state_type(function, tags);
                }
            }
            Node::Function { flags, .. } if flags.contains(Flags::DECLARATION) => {
                self.document_function(node, tags, false);
                self.state_type(node, tags);
            }
            Node::Param { annotation: None, .. } if let Some(tag) = tags_of(tags, TagKind::Type).next() => {
                self.document_param(node, Described { tag, properties: &[] }, true, &Usage::default());
            }
            _ => self.document_callable(node, tags),
        }
    }

    /// Whether a member may be one for `Object.defineProperties`, whose comment is about the property that it defines.
    fn is_descriptor(&self, member: NodeId) -> bool {
        let Node::Property { value, .. } = self.tree[member] else { return false };
        let Node::Object { members } = self.tree[value] else { return false };
        self.tree.list(members).iter().any(|&member| {
            matches!(self.tree[member], Node::Property { key, .. } | Node::Method { key, .. }
                if self.tree.name(key).is_some_and(|name| matches!(name.as_str(), "value" | "get")))
        })
    }

    /// Whether the `@type` over a function or class is that of something else: its result, or its instances.
    fn is_misplaced(&mut self, stated: Span, value: NodeId) -> bool {
        let is_class = match self.tree[value] {
            Node::Class { .. } => true,
            Node::Function { .. } => false,
            _ => return false,
        };
        let ty = self.plain_type(stated);
        match self.tree[ty] {
            Node::KeywordType { .. } | Node::ArrayType { .. } => !self.is_any(ty),
            Node::TypeReference { .. } => is_class,
            _ => false,
        }
    }

    fn document_variable(&mut self, declarator: NodeId, tags: &[Tag], is_constant: bool) {
        let Node::Declarator { pattern, annotation: None, value } = self.tree[declarator] else { return };
        value.into_iter().for_each(|value| self.document_callable(value, tags));
        value.into_iter().for_each(|value| self.satisfy(value, tags));
        let Some(stated) = type_in(tags, TagKind::Type) else { return };
        if self.tree.name(pattern).is_none() {
            return value.into_iter().for_each(|value| self.document_pattern(pattern, value, stated));
        }
        if value.is_some_and(|value| self.is_misplaced(stated, value)) {
            return;
        }
        let present = value.filter(|&value| !is_absent(self.tree, value));
        let Some(annotation) = self.declared_type(stated, present) else { return };
        if is_constant || !self.allows_absence(annotation) {
            if let (Some(placeholder), None) = (value, present) {
                self.loosen(placeholder, stated);
            }
            self.replace(declarator, Node::Declarator { pattern, annotation: Some(annotation), value });
        } else if let Some(value) = present {
            // When such a variable is absent is better told by its assignments, so the type is only its first value's.
            self.wrap(value, |expression| Node::Cast { expression, annotation });
            self.wrap(value, |expression| Node::NonNull { expression });
        }
    }

    /// On a pattern the type is that of the whole value. Over one name, it is as often meant for the name.
    fn document_pattern(&mut self, pattern: NodeId, value: NodeId, stated: Span) {
        let (Node::ObjectPattern { members: parts } | Node::ArrayPattern { elements: parts }) = self.tree[pattern]
        else {
            return;
        };
        let annotation = self.plain_type(stated);
        let shows_parts = match (self.tree[pattern], self.tree[annotation]) {
            (Node::ObjectPattern { .. }, Node::Interface { .. })
            | (Node::ArrayPattern { .. }, Node::ArrayType { .. } | Node::TupleType { .. }) => true,
            (_, Node::TypeReference { .. } | Node::TypeofType { .. }) => self.tree.list(parts).len() > 1,
            _ => false,
        };
        if shows_parts {
            self.wrap(value, |expression| Node::Cast { expression, annotation });
        }
    }

    /// `@satisfies` checks a value, and leaves it its own type.
    fn satisfy(&mut self, value: NodeId, tags: &[Tag]) {
        if let Some(stated) = type_in(tags, TagKind::Satisfies).filter(|_| is_expression(self.tree[value])) {
            let annotation = self.plain_type(stated);
            self.wrap(value, |expression| Node::Satisfies { expression, annotation });
        }
    }

    fn document_callable(&mut self, mut value: NodeId, tags: &[Tag]) {
        while let Node::Assign { op: None, value: inner, .. } = self.tree[value] {
            value = inner;
        }
        match self.tree[value] {
            Node::Function { .. } => self.document_function(value, tags, false),
            Node::Class { .. } => self.document_class(value, tags),
            _ => {}
        }
    }

    /// The type of a variable or property. Its first value may be a placeholder, such as `null` or `{}`.
    fn declared_type(&mut self, stated: Span, value: Option<NodeId>) -> Option<NodeId> {
        let ty = self.plain_type(stated);
        let is_explicit_any = matches!(self.text[stated.start as usize..stated.end as usize].trim(), "any" | "*");
        if let Some(value) = value.filter(|&value| is_absent(self.tree, value) || self.is_empty_object(value)) {
            self.loosen(value, stated);
        }
        // Where the type cannot be used, `any` still keeps inference from taking a narrower one from the first value.
        (self.says_something(ty) || is_explicit_any || !value.is_some_and(|it| describes_itself(self.tree[it])))
            .then_some(ty)
    }

    fn document_class(&mut self, class: NodeId, tags: &[Tag]) {
        let Node::Class { name, type_params: List::EMPTY, heritage, members, flags } = self.tree[class] else { return };
        let type_params = self.type_params(tags);
        self.replace(class, Node::Class { name, type_params, heritage, members, flags });
        if let (Some(stated), Some(&parent)) = (type_in(tags, TagKind::Extends), self.tree.list(heritage).first())
            && let Node::Heritage { target, type_args: None, flags } = self.tree[parent]
            && let ty = self.plain_type(stated)
            && let Node::TypeReference { type_args, .. } = self.tree[ty]
        {
            self.replace(parent, Node::Heritage { target, type_args, flags });
        }
    }

    /// A cast asserts its type, as TypeScript's does, and so goes through `any`.
    fn cast(&mut self, expression: NodeId, tags: &[Tag]) {
        self.satisfy(expression, tags);
        let Some(stated) = type_in(tags, TagKind::Type) else { return };
        if self.text[stated.start as usize..stated.end as usize].trim() == "const" {
            return self.wrap(expression, |expression| Node::AsConst { expression });
        }
        let annotation = self.plain_type(stated);
        self.loosen(expression, stated);
        self.wrap(expression, |expression| Node::Cast { expression, annotation });
    }

    /// A definition belongs to the innermost function body around it, or else to the file, which exports it.
    fn declare_definitions(&mut self, docs: &[Doc], bodies: &[NodeId]) {
        let mut added: Vec<(NodeId, NodeId)> = Vec::new();
        let (mut ahead, mut open) = (bodies.iter().copied().peekable(), Vec::new());
        for doc in docs.iter().filter(|doc| !doc.definitions.is_empty()) {
            while let Some(body) = ahead.next_if(|&body| self.tree.span(body).start < doc.span.start) {
                open.push(body);
            }
            while open.pop_if(|body| !self.tree.span(*body).contains(doc.span)).is_some() {}
            let scope = open.last().copied().unwrap_or(self.tree.root);
            self.in_body = scope.is_in_body();
            for definition in &doc.definitions {
                added.extend(self.definition(definition, open.is_empty()).map(|statement| (scope, statement)));
            }
        }
        added.sort();
        for group in added.chunk_by(|first, second| first.0 == second.0) {
            let scope = group[0].0;
            let (Node::Program { body } | Node::Block { body }) = self.tree[scope] else { continue };
            let mut statements = self.tree.list(body).to_vec();
            statements.extend(group.iter().map(|&(_, statement)| statement));
            statements.sort_by_key(|&statement| self.tree.span(statement).start);
            self.in_body = scope.is_in_body();
            let body = self.list(&statements);
            self.replace(scope, if scope == self.tree.root { Node::Program { body } } else { Node::Block { body } });
        }
    }
}

/// Whether inference gets the whole type of a variable from this first value.
fn describes_itself(value: Node) -> bool {
    matches!(value, Node::Function { .. } | Node::Class { .. } | Node::New { .. } | Node::Object { .. })
}
