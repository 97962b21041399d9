//! Conditional types.

use crate::solve::{Host, Solver};
use crate::types::{Conditional, Kind, Substitution, Type, TypeList};

/// How many members a conditional is applied to. A recursive one may double them at each step.
const MAX_DISTRIBUTED: usize = 50_000;

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// A conditional waits while its answer depends on what a type parameter will be.
    pub(super) fn conditional_is_stuck(&mut self, it: &Conditional<'a>) -> bool {
        if it.checked.has_var() || it.expected.has_var() {
            return true;
        }
        if it.each.is_some() && self.is_abstract(it.checked) {
            return true;
        }
        let expected = self.for_member(it, it.checked, it.expected);
        if !it.checked.has_param() && !expected.has_param() {
            return false;
        }
        // It fails as written, and would hold for some choice of the parameters.
        self.members(it.checked).into_iter().any(|member| {
            let expected = self.for_member(it, member, it.expected);
            self.match_pattern(member, expected, it.inferred).is_none() && {
                let (member, expected) = (self.erase_params(member), self.erase_params(expected));
                self.is_subtype(member, expected)
            }
        })
    }

    /// Whether a stuck conditional holds whatever its type parameters will be.
    pub(super) fn is_decided(&mut self, it: &Conditional<'a>) -> bool {
        self.members(it.checked).into_iter().all(|member| {
            let expected = self.for_member(it, member, it.expected);
            self.match_pattern(member, expected, it.inferred).is_some()
        })
    }

    fn for_member(&mut self, it: &Conditional<'a>, member: Type, part: Type) -> Type {
        match it.each {
            Some(each) => self.types.substitute(part, &[(each, member)]),
            None => part,
        }
    }

    pub(super) fn evaluate_conditional(&mut self, it: &Conditional<'a>) -> Type {
        let members = match it.each {
            Some(each) => self.distributed(each, it.checked),
            None if self.resolve(it.checked) == Type::NEVER && !self.policy.infers => TypeList::new(),
            None => [it.checked][..].into(),
        };
        if members.len() > MAX_DISTRIBUTED {
            return Type::UNSUPPORTED;
        }
        let results: TypeList = members.into_iter().map(|member| self.choose_branch(it, member)).collect();
        self.types.union(&results)
    }

    /// TypeScript takes `boolean` for a union. Flow does not.
    fn distributed(&mut self, each: Type, checked: Type) -> TypeList {
        let mut members = self.members(checked);
        if self.is_from_typescript(each)
            && let Some(at) = members.iter().position(|&member| member == Type::BOOLEAN)
        {
            members[at] = Type::TRUE;
            members.insert(at + 1, Type::FALSE);
        }
        members
    }

    fn choose_branch(&mut self, it: &Conditional<'a>, checked: Type) -> Type {
        let [expected, consequent, alternate] =
            [it.expected, it.consequent, it.alternate].map(|part| self.for_member(it, checked, part));
        if let Some(inferred) = self.match_pattern(checked, expected, it.inferred) {
            let consequent = self.types.substitute(consequent, &inferred);
            // To TypeScript `any` may go either way.
            let is_undecided = checked.is_any()
                && it.each.is_some_and(|each| self.is_from_typescript(each))
                && !matches!(self.shape(expected), Kind::Any(_) | Kind::Unknown(_));
            return if is_undecided { self.types.union(&[consequent, alternate]) } else { consequent };
        }
        let (erased, erased_expected) = (self.erase_params(checked), self.erase_params(expected));
        if !(checked.has_param() || self.is_abstract(expected)) || !self.is_subtype(erased, erased_expected) {
            return alternate;
        }
        let bounds: Substitution = it.inferred.iter().map(|it| (it.param, it.bound)).collect();
        let consequent = self.types.substitute(consequent, &bounds);
        self.types.union(&[consequent, alternate])
    }

    /// A type with `any` for each type parameter.
    fn erase_params(&mut self, ty: Type) -> Type {
        if matches!(self.kind(ty), Kind::Narrowed { .. }) {
            return Type::ANY;
        }
        let pairs: Substitution = self.types.params_in(ty).into_iter().map(|param| (param, Type::ANY)).collect();
        self.types.substitute(ty, &pairs)
    }
}
