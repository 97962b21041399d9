//! A ref may not be read or written while a `component` or `hook` renders, except to initialise it.

use rustc_hash::FxHashSet;

use super::hooks::Callee;
use crate::check::Checker;
use crate::diagnostic::Code;
use crate::solve::Builtin;
use crate::source::names;
use crate::syntax::{BinaryOp, LogicalOp, Node, NodeId, UnaryOp};
use crate::types::{Kind, Object};

impl Checker<'_> {
    /// Walks what runs during a render: the body, and the local functions that it calls or gives to `useMemo`.
    pub(super) fn check_refs_in_render(&mut self, owner: NodeId) {
        let tree = self.tree;
        let (mut pending, mut entered) = (Vec::new(), FxHashSet::default());
        tree.for_each_child(owner, |child| pending.push(child));
        while let Some(node) = pending.pop() {
            match tree[node] {
                Node::Function { .. } | Node::Class { .. } => continue,
                Node::Member { object, property, .. } if tree.name(property) == Some(names::CURRENT) => {
                    self.check_ref_access(node, object);
                }
                Node::Call { callee, args, .. } | Node::New { callee, args, .. } => {
                    let args = tree.list(args);
                    let is_memo = self.callee_name(callee).is_some_and(|name| name.as_str() == "useMemo");
                    let run = if is_memo { args.first().copied() } else { Some(callee) };
                    if let Some(function) = run.and_then(|it| self.local_function(it, owner))
                        && entered.insert(function)
                    {
                        tree.for_each_child(function, |child| pending.push(child));
                    }
                    if matches!(tree[node], Node::New { .. }) || self.classify_callee(callee) == Callee::Plain {
                        args.iter().for_each(|&arg| self.check_passed_ref(arg));
                    }
                }
                _ => {}
            }
            tree.for_each_child(node, |child| pending.push(child));
        }
    }

    /// The function inside `owner` that an expression is or names.
    fn local_function(&self, expression: NodeId, owner: NodeId) -> Option<NodeId> {
        let (tree, bindings) = (self.tree, &self.module.bindings);
        let mut value = expression;
        if let Node::Identifier { .. } = tree[expression] {
            value = self.parent(bindings.symbol(bindings.symbol_of(expression)?).declarations[0])?;
            if let Node::Declarator { value: initialiser, .. } = tree[value] {
                value = initialiser?;
            }
        }
        if let Node::Call { callee, args, .. } = tree[value]
            && self.callee_name(callee)?.as_str() == "useCallback"
        {
            value = *tree.list(args).first()?;
        }
        let is_function = matches!(tree[value], Node::Function { flags, .. } if !flags.intersects(super::REACT_SYNTAX));
        (is_function && bindings.ancestors(value).any(|it| it == owner)).then_some(value)
    }

    fn is_ref_object(&mut self, expression: NodeId) -> bool {
        self.members(self.known_type(expression))
            .iter()
            .any(|&it| matches!(self.kind(it), Kind::Opaque(site, _) if self.is_builtin(site, Builtin::ReactRefObject)))
    }

    /// A prop or a hook's result with nothing but `current` is taken for a ref too.
    fn has_ref_shape(&mut self, expression: NodeId) -> bool {
        let is_box = |kind| matches!(kind, Kind::Object(Object { props: [only], .. }) if only.name == names::CURRENT);
        self.members(self.known_type(expression)).iter().any(|&it| is_box(self.kind(it))) && self.is_frozen(expression)
    }

    fn check_passed_ref(&mut self, argument: NodeId) {
        if self.is_ref_object(argument) {
            let message = "A ref cannot be passed to a function during render, as the function may read it.";
            self.report(argument, Code::ReactRuleUnsafeRef, message);
        }
    }

    fn check_ref_access(&mut self, access: NodeId, object: NodeId) {
        let is_ref = self.is_ref_object(object) || self.has_ref_shape(object);
        if is_ref && !self.is_only_tested(access) && !self.initialises_ref(access) {
            let message = "A ref's `current` cannot be used during render. Use it in an effect or an event handler.";
            self.report(object, Code::ReactRuleUnsafeRef, message);
        }
    }

    fn is_only_tested(&self, expression: NodeId) -> bool {
        let Some(parent) = self.parent(expression) else { return false };
        match self.tree[parent] {
            Node::If { test, .. }
            | Node::While { test, .. }
            | Node::DoWhile { test, .. }
            | Node::Conditional { test, .. }
            | Node::For { test: Some(test), .. } => test == expression,
            Node::Logical { .. } | Node::Unary { op: UnaryOp::Not, .. } => self.is_only_tested(parent),
            Node::Binary { op, .. } => equality(op).is_some() && self.is_only_tested(parent),
            _ => false,
        }
    }

    /// Whether this is a write that runs only while the ref is empty.
    fn initialises_ref(&self, access: NodeId) -> bool {
        if !matches!(self.parent_node(access), Node::Assign { target, .. } if target == access) {
            return false;
        }
        let mut inner = access;
        self.module.bindings.ancestors(access).any(|outer| {
            let branch = std::mem::replace(&mut inner, outer);
            matches!(self.tree[outer], Node::If { test, consequent, .. } | Node::Conditional { test, consequent, .. }
                if branch != test && self.shows_empty(test, branch == consequent, access))
        })
    }

    fn shows_empty(&self, test: NodeId, outcome: bool, access: NodeId) -> bool {
        let is_nullish = |node| matches!(self.tree[node], Node::Null | Node::Identifier { name: names::UNDEFINED });
        match self.tree[test] {
            Node::Unary { op: UnaryOp::Not, argument } => self.shows_empty(argument, !outcome, access),
            Node::Logical { op, left, right } => {
                op == if outcome { LogicalOp::And } else { LogicalOp::Or }
                    && (self.shows_empty(left, outcome, access) || self.shows_empty(right, outcome, access))
            }
            Node::Binary { op, left, right } => {
                equality(op) == Some(outcome)
                    && [(left, right), (right, left)]
                        .iter()
                        .any(|&(it, other)| is_nullish(other) && self.is_same_path(it, access))
            }
            _ => !outcome && self.is_same_path(test, access),
        }
    }

    fn is_same_path(&self, one: NodeId, other: NodeId) -> bool {
        match (self.tree[one], self.tree[other]) {
            (Node::Member { object, property, .. }, Node::Member { object: other, property: name, .. }) => {
                self.tree[property] == self.tree[name] && self.is_same_path(object, other)
            }
            (one @ Node::Identifier { .. }, other) => one == other,
            _ => false,
        }
    }
}

/// What a comparison gives for equal operands; none for other operators.
fn equality(op: BinaryOp) -> Option<bool> {
    match op {
        BinaryOp::StrictEqual | BinaryOp::LooseEqual => Some(true),
        BinaryOp::StrictNotEqual | BinaryOp::LooseNotEqual => Some(false),
        _ => None,
    }
}
