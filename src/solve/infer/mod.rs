//! Infer mode's side of the solver: code with no annotations.
//!
//! - `scheme` reads off the graph what a function does with its arguments, and `replay` does it again for each call.
//! - `trail` keeps where each replayed step uses its value.
//! - `sieve` reads which sorts of argument pass a function's tests, and `sorts` applies that to values.
//! - `makers` keeps what is added to objects after they are made, and `properties` reads and writes them.
//! - `hidden` keeps their computed entries and prototypes, and `vacancy` the fields that stay `null`.
//! - `verdict` drops the errors that a value's other possibilities, or our ignorance, excuse.
//! - `misspelling` finds the slips among the reads that were excused, and `distant` brings it more values to judge by.
//! - `summary` turns all this into data for importers, and `import` turns it back.

mod distant;
mod hidden;
mod import;
mod makers;
mod misspelling;
mod operands;
mod properties;
mod replay;
mod scheme;
mod sieve;
mod sorts;
mod summary;
mod trail;
mod vacancy;
mod verdict;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use self::replay::is_spared;
pub use self::scheme::OpenFunction;
use self::trail::Point;
pub(super) use self::trail::Trail;
pub use self::trail::{add_further_use, is_same_use, merge_errors_of_arguments};
use crate::diagnostic::Code;
use crate::signature::{Certainty, Holder, Naming, Scheme, Site, Summary};
use crate::source::{FileId, Name};
use crate::syntax::NodeId;
use crate::types::Type;

#[derive(Default)]
pub(super) struct Knowledge<'a> {
    schemes: FxHashMap<Site, Option<Rc<Scheme<Type>>>>,
    /// The functions being replayed, so that one that is passed to itself ends.
    pub replaying: Vec<Site>,
    /// The names of the properties that the file writes anywhere.
    written_names: FxHashSet<Name>,
    assigned: FxHashMap<(Site, Holder), FxHashMap<Name, Type>>,
    open: FxHashSet<(Site, Holder)>,
    /// The places where some value fitted.
    satisfied: FxHashSet<(Point, Code)>,
    /// The places where an error is only as good as our knowledge of a variable, or of an object.
    doubts: Vec<(Point, Code, verdict::Doubt)>,
    /// The places where `null` or `undefined` is used, which nothing else excuses.
    nullish_uses: FxHashMap<Point, NodeId>,
    spelling: misspelling::Spelling,
    distant_calls: Vec<distant::DistantCall<'a>>,
    /// Object literals, each with what a field of it starts as, and the variable that stands for that.
    vacancies: Vec<(Site, Type, Type)>,
    /// The summary that each file showed when first asked. Other threads may since have finished it.
    consulted: FxHashMap<FileId, Option<&'a Summary>>,
    loaded_values: FxHashMap<Site, Type>,
    /// By their address in another file's summary.
    loaded_arrays: FxHashMap<usize, Type>,
    asked: FxHashSet<Naming>,
    /// The size of the summary so far.
    written_parts: usize,
    /// The variables that the summary has found no parameter to feed. Many functions may return the same one.
    closed_vars: FxHashSet<Type>,
    /// How surely the step being replayed is reached, which limits the steps that it adds to the caller's scheme.
    pub replayed_certainty: Option<Certainty>,
    pub trail: Option<Trail>,
}
