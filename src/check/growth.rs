//! Objects that grow after they are made, in infer mode: what may add to them.

use super::{Checker, Walk};
use crate::solve::{Host, PropList};
use crate::source::{Name, names};
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Function, Kind, LOCAL, Object, ObjectFlags, Prop, Type, TypeList, local};

impl Checker<'_> {
    /// Notes what a call may add to its arguments.
    pub(super) fn note_escape(&mut self, call: NodeId, callee: NodeId, args: &[NodeId]) {
        let tree = self.tree;
        let is_named = |&it: &NodeId| matches!(tree[it], Node::Identifier { .. } | Node::This | Node::Member { .. });
        self.note_extension(call, callee, args);
        if !args.iter().any(|it| is_named(it) || tree[*it] == Node::Null) || tree[callee] == Node::Super {
            return;
        }
        let (owner, method) = match tree[callee] {
            Node::Member { object, property, .. } => (tree.name(object), tree.name(property)),
            _ => (None, None),
        };
        if owner.is_some_and(|it| matches!(it.as_str(), "Object" | "Reflect")) {
            if is_named(&args[0]) || tree[args[0]] == Node::Null {
                self.note_reflection(method.map_or("", |it| it.as_str()), args);
            }
        } else if matches!(self.parent_node(call), Node::ExpressionStatement { .. })
            || (matches!(method, Some(names::CALL | names::APPLY)) && self.is_under_construction(args[0]))
        {
            if let [child, parent] = *args
                && is_named(&child)
                && is_named(&parent)
            {
                self.note_possible_inheritance(child, parent);
            }
            for (position, &argument) in args.iter().enumerate().filter(|(_, it)| is_named(it)) {
                let is_receiver = position == 0 && matches!(method, Some(names::CALL | names::APPLY));
                self.note_argument_escape(callee, argument, is_receiver, position == 0 && args.len() > 1);
            }
        }
    }

    /// A function that is handed an object's members takes them as its statics: `$.extend({ … })`, `extend(f, { … })`.
    fn note_extension(&mut self, call: NodeId, callee: NodeId, args: &[NodeId]) {
        let (target, members) = match (self.tree[callee], args) {
            (Node::Member { object, .. }, &[members])
                if matches!(self.parent_node(call), Node::ExpressionStatement { .. }) =>
            {
                (object, members)
            }
            (_, &[target, members]) => (target, members),
            _ => return,
        };
        if matches!((self.tree[target], self.tree[members]), (Node::Identifier { .. }, Node::Object { .. })) {
            let target = self.expression(target, None);
            if matches!(self.shape(target), Kind::Function(_)) {
                self.open_up(target);
            }
        }
    }

    /// A call of a function of `Object` or `Reflect`.
    fn note_reflection(&mut self, method: &str, args: &[NodeId]) {
        let target = self.expression(args[0], None);
        let may_add = match method {
            "assign" => args[1..].iter().filter(|&&source| !self.copy_literal(source, target)).count() > 0,
            "defineProperty"
                if let [_, key, descriptor] = *args
                    && let Node::String { value: name } = self.tree[key] =>
            {
                self.define_property(target, name, descriptor);
                false
            }
            "setPrototypeOf"
                if let [child, parent] = *args
                    && let Node::Member { object, .. } = self.tree[child]
                    && self.as_prototype(child).is_some() =>
            {
                let prototype = self.expression(parent, None);
                self.inherit(object, prototype);
                true
            }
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

    fn define_property(&mut self, target: Type, name: Name, descriptor: NodeId) {
        let Node::Object { members } = self.tree[descriptor] else { return };
        let value = self.tree.list(members).iter().find_map(|&member| match self.tree[member] {
            Node::Property { key, value, .. } if self.tree.name(key)?.as_str() == "value" => Some(value),
            _ => None,
        });
        let value = value.map_or(Type::ANY, |it| self.expression(it, None));
        self.add_property(target, name, value, descriptor);
    }

    /// A call such as `inherits(Square, Shape)`.
    fn note_possible_inheritance(&mut self, child: NodeId, parent: NodeId) {
        let [Some(_), Some(parent)] = [child, parent].map(|it| self.instance_made_by(it)) else { return };
        self.inherit(child, parent);
    }

    fn instance_made_by(&mut self, constructor: NodeId) -> Option<Type> {
        let ty = self.expression(constructor, None);
        match self.shape(ty) {
            Kind::Function(function) => function.origin.map(|site| self.instance_of_function(site)),
            _ => self.instance_of_class(ty),
        }
    }

    fn inherit(&mut self, constructor: NodeId, prototype: Type) {
        let ty = self.expression(constructor, None);
        if let Kind::Function(&Function { origin: Some(site), .. }) = self.shape(ty)
            && site.file == LOCAL
            && self.is_constructor(site.node)
        {
            self.open_up(ty);
            self.note_inheritance(site, prototype);
        }
    }

    /// The properties whose types do not follow from what was last written to them.
    pub(super) fn special_property(&mut self, read: NodeId, owner: Type) -> Option<Type> {
        match self.shape(owner) {
            Kind::Function(function) if self.as_prototype(read).is_some() => {
                function.origin.map(|site| self.instance_of_function(site))
            }
            _ => self.is_module_exports(read).then(|| self.own_exports(read)),
        }
    }

    /// All that the file hands to code that we cannot follow.
    pub(super) fn lent_values(&mut self) -> Vec<Type> {
        let (tree, mut lent, mut pending) = (self.tree, Vec::new(), vec![self.tree.root]);
        while let Some(node) = pending.pop() {
            let given = match tree[node] {
                Node::Call { callee, args, .. } if !self.is_followed(callee) => tree.list(args),
                Node::New { args, .. } => tree.list(args),
                Node::JsxAttribute { value: Some(value), .. } | Node::Assign { value, .. } => &[value],
                _ => &[],
            };
            let is_local =
                matches!(tree[node], Node::Assign { target, .. } if self.module.bindings.symbol_of(target).is_some());
            lent.extend(given.iter().filter(|_| !is_local).filter_map(|&it| Walk::known(self, it)));
            tree.for_each_child(node, |child| pending.push(child));
        }
        lent
    }

    fn is_followed(&mut self, callee: NodeId) -> bool {
        let Some(callee) = Walk::known(self, callee) else { return false };
        self.members(callee).into_iter().all(|it| match self.kind(it) {
            Kind::Function(function) => function.origin.is_some_and(|site| site.file == LOCAL),
            kind => matches!(kind, Kind::Var(_)) || it.is_nullish(),
        })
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
        let is_under_construction = self.as_prototype(argument).is_some() || self.is_under_construction(argument);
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

    /// Whether an expression is the `this` of a constructor.
    fn is_under_construction(&mut self, node: NodeId) -> bool {
        if self.tree[node] != Node::This {
            return false;
        }
        let Some(function) = self.enclosing_function(node) else { return false };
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
