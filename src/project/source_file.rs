//! One file from its text to its module, and what is wrong on the way.

use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::config::Config;
use super::file_kinds::{grammar_of, is_typed};
use super::panics::contain;
use super::paths::{self, FilePath};
use super::pragmas::{FlowPragma, Pragmas};
use super::resolve::is_declaration_file;
use super::typescript::{Contribution, is_module, references};
use super::vfs::{Content, Unread};
use crate::bind::{bind, reassigned_parameters};
use crate::check::Mode;
use crate::diagnostic::{Code, Diagnostic};
use crate::signature::{Dialect, Interface, Mention, Module, survey};
use crate::source::{LineIndex, Name, Span, names};
use crate::syntax::{Grammar, Node, ParseOptions, Parsed, Tree, annotate, parse};
use crate::verify::has_specifications;

/// All that linking needs of a parsed file.
#[derive(Clone)]
pub struct Digest {
    pub mentions: Vec<Mention>,
    pub is_common_js: bool,
    pub interface: u64,
}

pub struct SourceFile {
    pub content: Content,
    /// It came from the caller, not the disk.
    pub is_given: bool,
    pub pragmas: Pragmas,
    module: OnceLock<Module>,
    /// What it takes to parse the file, if that waits until its module is asked for.
    postponed: Option<(Arc<Config>, FilePath)>,
    pub parse_time: Duration,
    /// What could be read of a file that cannot be parsed, for queries. It goes with the bodies.
    pub recovered: Option<Box<Module>>,
    pub has_bodies: bool,
    pub mentions: Vec<Mention>,
    pub is_common_js: bool,
    /// What was found before checking. Without a module, these are all that the file reports.
    pub diagnostics: Vec<Diagnostic>,
    interface: OnceLock<Box<Interface>>,
    interface_hash: OnceLock<u64>,
    lines: OnceLock<LineIndex>,
}

impl SourceFile {
    /// The file with its pragmas read, and what is wrong with them.
    fn unparsed(path: &str, content: Content, is_given: bool) -> (Self, Vec<Diagnostic>) {
        let (pragmas, pragma_faults) = content
            .as_ref()
            .ok()
            .filter(|_| !is_declaration_file(path))
            .map(|text| Pragmas::read(text))
            .unwrap_or_default();
        let file = Self {
            content,
            is_given,
            pragmas,
            module: OnceLock::new(),
            postponed: None,
            parse_time: Duration::ZERO,
            interface_hash: OnceLock::new(),
            recovered: None,
            has_bodies: true,
            mentions: Vec::new(),
            is_common_js: false,
            diagnostics: Vec::new(),
            interface: OnceLock::new(),
            lines: OnceLock::new(),
        };
        (file, pragma_faults)
    }

    /// A file that is known to parse, and is parsed only if its module is asked for.
    pub fn postponed(config: &Arc<Config>, path: &FilePath, content: Content, is_given: bool, digest: Digest) -> Self {
        Self {
            postponed: Some((config.clone(), path.clone())),
            has_bodies: false,
            mentions: digest.mentions,
            is_common_js: digest.is_common_js,
            interface_hash: digest.interface.into(),
            ..Self::unparsed(path, content, is_given).0
        }
    }

    pub fn new(config: &Config, path: &str, content: Content, is_given: bool) -> Self {
        let start = Instant::now();
        let (mut file, pragma_faults) = Self::unparsed(path, content.clone(), is_given);
        let is_library = config.library_rank(path).is_some();
        let is_typed = is_library || is_typed(config, path, &file.pragmas, is_given);
        match content {
            Err(unread) => file.diagnostics.extend(unread_fault(&unread, is_typed)),
            Ok(_) if !is_typed => {}
            Ok(_) if config.mode == Mode::Flow && !is_library && !pragma_faults.is_empty() => {
                file.diagnostics = pragma_faults;
            }
            Ok(text) => {
                if let Err(halt) = contain(|| file.read_module(config, path, &text, is_library)) {
                    file.diagnostics = vec![halt.into_diagnostic()];
                }
            }
        }
        file.parse_time = start.elapsed();
        file
    }

    /// For an editor, which asks about files that are not checked too.
    pub fn read_as_typed(&mut self, config: &Config, path: &str) {
        if let Ok(text) = self.content.clone() {
            self.read_module(config, path, &text, false);
        }
    }

    fn read_module(&mut self, config: &Config, path: &str, text: &str, is_library: bool) {
        let grammar = grammar_of(config, path, &self.pragmas, is_library);
        let is_ambient = is_library || path.ends_with(".flow");
        let options = ParseOptions {
            grammar,
            enums: config.flow.enums,
            component_syntax: config.flow.component_syntax,
            pattern_matching: config.flow.pattern_matching,
            ambient: is_ambient,
            strict: config.flow.use_strict && !is_ambient && grammar == Grammar::Flow,
        };
        let Parsed { mut tree, mut diagnostics } = parse(text, &options);
        let mut syntax_faults = None;
        if diagnostics.iter().any(is_fatal) {
            diagnostics.retain(is_fatal);
            // What is left of a library spares every other file a flood of unknown names.
            syntax_faults = (!is_library).then(|| diagnostics.clone());
        }
        let dialect = match grammar {
            Grammar::TypeScript | Grammar::Tsx | Grammar::Declarations => Dialect::TypeScript,
            Grammar::Standard | Grammar::Flow | Grammar::Json => Dialect::Flow,
        };
        // Asked first, as the types that comments import and export do not make a file an ES module.
        let is_script = !is_module(&tree);
        if config.mode == Mode::Infer && dialect == Dialect::Flow && !is_ambient {
            annotate(&mut tree, text);
        }
        let (bindings, mut found) = bind(&tree);
        let mut survey = survey(&tree, &bindings, dialect, config.flow.jest_integration);
        match config.mode {
            // The rest are Flow's rules, which reject valid JavaScript.
            Mode::Infer => found.retain(|fault| matches!(fault.code, Code::ReassignConst | Code::ReassignImport)),
            Mode::Flow => found.extend(survey.diagnostics),
        }
        if config.mode == Mode::Flow && self.pragmas.is_strict() {
            found.extend(reassigned_parameters(&tree, &bindings));
        }
        diagnostics.extend(found);
        self.diagnostics = diagnostics;

        self.is_common_js =
            matches!(paths::extension(path), ".cjs" | ".cts") || (is_script && dialect == Dialect::Flow);
        add_implied_mentions(&mut survey.mentions, implied_specifiers(config, text, &tree, dialect));
        if grammar == Grammar::Declarations && !path.ends_with(".mts") {
            // It may describe a CommonJS module, which is then its own default export.
            survey.exports.entry(tree.root).or_default().common_js.get_or_insert_default();
        }
        // A library sees other libraries' modules, and no files.
        self.mentions = if is_library { Vec::new() } else { survey.mentions };
        self.module = OnceLock::from(Module {
            tree,
            bindings,
            dialect,
            exports: survey.exports,
            statics: survey.statics,
            is_library: is_library || (is_script && grammar == Grammar::Declarations),
            is_builtin: false,
            is_strict: self.pragmas.flow == Some(FlowPragma::Strict) || dialect == Dialect::TypeScript,
            munges_underscores: config.flow.munge_underscores
                && !self.pragmas.prevents_munging
                && !is_library
                && dialect == Dialect::Flow,
        });
        if let Some(faults) = syntax_faults {
            // Its mentions stay, so that its imports are followed while it is being typed.
            self.diagnostics = faults;
            self.recovered = self.module.take().map(Box::new);
        }
    }

    /// None for a file that is untyped or cannot be parsed: its importers see `any`.
    #[inline]
    pub fn module(&self) -> Option<&Module> {
        self.module.get().or_else(|| self.parse_postponed())
    }

    #[cold]
    fn parse_postponed(&self) -> Option<&Module> {
        let (config, path) = self.postponed.as_ref()?;
        Some(self.module.get_or_init(|| {
            let mut parsed = Self::new(config, path, self.content.clone(), self.is_given);
            parsed.drop_bodies();
            parsed.module.take().expect("a text that parsed once parses again")
        }))
    }

    pub fn has_module(&self) -> bool {
        self.is_postponed() || self.module.get().is_some()
    }

    pub fn is_postponed(&self) -> bool {
        self.postponed.is_some()
    }

    /// Whether it declares globals or modules. Such a file is never postponed.
    pub fn declares_for_all(&self) -> bool {
        let declares = |module: &Module| {
            module.is_library || (module.dialect == Dialect::TypeScript && !Contribution::of(module).is_empty())
        };
        !self.is_postponed() && self.module().is_some_and(declares)
    }

    /// None for a file that may not be postponed.
    pub fn digest(&self) -> Option<Digest> {
        (self.has_module() && !self.declares_for_all()).then(|| Digest {
            mentions: self.mentions.clone(),
            is_common_js: self.is_common_js,
            interface: self.interface_hash(),
        })
    }

    /// Equal, in any process, for two texts that no importer can tell apart.
    pub fn interface_hash(&self) -> u64 {
        let hash = |module| Interface::of(module).hash_with(format!("{:?}", self.pragmas));
        *self.interface_hash.get_or_init(|| self.module().map_or(u64::from(self.exists()), hash))
    }

    pub fn text(&self) -> &str {
        self.content.as_ref().map_or("", |text| text)
    }

    pub fn exists(&self) -> bool {
        self.content != Err(Unread::Absent)
    }

    /// Built on first use, so that a cold check hashes nothing.
    pub fn interface(&self) -> Option<&Interface> {
        let module = self.module()?;
        Some(self.interface.get_or_init(|| Box::new(Interface::of(module))))
    }

    pub fn lines(&self) -> &LineIndex {
        self.lines.get_or_init(|| LineIndex::new(self.text()))
    }

    pub fn drop_bodies(&mut self) {
        self.recovered = None;
        let is_specified = self.has_bodies && has_specifications(self.text());
        if let Some(module) = self.module.get_mut().filter(|_| self.has_bodies) {
            let comments = if is_specified { std::mem::take(&mut module.tree.comments) } else { Vec::new() };
            drop_bodies(module);
            module.tree.comments = comments;
            self.has_bodies = false;
        }
    }
}

/// The modules that a file needs without importing them: those that it refers to or augments, and the one that types JSX.
fn implied_specifiers(config: &Config, text: &str, tree: &Tree, dialect: Dialect) -> Vec<Name> {
    if dialect == Dialect::Flow {
        let has_jsx =
            config.mode == Mode::Infer && tree.nodes().any(|node| matches!(tree[node], Node::JsxElement { .. }));
        return has_jsx.then_some(names::JSX_RUNTIME).into_iter().collect();
    }
    let mut specifiers: Vec<_> = references(text).iter().map(|specifier| Name::new(specifier)).collect();
    if let (Node::Program { body }, true) = (tree[tree.root], is_module(tree)) {
        specifiers.extend(tree.list(body).iter().filter_map(|&statement| match tree[statement] {
            Node::Namespace { name: Some(name), .. } if let Node::String { value } = tree[name] => Some(value),
            _ => None,
        }));
    }
    specifiers
}

fn add_implied_mentions(mentions: &mut Vec<Mention>, specifiers: Vec<Name>) {
    for specifier in specifiers {
        match mentions.iter_mut().find(|mention| mention.specifier == specifier) {
            Some(mention) => mention.takes_all = true,
            None => mentions.push(Mention { specifier, names: Vec::new(), takes_all: true }),
        }
    }
}

pub fn drop_bodies(module: &mut Module) {
    module.tree.drop_bodies();
    module.tree.comments = Vec::new();
    module.bindings.drop_bodies();
    module.statics.retain(|function, _| !function.is_in_body());
    module.exports.retain(|scope, _| !scope.is_in_body());
}

/// A file with such a fault reports nothing else.
pub fn is_fatal(diagnostic: &Diagnostic) -> bool {
    matches!(diagnostic.code, Code::Parse | Code::LimitExceeded)
}

fn unread_fault(unread: &Unread, is_typed: bool) -> Option<Diagnostic> {
    let code = match unread {
        Unread::Failed(_) => Code::UnreadableFile,
        Unread::Binary if is_typed => Code::UnreadableFile,
        Unread::TooLarge if is_typed => Code::LimitExceeded,
        _ => return None,
    };
    Some(Diagnostic::new(code, Span::default(), format!("This file cannot be read: {unread}.")))
}
