//! One look at every node of a file, for its exports, its functions' statics and the modules that it mentions.

use rustc_hash::FxHashMap;

use super::read_exports::read_exports;
use super::{Dialect, Exports};
use crate::bind::{Bindings, SymbolKind};
use crate::diagnostic::Diagnostic;
use crate::source::{Name, names};
use crate::syntax::{List, Node, NodeId, Tree};

/// The methods of `jest` whose first argument is a specifier.
const JEST_METHODS: [&str; 9] = [
    "createMockFromModule",
    "deepUnmock",
    "doMock",
    "dontMock",
    "mock",
    "requireActual",
    "requireMock",
    "setMock",
    "unmock",
];

/// A module that a file mentions anywhere, and what the file takes from it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mention {
    pub specifier: Name,
    pub names: Vec<Name>,
    /// The module is used as one value, as by `require` and `import * as`.
    pub takes_all: bool,
}

#[derive(Debug, Default)]
pub struct Survey {
    pub exports: FxHashMap<NodeId, Exports>,
    pub statics: FxHashMap<NodeId, Vec<(Name, NodeId)>>,
    /// Each specifier once.
    pub mentions: Vec<Mention>,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn survey(tree: &Tree, bindings: &Bindings, dialect: Dialect, jest_integration: bool) -> Survey {
    let mut survey = Survey::default();
    let mut positions = FxHashMap::default();
    let mut pending = vec![tree.root];
    while let Some(node) = pending.pop() {
        match tree[node] {
            Node::Identifier { .. } | Node::Binding { .. } | Node::PropertyName { .. } => continue,
            Node::Program { .. } | Node::Namespace { .. } => {
                survey.exports.insert(node, read_exports(tree, bindings, dialect, node, &mut survey.diagnostics));
            }
            Node::ExpressionStatement { expression } => {
                if let Some((function, key)) = static_assigned(tree, bindings, node, expression) {
                    survey.statics.entry(function).or_default().push((key, expression));
                }
            }
            _ => {
                if let Some(specifier) = specifier_of(tree, node, jest_integration) {
                    let position = *positions.entry(specifier).or_insert_with(|| {
                        survey.mentions.push(Mention { specifier, names: Vec::new(), takes_all: false });
                        survey.mentions.len() - 1
                    });
                    note_uses(tree, node, &mut survey.mentions[position]);
                }
            }
        }
        let first_child = pending.len();
        tree.for_each_child(node, |child| pending.push(child));
        pending[first_child..].reverse();
    }
    survey
}

/// The module that this very node refers to.
pub fn specifier_of(tree: &Tree, node: NodeId, jest_integration: bool) -> Option<Name> {
    let first = |list: List| tree.list(list).first().copied();
    let is_called = |node: NodeId, text: &str| matches!(tree[node], Node::Identifier { name } if name.as_str() == text);
    let literal = match tree[node] {
        Node::Import { source, .. } | Node::ExportAll { source, .. } => source,
        Node::ExportList { source, .. } => source?,
        Node::ImportCall { specifier, .. } | Node::ImportType { specifier } => specifier,
        Node::TypeReference { name, type_args: Some(arguments) } if is_called(name, "$Exports") => {
            let Node::TypeArguments { items } = tree[arguments] else { return None };
            first(items)?
        }
        Node::Call { callee, args, .. } => match tree[callee] {
            Node::Identifier { name: names::REQUIRE } => first(args)?,
            Node::Member { object, property, .. }
                if jest_integration
                    && is_called(object, "jest")
                    && JEST_METHODS.contains(&tree.name(property)?.as_str()) =>
            {
                first(args)?
            }
            _ => return None,
        },
        _ => return None,
    };
    match tree[literal] {
        Node::String { value } => Some(value),
        Node::Template { texts, parts } if parts.is_empty() => tree.name(first(texts)?),
        _ => None,
    }
}

fn note_uses(tree: &Tree, node: NodeId, mention: &mut Mention) {
    match tree[node] {
        Node::Import { specifiers, .. } | Node::ExportList { specifiers, .. } => {
            for &specifier in tree.list(specifiers) {
                let name = match tree[specifier] {
                    Node::ImportSpecifier { imported, .. } => imported.and_then(|imported| tree.name(imported)),
                    Node::ExportSpecifier { local, .. } => tree.name(local),
                    _ => None,
                };
                mention.names.extend(name);
                mention.takes_all |= name.is_none();
            }
        }
        // It passes exports on without looking at them.
        Node::ExportAll { exported: None, .. } => {}
        _ => mention.takes_all = true,
    }
}

/// For `name.key = value` in the block that declares the function `name`: its first `Binding`, and the key.
fn static_assigned(tree: &Tree, bindings: &Bindings, statement: NodeId, assign: NodeId) -> Option<(NodeId, Name)> {
    let Node::Assign { op: None, target, .. } = tree[assign] else { return None };
    let Node::Member { object, property, .. } = tree[target] else { return None };
    let (Node::Identifier { .. }, Node::PropertyName { name: key }) = (tree[object], tree[property]) else {
        return None;
    };
    let symbol = bindings.symbol(bindings.symbol_of(object)?);
    let binding = *symbol.declarations.first()?;
    let owner = bindings.parent(binding)?;
    let declaration = match (symbol.kind, tree[owner]) {
        (SymbolKind::Function, _) => owner,
        (SymbolKind::Const, Node::Declarator { annotation: None, value: Some(value), .. })
            if matches!(tree[value], Node::Function { .. }) =>
        {
            bindings.parent(owner)?
        }
        _ => return None,
    };
    let mut block = bindings.parent(declaration)?;
    if matches!(tree[block], Node::ExportDeclaration { .. } | Node::ExportDefault { .. }) {
        block = bindings.parent(block)?;
    }
    (bindings.parent(statement) == Some(block)).then_some((binding, key))
}
