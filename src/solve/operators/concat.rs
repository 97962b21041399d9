//! Tuple types with spreads.

use super::Faults;
use crate::diagnostic::Code;
use crate::solve::{Host, Solver};
use crate::types::{Kind, ObjectFlags, Prop, Tuple, Type, TypeList};

/// A recursive alias may double a tuple at each step.
const MAX_ELEMENTS: usize = 10_000;

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub(super) fn concat(&mut self, parts: &[Type], exact: bool, faults: &mut Faults) -> Type {
        if let Some(at) = parts.iter().position(|&part| matches!(self.kind(part), Kind::Union(_))) {
            return self.map_members(parts[at], |solver, member| {
                let mut chosen = TypeList::from_slice(parts);
                chosen[at] = member;
                solver.concat(&chosen, exact, faults)
            });
        }
        let (mut elements, mut rest, mut is_closed) = (Vec::<Prop>::new(), TypeList::new(), true);
        for &part in parts {
            match self.kind(part) {
                Kind::Tuple(tuple) if !rest.is_empty() => {
                    rest.extend(tuple.elements.iter().map(|it| it.ty).chain(tuple.rest))
                }
                Kind::Tuple(tuple) => {
                    if !is_closed && !tuple.elements.is_empty() {
                        faults.push((
                            Code::ElementAfterInexactTupleSpread,
                            "No element can follow the spread of an inexact tuple.".into(),
                        ));
                    }
                    if tuple.required() > 0 && elements.last().is_some_and(|last| last.is_optional()) {
                        faults.push((
                            Code::TupleRequiredAfterOptional,
                            "A required tuple element cannot follow an optional one.".into(),
                        ));
                        return Type::ANY;
                    }
                    elements.extend(tuple.elements.iter().map(|it| Prop { ty: self.widen(it.ty), ..*it }));
                    rest.extend(tuple.rest);
                    is_closed &= tuple.flags.contains(ObjectFlags::EXACT);
                }
                Kind::Array { element, .. } => rest.push(element),
                Kind::Any(_) | Kind::Never => return part,
                _ => {
                    faults.push((
                        Code::TupleInvalidTypeSpread,
                        format!("Cannot spread `{}` into a tuple.", self.print(part)),
                    ));
                    return Type::ANY;
                }
            }
        }
        if elements.len() > MAX_ELEMENTS {
            return Type::UNSUPPORTED;
        }
        let rest = (!rest.is_empty()).then(|| self.types.union(&rest));
        let flags = if exact && is_closed { ObjectFlags::EXACT } else { ObjectFlags::empty() };
        self.types.tuple(Tuple { elements: &elements, rest, flags })
    }
}
