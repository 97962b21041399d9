//! Subtyping of arrays and tuples.

use super::{Problem, Step};
use crate::diagnostic::Code;
use crate::solve::{Host, Solver};
use crate::types::{Kind, ObjectFlags, Prop, PropFlags, Tuple, Type};

const READ_ONLY: Problem = Problem::Other(Code::IncompatibleType, "its elements cannot be written");

fn required(element: Prop) -> Prop {
    Prop { flags: element.flags - PropFlags::OPTIONAL, ..element }
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub(super) fn relate_arrays(&mut self, found: Type, expected: Type) -> bool {
        match (self.kind(found), self.kind(expected)) {
            (Kind::Array { element, .. }, Kind::Array { element: wanted, readonly: true }) => {
                self.relate_at(Step::Elements, [None; 2], element, wanted)
            }
            (Kind::Array { element, readonly: false }, Kind::Array { element: wanted, .. }) => {
                self.equate_at(Step::Elements, [None; 2], element, wanted)
            }
            (Kind::Array { .. }, Kind::Array { .. }) => self.fail(READ_ONLY, found, expected),
            (Kind::Tuple(tuple), Kind::Array { element: wanted, readonly }) => {
                if !readonly && !tuple.is_literal() && !self.policy.infers {
                    return self.fail(
                        Problem::Other(Code::IncompatibleType, "a tuple cannot grow or shrink"),
                        found,
                        expected,
                    );
                }
                if readonly || tuple.flags.contains(ObjectFlags::FRESH) || !tuple.is_literal() {
                    return self.relate_each_element(tuple, wanted);
                }
                self.element_type(found)
                    .is_some_and(|element| self.equate_at(Step::Elements, [None; 2], element, wanted))
            }
            // The type of a variable that began as an array literal: any array of its elements will do.
            (_, Kind::Tuple(wanted)) if wanted.is_literal() && !self.policy.infers => {
                let element = self.element_type(expected).unwrap_or(Type::ANY);
                let array = self.types.array(element);
                match self.kind(found) {
                    Kind::Tuple(tuple) if tuple.is_literal() => self.relate_each_element(tuple, element),
                    _ => self.relate(found, array),
                }
            }
            (Kind::Tuple(tuple), Kind::Tuple(wanted)) => self.relate_tuples(tuple, wanted, found, expected),
            (Kind::Array { element, .. }, Kind::Tuple(wanted))
                if wanted.is_literal() || (wanted.required() == 0 && wanted.rest.is_some()) || self.policy.infers =>
            {
                self.element_type(expected).is_some_and(|wanted| {
                    self.policy.infers || self.relate_at(Step::Elements, [None; 2], element, wanted)
                })
            }
            (Kind::Array { readonly: true, .. }, _) => false,
            _ => self.fail(Problem::Other(Code::InvalidTupleArity, "an array's length is not known"), found, expected),
        }
    }

    fn relate_each_element(&mut self, tuple: &Tuple<'a>, wanted: Type) -> bool {
        if tuple.elements.is_empty() && tuple.rest.is_none() && wanted.has_var() {
            self.relate(Type::NEVER, wanted);
        }
        let rest = tuple.rest.or((!tuple.flags.contains(ObjectFlags::EXACT)).then_some(Type::UNKNOWN));
        self.all(tuple.elements.iter().enumerate(), |solver, (at, &element)| {
            let read = solver.types.read(element);
            solver.relate_at(Step::Element(at as u32), [None; 2], read, wanted)
        }) & rest.is_none_or(|rest| self.relate_at(Step::Elements, [None; 2], rest, wanted))
    }

    fn relate_tuples(&mut self, tuple: &Tuple<'a>, wanted: &Tuple<'a>, found: Type, expected: Type) -> bool {
        if wanted.is_literal() {
            let element = self.element_type(expected).unwrap_or(Type::ANY);
            return self.relate_each_element(tuple, element);
        }
        let is_closed = |it: &Tuple<'_>| it.flags.contains(ObjectFlags::EXACT) && it.rest.is_none();
        let is_too_long = is_closed(wanted) && (!is_closed(tuple) || tuple.elements.len() > wanted.elements.len());
        if tuple.required() < wanted.required() || is_too_long {
            return self.fail(
                Problem::Other(Code::InvalidTupleArity, "the numbers of elements differ"),
                found,
                expected,
            );
        }
        let is_fresh = tuple.flags.contains(ObjectFlags::FRESH) || self.policy.infers;
        if !is_fresh && wanted.elements.iter().skip(tuple.elements.len()).any(|it| it.is_writable()) {
            let problem = Problem::Other(
                Code::IncompatibleType,
                "it has no room for the optional elements, which can be written",
            );
            return self.fail(problem, found, expected);
        }
        self.all(tuple.elements.iter().enumerate(), |solver, (at, &element)| {
            let step = Step::Element(at as u32);
            match (wanted.elements.get(at), wanted.rest) {
                (Some(&wanted), _) if solver.policy.infers => solver.relate_prop(step, element, wanted, true),
                // An optional element may be left out, but not be `undefined`.
                (Some(&wanted), _) => solver.relate_prop(step, required(element), required(wanted), is_fresh),
                (None, Some(rest)) => solver.relate_at(step, [None; 2], element.ty, rest),
                (None, None) => true,
            }
        }) && tuple
            .rest
            .zip(wanted.rest)
            .is_none_or(|(rest, wanted)| self.relate_at(Step::Elements, [None; 2], rest, wanted))
    }
}
