//! What is known at a point of the program, how two such states join, and what makes one forget.

use smallvec::SmallVec;

use super::Tracer;
use super::graph::Traits;
use super::keys::{Change, KeyId, Stability};
use super::table::Table;
use crate::bind::{SymbolId, Value, ValueId};
use crate::syntax::NodeId;

/// A set of `switch`es without a default, such that control gets to a point only by matching no case of one of them.
#[derive(Clone, Copy)]
pub(super) enum Route {
    Past(NodeId),
    Either(u32, u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct State {
    /// One for each `Stability`.
    pub tables: [Table; 4],
    /// An index into the routes; none when control gets here regardless.
    pub route: Option<u32>,
    pub is_live: bool,
    /// In a derived class's constructor, `super()` may not have been called.
    pub is_before_super: bool,
    /// Some path may have a `VACANT` value.
    pub has_vacancies: bool,
}

impl State {
    pub const START: Self =
        Self { tables: [Table::EMPTY; 4], route: None, is_live: true, is_before_super: false, has_vacancies: false };
    pub const DEAD: Self = Self { is_live: false, ..Self::START };

    pub fn table(&self, stability: Stability) -> Table {
        self.tables[stability as usize]
    }

    pub fn table_mut(&mut self, stability: Stability) -> &mut Table {
        &mut self.tables[stability as usize]
    }
}

/// A key on which two states differ, and its value in each.
pub(super) type Difference = (KeyId, Option<ValueId>, Option<ValueId>);

impl Tracer<'_> {
    pub(super) fn value_in(&self, state: &State, key: KeyId) -> Option<ValueId> {
        self.tables.get(state.table(self.keys.stability(key)), key)
    }

    pub(super) fn current(&self, key: KeyId) -> Option<ValueId> {
        self.value_in(&self.state, key)
    }

    pub(super) fn put_in(&mut self, state: &mut State, key: KeyId, value: Option<ValueId>) {
        if !state.is_live {
            return;
        }
        let stability = self.keys.stability(key);
        *state.table_mut(stability) = self.tables.set(state.table(stability), key, value);
        state.has_vacancies |=
            stability == Stability::Path && value.is_some_and(|value| self.graph.has(value, Traits::VACANT));
    }

    pub(super) fn put(&mut self, key: KeyId, value: Option<ValueId>) {
        let mut state = self.state;
        self.put_in(&mut state, key, value);
        self.state = state;
    }

    pub(super) fn general(&mut self, symbol: SymbolId) -> ValueId {
        if let Some(general) = self.variable(symbol).general {
            return general;
        }
        let general = self.graph.add(Value::General(symbol));
        self.variable(symbol).general = Some(general);
        general
    }

    /// A key's value in a state, made up if need be so that a test can refine it. `read` is where it is read.
    pub(super) fn value_to_refine(&mut self, state: &State, key: KeyId, read: NodeId) -> ValueId {
        match (self.value_in(state, key), self.keys.symbol(key)) {
            (Some(value), Some(symbol)) if self.is_assigned_by_now(symbol, value) => self.general(symbol),
            // Its object may have been refined since the earlier read.
            (Some(pinned), None) if self.graph.is_blank(pinned) => self.graph.add_like(Value::Read(read), pinned),
            (Some(value), _) => value,
            (None, Some(symbol)) if self.keys.stability(key) == Stability::Constant => self.general(symbol),
            // A new origin, as the variable may have been assigned since the last one.
            (None, Some(symbol)) => self.graph.add(Value::General(symbol)),
            (None, None) => self.graph.add(Value::Read(read)),
        }
    }

    /// A closure is taken to run after the variables around it have been initialised.
    pub(super) fn is_assigned_by_now(&self, symbol: SymbolId, value: ValueId) -> bool {
        self.graph.has(value, Traits::UNASSIGNED) && self.bindings.symbol(symbol).nesting.functions != self.frame.depth
    }

    pub(super) fn join(&mut self, left: State, right: State) -> State {
        if !left.is_live || !right.is_live {
            return if left.is_live { left } else { right };
        }
        let mut joined = left;
        let Self { tables, graph, keys, joined_keys, .. } = self;
        for (table, other) in joined.tables.iter_mut().zip(right.tables) {
            *table = tables.merge(*table, other, |key, left, right| {
                *joined_keys += 1;
                match (left, right) {
                    (Some(left), Some(right)) => {
                        let value = graph.join(left, right);
                        graph.worth_keeping(value)
                    }
                    _ => graph.erase(left.or(right)?, keys.symbol(key)?),
                }
            });
        }
        joined.route = left
            .route
            .zip(right.route)
            .map(|(left, right)| if left == right { left } else { self.add_route(Route::Either(left, right)) });
        joined.is_before_super |= right.is_before_super;
        joined.has_vacancies |= right.has_vacancies;
        joined
    }

    pub(super) fn join_with(&mut self, other: State) {
        self.state = self.join(self.state, other);
    }

    pub(super) fn add_route(&mut self, route: Route) -> u32 {
        self.routes.push(route);
        self.routes.len() as u32 - 1
    }

    pub(super) fn differences(&mut self, left: &State, right: &State) -> SmallVec<[Difference; 8]> {
        let mut found = SmallVec::new();
        for (left, right) in left.tables.into_iter().zip(right.tables) {
            self.tables.compare(left, right, |key, left, right| found.push((key, left, right)));
        }
        found
    }

    /// Forgets what unknown code may undo: at a call, an `await` or a `yield`.
    pub(super) fn havoc(&mut self, call: NodeId) {
        self.frame.last_call = Some(call);
        if self.follows_flow() {
            *self.state.table_mut(Stability::Path) = Table::EMPTY;
            if self.state.table(Stability::Shared) != self.frame.erased_shared {
                self.erase_all(Stability::Shared);
                self.frame.erased_shared = self.state.table(Stability::Shared);
            }
            return;
        }
        let Self { tables, graph, keys, state, .. } = self;
        *state.table_mut(Stability::Shared) =
            tables.map(state.table(Stability::Shared), |key, value| graph.after_call(value, call, keys.symbol(key)?));
        if std::mem::take(&mut state.has_vacancies) {
            *state.table_mut(Stability::Path) = tables
                .map(state.table(Stability::Path), |_, value| (!graph.has(value, Traits::VACANT)).then_some(value));
        }
    }

    pub(super) fn erase_all(&mut self, stability: Stability) {
        let Self { tables, graph, keys, state, .. } = self;
        *state.table_mut(stability) =
            tables.map(state.table(stability), |key, value| graph.erase(value, keys.symbol(key)?));
    }

    /// Forgets the paths that go through something that was assigned.
    pub(super) fn forget(&mut self, change: Change) {
        /// Beyond this many candidates it is quicker to go through the paths that are known.
        const MOST_CANDIDATES: usize = 16;
        let Self { tables, keys, state, .. } = self;
        let paths = state.table_mut(Stability::Path);
        if paths.is_empty() {
            return;
        }
        let candidates = keys.dependents(change);
        *paths = if candidates.len() <= MOST_CANDIDATES {
            candidates.iter().fold(*paths, |paths, &path| tables.set(paths, path, None))
        } else {
            tables.map(*paths, |path, value| (!keys.changes_affecting(path).contains(&change)).then_some(value))
        };
    }
}
