//! Where an argument is used. Every step of a replay blames the same argument, so its *trail* tells the steps apart,
//! and leads the reader from the argument to the use.

use crate::diagnostic::{Diagnostic, Related};
use crate::signature::{Inner, Place, Site, Step};
use crate::solve::{Host, Solver};
use crate::source::{FileId, Span};
use crate::syntax::NodeId;
use crate::types::{LOCAL, Type};

const PASSED: &str = "The function passes the value on here.";
const USED: &str = "The function uses the value here.";
const FURTHER_USE: &str = "It is used here too.";
const MAX_FURTHER_USES: usize = 3;

/// A range of another file, or of this one.
pub(super) type Location = (Option<FileId>, Span);

#[derive(Clone, Copy)]
pub(in crate::solve) struct Trail {
    blamed: NodeId,
    /// The step of the function that was called.
    entry: Location,
    /// The use that the step leads to, in that function or in one that it calls.
    end: Location,
    /// How a scheme of this file refers to that use.
    pub inner: Inner,
}

/// One use of one value: where an error would stand, and the end of its trail.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::solve) struct Point(Span, Option<Location>);

impl Point {
    pub fn of(diagnostic: &Diagnostic) -> Self {
        Self(diagnostic.span, diagnostic.related.iter().find(|it| it.message == USED).map(|it| (it.file, it.span)))
    }

    pub(super) fn place_of_use(self) -> Location {
        self.1.unwrap_or((None, self.0))
    }
}

pub fn is_same_use(one: &Diagnostic, other: &Diagnostic) -> bool {
    Point::of(one) == Point::of(other)
}

/// Lists the use that a second error is about in a first one of the same cause.
pub fn add_further_use(first: &mut Diagnostic, further: &Diagnostic) {
    let (file, span) = Point::of(further).place_of_use();
    let listed = || first.related.iter().filter(|it| it.message == FURTHER_USE);
    let is_new =
        Point::of(first).place_of_use() != (file, span) && listed().all(|it| (it.file, it.span) != (file, span));
    if is_new && listed().count() < MAX_FURTHER_USES {
        first.related.push(Related { file, span, message: FURTHER_USE.into() });
    }
}

/// A wrong argument is one error, however many of its uses fail. The errors must be sorted by place.
pub fn merge_errors_of_arguments(diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.dedup_by(|further, first| {
        let is_same = first.span == further.span && Point::of(first).1.is_some() && Point::of(further).1.is_some();
        if is_same {
            add_further_use(first, further);
        }
        is_same
    });
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub(super) fn trail_through(&mut self, function: Site, number: usize, step: &Step<Type>, blamed: NodeId) -> Trail {
        let file = Some(function.file).filter(|&file| file != LOCAL);
        let entry = (file, step.place.0);
        let (end, inner) = match step.inner {
            Some(inner @ Inner::Step(site, number)) if let Some(end) = self.end_of_step(site, number, step) => {
                (end, inner)
            }
            inner => {
                let span = if let Some(Inner::Here(place)) = inner { place.0 } else { step.place.0 };
                (
                    (file, span),
                    if file.is_some() { Inner::Step(function, number as u32) } else { Inner::Here(Place(span)) },
                )
            }
        };
        Trail { blamed, entry, end, inner }
    }

    /// None where an import cycle showed the other file an earlier form of the scheme.
    fn end_of_step(&mut self, function: Site, number: u32, outer: &Step<Type>) -> Option<Location> {
        let scheme = self.summary_of(function.file)?.schemes.get(&function.node)?;
        let step = scheme.steps.iter().chain(&scheme.distant).nth(number as usize)?;
        let place = if let Some(Inner::Here(place)) = step.inner { place } else { step.place };
        (std::mem::discriminant(&step.action) == std::mem::discriminant(&outer.action))
            .then_some((Some(function.file), place.0))
    }

    pub(in crate::solve) fn trail_at(&self, at: NodeId) -> Option<Trail> {
        self.knowledge.trail.filter(|trail| trail.blamed == at)
    }

    pub(in crate::solve) fn point_at(&self, at: NodeId) -> Point {
        Point(self.tree.span(at), self.trail_at(at).map(|trail| trail.end))
    }

    pub(in crate::solve) fn add_trail(&self, at: NodeId, diagnostic: &mut Diagnostic) {
        let Some(Trail { entry, end, .. }) = self.trail_at(at) else { return };
        let stops = [(entry, PASSED), (end, USED)].into_iter().skip(usize::from(entry == end));
        diagnostic.related.extend(stops.map(|((file, span), message)| Related { file, span, message: message.into() }));
    }
}
