//! Flows into and out of an operator that waits on a type parameter or a variable.
//!
//! `T[K]`, `keyof T` and `Values<T>` stand for what they are on the bounds. `Readonly<T>` and its like are still a `T`
//! in another shape, so only a value that came from a `T` fits them.

use crate::solve::{Host, Solver};
use crate::types::{Kind, Object, ObjectFlags, Operator, Prop, Tuple, Type, TypeList};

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
        if let Kind::Operator(Operator::NonNullable, &[operand]) = self.kind(expected)
            && self.upper_bound(operand) == Type::UNKNOWN
        {
            return self.relate(found, operand);
        }
        if needs_origin {
            let (given, wanted) = (self.generic_origins(found), self.generic_origins(expected));
            // What is spread last decides the properties that they share.
            let ends_alike = given.last().zip(wanted.last()).is_none_or(|(&one, &other)| self.is_subtype(one, other));
            if !ends_alike
                || !wanted.into_iter().all(|wanted| given.iter().any(|&origin| self.is_subtype(origin, wanted)))
            {
                return false;
            }
        }
        self.bound_of(expected).is_some_and(|bound| self.relate(found, bound))
    }

    /// A type that cannot be worked out takes only itself, however that is reached.
    fn relate_through_bound(&mut self, found: Type, expected: Type) -> bool {
        if self.upper_bound(expected).is_any() {
            return true;
        }
        let [one, other] = [found, expected].map(|it| self.kind(it));
        if let (Kind::Mapped(one), Kind::Mapped(other)) = (one, other)
            && self.same_site(one.origin, other.origin)
        {
            let parts =
                [(one.keys, other.keys), (other.keys, one.keys)].into_iter().chain(one.source.zip(other.source));
            return parts.into_iter().all(|(one, other)| self.is_subtype(one, other));
        }
        if let (Kind::Conditional(one), Kind::Conditional(other)) = (one, other) {
            let parts =
                [(one.checked, other.checked), (one.consequent, other.consequent), (one.alternate, other.alternate)];
            let is_alike = |solver: &mut Self, (one, other)| solver.is_subtype(one, other);
            return is_alike(self, parts[0])
                && (!one.inferred.is_empty()
                    || one.each != other.each
                    || (is_alike(self, (one.expected, other.expected))
                        && parts.into_iter().all(|it| is_alike(self, it))));
        }
        matches!(one, Kind::Param(..) | Kind::Narrowed { .. } | Kind::Operator(..))
            && self.bound_of(found).is_some_and(|bound| self.relate_quietly(bound, expected))
    }

    /// The type parameters that a value is known to be, though its shape may have changed.
    pub fn generic_origins(&mut self, ty: Type) -> TypeList {
        if !ty.has_param() {
            return TypeList::new();
        }
        let ty = self.resolve(ty);
        let parts = match self.kind(ty) {
            Kind::Param(..) => return TypeList::from_slice(&[ty]),
            Kind::Narrowed { base, .. } => return self.generic_origins(base),
            Kind::Operator(Operator::Omit, operands) => &operands[..1],
            Kind::Operator(operator, operands) if keeps_origin(operator) => operands,
            Kind::Intersection(parts) => parts,
            _ => &[],
        };
        parts.iter().flat_map(|&part| self.generic_origins(part)).collect()
    }

    /// A copy of values of type parameters is still of those parameters.
    pub fn with_origins(&mut self, originals: &[Type], copy: Type) -> Type {
        let origins: TypeList = originals.iter().flat_map(|&it| self.generic_origins(it)).collect();
        if origins.is_empty() || copy.is_any() {
            return copy;
        }
        let base = self.types.intersection(&origins);
        self.types.intern(Kind::Narrowed { base, bound: copy })
    }

    /// Notes what a flow into an operator on variables says of them. The flow itself is checked once they are solved.
    pub(in crate::solve) fn infer_into(&mut self, found: Type, stuck: Type) {
        if let Kind::Operator(Operator::Partial, &[operand]) = self.kind(stuck) {
            // Some of an object's properties do not tell what the whole is, so other arguments decide it.
            self.relate_quietly(operand, Type::ANY);
        } else if let Some((operand, known)) = self.invert(stuck, found, true) {
            self.relate_quietly(known, operand);
        }
    }

    /// The same for a flow out of one.
    pub(in crate::solve) fn infer_out_of(&mut self, stuck: Type, expected: Type) {
        if let Some((operand, known)) = self.invert(stuck, expected, false) {
            self.relate_quietly(operand, known);
        }
    }

    /// The open operand of an operator, and the part of another type that corresponds to it.
    fn invert(&mut self, stuck: Type, other: Type, is_target: bool) -> Option<(Type, Type)> {
        let Kind::Operator(operator, operands) = self.kind(stuck) else { return None };
        match (operator, operands) {
            (Operator::NonNullable, &[operand]) if !is_target => Some((operand, self.types.maybe(other))),
            (
                Operator::Readonly | Operator::Exact | Operator::NonNullable | Operator::Required | Operator::Partial,
                &[operand],
            ) => Some((operand, other)),

            (Operator::Concat { .. }, &[before, open, after]) => {
                let (Kind::Tuple(before), Kind::Tuple(after), Kind::Tuple(whole)) =
                    (self.shape(before), self.shape(after), self.shape(other))
                else {
                    return (before == after).then_some((open, other));
                };
                let middle = whole
                    .elements
                    .get(before.elements.len()..whole.elements.len().checked_sub(after.elements.len())?)?;
                for (given, wanted) in whole
                    .elements
                    .iter()
                    .zip(before.elements)
                    .chain(whole.elements.iter().rev().zip(after.elements.iter().rev()))
                {
                    self.relate_either_way(given.ty, wanted.ty, is_target);
                }
                let middle: Vec<Prop> = middle.iter().map(|it| Prop { ty: self.fix_literals(it.ty), ..*it }).collect();
                let flags = whole.flags & ObjectFlags::EXACT;
                Some((open, self.types.tuple(Tuple { elements: &middle, flags, ..*whole })))
            }
            (Operator::Spread { .. }, parts) => {
                let open: TypeList =
                    parts.iter().copied().filter(|&part| part.has_var() && self.is_abstract(part)).collect();
                let &[open] = &open[..] else { return None };
                let object = self.own_properties(other)?;
                let mut props: Vec<Prop> = object.props.to_vec();
                for &part in parts.iter().filter(|&&part| part != open) {
                    let Some(known) = self.own_properties(part) else { continue };
                    for (prop, fixed) in object.props.iter().filter_map(|prop| Some((prop, known.prop(prop.name)?))) {
                        self.relate_either_way(prop.ty, fixed.ty, is_target);
                    }
                    props.retain(|prop| known.prop(prop.name).is_none());
                }
                let flags = object.flags - ObjectFlags::INTERFACE;
                Some((open, self.types.object(Object { props: &props, flags, origin: None, ..*object })))
            }
            _ => None,
        }
    }

    fn relate_either_way(&mut self, other: Type, part: Type, is_target: bool) {
        let (found, expected) = if is_target { (other, part) } else { (part, other) };
        self.relate_quietly(found, expected);
    }
}

fn keeps_origin(operator: Operator) -> bool {
    matches!(
        operator,
        Operator::Readonly
            | Operator::Exact
            | Operator::Omit
            | Operator::NonNullable
            | Operator::Required
            | Operator::Spread { .. }
            | Operator::Concat { .. }
    )
}
