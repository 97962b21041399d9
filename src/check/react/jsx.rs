//! JSX: an element is a call of its component with its props.

use crate::check::Checker;
use crate::check::literal::ObjectParts;
use crate::diagnostic::Code;
use crate::solve::{Argument, Builtin, Call, Source};
use crate::source::names;
use crate::syntax::{Node, NodeId};
use crate::types::{Literal, ObjectFlags, Prop, Type, TypeList, local};

impl Checker<'_> {
    pub(in crate::check) fn jsx_element(&mut self, node: NodeId, _hint: Option<Type>) -> Type {
        let Node::JsxElement { tag, type_args, .. } = self.tree[node] else { return Type::ANY };
        let component = tag.map_or(Type::ANY, |tag| self.expression(tag, None));
        let args = self.types.arena.alloc([Argument { node, source: Source::Props }]);
        let call = Call {
            node,
            callee: tag.unwrap_or(node),
            receiver: None,
            type_args: self.written_type_arguments(type_args),
            args,
            spread: None,
            hint: None,
        };
        for member in self.bounded_members(component) {
            let signatures = self.component_signatures(member);
            if !signatures.is_empty() {
                let overloads = self.types.intersection(&signatures);
                self.call(overloads, &call);
            } else if self.primitive_of(member) != Type::STRING
                && !self.policy.infers
                && self.builtins.site(Builtin::ReactFragment) != self.kind(member).site()
            {
                self.report(call.callee, Code::NotAComponent, format!("`{}` is not a component.", self.print(member)));
            }
        }
        self.jsx_props(node, Type::ANY, false);
        let component = self.fix_literals(component);
        self.element_of(component)
    }

    pub(in crate::check) fn jsx_props(&mut self, node: NodeId, hint: Type, provisional: bool) -> Type {
        let tree = self.tree;
        let Node::JsxElement { attributes, children, .. } = tree[node] else { return Type::ANY };
        let mut props = ObjectParts::default();
        for &attribute in tree.list(attributes) {
            match tree[attribute] {
                Node::Spread { argument } => self.add_spread(&mut props, argument, Some(hint), node),
                Node::JsxAttribute { name, value } => {
                    let name = tree.name(name).unwrap_or(names::EMPTY);
                    let inner = if name == names::REF { Some(Type::ANY) } else { self.hint_property(hint, name) };
                    let ty = match value {
                        Some(value) => self.argument_type(value, inner, provisional),
                        None => self.types.fresh_literal(Literal::Boolean(true)),
                    };
                    if name != names::KEY && name != names::REF {
                        props.list.set(Prop { origin: Some(local(attribute)), ..Prop::new(name, ty) });
                    }
                }
                _ => {}
            }
        }
        let inner = self.hint_property(hint, names::CHILDREN);
        let children: TypeList =
            tree.list(children).iter().map(|&child| self.argument_type(child, inner, provisional)).collect();
        match *children {
            [] => {}
            [only] => props.list.set(Prop::new(names::CHILDREN, only)),
            _ => props.list.set(Prop::new(
                names::CHILDREN,
                self.types.tuple_of(&children, ObjectFlags::FRESH | ObjectFlags::LITERAL),
            )),
        }
        self.finish_object(props, node)
    }
}
