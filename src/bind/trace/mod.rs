//! Tracing: one walk in the order of evaluation, which records the value that reaches each read.
//!
//! A *key* is something that a test can refine: a variable, `this`, a global, or a path of properties from one of them.
//! A *state* maps keys to values. It is a few words that point into shared tables, so a branch copies nothing and a
//! join looks only at what differs. Nothing is known of a key that a state lacks. A test *forks* the state.
//!
//! In `if (x == null) x = 0; use(x)` the test forks `x: v` into `x: v, nullish` and `x: v, not nullish`. The first
//! becomes `x: Write`, and the read gets their `Join`. With no write, the two halves would have rejoined as `v`.

mod assertions;
mod conditions;
mod correlation;
mod expressions;
mod functions;
mod gathering;
mod graph;
mod keys;
mod loops;
mod state;
mod statements;
mod switches;
mod table;
mod unreachable;
mod writes;

use rustc_hash::FxHashMap;

use self::correlation::Correlations;
use self::functions::Frame;
use self::graph::Graph;
use self::keys::{KeyId, Keys};
use self::state::{Route, State};
use self::table::Tables;
use super::{Bindings, Climber, Invalidation, SymbolId, ValueId, Values};
use crate::diagnostic::Diagnostic;
use crate::source::{Meter, Name};
use crate::syntax::{NodeId, NodeMap, Tree};

pub fn trace_values(tree: &Tree, bindings: &Bindings, invalidation: Invalidation) -> (Values, Vec<Diagnostic>) {
    let mut tracer = Tracer {
        tree,
        bindings,
        invalidation,
        out: Values {
            reads: NodeMap::filled(tree, 0),
            conditional_calls: NodeMap::filled(tree, false),
            ..Values::default()
        },
        graph: Graph::new(Meter::new(tree.node_count())),
        tables: Tables::new(Meter::new(tree.node_count())),
        keys: Keys::new(tree, bindings),
        variables: bindings.symbols.each_ref().map(|segment| vec![Variable::default(); segment.len()]),
        correlations: Correlations::default(),
        routes: Vec::new(),
        climber: Climber::new(tree, bindings),
        joined_keys: 0,
        state: State::START,
        frame: Frame::new(tree.root),
        diagnostics: Vec::new(),
        index_names: FxHashMap::default(),
    };
    tracer.statement(tree.root);
    let Tracer { mut out, graph, diagnostics, .. } = tracer;
    (out.values, out.predicates) = graph.finish();
    (out, diagnostics)
}

/// What the walk keeps for each symbol.
#[derive(Clone, Copy, Default)]
struct Variable {
    key: Option<KeyId>,
    /// The key of the pattern that declares it, once a name in that pattern has been tested.
    pattern: Option<KeyId>,
    general: Option<ValueId>,
    /// The walk has passed its declaration.
    is_declared: bool,
}

struct Tracer<'a> {
    tree: &'a Tree,
    bindings: &'a Bindings,
    invalidation: Invalidation,
    out: Values,
    graph: Graph,
    tables: Tables,
    keys: Keys,
    variables: [Vec<Variable>; 2],
    correlations: Correlations,
    routes: Vec<Route>,
    climber: Climber<'a>,
    /// How many keys all the joins so far have had to decide.
    joined_keys: usize,
    state: State,
    frame: Frame,
    diagnostics: Vec<Diagnostic>,
    /// The decimal names of indexes, so that each is formatted once.
    index_names: FxHashMap<u32, Name>,
}

impl Tracer<'_> {
    fn variable(&mut self, id: SymbolId) -> &mut Variable {
        let (segment, index) = id.slot();
        &mut self.variables[segment][index]
    }

    fn follows_flow(&self) -> bool {
        self.invalidation == Invalidation::Syntactic
    }

    fn record(&mut self, read: NodeId, value: ValueId) {
        self.out.reads[read] = value.0 + 1;
    }
}
