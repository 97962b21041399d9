//! Walks one file's tree and reports its type errors.
//!
//! Statements are walked in order and function bodies afterwards, but any expression's type can be asked for at any
//! time: `bind` has already traced what reaches each read, and each expression is typed once.

mod argument;
mod array_literal;
mod assertion;
mod assignment;
mod call;
mod case_run;
mod chain;
mod conditional;
mod coverage;
mod declaration;
mod explanation;
mod expression;
mod fallback;
mod function;
mod growth;
mod inference;
mod inspect;
mod lint;
mod literal;
mod long_join;
mod matching;
mod object_function;
mod operator;
mod own_exports;
mod pattern;
mod react;
mod receiver;
mod settings;
mod special_call;
mod statement;
mod typescript_jsx;
mod unknown_name;
mod unset;
mod variable;

pub use coverage::Coverage;
pub use settings::{JsxRuntime, Mode, Settings};

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use crate::bind::{Invalidation, SymbolId, ValueId, Values, trace_values};
use crate::diagnostic::{Code, Diagnostic};
use crate::signature::Program;
use crate::solve::{Builtins, Host, OpenFunction, Policy, Solver, Source};
use crate::source::{FileId, Meter, Span};
use crate::syntax::{Node, NodeId, NodeMap};
use crate::types::{Guard, Store, Type, Types};

/// What the files of one pass share: the program, and the types lowered from its signatures.
pub struct Pass<'p> {
    program: &'p dyn Program,
    store: Store,
    builtins: Builtins,
}

/// What checking one file gives.
#[derive(Debug, Default)]
pub struct Checked {
    /// Without those of parsing and binding, and before suppressions and lint levels apply.
    pub diagnostics: Vec<Diagnostic>,
    /// Empty unless the settings ask for it.
    pub coverage: Coverage,
    /// In infer mode.
    pub inference: Option<crate::signature::Inference>,
}

impl<'p> Pass<'p> {
    pub fn new(program: &'p dyn Program, file_count: usize) -> Self {
        Self { program, store: Store::new(file_count), builtins: Builtins::find(program) }
    }

    /// Checks a file that still has its bodies. Files may be checked in any order, on any threads.
    pub fn check_file(&self, file: FileId, settings: &Settings) -> Checked {
        self.inspect_file(file, settings, &mut |_| {})
    }

    /// Checks a file, and shows `inspect` all that was learnt of it.
    pub fn inspect_file(&self, file: FileId, settings: &Settings, inspect: &mut dyn FnMut(&mut Checker)) -> Checked {
        let module = self.program.module(file);
        let infers = settings.mode == Mode::Infer;
        let (values, traced) = trace_values(
            &module.tree,
            &module.bindings,
            if infers { Invalidation::ByEffect } else { Invalidation::Syntactic },
        );
        let arena = Bump::new();
        let walk = Walk {
            settings,
            values: &values,
            node_types: NodeMap::filled(&module.tree, None),
            value_types: vec![None; values.value_count()],
            general_types: FxHashMap::default(),
            links: FxHashMap::default(),
            function_hints: FxHashMap::default(),
            guards: FxHashMap::default(),
            pending: Vec::new(),
            loop_edges: Vec::new(),
            case_runs: Default::default(),
            bodies: FxHashMap::default(),
            closure_writes: FxHashMap::default(),
            listed_keys: FxHashMap::default(),
            required_flags: FxHashMap::default(),
            function_roles: None,
            replaced_exports: Vec::new(),
            global_use: None,
        };
        let policy = Policy {
            infers,
            checks_indexes: settings.no_unchecked_indexed_access,
            checks_hooks: !infers && settings.component_syntax,
        };
        let types = Types::new(&self.store, &arena, Meter::beside(self.store.bytes(), module.tree.node_count()));
        let mut checker = Solver::new(types, self.program, &self.builtins, file, policy, walk);
        checker.diagnostics = traced;
        checker.check_program();
        inspect(&mut checker);
        let coverage = if settings.measures_coverage { checker.measure_coverage() } else { Coverage::default() };
        let inference = infers.then(|| checker.conclude_inference());
        let mut diagnostics = checker.diagnostics;
        diagnostics
            .sort_by(|one, other| (one.span, one.code, &one.message).cmp(&(other.span, other.code, &other.message)));
        // Several members of a union may fail one use. That is one fault; a flow's several mismatches are not.
        diagnostics.dedup_by(|one, other| {
            (one.span, one.code) == (other.span, other.code)
                && (one.message == other.message || (is_of_a_use(one.code) && crate::solve::is_same_use(one, other)))
        });
        Checked { diagnostics, coverage, inference }
    }
}

fn is_of_a_use(code: Code) -> bool {
    matches!(
        code,
        Code::IncompatibleUse | Code::NotAFunction | Code::PropMissing | Code::UnsafeAddition | Code::UnsafeArithmetic
    )
}

pub type Checker<'a> = Solver<'a, Walk<'a>>;

/// Marks a type that is being worked out. Asking for it again is a cycle.
const IN_PROGRESS: Type = Type::PLACEHOLDER;

/// What the walk has learnt of the file so far.
pub struct Walk<'a> {
    settings: &'a Settings,
    values: &'a Values,
    /// For an expression its type, for a part of a pattern the value that reaches it.
    node_types: NodeMap<Option<Type>>,
    value_types: Vec<Option<Type>>,
    /// By a variable's first `Binding`, and by the `Param`, `Field` or `Function` that has no annotation.
    general_types: FxHashMap<NodeId, Type>,
    links: FxHashMap<NodeId, chain::Link>,
    /// The functions met so far, each with what its context expects.
    function_hints: FxHashMap<NodeId, Option<Type>>,
    /// The type guard of each call that has one.
    guards: FxHashMap<NodeId, Guard>,
    /// Functions and classes whose bodies are still to be checked.
    pending: Vec<NodeId>,
    /// Values that are still to flow to a loop's head.
    loop_edges: Vec<(ValueId, Type)>,
    case_runs: case_run::CaseRuns,
    /// The functions whose bodies have been entered, and whether each is done.
    bodies: FxHashMap<NodeId, bool>,
    closure_writes: FxHashMap<SymbolId, Type>,
    /// What `Object.keys` gives for each type.
    listed_keys: FxHashMap<Type, Type>,
    /// Whether an `&&` has a flag among its operands. Each link of a chain asks about all those before it.
    required_flags: FxHashMap<(NodeId, SymbolId), bool>,
    /// How the file uses its named functions, once that has been asked.
    function_roles: Option<receiver::Roles>,
    /// What is assigned to `module.exports` anywhere but at the top of the file.
    replaced_exports: Vec<NodeId>,
    global_use: Option<unknown_name::GlobalUse>,
}

impl<'a> Host<'a> for Walk<'a> {
    fn expression(checker: &mut Checker<'a>, node: NodeId, hint: Option<Type>) -> Type {
        checker.expression(node, hint)
    }

    fn argument(checker: &mut Checker<'a>, source: Source, node: NodeId, hint: Type, provisional: bool) -> Type {
        match source {
            Source::Props => checker.jsx_props(node, hint, provisional),
            _ => checker.argument_type(node, Some(hint), provisional),
        }
    }

    fn declared(checker: &mut Checker<'a>, binding: NodeId) -> Type {
        checker.module.bindings.symbol_of(binding).map_or(Type::ANY, |symbol| checker.general_type(symbol))
    }

    fn inferred(checker: &mut Checker<'a>, node: NodeId) -> Type {
        match checker.tree[node] {
            Node::Param { .. }
                if checker.policy.infers
                    && checker.enclosing_function(node).is_some_and(|it| checker.is_open_function(it)) =>
            {
                Type::ANY
            }
            Node::Param { .. } => checker.param_type(node),
            Node::Field { .. } => checker.field_type(node),
            _ => checker.inferred_result(node),
        }
    }

    fn open_function(checker: &mut Checker<'a>, function: NodeId) -> Option<OpenFunction> {
        checker.open_function(function)
    }

    fn known(checker: &Checker<'a>, node: NodeId) -> Option<Type> {
        checker.host.node_types[node].filter(|&ty| ty != IN_PROGRESS)
    }
}

impl Checker<'_> {
    fn check_program(&mut self) {
        if self.policy.infers {
            self.survey_writes();
        }
        self.statement(self.tree.root);
        self.finish_pending();
        if !self.policy.infers {
            self.review();
            self.finish_pending();
        }
        if self.is_out_of_work() {
            let message = "This file's types take too much work to compare, so part of it was not checked.";
            self.diagnostics.push(Diagnostic::new(Code::LimitExceeded, Span::default(), message));
        }
    }

    /// Shows every node to the checks that only read types, now that all are known.
    fn review(&mut self) {
        let tree = self.tree;
        let mut pending = vec![tree.root];
        while let Some(node) = pending.pop() {
            self.review_declaration(node);
            self.review_for_lints(node);
            self.review_for_react(node);
            tree.for_each_child(node, |child| pending.push(child));
        }
    }

    fn finish_pending(&mut self) {
        while !self.host.pending.is_empty() || !self.applications.is_empty() || !self.host.loop_edges.is_empty() {
            for node in std::mem::take(&mut self.host.pending) {
                match self.tree[node] {
                    Node::Class { .. } | Node::Interface { .. } => self.check_class_body(node),
                    _ => self.check_function_body(node),
                }
            }
            self.close_loops(0);
            self.validate_applications();
        }
    }

    /// Works out a node's entry in `general_types` once. In a cycle it is `any`.
    fn remembered(&mut self, node: NodeId, compute: impl FnOnce(&mut Self) -> Type) -> Type {
        if let Some(&known) = self.host.general_types.get(&node) {
            return if known == IN_PROGRESS { Type::ANY } else { known };
        }
        self.host.general_types.insert(node, IN_PROGRESS);
        let ty = self.apart(compute);
        self.host.general_types.insert(node, ty);
        ty
    }

    /// Works out a node's entry in `node_types` once. In a cycle it is `any`.
    fn typed(&mut self, node: NodeId, compute: impl FnOnce(&mut Self) -> Type) -> Type {
        if let Some(known) = self.host.node_types[node] {
            return if known == IN_PROGRESS { Type::ANY } else { known };
        }
        self.types.meter.step();
        self.host.node_types[node] = Some(IN_PROGRESS);
        let ty = compute(self);
        self.host.node_types[node] = Some(ty);
        ty
    }

    fn parent(&self, node: NodeId) -> Option<NodeId> {
        self.module.bindings.parent(node)
    }

    fn parent_node(&self, node: NodeId) -> Node {
        self.parent(node).map_or(Node::Invalid, |parent| self.tree[parent])
    }

    fn is_lint_on(&self, lint: Code) -> bool {
        self.host.settings.lints.contains(&lint)
    }
}
