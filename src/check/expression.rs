//! Expressions, by kind. The larger kinds have files of their own.

use super::Checker;
use crate::solve::{Builtin, Demand, Test};
use crate::source::Name;
use crate::syntax::{LogicalOp, Node, NodeId};
use crate::types::{Kind, LOCAL, Literal, Type, local};

/// Each `&&` or `||` of a chain tests all the variables before it again, so past this many they become one.
const WIDE_OPERAND: usize = 16;

impl Checker<'_> {
    /// An expression's type. `hint` is what its context expects, and counts the first time only.
    pub(super) fn expression(&mut self, node: NodeId, hint: Option<Type>) -> Type {
        self.typed(node, |checker| checker.infer_expression(node, hint))
    }

    fn infer_expression(&mut self, node: NodeId, hint: Option<Type>) -> Type {
        let tree = self.tree;
        match tree[node] {
            Node::Identifier { name } => self.read_variable(node, name),
            Node::Null => Type::NULL,
            Node::Hole => Type::VOID,
            Node::Boolean { value } => self.types.fresh_literal(Literal::Boolean(value)),
            Node::Number { value } => self.types.fresh_literal(Literal::number(value.get())),
            Node::BigInt { digits } => self.types.fresh_literal(Literal::BigInt(digits)),
            Node::String { value } => self.types.fresh_literal(Literal::String(value)),
            Node::RegExp => self.builtin(Builtin::RegExp, &[]),
            Node::Template { parts, .. } => {
                for &part in tree.list(parts) {
                    let ty = self.expression(part, None);
                    self.coerce_to_string(ty, part);
                }
                self.specifier_text(LOCAL, node)
                    .map_or(Type::STRING, |text: Name| self.types.fresh_literal(Literal::String(text)))
            }
            Node::This => self.refined(node).unwrap_or_else(|| self.this_at(node)),
            Node::Super => self.super_at(node),
            Node::NewTarget => Type::UNKNOWN,
            Node::ImportMeta if !self.policy.infers => self.builtin(Builtin::ImportMeta, &[]),
            Node::Array { elements } => self.array_literal(node, elements, hint, false),
            Node::Object { members } => self.object_literal(node, members, hint, false),
            Node::Function { .. } => self.function_expression(node, hint),
            Node::Class { .. } => {
                self.host.pending.push(node);
                self.class_value(local(node))
            }
            Node::Unary { op, argument } => self.unary(op, argument),
            Node::Update { target, .. } => self.update(target),
            Node::Binary { op, left, right } => self.binary(node, op, left, right),
            Node::Logical { op, left, right } => {
                let soft = hint.filter(|_| op != LogicalOp::And).map(|hint| self.soften(hint));
                let left_type = self.expression(left, soft);
                let hint = hint.or_else(|| (op != LogicalOp::And).then(|| self.soften(left_type)));
                let right_type = self.expression(right, hint);
                let is_last_resort = op != LogicalOp::And && self.is_last_resort(left_type, right, right_type);
                let ty = self.logical(op, left_type, if is_last_resort { Type::NEVER } else { right_type });
                let is_wide =
                    ty.has_var() && matches!(self.kind(ty), Kind::Union(members) if members.len() > WIDE_OPERAND);
                if is_wide { self.gather_vars(ty) } else { ty }
            }
            Node::Assign { .. } | Node::LogicalAssign { .. } => self.assignment(node),
            Node::Conditional { .. } => self.conditional(node, hint),
            Node::Sequence { expressions } => {
                let Some((&last, earlier)) = tree.list(expressions).split_last() else { return Type::ANY };
                earlier.iter().for_each(|&part| _ = self.expression(part, None));
                self.expression(last, hint)
            }
            Node::Member { .. } | Node::Index { .. } | Node::Call { .. } => self.chain(node, hint),
            Node::New { .. } => self.new_expression(node, hint),
            Node::TaggedTemplate { .. } => self.tagged_template(node, hint),
            Node::ImportCall { specifier, options } => self.import_call(specifier, options),
            Node::Await { argument } => {
                let hint = hint.map(|hint| self.or_promised(hint));
                let ty = self.expression(argument, hint);
                self.awaited(ty, node)
            }
            Node::Yield { argument, flags } => self.yield_expression(node, argument, flags),
            Node::Cast { expression, annotation } => self.checked_against(expression, annotation).1,
            Node::Satisfies { expression, annotation } => self.checked_against(expression, annotation).0,
            Node::AsConst { expression } => self.const_assertion(expression, hint),
            Node::NonNull { expression } => {
                let ty = self.expression(expression, hint);
                self.filter(ty, Test::Nullish, false)
            }
            Node::JsxElement { .. } => self.jsx_element(node, hint),
            Node::Match { .. } => self.match_expression(node, hint),
            _ => Type::ANY,
        }
    }

    /// An expression's type, and the type of the annotation that it must fit.
    fn checked_against(&mut self, expression: NodeId, annotation: NodeId) -> (Type, Type) {
        let expected = self.annotation(LOCAL, annotation);
        let found = self.expression(expression, Some(expected));
        let cast = if matches!(self.parent_node(expression), Node::Cast { .. }) {
            self.as_representation(found, expected)
        } else {
            found
        };
        self.require(cast, expected, expression, Demand::Cast(Some(local(annotation))));
        (found, expected)
    }

    /// An enum's value may be cast to exactly the primitive that represents it.
    fn as_representation(&mut self, found: Type, expected: Type) -> Type {
        let expected = self.resolve(expected);
        if !self.is_primitive(expected) {
            return found;
        }
        self.map_members(found, |checker, member| {
            let bound = checker.upper_bound(member);
            let is_enum =
                matches!(checker.kind(bound), Kind::EnumValue(_) | Kind::EnumMember(..) | Kind::AnyEnumValue(_));
            let representation = is_enum.then(|| checker.representation_of(bound)).map(|it| checker.resolve(it));
            if representation == Some(expected) { expected } else { member }
        })
    }

    /// CG-And and CG-Or.
    pub(super) fn logical(&mut self, op: LogicalOp, left: Type, right: Type) -> Type {
        let (test, goes_on) = match op {
            LogicalOp::And => (Test::Truthy, true),
            LogicalOp::Or => (Test::Truthy, false),
            LogicalOp::Coalesce => (Test::Nullish, true),
        };
        if op != LogicalOp::And && self.resolve(left).is_any() {
            // A fallback shows what the unknown value is meant to be like.
            let fallback = if self.policy.infers { self.without_nullish(right) } else { left };
            return self.types.union(&[left, fallback]);
        }
        let kept = self.filter(left, test, !goes_on);
        if self.filter(left, test, goes_on) == Type::NEVER { kept } else { self.join_branches(kept, right) }
    }

    /// An expression that stands directly in a statement or declaration, which decides its hint.
    pub(super) fn root_expression(&mut self, node: NodeId) -> Type {
        if let Some(known) = self.host.node_types[node] {
            return if known == super::IN_PROGRESS { Type::ANY } else { known };
        }
        let parent = self.parent(node).unwrap_or(node);
        let hint = match self.tree[parent] {
            Node::Declarator { annotation, .. }
            | Node::Field { annotation, .. }
            | Node::Param { annotation: annotation @ Some(_), .. } => annotation.map(|it| self.annotation(LOCAL, it)),
            Node::DefaultPattern { .. } => {
                let source = self.pattern_value(parent);
                Some(self.soften(source))
            }
            Node::Return { .. } | Node::Function { .. } => {
                self.enclosing_function(node).and_then(|function| self.return_hint(function))
            }
            _ => None,
        };
        self.expression(node, hint)
    }
}
