//! Calls whose types no declaration can give: `require`, `super`, `invariant` and some of `Object`'s functions.

use super::Checker;
use crate::diagnostic::Code;
use crate::solve::SpreadKind;
use crate::source::names;
use crate::syntax::{Node, NodeId};
use crate::types::{Kind, LOCAL, Object, ObjectFlags, Prop, PropFlags, Type, TypeList, local};

impl Checker<'_> {
    pub(super) fn special_call(
        &mut self,
        node: NodeId,
        callee: NodeId,
        args: &[NodeId],
        hint: Option<Type>,
    ) -> Option<Type> {
        let tree = self.tree;
        match tree[callee] {
            Node::Super => Some(self.super_call(node, callee, args)),
            Node::Identifier { name: names::REQUIRE } => {
                let module = self.check_specifier(self.required_specifier(LOCAL, node)?, false);
                Some(self.required_entity(module))
            }
            Node::Identifier { name: names::INVARIANT } => {
                self.expression(callee, None);
                self.check_all(args);
                Some(if args.first().is_none_or(|&test| tree[test] == Node::Boolean { value: false }) {
                    Type::NEVER
                } else {
                    Type::VOID
                })
            }
            Node::Member { object, property, .. }
                if tree[object] == (Node::Identifier { name: names::OBJECT_CLASS })
                    && self.module.bindings.symbol_of(object).is_none() =>
            {
                let is_plain = !args.iter().any(|&arg| matches!(tree[arg], Node::Spread { .. }));
                self.object_function(node, tree.name(property).filter(|_| is_plain)?.as_str(), args, hint)
            }
            _ => None,
        }
    }

    fn check_all(&mut self, args: &[NodeId]) {
        for &arg in args {
            let inner = if let Node::Spread { argument } = self.tree[arg] { argument } else { arg };
            self.expression(inner, None);
        }
    }

    fn super_call(&mut self, node: NodeId, callee: NodeId, args: &[NodeId]) -> Type {
        let inherited = self.expression(callee, None);
        let class = if inherited.is_any() { inherited } else { self.types.intern(Kind::Class(inherited)) };
        let call = self.describe_call(node, callee, None, args, None);
        self.construct(class, &call);
        Type::VOID
    }

    fn object_function(&mut self, node: NodeId, name: &str, args: &[NodeId], hint: Option<Type>) -> Option<Type> {
        match (name, args) {
            ("keys" | "getOwnPropertyNames" | "values" | "entries", &[object]) => {
                Some(self.listed_contents(name, object))
            }
            ("freeze", &[object]) if matches!(self.tree[object], Node::Object { .. }) => {
                let ty = self.expression(object, hint);
                Some(self.map_members(ty, Self::frozen))
            }
            ("create", &[prototype]) => {
                let proto = self.expression(prototype, None);
                let proto = self.widen(proto);
                if self.policy.infers {
                    return Some(Type::ANY);
                }
                Some(self.types.object(Object {
                    proto: Some(proto),
                    flags: ObjectFlags::EXACT | ObjectFlags::LITERAL | ObjectFlags::FRESH,
                    origin: Some(local(node)),
                    ..Object::default()
                }))
            }
            ("assign", &[target, ref sources @ ..]) => Some(self.object_assign(node, target, sources)),
            _ => None,
        }
    }

    fn frozen(&mut self, ty: Type) -> Type {
        let Kind::Object(object) = self.kind(ty) else { return ty };
        let freeze = |prop: &Prop| {
            let ty = if self.is_primitive(prop.ty) { self.fix_literals(prop.ty) } else { prop.ty };
            Prop { ty, flags: prop.flags | PropFlags::READONLY, ..*prop }
        };
        let props: Vec<Prop> = object.props.iter().map(freeze).collect();
        self.types.object(Object { props: &props, ..*object })
    }

    fn listed_contents(&mut self, function: &str, object: NodeId) -> Type {
        let ty = self.expression(object, None);
        let ty = self.settle(ty);
        let (mut keys, mut values) = (TypeList::new(), TypeList::new());
        for member in self.bounded_members(ty) {
            match self.own_properties(member) {
                _ if self.policy.infers && !member.is_nullish() => {
                    keys.push(Type::STRING);
                    values.push(Type::ANY);
                }
                _ if member.is_any() => return member,
                Some(listed) => {
                    keys.push(self.string_keys(member));
                    values.push(
                        listed
                            .indexer
                            .filter(|_| listed.props.is_empty())
                            .map_or(Type::UNKNOWN, |indexer| indexer.value),
                    );
                }
                None => {
                    self.report(
                        object,
                        Code::NotAnObject,
                        format!("`Object.{function}` needs an object, but found `{}`.", self.print(member)),
                    );
                    return Type::ANY;
                }
            }
        }
        let key = match self.shape(ty) {
            Kind::Param(..) if !self.policy.infers => {
                self.types.intern(Kind::Operator(crate::types::Operator::Keys, &[ty]))
            }
            _ => self.types.union(&keys),
        };
        let value = self.types.union(&values);
        let element = match function {
            "values" => value,
            "entries" => self.types.tuple_of(&[key, value], ObjectFlags::empty()),
            _ => key,
        };
        self.types.array(element)
    }

    fn object_assign(&mut self, node: NodeId, target: NodeId, sources: &[NodeId]) -> Type {
        if self.is_lint_on(Code::UnsafeObjectAssign) {
            self.report(
                node,
                Code::UnsafeObjectAssign,
                "`Object.assign` cannot be checked soundly. Use an object spread.",
            );
        }
        let parts: TypeList = [target].iter().chain(sources).map(|&part| self.expression(part, None)).collect();
        if self.policy.infers {
            return self.spread(&parts, SpreadKind::Value, Some(local(node)), &mut Vec::new());
        }
        let owner = self.settle(parts[0]);
        for (&source, &ty) in sources.iter().zip(&parts[1..]) {
            for member in self.bounded_members(ty) {
                for prop in self.own_properties(member).map_or(&[][..], |object| object.props) {
                    self.set(owner, prop.name, prop.ty, source, source);
                }
            }
        }
        owner
    }
}
