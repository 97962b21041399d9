//! Reading a function's scheme off the graph.
//!
//! Nothing ever flows into an unannotated parameter, so once the body is checked its variable holds just the uses made
//! of it. Those, and the uses of their results, are the scheme's steps.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::diagnostic::Related;
use crate::signature::{Action, Certainty, Need, Place, Scheme, Site, Step, Trial};
use crate::solve::graph::Use;
use crate::solve::{Access, Host, Operation, Solver, Test};
use crate::source::names;
use crate::syntax::{BinaryOp, Node, NodeId};
use crate::types::{Function, FunctionFlags, LOCAL, Type};

/// A scheme's size, and how deep it goes into an argument. Uses beyond these are not checked against arguments.
const MAX_STEPS: usize = 120;
const MAX_READS: usize = 6;
/// A function whose result has more members than this may return anything.
const MAX_RESULTS: usize = 48;

/// How many parameters are examined for the sorts that they reject.
const MAX_EXAMINED_PARAMS: usize = 8;

/// How far a search goes up from a use for its conditions, and down into each of those.
const MAX_EXAMINED_NODES: usize = 40;

/// A function whose body has been checked with a variable for each unannotated parameter.
pub struct OpenFunction {
    pub inputs: Vec<Option<Type>>,
    pub returns: Type,
    /// The returned expression that may be `null` or `undefined`.
    pub absence: Option<NodeId>,
    pub always_throws: bool,
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// None for a function that is annotated or typed by its context, and for a recursive call.
    pub fn scheme_of(&mut self, function: &Function<'_>) -> Option<Rc<Scheme<Type>>> {
        let site =
            function.origin.filter(|_| self.policy.infers && function.flags.contains(FunctionFlags::HAS_BODY))?;
        self.scheme_at(self.localised(site))
    }

    /// Where a callee returns `null` or `undefined`, if it is unannotated and does.
    pub fn absence_in(&mut self, callee: Type) -> Option<Related> {
        let &function = self.hint_functions(callee).first()?;
        let Place(span) = self.scheme_of(function)?.absence?;
        let file = Some(self.real_file(function.origin?.file)).filter(|&file| file != self.file);
        Some(Related { file, span, message: "The function returns it here.".into() })
    }

    pub(super) fn scheme_at(&mut self, site: Site) -> Option<Rc<Scheme<Type>>> {
        if let Some(known) = self.knowledge.schemes.get(&site) {
            return known.clone();
        }
        let scheme = if site.file == LOCAL {
            let open = self.aside_from_propagation(|solver| H::open_function(solver, site.node))?;
            // Reading it may ask for it again, through a test that calls itself.
            if let Some(known) = self.knowledge.schemes.get(&site) {
                return known.clone();
            }
            self.knowledge.schemes.insert(site, None);
            Some(self.read_scheme(site.node, open))
        } else {
            self.load_scheme(site)
        };
        let scheme = scheme.map(Rc::new);
        self.knowledge.schemes.insert(site, scheme.clone());
        scheme
    }

    fn read_scheme(&mut self, function: NodeId, open: OpenFunction) -> Scheme<Type> {
        let OpenFunction { inputs, returns, absence, always_throws } = open;
        let returns = self.shortened(returns);
        let whole = self.tree.span(function);
        let first_exit = self.first_exit(function);
        // Each variable, with the position of the argument that it comes from and how many reads away that is.
        let mut reached: Vec<(Type, usize, usize)> =
            inputs.iter().enumerate().filter_map(|(position, &input)| Some((input?, position, 0))).collect();
        let mut seen: FxHashSet<Type> = inputs.iter().flatten().copied().collect();
        let (mut steps, mut next) = (if always_throws { Vec::new() } else { self.rejections(function, &inputs) }, 0);
        while let Some(&(from, position, reads)) = reached.get(next) {
            next += 1;
            for Use { operation, at, result, certainty: limit, trail } in self.first_uses_of(from, usize::MAX) {
                let is_within = at == self.tree.root || whole.contains(self.tree.span(at));
                if !is_within || self.is_shared(result) {
                    continue;
                }
                let reads = reads + usize::from(matches!(operation, Operation::Get(..) | Operation::GetIndex { .. }));
                let is_followed = steps.len() < MAX_STEPS && reads <= MAX_READS;
                let (action, operands) = if is_followed {
                    self.action_of(operation, at, result == returns)
                } else {
                    (Action::Forget, Vec::new())
                };
                steps.push(Step {
                    from,
                    action,
                    operands,
                    result,
                    certainty: self.certainty_of(at, function, position, first_exit).min(limit),
                    place: Place(self.tree.span(at)),
                    inner: trail.map(|it| it.inner),
                });
                if is_followed && seen.insert(result) {
                    reached.push((result, position, reads));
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
                    inner: None,
                });
                let own = self.filter(var, Test::Is { ty: Type::NEVER, one_sided: true }, false);
                pairs.push((var, self.types.union(&[own, derived])));
            }
        }
        let test = self.fate_of(function, 0).map(|fate| fate.results);
        Scheme {
            inputs,
            steps,
            distant: Vec::new(),
            returns: self.types.substitute(returns, &pairs),
            absence: absence.map(|node| Place(self.tree.span(node))),
            test: test.filter(|it| it.passing != it.failing),
            always_throws,
        }
    }

    /// In a chain of calls, each function's result would otherwise list those of all below it.
    fn shortened(&mut self, result: Type) -> Type {
        let mut members = self.members(result);
        if members.len() <= MAX_RESULTS {
            return result;
        }
        members.truncate(MAX_RESULTS / 4);
        members.push(Type::ANY);
        self.types.union(&members)
    }

    /// A step for each parameter whose function throws for some sorts of value, whatever else it is given.
    fn rejections(&mut self, function: NodeId, inputs: &[Option<Type>]) -> Vec<Step<Type>> {
        let examined = inputs.iter().take(MAX_EXAMINED_PARAMS).enumerate();
        let rejection = |(position, &input): (usize, &Option<Type>)| {
            let (from, fate) = (input?, self.fate_of(function, position)?);
            let (accepted, throw) = (fate.results.passing | fate.results.failing, fate.throw?);
            (!accepted.is_empty() && !accepted.is_all()).then(|| Step {
                from,
                action: Action::Reject(!accepted),
                operands: Vec::new(),
                result: self.unbounded_var(),
                certainty: Certainty::Always,
                place: Place(self.tree.span(throw)),
                inner: None,
            })
        };
        examined.filter_map(rejection).collect()
    }

    fn action_of(&mut self, operation: Operation<'a>, at: NodeId, is_returned: bool) -> (Action, Vec<Type>) {
        let action = match operation {
            Operation::Pass => Action::Pass,
            Operation::Get(name, access) => Action::Get {
                name,
                need: match access {
                    Access::Test | Access::Defaulted => Need::Tested,
                    Access::Value if !is_returned && !self.is_dereferenced(at) => Need::Read,
                    _ => Need::Used,
                },
            },
            Operation::GetIndex { .. } => Action::Index,
            Operation::Set { name, .. } => Action::Set(name),
            Operation::SetIndex { key, .. } => Action::SetIndex { may_add: self.may_name_property(key) },
            Operation::Open => Action::Open,
            Operation::Inspect => Action::Inspect,
            Operation::Operand => Action::Arithmetic,
            Operation::Iterate { is_async: false } => Action::Iterate,
            Operation::Await => Action::Await,
            Operation::Sift(sieve) => Action::Sift(sieve),
            Operation::Reject(sorts) => Action::Reject(sorts),
            Operation::Require(expected, _) => return (Action::Require, vec![expected]),
            Operation::Call(call) if call.callee == at && call.spread.is_none() => {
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

    fn certainty_of(&self, at: NodeId, function: NodeId, position: usize, first_exit: u32) -> Certainty {
        let mut certainty = if self.tree.span(at).start < first_exit { Certainty::Always } else { Certainty::Usually };
        let mut inner = at;
        for outer in self.module.bindings.ancestors(at).filter(|&outer| outer != at).take(MAX_EXAMINED_NODES) {
            certainty = certainty.min(match self.tree[outer] {
                _ if outer == function => return certainty,
                Node::If { test, .. }
                | Node::Conditional { test, .. }
                | Node::Switch { subject: test, .. }
                | Node::Logical { left: test, .. }
                | Node::LogicalAssign { target: test, .. }
                    if test != inner =>
                {
                    if self.is_callers_choice(test, function, position) {
                        Certainty::Chosen
                    } else {
                        Certainty::Maybe
                    }
                }
                Node::Function { .. } | Node::Try { .. } | Node::DefaultPattern { .. } | Node::Param { .. } => {
                    Certainty::Maybe
                }
                Node::For { body, .. }
                | Node::ForIn { body, .. }
                | Node::ForOf { body, .. }
                | Node::While { body, .. }
                    if body == inner =>
                {
                    Certainty::Usually
                }
                _ => Certainty::Always,
            });
            inner = outer;
        }
        certainty.min(Certainty::Maybe)
    }

    /// Whether a condition on the argument at this position goes by what only the caller knows: by other arguments alone,
    /// by how many there are, or by what some function makes of it, as in `kindOf(value) === "list"`.
    fn is_callers_choice(&self, test: NodeId, function: NodeId, position: usize) -> bool {
        let (tree, bindings) = (self.tree, &self.module.bindings);
        let Node::Function { signature, .. } = tree[function] else { return false };
        let Node::Signature { params, .. } = tree[signature] else { return false };
        let (mut pending, mut reads_other) = (vec![test], false);
        for _ in 0..MAX_EXAMINED_NODES {
            let Some(node) = pending.pop() else { break };
            if let Some(declared) = bindings.symbol_of(node).map(|id| tree.span(bindings.symbol(id).declarations[0])) {
                if tree.span(tree.list(params)[position]).contains(declared) {
                    let mut around = bindings.ancestors(node).filter(|&it| it != node).map(|it| tree[it]);
                    return matches!(around.next(), Some(Node::Call { callee, .. }) if callee != node)
                        && matches!(
                            around.next(),
                            Some(
                                Node::Switch { .. }
                                    | Node::Binary {
                                        op: BinaryOp::StrictEqual
                                            | BinaryOp::LooseEqual
                                            | BinaryOp::StrictNotEqual
                                            | BinaryOp::LooseNotEqual,
                                        ..
                                    }
                            )
                        );
                }
                reads_other |= tree.list(params).iter().any(|&param| tree.span(param).contains(declared));
            }
            reads_other |= tree[node] == Node::Identifier { name: names::ARGUMENTS }
                && self.enclosing_function(node) == Some(function);
            tree.for_each_child(node, |child| pending.push(child));
        }
        reads_other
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
