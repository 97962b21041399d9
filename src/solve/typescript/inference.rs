//! Where TypeScript chooses type arguments in its own way.

use crate::solve::{Host, Solver};
use crate::types::{Kind, Object, ObjectFlags, Substitution, Type, TypeParam};

const MAX_LOOSENED_DEPTH: u32 = 6;

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// JavaScript cannot write a type argument, so in infer mode a first value limits later ones as little as it may:
    /// `useState(null)` holds anything, and `useState({ count: 0, user: null })` any count and any user.
    pub fn loose_argument(&mut self, param: TypeParam, given: Type, limits: &[Type]) -> Option<Type> {
        if !self.policy.infers || param.is_const || !self.is_typescript_param(param.param) {
            return None;
        }
        let loose = match given {
            _ if given.is_nullish() && self.is_subtype(given, limits[0]) => Type::ANY,
            _ => self.loosen(given, Some(limits[0]), MAX_LOOSENED_DEPTH),
        };
        (loose != given && limits.iter().all(|&limit| self.is_subtype(loose, limit))).then_some(loose)
    }

    /// Widens the properties of object literals, but for those that the bound names.
    fn loosen(&mut self, ty: Type, bound: Option<Type>, depth: u32) -> Type {
        let Some(depth) = depth.checked_sub(1) else { return ty };
        self.map_members(ty, |solver, member| {
            let Kind::Object(object) = solver.kind(member) else { return member };
            if !object.flags.contains(ObjectFlags::LITERAL) {
                return member;
            }
            let mut props = object.props.to_vec();
            for prop in &mut props {
                let named = bound
                    .and_then(|bound| solver.hint_property(bound, prop.name))
                    .filter(|&it| it != Type::UNKNOWN && !it.is_any());
                prop.ty = match named {
                    None if prop.ty.is_nullish() => Type::ANY,
                    _ => {
                        let general = solver.generalize(prop.ty, named);
                        let is_flag = named.is_some() && solver.primitive_of(prop.ty) == Type::BOOLEAN;
                        if is_flag { prop.ty } else { solver.loosen(general, named, depth) }
                    }
                };
            }
            solver.types.object(Object { props: &props, flags: object.flags - ObjectFlags::FRESH, ..*object })
        })
    }

    fn is_typescript_param(&self, param: Type) -> bool {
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
                // A conditional type would wait for ever on the open parts of a literal.
                let default = self.types.substitute(default, &known);
                *solution = Some(self.observed_type(default));
            }
            known.extend(solution.map(|ty| (param.param, ty)));
        }
    }
}
