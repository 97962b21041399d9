//! The graph as the checker sees it: which module a specifier means, and which declarations a global has.

use super::builtins::{self, GENERATED};
use super::config::Environment;
use super::graph::{Graph, Role};
use super::resolve::{Found, is_node_builtin};
use super::typescript::is_piece;
use crate::check::Mode;
use crate::signature::{Module, Naming, Program, Resolution, Site, Summary};
use crate::source::{FileId, Name};

impl Graph {
    /// The typed file that a specifier leads to.
    pub fn linked_module(&self, from: FileId, specifier: Name) -> Option<Site> {
        let Found::File(file) = self.files.get(from)?.links.by_specifier.get(&specifier)?.found else { return None };
        let module = self.files[file].module().filter(|module| !module.is_library)?;
        Some(Site { file, node: module.tree.root })
    }

    /// The `declare module` that Flow's libraries have for a specifier or one of its other names.
    pub fn library_module(&self, specifier: Name, renamed: &[Name]) -> Option<Site> {
        let modules = &self.libraries.as_ref()?.modules;
        renamed.iter().chain([&specifier]).find_map(|name| modules.get(name).copied())
    }

    /// Whether a library's global stands only where no environment declares the name.
    pub fn yields_to_environments(&self, library: FileId, name: Name) -> bool {
        // Programs add what they like to `global`, so it stays untyped.
        let is_host = || self.config.mode == Mode::Infer && builtins::is_host(library) && name.as_str() != "global";
        library == GENERATED || is_host()
    }

    /// Among the environments only Node has modules, so a Flow project that lacks it need not scan them for one.
    fn ambient_module(&self, specifier: Name) -> Option<Site> {
        let may_have_modules = !self.config.is_flow_project || self.has_node() || !self.typescript.files.is_empty();
        may_have_modules.then(|| self.declared_module(specifier))?
    }

    fn has_node(&self) -> bool {
        self.config.environments.contains(&Environment::Node)
    }
}

impl Program for Graph {
    fn has_naming(&self, naming: Naming) -> bool {
        self.linking.vocabulary.has(naming)
    }

    fn is_surveyed(&self, file: FileId) -> bool {
        self.files.get(file).is_some_and(|file| file.role == Role::Source)
    }

    fn summary(&self, from: FileId, file: FileId) -> Option<&Summary> {
        self.linked_summary(from, file)
    }

    fn module(&self, file: FileId) -> &Module {
        match self.files.get(file) {
            Some(file) => file.module().expect("only a typed file is resolved to or checked"),
            None if is_piece(file) => self.environments.module(file),
            None if file == GENERATED => &self.generated,
            None => builtins::module(file),
        }
    }

    /// A typed file comes before Flow's `declare module`, that before TypeScript's, and that before an untyped file.
    fn resolve(&self, from: FileId, specifier: Name) -> Resolution {
        if is_piece(from) {
            let declared = self.declared_blocks(specifier).first().copied();
            return declared
                .or_else(|| self.environments.import(from, specifier))
                .map_or(Resolution::Untyped, Resolution::Module);
        }
        let link = self.files.get(from).and_then(|file| file.links.by_specifier.get(&specifier));
        let typed = self
            .linked_module(from, specifier)
            .or_else(|| self.library_module(specifier, link.map_or(&[], |link| &link.renamed)))
            .or_else(|| self.ambient_module(specifier));
        if let Some(site) = typed {
            return Resolution::Module(site);
        }
        match link.map(|link| link.found) {
            // It went away after its folder was listed.
            Some(Found::File(file)) if self.files[file].source.as_ref().is_some_and(|it| !it.exists()) => {
                Resolution::Missing
            }
            Some(Found::File(_) | Found::Untyped) => Resolution::Untyped,
            Some(Found::Asset) => Resolution::Asset,
            Some(Found::Styles) => Resolution::Styles,
            None if self.has_node() && is_node_builtin(specifier.as_str()) => Resolution::Untyped,
            Some(Found::Missing) | None => Resolution::Missing,
        }
    }

    fn globals(&self, name: Name) -> &[Site] {
        self.merged_globals(name)
    }

    fn typescript_globals(&self, name: Name) -> &[Site] {
        self.standard_globals(name)
    }

    fn module_blocks(&self, module: Site) -> &[Site] {
        self.merged_blocks(module)
    }
}
