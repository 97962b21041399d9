//! Infer mode's side of the solver: code with no annotations.
//!
//! - `scheme` reads off the graph what a function does with its arguments, and `replay` does it again for each call.
//! - `properties` follows objects that are built up after they are made.
//! - `verdict` drops the errors that a value's other possibilities, or our ignorance, excuse.
//! - `summary` turns all this into data for importers, and back.

mod operands;
mod properties;
mod replay;
mod scheme;
mod summary;
mod verdict;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::Code;
use crate::signature::{Holder, Scheme, Site};
use crate::source::{FileId, Name, Span};
use crate::types::Type;

#[derive(Default)]
pub(super) struct Knowledge {
    schemes: FxHashMap<Site, Option<Rc<Scheme<Type>>>>,
    /// The functions being replayed, so that one that is passed to itself ends.
    replaying: Vec<Site>,
    /// The names of the properties that the file writes anywhere.
    written_names: FxHashSet<Name>,
    assigned: FxHashMap<(Site, Holder, Name), Type>,
    open: FxHashSet<(Site, Holder)>,
    /// The places where some value fitted.
    satisfied: FxHashSet<(Span, Code)>,
    /// The places where an error is only as good as our knowledge of a variable, or of an object.
    doubts: Vec<(Span, Code, verdict::Doubt)>,
    /// The places where `null` or `undefined` is used, which nothing else excuses.
    nullish_uses: FxHashSet<Span>,
    consulted: FxHashSet<FileId>,
    /// By their address in another file's summary.
    loaded_arrays: FxHashMap<usize, Type>,
    asked: FxHashSet<Name>,
    /// How surely the step being replayed is reached, which limits the steps that it adds to the caller's scheme.
    pub replayed_certainty: Option<crate::signature::Certainty>,
}
