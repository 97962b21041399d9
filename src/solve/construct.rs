//! `new`: a class is called through its constructor, as a function that returns an instance.

use super::{Call, Host, Operation, Solver};
use crate::diagnostic::Code;
use crate::signature::Site;
use crate::types::{Function, FunctionFlags, Kind, Param, Substitution, Type, TypeList, TypeParam};

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub fn construct(&mut self, class: Type, call: &Call<'a>) -> Type {
        let outcome = self.call_each(class, call, Operation::Construct, |solver, member| {
            let constructors = solver.constructors(member);
            match solver.kind(member) {
                Kind::Class(instance) if let Some(code) = solver.lack_of_constructor(instance) => {
                    let message =
                        format!("Cannot use `new` on `{}`, as its constructor is not known.", solver.print(member));
                    solver.report(call.callee, code, message);
                    Err(Type::ANY)
                }
                _ if !constructors.is_empty() => Ok(constructors),
                Kind::Unknown(_) if solver.policy.infers => Err(Type::ANY),
                Kind::Function(function) if solver.policy.infers => {
                    let is_plain = |&site: &Site| {
                        matches!(solver.node_at(site), crate::syntax::Node::Function { body: Some(_), .. })
                    };
                    let returns =
                        function.origin.filter(is_plain).map_or(Type::ANY, |site| solver.instance_of_function(site));
                    Ok([solver.types.function(Function { returns, ..*function })][..].into())
                }
                _ => {
                    let message = format!("Cannot use `new` on `{}`, which is not a class.", solver.print(member));
                    solver.report(call.callee, Code::InvalidConstructor, message);
                    Err(Type::ANY)
                }
            }
        });
        outcome.ty
    }

    /// Any class may stand behind `Class<unknown>`, or behind `Class<I>` for an interface.
    fn lack_of_constructor(&mut self, instance: Type) -> Option<Code> {
        let bound = self.upper_bound(instance);
        match self.kind(bound) {
            _ if self.policy.infers => None,
            Kind::Unknown(_) => Some(Code::IncompatibleUse),
            Kind::Instance(site, _) if self.is_interface(site) && self.follows_flow(site.file) => {
                self.constructor_of(bound).is_none().then_some(Code::PropMissing)
            }
            _ => None,
        }
    }

    /// The signatures that `new` may use on a resolved type.
    pub fn constructors(&mut self, class: Type) -> TypeList {
        match self.kind(class) {
            Kind::Class(instance) => {
                let members = self.bounded_members(instance);
                let &[bound] = &members[..] else { return [self.any_arguments_to(instance)][..].into() };
                self.constructors_making(bound, instance, &[])
            }
            Kind::GenericClass(site) => {
                let params = self.class_type_params(site);
                let instance = self.own_instance(site);
                self.constructors_making(instance, instance, &params)
            }
            Kind::Intersection(members) => members
                .iter()
                .flat_map(|&member| {
                    let member = self.upper_bound(member);
                    self.constructors(member)
                })
                .collect(),
            _ => self.construct_signatures(class),
        }
    }

    pub fn class_type_params(&mut self, class: Site) -> Vec<TypeParam> {
        self.type_param_nodes(class).iter().map(|&node| self.type_param(Site { node, ..class })).collect()
    }

    fn any_arguments_to(&mut self, result: Type) -> Type {
        self.types.function(Function { rest: Some(Param::new(Type::ANY)), ..Function::new(&[], result) })
    }

    fn constructors_making(&mut self, declared: Type, instance: Type, class_params: &[TypeParam]) -> TypeList {
        let signatures = match self.constructor_of(declared) {
            Some(constructor) if constructor.is_any() => [self.any_arguments_to(instance)][..].into(),
            Some(constructor) => {
                let constructor = self.resolve(constructor);
                self.call_signatures(constructor)
            }
            None => TypeList::from_slice(&[self.types.function(Function::new(&[], instance))]),
        };
        signatures
            .into_iter()
            .map(|signature| {
                let Kind::Function(function) = self.kind(signature) else { return signature };
                let type_params: Vec<TypeParam> = class_params.iter().chain(function.type_params).copied().collect();
                let is_own_result = !function.flags.contains(FunctionFlags::HAS_BODY)
                    && !matches!(function.returns, Type::VOID | Type::ANY)
                    && !self.inherits_constructor(declared, function);
                let returns = if is_own_result { function.returns } else { instance };
                self.types.function(Function {
                    type_params: &type_params,
                    returns,
                    this: None,
                    flags: function.flags - FunctionFlags::METHOD,
                    ..*function
                })
            })
            .collect()
    }

    /// A declared constructor may name its result, which is not its subclasses' result.
    fn inherits_constructor(&mut self, instance: Type, constructor: &Function<'_>) -> bool {
        let owner =
            constructor.origin.and_then(|function| self.parent_of(function)).and_then(|method| self.parent_of(method));
        self.instance_view(instance).zip(owner).is_some_and(|((class, _), owner)| !self.same_site(class, owner))
    }

    /// What `new` gives for something with construct signatures, whatever the arguments.
    pub fn constructed_type(&mut self, class: Type) -> Type {
        let Some(Kind::Function(function)) = self.construct_signatures(class).first().map(|&it| self.kind(it)) else {
            return Type::ANY;
        };
        let erased: Substitution = function.type_params.iter().map(|it| (it.param, Type::ANY)).collect();
        self.types.substitute(function.returns, &erased)
    }
}
