//! Choosing a member: of a union that is expected, or of an intersection that is found.

use super::Problem;
use crate::solve::tags::SCANNED_MEMBERS;
use crate::solve::{Host, Solver};
use crate::types::{Kind, Type, TypeList};

/// How many of an object's first properties may be its tag.
pub(super) const MAX_TAGS: usize = 8;
/// How many members are compared again to explain a failure.
const MAX_EXPLAINED: usize = 32;

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub(super) fn relate_to_union(&mut self, found: Type, members: &'a [Type], expected: Type) -> bool {
        let candidates = if members.len() > SCANNED_MEMBERS && !self.is_explaining() {
            let Some(shortlist) = self.shortlist(found, members, expected) else { return true };
            if self.likely_members(found, expected).into_iter().any(|member| self.relate_quietly(found, member)) {
                return true;
            }
            self.candidates(found, &shortlist)
        } else if members.contains(&self.fix_literal(found)) {
            return true;
        } else {
            self.candidates(found, members)
        };
        // Trying each member would split the unions among the parts, and so multiply them out.
        if let Kind::Intersection(parts) = self.kind(found)
            && !found.has_var()
            && !expected.has_var()
            && parts.iter().any(|&part| self.relate_quietly(part, expected))
        {
            return true;
        }
        let is_var = |solver: &Self, ty: Type| matches!(solver.kind(ty), Kind::Var(_));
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
        if self.is_explaining() {
            self.explain_union(found, members, &candidates);
        }
        false
    }

    /// Explains by the member that came nearest. Unless that was the only choice, the fault is the whole value's.
    fn explain_union(&mut self, found: Type, members: &[Type], candidates: &[Type]) {
        let attempts: Vec<_> =
            candidates.iter().filter(|it| !it.is_nullish()).take(MAX_EXPLAINED).map(|&it| (found, it)).collect();
        let is_choice = !self.policy.infers && !self.has_one_choice(found, members, candidates);
        let Some(explanation) = &self.relation.explanation else { return };
        let (before, depth) = (explanation.mismatches.len(), explanation.path.len());
        self.explain_nearest(&attempts);
        if let Some(explanation) = self.relation.explanation.as_mut().filter(|_| is_choice) {
            explanation.mismatches.truncate(before + 1);
            explanation.mismatches[before..].iter_mut().for_each(|it| it.choice_at = Some(depth));
        }
    }

    /// Whether Flow goes straight to one member, and so reports that member's own code and place.
    fn has_one_choice(&mut self, found: Type, members: &[Type], candidates: &[Type]) -> bool {
        // `?T` and an optional `T` are `T` with a mark, while `T | null` is a choice like any other.
        let marks = match members {
            [.., Type::NULL, Type::VOID] => &members[members.len() - 2..],
            [.., Type::VOID] => &members[members.len() - 1..],
            _ => &[],
        };
        if members.len() - marks.len() == 1 {
            return true;
        }
        let is_other_sort = |ty: Type| match self.kind(ty) {
            Kind::Array { .. } | Kind::Tuple(_) | Kind::Function(_) => true,
            _ => matches!(ty, Type::STRING | Type::NUMBER | Type::BOOLEAN | Type::BIGINT | Type::SYMBOL),
        };
        let left: TypeList =
            candidates.iter().copied().filter(|&it| !marks.contains(&it) && !is_other_sort(it)).collect();
        let (Kind::Object(_), &[only]) = (self.kind(found), &left[..]) else { return false };
        // What a type operator makes has no origin, and is not looked into beforehand.
        matches!(self.kind(only), Kind::Object(object) if object.origin.is_some())
            && (candidates.len() < members.len()
                || self
                    .explain(found, only)
                    .iter()
                    .all(|it| matches!(it.problem, Problem::Other(..)) && it.path.is_empty()))
    }

    /// The members that an object's tag leaves possible.
    fn candidates(&mut self, found: Type, members: &[Type]) -> TypeList {
        let mut candidates = TypeList::from_slice(members);
        if members.iter().filter(|&&member| self.may_have_tag(member)).count() < 2 {
            return candidates;
        }
        let Kind::Object(object) = self.kind(found) else { return candidates };
        for prop in object.props.iter().take(MAX_TAGS) {
            let Some(tag) = self.types.literal_of(prop.ty) else { continue };
            let mut fitting = candidates.clone();
            fitting.retain(|member| self.tag_in(*member, Some(prop.name)).is_none_or(|wanted| wanted == tag));
            if fitting.iter().any(|&member| self.may_have_tag(member)) {
                candidates = fitting;
            }
        }
        candidates
    }

    fn may_have_tag(&self, ty: Type) -> bool {
        matches!(self.kind(ty), Kind::Object(_) | Kind::Instance(..) | Kind::Tuple(_))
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
        let likely = self.likely_members(expected, found);
        if likely.iter().chain(members).any(|&member| self.relate_quietly(member, expected))
            || self.relate_by_cases(found, expected)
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
