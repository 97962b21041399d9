//! The type of a parameter: its annotation's, its context's, or one to be inferred.

use super::FunctionNode;
use crate::check::Checker;
use crate::diagnostic::Code;
use crate::solve::{Demand, Test};
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Function, Kind, LOCAL, Type, TypeList, local};

impl<'a> Checker<'a> {
    /// The type of a `Param`, without the `undefined` of an optional one.
    pub(in crate::check) fn param_type(&mut self, param: NodeId) -> Type {
        if let Node::Param { annotation: Some(annotation), .. } = self.tree[param]
            && !self.is_vaguely_documented(param, annotation)
        {
            return self.annotation(LOCAL, annotation);
        }
        let Some(function) = self.enclosing_function(param) else { return Type::ANY };
        let hint = self.function_hint(function);
        let hint = hint.filter(|_| !self.is_open_function(function));
        self.remembered(param, |checker| {
            if let Some(given) = hint
                .and_then(|hint| checker.contextual_param(function, param, hint))
                .filter(|&it| it != Type::PLACEHOLDER || checker.has_outer_context(function))
            {
                return checker.types.substitute_placeholders(given);
            }
            if checker.policy.infers {
                let is_rest = matches!(checker.tree[param], Node::Param { flags, .. } if flags.contains(Flags::REST));
                return if is_rest { checker.types.array(Type::ANY) } else { checker.input_var() };
            }
            let message = "This parameter needs an annotation, as nothing around it tells its type.";
            checker.report(param, Code::MissingLocalAnnot, message);
            Type::ANY
        })
    }

    /// Whether something outside the calls around a function may say what it takes, even where we cannot follow it.
    pub(in crate::check) fn has_outer_context(&self, function: NodeId) -> bool {
        let root = self.outermost_expression(function).unwrap_or(function);
        let is_told = |node| {
            matches!(node, Node::Cast { .. } | Node::Assign { .. } | Node::JsxElement { .. } | Node::Logical { .. })
        };
        self.policy.infers
            || is_told(self.tree[root])
            || self
                .climber
                .nearest(function, is_told)
                .is_some_and(|it| self.tree.span(root).contains(self.tree.span(it)))
            || !matches!(
                self.parent_node(root),
                Node::ExpressionStatement { .. } | Node::Declarator { annotation: None, .. }
            )
    }

    fn contextual_param(&mut self, function: NodeId, param: NodeId, hint: Type) -> Option<Type> {
        let parts = self.function_node(function)?;
        let position = parts.params.iter().position(|&it| it == param)?;
        let expected = self.hint_functions(hint);
        if expected.is_empty() {
            return self
                .bounded_members(hint)
                .into_iter()
                .filter(|it| it.is_any())
                .min_by_key(|&it| it == Type::PLACEHOLDER)
                .filter(|&it| !self.policy.infers || it != Type::PLACEHOLDER);
        }
        let given: TypeList = expected.iter().map(|expected| self.given_by(expected, parts, position)).collect();
        Some(if given.contains(&Type::PLACEHOLDER) && given.len() > 1 { Type::ANY } else { self.types.union(&given) })
    }

    /// What one expected function passes at a position.
    fn given_by(&mut self, expected: &Function<'a>, parts: FunctionNode<'a>, position: usize) -> Type {
        let param = parts.params[position];
        let renamed: crate::types::Substitution = expected
            .type_params
            .iter()
            .zip(parts.type_params)
            .map(|(theirs, &ours)| (theirs.param, self.type_param(local(ours)).param))
            .collect();
        let given = if matches!(self.tree[param], Node::Param { flags, .. } if flags.contains(Flags::REST)) {
            let later: TypeList =
                expected.params.iter().skip(position).map(|it| self.types.optional_if(it.optional, it.ty)).collect();
            match expected.rest {
                Some(rest) if later.is_empty() => rest.ty,
                Some(_) => self.types.array(Type::ANY),
                None => self.types.tuple_of(&later, crate::types::ObjectFlags::empty()),
            }
        } else {
            match (expected.params.get(position), expected.rest) {
                // Whether a callback gets its later arguments mostly goes by its first, as in `(error, result)`.
                (Some(given), _) if position > 0 && self.is_loosely_stated(given.origin) => {
                    self.without_nullish(given.ty)
                }
                (Some(given), _) => self.types.optional_if(given.optional, given.ty),
                (None, Some(rest)) => {
                    self.hint_element(rest.ty, Some(position - expected.params.len())).unwrap_or(Type::ANY)
                }
                // Its type may list fewer arguments than it gets.
                (None, None) if self.is_loosely_stated(expected.origin) => Type::ANY,
                (None, None) => Type::VOID,
            }
        };
        self.types.substitute(given, &renamed)
    }

    /// What a parameter holds inside its function.
    pub(in crate::check) fn param_value(&mut self, param: NodeId) -> Type {
        let Node::Param { annotation, default, flags, .. } = self.tree[param] else { return Type::ANY };
        let declared = self.param_type(param);
        match default {
            Some(default) if annotation.is_some_and(|it| !self.is_vaguely_documented(param, it)) => {
                let found = self.root_expression(default);
                self.require(found, declared, default, Demand::Assignment(annotation.map(local)));
                if self.resolve(found) == Type::VOID { declared } else { self.filter(declared, Test::Undefined, false) }
            }
            Some(default) => self.with_default(declared, default),
            None if matches!(self.kind(declared), Kind::Var(_)) => declared,
            None => self.types.optional_if(flags.contains(Flags::OPTIONAL), declared),
        }
    }
}
