//! Which of the graph's TypeScript files add to every file, and which are broken. Both depend on what the project's own
//! files reach, and not on what happens to be loaded, so that a warm check agrees with a cold one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ambient::Ambient;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::project::graph::{Finding, Graph, Link};
use crate::project::paths;
use crate::project::resolve::{Found, is_relative};
use crate::signature::Module;
use crate::source::{FileId, Name, Span};
use crate::syntax::Node;

#[derive(Default)]
pub struct Standing {
    /// Every TypeScript file that is loaded.
    pub files: FxHashSet<FileId>,
    /// One of them was read again, or some file's imports lead elsewhere.
    pub is_stale: bool,
    /// In the order of their paths.
    contributors: Vec<FileId>,
    /// For each file that is broken or imports one that is, what is wrong.
    faults: FxHashMap<FileId, String>,
}

impl Standing {
    pub fn contributors(&self) -> &[FileId] {
        &self.contributors
    }

    pub fn fault_of(&self, file: FileId) -> Option<&String> {
        self.faults.get(&file)
    }
}

impl Graph {
    /// Brings the index of ambient declarations up to date, and finds the files that must be checked again for it.
    pub fn settle_declarations(&mut self) {
        let standing = &self.typescript;
        let mut has_changed = standing.contributors.iter().any(|file| self.backlog.unchecked.contains(file));
        let has_any = !standing.files.is_empty() || !standing.contributors.is_empty() || !standing.faults.is_empty();
        if std::mem::take(&mut self.typescript.is_stale) && has_any {
            let reached = self.reached_declarations();
            let adds =
                |&file: &FileId| self.files[file].source.as_ref().is_some_and(|source| source.declares_for_all());
            let mut contributors: Vec<_> = reached.iter().copied().filter(adds).collect();
            contributors.sort_by_key(|&file| &self.files[file].path);
            has_changed |= contributors != self.typescript.contributors;
            self.typescript.contributors = contributors;

            let faults = self.spread_faults(&reached);
            let old = std::mem::replace(&mut self.typescript.faults, faults);
            let new = &self.typescript.faults;
            for file in old.keys().chain(new.keys()).filter(|&file| old.get(file) != new.get(file)) {
                self.backlog.unchecked.extend(&self.files[*file].importers);
            }
        }
        if has_changed || self.ambient.is_none() {
            self.ambient = Some(Ambient::new(self, &self.typescript.contributors));
            self.recheck_all();
        }
    }

    fn reached_declarations(&self) -> Vec<FileId> {
        let mut pending: Vec<_> = self.files.iter().filter(|(_, file)| file.is_wanted).map(|(id, _)| id).collect();
        let mut reached: FxHashSet<_> = pending.iter().copied().collect();
        while let Some(file) = pending.pop() {
            pending.extend(self.files[file].links.files().filter(|&target| reached.insert(target)));
        }
        reached.into_iter().filter(|file| self.typescript.files.contains(file)).collect()
    }

    fn spread_faults(&self, reached: &[FileId]) -> FxHashMap<FileId, String> {
        let mut own: Vec<_> = reached.iter().filter_map(|&file| Some((self.own_fault(file)?, file))).collect();
        own.sort_by(|one, other| one.0.cmp(&other.0));
        let mut faults = FxHashMap::default();
        for (fault, file) in own {
            let mut pending = vec![file];
            while let Some(file) = pending.pop() {
                if self.typescript.files.contains(&file) && !faults.contains_key(&file) {
                    faults.insert(file, fault.clone());
                    pending.extend(&self.files[file].importers);
                }
            }
        }
        faults
    }

    fn own_fault(&self, id: FileId) -> Option<String> {
        let file = &self.files[id];
        let source = file.source.as_ref()?;
        let name = self.config.relative(&file.path);
        if !source.has_module() {
            let fault = source.diagnostics.first()?;
            return Some(format!("{name}:{}: {}", source.lines().position(fault.span.start).line, fault.message));
        }
        let specifiers = source.mentions.iter().map(|mention| mention.specifier);
        let is_code =
            |text: &str| matches!(paths::extension(text), "" | ".js" | ".mjs" | ".cjs" | ".ts" | ".mts" | ".cts");
        let lost = specifiers.into_iter().find(|specifier| {
            let is_missing = file.links.by_specifier.get(specifier).is_some_and(|link| link.found == Found::Missing);
            is_missing && is_relative(specifier.as_str()) && is_code(specifier.as_str())
        })?;
        Some(format!("{name} refers to {lost}, which does not exist."))
    }

    /// One warning for each module that a file imports whose declarations are broken or missing.
    pub fn import_warnings(&self, file: FileId, module: &Module) -> Vec<Finding> {
        let fault_of = |link: &Link| match (&link.absent_declarations, link.found) {
            (Some(path), _) => Some(format!("{} does not exist.", self.config.relative(path))),
            (None, Found::File(target)) => self.typescript.fault_of(target).cloned(),
            _ => None,
        };
        let warn = |(&specifier, link): (&Name, &Link)| {
            let message = format!("Types of `{specifier}` cannot be read, and are `any`. {}", fault_of(link)?);
            let span = first_mention(module, specifier)?;
            Some((Diagnostic::new(Code::UnreadableDeclarations, span, message), Severity::Warning))
        };
        self.files[file].links.by_specifier.iter().filter_map(warn).collect()
    }

    /// The project's own declaration files that are broken, and have no import to be reported at.
    pub fn unimported_faults(&self) -> impl Iterator<Item = FileId> {
        self.typescript.faults.keys().copied().filter(|&id| {
            let file = &self.files[id];
            file.is_wanted && file.module().is_none() && file.importers.is_empty() && file.findings.is_empty()
        })
    }
}

fn first_mention(Module { tree, bindings, .. }: &Module, specifier: Name) -> Option<Span> {
    let is_import = |node| {
        use Node::{Call, ExportAll, ExportList, Import, ImportCall};
        matches!(tree[node], Import { .. } | ExportAll { .. } | ExportList { .. } | ImportCall { .. } | Call { .. })
    };
    let literals = tree.nodes().filter(|&node| tree[node] == Node::String { value: specifier });
    literals.filter(|&node| bindings.parent(node).is_some_and(is_import)).map(|node| tree.span(node)).min()
}
