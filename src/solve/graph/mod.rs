//! The constraint graph of open variables (section 3 of the Flow paper), always in closed form.
//!
//! A variable has *lower bounds*, the types that reach it, and *uses*, what is done with it. Whenever it gains one of
//! either, it is paired with all of the other (CP-Trans). Two variables that flow into each other are one (section
//! 3.4). Each use of a variable is made once, so cycles, such as a loop's, end.

mod observation;
mod operation;

pub use operation::Operation;

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::infer::{Trail, is_spared};
use super::{Demand, Host, Solver};
use crate::signature::Certainty;
use crate::syntax::NodeId;
use crate::types::{Kind, Type, TypeList};

/// A variable with more lower bounds than this says too little to report on, and becomes `any`.
const MAX_BOUNDS: usize = 64;
/// A variable fed by more than this many others is taken to hold anything.
const MAX_SOURCES: usize = 500;
const BASE_PROPAGATIONS: usize = 20_000;
const PROPAGATIONS_PER_NODE: usize = 10;
/// How many uses the replays of one file may leave on variables: this many, and one for every few nodes.
const BASE_DEFERRED_STEPS: usize = 100_000;
const NODES_PER_DEFERRED_STEP: usize = 2;
const MAX_UNION_VARS: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Use<'a> {
    pub operation: Operation<'a>,
    pub at: NodeId,
    pub result: Type,
    /// Less than always for a use that a callee makes only on some paths.
    pub certainty: Certainty,
    /// For a use that a callee makes.
    pub trail: Option<Trail>,
}

#[derive(Clone, Copy)]
struct Bound {
    ty: Type,
    /// The expression where the value entered the graph.
    origin: NodeId,
}

#[derive(Default)]
struct Variable<'a> {
    /// The variable that this one was merged into.
    merged: Option<u32>,
    lower: Vec<Bound>,
    uses: Vec<Use<'a>>,
    /// The variables whose uses give this one its bounds.
    sources: Vec<u32>,
    role: Role,
    /// Whether a parameter is known to feed it. Once so, it stays so.
    is_fed_by_input: bool,
    /// The arguments that a parameter has been given.
    observed: Vec<Type>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Role {
    #[default]
    Plain,
    Shared,
    Input,
}

#[derive(Default)]
pub(super) struct Graph<'a> {
    variables: Vec<Variable<'a>>,
    results: FxHashMap<(u32, Operation<'a>, NodeId, Certainty), Type>,
    edges: FxHashSet<(u32, u32)>,
    /// Parameters, each with an argument that has not flowed into it.
    unmerged: Vec<(Type, Type)>,
    pending: VecDeque<(Bound, Use<'a>)>,
    is_propagating: bool,
    propagations: usize,
    deferred_steps: usize,
    /// Where the bound being propagated came from.
    pub origin: Option<NodeId>,
    /// The effect variable of each function and call.
    pub effects: FxHashMap<NodeId, Type>,
    pub tracks_effects: bool,
}

impl Graph<'_> {
    fn root(&mut self, mut index: u32) -> u32 {
        while let Some(parent) = self.variables[index as usize].merged {
            let grandparent = self.variables[parent as usize].merged.unwrap_or(parent);
            self.variables[index as usize].merged = Some(grandparent);
            index = grandparent;
        }
        index
    }
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub fn unbounded_var(&mut self) -> Type {
        self.var_with_role(Role::Plain)
    }

    fn root_of(&mut self, var: Type) -> Option<u32> {
        if let Kind::Var(index) = self.kind(var) { Some(self.graph.root(index)) } else { None }
    }

    /// The types that have reached a variable so far.
    pub fn lower_bounds(&mut self, var: Type) -> TypeList {
        self.root_of(var).map_or_else(Default::default, |root| {
            self.graph.variables[root as usize].lower.iter().map(|it| it.ty).collect()
        })
    }

    /// Applies an operation to whatever reaches a variable, now and later, and gives the variable of the results.
    pub fn defer(&mut self, var: Type, operation: Operation<'a>, at: NodeId) -> Type {
        let Some(root) = self.root_of(var) else { return Type::ANY };
        let trail = self.trail_at(at);
        let certainty = trail.and(self.knowledge.replayed_certainty).unwrap_or(Certainty::Always);
        if let Some(&known) = self.graph.results.get(&(root, operation, at, certainty)) {
            return known;
        }
        let result = self.unbounded_var();
        self.graph.results.insert((root, operation, at, certainty), result);
        self.graph.deferred_steps += usize::from(self.knowledge.trail.is_some());
        if let Some(code) = operation.code() {
            self.doubt_variable(var, at, code);
        }
        self.add_use(root, Use { operation, at, result, certainty, trail });
        self.propagate();
        result
    }

    /// Makes a type flow into a variable.
    pub fn flow_into(&mut self, ty: Type, var: Type, at: NodeId) {
        for member in self.members(ty) {
            let Some(target) = self.root_of(var) else { return };
            match self.root_of(member) {
                Some(source) if source == target => {}
                Some(source)
                    if self.graph.edges.contains(&(target, source))
                        && [source, target].iter().all(|&it| self.graph.variables[it as usize].role == Role::Plain) =>
                {
                    self.merge(source, target)
                }
                Some(source) if self.graph.edges.insert((source, target)) => self.add_use(
                    source,
                    Use { operation: Operation::Pass, at, result: var, certainty: Certainty::Always, trail: None },
                ),
                Some(_) => {}
                None => {
                    let ty = self.settle(member);
                    self.add_bound(target, Bound { ty, origin: self.graph.origin.unwrap_or(at) });
                }
            }
        }
        self.propagate();
    }

    /// Turns the conditions of a comparison that held into constraints.
    pub(super) fn commit(&mut self, conditions: Vec<(Type, Type)>, at: NodeId, demand: Demand) {
        for (found, expected) in conditions {
            if matches!(self.kind(expected), Kind::Var(_)) {
                self.flow_into(found, expected, at);
            } else if expected.is_any() {
                // Only a place that others can write to may be given anything by untyped code.
                if self.is_shared(found) {
                    self.flow_into(expected, found, at);
                }
            } else {
                self.defer(found, Operation::Require(expected, demand), at);
            }
        }
    }

    fn add_use(&mut self, root: u32, added: Use<'a>) {
        // With its result's variable, and their entries in the tables.
        self.types.meter.allocate(2 * size_of::<(Use, Variable)>());
        if let Some(result) = self.root_of(added.result) {
            self.graph.variables[result as usize].sources.push(root);
        }
        let variable = &mut self.graph.variables[root as usize];
        // Most variables have one use, and a use is large.
        if variable.uses.is_empty() {
            variable.uses.reserve_exact(1);
        }
        variable.uses.push(added);
        self.graph.pending.extend(variable.lower.iter().map(|&bound| (bound, added)));
    }

    fn add_bound(&mut self, root: u32, mut added: Bound) {
        let variable = &mut self.graph.variables[root as usize];
        if variable.lower.len() >= MAX_BOUNDS && !matches!(self.types.kind(added.ty), Kind::Effect(_)) {
            added.ty = Type::ANY;
        }
        if !variable.lower.iter().any(|known| known.ty == added.ty) {
            variable.lower.push(added);
            self.graph.pending.extend(variable.uses.iter().map(|&used| (added, used)));
        }
    }

    fn merge(&mut self, from: u32, into: u32) {
        let merged = std::mem::replace(
            &mut self.graph.variables[from as usize],
            Variable { merged: Some(into), ..Variable::default() },
        );
        let target = &self.graph.variables[into as usize];
        let unseen: Vec<Bound> = target
            .lower
            .iter()
            .filter(|bound| !merged.lower.iter().any(|known| known.ty == bound.ty))
            .copied()
            .collect();
        self.graph.pending.extend(unseen.iter().flat_map(|&bound| merged.uses.iter().map(move |&used| (bound, used))));
        for bound in merged.lower {
            self.add_bound(into, bound);
        }
        self.graph.variables[into as usize].uses.extend(merged.uses);
        self.graph.variables[into as usize].sources.extend(merged.sources);
    }

    /// Whether the graph has taken all the work that a file of this size may. It then knows less than it should.
    pub(super) fn is_saturated(&self) -> bool {
        self.graph.propagations > BASE_PROPAGATIONS + PROPAGATIONS_PER_NODE * self.tree.node_count()
    }

    pub(super) fn may_defer_steps(&self) -> bool {
        self.graph.deferred_steps < BASE_DEFERRED_STEPS + self.tree.node_count() / NODES_PER_DEFERRED_STEP
    }

    fn propagate(&mut self) {
        if std::mem::replace(&mut self.graph.is_propagating, true) {
            return;
        }
        let outer = (self.knowledge.trail, self.knowledge.replayed_certainty);
        while let Some((bound, used)) = self.graph.pending.pop_front() {
            self.graph.propagations += 1;
            if self.is_saturated() {
                continue;
            }
            self.graph.origin = Some(bound.origin);
            let reported = self.diagnostics.len();
            (self.knowledge.trail, self.knowledge.replayed_certainty) =
                (used.trail, used.trail.map(|_| used.certainty));
            let value =
                if is_spared(bound.ty, used.certainty) && !used.operation.hands_on() { Type::ANY } else { bound.ty };
            let result = self.apart(|solver| solver.apply(value, used.operation, used.at));
            if let Some(code) = used.operation.code().filter(|_| self.diagnostics.len() == reported) {
                self.note_satisfied(used.at, code);
            }
            if !used.operation.hands_on() {
                self.graph.origin = None;
            }
            self.flow_into(result, used.result, if used.at == self.tree.root { bound.origin } else { used.at });
        }
        (self.knowledge.trail, self.knowledge.replayed_certainty) = outer;
        self.graph.origin = None;
        self.graph.is_propagating = false;
    }

    /// A union with one variable in place of several. Each test splits every variable, so they would double at each join.
    pub fn gather_vars(&mut self, ty: Type) -> Type {
        let (vars, mut kept): (TypeList, TypeList) =
            self.members(ty).into_iter().partition(|&it| matches!(self.kind(it), Kind::Var(_)));
        if vars.len() <= MAX_UNION_VARS {
            return ty;
        }
        let gathered = self.unbounded_var();
        vars.into_iter().for_each(|var| self.flow_into(var, gathered, self.tree.root));
        kept.push(gathered);
        self.types.union(&kept)
    }

    /// The variable of a parameter. Nothing flows into it: each call replays its uses instead.
    pub fn input_var(&mut self) -> Type {
        self.var_with_role(Role::Input)
    }

    /// The variable of a place that outlives a call, such as a field or an array's elements.
    pub fn shared_var(&mut self) -> Type {
        self.var_with_role(Role::Shared)
    }

    fn var_with_role(&mut self, role: Role) -> Type {
        self.graph.variables.push(Variable { role, ..Variable::default() });
        self.types.intern(Kind::Var(self.graph.variables.len() as u32 - 1))
    }

    pub(super) fn is_shared(&mut self, var: Type) -> bool {
        self.root_of(var).is_some_and(|root| self.graph.variables[root as usize].role == Role::Shared)
    }

    pub(super) fn first_uses_of(&mut self, var: Type, most: usize) -> Vec<Use<'a>> {
        let uses = self.root_of(var).map_or(&[][..], |root| &self.graph.variables[root as usize].uses);
        uses[..most.min(uses.len())].to_vec()
    }

    /// Whether a variable, or one that feeds it, passes a test.
    fn any_source(&mut self, var: Type, mut test: impl FnMut(u32, &Variable<'a>) -> bool) -> bool {
        let (mut pending, mut seen): (Vec<u32>, _) = (self.root_of(var).into_iter().collect(), FxHashSet::default());
        while let Some(next) = pending.pop() {
            let root = self.graph.root(next);
            if seen.insert(root) {
                let variable = &self.graph.variables[root as usize];
                if seen.len() + pending.len() + variable.sources.len() > MAX_SOURCES || test(root, variable) {
                    return true;
                }
                pending.extend(&variable.sources);
            }
        }
        false
    }

    /// Whether what a caller passes may reach a variable.
    pub(super) fn may_hold_unknown(&mut self, var: Type) -> bool {
        let may = self.any_source(var, |_, variable| variable.role == Role::Input || variable.is_fed_by_input);
        if let Some(root) = self.root_of(var) {
            self.graph.variables[root as usize].is_fed_by_input = may;
        }
        may
    }

    pub(super) fn is_derived_only_from(&mut self, var: Type, derived: &FxHashSet<Type>) -> bool {
        let roots: FxHashSet<u32> = derived.iter().filter_map(|&it| self.root_of(it)).collect();
        !self.any_source(var, |root, variable| !variable.lower.is_empty() || !roots.contains(&root))
    }

    /// Runs work that does not belong to the bound being propagated.
    pub(super) fn aside_from_propagation<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let pending = std::mem::take(&mut self.graph.pending);
        let state = (std::mem::take(&mut self.graph.is_propagating), self.graph.origin.take());
        let step = (self.knowledge.trail.take(), self.knowledge.replayed_certainty.take());
        let replaying = std::mem::take(&mut self.knowledge.replaying);
        let result = self.apart(work);
        self.knowledge.replaying = replaying;
        (self.knowledge.trail, self.knowledge.replayed_certainty) = step;
        (self.graph.is_propagating, self.graph.origin) = state;
        self.graph.pending.extend(pending);
        result
    }
}
