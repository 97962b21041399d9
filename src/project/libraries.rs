//! The global names and the modules that libraries declare.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::bind::SymbolKind;
use crate::diagnostic::{Code, Diagnostic, Related};
use crate::signature::{Module, Site};
use crate::source::{FileId, Name};
use crate::syntax::{Node, NodeId};

#[derive(Default)]
pub struct Libraries {
    pub globals: FxHashMap<Name, SmallVec<[Site; 2]>>,
    pub modules: FxHashMap<Name, Site>,
    /// For each of the project's libraries, where it overrides another of them.
    pub overrides: FxHashMap<FileId, Vec<Diagnostic>>,
}

/// Names of one kind override each other. Interfaces and namespaces merge instead.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Value,
    Type,
    Module,
}

impl Libraries {
    /// The library that takes precedence comes first.
    pub fn new<'m>(libraries: impl Iterator<Item = (FileId, &'m Module)>) -> Self {
        let mut index = Self::default();
        let mut winners = FxHashMap::<_, (FileId, &Module, NodeId)>::default();
        for (file, module) in libraries {
            for (name, kind, node) in index.add(file, module).into_iter().filter(|_| !module.is_builtin) {
                let (winner, winning_module, winning_node) =
                    *winners.entry((name, kind)).or_insert((file, module, node));
                if winner != file {
                    let message = format!("This declaration of `{name}` overrides one in another library.");
                    let mut fault =
                        Diagnostic::new(Code::LibdefOverride, winning_module.tree.span(winning_node), message);
                    let message = "The declaration that it overrides.".into();
                    fault.related.push(Related { file: Some(file), span: module.tree.span(node), message });
                    index.overrides.entry(winner).or_default().push(fault);
                }
            }
        }
        index
    }

    /// Returns the names that may override, or be overridden.
    fn add(&mut self, file: FileId, Module { tree, bindings, .. }: &Module) -> Vec<(Name, Kind, NodeId)> {
        let mut exclusive = Vec::new();
        for symbol in bindings.symbols_in(tree.root).into_iter().map(|id| bindings.symbol(id)) {
            let kind = match symbol.kind {
                SymbolKind::Import | SymbolKind::TypeImport => continue,
                SymbolKind::Interface | SymbolKind::Namespace => None,
                SymbolKind::Alias | SymbolKind::Opaque => Some(Kind::Type),
                _ => Some(Kind::Value),
            };
            self.globals
                .entry(symbol.name)
                .or_default()
                .extend(symbol.declarations.iter().map(|&node| Site { file, node }));
            exclusive.extend(kind.zip(symbol.declarations.first()).map(|(kind, &node)| (symbol.name, kind, node)));
        }
        let Node::Program { body } = tree[tree.root] else { return exclusive };
        for &node in tree.list(body).iter().rev() {
            if let Node::Namespace { name: Some(name), .. } = tree[node]
                && let Node::String { value } = tree[name]
            {
                self.modules.entry(value).or_insert(Site { file, node });
                exclusive.push((value, Kind::Module, name));
            }
        }
        exclusive
    }
}
