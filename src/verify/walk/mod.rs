//! Walks a file with symbolic values, and collects what must be proved of it.

mod access;
mod ambient;
mod array;
mod body;
mod call;
mod class;
mod class_check;
mod closure;
mod constructor;
mod declarator;
mod describe;
mod dictionary;
mod enumeration;
mod exception;
mod expression;
mod flow;
mod foresight;
mod function;
mod heap;
mod hierarchy;
mod invariant;
mod literal;
mod loops;
mod lower;
mod member;
mod mutability;
mod named_type;
mod names;
mod operator;
mod pattern;
mod predicate;
mod qualifier;
mod scope;
mod signature;
mod slots;
mod state;
mod statement;
mod structure;
mod survey;
mod template;
mod variable;

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::body::Frame;
use self::class::Class;
use self::closure::Closure;
use self::enumeration::Enumerators;
use self::foresight::Foresight;
use self::heap::Heaps;
use self::mutability::{Cell, Origin};
use self::qualifier::Qualifiers;
use self::scope::Scope;
use self::state::State;
use self::statement::Block;
use self::structure::Claim;
use self::survey::Survey;
use self::template::Inferred;
use self::variable::Variables;
use super::budget;
use super::logic::obligation::{Obligation, System};
use super::logic::term::{self, Term};
use super::spec::Specifications;
use super::types::{Effects, Shape, TYPE_NAMES, Type, Value};
use crate::bind::{Bindings, SymbolId};
use crate::diagnostic::{Code, Diagnostic};
use crate::signature::{Program, Site};
use crate::source::{FileId, Name, Span};
use crate::syntax::{NodeId, Tree};

/// What a statement, a new place or a message costs beside its terms and types.
const STEPS_PER_EVENT: usize = 50;

/// One try at some code. A loop or a recursive function is tried until its shapes and effects settle, and only the
/// obligations of the last try count.
struct Attempt {
    parent: usize,
    is_discarded: bool,
}

struct Walker<'p> {
    program: &'p dyn Program,
    text_of: &'p dyn Fn(FileId) -> &'p str,
    file: FileId,
    tree: &'p Tree,
    bindings: &'p Bindings,
    survey: &'p Survey,
    foresight: Foresight,
    prelude: Rc<Specifications>,
    specifications: FxHashMap<FileId, Rc<Specifications>>,

    state: State,
    frame: Frame,
    blocks: Vec<Block>,
    /// The node being walked.
    at: NodeId,
    attempt: usize,
    /// What the innermost loop or `try` has changed so far.
    effects: Effects,
    /// What the callbacks of the library call under way may change.
    callback_effects: Option<Effects>,
    /// That call runs its callbacks at once.
    is_iterating: bool,
    /// The paths that have left the optional chains under way.
    short_circuits: Vec<State>,
    /// When each open loop began.
    loops: Vec<usize>,
    clock: usize,
    /// When each place or object was made that has changed since it was relied on. A loop that is younger is tried again.
    revisions: Vec<usize>,
    depth: usize,

    attempts: Vec<Attempt>,
    heaps: Heaps,
    variables: Variables,
    cells: Vec<Cell>,
    origins: FxHashMap<NodeId, Origin>,
    inferred: Vec<Inferred>,
    closures: Vec<Closure>,
    classes: Vec<Class>,
    class_numbers: FxHashMap<Site, usize>,
    /// For each class, those of this file that descend from it. None since the last class was read.
    subclasses: Option<FxHashMap<usize, Vec<usize>>>,
    /// For each file, the nodes that it exports, and the first bindings of the names that it does.
    exported_nodes: FxHashMap<FileId, FxHashSet<NodeId>>,
    enums: FxHashMap<Site, Rc<Enumerators>>,
    constant_values: FxHashMap<Site, Option<Value>>,
    /// What the name of a type means at a node.
    type_symbols: RefCell<FxHashMap<(Site, Name), Option<SymbolId>>>,
    /// The name and bound of each type parameter.
    parameters: Vec<(Name, Type)>,
    binders: FxHashSet<Term>,
    expanding: Vec<Site>,
    comparing: Vec<(usize, usize)>,
    known_effects: FxHashMap<NodeId, Effects>,
    /// The data of a string literal is its position here.
    strings: Vec<Name>,
    string_numbers: FxHashMap<Name, u32>,
    /// The shape and elements of each array literal.
    literals: FxHashMap<Term, (Shape, Vec<(Value, NodeId)>)>,
    /// What the references to each object literal say of the fields that it lacks.
    claims: FxHashMap<Term, Vec<Claim>>,
    /// The index that each key of a `for…in` over an array spells.
    spelled_indices: FxHashMap<Term, Term>,
    qualifiers: Qualifiers,

    obligations: Vec<(usize, Obligation)>,
    system: System,
    faults: Vec<Diagnostic>,
}

/// The obligations of a file, and the faults that need no solver.
pub fn walk<'p>(
    program: &'p dyn Program,
    text_of: &'p dyn Fn(FileId) -> &'p str,
    file: FileId,
) -> (System, Vec<Diagnostic>) {
    let module = program.module(file);
    let survey = Survey::of(module, text_of(file));
    let own = Rc::new(Specifications::read(text_of(file), &module.tree));
    if own.faults.iter().any(|fault| fault.code == Code::Parse) {
        return (System::default(), own.faults.clone());
    }
    let prelude = Rc::new(Specifications::prelude());
    let text_of = &|file| text_of(file);
    let run = |foresight, origins| {
        term::reset();
        let mut walker = Walker {
            program,
            text_of,
            file,
            tree: &module.tree,
            bindings: &module.bindings,
            survey: &survey,
            prelude: prelude.clone(),
            specifications: [(file, own.clone())].into_iter().collect(),
            state: State::default(),
            frame: Frame::new(Scope::at(Site { file, node: module.tree.root }), 0),
            blocks: Vec::new(),
            at: module.tree.root,
            attempt: 0,
            effects: Effects::default(),
            callback_effects: None,
            loops: Vec::new(),
            is_iterating: false,
            short_circuits: Vec::new(),
            literals: FxHashMap::default(),
            spelled_indices: FxHashMap::default(),
            clock: 0,
            revisions: Vec::new(),
            claims: FxHashMap::default(),
            foresight,
            depth: 0,
            attempts: vec![Attempt { parent: 0, is_discarded: false }],
            heaps: Heaps::new(),
            variables: Variables::default(),
            cells: Vec::new(),
            origins,
            inferred: Vec::new(),
            closures: Vec::new(),
            classes: Vec::new(),
            class_numbers: FxHashMap::default(),
            subclasses: None,
            exported_nodes: FxHashMap::default(),
            enums: FxHashMap::default(),
            constant_values: FxHashMap::default(),
            type_symbols: RefCell::default(),
            parameters: Vec::new(),
            binders: FxHashSet::default(),
            expanding: Vec::new(),
            comparing: Vec::new(),
            known_effects: FxHashMap::default(),
            strings: TYPE_NAMES.map(Name::new).into(),
            string_numbers: TYPE_NAMES.map(Name::new).into_iter().zip(0..).collect(),
            qualifiers: Qualifiers::default(),
            obligations: Vec::new(),
            system: System::default(),
            faults: own.faults.clone(),
        };
        walker.program_body();
        walker
    };
    // The walks before the last only learn what it may rely on, such as which objects never change.
    let (mut foresight, mut origins) = (Foresight::default(), None);
    loop {
        let is_last = origins.is_some();
        let walker = run(foresight.clone(), origins.take().unwrap_or_default());
        if walker.foresight != foresight {
            foresight = walker.foresight;
        } else if is_last {
            return walker.finish();
        } else {
            origins = Some(walker.origins_of_cells());
        }
    }
}

impl<'p> Walker<'p> {
    fn finish(mut self) -> (System, Vec<Diagnostic>) {
        self.system.candidates_of = Some(self.candidates());
        for index in 1..self.attempts.len() {
            self.attempts[index].is_discarded |= self.attempts[self.attempts[index].parent].is_discarded;
        }
        let kept = self.obligations.into_iter().filter(|&(attempt, _)| !self.attempts[attempt].is_discarded);
        self.system.obligations = kept.map(|(_, obligation)| obligation).collect();
        (self.system, self.faults)
    }

    fn tick(&mut self) -> usize {
        budget::step();
        budget::spend(STEPS_PER_EVENT);
        self.clock += 1;
        self.clock
    }

    fn begin_attempt(&mut self, parent: usize) {
        self.attempts.push(Attempt { parent, is_discarded: false });
        self.attempt = self.attempts.len() - 1;
    }

    fn site(&self, node: NodeId) -> Site {
        Site { file: self.file, node }
    }

    fn tree_of(&self, file: FileId) -> &'p Tree {
        &self.program.module(file).tree
    }

    /// Whether a file declares the language's or an environment's own library.
    fn is_standard_library(&self, file: FileId) -> bool {
        self.program.module(file).is_builtin || (self.text_of)(file).is_empty()
    }

    fn specifications_of(&mut self, file: FileId) -> Rc<Specifications> {
        let (text_of, tree) = (self.text_of, self.tree_of(file));
        self.specifications.entry(file).or_insert_with(|| Rc::new(Specifications::read(text_of(file), tree))).clone()
    }

    fn assume(&mut self, fact: Term) {
        self.state.facts.add(fact);
    }

    fn require(&mut self, goal: Term, node: NodeId, code: Code, message: impl FnOnce(&mut Self) -> String) {
        if goal != Term::TRUE && !self.state.is_dead() {
            let message = message(self);
            self.require_all(vec![(goal, message)], node, code);
        }
    }

    fn require_all(&mut self, goals: Vec<(Term, String)>, node: NodeId, code: Code) {
        budget::spend(STEPS_PER_EVENT * goals.len());
        budget::allocate::<u8>(goals.iter().map(|(_, message)| message.len()).sum());
        let goals = goals.into_iter().map(|(goal, message)| (goal, message.into())).collect();
        let obligation = Obligation { facts: self.state.facts.clone(), goals, code, span: self.tree.span(node) };
        self.obligations.push((self.attempt, obligation));
    }

    /// The first phase's DEAD-cast: what is wrong here is forgiven if the path cannot be taken.
    fn require_dead(&mut self, node: NodeId, code: Code, message: String) {
        self.require(Term::FALSE, node, code, |_| message);
    }

    fn report(&mut self, span: Span, code: Code, message: String) {
        budget::spend(STEPS_PER_EVENT);
        self.faults.push(Diagnostic::new(code, span, message));
    }

    fn unsupported<T: Default>(&mut self, node: NodeId, what: &str) -> T {
        self.report(self.tree.span(node), Code::UnsupportedSyntax, format!("Verification does not support {what}."));
        T::default()
    }
}
