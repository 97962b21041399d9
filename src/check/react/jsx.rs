//! JSX: an element is a call of its component with its props.

use crate::check::{Checker, JsxRuntime};
use crate::diagnostic::Code;
use crate::solve::{Argument, Builtin, Call, Demand, Source};
use crate::source::names;
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Kind, Substitution, Type, TypeList};

impl<'a> Checker<'a> {
    pub(in crate::check) fn jsx_element(&mut self, node: NodeId, hint: Option<Type>) -> Type {
        let Node::JsxElement { tag, type_args, .. } = self.tree[node] else { return Type::ANY };
        let call = Call {
            node,
            callee: tag.unwrap_or(node),
            receiver: None,
            type_args: self.written_type_arguments(type_args),
            args: self.types.arena.alloc([Argument { node, source: Source::Props }]),
            spread: None,
            hint: None,
        };
        let is_namespaced = tag.and_then(|tag| self.tree.name(tag)).is_some_and(|name| name.as_str().contains(':'));
        let element = match (self.host.settings.jsx_runtime, tag) {
            _ if is_namespaced => Type::ANY,
            _ if self.policy.infers => {
                self.declared_element(tag, &call).unwrap_or_else(|| self.inferred_element(tag, &call))
            }
            (JsxRuntime::Factory(factory), Some(tag)) => return self.factory_call(factory, tag, Call { hint, ..call }),
            (_, Some(tag)) => {
                self.react_in_scope(node);
                self.check_intrinsic_overlap(tag);
                let component = self.expression(tag, None);
                self.create_element(component, &call)
            }
            (_, None) => {
                let fragment = match self.react_in_scope(node) {
                    Some(react) => self.property_or_report(react, names::FRAGMENT, node),
                    None => self.builtin(Builtin::ReactFragment, &[]),
                };
                self.create_element(fragment, &call)
            }
        };
        self.jsx_props(node, Type::ANY, false);
        self.check_key(node);
        if hint.is_none() && !self.is_constant_value(node) { self.widen_elements(element) } else { element }
    }

    /// Whether an expression is, or is a branch of, what a `const` is set to.
    fn is_constant_value(&self, node: NodeId) -> bool {
        let passes_on = |it| matches!(it, Node::Conditional { .. } | Node::Logical { .. } | Node::Declarator { .. });
        let outer = self.climber.nearest(node, move |it| !passes_on(it)).map(|it| self.tree[it]);
        matches!(outer, Some(Node::Variables { flags, .. }) if flags.contains(Flags::CONST))
    }

    fn create_element(&mut self, component: Type, call: &Call<'a>) -> Type {
        let component = self.fix_literals(component);
        let members = self.bounded_members(component);
        let signatures: Vec<TypeList> = members.iter().map(|&member| self.element_signatures(member)).collect();
        if members.len() > 1 {
            self.hint_props_from_all(&signatures.concat(), call.node);
        }
        let mut elements = TypeList::new();
        for (&member, signatures) in members.iter().zip(&signatures) {
            if !member.is_any() {
                self.check_tag(member, signatures, call.callee);
            }
            elements.push(if signatures.is_empty() {
                self.builtin(Builtin::ReactElement, &[Type::ANY, Type::ANY])
            } else {
                self.call_component(member, signatures, call)
            });
        }
        self.types.union(&elements)
    }

    fn call_component(&mut self, component: Type, signatures: &[Type], call: &Call<'a>) -> Type {
        // Flow ignores type arguments on a component that takes none.
        let is_generic = |&it: &Type| matches!(self.kind(it), Kind::Function(it) if !it.type_params.is_empty());
        let call = Call { type_args: call.type_args.filter(|_| signatures.iter().any(is_generic)), ..*call };
        if matches!(self.kind(component), Kind::Intersection(_))
            && let Some(element) = self.rejected_by_all(signatures, &call)
        {
            return element;
        }
        let overloads = self.types.intersection(signatures);
        self.call(overloads, &call).ty
    }

    /// Flow does not say which part of an intersection an element was meant for, so the fault is the tag's.
    fn rejected_by_all(&mut self, signatures: &[Type], call: &Call<'a>) -> Option<Type> {
        let mut rejection = None;
        for &signature in signatures {
            let Kind::Function(function) = self.kind(signature) else { return None };
            let open: Substitution = function.type_params.iter().map(|it| (it.param, Type::ANY)).collect();
            let expected = self.types.substitute(function.params[0].ty, &open);
            let props = self.jsx_props(call.node, expected, !open.is_empty() || signatures.len() > 1);
            if self.is_subtype(props, expected) {
                return None;
            }
            rejection = Some((props, expected, self.types.substitute(function.returns, &open)));
        }
        let (props, expected, element) = rejection?;
        let message = format!("Cannot create this element: {}", self.reason_for(props, expected));
        self.report(call.callee, Code::IncompatibleUse, message);
        Some(element)
    }

    /// Props are typed once, so where the tag is a union all its members lend their props as the hint.
    fn hint_props_from_all(&mut self, signatures: &[Type], element: NodeId) {
        let mut hints = TypeList::new();
        for &signature in signatures {
            match self.kind(signature) {
                Kind::Function(function) if function.type_params.is_empty() => hints.push(function.params[0].ty),
                _ => return,
            }
        }
        let hint = self.types.union(&hints);
        self.jsx_props(element, hint, true);
    }

    fn check_tag(&mut self, component: Type, signatures: &[Type], tag: NodeId) {
        match self.kind(component) {
            _ if self.primitive_of(component) == Type::STRING => {
                if let Some((code, message)) = self.intrinsic_fault(component) {
                    self.report(tag, code, message);
                }
            }
            Kind::Class(_) | Kind::GenericClass(_) if signatures.is_empty() => {
                let message = format!("`{}` does not extend `React.Component`.", self.print(component));
                self.report(tag, Code::IncompatibleType, message);
            }
            _ if signatures.is_empty() => {
                self.report(tag, Code::NotAComponent, format!("`{}` is not a component.", self.print(component)));
            }
            Kind::Function(function) if !function.is_component() && function.type_params.is_empty() => {
                let node = self.builtin(Builtin::ReactNode, &[]);
                self.require(function.returns, node, tag, Demand::Props(function.origin));
            }
            _ => {}
        }
    }

    /// Without annotations the JSX library is not known, so an element is untyped and only declared props are checked.
    fn inferred_element(&mut self, tag: Option<NodeId>, call: &Call<'a>) -> Type {
        let component = tag.map_or(Type::ANY, |tag| self.expression(tag, None));
        if let [only] = *self.bounded_members(component)
            && self.primitive_of(only) != Type::STRING
            && self.declared_member(only, names::DEFAULT_PROPS).is_none()
            && let [signature] = *self.element_signatures(only)
            && !signature.has_var()
        {
            self.call(signature, call);
        }
        Type::ANY
    }

    /// A lower-case tag never means the component of that name.
    fn check_intrinsic_overlap(&mut self, tag: NodeId) {
        let Node::String { value: name } = self.tree[tag] else { return };
        if !self.is_lint_on(Code::ReactIntrinsicOverlap) {
            return;
        }
        let bindings = &self.module.bindings;
        let Some(id) = self.climber.lookup_at(tag, name).filter(|&id| bindings.symbol(id).kind.is_value()) else {
            return;
        };
        let declared = self.general_type(id);
        let is_component = |checker: &mut Self, member: Type| {
            !checker.is_primitive(member) && !checker.element_signatures(member).is_empty()
        };
        if self.bounded_members(declared).into_iter().any(|member| is_component(self, member)) {
            let message =
                format!("`<{name} />` is a built-in element, not this value. Give the value a capital letter.");
            self.report(bindings.symbol(id).declarations[0], Code::ReactIntrinsicOverlap, message);
        }
    }
}
