//! Variables that start as `null` or `undefined` and are set later, in infer mode.
//!
//! Code mostly knows by other means whether such a variable has been set: by a flag, by a loop that must find something,
//! or by cases that cover all there is. It cannot know in the plainest case, where one `if` sets it and the read follows
//! with no other test on the way.

use super::Checker;
use crate::bind::{Value, ValueId};
use crate::syntax::{Node, NodeId};
use crate::types::Type;

/// How many statements may lie between the `if` and the read.
const MAX_DISTANCE: usize = 20;

impl Checker<'_> {
    /// A value that joins another, without the first value of a variable that starts empty.
    pub(super) fn joining_type(&mut self, value: ValueId) -> Type {
        let ty = self.value_type(value);
        if self.policy.infers && ty.is_nullish() && self.is_first_value(value) { Type::NEVER } else { ty }
    }

    fn is_first_value(&self, value: ValueId) -> bool {
        match self.host.values.value(value) {
            Value::Uninitialized(_) => true,
            Value::Write(target) => matches!(self.tree[target], Node::Binding { .. }),
            _ => false,
        }
    }

    /// A read's type, with the variable's empty first value where nothing can have ruled that out.
    pub(super) fn with_unset(&mut self, read: NodeId, ty: Type) -> Type {
        let Some(Value::Join(one, other)) = self.host.values.reaching(read).map(|it| self.host.values.value(it)) else {
            return ty;
        };
        let (first, later) = if self.is_first_value(one) { (one, other) } else { (other, one) };
        let Value::Write(target) = self.host.values.value(later) else { return ty };
        if !self.is_first_value(first) || !self.follows_lone_if(read, target) {
            return ty;
        }
        let unset = self.value_type(first);
        self.types.union(&[ty, unset])
    }

    /// Whether a write stands in an `if` with no `else`, and a read is sure to run after that.
    fn follows_lone_if(&self, read: NodeId, write: NodeId) -> bool {
        let tree = self.tree;
        let is_straight = |node: NodeId| {
            matches!(tree[node], Node::ExpressionStatement { .. } | Node::Variables { .. } | Node::Return { .. })
        };
        let is_branch = |node| matches!(node, Node::If { .. } | Node::Conditional { .. } | Node::Logical { .. });
        let Some(branch) = self.climber.nearest(write, is_branch) else { return false };
        let (Node::If { alternate: None, .. }, Node::Block { body } | Node::Program { body, .. }) =
            (tree[branch], self.parent_node(branch))
        else {
            return false;
        };
        let statements = tree.list(body);
        let after = &statements[statements.partition_point(|&it| tree.span(it).start <= tree.span(branch).start)..];
        let mut straight = after.iter().copied().take(MAX_DISTANCE).take_while(|&it| is_straight(it));
        straight.find(|&it| tree.span(it).contains(tree.span(read))).is_some_and(|statement| {
            !self.climber.nearest(read, is_branch).is_some_and(|it| tree.span(statement).contains(tree.span(it)))
        })
    }
}
