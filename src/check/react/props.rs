//! The object that an element's attributes and children make.

use crate::check::literal::ObjectParts;
use crate::check::{Checker, JsxRuntime};
use crate::diagnostic::Code;
use crate::solve::{Builtin, Demand};
use crate::source::names;
use crate::syntax::{Node, NodeId};
use crate::types::{Kind, Literal, Object, ObjectFlags, Prop, Type, TypeList, local};

impl Checker<'_> {
    pub(in crate::check) fn jsx_props(&mut self, element: NodeId, hint: Type, provisional: bool) -> Type {
        if let Some(&known) = self.host.general_types.get(&element) {
            return known;
        }
        let tree = self.tree;
        let Node::JsxElement { tag, attributes, children, .. } = tree[element] else { return Type::ANY };
        // A factory is given `key` as any other prop, and the children as further arguments.
        let is_for_factory =
            tag.is_some() && !self.policy.infers && matches!(self.host.settings.jsx_runtime, JsxRuntime::Factory(_));
        let hint = tree.list(attributes).iter().fold(hint, |hint, &attribute| match tree[attribute] {
            Node::JsxAttribute { name, value: Some(value) } if let Some(name) = tree.name(name) => {
                self.hint_for_tag(hint, name, value)
            }
            _ => hint,
        });
        let mut parts = ObjectParts::default();
        let mut has_spread = false;
        for &attribute in tree.list(attributes) {
            match tree[attribute] {
                Node::Spread { argument } => {
                    has_spread = true;
                    self.add_spread(&mut parts, argument, Some(hint), element);
                }
                Node::JsxAttribute { name, value } => {
                    let Some(name) = tree.name(name).filter(|&it| it != names::KEY || is_for_factory) else { continue };
                    let inner = self.hint_property(hint, name);
                    let ty = self.attribute_type(value, inner, provisional);
                    parts.list.set(Prop { origin: Some(local(attribute)), ..Prop::new(name, ty) });
                }
                _ => {}
            }
        }
        if !is_for_factory && !children.is_empty() {
            let ty = self.children_type(tree.list(children), hint, provisional);
            parts.list.set(Prop::new(names::CHILDREN, ty));
        }
        let mut props = self.finish_object(parts, element);
        if has_spread && !is_for_factory {
            props = self.without_key(props);
        }
        if !provisional || !props.has_placeholder() && !has_spread {
            self.host.general_types.insert(element, props);
        }
        props
    }

    fn attribute_type(&mut self, value: Option<NodeId>, hint: Option<Type>, provisional: bool) -> Type {
        match value {
            Some(value) => self.argument_type(value, hint, provisional),
            None => self.types.fresh_literal(Literal::Boolean(true)),
        }
    }

    /// A lone child is passed as it is, and several as an array.
    fn children_type(&mut self, children: &[NodeId], props_hint: Type, provisional: bool) -> Type {
        let hint = self.hint_property(props_hint, names::CHILDREN);
        let mut types = TypeList::new();
        for (position, &child) in children.iter().enumerate() {
            if let Node::Spread { argument } = self.tree[child] {
                self.expression(argument, None);
                if !self.policy.infers {
                    self.report(child, Code::UnsupportedSyntax, "Children cannot be spread. Pass the array itself.");
                }
                types.push(Type::ANY);
                continue;
            }
            let inner =
                hint.and_then(|it| if children.len() == 1 { hint } else { self.hint_element(it, Some(position)) });
            types.push(self.argument_type(child, inner, provisional));
        }
        match *types {
            [only] => only,
            _ => self.types.tuple_of(&types, ObjectFlags::FRESH | ObjectFlags::LITERAL),
        }
    }

    fn without_key(&mut self, props: Type) -> Type {
        self.map_members(props, |checker, member| match checker.kind(member) {
            Kind::Object(object) if object.prop(names::KEY).is_some() => {
                let kept: Vec<Prop> = object.props.iter().copied().filter(|prop| prop.name != names::KEY).collect();
                checker.types.object(Object { props: &kept, ..*object })
            }
            _ => member,
        })
    }

    /// React keeps `key` for itself, whatever the component.
    pub(super) fn check_key(&mut self, element: NodeId) {
        let tree = self.tree;
        let Node::JsxElement { attributes, .. } = tree[element] else { return };
        let mut last = None;
        for &attribute in tree.list(attributes) {
            match tree[attribute] {
                Node::JsxAttribute { name, value } if tree.name(name) == Some(names::KEY) => {
                    last = Some((self.attribute_type(value, None, false), value.unwrap_or(attribute)));
                }
                Node::Spread { argument } => {
                    let spread = self.expression(argument, None);
                    if let Kind::Object(object) = self.shape(spread) {
                        last = object.prop(names::KEY).map(|prop| (prop.ty, argument)).or(last);
                    }
                }
                _ => {}
            }
        }
        if let Some((found, at)) = last.filter(|_| !self.policy.infers) {
            let key = self.builtin(Builtin::ReactKey, &[]);
            let expected = self.types.maybe(key);
            self.require(found, expected, at, Demand::Props(None));
        }
    }
}
