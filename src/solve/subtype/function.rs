//! Subtyping of functions, and the pairing of arguments with parameters that calls use too.

use smallvec::SmallVec;

use super::{Problem, Step};
use crate::diagnostic::Code;
use crate::signature::Site;
use crate::solve::{Host, Solver};
use crate::source::names;
use crate::types::{
    Function, FunctionFlags, Kind, ObjectFlags, Param, Prop, PropFlags, Tuple, Type, TypeList, Unknown,
};

/// An argument, and the parameter that receives it.
#[derive(Clone, Copy)]
pub struct Pairing {
    /// The argument's position. Past the last one, it is the spread's or stands for one left out.
    pub position: usize,
    pub found: Type,
    pub expected: Type,
    pub origin: Option<Site>,
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub(super) fn relate_to_function(&mut self, found: Type, expected: Type) -> bool {
        let Kind::Function(wanted) = self.kind(expected) else { return false };
        let function = match self.kind(found) {
            Kind::Function(function) if function.is_component() => return false,
            Kind::Function(function) => function,
            Kind::Unknown(facts) if facts.contains(Unknown::FUNCTION) => {
                return self.fail(Problem::Other(Code::IncompatibleUse, "its parameters are unknown"), found, expected);
            }
            _ => {
                let signatures = self.call_signatures(found);
                let overloads = self.types.intersection(&signatures);
                return !signatures.is_empty() && self.relate(overloads, expected);
            }
        };
        if !function.type_params.is_empty() {
            let instance = self.instantiate_toward(function, wanted);
            return self.relate(instance, expected);
        }
        if self.policy.checks_hooks && !self.relate_hook_kinds(function, wanted, found, expected) {
            return false;
        }
        if wanted.origin.is_some_and(|site| site.file == crate::types::LOCAL) {
            self.let_effect_escape(function);
        }
        let unbound = Problem::Other(Code::MethodUnbinding, "a static method cannot be taken from its class");
        self.relate_functions(function, wanted, found, expected)
            & (self.policy.infers || !self.unbinds_static(function, wanted) || self.fail(unbound, found, expected))
    }

    pub(in crate::solve) fn relate_functions(
        &mut self,
        function: &Function<'_>,
        wanted: &Function<'_>,
        found: Type,
        expected: Type,
    ) -> bool {
        let origins = [function.origin, wanted.origin];
        let given: TypeList =
            wanted.params.iter().map(|param| self.types.optional_if(param.optional, param.ty)).collect();
        let (given, spread) = self.expand_rest(given, wanted.rest.map(|rest| rest.ty));
        let is_bivariant = (function.flags | wanted.flags).contains(FunctionFlags::BIVARIANT);
        let pairings = match spread.filter(|&rest| matches!(self.kind(rest), Kind::Var(_))) {
            Some(rest) => self.pair_with_open_rest(&given, rest, function),
            None => self.pair_arguments(&given, spread, function),
        };
        let mut holds = self.all(pairings, |solver, it| {
            let origins = [it.origin, wanted.params.get(it.position).and_then(|param| param.origin)];
            (is_bivariant && !it.found.has_var() && solver.relate_quietly(it.expected, it.found))
                || solver.relate_at(Step::Param(it.position as u32), origins, it.found, it.expected)
        });
        // Code that declares no `this` may be called with any; a method is called on its own object.
        let given_this = wanted.this.or(wanted.flags.contains(FunctionFlags::HAS_BODY).then_some(Type::UNKNOWN));
        if let (Some(this), Some(given), false) =
            (function.this, given_this, (function.flags & wanted.flags).contains(FunctionFlags::METHOD))
        {
            holds &= self.relate_at(Step::This, origins, given, this);
        }
        if !holds && !self.is_explaining() {
            return false;
        }
        let ignores_result = wanted.returns == Type::VOID
            && (self.policy.infers
                || wanted
                    .origin
                    .is_some_and(|it| self.module_of(it.file).dialect == crate::signature::Dialect::TypeScript));
        holds &= ignores_result || self.relate_at(Step::Return, origins, function.returns, wanted.returns);
        holds & self.relate_guards(function, wanted, found, expected)
    }

    fn relate_guards(&mut self, function: &Function<'_>, wanted: &Function<'_>, found: Type, expected: Type) -> bool {
        let Some(wanted_guard) = wanted.guard.filter(|_| function.returns != Type::PLACEHOLDER) else { return true };
        let reason = match function.guard {
            None => "it is not a type guard",
            Some(guard) if guard.subject != wanted_guard.subject => "it guards another parameter",
            Some(guard) if guard.one_sided && !wanted_guard.one_sided => "it guards only when true",
            Some(guard) => {
                // A false result rules the guarded type out, so a two-sided guard may not narrow it.
                let origins = [function.origin, wanted.origin];
                return self.relate_at(Step::Guard, origins, guard.ty, wanted_guard.ty)
                    && (wanted_guard.one_sided
                        || wanted_guard.ty.has_var()
                        || self.relate_at(Step::Guard, origins, wanted_guard.ty, guard.ty));
            }
        };
        self.fail(Problem::Other(Code::FunctionPredicate, reason), found, expected)
    }

    /// A variable for all the further arguments takes the parameters that are left, as a tuple.
    fn pair_with_open_rest(&mut self, given: &[Type], rest: Type, function: &Function<'_>) -> SmallVec<[Pairing; 4]> {
        let (paired, left) = function.params.split_at(given.len().min(function.params.len()));
        let mut pairings = self.pair_arguments(given, None, &Function { params: paired, rest: None, ..*function });
        let required = left
            .iter()
            .rposition(|param| !param.optional && !self.is_subtype(Type::VOID, param.ty))
            .map_or(0, |last| last + 1);
        let element = |(at, param): (usize, &Param)| Prop {
            flags: if at < required { PropFlags::empty() } else { PropFlags::OPTIONAL },
            ..Prop::new(names::EMPTY, param.ty)
        };
        let elements: Vec<Prop> = left.iter().enumerate().map(element).collect();
        let expected = match function.rest {
            Some(own) if left.is_empty() => own.ty,
            own => {
                let rest = own.map(|own| self.rest_element(own.ty));
                self.types.tuple(Tuple { elements: &elements, rest, flags: ObjectFlags::EXACT })
            }
        };
        if !expected.has_placeholder() {
            pairings.push(Pairing { position: given.len(), found: rest, expected, origin: None });
        }
        pairings
    }

    /// Moves the elements of a spread tuple among the positional arguments.
    pub(in crate::solve) fn expand_rest(
        &mut self,
        mut given: TypeList,
        spread: Option<Type>,
    ) -> (TypeList, Option<Type>) {
        match spread.map(|it| self.shape(it)) {
            Some(Kind::Tuple(tuple)) if tuple.flags.contains(ObjectFlags::EXACT) => {
                given.extend(tuple.elements.iter().map(|&element| self.types.read(element)));
                (given, tuple.rest.map(|rest| self.types.array(rest)))
            }
            _ => (given, spread),
        }
    }

    /// Pairs positional arguments, and an array of any further ones, with a function's parameters.
    pub(in crate::solve) fn pair_arguments(
        &mut self,
        given: &[Type],
        spread: Option<Type>,
        function: &Function<'_>,
    ) -> SmallVec<[Pairing; 4]> {
        let mut pairings = SmallVec::new();
        let further = spread.map(|array| self.rest_element(array));
        for (position, param) in function.params.iter().enumerate() {
            let found = given.get(position).copied().or(further).unwrap_or(Type::VOID);
            if !(param.optional && found == Type::VOID) {
                let param = Param { ty: self.as_typescript_takes(*param), ..*param };
                pairings.push(Pairing {
                    position,
                    found,
                    expected: self.types.optional_if(param.optional, param.ty),
                    origin: param.origin,
                });
            }
        }
        let Some(rest) = function.rest else { return pairings };
        let first = function.params.len();
        let remaining = given.get(first..).unwrap_or_default();
        let mut pair =
            |position, found, expected| pairings.push(Pairing { position, found, expected, origin: rest.origin });
        match (self.shape(rest.ty), spread) {
            (Kind::Any(_), _) => {}
            (Kind::Array { element, .. }, _) => remaining
                .iter()
                .copied()
                .chain(further)
                .enumerate()
                .for_each(|(at, found)| pair(first + at, found, element)),
            (Kind::Tuple(tuple), _)
                if !tuple.is_literal() && (spread.is_some() || remaining.len() >= tuple.required()) =>
            {
                for (at, &element) in tuple.elements.iter().enumerate() {
                    let expected = self.types.read(element);
                    pair(first + at, remaining.get(at).copied().or(further).unwrap_or(Type::VOID), expected);
                }
                let beyond = remaining.iter().enumerate().skip(tuple.elements.len());
                beyond
                    .filter_map(|(at, &found)| Some((at, found, tuple.rest?)))
                    .for_each(|(at, found, rest)| pair(first + at, found, rest));
            }
            (_, Some(array)) if remaining.is_empty() => pair(first, array, rest.ty),
            _ => {
                let elements: Vec<Prop> = remaining.iter().map(|&ty| Prop::new(names::EMPTY, ty)).collect();
                let flags = ObjectFlags::EXACT
                    | ObjectFlags::FRESH
                    | if rest.ty.has_var() { ObjectFlags::empty() } else { ObjectFlags::LITERAL };
                pair(first, self.types.tuple(Tuple { elements: &elements, rest: further, flags }), rest.ty);
            }
        }
        pairings
    }

    /// What each argument that a rest parameter takes may be.
    pub fn rest_element(&mut self, array: Type) -> Type {
        let members = self.bounded_members(array);
        let elements: TypeList =
            members.into_iter().map(|member| self.element_type(member).unwrap_or(Type::ANY)).collect();
        self.types.union(&elements)
    }
}
