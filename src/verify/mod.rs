//! Verification: two-phase typing and refinement types (chapters 3 and 4 of the thesis).
//!
//! `spec` reads specifications. `walk` goes through a file once for each signature of each function, in SSA form and
//! with the facts of each path, and leaves *obligations*. A base type that does not fit is the obligation that the
//! path is dead. Where a refinement is needed and none is written, it leaves an *unknown*. `logic` infers the unknowns
//! and proves the obligations with Z3.

mod budget;
mod logic;
mod spec;
mod types;
mod walk;

use std::hash::{Hash, Hasher};

pub use logic::z3::Prover;
use logic::z3::Unavailable;
use rustc_hash::FxHashSet;

use crate::diagnostic::{Code, Diagnostic};
use crate::signature::Program;
use crate::source::{FileId, Span};

/// How many times more a node may cost to prove than to walk.
const COST_OF_INFERENCE: usize = 200;

/// Adds what cannot be proved of a file to what the checker `found` in it.
pub fn verify_file<'p>(
    program: &'p dyn Program,
    text_of: &'p dyn Fn(FileId) -> &'p str,
    file: FileId,
    prover: &Prover,
    found: &mut Vec<Diagnostic>,
) {
    let module = program.module(file);
    let text = text_of(file);
    found.retain(|fault| {
        let name = text.get(fault.span.start as usize..fault.span.end as usize);
        fault.code != Code::CannotResolveName || !name.is_some_and(spec::is_in_prelude)
    });
    let nodes = module.tree.node_count();
    let faults = budget::within(nodes, || {
        let (system, mut faults) = walk::walk(program, text_of, file);
        budget::renew(nodes * COST_OF_INFERENCE);
        match logic::liquid::discharge(system, prover) {
            Ok(unproved) => faults.extend(unproved),
            Err(Unavailable(cure)) => {
                let start = module.tree.span(module.tree.root).start;
                let message = format!("This file has not been verified. {cure}");
                faults.push(Diagnostic::new(Code::SolverUnavailable, Span::new(start, start), message));
            }
        }
        faults
    });
    let faults = faults.unwrap_or_else(|cause| {
        let message = format!("This file is not verified, because {cause}. Split it, or its longest functions.");
        vec![Diagnostic::new(Code::LimitExceeded, Span::default(), message)]
    });
    budget::renew(0);
    logic::term::reset();
    // Each signature of a function may meet the same fault, and so may the checker.
    let mut seen: FxHashSet<_> = found.iter().map(|fault| (fault.span, fault.code)).collect();
    found.extend(faults.into_iter().filter(|fault| seen.insert((fault.span, fault.code))));
}

/// Whether importers may need the file's comments.
pub fn has_specifications(text: &str) -> bool {
    memchr::memmem::find(text.as_bytes(), b"/*@").is_some()
}

/// Changes when a specification does, or the line that it stands before.
pub fn specification_hash(text: &str) -> u64 {
    let mut hasher = rustc_hash::FxHasher::default();
    for start in memchr::memmem::find_iter(text.as_bytes(), b"/*@") {
        let (comment, rest) = text[start..].split_once("*/").unwrap_or_default();
        (comment, rest.trim_start().lines().next()).hash(&mut hasher);
    }
    hasher.finish()
}
