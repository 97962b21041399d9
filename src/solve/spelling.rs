//! What a misspelt name may have meant.

use super::{Host, Solver};
use crate::source::Name;

/// How many names one file compares in all. Many faults among many names would otherwise cost their product.
const MAX_COMPARED: usize = 500_000;

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// The first of the names that are fewest edits away, if that is few for a name of this length.
    pub fn nearest_name<Names: IntoIterator<Item = Name>>(
        &mut self,
        name: Name,
        candidates: impl FnOnce(&mut Self) -> Names,
    ) -> Option<Name> {
        if self.memo.spellings_compared > MAX_COMPARED {
            return None;
        }
        let text = name.as_str();
        let allowed = (text.len() / 3).min(2);
        let candidates = candidates(self).into_iter().inspect(|_| self.memo.spellings_compared += 1);
        candidates
            .map(|it| (edit_distance(text, it.as_str(), allowed), it))
            .filter(|&(distance, _)| (1..=allowed).contains(&distance))
            .min_by_key(|&(distance, _)| distance)
            .map(|(_, nearest)| nearest)
    }
}

/// Whether two neighbouring letters have changed places, which is one slip.
fn is_swap(one: &[u8], other: &[u8]) -> bool {
    let same = one.iter().zip(other).take_while(|(left, right)| left == right).count();
    matches!((&one[same..], &other[same..]), ([a, b, rest @ ..], [c, d, others @ ..]) if (a, b) == (d, c) && rest == others)
}

/// Levenshtein distance over bytes, or more than `limit` when the lengths alone show it.
fn edit_distance(one: &str, other: &str, limit: usize) -> usize {
    if one.len().abs_diff(other.len()) > limit || one.len() > 100 {
        return limit + 1;
    }
    if is_swap(one.as_bytes(), other.as_bytes()) {
        return 1;
    }
    let mut row: Vec<usize> = (0..=other.len()).collect();
    for (i, left) in one.bytes().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], i + 1);
        for (j, right) in other.bytes().enumerate() {
            let best = (diagonal + usize::from(left != right)).min(row[j] + 1).min(row[j + 1] + 1);
            diagonal = std::mem::replace(&mut row[j + 1], best);
        }
        if row.iter().all(|&distance| distance > limit) {
            return limit + 1;
        }
    }
    row[other.len()]
}
