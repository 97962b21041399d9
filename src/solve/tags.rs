//! Finding the members of a large union that have a given tag, without looking at each.

use rustc_hash::FxHashMap;

use super::{Host, Solver};
use crate::source::Name;
use crate::types::{Kind, Literal, Type, TypeList};

/// Up to this many members, a scan beats an index.
pub(super) const SCANNED_MEMBERS: usize = 32;

/// The property that holds a tag; none where the value is itself one.
pub type TagName = Option<Name>;

/// Positions in a union, by the member's tag.
pub(super) type TagIndex = FxHashMap<Option<Literal>, Vec<usize>>;

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// The members that have this tag or none at all, in their order. Gives none for a type that is no large union.
    pub(super) fn members_tagged(&mut self, ty: Type, name: TagName, tag: Literal) -> Option<TypeList> {
        let union = self.resolve(ty);
        let Kind::Union(members) = self.kind(union) else { return None };
        if members.len() <= SCANNED_MEMBERS {
            return None;
        }
        if !self.memo.tags.contains_key(&(union, name)) {
            let mut index = TagIndex::default();
            for (position, &member) in members.iter().enumerate() {
                index.entry(self.tag_in(member, name)).or_default().push(position);
            }
            self.memo.tags.insert((union, name), index);
        }
        let index = &self.memo.tags[&(union, name)];
        let mut positions: Vec<_> = [Some(tag), None].iter().filter_map(|tag| index.get(tag)).flatten().collect();
        positions.sort_unstable();
        Some(positions.into_iter().map(|&position| members[position]).collect())
    }

    /// The one literal that every value of a union's member has there.
    pub fn tag_in(&mut self, member: Type, name: TagName) -> Option<Literal> {
        let tag = match (name, self.kind(member)) {
            (None, _) => member,
            (Some(name), Kind::Object(_) | Kind::Instance(..) | Kind::Tuple(_)) => {
                self.declared_member(member, name).filter(|prop| !prop.is_optional())?.ty
            }
            _ => return None,
        };
        if let Kind::Literal { value, .. } = self.shape(tag) { Some(value) } else { None }
    }
}
