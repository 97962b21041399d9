//! Functions and classes: what a closure starts from, and how control leaves it.

use std::ops::Range;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::Tracer;
use super::conditions::Fork;
use super::graph::UNREACHABLE;
use super::keys::{Key, KeyId, Stability};
use super::state::{Route, State};
use super::statements::{Jump, Target};
use super::table::Table;
use crate::bind::values::Exits;
use crate::source::names;
use crate::syntax::{Flags, List, Node, NodeId};

/// What the walk keeps for the function that it is in.
pub(super) struct Frame {
    /// How many functions are around it, counted as the binder does.
    pub depth: u32,
    pub this_owner: NodeId,
    /// The parameter that its returned expressions are type guards of, and where that is declared.
    guarded: Option<(KeyId, NodeId)>,
    returns: SmallVec<[NodeId; 4]>,
    pub yields: Vec<NodeId>,
    has_returned: bool,

    pub jumps: Vec<Jump>,
    pub labels: Vec<NodeId>,
    pub breakable: Option<NodeId>,
    pub innermost_loop: Option<NodeId>,
    pub try_depth: u32,
    /// Inside a `try` block, what `last_call` was at its start.
    pub try_start: Option<Option<NodeId>>,
    /// How many branches and loops are around the walk.
    pub branch_depth: u32,
    pub last_call: Option<NodeId>,
    /// A table of shared variables from which a call has nothing more to take.
    pub erased_shared: Table,

    /// The walk is in a `typeof` type that may mention a variable before its declaration.
    pub allows_early_reads: bool,
}

impl Frame {
    pub fn new(this_owner: NodeId) -> Self {
        Self {
            depth: 0,
            this_owner,
            guarded: None,
            returns: SmallVec::new(),
            yields: Vec::new(),
            has_returned: false,
            jumps: Vec::new(),
            labels: Vec::new(),
            breakable: None,
            innermost_loop: None,
            try_depth: 0,
            try_start: None,
            branch_depth: 0,
            last_call: None,
            erased_shared: Table::EMPTY,
            allows_early_reads: false,
        }
    }

    /// Whether some run of the function gets to its end without passing this point just once.
    pub fn is_conditional(&self) -> bool {
        self.branch_depth > 0
            || self.has_returned
            || !self.jumps.is_empty()
            || self.try_start.is_some_and(|last_call| last_call != self.last_call)
    }
}

impl Tracer<'_> {
    pub(super) fn conditionally<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.frame.branch_depth += 1;
        let result = inside(self);
        self.frame.branch_depth -= 1;
        result
    }

    /// Walks code that runs later, when all that still holds is what was known of `constants`.
    fn closure(&mut self, this_owner: NodeId, constants: Table, inside: impl FnOnce(&mut Self)) {
        let frame = Frame { depth: self.frame.depth + 1, ..Frame::new(this_owner) };
        let outer = (std::mem::replace(&mut self.frame, frame), std::mem::replace(&mut self.state, State::START));
        let mark = self.tables.mark();
        *self.state.table_mut(Stability::Constant) = constants;
        inside(self);
        self.tables.release(mark);
        (self.frame, self.state) = outer;
    }

    pub(super) fn function(&mut self, node: NodeId, constants: Table) {
        self.function_from(node, constants, false);
    }

    fn function_from(&mut self, node: NodeId, constants: Table, is_derived_constructor: bool) {
        let tree = self.tree;
        let Node::Function { signature, body, flags, .. } = tree[node] else { return };
        let (Some(body), Node::Signature { type_params, this_param, params, returns }) = (body, tree[signature]) else {
            return self.types(signature);
        };
        let is_arrow = flags.contains(Flags::ARROW);
        let is_before_super = is_derived_constructor || (is_arrow && self.state.is_before_super && self.follows_flow());
        self.closure(if is_arrow { self.frame.this_owner } else { node }, constants, |tracer| {
            tracer.state.is_before_super = is_before_super;
            tree.list(type_params).iter().copied().chain(this_param).for_each(|part| tracer.types(part));
            tree.list(params).iter().for_each(|&param| tracer.param(param));
            tracer.optional_types(returns);
            tracer.frame.guarded = tracer.guarded_parameter(params, returns, is_arrow);
            tracer.body(body);
            tracer.record_exits(node);
        });
    }

    fn param(&mut self, param: NodeId) {
        let Node::Param { pattern, annotation, default, .. } = self.tree[param] else { return };
        self.optional_types(annotation);
        if let Some(default) = default {
            self.default_value(default);
        }
        if let Some(pattern) = pattern {
            self.pattern(pattern, None);
        }
    }

    fn body(&mut self, body: NodeId) {
        if let Node::Block { body: statements } = self.tree[body] {
            self.hoist_vars(body);
            self.statements(statements);
        } else {
            self.returned(body);
            self.state = State::DEAD;
        }
    }

    fn guarded_parameter(&mut self, params: List, returns: Option<NodeId>, is_arrow: bool) -> Option<(KeyId, NodeId)> {
        let tree = self.tree;
        let mut bindings = tree.list(params).iter().filter_map(|&param| match tree[param] {
            Node::Param { pattern: Some(pattern), .. } if matches!(tree[pattern], Node::Binding { .. }) => {
                Some(pattern)
            }
            _ => None,
        });
        let binding = match returns.map(|returns| tree[returns]) {
            Some(Node::TypeGuard { subject, .. }) if tree.name(subject) == Some(names::THIS) => {
                return Some((self.keys.intern(Key::This(self.frame.this_owner)), subject));
            }
            Some(Node::TypeGuard { subject, .. }) => bindings.find(|&binding| tree.name(binding) == tree.name(subject)),
            None if is_arrow && tree.list(params).len() == 1 => bindings.next(),
            _ => None,
        }?;
        Some((self.make_key(binding)?, binding))
    }

    pub(super) fn return_statement(&mut self, node: NodeId, argument: Option<NodeId>) {
        self.frame.returns.push(node);
        if let Some(argument) = argument {
            self.returned(argument);
        }
        self.frame.has_returned |= self.state.is_live;
        self.jump_to(Some(Target::Return));
    }

    fn returned(&mut self, expression: NodeId) {
        let Some((key, declaration)) = self.frame.guarded else { return self.expression(expression) };
        let mut fork = self.test(expression);
        self.state = self.join(fork.yes, fork.no);
        if let Node::Boolean { value } = self.tree[expression] {
            fork = if value { Fork { no: State::DEAD, ..fork } } else { Fork { yes: State::DEAD, ..fork } };
        }
        let [yes, no] = [fork.yes, fork.no]
            .map(|state| if state.is_live { self.value_to_refine(&state, key, declaration) } else { UNREACHABLE });
        self.out.guard_outcomes.insert(expression, (yes, no));
    }

    fn record_exits(&mut self, function: NodeId) {
        if self.frame.returns.is_empty() && self.frame.yields.is_empty() && !self.state.is_live {
            return;
        }
        let nodes = &mut self.out.exit_nodes;
        let mut append = |added: &[NodeId]| -> Range<usize> {
            nodes.extend(added);
            nodes.len() - added.len()..nodes.len()
        };
        let exits = Exits {
            returns: append(&self.frame.returns),
            yields: append(&self.frame.yields),
            falls_through: self.state.is_live.then(|| append(&switches_on(&self.routes, self.state.route))),
        };
        self.out.exits.insert(function, exits);
    }

    pub(super) fn class(&mut self, node: NodeId) {
        let tree = self.tree;
        let Node::Class { name, type_params, heritage, members, flags } = tree[node] else { return };
        if flags.contains(Flags::DECLARE) {
            return self.declared_types(node);
        }
        tree.list(type_params).iter().for_each(|&param| self.types(param));
        let mut is_derived = false;
        for &clause in tree.list(heritage) {
            let Node::Heritage { target, type_args, flags } = tree[clause] else { continue };
            if !flags.contains(Flags::IMPLEMENTS) {
                is_derived = true;
                self.expression(target);
            }
            if let Some(type_args) = type_args {
                self.declared_types(type_args);
            }
        }
        if let Some(name) = name {
            self.initialize(name);
        }
        tree.list(members).iter().for_each(|&member| self.class_member(member, is_derived));
    }

    fn class_member(&mut self, member: NodeId, is_derived: bool) {
        let constants = self.state.table(Stability::Constant);
        match self.tree[member] {
            Node::Method { key, function, flags } => {
                self.expression(key);
                let is_constructor = self.tree.name(key) == Some(names::CONSTRUCTOR) && !flags.contains(Flags::STATIC);
                self.function_from(function, constants, is_derived && is_constructor);
            }
            Node::Field { key, annotation, value, .. } => {
                self.expression(key);
                self.optional_types(annotation);
                if let Some(value) = value {
                    self.closure(member, constants, |tracer| tracer.expression(value));
                }
            }
            Node::StaticBlock { body } => self.closure(member, constants, |tracer| tracer.body(body)),
            _ => self.types(member),
        }
    }
}

fn switches_on(routes: &[Route], route: Option<u32>) -> Vec<NodeId> {
    let (mut switches, mut seen) = (Vec::new(), FxHashSet::default());
    let mut pending = Vec::from_iter(route);
    while let Some(index) = pending.pop() {
        match routes[index as usize] {
            _ if !seen.insert(index) => {}
            Route::Past(switch) => switches.push(switch),
            Route::Either(left, right) => pending.extend([right, left]),
        }
    }
    switches
}
