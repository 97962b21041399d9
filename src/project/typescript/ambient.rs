//! What TypeScript's declarations add to every file: globals, declared modules and augmentations.

use std::sync::OnceLock;

use parking_lot::RwLock;
use rustc_hash::FxHashMap;

use crate::bind::SymbolKind;
use crate::check::Mode;
use crate::project::graph::Graph;
use crate::signature::{Module, Program, Site};
use crate::source::{FileId, Name};
use crate::syntax::{Node, NodeId};

/// What one file adds.
#[derive(Default)]
pub struct Contribution {
    /// `Binding`s.
    pub globals: Vec<(Name, NodeId)>,
    /// `declare module` blocks.
    pub modules: Vec<(Name, NodeId)>,
}

impl Contribution {
    pub fn of(module: &Module) -> Self {
        let mut contribution = Self::default();
        if module.is_library {
            contribution.add_globals(module, module.tree.root);
        }
        contribution.add_blocks(module, module.tree.root);
        contribution
    }

    pub fn is_empty(&self) -> bool {
        self.globals.is_empty() && self.modules.is_empty()
    }

    fn add_blocks(&mut self, module: &Module, scope: NodeId) {
        let tree = &module.tree;
        let (Node::Program { body } | Node::Namespace { body, .. }) = tree[scope] else { return };
        for &node in tree.list(body) {
            match tree[node] {
                Node::Namespace { name: None, .. } => self.add_globals(module, node),
                Node::Namespace { name: Some(name), .. } if let Node::String { value } = tree[name] => {
                    self.modules.push((value, node));
                    self.add_blocks(module, node);
                }
                _ => {}
            }
        }
    }

    fn add_globals(&mut self, Module { bindings, .. }: &Module, scope: NodeId) {
        let symbols = bindings.declared_by(scope).iter().map(|&id| bindings.symbol(id));
        for symbol in symbols.filter(|symbol| symbol.kind != SymbolKind::TypeImport) {
            self.globals.extend(symbol.declarations.iter().map(|&node| (symbol.name, node)));
        }
    }
}

/// Lists of sites that are worked out when first asked for, and then lent out for as long as the cache lives.
#[derive(Default)]
struct Cache {
    positions: RwLock<FxHashMap<Name, usize>>,
    lists: boxcar::Vec<Box<[Site]>>,
}

impl Cache {
    fn get(&self, name: Name, find: impl FnOnce() -> Vec<Site>) -> &[Site] {
        let known = self.positions.read().get(&name).copied();
        let position = known.unwrap_or_else(|| {
            let position = self.lists.push(find().into());
            *self.positions.write().entry(name).or_insert(position)
        });
        &self.lists[position]
    }
}

#[derive(Default)]
pub struct Ambient {
    globals: FxHashMap<Name, Vec<Site>>,
    modules: FxHashMap<Name, Vec<Site>>,
    /// For an augmented file and each block that augments it, all of them.
    augmented: FxHashMap<Site, Vec<Site>>,
    /// The longest first.
    patterns: OnceLock<Vec<Name>>,
    merged_globals: Cache,
    merged_modules: Cache,
    standard_globals: Cache,
}

impl Ambient {
    /// Of globals, or else of declared modules.
    pub fn names(&self, of_globals: bool) -> impl Iterator<Item = Name> {
        if of_globals { &self.globals } else { &self.modules }.keys().copied()
    }

    pub fn new(graph: &Graph, contributors: &[FileId]) -> Self {
        let mut ambient = Self::default();
        let mut augmentations = FxHashMap::<Site, Vec<Site>>::default();
        for &file in contributors {
            let module = graph.module(file);
            let contribution = Contribution::of(module);
            for (name, node) in contribution.globals {
                ambient.globals.entry(name).or_default().push(Site { file, node });
            }
            for (name, node) in contribution.modules {
                let blocks = match graph.linked_module(file, name).filter(|_| !module.is_library) {
                    Some(target) => augmentations.entry(target).or_insert_with(|| vec![target]),
                    None => ambient.modules.entry(name).or_default(),
                };
                blocks.push(Site { file, node });
            }
        }
        for blocks in augmentations.into_values() {
            ambient.augmented.extend(blocks.iter().map(|&block| (block, blocks.clone())));
        }
        ambient
    }
}

impl Graph {
    /// In Flow mode a name that Flow's libraries declare is theirs alone. In infer mode the environments replace
    /// the built-in host's names, and a project's or package's declarations merge with all others.
    pub fn merged_globals(&self, name: Name) -> &[Site] {
        let (Some(libraries), Some(ambient)) = (&self.libraries, &self.ambient) else { return &[] };
        let declared = libraries.globals.get(&name).map_or(&[][..], |sites| sites);
        let is_flow = self.config.mode == Mode::Flow;
        let is_settled = declared.first().is_some_and(|site| !self.yields_to_environments(site.file, name));
        if is_settled && (is_flow || !ambient.globals.contains_key(&name)) {
            return declared;
        }
        ambient.merged_globals.get(name, || {
            let added = ambient.globals.get(&name).into_iter().flatten().copied();
            if is_settled {
                return declared.iter().copied().chain(added).collect();
            }
            // The checker probes for Flow's own names, all with a `$`, and that must not start a scan.
            let is_probe = is_flow && name.as_str().contains('$');
            let mut sites = if is_probe { Vec::new() } else { self.environments.globals(name) };
            // Node's overloads of the timers take all that the browser's do, and give more.
            if sites.iter().all(|&binding| self.declares_function(binding)) {
                sites.sort_by_key(|site| self.environments.is_from_first_package(site.file, name));
            }
            sites.extend(added);
            if !sites.iter().any(|&binding| self.declares_value(binding)) {
                sites.extend(declared);
            }
            sites
        })
    }

    fn declaration_of(&self, binding: Site) -> Node {
        let module = self.module(binding.file);
        module.bindings.parent(binding.node).map_or(Node::Invalid, |node| module.tree[node])
    }

    fn declares_function(&self, binding: Site) -> bool {
        matches!(self.declaration_of(binding), Node::Function { .. } | Node::Namespace { .. })
    }

    fn declares_value(&self, binding: Site) -> bool {
        !matches!(self.declaration_of(binding), Node::Interface { .. } | Node::TypeAlias { .. })
    }

    pub fn standard_globals(&self, name: Name) -> &[Site] {
        let Some(ambient) = &self.ambient else { return &[] };
        ambient.standard_globals.get(name, || self.environments.standard_globals(name))
    }

    /// The `declare module` blocks of exactly this name.
    pub fn declared_blocks(&self, name: Name) -> &[Site] {
        let Some(ambient) = &self.ambient else { return &[] };
        ambient.merged_modules.get(name, || {
            let mut blocks = self.environments.blocks(name);
            blocks.extend(ambient.modules.get(&name).into_iter().flatten());
            blocks
        })
    }

    /// The `declare module` of this name, or else of the pattern that matches most of it.
    pub fn declared_module(&self, specifier: Name) -> Option<Site> {
        let ambient = self.ambient.as_ref()?;
        if let Some(&block) = self.declared_blocks(specifier).first() {
            return Some(block);
        }
        let patterns = ambient.patterns.get_or_init(|| {
            let mut patterns = self.environments.patterns();
            patterns.extend(ambient.modules.keys().filter(|name| name.as_str().contains('*')));
            patterns
                .sort_by_key(|name| std::cmp::Reverse((name.as_str().find('*'), name.as_str().len(), name.as_str())));
            patterns
        });
        let matches = |pattern: &&Name| {
            let (before, after) = pattern.as_str().split_once('*').unwrap_or_default();
            specifier.as_str().strip_prefix(before).is_some_and(|rest| rest.ends_with(after))
        };
        self.declared_blocks(*patterns.iter().find(matches)?).first().copied()
    }

    pub fn merged_blocks(&self, module: Site) -> &[Site] {
        if let Some(blocks) = self.ambient.as_ref().and_then(|ambient| ambient.augmented.get(&module)) {
            return blocks;
        }
        let tree = &self.module(module.file).tree;
        let Node::Namespace { name: Some(name), .. } = tree[module.node] else { return &[] };
        let Node::String { value } = tree[name] else { return &[] };
        Some(self.declared_blocks(value)).filter(|blocks| blocks.contains(&module)).unwrap_or_default()
    }
}
