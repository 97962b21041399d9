//! Serves an editor's questions between two calls.
//!
//! A check keeps no bodies and no types, so the first question about a file parses and checks it again. The thread
//! that did so then waits with the checked file on its stack, and answers from it until a question is about another
//! file or the asker hangs up, as it does before its next call. So nothing is kept for a project that nobody asks.

use std::sync::mpsc::{Receiver, Sender};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::graph::{Graph, Role};
use super::panics::contain;
use super::paths::FilePath;
use super::viewing::{Naming, Viewer};
use crate::query::{CommentStyle, Completion, Hint, Hover, Location, Occurrence, OutlineItem};
use crate::query::{Renaming, Search, SignatureHelp, View};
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
    pub at: Position,
    pub topic: Topic,
    pub reply: Sender<Answer>,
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
    /// The cause of a panic.
    Fault(String),
}

pub fn serve(graph: Option<&Graph>, path_of: &dyn Fn(&str) -> FilePath, name: Naming, questions: Receiver<Question>) {
    let mut next = questions.recv().ok();
    while let Some(first) = next.take() {
        let file = graph.and_then(|graph| graph.ids.get(&path_of(&first.file)).copied());
        let key = first.file.clone();
        let mut unanswered = Some(first);
        let outcome = graph.zip(file).map(|(graph, file)| {
            let viewer = Viewer { graph, name };
            contain(|| {
                viewer.view(file, &mut |view| {
                    while let Some(question) = &unanswered {
                        _ = question.reply.send(answer(&viewer, file, view, question).unwrap_or(Answer::Nothing));
                        unanswered = None;
                        next = questions.recv().ok();
                        unanswered = next.take_if(|question| question.file == key && !view.is_spent());
                    }
                })
            })
        });
        if let Some(question) = unanswered {
            _ = question.reply.send(outcome.and_then(Result::err).map_or(Answer::Nothing, Answer::Fault));
            next = questions.recv().ok();
        }
    }
}

fn answer(viewer: &Viewer, file: FileId, view: &mut View, question: &Question) -> Option<Answer> {
    let offset = viewer.offset_of(file, question.at)?;
    Some(match question.topic {
        Topic::Readiness => Answer::Nothing,
        Topic::Hover => Answer::Hover(view.hover(offset)?),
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
            let occurrences = gather(viewer, file, view, &mut search);
            match question.topic {
                Topic::Rename => search.rename(&occurrences, viewer).map_or_else(Answer::Refusal, Answer::Renaming),
                _ => Answer::References(search.references(&occurrences, viewer)),
            }
        }
    })
}

/// Looks in the files that spell the name, and then in the importers of each file that turns out to use it.
fn gather(viewer: &Viewer, home: FileId, view: &mut View, search: &mut Search) -> Vec<Occurrence> {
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
            viewer.view(file, &mut |view| found = view.occurrences(&search.spellings));
            found
        };
        occurrences.par_extend(std::mem::take(&mut pending).into_par_iter().flat_map_iter(look_in));
    }
}
