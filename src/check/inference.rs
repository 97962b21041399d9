//! Infer mode's side of the walk: unannotated functions, constructor functions, and the file's summary.

use super::Checker;
use crate::bind::{SymbolFlags, SymbolId, SymbolKind, Value, ValueId};
use crate::signature::{Export, Inference, written_names};
use crate::source::names;
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Kind, Type, local};

impl Checker<'_> {
    /// Notes, before the walk, what may change: the names of written properties, and whether closures assign.
    pub(super) fn survey_writes(&mut self) {
        let bindings = &self.module.bindings;
        if bindings.symbol_ids().any(|id| bindings.symbol(id).flags.contains(SymbolFlags::ASSIGNED_BY_CLOSURE)) {
            self.track_effects();
        }
        self.note_written_properties(written_names(self.tree, false));
    }

    /// Whether nothing tells a function's types but its own body.
    pub(super) fn is_open_function(&mut self, function: NodeId) -> bool {
        self.policy.infers && self.function_hint(function).is_none_or(|hint| self.hint_functions(hint).is_empty())
    }

    /// Checks an open function's body, and gives its parameters' variables and its result. None within its own body.
    pub(super) fn open_function(&mut self, function: NodeId) -> Option<(Vec<Option<Type>>, Type)> {
        let parts = self.function_node(function).filter(|parts| parts.body.is_some())?;
        if !self.is_open_function(function) || self.host.bodies.get(&function) == Some(&false) {
            return None;
        }
        let loops = self.host.loop_edges.len();
        self.check_function_body(function);
        let returns = self.declared_result(function).unwrap_or_else(|| self.result_of_body(function));
        self.close_loops(loops);
        // A method that returns nothing is often there to be overridden.
        let is_stub = parts.flags.contains(Flags::METHOD) && self.members(returns).iter().all(|it| it.is_nullish());
        let returns = if is_stub { Type::ANY } else { returns };
        let input = |&param: &NodeId| {
            let ty = self.param_type(param);
            matches!(self.kind(ty), Kind::Var(_)).then_some(ty)
        };
        Some((parts.params.iter().map(input).collect(), returns))
    }

    /// Only a function's last word says that it may find nothing. An early `return null`, or running off the end, answers
    /// arguments that the caller knows whether it passes.
    pub(super) fn drop_early_absences(&mut self, function: NodeId, returned: &mut [(Type, NodeId)]) {
        if returned.iter().all(|(ty, _)| ty.is_nullish()) {
            return;
        }
        for (ty, node) in returned {
            let statement = self.parent(*node).filter(|&it| matches!(self.tree[it], Node::Return { .. }));
            let is_last =
                statement.and_then(|it| self.parent(it)).and_then(|block| self.parent(block)) == Some(function);
            if ty.is_nullish() && !is_last {
                *ty = Type::NEVER;
            }
        }
    }

    pub(super) fn first_value_of_field(&mut self, field: NodeId) -> Type {
        let Node::Field { value: Some(value), .. } = self.tree[field] else { return Type::ANY };
        let ty = self.root_expression(value);
        let ty = self.widen(ty);
        self.without_nullish(ty)
    }

    /// What a nested function sees of a variable. It runs at some other time, by when a variable that starts empty is set.
    pub(super) fn captured_type(&mut self, id: SymbolId) -> Type {
        let general = self.general_type(id);
        if self.is_open_variable(id) { self.without_nullish(general) } else { general }
    }

    /// A value that joins another. Code knows by other means whether a variable that starts empty has been set.
    pub(super) fn joining_type(&mut self, value: ValueId) -> Type {
        let ty = self.value_type(value);
        let is_first = match self.host.values.value(value) {
            Value::Uninitialized(_) => true,
            Value::Write(target) => matches!(self.tree[target], Node::Binding { .. }),
            _ => false,
        };
        if self.policy.infers && is_first && ty.is_nullish() { Type::NEVER } else { ty }
    }

    /// What nested functions assign to a variable: what a call may leave in it.
    pub(super) fn closure_writes(&mut self, id: SymbolId) -> Type {
        if let Some(&known) = self.host.closure_writes.get(&id) {
            return known;
        }
        let var = self.shared_var();
        self.host.closure_writes.insert(id, var);
        var
    }

    /// A call that we cannot follow, made for its effect, may add to its first argument.
    pub(super) fn note_escape(&mut self, call: NodeId, callee: NodeId, args: &[NodeId]) {
        let tree = self.tree;
        let Some(&first) =
            args.first().filter(|&&it| matches!(tree[it], Node::Identifier { .. } | Node::This | Node::Member { .. }))
        else {
            return;
        };
        let method = if let Node::Member { property, .. } = tree[callee] {
            tree.name(property).map_or("", |it| it.as_str())
        } else {
            ""
        };
        let is_statement = matches!(self.parent_node(call), Node::ExpressionStatement { .. });
        let is_of_object = matches!(tree[callee], Node::Member { object, .. } if tree.name(object).is_some_and(|it| matches!(it.as_str(), "Object" | "Reflect")));
        let may_add = match method {
            "assign" | "defineProperties" | "setPrototypeOf" if is_of_object => true,
            "defineProperty" if is_of_object => {
                args.get(1).is_none_or(|&key| !matches!(tree[key], Node::String { .. }))
            }
            _ if is_of_object || !is_statement || tree[callee] == Node::Super => false,
            "call" | "apply" => true,
            _ => {
                let function = self.expression(callee, None);
                args.len() > 1 && self.takes_anything_first(function)
            }
        };
        if may_add {
            let ty = self.expression(first, None);
            self.open_up(ty);
        }
    }

    /// `this` in a plain function: an instance, if the function is a constructor or on a constructor's prototype.
    pub(super) fn inferred_this(&mut self, function: NodeId) -> Type {
        let tree = self.tree;
        if let Node::Assign { target, .. } = self.parent_node(function)
            && let Node::Member { object: prototype, .. } = tree[target]
            && matches!(tree[prototype], Node::Member { property, .. } if tree.name(property) == Some(names::PROTOTYPE))
        {
            return self.expression(prototype, None);
        }
        let is_named = matches!(tree[function], Node::Function { flags, .. } if flags.contains(Flags::DECLARATION))
            || matches!(self.parent_node(function), Node::Declarator { .. });
        let instance = self.instance_of_function(local(function));
        if is_named && self.is_constructor(function) {
            return instance;
        }
        self.open_up(instance);
        Type::ANY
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

    pub(super) fn conclude_inference(&mut self) -> Inference {
        let tree = self.tree;
        let (mut functions, mut pending) = (Vec::new(), vec![tree.root]);
        while let Some(node) = pending.pop() {
            if matches!(tree[node], Node::Function { body: Some(_), .. }) {
                functions.push(node);
            }
            tree.for_each_child(node, |child| pending.extend((!child.is_in_body()).then_some(child)));
        }
        let mut values = Vec::new();
        for &id in self.module.bindings.declared_by(tree.root) {
            let symbol = self.module.bindings.symbol(id);
            if matches!(symbol.kind, SymbolKind::Var | SymbolKind::Let | SymbolKind::Const)
                && self.annotation_over(symbol.declarations[0]).is_none()
            {
                values.push((symbol.declarations[0], self.captured_type(id)));
            }
        }
        let exports = self.exports_of(local(tree.root));
        let exported = exports.iter().flat_map(|it| {
            it.values.iter().map(|&(_, export)| export).chain(it.common_js.as_ref().and_then(|it| it.whole))
        });
        for export in exported {
            if let Export::Expression(node) = export {
                values.push((node, self.expression(node, None)));
            }
        }
        self.drop_excused_errors();
        self.summarise(&functions, &values)
    }
}
