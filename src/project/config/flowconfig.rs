//! Reads a `.flowconfig`.

use rustc_hash::FxHashSet;

use super::patterns::{NameMapper, PROJECT_ROOT, PathRules, glob};
use crate::check::JsxRuntime;
use crate::diagnostic::{Code, Diagnostic, Level, LintLevels, lints_named};
use crate::project::paths;
use crate::source::{LineIndex, Span};

const SECTIONS: [&str; 9] =
    ["declarations", "ignore", "include", "libs", "lints", "options", "strict", "untyped", "version"];

/// Options, and families of them, that tune Flow's server, editor services or output, or that are always so here.
const HARMLESS: &[&str] = &[
    "autoimports",
    "casting_syntax",
    "emoji",
    "esproposal.",
    "estimate_recheck_time",
    "file_watcher",
    "format.",
    "gc.",
    "lazy_mode",
    "log",
    "max_files_checked_per_worker",
    "max_header_tokens",
    "max_seconds_for_check_per_worker",
    "max_workers",
    "merge_timeout",
    "module.missing_module_generators",
    "name",
    "saved_state",
    "server.",
    "sharedmemory.",
    "temp_dir",
    "traces",
    "types_first",
    "wait_for_recheck",
    "well_formed_exports",
];

/// A folder whose modules are imported by bare names: from anywhere, or only from below `importers`.
#[derive(Clone, Debug)]
pub struct ModuleRoot {
    pub importers: Option<String>,
    pub folder: String,
}

/// An empty list stands for the option's default.
#[derive(Clone, Debug)]
pub struct FlowConfig {
    pub ignore: PathRules,
    pub untyped: PathRules,
    pub declarations: PathRules,
    /// Globs, relative to the root.
    pub include: Vec<String>,
    pub libs: Vec<String>,
    pub lints: LintLevels,
    pub strict_lints: Vec<Code>,
    pub all: bool,
    pub include_root: bool,
    pub use_strict: bool,
    pub no_flowlib: bool,
    pub uses_haste: bool,
    haste_includes: Option<PathRules>,
    haste_excludes: PathRules,
    pub include_warnings: bool,
    pub munge_underscores: bool,
    pub enums: bool,
    pub component_syntax: bool,
    pub pattern_matching: bool,
    pub hook_compatibility: bool,
    pub jest_integration: bool,
    pub strict_es6_import_export: bool,
    pub babel_loose_array_spread: bool,
    pub no_unchecked_indexed_access: bool,
    pub use_unknown_in_catch_variables: bool,
    pub jsx_runtime: JsxRuntime,
    pub file_extensions: Vec<String>,
    pub name_mappers: Vec<NameMapper>,
    pub main_fields: Vec<String>,
    pub export_conditions: Vec<String>,
    pub package_folders: Vec<String>,
    pub declaration_folders: Vec<String>,
    pub allow_root_relative: bool,
    pub module_roots: Vec<ModuleRoot>,
    /// Names that `suppress_type` makes `any`.
    pub any_aliases: Vec<String>,
    /// For the options that Millrace lacks.
    pub warnings: Vec<Diagnostic>,
}

impl Default for FlowConfig {
    fn default() -> Self {
        Self {
            ignore: PathRules::default(),
            untyped: PathRules::default(),
            declarations: PathRules::default(),
            include: Vec::new(),
            libs: Vec::new(),
            lints: LintLevels::flow_defaults(),
            strict_lints: Vec::new(),
            all: false,
            include_root: true,
            use_strict: false,
            no_flowlib: false,
            uses_haste: false,
            haste_includes: None,
            haste_excludes: PathRules::default(),
            include_warnings: false,
            munge_underscores: false,
            enums: true,
            component_syntax: true,
            pattern_matching: true,
            hook_compatibility: true,
            jest_integration: false,
            strict_es6_import_export: false,
            babel_loose_array_spread: false,
            no_unchecked_indexed_access: false,
            use_unknown_in_catch_variables: false,
            jsx_runtime: JsxRuntime::Classic,
            file_extensions: Vec::new(),
            name_mappers: Vec::new(),
            main_fields: Vec::new(),
            export_conditions: Vec::new(),
            package_folders: Vec::new(),
            declaration_folders: Vec::new(),
            allow_root_relative: false,
            module_roots: Vec::new(),
            any_aliases: Vec::new(),
            warnings: Vec::new(),
        }
    }
}

impl FlowConfig {
    pub fn names_by_haste(&self, root: &str, path: &str) -> bool {
        self.haste_includes.as_ref().is_none_or(|rules| rules.matches(root, path))
            && !self.haste_excludes.matches(root, path)
    }

    /// The error starts with its line's number.
    pub fn parse(text: &str, root: &str) -> Result<Self, String> {
        let mut reader =
            Reader { config: Self::default(), root, section: None, span: Span::default(), seen: FxHashSet::default() };
        let mut start = 0;
        for raw in text.split(['\n', '\r']) {
            let line = raw.trim();
            let from = (start + raw.len() - raw.trim_start().len()) as u32;
            start += raw.len() + 1;
            if !line.is_empty() && !line.starts_with(['#', ';', '💩']) {
                reader.span = Span::new(from, from + line.len() as u32);
                reader.line(line).map_err(|fault| format!("{}: {fault}.", LineIndex::new(text).line(from)))?;
            }
        }
        Ok(reader.config)
    }
}

struct Reader<'t> {
    config: FlowConfig,
    root: &'t str,
    section: Option<&'t str>,
    /// Of the line being read.
    span: Span,
    /// The options so far that may be set only once.
    seen: FxHashSet<&'t str>,
}

impl<'t> Reader<'t> {
    fn line(&mut self, line: &'t str) -> Result<(), String> {
        if let Some(name) = line.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
            self.section = Some(name);
            return if SECTIONS.contains(&name) { Ok(()) } else { Err(format!("There is no section called [{name}]")) };
        }
        let pair = || match line.split_once('=').map(|(key, value)| (key.trim(), value.trim())) {
            Some((key, value)) if !key.is_empty() => Ok((key, value)),
            _ => Err(format!("Expected name=value, but found {line:?}")),
        };
        match self.section {
            None => return Err(format!("{line:?} stands before any section, such as [options]")),
            Some("ignore") => self.config.ignore.add(line, self.root, true)?,
            Some("untyped") => self.config.untyped.add(line, self.root, false)?,
            Some("declarations") => self.config.declarations.add(line, self.root, false)?,
            Some("include") => {
                let pattern = paths::relative(self.root, &self.path(line)).into_owned();
                glob(&pattern)?;
                self.config.include.push(pattern);
            }
            Some("libs") => self.config.libs.push(self.path(line)),
            Some("strict") => {
                let lints = self.lints(line)?;
                self.config.strict_lints.extend(lints);
            }
            Some("lints") => pair().and_then(|(name, level)| self.lint_level(name, level))?,
            Some("options") => pair().and_then(|(key, value)| self.option(key, value))?,
            Some(_) => {}
        }
        Ok(())
    }

    fn path(&self, text: &str) -> String {
        let below_root = text.strip_prefix(PROJECT_ROOT).map(|rest| rest.trim_start_matches(['/', '\\']));
        paths::join(self.root, below_root.unwrap_or(text))
    }

    fn lints(&mut self, name: &str) -> Result<&'static [Code], String> {
        lints_named(name).ok_or_else(|| format!("There is no lint called {name:?}"))
    }

    fn lint_level(&mut self, name: &str, level: &str) -> Result<(), String> {
        let level =
            Level::from_text(level).ok_or_else(|| format!("{name} must be off, warn or error, not {level:?}"))?;
        if name == "all" {
            self.config.lints.set_all(level);
            return Ok(());
        }
        let lints = self.lints(name)?;
        if lints.is_empty() && level != Level::Off {
            self.warn(&format!("the lint `{name}`"));
        }
        self.config.lints.set(lints, level);
        Ok(())
    }

    fn option(&mut self, key: &'t str, value: &str) -> Result<(), String> {
        let mapping = || mapping(value).ok_or_else(|| format!("{key} must have the form 'from' -> 'to'"));
        if let Some(flag) = flag_named(&mut self.config, key) {
            *flag = value.parse().map_err(|_| format!("{key} must be true or false, not {value:?}"))?;
            return if self.seen.insert(key) { Ok(()) } else { Err(format!("{key} is set twice")) };
        }
        match (key, value) {
            ("react.runtime", "classic") => self.config.jsx_runtime = JsxRuntime::Classic,
            ("react.runtime", "automatic") => self.config.jsx_runtime = JsxRuntime::Automatic,
            ("react.runtime", _) => return Err(format!("{key} must be classic or automatic, not {value:?}")),
            ("module.file_ext", _) => self.config.file_extensions.push(value.into()),
            ("module.system.node.main_field", _) => self.config.main_fields.push(value.into()),
            ("module.system.node.package_export_condition", _) => self.config.export_conditions.push(value.into()),
            ("module.system.node.resolve_dirname", _) => self.config.package_folders.push(value.into()),
            ("module.declaration_dirnames", _) => self.config.declaration_folders.push(self.path(value)),
            ("suppress_type", _) => self.config.any_aliases.push(value.into()),
            ("module.name_mapper", _) => {
                let (pattern, template) = mapping()?;
                self.config.name_mappers.push(NameMapper::new(pattern, template, self.root)?);
            }
            ("module.name_mapper.extension", _) => {
                let (extension, template) = mapping()?;
                let pattern = format!(r"^\(.*\)\.{}$", extension.replace('.', r"\."));
                self.config.name_mappers.push(NameMapper::new(&pattern, template, self.root)?);
            }
            ("module.system.node.root_relative_dirname", _) => {
                let (importers, folder) = mapping().map_or((None, value), |(from, to)| (Some(self.path(from)), to));
                self.config.module_roots.push(ModuleRoot { importers, folder: self.path(folder) });
            }
            ("module.system", "node" | "haste") => self.config.uses_haste = value == "haste",
            ("module.system.haste.paths.includes", _) => {
                self.config.haste_includes.get_or_insert_default().add(value, self.root, false)?
            }
            ("module.system.haste.paths.excludes", _) => self.config.haste_excludes.add(value, self.root, false)?,
            ("exact_by_default", "true") | ("relay_integration", "false") => {}
            ("module.system" | "exact_by_default", _) => self.warn(&format!("`{key}={value}`")),
            _ if HARMLESS.iter().any(|family| key.starts_with(family)) => {}
            _ => self.warn(&format!("the option `{key}`")),
        }
        Ok(())
    }

    fn warn(&mut self, subject: &str) {
        let message = format!("Millrace does not support {subject}, and ignores this line.");
        self.config.warnings.push(Diagnostic::new(Code::UnsupportedOption, self.span, message));
    }
}

fn flag_named<'c>(config: &'c mut FlowConfig, key: &str) -> Option<&'c mut bool> {
    Some(match key {
        "all" => &mut config.all,
        "babel_loose_array_spread" => &mut config.babel_loose_array_spread,
        "component_syntax" | "experimental.component_syntax" => &mut config.component_syntax,
        "enums" | "experimental.enums" => &mut config.enums,
        "experimental.component_syntax.hook_compatibility" => &mut config.hook_compatibility,
        "files.implicitly_include_root" => &mut config.include_root,
        "include_warnings" => &mut config.include_warnings,
        "experimental.strict_es6_import_export" => &mut config.strict_es6_import_export,
        "jest_integration" => &mut config.jest_integration,
        "module.system.node.allow_root_relative" => &mut config.allow_root_relative,
        "module.use_strict" => &mut config.use_strict,
        "no_flowlib" => &mut config.no_flowlib,
        "munge_underscores" => &mut config.munge_underscores,
        "no_unchecked_indexed_access" => &mut config.no_unchecked_indexed_access,
        "pattern_matching" | "experimental.pattern_matching" => &mut config.pattern_matching,
        "use_unknown_in_catch_variables" | "use_mixed_in_catch_variables" => &mut config.use_unknown_in_catch_variables,
        _ => return None,
    })
}

/// `'from' -> 'to'`.
fn mapping(value: &str) -> Option<(&str, &str)> {
    let (from, rest) = value.strip_prefix('\'')?.split_once('\'')?;
    let to = rest.trim_start().strip_prefix("->")?.trim_start().strip_prefix('\'')?.strip_suffix('\'')?;
    Some((from, to))
}
