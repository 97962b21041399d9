//! Components, their props and what they render.

use super::subtype::Step;
use super::{Builtin, Faults, Host, Solver};
use crate::diagnostic::Code;
use crate::source::Name;
use crate::types::{Function, Kind, Object, ObjectFlags, Param, Prop, PropFlags, Type, TypeList};

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub fn element_of(&mut self, component: Type) -> Type {
        self.builtin(Builtin::ReactElement, &[component, Type::ANY])
    }

    /// A resolved component as functions from its props to what it renders.
    pub fn component_signatures(&mut self, component: Type) -> TypeList {
        let (instance, type_params) = match self.kind(component) {
            Kind::Class(instance) => (instance, Vec::new()),
            Kind::GenericClass(site) => (self.own_instance(site), self.class_type_params(site)),
            _ => return self.call_signatures(component),
        };
        let instance = self.upper_bound(instance);
        let Some(args) =
            self.builtins.site(Builtin::ReactComponent).and_then(|base| self.arguments_for(instance, base))
        else {
            return TypeList::new();
        };
        let props = [Param::new(self.with_defaults(args[0], component))];
        let node = self.builtin(Builtin::ReactNode, &[]);
        [self.types.function(Function { type_params: &type_params, ..Function::new(&props, node) })][..].into()
    }

    /// Props, with those that `defaultProps` gives made optional.
    fn with_defaults(&mut self, props: Type, component: Type) -> Type {
        let defaults =
            self.declared_member(component, Name::new("defaultProps")).and_then(|it| self.own_properties(it.ty));
        let Some(defaults) = defaults else { return props };
        self.map_members(props, |solver, member| {
            let Some(object) = solver.own_properties(member) else { return member };
            let optional = |prop: &Prop| {
                if defaults.prop(prop.name).is_some() {
                    Prop { flags: prop.flags | PropFlags::OPTIONAL, ..*prop }
                } else {
                    *prop
                }
            };
            let props: Vec<Prop> = object.props.iter().map(optional).collect();
            solver.types.object(Object { props: &props, ..*object })
        })
    }

    pub(super) fn element_config(&mut self, component: Type, faults: &mut Faults) -> Type {
        self.map_members(component, |solver, member| {
            let member = solver.upper_bound(member);
            match solver.component_signatures(member).first().map(|&it| solver.kind(it)) {
                Some(Kind::Function(function)) => {
                    let erased: crate::types::Substitution =
                        function.type_params.iter().map(|it| (it.param, Type::ANY)).collect();
                    let none = solver.types.object(Object { flags: ObjectFlags::EXACT, ..Object::default() });
                    solver.types.substitute(function.params.first().map_or(none, |it| it.ty), &erased)
                }
                None if solver.primitive_of(member) != Type::STRING => {
                    faults.push((Code::NotAComponent, format!("`{}` is not a component.", solver.print(member))));
                    Type::ANY
                }
                _ => Type::UNSUPPORTED,
            }
        })
    }

    pub(super) fn element_ref(&mut self, component: Type) -> Type {
        self.instance_of_class(component).unwrap_or(Type::UNSUPPORTED)
    }

    pub(super) fn relate_to_component(&mut self, found: Type, expected: Type) -> bool {
        let Kind::Function(wanted) = self.kind(expected) else { return false };
        self.component_signatures(found).into_iter().any(|signature| {
            let Kind::Function(function) = self.kind(signature) else { return true };
            let instance =
                if function.type_params.is_empty() { signature } else { self.instantiate_toward(function, wanted) };
            let Kind::Function(function) = self.kind(instance) else { return true };
            function.params.first().zip(wanted.params.first()).is_none_or(|(props, given)| {
                let [props, given] = [props.ty, given.ty]
                    .map(|it| self.types.intern(Kind::Operator(crate::types::Operator::Readonly, &[it])));
                self.relate_at(Step::Param(0), [None; 2], given, props)
            })
        })
    }

    pub(super) fn relate_renders(&mut self, found: Type, expected: Type) -> bool {
        let node = self.builtin(Builtin::ReactNode, &[]);
        match (self.kind(found), self.kind(expected)) {
            (Kind::Renders { .. }, Kind::Renders { .. }) => true,
            (Kind::Renders { .. }, _) => self.relate(node, expected),
            _ => self.relate(found, node),
        }
    }
}
