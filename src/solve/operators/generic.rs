//! Flows into an operator that waits on a type parameter or a variable.
//!
//! `T[K]`, `keyof T` and `Values<T>` stand for what they are on the bounds. `Readonly<T>` and its like are still a `T`
//! in another shape, so only a value that came from a `T` fits them.

use crate::solve::{Host, Solver};
use crate::types::{Kind, ObjectFlags, Operator, Tuple, Type};

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub(in crate::solve) fn relate_to_operator(&mut self, found: Type, expected: Type) -> bool {
        let needs_origin = match self.kind(expected) {
            Kind::Conditional(it) if !self.is_decided(it) => return self.relate_through_bound(found, expected),
            Kind::Mapped(it) if self.is_from_typescript(expected) || it.source.is_none() => false,
            Kind::Mapped(_) | Kind::Operator(Operator::Partial, _) if !self.policy.infers => {
                return self.relate_through_bound(found, expected);
            }
            Kind::Operator(operator, _) => keeps_origin(operator) && !self.policy.infers,
            _ => false,
        };
        if needs_origin
            && let Some(wanted) = self.generic_origin(expected)
            && !self.generic_origin(found).is_some_and(|origin| self.is_subtype(origin, wanted))
        {
            return false;
        }
        self.bound_of(expected).is_some_and(|bound| self.relate(found, bound))
    }

    /// A type that cannot be worked out takes only itself, however that is reached.
    fn relate_through_bound(&mut self, found: Type, expected: Type) -> bool {
        let [one, other] = [found, expected].map(|it| self.kind(it));
        if let (Kind::Mapped(one), Kind::Mapped(other)) = (one, other)
            && self.same_site(one.origin, other.origin)
        {
            return self.is_subtype(one.keys, other.keys) && self.is_subtype(other.keys, one.keys);
        }
        if let (Kind::Conditional(one), Kind::Conditional(other)) = (one, other) {
            let parts = [(one.checked, other.checked), (one.consequent, other.consequent), (one.alternate, other.alternate)];
            let is_alike = |solver: &mut Self, (one, other)| solver.is_subtype(one, other);
            return is_alike(self, parts[0])
                && (!one.inferred.is_empty()
                    || one.each != other.each
                    || (is_alike(self, (one.expected, other.expected)) && parts.into_iter().all(|it| is_alike(self, it))));
        }
        matches!(one, Kind::Param(..) | Kind::Narrowed { .. } | Kind::Operator(..))
            && self.bound_of(found).is_some_and(|bound| self.relate_quietly(bound, expected))
    }

    /// The type parameter that a value is known to be, though its shape may have changed.
    pub fn generic_origin(&mut self, ty: Type) -> Option<Type> {
        if !ty.has_param() {
            return None;
        }
        let ty = self.resolve(ty);
        match self.kind(ty) {
            Kind::Param(..) => Some(ty),
            Kind::Narrowed { base, .. } => self.generic_origin(base),
            Kind::Operator(Operator::Omit, operands) => self.generic_origin(operands[0]),
            Kind::Operator(operator, parts) if keeps_origin(operator) => {
                parts.iter().rev().find_map(|&part| self.generic_origin(part))
            }
            Kind::Intersection(parts) => parts.iter().find_map(|&part| self.generic_origin(part)),
            _ => None,
        }
    }

    /// What a tuple tells of `T` in `[A, B, ...T]`.
    pub(in crate::solve) fn infer_through_tuple(&mut self, found: Type, parts: &[Type]) {
        let &[before, open, after] = parts else { return };
        let found = self.upper_bound(found);
        let (Kind::Tuple(before), Kind::Tuple(after)) = (self.shape(before), self.shape(after)) else { return };
        let Kind::Tuple(tuple) = self.kind(found) else {
            if before.elements.is_empty() && after.elements.is_empty() {
                self.relate_quietly(found, open);
            }
            return;
        };
        let (start, end) = (before.elements.len(), tuple.elements.len().saturating_sub(after.elements.len()));
        let Some(middle) = tuple.elements.get(start..end) else { return };
        let ends = tuple.elements.iter().zip(before.elements).chain(tuple.elements[end..].iter().zip(after.elements));
        for (element, wanted) in ends {
            self.relate_quietly(element.ty, wanted.ty);
        }
        let flags = tuple.flags & ObjectFlags::EXACT;
        let middle = self.types.tuple(Tuple { elements: middle, rest: tuple.rest, flags });
        self.relate_quietly(middle, open);
    }
}

fn keeps_origin(operator: Operator) -> bool {
    matches!(
        operator,
        Operator::Readonly
            | Operator::Exact
            | Operator::Omit
            | Operator::NonNullable
            | Operator::Spread { .. }
            | Operator::Concat { .. }
    )
}
