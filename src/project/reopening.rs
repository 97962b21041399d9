//! One file parsed again for an editor, and the program as that file sees it.
//!
//! Other files matter to it only by their outlines, so it can be answered for before its importers are checked, and
//! from a *draft*: a text that the project has not been given yet.

use rustc_hash::FxHashMap;

use super::graph::Graph;
use super::resolve::{Found, Lookup};
use super::source_file::SourceFile;
use super::vfs::{Input, Vfs};
use crate::check::Mode;
use crate::signature::{Dialect, Module, Program, Resolution, Site, Summary};
use crate::source::{FileId, Name};

pub struct Reopened<'g> {
    graph: &'g Graph,
    pub file: FileId,
    pub source: SourceFile,
    /// Where the imports of an untyped file lead. The graph follows none of them.
    own_links: FxHashMap<Name, Site>,
}

impl<'g> Reopened<'g> {
    /// None if nothing can be read of the file, or if its draft needs what only a call would load.
    pub fn new(graph: &'g Graph, vfs: &Vfs, file: FileId, draft: Option<&str>) -> Option<Self> {
        let known = &graph.files[file];
        let kept = known.source.as_deref()?;
        let content = draft.map_or_else(|| kept.content.clone(), |text| Input::Text(text.into()).into_content());
        let mut source = SourceFile::new(&graph.config, &known.path, content, kept.is_given);
        let mut own_links = FxHashMap::default();
        if module_of(&source).is_none() && graph.config.has_source_extension(&known.path) {
            source.read_as_typed(&graph.config, &known.path);
            own_links = loaded_imports(graph, vfs, &known.path, &source);
        } else if draft.is_some()
            && source.mentions.iter().any(|it| !known.links.by_specifier.contains_key(&it.specifier))
        {
            return None;
        }
        let module = module_of(&source)?;
        // The graph's indexes of globals hold handles into declarations.
        let is_indexed = module.is_library || module.dialect != Dialect::Flow;
        (draft.is_none() || (!is_indexed && is_ready_for(graph, file))).then_some(Self {
            graph,
            file,
            source,
            own_links,
        })
    }
}

fn module_of(source: &SourceFile) -> Option<&Module> {
    source.module().or(source.recovered.as_deref())
}

/// Whether what a file imports is in place, which a cancelled call may have left undone.
fn is_ready_for(graph: &Graph, file: FileId) -> bool {
    let awaits_summaries = graph.config.mode == Mode::Infer && graph.backlog.unchecked.contains(&file);
    graph.backlog.unread.iter().all(|&other| other == file) && !awaits_summaries
}

fn loaded_imports(graph: &Graph, vfs: &Vfs, path: &str, source: &SourceFile) -> FxHashMap<Name, Site> {
    let mut lookup = Lookup::new(&graph.config, vfs, &graph.resolver, path);
    lookup.is_common_js = source.is_common_js;
    let link = |specifier: Name| {
        let Found::File(target) = lookup.resolve(specifier.as_str()).found else { return None };
        let file = *graph.ids.get(target.as_str())?;
        let module = graph.files[file].module().filter(|module| !module.is_library)?;
        Some((specifier, Site { file, node: module.tree.root }))
    };
    source.mentions.iter().map(|mention| mention.specifier).filter_map(link).collect()
}

impl Program for Reopened<'_> {
    fn module(&self, file: FileId) -> &Module {
        module_of(&self.source).filter(|_| file == self.file).unwrap_or_else(|| self.graph.module(file))
    }

    fn resolve(&self, from: FileId, specifier: Name) -> Resolution {
        let own = self.own_links.get(&specifier).filter(|_| from == self.file);
        match own.map_or_else(|| self.graph.resolve(from, specifier), |&site| Resolution::Module(site)) {
            // A cycle of imports leads back to the draft, whose root is not the old text's.
            Resolution::Module(Site { file, node })
                if file == self.file && self.graph.files[file].module().is_some_and(|old| old.tree.root == node) =>
            {
                Resolution::Module(Site { file, node: self.module(file).tree.root })
            }
            other => other,
        }
    }

    fn globals(&self, name: Name) -> &[Site] {
        self.graph.globals(name)
    }

    fn is_surveyed(&self, file: FileId) -> bool {
        self.graph.is_surveyed(file)
    }

    fn summary(&self, from: FileId, file: FileId) -> Option<&Summary> {
        self.graph.summary(from, file)
    }

    fn has_naming(&self, naming: crate::signature::Naming) -> bool {
        self.graph.has_naming(naming)
    }

    fn typescript_globals(&self, name: Name) -> &[Site] {
        self.graph.typescript_globals(name)
    }

    fn module_blocks(&self, module: Site) -> &[Site] {
        self.graph.module_blocks(module)
    }
}
