//! Iteration and `await`.

use super::{Builtin, Demand, Host, Operation, Solver};
use crate::diagnostic::Code;
use crate::syntax::NodeId;
use crate::types::{Kind, Type, TypeList, TypeParam};

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub fn awaited(&mut self, ty: Type, at: NodeId) -> Type {
        self.map_members(ty, |solver, member| {
            let bound = solver.upper_bound(member);
            match solver.kind(bound) {
                Kind::Var(_) => solver.defer(bound, Operation::Await, at),
                Kind::Union(_) if bound != member => {
                    let awaited = solver.awaited(bound, at);
                    if awaited == bound { member } else { awaited }
                }
                _ => solver.promised(bound).unwrap_or(member),
            }
        })
    }

    /// What a resolved promise type gives.
    pub fn promised(&mut self, ty: Type) -> Option<Type> {
        if let Some(promised) = self.typescript_promised(ty) {
            return Some(promised);
        }
        match self.kind(ty) {
            Kind::Instance(..) => {
                self.arguments_for(ty, self.builtins.site(Builtin::Promise)?)?.first().copied().filter(|it| {
                    !it.is_any()
                        || self.declared_member(ty, crate::source::names::THEN).is_some_and(|then| !then.ty.is_any())
                })
            }
            Kind::Intersection(members) => members.iter().find_map(|&member| {
                let member = self.upper_bound(member);
                self.promised(member)
            }),
            _ => None,
        }
    }

    /// What a resolved type yields, returns and takes, as an instance of one of the iteration interfaces.
    pub fn iteration_arguments(&mut self, ty: Type, interface: Builtin) -> Option<[Type; 3]> {
        if interface == Builtin::Iterable
            && let Some(element) = self.element_type(ty)
        {
            return Some([element, Type::VOID, Type::VOID]);
        }
        let generator = if interface == Builtin::Iterable { Builtin::Iterator } else { Builtin::AsyncGenerator };
        if let Some(site) = self.builtins.site(generator)
            && let Some(&[yields, returns, takes]) = self.arguments_for(ty, site).as_deref()
            && !yields.is_any()
        {
            return Some([yields, returns, takes]);
        }
        let site = self.builtins.site(interface)?;
        if let Some(&[yields, returns, takes]) = self.arguments_for(ty, site).as_deref() {
            return Some([yields, returns, takes]);
        }
        let params: Vec<TypeParam> = self.class_type_params(site);
        let pattern = self.own_instance(site);
        let found = self.match_pattern(ty, pattern, &params)?;
        let arg = |at: usize| {
            found
                .iter()
                .find(|(param, _)| Some(*param) == params.get(at).map(|it| it.param))
                .map_or(Type::ANY, |&(_, arg)| arg)
        };
        Some([arg(0), arg(1), arg(2)])
    }

    /// The elements that `for…of` and spreads take from a value.
    pub fn iterate(&mut self, ty: Type, is_async: bool, at: NodeId) -> Type {
        let mut elements = TypeList::new();
        for member in self.bounded_members(ty) {
            let element = match self.kind(member) {
                Kind::Any(_) => Some(member),
                Kind::Unknown(_) if self.policy.infers => Some(Type::ANY),
                Kind::Var(_) => Some(self.defer(member, Operation::Iterate { is_async }, at)),
                // Flow takes no primitive for an interface, so a string is not an `Iterable` there.
                _ if self.primitive_of(member) == Type::STRING => self.policy.infers.then_some(Type::STRING),
                _ => {
                    let eventual = is_async.then(|| self.iteration_arguments(member, Builtin::AsyncIterable)).flatten();
                    eventual.map(|args| args[0]).or_else(|| {
                        let element = self
                            .element_type(member)
                            .or_else(|| Some(self.iteration_arguments(member, Builtin::Iterable)?[0]))?;
                        Some(if is_async { self.awaited(element, at) } else { element })
                    })
                }
            };
            if self.policy.infers && element.is_some() && !matches!(self.kind(member), Kind::Var(_)) {
                self.note_satisfied(at, Code::IncompatibleType);
            }
            elements.push(element.unwrap_or_else(|| {
                let code = if matches!(self.kind(member), Kind::EnumObject(_)) {
                    Code::NotIterable
                } else {
                    Code::IncompatibleType
                };
                let advice =
                    if self.primitive_of(member) == Type::STRING { " Use `Array.from` on a string." } else { "" };
                if self.policy.infers && member.is_nullish() {
                    return self.report_nullish(member, "iterate", at);
                }
                self.report(at, code, format!("Cannot iterate over `{}`.{advice}", self.print(member)));
                Type::ANY
            }));
        }
        self.types.union(&elements)
    }

    /// What a template string may embed.
    pub fn coerce_to_string(&mut self, ty: Type, at: NodeId) {
        if !self.policy.infers {
            let expected = self.types.union(&[Type::STRING, Type::NUMBER, Type::BIGINT]);
            self.require(ty, expected, at, Demand::Text);
        }
    }
}
