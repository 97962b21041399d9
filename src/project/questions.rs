//! Serves an editor's questions between two calls.
//!
//! A check keeps no bodies and no types, so the first question about a file parses and checks it again. The thread
//! that did so then waits with the checked file on its stack, and answers from it until a question is about another
//! file or text, or the asker hangs up, as it does before its next call. So nothing is kept for a project that nobody
//! asks.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Receiver;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::graph::Role;
use super::panics::{Halt, contain};
use super::paths::FilePath;
use super::viewing::Viewer;
use crate::check::Mode;
use crate::query::{CommentStyle, Completion, Hint, Hover, Location, Occurrence, OutlineItem};
use crate::query::{Renaming, Search, SignatureHelp, View};
use crate::source::{FileId, Position, Span};

/// How many importers are checked for what they pass to a parameter, so that a hover stays quick.
const MAX_CALLING_FILES: usize = 8;

#[derive(Clone, Copy)]
pub enum Topic {
    /// Asks nothing, but has the file ready for what comes next.
    Readiness,
    Hover,
    Definition,
    References,
    Renamable,
    Rename,
    Completions {
        narrows: bool,
    },
    SignatureHelp,
    Outline,
    Hints {
        until: Position,
    },
    CommentStyle,
}

pub struct Question {
    pub file: String,
    /// The file's text, if the project has not been given it yet or has not finished checking it.
    pub draft: Option<String>,
    pub at: Position,
    pub topic: Topic,
    pub is_cancelled: Arc<AtomicBool>,
    pub replier: Replier,
}

/// Gives exactly one answer, even for a question that is dropped.
pub struct Replier(Option<Box<dyn FnOnce(Answer) + Send>>);

impl Replier {
    pub fn new(take: impl FnOnce(Answer) + Send + 'static) -> Self {
        Self(Some(Box::new(take)))
    }

    pub fn give(&mut self, answer: Answer) {
        if let Some(take) = self.0.take() {
            take(answer);
        }
    }
}

impl Drop for Replier {
    fn drop(&mut self) {
        self.give(Answer::Cancelled);
    }
}

pub enum Answer {
    Nothing,
    Hover(Hover),
    Locations(Vec<Location>),
    /// Each with whether it is a declaration.
    References(Vec<(Location, bool)>),
    Renaming(Renaming),
    Completions(Vec<Completion>),
    SignatureHelp(SignatureHelp),
    Outline(Vec<OutlineItem>),
    Hints(Vec<Hint>),
    CommentStyle(CommentStyle),
    /// Why what was asked for cannot be done.
    Refusal(String),
    /// The draft must be given to the project first.
    Unready,
    Cancelled,
    /// The cause of a panic.
    Fault(String),
}

pub fn serve(viewer: Option<&Viewer>, path_of: &dyn Fn(&str) -> FilePath, questions: Receiver<Question>) {
    let mut next = questions.recv().ok();
    while let Some(first) = next.take() {
        let file = viewer.and_then(|viewer| viewer.graph.ids.get(&path_of(&first.file)).copied());
        let (key, draft) = (first.file.clone(), first.draft.clone());
        let mut unanswered = Some(first);
        let mut keep_answering = |viewer: &Viewer, file, view: &mut View| {
            while let Some(question) = &mut unanswered {
                let answer = answer(viewer, file, view, question);
                question.replier.give(answer.unwrap_or(Answer::Nothing));
                unanswered = None;
                next = questions.recv().ok();
                unanswered = next.take_if(|it| it.file == key && it.draft == draft && !view.is_spent());
            }
        };
        let outcome = viewer.zip(file).map(|(viewer, file)| {
            contain(|| viewer.view(file, draft.as_deref(), &mut |viewer, view| keep_answering(viewer, file, view)))
        });
        if let Some(mut question) = unanswered {
            let otherwise = if draft.is_some() { Answer::Unready } else { Answer::Nothing };
            // A file that is past a limit has no types to ask about.
            question.replier.give(if let Some(Err(Halt::Panic(cause))) = outcome {
                Answer::Fault(cause)
            } else {
                otherwise
            });
            next = questions.recv().ok();
        }
    }
}

fn answer(viewer: &Viewer, file: FileId, view: &mut View, question: &Question) -> Option<Answer> {
    let offset = viewer.offset_of(file, question.at)?;
    Some(match question.topic {
        Topic::Readiness => Answer::Nothing,
        Topic::Hover => {
            let mut hover = view.hover(offset)?;
            if hover.ty == "any" && viewer.graph.config.mode == Mode::Infer && question.draft.is_none() {
                hover.ty = passed_by_importers(viewer, file, view, offset).unwrap_or(hover.ty);
            }
            Answer::Hover(hover)
        }
        Topic::Definition => Answer::Locations(view.definition(offset)),
        Topic::Completions { narrows } => Answer::Completions(view.completions(offset, narrows)),
        Topic::SignatureHelp => Answer::SignatureHelp(view.signature_help(offset)?),
        Topic::Outline => Answer::Outline(view.outline()),
        Topic::CommentStyle => Answer::CommentStyle(view.comment_style(offset)?),
        Topic::Hints { until } => {
            let line_after = Position { line: until.line.saturating_add(1), column: 1 };
            let end = viewer.offset_of(file, until).or_else(|| viewer.offset_of(file, line_after));
            Answer::Hints(view.hints(Span::new(offset, end.unwrap_or(u32::MAX))))
        }
        Topic::Renamable => match view.search_from(offset)?.renamable(viewer) {
            Ok(location) => Answer::Locations(vec![location?]),
            Err(reason) => Answer::Refusal(reason),
        },
        Topic::References | Topic::Rename => {
            let mut search = view.search_from(offset)?;
            let occurrences = gather(viewer, file, view, &mut search, &question.is_cancelled);
            match question.topic {
                _ if question.is_cancelled.load(Ordering::Relaxed) => Answer::Cancelled,
                Topic::Rename => search.rename(&occurrences, viewer).map_or_else(Answer::Refusal, Answer::Renaming),
                _ => Answer::References(search.references(&occurrences, viewer)),
            }
        }
    })
}

/// The union of what other files pass to the parameter at an offset.
fn passed_by_importers(viewer: &Viewer, home: FileId, view: &View, offset: u32) -> Option<String> {
    let (parameter, files) = (view.exposed_parameter(offset)?, &viewer.graph.files);
    let mut importers: Vec<_> =
        files[home].importers.iter().copied().filter(|&it| files[it].role == Role::Source).collect();
    importers.sort_by_key(|&file| &files[file].path);
    let look_in = |&file| {
        let mut found = Vec::new();
        viewer.view(file, None, &mut |_, view| found = view.arguments_to(&parameter));
        found
    };
    let mut passed: Vec<_> = importers.par_iter().take(MAX_CALLING_FILES).flat_map_iter(look_in).collect();
    let mut seen = FxHashSet::default();
    passed.retain(|ty| seen.insert(ty.clone()));
    let is_union = passed.len() > 1;
    let members =
        passed.into_iter().map(|ty| if is_union && ty.starts_with(['(', '<']) { format!("({ty})") } else { ty });
    members.reduce(|union, member| format!("{union} | {member}"))
}

/// Looks in the files that spell the name, and then in the importers of each file that turns out to use it.
fn gather(
    viewer: &Viewer,
    home: FileId,
    view: &mut View,
    search: &mut Search,
    is_cancelled: &AtomicBool,
) -> Vec<Occurrence> {
    let mut occurrences = view.occurrences(&search.spellings);
    if search.is_private {
        return occurrences;
    }
    let files = &viewer.graph.files;
    let spells_it = |text: &str| search.spellings.iter().any(|name| text.contains(name.as_str()));
    let spelling = files.iter().filter(|(_, file)| file.source.as_ref().is_some_and(|it| spells_it(it.text())));
    let mut pending: Vec<FileId> = spelling.map(|(id, _)| id).collect();
    let mut seen = FxHashSet::from_iter([home]);
    loop {
        let declaring = search.declaring_files(&occurrences);
        let users = search.exporting_files(&occurrences);
        pending.extend(users.iter().filter_map(|&file| files.get(file)).flat_map(|file| &file.importers));
        pending.retain(|file| (files[*file].role != Role::Silent || declaring.contains(file)) && seen.insert(*file));
        if pending.is_empty() {
            return occurrences;
        }
        let look_in = |file| {
            let mut found = Vec::new();
            if !is_cancelled.load(Ordering::Relaxed) {
                viewer.view(file, None, &mut |_, view| found = view.occurrences(&search.spellings));
            }
            found
        };
        occurrences.par_extend(std::mem::take(&mut pending).into_par_iter().flat_map_iter(look_in));
    }
}
