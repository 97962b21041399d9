//! An unannotated function's type as a person should see it.

use super::{Host, Solver};
use crate::types::{Function, Kind, Param, Type};

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// Such a type says `any` wherever each call has its own answer. This puts the variables of its scheme there.
    pub fn with_inferred_parts(&mut self, ty: Type) -> Type {
        let Kind::Function(function) = self.kind(ty) else { return ty };
        let Some(scheme) = self.scheme_of(function) else { return ty };
        let mut params: Vec<Param> = function.params.iter().chain(&function.rest).copied().collect();
        for (param, input) in params.iter_mut().zip(&scheme.inputs) {
            param.ty = input.unwrap_or(param.ty);
        }
        let rest = function.rest.and_then(|_| params.pop());
        self.types.function(Function { params: &params, rest, returns: scheme.returns, ..*function })
    }
}
