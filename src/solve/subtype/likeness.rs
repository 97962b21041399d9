//! Guessing, by the names of its properties, which member of a large union or intersection an object goes with.

use rustc_hash::FxHashMap;

use crate::solve::tags::SCANNED_MEMBERS;
use crate::solve::{Host, Solver};
use crate::source::Name;
use crate::types::{Kind, Type, TypeList};

/// The object types among some members, by each name that they have.
pub(in crate::solve) type Holders = FxHashMap<Name, TypeList>;

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// The few members that have the rarest of an object's properties. Where variables are involved the order of trying
    /// matters, so there are none.
    pub(super) fn likely_members(&mut self, object: Type, whole: Type) -> TypeList {
        let (Kind::Union(members) | Kind::Intersection(members)) = self.kind(whole) else { return TypeList::new() };
        let Kind::Object(own) = self.kind(object) else { return TypeList::new() };
        if members.len() <= SCANNED_MEMBERS || object.has_var() || whole.has_var() {
            return TypeList::new();
        }
        if !self.memo.holders.contains_key(&whole) {
            let mut holders = Holders::default();
            for &member in members {
                if let Kind::Object(held) = self.shape(member) {
                    held.props.iter().for_each(|prop| holders.entry(prop.name).or_default().push(member));
                }
            }
            self.memo.holders.insert(whole, holders);
        }
        let holders = &self.memo.holders[&whole];
        let rarest = own.props.iter().filter_map(|prop| holders.get(&prop.name)).min_by_key(|members| members.len());
        rarest.filter(|members| members.len() <= SCANNED_MEMBERS).cloned().unwrap_or_default()
    }
}
