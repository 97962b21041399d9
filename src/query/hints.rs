//! The inferred types of variables, parameters and results, for showing where their annotations would stand.

use super::{View, nodes_where};
use crate::source::{Position, Span, names};
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Detail, Kind, Type, local};

pub struct Hint {
    pub position: Position,
    pub ty: String,
}

impl View<'_, '_> {
    pub fn hints(&mut self, range: Span) -> Vec<Hint> {
        let mut hints = Vec::new();
        for node in nodes_where(self.tree, |span| span.start <= range.end && range.start <= span.end) {
            let Some((offset, ty)) = self.inferred_at(node).filter(|&(at, _)| range.contains(Span::new(at, at))) else {
                continue;
            };
            let ty = self.presentable(ty);
            if let Some(location) = self.locate(Span::new(offset, offset)).filter(|_| !ty.is_any()) {
                hints.push(Hint { position: location.start, ty: self.show(ty, Detail::Brief) });
            }
        }
        hints.sort_by_key(|hint| hint.position);
        hints
    }

    fn inferred_at(&mut self, node: NodeId) -> Option<(u32, Type)> {
        let binding = match self.tree[node] {
            Node::Declarator { pattern, annotation: None, value } if !value.is_some_and(|it| self.is_evident(it)) => {
                pattern
            }
            Node::Param { pattern, annotation: None, .. } => pattern?,
            Node::Function { signature, body: Some(body), flags, .. } => {
                return self.inferred_result(node, signature, body).filter(|_| !flags.contains(Flags::COMPONENT));
            }
            _ => return None,
        };
        let symbol = self.checker.module.bindings.symbol_of(binding)?;
        Some((self.tree.span(binding).end, self.checker.type_of_symbol(symbol)))
    }

    /// Whether an initialiser says what its type is.
    fn is_evident(&self, value: NodeId) -> bool {
        self.checker.required_specifier(self.checker.file, value).is_some()
            || self.checker.shows_its_type(value)
            || matches!(self.tree[value], Node::Class { .. } | Node::Cast { .. })
    }

    fn inferred_result(&mut self, function: NodeId, signature: NodeId, body: NodeId) -> Option<(u32, Type)> {
        let tree = self.tree;
        let Node::Signature { returns: None, params, .. } = tree[signature] else { return None };
        if matches!(self.parent_node(function), Node::Method { key, flags, .. }
            if flags.contains(Flags::SETTER) || tree.name(key) == Some(names::CONSTRUCTOR))
        {
            return None;
        }
        // An arrow's lone parameter may have no parentheses, and then its result has no place.
        let start = tree.list(params).last().map_or(tree.span(function).start, |&last| tree.span(last).end);
        let head = self.source_of(Span::new(start, tree.span(body).start));
        let close = head.split("=>").next()?.rfind(')')?;
        let ty = self.checker.function_type(local(function));
        let ty = self.checker.with_inferred_parts(ty);
        let Kind::Function(function) = self.checker.kind(ty) else { return None };
        let result = self.checker.observed_type(function.returns);
        Some((start + close as u32 + 1, self.checker.widen(result)))
    }
}
