//! The constraint graph of open variables (section 3 of the Flow paper), always in closed form.
//!
//! A variable has *lower bounds*, the types that reach it, and *uses*, what is done with it. Whenever it gains one of
//! either, it is paired with all of the other (CP-Trans). Two variables that flow into each other are one (section
//! 3.4). Each use of a variable is made once, so cycles, such as a loop's, end.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Access, Call, Demand, Host, Solver, Test};
use crate::bind::SymbolId;
use crate::signature::Site;
use crate::source::Name;
use crate::syntax::{BinaryOp, NodeId, UnaryOp};
use crate::types::{Kind, Prop, Type};

/// A variable with more lower bounds than this says too little to report on, and becomes `any`.
const MAX_BOUNDS: usize = 64;
const MAX_OBSERVED_DEPTH: usize = 2;

/// What is done with a value. Most give a result, which flows to the use's own variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation<'a> {
    /// The value is the result.
    Pass,
    Require(Type, Demand),
    Get(Name, Access),
    Set {
        name: Name,
        value: Type,
        value_node: NodeId,
    },
    GetIndex {
        key: Type,
        key_node: NodeId,
    },
    SetIndex {
        key: Type,
        value: Type,
        nodes: [NodeId; 3],
    },
    Call(&'a Call<'a>),
    Construct(&'a Call<'a>),
    Filter(Test<'a>, bool),
    /// Any value at all makes this type the result.
    Admit(Type),
    Arithmetic {
        op: BinaryOp,
        other: Type,
        is_left: bool,
    },
    Numeric(UnaryOp),
    Await,
    Iterate {
        is_async: bool,
    },
    /// CP-Havoc: the effect of assigning the symbol makes its general type the result.
    Havoc {
        symbol: SymbolId,
        general: Type,
    },
}

#[derive(Clone, Copy)]
struct Use<'a> {
    operation: Operation<'a>,
    at: NodeId,
    result: Type,
    /// Where the value came from whose arrival made this use.
    origin: Option<NodeId>,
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
}

#[derive(Default)]
pub(super) struct Graph<'a> {
    variables: Vec<Variable<'a>>,
    results: FxHashMap<(u32, Operation<'a>, NodeId), Type>,
    edges: FxHashSet<(u32, u32)>,
    pending: VecDeque<(Bound, Use<'a>)>,
    is_propagating: bool,
    /// Where the bound being propagated came from.
    pub origin: Option<NodeId>,
    /// Variables kept for a place, such as a literal's property or a function's effect.
    kept: FxHashMap<(Site, Kept), Type>,
    /// The names of the properties that the file writes anywhere.
    written_names: FxHashSet<Name>,
    pub tracks_effects: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kept {
    Property,
    Effect,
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
        self.graph.variables.push(Variable::default());
        self.types.intern(Kind::Var(self.graph.variables.len() as u32 - 1))
    }

    pub(super) fn kept_var(&mut self, site: Site, kept: Kept) -> Type {
        if let Some(&var) = self.graph.kept.get(&(site, kept)) {
            return var;
        }
        let var = self.unbounded_var();
        self.graph.kept.insert((site, kept), var);
        var
    }

    fn root_of(&mut self, var: Type) -> Option<u32> {
        if let Kind::Var(index) = self.kind(var) { Some(self.graph.root(index)) } else { None }
    }

    /// The types that have reached a variable so far.
    pub fn lower_bounds(&mut self, var: Type) -> crate::types::TypeList {
        self.root_of(var).map_or_else(Default::default, |root| {
            self.graph.variables[root as usize].lower.iter().map(|it| it.ty).collect()
        })
    }

    /// A type as a person should see it: each open variable stands for what has reached it.
    pub fn observed_type(&mut self, ty: Type) -> Type {
        self.observe(ty, &mut Vec::new())
    }

    fn observe(&mut self, ty: Type, entered: &mut Vec<Type>) -> Type {
        let mut pairs = crate::types::Substitution::new();
        for var in self.types.vars_in(ty) {
            let mut bounds = self.lower_bounds(var);
            if entered.contains(&var) || entered.len() > MAX_OBSERVED_DEPTH || bounds.is_empty() {
                pairs.push((var, Type::ANY));
                continue;
            }
            entered.push(var);
            for bound in &mut bounds {
                let observed = self.observe(*bound, entered);
                *bound = self.widen(observed);
            }
            entered.pop();
            pairs.push((var, self.types.union(&bounds)));
        }
        self.types.substitute(ty, &pairs)
    }

    /// Applies an operation to whatever reaches a variable, now and later, and gives the variable of the results.
    pub fn defer(&mut self, var: Type, operation: Operation<'a>, at: NodeId) -> Type {
        let Some(root) = self.root_of(var) else { return Type::ANY };
        if let Some(&known) = self.graph.results.get(&(root, operation, at)) {
            return known;
        }
        let result = self.unbounded_var();
        self.graph.results.insert((root, operation, at), result);
        self.add_use(root, Use { operation, at, result, origin: self.graph.origin });
        self.propagate();
        result
    }

    /// Makes a type flow into a variable.
    pub fn flow_into(&mut self, ty: Type, var: Type, at: NodeId) {
        for member in self.members(ty) {
            let Some(target) = self.root_of(var) else { return };
            match self.root_of(member) {
                Some(source) if source == target => {}
                Some(source) if self.graph.edges.contains(&(target, source)) => self.merge(source, target),
                Some(source) if self.graph.edges.insert((source, target)) => {
                    self.add_use(source, Use { operation: Operation::Pass, at, result: var, origin: None })
                }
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
                self.flow_into(expected, found, at);
            } else {
                self.defer(found, Operation::Require(expected, demand), at);
            }
        }
    }

    fn add_use(&mut self, root: u32, added: Use<'a>) {
        let variable = &mut self.graph.variables[root as usize];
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
    }

    fn propagate(&mut self) {
        if std::mem::replace(&mut self.graph.is_propagating, true) {
            return;
        }
        while let Some((bound, used)) = self.graph.pending.pop_front() {
            self.spend_work();
            if self.is_out_of_work() {
                continue;
            }
            // The left operand of arithmetic is blamed for itself, whichever operand arrives last.
            self.graph.origin = Some(match used.operation {
                Operation::Arithmetic { other, is_left: false, .. } if other != Type::NUMBER => {
                    used.origin.unwrap_or(bound.origin)
                }
                _ => bound.origin,
            });
            let result = self.apart(|solver| solver.apply(bound.ty, used.operation, used.at));
            if !matches!(used.operation, Operation::Pass | Operation::Filter(..) | Operation::Await) {
                self.graph.origin = None;
            }
            self.flow_into(result, used.result, if used.at == self.tree.root { bound.origin } else { used.at });
        }
        self.graph.origin = None;
        self.graph.is_propagating = false;
    }

    fn apply(&mut self, ty: Type, operation: Operation<'a>, at: NodeId) -> Type {
        match operation {
            Operation::Pass => return ty,
            Operation::Get(name, access) => return self.get(ty, name, access, at),
            Operation::GetIndex { key, key_node } => return self.get_index(ty, key, Access::Bound, at, key_node),
            Operation::Call(call) => return self.call(ty, call).ty,
            Operation::Construct(call) => return self.construct(ty, call),
            Operation::Filter(test, holds) => return self.filter(ty, test, holds),
            Operation::Admit(admitted) => return admitted,
            Operation::Arithmetic { op, other, is_left: true } => return self.arithmetic(op, ty, other, at),
            Operation::Arithmetic { op, other, .. } => return self.arithmetic(op, other, ty, at),
            Operation::Numeric(op) => {
                let result = self.numeric(op, ty, at);
                return self.widen(result);
            }
            Operation::Await => return self.awaited(ty, at),
            Operation::Iterate { is_async } => return self.iterate(ty, is_async, at),
            Operation::Havoc { symbol, general } if self.kind(ty) == Kind::Effect(symbol) => return general,
            Operation::Havoc { .. } => {}
            Operation::Require(expected, demand) => _ = self.require(ty, expected, at, demand),
            Operation::Set { name, value, value_node } => self.set(ty, name, value, value_node, at),
            Operation::SetIndex { key, value, nodes } => self.set_index(ty, key, value, nodes),
        }
        Type::NEVER
    }

    pub fn note_written_property(&mut self, name: Name) {
        self.graph.written_names.insert(name);
    }

    /// CG-Rec: a literal's property is a variable, so that writes widen it. One that nothing writes needs none.
    pub(super) fn open_property(&mut self, prop: Prop) -> Type {
        match prop.origin {
            Some(site) if site.file == crate::types::LOCAL && self.graph.written_names.contains(&prop.name) => {
                let var = self.kept_var(site, Kept::Property);
                self.flow_into(prop.ty, var, site.node);
                var
            }
            _ => self.settle(prop.ty),
        }
    }

    /// Whether code may give a value a property that its type lacks.
    pub(super) fn may_be_added(&self, owner: Type, name: Name) -> bool {
        self.policy.infers && self.graph.written_names.contains(&name) && !self.is_primitive(owner)
    }
}
