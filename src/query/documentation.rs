//! What a declaration says of itself: its kind, and the doc comment before it.

use super::View;
use crate::bind::SymbolKind;
use crate::signature::Site;
use crate::syntax::{Flags, Node};

impl View<'_, '_> {
    /// The kind of what a name declares, in the words of the public interface.
    pub(super) fn kind_of_declaration(&self, name: Site) -> &'static str {
        let module = self.checker.module_of(name.file);
        if let Some(symbol) = module.bindings.symbol_of(name.node) {
            return kind_of_symbol(module.bindings.symbol(symbol).kind);
        }
        match self.checker.parent_of(name).map(|member| self.checker.node_at(member)) {
            Some(Node::Method { flags, .. }) if !flags.intersects(Flags::GETTER | Flags::SETTER) => "method",
            Some(Node::EnumMember { .. }) => "enum-member",
            Some(Node::Param { key: None, .. }) => "parameter",
            _ if matches!(module.tree[name.node], Node::PropertyName { .. } | Node::PrivateName { .. }) => "property",
            _ => "variable",
        }
    }

    /// The `/** … */` before the declaration of a name. Trees keep no comments, so it is read from the text.
    pub(super) fn documentation_of(&self, name: Site) -> Option<String> {
        let module = self.checker.module_of(name.file);
        let text = self.sources.text(self.checker.real_file(name.file))?;
        let mut node = name.node;
        loop {
            if let Some(comment) = doc_comment_ending(text.get(..module.tree.span(node).start as usize)?) {
                return Some(comment);
            }
            let parent = module.bindings.parent(node)?;
            let goes_on = match module.tree[parent] {
                Node::Variables { declarators, .. } => module.tree.list(declarators).first() == Some(&node),
                Node::Declarator { .. }
                | Node::ExportDeclaration { .. }
                | Node::ExportDefault { .. }
                | Node::Assign { .. }
                | Node::ExpressionStatement { .. } => true,
                Node::Method { function, .. } => function == node || node == name.node,
                Node::Program { .. } | Node::ObjectPattern { .. } | Node::ArrayPattern { .. } => false,
                _ => node == name.node,
            };
            node = goes_on.then_some(parent)?;
        }
    }
}

pub(super) fn kind_of_symbol(kind: SymbolKind) -> &'static str {
    match kind {
        SymbolKind::Var | SymbolKind::Let | SymbolKind::Import => "variable",
        SymbolKind::Const => "constant",
        SymbolKind::Param | SymbolKind::CatchParam => "parameter",
        SymbolKind::Function => "function",
        SymbolKind::Class => "class",
        SymbolKind::Enum => "enum",
        SymbolKind::Namespace => "module",
        SymbolKind::Interface => "interface",
        SymbolKind::TypeImport | SymbolKind::Alias | SymbolKind::Opaque | SymbolKind::TypeParam => "type",
    }
}

/// The words of the doc comment that a text ends with, leaving aside line comments and white space.
fn doc_comment_ending(text: &str) -> Option<String> {
    let starts_line = text[text.trim_end().len()..].contains('\n');
    let mut text = text.trim_end();
    while starts_line
        && let Some((above, line)) = text.rsplit_once('\n')
        && line.trim_start().starts_with("//")
    {
        text = above.trim_end();
    }
    let open = text.strip_suffix("*/")?;
    // A comment cannot hold `*/`, but it may hold `/*`, as a glob does.
    let after_previous = &open[open.rfind("*/").map_or(0, |end| end + 2)..];
    let starts_comment = |&(at, _): &(usize, &str)| {
        after_previous[..at].chars().next_back().is_none_or(|before| before.is_whitespace() || "({,;".contains(before))
    };
    let (start, _) = after_previous.match_indices("/*").find(starts_comment)?;
    let lines = after_previous[start..].strip_prefix("/**")?.lines().map(|line| {
        let line = line.trim();
        line.strip_prefix('*').map_or(line, |rest| rest.strip_prefix(' ').unwrap_or(rest))
    });
    let lines: Vec<_> = lines.collect();
    // A file's header is not about the declaration that happens to come first.
    let is_header = lines.iter().any(|line| line.starts_with("@flow") || line.starts_with("@noflow"));
    Some(lines.join("\n").trim().to_owned()).filter(|words| !words.is_empty() && !is_header)
}
