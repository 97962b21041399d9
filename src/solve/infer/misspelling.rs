//! Misspelt properties of values that we know in part.
//!
//! An open object, or a value that may also come from outside, can have properties that its type lacks. Reading one is
//! still an error if all else speaks against it: the type has a property one slip of the keyboard away, the file reads
//! it no more often than that one, and nothing in the project gives, lists or declares it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::trail::{Location, Point, Trail};
use crate::diagnostic::Code;
use crate::signature::Naming;
use crate::solve::{Builtin, Host, Solver};
use crate::source::Name;
use crate::syntax::{Node, NodeId};
use crate::types::Type;

/// Shorter names are all close to each other.
const MIN_LENGTH: usize = 4;
/// A name that a file reads more often than this, and than the name that it is near, is meant.
const MAX_REPEATS: u32 = 2;

/// Many reads of an object with many properties would otherwise cost their product.
const MAX_COMPARED: usize = 5_000_000;

#[derive(Default)]
pub(super) struct Spelling {
    /// The reads of a property that the type does not show.
    unconfirmed: Vec<(Type, Name, NodeId, Option<Trail>)>,
    /// The names that some type did show.
    confirmed: FxHashSet<Name>,
    /// The reads that have an error already.
    reported: FxHashSet<Location>,
    /// The names that every object has, once they have been asked for.
    universal: Vec<Name>,
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub(super) fn note_unconfirmed(&mut self, owner: Type, name: Name, at: NodeId) {
        if self.is_doubtful(name) {
            let trail = self.trail_at(at);
            self.knowledge.spelling.unconfirmed.push((owner, name, at, trail));
        }
    }

    /// Even an unknown value has what every object has.
    pub(super) fn note_read_of_unknown(&mut self, name: Name, at: NodeId) {
        if self.knowledge.spelling.universal.is_empty() {
            let object = self.builtin(Builtin::Object, &[]);
            self.knowledge.spelling.universal = self.known_names(object);
        }
        if self.knowledge.spelling.universal.iter().any(|it| is_slip(name.as_str(), it.as_str())) {
            let object = self.builtin(Builtin::Object, &[]);
            self.note_unconfirmed(object, name, at);
        }
    }

    pub(super) fn note_confirmed(&mut self, name: Name) {
        self.knowledge.spelling.confirmed.insert(name);
    }

    /// Whether a read of this name may yet turn out to be a slip.
    pub(super) fn is_doubtful(&self, name: Name) -> bool {
        name.as_str().len() >= MIN_LENGTH
            && !self.knowledge.spelling.confirmed.contains(&name)
            && !self.knowledge.written_names.contains(&name)
    }

    /// Call it when the excused errors have been dropped.
    pub(super) fn note_reported_reads(&mut self) {
        let missing = self.diagnostics.iter().filter(|it| it.code == Code::PropMissing);
        self.knowledge.spelling.reported = missing.map(|it| Point::of(it).place_of_use()).collect();
    }

    /// A read gets one error: on itself if it is in this file, or else on the first argument that reaches it.
    pub(super) fn report_misspellings(&mut self) {
        let Spelling { mut unconfirmed, confirmed, mut reported, .. } = std::mem::take(&mut self.knowledge.spelling);
        unconfirmed.retain(|(_, name, ..)| !confirmed.contains(name));
        unconfirmed.sort_by_key(|&(_, _, at, trail)| trail.map(|_| self.tree.span(at)));
        let (mut reads, mut known_names, mut compared) = (None, FxHashMap::default(), 0);
        for (owner, name, at, trail) in unconfirmed {
            self.knowledge.trail = trail;
            let place = self.point_at(at).place_of_use();
            if reported.contains(&place) || compared > MAX_COMPARED {
                continue;
            }
            let known = known_names.entry(owner).or_insert_with(|| self.known_names(owner));
            compared += known.len();
            let Some(&meant) = known.iter().find(|it| is_slip(name.as_str(), it.as_str())) else { continue };
            let reads = reads.get_or_insert_with(|| self.count_reads());
            let count = |name: Name| reads.get(&name).copied().unwrap_or(0);
            if count(name) <= count(meant).max(MAX_REPEATS)
                && !self.inherited_names(owner).contains(&name)
                && !self.is_written_anywhere(name)
                && !self.project_has(Naming::Listed(name))
            {
                reported.insert(place);
                self.report_lack(owner, name, &format!(" Did you mean `{meant}`?"), at);
            }
        }
        self.knowledge.trail = None;
    }

    fn count_reads(&self) -> FxHashMap<Name, u32> {
        let (mut reads, mut pending) = (FxHashMap::default(), vec![self.tree.root]);
        while let Some(node) = pending.pop() {
            if let Node::Member { property: key, .. } | Node::Property { key, .. } = self.tree[node]
                && let Some(name) = self.tree.name(key)
            {
                *reads.entry(name).or_default() += 1;
            }
            self.tree.for_each_child(node, |child| pending.push(child));
        }
        reads
    }
}

/// Whether two names differ by one letter added, lost, changed or swapped, and not in a way that names do by design:
/// `host` and `hosts`, `close` and `closed`, `events` and `_events`, `getX` and `setX`, `pageX` and `pageY`.
fn is_slip(typed: &str, meant: &str) -> bool {
    if typed.len().abs_diff(meant.len()) > 1 {
        return false;
    }
    let start = typed.bytes().zip(meant.bytes()).take_while(|(one, other)| one == other).count();
    let (typed, meant) = (&typed.as_bytes()[start..], &meant.as_bytes()[start..]);
    let end = typed.iter().rev().zip(meant.iter().rev()).take_while(|(one, other)| one == other).count();
    match (&typed[..typed.len() - end], &meant[..meant.len() - end]) {
        ([letter], []) | ([], [letter]) => {
            letter.is_ascii_lowercase() && start > 0 && (end > 0 || !matches!(letter, b's' | b'd' | b'r'))
        }
        ([one], [other]) => {
            start > 0 && (one.eq_ignore_ascii_case(other) || (one.is_ascii_lowercase() && other.is_ascii_lowercase()))
        }
        ([a, b], [c, d]) => a == d && b == c,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::is_slip;

    #[test]
    fn slips_are_told_from_related_names() {
        for typed in ["lenght", "lengt", "lenngth", "lemgth", "lenGth"] {
            assert!(is_slip(typed, "length"), "{typed}");
        }
        let related =
            [("hosts", "host"), ("close", "closed"), ("_events", "events"), ("getX", "setX"), ("sha1", "sha2")];
        for (typed, meant) in related.into_iter().chain([("pageX", "pageY"), ("size", "size"), ("width", "height")]) {
            assert!(!is_slip(typed, meant), "{typed}");
        }
    }
}
