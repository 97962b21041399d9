//! What inference found in a module's bodies, as plain data for its importers.
//!
//! The outline says which functions, classes and objects a module exports. The summary adds what only the bodies tell:
//! what each unannotated function needs of its arguments and returns, and which properties are assigned later.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Site;
use super::shape::{ShapeHasher, shape_hash};
use crate::source::{FileId, Name, Span};
use crate::syntax::{Float, NodeId, Tree};

/// A type, in the few forms that inferred code needs and that outlive a pass.
#[derive(Clone, Debug, PartialEq, Hash)]
pub enum Inferred {
    Any,
    Void,
    Null,
    Boolean(Option<bool>),
    Number(Option<Float>),
    String(Option<Name>),
    Symbol,
    Union(Vec<Inferred>),
    Array(Box<Inferred>),
    /// An object literal, or what a constructor function makes. Its origin says what may be added to it.
    Object {
        props: Vec<(Name, Inferred)>,
        origin: Option<Site>,
        is_closed: bool,
    },
    Function(Site),
    Instance(Site, Vec<Inferred>),
    Class(Site),
    Namespace(Site),
    /// A value that a scheme derives from its arguments.
    Derived(u32),
}

/// What a function does with its arguments. `T` is a type, or an [`Inferred`].
#[derive(Clone, Debug, Hash)]
pub struct Scheme<T> {
    /// For each parameter without an annotation, the value that stands for its argument.
    pub inputs: Vec<Option<T>>,
    pub steps: Vec<Step<T>>,
    pub returns: T,
}

/// One use of an argument, or of something derived from one.
#[derive(Clone, Debug, Hash)]
pub struct Step<T> {
    pub from: T,
    pub action: Action,
    pub operands: Vec<T>,
    pub result: T,
    pub certainty: Certainty,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Pass,
    Get {
        name: Name,
        need: Need,
    },
    Index,
    Write {
        is_computed: bool,
    },
    Call,
    Require,
    Arithmetic,
    Iterate,
    Await,
    /// Keeps what passes a test of the value, or of one property. The test's type, if it has one, is the operand.
    Filter {
        test: Trial,
        property: Option<(Name, bool)>,
        holds: bool,
    },
    /// Gives a value of which nothing is known.
    Forget,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Trial {
    Truthy,
    Nullish,
    Null,
    Undefined,
    TypeOf(Name),
    Equals,
    InstanceOf,
    IsArray,
    HasKey(Name),
    Is { one_sided: bool },
}

/// How much a read depends on its property being there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Need {
    /// It asks whether it is.
    Tested,
    /// An option may be left out of a record, but any other value either has a property or never does.
    Read,
    /// It is called, or is all that the function gives.
    Used,
}

/// How surely a call of the function gets to a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Certainty {
    /// It is under a condition.
    Maybe,
    /// Only an earlier `return` or `throw`, or an empty loop, can prevent it.
    Usually,
    Always,
}

/// A position, which no hash sees.
#[derive(Clone, Copy, Debug)]
pub struct Place(pub Span);

impl Hash for Place {
    fn hash<S: Hasher>(&self, _: &mut S) {}
}

#[derive(Debug, Default)]
pub struct Summary {
    /// By `Function`.
    pub schemes: FxHashMap<NodeId, Scheme<Inferred>>,
    /// By a variable's `Binding`, or by an exported expression.
    pub values: FxHashMap<NodeId, Inferred>,
    /// The properties assigned to an object, function or class, by its node.
    pub assigned: FxHashMap<(NodeId, Holder, Name), Inferred>,
    /// The names of the properties that the module writes to anything.
    pub written_names: FxHashSet<Name>,
    /// What may have any property, as code that we cannot follow adds to it.
    pub open: FxHashSet<(NodeId, Holder)>,
    /// Equal for summaries that mean the same, within one process.
    pub hash: u64,
}

/// Which of the objects that a node makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Holder {
    Itself,
    Instance,
    /// An instance's data, without its methods.
    Fields,
}

impl Summary {
    /// A summary's handles are the outline's, so the outline is part of its hash.
    pub fn seal(&mut self, tree: &Tree) {
        fn unordered<T: Hash>(items: impl IntoIterator<Item = T>) -> u64 {
            let hash = |item: T| {
                let mut hasher = ShapeHasher::default();
                item.hash(&mut hasher);
                hasher.finish()
            };
            items.into_iter().map(hash).fold(0, u64::wrapping_add)
        }
        let parts = [
            unordered(&self.schemes),
            unordered(&self.values),
            unordered(&self.assigned),
            unordered(&self.written_names),
            unordered(&self.open),
            shape_hash(tree, tree.root),
        ];
        self.hash = unordered(parts.iter().enumerate());
    }
}

/// What checking a file in infer mode gives its importers, and whose summaries and handles that depended on.
#[derive(Debug, Default)]
pub struct Inference {
    pub summary: Summary,
    pub consulted: Vec<FileId>,
    /// The names for which it asked whether the project writes them.
    pub asked: Vec<Name>,
}
