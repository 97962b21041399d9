//! Choosing type arguments.
//!
//! Each parameter becomes a variable, comparisons leave conditions on them, and each variable is then pinned: to the
//! join of what flows into it, or failing that to what it flows to. For `id<T>(x: T): T` and `id(1)`, the condition
//! `1 ≤ T` pins `T` to `number`; under `const one: 1 = id(1)` the hint adds `T ≤ 1`, and the literal is kept.

use super::{Host, Solver};
use crate::types::{Function, Kind, ObjectFlags, Substitution, Tuple, Type, TypeList, TypeParam};

pub(super) struct Inference<'p> {
    params: &'p [TypeParam],
    /// Each parameter, and its variable.
    pub vars: Substitution,
    found: Vec<(Type, Type)>,
    /// Conditions from the type that the context expects.
    hinted: Vec<(Type, Type)>,
    /// The context only suggests that type, and accepts others.
    hint_is_soft: bool,
    /// What was known when further arguments stopped changing the hints.
    pub settled: Option<Substitution>,
}

#[derive(Default)]
struct Bounds {
    lower: TypeList,
    upper: TypeList,
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub(super) fn begin_inference<'p>(&mut self, params: &'p [TypeParam]) -> Inference<'p> {
        let vars = params.iter().map(|it| (it.param, self.unbounded_var())).collect();
        Inference { params, vars, found: Vec::new(), hinted: Vec::new(), hint_is_soft: false, settled: None }
    }

    /// The conditions under which one type is a subtype of another, as far as the comparison got.
    pub(super) fn conditions_of(&mut self, found: Type, expected: Type) -> (bool, Vec<(Type, Type)>) {
        self.apart(|solver| {
            let mark = solver.relation.conditions.len();
            let holds = solver.relate(found, expected);
            (holds, solver.relation.conditions.split_off(mark))
        })
    }

    pub(super) fn infer_from(&mut self, inference: &mut Inference<'_>, found: Type, expected: Type) -> bool {
        let (holds, conditions) = self.conditions_of(found, expected);
        inference.found.extend(
            conditions.into_iter().filter(|&(lower, upper)| lower != Type::PLACEHOLDER && upper != Type::PLACEHOLDER),
        );
        holds
    }

    pub(super) fn infer_from_hint(&mut self, inference: &mut Inference<'_>, result: Type, hint: Type) {
        let mut members = self.members(hint);
        inference.hint_is_soft = members.contains(&Type::PLACEHOLDER);
        members.retain(|member| *member != Type::PLACEHOLDER && !matches!(self.kind(*member), Kind::Var(_)));
        if members.is_empty() {
            return;
        }
        let hint = if inference.hint_is_soft || hint.has_var() { self.types.union(&members) } else { hint };
        // Which of several members the result should be is only a guess.
        inference.hint_is_soft |=
            members.iter().filter(|it| !it.is_nullish()).count() > 1 && !matches!(self.kind(result), Kind::Var(_));
        if let (true, conditions) = self.conditions_of(result, hint) {
            inference.hinted = conditions;
        }
    }

    /// What is known so far, with placeholders for the rest.
    pub(super) fn solve_so_far(&mut self, inference: &Inference<'_>) -> Substitution {
        let mut solved = self.solve(inference);
        self.fill_dependent_defaults(inference.params, &mut solved);
        let unsolved = |param: &TypeParam| {
            Some(param.default.unwrap_or(param.bound)).filter(|&it| it != Type::UNKNOWN && !it.has_param())
        };
        let so_far = solved
            .into_iter()
            .zip(inference.params)
            .map(|(it, param)| it.or(unsolved(param)).unwrap_or(Type::PLACEHOLDER));
        inference.vars.iter().map(|&(_, var)| var).zip(so_far).collect()
    }

    /// Each parameter's argument; none where nothing constrains it.
    pub(super) fn solve(&mut self, inference: &Inference<'_>) -> smallvec::SmallVec<[Option<Type>; 4]> {
        let mut solved = smallvec::SmallVec::from_elem(None, inference.params.len());
        for at in 0..solved.len() {
            self.pin(inference, at, &mut solved, 0);
        }
        solved
    }

    /// A bound may mention other parameters, as in `<O extends {+[string]: V}, V>`, and so tell their arguments.
    pub(super) fn infer_from_bounds(&mut self, inference: &mut Inference<'_>) {
        for (at, param) in inference.params.iter().enumerate().rev() {
            let bound = self.types.substitute(param.bound, &inference.vars);
            if bound != param.bound {
                for lower in bounds_in(&inference.found, inference.vars[at].1).lower {
                    self.infer_from(inference, lower, bound);
                }
            }
        }
    }

    /// Every parameter's argument: where nothing constrains one, its default or its bound.
    pub(super) fn complete(&mut self, inference: &Inference<'_>, solved: &[Option<Type>]) -> Substitution {
        let mut pairs: Substitution =
            inference.params.iter().zip(solved).filter_map(|(it, &ty)| Some((it.param, ty?))).collect();
        for (param, _) in inference.params.iter().zip(solved).filter(|(_, it)| it.is_none()) {
            let fallback = param.default.unwrap_or(if self.policy.infers { Type::ANY } else { param.bound });
            pairs.push((param.param, self.types.substitute(fallback, &pairs)));
        }
        pairs
    }

    fn pin(
        &mut self,
        inference: &Inference<'_>,
        at: usize,
        solved: &mut [Option<Type>],
        visiting: u64,
    ) -> Option<Type> {
        let bit = 1u64.checked_shl(at as u32).unwrap_or(0);
        if solved[at].is_some() || visiting & bit != 0 || bit == 0 {
            return solved[at];
        }
        let (param, var) = (inference.params[at], inference.vars[at].1);
        // A bound that mentions other variables counts only once they are solved.
        let mut settled = |solver: &mut Self, types: TypeList| -> TypeList {
            types
                .into_iter()
                .filter_map(|ty| {
                    let mut pairs = Substitution::new();
                    for other in solver.types.vars_in(ty) {
                        if let Some(other_at) = inference.vars.iter().position(|&(_, it)| it == other) {
                            pairs.push((other, solver.pin(inference, other_at, solved, visiting | bit)?));
                        }
                    }
                    Some(solver.types.substitute(ty, &pairs))
                })
                .collect()
        };
        let (found, hinted) = (bounds_in(&inference.found, var), bounds_in(&inference.hinted, var));
        let lower = settled(self, found.lower);
        let is_own = |ty: &Type| inference.vars.iter().any(|(_, it)| it == ty);
        let (chained, upper): (TypeList, TypeList) = found.upper.into_iter().partition(is_own);
        let mut found = Bounds { upper: settled(self, upper), lower };
        let hinted = Bounds { lower: settled(self, hinted.lower), upper: settled(self, hinted.upper) };
        if found.lower.is_empty() && found.upper.is_empty() && hinted.upper.is_empty() && hinted.lower.is_empty() {
            found.upper = settled(self, chained);
        }
        let bound = self.types.substitute(param.bound, &inference.vars);
        let bound = settled(self, [bound][..].into()).first().copied().unwrap_or(Type::UNKNOWN);
        solved[at] = self.choose(param, bound, found, hinted, inference.hint_is_soft);
        solved[at]
    }

    /// Whether the context names one type that a parameter could be. If not, a fault is the result's, not an argument's.
    fn is_usable_hint(&mut self, upper: &[Type], bound: Type) -> bool {
        upper.iter().any(|&one| self.is_subtype(one, bound) && upper.iter().all(|&other| self.is_subtype(one, other)))
    }

    fn choose(
        &mut self,
        param: TypeParam,
        bound: Type,
        mut found: Bounds,
        hinted: Bounds,
        hint_is_soft: bool,
    ) -> Option<Type> {
        if let Some(&exact) = found.lower.iter().find(|&it| found.upper.contains(it) && !it.is_any() && !it.is_fresh())
        {
            return Some(if self.is_subtype(exact, bound) { exact } else { bound });
        }
        let joined = self.types.union(&found.lower);
        let obeys_hint = hinted.upper.iter().all(|&upper| self.is_subtype(joined, upper));
        if obeys_hint || (!hint_is_soft && self.is_usable_hint(&hinted.upper, bound)) {
            if let Some(&exact) = hinted
                .lower
                .iter()
                .find(|&it| hinted.upper.contains(it) && (!it.has_placeholder() || joined == Type::NEVER))
            {
                if self.is_subtype(exact, bound) && !(exact.is_any() && joined != Type::NEVER) {
                    return Some(exact);
                }
            } else {
                found.lower.extend(hinted.lower.into_iter().filter(|it| !it.has_placeholder()));
            }
            found.upper.extend(hinted.upper);
        }
        let joined = self.types.union(&found.lower);
        // Rest arguments are a tuple, unless their bound asks for an array that can be written.
        let joined = match self.shape(bound) {
            Kind::Array { readonly: false, .. } if joined.is_fresh() => {
                self.map_members(joined, |solver, member| match solver.kind(member) {
                    Kind::Tuple(tuple) => {
                        solver.types.tuple(Tuple { flags: tuple.flags | ObjectFlags::LITERAL, ..*tuple })
                    }
                    _ => member,
                })
            }
            _ => joined,
        };
        let informative: TypeList = found.upper.iter().copied().filter(|&it| it != Type::UNKNOWN).collect();
        if joined == Type::NEVER {
            let narrowest = informative
                .iter()
                .copied()
                .find(|&one| !one.is_any() && informative.iter().all(|&other| self.is_subtype(one, other)));
            return match narrowest.or(found.upper.first().copied()) {
                Some(upper) if self.is_subtype(upper, bound) => Some(upper),
                Some(_) => Some(bound),
                None => (!found.lower.is_empty()).then_some(Type::NEVER),
            };
        }

        let limits: TypeList = [bound].into_iter().chain(informative).collect();
        if let Some(loose) = self.loose_argument(param, joined, &limits) {
            return Some(loose);
        }
        if let Some(&broken) = limits.iter().find(|&&limit| !self.is_subtype(joined, limit)) {
            // An argument outside its bound stays what it was, so that one fault does not spread to the call's result.
            return Some(if broken == bound { joined } else { broken });
        }
        if !joined.is_fresh() {
            return Some(joined);
        }
        if param.is_const {
            return Some(self.freeze(joined));
        }
        let context = self.types.union(&limits.iter().copied().filter(|&it| it != Type::UNKNOWN).collect::<TypeList>());
        // Under a bound such as `string` the literal is the point, though a variable that stores it may still widen it.
        if self.members(bound).iter().any(|&member| self.is_primitive(member) && !member.is_nullish())
            && self.members(joined).iter().all(|&it| self.is_primitive(it))
        {
            return Some(joined);
        }
        let general = self.generalize(joined, Some(context));
        // The bound would lose what the argument is, so a literal that fits it only while fresh stays fresh.
        let others = limits[1..].iter().rev().copied().filter(|it| !it.is_any());
        let candidates: TypeList = [general].into_iter().chain(others).chain([joined]).collect();
        candidates.into_iter().find(|&it| limits.iter().all(|&limit| self.is_subtype(it, limit))).or(Some(general))
    }

    /// A generic function with the type arguments under which it best stands for another.
    pub(super) fn instantiate_toward(&mut self, function: &'a Function<'a>, wanted: &Function<'a>) -> Type {
        let mut inference = self.begin_inference(function.type_params);
        let body = self.types.function(Function { type_params: &[], ..*function });
        let open = self.types.substitute(body, &inference.vars);
        if let Kind::Function(open) = self.kind(open) {
            let given: TypeList =
                wanted.params.iter().map(|param| self.types.optional_if(param.optional, param.ty)).collect();
            let (given, spread) = self.expand_rest(given, wanted.rest.map(|rest| rest.ty));
            for pairing in self.pair_arguments(&given, spread, open) {
                self.infer_from(&mut inference, pairing.found, pairing.expected);
            }
            if !wanted.returns.has_var() {
                self.infer_from_hint(&mut inference, open.returns, wanted.returns);
                inference.hint_is_soft = true;
            }
        }
        self.infer_from_bounds(&mut inference);
        let solved = self.solve(&inference);
        let pairs = self.complete(&inference, &solved);
        self.types.substitute(body, &pairs)
    }

    /// What a pattern's `infer` parameters are, if a type matches it.
    pub(super) fn match_pattern(&mut self, found: Type, pattern: Type, params: &[TypeParam]) -> Option<Substitution> {
        if params.is_empty() {
            return self.is_subtype(found, pattern).then(Substitution::new);
        }
        let mut inference = self.begin_inference(params);
        let open = self.types.substitute(pattern, &inference.vars);
        if !self.infer_from(&mut inference, found, open) {
            return None;
        }
        let solved = self.solve(&inference);
        let mut pairs = self.complete(&inference, &solved);
        for (param, arg) in &mut pairs {
            // `infer V extends Bound` matches only what is within the bound.
            let bound = params.iter().find(|it| it.param == *param).map_or(Type::UNKNOWN, |it| it.bound);
            if self.is_from_typescript(*param) && !bound.has_param() && !self.is_subtype(*arg, bound) {
                *arg = bound;
            }
        }
        let closed = self.types.substitute(pattern, &pairs);
        self.is_subtype(found, closed).then_some(pairs)
    }
}

fn bounds_in(conditions: &[(Type, Type)], var: Type) -> Bounds {
    let mut bounds = Bounds::default();
    for &(lower, upper) in conditions {
        if upper == var {
            bounds.lower.push(lower);
        } else if lower == var {
            bounds.upper.push(upper);
        }
    }
    bounds
}
