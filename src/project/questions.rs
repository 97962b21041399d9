//! Serves an editor's questions between two calls.
//!
//! A check keeps no bodies and no types, so the first question about a file parses and checks it again. The thread
//! that did so then waits with the checked file on its stack, and answers from it until a question is about another
//! file or text, or the asker hangs up, as it does before its next call. So nothing is kept for a project that nobody
//! asks.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Receiver;

use super::panics::{Halt, contain};
use super::paths::FilePath;
use super::searching::{Gathered, gather, passed_by_importers};
use super::viewing::Viewer;
use crate::check::Mode;
use crate::query::{CommentStyle, Completion, Hint, Hover, Location, OutlineItem, Renaming, SignatureHelp, View};
use crate::source::{FileId, Position, Span};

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
        let (mut unanswered, mut has_answered) = (Some(first), false);
        let mut keep_answering = |viewer: &Viewer, file, view: &mut View| {
            while let Some(question) = &mut unanswered {
                let answer = answer(viewer, file, view, question);
                question.replier.give(answer.unwrap_or(Answer::Nothing));
                (unanswered, has_answered) = (None, true);
                next = questions.recv().ok();
                unanswered = next.take_if(|it| it.file == key && it.draft == draft && !view.is_spent());
            }
        };
        let outcome = viewer.zip(file).map(|(viewer, file)| {
            contain(|| viewer.view(file, draft.as_deref(), &mut |viewer, view| keep_answering(viewer, file, view)))
        });
        let Some(mut question) = unanswered else { continue };
        let answer = match (outcome.and_then(Result::err), question.topic) {
            // Earlier questions drew on the same meter, so this one gets a view of its own.
            (Some(Halt::Overrun(_)), _) if has_answered => {
                next = Some(question);
                continue;
            }
            (Some(Halt::Panic(cause)), _) => Answer::Fault(cause),
            (Some(halt), Topic::Rename) => unsearchable("this file", halt),
            (Some(_), _) => Answer::Nothing,
            (None, _) if draft.is_some() => Answer::Unready,
            (None, _) => Answer::Nothing,
        };
        question.replier.give(answer);
        next = questions.recv().ok();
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
            let (mut search, is_renaming) = (view.search_from(offset)?, matches!(question.topic, Topic::Rename));
            let Gathered { occurrences, missed } =
                gather(viewer, (file, view), &mut search, is_renaming, &question.is_cancelled);
            match missed.into_iter().min_by_key(|&(file, _)| &viewer.graph.files[file].path) {
                _ if question.is_cancelled.load(Ordering::Relaxed) => Answer::Cancelled,
                _ if !is_renaming => Answer::References(search.references(&occurrences, viewer)),
                Some((file, halt)) => unsearchable(&viewer.name_of(file), halt),
                None => search.rename(&occurrences, viewer).map_or_else(Answer::Refusal, Answer::Renaming),
            }
        }
    })
}

/// A renaming that missed a file would break it.
fn unsearchable(file: &str, halt: Halt) -> Answer {
    Answer::Refusal(format!("Nothing is renamed: {file} cannot be searched, because {}.", halt.into_cause()))
}
