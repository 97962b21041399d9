//! Hands an editor's questions to the project, and gives their answers as JSON.

use std::cell::RefCell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Weak};
use std::thread;
use std::time::{Duration, Instant};

use napi::bindgen_prelude::Object;
use napi::{Env, Result};
use napi_derive::napi;
use serde_json::{Value, json};

use super::{Session, json::fault};
use crate::project::{Answer, Question, Replier, Request, Topic};
use crate::query::{CommentStyle, Edit, Location, OutlineItem, SignatureLabel};
use crate::source::Position;

/// No caller has this number, so none can cancel the call that serves questions.
const SERVING_CALL: u32 = u32::MAX;
/// Most answers come within this time, and a thread that sleeps for one takes as long again to wake.
const USUAL_WAIT: Duration = Duration::from_micros(400);

#[derive(Default)]
pub struct Line {
    /// The way to the call that is serving questions, while there is one. Calls wait behind it until it is hung up.
    questions: RefCell<Option<Sender<Question>>>,
    /// The flag that cancels the latest question.
    latest: RefCell<Weak<AtomicBool>>,
}

impl Line {
    pub fn hang_up(&self) {
        self.questions.take();
    }
}

#[napi]
impl Session {
    /// Waits for the calls before it. `numbers` are a line and a column, and for hints a second pair.
    #[napi]
    pub fn ask(&self, topic: String, file: String, numbers: Vec<u32>, draft: Option<String>) -> String {
        let (sender, answer) = mpsc::channel();
        self.put(&topic, file, &numbers, draft, Replier::new(move |answer| _ = sender.send(answer)));
        let start = Instant::now();
        while start.elapsed() < USUAL_WAIT {
            if let Ok(answer) = answer.try_recv() {
                return render(answer);
            }
            thread::yield_now();
        }
        render(answer.recv().unwrap_or(Answer::Cancelled))
    }

    /// The same, as a promise.
    #[napi]
    pub fn ask_later<'env>(
        &self,
        env: &'env Env,
        topic: String,
        file: String,
        numbers: Vec<u32>,
    ) -> Result<Object<'env>> {
        let (deferred, promise) = env.create_deferred()?;
        self.put(&topic, file, &numbers, None, Replier::new(move |answer| deferred.resolve(|_| Ok(render(answer)))));
        Ok(promise)
    }

    #[napi]
    pub fn cancel_question(&self) {
        if let Some(is_cancelled) = self.line.latest.borrow().upgrade() {
            is_cancelled.store(true, Ordering::Relaxed);
        }
    }

    fn put(&self, topic: &str, file: String, numbers: &[u32], draft: Option<String>, mut replier: Replier) {
        let position = |at: usize| {
            let [line, column] = [at, at + 1].map(|at| numbers.get(at).copied().unwrap_or(1));
            Position { line, column }
        };
        let (Some(known), Some(engine)) = (topic_named(topic, position(2)), &self.engine) else {
            return replier.give(Answer::Fault(format!("nothing answers a question about {topic}")));
        };
        let is_cancelled = Arc::default();
        self.line.latest.replace(Arc::downgrade(&is_cancelled));
        let mut line = self.line.questions.borrow_mut();
        let questions = line.get_or_insert_with(|| {
            let (sender, receiver) = mpsc::channel();
            engine.submit(SERVING_CALL, Request::Answer(receiver), Box::new(drop));
            sender
        });
        if questions.send(Question { file, draft, at: position(0), topic: known, is_cancelled, replier }).is_err() {
            *line = None;
        }
    }
}

fn topic_named(name: &str, until: Position) -> Option<Topic> {
    Some(match name {
        "readiness" => Topic::Readiness,
        "hover" => Topic::Hover,
        "definition" => Topic::Definition,
        "references" => Topic::References,
        "renamable" => Topic::Renamable,
        "rename" => Topic::Rename,
        "completions" => Topic::Completions { narrows: false },
        "fittingCompletions" => Topic::Completions { narrows: true },
        "signatureHelp" => Topic::SignatureHelp,
        "outline" => Topic::Outline,
        "hints" => Topic::Hints { until },
        "commentStyle" => Topic::CommentStyle,
        _ => return None,
    })
}

fn render(answer: Answer) -> String {
    let value: Value = match answer {
        Answer::Refusal(reason) => return fault("refused", &reason),
        Answer::Fault(cause) => return fault("internal", &format!("Millrace failed: {cause}.")),
        Answer::Unready => return fault("unready", "The project has not been given this text."),
        Answer::Cancelled => return fault("cancelled", "The question was cancelled."),
        Answer::Nothing => Value::Null,
        Answer::Hover(it) => json!({
            "location": location(&it.location), "type": it.ty, "heading": it.heading, "documentation": it.documentation,
        }),
        Answer::Locations(all) => all.iter().map(location).collect(),
        Answer::References(all) => {
            all.iter().map(|(place, declares)| json!({ "location": location(place), "declares": declares })).collect()
        }
        Answer::Renaming(it) => json!({ "edits": it.edits.iter().map(edit).collect::<Value>(), "taken": it.taken }),
        Answer::Completions(all) => {
            all.iter().map(|it| json!({ "name": it.name, "kind": it.kind, "type": it.ty })).collect()
        }
        Answer::SignatureHelp(it) => {
            json!({ "signatures": it.signatures.iter().map(signature).collect::<Value>(), "active": it.active })
        }
        Answer::Outline(all) => all.iter().map(outline_item).collect(),
        Answer::Hints(all) => {
            all.iter().map(|it| json!({ "position": position(it.position), "type": it.ty })).collect()
        }
        Answer::CommentStyle(CommentStyle::Line) => "line".into(),
        Answer::CommentStyle(CommentStyle::Jsx) => "jsx".into(),
    };
    value.to_string()
}

fn position(Position { line, column }: Position) -> Value {
    json!({ "line": line, "column": column })
}

fn location(it: &Location) -> Value {
    json!({ "file": it.file, "start": position(it.start), "end": position(it.end) })
}

fn edit(it: &Edit) -> Value {
    json!({ "location": location(&it.location), "before": it.before, "after": it.after })
}

fn signature(it: &SignatureLabel) -> Value {
    json!({
        "name": it.name, "params": it.params, "result": it.result,
        "activeParam": it.active_param, "documentation": it.documentation,
    })
}

fn outline_item(it: &OutlineItem) -> Value {
    json!({
        "name": it.name, "kind": it.kind, "whole": location(&it.whole), "nameLocation": location(&it.name_location),
        "children": it.children.iter().map(outline_item).collect::<Value>(),
    })
}
