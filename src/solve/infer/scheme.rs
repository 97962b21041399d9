//! Reading a function's scheme off the graph.
//!
//! Nothing ever flows into an unannotated parameter, so once the body is checked its variable holds just the uses made
//! of it. Those, and the uses of their results, are the scheme's steps.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::signature::{Action, Certainty, Need, Place, Scheme, Site, Step, Trial};
use crate::solve::{Access, Host, Operation, Solver, Test};
use crate::syntax::{Node, NodeId};
use crate::types::{Function, FunctionFlags, LOCAL, Type};

/// A scheme's size. Uses beyond it are not checked against arguments.
const MAX_STEPS: usize = 120;

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// None for a function that is annotated or typed by its context, and for a recursive call.
    pub(in crate::solve) fn scheme_of(&mut self, function: &Function<'_>) -> Option<Rc<Scheme<Type>>> {
        let mut site =
            function.origin.filter(|_| self.policy.infers && function.flags.contains(FunctionFlags::HAS_BODY))?;
        site.file = if site.file == self.file { LOCAL } else { site.file };
        self.scheme_at(site)
    }

    /// Whether we know neither what a callee does with its first argument nor what that must be.
    pub fn takes_anything_first(&mut self, callee: Type) -> bool {
        self.hint_functions(callee).first().is_none_or(|&function| {
            self.scheme_of(function).is_none()
                && function.params.first().is_some_and(|it| it.ty.is_any() || it.ty == Type::UNKNOWN)
        })
    }

    pub(super) fn scheme_at(&mut self, site: Site) -> Option<Rc<Scheme<Type>>> {
        if let Some(known) = self.knowledge.schemes.get(&site) {
            return known.clone();
        }
        let scheme = if site.file == LOCAL {
            let (inputs, returns) = self.aside_from_propagation(|solver| H::open_function(solver, site.node))?;
            Some(self.read_scheme(site.node, inputs, returns))
        } else {
            self.load_scheme(site)
        };
        self.knowledge.schemes.entry(site).or_insert(scheme.map(Rc::new)).clone()
    }

    fn read_scheme(&mut self, function: NodeId, inputs: Vec<Option<Type>>, returns: Type) -> Scheme<Type> {
        let whole = self.tree.span(function);
        let first_exit = self.first_exit(function);
        let mut reached: Vec<Type> = inputs.iter().flatten().copied().collect();
        let mut seen: FxHashSet<Type> = reached.iter().copied().collect();
        let (mut steps, mut next) = (Vec::new(), 0);
        while let Some(&from) = reached.get(next) {
            next += 1;
            for (operation, at, result, limit) in self.uses_of(from) {
                let is_within = at == self.tree.root || whole.contains(self.tree.span(at));
                if !is_within || self.is_shared(result) {
                    continue;
                }
                let (action, operands) = if steps.len() < MAX_STEPS {
                    self.action_of(operation, at, result == returns)
                } else {
                    (Action::Forget, Vec::new())
                };
                steps.push(Step {
                    from,
                    action,
                    operands,
                    result,
                    certainty: self.certainty_of(at, function, first_exit).min(limit),
                    place: Place(self.tree.span(at)),
                });
                if steps.len() <= MAX_STEPS && seen.insert(result) {
                    reached.push(result);
                }
            }
        }
        // A result that is not purely the arguments' keeps its own variable beside what the call derives.
        let mut pairs = crate::types::Substitution::new();
        for var in self.types.vars_in(returns) {
            if seen.contains(&var) && !self.is_derived_only_from(var, &seen) {
                let derived = self.unbounded_var();
                steps.push(Step {
                    from: var,
                    action: Action::Pass,
                    operands: Vec::new(),
                    result: derived,
                    certainty: Certainty::Maybe,
                    place: Place(whole),
                });
                let own = self.filter(var, Test::Is { ty: Type::NEVER, one_sided: true }, false);
                pairs.push((var, self.types.union(&[own, derived])));
            }
        }
        Scheme { inputs, steps, returns: self.types.substitute(returns, &pairs) }
    }

    fn action_of(&mut self, operation: Operation<'a>, at: NodeId, is_returned: bool) -> (Action, Vec<Type>) {
        let action = match operation {
            Operation::Pass => Action::Pass,
            Operation::Get(name, access) => Action::Get {
                name,
                need: match access {
                    Access::Test | Access::Defaulted => Need::Tested,
                    Access::Value if !is_returned => Need::Read,
                    _ => Need::Used,
                },
            },
            Operation::GetIndex { .. } => Action::Index,
            Operation::Set { .. } => Action::Write { is_computed: false },
            Operation::SetIndex { key, .. } => Action::Write { is_computed: self.may_name_property(key) },
            Operation::Open => Action::Write { is_computed: true },
            Operation::Operand => Action::Arithmetic,
            Operation::Iterate { is_async: false } => Action::Iterate,
            Operation::Await => Action::Await,
            Operation::Require(expected, _) => return (Action::Require, vec![expected]),
            Operation::Call(call) if call.spread.is_none() && call.callee == at => {
                return (
                    Action::Call,
                    (0..call.args.len()).map(|position| self.argument(call, position, Type::ANY, false)).collect(),
                );
            }
            Operation::Filter(test, holds) => {
                let (test, property) = match test {
                    Test::Property { name, test, optional } => (*test, Some((name, optional))),
                    _ => (test, None),
                };
                let Some((test, operand)) = trial_of(test) else { return (Action::Forget, Vec::new()) };
                return (Action::Filter { test, property, holds }, operand.into_iter().collect());
            }
            _ => Action::Forget,
        };
        (action, Vec::new())
    }

    /// Where the function may first return or throw.
    fn first_exit(&self, function: NodeId) -> u32 {
        let (mut first, mut pending) = (u32::MAX, vec![function]);
        while let Some(node) = pending.pop() {
            match self.tree[node] {
                Node::Return { .. } | Node::Throw { .. } => first = first.min(self.tree.span(node).end),
                Node::ExpressionStatement { .. } | Node::Variables { .. } | Node::Class { .. } => {}
                Node::Function { .. } if node != function => {}
                _ => self.tree.for_each_child(node, |child| pending.push(child)),
            }
        }
        first
    }

    fn certainty_of(&self, at: NodeId, function: NodeId, first_exit: u32) -> Certainty {
        let mut certainty = if self.tree.span(at).start < first_exit { Certainty::Always } else { Certainty::Usually };
        let mut inner = at;
        for outer in self.module.bindings.ancestors(at).filter(|&outer| outer != at) {
            let is_skippable = match self.tree[outer] {
                _ if outer == function => return certainty,
                Node::If { test, .. }
                | Node::Conditional { test, .. }
                | Node::Switch { subject: test, .. }
                | Node::Logical { left: test, .. }
                | Node::LogicalAssign { target: test, .. } => test != inner,
                Node::Function { .. } | Node::Try { .. } | Node::DefaultPattern { .. } | Node::Param { .. } => true,
                Node::For { body, .. }
                | Node::ForIn { body, .. }
                | Node::ForOf { body, .. }
                | Node::While { body, .. }
                    if body == inner =>
                {
                    certainty = Certainty::Usually;
                    false
                }
                _ => false,
            };
            if is_skippable {
                break;
            }
            inner = outer;
        }
        Certainty::Maybe
    }
}

fn trial_of(test: Test<'_>) -> Option<(Trial, Option<Type>)> {
    Some(match test {
        Test::Truthy => (Trial::Truthy, None),
        Test::Nullish => (Trial::Nullish, None),
        Test::Null => (Trial::Null, None),
        Test::Undefined => (Trial::Undefined, None),
        Test::TypeOf(tag) => (Trial::TypeOf(tag), None),
        Test::IsArray => (Trial::IsArray, None),
        Test::HasKey(name) => (Trial::HasKey(name), None),
        Test::Equals(other) => (Trial::Equals, Some(other)),
        Test::InstanceOf(instance) => (Trial::InstanceOf, Some(instance)),
        Test::Is { ty, one_sided } => (Trial::Is { one_sided }, Some(ty)),
        Test::Property { .. } => return None,
    })
}

pub(super) fn test_of(trial: Trial, operand: Type) -> Test<'static> {
    match trial {
        Trial::Truthy => Test::Truthy,
        Trial::Nullish => Test::Nullish,
        Trial::Null => Test::Null,
        Trial::Undefined => Test::Undefined,
        Trial::TypeOf(tag) => Test::TypeOf(tag),
        Trial::IsArray => Test::IsArray,
        Trial::HasKey(name) => Test::HasKey(name),
        Trial::Equals => Test::Equals(operand),
        Trial::InstanceOf => Test::InstanceOf(operand),
        Trial::Is { one_sided } => Test::Is { ty: operand, one_sided },
    }
}
