//! `ElementConfig` and `ElementRef`: what an element may be given, and what its `ref` receives.

use crate::diagnostic::Code;
use crate::solve::{Builtin, Faults, Host, Solver};
use crate::source::{Name, names};
use crate::types::{Kind, Literal, Object, ObjectFlags, Operator, Prop, PropFlags, Substitution, Type, TypeParam};

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub(in crate::solve) fn element_config(&mut self, component: Type, faults: &mut Faults) -> Type {
        self.map_components(component, |solver, member| match solver.kind(member) {
            Kind::Class(instance) if let Some(props) = solver.class_props(instance) => {
                let props = solver.with_ref(props, instance);
                let props = solver.with_defaults(props, member);
                solver.types.intern(Kind::Operator(Operator::Readonly, &[props]))
            }
            _ if solver.primitive_of(member) == Type::STRING => {
                let [props, instance] = [names::PROPS, names::INSTANCE].map(|part| solver.intrinsic_part(member, part));
                faults.extend(solver.intrinsic_fault(member));
                solver.with_ref(props, instance)
            }
            _ => match solver.component_views(member).first() {
                Some(view) => match view.function.params.first() {
                    Some(props) => solver.without_type_params(props.ty, view.function.type_params),
                    None => solver.types.object(Object { flags: ObjectFlags::EXACT, ..Object::default() }),
                },
                None => {
                    faults.push((Code::NotAComponent, format!("`{}` is not a component.", solver.print(member))));
                    Type::ANY
                }
            },
        })
    }

    pub(in crate::solve) fn element_ref(&mut self, component: Type) -> Type {
        self.map_components(component, |solver, member| {
            if solver.primitive_of(member) == Type::STRING {
                return solver.intrinsic_part(member, names::INSTANCE);
            }
            let config = solver.config_of(member);
            solver.map_components(config, |solver, props| match solver.declared_member(props, names::REF) {
                Some(setter) => solver.received_by(setter.ty),
                None => Type::VOID,
            })
        })
    }

    /// Changes each member of a type, through its bounds. `any` stays.
    fn map_components(&mut self, ty: Type, mut change: impl FnMut(&mut Self, Type) -> Type) -> Type {
        let mut members = self.bounded_members(ty);
        for member in members.iter_mut().filter(|it| !it.is_any()) {
            *member = change(self, *member);
        }
        self.types.union(&members)
    }

    /// What React may hand to a `ref` of this type.
    fn received_by(&mut self, setter: Type) -> Type {
        let received = self.bounded_members(setter).into_iter().find_map(|member| match self.kind(member) {
            Kind::Any(_) => Some(member),
            Kind::Function(function) => function.params.first().map(|it| it.ty),
            _ => self.declared_member(member, names::CURRENT).map(|it| it.ty),
        });
        received.unwrap_or(Type::UNKNOWN)
    }

    fn without_type_params(&mut self, ty: Type, params: &[TypeParam]) -> Type {
        let mut pairs = Substitution::new();
        for param in params {
            let bound = self.types.substitute(param.default.unwrap_or(param.bound), &pairs);
            pairs.push((param.param, self.types.substitute(bound, &[(param.param, Type::ANY)])));
        }
        self.types.substitute(ty, &pairs)
    }

    fn intrinsic_entry(&mut self, tag: Type) -> Option<Type> {
        let table = self.builtin(Builtin::JsxIntrinsics, &[]);
        let table = self.upper_bound(table);
        match self.types.literal_of(tag) {
            _ if table.is_any() => Some(table),
            Some(Literal::String(name)) => self.find_member(table, name).map(|prop| prop.ty),
            _ => self.indexer_of(table).map(|indexer| indexer.value),
        }
    }

    fn intrinsic_part(&mut self, tag: Type, part: Name) -> Type {
        self.intrinsic_entry(tag).and_then(|entry| self.property_type(entry, part)).unwrap_or(Type::ANY)
    }

    /// Why a string is not a tag.
    pub fn intrinsic_fault(&mut self, tag: Type) -> Option<(Code, String)> {
        let is_known = self.intrinsic_entry(tag).is_some();
        (!is_known).then(|| (Code::PropMissing, format!("`$JSXIntrinsics` has no tag `{}`.", self.print(tag))))
    }

    fn with_ref(&mut self, props: Type, instance: Type) -> Type {
        let setter = self.builtin(Builtin::ReactRefSetter, &[instance]);
        let setter = Prop { flags: PropFlags::OPTIONAL, ..Prop::new(names::REF, setter) };
        let alone = Object { props: &[setter], flags: ObjectFlags::EXACT | ObjectFlags::INLINE, ..Object::default() };
        self.map_members(props, |solver, member| match solver.kind(member) {
            Kind::Any(_) => member,
            Kind::Void | Kind::Null => solver.types.object(alone),
            Kind::Object(object) => {
                let others = object.props.iter().copied().filter(|prop| prop.name != names::REF);
                let props: Vec<Prop> = others.chain([setter]).collect();
                solver.types.object(Object { props: &props, ..*object })
            }
            _ => {
                let alone = solver.types.object(alone);
                solver.types.intern(Kind::Operator(Operator::Spread { exact: true }, &[member, alone]))
            }
        })
    }

    /// Props, with those that `defaultProps` gives made optional.
    fn with_defaults(&mut self, props: Type, class: Type) -> Type {
        let Some(defaults) = self.declared_member(class, names::DEFAULT_PROPS) else { return props };
        let defaults = self.upper_bound(defaults.ty);
        let props = self.concrete(props);
        self.map_members(props, |solver, member| {
            let Kind::Object(object) = solver.kind(member) else { return member };
            let mut props = object.props.to_vec();
            for prop in &mut props {
                if solver.declared_member(defaults, prop.name).is_some_and(|default| !default.is_optional()) {
                    prop.flags |= PropFlags::OPTIONAL;
                }
            }
            solver.types.object(Object { props: &props, ..*object })
        })
    }
}
