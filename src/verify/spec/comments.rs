//! Finds a file's specifications, and the declarations that they stand before.

use rustc_hash::FxHashMap;

use super::lexer::Parser;
use super::parser::Item;
use super::{Attached, Definition, Formula, Qualifier, TypeSyntax};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Name, Span};
use crate::syntax::{Node, NodeId, Tree};

const PRELUDE: &str = include_str!("../../../declarations/verify/prelude.spec");

pub fn is_in_prelude(name: &str) -> bool {
    let words = |line: &'static str| line.trim_start_matches("type ").split([' ', '<']);
    PRELUDE.lines().any(|line| words(line).next() == Some(name))
}

#[derive(Default)]
pub struct Specifications {
    pub aliases: FxHashMap<Name, Definition<TypeSyntax>>,
    pub predicates: FxHashMap<Name, Definition<Formula>>,
    pub qualifiers: Vec<Qualifier>,
    /// By the node of a function, declarator, member, class or interface.
    attached: FxHashMap<NodeId, Vec<Attached>>,
    /// The prelude's values, which describe no declaration.
    pub values: FxHashMap<Name, Vec<TypeSyntax>>,
    pub faults: Vec<Diagnostic>,
}

impl Specifications {
    pub fn read(text: &str, tree: &Tree) -> Self {
        let mut specifications = Self::default();
        let mut waiting = FxHashMap::<u32, Vec<(Attached, Span)>>::default();
        for (index, comment) in tree.comments.iter().enumerate() {
            let Span { start, end } = comment.span;
            let Some(body) = text.get(start as usize..end as usize).and_then(|it| it.strip_prefix("/*@")) else {
                continue;
            };
            if is_pragma(body) {
                continue;
            }
            if let Some(attached) = specifications.add(text, Span::new(start + 3, (end - 2).max(start + 3))) {
                let following = tree.comments[index + 1..].iter().map(|comment| comment.span);
                waiting.entry(next_code(text, end, following)).or_default().push((attached, comment.span));
            }
        }
        if !waiting.is_empty() {
            specifications.attach(tree, tree.root, &mut waiting);
        }
        // What is left of a file without its bodies is never reported.
        let message = "This specification must stand before a function, a variable, a class or a member.";
        let strays = waiting.into_values().flatten().map(|(_, span)| Diagnostic::new(Code::Parse, span, message));
        specifications.faults.extend(strays);
        specifications
    }

    /// Each item of the prelude starts a line, and goes on over indented lines.
    pub fn prelude() -> Self {
        let mut prelude = Self::default();
        let starts = PRELUDE.match_indices('\n').map(|(at, _)| at + 1);
        let starts: Vec<_> =
            starts.filter(|&at| PRELUDE[at..].starts_with(|it: char| it.is_alphabetic() || it == '@')).collect();
        for (index, &start) in starts.iter().enumerate() {
            let end = starts.get(index + 1).copied().unwrap_or(PRELUDE.len());
            if let Some(Attached::Declaration { name, ty, .. }) =
                prelude.add(PRELUDE, Span::new(start as u32, end as u32))
            {
                prelude.values.entry(name).or_default().push(ty);
            }
        }
        prelude
    }

    pub fn of(&self, node: NodeId) -> &[Attached] {
        self.attached.get(&node).map_or(&[], |list| list)
    }

    fn add(&mut self, text: &str, range: Span) -> Option<Attached> {
        match Parser::new(text, range).and_then(|mut parser| parser.item()) {
            Ok(Item::Attached(attached)) => return Some(attached),
            Ok(Item::Alias(name, alias)) => _ = self.aliases.insert(name, alias),
            Ok(Item::Predicate(name, predicate)) => _ = self.predicates.insert(name, predicate),
            Ok(Item::Qualifier(qualifier)) => self.qualifiers.push(qualifier),
            Ok(Item::Hint) => {}
            Err(fault) => self.faults.push(fault),
        }
        None
    }

    fn attach(&mut self, tree: &Tree, node: NodeId, waiting: &mut FxHashMap<u32, Vec<(Attached, Span)>>) {
        let start = tree.span(node).start;
        if waiting.contains_key(&start)
            && let Some((target, name)) = described(tree, node)
        {
            for (attached, span) in waiting.remove(&start).unwrap_or_default() {
                let is_class = matches!(tree[target], Node::Class { .. } | Node::Interface { .. });
                let message = match (&attached, name) {
                    (Attached::Declaration { .. }, _) if is_class => {
                        "Specify the members of a class one by one.".into()
                    }
                    (Attached::Declaration { name: given, .. }, Some(name))
                        if *given != name && (given.as_str(), name.as_str()) != ("new", "constructor") =>
                    {
                        format!("This specification is for `{given}`, but it stands before `{name}`.")
                    }
                    (Attached::Invariant(..) | Attached::Heritage(_), _) if !is_class => {
                        "This specification must stand before a class or an interface.".into()
                    }
                    _ => String::new(),
                };
                if !message.is_empty() {
                    self.faults.push(Diagnostic::new(Code::InvalidSpecification, span, message));
                }
                self.attached.entry(target).or_default().push(attached);
            }
        }
        tree.for_each_child(node, |child| self.attach(tree, child, waiting));
    }
}

/// Such as `/*@flow*/` and `/*@__PURE__*/`.
fn is_pragma(body: &str) -> bool {
    ["flow", "noflow", "verify", "jsx", "ts-", "__", "license", "preserve", "cc_on"]
        .iter()
        .any(|it| body.starts_with(it))
        && !body.contains("::")
}

fn next_code(text: &str, mut offset: u32, mut comments: impl Iterator<Item = Span>) -> u32 {
    loop {
        offset = (text.len() - text[offset as usize..].trim_start().len()) as u32;
        match comments.next() {
            Some(comment) if comment.start == offset => offset = comment.end,
            _ => return offset,
        }
    }
}

/// The node that a specification before this one describes, and its name.
fn described(tree: &Tree, node: NodeId) -> Option<(NodeId, Option<Name>)> {
    match tree[node] {
        Node::ExportDeclaration { declaration: inner } | Node::ExportDefault { value: inner, .. } => {
            described(tree, inner)
        }
        Node::Variables { declarators, .. } => described(tree, *tree.list(declarators).first()?),
        Node::Declarator { pattern, .. } => Some((node, Some(tree.name(pattern)?))),
        Node::Field { key, .. } => Some((node, tree.name(key))),
        Node::Method { key, function, .. } => Some((function, tree.name(key))),
        Node::Function { name, .. } | Node::Class { name, .. } | Node::Interface { name, .. } => {
            Some((node, name.and_then(|name| tree.name(name))))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_prelude_parses() {
        assert_eq!(super::Specifications::prelude().faults, []);
    }
}
