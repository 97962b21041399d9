//! Checks the files that need it in one pass, and applies suppressions and lint levels to what the checker finds.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::builtins::is_builtin;
use super::config::Config;
use super::graph::{Finding, Graph, Role};
use super::panics::contain;
use super::paths::FilePath;
use super::pragmas::{FlowPragma, Pragmas};
use super::source_file::{SourceFile, is_fatal};
use super::typescript::is_piece;
use crate::check::{Coverage, JsxRuntime, Mode, Pass, Settings};
use crate::diagnostic::{
    Code, Diagnostic, Level, LintLevels, LintRegions, STRICT_MODULE_LINTS, Severity, Suppressions,
};
use crate::signature::{Dialect, Module};
use crate::source::{FileId, LineIndex};
use crate::verify::verify_file;

/// A file's findings, and how long they took.
type Outcome = (Vec<Finding>, Duration);

impl Graph {
    /// Whatever a cancelled call leaves unchecked stays in the backlog.
    pub fn check(&mut self, is_cancelled: &AtomicBool) {
        self.backlog.unchecked.retain(|&file| self.files[file].role != Role::Silent);
        let infers = self.config.mode == Mode::Infer;
        if !self.backlog.unchecked.is_empty() || !self.linking.unsurveyed.is_empty() {
            self.resume_inference();
        }
        if self.backlog.owes_inference {
            return;
        }
        if infers {
            let unsurveyed: Vec<_> =
                self.linking.unsurveyed.iter().copied().filter(|&file| self.files[file].role == Role::Source).collect();
            self.restore_bodies(&unsurveyed, &AtomicBool::new(false));
            self.survey_changes();
        }
        self.linking.unsurveyed = Default::default();
        if infers {
            while !is_cancelled.load(Ordering::Relaxed) && self.check_worklist(is_cancelled) {}
        } else {
            for batch in self.batches(self.backlog.unchecked.iter().copied().collect()) {
                self.restore_bodies(&batch, is_cancelled);
                let outcomes = self.run_pass(&batch, is_cancelled);
                self.record(outcomes);
                self.drop_bodies(&batch);
            }
        }
        // Going through a set costs its capacity, which a cold check makes the size of the project.
        self.backlog.unchecked.shrink_to_fit();
    }

    /// Lets findings stand without the summaries that checking their files would have made.
    pub(super) fn postpone_inference(&mut self) {
        self.linking.unsurveyed.clear();
        self.backlog.owes_inference = true;
    }

    /// Puts the work that was postponed on the backlog. Returns whether there was any.
    pub fn resume_inference(&mut self) -> bool {
        let is_owed = std::mem::take(&mut self.backlog.owes_inference);
        if is_owed {
            self.recheck_all();
            self.linking.unsurveyed.extend(self.files.iter().map(|(id, _)| id));
        }
        is_owed
    }

    /// Checks every source again, counting its expressions.
    pub fn measure_coverage(&mut self, is_cancelled: &AtomicBool) -> Vec<(FilePath, Coverage)> {
        if self.resume_inference() {
            self.check(is_cancelled);
        }
        let sources = self.files.iter().filter(|(_, file)| file.role == Role::Source);
        let typed = sources.filter(|(_, file)| file.module().is_some_and(|module| module.dialect == Dialect::Flow));
        let files: Vec<_> = typed.map(|(id, _)| id).collect();
        self.restore_bodies(&files, is_cancelled);
        self.backlog.checked.extend(files.iter().map(|&file| (file, Duration::ZERO)));
        let pass = Pass::new(self, files.len());
        let counted = in_order(&files, is_cancelled, |file| {
            let settings = Settings {
                measures_coverage: true,
                ..settings(&self.config, &self.files[file].path, &self.source(file).pragmas, Vec::new())
            };
            contain(|| pass.check_file(file, &settings).coverage).unwrap_or_default()
        });
        counted.into_iter().map(|(file, coverage)| (self.files[file].path.clone(), coverage)).collect()
    }

    fn record(&mut self, outcomes: Vec<(FileId, Outcome)>) {
        for (file, (findings, time)) in outcomes {
            self.backlog.unchecked.remove(&file);
            *self.backlog.checked.entry(file).or_default() += time;
            self.set_findings(file, findings);
        }
    }

    fn run_pass(&self, files: &[FileId], is_cancelled: &AtomicBool) -> Vec<(FileId, Outcome)> {
        let pass = Pass::new(self, files.len());
        in_order(files, is_cancelled, |file| self.outcome_of(&pass, file))
    }

    /// Checks files after those whose summaries they need. Returns whether there were any.
    fn check_worklist(&mut self, is_cancelled: &AtomicBool) -> bool {
        let worklist = self.next_worklist();
        let files = worklist.files();
        if files.is_empty() {
            return false;
        }
        self.restore_bodies(&files, is_cancelled);
        let (pass, outcomes) = (Pass::new(self, files.len()), Mutex::new(Vec::with_capacity(files.len())));
        worklist.run(&|component| {
            let mut drafted = Vec::new();
            for &file in component.iter().take_while(|_| !is_cancelled.load(Ordering::Relaxed)) {
                let outcome = self.outcome_of(&pass, file);
                if self.linking.needs_revision(file) {
                    drafted.push(file)
                } else {
                    outcomes.lock().push((file, outcome))
                }
            }
            let revised = in_order(&drafted, is_cancelled, |file| self.outcome_of(&pass, file));
            outcomes.lock().extend(revised);
        });
        drop(pass);
        let outcomes = outcomes.into_inner();
        let checked: Vec<FileId> = outcomes.iter().map(|&(file, _)| file).collect();
        self.record(outcomes);
        self.link(&checked);
        true
    }

    fn outcome_of(&self, pass: &Pass, file: FileId) -> Outcome {
        let start = Instant::now();
        let findings = contain(|| self.findings_of(pass, file));
        (findings.unwrap_or_else(|halt| vec![(halt.into_diagnostic(), Severity::Error)]), start.elapsed())
    }

    fn findings_of(&self, pass: &Pass, file: FileId) -> Vec<Finding> {
        let source = self.source(file);
        let mut findings = match source.module() {
            Some(module) if !source.diagnostics.iter().any(is_fatal) => self.check_module(pass, file, module),
            _ => {
                let has_module = source.has_module();
                let faults = source.diagnostics.iter().filter(|fault| !has_module || is_fatal(fault));
                faults.map(|fault| (fault.clone(), Severity::Error)).collect()
            }
        };
        for (finding, _) in &mut findings {
            finding.related.retain(|related| !related.file.is_some_and(|file| is_builtin(file) || is_piece(file)));
            finding.related.iter_mut().for_each(|related| related.file = related.file.filter(|&other| other != file));
        }
        let key = |finding: &Diagnostic| (finding.span, finding.code.as_str());
        findings.sort_by(|(a, _), (b, _)| key(a).cmp(&key(b)).then_with(|| a.message.cmp(&b.message)));
        findings.dedup();
        findings
    }

    fn check_module(&self, pass: &Pass, file: FileId, module: &Module) -> Vec<Finding> {
        let (config, source) = (&self.config, self.source(file));
        let text = source.text();
        let comments: Vec<_> = module.tree.comments.iter().map(|comment| comment.span).collect();
        let lines = LazyLock::new(|| LineIndex::new(text));
        let mut comment_faults = Vec::new();
        let levels = lint_levels(config, &source.pragmas);
        let mut lints = LintRegions::read(levels, text, &comments, &lines, &mut comment_faults);
        if module.is_library {
            // Libraries are shared between projects, so Flow lets their lint comments be redundant.
            comment_faults.clear();
        }
        let mut suppressions = Suppressions::read(text, &comments, &lines, &mut comment_faults);

        let mut found = source.diagnostics.clone();
        if config.mode == Mode::Infer {
            found.extend(suppressions.extend_for_infer_mode(text, &comments, &lines));
        }
        if config.mode == Mode::Flow {
            found.extend(comment_faults);
            found.extend(self.libraries.iter().filter_map(|index| index.overrides.get(&file)).flatten().cloned());
        }
        if module.dialect == Dialect::Flow {
            let checked =
                pass.check_file(file, &settings(config, &self.files[file].path, &source.pragmas, lints.wanted()));
            found.extend(checked.diagnostics);
            if let Some(inference) = checked.inference {
                self.linking.deliver(file, inference);
            }
        }
        if !module.is_library && config.verifies(&source.pragmas) {
            let text_of =
                |file| self.files.get(file).and_then(|file| file.source.as_deref()).map_or("", SourceFile::text);
            verify_file(self, &text_of, file, &self.prover, &mut found);
        }
        let mut findings = self.import_warnings(file, module);
        findings.retain(|(warning, _)| !suppressions.hides(warning));
        for diagnostic in found {
            let severity = match lints.judge(&diagnostic) {
                Level::Off => continue,
                Level::Warn => Severity::Warning,
                Level::Error => Severity::Error,
            };
            if !suppressions.hides(&diagnostic) {
                findings.push((diagnostic, severity));
            }
        }
        suppressions.hide_displaced(&mut findings, |line| super::displaced::code_starting_on(&module.tree, line));
        if config.reports_unused_suppressions() {
            findings.extend(suppressions.unused().chain(lints.unused()).map(|unused| (unused, Severity::Warning)));
        }

        findings
    }
}

/// Starts the files in the order given, on every thread, until the call is cancelled.
fn in_order<T: Send>(
    files: &[FileId],
    is_cancelled: &AtomicBool,
    work: impl Fn(FileId) -> T + Sync,
) -> Vec<(FileId, T)> {
    let next = AtomicUsize::new(0);
    let outcomes = Mutex::new(Vec::with_capacity(files.len()));
    let drain = || {
        while let Some(&file) = files.get(next.fetch_add(1, Ordering::Relaxed))
            && !is_cancelled.load(Ordering::Relaxed)
        {
            let outcome = work(file);
            outcomes.lock().push((file, outcome));
        }
    };
    rayon::scope(|scope| {
        for _ in 1..rayon::current_num_threads().min(files.len()) {
            scope.spawn(|_| drain());
        }
        drain();
    });
    outcomes.into_inner()
}

fn lint_levels(config: &Config, pragmas: &Pragmas) -> LintLevels {
    if config.mode == Mode::Infer {
        return LintLevels::OFF;
    }
    let mut levels = config.flow.lints;
    if pragmas.is_strict() {
        levels.set(&config.flow.strict_lints, Level::Error);
    }
    if pragmas.flow != Some(FlowPragma::Strict) {
        levels.set(&[Code::NonstrictImport], Level::Off);
    }
    levels
}

pub(super) fn settings(config: &Config, path: &str, pragmas: &Pragmas, mut lints: Vec<Code>) -> Settings {
    let flow = &config.flow;
    lints.retain(|lint| flow.strict_es6_import_export || !STRICT_MODULE_LINTS.contains(lint));
    // Outside Flow, today's tools compile JSX with no `React` in scope.
    let by_default = if config.mode == Mode::Flow { flow.jsx_runtime } else { JsxRuntime::Automatic };
    let jsx_runtime = match (pragmas.jsx_runtime, pragmas.jsx_factory) {
        (Some(JsxRuntime::Automatic), _) => JsxRuntime::Automatic,
        (_, Some(factory)) => JsxRuntime::Factory(factory),
        (runtime, None) => runtime.unwrap_or(by_default),
    };
    Settings {
        mode: config.mode,
        jsx_runtime,
        no_unchecked_indexed_access: flow.no_unchecked_indexed_access,
        use_unknown_in_catch_variables: flow.use_unknown_in_catch_variables,
        babel_loose_array_spread: flow.babel_loose_array_spread,
        jest_integration: flow.jest_integration,
        component_syntax: flow.component_syntax,
        hook_compatibility: flow.hook_compatibility,
        has_component_name: path.rsplit('/').next().is_some_and(|name| name.starts_with(char::is_uppercase)),
        measures_coverage: false,
        lints,
    }
}
