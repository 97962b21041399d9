//! Finding the few members of a large union that a value could fit, without trying each.

use rustc_hash::FxHashSet;

use super::union::MAX_TAGS;
use crate::solve::{Host, Solver};
use crate::types::{Kind, Type, TypeList};

pub(in crate::solve) struct UnionIndex {
    members: FxHashSet<Type>,
    /// The members that are no literals: only a literal itself fits one.
    open: TypeList,
    /// The first object or instance among them, which shows what properties are tags.
    sample: Option<Type>,
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// The members that are worth trying, in their order; none if the value's type, as it is or widened, is a member.
    pub(super) fn shortlist(&mut self, found: Type, members: &[Type], union: Type) -> Option<TypeList> {
        if !self.memo.unions.contains_key(&union) {
            let index = UnionIndex {
                members: members.iter().map(|&member| self.fix_literal(member)).collect(),
                open: members.iter().copied().filter(|&member| self.types.literal_of(member).is_none()).collect(),
                sample: members
                    .iter()
                    .copied()
                    .find(|&it| matches!(self.kind(it), Kind::Object(_) | Kind::Instance(..))),
            };
            self.memo.unions.insert(union, index);
        }
        let (plain, widened) = (self.fix_literal(found), self.widen(found));
        let index = &self.memo.unions[&union];
        if index.members.contains(&plain) || index.members.contains(&widened) {
            return None;
        }
        let tagged = index.sample.and_then(|sample| self.by_tag(found, sample, union));
        Some(tagged.unwrap_or_else(|| self.memo.unions[&union].open.clone()))
    }

    fn by_tag(&mut self, found: Type, sample: Type, union: Type) -> Option<TypeList> {
        let object = match self.kind(found) {
            Kind::Object(object) => object,
            Kind::Instance(..) => self.own_properties(found)?,
            _ => return None,
        };
        object.props.iter().take(MAX_TAGS).find_map(|prop| {
            let tag = self.types.literal_of(prop.ty).or_else(|| self.tag_in(found, Some(prop.name)))?;
            self.tag_in(sample, Some(prop.name))?;
            self.members_tagged(union, Some(prop.name), tag)
        })
    }
}
