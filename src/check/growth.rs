//! Objects that grow after they are made, in infer mode: what may add to them, and what `this` and `exports` are.

use super::Checker;
use crate::solve::PropList;
use crate::source::names;
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Function, Kind, Object, ObjectFlags, Prop, Type, TypeList, local};

impl Checker<'_> {
    /// Notes what a call may add to its arguments.
    pub(super) fn note_escape(&mut self, call: NodeId, callee: NodeId, args: &[NodeId]) {
        let tree = self.tree;
        let is_named = |&it: &NodeId| matches!(tree[it], Node::Identifier { .. } | Node::This | Node::Member { .. });
        if !args.iter().any(is_named) || tree[callee] == Node::Super {
            return;
        }
        let (owner, method) = match tree[callee] {
            Node::Member { object, property, .. } => (tree.name(object), tree.name(property)),
            _ => (None, None),
        };
        if owner.is_some_and(|it| matches!(it.as_str(), "Object" | "Reflect")) {
            if is_named(&args[0]) {
                self.note_reflection(method.map_or("", |it| it.as_str()), args);
            }
        } else if matches!(self.parent_node(call), Node::ExpressionStatement { .. }) {
            for (position, &argument) in args.iter().enumerate().filter(|(_, it)| is_named(it)) {
                let is_receiver = position == 0 && matches!(method, Some(names::CALL | names::APPLY));
                self.note_argument_escape(callee, argument, is_receiver, position == 0 && args.len() > 1);
            }
        }
    }

    /// A call of a function of `Object` or `Reflect`.
    fn note_reflection(&mut self, method: &str, args: &[NodeId]) {
        let target = self.expression(args[0], None);
        let may_add = match method {
            "assign" => args[1..].iter().filter(|&&source| !self.copy_literal(source, target)).count() > 0,
            "defineProperty" | "set" => args.get(1).is_none_or(|&key| !matches!(self.tree[key], Node::String { .. })),
            "defineProperties" | "setPrototypeOf" => true,
            "getPrototypeOf" | "getOwnPropertyDescriptor" | "getOwnPropertySymbols" | "hasOwn" | "ownKeys" => false,
            _ => return,
        };
        self.check_object(target, args[0]);
        if may_add {
            self.open_up(target);
        }
    }

    /// A call made for its effect may fill in a record, if we cannot follow it. A class and its instances are complete,
    /// unless they are what the call is about: `mixin(this, Events)`, `inherits(Shape, Base)`, `Base.call(this)`.
    fn note_argument_escape(&mut self, callee: NodeId, argument: NodeId, is_receiver: bool, is_subject: bool) {
        let function = self.expression(callee, None);
        let signature = self.hint_functions(function).first().copied();
        if function == Type::NEVER || (!is_receiver && signature.is_some_and(|it| self.scheme_of(it).is_some())) {
            return;
        }
        let value = self.expression(argument, None);
        let is_under_construction = self.as_prototype(argument).is_some()
            || (self.tree[argument] == Node::This
                && self.enclosing_function(argument).is_some_and(|it| self.constructs(it)));
        let takes_anything =
            signature.is_none_or(|it| it.params.first().is_some_and(|it| it.ty.is_any() || it.ty == Type::UNKNOWN));
        for member in self.bounded_members(value) {
            let may_grow = match self.kind(member) {
                _ if is_under_construction => is_receiver || signature.is_none() || (is_subject && takes_anything),
                Kind::Object(object)
                    if object.origin.is_some_and(|it| !matches!(self.node_at(it), Node::Function { .. })) =>
                {
                    is_receiver || signature.is_none()
                }
                Kind::Function(_) | Kind::Class(_) => is_receiver || (is_subject && takes_anything),
                _ => is_subject && function.is_any() && matches!(self.tree[callee], Node::Identifier { .. }),
            };
            if may_grow {
                self.open_up(member);
            }
        }
    }

    fn constructs(&mut self, function: NodeId) -> bool {
        match self.parent_node(function) {
            Node::Method { key, .. } => self.tree.name(key) == Some(names::CONSTRUCTOR),
            _ => self.is_constructor(function),
        }
    }

    /// `Object.create(prototype)`, which is made to be added to.
    pub(super) fn inheriting_object(&mut self, call: NodeId, prototype: NodeId) -> Type {
        let prototype = self.expression(prototype, None);
        let prototype = self.settle(prototype);
        let proto = matches!(self.shape(prototype), Kind::Instance(..) | Kind::Object(_)).then_some(prototype);
        let made = self.types.object(Object {
            proto,
            flags: ObjectFlags::LITERAL,
            origin: Some(local(call)),
            ..Object::default()
        });
        self.types.union(&[made, Type::ANY])
    }

    /// A built-in method throws if `call` or `apply` gives it no receiver.
    pub(super) fn check_borrowed_method(&mut self, method: Type, receiver: NodeId) {
        let Kind::Function(Function { origin: Some(site), .. }) = self.shape(method) else { return };
        let Some(Node::Method { key, flags, .. }) = self.parent_of(*site).map(|it| self.node_at(it)) else { return };
        let is_of_class = self
            .parent_of(*site)
            .and_then(|it| self.parent_of(it))
            .is_some_and(|it| matches!(self.node_at(it), Node::Class { .. }));
        let takes_anything = self.tree_of(site.file).name(key).is_some_and(|it| it.as_str() == "toString");
        if self.module_of(site.file).is_builtin
            && is_of_class
            && !flags.contains(Flags::STATIC)
            && !takes_anything
            && !self.is_typescript(site.file)
        {
            let value = self.expression(receiver, None);
            self.check_object(value, receiver);
        }
    }

    /// `this` in a function that is no member of a class: the object that holds it, or the instance that it constructs.
    pub(super) fn inferred_this(&mut self, function: NodeId) -> Type {
        let tree = self.tree;
        let holder = self.parent(function).and_then(|it| self.parent(it));
        match self.parent_node(function) {
            Node::Assign { target, .. } if let Node::Member { object, .. } = tree[target] => {
                let owner = self.expression(object, None);
                if self.as_prototype(object).is_some() {
                    return owner;
                }
                if !self.is_capitalised(target) {
                    self.open_instances(function);
                    return self.as_receiver(owner);
                }
            }
            Node::Property { .. } | Node::Method { .. } if let Some(literal) = holder => {
                self.open_instances(function);
                return self.this_of_literal(literal);
            }
            _ => {}
        }
        let is_named = matches!(tree[function], Node::Function { flags, .. } if flags.contains(Flags::DECLARATION))
            || matches!(self.parent_node(function), Node::Declarator { .. });
        if is_named && self.is_constructor(function) {
            return self.instance_of_function(local(function));
        }
        self.open_instances(function);
        Type::ANY
    }

    /// Should a function whose `this` we took for something else be used with `new`, nothing is known of the result.
    fn open_instances(&mut self, function: NodeId) {
        let instance = self.instance_of_function(local(function));
        self.open_up(instance);
    }

    /// Constructors are named so, as in `shapes.Circle = function () { … }`.
    fn is_capitalised(&self, member: NodeId) -> bool {
        let Node::Member { property, .. } = self.tree[member] else { return false };
        self.tree.name(property).is_some_and(|name| name.as_str().starts_with(char::is_uppercase))
    }

    /// Whether the file uses a function with `new`, or gives it a prototype.
    fn is_constructor(&mut self, function: NodeId) -> bool {
        let (tree, bindings) = (self.tree, &self.module.bindings);
        let constructors = self.host.constructors.get_or_insert_with(|| {
            let (mut found, mut pending) = (rustc_hash::FxHashSet::default(), vec![tree.root]);
            while let Some(node) = pending.pop() {
                match tree[node] {
                    Node::New { callee, .. } => found.extend(bindings.symbol_of(callee)),
                    Node::Member { object, property, .. } if tree.name(property) == Some(names::PROTOTYPE) => {
                        found.extend(bindings.symbol_of(object))
                    }
                    _ => {}
                }
                tree.for_each_child(node, |child| pending.push(child));
            }
            found
        });
        let name = match (tree[function], bindings.parent(function).map(|it| tree[it])) {
            (_, Some(Node::Declarator { pattern, .. })) => Some(pattern),
            (Node::Function { name, .. }, _) => name,
            _ => None,
        };
        name.and_then(|name| bindings.symbol_of(name)).is_some_and(|id| constructors.contains(&id))
    }

    /// What a method's owner says of its `this`. Another object may inherit or borrow the method, and have more.
    fn as_receiver(&mut self, owner: Type) -> Type {
        let mut members = self.members(owner);
        members
            .retain(|it| matches!(self.kind(*it), Kind::Object(object) if object.flags.contains(ObjectFlags::LITERAL)));
        members.push(Type::ANY);
        self.types.union(&members)
    }

    /// `this` in the methods of an object literal.
    fn this_of_literal(&mut self, literal: NodeId) -> Type {
        match self.parent_node(literal) {
            Node::Assign { target, .. } if let Some(prototype) = self.as_prototype(target) => {
                self.expression(prototype, None)
            }
            Node::Call { args, .. }
                if let Some(prototype) = self.tree.list(args).first().and_then(|&it| self.as_prototype(it)) =>
            {
                let instance = self.expression(prototype, None);
                let is_descriptor = self.tree.list(args).len() == 3;
                if is_descriptor { self.as_receiver(instance) } else { instance }
            }
            // Whoever is given the object, or one that holds it, may call its methods on anything.
            Node::Call { .. } | Node::New { .. } | Node::Property { .. } | Node::Array { .. } => Type::ANY,
            _ => {
                let owner = self.expression(literal, None);
                let owner = self.settle(owner);
                self.as_receiver(owner)
            }
        }
    }

    fn as_prototype(&self, node: NodeId) -> Option<NodeId> {
        let Node::Member { property, .. } = self.tree[node] else { return None };
        (self.tree.name(property) == Some(names::PROTOTYPE)).then_some(node)
    }

    /// `exports` within its own module, unless the module replaces it.
    pub(super) fn own_exports(&mut self) -> Type {
        let root = local(self.tree.root);
        let Some(exports) = self.exports_of(root).and_then(|it| it.common_js.as_ref()) else { return Type::ANY };
        if exports.whole.is_some() {
            return Type::ANY;
        }
        self.types.object(Object { flags: ObjectFlags::LITERAL, origin: Some(root), ..Object::default() })
    }

    /// A merge of objects of which some are unknown. It has the others' properties, though maybe with other values.
    pub(super) fn partly_known(&mut self, parts: &[Type], merge: NodeId) -> Type {
        let mut list = PropList::default();
        let members: TypeList = parts.iter().flat_map(|&part| self.members(part)).collect();
        for member in members {
            let Kind::Object(object) = self.kind(member) else { continue };
            for prop in object.props {
                let known = self.without_nullish(prop.ty);
                list.set(Prop { origin: prop.origin, ..Prop::new(prop.name, self.types.union(&[known, Type::ANY])) });
            }
        }
        let object =
            Object { props: &list.props, flags: ObjectFlags::LITERAL, origin: Some(local(merge)), ..Object::default() };
        let object = self.types.object(object);
        self.types.union(&[object, Type::ANY])
    }
}
