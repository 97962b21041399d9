//! `invalid-compare` for equality: `===` between unrelated types, `==` that would convert, and the cases of `switch`.

use crate::check::Checker;
use crate::diagnostic::Code;
use crate::source::names;
use crate::syntax::{BinaryOp, List, Node, NodeId, UnaryOp};
use crate::types::{Kind, LOCAL, Type, TypeList, Unknown};

impl Checker<'_> {
    pub(super) fn review_comparison(&mut self, node: NodeId, op: BinaryOp, left: NodeId, right: NodeId) {
        match op {
            // Testing a tuple's length is how a condition picks a union's members.
            BinaryOp::StrictEqual | BinaryOp::StrictNotEqual if self.is_length_test(node, left, right) => {}
            BinaryOp::StrictEqual | BinaryOp::StrictNotEqual => {
                if let Some(ty) = self.reviewed_type(left) {
                    self.review_strict(node, (left, ty), right);
                }
            }
            BinaryOp::LooseEqual | BinaryOp::LooseNotEqual => self.review_loose(node, left, right),
            _ => return,
        }
        for (operand, other) in [(left, right), (right, left)] {
            if matches!(self.tree[operand], Node::Unary { op: UnaryOp::TypeOf, .. }) {
                self.review_typeof_tag(other);
            }
        }
    }

    fn is_length_test(&self, node: NodeId, left: NodeId, right: NodeId) -> bool {
        let tree = self.tree;
        matches!(tree[left], Node::Member { property, .. } if tree.name(property) == Some(names::LENGTH))
            && matches!(tree[right], Node::Number { .. } | Node::Unary { op: UnaryOp::Minus, .. })
            && self.is_condition(node)
    }

    pub(super) fn review_switch(&mut self, subject: NodeId, cases: List) {
        let tree = self.tree;
        let Some(ty) = self.reviewed_type(subject) else { return };
        let ty = self.widen(ty);
        self.review_enum_switch(subject, ty, cases);
        for &case in tree.list(cases) {
            let Node::Case { test: Some(test), .. } = tree[case] else { continue };
            self.review_strict(test, (subject, ty), test);
            self.review_nullable_enum(ty, test);
            if matches!(tree[subject], Node::Unary { op: UnaryOp::TypeOf, .. }) {
                self.review_typeof_tag(test);
            }
        }
    }

    fn review_typeof_tag(&mut self, node: NodeId) {
        use names::{BIGINT, BOOLEAN, FUNCTION, NUMBER, OBJECT, STRING, SYMBOL, UNDEFINED};
        if let Some(tag) = self.specifier_text(LOCAL, node)
            && !matches!(tag, BIGINT | BOOLEAN | FUNCTION | NUMBER | OBJECT | STRING | SYMBOL | UNDEFINED)
        {
            self.report(node, Code::IllegalTypeof, format!("`typeof` never gives `'{tag}'`."));
        }
    }

    /// A `switch` over an enum must deal with `null` and `undefined` beforehand.
    fn review_nullable_enum(&mut self, subject: Type, test: NodeId) {
        let Some(tested) = self.reviewed_type(test) else { return };
        for (one, other) in [(tested, subject), (subject, tested)] {
            if matches!(self.shape(one), Kind::Literal { .. }) {
                continue;
            }
            if self.members(other).iter().any(|it| it.is_nullish())
                && self.members(one).iter().any(|&it| matches!(self.kind(it), Kind::EnumValue(_)))
            {
                let message = "A `switch` cannot mix an enum with null or undefined. Test for those before it.";
                return self.report(test, Code::IncompatibleType, message);
            }
        }
    }

    fn review_strict(&mut self, at: NodeId, (left, one): (NodeId, Type), right: NodeId) {
        let Some(other) = self.reviewed_type(right) else { return };
        if self.are_comparable(one, other) || self.is_failed_use(left) || self.is_failed_use(right) {
            return;
        }
        let Some((wide, other_wide)) = self.type_for_flow(left, one).zip(self.type_for_flow(right, other)) else {
            return;
        };
        if self.are_comparable(wide, other_wide) {
            return;
        }
        let (shown, other_shown) = (self.print(one), self.print(other));
        let why = match (self.resolve(one), self.resolve(other)) {
            (Type::NEVER, _) | (_, Type::NEVER) => "no value is left that it could be",
            (Type::NULL, _) | (_, Type::NULL) => "the value cannot be null (`==` would test for undefined too)",
            _ => "neither type includes the other",
        };
        self.report(at, Code::InvalidCompare, format!("Cannot compare `{shown}` with `{other_shown}`, as {why}."));
    }

    /// A type that is no narrower than Flow's for an operand, if there is one at hand.
    fn type_for_flow(&mut self, operand: NodeId, ty: Type) -> Option<Type> {
        if !self.is_known_only_to_us(operand) {
            return Some(ty);
        }
        let id = self.module.bindings.symbol_of(operand)?;
        Some(self.general_type(id)).filter(|&general| general != ty)
    }

    fn are_comparable(&mut self, one: Type, other: Type) -> bool {
        let (one, other) = (self.resolve(one), self.resolve(other));
        match (one, other) {
            _ if one == other || one.is_any() || other.is_any() => true,
            (Type::VOID, _) | (_, Type::VOID) => true,
            (Type::NEVER, _) | (_, Type::NEVER) => false,
            (Type::NULL, ty) | (ty, Type::NULL) => self.may_be_null(ty),
            _ => {
                self.is_subtype(other, one) || self.is_subtype(one, other) || {
                    let (one, other) = (self.compared_values(one), self.compared_values(other));
                    self.is_subtype(other, one) || self.is_subtype(one, other)
                }
            }
        }
    }

    /// A type without null and undefined, and with bounds in place of type parameters.
    fn compared_values(&mut self, ty: Type) -> Type {
        let mut values = TypeList::new();
        for member in self.members(ty) {
            match self.kind(member) {
                Kind::Opaque(..) => values.push(member),
                // Flow looks no further than the first of several types that a property has.
                Kind::Intersection(&[first, ..])
                    if self.operand_kinds(first).iter().all(|&it| self.is_primitive(it)) =>
                {
                    values.push(first)
                }
                _ => values.extend(self.bounded_members(member)),
            }
        }
        values.retain(|value| !value.is_nullish());
        if values.iter().any(|value| value.is_any()) { Type::ANY } else { self.types.union(&values) }
    }

    fn may_be_null(&mut self, ty: Type) -> bool {
        let members = self.members(ty);
        // Flow takes an optional `any` to be undefined or a value.
        if members.len() == 2 && members.contains(&Type::ANY) && members.contains(&Type::VOID) {
            return false;
        }
        members.into_iter().any(|member| {
            !matches!(self.kind(member), Kind::Param(..))
                && self.bounded_members(member).into_iter().any(|bound| match self.kind(bound) {
                    Kind::Unknown(facts) => !facts.contains(Unknown::NOT_NULL),
                    Kind::Opaque(..) => true,
                    _ => self.is_subtype(Type::NULL, bound),
                })
        })
    }

    fn review_loose(&mut self, at: NodeId, left: NodeId, right: NodeId) {
        let (Some(one), Some(other)) = (self.reviewed_type(left), self.reviewed_type(right)) else { return };
        if one.is_nullish() || other.is_nullish() {
            return;
        }
        let others = self.operand_kinds(other);
        for one in self.operand_kinds(one) {
            if let Some(&other) = others.iter().find(|&&other| !self.equates_without_conversion(one, other)) {
                let message = format!("Cannot compare `{}` with `{}` loosely.", self.print(one), self.print(other));
                return self.report(at, Code::InvalidCompare, message);
            }
        }
    }

    fn equates_without_conversion(&self, one: Type, other: Type) -> bool {
        let is_free = |ty: Type| ty.is_nullish() || matches!(self.kind(ty), Kind::Any(_) | Kind::Unknown(_));
        let is_enum = |ty| self.is_enum_value(ty) || matches!(self.kind(ty), Kind::EnumObject(_));
        match (one, other) {
            _ if is_free(one) || is_free(other) => true,
            _ if is_enum(one) || is_enum(other) => false,
            _ => one == other || !(self.is_primitive(one) || self.is_primitive(other)),
        }
    }
}
