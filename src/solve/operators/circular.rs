//! Types that are among their own parts, as in `type A = A & B` or `opaque type A: ?A`. Whatever takes such a type
//! apart would never end. A union needs no help, as resolving it resolves its members and so meets the cycle.

use crate::solve::{Host, Solver};
use crate::syntax::Node;
use crate::types::{Kind, Type, TypeList};

/// How many aliases and bounds are looked into. A longer cycle is left to the meter.
const MAX_OPENED: usize = 16;

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// What a type is defined as, or `any` if that has the type itself as a member. No operator is evaluated.
    pub(super) fn unless_circular(&mut self, ty: Type, definition: Type) -> Type {
        let (mut pending, mut opened) = (TypeList::from_slice(&[definition]), 0);
        while let Some(part) = pending.pop().filter(|_| opened < MAX_OPENED) {
            match self.kind(part) {
                _ if part == ty => return Type::ANY,
                Kind::Union(members) | Kind::Intersection(members) => pending.extend_from_slice(members),
                Kind::Alias(site, args) if let Node::TypeAlias { aliased, .. } = self.node_at(site) => {
                    opened += 1;
                    pending.push(self.applied_annotation(site, args, aliased));
                }
                Kind::Opaque(..) => {
                    opened += 1;
                    pending.extend(self.opaque_bound(part));
                }
                _ => {}
            }
        }
        definition
    }

    /// What this file may know an opaque type to be.
    pub(super) fn opaque_bound(&mut self, ty: Type) -> Option<Type> {
        let Kind::Opaque(site, args) = self.kind(ty) else { return None };
        let Node::OpaqueType { upper, hidden, .. } = self.node_at(site) else { return None };
        let visible = hidden.filter(|_| self.sees_into(site)).or(upper)?;
        Some(self.applied_annotation(site, args, visible))
    }
}
