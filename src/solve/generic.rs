//! Flows into and out of stuck operators: those on a type parameter, and those on a variable.

use super::{Host, Solver};
use crate::types::{Kind, Object, ObjectFlags, Operator, Prop, Type, TypeList};

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// Notes what a flow into an operator on variables says of them. The flow itself is checked once they are solved.
    pub(super) fn infer_into(&mut self, found: Type, stuck: Type) {
        if let Some((operand, known)) = self.invert(stuck, found, true) {
            self.relate_quietly(known, operand);
        }
    }

    /// The same for a flow out of one.
    pub(super) fn infer_out_of(&mut self, stuck: Type, expected: Type) {
        if let Some((operand, known)) = self.invert(stuck, expected, false) {
            self.relate_quietly(operand, known);
        }
    }

    /// The open operand of an operator, and the part of another type that corresponds to it.
    fn invert(&mut self, stuck: Type, other: Type, is_target: bool) -> Option<(Type, Type)> {
        let Kind::Operator(operator, operands) = self.kind(stuck) else { return None };
        match (operator, operands) {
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
                Some((open, self.types.tuple(crate::types::Tuple { elements: middle, ..*whole })))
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

    /// Whether a value may be what an operator makes of a type parameter. It must come from that parameter: a
    /// `Readonly<T>` cannot be made from an object that merely fits `T`'s bound.
    pub(super) fn shares_origin(&mut self, found: Type, stuck: Type) -> bool {
        let needs_origin = match self.kind(stuck) {
            Kind::Operator(operator, _) => matches!(
                operator,
                Operator::Readonly
                    | Operator::Exact
                    | Operator::Required
                    | Operator::Spread { .. }
                    | Operator::NonNullable
            ),
            _ => false,
        };
        if !needs_origin {
            return true;
        }
        let (wanted, given) = (self.origins(stuck, false), self.origins(found, true));
        wanted.is_empty() || wanted.iter().any(|param| given.contains(param))
    }

    /// The type parameters that a type is made from.
    fn origins(&mut self, ty: Type, through_bounds: bool) -> TypeList {
        let (mut found, mut pending) = (TypeList::new(), TypeList::from_slice(&[ty]));
        while let Some(next) = pending.pop().filter(|_| found.len() < 64) {
            let next = self.resolve(next);
            match self.kind(next) {
                Kind::Param(site, _) if !found.contains(&next) => {
                    found.push(next);
                    pending.extend(through_bounds.then(|| self.type_param(site).bound));
                }
                Kind::Narrowed { base, .. } => pending.push(base),
                Kind::Operator(_, parts) | Kind::Intersection(parts) => pending.extend_from_slice(parts),
                Kind::Mapped(mapped) => pending.extend(mapped.source),
                Kind::Conditional(conditional) => pending.push(conditional.checked),
                _ => {}
            }
        }
        found
    }
}
