//! Declaration merging. A *scope* is a `Program` or a `Namespace`, and its *blocks* are all the scopes, in any file,
//! whose declarations merge with its own. Every block of a scope gives the same list, so a merged declaration is known
//! by the same site wherever it is named.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::signature::{Export, Site};
use crate::solve::{Host, Solver};
use crate::source::Name;
use crate::syntax::Node;

pub(super) type Sites = SmallVec<[Site; 2]>;

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// Every declaration that is merged with a `Binding`, itself included.
    pub fn typescript_bindings(&self, binding: Site) -> Sites {
        let own = || Sites::from_slice(&[binding]);
        let (Some(name), Some(scope)) = (self.tree_of(binding.file).name(binding.node), self.scope_of(binding)) else {
            return own();
        };
        let merged = if self.is_global_scope(scope) {
            let standard = self.program.typescript_globals(name);
            Sites::from_slice(if standard.contains(&binding) { standard } else { self.program.globals(name) })
        } else {
            self.declared_in_blocks(&self.blocks_of(scope), name)
        };
        let candidates = [merged, self.declared_in(scope, name)];
        candidates.into_iter().find(|sites| sites.contains(&binding)).unwrap_or_else(own)
    }

    /// The scope around a node. A namespace's name stands outside it.
    pub(super) fn scope_of(&self, site: Site) -> Option<Site> {
        let module = self.module_of(site.file);
        let node = module.bindings.ancestors(site.node).find(|&node| match module.tree[node] {
            Node::Namespace { name, .. } => name != Some(site.node),
            other => matches!(other, Node::Program { .. }),
        })?;
        Some(Site { node, ..site })
    }

    /// `declare global`, or the top of a file that is no module.
    pub(super) fn is_global_scope(&self, scope: Site) -> bool {
        match self.node_at(scope) {
            Node::Namespace { name, .. } => name.is_none(),
            _ => self.module_of(scope.file).is_library,
        }
    }

    /// The `Binding` of a namespace, which a module lacks.
    pub(super) fn namespace_binding(&self, scope: Site) -> Option<Site> {
        let Node::Namespace { name: Some(node), .. } = self.node_at(scope) else { return None };
        let binding = Site { node, ..scope };
        matches!(self.node_at(binding), Node::Binding { .. }).then_some(binding)
    }

    pub(super) fn module_parts(&self, module: Site) -> Sites {
        match self.program.module_blocks(module) {
            [] => Sites::from_slice(&[module]),
            blocks => blocks.into(),
        }
    }

    /// What augments a module with `export = name` augments the namespace of that name.
    pub(super) fn blocks_of(&self, scope: Site) -> Sites {
        let Some(binding) = self.namespace_binding(scope) else {
            let mut blocks = Sites::new();
            for part in self.module_parts(scope) {
                match self.assigned_name(part) {
                    Some(name) => blocks.extend(self.namespaces_among(&self.declared_in(part, name))),
                    None => blocks.push(part),
                }
            }
            return blocks;
        };
        let name = self.tree_of(scope.file).name(binding.node);
        match self.scope_of(binding).filter(|&outer| self.assigned_name(outer) == name) {
            Some(module) => self.blocks_of(module),
            None => self.namespaces_among(&self.typescript_bindings(binding)),
        }
    }

    /// The name in a module's `export = name`.
    fn assigned_name(&self, module: Site) -> Option<Name> {
        let Export::Expression(node) = self.exports_of(module)?.common_js.as_ref()?.whole? else { return None };
        self.tree_of(module.file).name(node)
    }

    fn namespaces_among(&self, bindings: &[Site]) -> Sites {
        let declarations = bindings.iter().filter_map(|&binding| self.parent_of(binding));
        declarations.filter(|&it| matches!(self.node_at(it), Node::Namespace { .. })).collect()
    }

    /// The `Binding`s of a name in one scope, whatever they mean.
    pub(super) fn declared_in(&self, scope: Site, name: Name) -> Sites {
        let bindings = &self.module_of(scope.file).bindings;
        let symbols = [
            bindings.value_in(scope.node, name),
            bindings.type_in(scope.node, name),
            bindings.namespace_in(scope.node, name),
        ];
        let mut sites = Sites::new();
        for (at, &symbol) in symbols.iter().enumerate() {
            if let Some(id) = symbol.filter(|_| !symbols[..at].contains(&symbol)) {
                sites.extend(bindings.symbol(id).declarations.iter().map(|&node| Site { node, ..scope }));
            }
        }
        sites
    }

    /// What a block imports is its own.
    pub(super) fn declared_in_blocks(&self, blocks: &[Site], name: Name) -> Sites {
        let (declared, mut seen) =
            (blocks.iter().flat_map(|&block| self.declared_in(block, name)), FxHashSet::default());
        let mut sites: Sites = declared.filter(|&binding| !self.is_import(binding)).collect();
        if sites.len() > 1 {
            sites.retain(|binding| seen.insert(*binding));
        }
        sites
    }

    pub(super) fn is_import(&self, binding: Site) -> bool {
        let declaration = self.parent_of(binding).map(|it| self.node_at(it));
        matches!(declaration, Some(Node::ImportSpecifier { .. } | Node::ImportAlias { .. }))
    }
}
