//! `this` outside classes, in infer mode: in constructor functions, and in the methods of prototypes and literals.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use crate::bind::SymbolId;
use crate::source::names;
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Kind, ObjectFlags, Type, local};

/// How a file uses the names of its functions.
#[derive(Default)]
pub(super) struct Roles {
    /// With `new`, or for their prototype.
    constructors: FxHashSet<SymbolId>,
    /// As a method, with a place where one is made so.
    methods: FxHashMap<SymbolId, NodeId>,
}

impl Checker<'_> {
    /// `this` in a function that is no member of a class: the object that holds it, or the instance that it constructs.
    pub(super) fn inferred_this(&mut self, function: NodeId) -> Type {
        if let Some(owner) = self.owner_of_method(function) {
            self.open_instances(function);
            return owner;
        }
        if self.is_constructor(function) {
            return self.instance_of_function(local(function));
        }
        self.open_instances(function);
        let method = self.name_of_function(function).and_then(|id| self.function_roles().methods.get(&id).copied());
        method.and_then(|it| self.owner_of_method(it)).map_or(Type::ANY, |owner| self.as_receiver(owner))
    }

    /// The object that an expression is made a method of.
    fn owner_of_method(&mut self, method: NodeId) -> Option<Type> {
        match self.parent_node(method) {
            Node::Assign { target, .. }
                if let Node::Member { object, .. } | Node::Index { object, .. } = self.tree[target] =>
            {
                let owner = self.expression(object, None);
                if self.as_prototype(object).is_some() {
                    return Some(owner);
                }
                (!self.is_capitalised(target) && !self.is_module_exports(target)).then(|| self.as_receiver(owner))
            }
            Node::Property { .. } | Node::Method { .. } => {
                Some(self.this_of_literal(self.parent(self.parent(method)?)?))
            }
            _ => None,
        }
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
    pub(super) fn is_constructor(&mut self, function: NodeId) -> bool {
        self.name_of_function(function).is_some_and(|id| self.function_roles().constructors.contains(&id))
    }

    fn name_of_function(&self, function: NodeId) -> Option<SymbolId> {
        let name = match (self.tree[function], self.parent_node(function)) {
            (_, Node::Declarator { pattern, .. }) => pattern,
            (Node::Function { name, flags, .. }, _) if flags.contains(Flags::DECLARATION) => name?,
            _ => return None,
        };
        self.module.bindings.symbol_of(name)
    }

    fn function_roles(&mut self) -> &Roles {
        let (tree, bindings) = (self.tree, &self.module.bindings);
        self.host.function_roles.get_or_insert_with(|| {
            let (mut roles, mut pending) = (Roles::default(), vec![tree.root]);
            while let Some(node) = pending.pop() {
                match tree[node] {
                    Node::New { callee, .. } => roles.constructors.extend(bindings.symbol_of(callee)),
                    Node::Member { object, property, .. } if tree.name(property) == Some(names::PROTOTYPE) => {
                        roles.constructors.extend(bindings.symbol_of(object))
                    }
                    Node::Property { value, .. } | Node::Assign { value, .. }
                        if matches!(tree[value], Node::Identifier { .. }) =>
                    {
                        roles.methods.extend(bindings.symbol_of(value).map(|id| (id, value)))
                    }
                    _ => {}
                }
                tree.for_each_child(node, |child| pending.push(child));
            }
            roles
        })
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

    pub(super) fn as_prototype(&self, node: NodeId) -> Option<NodeId> {
        let Node::Member { property, .. } = self.tree[node] else { return None };
        (self.tree.name(property) == Some(names::PROTOTYPE)).then_some(node)
    }
}
