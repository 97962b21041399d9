//! Misspelt properties of values that we know in part.
//!
//! An open object, or a value that may also come from outside, can have properties that its type lacks. Reading one is
//! still an error if all else speaks against it: the type has a property one slip of the keyboard away, the file reads
//! it no more often than that one, and nothing in the project gives, lists or declares it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::trail::{Point, Trail};
use crate::diagnostic::Code;
use crate::signature::Naming;
use crate::solve::{Host, Solver};
use crate::source::Name;
use crate::syntax::{Node, NodeId};
use crate::types::Type;

/// Shorter names are all close to each other.
const MIN_LENGTH: usize = 4;

#[derive(Default)]
pub(super) struct Spelling {
    /// The reads of a property that the type does not show.
    unconfirmed: Vec<(Type, Name, NodeId, Option<Trail>)>,
    /// The names that some type did show.
    confirmed: FxHashSet<Name>,
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub(super) fn note_unconfirmed(&mut self, owner: Type, name: Name, at: NodeId) {
        if name.as_str().len() >= MIN_LENGTH {
            let trail = self.trail_at(at);
            self.knowledge.spelling.unconfirmed.push((owner, name, at, trail));
        }
    }

    pub(super) fn note_confirmed(&mut self, name: Name) {
        self.knowledge.spelling.confirmed.insert(name);
    }

    /// Call it once the graph is whole, and the excused errors are dropped.
    pub(super) fn report_misspellings(&mut self) {
        let Spelling { mut unconfirmed, confirmed } = std::mem::take(&mut self.knowledge.spelling);
        unconfirmed.retain(|(_, name, ..)| !confirmed.contains(name));
        if unconfirmed.is_empty() {
            return;
        }
        let reads = self.count_reads();
        let count = |name: Name| reads.get(&name).copied().unwrap_or(0);
        let missing = self.diagnostics.iter().filter(|it| it.code == Code::PropMissing);
        let mut reported: FxHashSet<Point> = missing.map(Point::of).collect();
        let mut known_names = FxHashMap::default();
        for (owner, name, at, trail) in unconfirmed {
            self.knowledge.trail = trail;
            if reported.contains(&self.point_at(at)) {
                continue;
            }
            let known = known_names.entry(owner).or_insert_with(|| self.known_names(owner));
            if let Some(&meant) = known.iter().find(|it| is_slip(name.as_str(), it.as_str()))
                && count(name) <= count(meant).max(1)
                && !self.is_written_anywhere(name)
                && !self.project_has(Naming::Listed(name))
            {
                reported.insert(self.point_at(at));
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
