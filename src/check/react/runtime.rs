//! What JSX is compiled to: calls of the `React` that is in scope, or of a `@jsx` factory.

use crate::check::{Checker, JsxRuntime};
use crate::diagnostic::Code;
use crate::solve::{Access, Argument, Builtin, Call, Source};
use crate::source::{Name, names};
use crate::syntax::{Node, NodeId};
use crate::types::{Kind, Type};

impl<'a> Checker<'a> {
    /// Under the classic runtime, checks that `React` is in scope and is React. Gives it where it is something else.
    pub(super) fn react_in_scope(&mut self, element: NodeId) -> Option<Type> {
        let path = match self.host.settings.jsx_runtime {
            JsxRuntime::Automatic => return None,
            JsxRuntime::Classic => names::REACT,
            JsxRuntime::Factory(factory) => factory,
        };
        let react = self.value_at_path(path, element);
        let create = self.property_or_report(react, names::CREATE_ELEMENT, element);
        let expected = self.builtin(Builtin::ReactCreateElement, &[]);
        if self.is_subtype(create, expected) {
            return None;
        }
        let message = format!("JSX calls `{path}.createElement`, and here that is not React's.");
        self.report(element, Code::InvalidReactCreateElement, message);
        Some(react)
    }

    pub(super) fn property_or_report(&mut self, owner: Type, name: Name, at: NodeId) -> Type {
        self.get(owner, name, Access::Bound, at)
    }

    /// The value that a dotted name has at an element.
    fn value_at_path(&mut self, path: Name, element: NodeId) -> Type {
        let mut parts = path.as_str().split('.').map(|part| if path == names::REACT { path } else { Name::new(part) });
        let Some(root) = parts.next() else { return Type::ANY };
        let bindings = &self.module.bindings;
        let found = match self.climber.lookup_at(element, root) {
            Some(id) if bindings.symbol(id).kind.is_value() => Some(self.general_type(id)),
            Some(_) => {
                self.report(element, Code::TypeAsValue, format!("JSX needs the value `{root}`, which is a type here."));
                return Type::ANY;
            }
            None => self.global_value(root).filter(|&it| !self.is_builtin_namespace(it)),
        };
        let Some(value) = found else {
            self.report(element, Code::CannotResolveName, format!("JSX needs `{root}`, which is not in scope."));
            return Type::ANY;
        };
        parts.fold(value, |owner, name| self.property_or_report(owner, name, element))
    }

    /// The global `React` holds only types.
    fn is_builtin_namespace(&self, ty: Type) -> bool {
        matches!(self.kind(ty), Kind::Namespace(site) if self.module_of(site.file).is_builtin)
    }

    /// `factory(tag, props, ...children)`, where the props are `null` if there are none.
    pub(super) fn factory_call(&mut self, factory: Name, tag: NodeId, call: Call<'a>) -> Type {
        let tree = self.tree;
        let Node::JsxElement { attributes, children, .. } = tree[call.node] else { return Type::ANY };
        let props = if attributes.is_empty() { Source::Known(Type::NULL) } else { Source::Props };
        let mut args =
            vec![Argument { node: tag, source: Source::Expression }, Argument { node: call.node, source: props }];
        args.extend(tree.list(children).iter().map(|&node| Argument { node, source: Source::Expression }));
        let callee = self.value_at_path(factory, call.node);
        self.call(callee, &Call { args: self.types.arena.alloc_slice_copy(&args), ..call }).ty
    }
}
