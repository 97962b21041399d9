//! JSX in infer mode, typed by the `JSX` namespace of a library's TypeScript declarations, such as `@types/react`.

use super::Checker;
use crate::diagnostic::Code;
use crate::signature::{Resolution, Site};
use crate::solve::{Call, Entity, Meaning};
use crate::source::{Name, names};
use crate::syntax::{Node, NodeId};
use crate::types::{Function, Param, Type};

impl<'a> Checker<'a> {
    /// The type of an element; none if no declarations describe JSX.
    pub(super) fn declared_element(&mut self, tag: Option<NodeId>, call: &Call<'a>) -> Option<Type> {
        let Resolution::Module(runtime) = self.program.resolve(self.file, names::JSX_RUNTIME) else { return None };
        let Entity::Declared(binding) = self.export(runtime, Name::new("JSX"), Meaning::Namespace)? else {
            return None;
        };
        let namespace = self.parent_of(binding)?;
        let element = self.jsx_type(namespace, "Element")?;
        if let Some(tag) = tag {
            let signatures = match self.tree[tag] {
                Node::String { value } => self.intrinsic_signature(namespace, value, tag),
                _ => self.declared_component(tag),
            };
            if let Some(signatures) = signatures {
                self.call(signatures, call);
            }
        }
        Some(element)
    }

    fn jsx_type(&mut self, namespace: Site, name: &str) -> Option<Type> {
        let entity = self.export(namespace, Name::new(name), Meaning::Type)?;
        Some(self.entity_type(entity, None, None))
    }

    fn intrinsic_signature(&mut self, namespace: Site, name: Name, tag: NodeId) -> Option<Type> {
        let intrinsics = self.jsx_type(namespace, "IntrinsicElements")?;
        let props = self.property_type(intrinsics, name);
        // A name with a hyphen is a custom element, which any script may define.
        if props.is_none() && !name.as_str().contains('-') {
            self.report(tag, Code::PropMissing, format!("There is no element `<{name}>`."));
        }
        props.map(|props| self.taking_props(props))
    }

    fn declared_component(&mut self, tag: NodeId) -> Option<Type> {
        let component = self.expression(tag, None);
        let [only] = *self.bounded_members(component) else { return None };
        // Defaults make props optional that the type requires.
        if self.is_primitive(only)
            || self.declared_member(only, names::DEFAULT_PROPS).is_some_and(|it| !it.is_optional())
        {
            return None;
        }
        if let Some(instance) = self.instance_of_class(only) {
            let props = self.property_type(instance, Name::new("props"))?;
            return Some(self.taking_props(props));
        }
        let signatures = self.call_signatures(only);
        let is_declared = !signatures.is_empty() && signatures.iter().all(|signature| !signature.has_var());
        is_declared.then(|| self.types.intersection(&signatures))
    }

    fn taking_props(&mut self, props: Type) -> Type {
        self.types.function(Function::new(&[Param::new(props)], Type::ANY))
    }
}
