//! The rules for declaring a `component` or a `hook`, and for writing a render type.

use super::REACT_SYNTAX;
use crate::check::Checker;
use crate::diagnostic::Code;
use crate::solve::{Builtin, Demand};
use crate::source::{Name, names};
use crate::syntax::{Flags, Keyword, Node, NodeId};
use crate::types::{Kind, LOCAL, Object, ObjectFlags, Type, TypeList, local};

impl Checker<'_> {
    pub(super) fn check_react_declaration(&mut self, node: NodeId) {
        let tree = self.tree;
        let Node::Function { name: Some(binding), signature, body, flags, .. } = tree[node] else { return };
        let Some(name) = tree.name(binding) else { return };
        let is_hook = flags.contains(Flags::HOOK);
        if is_hook && !Self::is_hook_name(name) {
            self.report(binding, Code::ReactRuleHookNamingConvention, "A hook's name must begin with `use`.");
        }
        if !is_hook {
            if name.as_str().starts_with(char::is_lowercase) {
                self.report(binding, Code::ComponentCase, "A component's name cannot begin with a lower-case letter.");
            }
            self.check_rest_props(signature);
            self.check_ref_prop(node);
        }
        let lint = if is_hook { Code::NestedHook } else { Code::NestedComponent };
        let outer = self.enclosing_function(node).map(|it| tree[it]);
        if body.is_some()
            && self.is_lint_on(lint)
            && matches!(outer, Some(Node::Function { flags, .. }) if flags.intersects(REACT_SYNTAX))
        {
            self.report(binding, lint, format!("`{name}` is made anew on each render. Declare it at the top level."));
        }
    }

    fn prop_name(&self, param: NodeId) -> Option<Name> {
        match self.tree[param] {
            Node::Param { key, pattern, flags, .. } if !flags.contains(Flags::REST) => self.tree.name(key.or(pattern)?),
            _ => None,
        }
    }

    fn check_ref_prop(&mut self, component: NodeId) {
        for &param in self.function_node(component).map_or(&[][..], |it| it.params) {
            if let Node::Param { annotation: Some(annotation), .. } = self.tree[param]
                && self.prop_name(param) == Some(names::REF)
            {
                let (found, setter) =
                    (self.annotation(LOCAL, annotation), self.builtin(Builtin::ReactRefSetter, &[Type::ANY]));
                if !self.is_subtype(found, setter) {
                    let message = format!("A `ref` must be a `React.RefSetter`, but this is `{}`.", self.print(found));
                    self.report(annotation, Code::IncompatibleType, message);
                }
            }
        }
    }

    /// The rest parameter must be an object that repeats none of the named props.
    pub(super) fn check_rest_props(&mut self, signature: NodeId) {
        let tree = self.tree;
        let Node::Signature { type_params, params, .. } = tree[signature] else { return };
        let Some((&last, named)) = tree.list(params).split_last() else { return };
        let Node::Param { pattern, annotation: Some(annotation), flags, .. } = tree[last] else { return };
        if !flags.contains(Flags::REST) {
            return;
        }
        if let Some(pattern) = pattern.filter(|&it| matches!(tree[it], Node::ArrayPattern { .. })) {
            self.report(
                pattern,
                Code::InvalidComponentProp,
                "Props are an object, so an array pattern cannot take them.",
            );
        }
        let declared = self.annotation(LOCAL, annotation);
        let rest = self.types.optional_if(flags.contains(Flags::OPTIONAL), declared);
        let members = self.bounded_members(rest);
        if members.iter().any(|&it| self.is_primitive(it) || self.element_type(it).is_some()) {
            let object = self.types.object(Object { flags: ObjectFlags::empty(), ..Object::default() });
            self.require(rest, object, annotation, Demand::Bound);
        }
        if !type_params.is_empty() {
            return;
        }
        for &param in named {
            let Some(name) = self.prop_name(param) else { continue };
            if members.iter().any(|&it| self.own_properties(it).is_some_and(|object| object.prop(name).is_some())) {
                let message = format!("The prop `{name}` is in the rest parameter, and also a named parameter.");
                self.report_related(
                    annotation,
                    Code::InvalidComponentProp,
                    message,
                    &[(Some(local(param)), "It is named here.")],
                );
            }
        }
    }

    pub(super) fn check_render_type(&mut self, argument: NodeId, flags: Flags) {
        let written = self.annotation(LOCAL, argument);
        let (generic, concrete): (TypeList, TypeList) =
            self.members(written).into_iter().partition(|&it| matches!(self.kind(it), Kind::Param(..)));
        let message = match concrete.iter().copied().find(|&it| !self.is_render_target(it)) {
            Some(other) => format!(
                "A render type names components, but `{}` is not one. `renders?` allows nothing, and `renders*` lists.",
                self.print(other)
            ),
            None if self.tree[argument] == (Node::KeywordType { keyword: Keyword::Any }) => {
                "A render type names components, so it cannot take `any`.".into()
            }
            None if generic.is_empty() => return,
            None if !concrete.is_empty() => "A render type cannot mix type parameters with components.".into(),
            None if flags.contains(Flags::ALL) => "`renders*` cannot take a type parameter.".into(),
            None => {
                let node = self.builtin(Builtin::ReactNode, &[]);
                self.require(written, node, argument, Demand::Bound);
                return;
            }
        };
        self.report(argument, Code::InvalidRender, message);
    }
}
