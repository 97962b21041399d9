//! Choosing a member: of a union that is expected, or of an intersection that is found.

use crate::solve::{Host, Solver};
use crate::types::{Kind, Type, TypeList};

/// How many of an object's first properties may be its tag.
const MAX_TAGS: usize = 8;

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub(super) fn relate_to_union(&mut self, found: Type, members: &'a [Type], expected: Type) -> bool {
        let plain = self.fix_literal(found);
        if members.contains(&plain) {
            return true;
        }
        let is_var = |solver: &Self, ty: Type| matches!(solver.kind(ty), Kind::Var(_));
        let candidates = self.candidates(found, members);
        // A bare variable takes anything, so it comes last.
        for bare in [false, true] {
            if candidates.iter().any(|&member| is_var(self, member) == bare && self.relate_quietly(found, member)) {
                return true;
            }
        }
        match self.kind(found) {
            Kind::Intersection(parts) if parts.iter().any(|&part| self.relate_quietly(part, expected)) => return true,
            Kind::Narrowed { base, .. } if self.relate_quietly(base, expected) => return true,
            Kind::Renders { .. } if self.relate_renders(found, expected) => return true,
            _ => {}
        }
        if let Some(bound) = self.bound_of(found) {
            return self.relate_quietly(bound, expected);
        }
        if self.relate_by_cases(found, expected) {
            return true;
        }
        // To Flow `?T` and `T | void` are `T` with a mark, while `T | null` is a choice like any other.
        let is_tie = members.contains(&Type::NULL)
            && !members.contains(&Type::VOID)
            && members.len() == 2
            && self.faults_are_shallow(found, members);
        if self.is_explaining() && !is_tie {
            let attempts: Vec<_> = candidates
                .iter()
                .filter(|member| !member.is_nullish())
                .take(32)
                .map(|&member| (found, member))
                .collect();
            self.explain_nearest(&attempts);
        }
        false
    }

    fn faults_are_shallow(&mut self, found: Type, members: &[Type]) -> bool {
        self.is_explaining()
            && members.iter().all(|&member| self.explain(found, member).iter().all(|it| it.path.is_empty()))
    }

    /// The members that an object's tag leaves possible.
    fn candidates(&mut self, found: Type, members: &[Type]) -> TypeList {
        let mut candidates = TypeList::from_slice(members);
        let is_record =
            |solver: &Self, ty| matches!(solver.kind(ty), Kind::Object(_) | Kind::Instance(..) | Kind::Tuple(_));
        if members.iter().filter(|&&member| is_record(self, member)).count() < 2 {
            return candidates;
        }
        let Kind::Object(object) = self.kind(found) else { return candidates };
        for prop in object.props.iter().take(MAX_TAGS) {
            let Some(tag) = self.types.literal_of(prop.ty) else { continue };
            let mut fitting = candidates.clone();
            fitting.retain(|member| {
                let wanted = is_record(self, *member).then(|| self.declared_member(*member, prop.name)).flatten();
                wanted.and_then(|it| self.types.literal_of(it.ty)).is_none_or(|wanted| wanted == tag)
            });
            if fitting.iter().any(|&member| is_record(self, member)) {
                candidates = fitting;
            }
        }
        candidates
    }

    /// An intersection with a union in it is the union of an intersection for each case.
    fn relate_by_cases(&mut self, found: Type, expected: Type) -> bool {
        let Kind::Intersection(parts) = self.kind(found) else { return false };
        let Some(at) = parts.iter().position(|&part| matches!(self.shape(part), Kind::Union(_))) else { return false };
        self.members(parts[at]).into_iter().all(|case| {
            let mut chosen = TypeList::from_slice(parts);
            chosen[at] = case;
            let chosen = self.types.intersection(&chosen);
            self.relate_quietly(chosen, expected)
        })
    }

    pub(super) fn relate_intersection(&mut self, found: Type, members: &'a [Type], expected: Type) -> bool {
        if members.iter().any(|&member| self.relate_quietly(member, expected)) || self.relate_by_cases(found, expected)
        {
            return true;
        }
        match self.kind(expected) {
            Kind::Object(object) => self.relate_to_object(found, object, expected),
            Kind::Instance(site, _) if self.is_interface(site) => self.relate_nominal(found, expected),
            Kind::Operator(..) | Kind::Mapped(_) => self.relate_to_stuck(found, expected),
            _ => false,
        }
    }
}
