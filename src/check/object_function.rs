//! The functions of `Object` whose types no declaration can give.

use super::Checker;
use super::literal::FRESH_LITERAL;
use crate::diagnostic::Code;
use crate::solve::SpreadKind;
use crate::source::{Name, names};
use crate::syntax::{Node, NodeId};
use crate::types::{Kind, Object, ObjectFlags, Prop, PropFlags, Type, TypeList, local};

impl Checker<'_> {
    /// None for a call that the declaration of `Object` types.
    pub(super) fn object_function(
        &mut self,
        node: NodeId,
        name: &str,
        args: &[NodeId],
        hint: Option<Type>,
    ) -> Option<Type> {
        let tree = self.tree;
        if name == "assign" {
            return self.object_assign(node, args);
        }
        if matches!(tree[node], Node::Call { type_args: Some(_), .. })
            || args.iter().any(|&arg| matches!(tree[arg], Node::Spread { .. }))
        {
            return None;
        }
        let is_object_literal = |node: NodeId| matches!(tree[node], Node::Object { .. });
        Some(match (name, args) {
            ("keys" | "getOwnPropertyNames" | "values" | "entries", &[object]) => self.listed_contents(name, object),
            ("freeze", &[object]) if is_object_literal(object) => {
                let ty = self.expression(object, hint);
                self.map_members(ty, Self::frozen)
            }
            ("create", &[prototype]) if self.policy.infers => self.inheriting_object(node, prototype),
            _ if self.policy.infers => return None,
            ("create", &[prototype]) => self.object_create(node, prototype, &[]),
            ("create", &[prototype, descriptors]) if is_object_literal(descriptors) => {
                let props = self.described_properties(descriptors);
                self.object_create(node, prototype, &props)
            }
            ("defineProperty", &[target, key, descriptor]) if let Node::String { value: name } = tree[key] => {
                let (owner, described) = (self.settled_expression(target), self.expression(descriptor, None));
                self.expression(key, None);
                let value = self.described_value(described);
                self.set(owner, name, value, node, node);
                owner
            }
            ("defineProperties", &[target, descriptors]) if is_object_literal(descriptors) => {
                let owner = self.settled_expression(target);
                for prop in self.described_properties(descriptors) {
                    self.set(owner, prop.name, prop.ty, node, node);
                }
                owner
            }
            _ => return None,
        })
    }

    fn settled_expression(&mut self, node: NodeId) -> Type {
        let ty = self.expression(node, None);
        self.settle(ty)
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

    fn object_create(&mut self, node: NodeId, prototype: NodeId, props: &[Prop]) -> Type {
        let proto = self.expression(prototype, None);
        let proto = self.widen(proto);
        if self.bounded_members(proto).iter().any(|&it| it != Type::NULL && self.is_primitive(it)) {
            let message = format!("A prototype must be an object or `null`, but this is `{}`.", self.print(proto));
            self.report(prototype, Code::NotAnObject, message);
        }
        if props.is_empty() && matches!(self.shape(proto), Kind::Instance(..) | Kind::Any(_)) {
            return proto;
        }
        let origin = Some(local(node));
        self.types.object(Object { props, proto: Some(proto), flags: FRESH_LITERAL, origin, ..Object::default() })
    }

    fn described_properties(&mut self, descriptors: NodeId) -> Vec<Prop> {
        let ty = self.expression(descriptors, None);
        let Kind::Object(object) = self.kind(ty) else { return Vec::new() };
        object.props.iter().map(|prop| Prop { ty: self.described_value(prop.ty), ..*prop }).collect()
    }

    /// The value that a property descriptor holds or gets.
    fn described_value(&mut self, descriptor: Type) -> Type {
        let value = self.property_type(descriptor, Name::new("value")).or_else(|| {
            let getter = self.property_type(descriptor, Name::new("get"))?;
            if let Kind::Function(function) = self.shape(getter) { Some(function.returns) } else { None }
        });
        let is_literal = matches!(self.kind(descriptor), Kind::Object(it) if it.flags.contains(ObjectFlags::LITERAL));
        value.filter(|_| is_literal).map_or(Type::ANY, |it| self.widen(it))
    }

    fn listed_contents(&mut self, function: &str, object: NodeId) -> Type {
        let ty = self.settled_expression(object);
        let (mut keys, mut values) = (TypeList::new(), TypeList::new());
        for member in self.bounded_members(ty) {
            let (key, value) = match self.keyed_properties(member) {
                _ if self.policy.infers && !member.is_nullish() => (Type::STRING, Type::ANY),
                _ if member.is_any() => (member, member),
                Some(listed) => {
                    let is_dictionary = listed.props.is_empty() && !listed.flags.contains(ObjectFlags::INTERFACE);
                    let indexer = listed.indexer.filter(|it| is_dictionary && !it.flags.contains(PropFlags::WRITEONLY));
                    (self.listed_keys(member), indexer.map_or(Type::UNKNOWN, |it| it.value))
                }
                None => {
                    let message = format!("`Object.{function}` needs an object, but found `{}`.", self.print(member));
                    self.report(object, Code::NotAnObject, message);
                    (Type::NEVER, Type::NEVER)
                }
            };
            keys.push(key);
            values.push(value);
        }
        let (key, value) = (self.types.union(&keys), self.types.union(&values));
        let element = match function {
            "values" => value,
            "entries" => self.types.tuple_of(&[key, value], ObjectFlags::empty()),
            _ => key,
        };
        self.types.array(element)
    }

    /// An object's keys as they are at run time, where numbers are strings.
    fn listed_keys(&mut self, object: Type) -> Type {
        if let Some(&known) = self.host.listed_keys.get(&object) {
            return known;
        }
        let keys = self.keys_of(object);
        let keys = self.map_members(keys, |checker, key| {
            if checker.is_abstract(key) || checker.is_subtype(key, Type::STRING) { key } else { Type::STRING }
        });
        self.host.listed_keys.insert(object, keys);
        keys
    }

    fn object_assign(&mut self, node: NodeId, args: &[NodeId]) -> Option<Type> {
        if self.is_lint_on(Code::UnsafeObjectAssign) {
            self.report(node, Code::UnsafeObjectAssign, "`Object.assign` cannot be checked soundly. Use a spread.");
        }
        let Some((&target, sources)) = args.split_first() else {
            self.report(node, Code::IncompatibleType, "`Object.assign` needs a target.");
            return Some(Type::ANY);
        };
        if matches!(self.tree[target], Node::Spread { .. }) {
            return None;
        }
        let mut parts = TypeList::from_slice(&[self.expression(target, None)]);
        parts.extend(sources.iter().map(|&source| match self.tree[source] {
            Node::Spread { argument } => {
                let list = self.expression(argument, None);
                self.spread_element(list, argument)
            }
            _ => self.expression(source, None),
        }));
        if self.policy.infers {
            let merged = self.spread(&parts, SpreadKind::Value, Some(local(node)), &mut Vec::new());
            return Some(if merged.is_any() { self.partly_known(&parts, node) } else { merged });
        }
        let owner = self.settle(parts[0]);
        let mut is_typed = true;
        for (&source, &ty) in sources.iter().zip(&parts[1..]) {
            for member in self.bounded_members(ty) {
                is_typed &= self.assign_properties(owner, member, source);
            }
        }
        Some(if is_typed { owner } else { Type::ANY })
    }

    /// Copies a source's properties to an owner, and tells whether they are all known.
    fn assign_properties(&mut self, owner: Type, source: Type, at: NodeId) -> bool {
        let is_class = matches!(self.kind(source), Kind::Class(_) | Kind::GenericClass(_));
        let Some(object) = self.own_properties(source).filter(|_| !is_class) else {
            if is_class || (self.is_primitive(source) && !source.is_nullish()) {
                let message = format!("`Object.assign` copies from objects, but found `{}`.", self.print(source));
                self.report(at, Code::NotAnObject, message);
            }
            return !source.is_any();
        };
        for prop in object.props.iter().filter(|prop| prop.name != names::PROTO) {
            self.set(owner, prop.name, prop.ty, at, at);
        }
        object.indexer.is_none()
    }
}
