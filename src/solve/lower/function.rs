//! The types of functions, hooks and components, from their signatures.

use smallvec::SmallVec;

use super::PropList;
use crate::diagnostic::Code;
use crate::signature::{Dialect, Site};
use crate::solve::{Builtin, Entity, Host, Solver, Test};
use crate::source::names;
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{
    Function, FunctionFlags, Guard, Kind, LOCAL, Object, ObjectFlags, Operator, Param, Prop, PropFlags, Slot, Type,
    TypeParam,
};

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// The type of a `Function` node, without its statics.
    pub fn function_type(&mut self, site: Site) -> Type {
        self.stated_function_type(site).unwrap_or_else(|| self.own_function_type(site))
    }

    /// What a comment says of a function as a whole, unless that is no function's type.
    pub fn stated_function_type(&mut self, site: Site) -> Option<Type> {
        let Node::Function { stated: Some(stated), .. } = self.node_at(site) else { return None };
        let ty = self.annotation(site.file, stated);
        let ty = self.filter(ty, Test::Nullish, false);
        (!self.hint_functions(ty).is_empty()).then_some(ty)
    }

    /// The type that a function's own signature and body give it.
    pub fn own_function_type(&mut self, site: Site) -> Type {
        let Node::Function { signature, flags, .. } = self.node_at(site) else {
            return self.annotation(site.file, site.node);
        };
        self.lowered(site, Slot::Annotation, |solver| solver.signature_type(site, signature, flags))
    }

    pub(super) fn function_annotation(&mut self, site: Site, signature: NodeId, flags: Flags) -> Type {
        let function = self.signature_type(site, signature, flags);
        if !flags.contains(Flags::CONSTRUCT) {
            return function;
        }
        self.types.object(Object {
            construct: Some(function),
            flags: ObjectFlags::INTERFACE,
            origin: Some(site),
            ..Object::default()
        })
    }

    pub(super) fn signature_type(&mut self, origin: Site, signature: NodeId, flags: Flags) -> Type {
        let file = origin.file;
        let tree = self.tree_of(file);
        let Node::Signature { type_params, this_param, params: param_nodes, returns } = tree[signature] else {
            return Type::ANY;
        };
        let has_body = matches!(tree[origin.node], Node::Function { body: Some(_), .. });
        let is_inferred = has_body && file == LOCAL;
        let type_params: SmallVec<[TypeParam; 2]> =
            tree.list(type_params).iter().map(|&node| self.type_param(Site { file, node })).collect();
        let (mut params, mut rest) = (SmallVec::<[Param; 4]>::new(), None);
        for &node in tree.list(param_nodes) {
            let Node::Param { annotation, default, flags, .. } = tree[node] else { continue };
            let ty = match annotation {
                Some(annotation) => self.annotation(file, annotation),
                None if is_inferred => H::inferred(self, node),
                None => Type::ANY,
            };
            let param = Param {
                ty,
                optional: default.is_some() || flags.contains(Flags::OPTIONAL),
                origin: Some(Site { file, node }),
            };
            if flags.contains(Flags::REST) { rest = Some(param) } else { params.push(param) }
        }
        if flags.contains(Flags::COMPONENT) {
            let props = self.component_props(&params, rest.take(), Site { file, node: signature });
            params = [Param { ty: props, optional: false, origin: Some(origin) }][..].into();
        }
        let guard = returns.and_then(|node| self.guard_of(Site { file, node }, tree.list(param_nodes)));
        let returns = match returns {
            Some(node) if matches!(tree[node], Node::TypeGuard { flags, .. } if flags.contains(Flags::ASSERTS)) => {
                Type::VOID
            }
            Some(node) => self.annotation(file, node),
            None if flags.contains(Flags::COMPONENT) => self.builtin(Builtin::ReactNode, &[]),
            None if is_inferred && !self.must_declare_result(origin, flags) => H::inferred(self, origin.node),
            None if !has_body || flags.intersects(Flags::RETURNS_VALUE | Flags::GENERATOR) => Type::ANY,
            None if flags.contains(Flags::ASYNC) => self.builtin(Builtin::Promise, &[Type::VOID]),
            None => Type::VOID,
        };
        let mut kind = FunctionFlags::empty();
        kind.set(FunctionFlags::HOOK, flags.contains(Flags::HOOK));
        kind.set(FunctionFlags::COMPONENT, flags.contains(Flags::COMPONENT));
        kind.set(FunctionFlags::HAS_BODY, has_body);
        if flags.contains(Flags::METHOD) {
            let is_flow = self.module_of(file).dialect == Dialect::Flow;
            kind.set(FunctionFlags::BIVARIANT, !is_flow);
            kind.set(FunctionFlags::METHOD, is_flow && self.is_class_method(origin));
        }
        let statics = flags.contains(Flags::COMPONENT).then(|| self.builtin(Builtin::ReactComponentStatics, &[]));
        let this = this_param.map(|node| self.annotation(file, node));
        self.types.function(Function {
            type_params: &type_params,
            this,
            params: &params,
            rest,
            returns,
            guard,
            statics,
            flags: kind,
            origin: Some(origin),
        })
    }

    /// Flow infers no result for a class's method or function field: it asks for an annotation, and goes on with `any`.
    fn must_declare_result(&self, function: Site, flags: Flags) -> bool {
        !self.policy.infers
            && flags.contains(Flags::RETURNS_VALUE)
            && match self.parent_of(function).map(|it| self.node_at(it)) {
                Some(Node::Field { annotation, .. }) => annotation.is_none(),
                Some(Node::Method { .. }) => self.is_class_method(function),
                _ => false,
            }
    }

    fn is_class_method(&self, function: Site) -> bool {
        let Some(method) = self.parent_of(function) else { return false };
        self.parent_of(method)
            .is_some_and(|owner| matches!(self.node_at(owner), Node::Class { .. } | Node::Interface { .. }))
    }

    fn guard_of(&mut self, site: Site, params: &[NodeId]) -> Option<Guard> {
        let tree = self.tree_of(site.file);
        let Node::TypeGuard { subject, guarded: Some(guarded), flags } = tree[site.node] else { return None };
        let name = tree.name(subject).filter(|_| !flags.contains(Flags::ASSERTS))?;
        let is_named = |&param: &NodeId| matches!(tree[param], Node::Param { pattern: Some(pattern), .. } if tree.name(pattern) == Some(name));
        let subject = if name == names::THIS { None } else { Some(params.iter().position(is_named)? as u32) };
        Some(Guard { subject, ty: self.annotation(site.file, guarded), one_sided: flags.contains(Flags::IMPLIES) })
    }

    /// A component's parameters as the one read-only object that it is given.
    fn component_props(&mut self, params: &[Param], rest: Option<Param>, origin: Site) -> Type {
        let tree = self.tree_of(origin.file);
        let mut list = PropList::default();
        for param in params {
            let Some(Node::Param { key, pattern, .. }) = param.origin.map(|it| tree[it.node]) else { continue };
            let Some(name) = key.or(pattern).and_then(|it| tree.name(it)) else { continue };
            let optional = if param.optional { PropFlags::OPTIONAL } else { PropFlags::empty() };
            list.set(Prop { flags: PropFlags::READONLY | optional, origin: param.origin, ..Prop::new(name, param.ty) });
        }
        let named = Object { props: &list.props, flags: ObjectFlags::EXACT, origin: Some(origin), ..Object::default() };
        match rest {
            None => self.types.object(named),
            // Props always exist, so this is an error where it is declared.
            Some(rest) if rest.optional => Type::ANY,
            Some(rest) if list.props.is_empty() => rest.ty,
            Some(rest) => {
                let named = self.types.object(Object { flags: ObjectFlags::EXACT | ObjectFlags::INLINE, ..named });
                let all = self.types.intern(Kind::Operator(Operator::Spread { exact: true }, &[rest.ty, named]));
                self.types.intern(Kind::Operator(Operator::Readonly, &[all]))
            }
        }
    }

    /// The type that a value names, if the value is a component.
    pub fn component_as_type(&mut self, entity: Entity, args: Option<&[Type]>, usage: Option<Site>) -> Option<Type> {
        let declaration = if let Entity::Declared(binding) = entity { self.parent_of(binding) } else { None };
        let (component, is_generic) = match declaration.map(|site| (site, self.node_at(site))) {
            // Deferred, as a component's own signature may name it.
            Some((site, Node::Function { signature, flags, .. })) if flags.contains(Flags::COMPONENT) => {
                let signature = self.tree_of(site.file)[signature];
                let is_generic = matches!(signature, Node::Signature { type_params, .. } if !type_params.is_empty());
                (self.types.intern(Kind::Deferred(site)), is_generic)
            }
            _ => {
                let value = self.entity_value(entity);
                match self.shape(value) {
                    Kind::Function(function) if function.is_component() => (value, !function.type_params.is_empty()),
                    _ => return None,
                }
            }
        };
        let component = match (args, usage) {
            (Some(args), Some(usage)) => self.specialize(component, args, usage),
            (None, Some(usage)) if is_generic && !self.is_render_argument(usage) => {
                self.report_at(usage, Code::MissingTypeArg, "This component needs type arguments to stand as a type.");
                component
            }
            _ => component,
        };
        Some(self.element_of(component))
    }

    fn is_render_argument(&self, usage: Site) -> bool {
        let module = self.module_of(usage.file);
        let mut outer = module.bindings.ancestors(usage.node).map(|node| module.tree[node]);
        matches!(outer.find(|node| !matches!(node, Node::UnionType { .. })), Some(Node::RendersType { .. }))
    }
}
