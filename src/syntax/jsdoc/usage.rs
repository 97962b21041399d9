//! What a function's body shows about its parameters and its result, to hold against its comment.
//!
//! Nothing is bound yet, so this goes by names. A variable that hides a parameter can only make its type looser.

use rustc_hash::FxHashMap;

use crate::source::Name;
use crate::syntax::{BinaryOp, Flags, LogicalOp, Node, NodeId, Tree, UnaryOp};

/// What a body does with a variable, or with one property of it.
#[derive(Default)]
pub(super) struct Use {
    pub is_assigned: bool,
    /// Tested for truth, compared with `null` or `undefined`, or read with `?.` or `??`.
    pub is_tested: bool,
    /// By a test that tells `null` from `undefined`.
    pub is_tested_strictly: bool,
    /// Used for more than to pass it on or to store it.
    pub is_needed: bool,
    pub type_tests: Vec<TypeTest>,
    /// The reads that only pass it on or store it.
    pub handovers: Vec<NodeId>,
    /// The other reads whose value goes on to be used.
    pub reads: Vec<NodeId>,
}

#[derive(Clone, Copy)]
pub(super) enum TypeTest {
    /// The string that `typeof` is compared with, the class after `instanceof`, or `Array` for `Array.isArray`.
    Named(Name),
    /// By a function, `in`, or in some other way whose outcome the checker may not follow.
    Other,
}

/// A variable, or a property of one.
pub(super) type Path = (Name, Option<Name>);

#[derive(Default)]
pub(super) struct Usage {
    pub uses: FxHashMap<Path, Use>,
    pub reads_arguments: bool,
    /// The operands of the function's own `return`s.
    pub returned: Vec<NodeId>,
    /// One of them is missing, `null` or `undefined`.
    pub returns_nothing: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Read,
    HandedOn,
    Assigned,
    Condition,
    /// The left of `&&`, which is a condition and may be the result.
    Guard,
    MayBeAbsent,
    ComparedStrictly,
    /// Needs no note: the operand of a type test, which has one, or a JSX tag.
    Tested,
}

/// The functions between a node and the body.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Inside {
    Body,
    Arrow,
    Function,
}

pub(super) fn is_absent(tree: &Tree, node: NodeId) -> bool {
    match tree[node] {
        Node::Null | Node::Unary { op: UnaryOp::Void, .. } => true,
        Node::Identifier { name } => name.as_str() == "undefined",
        _ => false,
    }
}

fn path_of(tree: &Tree, node: NodeId) -> Option<Path> {
    match tree[node] {
        Node::Identifier { name } => Some((name, None)),
        Node::Member { object, property, .. } if let Node::Identifier { name } = tree[object] => {
            Some((name, tree.name(property)))
        }
        _ => None,
    }
}

impl Usage {
    pub fn of(tree: &Tree, body: NodeId) -> Self {
        let mut usage = Self::default();
        if !matches!(tree[body], Node::Block { .. }) {
            usage.note_return(tree, Some(body));
        }
        let mut pending = vec![(body, Role::Read, Inside::Body)];
        while let Some((node, role, mut inside)) = pending.pop() {
            match tree[node] {
                Node::Function { flags, .. } if flags.contains(Flags::ARROW) && inside < Inside::Function => {
                    inside = Inside::Arrow;
                }
                Node::Function { .. } => inside = Inside::Function,
                Node::TypeReference { .. } | Node::TypeofType { .. } => continue,
                Node::Return { argument } if inside == Inside::Body => usage.note_return(tree, argument),
                Node::Identifier { name } if inside < Inside::Function && name.as_str() == "arguments" => {
                    usage.reads_arguments = true;
                }
                _ => {}
            }
            usage.note(tree, node, role);
            tree.for_each_child(node, |child| pending.push((child, usage.role_of(tree, child, node, role), inside)));
        }
        usage
    }

    fn note_return(&mut self, tree: &Tree, argument: Option<NodeId>) {
        self.returns_nothing |= argument.is_none_or(|argument| is_absent(tree, argument));
        self.returned.extend(argument);
    }

    fn note(&mut self, tree: &Tree, node: NodeId, role: Role) {
        if let (Node::Binding { name }, Role::Assigned) = (tree[node], role) {
            self.uses.entry((name, None)).or_default().is_assigned = true;
        }
        let Some(path) = path_of(tree, node) else { return };
        let found = self.uses.entry(path).or_default();
        match role {
            Role::Read => found.is_needed = true,
            Role::Assigned => found.is_assigned = true,
            Role::Condition | Role::Guard | Role::MayBeAbsent => found.is_tested = true,
            Role::ComparedStrictly => (found.is_tested, found.is_tested_strictly) = (true, true),
            Role::HandedOn => found.handovers.push(node),
            Role::Tested => {}
        }
        if matches!(role, Role::Read | Role::Guard) {
            found.reads.push(node);
        }
    }

    fn tested(&mut self, tree: &Tree, node: NodeId, name: Option<Name>) -> Role {
        let Some(path) = path_of(tree, node) else { return Role::Read };
        if name.is_some_and(|name| name.as_str() == "undefined") {
            return Role::ComparedStrictly;
        }
        self.uses.entry(path).or_default().type_tests.push(name.map_or(TypeTest::Other, TypeTest::Named));
        Role::Tested
    }

    /// `outer` is the role of the parent.
    fn role_of(&mut self, tree: &Tree, child: NodeId, parent: NodeId, outer: Role) -> Role {
        use BinaryOp::{In, InstanceOf, LooseEqual, LooseNotEqual, StrictEqual, StrictNotEqual};
        let is_condition = matches!(outer, Role::Condition | Role::Guard);
        match tree[parent] {
            Node::Logical { op: LogicalOp::And, left, .. } if left == child && outer != Role::Condition => Role::Guard,
            Node::If { test, .. }
            | Node::While { test, .. }
            | Node::DoWhile { test, .. }
            | Node::For { test: Some(test), .. }
            | Node::Conditional { test, .. }
            | Node::Unary { op: UnaryOp::Not, argument: test }
            | Node::Logical { op: LogicalOp::And | LogicalOp::Or, left: test, .. }
                if test == child =>
            {
                Role::Condition
            }
            Node::Logical { left, .. } if left == child => Role::MayBeAbsent,
            Node::Logical { .. } if is_condition => outer,
            Node::NonNull { .. } | Node::Cast { .. } if outer != Role::Guard => outer,
            Node::Member { object, flags, .. }
            | Node::Index { object, flags, .. }
            | Node::Call { callee: object, flags, .. }
                if object == child && flags.contains(Flags::OPTIONAL) =>
            {
                Role::MayBeAbsent
            }
            Node::Binary { op: op @ (LooseEqual | LooseNotEqual | StrictEqual | StrictNotEqual), left, right } => {
                let other = if child == left { right } else { left };
                match (tree[child], tree[other]) {
                    (Node::Unary { op: UnaryOp::TypeOf, argument }, Node::String { value }) => {
                        let role = self.tested(tree, argument, Some(value));
                        self.note(tree, argument, role);
                        Role::Tested
                    }
                    _ if is_absent(tree, other) && matches!(op, LooseEqual | LooseNotEqual) => Role::MayBeAbsent,
                    _ if is_absent(tree, other) => Role::ComparedStrictly,
                    (_, Node::Boolean { .. }) => self.tested(tree, child, Some(Name::new("boolean"))),
                    _ => Role::HandedOn,
                }
            }
            Node::Unary { op: UnaryOp::TypeOf, .. } if outer == Role::Tested => outer,
            Node::Unary { op: UnaryOp::TypeOf, .. } => self.tested(tree, child, None),
            Node::Binary { op: InstanceOf, left, right } if left == child => self.tested(tree, child, tree.name(right)),
            Node::Binary { op: In, right, .. } if right == child => self.tested(tree, child, None),
            Node::Call { callee, args, .. } if callee != child && tree.list(args).len() == 1 => {
                match path_of(tree, callee) {
                    Some((class, Some(method))) if method.as_str() == "isArray" => {
                        self.tested(tree, child, Some(class))
                    }
                    _ if is_condition => self.tested(tree, child, None),
                    _ => Role::HandedOn,
                }
            }
            Node::Assign { op: None, target, .. }
            | Node::LogicalAssign { target, .. }
            | Node::ForIn { target, .. }
            | Node::ForOf { target, .. }
            | Node::Declarator { pattern: target, .. }
                if target == child =>
            {
                Role::Assigned
            }
            Node::ObjectPattern { .. }
            | Node::ArrayPattern { .. }
            | Node::RestPattern { .. }
            | Node::DefaultPattern { .. }
            | Node::Property { .. }
                if outer == Role::Assigned =>
            {
                outer
            }
            Node::Call { callee, .. } | Node::New { callee, .. } if callee != child => Role::HandedOn,
            Node::Property { .. } | Node::Array { .. } | Node::Assign { op: None, .. } => Role::HandedOn,
            Node::JsxElement { tag, .. } if tag == Some(child) => Role::Tested,
            _ => Role::Read,
        }
    }
}
