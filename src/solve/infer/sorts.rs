//! A value's sorts against a function's tests: narrowing by an unannotated test, and an argument that is thrown out.

use crate::diagnostic::Code;
use crate::signature::{Action, Certainty, Sieve, Sorts};
use crate::solve::{Host, Operation, Solver, Test};
use crate::source::names;
use crate::syntax::{Node, NodeId};
use crate::types::{Function, Kind, ObjectFlags, Type};

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// What a truthy result of an unannotated function says of its first argument.
    pub fn sieve_of(&mut self, callee: Type) -> Option<Sieve> {
        let Kind::Function(function) = self.shape(callee) else { return None };
        if function.origin.is_some_and(|it| self.module_of(it.file).is_builtin && self.is_array_test(it)) {
            return Some(Sieve::exactly(Sorts::ARRAY));
        }
        self.scheme_of(function)?.test
    }

    /// Whether an unannotated function never returns.
    pub fn always_throws(&mut self, function: &Function<'_>) -> bool {
        self.scheme_of(function).is_some_and(|scheme| scheme.always_throws)
    }

    /// Whether an unannotated function throws when its first argument is `null` or `undefined`, as an assertion does.
    pub fn throws_for_nothing(&mut self, function: &Function<'_>) -> bool {
        self.scheme_of(function).is_some_and(|scheme| {
            let of_first = scheme.steps.first().filter(|step| scheme.inputs.first() == Some(&Some(step.from)));
            matches!(of_first.map(|step| step.action), Some(Action::Reject(sorts)) if sorts.contains(Sorts::NULL | Sorts::UNDEFINED))
        })
    }

    fn is_array_test(&self, function: crate::signature::Site) -> bool {
        self.parent_of(function).is_some_and(|method| {
            matches!(self.node_at(method), Node::Method { key, .. } if self.tree_of(method.file).name(key) == Some(names::IS_ARRAY))
        })
    }

    /// The sorts that a value of a resolved type may be of.
    fn sorts_of(&mut self, ty: Type) -> Sorts {
        let may_be_array = |solver: &mut Self| solver.filter(ty, Test::IsArray, true) != Type::NEVER;
        match self.kind(self.primitive_of(ty)) {
            Kind::Void => Sorts::UNDEFINED,
            Kind::Null => Sorts::NULL,
            Kind::Boolean => Sorts::BOOLEAN,
            Kind::Number => Sorts::NUMBER,
            Kind::BigInt => Sorts::BIGINT,
            Kind::String => Sorts::STRING,
            Kind::Symbol => Sorts::SYMBOL,
            Kind::Function(_) | Kind::Class(_) | Kind::GenericClass(_) => Sorts::FUNCTION,
            Kind::Array { .. } | Kind::Tuple(_) => Sorts::ARRAY,
            Kind::Object(object) if object.flags.contains(ObjectFlags::LITERAL | ObjectFlags::EXACT) => Sorts::OBJECT,
            Kind::Instance(site, _)
                if !self.is_interface(site) && !self.inherits_from_function(ty) && !may_be_array(self) =>
            {
                Sorts::OBJECT
            }
            Kind::Object(_) | Kind::Instance(..) => Sorts::OBJECT | Sorts::ARRAY | Sorts::FUNCTION,
            _ => Sorts::all(),
        }
    }

    /// The part of a value that passes. Where the test decides by more than the sort, anything may be left of a union.
    pub fn sift(&mut self, ty: Type, sieve: Sieve, is_whole: bool) -> Type {
        let is_alone = is_whole && self.members(ty).len() == 1;
        let only_sort = match sieve.passing {
            Sorts::STRING => Some(Type::STRING),
            Sorts::NUMBER => Some(Type::NUMBER),
            Sorts::BOOLEAN => Some(Type::BOOLEAN),
            Sorts::ARRAY => Some(self.types.array(Type::ANY)),
            _ => None,
        };
        self.map_members(ty, |solver, member| {
            if matches!(solver.kind(member), Kind::Var(_)) {
                return only_sort.unwrap_or_else(|| solver.defer(member, Operation::Sift(sieve), solver.tree.root));
            }
            let sorts = solver.sorts_of(member);
            match only_sort {
                _ if !sorts.intersects(sieve.passing) => Type::NEVER,
                Some(only) if sorts != sieve.passing => only,
                _ if is_alone || only_sort.is_some() || !sorts.intersects(sieve.failing) => member,
                _ => Type::ANY,
            }
        })
    }

    /// Whether a call is in a `try`, or is all that a callback does, as in `assert.throws(() => open(1))`.
    fn expects_throw(&self, at: NodeId) -> bool {
        let (tree, bindings) = (self.tree, &self.module.bindings);
        let Some(around) = self.climber.nearest(at, |it| matches!(it, Node::Try { .. } | Node::Function { .. })) else {
            return false;
        };
        let Node::Function { signature, body: Some(body), .. } = tree[around] else { return true };
        !matches!(tree[body], Node::Block { body } if tree.list(body).len() > 1)
            && matches!(tree[signature], Node::Signature { params, .. } if params.is_empty())
            && bindings
                .parent(around)
                .is_some_and(|it| matches!(tree[it], Node::Call { callee, .. } if callee != around))
    }

    /// Reports an argument for which the function is sure to throw, unless the caller expects that.
    pub(in crate::solve) fn check_accepted(&mut self, value: Type, rejected: Sorts, at: NodeId) {
        if self.expects_throw(at) || self.knowledge.replayed_certainty.is_some_and(|it| it <= Certainty::Maybe) {
            return;
        }
        for member in self.bounded_members(value) {
            if matches!(self.kind(member), Kind::Var(_)) {
                self.defer(member, Operation::Reject(rejected), at);
            } else if rejected.contains(self.sorts_of(member)) {
                let shown =
                    if member == Type::VOID { "undefined".into() } else { self.print(self.primitive_of(member)) };
                self.report(at, Code::IncompatibleType, format!("The function throws when it is given `{shown}`."));
            } else {
                self.note_satisfied(at, Code::IncompatibleType);
            }
        }
    }
}
