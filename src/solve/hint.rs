//! Taking apart the type that a context expects, for the expressions inside.
//!
//! A hint with a placeholder among its members is *soft*: it suggests, and the context takes other types too.

use super::{Builtin, Host, Solver};
use crate::source::Name;
use crate::types::{Function, Kind, Type, TypeList};

impl<'a, H: Host<'a>> Solver<'a, H> {
    fn hint_part(&mut self, hint: Type, mut part: impl FnMut(&mut Self, Type) -> Option<Type>) -> Option<Type> {
        let mut parts = TypeList::new();
        for member in self.bounded_members(hint) {
            parts.extend(match self.kind(member) {
                Kind::Any(_) | Kind::Var(_) => Some(member),
                Kind::Unknown(_) => Some(Type::UNKNOWN),
                _ => part(self, member),
            });
        }
        (!parts.is_empty()).then(|| self.types.union(&parts))
    }

    pub fn soften(&mut self, hint: Type) -> Type {
        self.types.union(&[hint, Type::PLACEHOLDER])
    }

    pub fn hint_property(&mut self, hint: Type, name: Name) -> Option<Type> {
        self.hint_part(hint, |solver, member| {
            let prop = solver.find_member(member, name).filter(|_| !solver.is_primitive(member))?;
            Some(solver.types.read(prop))
        })
    }

    pub fn hint_indexed(&mut self, hint: Type) -> Option<Type> {
        self.hint_part(hint, |solver, member| solver.indexer_of(member).map(|indexer| indexer.value))
    }

    pub fn hint_element(&mut self, hint: Type, position: Option<usize>) -> Option<Type> {
        self.hint_part(hint, |solver, member| match solver.kind(member) {
            Kind::Tuple(tuple)
                if !tuple.is_literal()
                    && let Some(element) = position.and_then(|at| tuple.elements.get(at)) =>
            {
                Some(element.ty)
            }
            Kind::Instance(..) => solver.iteration_arguments(member, Builtin::Iterable).map(|args| args[0]),
            _ => solver.element_type(member),
        })
    }

    /// The functions that a hint may expect.
    pub fn hint_functions(&mut self, hint: Type) -> Vec<&'a Function<'a>> {
        let mut functions = Vec::new();
        for member in self.bounded_members(hint) {
            for signature in self.call_signatures(member) {
                if let Kind::Function(function) = self.kind(signature) {
                    functions.push(function);
                }
            }
        }
        functions
    }

    pub fn hint_result(&mut self, hint: Type) -> Option<Type> {
        self.hint_part(hint, |solver, member| {
            match solver.call_signatures(member).first().map(|&it| solver.kind(it))? {
                Kind::Function(function) => Some(function.returns),
                _ => None,
            }
        })
    }

    /// What an async function may return, or `await` may be given, for a result of this type.
    pub fn or_promised(&mut self, ty: Type) -> Type {
        let promise = self.builtin(Builtin::Promise, &[ty]);
        let is_soft = self.members(ty).contains(&Type::PLACEHOLDER);
        if ty.is_any() {
            ty
        } else {
            self.types.union(&[promise, ty, if is_soft { Type::PLACEHOLDER } else { Type::NEVER }])
        }
    }
}
