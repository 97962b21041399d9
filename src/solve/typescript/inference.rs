//! Where TypeScript chooses type arguments in its own way.

use crate::solve::{Host, Solver};
use crate::types::{Substitution, Type, TypeParam};

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub fn is_typescript_param(&self, param: Type) -> bool {
        self.kind(param).site().is_some_and(|site| self.is_typescript(site.file))
    }

    /// Gives callbacks the defaults that follow from other arguments, as `D` does in `<Base, D = Draft<Base>>`.
    pub fn fill_dependent_defaults(&mut self, params: &[TypeParam], solved: &mut [Option<Type>]) {
        let mut known = Substitution::new();
        for (param, solution) in params.iter().zip(solved) {
            if let (None, Some(default)) = (*solution, param.default)
                && self.is_typescript_param(param.param)
                && params
                    .iter()
                    .all(|it| !self.types.mentions(default, it.param) || known.iter().any(|pair| pair.0 == it.param))
            {
                *solution = Some(self.types.substitute(default, &known));
            }
            known.extend(solution.map(|ty| (param.param, ty)));
        }
    }
}
