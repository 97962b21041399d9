//! What can stand as a component: a function, a class, or a value of a `component` type.

use smallvec::SmallVec;

use crate::signature::Site;
use crate::solve::subtype::Step;
use crate::solve::{Builtin, Host, Solver};
use crate::source::names;
use crate::syntax::{Flags, Node};
use crate::types::{
    Function, Kind, Object, ObjectFlags, Operator, Param, Prop, PropFlags, Substitution, Type, TypeList,
};

/// One way to use a value as a component. An overloaded function has several.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    /// From its props, if it takes any, to what it renders.
    pub function: &'a Function<'a>,
    /// The component, with its type parameters free.
    pub component: Type,
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// The views of a resolved type that is no union; none if it is not a component.
    pub(super) fn component_views(&mut self, ty: Type) -> SmallVec<[View<'a>; 1]> {
        match self.kind(ty) {
            Kind::Class(_) | Kind::GenericClass(_) => self.class_view(ty).into_iter().collect(),
            Kind::Intersection(members) => members
                .iter()
                .flat_map(|&member| {
                    let member = self.upper_bound(member);
                    self.component_views(member)
                })
                .collect(),
            _ => self
                .call_signatures(ty)
                .into_iter()
                .filter_map(|signature| {
                    let Kind::Function(function) = self.kind(signature) else { return None };
                    let component = if function.type_params.is_empty() {
                        ty
                    } else {
                        self.types.function(Function { type_params: &[], ..*function })
                    };
                    Some(View { function, component })
                })
                .collect(),
        }
    }

    fn class_view(&mut self, class: Type) -> Option<View<'a>> {
        let (instance, type_params) = match self.kind(class) {
            Kind::GenericClass(site) => (self.own_instance(site), self.class_type_params(site)),
            _ => (self.instance_of_class(class)?, Vec::new()),
        };
        self.class_props(instance)?;
        let component = self.types.intern(Kind::Class(instance));
        let config = self.config_of(component);
        let params = [Param::new(self.resolve(config))];
        let node = self.builtin(Builtin::ReactNode, &[]);
        let signature = self.types.function(Function { type_params: &type_params, ..Function::new(&params, node) });
        let Kind::Function(function) = self.kind(signature) else { return None };
        Some(View { function, component })
    }

    /// The `Props` that an instance gives to `React.Component`.
    pub(super) fn class_props(&mut self, instance: Type) -> Option<Type> {
        let base = self.builtins.site(Builtin::ReactComponent)?;
        let mut props = TypeList::new();
        for member in self.bounded_members(instance) {
            props.push(*self.arguments_for(member, base)?.first()?);
        }
        Some(self.types.intersection(&props))
    }

    /// A resolved component as functions from the props of an element to the element's type.
    pub fn element_signatures(&mut self, component: Type) -> TypeList {
        if self.primitive_of(component) == Type::STRING {
            let config = self.config_of(component);
            let element = self.builtin(Builtin::ReactElement, &[component, config]);
            return [self.types.function(Function::new(&[Param::new(config)], element))][..].into();
        }
        self.component_views(component)
            .into_iter()
            .map(|View { function, component }| {
                let props = function.params.first().copied().unwrap_or(Param::new(Type::UNKNOWN));
                let config = if function.params.is_empty() { self.config_of(component) } else { props.ty };
                let element = self.builtin(Builtin::ReactElement, &[component, config]);
                self.types.function(Function {
                    type_params: function.type_params,
                    ..Function::new(&[Param { optional: false, ..props }], element)
                })
            })
            .collect()
    }

    /// The declaration of a component written in component syntax, which is its identity.
    pub(super) fn component_declaration(&self, function: &Function<'_>) -> Option<Site> {
        function.origin.filter(
            |&site| matches!(self.node_at(site), Node::Function { flags, .. } if flags.contains(Flags::COMPONENT)),
        )
    }

    pub(in crate::solve) fn relate_to_component(&mut self, found: Type, expected: Type) -> bool {
        let Kind::Function(wanted) = self.kind(expected) else { return false };
        let declaration = self.component_declaration(wanted);
        let mut views = self.component_views(found);
        if let Some(declaration) = declaration {
            views.retain(|view| view.function.origin.is_some_and(|origin| self.same_site(origin, declaration)));
        }
        views.into_iter().any(|view| self.relate_view(view, wanted, declaration.is_some()))
    }

    fn relate_view(&mut self, view: View<'a>, wanted: &'a Function<'a>, is_same: bool) -> bool {
        let instance = if view.function.type_params.is_empty() {
            view.function
        } else {
            let instance = self.instantiate_component(view.function, wanted);
            let Kind::Function(function) = self.kind(instance) else { return true };
            function
        };
        let mut holds = match (instance.params.first(), wanted.params.first()) {
            (Some(props), Some(given)) => self.relate_props(*given, *props),
            _ => true,
        };
        let is_node =
            matches!(self.kind(wanted.returns), Kind::Alias(site, _) if self.is_builtin(site, Builtin::ReactNode));
        let is_class = matches!(self.kind(view.component), Kind::Class(_));
        if !(is_same || is_node && (is_class || instance.is_component())) {
            let rendered = match self.component_declaration(instance) {
                Some(_) => {
                    let component = self.types.function(*instance);
                    let itself = self.element_of(component);
                    self.renders_type(itself, Flags::empty())
                }
                None if is_class && view.function.type_params.is_empty() => self.rendered_by(view.component),
                None => instance.returns,
            };
            holds &= self.relate_at(Step::Return, [instance.origin, wanted.origin], rendered, wanted.returns);
        }
        holds
    }

    fn instantiate_component(&mut self, generic: &'a Function<'a>, wanted: &Function<'a>) -> Type {
        // While the wanted props are themselves being inferred, nothing tells the type arguments.
        if wanted.params.iter().any(|it| matches!(self.kind(it.ty), Kind::Var(_))) {
            let unknown: Substitution = generic.type_params.iter().map(|it| (it.param, Type::PLACEHOLDER)).collect();
            let body = self.types.function(Function { type_params: &[], ..*generic });
            return self.types.substitute(body, &unknown);
        }
        let given: SmallVec<[Param; 1]> =
            wanted.params.iter().map(|it| Param { ty: self.as_created_props(it.ty), ..*it }).collect();
        let given = self.types.arena.alloc_slice_copy(&given);
        self.instantiate_toward(generic, &Function { params: given, ..*wanted })
    }

    /// Whether the props that a component type is given suit a component.
    fn relate_props(&mut self, given: Param, taken: Param) -> bool {
        let resolved = self.resolve(given.ty);

        if resolved == self.resolve(taken.ty) {
            return true;
        }
        let mut props = given.ty;
        if self.is_abstract(resolved) {
            if self.relate_quietly(given.ty, taken.ty) {
                return true;
            }
            props = self.concrete(resolved);
        }
        let props = self.as_created_props(props);
        self.relate_at(Step::Param(0), [taken.origin, given.origin], props, taken.ty)
    }

    /// React copies props into a new object, without the `key`, so they compare as a literal does.
    fn as_created_props(&mut self, props: Type) -> Type {
        self.map_members(props, |solver, member| {
            let Kind::Object(object) = solver.kind(member) else { return member };
            let kept = object.props.iter().filter(|prop| prop.name != names::KEY);
            let kept: Vec<Prop> = kept.map(|prop| Prop { flags: prop.flags - PropFlags::READONLY, ..*prop }).collect();
            solver.types.object(Object { props: &kept, flags: object.flags | ObjectFlags::FRESH, ..*object })
        })
    }

    /// What a resolved component gives when it is rendered.
    pub(super) fn rendered_by(&mut self, component: Type) -> Type {
        let signature = match self.instance_of_class(component) {
            Some(instance) => self.property_type(instance, names::RENDER).map(|it| self.upper_bound(it)),
            None => Some(component),
        };
        match signature.and_then(|it| self.call_signatures(it).first().copied()).map(|it| self.kind(it)) {
            Some(Kind::Function(function)) => function.returns,
            Some(Kind::Any(_)) => Type::ANY,
            _ => self.builtin(Builtin::ReactNode, &[]),
        }
    }

    pub(super) fn config_of(&mut self, component: Type) -> Type {
        self.types.intern(Kind::Operator(Operator::ElementConfig, &[component]))
    }
}
