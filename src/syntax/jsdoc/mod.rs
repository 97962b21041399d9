//! JSDoc comments as annotations: a step between parsing and binding, for infer mode.
//!
//! The types in comments become ordinary annotation nodes, whose spans lie in the comments, so no later layer knows of
//! JSDoc. Comments are loose, and nothing here is ever a fault: what cannot be read is `any`, and what says nothing or
//! is contradicted by the code is left for inference.
//!
//! A body decides which of its function's annotations are attached, but never how many nodes are made for them. So the
//! outline keeps its handles when a body is edited.

mod attach;
mod comment;
mod declarations;
mod edit;
mod functions;
mod members;
mod names;
mod places;
mod scanner;
mod stated;
#[cfg(test)]
mod tests;
mod types;
mod usage;

use self::comment::Doc;
use self::names::Vocabulary;
use super::Tree;

/// Adds to a tree the annotations, type aliases and type imports that its comments state.
pub fn annotate(tree: &mut Tree, text: &str) {
    let docs = Doc::all_in(text, &tree.comments);
    if docs.is_empty() {
        return;
    }
    let vocabulary = Vocabulary::of(tree, text, &docs);
    Annotator { tree, text, vocabulary, in_body: false }.attach_all(&docs);
}

struct Annotator<'a> {
    tree: &'a mut Tree,
    text: &'a str,
    vocabulary: Vocabulary,
    /// The segment that new nodes go to.
    in_body: bool,
}
