//! The warnings that belong to no source: those of configuration files, manifests, declarations and folders.

use std::collections::BTreeMap;

use super::config::FLOWCONFIG;
use super::graph::{Graph, Role};
use super::paths;
use super::report::{FileReport, Naming, Place, Reported};
use super::vfs::FolderKey;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::source::{LineIndex, Span};

/// By the name under which each file is shown.
struct Warnings<'n> {
    name: Naming<'n>,
    by_file: BTreeMap<String, Vec<Reported>>,
}

impl Warnings<'_> {
    fn add(&mut self, path: &str, text: &str, diagnostics: &[Diagnostic]) {
        let (file, lines) = ((self.name)(path), LineIndex::new(text));
        let render = |diagnostic: &Diagnostic| Reported {
            place: Place::new(file.clone(), &lines, diagnostic.span, &diagnostic.message),
            code: diagnostic.code,
            severity: Severity::Warning,
            related: Vec::new(),
        };
        self.by_file.entry(file.clone()).or_default().extend(diagnostics.iter().map(render));
    }

    fn add_for_whole(&mut self, path: &str, code: Code, message: String) {
        self.add(path, "", &[Diagnostic::new(code, Span::default(), message)]);
    }
}

impl Graph {
    pub fn report_surroundings(&self, name: Naming) -> Vec<FileReport> {
        let config = &self.config;
        let mut warnings = Warnings { name, by_file: BTreeMap::new() };
        if let Ok(text) = &config.files.flowconfig {
            warnings.add(&paths::join(&config.root, FLOWCONFIG), text, &config.flow.warnings);
        }
        for (path, cause) in config.typescript.faults.iter().cloned().chain(self.broken_manifests()) {
            let message = format!("This file cannot be read, and is ignored: {cause}.");
            warnings.add_for_whole(&path, Code::UnreadableFile, message);
        }
        if let missing @ [_, ..] = &self.environments.installed.missing[..] {
            let message = format!("Millrace is installed without {}, so it lacks their types.", missing.join(" and "));
            warnings.add_for_whole(&paths::join(&config.root, "package.json"), Code::UnreadableDeclarations, message);
        }
        for file in self.unimported_faults() {
            let source = self.source(file);
            warnings.add(&self.files[file].path, source.text(), &source.diagnostics);
        }
        for (folder, cause) in &self.walked.failures {
            let message = format!("This folder cannot be listed, so its files are not checked: {cause}.");
            warnings.add_for_whole(folder, Code::UnreadableFile, message);
        }
        warnings.by_file.into_iter().map(|(file, diagnostics)| FileReport { file, diagnostics }).collect()
    }

    /// Those of the project's own that a source's imports depend on. The resolver may remember others.
    fn broken_manifests(&self) -> Vec<(String, String)> {
        let is_consulted = |key: FolderKey| {
            self.files.iter().any(|(_, file)| file.role == Role::Source && file.links.consulted.contains(&key))
        };
        let mut broken = self.resolver.broken_manifests();
        broken.retain(|(path, _)| !self.config.is_installed(path) && is_consulted(FolderKey::of(path)));
        broken
    }
}
